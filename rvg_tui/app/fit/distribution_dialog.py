"""The dialog for choosing a distribution to test the user's data against."""

from dataclasses import replace

from textual.app import ComposeResult
from textual.binding import Binding

from rvg_tui.app.destination import Destination
from rvg_tui.app.menu_entries import DistributionEntry
from rvg_tui.app.menu_search import find_entries
from rvg_tui.app.screens.page import Page
from rvg_tui.app.services import services
from rvg_tui.app.widgets.canvas import Caption
from rvg_tui.app.widgets.dialogs import Dialog
from rvg_tui.app.widgets.editors import Suggestions, TextBox
from rvg_tui.basics.errors import InputError
from rvg_tui.charts.picture import Colour, Picture, paragraph, words
from rvg_tui.distributions.catalogue import find, model_of, read_expression
from rvg_tui.experiment.dataset import Dataset

_PROMPT = "Type a name, or a distribution such as poisson(rate=3)"
_CATEGORICAL = "categorical"


def equal_probabilities_check(named: Dataset) -> Destination:
    values = find(_CATEGORICAL).parameters[0].write(named.names)
    return Destination(_CATEGORICAL, {"values": values}, dataset=named)


def open_check_dialog(page: Page, dataset: Dataset, named: Dataset | None = None) -> None:
    """`named` is the same table read as names and their counts, which a bare categorical takes."""

    def open_workbench(destination: Destination | None) -> None:
        if destination and named and destination.name == _CATEGORICAL:
            model = model_of(_CATEGORICAL, destination.texts)
            if model.names:
                destination = replace(destination, dataset=named)
            elif model.texts == model_of(_CATEGORICAL, {}).texts:
                destination = equal_probabilities_check(named)
        if destination:
            services(page).open(destination)

    page.app.push_screen(DistributionDialog(dataset), open_workbench)


class DistributionDialog(Dialog):
    """Answers with the workbench to open, whose fields then set the distribution's parameters."""

    BINDINGS = [Binding("up", "move(-1)"), Binding("down", "move(1)")]

    def __init__(self, dataset: Dataset) -> None:
        super().__init__("Check against which distribution?", "↑↓ choose   Enter check   Esc back")
        self._dataset = dataset
        self._input = TextBox(placeholder=_PROMPT, compact=True)
        self._list = Suggestions(compact=True, id="distributions")
        self._problem = Caption(problem_rows, subject="")
        self._entries: list[DistributionEntry] = []

    def compose(self) -> ComposeResult:
        yield self.frame(self._input, self._list, self._problem)

    def on_mount(self) -> None:
        self.on_input_changed()

    def on_input_changed(self) -> None:
        typed = self._input.value
        found = [] if any(sign in typed for sign in "(+*/^=") else find_entries(typed)
        self._entries = [
            entry
            for entry in found
            if isinstance(entry, DistributionEntry) and entry.distribution.kind != "multivariate"
        ]
        self._list.offer(entry.title for entry in self._entries)
        self._problem.show("")

    def action_move(self, direction: int) -> None:
        self._list.move(direction)

    def on_input_submitted(self) -> None:
        try:
            self.answer(self._destination())
        except InputError as error:
            self._problem.show(str(error))

    on_option_list_option_selected = on_input_submitted

    def _destination(self) -> Destination:
        if self._entries:
            return Destination(self._entries[self._list.index].name, dataset=self._dataset)
        model = read_expression(self._input.value, "distribution")
        if model.dimensions > 1:
            raise InputError("the distribution must be of one number, as the data are", "distribution")
        return Destination(model.name, model.texts, dataset=self._dataset)


def problem_rows(problem: str, width: int) -> Picture:
    return [[], *paragraph(problem, width, Colour.BAD, words("✗ ", Colour.BAD))] if problem else []
