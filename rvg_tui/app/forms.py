"""What each screen's form asks, in order."""

from dataclasses import dataclass, replace

from rvg_tui.distributions.components import ComponentList
from rvg_tui.distributions.distribution import Distribution
from rvg_tui.distributions.lists import Matrix, Numbers
from rvg_tui.distributions.parameters import Choice, Parameter, Probability, Real, Whole
from rvg_tui.experiment.repeat import TIMES
from rvg_tui.experiment.request import ALPHA, BINS, SIZE
from rvg_tui.labs import arrivals, means
from rvg_tui.labs.generator import UNIFORMS
from rvg_tui.sources.catalogue import DEFAULT_SOURCE, SOURCE_NAMES


@dataclass(frozen=True)
class FieldSpec:
    """One field. With `blank`, it may be left empty, and those words say what that means."""

    parameter: Parameter
    blank: str = ""
    # What the arrow keys step through, for a field that is not a number.
    options: tuple[str, ...] = ()
    long: bool = False
    starts_group: bool = False
    # The parameter form or the view that it appears with, if it is not always there.
    only_with: str = ""
    # Whether the focus comes here when that view opens.
    leads: bool = False

    @property
    def default(self) -> str:
        return "" if self.blank else str(self.parameter.default)


@dataclass(frozen=True)
class _Seed(Whole):
    def nudged(self, value: int, direction: int) -> int:
        return value + direction


SEED = _Seed(
    "seed", "Seed", 42, "the same seed gives the same sample; Ctrl+R draws a new one", -(2**63), 2**128
)
SOURCE = Parameter("source", "Source", DEFAULT_SOURCE.name, "the uniform generator")
ABOVE = Real("above", "Above a", None, "the lower end of P(a < X ≤ b)")
UP_TO = Real("up_to", "Up to b", None, "the upper end of P(a < X ≤ b)")
QUANTILE = Probability(
    "quantile", "Quantile", 0.95, "the share of values at or below the answer", 1e-12, 1 - 1e-12
)
PAIR = Parameter("pair", "Pair", "1,2", "which two coordinates to plot; views of one take the first")
DECIMAL = FieldSpec(
    Choice("decimal", "Decimal", None, "the decimal mark", ("point", "comma")), "auto", ("", "point", "comma")
)
SHEET = FieldSpec(Parameter("sheet", "Sheet", None, "the workbook's sheet"), "auto")

# The example lcg has a modulus above the first seed.
_SOURCES = tuple("lcg(a=21, c=3, m=1000)" if name.startswith("lcg") else name for name in SOURCE_NAMES)
_SOURCE_AND_SEED = (FieldSpec(SOURCE, options=_SOURCES, starts_group=True), FieldSpec(SEED))
_CALCULATOR = (
    FieldSpec(ABOVE, "no limit", only_with="Probability", leads=True),
    FieldSpec(UP_TO, "no limit", only_with="Probability"),
    FieldSpec(QUANTILE, only_with="Probability"),
)
_AGAINST = Parameter("against", "Test against", None, "another law to test the sample against")


def for_workbench(distribution: Distribution) -> list[FieldSpec]:
    names = tuple(method.name for method in distribution.methods)
    method = Parameter("method", "Method", None, "the algorithm; left empty, the best one for these values")
    example = "its own law" if distribution.kind == "multivariate" else "e.g. normal(mean=0, sd=1)"
    return [
        FieldSpec(SIZE),
        *_parameters(distribution),
        FieldSpec(method, "automatic", ("", *names), starts_group=True),
        FieldSpec(SOURCE, options=_SOURCES),
        FieldSpec(SEED),
        FieldSpec(ALPHA, starts_group=True),
        FieldSpec(BINS, "automatic"),
        FieldSpec(_AGAINST, example, long=True),
        FieldSpec(TIMES, "automatic", only_with="Repeat"),
        *_CALCULATOR,
    ]


def for_checking(distribution: Distribution) -> list[FieldSpec]:
    return [
        *_parameters(distribution),
        FieldSpec(ALPHA, starts_group=True),
        FieldSpec(BINS, "automatic"),
        *_CALCULATOR,
    ]


def _parameters(distribution: Distribution) -> list[FieldSpec]:
    specs = []
    for main in distribution.parameters:
        long = isinstance(main, Numbers | Matrix | ComponentList)
        specs.append(FieldSpec(main, "automatic" if callable(main.default) else "", long=long))
        for other in main.alternatives:
            specs += [
                FieldSpec(
                    extra,
                    "automatic",
                    ("", *extra.choices) if isinstance(extra, Choice) else (),
                    only_with=other.parameter.name,
                )
                for extra in other.companions
            ]
    return [*specs, *[FieldSpec(PAIR, "1,2")] * (distribution.kind == "multivariate")]


_PARENTS = (
    means.DEFAULT_PARENT,
    "uniform(low=0, high=1)",
    "bernoulli(p=0.1)",
    "discrete-uniform(low=1, high=6)",
    "lognormal(meanlog=0, sdlog=1)",
    "pareto(shape=1.5)",
    "cauchy(location=0, scale=1)",
)
_PARENT = Parameter(
    "of", "Drawn from", means.DEFAULT_PARENT, "any univariate distribution, typed or stepped to"
)

FOR_LAB = {
    "generator": [
        FieldSpec(
            replace(SOURCE, meaning="a source, or lcg for the constants below"),
            options=tuple(name.partition("(")[0] for name in SOURCE_NAMES),
        ),
        FieldSpec(Whole("a", "Multiplier a", None, "x ← (a·x + c) mod m", 1, 2**64), "none"),
        FieldSpec(Whole("c", "Increment c", None, "x ← (a·x + c) mod m", 0, 2**64), "none"),
        FieldSpec(Whole("m", "Modulus m", None, "x ← (a·x + c) mod m", 2, 2**64), "none"),
        # Every generator can start from 1, however small its modulus.
        FieldSpec(replace(SEED, default=1)),
        FieldSpec(UNIFORMS, starts_group=True),
        FieldSpec(ALPHA),
    ],
    "arrivals": [
        FieldSpec(arrivals.RATE),
        FieldSpec(replace(arrivals.HORIZON, default=50)),
        FieldSpec(arrivals.INTERVAL, "automatic"),
        *_SOURCE_AND_SEED,
        FieldSpec(ALPHA, starts_group=True),
    ],
    "means": [
        FieldSpec(means.DRAWS),
        FieldSpec(_PARENT, options=_PARENTS, long=True),
        FieldSpec(means.MEANS),
        *_SOURCE_AND_SEED,
    ],
}
