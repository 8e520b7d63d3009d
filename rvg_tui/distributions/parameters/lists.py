"""Parameters that hold several numbers: lists and matrices."""

import re
from dataclasses import dataclass

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, quote, refusal
from rvg_tui.basics.formats import exact, short_text
from rvg_tui.basics.limits import DIMENSIONS, LARGEST_NUMBER
from rvg_tui.basics.numbers import is_real, read_real
from rvg_tui.distributions.parameters.scalars import Parameter

_LONGEST_LITERAL = DIMENSIONS**2
_MEANT_AS_A_NUMBER = re.compile(r"[-+−]?(nan|inf|infinity|[\d.,/]*(e[-+]?\d+)?)", re.IGNORECASE)


@dataclass(frozen=True)
class Numbers(Parameter):
    fewest: int = 1
    most: int = DIMENSIONS

    @property
    def rule(self) -> str:
        return f"{self.fewest} to {self.most:,} numbers, separated by commas"

    def read(self, given: object) -> Array:
        values = read_list(given, self.name)
        if not self.fewest <= len(values) <= self.most:
            raise InputError(f"{self.name} must be {self.rule}; got {len(values):,}", self.name)
        return values

    def write(self, value: Array) -> str:
        return ",".join(map(exact, value.tolist()))

    def write_in_title(self, value: Array) -> str:
        return f"{self.name} {','.join(map(short_text, value[:_LONGEST_LITERAL].tolist()))}"

    def to_json(self, value: Array) -> list[float]:
        return value.tolist()


class Matrix(Parameter):
    @property
    def rule(self) -> str:
        return f"a square matrix of up to {DIMENSIONS} rows, with commas between numbers and ; between rows"

    def read(self, given: object) -> Array:
        rows = given
        if isinstance(given, str):
            rows = [row for row in re.split(r"[;\n]|\]\s*,", given) if row.strip("[] \r")]
        if not isinstance(rows, list | tuple | np.ndarray) or getattr(rows, "ndim", 1) == 0:
            raise refusal(self.name, self.rule, given)
        matrix = [read_list(row, self.name) for row in rows[: DIMENSIONS + 1]]
        if not 1 <= len(matrix) <= DIMENSIONS or any(len(row) != len(matrix) for row in matrix):
            raise refusal(self.name, self.rule, given)
        return np.array(matrix)

    def write(self, value: Array) -> str:
        return ";".join(",".join(map(exact, row)) for row in value.tolist())

    def to_json(self, value: Array) -> list[list[float]]:
        return value.tolist()


def read_list(given: object, field: str) -> Array:
    values = read_array(_items(given, field) if isinstance(given, str) else given, field)
    if values.ndim != 1:
        raise refusal(field, "a flat list of numbers", given)
    if len(values) and np.abs(values).max() > LARGEST_NUMBER:
        raise refusal(field, f"numbers of at most {exact(LARGEST_NUMBER)} in size", np.abs(values).max())
    return values


def is_word(item: str) -> bool:
    """Whether an item of a list is plainly not a number, nor a faulty one such as 1e999 or 1/0."""
    item = item.strip("[](){} ")
    return not (_MEANT_AS_A_NUMBER.fullmatch(item) or is_real(item))


def read_array(given: object, field: str) -> Array:
    """Finite floats from any sequence, nested or not, as a new array."""
    try:
        items = np.array(given if hasattr(given, "__array__") else list(given))  # type: ignore[call-overload]
    except (TypeError, ValueError):
        raise refusal(field, "a list of numbers", given) from None
    if isinstance(given, str | bytes | dict) or items.ndim == 0 or np.ma.is_masked(given):
        raise refusal(field, "a list of numbers", given)
    if items.dtype.kind not in "biuf":
        numbers = [_read_item(item, place, field) for place, item in enumerate(items.ravel().tolist(), 1)]
        return np.reshape(numbers, items.shape)
    with np.errstate(over="ignore"):
        values = items.astype(float, copy=False)
    if not np.isfinite(values).all():
        position = np.argwhere(~np.isfinite(values))[0]
        bad = values[tuple(position)]
        raise InputError(f"{field} must be finite numbers; got {bad} at position {position[0] + 1}", field)
    return values


def _read_item(item: object, place: int, field: str) -> float:
    try:
        return read_real(item, field)
    except InputError as error:
        where = "" if str(error).endswith(".") else f" at position {place}"
        raise InputError(f"{error}{where}", field) from None


def _items(text: str, field: str) -> list[str]:
    """Semicolons separate when there are any, which leaves commas free to be decimal."""
    text = re.sub(r" */ *", "/", text.strip().strip("[](){} \n"))
    if ";" in text:
        return [item for item in re.split(r"[;\n]", text) if item.strip()]
    tight = re.search(r"\d,\d", text)
    pairs = all(re.fullmatch(r"[^,]+(,\d+)?,?", word) for word in text.split())
    if tight and pairs and len(text.split()) > 1:
        problem = f"{field} {quote(text)} could have decimal commas or commas between numbers"
        raise InputError(f"{problem}; use decimal points, or put ; between the numbers", field)
    return re.split(r"\s*,\s*|\s+", text.rstrip(", ")) if text else []


def python_list(values: Array) -> str:
    """A literal for the help's sample calls; a list too long to read is left as a name."""
    return str(values.tolist()) if len(values) <= _LONGEST_LITERAL else "your_numbers"


def r_vector(values: Array) -> str:
    return python_list(values).replace("[", "c(").replace("]", ")")
