"""Probabilities and quantiles, as rows of text."""

import math

from rvg_tui.basics.errors import printable
from rvg_tui.basics.formats import brief, digits_to_resolve, from_log
from rvg_tui.charts.picture import Cells, Colour, Picture, table, words
from rvg_tui.experiment.error_bounds import FEWEST_DIGITS, LogOdds
from rvg_tui.experiment.probability import Probabilities

_DIGITS = 5
_LOG_SMALL = math.log(0.01)  # a looser bound says too little to print


def probability_rows(answers: Probabilities, with_sample: bool = True) -> Picture:
    """A heading, then a row for the event and one for each quantile."""
    rows: list[tuple[str, str, str]] = []
    if answers.event:
        observed = "–" if math.isnan(answers.sample_probability) else brief(answers.sample_probability)
        rows.append((f"P({printable(answers.event.text)})", probability_text(answers.odds), observed))
    if len(answers.levels):
        rows += [
            (f"{brief(level, 15)} quantile", _value(theory, answers), _value(sample, answers))
            for level, theory, sample in zip(
                answers.levels, answers.quantiles, answers.sample_quantiles, strict=True
            )
        ]
    cells: list[Cells] = [
        [
            words(label, Colour.STRONG if with_sample else Colour.TEXT),
            words(theory, Colour.THEORY),
            *[words(sample, Colour.SAMPLE)] * with_sample,
        ]
        for label, theory, sample in rows
    ]
    return table(("", "theory", *["sample"] * with_sample), cells)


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
    return brief(
        value, 16 if law.whole and float(value).is_integer() else digits_to_resolve(value, spread / 1000, 6)
    )
