"""The sampler and the law of a typed function."""

import math
from contextlib import suppress
from functools import cached_property, lru_cache

import numpy as np

from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.formats import brief, exact
from rvg_tui.basics.limits import LARGEST_COUNT
from rvg_tui.basics.wording import parameter
from rvg_tui.distributions.distribution import check_order
from rvg_tui.distributions.typed.continuous import TypedCdf, TypedDensity
from rvg_tui.distributions.typed.discrete import TypedCounts
from rvg_tui.distributions.typed.integrand import curve_of
from rvg_tui.distributions.typed.parameters import Typed
from rvg_tui.formulas.tree import walk
from rvg_tui.laws.law import Law
from rvg_tui.methods.inverse_table import cdf_cells, count_cells, density_cells, heaviest_double
from rvg_tui.methods.inversion import inverting
from rvg_tui.methods.numerical_inversion import InverseTable
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.numerics.cumulative import CdfSurvey, survey_cdf
from rvg_tui.numerics.density import DensitySurvey, survey_density
from rvg_tui.numerics.integrand import Fault
from rvg_tui.numerics.series import CountSurvey, survey_counts

# One double beside the pole of 1/√(1 − x) holds 1e-8, which no sample could show.
_NOTED_LUMP = 1e-7
_SHORT_FORMULA = 60
_DISAGREEMENT = 2e-9
_WHOLE = {"pdf": "It integrates to 1", "pmf": "It adds up to 1", "cdf": "It rises from 0 to 1"}
_ENDS = {str(end): end for end in range(-2, 11)} | {"pi/2": math.pi / 2, "pi": math.pi, "inf": math.inf}
_USUAL_RANGES = (
    *(("0", end) for end in ("1", "inf", "2", "3", "4", "5", "10", "pi/2", "pi")),
    *(("1", end) for end in ("inf", "2", "3", "4", "5", "6", "10")),
    ("-1", "1"),
    ("-2", "2"),
)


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
        self._lump_at, self._lump = (0.0, 0.0) if typed.kind == "pmf" else heaviest_double(cells)
        self.sampler: FixedWidth = inverting(table.invert_whole if typed.kind == "pmf" else table.invert)

    @cached_property
    def law(self) -> Law:
        if isinstance(self._survey, CountSurvey):
            return TypedCounts(self._survey)
        if isinstance(self._survey, CdfSurvey):
            return TypedCdf(self._survey)
        law = TypedDensity(self._survey)
        if abs(law.total / self._total - 1) > _DISAGREEMENT + self._lump:
            totals = (_divisor(total, self._log_scale, 10) for total in (self._total, law.total))
            raise self._survey.curve.doubt(f"two ways to find its integral give {' and '.join(totals)}")
        return law

    @property
    def divisor(self) -> str | None:
        whole = self._kind == "cdf" or (abs(self._total - 1) < 1e-9 and not self._log_scale)
        digits = 10 if abs(self._total - 1) < 1e-5 and not self._log_scale else 7
        return None if whole else _divisor(self._total, self._log_scale, digits)

    @property
    def notes(self) -> tuple[str, ...]:
        total = "sum" if self._kind == "pmf" else "integral"
        notes = [f"The {self._kind} was divided by {self.divisor}, its {total}."] if self.divisor else []
        if self._lump > _NOTED_LUMP:
            notes.append(
                f"Doubles cannot tell the values near x = {brief(self._lump_at)} apart, "
                f"so F(X) may miss U by {brief(self._lump, 2)} there."
            )
        return tuple(notes)

    @property
    def poles(self) -> tuple[float, ...]:
        caps = self._survey.caps if isinstance(self._survey, DensitySurvey) else ()
        return tuple(sorted({cap.anchor for cap in caps if cap.power < 0.99}))


@lru_cache(maxsize=8)
def typed_model(pdf: Typed, low: float, high: float) -> TypedModel:
    """Remembered, since the check, the sampler, the law and the notes each ask for it."""
    try:
        return TypedModel(pdf, float(low), float(high))
    except Fault as fault:
        if not (meant := _range_meant(pdf, low, high)):
            raise
        ends = zip(("low", "high"), meant, (low, high), strict=True)
        give = " and ".join(parameter(name, end) for name, end, given in ends if _ENDS[end] != given)
        advice = f"{_WHOLE[pdf.kind]} for x from {meant[0]} to {meant[1]}. If that is its range, give {give}."
        raise InputError(f"{fault.problem}. {advice}", fault.field) from None


def _range_meant(typed: Typed, low: float, high: float) -> tuple[str, str] | None:
    """Where an end was left out, a textbook's usual range on which the function is a law as it stands."""
    if math.isfinite(high - low) or len(list(walk(typed.function.tree))) > _SHORT_FORMULA:
        return None
    for ends in sorted(_USUAL_RANGES, key=lambda ends: typed.kind == "pmf" and ends[0] != "1"):
        start, stop = (_ENDS[end] for end in ends)
        fits = (math.isinf(low) or low == start) and (math.isinf(high) or high == stop)
        if fits and (start, stop) != (low, high) and _roughly_whole(typed, start, stop):
            with suppress(InputError):
                if not TypedModel(typed, start, stop).divisor:
                    return ends
    return None


def _roughly_whole(typed: Typed, low: float, high: float) -> bool:
    """A quick look, since half-typed text comes this way at every key."""
    if math.isinf(high):
        return True
    if typed.kind == "cdf":
        return bool(abs(typed.function(high) - 1) < 1e-6)
    x = np.arange(low, high + 0.5) if typed.kind == "pmf" else np.linspace(low, high, 2001)[1::2]
    with np.errstate(all="ignore"):
        return bool(abs(typed.function(x).sum() * (x[1] - x[0]) - 1) < 0.05)


def _check_whole_range(low: float, high: float) -> None:
    for name, end, unbounded in (("low", low, -math.inf), ("high", high, math.inf)):
        if end != unbounded and abs(end) > LARGEST_COUNT:
            raise refusal(name, f"at most 1e15 in size for a pmf, or {exact(unbounded)}", exact(end))
    if np.ceil(low) > np.floor(high):
        problem = f"a pmf needs a whole number from low to high; got {exact(low)} to {exact(high)}"
        raise InputError(problem, "high")


def _divisor(total: float, log_scale: float, digits: int) -> str:
    if not log_scale:
        return brief(total, digits)
    power, fraction = divmod((math.log(total) + log_scale) / math.log(10), 1)
    return f"{brief(10**fraction, digits)}e{power:.0f}"
