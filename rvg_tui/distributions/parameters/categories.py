"""The categorical's parameters: values that may be names, and weights that may be equal."""

import csv
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, quote, refusal
from rvg_tui.basics.numbers import read_real
from rvg_tui.basics.wording import parameter
from rvg_tui.distributions.parameters.lists import Numbers, is_word
from rvg_tui.distributions.parameters.scalars import ReadValue
from rvg_tui.distributions.parameters.tables import counted_rows, read_pasted

if TYPE_CHECKING:
    from rvg_tui.files.read.reader import DataFile

LONGEST_NAME = 60
EQUAL = "equal"

Names = tuple[str, ...]

_BRACKETED = re.compile(r"[\[({]([^][(){}]*)[])}]")
_ROW_ENDING_IN_A_NUMBER = re.compile(r"(.*[,;\t ])?-?[\d.%]+\s*|.*\d%?[,;\t ]+[\d.]+ ?[-–] ?[\d.]+\s*")
_NAME_AND_WEIGHT = re.compile(r"([^=:]*[^=:<>!\s])[=:]([\d.][\d./%e-]*)")
_NAME_THEN_NUMBER = re.compile(r"(\D+) ([\d.][\d./%]*)")
_PLAIN_NAMES = re.compile(r"[^\W\d]\w*(,[^\W\d]\w*)*")


class Categories(Numbers):
    """Numbers as an array, or names as a tuple. A frequency table supplies the weights too."""

    @property
    def rule(self) -> str:
        return f"1 to {self.most:,} numbers, or 2 or more names, separated by commas"

    def read(self, given: object) -> Any:
        return self.load(given).value

    def load(self, given: object) -> ReadValue:
        if isinstance(given, str):
            return self._from_text(given)
        items = given.tolist() if isinstance(given, np.ndarray) and given.dtype.kind in "UO" else given
        if isinstance(items, list | tuple) and any(isinstance(each, str) and is_word(each) for each in items):
            return self._load_names([str(each) for each in items], given)
        return ReadValue(super().read(given))

    def write(self, value: Any) -> str:
        if not isinstance(value, tuple):
            return super().write(value)
        return ",".join(_in_quotes(name) if re.search(r'[][(){},;:="]', name) else name for name in value)

    def write_in_call(self, value: Any) -> str:
        text = self.write(value)
        if not isinstance(value, tuple) or _PLAIN_NAMES.fullmatch(text):
            return text
        return f"'{text}'" if '"' in text else f'"{text}"'

    def write_in_title(self, value: Any) -> str:
        if not isinstance(value, tuple):
            return super().write_in_title(value)
        return f"{self.name} {','.join(value[:60])}"

    def to_json(self, value: Any) -> list:
        return list(value) if isinstance(value, tuple) else value.tolist()

    def _from_text(self, text: str) -> ReadValue:
        if rows := counted_rows(text) or _weighted_names(text):
            values, counts = zip(*rows, strict=True)
            loaded = self.load(values)
            weights = [read_real(count, self.name) for count in counts]
            return ReadValue(loaded.value, loaded.warnings, supplies={"weights": weights})
        lines = text.strip().splitlines()
        if not any(map(is_word, re.split(r"[,;\s]+", text))):
            return ReadValue(super().read(text))
        if len(lines) > 1 and all(map(_ROW_ENDING_IN_A_NUMBER.fullmatch, lines[1:])):
            return read_pasted(text, self.name, self._load_table)
        named = self._load_names(_split(text), text)
        return replace(named, warnings=named.warnings or _warn_of_possible_weights(named.value))

    def _load_table(self, table: "DataFile") -> ReadValue:
        found = observed_categories(table, {})
        return replace(found, value=self.read(found.value))

    def _load_names(self, items: Sequence[str], given: object) -> ReadValue:
        names = tuple(" ".join(item.split()) for item in items)
        if not 2 <= len(names) <= self.most:
            raise refusal(self.name, self.rule, given)
        for place, name in enumerate(names, 1):
            if not 0 < len(name) <= LONGEST_NAME or not name.isprintable():
                rule = f"{self.name} must be names of 1 to {LONGEST_NAME} printable characters"
                raise InputError(f"{rule}; got {quote(name)} at position {place}", self.name)
        words = list(filter(is_word, names))
        if len(words) > len(names) / 2:
            return ReadValue(names)
        warning = f"{quote(words[0])} is not a number, so all {len(names):,} values are taken as names."
        return ReadValue(names, (warning,))


class Weights(Numbers):
    """`equal` is read as an empty array, since the number of values is not known here."""

    @property
    def rule(self) -> str:
        return f"{EQUAL}, or {super().rule}"

    def read(self, given: object) -> Array:
        if isinstance(given, str) and given.strip().lower() == EQUAL:
            return np.empty(0)
        return super().read(given)

    def write(self, value: Array) -> str:
        return super().write(value) if len(value) else EQUAL

    def write_in_title(self, value: Array) -> str:
        return super().write_in_title(value) if len(value) else f"{self.name} {EQUAL}"

    def placeholder(self, value: Array) -> str:
        return self.write(value[:30])

    def to_json(self, value: Array) -> Any:
        return value.tolist() if len(value) else EQUAL


def observed_categories(table: "DataFile", options: dict[str, Any]) -> ReadValue:
    """The distinct values of a column or of a frequency table, weighted as they were seen."""
    found = table.categories(options.get("column"), options.get("frequencies"))
    seen = found.observations
    return ReadValue(found.names or seen.low, found.warnings, found.notes, {"weights": seen.counts})


def _weighted_names(text: str) -> list[tuple[str, str]]:
    """The pairs of `red=0.5, green=0.3` or `red:3 green:2`. Not `n=1, n=2`, nor names in quotes."""
    if '"' in text or not re.search("[=:]", text):
        return []
    items = _split(re.sub(r" ?([=:]) ?", r"\1", re.sub(r"[ \t]+", " ", text)))
    return _distinct_pairs(_NAME_AND_WEIGHT, items)


def _warn_of_possible_weights(names: Names) -> tuple[str, ...]:
    pairs = _distinct_pairs(_NAME_THEN_NUMBER, names)
    if not pairs:
        return ()
    return (
        f"{quote(names[0])} is taken as one name. If the numbers are weights, give them with "
        f"{parameter('weights')}, or write each pair as in {quote('='.join(pairs[0]))}.",
    )


def _distinct_pairs(form: re.Pattern[str], items: Sequence[str]) -> list[tuple[str, str]]:
    pairs = [(match[1], match[2]) for item in items if (match := form.fullmatch(item.strip()))]
    return pairs if len(dict(pairs)) == len(items) > 1 else []


def _split(text: str) -> list[str]:
    """Semicolons separate if there are any, else commas and lines, else spaces. Quotes hold a name whole."""
    text = text.strip()
    if listed := _BRACKETED.fullmatch(text):
        text = listed[1].replace("'", '"')
    outside_quotes = re.sub(r'"[^"]*"', "", text)
    separator = next((mark for mark in ";," if mark in outside_quotes), "," if "\n" in text else " ")
    lines = (line.strip().removesuffix(separator) for line in text.splitlines())
    try:
        return [item for row in csv.reader(lines, delimiter=separator, skipinitialspace=True) for item in row]
    except csv.Error:
        return [text]


def _in_quotes(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
