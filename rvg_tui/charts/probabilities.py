"""Probabilities and quantiles, as rows of text."""

import math
from collections.abc import Sequence

from rvg_tui.basics.errors import printable
from rvg_tui.basics.formats import brief, digits_to_resolve, from_log
from rvg_tui.charts.picture import Cells, Colour, Picture, table, words
from rvg_tui.experiment.error_bounds import FEWEST_DIGITS, LogOdds
from rvg_tui.experiment.probability import Probabilities

_DIGITS = 5
_LOG_SMALL = math.log(0.01)  # a looser bound says too little to print


def probability_rows(answers: Probabilities, with_sample: bool = True, with_interval: bool = True) -> Picture:
    """A heading, then a row for the event and one for each quantile."""
    columns = _columns(answers, with_sample, with_interval)
    colours = {"": Colour.STRONG if with_sample else Colour.TEXT, "theory": Colour.THEORY}
    cells: list[Cells] = [
        [words(text, colours.get(head, Colour.SAMPLE)) for head, text in zip(columns, row, strict=True)]
        for row in zip(*columns.values(), strict=True)
    ]
    return table(list(columns), cells)


def probability_sentences(answers: Probabilities, with_sample: bool) -> list[str]:
    """The same rows, for a figure's title and the line below it."""
    sentences, columns = [], _columns(answers, with_sample, not (with_sample and answers.model.law.known))
    heads = list(columns)[2:]
    for asked, value, *rest in zip(*columns.values(), strict=True):
        sign = ("= " if answers.model.law.known else "≈ ") * (value[0] in "-0123456789")
        aside = ", ".join(f"{head} {text}" for head, text in zip(heads, rest, strict=True))
        sentences.append(f"{asked} {sign}{value}" + f" ({aside})" * bool(aside))
    return sentences


def _columns(answers: Probabilities, with_sample: bool, with_interval: bool = True) -> dict[str, list[str]]:
    event, drawn, known = answers.event, answers.simulation, answers.model.law.known
    asked = [f"P({printable(event.text)})"] if event else []
    columns = {"": [*asked, *(f"{brief(level, 15)} quantile" for level in answers.levels)]}
    if known or not drawn:
        exact = [_value(value, answers) for value in answers.quantiles]
        columns["theory"] = [probability_text(answers.odds)] * bool(event) + exact
    if drawn:
        estimates = [_estimate(answers.sample_probability, *drawn.interval)] * bool(event)
        for value, (low, high) in zip(answers.sample_quantiles, drawn.quantile_intervals, strict=True):
            estimates.append(_estimate(value, low, high, answers.model.names))
        columns["sample" if known else "estimate"] = [value for value, _, _ in estimates]
        if with_interval:
            columns["95% interval"] = [f"{low} to {high}" for _, low, high in estimates]
    elif with_sample:
        observed = "–" if math.isnan(answers.sample_probability) else brief(answers.sample_probability)
        columns["sample"] = [observed] * bool(event) + [_value(x, answers) for x in answers.sample_quantiles]
    return columns


def _estimate(value: float, low: float, high: float, names: Sequence[str] = ()) -> list[str]:
    """The value and its interval's ends, with the digits that the interval's width warrants."""
    if names:
        return [printable(names[int(min(max(x, 0), len(names) - 1))]) for x in (value, low, high)]
    step = min((gap / 10 for gap in (high - low, value - low, high - value) if 0 < gap < math.inf), default=0)
    texts = (
        brief(x, 16 if x % 1 == 0 else digits_to_resolve(x, step, 4 if step else 7))
        for x in map(float, (value, low, high))
    )
    return [text.replace("undefined", "–") for text in texts]


def probability_text(odds: LogOdds) -> str:
    """Five digits, and more where it takes them to tell the probability from 1; or fewer, or a bound."""
    log, _, high = odds.logs
    short_of_one = -math.expm1(log)
    if not odds.digits >= FEWEST_DIGITS:
        if high < _LOG_SMALL:
            return f"< 1e{math.floor(high / math.log(10)) + 1}"
        return f"> 1 − 1e{math.floor(-odds.low / math.log(10)) + 1}" if odds.low > -_LOG_SMALL else "unknown"
    digits = int(min(_DIGITS, odds.digits))
    if 0 < short_of_one < 1e-9:
        return f"1 − {brief(short_of_one, min(digits, _DIGITS - 1))}"
    if 0.1 <= math.exp(log) < 1:
        sure = int(min(odds.digits - math.log10(short_of_one), 17))
        return f"{math.exp(log):.{min(max(_DIGITS, digits_to_resolve(0.5, short_of_one) + 1), sure)}f}"
    return from_log(log, digits)


def _value(value: float, answers: Probabilities) -> str:
    law = answers.model.law
    if math.isnan(value):
        return "unknown"
    if law.names:
        return printable(law.names[round(value)])
    spread = law.moments.sd if law.known else math.nan
    is_count = law.whole and float(value).is_integer()
    return brief(value, 16 if is_count else digits_to_resolve(value, spread / 1000, 6))
