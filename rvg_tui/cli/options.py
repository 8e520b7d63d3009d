"""The commands' common arguments and options. All stay text, to be read as the app's fields are."""

from typing import Annotated

from typer import Argument, Option

from rvg_tui.basics.ascii_fallback import use_ascii
from rvg_tui.basics.errors import InputError, quote
from rvg_tui.distributions.catalogue import read_expression


def _draw_in_ascii(wanted: bool) -> None:
    if wanted:
        use_ascii(True)


Text = str | None

Dist = Annotated[
    str,
    Argument(metavar="DIST", help='A name from `rvg list`, "gamma(shape=2)", or a formula: "dice + dice".'),
]
Pairs = Annotated[list[str] | None, Argument(metavar="name=value", help="Parameters, such as rate=2.")]
File = Annotated[
    str, Argument(metavar="FILE", help="CSV, TSV, text, xlsx, ods, xls, JSON or NPY; - is standard input.")
]

Count = Annotated[
    Text, Option("--size", "-n", metavar="N", help="How many: 500, 10k or 1e6; by default 1,000.")
]
Uniforms = Annotated[
    Text,
    Option("--uniforms", metavar="LIST", help="Your own, in place of a source: 0.62,0.15 or a file or -."),
]
Of = Annotated[Text, Option("--of", metavar="EVENT", help='"X >= 3", "2 <= X < 5" or "X > 5 | X > 2".')]
Quantiles = Annotated[
    Text, Option("--quantiles", metavar="LIST", help="Quantile levels, such as 0.1,0.5,0.9.")
]
Cuts = Annotated[
    Text, Option("--cuts", metavar="LIST", help="Your chi-square cells, each holding its upper cut: 0,1,2,3.")
]
Intervals = Annotated[Text, Option("--intervals", metavar="N", help="Chi-square cells of equal probability.")]
Step = Annotated[
    Text,
    Option("--step", metavar="X", help="What the data were rounded to, or 0 for exact; found by default."),
]
Frequencies = Annotated[Text, Option("--frequencies", metavar="COLUMN", help="The column that holds counts.")]
Censored = Annotated[
    Text, Option("--censored", metavar="COLUMN=CODE", help="The rows that were cut short, such as status=0.")
]
Pins = Annotated[
    list[str] | None,
    Option("--pin", metavar="DIST", help="Lay another distribution over the chart; up to three times."),
]
Size = Annotated[str, Option("--size", "-n", metavar="N", help="How many: 500, 10k or 1e6.")]
Seed = Annotated[Text, Option("--seed", metavar="N", help="Left out, a fresh one is chosen and reported.")]
Source = Annotated[
    Text, Option("--source", metavar="NAME", help="The uniform generator; mrg32k3a by default.")
]
Method = Annotated[Text, Option("--method", metavar="NAME", help="The algorithm; `rvg list DIST` has them.")]
Alpha = Annotated[str, Option("--alpha", metavar="P", help="The test's significance level.")]
Against = Annotated[
    Text, Option("--against", metavar="DIST", help='Test another distribution: "normal(mean=0, sd=1)".')
]
Bins = Annotated[Text, Option("--bins", metavar="N", help="The number of bars; automatic by default.")]
Times = Annotated[str, Option("--times", metavar="N", help="How many samples to draw and test.")]
Kind = Annotated[
    Text,
    Option("--kind", metavar="KIND", help="continuous or discrete. Whole numbers are counts by default."),
]
Column = Annotated[
    Text,
    Option(
        "--column",
        metavar="NAME_OR_NUMBER",
        help="The column to read; a,b or all as one list; a..b as intervals.",
    ),
]
Decimal = Annotated[
    Text, Option("--decimal", metavar="MARK", help="point or comma, where the file leaves it open.")
]
Sheet = Annotated[Text, Option("--sheet", metavar="NAME_OR_NUMBER", help="The workbook's sheet.")]
VariatesFile = Annotated[
    Text, Option("--output", "-o", metavar="FILE", help="Save as .csv, .json, .npy or .txt.")
]
ResultFile = Annotated[
    Text, Option("--output", "-o", metavar="FILE", help="Save as .png, .pdf, .json, .md or .svg.")
]
ValuesOrFigureFile = Annotated[
    Text, Option("--output", "-o", metavar="FILE", help="Save as .csv, .json, .npy, .txt, .md, .png or .pdf.")
]
View = Annotated[
    Text, Option("--view", metavar="NAME", help="The chart to save or print, named as its tab is.")
]

Antithetic = Annotated[
    bool, Option("--antithetic", help="Put 1 - U for every U. For pairs, write the formula antithetic(...).")
]
Present = Annotated[bool, Option("--present", help="Give the chart the whole screen.")]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
Compare = Annotated[bool, Option("--compare", help="Compare with SciPy's own sample.")]
Cells = Annotated[bool, Option("--cells", help="Print the chi-square table of observed and expected counts.")]
Ascii = Annotated[
    bool, Option("--ascii", help="Draw in ASCII.", callback=_draw_in_ascii, is_eager=True, expose_value=False)
]

_FLAGS = (
    "size", "seed", "source", "method", "against", "times", "bins", "uniforms", "cuts", "intervals",
    "quantiles",
)  # fmt: skip


def read_distribution(name: str, words: list[str] | None) -> tuple[str, dict[str, str]]:
    """A distribution's name and parameters, from separate words or from the notation of `--against`."""
    if "(" not in name or words:
        return name.strip(), read_pairs(words)
    model = read_expression(name.strip(), "distribution")
    return model.name, model.texts


def read_pairs(words: list[str] | None) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for word in words or []:
        name, equals, value = word.partition("=")
        if not equals or not name.strip():
            raise InputError(f"a parameter must be written as name=value, with no spaces; got {quote(word)}")
        if name in _FLAGS:
            raise InputError(f"{name} is an option, not a parameter: write --{name} {quote(value)}", name)
        if name in pairs:
            raise InputError(f"{name} is given twice: {quote(pairs[name])} and {quote(value)}", name)
        pairs[name] = value
    return pairs
