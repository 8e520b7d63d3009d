"""The workbench's results, computed from its form's texts on the worker's thread."""

import os
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.progress import Progress
from rvg_tui.charts.overlays import Overlays
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.distributions.distribution import Distribution
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.parameter_binding import declared_names
from rvg_tui.distributions.rejection.parameters import BOUND, ENVELOPE
from rvg_tui.experiment.dataset import Dataset
from rvg_tui.experiment.hypothesis_test import read_hypothesis_test
from rvg_tui.experiment.probability import Probabilities
from rvg_tui.experiment.repeat import Repeats
from rvg_tui.experiment.report import Report, VectorReport, check, run
from rvg_tui.experiment.request import SIZE, Request, read_bins, request_for
from rvg_tui.experiment.streams import names_a_file, read_stream

_STREAM = ("seed", "source", "uniforms", "antithetic")
_QUESTION = ("alpha", "against", "cuts", "intervals", "step")
_DRAWING = ("size", "method", *_STREAM, *_QUESTION)


@dataclass(frozen=True, eq=False)
class Results:
    report: Report
    model: Model
    # The texts behind the model and behind the report, which tell when each can be kept.
    parameters: dict[str, str]
    drawing: dict[str, str]
    # Both distributions, when the sample is tested against another.
    overlays: Overlays = field(default_factory=Overlays)
    pair: tuple[int, int] = (0, 0)
    # What single views add.
    repeats: Repeats | None = None
    answers: Probabilities | None = None

    @property
    def margin(self) -> MarginalSample:
        return self.report.margins[self.pair[0]]

    @property
    def vectors(self) -> VectorReport:
        assert isinstance(self.report, VectorReport)
        return self.report

    @property
    def request(self) -> Request:
        assert isinstance(self.report.origin, Request)
        return self.report.origin


# A view's own work: it takes the results and the form's texts, and yields results that are ready to show.
Work = Callable[[Results, dict[str, str], Progress], Iterator[Results]]


def no_extra_work(results: Results, texts: dict[str, str], progress: Progress) -> Iterator[Results]:
    yield results


def compute_results(
    distribution: Distribution,
    dataset: Dataset | None,
    texts: dict[str, str],
    work: Work,
    previous: Results | None,
    progress: Progress,
) -> Iterator[Results]:
    names = {*declared_names(distribution).values(), ENVELOPE.name, BOUND.name}
    parameters = {key: text for key, text in texts.items() if key in names}
    drawing = {key: text for key, text in texts.items() if key in _DRAWING}
    if previous and previous.parameters != parameters:
        previous = None
    model = previous.model if previous else _read_model(distribution, parameters)
    bins, pair = read_bins(texts.get("bins")), _read_pair(texts.get("pair"), model)
    if previous and previous.drawing == drawing:
        results = replace(previous, report=replace(previous.report, bins=bins), pair=pair)
    else:
        report = _report(model, dataset, drawing, bins, progress)
        results = Results(
            report, model, parameters, drawing, Overlays.of(model, report.question.against), pair
        )
    for margin in results.report.margins:  # here, so that painting finds them ready
        progress(1)
        _ = margin.summary, margin.layout
    _ = [layer.curve.quantiles for layer in results.overlays.layers(results.margin.law) if layer.curve.name]
    yield from work(results, texts, progress)


def require_regular_file(path: str, field: str = "file") -> None:
    """Standard input is the keyboard here, and a pipe could keep the worker waiting for ever."""
    full = os.path.expanduser(path)
    if not path.strip():
        raise InputError("type the name of a file of numbers", field)
    if path.strip() == "-" or (os.path.exists(full) and not os.path.isfile(full)):
        raise refusal(field, "the name of an ordinary file" + ", or a list" * (field != "file"), path)


def _read_model(distribution: Distribution, parameters: dict[str, str]) -> Model:
    if "file" in parameters:
        require_regular_file(parameters["file"])
    if BOUND.name in parameters and BOUND.name in declared_names(distribution):
        # The triangular's mode may be called c too, unless it is given by name.
        own = {name: text for name, text in parameters.items() if name not in (ENVELOPE.name, BOUND.name)}
        parameters = model_of(distribution.name, own).texts | parameters
    return model_of(distribution.name, parameters)


def _report(
    model: Model, dataset: Dataset | None, texts: dict[str, str], bins: int | None, progress: Progress
) -> Report:
    question = read_hypothesis_test(model, *map(texts.get, _QUESTION))
    if dataset:
        return check(dataset, model, question, bins, progress)
    if names_a_file(texts.get("uniforms", "")):
        require_regular_file(texts["uniforms"], "uniforms")
    size = SIZE.read(texts["size"]) if "size" in texts else None
    seed, source, uniforms, antithetic = map(texts.get, _STREAM)
    request = request_for(model, size, read_stream(seed, source, uniforms, antithetic), texts.get("method"))
    return run(request, question, bins, progress)


def _read_pair(text: str | None, model: Model) -> tuple[int, int]:
    if text is None:
        return 0, min(1, model.dimensions - 1)
    match = re.fullmatch(r"\s*([0-9]{1,2})[\s,;]+([0-9]{1,2})\s*", text)
    if not match or not all(1 <= int(number) <= model.dimensions for number in match.groups()):
        raise refusal("pair", f"two coordinates from 1 to {model.dimensions}, like 1,2", text)
    return int(match[1]) - 1, int(match[2]) - 1
