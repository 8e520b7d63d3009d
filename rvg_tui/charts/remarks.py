"""A result's warnings and notes, each after its sign."""

from collections.abc import Iterable

from rvg_tui.charts.picture import Colour, Picture, paragraphs, words


def warning_rows(warnings: Iterable[str], width: int) -> Picture:
    return paragraphs(warnings, width, Colour.CAUTION, words("! ", Colour.CAUTION))


def note_rows(notes: Iterable[str], width: int) -> Picture:
    return paragraphs(notes, width, lead=words("· ", Colour.FAINT))


def remark_rows(warnings: Iterable[str], notes: Iterable[str], width: int) -> Picture:
    return warning_rows(warnings, width) + note_rows(notes, width)
