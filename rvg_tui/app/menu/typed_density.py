"""The form of a Typed density for a function of x that was typed on the menu, on a range where it works."""

import re
from contextlib import suppress
from itertools import islice, product

import numpy as np

from rvg_tui.basics.errors import InputError
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.formulas.user_function import Function, read_function

_KIND_STARTS = {"cdf": r"F\s*\(|cdf|P\(X\s*(<=|≤)", "pmf": r"P\(X\s*=|pmf"}
_END = r"\s*(-?[\w./∞]+)\s*"
_JOIN = r"(?:[,;]|\s(?:for|on|from|where|between))\s*(?:for\s)?"
_RANGE = re.compile(rf"{_JOIN}(?:x in)?\s*[\[(]?{_END}(?:[<≤]=?\s*x\s*[<≤]=?|to|and|,){_END}[\])]?$")
_LOW_ALONE = re.compile(rf"{_JOIN}x\s*[>≥]=?{_END}$")
_LOWS = {str(end): end for end in (0, 1, -np.inf, -1, 2, 3, -2)}
_HIGHS = {str(end): end for end in (np.inf, 1, 2, 3, 4, 5, 6, 8, 10)} | {"pi/2": np.pi / 2, "pi": np.pi}
# Where no usual range gives a total of 1, the first of these that suits the function is taken.
_OTHER_RANGES = [("-inf", "inf"), ("0", "inf"), ("1", "inf")]
_OTHER_RANGES += [(str(low), str(low + 1)) for low in (*range(10), -1)]
# The midpoint rule's error in a total, which is only to recognise a textbook's density.
_TOTAL_TOLERANCE = 1e-3


def density_texts(typed: str) -> dict[str, str]:
    kind = next((kind for kind, start in _KIND_STARTS.items() if re.match(start, typed)), "pdf")
    text = re.sub(r"^(pdf|cdf|pmf)\s*=?\s*(?!\(x\))", "", typed)
    if given := _RANGE.search(text) or _LOW_ALONE.search(text):
        ends = dict(zip(("low", "high"), given.groups(), strict=False))
        return {kind: text[: given.start()].strip(" ,"), **ends}
    ranges = [*_OTHER_RANGES[:3], ("1", "6")] if kind == "pmf" else list(_OTHER_RANGES)
    with suppress(InputError):
        function = read_function(text, "x", kind)
        usual = product(_LOWS, _HIGHS) if kind != "pmf" else ()
        fitting = (ends for ends in usual if _totals_one(function, kind, _LOWS[ends[0]], _HIGHS[ends[1]]))
        ranges[:0] = islice(fitting, 1)
    for low, high in ranges:
        with suppress(InputError):
            model_of("custom", texts := {kind: text, "low": low, "high": high})
            return texts
    return {kind: text, "low": "0", "high": "1"}


def _totals_one(function: Function, kind: str, low: float, high: float) -> bool:
    edges = np.tan(np.linspace(np.arctan(low), np.arctan(high), 2001))
    with np.errstate(all="ignore"):
        middles = np.tan((np.arctan(edges[:-1]) + np.arctan(edges[1:])) / 2)
        widths = (1 + middles**2) * np.diff(np.arctan(edges))
        masses = np.diff(function(edges)) if kind == "cdf" else function(middles) * widths
        return bool(low < high and masses.min() >= 0 and abs(masses.sum() - 1) < _TOTAL_TOLERANCE)
