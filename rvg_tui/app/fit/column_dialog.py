"""The dialog for choosing which columns of a table are the data, and which holds the counts."""

from dataclasses import dataclass

import numpy as np
from textual.app import ComposeResult
from textual.binding import Binding
from textual.content import Content
from textual.widgets import OptionList, Static

from rvg_tui.app.widgets.dialogs import Dialog
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import brief, plural
from rvg_tui.basics.progress import Progress, ignore_progress
from rvg_tui.charts.picture import fit_to_width, words
from rvg_tui.experiment.dataset import Dataset
from rvg_tui.files.read.advice import (
    EVERY_COLUMN,
    PossibleReading,
    likeliest_column,
    option_for,
    possible_readings,
    status_readings,
)
from rvg_tui.files.read.layout.columns import Column
from rvg_tui.files.read.observations.results import LoadedData
from rvg_tui.files.read.reader import DataFile

_NAME_WIDTH = 16
# More cells than this would hold up the arrow keys.
_MOST_CELLS_TRIED = 50_000
_MARKING = "Space marks several columns as one list; f marks the counts."
_TWO_MARKED = "Enter reads these as one list, and i as the ends of intervals."


@dataclass(frozen=True)
class ColumnSelection:
    """`options` are what a command would be given to read the same data."""

    options: dict[str, str]
    check: bool
    words: bool = False

    def read(self, table: DataFile, progress: Progress = ignore_progress) -> LoadedData:
        column, frequencies, censored = map(self.options.get, ("column", "frequencies", "censored"))
        if self.words:
            return table.names_or_data(column, frequencies)
        return table.data(column, progress, frequencies=frequencies, censored=censored)


class ColumnDialog(Dialog):
    BINDINGS = [
        Binding("space", "mark"),
        Binding("f", "mark_counts"),
        Binding("c", "check"),
        Binding("i", "intervals"),
    ]

    def __init__(self, table: DataFile, check: bool = False) -> None:
        keys = "Enter check" if check else "Enter fit   c check a distribution"
        super().__init__("Which column?", f"↑↓ choose   {keys}   Esc back")
        self._check = check
        self._table, self._columns = table, table.columns
        self._readable = [column for column in self._columns if not column.words]
        self._marked: list[Column] = []
        self._counts: Column | None = None
        # The ways to read several columns together, listed below the columns.
        likeliest = likeliest_column(table.table)
        self._readings = possible_readings(table.table) + status_readings(table.table, likeliest)
        if sum(column.numeric for column in self._columns) > 1:
            self._readings.append(
                PossibleReading("", "All the numbers, as one list", {"column": EVERY_COLUMN})
            )
        self._list = OptionList(compact=True, id="columns")
        self._list.add_options(map(self._preview, self._columns))
        self._list.add_options(Content(f"    {words(each.title).text}") for each in self._readings)
        self._gives = Static(id="gives")
        together = any(each.likely or (check and each.named) for each in self._readings[:1])
        self._first = len(self._columns) if together else likeliest.number - 1

    def compose(self) -> ComposeResult:
        yield self.frame(
            self._list, self._gives, *[Static(_MARKING, id="marking")] * (len(self._columns) > 1)
        )

    def on_mount(self) -> None:
        self._list.highlighted = self._first

    def on_option_list_option_highlighted(self) -> None:
        self._gives.update(Content(words(self._outcome()).text))

    def on_option_list_option_selected(self) -> None:
        self.answer(self._selection(self._check))

    def action_check(self) -> None:
        self.answer(self._selection(check=True))

    def action_intervals(self) -> None:
        if len(self._marked) == 2:
            ends = (option_for(self._table.table, [each]) for each in self._marked)
            self.answer(ColumnSelection(self._options() | {"column": "..".join(ends)}, self._check))

    def action_mark(self) -> None:
        if (column := self._highlighted) and len(self._columns) > 1:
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

    def _selection(self, check: bool) -> ColumnSelection:
        column = self._highlighted
        return ColumnSelection(self._options(), check, bool(column and column.words and not self._marked))

    def _outcome(self) -> str:
        """What Enter would read, so that two readings can be told apart before either is fitted."""
        if len(self._columns) * len(self._columns[0].cells.rows) > _MOST_CELLS_TRIED:
            return ""
        try:
            return _summarise(Dataset.of(self._selection(self._check).read(self._table), "-", {}))
        except InputError as error:
            return f"Cannot be read: {error}"

    def _options(self) -> dict[str, str]:
        column = self._highlighted
        if column is None:
            options = self._readings[(self._list.highlighted or 0) - len(self._columns)].options
            if self._counts and "censored" in options:
                return options | {"frequencies": option_for(self._table.table, [self._counts])}
            return options
        values = sorted(self._marked, key=lambda each: each.number) or [column] * (column is not self._counts)
        chosen = {
            "column": values * (len(self._columns) > 1),
            "frequencies": [self._counts] if self._counts else [],
        }
        return {name: option_for(self._table.table, columns) for name, columns in chosen.items() if columns}

    def _show(self, *columns: Column) -> None:
        for column in columns:
            self._list.replace_option_prompt_at_index(column.number - 1, self._preview(column))
        self.on_option_list_option_highlighted()
        self.query_one("#marking", Static).update(_TWO_MARKED if len(self._marked) == 2 else _MARKING)

    def _preview(self, column: Column) -> Content:
        mark = "f" if column is self._counts else "✓" if column in self._marked else " "
        name = "".join(span.text for span in fit_to_width([words(column.name or "(no name)")], _NAME_WIDTH))
        cells = "  ".join(cell[:24] for cell in column.preview)
        return Content(words(f"{mark}{column.number:>2} {name} {cells}").text)


def _summarise(dataset: Dataset) -> str:
    seen, size = dataset.observations.seen, plural(dataset.size, "value")
    if dataset.names:
        return f"Gives {size}, with {plural(len(dataset.names), 'name')}."
    ends = np.append(seen.low, seen.high)
    ends = ends[np.isfinite(ends)]
    gives = f"Gives {size} from {brief(ends.min())} to {brief(ends.max())}"
    if censored := int(seen.counts[seen.open_ended].sum()):
        return f"{gives}, {censored:,} of them censored."
    if not seen.exact.all():
        return f"{gives}, in intervals."
    return f"{gives}, with mean {brief(float(seen.low @ (seen.counts / seen.size)))}."
