"""From `rvg open`'s arguments to a destination, checked before the app takes over the terminal."""

from typing import Any

from rvg_tui.app import forms
from rvg_tui.app.destination import Destination
from rvg_tui.app.entries import LABS
from rvg_tui.app.lab_opening import of_saved_lab
from rvg_tui.basics.errors import InputError, quoted, refusal, unknown
from rvg_tui.basics.formats import exact
from rvg_tui.distributions.catalogue import find, model_of
from rvg_tui.experiment.dataset import dataset_in, read_dataset
from rvg_tui.experiment.fields import SEED
from rvg_tui.experiment.probability import EVENT, QUANTILES, read_shares
from rvg_tui.experiment.question import ALPHA, read_question, rule_texts
from rvg_tui.experiment.ranking import KIND
from rvg_tui.experiment.request import BINS, Request, read_request
from rvg_tui.experiment.saved import alpha_in, experiment_in, kind_of, saved_content
from rvg_tui.sources.source import Source

_READING = ("column", "decimal", "sheet", "frequencies")
_FITTING = ("kind", "alpha", "seed", "step", "cuts", "intervals", "all", "distribution")
_VIEW_OF = {"repeat": "repeat", "explain": "steps"}


def is_screen(name: str) -> bool:
    try:
        return name in (lab.name for lab in LABS) or bool(find(name))
    except InputError:
        return False


def of_form(name: str, pairs: dict[str, str], settings: dict[str, str], view: str | None) -> Destination:
    settings = {EVENT.name if key == "of" else key: text for key, text in settings.items()}
    uniforms = settings.pop("uniforms", None)
    seed = settings.get("seed", SEED.default if uniforms is None else None)
    source, method, antithetic = map(settings.get, ("source", "method", "antithetic"))
    request = read_request(
        name, pairs, settings.get("size"), seed, source, method, uniforms=uniforms, antithetic=antithetic
    )
    model = request.model
    parameters = {spec.parameter.name: spec.parameter for spec in forms.for_workbench(find(model.name))}
    for key, text in settings.items():
        if key not in parameters:
            raise unknown(f"setting for {model.name},", key, parameters)
        parameters[key].read(text)
    read_question(model, ALPHA.default, *map(settings.get, ("against", "cuts", "intervals")))
    if uniforms is not None:
        settings["uniforms"] = _typed(request.source) if uniforms == "-" else uniforms
    asks = EVENT.name in settings or QUANTILES.name in settings
    return Destination(model.name, model.texts | settings, view or ("probability" if asks else None))


def of_saved(path: str, pairs: dict[str, str], settings: dict[str, str], view: str | None) -> Destination:
    if extra := [*pairs, *settings]:
        raise InputError(f"a saved result opens as it was saved; leave out {quoted(extra[0])}")
    with saved_content(path) as content:
        if lab := of_saved_lab(content, view):
            return lab
        kind = kind_of(content)
        if kind == "fit":
            texts = {key: str(content[key]) for key in ("kind", "seed")}
            return Destination(
                "fit", texts | {ALPHA.name: exact(alpha_in(content))}, view, dataset_in(content)
            )
        if kind == "probability":
            return _of_answers(content, view)
        if kind in ("report", "variates", *_VIEW_OF):
            return _of_experiment(content, view or _VIEW_OF.get(kind))
        raise refusal("result", "a kind that this release of rvg knows", kind)


def of_data(file: str | None, settings: dict[str, str], view: str | None) -> Destination:
    if stray := [name for name in settings if name not in (*_READING, *_FITTING)]:
        raise InputError(f"--{stray[0]} does not apply to fit")
    if "kind" in settings:
        KIND.read(settings["kind"])
    if file is None:
        return Destination("fit", settings, view)
    try:
        column, decimal, sheet, frequencies = map(settings.get, _READING)
        return Destination(
            "fit", settings, view, read_dataset(file, column, decimal, sheet, frequencies=frequencies)
        )
    except InputError as error:
        if error.field != "column" or "column" in settings or file == "-":
            raise
    return Destination("fit", settings | {"file": file}, view)  # the app asks which column


def _of_answers(content: dict[str, Any], view: str | None) -> Destination:
    model = model_of(content["distribution"], content["parameters"])
    shares = QUANTILES.write(read_shares(content["shares"])) if content["shares"] else ""
    texts = {EVENT.name: str(content["of"] or ""), QUANTILES.name: shares}
    return Destination(model.name, model.texts | texts, view or "probability")


def _of_experiment(content: dict[str, Any], view: str | None) -> Destination:
    saved = experiment_in(content)
    origin, question, name = saved.origin, saved.question, saved.model.name
    texts = saved.model.texts | rule_texts(question.rules)
    texts |= {ALPHA.name: exact(question.alpha), BINS.name: str(saved.bins or "")}
    if not isinstance(origin, Request):
        return Destination(name, texts, view, origin)
    source = origin.source
    texts |= {"size": str(origin.size), "method": origin.method.name}
    texts |= (
        {"seed": str(origin.seed), "source": source.name}
        if source.given is None
        else {"uniforms": _typed(source)}
    )
    texts |= {"antithetic": "yes"} if source.antithetic else {}
    texts["against"] = question.against.expression if question.against else ""
    texts |= {"times": str(content["times"])} if "times" in content else {}
    return Destination(name, texts, view or ("compare" if saved.compare else None))


def _typed(source: Source) -> str:
    assert source.given is not None
    return ",".join(map(exact, source.given.tolist()))
