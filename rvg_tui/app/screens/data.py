"""Choosing the data to fit: a file or pasted numbers, then a column."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.widgets import Button, OptionList, Static, TextArea
from textual.widgets.option_list import Option

from rvg_tui.app.destination import Destination
from rvg_tui.app.forms import DECIMAL, SHEET
from rvg_tui.app.screens.base import Page
from rvg_tui.app.screens.dialogs import Dialog
from rvg_tui.app.widgets.canvas import Caption
from rvg_tui.app.widgets.field import Field
from rvg_tui.app.widgets.file_picker import FilePicker, PathInput
from rvg_tui.app.workbench.work import refuse_unless_plain_file
from rvg_tui.app.worker import Job
from rvg_tui.basics.progress import Progress
from rvg_tui.charts.picture import Ink, Picture, fitted, paragraph, words
from rvg_tui.experiment.dataset import Dataset
from rvg_tui.files.read.columns import EVERY_COLUMN
from rvg_tui.files.read.reading import Column, Table, read_table, table_from_text

_NAME_WIDTH = 18


@dataclass(frozen=True)
class _Read:
    table: Table
    file: str
    options: dict[str, str]


class ColumnDialog(Dialog):
    """Answers with the column's index, or with the number of columns for all of them together."""

    def __init__(self, columns: list[Column]) -> None:
        super().__init__("Which column?", "↑↓ choose   Enter fit   Esc back")
        self._columns = columns

    def compose(self) -> ComposeResult:
        numeric = [column for column in self._columns if column.numeric]
        options = [
            Option(self._preview(column), disabled=bool(numeric) and not column.numeric)
            for column in self._columns
        ]
        choices = OptionList(
            *options, *["All the numbers, as one list"] * (len(numeric) > 1), compact=True, id="columns"
        )
        choices.highlighted = numeric[0].number - 1 if numeric else 0
        yield self.frame(choices)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.answer(event.option_index)

    @staticmethod
    def _preview(column: Column) -> Content:
        name = fitted([words(column.name or "(no name)")], _NAME_WIDTH)
        cells = words("  ".join(cell[:24] for cell in column.preview)).text
        return Content(f"{column.number:>2} {''.join(span.text for span in name)} {cells}")


class DataScreen(Page):
    ABOUT = """
    Pick a file on the left: type part of its name or its path, choose with the arrows and press Enter. CSV,
    TSV, plain text, xlsx, JSON and NPY all work. Or paste numbers and press Ctrl+G.

    Decimal and Sheet are needed only when a file can be read in two ways, and a message then says so. Empty
    and NA cells are skipped and counted.
    """
    BINDINGS = [
        Binding("escape", "back", "Back", tooltip="Cancel long work, or go back"),
        Binding("ctrl+g", "use_pasted", "Fit pasted", priority=True, tooltip="Fit the pasted numbers"),
    ]

    def __init__(self, destination: Destination) -> None:
        super().__init__("Fit your data")
        self._destination = destination
        self._picker = FilePicker(destination.texts.get("file", destination.texts.get("path", "")))
        self._fields = [Field(spec, destination.texts) for spec in (DECIMAL, SHEET)]
        self._pasted = TextArea(compact=True, soft_wrap=False, placeholder="3.2  4.7  1.9 ...", id="pasted")
        self._status = Caption(self._status_rows, subject="", id="status")
        self._read_again: Callable[[], None] = lambda: None

    def compose_body(self) -> ComposeResult:
        with Horizontal(id="sources"):
            yield Vertical(Static("Pick a file", classes="title"), self._picker, id="picking")
            button = Button("Fit these numbers", compact=True, id="use-pasted")
            yield Vertical(Static("or paste numbers", classes="title"), self._pasted, button, id="pasting")
        yield Vertical(*self._fields, id="reading")
        yield self._status

    def on_mount(self) -> None:
        self.set_focus(self.query_one("#path"))
        self._pasted.text = self._destination.texts.get("pasted", "")
        if file := self._destination.texts.get("file"):
            self.call_after_refresh(self._read_file, file)

    def on_screen_suspend(self) -> None:
        self.app.remembered["fit"] = self._options() | {
            "path": self._picker.typed,
            "pasted": self._pasted.text,
        }

    def on_file_picker_picked(self, event: FilePicker.Picked) -> None:
        self._read_file(event.path)

    def on_path_input_numbers_pasted(self, event: PathInput.NumbersPasted) -> None:
        self._pasted.text = event.text
        self.set_focus(self.query_one(Button))

    def on_button_pressed(self) -> None:
        self.action_use_pasted()

    def on_field_changed(self, event: Field.Changed) -> None:
        if event.submitted:
            self._read_again()

    def action_use_pasted(self) -> None:
        text, options = self._pasted.text, self._options()
        options.pop("sheet", None)
        self._read_again = self.action_use_pasted
        self._begin(lambda _: [_Read(table_from_text(text, options.get("decimal")), "-", options)])

    def produced(self, result: _Read | Dataset) -> None:
        if not self.is_active:
            return
        if isinstance(result, Dataset):
            self.app.open(Destination("fit", self._destination.texts, self._destination.view, result))
        elif result.file == "-" and len(result.table.columns) == 1:
            self._take_column(result, 0)
        else:
            self.app.push_screen(
                ColumnDialog(result.table.columns), lambda index: self._take_column(result, index)
            )

    def failed(self, problem: str, field: str | None) -> None:
        self._status.show(problem)
        for each in self._fields:
            if each.key == field:
                each.editor.focus()

    def _options(self) -> dict[str, str]:
        return {field.key: field.text.strip() for field in self._fields if field.text.strip()}

    def _begin(self, job: Job) -> None:
        self._status.show("")
        self.start(job)

    def _read_file(self, path: str) -> None:
        options = self._options()

        def job(progress: Progress) -> Iterator[_Read]:
            refuse_unless_plain_file(path)
            yield _Read(
                read_table(path, options.get("decimal"), options.get("sheet"), progress), path, options
            )

        self._read_again = lambda: self._read_file(path)
        self._begin(job)

    def _take_column(self, read: _Read, index: int | None) -> None:
        if index is None:
            return
        columns = read.table.columns

        def job(progress: Progress) -> Iterator[Dataset]:
            data = read.table.data(index + 1 if index < len(columns) else EVERY_COLUMN, progress)
            options = read.options | ({"column": _option_for(columns, index)} if len(columns) > 1 else {})
            yield Dataset(data.content, read.file, options, data.column, data.warnings, data.notes)

        self._begin(job)

    @staticmethod
    def _status_rows(problem: str, width: int) -> Picture:
        return [[], *paragraph(problem, width, Ink.BAD, words("✗ ", Ink.BAD))] if problem else []


def _option_for(columns: list[Column], index: int) -> str:
    """What `--column` must say to choose the same one."""
    if index == len(columns):
        return EVERY_COLUMN
    name = columns[index].name
    return name if name and [column.name for column in columns].count(name) == 1 else str(index + 1)
