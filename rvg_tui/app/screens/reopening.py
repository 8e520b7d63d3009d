"""The way back to a screen: its `rvg open` command, and the keys that it adds to a saved result."""

from typing import Any

from rvg_tui.app.destination import Destination
from rvg_tui.distributions.catalogue import find
from rvg_tui.distributions.parameter_binding import declared_names
from rvg_tui.distributions.rejection.parameters import BOUND, ENVELOPE
from rvg_tui.experiment.command import flag_for, pair_words
from rvg_tui.experiment.probability import EVENT, QUANTILES
from rvg_tui.labs.index import LABS, load_lab

# The fields that bear on a view, and that some kinds of saved result do not hold.
VIEW_FIELDS = (EVENT.name, QUANTILES.name, "times", "pair", "size", "seed", "source", "method", "bins")


def open_words(screen: Destination) -> list[str]:
    """The command, word by word."""
    name, texts, dataset = screen.name, dict(screen.texts), screen.dataset
    words = [name]
    if name in LABS:
        parameters = set(load_lab(name).parameters)
    elif name == "fit":
        assert dataset
        words += [dataset.argument, *filter(None, [texts.pop("distribution", "")])]
        parameters, texts = set(), dataset.options | texts
    else:
        parameters = {*declared_names(find(name)).values(), ENVELOPE.name, BOUND.name}
        words = ["check", dataset.argument, name] if dataset else words
    words += pair_words({key: texts.pop(key) for key in list(texts) if key in parameters})
    options = [*(dataset.options if dataset and name != "fit" else {}).items(), *texts.items()]
    options += [("view", screen.view or ""), *(("pin", pin.expression) for pin in screen.pins)]
    for key, text in [*options, ("axes", screen.axes), ("choose", screen.chosen)]:
        if key in ("antithetic", "all"):
            words += [flag_for(key)] * (text.strip().lower() == "yes")
        elif text:
            words += [flag_for("of" if key == EVENT.name else key), text]
    return ["rvg", "open", *words]


def screen_keys(screen: Destination) -> dict[str, Any]:
    fields = {name: text for name, text in screen.texts.items() if name in VIEW_FIELDS}
    pins = [pin.expression for pin in screen.pins]
    return {"view": screen.view, "pins": pins, "axes": screen.axes, "chosen": screen.chosen, "fields": fields}
