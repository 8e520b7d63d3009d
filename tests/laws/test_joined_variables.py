"""Products, order statistics, random parameters and compound sums: events, moments and supports."""

import itertools
import math
from dataclasses import astuple

import numpy as np
import pytest
from scipy import integrate, special, stats

import rvg_tui
from rvg_tui.analysis.summary import moments_are_incomplete
from rvg_tui.distributions.catalogue import distributions, model_of
from rvg_tui.distributions.formulas.dependence import standardise
from rvg_tui.distributions.formulas.exact import law_of as law_of_plan
from rvg_tui.distributions.formulas.parameter import read_formula
from rvg_tui.laws.derived.work_budget import watch_work
from tests.laws.test_formula_laws import law_of

pytestmark = pytest.mark.slow
INF, NAN = math.inf, math.nan
CLAIMS = "sum(exponential(mean=100), times=poisson(rate=3))"


@pytest.mark.parametrize(
    ("text", "event", "expected"),
    [
        ("U1*U2", "X <= 0.25", 0.596574),
        ("median(dice/10, dice/10) = 0.15", "X = 1", 2 / 36),
        ("var(dice/10, dice/10) = 0.005", "X = 1", 10 / 36),
        ("poisson(rate=gamma(shape=2))", "X <= 3", 0.8125),
        ("P = beta(a=2, b=3); binomial(trials=10, p=P)", "X = 4", 0.139860),
        (CLAIMS, "X > 500", 0.185061),
        (CLAIMS, "X = 0", math.exp(-3)),
        ("median(exponential, times=5)", "X <= 1", 0.736436),
        ("mean(resample(data=3,5,8,13,21), times=5)", "X > 12", 0.22944),
        ("poisson(rate=2)*Z", "X = 0", math.exp(-2)),
        ("max(Z1, 0)*min(Z2, 0)", "X = 0", 0.75),
        ("Z1*Z2", "X > 1", integrate.quad(special.k0, 1, INF)[0] / math.pi),
        ("Z1/Z2", "X > 1e6", stats.cauchy.sf(1e6)),
        ("U1*U2", "X < 1e-30", 1e-30 * (1 + 30 * math.log(10))),
        ("poisson(rate=gamma(shape=2))", "X > 100", stats.nbinom.sf(100, 2, 0.5)),
        ("median(U, times=1001)", "X < 0.1", stats.beta.cdf(0.1, 501, 501)),
        ("cos(pi*dice/2)", "X = 0", 1 / 2),
        ("cos(pi*dice/2)", "X > 0", 1 / 6),
        ("sin(10^-dice^2)", "X > 0", 1),
    ],
)
def test_an_event_has_its_textbook_probability(text, event, expected):
    assert law_of(text).known
    assert rvg_tui.probability(text, event) == pytest.approx(expected, rel=4e-6, abs=0)


@pytest.mark.parametrize(
    ("text", "mean", "sd", "support"),
    [
        ("Z1/Z2", NAN, NAN, (-INF, INF)),
        ("U1/U2", INF, INF, (0, INF)),
        ("Z/U", NAN, NAN, (-INF, INF)),
        ("-U*pareto(shape=1.5)", -1.5, INF, (-INF, 0)),
        ("normal(mean=1e6)*normal(mean=50)", 5e7, math.sqrt(1e12 + 2501), (-INF, INF)),
        ("(1 + U1)/(U2 - 2)", -1.5 * math.log(2), math.sqrt(7 / 6 - 2.25 * math.log(2) ** 2), (-2, -0.5)),
        ("median(exponential, times=5)", 47 / 60, math.sqrt(1 / 25 + 1 / 16 + 1 / 9), (0, INF)),
        ("geometric(p=U)", INF, INF, (1, INF)),
        ("geometric(p=beta(a=2, b=3))", 4, INF, (1, INF)),
        ("discrete-uniform(low=0, high=poisson(rate=4))", 2, math.sqrt(10 / 3), (0, INF)),
        ("min(floor(ln(U)/ln(0.7)), times=2)", 0.49 / 0.51, 0.7 / 0.51, (0, INF)),
        (CLAIMS, 300, math.sqrt(60000), (0, INF)),
        ("sum(U/1000, times=poisson(rate=3))", 0.0015, 0.001, (0, INF)),
        ("antithetic(exp(U))", math.e - 1, 0.06254996, (math.exp(0.5), (1 + math.e) / 2)),
        ("sin(poisson(rate=1))", math.exp(math.cos(1) - 1) * math.sin(math.sin(1)), None, (-1, 1)),
    ],
)
def test_moments_and_supports_are_true(text, mean, sd, support):
    law = law_of(text)
    assert law.moments.mean == pytest.approx(mean, rel=1e-5, nan_ok=True)
    assert sd is None or law.moments.sd == pytest.approx(sd, rel=1e-6, nan_ok=True)
    assert law.support == pytest.approx(support) and not moments_are_incomplete(law)


@pytest.mark.parametrize("half", [2, 50, 2000])
def test_an_even_median_of_exponentials_is_a_sum_of_spacings(half):
    """By Rényi's representation."""
    means = np.append(1 / np.arange(half + 1, 2 * half + 1), 0.5 / half)
    sd = math.sqrt(means @ means)
    expected = means.sum(), sd, 2 * (means**3).sum() / sd**3
    law = law_of(f"median(exponential, times={2 * half})")
    assert astuple(law.moments)[:3] == pytest.approx(expected, rel=1e-5)


def test_a_tail_that_the_quadrature_leaves_out_does_not_make_a_variance_finite():
    """E[X²] is the mean of geometric(p=U), whose tail is 1/(k + 1)."""
    assert not math.isfinite(law_of("sqrt(geometric(p=U))").moments.sd)


def test_an_even_median_of_dice_matches_the_count_of_outcomes():
    values, counts = np.unique(
        np.median(list(itertools.product(range(1, 7), repeat=4)), axis=1), return_counts=True
    )
    assert law_of("median(dice, times=4)").density(values) == pytest.approx(counts / 6**4)


@pytest.mark.parametrize("times", [2, 4, "dice"])
@pytest.mark.parametrize("term", ["resample(data=2.1,0.4,-1.3,0.2)", "dice/10", "sqrt(dice)", "ln(dice)"])
def test_every_drawn_median_of_fractions_is_a_value_of_its_distribution(term, times):
    text = f"median({term}, times={times})"
    assert (law_of(text).density(rvg_tui.sample(text, 500, seed=1)) > 0).all()


def test_every_location_and_scale_that_is_rewritten_as_arithmetic_is_one():
    """A parameter that is 1 or 2 must give the mixture of the family's own two distributions."""
    tried = 0
    for family in distributions():
        for form in (form.name for main in family.parameters for form in main.forms):
            try:
                plan = read_formula(f"{family.name}({form}=1 + (U < 0.5))", "of").plan
                laws = [model_of(family.name, {form: value}).law for value in (1, 2)]
            except rvg_tui.InputError:
                continue
            if any(standardise(plan, name) for name in plan.variables):
                x, tried = laws[0].quantile(np.array([0.2, 0.7])), tried + 1
                assert law_of_plan(plan).cdf(x) == pytest.approx((laws[0].cdf(x) + laws[1].cdf(x)) / 2), (
                    family.name,
                    form,
                )
    assert tried > 30


def test_a_derivation_reports_progress_and_can_be_cancelled():
    seen = []

    def cancel_late(fraction):
        seen.append(fraction)
        if fraction > 0.02:
            raise KeyboardInterrupt

    with watch_work(cancel_late), pytest.raises(KeyboardInterrupt):
        law_of("sum(student-t, times=9998)")
    assert len(seen) > 3 and seen == sorted(seen)


def test_a_truncation_is_not_refused_for_a_quantile_just_under_an_atom():
    """P(X ≤ 3) is (3/6)·(3/7), and P(X < 2) is (1/6)·(2/7)."""
    assert rvg_tui.probability("truncate(max(dice, 7U), low=2)", "X <= 3") == pytest.approx(7 / 40)


@pytest.mark.parametrize("text", ["bernoulli(p=U) - 0.5", "median(dice, times=4) - 3.5"])
def test_a_symmetric_distribution_shows_no_rounding_as_its_mean_or_skewness(text):
    moments = law_of(text).moments
    assert (moments.mean, moments.skewness) == (0, 0)
