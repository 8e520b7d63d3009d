"""Data that are words, checked against named categories."""

import json
from collections import Counter

import pytest
from scipy import stats

from rvg_tui import InputError, check
from rvg_tui.cli.entry import run
from rvg_tui.experiment import report
from rvg_tui.experiment.saved import experiment_in

SEEN = {"red": 21, "green": 33, "blue": 25}
WORDS = list(Counter(SEEN).elements())
LAW = ["categorical", "values=blue,red,green", "weights=1,1,2"]
RIGHT = stats.chisquare([25, 21, 33], [19.75, 19.75, 39.5])


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def assert_right(document):
    verdict = document["verdict"]
    assert (verdict["statistic"], verdict["p_value"]) == pytest.approx(tuple(RIGHT))


@pytest.mark.parametrize(
    "text",
    [
        "colour,count\nred,21\ngreen,33\nblue,25\nTotal,79",
        "colour,cars\nRed,21\nGreen,33\nBlue,25",
        "colour,red,green,blue\nfrequency,21,33,25",
        "\n".join(WORDS),
        "id,colour,length\n" + "\n".join(f"{row},{word},4.{row}" for row, word in enumerate(WORDS, 1)),
    ],
    ids=["table", "other heading and case", "across", "list", "records"],
)
def test_a_file_s_names_are_matched_whatever_their_order_and_reopen(text, tmp_path):
    (tmp_path / "seen.csv").write_text(text)
    assert run(["check", "seen.csv", *LAW, "-o", "saved.json"]) == 0
    (tmp_path / "seen.csv").unlink()
    saved = json.loads((tmp_path / "saved.json").read_text())
    assert_right(saved)
    again = experiment_in(saved)
    assert_right(report.check(again.origin, again.model, again.question).to_dict())


@pytest.mark.parametrize(("values", "counts"), [(WORDS, None), (SEEN, None), (list(SEEN), [21, 33, 25])])
def test_python_takes_names(values, counts):
    law = {"values": ["blue", "red", "green"], "weights": [1, 1, 2]}
    assert_right(check(values, "categorical", frequencies=counts, **law).to_dict())


def test_a_name_that_the_law_lacks_is_refused():
    with pytest.raises(InputError, match="'blue' is not among them"):
        check(WORDS, "categorical", values="red,green")


def test_a_law_of_numbers_numbers_the_names_only_when_they_are_counted(tmp_path, capsys):
    def checked(*options):
        assert run(["check", "seen.csv", "discrete-uniform", "low=1", "high=3", "--json", *options]) == 0
        return json.loads(capsys.readouterr().out)

    (tmp_path / "seen.csv").write_text("colour,count\nred,21\ngreen,33\nblue,25")
    assert "give --frequencies count" in checked()["notes"][0]
    counted = checked("--frequencies", "count")
    assert counted["verdict"]["statistic"] == pytest.approx(stats.chisquare([21, 33, 25]).statistic)
    assert "1 for 'red', 2 for 'green' and 3 for 'blue'" in " ".join(counted["notes"])
