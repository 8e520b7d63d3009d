"""Text as people type, paste and export it."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rvg_tui.basics.errors import InputError
from rvg_tui.files.read.reader import table_from_text
from tests.files.reading import read, refusal

DOUBLES = st.floats(allow_nan=False, allow_infinity=False)


@pytest.mark.parametrize(
    "text",
    [
        "1.5\n-2\n30\n",
        "1.5\r-2\r\n30",
        "1.5 -2   30",
        "1.5,-2,30",
        "1.5, -2, 30,\n",
        "1.5\t-2\t30",
        "1,5;-2;30",
        "1,5 -2 30",
        "1,5\n-2\n30",
        "1.5 -2\n30",
        "1.5, -2,\n30",
        "1.5,\n-2,\n30",
        "1.5e0\n−2\n+３０",
        "[1.5, -2, 30]",
        "x <- c(1.5, -2, 30)",
        "[1]  1.5 -2.0\n[3] 30.0\n",
        "```csv\n1.5\n-2\n30\n```\n",
        "My service times\n\n1.5\n-2\n30",
        "Times\n1.5 -2\n30",
        "Times for 2024\n1.5 -2\n30",
        "a,1.5\nb,-2\nc,30",
        "Room 1,1.5\nRoom 2,-2\nRoom 3,30",
        ",0\n0,1.5\n1,-2\n2,30",
    ],
)
def test_plain_numbers(text):
    assert read(text).values.tolist() == [1.5, -2, 30]


@pytest.mark.parametrize(
    "text",
    [
        "time\n1.5\n-2\n30",
        "time\n1.5 -2 30",
        "time\n1,5\n-2\n30",
        '"time"\n"1,5"\n"-2"\n"30"',
        "time;\n1,5;\n-2;\n30;\n;\n",
        "Study 7, spring\n\ntime\n1.5\n-2\n30",
        "Study\ntime\n1.5\n-2\n30",
        "time\n(s)\n1.5\n-2\n30",
        "[Data]\ntime\n1.5\n-2\n30",
        "Study,,\n,,\n,who,time\n,a,1.5\n,b,-2\n,c,30",
        "Rows:,3\n\nwho,time,note\na,1.5,\nb,-2,late\nc,30,",
        "sep=;\nwho;time\na;1,5\nb;-2\nc;30",
        "who\ttime\nAnn Lee\t1,5\nBo, Jr\t-2\nCy\t30",
        "who time\na 1,5\nb -2,0\nc 30,0",
        'who,time\n"Lee, A; 3",1.5\n"two\nlines",-2\n"say ""4""",30',
        "when,time\n2024-01-02 10:00,1.5\n2024-01-03 11:30,-2\n2024-01-04 12:00,30",
        "when;time\n02.01.2024;1,5\n03.01.2024;-2\n04.01.2024;30",
        '"","time"\n"1",1.5\n"2",-2\n"3",30',
        '"";"time"\n"1";1,5\n"2";-2\n"3";30',
        '"time"\n"7" 1.5\n"2" -2\n"5" 30',
        '"time"\n"1" 1,5\n"2" -2\n"3" 30',
        '"time"\n"1",1.5\n"2",-2\n"3",30',
        '"who" "time"\n"1" "Ann Lee" 1.5\n"2" "Bo" -2\n"3" "Cy" 30',
        "time\n1\t1.5\n2\t-2\n3\t30",
        ",time\n0,1.5\n1,-2\n2,30",
        "Unnamed: 0,time\n0,1.5\n1,-2\n2,30",
        "who,time\na,1.5\nb,-2\nc,30\nTotal,29.5",
    ],
)
def test_one_numeric_column_needs_no_choice(text):
    data = read(text)
    assert (data.values.tolist(), data.column) == ([1.5, -2, 30], "time")


@pytest.mark.parametrize(
    "text",
    [
        'a,x\nu,"1,234.5"\nv,987\nw,"12,000"',
        "a;x\nu;1.234,5\nv;987\nw;12.000",
        "a;x\nu;1 234,5\nv;987\nw;12 000",
        "x\n1,234.5\n987\n12,000",
        "1\u202f234,5 987 12\u00a0000",
        "1 234.5\n987\n12 000",
        "1'234.5\n987\n12’000",
    ],
)
def test_thousands_separators(text):
    assert read(text).values.tolist() == [1234.5, 987, 12000]


@pytest.mark.parametrize(
    ("text", "with_point", "with_comma"),
    [
        ("x\n1,234\n5,678", [1234, 5678], [1.234, 5.678]),
        ("1,234\n5,678", [1234, 5678], [1.234, 5.678]),
        ('a,x\nu,"1,234"\nv,12', [1234, 12], [1.234, 12]),
        ("a;x\nu;1.234\nv;5.678", [1.234, 5.678], [1234, 5678]),
        ("1,5", [1, 5], [1.5]),
        ("1,5, 2,5", [1, 5, 2, 5], [1.5, 2.5]),
    ],
)
def test_an_ambiguous_mark_is_settled_by_the_option(text, with_point, with_comma):
    error = refusal(text)
    assert error.field == "decimal"
    assert 'decimal="point"' in str(error)
    assert 'decimal="comma"' in str(error)
    assert read(text, decimal="point").values.tolist() == with_point
    assert read(text, decimal="comma").values.tolist() == with_comma


def test_pairs_of_integers_may_be_decimal_commas():
    assert refusal("3,6\n1,8", column=1).field == "decimal"
    assert read("3,6\n1,8", 2, "point").values.tolist() == [6, 8]
    assert read("3,6\n1,8", decimal="comma").values.tolist() == [3.6, 1.8]
    assert read("a,b\n3,6\n1,8", "b").values.tolist() == [6, 8]


def test_a_comma_at_the_end_of_a_line_separates():
    assert read("1,\n2,\n3").values.tolist() == [1, 2, 3]


def test_pairs_with_a_space_may_be_thousands():
    assert 'decimal="point"' in str(refusal("1 234\n5 678"))
    assert read("1 234\n5 678", 2).values.tolist() == [234, 678]
    assert read("1 234\n5 678", decimal="point").values.tolist() == [1234, 5678]


def test_another_column_shows_the_decimal_mark():
    assert read("a;b\n1.234;0,5\n5.678;1,5", "a").values.tolist() == [1234, 5678]
    assert read("a;b\n1.234;0.5\n5.678;1.5", "a").values.tolist() == [1.234, 5.678]


def test_a_decimal_comma_far_down_still_counts():
    assert read("x\n" + "1\n" * 20_000 + "2,5\n").values[-2:].tolist() == [1, 2.5]


def test_several_numeric_columns_need_a_choice():
    error = refusal("a,note,b\n1,u,2.5\n3,v,4.5")
    assert error.field == "column"
    assert "'a' and 'b'" in str(error)
    assert "column=" in str(error)


@pytest.mark.parametrize("column", ["Wait", "WAIT", " wait ", 2, "2"])
def test_a_column_is_chosen_by_name_or_number(column):
    data = read('"","Size","Wait"\n"1",1,2.5\n"2",3,4.5', column)
    assert (data.values.tolist(), data.column) == ([2.5, 4.5], "Wait")


@pytest.mark.parametrize("column", ["c", 0, 4, "-1", "a"])
def test_an_unknown_or_repeated_name_is_refused(column):
    assert refusal("a,b,a\n1,2,3\n4,5,6", column).field == "column"


def test_even_rows_of_numbers_can_be_read_as_one_list():
    assert 'column="all"' in str(refusal("1 2 3\n4 5 6"))
    assert read("1 2 3\n4 5 6", "all").values.tolist() == [1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("a,b\nmin,s\n1,2.5\n3,4.5", "b"),
        ("left,right\na,b\n1,2.5\n3,4.5", "b"),
        ("town,2019,2020\nu,1,2.5\nv,3,4.5", "2020"),
        ("id,2020\n1,2.5\n3,4.5", "2020"),
        ("0,1\n1.5,2.5\n3.5,4.5", "1"),
    ],
)
def test_an_unusual_header_is_read_with_a_warning(text, column):
    data = read(text, column)
    assert data.values.tolist() == [2.5, 4.5]
    assert "row" in data.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "x\nNA\n1\n\n2\nn/a\n",
        "a,x\nu,\nv,1\nw,#N/A\ny,2\nz",
        'x\n\n1\n""\n\n2\n\n',
        "1,,NaN,2,null",
        "a\tx\nu\tNA\nv\t1\n\t2\nw\t\ny\t",
    ],
)
def test_missing_cells_are_counted(text):
    data = read(text)
    assert (data.values.tolist(), data.warnings) == ([1, 2], ("Skipped 3 empty or NA cells.",))


@pytest.mark.parametrize(
    ("text", "column", "row"),
    [
        ("Title\n\nx\n1\n\noops\n2", None, 6),
        ("x\nabout 3\n5\n7", None, 2),
        ("x\n#DIV/0!\n5\n7", None, 2),
        ("x\noops\n5\n7", None, 2),
        ("Wait\n5\n-\n7", None, 3),
        ("who,x\nu,oops\nv,5\nw,7", None, 2),
        ("ID,Wait\n1,late\n2,late\n3,5\n4,7\n5,9", "wait", 2),
        ("3.o\n5\n7", None, 1),
        ("a,b\noops,2\n3,4\n5,6", "a", 2),
        ("about 3,2\n3,4.5\n5,6.5", 1, 1),
        ("1 2 3\n4 x\n5 6 7", None, 2),
        ("x\n1\n2\nx\n3", None, 4),
        ("x\n1\n1_000", None, 3),
        ("x\n1.5\n2,5", None, 3),
        ("inf\n1\n2", None, 1),
        ("x\n1\n-Infinity", None, 3),
        ("x\n1\n1e999", None, 3),
        ("a,b\n1,5\n2,3\ninf,4", "all", 4),
        ("id,price\n1,$3.50\n2,$4", "price", 2),
        ("a,b\n1,2.5\n1,234,5\n3,4.5", "b", 3),
        ("a b\n1 2\n3\n4 5", "a", 3),
        ('a,x\nu,1\n"v,2\nw,3\ny,4', None, 3),
        ('a,x\n"u\nv",1\nw,oops\ny,4', "x", 4),
    ],
)
def test_a_fault_is_reported_with_its_row(text, column, row):
    assert str(refusal(text, column)).replace(":", " ").startswith(f"row {row} ")


def test_a_zero_that_may_be_a_pandas_heading_is_pointed_out():
    data = read("0\n" + "0.5\n" * 10)
    assert len(data.values) == 11
    assert "pandas" in data.warnings[0]


def test_prices_do_not_leave_the_identifier_as_the_only_column():
    assert refusal("id,price\n1,$3.50\n2,$4").field == "column"


@pytest.mark.parametrize("text", ["", " \n", "x", "a,b\n", "a,b\nu,v", "x\nNA\nNA", ",,\n,,"])
def test_text_without_numbers_is_refused(text):
    assert refusal(text).field == "file"


def test_an_unknown_decimal_mark_is_refused():
    assert refusal("1 2", decimal="dash").field == "decimal"


def test_columns_are_described_in_plain_text():
    rows = "".join(f"{index},u\x1b[2J,{index}.5\n" for index in range(10))
    label, value = table_from_text(",who\x1b[31m,x\n" + rows).columns
    assert (label.number, label.name, label.numeric) == (1, "who\\x1b[31m", False)
    assert label.preview[0] == "u\\x1b[2J"
    assert (value.number, value.name, value.numeric) == (2, "x", True)
    assert value.preview == ("0.5", "1.5", "2.5", "3.5", "4.5", "5.5", "6.5", "7.5")


def test_a_matrix_skips_incomplete_rows():
    data = table_from_text("x1,who,x2\n1,u,2\n3,v,NA\n5,w,6").matrix()
    assert (data.values.tolist(), data.warnings) == ([[1, 2], [5, 6]], ("Skipped 1 incomplete row.",))


@given(st.lists(DOUBLES | st.integers(-(10**15), 10**15), min_size=1), st.sampled_from(["", "x\n"]))
def test_printed_values_read_back_exactly(values, header):
    data = read(header + "".join(f"{value!r}\n" for value in values))
    assert [value.hex() for value in data.values] == [float(value).hex() for value in values]
    assert data.warnings == ()


@given(st.lists(st.tuples(DOUBLES, DOUBLES), min_size=2), st.sampled_from(["", "x1,x2\n"]))
def test_printed_vectors_read_back_exactly(rows, header):
    data = table_from_text(header + "".join(f"{a!r},{b!r}\n" for a, b in rows)).matrix()
    assert data.values.tolist() == [list(row) for row in rows]


@given(st.lists(st.sampled_from([*'01,.;-e"[] \t\n\n\0x', "234", "NA", "\x1b"])).map("".join))
def test_any_text_gives_numbers_or_a_plain_message(text):
    try:
        values = read(text, 1).values
    except InputError as error:
        assert str(error).isprintable()
    else:
        assert values.ndim == 1
        assert 0 <= abs(values).max() < float("inf")


WEEK = "Obs#,mon,tue,wed\n1,4.5,3,8\n2,3,,7\n3,5,6,2"


@pytest.mark.parametrize("columns", ["mon,wed", "Mon, Wed", "2,4", "mon,4"])
def test_several_columns_are_read_as_one_list(columns):
    assert read(WEEK, columns).values.tolist() == [4.5, 8, 3, 7, 5, 2]


@pytest.mark.parametrize(("columns", "words"), [("mon,thu", "no column 'thu'"), ("mon,2", "once")])
def test_a_fault_among_several_columns_is_named(columns, words):
    assert words in str(refusal(WEEK, columns))


def test_a_name_with_a_comma_is_one_column():
    assert read('a,b,"a,b"\n1,2,3\n4,5,6', "a,b").values.tolist() == [3, 6]


def test_a_labelled_row_can_be_chosen():
    assert read("mon,1,2,3\ntue,4,5,6", "tue").values.tolist() == [4, 5, 6]


@pytest.mark.parametrize(
    "text",
    [
        "Obs#,a,b\n1,4.5,3\n2,3,4\n3,5,6",
        "whatever,a,b\n0,4.5,3\n1,3,4\n2,5,6",
        "a,b,Year\n4.5,3,1990\n3,4,1991\n5,6,1992",
        "Obs,a,Obs,b\n1,4.5,4,3\n2,3,5,4\n3,5,6,6",
        "No.,a,b\n1,4.5,3\n3,3,4\n5,5,6",
        "1 4.5 3.0\n2 3.0 4.0\n3 5.0 6.0",
    ],
)
def test_all_leaves_out_a_running_number(text):
    data = read(text, "all")
    assert data.values.tolist() == [4.5, 3, 3, 4, 5, 6]
    assert "(row numbers)" in data.notes[0]


@pytest.mark.parametrize("text", ["1 5\n2 3\n3 9", "a,b\n1,5\n2,3\n4,9", "a,b\n7,5\n8,3\n9,9"])
def test_all_keeps_values_that_happen_to_rise(text):
    assert len(read(text, "all").values) == 6


@pytest.mark.parametrize(
    "text",
    [
        ".12 .35 .58\n.91 .77 .40",
        "0.12, 0.35, 0.58,\n0.91, 0.77, 0.40",
        "0.12 0.35 0.58 0.91\n0.77 0.40",
        "0,12\t0,35\n0,58\t0,91\n0,77\t0,40",
        "Random numbers\n\n0.12 0.35 0.58\n\n0.91 0.77 0.40",
        "1 .12 .35\n2 .58 .91\n3 .77 .40",
    ],
)
def test_a_block_of_random_numbers_is_read_line_by_line(text):
    assert table_from_text(text).in_order().values.tolist() == [0.12, 0.35, 0.58, 0.91, 0.77, 0.4]


@pytest.mark.parametrize(
    "heading",
    ["who,ratio\n-,-", "who,ratio\n,-", "who,ratio\n(name),[-]", "who,ratio\nid,–", "who,ratio\n---,---"],
)
def test_a_dash_for_a_unit_is_part_of_the_heading(heading):
    data = read(heading + "\na,1.5\nb,2")
    assert (data.values.tolist(), data.column) == ([1.5, 2], "ratio")
    assert "row 2" in data.warnings[0]


@pytest.mark.parametrize("units", ["s,-", "1/s,-", "%,-", "m2,-", "-,-"])
def test_a_dash_among_other_units(units):
    assert read(f"rate,ratio\n{units}\n3,1.5\n4,2", "ratio").values.tolist() == [1.5, 2]


@pytest.mark.parametrize(
    "text",
    [
        "array([1.5, -2. ,\n       30. ], dtype=float32)",
        "data = [1.5, -2, 30]",
        "[np.float64(1.5), np.float64(-2.0), np.int64(30)]",
        "x <- c(1.5,-2,30)",
        "0     1.5\n1    -2.0\n2    30.0\nName: wait, dtype: float64",
        "U: 1.5 -2 30",
        "# from the lab\n# in 2024\nwait\n1.5\n#7\n-2\n30",
        "# wait\n1.5\n-2\n30",
        "tag,x\n#a,1.5\n#b,-2\nc,30",
    ],
)
def test_what_programs_print_around_numbers(text):
    data = read(text)
    assert (data.values.tolist(), data.warnings) == ([1.5, -2, 30], ())


@pytest.mark.parametrize(
    "text",
    [
        "array([[1, 5, 3],\n       [4, 2, 6]])",
        "U: 1 5 3\n4 2 6",
        "     Jan Feb Mar\n2001 1 5 3\n2003 4 2 6",
        "2001 1 5 3\n2002 4 2 6",
    ],
)
def test_a_grid_gives_all_its_values_and_no_labels(text):
    assert read(text, "all").values.tolist() == [1, 5, 3, 4, 2, 6]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Stem | Leaf\n1 | 257\n2 | 01", "stem-and-leaf"),
        ("1 | 2 5 7\n2 | 0", "stem-and-leaf"),
        ("1|2 3 4\n2|0 5\n3|1", "stem-and-leaf"),
        ("array([1, 2, ..., 9])", "leaves out values"),
        ("service\n2:35\n1:10", "these are times"),
        ("id,service\n1,2:35\n2,1:10\n3,0:45", "these are times"),
        ("id,wait\n1,12 min\n2,3 min\n3,4 min", "unit in the heading"),
    ],
)
def test_what_is_not_a_list_of_numbers_is_named(text, cause):
    assert cause in str(refusal(text))


def test_the_missing_marks_of_minitab_and_stata():
    data = read("wait\n3\n*\n4\n.\n5")
    assert (data.values.tolist(), data.warnings) == ([3, 4, 5], ("Skipped 2 empty or NA cells.",))


def test_a_first_value_with_a_unit_is_pointed_out():
    assert "'12 min'" in read("12 min\n15\n9").warnings[0]


def test_a_cell_of_several_lines_keeps_the_header():
    assert read('wait,note\n5,"one \n""two"" \nthree"\n7,8', "wait").values.tolist() == [5, 7]
