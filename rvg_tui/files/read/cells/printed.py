"""Text as programs print it: the brackets, labels and comments that stand around the numbers."""

import re
from typing import NamedTuple

from rvg_tui.basics.errors import InputError
from rvg_tui.files.read.cells.grid import SAMPLE_ROWS
from rvg_tui.files.read.cells.numerals import is_amount

_SAMPLE = 2**14
_CODE_FENCE = re.compile(r"^```\w* *$", re.MULTILINE)
_R_INDEX = re.compile(r"^ *\[\d+\] ", re.MULTILINE)
_ARRAY = re.compile(
    r"\s*+(?P<name>[\w.]++ *+(?:<-|=) *+)?(?P<call>[\w.]*+\()?(?P<list>\[.*\]|(?<=c\()[^()]*+)"
    r"(?(call)(?:,\s*+\w++=[\w.'\"]++|,\s*+shape=\([\d, ]*+\))*+\));?\s*+",
    re.DOTALL,
)
_NUMPY_SCALAR = re.compile(r"np\.\w+\(([^()]*)\)")
# A label, then numbers that go on in the next line if there is one.
_LABELLED_LIST = re.compile(
    r"\s*+[^\W\d][\w ()]{0,40}[:=] *+"
    r"(?=(?:[-+]?[\d.]++[,;]?[ \t]++){2}[-+]?[\d.].*+\s*+(?:\S++[ \t]++\S|\S*+\s*+$))"
)
_SERIES_END = re.compile(r"\n(?:Freq: \S+, )?(?:Name: (.*?), )?(?:Length: \d+, )?dtype: \w+\s*$")
_SHORTENED = re.compile(r"(?<![^\s,])\.{2,3}(?![^\s,])")
# Lines such as `0: 21`. Those that start at 1 may only be numbered.
_COUNTED_FROM_ZERO = re.compile(r"\s*+0: ++\d++(?:[ \t]*+\n\s*+\d++: ++\d++){1,999}\s*+")
_STEM_AND_LEAVES = re.compile(r"^ *+-?\d++ *+\| *+\d(?: ++\d)+ *+$", re.MULTILINE)
_STEM_HEADING = re.compile(
    r"^[ |]*+stems?[ |]++lea(?:f|ves)[ |]*+$|point is .{,50}the \|", re.I | re.MULTILINE
)
_HASH_LINE = re.compile(r"^ *#(?!n/?a\b|[A-Z/0]+[!?]|##+ *$).*", re.IGNORECASE | re.MULTILINE)


class Unwrapped(NamedTuple):
    """The text keeps its lines, so that a message can give a row's number."""

    text: str
    heading: tuple[str, ...] = ()  # for columns that the print leaves unnamed
    one_list: bool = False


def unwrap(text: str) -> Unwrapped:
    text = _CODE_FENCE.sub("", text) if "```" in text else text
    text = _R_INDEX.sub("", text) if "[1] " in text else text
    if _STEM_HEADING.search(text, 0, _SAMPLE) or _STEM_AND_LEAVES.search(text, 0, _SAMPLE):
        raise InputError(
            "the data are a stem-and-leaf plot, whose scale is not known; write out the values, "
            "as in 12 15 17 for 1 | 2 5 7",
            "file",
        )
    if _COUNTED_FROM_ZERO.fullmatch(text):
        return Unwrapped(text.replace(":", " "), ("value", "count"))
    if series := _SERIES_END.search(text, max(0, len(text) - _SAMPLE)):
        # Above the rows may stand the name of the index.
        rows = re.sub(r"^(\s*+)\S++ *+(?=\n)", r"\1", _check_not_shortened(text[: series.start()]))
        names = ("value", series[1]) if series[1] in ("count", "proportion") else ("", series[1] or "x")
        return Unwrapped("\n".join("\t".join(row.rsplit(None, 1)) for row in rows.split("\n")), names)
    if (array := _ARRAY.fullmatch(text)) and (found := _without_brackets(array)):
        return found
    if (label := _LABELLED_LIST.match(text)) and not re.search("[a-df-z]", text[label.end() :], re.I):
        return Unwrapped("\n" * label[0].count("\n") + text[label.end() :], one_list=True)
    return Unwrapped(text)


def _without_brackets(array: re.Match[str]) -> Unwrapped | None:
    """None for what is left to be read as JSON or as classes."""
    inner, lead = array["list"], "\n" * array.string.count("\n", 0, array.start("list"))
    is_code = array["name"] or array["call"] or re.search(r"nan|None|np\.", inner)
    if "," in inner and not is_code:
        return None
    inner = _check_not_shortened(_NUMPY_SCALAR.sub(r"\1", inner)).removeprefix("[").removesuffix("]")
    if not re.search(r"[][]", inner):
        return Unwrapped(lead + (inner if ";" in inner else inner.replace(",", "\t")), one_list=True)
    rows = ("\t".join(row.replace(",", " ").split()) for row in re.findall(r"\[([^][]*)\]", inner))
    return Unwrapped(lead + "\n".join(rows)) if inner.lstrip().startswith("[") else None


def _check_not_shortened(text: str) -> str:
    if ".." in text and _SHORTENED.search(text):
        raise InputError("the print leaves out values, where it has '...'; save them all to a file", "file")
    return text


def blank_comments(text: str) -> tuple[str, dict[int, str]]:
    """The text with its `#` lines emptied, and those lines by their numbers."""
    if "#" not in text or not _HASH_LINE.search(text):
        return text, {}
    lines = text.split("\n")
    marked = [index for index, line in enumerate(lines) if "#" in line and _HASH_LINE.match(line)]
    first = next(
        (index for index, line in enumerate(lines) if line.strip() and not _HASH_LINE.match(line)), 0
    )
    others = [line for line in lines[first + 1 : first + SAMPLE_ROWS] if line.strip() and "#" not in line]
    if not others or not all(re.match(r" *[-+.\d]", line) for line in others):
        # Among labels, such as the colour #ff0000, only a space after the sign makes a comment.
        marked = [index for index in marked if re.match(r" *#+(?: +[^\s\d]|\s*$)", lines[index])]
    # The last one above the data may name the columns, as NumPy writes it or as in `# of calls,days`.
    names_columns = marked[-1:] == [first - 1] or re.search(r"[,;\t|]", lines[first - 1])
    if first - 1 in marked and names_columns and any(map(is_amount, re.split(r"[\s,;|]", lines[first]))):
        marked.remove(first - 1)
    comments = {index + 1: lines[index] for index in marked}
    return "\n".join("" if number in comments else line for number, line in enumerate(lines, 1)), comments
