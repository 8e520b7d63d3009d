"""The words with which a row says that it sums up the data."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.files.read.cells.intervals import is_interval
from rvg_tui.files.read.cells.numerals import is_text

TOTAL = "(?:sub ?)?totals?|sums?|σ|summe|gesamt|insgesamt|somme|suma|soma|totale|totaal|итого|合计|合計"
_MEAN = "means?|averages?|avg|ave|x ?bar|x̄|mittelwert|durchschnitt|moyenne|promedio|média|среднее|平均"
_SPREAD = (
    r"s ?d|st ?d|(?:st|std|standard|stand) ?(?:dev|deviation)(?: ?[sp])?|sigma|standardabweichung|écart type"
)
STATISTICS: dict[str, Callable[[Array], list[float]]] = {
    TOTAL: lambda x: [x.sum()],
    f"{_MEAN}|media": lambda x: [x.mean()],
    _SPREAD: lambda x: [x.std(), x.std(ddof=1)],
    "var(?:iance)?(?: [sp])?": lambda x: [x.var(), x.var(ddof=1)],
    "median": lambda x: [np.median(x)],
    "min|minimum|smallest|lowest": lambda x: [x.min()],
    "max|maximum|largest|highest": lambda x: [x.max()],
    "range": lambda x: [np.ptp(x)],
    "n|count|sample size|observations": lambda x: [len(x)],
    r"s ?e ?m?|(?:std|standard) err(?:or)?|mode|skew(?:ness)?|kurt(?:osis)?|cv|rsd|iqr|overall|all|summary"
    r"|coefficient of variation|(?:\w+ )?(?:quartile|percentile)|(?:95 )?ci|confidence (?:level|interval)"
    r"|(?:summary|descriptive) statistics": lambda x: [],
}
_QUALIFIER = "(?:(?:grand|overall|sample|population|arithmetic|geometric|weighted|column|the) )*"
SUMMARY = re.compile(rf"{_QUALIFIER}(?:{'|'.join(STATISTICS)})(?: values?)?")
OF_A_ROW = re.compile(rf"{_QUALIFIER}(?:row )?(?:{TOTAL}|{_MEAN}|{_SPREAD}|median|variance|range)")
_PHRASE = re.compile(rf"(?:{TOTAL}|{_MEAN}|{_SPREAD}|median|min|max) .+|.+ (?:{TOTAL}|{_MEAN}|{_SPREAD})")
_COMPARISON = re.compile(r"\b(?:above|below|than|over|under|about|near|at) (?:the )?(?:average|mean)$")
FOOTNOTE = re.compile(
    r"[*†‡#]+ ?\S+ \S+ \S|(?:data )?(?:sources?|notes?|n\.?b\.?|quelle|fuente) ?[:.]", re.IGNORECASE
)
_LABEL_AND_VALUE = re.compile(r"(.*?[^\d\s,;=])(?: ?[:=,;] ?| )(?:[-+−]?\.?\d|#).*")
QUANTILE = re.compile(r"[qp] ?\d\d?|\d\d? ?%|[lu]cl|\dst qu\.?|\drd qu\.?", re.IGNORECASE)

# A label that may be a name like its neighbours: Max among people, SD among states, Average among grades.
NEIGHBOURS = {
    "max|min|media|all|mode|range|count|summary|sigma|ave": "[A-Za-z]{2,}(?: [A-Za-z]+)?",
    "sd|se|cv|ci|n|σ": "[A-Z]{1,2}",
    "average|lowest|highest": "(?i)(?:very )?(?:good|poor|bad|excellent|fair|high|low)|.+ average",
}


@dataclass(frozen=True)
class SummaryLabel:
    text: str
    position: int

    @property
    def words(self) -> str:
        return plain_words(self.text)

    @property
    def is_subtotal(self) -> bool:
        return self.words in ("subtotal", "sub total", "grand total")


def label_in(row: list[str]) -> SummaryLabel | None:
    """The words that name a statistic: in a cell, over several, or before the value as in `Mean: 4.3`."""
    places = [position for position, cell in enumerate(row) if is_text(cell) and not is_interval(cell)]
    if not places:
        return None
    texts = [row[position] for position in places]
    labels = list(map(SummaryLabel, texts[:2], places))
    if places[-1] - places[0] < len(places):  # spaces may have split it
        labels.insert(0, SummaryLabel(" ".join(texts), places[0]))
    joined = [(_LABEL_AND_VALUE.fullmatch(label.text[:200]), label.position) for label in labels]
    labels = [SummaryLabel(match[1], position) for match, position in joined if match] + labels
    if named := [label for label in labels if SUMMARY.fullmatch(label.words)]:
        return max(named, key=lambda label: len(label.words))
    phrases = (label for label in labels if _PHRASE.fullmatch(label.words))
    return next((label for label in phrases if not _COMPARISON.search(label.words)), None)


def plain_words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+\u0304?", re.sub(r"\(.*\)", "", text[:200].lower())))
