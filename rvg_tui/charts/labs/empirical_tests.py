"""The observed and expected counts behind each test of uniforms, as homework asks for them."""

from collections.abc import Callable, Iterable, Sequence
from types import SimpleNamespace

from rvg_tui.analysis.generators.battery import Examination
from rvg_tui.analysis.generators.empirical_tests import POKER_HANDS
from rvg_tui.analysis.goodness.results import Result
from rvg_tui.basics.formats import brief, p_value_text, plural
from rvg_tui.charts.picture import Cells, Colour, Picture, Span, paragraph, table, width_of, words
from rvg_tui.charts.tables import tests_table

Counts = SimpleNamespace


def _number_list(numbers: Iterable[float]) -> str:
    return ", ".join(brief(number, 6) for number in numbers)


def _uniformity(counts: Counts) -> str:
    held = _number_list(counts.observed)
    return f"{counts.divisions} equal cells expect {brief(counts.expected)} each, and hold {held}."


def _grid(dimensions: int, counts: Counts) -> str:
    grid = "×".join([str(counts.divisions)] * dimensions)
    held = f", and hold {_number_list(counts.observed)}" if counts.observed else ""
    return f"{counts.tuples:,} that do not overlap. {grid} cells expect {brief(counts.expected)} each{held}."


def _up_and_down(counts: Counts) -> str:
    ties = f" A tie counts as a step down ({counts.ties:,} here)." if counts.ties else ""
    return (
        f"{plural(counts.runs, 'run')}, against a mean of (2n − 1)/3 = {brief(counts.expected, 6)} "
        f"and a variance of (16n − 29)/90 = {brief(counts.variance, 5)}.{ties}"
    )


def _above_and_below(counts: Counts) -> str:
    return (
        f"{plural(counts.runs, 'run')} of a = {counts.above:,} numbers from 0.5 up "
        f"and b = {counts.below:,} below, against a mean of 2ab/n + ½ = {brief(counts.expected, 6)} "
        f"and a variance of {brief(counts.variance, 5)}."
    )


def _autocorrelation(counts: Counts) -> str:
    products = f"{counts.products:,} products (U − ½)(next U − ½)"
    return f"12 times the mean of {products} is {brief(counts.correlation)}."


def _at_lag(counts: Counts) -> str:
    return (
        f"From number {counts.start:,} at lag {counts.lag:,}, "
        f"the mean of {plural(counts.products, 'product')}, "
        f"less 0.25, is {brief(counts.rho)}, against an sd of {brief(counts.sd)}."
    )


def _gap(counts: Counts) -> str:
    width = counts.class_width
    return (
        f"{counts.gaps:,} gaps between numbers with the same first digit, against F(x) = 1 − 0.9^(x + 1). "
        f"Lengths 0–{width - 1}, {width}–{2 * width - 1}, … come {_number_list(counts.observed)} times."
    )


def _poker(counts: Counts) -> str:
    hands = zip(POKER_HANDS, counts.observed, counts.expected, strict=True)
    seen = "; ".join(
        f"{hand} {observed:,}, expected {brief(expected, 6)}" for hand, observed, expected in hands
    )
    return f"First three digits: {seen}.{' The last two are pooled.' * counts.pooled}"


_WORKINGS: dict[str, Callable[[Counts], str]] = {
    "uniformity": _uniformity,
    "runs-up-and-down": _up_and_down,
    "autocorrelation": _autocorrelation,
    "pairs": lambda counts: _grid(2, counts),
    "triples": lambda counts: _grid(3, counts),
    "kolmogorov-smirnov": lambda counts: f"D+ = {brief(counts.d_plus)} and D− = {brief(counts.d_minus)}.",
    "runs-above-and-below": _above_and_below,
    "autocorrelation-at-lag": _at_lag,
    "gap": _gap,
    "poker": _poker,
}


def results_table(tests: Sequence[Result], alpha: float, width: int) -> Picture:
    """Where the room is short, the degrees of freedom and critical values are left to the working."""
    whole = tests_table(tests, None, alpha, width)
    if width_of(whole[0]) <= width:
        return whole
    rows: list[Cells] = [
        [
            test.name,
            brief(test.statistic),
            words(p_value_text(test.p_value, alpha), Colour.BAD if test.p_value <= alpha else Colour.TEXT),
        ]
        for test in tests
    ]
    return table(("test", "statistic", "p"), rows)


def working_rows(examination: Examination, alpha: float, width: int) -> Picture:
    texts = {}
    for test in examination.findings.tests:
        working = _WORKINGS[test.name](Counts(**examination.counts[test.name]))
        texts[test.name] = f"{working} {_conclusion(test, alpha)}"
    texts |= {name: f"Left out: {reason}." for name, reason in examination.left_out.items()}
    rows: Picture = []
    for name, text in texts.items():
        colour = Colour.FAINT if name in examination.left_out else Colour.TEXT
        rows += [[words(name, Colour.STRONG)], *paragraph(text, width, colour, Span("  "))]
    return rows


def _conclusion(test: Result, alpha: float) -> str:
    assert test.critical
    symbol = "χ²" if test.df else "D" if test.name in ("kolmogorov-smirnov", "gap") else "z"
    df, sides = f" on {test.df:,} df" if test.df else "", "±" if symbol == "z" else ""
    critical = sides + brief(test.critical(alpha))
    return f"So {symbol} = {brief(test.statistic)}{df}; the critical value is {critical}."
