"""Location–scale families that the catalogue lacks: four with a shift (threshold), and the scaled t."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special
from rvg_tui.distributions.catalogue import find
from rvg_tui.distributions.estimators import CannotFit, at_edge, edges_allowed
from rvg_tui.distributions.parameter_binding import read_model
from rvg_tui.distributions.parameters.common import LOCATION, SCALE
from rvg_tui.distributions.parameters.scalars import Parameter, Positive, Real
from rvg_tui.fitting.family import FormulaFamily
from rvg_tui.fitting.numerical_mle import Number, Values
from rvg_tui.fitting.sample import Sample
from rvg_tui.laws.derived.affine import Affine
from rvg_tui.laws.law import Law
from rvg_tui.numerics.optimise import minimise_in_box, refine_minimum

_SHIFT = Real("shift", "Shift", 0, "where the values start", symbols=("location", "loc", "threshold"))
_MEAN = Positive("mean", "Mean", 1, "the mean beyond the shift", symbols=("scale",))
_DF = Positive("df", "df ν", 5, "the degrees of freedom", symbols=("nu", "ν"))
# The shift is sought this many standard deviations below the data; further off, the shape no longer changes.
_FURTHEST_SHIFT = 100
_FEWEST_DF, _MOST_DF = 0.5, 1000
_LONGEST_PROFILED = 20_000
# Four digits of the gap between the shift and the data are more than the data can tell.
_LOG_GAP_TOLERANCE = 1e-4
# A t whose scale falls this far below the data's spread has collapsed onto tied values.
_LEAST_LOG_SCALE = -12


class LocationScaleFamily(FormulaFamily):
    def as_title(self, texts: Mapping[str, str]) -> str:
        return self.as_typed(texts)


class Shifted(LocationScaleFamily):
    @property
    def name(self) -> str:
        return f"shifted-{self.distribution.name}"

    @property
    def title(self) -> str:
        return f"Shifted {'Weibull' if self.distribution.name == 'weibull' else self.distribution.name}"

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        return (_SHIFT, *self.distribution.parameters)

    def law(self, values: Values) -> Law:
        given = self.held | values
        shift = given.pop("shift")
        return Affine(read_model(self.distribution, given).law, shift)

    def as_typed(self, texts: Mapping[str, str]) -> str:
        inside = ", ".join(f"{name}={text}" for name, text in texts.items() if name != "shift")
        return f"{texts['shift']} + {self.distribution.name}({inside})"

    def free(self, sample: Sample) -> list[Number]:
        low = float(sample.stand_ins[0] - _FURTHEST_SHIFT * sample.stand_ins.std())
        high = sample.exact_values[0] - self._least_gap(sample) if len(sample.exact_values) else _SHIFT.high
        shift = replace(_SHIFT, low=low, high=float(high))
        return [shift if each is _SHIFT else each for each in super().free(sample)]

    def _least_gap(self, sample: Sample) -> float:
        """A density may be infinite at its start, so the shift keeps this far below the smallest value."""
        values = np.unique(sample.stand_ins)
        gap = sample.step / 2 or float(values[1] - values[0]) / 4
        return max(gap, 4 * math.ulp(values[0]))

    def estimate(self, sample: Sample) -> Values:
        """By the profile likelihood of the shift's gap below the data."""
        estimator, x = self.distribution.estimator, sample.stand_ins
        assert not isinstance(estimator, str)
        if "shift" in self.held:
            return estimator(x[x > self.held["shift"]] - self.held["shift"])
        stride = math.ceil(len(x) / _LONGEST_PROFILED)
        excess = x[stride // 2 :: stride] - x[0]

        def loss(log_gap: float) -> float:
            shifted = excess + math.exp(log_gap)
            with edges_allowed():
                law = read_model(self.distribution, estimator(shifted)).law
            return -float(law.log_density(shifted).mean())

        nearest, furthest = self._least_gap(sample), _FURTHEST_SHIFT * float(x.std())
        grid = np.linspace(math.log(nearest), math.log(furthest), 14)
        losses = np.array([loss(each) for each in grid])
        # A local maximum is preferred to the rise towards the smallest value, unless that is far likelier.
        best = int(np.append(losses[0] + 2 / len(x), losses[1:]).argmin())
        best = 0 if best == 1 and losses[0] < losses[1] else best
        found, _ = refine_minimum(loss, grid, best, _LOG_GAP_TOLERANCE)
        shift = float(x[0]) - math.exp(found)
        if (to_edges := np.abs(grid[[0, -1]] - found)).min() < 10 * _LOG_GAP_TOLERANCE:
            shift = at_edge("shift", float(x[0]) - (nearest, furthest)[to_edges.argmin()])
        return {"shift": shift, **estimator(x - shift)}


class ShiftedExponential(Shifted):
    """Its density is finite at its start, which is therefore the smallest value."""

    parameters = (_SHIFT, _MEAN)

    def _least_gap(self, sample: Sample) -> float:
        return 0

    def estimate(self, sample: Sample) -> Values:
        x = sample.stand_ins
        return {"shift": x[0], "mean": (x - x[0]).mean()}


class ScaledT(LocationScaleFamily):
    name = "scaled-t"
    title = "Scaled t"
    parameters = (LOCATION, SCALE, _DF)

    def free(self, sample: Sample) -> list[Number]:
        df = replace(_DF, low=_FEWEST_DF, high=_MOST_DF)
        return [df if each is _DF else each for each in super().free(sample)]

    def law(self, values: Values) -> Law:
        given = self.held | values
        standard = read_model(self.distribution, {"df": given["df"]}).law
        return Affine(standard, given["location"], given["scale"])

    def as_typed(self, texts: Mapping[str, str]) -> str:
        return f"{texts['location']} + {texts['scale']}*student-t(df={texts['df']})"

    def estimate(self, sample: Sample) -> Values:
        x = sample.stand_ins
        centre = float(np.median(x))
        unit = float(np.quantile(np.abs(x - centre), 0.68))
        bounds = [(None, None), (_LEAST_LOG_SCALE, 5), (1 / _MOST_DF, 1 / _FEWEST_DF)]
        if unit:
            z = (x - centre) / unit
            shift, log_stretch, inverse_df = minimise_in_box(lambda at: _t_loss(at, z), (0, 0, 0.2), bounds)
        if not unit or log_stretch <= _LEAST_LOG_SCALE:
            raise CannotFit("so many of the values are tied that the best scale is 0")
        df = at_edge("df", round(1 / inverse_df, 1)) if inverse_df in bounds[2] else 1 / inverse_df
        return {"location": centre + unit * shift, "scale": unit * math.exp(log_stretch), "df": df}


def _t_loss(point: Array, x: Array) -> tuple[float, Array]:
    """Minus the mean log-likelihood, and its gradient in the location, ln scale and 1/df."""
    scale, df = math.exp(point[1]), 1 / point[2]
    z = (x - point[0]) / scale
    score, mean_log = (df + 1) * z / (df + z * z), float(np.log1p(z * z / df).mean())
    loss = special.betaln(df / 2, 0.5) + math.log(df) / 2 + point[1] + (df + 1) / 2 * mean_log
    excess = score @ z / len(x) - 1
    by_df = (special.digamma((df + 1) / 2) - special.digamma(df / 2) - mean_log + excess / df) / 2
    return loss, np.array([-score.mean() / scale, -excess, by_df * df * df])


def location_scale_families() -> list[LocationScaleFamily]:
    shifted = [Shifted(find(name)) for name in ("gamma", "weibull", "lognormal")]
    return [ShiftedExponential(find("exponential")), *shifted, ScaledT(find("student-t"))]
