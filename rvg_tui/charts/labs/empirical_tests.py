"""The observed and expected counts behind each test of uniforms, as homework asks for them."""

from collections.abc import Iterable, Sequence
from types import SimpleNamespace

from rvg_tui.analysis.generators.empirical_tests import POKER_HANDS
from rvg_tui.analysis.goodness.results import Result
from rvg_tui.basics.formats import brief, p_value_text, plural
from rvg_tui.charts.picture import INDENT, Cells, Colour, Picture, paragraph, stack, table, width_of, words
from rvg_tui.charts.tables import tests_table
from rvg_tui.labs.generator_study import GeneratorStudy


def _number_list(numbers: Iterable[float]) -> str:
    return ", ".join(brief(number, 6) for number in numbers)


def _working(name: str, counts: SimpleNamespace) -> str:
    match name:
        case "uniformity":
            held = _number_list(counts.observed)
            return f"{counts.divisions} equal cells expect {brief(counts.expected)} each, and hold {held}."
        case "pairs" | "triples":
            grid = "×".join([str(counts.divisions)] * (2 if name == "pairs" else 3))
            cells = f"{grid} cells expect {brief(counts.expected)} each"
            held = f", and hold {_number_list(counts.observed)}" if counts.observed else ""
            return f"{counts.tuples:,} that do not overlap. {cells}{held}."
        case "kolmogorov-smirnov":
            return f"D+ = {brief(counts.d_plus)} and D− = {brief(counts.d_minus)}."
        case "runs-up-and-down":
            ties = f" A tie counts as a step down ({counts.ties:,} here)." if counts.ties else ""
            return (
                f"{plural(counts.runs, 'run')}, against a mean of (2n − 1)/3 = {brief(counts.expected, 6)} "
                f"and a variance of (16n − 29)/90 = {brief(counts.variance, 5)}.{ties}"
            )
        case "runs-above-and-below":
            return (
                f"{plural(counts.runs, 'run')} of a = {counts.above:,} numbers from 0.5 up "
                f"and b = {counts.below:,} below, against a mean of 2ab/n + ½ = {brief(counts.expected, 6)} "
                f"and a variance of {brief(counts.variance, 5)}."
            )
        case "autocorrelation":
            products = f"{counts.products:,} products (U − ½)(next U − ½)"
            return f"12 times the mean of {products} is {brief(counts.correlation)}."
        case "autocorrelation-at-lag":
            return (
                f"From number {counts.start:,} at lag {counts.lag:,}, "
                f"the mean of {plural(counts.products, 'product')}, "
                f"less 0.25, is {brief(counts.rho)}, against an sd of {brief(counts.sd)}."
            )
        case "gap":
            width, seen = counts.class_width, _number_list(counts.observed)
            return (
                f"{counts.gaps:,} gaps between numbers with the same first digit, "
                "against F(x) = 1 − 0.9^(x + 1). "
                f"Lengths 0–{width - 1}, {width}–{2 * width - 1}, … come {seen} times."
            )
        case "poker":
            hands = zip(POKER_HANDS, counts.observed, counts.expected, strict=True)
            seen = "; ".join(f"{hand} {count:,}, expected {brief(mean, 6)}" for hand, count, mean in hands)
            return f"First three digits: {seen}.{' The last two are pooled.' * counts.pooled}"
    raise KeyError(name)


def _results_table(tests: Sequence[Result], alpha: float, width: int) -> Picture:
    """Where the room is short, the degrees of freedom and critical values are left to the working."""
    whole = tests_table(tests, None, alpha, width)
    if width_of(whole[0]) <= width:
        return whole
    rows: list[Cells] = []
    for test in tests:
        colour = Colour.BAD if test.p_value <= alpha else Colour.TEXT
        rows.append([test.name, brief(test.statistic), words(p_value_text(test.p_value, alpha), colour)])
    return table(("test", "statistic", "p"), rows)


def examination_rows(study: GeneratorStudy, width: int) -> Picture:
    examination, alpha = study.examination, study.asked.alpha
    rows: Picture = []
    for test in examination.findings.tests:
        working = _working(test.name, SimpleNamespace(**examination.counts[test.name]))
        rows.append([words(test.name, Colour.STRONG)])
        rows += paragraph(f"{working} {_conclusion(test, alpha)}", width, lead=INDENT)
    for name, reason in examination.left_out.items():
        rows.append([words(name, Colour.STRONG)])
        rows += paragraph(f"Left out: {reason}.", width, Colour.FAINT, INDENT)
    return stack(_results_table(examination.findings.tests, alpha, width), rows)


def _conclusion(test: Result, alpha: float) -> str:
    assert test.critical
    symbol = "χ²" if test.df else "D" if test.name in ("kolmogorov-smirnov", "gap") else "z"
    df, sides = f" on {test.df:,} df" if test.df else "", "±" if symbol == "z" else ""
    critical = sides + brief(test.critical(alpha))
    return f"So {symbol} = {brief(test.statistic)}{df}; the critical value is {critical}."
