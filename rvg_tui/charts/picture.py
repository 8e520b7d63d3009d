"""Pictures: rows of text in named colours, with paragraphs and tables. A colour scheme gives the shades."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import IntEnum, auto
from functools import lru_cache
from io import StringIO
from itertools import zip_longest
from typing import NamedTuple

from rich.cells import cell_len, set_cell_size
from rich.color import Color, blend_rgb
from rich.console import Console
from rich.segment import Segment
from rich.style import Style
from rich.text import Text

from rvg_tui.basics.ascii_fallback import is_ascii, transliterate
from rvg_tui.basics.errors import printable


class Colour(IntEnum):
    TEXT = auto()
    FAINT = auto()
    STRONG = auto()
    SAMPLE = auto()
    THEORY = auto()
    MARK = auto()
    GOOD = auto()
    BAD = auto()
    CAUTION = auto()
    # Bars, plain and shaded.
    BAR = auto()
    SHADE = auto()
    # Lines that must stay in the background: the curve that a sweep began with, and an interval's edges.
    PREVIOUS = auto()
    BAND = auto()
    PIN_1 = auto()
    PIN_2 = auto()
    PIN_3 = auto()


class Span(NamedTuple):
    text: str
    colour: Colour = Colour.TEXT
    background: Colour | None = None
    # How much of each cell a bar of that background fills.
    eighths: int = 8


Row = list[Span]
Picture = list[Row]
PageRows = Callable[[int], Iterable[Row]]  # a page, given its width
Cells = Sequence[str | Span]
Palette = Mapping[Colour, Style]

INDENT = Span("  ")
CHART_ROWS = 16  # on a printed page
# The width of a page whose text is laid out elsewhere: no line wraps, and its charts are left out.
UNWRAPPED = 100_000
_WRAPPER = Console(file=StringIO(), width=80)
# A line never breaks inside "p = 0.03" or "(1 − p)": while it is wrapped, glue holds each space's place.
_EQUATION = re.compile(r"\([^()]{1,12}\)|(?<![^\s(])\S{1,2} [=<] (?=\d)")
_GLUE = "\ue000"
# Without colour, bars are told apart by their texture.
_TEXTURES = {Colour.SHADE: "▒", Colour.BAD: "▒", Colour.BAND: "░"}
_FAINTEST_TINT = 0.25  # of a bar's colour, so that a bin with anything in it can be seen


class TableRow(Row):
    """A row with one span for each cell."""


def words(text: str, colour: Colour = Colour.TEXT) -> Span:
    """The way in for any text, a user's included."""
    return Span(transliterate(text if text.isprintable() else printable(text)), colour)


def width_of(row: Iterable[Span]) -> int:
    return sum(cell_len(span.text) for span in row)


def shorten(text: str, width: int) -> str:
    text, dots = words(text).text, "." if is_ascii() else "…"
    if cell_len(text) <= width:
        return text
    return set_cell_size(text, max(width, 0)) if width < 4 else set_cell_size(text, width - 1) + dots


def fit_to_width(row: Row, width: int) -> Row:
    """The row cut or padded to exactly `width`."""
    kept: Row = []
    for span in row:
        if cell_len(span.text) > width:
            return [*kept, span._replace(text=set_cell_size(span.text, max(width, 0)))]
        kept.append(span)
        width -= cell_len(span.text)
    return [*kept, Span(" " * width)]


def spread(left: Row, right: Row, width: int) -> Row:
    """One row with something at each end. The left gives way."""
    return [*fit_to_width(left, width - width_of(right)), *right]


def paragraph(text: str, width: int, colour: Colour = Colour.TEXT, lead: Span | None = None) -> Picture:
    """Wrapped text, hanging from `lead`."""
    indent = width_of([lead]) if lead else 0
    glued = _EQUATION.sub(lambda match: match[0].replace(" ", _GLUE), words(text).text)
    lines = Text(glued).wrap(_WRAPPER, max(width - indent, 1))
    rows = [[Span(" " * indent), Span(line.plain.rstrip().replace(_GLUE, " "), colour)] for line in lines]
    if lead:
        rows[0][0] = lead
    return rows


def paragraphs(
    texts: Iterable[str], width: int, colour: Colour = Colour.TEXT, lead: Span | None = None
) -> Picture:
    """A paragraph for each text that is not empty."""
    return [row for text in texts if text for row in paragraph(text, width, colour, lead)]


def bullets(lines: Iterable[str], width: int) -> Picture:
    return paragraphs(lines, width, lead=words("• ", Colour.FAINT))


def beside(left: Picture, right: Picture, left_width: int) -> Picture:
    return [[*fit_to_width(one or [], left_width), *(other or [])] for one, other in zip_longest(left, right)]


def stack(*parts: Picture) -> Picture:
    return [row for part in parts if part for row in ([], *part)][1:]


def table(heads: Sequence[str], rows: Iterable[Cells], left: int = 1, gap: int = 2) -> Picture:
    """Aligned columns: the first `left` of them to the left, the rest to the right."""
    cells = [[words(head, Colour.FAINT) for head in heads]] if any(heads) else []
    cells += [[cell if isinstance(cell, Span) else words(cell) for cell in row] for row in rows]
    widths = [max(cell_len(cell.text) for cell in column) for column in zip(*cells, strict=True)]
    picture: Picture = []
    for row in cells:
        line = TableRow()
        for index, (cell, width) in enumerate(zip(row, widths, strict=True)):
            padding = " " * (width - cell_len(cell.text))
            text = cell.text + padding if index < left else padding + cell.text
            line.append(cell._replace(text=" " * gap * bool(index) + text))
        picture.append(line)
    return picture


def segments(
    row: Row, palette: Palette, colourless: bool = False, page: Color | None = None
) -> list[Segment]:
    """A partly filled background is blended with the `page`. With none, it rounds to full or empty."""
    found = []
    for text, colour, background, eighths in row:
        if background and eighths < 8 and (colourless or not page):
            if eighths < 4:
                background = None
            elif text.isspace():
                text, colour = "█" * len(text), background
            eighths = 8
        if colourless and colour in _TEXTURES:  # a background of the same grey would hide the texture
            text, background = re.sub("[█■]", _TEXTURES[colour], text), None
        style = palette[colour]
        found.append(Segment(text, _tint(style, palette[background], page, eighths) if background else style))
    return found


@lru_cache(maxsize=256)
def _tint(style: Style, bar: Style, page: Color | None, eighths: int) -> Style:
    behind = bar.color
    if page and behind and eighths < 8:
        strength = max(eighths / 8, _FAINTEST_TINT)
        behind = Color.from_triplet(blend_rgb(page.get_truecolor(), behind.get_truecolor(), strength))
    return style + Style(bgcolor=behind)
