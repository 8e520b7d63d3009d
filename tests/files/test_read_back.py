"""What rvg saves, it reads back."""

import csv
import json
from collections import Counter

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import rvg_tui
from rvg_tui.cli.entry import run
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.experiment.dataset import Dataset, read_dataset
from rvg_tui.files.read.reader import table_from_text
from rvg_tui.files.write.saving import VARIATE_FORMATS, save_variates

# Each looks like something else: a missing value, a heading, a number, a row, a comment or a formula.
NAMES = [
    *("NA", "n/a", "null", "NaN", "None", "*", "x", "count", "Total", "red", "Łódź", "1", "007", "1,5"),
    *("3+", "0-9", "<5", "5%", "12:30", "Route 1", "a, b", "a;b", "a|b", 'say "hi"', "1 | 2 5", "[a]", "{b}"),
    *("#1", "# note", "sep=;", "+ve", "=SUM(A1)", "'tis", "'+1", "inf"),
]
draws = st.lists(st.sampled_from(NAMES), min_size=2, max_size=5, unique=True).flatmap(
    lambda names: st.tuples(st.just(names), st.lists(st.sampled_from(names), min_size=1, max_size=12))
)


def save(path, names, drawn):
    save_variates(str(path), [np.array(list(map(names.index, drawn)))], len(drawn), {}, names)
    return str(path)


def weights_in(file):
    model = model_of("categorical", {"file": file})
    return dict(zip(model.names or model.values["values"], model.values["weights"], strict=True))


@settings(max_examples=60, derandomize=True, deadline=None)
@given(draws)
@example((["1,5", "NA"], ["1,5"]))
def test_saved_names_are_counted_against_the_names_that_were_drawn_from(tmp_path_factory, case):
    names, drawn = case
    for ending in VARIATE_FORMATS:
        file = save(tmp_path_factory.getbasetemp() / f"saved.{ending}", names, drawn)
        data = read_dataset(file, names=names).as_numbers(names)
        seen = data.observations
        assert {names[int(k)]: n for k, n in zip(seen.low, seen.counts, strict=True)} == Counter(drawn), file
        assert not data.warnings


@settings(max_examples=60, derandomize=True, deadline=None)
@given(draws)
def test_saved_names_make_a_categorical(tmp_path_factory, case):
    names, drawn = [*case[0], "blue"], [*case[1], "blue"]
    for ending in ("csv", "json", "npy"):
        file = save(tmp_path_factory.getbasetemp() / f"saved.{ending}", names, drawn)
        assert weights_in(file) == Counter(drawn), file


@pytest.mark.parametrize("ending", VARIATE_FORMATS)
@pytest.mark.parametrize(
    "names",
    [
        ["+ve", "-ve", "zero"],
        ["Route 1", "Route 2"],
        ["1", "2", "many"],
        ["x", "y", "z"],
        ["0-9", "10-19", "more"],
        ["Total", "a, b", "#1", "*"],
    ],
)
def test_the_commands_read_back_a_sample_whatever_comes_first(names, ending, tmp_path, capsys):
    file, values = str(tmp_path / f"saved.{ending}"), ",".join(f'"{name}"' for name in names)
    for first in names:
        drawn = [first, *names * 8]
        assert weights_in(save(file, names, drawn)) == Counter(drawn)
    run(["sample", "categorical", f"values={values}", "-n", "40", "--seed", "1", "-o", file])
    run(["check", file, "categorical", f"values={values}", "--json"])
    assert json.loads(capsys.readouterr().out)["size"] == 40


@pytest.mark.parametrize("ending", VARIATE_FORMATS)
@pytest.mark.parametrize("name", ["normal", "poisson", "bernoulli", "pareto", "multinormal"])
@pytest.mark.parametrize("size", [1, 2, 50])
def test_saved_numbers_read_back_exactly(name, size, ending, tmp_path):
    file = str(tmp_path / f"saved.{ending}")
    run(["sample", name, "-n", str(size), "--seed", "3", "-o", file])
    data = read_dataset(file, vectors=name == "multinormal")
    assert data.values.tolist() == rvg_tui.sample(name, size, seed=3).tolist()


def test_quotes_leave_the_names_as_they_are_for_other_programs(tmp_path):
    names = ["red", "NA", "Route 1", 'say "hi"']
    with open(save(tmp_path / "saved.csv", names, names), newline="", encoding="utf-8") as file:
        assert list(csv.reader(file)) == [["x"], *([name] for name in names)]


def test_without_quotes_na_is_missing():
    data = table_from_text("x\nred\nNA\nblue\nred").names_or_data()
    assert (data.names, data.warnings) == (("red", "blue"), ("Skipped 1 empty or NA cell.",))


def test_a_first_name_that_comes_again_among_numbers_is_no_heading():
    data = table_from_text("F\n1\n2\n1\nF\n2\n1\n2\nF").names_or_data()
    assert dict(zip(data.names, data.content.counts, strict=True)) == {"F": 3, "1": 3, "2": 3}


def test_a_first_name_that_was_taken_for_a_heading_is_not_lost_in_silence():
    data = Dataset.of(table_from_text("F\n1\n2\n1\nF\n2").names_or_data(), "-", {})
    assert "Took 'F' at the top as a heading" in data.as_numbers(["1", "2", "F"]).warnings[0]


GOALS, COLOURS = "1\n2\n2\n" * 9, "red\nblue\nblue\n" * 9


@pytest.mark.parametrize(
    ("text", "weights"),
    [
        ("A 3\nB 3\nA 4\n" * 5, {3: 10, 4: 5}),
        ("pass 1\nfail 0\npass 1\n" * 5, {0: 5, 1: 10}),
        ("x\n" + '"1,5"\n2\n2\n' * 9, {1.5: 9, 2: 18}),
        ("1,2,2\n" * 8 + "1\n2,2", {1: 9, 2: 18}),
        (f"```\n{GOALS}```", {1: 9, 2: 18}),
        (f"x\n(goals)\n{GOALS}", {1: 9, 2: 18}),
        (f"x\n# spring\n{GOALS}", {1: 9, 2: 18}),
        *(
            (heading + GOALS + end, {1: 9, 2: 18})
            for heading in ("", "x\n")
            for end in ("Total 45", "Total\n45", "Source: lab", "\x1a")
        ),
        (COLOURS + "Total 27", {"red": 9, "blue": 18}),
        (COLOURS + "\x1a", {"red": 9, "blue": 18}),
        ("\nred,3\n\nblue,4\n\ngreen,5", {"red": 3, "blue": 4, "green": 5}),
    ],
)
def test_a_file_that_rvg_did_not_save_is_not_taken_for_saved_names(text, weights, tmp_path):
    (file := tmp_path / "mine.csv").write_text(text)
    assert weights_in(str(file)) == weights


@pytest.mark.parametrize(
    "body",
    [
        "3\n4\n5 or more\n",
        "1 to 2\n2 to 3\n3 to 4\n",
        "1-2 cm\n2-3 cm\n3-4 cm\n",
        '"1,5"\n2\n3\n',
        '""\n1\n2\n3\n',
    ],
)
def test_values_that_repeat_under_x_are_no_words(body):
    table = table_from_text("x\n" + body * 5)
    assert not table.columns[0].words
    assert Dataset.of(table.data(), "-", {}).size == 15


def test_known_names_beside_their_counts_are_a_table(tmp_path):
    (file := tmp_path / "mine.txt").write_text("red 3\nblue 4\nred 3\n")
    assert read_dataset(str(file), names=["red", "blue"]).size == 3
