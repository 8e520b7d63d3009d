"""What a column's heading says that it holds."""

import re
import unicodedata
from enum import Enum, auto


class Role(Enum):
    FREQUENCY = auto()  # how often each value came up, and hardly anything else
    COUNT = auto()  # that, or else the data themselves
    NUMBER = auto()  # a count or a value, with nothing to say which
    SHARE = auto()
    CUMULATIVE = auto()
    WORKING = auto()  # worked out from the other columns
    VALUE = auto()
    CLASS = auto()
    MIDPOINT = auto()
    LOWER = auto()
    UPPER = auto()
    INDEX = auto()  # says which row this is
    UNKNOWN = auto()


_FREQUENCY = "(?:freq|frequency|frequencies|frequences?|fre[cq]uencias?|frequenza|haufigkeit|effectifs?)"
_BOUND = "(?: (?:class )?(?:bound|boundary|limit|end|edge|value))?"

DERIVED = (Role.SHARE, Role.CUMULATIVE, Role.WORKING)

# Tried in this order, on a heading in lower case whose words are one space apart.
_PATTERNS = {
    Role.CUMULATIVE: r".*\b(?:cum|cumul\w*|cf|e?cdf|running total)\b.*|c f|distribution function.*",
    Role.SHARE: (
        f"(?:rel|relative|percent|percentage|%) (?:{_FREQUENCY}|f)(?: .*)?|%|p|p x|p x x|pi|pmf|rf|pct"
        "|(?:prob|probability|probabilities|chance)(?: (?:of .*|p|p x|%|distribution))?"
        "|percent|percentage|proportion|share|fraction"
    ),
    Role.WORKING: (
        "expected.*|e|ei|e i|f ?x ?2?|x ?f|x ?2 ?f|fi ?xi|xi ?fi|f ?m|o e.*|tally|(?:class )?width"
        f"|(?:{_FREQUENCY} )?density"
    ),
    Role.FREQUENCY: (
        f"(?:(?:observed|obs|absolute|abs|class) )?{_FREQUENCY}(?: .*)?|f|f ?i|fo|o ?i|n ?i|occurrences"
        "|observed (?:counts?|number)|times (?:seen|observed)|how many|how often"
        "|(?:number|no|#) of (?:times|occurrences|observations|cases)"
    ),
    Role.COUNT: "counts?|cnt|observed|o|anzahl|count of .*",
    Role.LOWER: rf"(?:(?:bin|class) )?(?:from|lower|low|lo|left|min|start|von){_BOUND}|\w+ from",
    Role.UPPER: rf"(?:(?:bin|class) )?(?:to|upper|high|hi|right|max|end|bis){_BOUND}|\w+ to",
    Role.MIDPOINT: "(?:class )?(?:mid ?points?|mid ?values?|mids?|centre|center)|class marks?",
    Role.CLASS: "(?:.* )?(?:class|classes|intervals?|range|bins?|band|bracket|cell)|.+ group|klasse|clase",
    Role.VALUE: "x|x ?i|k|values?|val|outcomes?|results?|scores?|marks?|faces?|var1|data|wert|valeur|valor",
    Role.INDEX: (
        "(?:obs|observation|id|index|idx|row|sample|trial|run|rep|replicate|case|item|unit|subject|serial"
        "|year|month|week|day|date|hour|minute|quarter|period|season|sr|sl|line)"
        r"(?: ?(?:#|no|nr|num|number|id))?|i|#|no|nr|\w+ (?:id|no|#)"
    ),
    Role.NUMBER: "n|num|number|(?:number|no|num|#|n) of .*|people|students|persons",
}


def role_of(heading: str) -> Role:
    """A symbol or a unit in brackets is passed over, as in `Frequency (f)`, unless it is a percent sign."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", heading) if not unicodedata.combining(c))
    plain = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", plain).lower()
    if re.fullmatch(r"f ?\(x\)", plain):
        return Role.COUNT
    if re.fullmatch(r"p ?\(\w+ ?(?:<=|≤) ?\w+\)", plain):
        return Role.CUMULATIVE
    for text in (plain, re.sub(r"[(\[].*", "", plain)):
        words = " ".join(re.findall(r"[^\W_]+|[%#]", text))
        for role, pattern in _PATTERNS.items():
            if re.fullmatch(pattern, words):
                return Role.SHARE if "%" in plain and role in (Role.FREQUENCY, Role.COUNT) else role
    return Role.UNKNOWN
