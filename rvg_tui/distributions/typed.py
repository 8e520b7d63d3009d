"""The parameters of `custom`, and the law and sampler that they make."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from numbers import Real as RealNumber
from typing import Any

import numpy as np

from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.formats import brief, exact
from rvg_tui.basics.limits import LARGEST_COUNT
from rvg_tui.distributions.distribution import check_order
from rvg_tui.distributions.parameters import Parameter, Real
from rvg_tui.formulas.functions import Function, read_function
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

_INFINITIES = {"inf": math.inf, "infinity": math.inf, "∞": math.inf, "oo": math.inf}


@dataclass(frozen=True)
class Typed:
    """`kind` is pdf, cdf or pmf."""

    kind: str
    function: Function
    is_example: bool = False


@dataclass(frozen=True)
class FunctionOfX(Parameter):
    @property
    def rule(self) -> str:
        return "a function of x, such as 3x^2"

    def read(self, given: object) -> Typed:
        return given if isinstance(given, Typed) else Typed(self.name, read_function(given, "x", self.name))

    def write(self, value: Typed) -> str:
        return value.function.text

    def embedded(self, value: Typed) -> str:
        return f'"{value.function.text}"'

    def to_json(self, value: Typed) -> str:
        return value.function.text


class Constant(float):
    """A number that remembers how it was written, as pi/2 is."""

    text: str


@dataclass(frozen=True)
class Limit(Real):
    """An end of a range."""

    @property
    def rule(self) -> str:
        return f"{super().rule}, a constant such as pi/2, -inf or inf"

    def read(self, given: object) -> float:
        if isinstance(given, RealNumber) and given in (math.inf, -math.inf):
            return float(given)
        if not isinstance(given, str) or not any(letter.isalpha() or letter in "∞√^(" for letter in given):
            return super().read(given)
        word = given.strip().lower().replace("−", "-")
        if infinity := _INFINITIES.get(word.removeprefix("-").removeprefix("+").strip()):
            return -infinity if word.startswith("-") else infinity
        try:
            return super().read(given)
        except InputError:
            function = read_function(given, "x", self.name)
        if not function.is_constant or not self.low <= (value := float(function(0))) <= self.high:
            raise refusal(self.name, self.rule, given)
        constant = Constant(value)
        constant.text = function.text
        return constant

    def write(self, value: float) -> str:
        return value.text if isinstance(value, Constant) else exact(value)

    def suggested(self, value: float) -> str:
        return self.write(value)

    def briefly(self, value: float) -> str:
        if math.isinf(value):
            return ""
        return f"{self.name} {value.text}" if isinstance(value, Constant) else super().briefly(value)

    def to_json(self, value: float) -> Any:
        """JSON has no infinity."""
        return exact(value) if math.isinf(value) else float(value)

    def nudged(self, value: float, direction: int) -> float:
        return value if math.isinf(value) else super().nudged(value, direction)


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


def as_kind(kind: str, typed: Typed) -> Typed:
    return replace(typed, kind=kind)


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
