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
    "U1*U2",
    "median(exponential, times=5)",
    "order(exponential, 2, times=10)",
    "S = sample(normal, times=5); mean(S)/(sd(S)/sqrt(5))",
    "poisson(rate=gamma(shape=2))",
    "sum(exponential(mean=100), times=poisson(rate=3))",
    "mean(resample(data=3,5,8,13,21), times=5)",
    "antithetic(exp(U))",
    "X = exponential; X^2 * pdf(normal, X)/pdf(exponential, X)",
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
    "sum, mean, min, max, median, var, sd, skewness, kurtosis, order and quantile take times=, or a named "
    "sample(…, times=…). A parameter or times may itself be random. truncate takes low= and high=. "
    "resample(data=…) draws one of the data, antithetic(…) averages over U and 1 − U, and pdf(normal, X) "
    "and cdf(normal, X) are a distribution's functions. "
    "U1, U2, … take their uniforms first, then the rest as written, each after its parameters or count.",
    pitfalls=("dice + dice is two dice, and 2*dice is one die doubled.",),
    uses=(
        "two dice",
        "sum",
        "maximum",
        "transformation",
        "truncated",
        "shifted",
        "Monte Carlo",
        "sampling distribution",
        "order statistic",
        "bootstrap",
        "compound",
        "random sum",
        "hierarchical",
        "importance sampling",
        "antithetic",
        "variance reduction",
    ),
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
