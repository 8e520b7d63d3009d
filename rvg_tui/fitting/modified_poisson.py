"""The zero-inflated and zero-truncated Poisson, as formulas of the catalogue's Poisson."""

import math
from collections.abc import Mapping

from rvg_tui.basics.arrays import Array
from rvg_tui.distributions.catalogue import find
from rvg_tui.distributions.estimators import CannotFit, at_edge, need_non_negative, need_positive, solve_score
from rvg_tui.distributions.parameter_binding import read_model
from rvg_tui.distributions.parameters.scalars import Positive, Probability
from rvg_tui.fitting.family import FormulaFamily
from rvg_tui.fitting.numerical_mle import Values
from rvg_tui.fitting.sample import Sample
from rvg_tui.laws.derived.mixture import mixture_of
from rvg_tui.laws.derived.truncation import truncate
from rvg_tui.laws.discrete import degenerate
from rvg_tui.laws.law import Law

_ZEROS = Probability("zeros", "Zeros", 0.5, "the probability of an extra zero", symbols=("pi", "π"))
# The formulas have an exact distribution up to this rate.
_RATE = Positive("rate", "Rate λ", 1, "the Poisson's own mean", 1e-6, 1e6, symbols=("lambda", "λ"))
# A search on the logit scale cannot leave 0.
_LEAST_STARTING_ZEROS = 0.01


class ZeroInflatedPoisson(FormulaFamily):
    name = "zero-inflated-poisson"
    title = "Zero-inflated Poisson"
    parameters = (_ZEROS, _RATE)

    def law(self, values: Values) -> Law:
        given = self.held | values
        poisson = read_model(self.distribution, {"rate": given["rate"]}).law
        return mixture_of([given["zeros"], 1 - given["zeros"]], [degenerate(0), poisson])

    def as_typed(self, texts: Mapping[str, str]) -> str:
        return f"if(U < {texts['zeros']}, 0, poisson(rate={texts['rate']}))"

    def estimate(self, sample: Sample) -> Values:
        """The counts above 0 settle the rate, and the mean then settles the extra zeros."""
        x = sample.stand_ins
        need_non_negative(x)
        if x[0] > 0:
            raise CannotFit("needs some values of 0")
        if (x == 0).mean() > math.exp(-x.mean()):
            rate = _truncated_rate(x[x > 0])
            return {"zeros": 1 - x.mean() / rate, "rate": rate}
        searched = self.held or sample.ordered is None
        return {"zeros": _LEAST_STARTING_ZEROS if searched else at_edge("zeros", 0), "rate": x.mean()}


class ZeroTruncatedPoisson(FormulaFamily):
    name = "zero-truncated-poisson"
    title = "Zero-truncated Poisson"
    parameters = (_RATE,)

    def law(self, values: Values) -> Law:
        return truncate(read_model(self.distribution, self.held | values).law, 1, math.inf)

    def as_typed(self, texts: Mapping[str, str]) -> str:
        return f"truncate(poisson(rate={texts['rate']}), low=1)"

    def estimate(self, sample: Sample) -> Values:
        need_positive(sample.stand_ins)
        return {"rate": _truncated_rate(sample.stand_ins)}


def _truncated_rate(x: Array) -> float:
    """The λ at which the mean of the counts above 0, λ/(1 − e^−λ), is theirs."""
    mean = float(x.mean())
    return solve_score(lambda rate: mean + rate / math.expm1(-rate), _RATE.low, 2 * mean, "rate")


def modified_poisson_families() -> list[FormulaFamily]:
    return [family(find("poisson")) for family in (ZeroInflatedPoisson, ZeroTruncatedPoisson)]
