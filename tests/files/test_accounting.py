"""Every number in a file is used, or else the result says that it was left out."""

import json
import re
from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rvg_tui
from rvg_tui.basics.errors import InputError
from rvg_tui.cli.entry import run
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.experiment.dataset import Dataset, read_dataset
from rvg_tui.experiment.streams import read_stream
from rvg_tui.files.read.advice import possible_readings
from rvg_tui.files.read.reader import table_from_text
from tests.files.reading import read, refusal, rows

HEADINGS = re.split(" ", "wait time x count Freq n id year left right status failed total fx p class note")


@dataclass
class Table:
    lines: list  # each a list of cells
    separator: str

    @property
    def text(self):
        return "\n".join(self.separator.join(line) for line in self.lines)

    @property
    def marked(self):
        """Each number that no other cell holds, with its row and column."""
        return {
            float(each): (row, position)
            for row, line in enumerate(self.lines, 1)
            for position, each in enumerate(line, 1)
            if each.startswith("0.")
        }


@st.composite
def tables(draw):
    """Measurements are all different, so that each can be looked for in the result."""
    kinds = draw(
        st.lists(st.sampled_from(["measured", "measured", "row", "count", "flag", "word"]), max_size=3)
    )
    kinds.insert(draw(st.integers(0, len(kinds))), "measured")
    names = draw(st.permutations(HEADINGS))[: len(kinds)] if draw(st.booleans()) else []
    fresh = (f"0.{digits}7" for digits in draw(st.permutations(range(11, 60))))

    def cell(kind, row):
        if kind == "measured":
            return draw(st.sampled_from([None] * 8 + ["NA", "*"])) or next(fresh)
        plain = {"row": str(row + 1), "flag": str(row % 2), "word": "abcdefg"[row]}
        return plain.get(kind) or str(draw(st.integers(2, 9)))

    def extra(*forms):
        form = draw(st.sampled_from([None, None, *forms]))
        return [[next(fresh) if each == "?" else each for each in form]] if form else []

    body = [[cell(kind, row) for kind in kinds] for row in range(draw(st.integers(2, 6)))]
    middle = draw(st.integers(1, len(body)))
    lines = extra(["Survey"], ["Scale", "?"], ["U:", "?", "?", "?"], ["# gain", "?"], ["?"])
    lines += [names] * bool(names) + body[:middle] + extra(["# was", "?"], ["Subtotal", "?"]) + body[middle:]
    lines += extra(["Total", "?"], ["Mean", "?", "?"], ["Source: lab", "?"], ["", "?"])
    return Table(lines, draw(st.sampled_from([",", ";", "\t", " ", "|"])))


def unreported(table, used, remarks):
    """The numbers that were not used, and whose row or column no remark names."""
    said = " ".join(remarks)
    left_out = " ".join(re.findall(r"left out .*?\.(?: |$)", said))
    listed = " ".join(re.findall(r"(?:Skipped|Took|in) rows? ((?:\d+(?:, | and )?)+)", said))
    named_rows = set(map(int, re.findall(r"\d+", listed)))
    for last in re.findall(r"Took row (\d+), .*?, and \d+ rows? above it", said):
        named_rows |= set(range(1, int(last)))

    if "frequency table" in said:  # a value that was counted 0 times was read all the same
        named_rows |= {row for row, line in enumerate(table.lines, 1) if "0" in line}

    # A column may go by its heading, its number, or a cell of the row that was taken for the heading.
    def column_is_named(position):
        cells = [line[position - 1] for line in table.lines[:3] if len(line) >= position]
        words = [f"'{cell}'" for cell in cells] + [f"column {position}", " columns", "the row names"]
        return any(word in left_out for word in words) or re.search(r"Skipped \d+ column", said)

    return [
        number
        for number, (row, position) in table.marked.items()
        if number not in used and row not in named_rows and not column_is_named(position)
    ]


def from_dataset(dataset):
    seen = dataset.observations
    return {*seen.low.ravel(), *seen.high.ravel()}, [*dataset.warnings, *dataset.notes]


def through(path, table, file, options):
    """The numbers that one way in uses, and what it says."""
    if path == "file":
        return from_dataset(read_dataset(file, **options))
    if path == "paste":
        return from_dataset(Dataset.of(table_from_text(table.text).data(**options), "-", {}))
    if path == "uniforms":
        source, seed = read_stream(uniforms=file)
        return set(source.given), source.notes(seed)
    options = {name: value for name, value in options.items() if name != "censored"}
    model = model_of(path, {"file": file, **options})
    numbers = re.findall(r"0\.\d+", str(model.to_json()))
    return set(map(float, numbers)), [*model.warnings, *model.notes]


OPTIONS = [{"column": each} for each in (None, "1", "2", "all", "1,2", "1..2")]
OPTIONS += [{"frequencies": "2"}, {"column": "1", "frequencies": "3"}, {"column": "1", "censored": "2=0"}]


@pytest.mark.slow
@settings(max_examples=50, derandomize=True, deadline=None)
@given(tables())
def test_every_number_is_used_or_reported(tmp_path_factory, table):
    file = tmp_path_factory.getbasetemp() / "accounted.txt"
    file.write_text(table.text)
    ways = [("uniforms", {}), ("paste", {}), *(("file", options) for options in OPTIONS)]
    ways += [(name, options) for name in ("empirical", "categorical") for options in ({}, {"column": "1"})]
    for path, options in ways:
        try:
            used, remarks = through(path, table, str(file), options)
        except InputError:
            continue
        assert not unreported(table, used, remarks), (table.text, path, options, remarks)


SURVEY = """\
Scale,0.917
wait,service,n
0.117,0.127,2
0.237,0.247,3
# was,0.927
0.317,0.327,4
0.457,0.467,2
0.577,0.587,5
0.797,0.807,1
Total,0.937"""
COUNTED = ["--frequencies", "n"]


@pytest.mark.parametrize(
    ("command", "counts"),
    [(["check", "beta"], []), (["check", "beta"], COUNTED), (["fit", "normal"], []), (["fit"], COUNTED)],
)
def test_the_commands_use_or_report_every_number(command, counts, tmp_path, capsys):
    table = Table([line.split(",") for line in SURVEY.splitlines()], ",")
    file, saved = tmp_path / "survey.csv", tmp_path / "saved.json"
    file.write_text(table.text)
    run([command[0], str(file), *command[1:], "--column", "wait", *counts, "--json", "-o", str(saved)])
    printed, kept = json.loads(capsys.readouterr().out), json.loads(saved.read_text())
    used = kept["observations"]["values"] if counts else kept["data"]
    assert printed["size"] == (17 if counts else 6)
    assert len(unreported(table, used, [])) == 9
    assert not unreported(table, used, [*printed["warnings"], *printed["notes"]])


def test_the_property_notices_a_silent_loss():
    table = Table([["a", "b"], ["0.17", "0.27"]], ",")
    assert unreported(table, {0.17}, ["Read 1 value from 'a'."]) == [0.27]
    assert unreported(table, {0.17}, ["Read 1 value from 'a'; left out 'b'."]) == []


LIFETIMES = "time,count,failed\n120,2,1\n250,3,1\n410,1,1\n300,10,0\n700,40,0"
BOUNDS = "left,right\n10,20\nNA,10\n20,30\n40,NA\n15,15"


@pytest.mark.parametrize(
    ("text", "column", "options"),
    [
        ("rownames,calls,Freq\n1,0,40\n2,1,31\n3,2,18", "calls", ['frequencies="Freq"']),
        (LIFETIMES, "time", ['frequencies="count"']),
        ("Goals,Matches\n0,22\n1,37\n2+,20", "Goals", ['frequencies="Matches"']),
        ("x,f\n0,22\n1,37\n2,20", "all", ['frequencies="f"']),
        ("X,calls,Freq\n1,0,40\n2,1,31\n3,2,18", None, ['column="calls" and frequencies="Freq"']),
        ("plates,count\n1,40\n2,31\n3,38", None, ['column="count"']),
        (BOUNDS, "left,right", ['column="left..right"']),
        (BOUNDS, "right", ['column="left..right"']),
        ("L,R\n" + "0,4\n4,8\n2,4\n4,6\n" * 2, "all", ['column="L..R"']),
        ("futime,fustat\n50,1\n120,0\n75,1", "futime", ['censored="fustat=0"', 'censored="fustat=1"']),
        ("time,status\n50,2\n120,1\n75,2", "time", ['censored="status=1"']),
    ],
)
def test_what_could_change_the_answer_is_a_warning_that_names_the_option(text, column, options):
    warnings = " ".join(read(text, column).warnings)
    assert all(option in warnings for option in options)


@pytest.mark.parametrize(
    ("text", "column", "account"),
    [
        ("wait\n3\n4", None, ()),
        ("id,wait\n1,3.5\n2,1.5\n3,4", "wait", ("Read 3 values from 'wait'; left out 'id'.",)),
        ("a,b\n3.6,79\n1.8,54\n3.3,74", "a", ("Read 3 values from 'a'; left out 'b'.",)),
        ("a,b,c\n5,1,1\n3,2,2\n4,3,oops", "a", ("Read 3 values from 'a'; left out 'b' and 'c'.",)),
        ("a,b\n" + "1,5\n5,90\n2,70\n" * 3, "b", ("Read 9 values from 'b'; left out 'a'.",)),
        ("# run 1\n3\n4\n# run 2\n5", None, ("Read 3 values; left out the comments in rows 1 and 4.",)),
    ],
)
def test_a_plain_choice_gets_one_line_at_most_and_no_warning(text, column, account):
    data = read(text, column)
    assert (data.notes, data.warnings) == (account, ())


@pytest.mark.parametrize("text", [LIFETIMES, BOUNDS, "No,goals,matches\n1,0,22\n2,1,37\n3,2,20"])
def test_the_likelier_reading_is_offered_and_leaves_no_doubt(text):
    (reading,) = possible_readings(table_from_text(text).table)
    assert reading.likely
    assert reading.advice in str(refusal(text))
    assert read(text, **reading.options).warnings == ()


@pytest.mark.parametrize("text", ["plate,count\n1,40\n2,31\n3,38", "height,weight\n58,115\n59,117\n60,120"])
def test_a_series_is_not_likelier_as_a_table(text):
    assert not any(reading.likely for reading in possible_readings(table_from_text(text).table))


def test_two_columns_are_the_ends_of_intervals():
    expected = ["[10, 20)", "<10", "[20, 30]", ">=40", "15"]
    assert read(BOUNDS, "left..right").content.texts == expected
    assert read(BOUNDS.replace("left", "t..min."), "t..min...right").content.texts == expected
    assert str(refusal("a,b\n1.5,2\n4,3", "a..b")).startswith("row 3")


def test_the_code_for_censoring_is_named():
    text = "time,status\n50,2\n120,1\n75,2"
    assert rows(read(text, censored="status=1")) == [("50", 1), (">=120", 1), ("75", 1)]
    assert read(LIFETIMES, "time", censored="none").values.tolist() == [120, 250, 410, 300, 700]
    for bad in ("status", "status=0", "state=1", "time=50"):
        assert refusal(text, "time", censored=bad).field == "censored"


def test_a_second_column_of_values_is_never_passed_over():
    assert "'red' is not a number" in str(refusal("a,b,n\nred,3,4\nblue,5,6", "a,b", frequencies="n"))


@pytest.mark.slow
@pytest.mark.parametrize("command", [["generator"], ["report", "uniform"]])
def test_given_uniforms_keep_their_warnings(command, tmp_path, capsys):
    file = tmp_path / "u.txt"
    file.write_text(
        "0.5 seed\n" + "".join(f"{u:.3f} {1 - u:.3f} {u / 2:.3f}\n" for u in np.linspace(0.1, 0.9, 9))
    )
    run([*command, "--uniforms", str(file), "--json"])
    result = json.loads(capsys.readouterr().out)
    assert "Took row 1, '0.5 seed'" in result["warnings"][0]
    assert result["warnings"][0] not in result["notes"]
    assert "Took row 1" in rvg_tui.report("uniform", uniforms=file).warnings[0]


def test_numbers_among_names_are_matched_as_names():
    assert table_from_text("x\n1\n3+\n2\n1").names_or_data().names == ("1", "3+", "2")


def test_a_total_just_past_the_limit_is_not_rounded_onto_it():
    got = str(refusal("x,f\n1,1e15\n2,1")).split("got ")[1].split(". ")[0]
    assert float(got) == 10**15 + 1
