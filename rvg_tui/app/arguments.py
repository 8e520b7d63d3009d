"""From `rvg open`'s arguments to a destination, checked before the app takes over the terminal."""

from typing import Any

from rvg_tui.app import forms
from rvg_tui.app.destination import Destination
from rvg_tui.app.entries import LABS
from rvg_tui.basics.errors import InputError, quoted, unknown
from rvg_tui.basics.formats import exact
from rvg_tui.distributions.catalogue import find
from rvg_tui.experiment.dataset import read_dataset
from rvg_tui.experiment.ranking import KIND
from rvg_tui.experiment.request import ALPHA, BINS, SIZE, Request, read_question, read_request
from rvg_tui.experiment.saved import alpha_in, dataset_in, experiment_in, saved_content


def is_screen(name: str) -> bool:
    try:
        return name in (lab.name for lab in LABS) or bool(find(name))
    except InputError:
        return False


def of_form(name: str, pairs: dict[str, str], settings: dict[str, str], view: str | None) -> Destination:
    if name in forms.FOR_LAB:
        specs = forms.FOR_LAB[name]
        symbols = {symbol: spec.parameter.name for spec in specs for symbol in spec.parameter.symbols}
        texts = {symbols.get(key, key): text for key, text in pairs.items()} | settings
        _check(texts, specs, name)
        if {"a", "c", "m"} & set(texts) and texts.setdefault("source", "lcg") != "lcg":
            raise InputError(f"give a, c and m or a source, not both; got source {quoted(texts['source'])}")
        return Destination(name, texts, view)
    distribution = find(name)
    _check(settings, forms.for_workbench(distribution), name)
    seed = settings.get("seed", forms.SEED.default)
    request = read_request(name, pairs, SIZE.default, seed, settings.get("source"), settings.get("method"))
    read_question(request.model, against=settings.get("against"))
    return Destination(distribution.name, request.model.texts | settings, view)


def of_saved(path: str, pairs: dict[str, str], settings: dict[str, str], view: str | None) -> Destination:
    if extra := [*pairs, *settings]:
        raise InputError(f"a saved result opens as it was saved; leave out {quoted(extra[0])}")
    with saved_content(path) as content:
        alpha = {ALPHA.name: exact(alpha_in(content))}
        if "fits" in content:
            return Destination("fit", _texts(content, "kind", "seed") | alpha, view, dataset_in(content))
        if "distribution" in content:
            return _of_experiment(content, view)
        if "parameters" in content:
            process = _texts(content["parameters"], "rate", "horizon", "interval")
            return of_form("arrivals", process, _texts(content, "seed", "source") | alpha, view)
        return of_form("generator", {}, _texts(content, "source", "seed", "size") | alpha, view)


def _texts(content: dict[str, Any], *keys: str) -> dict[str, str]:
    return {key: str(content[key]) for key in keys}


def _of_experiment(content: dict[str, Any], view: str | None) -> Destination:
    saved = experiment_in(content)
    origin, question, name = saved.origin, saved.question, saved.model.name
    texts = saved.model.texts | {ALPHA.name: exact(question.alpha), BINS.name: str(saved.bins or "")}
    if not isinstance(origin, Request):
        return Destination(name, texts, view, origin)
    texts |= _texts(origin.to_json(), "size", "seed", "source", "method")
    texts["against"] = question.against.expression if question.against else ""
    if "times" in content:
        return Destination(name, texts | _texts(content, "times"), view or "repeat")
    return Destination(name, texts, view or ("compare" if saved.compare else None))


def of_data(files: list[str], settings: dict[str, str], view: str | None) -> Destination:
    reading = ("column", "decimal", "sheet")
    if stray := [name for name in settings if name not in (*reading, "kind", "alpha", "seed")]:
        raise InputError(f"--{stray[0]} does not apply to fit")
    if len(files) > 1:
        raise InputError(f"fit takes one file; got {len(files)}")
    if "kind" in settings:
        KIND.read(settings["kind"])
    if not files:
        return Destination("fit", settings, view)
    try:
        column, decimal, sheet = map(settings.get, reading)
        return Destination("fit", settings, view, read_dataset(files[0], column, decimal, sheet))
    except InputError as error:
        if error.field != "column" or "column" in settings:
            raise
    return Destination("fit", settings | {"file": files[0]}, view)  # the app asks which column


def _check(texts: dict[str, str], specs: list[forms.FieldSpec], screen: str) -> None:
    parameters = {spec.parameter.name: spec.parameter for spec in specs}
    for key, text in texts.items():
        if key not in parameters:
            raise unknown(f"setting for {screen},", key, parameters)
        parameters[key].read(text)
