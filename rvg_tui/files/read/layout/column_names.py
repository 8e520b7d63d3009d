"""The words of column names, and what each says that its column holds."""

import re
import unicodedata
from enum import Enum, auto
from functools import lru_cache


class Heading(Enum):
    """What a heading says that its column holds. The role that the column gets may differ."""

    FREQUENCY = auto()  # how often each value came up, and hardly anything else
    COUNT = auto()  # that, or else the data themselves
    NUMBER = auto()  # a count or a value, with nothing to say which
    PROPORTION = auto()
    CUMULATIVE = auto()
    CALCULATION = auto()  # worked out from the other columns
    VALUE = auto()
    CLASS = auto()
    MIDPOINT = auto()
    LOWER = auto()
    UPPER = auto()
    INDEX = auto()  # says which row this is
    UNKNOWN = auto()


_FREQUENCY = "(?:freq|frequency|frequencies|frequences?|fre[cq]uencias?|frequenza|haufigkeit|effectifs?)"
_BOUND = "(?: (?:class )?(?:bound|boundary|limit|end|edge|value))?"

COUNTS = (Heading.FREQUENCY, Heading.COUNT, Heading.NUMBER)  # the plainest first
WEIGHTS = (Heading.FREQUENCY, Heading.COUNT, Heading.PROPORTION, Heading.CUMULATIVE)
DERIVED = (Heading.PROPORTION, Heading.CUMULATIVE, Heading.CALCULATION)

# Tried in this order, on a heading in lower case whose words are one space apart.
_PATTERNS = {
    Heading.CUMULATIVE: r".*\b(?:cum|cumul\w*|cf|e?cdf|running total)\b.*|c f|distribution function.*",
    Heading.PROPORTION: (
        f"(?:rel|relative|percent|percentage|%) (?:{_FREQUENCY}|f)(?: .*)?|%|p|p x|p x x|pi|pmf|rf|pct"
        "|(?:prob|probability|probabilities|chance)(?: (?:of .*|p|p x|%|distribution))?"
        "|percent|percentage|proportion|share|fraction"
    ),
    Heading.CALCULATION: (
        "expected.*|e|ei|e i|f ?x ?2?|x ?f|x ?2 ?f|fi ?xi|xi ?fi|f ?m|o e.*|tally|(?:class )?width"
        f"|(?:{_FREQUENCY} )?density"
    ),
    Heading.FREQUENCY: (
        f"(?:(?:observed|obs|absolute|abs|class) )?{_FREQUENCY}(?: .*)?|f|f ?i|fo|o ?i|n ?i|occurrences"
        "|observed (?:counts?|number)|times (?:seen|observed)|how many|how often"
        "|(?:number|no|#) of (?:times|occurrences|observations|cases)"
    ),
    Heading.COUNT: "counts?|cnt|observed|o|anzahl|count of .*",
    Heading.LOWER: rf"(?:(?:bin|class) )?(?:from|lower|low|lo|left|min|start|von){_BOUND}|\w+ from",
    Heading.UPPER: rf"(?:(?:bin|class) )?(?:to|upper|high|hi|right|max|end|bis){_BOUND}|\w+ to",
    Heading.MIDPOINT: "(?:class )?(?:mid ?points?|mid ?values?|mids?|centre|center)|class marks?",
    Heading.CLASS: "(?:.* )?(?:class|classes|intervals?|range|bins?|band|bracket|cell)|.+ group|klasse|clase",
    Heading.VALUE: (
        "x|x ?i|k|values?|val|outcomes?|results?|scores?|marks?|faces?|var1|data|wert|valeur|valor"
    ),
    Heading.INDEX: (
        "(?:obs|observation|id|index|idx|row|sample|trial|run|rep|replicate|case|item|unit|subject|serial"
        "|year|month|week|day|date|hour|minute|quarter|period|season|sr|sl|line|row ?names?)"
        r"(?: ?(?:#|no|nr|num|number|id))?|i|#|no|nr|\w+ (?:id|no|#)"
    ),
    Heading.NUMBER: "n|num|number|(?:number|no|num|#|n) of .*|people|students|persons",
}


@lru_cache(maxsize=256)  # a wide sheet has thousands of empty headings
def heading_kind(heading: str) -> Heading:
    """A symbol or a unit in brackets is passed over, as in `Frequency (f)`, unless it is a percent sign."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", heading) if not unicodedata.combining(c))
    plain = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", plain).lower()
    if re.fullmatch(r"f ?\(x\)", plain):
        return Heading.COUNT
    if re.fullmatch(r"p ?\(\w+ ?(?:<=|≤) ?\w+\)", plain):
        return Heading.CUMULATIVE
    for text in (plain, re.sub(r"[(\[].*", "", plain)):
        words = " ".join(re.findall(r"[^\W_]+|[%#]", text))
        for kind, pattern in _PATTERNS.items():
            if re.fullmatch(pattern, words):
                in_percent = "%" in plain and kind in (Heading.FREQUENCY, Heading.COUNT)
                return Heading.PROPORTION if in_percent else kind
    return Heading.UNKNOWN
