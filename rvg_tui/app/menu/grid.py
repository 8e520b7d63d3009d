"""The menu's entries, in groups. The long groups scroll, and the last two stay in sight below them."""

from collections.abc import Sequence

from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.message import Message
from textual.strip import Strip

from rvg_tui.app.menu_entries import ENTRIES, GROUP_ORDER, LAB, Entry
from rvg_tui.app.menu_examples import Example
from rvg_tui.app.menu_search import find_entries, matching_use
from rvg_tui.app.widgets.canvas import PictureWidget
from rvg_tui.charts.picture import Colour, Row, Span, fit_to_width, width_of, words

# A row of entries, or of words: a group's title, or a count of what is out of sight.
GridRow = Sequence[Entry] | Span
_COLUMN_WIDTH = 22
_BLANK = Span("")


class EntryGrid(PictureWidget):
    """Typing leaves one column of the entries that match, best first."""

    class Moved(Message):
        pass

    class Opened(Message):
        pass

    def __init__(self) -> None:
        super().__init__()
        self.matches = list(ENTRIES)
        self.chosen: Entry | None = ENTRIES[0]
        self._typed = ""
        self._top = 0

    def narrow(self, typed: str, chosen: Entry | None = None) -> None:
        self._typed, self.matches = typed, find_entries(typed) if typed else list(ENTRIES)
        if typed:
            self._top = 0
        kept = self.chosen if not typed and self.chosen in self.matches else None
        self._choose(chosen or kept or next(iter(self.matches), None))

    def move(self, down: int = 0, right: int = 0) -> None:
        if self.chosen is None:
            return
        scrolling, fixed = self._grid_rows()
        matching = ([entry for entry in _entries(row) if entry in self.matches] for row in scrolling + fixed)
        rows = list(filter(None, matching))
        index = next(index for index, row in enumerate(rows) if self.chosen in row)
        if right:
            ordered = [entry for row in rows for entry in row]
            self._choose(ordered[(ordered.index(self.chosen) + right) % len(ordered)])
        else:
            # One step goes round the ends, and a page stops at them.
            place = (index + down) % len(rows) if abs(down) == 1 else min(max(index + down, 0), len(rows) - 1)
            row = rows[place]
            self._choose(row[min(rows[index].index(self.chosen), len(row) - 1)])

    def next_group(self, direction: int) -> None:
        if self.chosen:
            firsts = {entry.group: entry for entry in reversed(self.matches)}
            groups = [group for group in (*GROUP_ORDER, "") if group in firsts]
            self._choose(firsts[groups[(groups.index(self.chosen.group) + direction) % len(groups)]])

    def on_click(self, event: events.Click) -> None:
        row = _entries(self._row_at(event.y))
        column = event.x // self._cell_width(row)
        if column >= len(row):
            return
        if row[column] is self.chosen:
            self.post_message(self.Opened())
        else:
            self.matches += [row[column]] * (row[column] not in self.matches)
            self._choose(row[column])

    def on_mouse_scroll_down(self) -> None:
        self.move(down=1)

    def on_mouse_scroll_up(self) -> None:
        self.move(down=-1)

    def render_line(self, y: int) -> Strip:
        grid_row = self._row_at(y)
        if isinstance(grid_row, Span):
            return self._strip([grid_row])
        width, parts = self._cell_width(grid_row), []
        for entry in grid_row:
            strip = self._strip(self._label(entry, width - 1)).crop(0, width)
            if entry is self.chosen:
                marked = self.rich_style + Style(bold=True, reverse=True)
                strip = Strip([Segment(strip.text[:-1], marked), Segment(" ", self.rich_style)])
            parts.append(strip)
        return Strip.join(parts).adjust_cell_length(self.size.width, self.rich_style)

    @property
    def _columns(self) -> int:
        return max(1, self.size.width // _COLUMN_WIDTH)

    def _cell_width(self, row: Sequence[Entry]) -> int:
        alone = self._typed and row and row[0].group != LAB
        return max(1, self.size.width // (1 if alone else self._columns))

    def _choose(self, entry: Entry | None) -> None:
        self.chosen = entry
        self.refresh()
        self.post_message(self.Moved())

    def _group(self, group: str) -> list[GridRow]:
        entries, step = [entry for entry in ENTRIES if entry.group == group], self._columns
        rows = [entries[start : start + step] for start in range(0, len(entries), step)]
        return [Span(group.capitalize(), Colour.THEORY), *rows]

    def _grid_rows(self) -> tuple[list[GridRow], list[GridRow]]:
        """The rows that scroll, and those that stay."""
        if self._typed:
            return [[entry] for entry in self.matches if entry.group != LAB], self._group(LAB)
        groups = [self._group(group) for group in GROUP_ORDER]
        gap = [_BLANK] if sum(map(len, groups)) + len(groups) - 1 <= self.size.height else []
        discrete, continuous, own, labs = groups
        return [*discrete, *gap, *continuous], [*gap, *own, *gap, *labs]

    def _row_at(self, y: int) -> GridRow:
        scrolling, fixed = self._grid_rows()
        room = self.size.height - len(fixed)
        if len(scrolling) > room:
            scrolling = self._window(scrolling, max(room - 1, 1))
        elif self._typed and 0 < len(scrolling) < room:
            scrolling.append(_BLANK)
        shown = [*scrolling, *fixed]
        return shown[y] if y < len(shown) else _BLANK

    def _window(self, grid_rows: list[GridRow], room: int) -> list[GridRow]:
        """The rows around the chosen entry, then a row that counts the others."""
        for index, grid_row in enumerate(grid_rows):
            if self.chosen in _entries(grid_row):
                self._top = max(min(self._top, index - 1), index - room + 1, 0)
        top = self._top = min(self._top, len(grid_rows) - room)
        hidden = {"↑": grid_rows[:top], "↓": grid_rows[top + room :]}
        counts = {arrow: sum(len(_entries(grid_row)) for grid_row in part) for arrow, part in hidden.items()}
        text = "   ".join(f"{arrow} {count} more" for arrow, count in counts.items() if count)
        return [*grid_rows[top : top + room], words(f"   {text}", Colour.FAINT)]

    def _label(self, entry: Entry, width: int) -> Row:
        colour = Colour.TEXT if entry in self.matches else Colour.FAINT
        number = f"{entry.number:>2} " if self._typed.isdigit() else " "
        row = [Span(number, Colour.FAINT), words(entry.title, colour)]
        if self._typed and entry.group != LAB:
            reason = matching_use(entry, self._typed) or entry.group or "example" * isinstance(entry, Example)
            row += [Span(" " * max(1, _COLUMN_WIDTH - width_of(row))), words(reason, Colour.FAINT)]
        return [*fit_to_width(row, width - 1), Span("…", Colour.FAINT)] if width_of(row) > width else row


def _entries(grid_row: GridRow) -> Sequence[Entry]:
    return () if isinstance(grid_row, Span) else grid_row
