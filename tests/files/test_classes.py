"""Classes and censored values in cells."""

from pathlib import Path

import numpy as np
import pytest

from rvg_tui.experiment.dataset import read_dataset
from tests.files.reading import read, refusal, rows

CASES = Path(__file__).parents[1] / "data" / "cases"
FORMS = {
    "[10, 20]": ["10-20", "10–20", "10 - 20", "10 to 20", "10..20", "[10, 20]", "10 ≤ x ≤ 20"],
    "[10, 20)": ["[10, 20)", "[10,20)", "[10; 20[", "10-<20", "10 to under 20", "10 <= x < 20"],
    "(10, 20]": ["(10, 20]", "]10;20]", ">10-20", "10 < x ≤ 20"],
    "(10, 20)": ["(10, 20)"],
    "[-20, -10]": ["-20--10", "−20–−10", "-20 to -10", "-20 - -10"],
    "[-1.5, 0.5]": ["-1.5-0.5", "-1.5-.5"],
    "[1e-5, 0.001]": ["1e-5-1e-3"],
    ">=120": ["120+", "120 +", ">=120", "≥ 120", "120 or more", "at least 120", "[120, ∞)"],
    ">120": [">120", "> 120", "over 120", "More than 120", "x > 120"],
    "<0.5": ["<0.5", "< .5", "under 0.5", "less than 0.5", "(-inf, 0.5)"],
    "<=-2": ["<=-2", "≤−2", "-2 or less", "up to -2"],
}


def table_of(classes):
    return read("x,f\n" + "".join(f"{each},1\n" for each in classes.split())).content


@pytest.mark.parametrize(("cell", "meaning"), [(cell, key) for key, cells in FORMS.items() for cell in cells])
def test_each_way_to_write_an_interval(cell, meaning):
    for layout in ("x\n{}\n1.25\n7", "{}\n1.25\n7", "who\tx\na\t{}\nb\t1.25\nc\t7"):
        assert rows(read(layout.format(cell))) == [(meaning, 1), ("1.25", 1), ("7", 1)], layout


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x\n<0,5\n1,25\n7,5", ["<0.5", "1.25", "7.5"]),
        ("<0,5\n1,25\n7\n2,5", ["<0.5", "1.25", "7", "2.5"]),
        ("x\n0,5-1,5\n1,5-2,5", ["[0.5, 1.5)", "[1.5, 2.5]"]),
        ("x;f\n0-0,25;4\n0,25-0,5;3", ["[0, 0.25)", "[0.25, 0.5]"]),
        ("x;f\n[0,5; 1,5);4\n[1,5; 2,5);3", ["[0.5, 1.5)", "[1.5, 2.5)"]),
        ("x\tf\n500-1,000.5\t4\n1,000.5+\t3", ["[500, 1000.5)", ">=1000.5"]),
        ("12 120+ 33", ["12", ">=120", "33"]),
        ("12, 120+, 33", ["12", ">=120", "33"]),
        ("0-10 10-20", ["[0, 10)", "[10, 20]"]),
        ("c\n<0.5\n<0.5\n<0.5\n2", ["<0.5", "<0.5", "<0.5", "2"]),
        ("who,c\na,<0.5\nb,<0.5\nc,2", ["<0.5", "<0.5", "2"]),
        ("id,c\n1,0-10\n2,10-20\n3,0-10", ["[0, 10)", "[10, 20]", "[0, 10)"]),
        ("10-20\n15-30\n20-25", ["[10, 20]", "[15, 30]", "[20, 25]"]),
    ],
)
def test_intervals_among_separators_and_decimal_commas(text, expected):
    assert read(text).content.texts == expected


def test_a_block_keeps_a_column_that_is_censored_throughout():
    assert read("6+ 9 10+\n7 8 11+", "all").content.texts == [">=6", "9", ">=10", "7", "8", ">=11"]


def test_an_ambiguous_mark_in_a_class_is_asked_about():
    assert refusal("x\tf\n1,000-2,000\t4\n2,000-3,000\t5").field == "decimal"


@pytest.mark.parametrize(
    ("classes", "members"),
    [
        ("0-2 2-4 4-6", [[0, 1], [2, 3], [4, 5, 6]]),
        ("4-6 2-4 0-2", [[4, 5, 6], [2, 3], [0, 1]]),
        ("<2 2-4 4-6 6+", [[0, 1], [2, 3], [4, 5], [6, 7]]),
        ("<=2 2-4 4-6 >6", [[0, 1, 2], [3, 4], [5, 6], [7]]),
        ("0-2 2-4 >4", [[0, 1, 2], [3, 4], [5, 6, 7]]),
        ("0 0-2 2-4", [[0], [1, 2], [3, 4]]),
        ("0-1 2-3 4-5 6+", [[0, 1], [2, 3], [4, 5], [6, 7]]),
        ("0 1 2-4 5+", [[0], [1], [2, 3, 4], [5, 6, 7]]),
        ("0 1 2 >2", [[0], [1], [2], [3, 4, 5, 6, 7]]),
    ],
)
def test_each_count_falls_in_one_class(classes, members):
    above, up_to = table_of(classes).ends(True)
    assert [[k for k in range(8) if a < k <= b] for a, b in zip(above, up_to, strict=True)] == members


@pytest.mark.parametrize(
    ("classes", "boundaries"),
    [
        ("10-20 20-30", [10, 20, 30]),
        ("10-19 20-29 30-39", [9.5, 19.5, 29.5, 39.5]),
        ("0-9 10-19 20+", [0, 9.5, 19.5, np.inf]),
        ("<10 10-19 20-29 >29", [-np.inf, 9.5, 19.5, 29.5, np.inf]),
        ("1.0-1.4 1.5-1.9 2.0-2.4", [0.95, 1.45, 1.95, 2.45]),
        ("100-190 200-290", [95, 195, 295]),
        ("-10--1 0-9", [-10.5, -0.5, 9.5]),
    ],
)
def test_classes_of_measurements_meet(classes, boundaries):
    above, up_to = table_of(classes).ends(False)
    assert (above.tolist(), up_to.tolist()) == (boundaries[:-1], boundaries[1:])


@pytest.mark.parametrize("classes", ["10-20 30-40", "0-1 1-2 3-4"])
def test_a_class_left_out_is_not_shared_among_its_neighbours(classes):
    assert table_of(classes).gap == 0


def test_censored_lifetimes_are_read_and_counted():
    dataset = read_dataset(str(CASES / "censored.csv"))
    seen = dataset.observations
    assert (seen.size, seen.low[seen.open_ended].tolist()) == (100, [120] * 24)
    assert "24 values as censored" in dataset.notes[0]


@pytest.mark.parametrize("cell", ["ND", "<LOD", "censored", "120*", ">120 h", "120 h+", "20-10", "2026-03"])
def test_an_unreadable_limit_is_refused_with_no_advice_to_empty_it(cell):
    message = str(refusal(f"x\n3\n{cell}\n4\n5"))
    assert message.startswith("row 3")
    assert "empty" not in message
