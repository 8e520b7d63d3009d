"""Works out the arithmetic that steps show, from their text alone, and compares it with the values shown.

A step is cut into clauses, and a clause is a chain of expressions joined by =, <, ≤, > or ≥. A name
keeps the value that it was last shown to have. Shown numbers are rounded, so each is carried as many
copies, moved either way by its rounding, and an expression's value is the range that they give.
"""

import math
import re
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise

import numpy as np
from scipy import special

_SIGNS = np.random.default_rng(0).choice([-1.0, 0.0, 1.0], (64, 400), p=[0.45, 0.1, 0.45])
_CONSTANTS = {"π": math.pi, "pi": math.pi, "e": math.e, "½": 1 / 2, "⅓": 1 / 3, "⅔": 2 / 3}
_FUNCTIONS = {
    **{name: getattr(np, name) for name in ("exp", "sqrt", "sin", "cos", "tan", "sinh", "log", "log10")},
    **{name: getattr(np, name) for name in ("arccos", "arcsin", "arctan", "abs", "floor", "ceil", "sign")},
    "ln": np.log,
    "√": np.sqrt,
    "Φ": special.ndtr,
    "Φ⁻¹": special.ndtri,
    "ζ": special.zeta,
    "min": lambda *terms: np.min(np.broadcast_arrays(*terms), axis=0),
    "max": lambda *terms: np.max(np.broadcast_arrays(*terms), axis=0),
}
_BRACKETS = {"(": (")", np.positive), "⌊": ("⌋", np.floor), "⌈": ("⌉", np.ceil), "|": ("|", np.abs)}
_NUMBER = r"\d+\.?\d*(?:e-?\d+)?"
_TOKEN = re.compile(rf"{_NUMBER}|Φ⁻¹|χ²|[A-Za-z]+\d*|\S")
_ARITHMETIC = re.compile(r"[+·*/^√²³⌊⌈(]|.−| - ")
_RELATION = re.compile(r" ([=<≤>≥]) ")


class Unreadable(Exception):
    pass


@dataclass
class Checked:
    """`compared` counts the relations that were tested. `unread` holds arithmetic that could not be."""

    compared: int = 0
    wrong: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)


def check_steps(steps, known=None):
    """`known` gives the numbers and functions that the steps use without showing them, such as f and F."""
    reader, checked = _Reader(known or {}), Checked()
    with np.errstate(all="ignore"):
        for clause in (clause for step in steps for clause in _clauses(step) if "…" not in clause):
            _check(clause, reader, checked)
    return checked


def _clauses(step):
    clause, depth = "", 0
    step = re.sub(r"\w+\([^()]*\) CDF", "CDF", step)  # a law's name, and no arithmetic
    for piece in re.split(r"( ?→ |[;:,] |[()])", step):
        depth += (piece == "(") - (piece == ")")
        if not depth and piece.strip() in ("→", ";", ":", ","):
            yield clause
            clause = ""
        else:
            clause += piece
    yield clause


def _check(clause, reader, checked):
    parts = _RELATION.split(clause)
    sides, relations = parts[::2], parts[1::2]
    if not relations:
        return
    # In "radius R = …" the last word is being given a value.
    words = sides[0].split()
    defines = relations[0] == "=" and not _ARITHMETIC.search(sides[0].replace("χ²", "χ"))
    name = words[-1] if defines and not words[-1][0].isdigit() else None
    values = [
        None if name and not place else reader.among_words(side, first=not place)
        for place, side in enumerate(sides)
    ]
    for place, (side, value) in enumerate(zip(sides, values, strict=True)):
        if value is None and _ARITHMETIC.search(side) and (place or not name):
            checked.unread.append(clause)
    for relation, (left, right) in zip(relations, pairwise(values), strict=True):
        if left is not None and right is not None:
            checked.compared += 1
            if not _holds(_ends(left), relation, _ends(right)):
                checked.wrong.append(f"{clause}: {np.median(left):.6g} against {np.median(right):.6g}")
    if name:
        equal = next((place for place, each in enumerate(relations) if each != "="), len(relations))
        if (shown := values[equal]) is not None:
            reader.names[name] = shown


def _ends(copies):
    copies = np.atleast_1d(copies)
    if np.isnan(copies).all():
        return math.nan, math.nan
    low, high = np.nanmin(copies), np.nanmax(copies)
    slack = np.nan_to_num((high - low) / 4 + 1e-12 * abs(high))
    return low - slack, high + slack


def _holds(left, relation, right):
    at_most, at_least = left[0] <= right[1], left[1] >= right[0]
    return at_most and at_least if relation == "=" else at_most if relation in "<≤" else at_least


def _rounding(text):
    """Half of the last digit. At least four are shown, though zeros at the end may be left off."""
    number = Decimal(text)
    if text.isdecimal() or not number:
        return 0
    last = number.as_tuple().exponent
    four_decimals = last == -4 and float(text) >= 0.01
    return 10.0 ** (last if four_decimals else min(last, number.adjusted() - 3)) / 2


class _Reader:
    """Recursive descent over a textbook's notation, in which `ln 0.3` and `2π` need no brackets or signs."""

    def __init__(self, known):
        self.names = _FUNCTIONS | _CONSTANTS | known
        self._numbers = 0
        self._tokens = []

    def among_words(self, text, first):
        """The value of an expression that has plain words before it, if it opens a clause, or after it."""
        words = text.split()
        for dropped in range(len(words)):
            kept = words[dropped:] if first else words[: len(words) - dropped]
            rest = words[:dropped] if first else words[len(kept) :]
            if _ARITHMETIC.search(" ".join(["", *rest, ""])):
                break
            self._tokens = _TOKEN.findall(" ".join(kept))[::-1]
            try:
                value = self._sum()
            except Unreadable:
                continue
            if not self._tokens:
                return value
        return None

    def _take(self, *wanted):
        return self._tokens.pop() if self._tokens and self._tokens[-1] in wanted else None

    def _sum(self):
        value = self._product()
        while sign := self._take("+", "−", "-"):
            value = value + self._product() if sign == "+" else value - self._product()
        return value

    def _product(self):
        value = self._power()
        while self._tokens:
            if self._take("/"):
                value = value / self._power()
            elif self._take("·", "*") or self._tokens[-1] == "(" or self._tokens[-1] in self.names:
                value = value * self._power()
            else:
                break
        return value

    def _power(self):
        if self._take("−", "-"):
            return -self._power()
        value = self._atom()
        if mark := self._take("²", "³"):
            return value ** (2 if mark == "²" else 3)
        return value ** self._power() if self._take("^") else value

    def _atom(self):
        token = self._tokens.pop() if self._tokens else ""
        if re.fullmatch(_NUMBER, token):
            self._numbers += 1
            return float(token) + _rounding(token) * _SIGNS[self._numbers % len(_SIGNS)]
        if token in _BRACKETS:
            closing, function = _BRACKETS[token]
            return function(*self._until(closing))
        if token not in self.names:
            raise Unreadable
        meaning = self.names[token]
        if not callable(meaning):
            return np.asarray(meaning, dtype=float)
        return meaning(*self._until(")")) if self._take("(") else meaning(self._atom())

    def _until(self, closing):
        terms = [self._sum()]
        while self._take(","):
            terms.append(self._sum())
        if not self._take(closing):
            raise Unreadable
        return terms
