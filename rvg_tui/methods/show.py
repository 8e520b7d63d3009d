"""Recording a method's steps as text.

A method calls `show` beside each piece of arithmetic, with the arrays it has just computed.
In bulk the call does nothing. To explain a variate, the same code runs on that variate's
uniforms with a `Transcript`, so an explanation cannot drift from what it explains.
"""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import brief, digits_to_resolve, exact
from rvg_tui.methods.diagrams import Diagram


class Show:
    """Falsy, so that `if show:` skips work that only an explanation needs."""

    u_error = 0.0

    def __init__(self, slack: float = 0) -> None:
        self.slack = slack  # the stream's: in doubles, 100·0.29 falls short of 29

    def __bool__(self) -> bool:
        return False

    def __call__(self, template: str, *values: object, only: int | None = None) -> None:
        """Record a step. `only` ties it to one of the variates of an attempt that yields a pair."""

    def lead(self, template: str, *values: object) -> None:
        """Record the opening words of the next step."""

    def diagram(self, diagram: Diagram) -> None:
        """Record the attempt's diagram. The first one stands."""

    def note_antithetic(self) -> None:
        """Record that the attempt has 1 − U wherever many books have U, so that 1 − U gives their answer."""

    def note_error(self, u_error: float) -> None:
        """Record that a numerical inversion was used, which may miss its U by this much."""


SILENT = Show()


class Transcript(Show):
    def __init__(self, slack: float = 0) -> None:
        super().__init__(slack)
        self.diagrams: list[Diagram] = []  # at most one
        self._steps: list[tuple[int | None, str]] = []
        self._lead = ""
        self.is_mirrored = False

    def __bool__(self) -> bool:
        return True

    def __call__(self, template: str, *values: object, only: int | None = None) -> None:
        self._steps.append((only, self._lead + _fill_template(template, values)))
        self._lead = ""

    def lead(self, template: str, *values: object) -> None:
        self._lead = _fill_template(template, values)

    def diagram(self, diagram: Diagram) -> None:
        self.diagrams = self.diagrams or [diagram]

    def note_antithetic(self) -> None:
        self.is_mirrored = True

    def note_error(self, u_error: float) -> None:
        self.u_error = max(self.u_error, u_error)

    def steps(self, variate: int = 0) -> list[str]:
        return [text for only, text in self._steps if only in (None, variate)]


def format_value(value: object, after_operator: bool = False) -> str:
    """Computed values (NumPy's) get four decimals; parameters (Python's) look as they were typed."""
    if isinstance(value, str):
        return value
    number = np.asarray(value).ravel()[0].item()
    if isinstance(number, int):
        text = str(int(number))
    elif not isinstance(value, np.ndarray | np.generic):
        text = brief(number, 11 if float(f"{number:.11g}") == number and abs(number) < 1e7 else 6)
    elif 0.9999 < abs(number) < 1:  # else ln(1 − U) would read as ln(0)
        text = brief(number, digits_to_resolve(number, 1 - abs(number)) + 1)
    else:
        text = f"{number:.4f}" if 0.01 <= abs(number) < 1e9 else brief(number)
    text = text.replace("-", "−", 1) if text.startswith("-") else text
    return f"({text})" if after_operator and math.copysign(1, number) < 0 else text


def known_digits(value: float, error: float) -> float:
    """The value without the digits that an error of this size may have changed."""
    return round(value, -math.ceil(math.log10(2 * error))) + 0.0 if 0 < error < math.inf else value


def abridge(terms: Iterable[object], joint: str, most: int = 6) -> str:
    """A list or sum in full when short, and by its ends when long."""
    items = list(np.ravel(terms) if isinstance(terms, np.ndarray) else terms)
    if len(items) > most:
        items = [*items[: most - 3], f"…{len(items) - most + 1:,} more…", *items[-2:]]
    return joint.join(format_value(item) for item in items)


def label(value: float, names: Sequence[str]) -> str:
    """A value of a table in full, or its name where it has one."""
    return names[int(value)] if names else exact(np.asarray(value).item())


def verdict(accepted: Array) -> str:
    return "accept" if np.all(accepted) else "reject"


def _fill_template(template: str, values: tuple[object, ...]) -> str:
    text, *rest = template.split("{}")
    for value, following in zip(values, rest, strict=True):
        operand = text.rstrip().endswith(("+", "−", "·", "/", "^")) or following.startswith(("²", "³", "^"))
        text += format_value(value, operand) + following
    return text
