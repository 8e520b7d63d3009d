"""The dialog for choosing which columns of a table are the data, and which holds the counts."""

from dataclasses import dataclass

from textual.app import ComposeResult
from textual.binding import Binding
from textual.content import Content
from textual.widgets import OptionList, Static

from rvg_tui.app.widgets.dialogs import Dialog
from rvg_tui.charts.picture import fit_to_width, words
from rvg_tui.files.read.reader import EVERY_COLUMN, Column, DataFile

_NAME_WIDTH = 16
_MARKING = "Space marks several columns as one list; f marks the counts."


@dataclass(frozen=True)
class ColumnSelection:
    """`options` are what a command would be given to read the same data."""

    options: dict[str, str]
    check: bool
    words: bool = False


class ColumnDialog(Dialog):
    DEFAULT_CSS = """
    ColumnDialog OptionList { text-wrap: nowrap; text-overflow: ellipsis; }
    ColumnDialog #marking { margin-top: 1; color: $text-muted; }
    """
    BINDINGS = [Binding("space", "mark"), Binding("f", "mark_counts"), Binding("c", "check")]

    def __init__(self, table: DataFile, check: bool = False) -> None:
        keys = "Enter check" if check else "Enter fit   c check a distribution"
        super().__init__("Which column?", f"↑↓ choose   {keys}   Esc back")
        self._check = check
        self._table, self._columns = table, table.columns
        self._readable = [column for column in self._columns if not column.words]
        self._marked: list[Column] = []
        self._counts: Column | None = None
        # The ways to read the table as a whole, listed below its columns.
        self._whole_table_options: list[tuple[str, dict[str, str]]] = []
        if likely := table.likely_frequencies():
            self._whole_table_options.append(
                (f"A frequency table: {likely.words}", {"frequencies": likely.option})
            )
        if sum(column.numeric for column in self._columns) > 1:
            self._whole_table_options.append(("All the numbers, as one list", {"column": EVERY_COLUMN}))
        self._list = OptionList(compact=True, id="columns")
        self._list.add_options(map(self._preview, self._columns))
        self._list.add_options(Content(f"    {words(text).text}") for text, _ in self._whole_table_options)
        first = self._readable[0].number - 1 if self._readable else 0
        as_frequencies = likely and (likely.sure or (check and (likely.named or self._columns[0].words)))
        self._first = len(self._columns) if as_frequencies else first

    def compose(self) -> ComposeResult:
        yield self.frame(self._list, *[Static(_MARKING, id="marking")] * (len(self._columns) > 1))

    def on_mount(self) -> None:
        self._list.highlighted = self._first

    def on_option_list_option_selected(self) -> None:
        self._choose(self._check)

    def action_check(self) -> None:
        self._choose(check=True)

    def action_mark(self) -> None:
        if column := self._highlighted:
            others = [each for each in self._marked if each is not column]
            self._marked = others if column in self._marked else [*others, column]
            self._counts = None if column is self._counts else self._counts
            self._show(column)

    def action_mark_counts(self) -> None:
        if (column := self._highlighted) and len(self._columns) > 1:
            before, self._counts = self._counts, None if column is self._counts else column
            self._marked = [each for each in self._marked if each is not column]
            self._show(column, before or column)
            others = self._marked or [each for each in self._readable if each is not column]
            if self._counts and others:
                self._list.highlighted = others[0].number - 1

    @property
    def _highlighted(self) -> Column | None:
        index = self._list.highlighted or 0
        return self._columns[index] if index < len(self._columns) else None

    def _choose(self, check: bool) -> None:
        column = self._highlighted
        self.answer(
            ColumnSelection(self._options(), check, bool(column and column.words and not self._marked))
        )

    def _options(self) -> dict[str, str]:
        column = self._highlighted
        if column is None:
            return self._whole_table_options[(self._list.highlighted or 0) - len(self._columns)][1]
        values = sorted(self._marked, key=lambda each: each.number) or [column] * (column is not self._counts)
        chosen = {
            "column": values * (len(self._columns) > 1),
            "frequencies": [self._counts] if self._counts else [],
        }
        return {name: self._table.option_for(columns) for name, columns in chosen.items() if columns}

    def _show(self, *columns: Column) -> None:
        for column in columns:
            self._list.replace_option_prompt_at_index(column.number - 1, self._preview(column))

    def _preview(self, column: Column) -> Content:
        mark = "f" if column is self._counts else "✓" if column in self._marked else " "
        name = "".join(span.text for span in fit_to_width([words(column.name or "(no name)")], _NAME_WIDTH))
        cells = "  ".join(cell[:24] for cell in column.preview)
        return Content(words(f"{mark}{column.number:>2} {name} {cells}").text)
