"""Columns of data, whatever file they came from, and the choice among them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from rvg_tui.basics.errors import InputError, quoted
from rvg_tui.basics.observations import Observations
from rvg_tui.basics.progress import Progress, unwatched
from rvg_tui.basics.wording import setting
from rvg_tui.files.read.layout.censoring import Status, status_of
from rvg_tui.files.read.layout.column_names import DERIVED, Role
from rvg_tui.files.read.layout.columns import EVERY_COLUMN, Column, listed, position_of
from rvg_tui.files.read.layout.frequency_tables import (
    Tally,
    could_be_counts,
    counting_column,
    recognised,
    suspected,
    value_columns,
)
from rvg_tui.files.read.layout.probability_tables import interpolated, without_random_digits
from rvg_tui.files.read.observations.extraction import (
    categories_of,
    counted,
    numbered,
    pooled,
    running_numbers,
    summing_up,
    vectors,
)
from rvg_tui.files.read.observations.results import Categories, Data

Wanted = str | int | None
_WEIGHING = (Role.FREQUENCY, Role.COUNT, Role.SHARE, Role.CUMULATIVE)


class Likely(NamedTuple):
    """A way to read a table as frequencies. `option` asks for it, and it is `sure` if it needs no asking."""

    words: str
    option: str
    sure: bool
    named: bool  # whether it counts words


@dataclass
class DataFile:
    columns: list[Column]
    warnings: Sequence[str] = ()
    other_names: Sequence[Sequence[str]] = ()  # units or groups, stacked with the names
    other_reading: str = ""  # advice to add when the columns may not be columns at all
    blank_rows: int = 0  # in a lone column, a blank row is an empty cell
    across: "DataFile | None" = None  # the same cells with rows for columns, where they could be meant so
    part: str = "column"

    @cached_property
    def _telling(self) -> list[Column]:
        return without_random_digits(self.columns)

    @cached_property
    def tally(self) -> Tally | None:
        """The values and counts, if the headings show a frequency table."""
        return recognised(self._telling)

    def likely_frequencies(self) -> Likely | None:
        tables = [self, self.across] if self.across else [self]
        found = [(each, each.tally) for each in tables] + [(each, suspected(each.columns)) for each in tables]
        for table, tally in found:
            if tally:
                option = table.option_for(tally.counts)
                return Likely(table._described(tally), option, tally is table.tally, tally.values[0].words)
        return None

    def option_for(self, columns: Sequence[Column]) -> str:
        """What the column option must say to choose these."""
        names = [each.name for each in self.columns]

        def text(column: Column) -> str:
            usable = column.name and names.count(column.name) == 1
            return (
                column.name
                if usable and (len(columns) == 1 or "," not in column.name)
                else str(column.number)
            )

        return ",".join(map(text, columns))

    def data(
        self,
        column: Wanted = None,
        progress: Progress = unwatched,
        *,
        frequencies: Wanted = None,
        shares: bool = False,
    ) -> Data:
        """`column` is a name, a number, several with commas between, or `all`.

        With `shares`, relative frequencies will do for counts.
        """
        if turned := self._turned(column, frequencies):
            return turned.data(column, progress, frequencies=frequencies, shares=shares)
        tally = self._tally_for(column, frequencies)
        chosen = tally.values if tally else self._chosen(column)
        status = status_of(chosen[0], self.columns) if len(chosen) == 1 else None
        # A law made of the data has no use for censored values.
        censoring = status if status and status.ended and not shares else None
        if tally and not (censoring and tally.counts == [censoring.column]):
            data = self._counted(tally, shares, _given(frequencies), censoring)
        else:
            data = self._listed(chosen, column, progress, shares, censoring)
        if censoring:
            data = replace(data, notes=(censoring.note, *data.notes))
        doubt = [status.doubt] if status and not censoring and not shares else []
        return replace(data, warnings=(*self.warnings, *data.warnings, *doubt))

    def curve(self, column: Wanted = None, frequencies: Wanted = None) -> Data:
        """For a law that draws between the values, and so between the points of a cdf."""
        table = self._turned(column, frequencies) or self
        data = table.data(column, frequencies=frequencies, shares=True)
        tally = table._tally_for(column, frequencies)
        if not tally or [each.role for each in tally.counts] != [Role.CUMULATIVE]:
            return data
        points = isinstance(data.content, Observations) and data.content.exact.all() and not data.names
        return interpolated(data, tally.values[0], tally.counts[0]) if points else data

    def categories(self, column: Wanted = None, frequencies: Wanted = None) -> Categories:
        found = self._words(column, frequencies, tested=False)
        return found[0] if found else Categories.of(self.data(column, frequencies=frequencies, shares=True))

    def names_or_data(self, column: Wanted = None, frequencies: Wanted = None) -> Data:
        """For a law of categories, where a column of words is the data and not a label."""
        found = self._words(column, frequencies, tested=True)
        return numbered(found[0], found[1].name) if found else self.data(column, frequencies=frequencies)

    def in_order(self) -> Data:
        """Every number row by row, but for those that number the rows."""
        return self.data(EVERY_COLUMN)

    def matrix(self) -> Data:
        """The numeric columns, as rows by columns."""
        data = vectors(self._numeric(), self.blank_rows)
        return replace(data, warnings=(*self.warnings, *data.warnings))

    def _words(self, column: Wanted, frequencies: Wanted, tested: bool) -> tuple[Categories, Column] | None:
        """Data to be `tested` against names need whole counts, and any numbers beside them are no rival."""
        if turned := self._turned(column, frequencies):
            return turned._words(column, frequencies, tested)
        if self.across and not _given(column) and self._counts_across(self.across):
            return self.across._words(None, None, tested)
        tally = self._tally_for(column, frequencies) or self._tally_of_words(column)
        words = [each for each in self._telling if each.words and tested and not _given(column)]
        chosen = tally.values if tally else words if len(words) == 1 else self._chosen(column, words=True)
        if len(chosen) > 1 or chosen[0].numeric:
            return None
        found = categories_of(chosen[0], tally.counts if tally else [], shares=not tested)
        notes = self._table_note(tally, _given(frequencies)) if tally else ()
        return replace(found, warnings=(*self.warnings, *found.warnings), notes=notes), chosen[0]

    def _counts_across(self, across: "DataFile") -> bool:
        one_row = len(self.columns[0].cells.rows) == 1 and across.columns[0].words
        return bool(counting_column(across.columns)) or one_row

    def _turned(self, column: Wanted, frequencies: Wanted) -> "DataFile | None":
        """The table by rows, when it is a row that is named or the rows make a frequency table."""
        if not self.across:
            return None
        named = {str(each).split(",")[0].strip().lower() for each in (column, frequencies) if _given(each)}
        rows, columns = ({each.name.lower() for each in table.columns} for table in (self.across, self))
        if named & rows:
            return self.across if named - columns or self.across.tally else None
        if _given(column):
            return None
        by_number = frequencies in ("1", "2", 1, 2) and len(self.columns) > 2 and columns == {""}
        return self.across if by_number or (self.across.tally and not self.tally) else None

    def _tally_for(self, column: Wanted, frequencies: Wanted) -> Tally | None:
        if not _given(frequencies):
            if not self.tally or not _given(column):
                return self.tally
            # Classes are no use without their counts, while a column of numbers may be wanted alone.
            classes = self.tally.values[0].classes or len(self.tally.values) == 2
            return self.tally if classes and self._chosen(column) == self.tally.values else None
        counts = self._named(frequencies, "frequencies")
        others = [
            each for each in self._telling if each not in counts and (each.words or each.role not in DERIVED)
        ]
        values = self._named(column, "column") if _given(column) else value_columns(self._telling, counts)
        if not values and len(others) == 1 and others[0].words:
            values = others
        rest = [each for each in self.columns if each not in counts]
        if not rest:
            raise InputError(
                f"frequencies need another {self.part} for the values that were counted", "column"
            )
        if not values or len(values) > 2 or any(each in counts for each in values):
            raise InputError(
                f"the frequencies count the values in one other {self.part}, or the classes between two; "
                f"choose {listed(rest, 'or')} with {setting('column')}",
                "column",
            )
        return Tally(values, counts)

    def _tally_of_words(self, column: Wanted) -> Tally | None:
        numeric = [each for each in self.columns if each.numeric]
        lone = numeric[0] if len(numeric) == 1 and numeric[0].role is not Role.INDEX else None
        counts = counting_column(self._telling) or lone
        words = (
            self._chosen(column) if _given(column) else [each for each in self._telling if not each.numeric]
        )
        if not counts or len(words) != 1 or words[0].numeric:
            return None
        # Beside a measurement, words that repeat are records and not a table.
        cells = words[0].cells
        names = [cells.text(index) for index in range(len(cells.rows))]
        if counts is not counting_column(self._telling) and len(set(names)) < len(names):
            return None
        return Tally(words, [counts])

    def _counted(self, tally: Tally, shares: bool, asked: bool, censoring: Status | None) -> Data:
        try:
            data = counted(tally, shares, censoring)
        except InputError as error:
            if asked or error.field == "decimal":
                raise
            other = f"If this is no frequency table, choose a {self.part} with {setting('column')}."
            raise InputError(f"{error}. {other}", error.field) from None
        return replace(data, notes=(*self._table_note(tally, asked), *data.notes))

    def _table_note(self, tally: Tally, asked: bool) -> tuple[str, ...]:
        other_way = "" if asked else f" To read one {self.part} alone, use {setting('column')}."
        if tally.counts[0].role is Role.CUMULATIVE:
            other_way = f" It holds running totals, so its differences were taken.{other_way}"
        return (f"Read as a frequency table: {self._described(tally)}.{other_way}",)

    def _described(self, tally: Tally) -> str:
        counts, values = listed(tally.counts, "and"), listed(tally.values, "to")
        values = values if tally.values[0].name else f"{self.part} {values}"
        if len(tally.counts) > 1:
            return f"{self.part}s {counts} count {values}"
        return f"{self.part} {counts} counts {values}"

    def _listed(
        self, chosen: list[Column], column: Wanted, progress: Progress, shares: bool, censoring: Status | None
    ) -> Data:
        notes = []
        if len(chosen) > 1 and str(column).strip().lower() == EVERY_COLUMN:
            numbering = running_numbers(chosen)
            chosen = [each for each in chosen if each not in numbering]
            notes = [f"Left out column {each.label}, which numbers the rows." for each in numbering]
            totals = summing_up(chosen)
            chosen = [each for each in chosen if each not in totals]
            notes += [f"Left out column {each.label}, which sums up the others." for each in totals]
        data = pooled(chosen, self.blank_rows, progress, censoring)
        unused = self._unused_weights(chosen, shares)
        warnings, hints = (unused, []) if unused else self._doubts(chosen)
        return replace(data, warnings=(*data.warnings, *warnings), notes=(*notes, *data.notes, *hints))

    def _doubts(self, chosen: list[Column]) -> tuple[list[str], list[str]]:
        """A warning, or only a note, for when a list of values may be one side of a frequency table."""
        tally = self.tally or suspected(self.columns)
        if not tally or len(chosen) > 1 or not could_be_counts(tally.counts[0]):
            return [], []
        (values, *_), (counts,) = tally
        if self.tally:
            doubtful = values in chosen
        else:
            doubtful = values.classes or (values.words and counts.role is Role.FREQUENCY)
        option = setting("frequencies", self.option_for([counts]))
        advice = f"Read each row as one value. If {self.part} {counts.label} holds counts, give {option}."
        # Under `site,count` the counts may well be the data.
        return ([advice], []) if doubtful else ([], [advice] if values.words else [])

    def _unused_weights(self, chosen: list[Column], shares: bool) -> list[str]:
        if not shares or len(chosen) > 1 or chosen[0].role in _WEIGHING:
            return []
        weights = [each for each in self.columns if each.numeric and each.role in _WEIGHING]
        # Of two tables side by side, its own weights are the next to its right.
        for each in ([each for each in weights if each.number > chosen[0].number] or weights)[:1]:
            option = setting("frequencies", self.option_for([each]))
            unused = f"{self.part} {each.label} was not used"
            return [f"Each value counts once, and {unused}. For its probabilities or counts, give {option}."]
        return []

    def _numeric(self, words: bool = False) -> list[Column]:
        numeric = [each for each in self.columns if each.numeric]
        classes = [each for each in self.columns if each.classes and each.role is not Role.INDEX]
        named = [each for each in self.columns if each.words] if words else []
        others = classes or named
        only_numbering = len(numeric) < 2 and all(each.role is Role.INDEX for each in numeric)
        if others and only_numbering and running_numbers([*numeric, *others]) == numeric:
            return others
        if numeric:
            return numeric
        if len(self.columns) == 1:
            return self.columns  # reading it names the first row at fault
        raise InputError("no column of the data holds numbers", "file")

    def _chosen(self, wanted: Wanted, words: bool = False) -> list[Column]:
        if _given(wanted):
            return self._named(wanted, "column")
        found = self._numeric(words)
        if len(found) == 1:
            return found
        advice = [f"Choose one with {setting('column')}, by name or number."]
        if not found[0].words and (not found[0].name or len(found) > 2):
            advice.append(f"To read them as one list, give {setting('column', EVERY_COLUMN)}.")
        if likely := self.likely_frequencies():
            advice.append(f"If {likely.words}, give {setting('frequencies', likely.option)}.")
        kind = "words" if found[0].words else "numbers"
        problem = f"{len(found)} columns hold {kind}: {listed(found, 'and')}."
        raise InputError(" ".join([problem, *advice, self.other_reading]).strip(), "column")

    def _named(self, wanted: Wanted, option: str) -> list[Column]:
        if whole := self._find(wanted, option):
            return [whole]
        if option == "column" and str(wanted).strip().lower() == EVERY_COLUMN:
            numeric = set(self._numeric())
            return [each for each in self.columns if each in numeric or each.censored]
        found: list[Column] = []
        for name in [part.strip() for part in str(wanted).split(",") if part.strip()] or [str(wanted)]:
            if not (column := self._find(name, option)):
                raise InputError(
                    f"there is no {self.part} {quoted(name)}; "
                    f"give {setting(option)} as {listed(self.columns, 'or')}",
                    option,
                )
            if column in found:
                raise InputError(f"{option} must name each {self.part} once; got {quoted(wanted)}", option)
            found.append(column)
        return found

    def _find(self, wanted: Wanted, option: str) -> Column | None:
        for names in ([column.name for column in self.columns], *self.other_names):
            if wanted is not None and (index := position_of(wanted, names, option)) is not None:
                return self.columns[index]
        return None


def _given(wanted: Wanted) -> bool:
    return wanted is not None and wanted != ""
