"""Tables as exercise sheets print them."""

import json
import re
import shlex
from pathlib import Path

import pytest

from rvg_tui import InputError
from rvg_tui.cli.entry import run
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.experiment.request import read_request
from tests.files.reading import read, refusal, rows

DAYS = "Mon,Tue,Wed,Thu,Fri"
DOWN = "Day,Accidents/Mon,24/Tue,17/Wed,14/Thu,19/Fri,26"
DEMAND = "/0,0.10,00-09/1,0.25,10-34/2,0.35,35-69/3,0.30,70-99"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def lines(text):
    return text.replace("/", "\n")


def saved(text):
    Path("t.csv").write_text(lines(text))
    return "t.csv"


def drawn(name, text, uniforms, **options):
    return read_request(name, {"file": saved(text), **options}, uniforms=uniforms).draw()[0].tolist()


@pytest.mark.parametrize(
    "text",
    [
        "Demand,Probability,Random numbers" + DEMAND,
        "Number of calls,Probability,Random digit assignment" + DEMAND,
        "Demand,P(x),Interval" + DEMAND,
        "Day,Prob.,RN" + DEMAND,
        "Demand,p,Cumulative,Random numbers/0,.1,.1,01-10/1,.25,.35,11-35/2,.35,.7,36-70/3,.3,1,71-00",
        "Demand,Cumulative probability,Range/0,.1,01-10/1,.35,11-35/2,.7,36-70/3,1,71-00",
        "Demand,Frequency,Random numbers/0,2,00-09/1,5,10-34/2,7,35-69/3,6,70-99",
        "Demand,0,1,2,3/Probability,.1,.25,.35,.3/Random numbers,.09,.34,.69,.99",
        "Demand,Probability/0,10%/1,25%/2,35%/3,30%",
        "x,F(x)/0,.1/1,.35/2,.7/3,1",
        "x,P(X<=x)/0,10%/1,35%/2,70%/3,100%",
        "x,F(x)/0,.1/1,.25/2,.35/3,.3",
    ],
)
def test_a_table_of_probabilities_gives_its_values(text):
    assert drawn("categorical", text, ".09,.11,.34,.36,.69,.71") == [0, 1, 1, 2, 2, 3]


def test_names_beside_random_digits_are_the_values():
    model = model_of(
        "categorical", {"file": saved("Day,Probability,Random digits/Good,.4,01-40/Poor,.6,41-00")}
    )
    assert (model.names, model.values["weights"].tolist()) == (("Good", "Poor"), [0.4, 0.6])


def test_a_pasted_table_may_end_in_random_digits():
    model = model_of("categorical", {"values": lines("Demand,Probability,Random numbers" + DEMAND)})
    assert model.values["values"].tolist() == [0, 1, 2, 3]


def test_random_numbers_that_were_counted_stay_the_values():
    assert rows(read(lines("No,Random numbers,Frequency/1,0-4,7/2,5-9,3"))) == [("[0, 4]", 7), ("[5, 9]", 3)]


def test_probabilities_left_unused_are_named():
    file = saved("Demand,Probability,Random numbers" + DEMAND)
    (warning,) = model_of("categorical", {"file": file, "column": "Demand"}).warnings
    assert "'Probability' was not used" in warning


@pytest.mark.parametrize("heading", ["F(x)", "CDF", "Cumulative probability"])
def test_the_empirical_interpolates_a_cdf(heading):
    text = f"x,{heading}/0,0/2,0.3/5,0.8/10,1"
    assert drawn("empirical", text, ".15,.55,.9") == pytest.approx([1, 3.5, 7.5])
    model = model_of("empirical", {"data": lines(text)})
    assert "as a cdf" in model.notes[0]
    assert model_of("empirical", model.to_json()).texts == model.texts
    assert "they are relative" in str(refusal(lines(text)))


def test_a_cdf_may_jump_and_stay_level():
    text = "x,CDF/1,0.2/2,0.4/4,0.4/4,0.6/6,1"
    assert drawn("empirical", text, ".1,.3,.5,.8") == pytest.approx([1, 1.5, 4, 5])


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("x,F(x)/0,0/1,.6/2,.5/3,1", "never fall"),
        ("x,F(x)/0,0/1,.3/2,.8", "must end at 1"),
        ("x,CDF/0,0/5,.3/2,1", "out of order"),
        ("x,p/0,40%/1,0.6", "lacks the percent sign"),
    ],
)
def test_what_is_no_cdf_is_refused(text, problem):
    with pytest.raises(InputError, match=problem):
        model_of("empirical", {"file": saved(text)})


@pytest.mark.parametrize(
    "text",
    [
        DOWN,
        f"Day,{DAYS},Total/Accidents,24,17,14,19,26,100",
        f",{DAYS}/Accidents,24,17,14,19,26",
        f"{DAYS}/24,17,14,19,26",
        "Mon Tue Wed Thu Fri Total/24 17 14 19 26 100",
    ],
)
def test_counts_of_names_lie_either_way(text, capsys):
    assert run(["check", saved(text), "categorical", f"values={DAYS}", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["verdict"]["statistic"] == pytest.approx(4.9)


@pytest.mark.parametrize("heading", ["Accidents", "Number of accidents", "Lost ($)"])
def test_the_hint_of_frequencies_works_when_copied(heading, capsys):
    command = ["check", saved(DOWN.replace("Accidents", heading)), "discrete-uniform", "low=1", "high=5"]
    run([*command, "--json"])
    advice = re.search(r"give (--frequencies .*)\.$", json.loads(capsys.readouterr().out)["notes"][0])
    run([*command, "--json", *shlex.split(advice[1])])
    assert json.loads(capsys.readouterr().out)["verdict"]["statistic"] == pytest.approx(4.9)


def test_every_column_is_not_the_total():
    data = read(lines("a,b,Total/5,2,7/3,8,11"), "all")
    assert data.values.tolist() == [5, 2, 3, 8]
    assert "left out 'Total'" in data.notes[0]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("hours,failed/35,1/120,0/81,1", {"column": "hours"}),
        ("hours,failed/35,1/120,0/81,1", {"frequencies": "failed"}),
        ("time,event/35,TRUE/120,FALSE/81,TRUE", {}),
        ("life (h),censored/35,0/120,1/81,0", {"column": "1"}),
        ("x,status/35,failed/120,censored/81,failed", {}),
        ("hours,failed,units/35,1,1/120,0,1/81,1,1", {"column": "hours", "frequencies": "units"}),
    ],
)
def test_a_plain_status_column_censors(text, options):
    data = read(lines(text), **options)
    assert rows(data) == [("35", 1), (">=120", 1), ("81", 1)]
    assert "censored where" in data.notes[0]


@pytest.mark.parametrize("headings", ["hours,status", "mark,failed", "time,censor"])
def test_a_doubtful_status_column_is_warned_of(headings):
    text = lines(headings + "/35,1/120,0/81,1")
    assert read(text, 1).values.tolist() == [35, 120, 81]
    assert "120+" in read(text, 1).warnings[0]
    assert "120+" in read(text, frequencies=2).warnings[0]


@pytest.mark.parametrize("text", ["red=3, dark green = 1", "red=3\ndark green=1", "red:3; dark green=1"])
def test_typed_pairs_give_weights(text):
    model = model_of("categorical", {"values": text})
    assert (model.names, model.values["weights"].tolist()) == (("red", "dark green"), [3, 1])


def test_other_names_with_numbers_stay_names():
    assert "weights=" in model_of("categorical", {"values": "red 3, green 1"}).warnings[0]
    for text in ("n=1,n=2", "x<=1,y>=2", "Route 1,Route 2", '"a=1","b=2"'):
        model = model_of("categorical", {"values": text})
        assert (model.names, model.warnings) == (tuple(text.replace('"', "").split(",")), ())
        assert model_of("categorical", model.texts).names == model.names
