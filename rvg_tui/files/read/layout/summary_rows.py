"""Rows that sum up the data, and the footnotes below them, which must not be read as more values."""

import re
from collections import Counter
from functools import partial
from itertools import accumulate, pairwise, takewhile

import numpy as np

from rvg_tui.files.read.cells.grid import SAMPLE_COLUMNS, SAMPLE_ROWS, CellGrid
from rvg_tui.files.read.cells.intervals import is_interval, is_value
from rvg_tui.files.read.cells.numerals import DECIMALS, is_amount, is_text, number
from rvg_tui.files.read.cells.summary_labels import (
    FOOTNOTE,
    NEIGHBOURS,
    QUANTILE,
    STATISTICS,
    SUMMARY,
    TOTAL,
    SummaryLabel,
    label_in,
    plain_words,
)
from rvg_tui.files.read.layout.roles import OtherRow, Role, other_row

_WORDS_WITHIN = ("total", "sum", "mean", "average")
_LONGEST_ENDING = 40  # rows
_MOST_WITHIN = 10_000  # a word that comes more often is a label of the data
_MOST_MISSES = 20
_MOST_ADDED = 30_000  # rows, to check a summary's arithmetic
_HALF_A_DIGIT = 0.5001  # a statistic that ends in 5 may have been rounded either way
_SUMMATION_ERROR = 1e-9  # relative; a spreadsheet adds in another order


def split_off_summaries(grid: CellGrid) -> tuple[CellGrid, list[OtherRow]]:
    """The rest of the grid, and the rows left out."""
    ending = _closing_rows(grid)
    rest = grid.without(list(ending))
    within = _rows_within(rest)
    if len(rest) - len(within) < 2:  # the statistics are all that there is
        within = {}
    labels = sorted((ending | within).items())
    return rest.without(list(within)), [
        other_row(grid, index, Role.SUMMARY, label) for index, label in labels
    ]


def _closing_rows(grid: CellGrid) -> dict[int, str]:
    """From the first summary or footnote that has no data after it. A row with no label gives ""."""
    first = max(1, len(grid) - _LONGEST_ENDING)
    for start in range(first, len(grid)):
        if _opens_an_ending(grid, start) and _runs_to_the_end(grid, start) and _has_data_above(grid, start):
            return {index: _first_words(grid, index) for index in range(start, len(grid))}
    return {}


def _opens_an_ending(grid: CellGrid, index: int) -> bool:
    row = grid.row(index, SAMPLE_COLUMNS)
    if FOOTNOTE.match(row[0]):
        return not any(FOOTNOTE.match(cell) for cell in _above(grid, index, 0)[1:])
    label = label_in(row)
    if label is None:
        return _is_unlabelled_total(grid, index)
    neighbours = _above(grid, index, label.position)[1:]
    if label.is_subtotal:
        return True
    if label.text in neighbours:
        return any(word in label.words for word in _WORDS_WITHIN) and _adds_up(grid, index, label)
    like = next((like for names, like in NEIGHBOURS.items() if re.fullmatch(names, label.words)), None)
    before = row[: label.position]
    among_names = all(neighbours) and len(set(neighbours)) == len(neighbours)
    if any(map(is_text, before)) or (any(before) and not among_names and (like or any(neighbours))):
        return _adds_up(grid, index, label)  # perhaps a remark beside a value
    if not any(map(is_text, neighbours)) or _stands_apart(grid, index):
        return True
    alike = like and 3 * sum(bool(re.fullmatch(like, cell)) for cell in neighbours) > len(neighbours)
    return bool(SUMMARY.fullmatch(label.words) and not alike) or _adds_up(grid, index, label)


def _runs_to_the_end(grid: CellGrid, start: int) -> bool:
    labels, lone_label = set(), False
    for index in range(start, len(grid)):
        row = grid.row(index, SAMPLE_COLUMNS)
        label = label_in(row)
        if label and label.words in labels and not re.search(TOTAL, label.words):
            return False
        if label:
            labels.add(label.words)
        elif index > start and not lone_label and _could_be_data(grid, index, start):
            return False
        # The value may stand below its label.
        lone_label = label is not None and not re.search(r"\d", "".join(row))
    return True


def _could_be_data(grid: CellGrid, index: int, start: int) -> bool:
    """Whether a row below a summary is like the rows above it, and not one more statistic or a remark."""
    row = grid.row(index, SAMPLE_COLUMNS)
    if not any(map(is_value, row)) or QUANTILE.fullmatch(row[0]) or FOOTNOTE.match(row[0]):
        return False
    if not is_text(row[0]) or is_interval(row[0]):
        return True
    names = [cell for cell in _above(grid, start, 0)[1:] if is_text(cell)]
    if not names or len(row) < grid.widths[start - 1]:
        return False
    numbered = all(re.search(r"\d", name) for name in names)
    return len(row[0]) <= 3 * max(map(len, names)) and (not numbered or bool(re.search(r"\d", row[0])))


def _stands_apart(grid: CellGrid, index: int) -> bool:
    return index > 1 and (np.diff(grid.numbers[index - 2 : index + 1]) > 1).tolist() == [False, True]


def _has_data_above(grid: CellGrid, start: int) -> bool:
    rows = [grid.row(index, SAMPLE_COLUMNS) for index in range(max(0, start - _LONGEST_ENDING), start)]
    data = [row for row in rows if any(is_amount(cell) or is_interval(cell) for cell in row)]
    listed = sum(map(is_amount, rows[-1])) > 2 and grid.widths[start] <= 2
    return listed or (len(data) > 1 and not all(map(label_in, data)))


def _rows_within(grid: CellGrid) -> dict[int, str]:
    """Subtotals, and summaries above the data. A label that data could have must add up too."""
    found: dict[int, str] = {}
    if len(grid) < 3 or grid.widths.max() < 2:
        return found
    rows = sorted({index for position in (0, 1) for index in _mentions(grid, position)})
    labels = {index: label for index in rows if (label := label_in(grid.row(index, SAMPLE_COLUMNS)))}
    uses = Counter(label.words for label in labels.values())
    start, misses = 0, 0
    for index, following in pairwise([*labels, len(grid)]):
        label, row = labels[index], grid.row(index, SAMPLE_COLUMNS)
        if index in found or not any(map(is_amount, row)):
            continue
        plain = index > 0 and uses[label.words] == 1 and not any(row[: label.position])
        groups = slice(start, index), slice(index + 1, following)
        sure = label.is_subtotal or (plain and label.words in ("total", "sum", "mean"))
        if sure or any(_agrees(grid, index, label, group) for group in groups):
            block = [index, *takewhile(partial(_is_named_statistic, grid), range(index + 1, len(grid)))]
            found |= {each: _first_words(grid, each) for each in block}
            start = block[-1] + 1
        elif (misses := misses + 1) > _MOST_MISSES:
            break  # the words are labels of the data
    return found


def _is_named_statistic(grid: CellGrid, index: int) -> bool:
    words = plain_words(_first_words(grid, index))
    return bool(SUMMARY.fullmatch(words)) and words not in ("max", "min")


def _mentions(grid: CellGrid, position: int) -> list[int]:
    """The rows whose cell in one column has a word of summary, found without a step for each row."""
    text = "\0".join(grid.column(position, slice(None)).tolist())
    if not any(letter in text for letter in "aumAUM"):
        return []
    text = text.lower()
    words = [word for word in _WORDS_WITHIN if 0 < text.count(word) <= _MOST_WITHIN]
    places = sorted(match.start() for word in words for match in re.finditer(word, text))
    return list(accumulate(text.count("\0", *between) for between in pairwise([0, *places])))


def _first_words(grid: CellGrid, index: int) -> str:
    row = grid.row(index, SAMPLE_COLUMNS)
    label = label_in(row)
    return label.text if label else " ".join(cell for cell in row if is_text(cell) and not is_interval(cell))


def _above(grid: CellGrid, index: int, position: int) -> list[str]:
    return [cell.strip() for cell in grid.column(position, slice(max(0, index - SAMPLE_ROWS), index))]


def _is_unlabelled_total(grid: CellGrid, index: int) -> bool:
    """A sum that lacks the label which the rows above it have, or that stands apart from them."""
    if index < max(3, len(grid) - 3) or any(map(is_text, grid.row(index, SAMPLE_COLUMNS))):
        return False
    lacks_label = not grid.row(index, 1)[0] and all(_above(grid, index, 0)[1:])
    return (lacks_label or _stands_apart(grid, index)) and _agrees(
        grid, index, SummaryLabel("total", 0), slice(0, index)
    )


def _adds_up(grid: CellGrid, index: int, label: SummaryLabel) -> bool:
    """Whether the row is true of the rows above it, or of those since the last with its label."""
    same = [row for row, cell in enumerate(_above(grid, index, label.position)[::-1]) if cell == label.text]
    starts = [0, index - same[0]] if same else [0]
    return any(_agrees(grid, index, label, slice(start, index)) for start in starts)


def _agrees(grid: CellGrid, index: int, label: SummaryLabel, rows: slice) -> bool:
    """Whether a cell of the row is the named statistic of its column, to the digits written."""
    named = [work for words, work in STATISTICS.items() if re.search(rf"\b(?:{words})\b", label.words)]
    if rows.stop - rows.start > _MOST_ADDED:
        return False
    for position, cell in enumerate(grid.row(index, 10)):
        decimal = next((mark for mark in DECIMALS if number(cell, mark) is not None), None)
        if decimal is None:
            continue
        values = np.array([number(each, decimal) for each in grid.column(position, rows)], float)
        values = values[np.isfinite(values)]
        places = len(re.split("[.,]", cell)[-1]) if re.search("[.,]", cell) else 0
        if len(values) > 1 and values.any():
            with np.errstate(all="ignore"):
                results = np.array([result for work in named for result in work(values)])
                error = np.abs(results - number(cell, decimal))
            slack = _HALF_A_DIGIT * 10.0**-places if places else 0
            if (error <= slack + _SUMMATION_ERROR * np.abs(results)).any():
                return True
    return False
