"""The catalogue's entry for a formula of random variables."""

from functools import lru_cache

from rvg_tui.distributions.distribution import Distribution
from rvg_tui.distributions.formulas.parameter import Formula, FormulaText
from rvg_tui.distributions.formulas.sampler import plan_sampler
from rvg_tui.laws.law import Law
from rvg_tui.methods.method import Inversion

_EXAMPLES = (
    "dice + dice",
    "-ln(U)/2",
    "U1 + U2 + U3",
    "15 + exponential(rate=2)",
    "max(exponential, times=5)",
    "truncate(normal(mean=5, sd=2), low=0, high=10)",
    "sum(U, times=12) - 6",
    "X = gamma(shape=2); X - X^2",
    "sqrt(-2*ln(U1)) * cos(2*pi*U2)",
    "4*(U1^2 + U2^2 <= 1)",
)


# The app reads the formula again for every new size, seed or view.
@lru_cache(16)
def law(of: Formula) -> Law:
    from rvg_tui.distributions.formulas.exact import law_of  # a sample needs none of it

    return law_of(of.plan)


DISTRIBUTION = Distribution(
    name="formula",
    story="Arithmetic on random variables: add two dice, or try the inverse that you derived.",
    formula="X = g(U, Z, any distribution)",
    support="wherever the formula leads",
    moments="worked out from the parts, where an exact distribution is known",
    conventions="U, U1, U2, … are uniforms and Z, Z1, … standard normals; one name has one value. "
    "Each mention of a distribution is a fresh draw, and X = gamma; X - X^2 keeps one. "
    "sum, mean, min and max take times=, and truncate takes low= and high=. "
    "U1, U2, … take their uniforms first, then the rest as written.",
    pitfalls=("dice + dice is two dice, and 2*dice is one die doubled.",),
    uses=("two dice", "sum", "maximum", "transformation", "truncated", "shifted", "Monte Carlo"),
    examples=tuple({"of": text} for text in _EXAMPLES),
    parameters=(FormulaText("of", "Formula", _EXAMPLES[0], "a function of random variables"),),
    law=law,
    notes=lambda of: of.notes,
    methods=(
        Inversion(
            "invert each part from one uniform, then do the arithmetic",
            lambda of: plan_sampler(of.plan, of.result),
        ),
    ),
    estimator="its formula is yours to write",
)
