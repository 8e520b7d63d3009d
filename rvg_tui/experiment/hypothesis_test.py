"""The settings of a goodness-of-fit test: the null distribution, the cells and the significance level."""

from dataclasses import dataclass, field

import numpy as np

from rvg_tui.analysis.goodness.univariate import Rules
from rvg_tui.basics import limits
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import exact
from rvg_tui.distributions.catalogue import read_expression
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.parameters.lists import Numbers
from rvg_tui.distributions.parameters.scalars import Probability, Real, Whole

ALPHA = Probability("alpha", "Alpha α", 0.05, "the test's significance level", limits.SMALLEST_ALPHA, 0.5)
CUTS = Numbers(
    "cuts", "Cuts", None, "your own chi-square cells; each holds its upper cut", 1, limits.CELLS - 1
)
INTERVALS = Whole(
    "intervals", "Intervals", None, "this many chi-square cells of equal probability", 2, limits.CELLS
)
STEP = Real("step", "Step", None, "what the data were rounded to; 0 takes them as exact", low=0)


@dataclass(frozen=True)
class HypothesisTest:
    """With no `against`, the sample's own distribution is tested."""

    alpha: float
    against: Model | None = None
    rules: Rules = field(default_factory=lambda: Rules(step=None))

    @property
    def settings(self) -> dict[str, object]:
        """Those that differ from the defaults."""
        return {
            "alpha": None if self.alpha == ALPHA.default else self.alpha,
            "against": self.against.expression if self.against else None,
            **rule_texts(self.rules),
        }


def read_hypothesis_test(
    model: Model,
    alpha: object = ALPHA.default,
    against: object = None,
    cuts: object = None,
    intervals: object = None,
    step: object = None,
) -> HypothesisTest:
    other = None if against is None else read_expression(against, "against")
    if other and other.shape != model.shape:
        raise InputError(f"against must be {_shape(model)}, like the sample; got {other.title}", "against")
    rules = read_rules(cuts, intervals, step)
    if model.shape and (name := next(iter(rule_texts(rules)), None)):
        raise InputError(f"{name} needs a univariate distribution; got {model.name}", name)
    return HypothesisTest(ALPHA.read(alpha), other, rules)


def read_rules(cuts: object = None, intervals: object = None, step: object = None) -> Rules:
    if cuts is not None and intervals is not None:
        raise InputError("give only one of cuts or intervals; got both", "intervals")
    return Rules(
        None if cuts is None else _read_cuts(cuts),
        None if intervals is None else INTERVALS.read(intervals),
        None if step is None else STEP.read(step),
    )


def rule_texts(rules: Rules) -> dict[str, str]:
    """The rules that were given, as they would be typed."""
    cuts = {"cuts": ",".join(map(exact, rules.cuts))} if rules.cuts else {}
    numbers = {"intervals": rules.intervals, "step": rules.step}
    return cuts | {name: exact(value) for name, value in numbers.items() if value is not None}


def _read_cuts(given: object) -> tuple[float, ...]:
    cuts = CUTS.read([given] if isinstance(given, int | float) else given)
    for place in np.flatnonzero(np.diff(cuts) <= 0)[:1]:
        got = f"{exact(cuts[place + 1])} after {exact(cuts[place])}"
        raise InputError(f"cuts must rise from each to the next; got {got}", "cuts")
    return tuple(cuts.tolist())


def _shape(model: Model) -> str:
    return f"a distribution of {model.dimensions}-vectors" if model.shape else "univariate"
