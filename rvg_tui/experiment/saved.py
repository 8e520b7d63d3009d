"""Saving results, and opening a saved one again."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from rvg_tui.basics import limits
from rvg_tui.basics.errors import InputError, quote
from rvg_tui.basics.progress import ignore_progress
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.distributions.model import Model
from rvg_tui.experiment.dataset import Dataset, dataset_in
from rvg_tui.experiment.hypothesis_test import ALPHA, HypothesisTest, read_hypothesis_test
from rvg_tui.experiment.request import Request, read_bins, read_size, request_for
from rvg_tui.experiment.streams import stream_in
from rvg_tui.files.read.cells.loading import load
from rvg_tui.files.write.saving import save_text

# The first of these keys that a document holds gives its kind.
_MARKS = {"fits": "fit", "p_values": "repeat", "distribution": "report", "parameters": "arrivals"}


class NotSaved(InputError):
    """The file is not one of our results at all."""


@dataclass(frozen=True)
class Saved:
    origin: Request | Dataset
    model: Model
    question: HypothesisTest
    bins: int | None
    compare: bool


def save_document(path: str, content: dict[str, Any], dataset: Dataset | None = None) -> None:
    """A result on a user's data holds them too, so that it opens whole when their file is gone."""
    if dataset:
        content = content | dataset.to_json()
    save_text(path, json.dumps(content, indent=None if dataset else 2) + "\n")


@contextmanager
def saved_content(path: str) -> Iterator[dict[str, Any]]:
    """A saved document. Whatever proves wrong with it while it is being read is laid at the file."""
    content = _load(path)
    try:
        yield content
    except InputError as error:
        raise InputError(f"in {quote(path)}, {error}", "file") from None
    except (KeyError, TypeError, AttributeError):
        problem = f"file must be a result that rvg saved as JSON, whole; got {quote(path)}"
        raise InputError(problem, "file") from None


def kind_of(content: dict[str, Any]) -> str:
    """What kind of result a document is. One that does not say is known by its keys."""
    return str(
        content.get("result") or next((kind for key, kind in _MARKS.items() if key in content), "generator")
    )


def experiment_in(content: dict[str, Any]) -> Saved:
    """From a report, a set of repeats, or variates."""
    model = model_of(content["distribution"], content["parameters"])
    origin: Request | Dataset
    if content["seed"] is None and "uniforms" not in content:
        origin = dataset_in(content, model.dimensions > 1, model.names)
    else:
        size = read_size(content["size"], limits.REPORT_SIZE)
        origin = request_for(model, size, stream_in(content), content["method"])
    question = read_hypothesis_test(
        model, alpha_in(content), *map(content.get, ("against", "cuts", "intervals", "step"))
    )
    bins = read_bins(content.get("bins"))
    compare = any(test["name"] == "two-sample" for test in content.get("tests", []))
    return Saved(origin, model, question, bins, compare)


def alpha_in(content: dict[str, Any]) -> float:
    return ALPHA.read(content.get("verdict", content).get("alpha", ALPHA.default))


def _load(path: str) -> dict[str, Any]:
    raw = load(path, ignore_progress)
    try:
        content = json.loads(raw)
    except (ValueError, RecursionError):
        content = None
    if not isinstance(content, dict) or not isinstance(content.get("format"), int):
        raise NotSaved(f"file must be JSON that rvg saved; got {quote(path)}", "file")
    if content["format"] > limits.FORMAT:
        raise InputError(
            f"{quote(path)} is in format {quote(content['format'])}, from a later rvg; upgrade to open it"
        )
    return content
