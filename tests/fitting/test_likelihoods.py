"""Maximum likelihood for lists, tables, classes and censored values, against SciPy and the textbook."""

import numpy as np
import pytest
from scipy import optimize, stats

from rvg_tui import fit
from rvg_tui.distributions.catalogue import read_expression
from rvg_tui.fitting.sample import Sample
from tests.support.rankings import unjudged

COUNTS = np.array([21, 33, 25, 13, 5, 3])
AT_0 = {"floc": 0}
STANDARD = {"floc": 0, "fscale": 1}


def estimate(values, name, frequencies=None, **held):
    return unjudged(values, name, held, frequencies).fits[0]


@pytest.mark.parametrize(
    ("name", "law", "fixed", "held"),
    [
        ("beta", stats.beta(2, 5), STANDARD, {}),
        ("cauchy", stats.cauchy(3, 2), {}, {}),
        ("chi-square", stats.chi2(4), STANDARD, {}),
        ("f", stats.f(5, 10), STANDARD, {}),
        ("gumbel", stats.gumbel_r(3, 2), {}, {}),
        ("pareto", stats.pareto(3, 0, 2), AT_0, {}),
        ("student-t", stats.t(4), STANDARD, {}),
        ("scaled-t", stats.t(4, 50, 3), {}, {}),
        ("shifted-exponential", stats.expon(5, 2), {}, {}),
        ("shifted-gamma", stats.gamma(3, -40, 2), {}, {}),
        ("shifted-weibull", stats.weibull_min(2, 5, 3), {}, {}),
        ("shifted-lognormal", stats.lognorm(0.6, 5, 3), {}, {}),
        ("normal", stats.norm(3, 2), {"floc": 2.5}, {"mean": 2.5}),
        ("normal", stats.norm(3, 2), {"fscale": 3}, {"variance": 9}),
        ("gamma", stats.gamma(3, 0, 2), {"floc": 0, "fscale": 4}, {"scale": 4}),
        ("weibull", stats.weibull_min(2, 0, 3), {"floc": 0, "f0": 1.5}, {"shape": 1.5}),
        ("uniform", stats.uniform(0, 3), AT_0, {"low": 0}),
        ("shifted-gamma", stats.gamma(3, 10, 2), {"floc": 9}, {"shift": 9}),
        ("student-t", stats.t(4, 50, 3), {"floc": 50}, {"location": 50}),
    ],
)
def test_likelihoods_peak_where_scipys_do(name, law, fixed, held):
    x = law.rvs(200, random_state=1)
    peak = law.dist.logpdf(x, *law.dist.fit(x, *law.args[:-2], **fixed)).sum()
    assert estimate(x, name, **held).log_likelihood == pytest.approx(peak, abs=1e-3)


@pytest.mark.parametrize("name", ["shifted-gamma", "shifted-weibull"])
def test_a_likelihood_that_runs_off_at_the_smallest_value_is_stopped_short_of_it(name):
    x = 10 + (stats.gamma if "gamma" in name else stats.weibull_min).rvs(0.5, size=300, random_state=1)
    found = estimate(x, name)
    assert found.edges == ("shift",) and 10 - 1e-3 < found.values["shift"] < x.min()
    assert found.values["shape"] == pytest.approx(0.5, abs=0.07)


def test_whole_parameters_equal_a_search():
    x = stats.binom.rvs(12, 0.4, size=300, random_state=1)
    for held, chance in (({}, lambda n: x.mean() / n), ({"p": 0.1}, lambda _: 0.1)):
        trials = max(range(x.max(), 200), key=lambda n: stats.binom.logpmf(x, n, chance(n)).sum())
        assert estimate(x, "binomial", **held).values["trials"] == trials
    marked = max(range(12, 45), key=lambda k: stats.hypergeom.logpmf(x, 50, k, 12).sum())
    assert estimate(x, "hypergeometric", population=50, draws=12).values == {"successes": marked}


def test_given_trials_need_no_variance_below_the_mean():
    found = estimate(range(6), "binomial", COUNTS, trials=10)
    assert found.values == {"p": pytest.approx(0.157, rel=1e-6)}
    assert found.aic == pytest.approx(2 - 2 * COUNTS @ stats.binom.logpmf(range(6), 10, 0.157))


@pytest.mark.parametrize(
    "name", ["poisson", "geometric", "discrete-uniform", "normal", "exponential", "uniform"]
)
def test_a_table_of_a_billion_has_the_estimates_of_its_list(name):
    listed, table = estimate(np.repeat(range(6), COUNTS), name), estimate(range(6), name, COUNTS * 10**7)
    assert table.values == {
        key: value if isinstance(value, str) else pytest.approx(value, rel=1e-6)
        for key, value in listed.values.items()
    }
    assert table.log_likelihood == pytest.approx(listed.log_likelihood * 10**7)


@pytest.mark.parametrize(
    ("cuts", "statistic", "df"), [([0, 1, 2, 3, 4], 0.3332, 4), ([0, 1, 2, 3], 0.0715, 3)]
)
def test_the_users_cells_give_the_textbooks_chi_square(cuts, statistic, df):
    (found,) = fit(range(6), "poisson", frequencies=COUNTS, cuts=cuts).to_dict()["fits"]
    (test,) = found["tests"]
    assert (found["parameters"], test["df"]) == ({"rate": 1.57}, df)
    assert test["statistic"] == pytest.approx(statistic, abs=5e-5)
    assert (
        test["p_value"] == found["verdict"]["p_value"] == pytest.approx(stats.chi2.sf(test["statistic"], df))
    )
    assert test["critical_value"] == pytest.approx(stats.chi2.isf(0.05, df))
    assert found["chi_square_table"]["observed"] == [*COUNTS[: df + 1], COUNTS[df + 1 :].sum()]
    assert found["chi_square_table"]["expected"][0] == pytest.approx(100 * np.exp(-1.57))


def test_classes_are_fitted_by_their_own_likelihood():
    ranking = fit(["0-10", "10-20", "20-40", "40+"], "exponential", frequencies=[41, 24, 22, 13])
    (found,) = ranking.to_dict()["fits"]
    assert found["parameters"]["rate"] == pytest.approx(0.051793, abs=5e-7)
    assert (found["tests"][0]["statistic"], found["tests"][0]["df"]) == (pytest.approx(0.0564, abs=5e-5), 2)


def test_an_open_class_of_counts_holds_its_end():
    def loss(rate):
        return -COUNTS @ np.append(stats.poisson.logpmf(range(5), rate), stats.poisson.logsf(4, rate))

    rate = optimize.minimize_scalar(loss, bounds=(1, 2)).x
    assert estimate([0, 1, 2, 3, 4, "5+"], "poisson", COUNTS).values["rate"] == pytest.approx(rate, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "family", "fixed"),
    [("weibull", stats.weibull_min, AT_0), ("lognormal", stats.lognorm, AT_0), ("normal", stats.norm, {})],
)
def test_censored_estimates_equal_scipys(name, family, fixed):
    x, limits = stats.gamma.rvs(3, size=(2, 80), random_state=1)
    left, right = x < 1, (x > limits + 1)
    texts = np.where(left, "<1", np.where(right, [f"{each + 1}+" for each in limits], x.astype(str)))
    data = stats.CensoredData(x[~left & ~right], left=np.ones(left.sum()), right=limits[right] + 1)
    theirs = family(*family.fit(data, **fixed))
    assert estimate(texts.tolist(), name).law.cdf(x) == pytest.approx(theirs.cdf(x), abs=1e-4)


def test_the_distance_is_kolmogorovs():
    x = stats.expon.rvs(size=60, random_state=1)
    found = estimate(x, "normal")
    assert found.distance == pytest.approx(stats.kstest(x, stats.norm(x.mean(), x.std()).cdf).statistic)
    found = estimate([str(each) if each < 1.5 else "1.5+" for each in x], "exponential")
    grid = np.linspace(0, 1.5, 200_001)
    gaps = stats.ecdf(x).cdf.evaluate(grid) - stats.expon.cdf(grid, scale=1 / found.values["rate"])
    assert found.distance == pytest.approx(np.abs(gaps).max(), abs=1e-4)


@pytest.mark.parametrize("size", [64, 65, 129, 5000])
def test_the_widest_gap_is_found_wherever_it_lies_in_a_long_list(size):
    law = read_expression("uniform", "distribution").law
    even = (np.arange(size) + 0.5) / size
    samples = [*np.sort(np.random.default_rng(1).random((40, size))), even**2, 0.9 * even, 0.1 + 0.9 * even]
    found = [Sample.of(x, discrete=False).distance(law) for x in samples]
    assert found == pytest.approx(stats.ks_1samp(samples, lambda u: u, method="asymp", axis=1).statistic)
