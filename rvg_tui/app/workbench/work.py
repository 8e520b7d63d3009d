"""From a workbench's texts to all that its open view needs. This runs on the worker's thread."""

import math
import os
import re
import time
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from rvg_tui.analysis.margin import Margin
from rvg_tui.analysis.summary import Statistic
from rvg_tui.app.forms import ABOVE, QUANTILE, UP_TO
from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.formats import brief, exact
from rvg_tui.basics.progress import Progress
from rvg_tui.distributions.declared import DeclaredModel, declared_names, read_model
from rvg_tui.distributions.distribution import Distribution
from rvg_tui.distributions.model import Model
from rvg_tui.experiment.dataset import Dataset
from rvg_tui.experiment.repeat import TIMES, Repeats, most_runs
from rvg_tui.experiment.report import Report, VectorReport, check, compared, run
from rvg_tui.experiment.request import SIZE, Request, read_bins, read_question, request_for
from rvg_tui.experiment.streams import read_stream

_DRAWING = ("size", "seed", "source", "method", "alpha", "against")
_REDRAW_INTERVAL = 0.15


@dataclass(frozen=True, eq=False)
class Results:
    report: Report
    model: DeclaredModel
    # The texts behind the model and behind the report, which tell when each can be kept.
    parameters: dict[str, str]
    drawing: dict[str, str]
    pair: tuple[int, int] = (0, 0)
    repeats: Repeats | None = None
    region: tuple[float, float] | None = None
    answers: dict[str, Statistic] = field(default_factory=dict)

    @property
    def margin(self) -> Margin:
        return self.report.margins[self.pair[0]]

    @property
    def vectors(self) -> VectorReport:
        assert isinstance(self.report, VectorReport)
        return self.report


def results_for(
    distribution: Distribution,
    dataset: Dataset | None,
    texts: dict[str, str],
    view: str,
    previous: Results | None,
    progress: Progress,
) -> Iterator[Results]:
    names = set(declared_names(distribution).values())
    parameters = {key: text for key, text in texts.items() if key in names}
    drawing = {key: text for key, text in texts.items() if key in _DRAWING}
    if previous and previous.parameters != parameters:
        previous = None
    model = previous.model if previous else _read_model(distribution, parameters)
    bins, pair = read_bins(texts.get("bins")), _read_pair(texts.get("pair"), model)
    if previous and previous.drawing == drawing:
        results = replace(previous, report=replace(previous.report, bins=bins), pair=pair)
    else:
        results = Results(_report(model, dataset, drawing, bins, progress), model, parameters, drawing, pair)
    for margin in results.report.margins:  # here, so that painting finds them ready
        progress(1)
        _ = margin.summary, margin.layout

    if view == "Compare" and not results.report.comparison:
        results = replace(results, report=compared(results.report, progress))
    if view == "Probability":
        results = _calculated(results, texts)
    yield results
    if view == "Repeat":
        yield from _repeated(results, texts.get("times"), progress)


def usual_times(request: Request) -> int:
    """Fewer runs for large samples, so that Repeat never opens on a refusal."""
    return min(TIMES.default, most_runs(request))


def refuse_unless_plain_file(path: str) -> None:
    """Standard input is the keyboard here, and a pipe could keep the worker waiting for ever."""
    full = os.path.expanduser(path)
    if not path.strip():
        raise InputError("type the name of a file of numbers", "file")
    if path == "-" or (os.path.exists(full) and not os.path.isfile(full)):
        raise refusal("file", "the name of an ordinary file", path)


def _read_model(distribution: Distribution, parameters: dict[str, str]) -> DeclaredModel:
    if "file" in parameters:
        refuse_unless_plain_file(parameters["file"])
    return read_model(distribution, parameters)


def _report(
    model: Model, dataset: Dataset | None, texts: dict[str, str], bins: int | None, progress: Progress
) -> Report:
    question = read_question(model, texts["alpha"], texts.get("against"))
    if dataset:
        return check(dataset, model, question, bins, progress)
    request = request_for(
        model, SIZE.read(texts["size"]), read_stream(texts["seed"], texts["source"]), texts.get("method")
    )
    return run(request, question, bins, progress)


def _read_pair(text: str | None, model: Model) -> tuple[int, int]:
    if text is None:
        return 0, min(1, model.dimensions - 1)
    match = re.fullmatch(r"\s*([0-9]{1,2})[\s,;]+([0-9]{1,2})\s*", text)
    if not match or not all(1 <= int(number) <= model.dimensions for number in match.groups()):
        raise refusal("pair", f"two coordinates from 1 to {model.dimensions}, like 1,2", text)
    return int(match[1]) - 1, int(match[2]) - 1


def _calculated(results: Results, texts: dict[str, str]) -> Results:
    above = ABOVE.read(texts["above"]) if "above" in texts else -math.inf
    up_to = UP_TO.read(texts["up_to"]) if "up_to" in texts else math.inf
    if up_to < above:
        raise refusal("up_to", f"at least a, which is {exact(above)}", texts["up_to"])
    share = QUANTILE.read(texts["quantile"])
    event = f"{exact(above)} < " * (above > -math.inf) + "X" + f" ≤ {exact(up_to)}" * (up_to < math.inf)
    answers = {
        "P(any X)" if event == "X" else f"P({event})": results.margin.probability(above, up_to),
        f"{brief(share, 12)} quantile": results.margin.quantile(share),
    }
    return replace(results, region=(above, up_to), answers=answers)


def _repeated(results: Results, text: str | None, progress: Progress) -> Iterator[Results]:
    assert isinstance(results.report.origin, Request)
    times = usual_times(results.report.origin) if text is None else TIMES.read(text)
    if results.repeats and len(results.repeats.p_values) == results.repeats.times == times:
        return
    repeats, shown = Repeats(results.report.origin, results.report.question, times), -math.inf
    for _ in repeats.runs(progress):
        if time.monotonic() - shown > _REDRAW_INTERVAL or len(repeats.p_values) == times:
            yield replace(results, repeats=replace(repeats, p_values=list(repeats.p_values)))
            shown = time.monotonic()
