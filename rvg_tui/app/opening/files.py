"""The destination for a saved result, or for a file of data to fit."""

from dataclasses import replace
from typing import Any

from rvg_tui.app.destination import Destination
from rvg_tui.app.opening.arguments import typed_uniforms, with_view_state, workbench_destination
from rvg_tui.app.opening.labs import saved_lab_destination
from rvg_tui.app.screens.export import VIEW_FIELDS
from rvg_tui.basics.errors import InputError, quote, refusal
from rvg_tui.basics.formats import exact
from rvg_tui.basics.wording import setting
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.experiment.dataset import READING_OPTIONS, dataset_in, read_dataset, reading_options
from rvg_tui.experiment.hypothesis_test import ALPHA, rule_texts
from rvg_tui.experiment.probability import EVENT, QUANTILES, read_levels
from rvg_tui.experiment.request import BINS, Request
from rvg_tui.experiment.saved import experiment_in, kind_of, saved_content
from rvg_tui.fitting.request import FIT_SETTINGS, request_in, settings_in

_VIEW_OF = {"repeat": "repeat", "explain": "steps"}


def fit_destination(file: str | None, settings: dict[str, str], view: str | None) -> Destination:
    if stray := [name for name in settings if name not in (*READING_OPTIONS, *FIT_SETTINGS)]:
        raise InputError(f"{setting(stray[0])} does not apply to fit")
    request_in(settings)
    if file is None:
        return Destination("fit", settings, view)
    try:
        dataset = read_dataset(file, **reading_options(settings))
        return Destination("fit", settings, view, dataset)
    except InputError as error:
        if error.field != "column" or "column" in settings or file == "-":
            raise
    return Destination("fit", settings | {"file": file}, view)  # the app asks which column


def check_destination(
    file: str, name: str, pairs: dict[str, str], settings: dict[str, str], view: str | None
) -> Destination:
    reading, model = reading_options(settings), model_of(name, pairs)
    others = {key: text for key, text in settings.items() if key not in reading}
    destination = workbench_destination(name, pairs, others, view, drawn=False)
    dataset = read_dataset(file, vectors=model.dimensions > 1, names=model.names, **reading)
    return replace(destination, dataset=dataset)


def saved_destination(
    path: str, pairs: dict[str, str], settings: dict[str, str], view: str | None
) -> Destination:
    if extra := [*pairs, *settings]:
        raise InputError(f"a saved result opens as it was saved; leave out {quote(extra[0])}")
    with saved_content(path) as content:
        screen = content.get("screen", {})
        destination = _result_destination(content, view or screen.get("view"))
        fields = {name: str(text) for name, text in screen.get("fields", {}).items() if name in VIEW_FIELDS}
        pins, chosen = list(map(str, screen.get("pins", ()))), str(screen.get("chosen", ""))
        axes = "" if view else str(screen.get("axes", ""))
        texts = fields | destination.texts
        if fields and "method" not in fields:  # it was automatic, and goes on following the parameters
            texts.pop("method", None)
        return with_view_state(replace(destination, texts=texts), pins, axes, chosen)


def _result_destination(content: dict[str, Any], view: str | None) -> Destination:
    if lab := saved_lab_destination(content, view):
        return lab
    kind = kind_of(content)
    if kind == "fit":
        return Destination("fit", settings_in(content), view, dataset_in(content))
    if kind == "probability":
        return _probability_destination(content, view)
    if kind in ("report", "variates", *_VIEW_OF):
        return _experiment_destination(content, view or _VIEW_OF.get(kind))
    raise refusal("result", "a kind that this release of rvg knows", kind)


def _probability_destination(content: dict[str, Any], view: str | None) -> Destination:
    model = model_of(content["distribution"], content["parameters"])
    levels = QUANTILES.write(read_levels(content["shares"])) if content["shares"] else ""
    texts = {EVENT.name: str(content["of"] or ""), QUANTILES.name: levels}
    simulated = content.get("simulated")
    drawn = _experiment_destination(content | simulated, view).texts if simulated else {}
    return Destination(model.name, model.texts | drawn | texts, view or "probability")


def _experiment_destination(content: dict[str, Any], view: str | None) -> Destination:
    saved = experiment_in(content)
    origin, question, name = saved.origin, saved.question, saved.model.name
    texts = saved.model.texts | rule_texts(question.rules)
    texts |= {ALPHA.name: exact(question.alpha), BINS.name: str(saved.bins or "")}
    if not isinstance(origin, Request):
        return Destination(name, texts, view, origin)
    source = origin.source
    texts |= {"size": str(origin.size), "method": origin.method.name}
    if source.given is None:
        texts |= {"seed": str(origin.seed), "source": source.name}
    else:
        texts["uniforms"] = typed_uniforms(source)
    texts |= {"antithetic": "yes"} if source.antithetic else {}
    texts["against"] = question.against.expression if question.against else ""
    texts |= {"times": str(content["times"])} if "times" in content else {}
    return Destination(name, texts, view or ("compare" if saved.compare else None))
