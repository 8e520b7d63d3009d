"""Parameters that take a user's table: from a file, pasted, or typed as `value:count` pairs."""

import os
import re
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import exact, plural
from rvg_tui.basics.observations import Observations
from rvg_tui.basics.wording import settings_as_parameters
from rvg_tui.distributions.parameters.lists import Numbers, is_word
from rvg_tui.distributions.parameters.scalars import Alternative, Choice, Parameter, ReadValue

if TYPE_CHECKING:  # most commands read no file, and start faster without the reader
    from rvg_tui.files.read.reader import DataFile

# A comma inside a class's brackets, as in [10, 20), separates nothing.
_COUNTED_ROW = re.compile(r"\s*+((?:[\[(][^][():]*+[])]|[^,;:\n\"])++):\s*+([\d.][\w./%^+]*+) *+(?:[,;\n]|$)")


class _FileName(Parameter):
    def write_in_title(self, value: str) -> str:
        return f"{self.name} {os.path.basename(value)}"


_FILE = _FileName(
    "file", "File", None, "a file of values or a frequency table: text, a workbook, JSON or NPY"
)
_FILE_OPTIONS = (
    Parameter("column", "Column", None, "the file's column, by name or number"),
    Parameter("frequencies", "Counts", None, "the column of counts, where its heading does not say"),
    Choice("decimal", "Decimal", None, "the file's decimal mark, where it is ambiguous", ("point", "comma")),
    Parameter("sheet", "Sheet", None, "the workbook's sheet, by name or number"),
)


def file_form(take: Callable[["DataFile", dict[str, Any]], ReadValue], named: bool = False) -> Alternative:
    """`file=` in place of a list. `take` gets the file's table, and the options that choose from it."""

    def from_file(path: str, options: dict[str, Any]) -> ReadValue:
        from rvg_tui.files.read.reader import read_table

        names = () if named and not {"column", "frequencies"} & options.keys() else None
        with settings_as_parameters():
            return take(read_table(path, options.get("decimal"), options.get("sheet"), names=names), options)

    return Alternative(_FILE, from_file, None, companions=_FILE_OPTIONS, named_only=True)


def read_pasted(text: str, field: str, take: Callable[["DataFile"], ReadValue]) -> ReadValue:
    from rvg_tui.files.read.reader import table_from_text

    try:
        return take(table_from_text(text))
    except InputError as error:
        if error.field in ("column", "frequencies"):
            problem = f"{field} must be one column, or a table with headings such as value and count"
            raise InputError(f"{problem}; got other columns", field) from None
        raise InputError(f"{field}: {error}", field) from None


def counted_rows(text: str) -> list[tuple[str, str]]:
    """The pairs of `0:21, 1:33`, or none if the text is anything else."""
    rows, text, place = [], text.strip(), 0
    while row := _COUNTED_ROW.match(text, place):
        rows.append((row[1].strip(), row[2]))
        place = row.end()
    return rows if place == len(text) else []


class DataValues(Numbers):
    """A list as an array, or a frequency table as `Observations`."""

    @property
    def rule(self) -> str:
        return f"{super().rule}, or a table like 0-10:41, 10-20:24"

    def read(self, given: object) -> Any:
        return self.load(given).value

    def load(self, given: object) -> ReadValue:
        if isinstance(given, Observations):
            return ReadValue(given)
        if not isinstance(given, str):
            return ReadValue(super().read(given))
        if rows := counted_rows(given):
            table = "\n".join(["value\tcount", *map("\t".join, rows)])
            loaded = self._read_table(table, column="value", frequencies="count")
            # The headings are ours, so a note on how they were read would only puzzle.
            return replace(loaded, notes=tuple(note for note in loaded.notes if "'count'" not in note))
        first_line, _, rest = given.strip().partition("\n")
        if rest and any(map(is_word, re.split(r"[,;\s]+", first_line))):
            return self._read_table(given)
        return ReadValue(super().read(given))

    def write(self, value: Any) -> str:
        if not isinstance(value, Observations):
            return super().write(value)
        rows = zip(value.texts, value.counts.tolist(), strict=True)
        return ",".join(f"{row}:{exact(count)}" for row, count in rows)

    def write_in_call(self, value: Any) -> str:
        return f'"{self.write(value)}"' if isinstance(value, Observations) else self.write(value)

    def write_in_title(self, value: Any) -> str:
        if isinstance(value, Observations):
            return f"a table of {plural(len(value.counts), 'row')}"
        return super().write_in_title(value)

    def to_json(self, value: Any) -> Any:
        return self.write(value) if isinstance(value, Observations) else value.tolist()

    def _read_table(self, text: str, **options: str) -> ReadValue:
        found = read_pasted(text, self.name, lambda table: observed_values(table, options))
        return replace(found, value=self.read(found.value))


def observed_values(table: "DataFile", options: dict[str, Any]) -> ReadValue:
    data = table.curve(options.get("column"), options.get("frequencies"))
    return ReadValue(data.content, data.warnings, data.notes)
