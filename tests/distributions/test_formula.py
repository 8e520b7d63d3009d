"""`formula` as users meet it: its draws and steps, and its place in every command."""

import json
import math

import numpy as np
import pytest
from scipy import special, stats

import rvg_tui
from rvg_tui import InputError
from rvg_tui.distributions.catalogue import find, model_of
from tests.support.chart_reader import Chart, growing_histogram
from tests.support.sampler_cases import request
from tests.support.step_arithmetic import check_steps

EXAMPLES = [each["of"] for each in find("formula").examples]
INVERTED = ["truncate(Z*Z, low=3)", "truncate(normal, low=8)", "mixture + 1", "truncate(max(Z, 0), high=1)"]


def document(text, **settings):
    return rvg_tui.report(text, seed=1, **settings).to_dict()


def test_two_dice_are_whole_numbers_judged_by_chi_square():
    report = rvg_tui.report("dice + dice", seed=1)
    saved = report.to_dict()
    assert report.values.dtype == np.int64 and set(report.values) == set(range(2, 13))
    assert (saved["distribution"], saved["parameters"]) == ("formula", {"of": "dice + dice"})
    assert saved["verdict"]["test"] == "chi-square"
    assert rvg_tui.probability("dice + dice", "X = 7") == pytest.approx(1 / 6)


def test_the_textbook_answers():
    assert rvg_tui.probability("U1 + U2 + U3", "X <= 1") == pytest.approx(1 / 6, abs=1e-9)
    assert rvg_tui.probability("max(Z, 0)", "X = 0") == pytest.approx(0.5)
    assert rvg_tui.quantile("Z^2", [0.95]) == pytest.approx([3.841459])
    assert document("max(exponential, times=5)")["summary"]["mean"]["theory"] == pytest.approx(137 / 60)
    assert document("truncate(normal, low=8)")["summary"]["mean"]["theory"] == pytest.approx(8.121368)


@pytest.mark.parametrize(
    ("text", "uniforms", "expected"),
    [
        ("truncate(normal, low=8)", [0.62], 8.118291),
        ("truncate(exponential, low=1, high=2)", [0.5], -math.log((math.exp(-1) + math.exp(-2)) / 2)),
        ("truncate(max(Z, 0), high=1)", [0.59], 0),
        ("-ln(U)/2", [0.62], -math.log(0.62) / 2),
        ("dice + 10*U2 + 100*U1", [0.1, 0.2, 0.9], 18),
        ("U10 - U9", [0.1, 0.7], 0.6),
        ("Z2 - 10*dice + U", [0.25, 0.975, 0.4], special.ndtri(0.975) - 30 + 0.25),
        ("U - U^2", [0.3], 0.21),
        ("X = dice; 10X + X + dice", [0.4, 0.9], 39),
        ("sum(U, times=2) + U", [0.1, 0.2, 0.4], 0.7),
        ("max(10*dice + U, times=2)", [0.5, 0.9, 0.25, 0.1], 60.5),
        ("X = dice; sum(X*U, times=2)", [0.4, 0.5, 0.25], 2.25),
        ("exp(Z) + exp(rate=2)", [0.5, 0.5], 1 + math.log(2) / 2),
        ("student-t(df=1) - 1", [0.75], 0),
        ("0.1*dice + 0.2 = 0.3", [0.1], 1),
    ],
)
def test_given_uniforms_are_used_in_the_stated_order(text, uniforms, expected):
    assert rvg_tui.sample(text, uniforms=uniforms) == pytest.approx([expected], abs=5e-7)
    mirrored = [1 - u for u in uniforms]
    assert rvg_tui.sample(text, uniforms=mirrored, antithetic=True) == pytest.approx([expected], abs=5e-7)


@pytest.mark.parametrize("text", [*EXAMPLES, *INVERTED, "mean(dice/3, times=20)"])
def test_the_first_variates_are_the_same_whatever_the_size_and_in_the_steps(text):
    model = model_of("formula", {"of": text})
    many = request(model, None, 6000).draw()[0]
    assert request(model, None, 5).draw()[0].tolist() == many[:5].tolist()
    assert [each.value for each in request(model, None, 2).walk()] == many[:2].tolist()


@pytest.mark.parametrize(
    "text", [*EXAMPLES, "(-Z1)^3 - Z2/(-2)", "abs(Z)^U + min(U, Z)", "mean(Z, times=3)", "√(2 + floor(U))"]
)
def test_the_steps_show_each_uniform_and_their_arithmetic_works_out(text):
    for worked in request(model_of("formula", {"of": text}), None, 5).walk():
        checked = check_steps(worked.steps)
        unread = [each for each in checked.unread if not each.startswith(("F(", "U ≤ F(", "pdf("))]
        assert checked.compared and (checked.wrong, unread) == ([], []), worked.steps
        shown = [f"{u:.4f}" for u in worked.uniforms if 0.01 < u < 0.9999]
        assert [u for u in shown if u not in " ".join(worked.steps)] == []


def test_the_steps_read_as_worked_by_hand(rvg):
    out = rvg('explain "4*(U1^2 + U2^2 <= 1)" --uniforms 0.6,0.3')[1]
    steps = "U1 = 0.6000 U2 = 0.3000 0.6000² = 0.3600 0.3000² = 0.0900 0.3600 + 0.0900 = 0.4500"
    assert f"{steps} is 0.4500 ≤ 1? yes → 1 4·1 = 4 X = 4" in " ".join(out.split())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("ln(Z)", "Z = Φ⁻¹(0.1587) = −0.9998; ln(−0.9998) is undefined"),
        ("1/(dice - 1)", "1/0 is undefined"),
        ("exp(1000/U)", "is too large"),
        ("sum(sqrt(Z), times=2)", "term 1: √(−0.9998) is undefined"),
    ],
)
def test_an_undefined_draw_is_shown(text, words):
    with pytest.raises(InputError) as caught:
        rvg_tui.sample(text, uniforms=[0.1587, 0.9])
    assert words in str(caught.value) and caught.value.field == "of"


def test_with_no_theory_the_verdict_waits_for_a_law_to_be_named():
    box_muller = "R = sqrt(-ln(U1)); R*cos(2*pi*U2) + R*sin(2*pi*U2)"
    alone = document(box_muller)
    assert alone["verdict"]["outcome"] == "inconclusive"
    assert "no exact distribution is known" in alone["verdict"]["message"]
    assert {pair["theory"] for pair in alone["summary"].values()} == {None}
    assert document(box_muller, against="normal", alpha=1e-4)["verdict"]["outcome"] == "consistent"
    assert document(box_muller, against="2*Z")["verdict"]["outcome"] == "rejected"
    with pytest.raises(InputError, match="no exact distribution"):
        rvg_tui.probability(box_muller, "X < 0")


def test_the_mean_has_student_s_interval_unless_it_is_infinite():
    report = rvg_tui.report("U1*U2", seed=1)
    expected = stats.ttest_1samp(report.values, 0).confidence_interval()
    assert report.to_dict()["mean_interval"] == pytest.approx(list(expected))
    assert "with 95% interval" in report.notes[-1]
    endless = document("1/U")
    assert endless["mean_interval"] is None and "The mean is infinite" in endless["notes"][-1]
    assert "no 95% interval" in document("Z1/Z2", against="cauchy")["notes"][-1]


def test_a_formula_serves_in_check_a_mixture_and_sample_means(rvg):
    throws = [a + b for a in range(1, 7) for b in range(1, 7)] * 10
    assert rvg_tui.check(throws, "dice + dice", alpha=0.2).verdict.outcome == "consistent"
    assert rvg_tui.check(throws, "2*dice", alpha=0.2).verdict.outcome == "rejected"
    components = "0.25*Z^2 + 0.75*formula(5 + exponential)"
    expected = 0.25 * stats.chi2.cdf(6, 1) + 0.75 * stats.expon.cdf(1)
    assert rvg_tui.probability("mixture", "X < 6", components=components) == pytest.approx(expected)
    assert "centre on 7 with sd σ/√k = 1.208" in rvg('means "dice + dice" k=4 -n 100 --seed 1')[1]


def test_a_saved_report_s_command_makes_it_again(rvg):
    first = json.loads(rvg('report "X = Z; -X^2 + U" --against "1 - exponential" --seed 3 --json')[1])
    assert json.loads(rvg(first["command"].removeprefix("rvg ") + " --json")[1]) == first


@pytest.mark.parametrize(
    ("text", "key", "words"),
    [
        ("mixture(dice + dice)", "warnings", "+ chooses one of the 2 components"),
        ("mixture(dice + dice)", "warnings", "formula"),
        ("X = dice; sum(X, times=3)", "warnings", "3 terms of the sum are all the same"),
        ("exp(2) + U", "notes", "exp(2) is the number 7.38906"),
    ],
)
def test_a_likely_slip_is_pointed_out(text, key, words):
    assert words in " ".join(document(text)[key])


def test_weights_say_that_a_choice_is_meant():
    assert document("mixture(0.5*dice + 0.5*dice)")["warnings"] == []


def test_in_the_steps_the_expected_counts_stand_level_with_bars_that_match_them():
    throws = np.array([a + b for a in range(1, 7) for b in range(1, 7)] * 5)
    margin = rvg_tui.check(throws, "dice + dice").margins[0]
    chart, totals = Chart(growing_histogram(margin, throws, 60, 20)), np.arange(2, 13)
    chart.assert_marks(totals, 5 * (6 - abs(totals - 7)))


def test_a_quantile_where_the_cdf_is_level_only_to_a_double():
    assert rvg_tui.quantile("1/Z", [0.25, 0.5, 0.75]) == pytest.approx([-1.482602, 0, 1.482602])
    assert rvg_tui.quantile("U + floor(2U)", [0.5]) == pytest.approx([0.5])  # a true gap gives its lower end


def test_against_is_advised_only_where_it_would_help():
    advice = "name it with against="
    unknown = "sin(U1 + U2)*U1"
    assert advice in rvg_tui.report(unknown, 20, seed=1).verdict.message
    assert advice not in rvg_tui.report("normal", 20, seed=1, against=unknown).verdict.message
    assert advice not in rvg_tui.check([0.1, 0.2, 0.3, 0.4, 0.5], unknown).verdict.message


@pytest.mark.parametrize(("law", "stands_in"), [("U1 + U2", True), ("custom", True), ("gamma", False)])
def test_a_comparison_says_when_the_other_sample_is_not_scipy_s(law, stands_in):
    assert ("no sampler" in " ".join(rvg_tui.report(law, 20, seed=1, compare=True).notes)) == stands_in
