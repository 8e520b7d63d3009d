"""Named categories, weights left out, and frequency tables for the categorical and the empirical."""

import csv
import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rvg_tui import InputError
from rvg_tui.distributions.catalogue import model_of, read_expression
from rvg_tui.experiment.request import read_request
from rvg_tui.files.write.saving import lines_of, save_variates

COLOURS = ("red", "green", "blue")


def masses(model):
    points = model.law.points(-np.inf, np.inf, 100)
    keys = [model.names[int(x)] for x in points] if model.names else points.tolist()
    return dict(zip(keys, model.law.density(points).tolist(), strict=True))


def drawn(name, uniforms, **parameters):
    return read_request(name, parameters, uniforms=uniforms).draw()[0].tolist()


def reopened(model):
    """From the JSON that is saved, and from the texts that a command holds."""
    return model_of(model.name, json.loads(json.dumps(model.to_json()))), model_of(model.name, model.texts)


@pytest.mark.parametrize(
    ("values", "names"),
    [
        *(
            (text, COLOURS)
            for text in ("red,green,blue", " red, green, blue, ", "red green blue", "red;green;blue")
        ),
        *(
            (text, COLOURS)
            for text in ("red\ngreen\r\nblue\n", "['red', 'green', 'blue']", "{red, green, blue}")
        ),
        (list(COLOURS), COLOURS),
        (np.array(COLOURS), COLOURS),
        ("dark red, sky  blue", ("dark red", "sky blue")),
        ('"Lee, Ann",Bo', ("Lee, Ann", "Bo")),
        ("A+,A-,0-10,[/bold],=1+1,größer", ("A+", "A-", "0-10", "[/bold]", "=1+1", "größer")),
    ],
)
def test_names_are_read_as_people_write_them_and_weigh_the_same(values, names):
    model = model_of("categorical", {"values": values})
    assert model.names == model.law.names == names and not model.warnings
    assert masses(model) == pytest.approx(dict.fromkeys(names, 1 / len(names)))


@settings(max_examples=150)
@given(st.lists(st.text("ab1 ,;:\"'()[]=", min_size=1, max_size=5), min_size=2, max_size=4))
def test_any_names_come_back_from_what_is_saved(values):
    try:
        model = model_of("categorical", {"values": values})
    except InputError as error:
        assert error.field == "values"
    else:
        assert [masses(each) for each in reopened(model)] == [masses(model)] * 2


@pytest.mark.parametrize(
    "names", [COLOURS, ("dark red", "a=b", "(c)", "pi"), ("Lee, Ann", "Bo"), ("it's", "x")]
)
def test_names_come_back_from_an_expression(names):
    assert read_expression(model_of("categorical", {"values": names}).expression, "case").names == names


def test_names_are_drawn_in_their_own_order_and_repeats_add_up():
    assert drawn("categorical", [0.49, 0.51, 0.76], values="red,green,red,blue") == [0, 1, 2]
    (worked,) = read_request("categorical", {"values": "red,green,blue"}, uniforms=[0.62]).walk()
    assert worked.steps == ["U = 0.6200 → F(red) = 0.3333 < U ≤ F(green) = 0.6667 → X = green"]


def test_a_slip_among_numbers_is_pointed_out():
    (warning,) = model_of("categorical", {"values": "1,2,3o,4"}).warnings
    assert "'3o' is not a number" in warning


def test_only_three_numbers_keep_their_unequal_weights_and_say_so():
    three = model_of("categorical", {"values": "4,5,6"})
    assert masses(three) == pytest.approx({4: 0.2, 5: 0.5, 6: 0.3})
    assert 'weights="equal"' in three.warnings[0]
    for arguments in ({"values": "4,5,6", "weights": "Equal"}, {"values": "4,5"}, {"values": "4,5,6,7"}):
        model = model_of("categorical", arguments)
        assert len(set(masses(model).values())) == 1 and not model.warnings


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ("red", "2 or more names"),
        ("red,,blue", "got nothing at position 2"),
        ("red," + "b" * 61, "1 to 60 printable characters"),
        ("red,\x1b[2J", "printable"),
    ],
)
def test_bad_names_are_explained(values, words):
    with pytest.raises(InputError, match=words):
        model_of("categorical", {"values": values})


def test_names_are_printed_and_saved_and_stay_text_in_a_spreadsheet(tmp_path):
    names, block = ("red", "=1+1", "@x", "-a", "1-2", 'a,"b"'), np.arange(6)
    assert lines_of(block, names).splitlines() == list(names)
    for ending in ("csv", "json", "npy", "txt"):
        save_variates(str(tmp_path / f"x.{ending}"), [block[:1], block[1:]], 6, {}, names)
    rows = list(csv.reader((tmp_path / "x.csv").read_text().splitlines()))
    assert rows == [["x"], ["red"], ["'=1+1"], ["'@x"], ["'-a"], ["'1-2"], ['a,"b"']]
    assert json.loads((tmp_path / "x.json").read_text())["values"] == list(names)
    assert (
        np.load(tmp_path / "x.npy").tolist() == (tmp_path / "x.txt").read_text().splitlines() == list(names)
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("value,count\n0,2\n1,5\n3,3\n", {0: 0.2, 1: 0.5, 3: 0.3}),
        ("x\tfrequency\n0.5\t1000000000\n2\t3000000000\n", {0.5: 0.25, 2: 0.75}),
        ("colour,count\nred,1\ndark blue,3\n", {"red": 0.25, "dark blue": 0.75}),
        ("days\n3\n7\n3\n3\n", {3: 0.75, 7: 0.25}),
    ],
)
def test_a_categorical_reads_a_table_from_a_file_or_pasted_and_saves_it_whole(text, expected, tmp_path):
    (file := tmp_path / "t.csv").write_text(text)
    from_file, pasted = model_of("categorical", {"file": file}), model_of("categorical", {"values": text})
    assert from_file.texts == {"file": str(file)}
    file.unlink()
    for model in (from_file, model_of("categorical", from_file.to_json()), pasted, *reopened(pasted)):
        assert masses(model) == pytest.approx(expected) and not model.warnings


def test_pairs_give_values_with_their_weights_unless_those_are_given():
    assert masses(model_of("categorical", {"values": "red:1, green:3"})) == {"red": 0.25, "green": 0.75}
    assert masses(model_of("categorical", {"values": "2:10%; 5:90%"})) == pytest.approx({2: 0.1, 5: 0.9})
    assert masses(model_of("categorical", {"values": "2:1,5:9", "weights": "equal"})) == {2: 0.5, 5: 0.5}


@pytest.mark.parametrize(
    "text",
    [
        "class,count\n0-10,41\n10-20,24\n20-40,35\n",
        "class,count\n20-40,35000000000\n0-10,41000000000\n10-20,24000000000\n",
        "interval;relative frequency\n[0, 10);0.41\n[10, 20);0.24\n[20, 40);0.35\n",
    ],
)
def test_classes_give_a_piecewise_linear_cdf_and_save_whole(text, tmp_path):
    (file := tmp_path / "t.csv").write_text(text)
    saved = model_of("empirical", {"file": file}).to_json()
    file.unlink()
    pasted = model_of("empirical", {"data": text})
    for model in (
        model_of("empirical", saved),
        *reopened(pasted),
        read_expression(pasted.expression, "case"),
    ):
        assert model.law.cdf(np.array([0.0, 5, 10, 20, 30, 40])) == pytest.approx(
            [0, 0.205, 0.41, 0.65, 0.825, 1]
        )
        assert model.law.moments.mean == pytest.approx(0.41 * 5 + 0.24 * 15 + 0.35 * 30)
        assert drawn("empirical", [0.62], **model.texts) == pytest.approx([18.75])


def test_values_with_counts_draw_what_their_list_does():
    u = np.linspace(0.01, 0.99, 30).tolist()
    assert drawn("empirical", u, data="1:3, 2:1, 5:2") == pytest.approx(
        drawn("empirical", u, data="1,1,1,2,5,5")
    )
    assert drawn("empirical", [0.2, 0.3], data="1:1000000000, 2:3000000000") == [1, 2]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ("0-10:41, 10+:13", "two ends; got '>=?10'"),
        ("0-10:41, 5-20:13", "do not overlap"),
        ("1:0.5, 2:0.5", "For probabilities, use categorical"),
        ("1:1", "2 or more values"),
        ("a,b\n1,2\n3,5", "one column, or a table"),
    ],
)
def test_a_table_that_gives_no_cdf_is_explained(data, words):
    with pytest.raises(InputError, match=words) as caught:
        model_of("empirical", {"data": data})
    assert caught.value.field == "data"
