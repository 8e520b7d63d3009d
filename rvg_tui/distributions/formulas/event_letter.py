"""Whether the letter in an event, as in `Z > 1.96` or `T > 2`, can stand for a model's value."""

import numpy as np

from rvg_tui.basics.errors import InputError
from rvg_tui.basics.lazy import special
from rvg_tui.distributions.catalogue import model_names
from rvg_tui.distributions.model import Model
from rvg_tui.formulas.parsing import event_letter, parse_formula
from rvg_tui.formulas.tree import Defined, Name

_LEVELS = np.linspace(0.001, 0.999, 12)
_RESERVED = {
    "Z": ("a standard normal", lambda: special.ndtri(_LEVELS)),
    "U": ("uniform on 0 to 1", lambda: _LEVELS),
}
# A formula's CDF is right to this, so that (normal(mean=5, sd=2) - 5)/2 counts as a standard normal.
_CDF_TOLERANCE = 1e-6


def check_event_letter(model: Model, event: str, field: str) -> None:
    """X always does. Another letter does unless it already means something else."""
    letter = event_letter(event)
    if letter == "X" or model.names:
        return
    advice = "Write X for its value."
    tree = parse_formula(model.texts["of"], field, model_names()) if model.name == "formula" else None
    if isinstance(tree, Defined) and letter in dict(tree.definitions):
        if tree.result == Name(letter):
            return
        raise InputError(f"{field}: {letter} is only a part of {model.title}. {advice}", field)
    if letter.upper() in _RESERVED:
        meaning, quantiles = _RESERVED[letter.upper()]
        if not (model.law.known and np.abs(model.law.cdf(quantiles()) - _LEVELS).max() < _CDF_TOLERANCE):
            is_not = "is not" if model.law.known else "is not known to be"
            raise InputError(f"{field}: {letter} is {meaning}, and {model.title} {is_not}. {advice}", field)
