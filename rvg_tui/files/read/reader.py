"""The entry point for users' data: bytes to cells, cells to a layout, and the layout to observations."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.progress import Progress, ignore_progress, portion
from rvg_tui.files.read.advice import EVERY_COLUMN, with_other_reading
from rvg_tui.files.read.cells.file_formats import cells_from_bytes, cells_from_text
from rvg_tui.files.read.cells.loading import load
from rvg_tui.files.read.cells.numerals import DECIMALS
from rvg_tui.files.read.cells.saved_names import columns_from_listed_names
from rvg_tui.files.read.cells.size_limits import check_size
from rvg_tui.files.read.column_choice import ColumnOption, choose_layout, choose_names, choose_vectors
from rvg_tui.files.read.layout.columns import Column
from rvg_tui.files.read.layout.file_layout import CellTable, FileLayout, ValueKind
from rvg_tui.files.read.layout.find_table import find_table
from rvg_tui.files.read.notes import add_notes, describe_cdf, interval_examples
from rvg_tui.files.read.observations.extraction import (
    as_categories,
    count_names,
    extract,
    interpolate_cdf,
    is_tabulated_cdf,
)
from rvg_tui.files.read.observations.python_values import extract_names, extract_values
from rvg_tui.files.read.observations.results import LoadedData


@dataclass(frozen=True)
class DataFile:
    """A file's table, from which `column` and `frequencies` choose the data."""

    table: CellTable

    @property
    def columns(self) -> list[Column]:
        return self.table.columns

    def data(
        self,
        column: ColumnOption = None,
        progress: Progress = ignore_progress,
        *,
        frequencies: ColumnOption = None,
        censored: str | None = None,
    ) -> LoadedData:
        """Values, classes or censored values, with their counts if there are any."""
        layout = choose_layout(self.table, column, frequencies, censored)
        return add_notes(layout, _extract_or_advise(layout, progress))

    def names_or_data(self, column: ColumnOption = None, frequencies: ColumnOption = None) -> LoadedData:
        """To test against a categorical distribution, where a column of words is the data and not a label."""
        layout = choose_names(self.table, column, frequencies, as_weights=False)
        return add_notes(layout, extract(layout)) if layout else self.data(column, frequencies=frequencies)

    def in_order(self) -> LoadedData:
        """Every number row by row, but for those that number the rows."""
        layout = replace(choose_layout(self.table, EVERY_COLUMN, None, "none"), kind=ValueKind.SEQUENCE)
        return add_notes(layout, extract(layout))

    def matrix(self) -> LoadedData:
        """The numeric columns, as rows by columns."""
        layout = choose_vectors(self.table)
        return add_notes(layout, extract(layout))

    def curve(self, column: ColumnOption = None, frequencies: ColumnOption = None) -> LoadedData:
        """For a distribution that draws between the values, and so between the points of a cdf."""
        layout = choose_layout(self.table, column, frequencies, as_weights=True)
        found = _extract_or_advise(layout)
        if not is_tabulated_cdf(layout, found):
            return add_notes(layout, found)
        classes, starts_with_atom = interpolate_cdf(layout, found)
        data = add_notes(layout, found, describe_cdf(layout, classes, starts_with_atom))
        return replace(data, content=classes)

    def categories(self, column: ColumnOption = None, frequencies: ColumnOption = None) -> LoadedData:
        """For a categorical distribution: the distinct values or names, with their weights."""
        if layout := choose_names(self.table, column, frequencies, as_weights=True):
            return add_notes(layout, count_names(layout))
        layout = choose_layout(self.table, column, frequencies, as_weights=True)
        return as_categories(add_notes(layout, _extract_or_advise(layout)))


def read_table(
    path: str,
    decimal: str | None = None,
    sheet: str | None = None,
    progress: Progress = ignore_progress,
    names: Collection[str] | None = None,
) -> DataFile:
    """The table in a file, or on standard input when the path is `-`.

    `names` says that names are wanted, and holds those that are known.
    """
    decimal = _decimal_name(decimal)
    content = load(path, portion(progress, 0, 0.05))
    is_csv = path.lower().endswith(".csv")
    if names is not None and not sheet and (listed := columns_from_listed_names(content, is_csv, names)):
        return DataFile(find_table(listed, decimal))
    return _from_bytes(content, decimal, sheet, portion(progress, 0.05, 1))


def read_fractions(path: str) -> DataFile:
    """A table of numbers below 1, where `0,62` can only be a decimal comma."""
    content = load(path, ignore_progress)
    try:
        return _from_bytes(content, None, None, ignore_progress)
    except InputError as error:
        if error.field != "decimal":
            raise
    return _from_bytes(content, "comma", None, ignore_progress)


def table_from_text(text: str, decimal: str | None = None) -> DataFile:
    """The table in pasted text."""
    check_size(len(text))
    decimal = _decimal_name(decimal)
    return DataFile(find_table(cells_from_text(text, decimal, ignore_progress), decimal))


def read_values(items: Sequence[object], counts: Array | None, named: bool) -> LoadedData:
    """Data given in Python. Texts are classes and censored values, unless `named`."""
    found = (extract_names if named else extract_values)(items, counts)
    return replace(found, notes=(*interval_examples(found), *found.notes))


def _from_bytes(content: bytes, decimal: str | None, sheet: str | None, progress: Progress) -> DataFile:
    return DataFile(find_table(cells_from_bytes(content, decimal, sheet, progress), decimal))


def _extract_or_advise(layout: FileLayout, progress: Progress = ignore_progress) -> LoadedData:
    try:
        return extract(layout, progress)
    except InputError as error:
        raise with_other_reading(error, layout) from None


def _decimal_name(decimal: str | None) -> str | None:
    if not decimal:
        return None
    name = {".": "point", ",": "comma"}.get(decimal, decimal.strip().lower())
    if name not in DECIMALS:
        raise refusal("decimal", "point or comma", decimal)
    return name
