"""The screen for choosing the user's data: a file or pasted numbers, then the columns."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.widgets import Button, Static, TextArea

from rvg_tui.app.destination import Destination
from rvg_tui.app.fit.column_dialog import ColumnDialog, ColumnSelection
from rvg_tui.app.fit.distribution_dialog import equal_probabilities_check, open_check_dialog, problem_rows
from rvg_tui.app.jobs.worker import Job
from rvg_tui.app.keys import local_key, priority_key
from rvg_tui.app.screens.page import Page
from rvg_tui.app.services import services
from rvg_tui.app.widgets.canvas import Caption
from rvg_tui.app.widgets.field import Field
from rvg_tui.app.widgets.file_picker import FilePicker, PathInput
from rvg_tui.app.workbench.results import require_regular_file
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.progress import Progress, ignore_progress
from rvg_tui.distributions.parameters.scalars import Choice, Parameter
from rvg_tui.experiment.dataset import Dataset
from rvg_tui.experiment.fields import FieldSpec
from rvg_tui.files.read.advice import possible_readings
from rvg_tui.files.read.reader import DataFile, read_table, table_from_text

DECIMAL = FieldSpec(
    Choice("decimal", "Decimal", None, "the decimal mark", ("point", "comma")),
    "auto",
    choices={"": "as the cells show", "point": "1,234.5", "comma": "1.234,5"},
)
SHEET = FieldSpec(Parameter("sheet", "Sheet", None, "the workbook's sheet"), "auto")
_PASTE_HINT = "3.2  4.7  1.9 ...\n\nor a table:\nvalue  count\n0      21\n1      33"


@dataclass(frozen=True)
class _LoadedTable:
    table: DataFile
    file: str
    options: dict[str, str]
    check: bool = False

    def dataset(self, selection: ColumnSelection, progress: Progress = ignore_progress) -> Dataset:
        return Dataset.of(selection.read(self.table, progress), self.file, self.options | selection.options)


class DataScreen(Page):
    ABOUT = """
    Pick a file on the left: type part of its name, or paste its path, choose with the arrows and press Enter.
    CSV, TSV, plain text, xlsx, ods, xls, JSON and NPY all work. Or paste numbers and press Ctrl+G. Every
    family is then fitted, unless you choose to check the data against a distribution of your own.

    A table of values and their counts works too. A cell may hold a class, as in 10-20, or a censored value,
    as in 120+ or <0.5. In the list of columns, Space marks several to be read as one, and f marks the counts.
    A column of names, such as colours, is checked against the categorical distribution.

    Decimal and Sheet are needed only when a file can be read in two ways, and a message then says so. The
    result says what was read, and what was left out.
    """
    BINDINGS = [
        local_key("escape", "back", "Cancel long work, or go back", "Back"),
        priority_key("ctrl+g", "use_pasted", "Fit the pasted numbers", footer="Fit pasted"),
        priority_key("ctrl+k", "use_pasted(True)", "Check the pasted numbers against a distribution"),
    ]

    def __init__(self, destination: Destination) -> None:
        super().__init__("Fit your data")
        self._destination = destination
        self._picker = FilePicker(destination.texts.get("file", destination.texts.get("path", "")))
        self._fields = [Field(spec, destination.texts) for spec in (DECIMAL, SHEET)]
        self._pasted = TextArea(compact=True, soft_wrap=False, placeholder=_PASTE_HINT, id="pasted")
        self._status = Caption(problem_rows, subject="", id="status")
        self._read_again: Callable[[], None] = lambda: None

    def compose_body(self) -> ComposeResult:
        with Horizontal(id="sources"):
            yield Vertical(Static("Pick a file", classes="title"), self._picker, id="picking")
            with Vertical(id="pasting"):
                yield from (Static("or paste numbers", classes="title"), self._pasted)
                yield Button("Fit these numbers", compact=True, id="use-pasted")
                yield Button("Check against a distribution", compact=True, id="check-pasted")
        yield Vertical(*self._fields, id="reading")
        yield self._status

    def on_mount(self) -> None:
        self.set_focus(self.query_one("#path"))
        self._pasted.text = self._destination.texts.get("pasted", "")
        if file := self._destination.texts.get("file"):
            self.call_after_refresh(self._read_file, file)

    def on_screen_suspend(self) -> None:
        services(self).remembered["fit"] = self._options() | {
            "path": self._picker.typed,
            "pasted": self._pasted.text,
        }

    def on_file_picker_picked(self, event: FilePicker.Picked) -> None:
        self._read_file(event.path)

    def on_path_input_numbers_given(self, event: PathInput.NumbersGiven) -> None:
        self._pasted.text = event.text
        self.set_focus(self.query_one(Button))
        if event.submitted:
            self.action_use_pasted()

    def on_button_pressed(self, event: Button.Pressed) -> None:
        self.action_use_pasted(check=event.button.id == "check-pasted")

    def on_field_changed(self, event: Field.Changed) -> None:
        if event.submitted:
            self._read_again()

    def action_use_pasted(self, check: bool = False) -> None:
        text, options = self._pasted.text or self._picker.numbers, self._options()
        options.pop("sheet", None)
        self._read_again = lambda: self.action_use_pasted(check)

        def job(progress: Progress) -> Iterator[_LoadedTable]:
            yield _LoadedTable(table_from_text(text, options.get("decimal")), "-", options, check)

        self._start_job(job, self._choose_columns)

    def handle_failure(self, problem: str, field: str | None) -> None:
        self._status.show(problem)
        for each in self._fields:
            if each.key == field:
                each.editor.focus()

    def _options(self) -> dict[str, str]:
        return {field.key: field.text.strip() for field in self._fields if field.text.strip()}

    def _start_job(self, job: Job, then: Callable[[Any], None]) -> None:
        self._status.show("")
        self.jobs.start(job, lambda result: then(result) if self.is_active else None)

    def _read_file(self, path: str) -> None:
        options = self._options()

        def job(progress: Progress) -> Iterator[_LoadedTable]:
            require_regular_file(path)
            table = read_table(path, options.get("decimal"), options.get("sheet"), progress)
            yield _LoadedTable(table, path, options)

        self._read_again = lambda: self._read_file(path)
        self._start_job(job, self._choose_columns)

    def _choose_columns(self, loaded: _LoadedTable) -> None:
        if loaded.file == "-" and len(loaded.table.columns) == 1:
            self._load_columns(loaded, ColumnSelection({}, loaded.check, loaded.table.columns[0].words))
        else:
            self.app.push_screen(
                ColumnDialog(loaded.table, loaded.check), partial(self._load_columns, loaded)
            )

    def _load_columns(self, loaded: _LoadedTable, selection: ColumnSelection | None) -> None:
        if selection is None:
            return

        def job(progress: Progress) -> Iterator[tuple[Dataset, Dataset | None]]:
            named = _read_as_categories(loaded) if selection.check else None
            yield loaded.dataset(selection, progress), named

        self._start_job(job, lambda datasets: self._open_data(selection.check, *datasets))

    def _open_data(self, check: bool, dataset: Dataset, named: Dataset | None) -> None:
        if dataset.names:  # words have no family to fit, and can only be checked against a categorical
            services(self).open(equal_probabilities_check(dataset))
        elif check:
            open_check_dialog(self, dataset, named)
        else:
            services(self).open(Destination("fit", self._destination.texts, self._destination.view, dataset))


def _read_as_categories(loaded: _LoadedTable) -> Dataset | None:
    for reading in possible_readings(loaded.table.table):
        with suppress(InputError):  # the column that was chosen may be sound all the same
            if reading.named and (dataset := loaded.dataset(ColumnSelection(reading.options, True))).names:
                return dataset
    return None
