"""Constant expressions in numeric parameters, and the warning on one that may be meant as a draw."""

import re

from rvg_tui.basics.formats import brief
from rvg_tui.distributions.parameters.scalars import Parameter, Real, Whole

# The functions whose name is also a distribution's: how to write each so that it is only that.
_TWO_MEANINGS = {"gamma": ("Γ({})", "gamma(shape={})"), "exp": ("e^({})", "exponential(rate={})")}
# No distribution takes a negative value here, so exp(-2) is not in doubt.
_DOUBTFUL_CALL = re.compile(
    rf"(?<![a-z])({'|'.join(_TWO_MEANINGS)})\s*[(\[](?!\s*[-−])(?:([^()]*)\))?", re.IGNORECASE
)


class Constant(float):
    """A number that remembers how it was written, as pi/2 is."""

    text: str

    @classmethod
    def written(cls, value: float, text: str) -> "Constant":
        constant = cls(value)
        constant.text = text
        return constant


def doubtful_text(parameter: Parameter, given: object) -> str:
    """What was typed, if it calls a function whose name is also a distribution's."""
    text = given.text if isinstance(given, Constant) else given
    is_expression = isinstance(parameter, Real | Whole) and isinstance(text, str)
    return str(text) if is_expression and _DOUBTFUL_CALL.search(str(text)) else ""


def two_meanings_warning(distribution: str, name: str, text: str, value: float) -> str:
    call = _DOUBTFUL_CALL.search(text)
    assert call
    inside = call[2] or "…"
    function, draw = (each.format(inside) for each in _TWO_MEANINGS[call[1].lower()])
    meant = text[: call.start()] + draw + text[call.end() :] if call[2] else draw
    return (
        f"{call[1]}({inside}) is a number here, so {name} is fixed at {brief(value, 6)}. "
        f"To draw it, write {distribution}({name}={meant}); to keep the number, {function}."
    )
