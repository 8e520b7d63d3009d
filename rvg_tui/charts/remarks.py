"""A result's warnings and notes, each after its sign."""

from collections.abc import Iterable

from rvg_tui.charts.picture import Colour, Picture, paragraph, words


def warning_rows(warnings: Iterable[str], width: int) -> Picture:
    return [
        row
        for text in warnings
        for row in paragraph(text, width, Colour.CAUTION, words("! ", Colour.CAUTION))
    ]


def note_rows(notes: Iterable[str], width: int) -> Picture:
    return [row for text in notes for row in paragraph(text, width, Colour.TEXT, words("· ", Colour.FAINT))]


def remark_rows(warnings: Iterable[str], notes: Iterable[str], width: int) -> Picture:
    return warning_rows(warnings, width) + note_rows(notes, width)
