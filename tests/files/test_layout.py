"""The layout gives every row and column of a file a role."""

from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rvg_tui.basics.errors import InputError
from rvg_tui.files.read.column_choice import choose_layout
from rvg_tui.files.read.layout.roles import Role
from rvg_tui.files.read.reader import table_from_text


def layout_of(text, column=None, frequencies=None):
    return choose_layout(table_from_text(text).table, column, frequencies)


def column_roles(layout):
    return {column.name: role for column, role in layout.roles.items()}


def row_roles(layout):
    return {row.number: row.role for row in layout.table.other_rows}


def test_rows_that_are_not_data_have_a_role():
    layout = layout_of("Survey of 2020\n\nday,wait\n,(min)\nMon,3\nTue,4\nWed,8\nTotal,15")
    assert row_roles(layout) == {1: Role.TITLE, 3: Role.HEADING, 4: Role.HEADING, 8: Role.SUMMARY}
    assert layout.values[0].cells.rows.tolist() == [5, 6, 7]


def test_a_table_across_the_page_keeps_its_title():
    layout = layout_of("Calls in 2020\nx,0,1,2,3\nfrequency,5,7,2,1")
    assert column_roles(layout) == {"x": Role.DATA, "frequency": Role.COUNTS}
    assert row_roles(layout) == {1: Role.TITLE, 0: Role.HEADING}


@pytest.mark.parametrize(
    ("text", "column", "roles"),
    [
        ("time,died,arm\n3.5,1,a\n4.5,0,b", "time", [Role.DATA, Role.STATUS, Role.LABEL]),
        (
            "time,status,age\n3.5,1,60\n4.5,0,70",
            "time",
            [Role.DATA, Role.UNCLEAR_STATUS, Role.NOT_CHOSEN],
        ),
        ("x,f,fx\n1,4,4\n2,3,6", None, [Role.DATA, Role.COUNTS, Role.CALCULATED]),
        ("x,f,random digits\n1,4,00-39\n2,6,40-99", None, [Role.DATA, Role.COUNTS, Role.RANDOM_DIGITS]),
        (",wait\n1,3.5\n2,4.5", None, [Role.DATA, Role.ROW_NAMES]),
        (
            "id,a,b,total\n1,5,7,12\n2,4,1,5",
            "all",
            [Role.DATA, Role.DATA, Role.ROW_NUMBERS, Role.SUMMARY],
        ),
    ],
)
def test_each_column_has_a_role(text, column, roles):
    assert list(column_roles(layout_of(text, column)).values()) == roles


@st.composite
def tables(draw):
    width = draw(st.integers(1, 4))

    def row(*cells):
        return st.lists(st.sampled_from(cells), min_size=width, max_size=width)

    above = draw(st.lists(row("", "x", "count", "id", "time", "status", "2020"), max_size=2))
    body = draw(st.lists(row("0", "1", "2", "7", "3.5", "NA", "red", "Total"), min_size=1, max_size=6))
    return [["Survey", "12"]] * draw(st.booleans()) + above + body


@settings(max_examples=60, derandomize=True, deadline=None)
@given(tables(), st.sampled_from([None, "1", "all"]))
def test_every_number_lies_in_one_row_or_column_of_the_layout(rows, column):
    try:
        layout = layout_of("sep=;\n" + "\n".join(map(";".join, rows)), column)
    except InputError:
        return
    placed = [cell for row in layout.table.other_rows for cell in row.cells]
    placed += [cell for column in layout.roles for cell in column.cells.texts()]

    def numbers(cells):
        return Counter(cell for cell in cells if cell[:1].isdigit())

    assert numbers(placed) == numbers(cell for row in rows for cell in row)
