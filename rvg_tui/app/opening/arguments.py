"""The destination for `rvg open DISTRIBUTION`, checked before the app takes over the terminal."""

from collections.abc import Sequence
from dataclasses import replace

from rvg_tui.app.destination import Destination
from rvg_tui.app.menu_entries import LABS
from rvg_tui.app.workbench.fields import workbench_fields
from rvg_tui.app.workbench.sweep import Sweep
from rvg_tui.app.workbench.tabs import views_for
from rvg_tui.basics.errors import InputError, unknown
from rvg_tui.basics.formats import exact
from rvg_tui.charts.drawing import read_pins
from rvg_tui.charts.overlays import OverlayCurve
from rvg_tui.distributions.catalogue import find
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.parameter_binding import declared_names
from rvg_tui.experiment.fields import SEED
from rvg_tui.experiment.hypothesis_test import ALPHA, read_hypothesis_test
from rvg_tui.experiment.probability import EVENT, QUANTILES
from rvg_tui.experiment.request import read_request
from rvg_tui.sources.source import Source

_LAB_NAMES = [lab.name for lab in LABS]


def is_screen(name: str) -> bool:
    try:
        return name in _LAB_NAMES or bool(find(name))
    except InputError:
        return False


def workbench_destination(
    name: str, pairs: dict[str, str], settings: dict[str, str], view: str | None, drawn: bool = True
) -> Destination:
    settings = {EVENT.name if key == "of" else key: text for key, text in settings.items()}
    uniforms = settings.pop("uniforms", None)
    seed = settings.get("seed", SEED.default if uniforms is None else None)
    source, method, antithetic = map(settings.get, ("source", "method", "antithetic"))
    request = read_request(
        name, pairs, settings.get("size"), seed, source, method, uniforms=uniforms, antithetic=antithetic
    )
    model, distribution = request.model, find(request.model.name)
    specs = workbench_fields(distribution, views_for(Sweep(), distribution, drawn), drawn)
    parameters = {spec.parameter.name: spec.parameter for spec in specs}
    for key, text in settings.items():
        if key not in parameters:
            raise unknown(f"setting for {model.name},", key, parameters)
        parameters[key].read(text)
    read_hypothesis_test(model, ALPHA.default, *map(settings.get, ("against", "cuts", "intervals")))
    if uniforms is not None:
        settings["uniforms"] = typed_uniforms(request.source) if uniforms == "-" else uniforms
    asks = EVENT.name in settings or QUANTILES.name in settings
    texts = _parameter_texts(model, pairs) | settings
    warnings = request.source.warnings if uniforms == "-" else ()
    return Destination(model.name, texts, view or ("probability" if asks else None), warnings=warnings)


def with_view_state(destination: Destination, pins: Sequence[str], axes: str, chosen: str) -> Destination:
    """The screen itself reads the axes, since they depend on its view."""
    name = destination.name
    if pins and (name in _LAB_NAMES or find(name).kind == "multivariate"):
        raise InputError(f"--pin needs the chart of a univariate distribution, and {name} has none", "pin")
    if axes and name in _LAB_NAMES and (name, destination.view) != ("generator", "triples"):
        raise InputError(f"--axes needs a distribution's chart or --view triples; got {name}", "axes")
    if chosen and name != "fit":
        raise InputError(f"--choose needs a list of fits, and {name} has none", "choose")
    curves = tuple(map(OverlayCurve.of, read_pins(pins))) or destination.pins
    return replace(
        destination, pins=curves, axes=axes or destination.axes, chosen=chosen or destination.chosen
    )


def _parameter_texts(model: Model, given: dict[str, str]) -> dict[str, str]:
    """A parameter that follows the others stays empty unless it was given, so that it goes on following."""
    distribution = find(model.name)
    named = {declared_names(distribution).get(name) for name in given}
    following = {each.name for each in distribution.parameters if callable(each.default)} - named
    return {name: text for name, text in model.texts.items() if name not in following}


def typed_uniforms(source: Source) -> str:
    assert source.given is not None
    return ",".join(map(exact, source.given.tolist()))
