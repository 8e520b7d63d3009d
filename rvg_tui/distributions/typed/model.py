"""The sampler and the distribution of a typed function."""

import math
from contextlib import suppress
from functools import cached_property, lru_cache

import numpy as np

from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.formats import brief, exact, from_log
from rvg_tui.basics.limits import LARGEST_COUNT
from rvg_tui.basics.wording import parameter
from rvg_tui.distributions.distribution import check_order
from rvg_tui.distributions.typed.continuous import TypedCdf, TypedDensity
from rvg_tui.distributions.typed.discrete import TypedPmf
from rvg_tui.distributions.typed.integrand import integrand_of
from rvg_tui.distributions.typed.parameters import Typed
from rvg_tui.distributions.typed.unknown_constant import scale_cdf
from rvg_tui.formulas.tree import walk
from rvg_tui.laws.law import Law
from rvg_tui.methods.inverse_table import cdf_cells, density_cells, heaviest_double, pmf_cells
from rvg_tui.methods.inversion import inversion_sampler
from rvg_tui.methods.numerical_inversion import InverseTable
from rvg_tui.numerics.cdf_partition import CdfPartition, partition_cdf
from rvg_tui.numerics.density_partition import DensityPartition, partition_density
from rvg_tui.numerics.integrand import InvalidIntegrand
from rvg_tui.numerics.pmf_partition import PmfPartition, partition_pmf
from rvg_tui.numerics.singularities import POLE_POWER

# One double beside the pole of 1/√(1 − x) holds 1e-8, which no sample could show.
_NOTED_ATOM = 1e-7
# Ranges are tried out only for a formula with at most so many nodes, as each try is an integration.
_SHORT_FORMULA = 60
# The most that the sampler's and the distribution's integrals may differ, each being right to 1e-9.
_DISAGREEMENT = 2e-9
# A total within the first of 1 is 1, and within the second it is shown with more digits.
_NORMALISED, _NEARLY_NORMALISED = 1e-9, 1e-5
# A range is worth a full integration if a CDF ends, or a midpoint sum of so many terms is, this near to 1.
_ROUGH_CDF, _ROUGH_POINTS, _ROUGH_SUM = 1e-6, 1000, 0.05
# The fewest doubles that a continuous distribution's range may hold.
_FEWEST_DOUBLES = 8
_IS_NORMALISED = {"pdf": "It integrates to 1", "pmf": "It adds up to 1", "cdf": "It rises from 0 to 1"}
_ENDS = {str(end): end for end in range(-2, 11)} | {"pi/2": math.pi / 2, "pi": math.pi, "inf": math.inf}
_USUAL_RANGES = (
    *(("0", end) for end in ("1", "inf", "2", "3", "4", "5", "10", "pi/2", "pi")),
    *(("1", end) for end in ("inf", "2", "3", "4", "5", "6", "10")),
    ("-1", "1"),
    ("-2", "2"),
)


class TypedModel:
    """The sampler is set up at once, as that finds any fault; the distribution waits until it is wanted."""

    def __init__(self, typed: Typed, low: float, high: float) -> None:
        self._kind, self._constant = typed.kind, typed.constant
        check_order(low, high, strict=typed.kind != "pmf")
        if typed.kind != "pmf" and high - low < _FEWEST_DOUBLES * math.ulp(low) < math.inf:
            rule = f"further above low, which is {exact(low)}, for numbers to lie between"
            raise refusal("high", rule, high)
        function, self._top = typed.function, 1.0
        if typed.constant and typed.kind == "cdf":
            function, self._top = scale_cdf(function, high)
        integrand = integrand_of(function, low, high, typed.kind)
        self._partition: PmfPartition | CdfPartition | DensityPartition
        if typed.kind == "pmf":
            _check_whole_range(low, high)
            self._partition = pmf = partition_pmf(integrand)
            cells, self._log_scale = pmf_cells(pmf), pmf.log_scale
        elif typed.kind == "cdf":
            self._partition = cdf = partition_cdf(integrand)
            cells, self._log_scale = cdf_cells(cdf), 0
        else:
            self._partition = density = partition_density(integrand)
            cells, self._log_scale = density_cells(density), density.log_scale
        self._total, table = float(cells.area.sum()), InverseTable(cells)
        self._atom_at, self._atom = (0.0, 0.0) if typed.kind == "pmf" else heaviest_double(cells)
        self.sampler = inversion_sampler(table.invert_whole if typed.kind == "pmf" else table.invert)

    @cached_property
    def law(self) -> Law:
        if isinstance(self._partition, PmfPartition):
            return TypedPmf(self._partition)
        if isinstance(self._partition, CdfPartition):
            return TypedCdf(self._partition)
        law = TypedDensity(self._partition)
        if abs(law.total / self._total - 1) > _DISAGREEMENT + self._atom:
            totals = (_format_total(total, self._log_scale, 10) for total in (self._total, law.total))
            reason = f"two ways to find its integral give {' and '.join(totals)}"
            raise self._partition.integrand.accuracy_error(reason)
        return law

    @property
    def divisor(self) -> str | None:
        whole = self._kind == "cdf" or (abs(self._total - 1) < _NORMALISED and not self._log_scale)
        digits = 10 if abs(self._total - 1) < _NEARLY_NORMALISED and not self._log_scale else 7
        return None if whole else _format_total(self._total, self._log_scale, digits)

    @property
    def notes(self) -> tuple[str, ...]:
        total = "sum" if self._kind == "pmf" else "integral"
        notes = [f"The {self._kind} was divided by {self.divisor}, its {total}."] if self.divisor else []
        if self._constant:
            is_cdf = self._kind == "cdf"
            value = self._constant.equation(math.log(self._top if is_cdf else self._total) + self._log_scale)
            notes = [f"{value} makes the {'CDF end at' if is_cdf else f'{total} equal'} 1."]
        if self._atom > _NOTED_ATOM:
            notes.append(
                f"Doubles cannot tell the values near x = {brief(self._atom_at)} apart, "
                f"so F(X) may miss U by {brief(self._atom, 2)} there."
            )
        return tuple(notes)

    @property
    def poles(self) -> tuple[float, ...]:
        poles = self._partition.singularities if isinstance(self._partition, DensityPartition) else ()
        return tuple(sorted({pole.point for pole in poles if pole.power < POLE_POWER}))


@lru_cache(maxsize=8)
def typed_model(pdf: Typed, low: float, high: float) -> TypedModel:
    """Remembered, since the check, the sampler, the distribution and the notes each ask for it."""
    try:
        return TypedModel(pdf, float(low), float(high))
    except InvalidIntegrand as fault:
        if not (meant := _guess_range(pdf, low, high)):
            raise
        ends = zip(("low", "high"), meant, (low, high), strict=True)
        give = " and ".join(parameter(name, end) for name, end, given in ends if _ENDS[end] != given)
        advice = f"{_IS_NORMALISED[pdf.kind]} for x from {meant[0]} to {meant[1]}. If that is its range"
        raise InputError(f"{fault.problem}. {advice}, give {give}.", fault.field) from None


def _guess_range(typed: Typed, low: float, high: float) -> tuple[str, str] | None:
    """Where an end was left out, a textbook's usual range on which the function is already normalised."""
    if typed.constant or math.isfinite(high - low) or len(list(walk(typed.function.tree))) > _SHORT_FORMULA:
        return None
    for ends in sorted(_USUAL_RANGES, key=lambda ends: typed.kind == "pmf" and ends[0] != "1"):
        start, stop = (_ENDS[end] for end in ends)
        fits = (math.isinf(low) or low == start) and (math.isinf(high) or high == stop)
        if fits and (start, stop) != (low, high) and _is_roughly_normalised(typed, start, stop):
            with suppress(InputError):
                if not TypedModel(typed, start, stop).divisor:
                    return ends
    return None


def _is_roughly_normalised(typed: Typed, low: float, high: float) -> bool:
    """A quick look, since half-typed text comes this way at every key."""
    if math.isinf(high):
        return True
    if typed.kind == "cdf":
        return bool(abs(typed.function(high) - 1) < _ROUGH_CDF)
    midpoints = np.linspace(low, high, 2 * _ROUGH_POINTS + 1)[1::2]
    x = np.arange(low, high + 0.5) if typed.kind == "pmf" else midpoints
    with np.errstate(all="ignore"):
        return bool(abs(typed.function(x).sum() * (x[1] - x[0]) - 1) < _ROUGH_SUM)


def _check_whole_range(low: float, high: float) -> None:
    for name, end, unbounded in (("low", low, -math.inf), ("high", high, math.inf)):
        if end != unbounded and abs(end) > LARGEST_COUNT:
            raise refusal(name, f"at most 1e15 in size for a pmf, or {exact(unbounded)}", exact(end))
    if np.ceil(low) > np.floor(high):
        problem = f"a pmf needs a whole number from low to high; got {exact(low)} to {exact(high)}"
        raise InputError(problem, "high")


def _format_total(total: float, log_scale: float, digits: int) -> str:
    return from_log(math.log(total) + log_scale, digits) if log_scale else brief(total, digits)
