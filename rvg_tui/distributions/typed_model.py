"""The sampler and the law of a typed function."""

import math
from functools import cached_property, lru_cache

import numpy as np

from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.formats import brief, exact
from rvg_tui.basics.limits import LARGEST_COUNT
from rvg_tui.distributions.distribution import check_order
from rvg_tui.distributions.typed import Typed
from rvg_tui.formulas.survey.counts import CountSurvey, survey_counts
from rvg_tui.formulas.survey.cumulative import CdfSurvey, survey_cdf
from rvg_tui.formulas.survey.density import DensitySurvey, survey_density
from rvg_tui.formulas.survey.typed import curve_of
from rvg_tui.laws.law import Law
from rvg_tui.laws.typed import TypedCdf, TypedDensity
from rvg_tui.laws.typed_counts import TypedCounts
from rvg_tui.methods.inverse_table import cdf_cells, count_cells, density_cells
from rvg_tui.methods.inversion import inverting
from rvg_tui.methods.numerical_inversion import InverseTable
from rvg_tui.methods.samplers import FixedWidth


class TypedModel:
    """The sampler is set up at once, as that is what finds any fault; the law waits until it is wanted."""

    def __init__(self, typed: Typed, low: float, high: float) -> None:
        self._kind = typed.kind
        check_order(low, high, strict=typed.kind != "pmf")
        if typed.kind != "pmf" and high - low < 8 * math.ulp(low) < math.inf:
            raise refusal(
                "high", f"further above low, which is {exact(low)}, for doubles to lie between", high
            )
        curve = curve_of(typed.function, low, high, typed.kind)
        self._survey: CountSurvey | CdfSurvey | DensitySurvey
        if typed.kind == "pmf":
            _check_whole_range(low, high)
            self._survey = counts = survey_counts(curve)
            cells, self._log_scale = count_cells(counts), counts.log_scale
        elif typed.kind == "cdf":
            self._survey = cdf = survey_cdf(curve)
            cells, self._log_scale = cdf_cells(cdf), 0
        else:
            self._survey = density = survey_density(curve)
            cells, self._log_scale = density_cells(density), density.log_scale
        self._total, table = float(cells.area.sum()), InverseTable(cells)
        self.sampler: FixedWidth = inverting(table.invert_whole if typed.kind == "pmf" else table.invert)

    @cached_property
    def law(self) -> Law:
        if isinstance(self._survey, CountSurvey):
            return TypedCounts(self._survey)
        return TypedCdf(self._survey) if isinstance(self._survey, CdfSurvey) else TypedDensity(self._survey)

    @property
    def notes(self) -> tuple[str, ...]:
        if self._kind == "cdf" or (abs(self._total - 1) < 1e-9 and not self._log_scale):
            return ()
        total = "sum" if self._kind == "pmf" else "integral"
        return (f"The {self._kind} was divided by {_divisor(self._total, self._log_scale)}, its {total}.",)

    @property
    def poles(self) -> tuple[float, ...]:
        caps = self._survey.caps if isinstance(self._survey, DensitySurvey) else ()
        return tuple(sorted({cap.anchor for cap in caps if cap.power < 0.99}))


@lru_cache(maxsize=8)
def typed_model(pdf: Typed, low: float, high: float) -> TypedModel:
    """Remembered, since the check, the sampler, the law and the notes each ask for it."""
    return TypedModel(pdf, float(low), float(high))


def _check_whole_range(low: float, high: float) -> None:
    for name, end, unbounded in (("low", low, -math.inf), ("high", high, math.inf)):
        if end != unbounded and abs(end) > LARGEST_COUNT:
            raise refusal(name, f"at most 1e15 in size for a pmf, or {exact(unbounded)}", exact(end))
    if np.ceil(low) > np.floor(high):
        problem = f"a pmf needs a whole number from low to high; got {exact(low)} to {exact(high)}"
        raise InputError(problem, "high")


def _divisor(total: float, log_scale: float) -> str:
    if not log_scale:
        return brief(total, 10 if abs(total - 1) < 1e-5 else 7)
    power, fraction = divmod((math.log(total) + log_scale) / math.log(10), 1)
    return f"{brief(10**fraction, 7)}e{power:.0f}"
