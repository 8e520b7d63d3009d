"""The user's own uniforms, and antithetic ones."""

import io
import math
import sys

import numpy as np
import pytest

import rvg_tui
from rvg_tui import InputError, explain, report, sample
from rvg_tui.distributions.catalogue import distributions, model_of
from tests.support.commands import document

U = [0.62, 0.15, 0.88, 0.47, 0.09, 0.73]
TYPED = ",".join(map(str, U))
METHODS = [
    (each.name, method.name)
    for each in distributions()
    for method in each.methods
    if method.valid.holds(**model_of(each.name, {}).values)
]


def test_the_worked_exercises():
    assert sample("exponential", rate=0.5, uniforms=U) == pytest.approx([-2 * math.log(1 - u) for u in U])
    mirrored = sample("exponential", rate=0.5, uniforms=U, antithetic=True)
    assert mirrored == pytest.approx([-2 * math.log(u) for u in U])
    assert sample("normal", uniforms=U)[:2] == pytest.approx([0.57473, 0.79105], abs=1e-5)
    assert sample("beta", method="rejection", uniforms=U).tolist() == [0.62, 0.09]
    counted = explain("poisson", rate=3, method="product", uniforms=U).to_dict()
    assert [(each["value"], each["uniforms"]) for each in counted["variates"]] == [(3, U[:4])]
    assert counted["uniforms_left_over"] == 2


@pytest.mark.slow
@pytest.mark.parametrize(("name", "method"), METHODS)
def test_a_sources_uniforms_give_its_variates_and_no_more_are_used(name, method):
    drawn = explain(name, 4, method=method, seed=3).to_dict()["variates"]
    stream = rvg_tui.uniforms(5000, seed=3)
    used = 1 + stream.tolist().index(drawn[-1]["uniforms"][-1])
    expected = sample(name, 4, method=method, seed=3)
    assert np.array_equal(sample(name, method=method, uniforms=stream[:used]), expected)
    assert explain(name, 4, method=method, uniforms=stream).to_dict()["uniforms_left_over"] == 5000 - used
    with pytest.raises(InputError, match=f"{used - 1} uniforms ran out after making [23] variates"):
        sample(name, 4, method=method, uniforms=stream[: used - 1])


def test_antithetic_mirrors_any_source():
    plain = rvg_tui.uniforms(50, seed=1, source="minstd")
    assert np.array_equal(rvg_tui.uniforms(50, seed=1, source="minstd", antithetic=True), 1 - plain)
    assert np.array_equal(
        sample("gamma", 9, seed=1, source="minstd", antithetic=True), sample("gamma", 9, uniforms=1 - plain)
    )
    assert np.isfinite(sample("exponential", uniforms=[1e-30], antithetic=True)).all()


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"uniforms": [0.5, 1]}, "above 0 and below 1; got 1 at position 2"),
        ({"uniforms": "0.5, 0.2, 0"}, "got 0 at position 3"),
        ({"uniforms": "-0.5"}, "got -0.5 at position 1"),
        ({"uniforms": []}, "got 0"),
        ({"uniforms": "0.5,zero"}, "got 'zero' at position 2"),
        ({"uniforms": [0.5]}, "ran out before method box-muller made 1 variate"),
        ({"uniforms": U, "seed": 1}, "take the place of a seed"),
        ({"uniforms": U, "source": "randu"}, "take the place of a source"),
    ],
)
def test_bad_uniforms_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        sample("normal", **settings)


def test_typed_filed_and_piped_uniforms_agree(rvg, tmp_path, monkeypatch):
    (tmp_path / "u.txt").write_text(".62 .15 .88\n.47 .09 .73\n")
    (tmp_path / "commas.txt").write_text("\n".join(map(str, U)).replace(".", ","))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("\n".join(map(str, U)).encode())))
    for given in (TYPED, "u.txt", "commas.txt", "-"):
        status, out, err = rvg(f"sample uniform -n 4 --uniforms {given}")
        assert (status, list(map(float, out.split()))) == (0, U[:4])
        assert err == "Your 6 uniforms made 4 variates, with 2 left over.\n"


def test_the_command_of_a_report_makes_it_again(rvg):
    first = report("weibull", uniforms=U, antithetic=True, intervals=2).to_dict()
    again = document(rvg, first["command"].removeprefix("rvg "))
    assert (again["summary"], again["tests"]) == (first["summary"], first["tests"])
    assert (again["seed"], again["uniforms"], again["antithetic"]) == (None, U, True)


def test_each_front_end_names_the_option_its_own_way(rvg):
    assert "antithetic=True" in explain("exponential", uniforms=U).to_dict()["variates"][0]["steps"][-1]
    assert (
        "--antithetic" in document(rvg, f"explain exponential --uniforms {TYPED}")["variates"][0]["steps"][-1]
    )
    for line in (f"normal --uniforms {TYPED}", f"exponential --uniforms {TYPED} --antithetic"):
        assert "Many books" not in rvg(f"explain {line}")[1]


def test_the_books_other_convention_is_mentioned_once(rvg):
    assert rvg(f"explain exponential --uniforms {TYPED}")[1].count("Many books") == 1


HUNDREDTHS = [k / 100 for k in range(1, 100)]


@pytest.mark.parametrize("antithetic", [False, True])
@pytest.mark.parametrize(
    ("law", "by_hand"),
    [
        ("discrete-uniform(low=1, high=100)", lambda k: k + 1),
        ("floor(100U)", lambda k: k),
        ("ceil(100U)", lambda k: k),
        ("bernoulli(p=0.3)", lambda k: k <= 30),
        ("categorical(values=1,2,3,4, weights=.7,.1,.13,.07)", lambda k: 1 + (k > 70) + (k > 80) + (k > 93)),
        ("binomial(trials=2, p=0.3)", lambda k: (k > 49) + (k > 91)),
        ("geometric(p=0.3)", lambda k: next(n for n in range(1, 30) if 100 * 7**n <= (100 - k) * 10**n)),
    ],
)
def test_a_uniform_on_a_boundary_falls_as_it_does_by_hand(law, by_hand, antithetic):
    expected = [by_hand(100 - k if antithetic else k) for k in range(1, 100)]
    assert sample(law, uniforms=HUNDREDTHS, antithetic=antithetic).tolist() == expected
    worked = explain(law, uniforms=HUNDREDTHS, antithetic=antithetic).to_dict()["variates"]
    assert [each["value"] for each in worked] == expected
