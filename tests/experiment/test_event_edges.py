"""Probabilities, supports and moments at the edges: atoms, signed zeros, ends and far tails."""

import math

import pytest
from scipy import stats

from rvg_tui import InputError, probability, quantile, report, sample
from rvg_tui.analysis.summary import moments_are_incomplete
from rvg_tui.distributions.catalogue import model_of
from tests.support.commands import document, flat

INF = math.inf


def law_of(text):
    return model_of(text, {}).law


@pytest.mark.parametrize(
    ("formula", "event", "expected"),
    [
        ("2 - wald(mean=1, shape=1)", "1 < X < 2", stats.invgauss.cdf(1, 1)),
        ("wald", "X > -0.0", 1),
        ("binomial(trials=100, p=0.07)", "X >= 100*0.07", stats.binom.sf(6, 100, 0.07)),
        ("binomial(trials=100, p=0.07)", "X = 7.000000000000001", stats.binom.pmf(7, 100, 0.07)),
        ("mean(dice, times=3)", "abs(X - 3) <= 1/3", 73 / 216),
        ("mean(dice, times=3)", "abs(X - 3) < 1/3", 25 / 216),
        ("min(exponential, 3)/10", "X <= 0.3", 1),
        ("min(exponential, 3)/10", "X = 0.3", math.exp(-3)),
        ("min(exponential, 3)/10", "X > 0.3", 0),
        ("truncate(min(exponential, 3)/10, high=0.3)", "X = 0.3", math.exp(-3)),
        ("ln(dice) + ln(dice)", "X = ln(12)", 4 / 36),
        ("dice - 1", "X <= 0.3 - 0.1 - 0.2", 1 / 6),
        ("dice", "X <= 3 or X >= 3.0000000000000004", 1),
        ("dice", "X >= 3.000000001", 1 / 2),
        ("dice + 1e15", "X = 1e15 + 2", 1 / 6),
        ("dice/100 + 1e12", "X < 1e12 + 0.025", 1 / 3),
        ("normal", "0 < X < 1e-15", 1e-15 * stats.norm.pdf(0)),
        ("min(exponential, 3)/10 - 0.3", "X = 0", math.exp(-3)),
        ("uniform(1e15, 1e15 + 1)", "X <= 1e15 + 0.5", 0.5),
        ("gamma(shape=2, rate=1)", "X < 1e-151", 0.5e-302),
        ("cauchy", "X > 1e300", 1e-300 / math.pi),
        ("zipf < 1e16", "X <= 1", 1),
    ],
)
def test_an_event_at_an_edge(formula, event, expected):
    assert probability(formula, event) == pytest.approx(expected, rel=1e-6, abs=0)


def test_a_truncation_draws_the_atom_at_its_bound():
    assert sample("truncate(binomial(trials=100, p=0.07), low=100*0.07)", 100, seed=1).min() == 7


def test_a_report_survives_the_cdf_at_minus_zero():
    assert report("min(coin, wald(mean=2, shape=5))", 100, seed=1).model.law.support == (0, 1)


@pytest.mark.parametrize(
    ("formula", "ends"),
    [
        ("sqrt(-2ln(U))", [0, INF]),
        ("ln(-ln(U))", [-INF, INF]),
        ("floor(ln(U)/ln(0.7))", [0, INF]),
        ("-ln(U)", [0, INF]),
        ("U^2", [0, 1]),
        ("atan(poisson)", [0, math.pi / 2]),
        ("max(Z1, Z2, 9)", [9, INF]),
    ],
)
def test_the_support_is_not_where_doubles_end(formula, ends):
    assert quantile(formula, [0, 1]).tolist() == ends


@pytest.mark.parametrize(
    ("formula", "mean", "variance"),
    [
        ("floor(Z + U)", 0, 7 / 6),
        ("floor((Z + U)/100)", -0.315626809, 0.315626809 * (1 - 0.315626809)),
        ("ceil(exponential + U)", 2, 2 / (math.e - 1)),
        ("floor(student-t(df=5) + U)", 0, 5 / 3 + 1 / 6),
    ],
)
def test_a_rounded_sum_has_its_moments(formula, mean, variance):
    moments = law_of(formula).moments
    assert (moments.mean, moments.sd**2) == pytest.approx((mean, variance), abs=2e-5)


def test_a_moment_is_undefined_only_where_both_tails_are_heavy():
    for undefined in ("cauchy", "cauchy + U", "student-t(df=3)", "1/Z"):
        assert not moments_are_incomplete(law_of(undefined))
    for unknown in ("max(zipf(5), dice/2) + Z", "2*(max(zipf(5), dice/2) + Z)"):
        law = law_of(unknown)
        assert law.known and math.isnan(law.moments.mean) and moments_are_incomplete(law)


@pytest.mark.parametrize(
    ("formula", "event", "expected"),
    [
        ("exponential + exponential(rate=2)", "X > 51 | X > 50", math.exp(-1)),
        ("truncate(exponential + exponential(rate=2), low=3)", "X > 41 | X > 40", math.exp(-1)),
        ("2*geometric(p=0.9)", "X > 132 | X > 130", 0.1),
        ("2*geometric(p=0.9)", "X = 3", 0),
        ("poisson(rate=3) + poisson(rate=2)", "X > 150", stats.poisson.sf(150, 5)),
        ("poisson(rate=3) + U", "X > 50", stats.poisson.sf(49, 3)),
        ("sum(U, times=12)", "X > 11.99", 0.01**12 / math.factorial(12)),
        ("U1 + U2", "X >= 2", 0),
        ("min(Z, 9)", "X = 9", stats.norm.sf(9)),
        ("min(Z1, Z2, 9)", "X = 9", stats.norm.sf(9) ** 2),
        ("max(Z1, Z2, 9)", "X > 9", 2 * stats.norm.sf(9)),
        ("Z + U", "X < 100", 1),
        ("min(exponential + exponential(rate=2), Z)", "X < -1", stats.norm.cdf(-1)),
        ("max(Z + U, cauchy)", "X > 20", stats.cauchy.sf(20)),
    ],
)
def test_a_far_tail_is_worked_out_again(formula, event, expected):
    assert probability(formula, event) == pytest.approx(expected, rel=1e-6, abs=0)


def test_a_symmetric_sum_s_median_is_zero():
    assert quantile("student-t + laplace", 0.5)[0] == 0
    assert report("student-t + laplace", 50, seed=1).margins[0].summary["median"].theory == 0


def test_one_part_s_accurate_range_does_not_limit_the_whole():
    assert quantile("floor(poisson(rate=3) - beta(a=2, b=3))", 0.01)[0] == -1
    assert quantile("floor((Z + U)/100)", [0.1, 0.9]).tolist() == [-1, 0]
    assert quantile("max(Z + U, cauchy)", 0.99)[0] == pytest.approx(stats.cauchy.ppf(0.99))
    assert math.isfinite(law_of("min(exponential + exponential(rate=2), Z)").moments.kurtosis)


def test_a_far_quantile_is_worked_out_again():
    # The sum is the larger of two exponentials, with F(x) = (1 − e^−x)².
    assert quantile("-exponential - exponential(rate=2)", 2e-40)[0] == pytest.approx(math.log(1e-40))
    assert quantile("geometric(p=0.5)", 1 - 2**-50)[0] == 50


def test_past_its_accuracy_a_distribution_gives_a_bound_or_declines(rvg):
    with pytest.raises(InputError, match=r"P\(X > 30\) cannot be worked out .* from about 0 to .*e-55"):
        probability("Z + U", "X > 30")
    with pytest.raises(InputError, match="cannot be worked out"):
        probability("zipf(2)", "X = 1e17")  # 6e-35, which a difference of two tails would give as 0
    with pytest.raises(InputError, match="the 1e-100 quantile cannot be worked out"):
        quantile("Z + U", [0.5, 1e-100])
    found = document(rvg, 'probability "Z + U" --of "X > 30" --quantiles 0.5,1e-100')
    assert (found["probability"], found["quantiles"]) == (None, [pytest.approx(0.5), None])
    assert (
        found["probability_bounds"][0]
        <= stats.norm.sf(30)
        < stats.norm.sf(29)
        <= found["probability_bounds"][1]
    )


@pytest.mark.parametrize(
    ("event", "printed"),
    [
        ("X > 30", "< 1e-54"),
        ("X < 30", "> 1 − 1e-54"),
        ("X > 31 | X > 30", "unknown"),
        ("X > 16", f"{stats.norm.pdf(15) - 15 * stats.norm.sf(15):.3g}"),
    ],
)
def test_the_command_prints_only_the_digits_that_are_known(rvg, event, printed):
    assert flat(rvg(f'probability "Z + U" --of "{event}"')[1]).strip().endswith(f") {printed}")


def test_a_typed_function_s_tails_are_given_as_far_as_they_are_known():
    assert probability("custom", "X > 700", pdf="exp(-x)", low=0) == pytest.approx(
        math.exp(-700), rel=1e-8, abs=0
    )
    typed = {"cdf": "erf(x)", "low": 0}
    assert probability("custom", "X < 1e-20", **typed) == pytest.approx(math.erf(1e-20), rel=1e-8, abs=0)
    with pytest.raises(InputError, match="cannot be worked out"):
        probability("custom", "X > 5.5", **typed)  # 7.36e-15, where 1 − F gives 7.33e-15
    with pytest.raises(InputError, match="cannot be worked out"):
        quantile("custom", 1 - 1e-14, cdf="x^5/(1+x^5)", low=0)
