"""Widgets that show pictures. They paint only when seen, and again only when something changed."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from rich.color import Color
from rich.style import Style
from textual.geometry import Region, Size
from textual.scroll_view import ScrollView
from textual.strip import Strip
from textual.widget import Widget

from rvg_tui.app.keys import local_key
from rvg_tui.app.services import record_fault
from rvg_tui.app.themes import colours_for
from rvg_tui.charts.colours import ColourScheme
from rvg_tui.charts.picture import Colour, Palette, Row, paragraph, segments, width_of

Paint = Callable[..., Sequence[Row]]
# Bars fade further than text, or they would be the brightest thing on the screen.
_FADED = {colour: Colour.BAND if colour in (Colour.BAR, Colour.SHADE) else Colour.FAINT for colour in Colour}


@lru_cache(maxsize=32)
def _palette(scheme: ColourScheme, base: Style, faded: bool) -> Palette:
    return {colour: base + scheme.palette[_FADED[colour] if faded else colour] for colour in Colour}


class PictureWidget(Widget):
    """Rows that `paint` makes of a subject to fit a room, in colours that fade when it is out of date."""

    ALLOW_SELECT = False

    def __init__(self, paint: Paint = lambda *_: [], subject: Any = None, id: str | None = None) -> None:
        super().__init__(id=id)
        self._paint, self.subject = paint, subject
        self._painted: tuple[tuple[int, ...], Sequence[Row]] | None = None
        self._stale = False
        self._row_styles: tuple[Palette, Style, Color | None] | None = None
        self._room = Size(0, 0)

    def show(self, subject: Any) -> None:
        self.subject = subject
        self.repaint()

    def repaint(self) -> None:
        self._painted = None
        self.refresh()

    def fade(self, stale: bool) -> None:
        if stale != self._stale:
            self._stale = stale
            self.refresh()

    def rows(self, *room: int) -> Sequence[Row]:
        if self._painted is None or self._painted[0] != room:
            self._painted = room, self._paint_safely(*room)
        return self._painted[1]

    def _paint_safely(self, width: int, *height: int) -> Sequence[Row]:
        if self.subject is None or width < 1:
            return []
        try:
            return self._paint(self.subject, width, *height)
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

    def render_line(self, y: int) -> Strip:
        rows = self.rows(*self._room)
        return self._strip(rows[y] if y < len(rows) else [])


class Caption(PictureWidget):
    """Text that takes the rows it needs: `paint(subject, width)`."""

    def repaint(self) -> None:
        before, self._painted = self._painted, None
        if self.display:  # a hidden caption must not cost the screen a new layout
            self.refresh(layout=before is None or len(before[1]) != len(self.rows(*before[0])))

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return len(self.rows(width))

    def render_line(self, y: int) -> Strip:
        rows = self.rows(self._room.width)
        return self._strip(rows[y] if y < len(rows) else [])


class Scroller(PictureWidget, ScrollView, can_focus=True):
    """Text that scrolls: `paint(subject, width)`. Only rows in view are read, so there may be millions."""

    BINDINGS = [local_key("pagedown", "page_down", "Scroll a long view", label="PgUp PgDn")]
    _WIDTH_SAMPLE = 100

    def repaint(self) -> None:
        super().repaint()
        if self.display and self.size:
            self._measure()

    def on_resize(self) -> None:
        self._measure()

    def on_show(self) -> None:
        self._measure()

    def _measure(self) -> None:
        rows = self._rows()
        widths = (width_of(rows[index]) for index in range(min(len(rows), self._WIDTH_SAMPLE)))
        self.virtual_size = Size(max(widths, default=0), len(rows))

    def _rows(self) -> Sequence[Row]:
        return self.rows(self.outer_size.width - 1)  # a column is kept for the scrollbar

    def render_line(self, y: int) -> Strip:
        rows, (left, top) = self._rows(), self.scroll_offset
        return self._strip(rows[top + y] if top + y < len(rows) else [], left)
