"""Widgets that show pictures. They paint only when seen, and again only when something changed."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from rich.style import Style
from textual.geometry import Region, Size
from textual.scroll_view import ScrollView
from textual.strip import Strip
from textual.widget import Widget

from rvg_tui.app.keys import local_key
from rvg_tui.app.services import record_fault
from rvg_tui.app.themes import colours_for
from rvg_tui.charts.colours import ColourScheme
from rvg_tui.charts.picture import BlendBase, Colour, Palette, Picture, Row, paragraph, segments, width_of

Paint = Callable[[Any, int, int], Picture]
Write = Callable[[Any, int], Sequence[Row]]
# Bars fade further than text, or they would be the brightest thing on the screen.
_FADED = {colour: Colour.BAND if colour in (Colour.BAR, Colour.SHADE) else Colour.FAINT for colour in Colour}


@lru_cache(maxsize=32)
def _palette(scheme: ColourScheme, base: Style, faded: bool) -> Palette:
    return {colour: base + scheme.palette[_FADED[colour] if faded else colour] for colour in Colour}


class PictureWidget(Widget):
    """What every picture widget shares: a subject, and colours that fade when it is out of date."""

    ALLOW_SELECT = False
    subject: Any = None
    _stale = False
    _row_styles: tuple[Palette, Style, BlendBase | None] | None = None
    _room = Size(0, 0)

    def show(self, subject: Any) -> None:
        self.subject = subject
        self.repaint()

    def repaint(self) -> None:
        self.refresh()

    def fade(self, stale: bool) -> None:
        if stale != self._stale:
            self._stale = stale
            self.refresh()

    def _paint_safely(self, paint: Callable[[], Sequence[Row]], width: int) -> Sequence[Row]:
        if self.subject is None or width < 1:
            return []
        try:
            return paint()
        except Exception as error:
            return paragraph(record_fault(self, error), width, Colour.BAD)

    def render_lines(self, crop: Region) -> list[Strip]:
        # These are worked out once for all the rows, since each takes longer than a row does.
        self._row_styles, self._room = None, self.size
        return super().render_lines(crop)

    def _strip(self, row: Row, start: int = 0) -> Strip:
        if self._row_styles is None:
            scheme, base = colours_for(self.app.console, self.app.current_theme.dark), self.rich_style
            self._row_styles = _palette(scheme, base, self._stale), base, scheme.blend_base
        palette, base, page = self._row_styles
        strip = Strip(segments(row, palette, self.app.no_color, page))
        return strip.crop_extend(start, start + self._room.width, base)


class Canvas(PictureWidget):
    """A picture that fills its room: `paint(subject, width, height)`."""

    def __init__(self, paint: Paint, subject: Any = None, id: str | None = None) -> None:
        super().__init__(id=id)
        self._paint, self.subject = paint, subject
        self._painted: tuple[Size, Sequence[Row]] | None = None

    def repaint(self) -> None:
        self._painted = None
        self.refresh()

    @property
    def picture(self) -> Sequence[Row]:
        return self._picture_at(self.size)

    def _picture_at(self, size: Size) -> Sequence[Row]:
        if self._painted is None or self._painted[0] != size:
            self._painted = size, self._paint_safely(lambda: self._paint(self.subject, *size), size.width)
        return self._painted[1]

    def render_line(self, y: int) -> Strip:
        rows = self._picture_at(self._room)
        return self._strip(rows[y] if y < len(rows) else [])


class RowsWidget(PictureWidget):
    """Rows that depend on the width alone: `write(subject, width)`."""

    def __init__(self, write: Write, subject: Any = None, id: str | None = None) -> None:
        super().__init__(id=id)
        self._write, self.subject = write, subject
        self._written: tuple[int, Sequence[Row]] | None = None

    def rows(self, width: int) -> Sequence[Row]:
        if self._written is None or self._written[0] != width:
            self._written = width, self._paint_safely(lambda: self._write(self.subject, width), width)
        return self._written[1]


class Caption(RowsWidget):
    """Text that takes the rows it needs."""

    def repaint(self) -> None:
        before, self._written = self._written, None
        if self.display:  # a hidden caption must not cost the screen a new layout
            self.refresh(layout=before is None or len(before[1]) != len(self.rows(before[0])))

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return len(self.rows(width))

    def render_line(self, y: int) -> Strip:
        rows = self.rows(self._room.width)
        return self._strip(rows[y] if y < len(rows) else [])


class Scroller(RowsWidget, ScrollView, can_focus=True):
    """Text that scrolls. Only the rows in view are asked for, so there may be millions."""

    BINDINGS = [local_key("pagedown", "page_down", "Scroll a long view", label="PgUp PgDn")]
    _WIDTH_SAMPLE = 100

    def repaint(self) -> None:
        self._written = None
        if self.display and self.size:
            self._measure()
        self.refresh()

    def on_resize(self) -> None:
        self._measure()

    def on_show(self) -> None:
        self._measure()

    def _measure(self) -> None:
        rows = self._rows()
        widest = max(
            (width_of(rows[index]) for index in range(min(len(rows), self._WIDTH_SAMPLE))), default=0
        )
        self.virtual_size = Size(widest, len(rows))

    def _rows(self) -> Sequence[Row]:
        return self.rows(self.outer_size.width - 1)  # a column is kept for the scrollbar

    def render_line(self, y: int) -> Strip:
        rows, (left, top) = self._rows(), self.scroll_offset
        return self._strip(rows[top + y] if top + y < len(rows) else [], left)
