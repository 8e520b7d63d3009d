"""The results of tests, before they are put into words, and the statistics that several share."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special


@dataclass(frozen=True)
class Result:
    """One test's result. `critical(α)` is the statistic beyond which it rejects, where there is one."""

    name: str
    statistic: float
    p_value: float
    df: int | None = None
    critical: Callable[[float], float] | None = None
    # How the p-value was found, when not from the statistic's usual distribution.
    basis: str = ""
    # The smallest p-value that any sample of this size could have given.
    least_p: float = 0

    @property
    def is_bound(self) -> bool:
        """Whether the true p-value is only known to lie below `p_value`."""
        return self.basis.endswith("upper bound")

    def to_json(self, alpha: float) -> dict[str, Any]:
        return {
            "name": self.name,
            "statistic": self.statistic,
            "p_value": self.p_value,
            "df": self.df,
            "critical_value": self.critical(alpha) if self.critical else None,
            "basis": self.basis,
        }


@dataclass(frozen=True)
class ChiSquareTable:
    """Chi-square cells. Cell i holds cuts[i − 1] < x ≤ cuts[i], and the end cells hold whole tails."""

    cuts: Callable[[], Array]
    observed: Array
    expected: Array

    def chi_square(self, estimated: int = 0) -> Result:
        """Pearson's test, which loses a degree of freedom for each estimated parameter."""
        statistic = float(pearson(self.observed, self.expected))
        return chi_square_result("chi-square", statistic, len(self.observed) - 1 - estimated)

    def to_json(self) -> dict[str, Any]:
        return {"cuts": self.cuts(), "observed": self.observed, "expected": self.expected}


@dataclass(frozen=True)
class Gap:
    """Where the empirical and the true CDF lie furthest apart."""

    x: float
    sample: float
    theory: float


@dataclass(frozen=True)
class FarValue:
    """A value too far out, and the logarithm of the probability beyond `edge`, where it rounds."""

    value: float
    edge: float
    above: bool
    log_tail: float


@dataclass(frozen=True)
class Findings:
    """`deciding` is the one test chosen beforehand; without it, `obstacle` says why there is none."""

    deciding: Result | None
    tests: Sequence[Result] = ()
    obstacle: str = ""
    impossible: str = ""
    table: ChiSquareTable | None = None
    gap: Gap | None = None
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    far: FarValue | None = None
    # The rounding that the test allowed for.
    step: float = 0

    def outcome(self, alpha: float) -> str:
        if self.deciding is None or self.deciding.least_p > alpha:
            return "inconclusive"
        return "rejected" if self.deciding.p_value <= alpha else "consistent"


def chi_square_result(name: str, statistic: float, df: int) -> Result:
    p_value = float(special.chdtrc(df, statistic))
    return Result(name, statistic, p_value, df, lambda alpha: float(special.chdtri(df, alpha)))


def pearson(observed: Array, expected: Array | float) -> Any:
    return ((observed - expected) ** 2 / expected).sum(axis=-1)


def sidak(name: str, p_values: Sequence[float] | Array) -> Result:
    """The smallest of several p-values, corrected for their number (Šidák 1967)."""
    least = float(min(p_values))
    p_value = -math.expm1(len(p_values) * math.log1p(-least)) if least < 1 else 1.0
    return Result(name, least, p_value + 0.0, basis=f"smallest of {len(p_values)} p-values")
