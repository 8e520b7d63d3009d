"""Tables of values and how often each came up."""

import json
from collections import Counter

import pytest

from rvg_tui.basics.errors import InputError
from rvg_tui.experiment.dataset import Dataset, dataset_in, dataset_of, read_dataset
from rvg_tui.files.read.reader import table_from_text
from tests.files.reading import read, refusal, rows

COUNTS = [("0", 21), ("1", 33), ("2", 25)]
CLASSES = [("[0, 10)", 41), ("[10, 20)", 24), (">=20", 13)]


@pytest.mark.parametrize(
    "heading",
    [
        "value,count",
        "x,f",
        "x,n",
        "x,f(x)",
        "k,Observed",
        "x_i,f_i",
        "Values,Counts",
        "defects,Frequency",
        "goals,count",
        "Score,Number of students",
        "Number of calls,Frequency (f)",
        "number,frequency",
        "n,count",
        "arrivals,observed_frequency",
        "Var1,Freq",
        "Number of accidents,Number of days",
        "Wert,Häufigkeit",
        "midpoint,freq.",
    ],
)
def test_a_table_is_known_by_its_headings(heading):
    data = read(heading + "\n0,21\n1,33\n2,25")
    assert rows(data) == COUNTS
    assert data.warnings == ()
    assert "frequency table" in data.notes[0]


@pytest.mark.parametrize(
    "text",
    [
        "count,value\n21,0\n33,1\n25,2",
        "x f\n0 21\n1 33\n2 25",
        "x\tf\n0\t21\n1\t33\n2\t25\n3\t0",
        "Number of calls  Frequency\n0 21\n1 33\n2 25",
        "Table 3: calls\n\nx;f\n0;21\n1;33\n2;25\nTotal;79",
        "x,f\n0,21\n1,33\n2,25\n,79",
        "x,f,fx,Cum. f,%\n0,21,0,21,26.6\n1,33,33,54,41.8\n2,25,50,79,31.6",
        "x,observed,expected\n0,21,20.5\n1,33,32.1\n2,25,26.4",
        "id,value,count\n1,0,21\n2,1,33\n3,2,25",
        '"","Var1","Freq"\n"1","0",21\n"2","1",33\n"3","2",25',
        "| x | f |\n|---|--:|\n| 0 | 21 |\n| 1 | 33 |\n| 2 | 25 |",
        "x,0,1,2\nf,21,33,25",
        "x: 0, 1, 2\nf: 21, 33, 25",
        "x\t0\t1\t2\tTotal\nFrequency\t21\t33\t25\t79",
        "Number of goals 0 1 2\nObserved frequency 21 33 25",
        "Goals scored\nx: 0 1 2\nf: 21 33 25",
        "| x | 0 | 1 | 2 |\n|---|---|---|---|\n| f | 21 | 33 | 25 |",
        "x,0,1,2\nobserved,21,33,25\nexpected,20.5,32.1,26.4",
    ],
)
def test_a_table_is_read_in_any_ordinary_layout(text):
    assert rows(read(text)) == COUNTS


@pytest.mark.parametrize(
    "text",
    [
        "class,count\n0-10,41\n10-20,24\n20+,13",
        "hours,frequency\n0–10,41\n10–20,24\n≥20,13",
        "Class,Machines\n0-10,41\n10-20,24\n20+,13",
        "age,number of people\n0-10,41\n10-20,24\n20 and over,13",
        "0-10,41\n10-20,24\n20+,13",
        "wait,f,remark\n0-10,41,short\n10-20,24,\n20+,13,long",
        "wait,f\n00-10 min,41\n10-20 mins,24\n20+,13",
        "price,f\n$0-$10,41\n$10-$20,24\n$20+,13",
        "0-10 41\n10-20 24\n20+ 13\nTotal 78",
        "0 to 10  41\n10 to 20  24\n20 or more  13",
        "class f\n0 - 10 41\n10 - 20 24\n>= 20 13",
        "[0, 10),41\n[10, 20),24\n[20, inf),13",
        'interval,observed\n"[0,10)",41\n"[10,20)",24\n"[20,Inf)",13',
        "classe;effectif\n[0;10[;41\n[10;20[;24\n20+;13",
        "t f\n0 ≤ t < 10 41\n10 ≤ t < 20 24\n≥ 20 13",
        "from,to,count\n0,10,41\n10,20,24\n20,,13",
        "Lower bound,Upper bound,n\n0,10,41\n10,20,24\n20,inf,13",
        "Class,Midpoint,f\n0-10,5,41\n10-20,15,24\n20+,,13",
        "class,0-10,10-20,20+\ncount,41,24,13",
        "0-10\t10-20\t20+\n41\t24\t13",
    ],
)
def test_a_table_of_classes_is_read_in_any_ordinary_layout(text):
    assert rows(read(text)) == CLASSES


@pytest.mark.parametrize(
    ("text", "column", "frequencies"),
    [
        ("goals,matches\n0,21\n1,33\n2,25", None, "matches"),
        ("0 21\n1 33\n2 25", None, "2"),
        ("a,goals,matches\n7,0,21\n5,1,33\n9,2,25", "goals", "matches"),
        ("goals,home,away\n0,20,1\n1,30,3\n2,20,5", None, "home,away"),
        ("goals,0,1,2\nmatches,21,33,25", None, "matches"),
        ("goals,0,1,2\nmatches,21,33,25", "goals", "matches"),
        ("0 1 2\n21 33 25", None, "2"),
        ("[[0, 21], [1, 33], [2, 25]]", "1", "2"),
    ],
)
def test_any_other_table_is_read_when_its_counts_are_named(text, column, frequencies):
    assert "column" in refusal(text).field
    assert rows(read(text, column, frequencies=frequencies)) == COUNTS


@pytest.mark.parametrize("text", ["goals,matches\n0,21\n1,33\n2,25", "goals,0,1,2\nmatches,21,33,25"])
def test_the_way_to_name_the_counts_is_offered(text):
    assert 'frequencies="matches"' in str(refusal(text))


@pytest.mark.parametrize(
    "heading", ["day,count", "plate,count", "Obs#,Count", "time,count", "year,frequency", "predicted,n"]
)
def test_a_series_of_counts_is_no_table(heading):
    assert refusal(heading + "\n1,21\n2,33\n3,25").field == "column"


@pytest.mark.parametrize(
    "text",
    [
        "month,count\n2026-01,21\n2026-02,33\n2026-03,25",
        "when,count\n2001-2002,21\n2002-2003,33\n2003-2004,25",
        "when,count\n03-14,21\n03-15,33\n03-16,25",
        "hour,count\n8-9,21\n9-10,33\n10-11,25",
        "score,count\n2-1,21\n1-3,33\n0-0,25",
        "part,count\n10-40,21\n12-30,33\n11-90,25",
        "site,count\nA,21\nB,33\nC,25",
    ],
)
def test_dates_and_labels_are_not_classes(text):
    data = read(text)
    assert (data.values.tolist(), data.warnings) == ([21, 33, 25], ())


@pytest.mark.parametrize(
    ("text", "column", "values", "counts"),
    [
        ("value,count\n0,21\n1,33", "value", [0, 1], "count"),
        ("age,income\n20-29,21\n30-39,33", None, [21, 33], "income"),
        ("colour,frequency\nred,21\nblue,33", None, [21, 33], "frequency"),
    ],
)
def test_one_side_of_what_may_be_a_table_is_read_with_a_warning(text, column, values, counts):
    data = read(text, column)
    assert data.values.tolist() == values
    assert f'frequencies="{counts}"' in data.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "min,max,count\n0,10,4\n3,20,5",
        "x,n\n3.1,4\n0.2,5\n7.5,1",
        "state,total,n\nNY,253,8\nSD,276,7\nCA,38,8",
        "low,high,volume\n1,2,300\n2,3,400",
    ],
)
def test_records_are_no_table(text):
    assert "columns hold numbers" in str(refusal(text))
    assert "row" not in str(refusal(text))


def test_classes_in_different_units_are_not_run_together():
    assert str(refusal("wait,f\n30-60 s,4\n1-2 min,5", frequencies="f")).startswith("row 2")


def test_naming_a_column_overrules_the_headings():
    assert read("value,count\n0,21\n1,33", "count").values.tolist() == [21, 33]


@pytest.mark.parametrize("count", ["-3", "2.5", "", "many", "2-4", "1e16", "inf"])
def test_a_bad_count_is_refused_with_its_row(count):
    assert str(refusal(f"x,f\n0,21\n1,{count}\n2,25\n3,4")).startswith("row 3")


def test_a_bad_count_across_the_page_is_refused_with_its_row():
    assert str(refusal("Goals\nx,0,1,2\nf,21,-3,25")).startswith("row 3: '-3'")


@pytest.mark.parametrize(
    "text",
    ["x,f\n1,0.25\n2,0.75", "x,percent\n1,25\n2,75", "x,Frequency (%)\n1,25\n2,75", "x,p\n1,.25\n2,.75"],
)
def test_relative_frequencies_serve_as_weights_but_not_as_counts(text):
    assert "relative" in str(refusal(text))
    weights = table_from_text(text).curve().content.counts
    assert (weights / weights.sum()).tolist() == [0.25, 0.75]


def test_running_totals_give_their_differences():
    assert rows(read("x,cumulative\n1,4\n2,9", frequencies="cumulative")) == [("1", 4), ("2", 5)]


def test_nothing_seen_is_refused():
    assert "all zeros" in str(refusal("x,f\n1,0\n2,0"))


def test_a_large_count_stays_one_row():
    data = read("x,f\n1,1e9\n2,3000000000")
    assert (rows(data), data.content.size) == ([("1", 10**9), ("2", 3 * 10**9)], 4 * 10**9)


def test_the_classes_show_the_decimal_mark_of_the_counts():
    assert read("x;f\n0-0,5;1.049\n0,5-1;58").content.counts.tolist() == [1049, 58]


def test_an_empty_class_is_kept_as_a_cell():
    data = read("class,f\n0-1,4\n1-2,0\n2-3,5")
    assert data.content.counts.tolist() == [4, 0, 5]
    assert data.content.seen.counts.tolist() == [4, 5]


def test_counted_words_are_numbered():
    data = read("colour,count\nred,3\nblue,4", frequencies="count")
    assert rows(data) == [("1", 3), ("2", 4)]
    assert data.names == ("red", "blue")


@pytest.mark.parametrize(
    "text",
    [
        "colour,count\nred,2\ndark blue,1",
        "colour,votes\nred,2\ndark blue,1\nTotal,3",
        "colour,red,dark blue\ncount,2,1",
        "colour\nred\ndark blue\nred",
        "red\ndark blue\nred",
        "id,colour\n1,red\n2,dark blue\n3,red",
        "colour,count\nred,1\ndark blue,1\nred,1",
    ],
)
def test_words_are_categories(text):
    found = table_from_text(text).categories()
    assert (found.names, rows(found)) == (("red", "dark blue"), [("1", 2), ("2", 1)])


def test_a_column_of_words_is_chosen_among_others():
    table = table_from_text("name,colour\nAnn,red\nBo,blue\nCy,red")
    assert table.categories("colour").names == ("red", "blue")
    with pytest.raises(InputError, match="2 columns hold words"):
        table.categories()


@pytest.mark.parametrize("text", ["7\n3\n7", "x,f\n7,2\n3,1", "x,p\n3,1\n7,2"])
def test_numbers_are_their_own_categories(text):
    found = table_from_text(text).categories()
    assert (found.names, rows(found)) == ((), [("3", 1), ("7", 2)])


def test_python_takes_frequencies_classes_and_mappings():
    assert rows(dataset_of([0, 1, 2], [21, 33, 25])) == COUNTS
    assert rows(dataset_of(range(3), (count for _, count in COUNTS))) == COUNTS
    assert rows(dataset_of(Counter({0: 21, 1: 33, 2: 25}))) == COUNTS
    assert rows(dataset_of(["0-10", "10-20", "20+"], [41, 24, 13])) == CLASSES
    assert rows(dataset_of(iter([3.5, "120+"]))) == [("3.5", 1), (">=120", 1)]
    assert dataset_of(["1", "2.5"]).values.tolist() == [1, 2.5]


@pytest.mark.parametrize(
    ("values", "frequencies", "words"),
    [
        ([1, 2], [3], "one count for each of the 2"),
        ([1, 2], [3, -1], "-1 at position 2"),
        ([1, 2], [3, 1.5], "1.5 at position 2"),
        ([1, 2], [0.4, 0.6], "relative"),
        ([1, "soon"], None, "'soon' at position 2"),
        ([], [], "at least 1"),
        (["1e305+", 1], None, "1e300"),
    ],
)
def test_python_refuses_a_bad_table(values, frequencies, words):
    with pytest.raises(InputError, match=words):
        dataset_of(values, frequencies)


@pytest.mark.parametrize(
    "text",
    [
        "x\n1.5\nNA\n2",
        "x,f\n0.1,2\n1e-7,1e12",
        "class,f\n<10,1\n10-19,0\n20-29,4\n30+,2",
        "class,f\n-0.5--1e-9,1\n-1e-9-0.25,3\n>0.25,2",
        "x\n3\n<=0.5\n10-20\n15-30\n3",
    ],
)
def test_data_come_back_whole_from_a_saved_document(text, tmp_path):
    (tmp_path / "data.csv").write_text(text)
    before = read_dataset(str(tmp_path / "data.csv"))
    saved = json.dumps(
        {"format": 1, "file": "gone.csv", "file_options": {}} | before.to_json(), allow_nan=False
    )
    (tmp_path / "saved.json").write_text(saved)

    def facts(dataset: Dataset):
        seen = dataset.observations
        ends = [end.tolist() for discrete in (True, False) for end in seen.ends(discrete)]
        return dataset.plain, ends, seen.counts.tolist()

    after = dataset_in(json.loads(saved))
    assert facts(after) == facts(before) == facts(read_dataset(str(tmp_path / "saved.json")))
    assert (after.column, after.warnings, after.notes) == (before.column, before.warnings, before.notes)


def test_excel_s_histogram_gives_upper_ends():
    data = read("Bin,Frequency\n10,4\n20,9\n30,5\nMore,2")
    assert rows(data) == [("<=10", 4), ("(10, 20]", 9), ("(20, 30]", 5), (">30", 2)]


def test_values_before_colons_are_counted_unless_they_could_number_the_lines():
    assert rows(read("0: 21\n1: 33\n2: 25\n")) == COUNTS
    assert read("1: 21\n2: 33\n3: 25").values.tolist() == [21, 33, 25]
