"""The rows of the Values view: every variate in the order drawn, or every row of a table."""

from collections.abc import Sequence
from typing import Any

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.observations import Observations
from rvg_tui.charts.picture import Colour, Row, Span, words
from rvg_tui.charts.working import value_text

_WIDTH_SAMPLE = 200


class ValueRows(Sequence[Row]):
    """Rows that are written only when scrolled to."""

    def __init__(self, values: Array, names: Sequence[str] = ()) -> None:
        self._values, self._names = values, names
        self._digits = len(f"{len(values):,}")

    def __len__(self) -> int:
        return len(self._values)

    def __getitem__(self, index: Any) -> Any:
        value = self._values[index].tolist()
        text = (
            self._names[int(value)] if self._names and value in range(len(self._names)) else value_text(value)
        )
        return [
            Span(f"{index + 1:{self._digits + 1},}  ", Colour.FAINT),
            words(text if text[0] == "-" else f" {text}"),
        ]


class CountRows(Sequence[Row]):
    """A heading, then each value or class with how often it was seen."""

    def __init__(self, rows: Observations, names: Sequence[str] = ()) -> None:
        self._rows, self._names = rows, {str(place): name for place, name in enumerate(names)}
        self._room = max(map(len, ["value", *names, *rows.where(slice(_WIDTH_SAMPLE)).texts])) + 2
        self._digits = max(len(f"{rows.counts.max():,}"), len("count"))

    def __len__(self) -> int:
        return len(self._rows.counts) + 1

    def __getitem__(self, index: Any) -> Any:
        if index == 0:
            return [Span(f" {'value':{self._room}}{'count':>{self._digits}}", Colour.FAINT)]
        count, (text,) = self._rows.counts[index - 1], self._rows.where(slice(index - 1, index)).texts
        return [words(f" {self._names.get(text, text) + ' ':{self._room}}{count:{self._digits},}")]
