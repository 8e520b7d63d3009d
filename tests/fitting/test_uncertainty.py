"""Standard errors and intervals, against R and against closed-form Fisher information."""

import math

import numpy as np
import pytest
from scipy import special, stats

from rvg_tui import fit, sample
from rvg_tui.distributions.catalogue import distributions
from rvg_tui.experiment.dataset import dataset_of, read_dataset
from rvg_tui.fitting.ranking import rank
from rvg_tui.fitting.request import read_fit_request
from tests.support.rankings import CASES

N = 200
Z = stats.norm.ppf(0.975)


def scores(law, size=N):
    return law.ppf((np.arange(size) + 0.5) / size)


def one(data, family, alpha=0.05, **held):
    """The estimates and their uncertainties, without the bootstrap."""
    dataset = data if hasattr(data, "content") else dataset_of(data)
    reading = rank(dataset, read_fit_request(family, held, alpha=alpha)).reading
    return reading.fits[0].values, reading.uncertainties(reading.fits[0])


def errors(found):
    return [each.standard_error for each in found.values()]


@pytest.mark.parametrize(
    ("file", "column", "family", "from_r"),
    [
        ("../aircondit.csv", "hours", "weibull", [0.1638, 13.63]),
        ("censored.csv", None, "weibull", [0.1747, 6.71]),
        ("left-right.csv", "left..right", "lognormal", [0.0700, 0.0528]),
    ],
)
def test_standard_errors_equal_r(file, column, family, from_r):
    assert errors(one(read_dataset(str(CASES / file), column), family)[1]) == pytest.approx(from_r, rel=1e-3)


def gamma_variances(shape, rate):
    trigamma = special.polygamma(1, shape)
    return np.array([shape, rate**2 * trigamma]) / (shape * trigamma - 1)


def von_mises_variances(mean, concentration):
    length = special.i1(concentration) / special.i0(concentration)
    return 1 / (concentration * length), 1 / (1 - length / concentration - length**2)


@pytest.mark.parametrize(
    ("family", "law", "variances"),
    [
        ("normal", stats.norm(1e6, 0.01), lambda mean, sd: (sd**2, sd**2 / 2)),
        ("exponential", stats.expon(scale=1e-20), lambda rate: [rate**2]),
        ("gamma", stats.gamma(0.4), gamma_variances),
        ("gamma", stats.gamma(5000), gamma_variances),
        ("laplace", stats.laplace(3, 2), lambda location, scale: (scale**2, scale**2)),
        ("poisson", stats.poisson(4), lambda rate: [rate]),
        ("bernoulli", stats.bernoulli(0.02), lambda p: [p * (1 - p)]),
        ("geometric", stats.geom(0.3), lambda p, counts: [p**2 * (1 - p)]),
        ("von-mises", stats.vonmises(0.5), von_mises_variances),
    ],
)
def test_standard_errors_are_those_of_fishers_information(family, law, variances):
    values, found = one(scores(law), family)
    assert errors(found) == pytest.approx(np.sqrt(np.array(variances(**values)) / N), rel=2e-3)


def test_a_table_a_held_parameter_and_a_long_list_have_theirs_too():
    _, found = one({0: 10**9, 1: 3 * 10**9, 2: 10**9}, "binomial", trials=4)
    assert errors(found) == pytest.approx([math.sqrt(0.25 * 0.75 / (4 * 5e9))], rel=1e-4)
    _, found = one(scores(stats.norm(), 150_000), "normal")
    assert errors(found) == pytest.approx(np.sqrt(np.array([1, 0.5]) / 150_000), rel=1e-3)


def test_intervals_follow_alpha_and_stay_in_range():
    values, found = one([0.1, 0.7, 3.3, 0.02, 9.1], "exponential", alpha=0.001)
    factor = math.exp(stats.norm.ppf(0.9995) / math.sqrt(5))
    assert found["rate"].interval == pytest.approx(
        (values["rate"] / factor, values["rate"] * factor), rel=1e-4
    )
    logits = special.logit(0.1) + np.array([-Z, Z]) / math.sqrt(10 * 0.1 * 0.9)
    assert one([1] + [0] * 9, "bernoulli")[1]["p"].interval == pytest.approx(special.expit(logits), rel=1e-4)


def test_an_end_at_the_extreme_value_has_its_exact_interval():
    x = 2 + np.random.default_rng(1).random(12)

    # n(min − shift)/(Σ(x − min)/(n − 1)) is F(2, 2n − 2), and so for a Pareto's logarithms.
    def lowest(y):
        return y.min() - stats.f.ppf(0.95, 2, 22) * (y - y.min()).sum() / 11 / 12

    assert one(x, "shifted-exponential")[1]["shift"][:2] == (None, pytest.approx((lowest(x), x.min())))
    assert one(x, "pareto")[1]["minimum"].interval == pytest.approx((math.exp(lowest(np.log(x))), x.min()))
    # (high − max)/(high − min) is beta(1, n − 1).
    gap = stats.beta.ppf(0.95, 1, 11)
    assert one(x, "uniform")[1]["high"].interval == pytest.approx(
        (x.max(), (x.max() - gap * x.min()) / (1 - gap))
    )


def test_coarse_rounding_widens_the_interval_to_hold_the_true_value():
    counts = np.round(5000 * np.diff(stats.norm.cdf(np.arange(-4.5, 5))))
    values, found = one(dict(zip(range(-4, 5), counts, strict=True)), "normal")
    assert found["sd"].interval[0] < 1 < 1.03 < values["sd"] < found["sd"].interval[1]


@pytest.mark.parametrize(
    ("family", "law", "name", "reason"),
    [
        ("triangular", stats.triang(0.3), "mode", "corner"),
        ("shifted-gamma", stats.gamma(3, 5), "shift", "end of the distribution"),
        ("shifted-weibull", stats.weibull_min(0.6, 5), "shape", "shift at the edge"),
        ("binomial", stats.binom(10, 0.5), "p", "trials is a whole number"),
        ("gev", stats.genextreme(0.7), "scale", "-0.5 or less"),
        ("zero-inflated-poisson", stats.binom(4, 0.4), "zeros", "zeros at the edge"),
    ],
)
def test_where_the_theory_fails_there_is_a_reason_instead(family, law, name, reason):
    found = one(scores(law), family)[1][name]
    assert found[:2] == (None, None) and reason in found.reason


@pytest.mark.slow
@pytest.mark.parametrize(
    "declared", [each for each in distributions() if callable(each.estimator)], ids=lambda each: each.name
)
def test_every_family_gives_an_interval_round_its_estimate_or_a_reason(declared):
    values, found = one(sample(declared.name, 300, seed=1), declared.name)
    ranges = {each.name: each for each in declared.parameters}
    for name, (_, interval, reason) in found.items():
        assert (
            reason
            if interval is None
            else (ranges[name].low <= interval[0] <= values[name] <= interval[1] <= ranges[name].high)
        )


def test_they_show_in_the_json_and_the_command(rvg):
    (best,) = fit([0.5, 1.25, 2.0, 3.25, 0.75, 4.25], "uniform", low=0, step=0).to_dict()["fits"]
    assert best["standard_errors"] == {"high": None} and "one side" in best["no_standard_error"]["high"]
    assert best["confidence_intervals"] == {"high": pytest.approx([4.25, 4.25 * 20 ** (1 / 6)])}
    page = rvg("fit DATA/aircondit.csv weibull --column hours")[1]
    assert "shape 1.0249 0.1638 0.7493 to 1.402" in " ".join(page.split())


@pytest.mark.parametrize(("family", "change"), [("normal", np.asarray), ("lognormal", np.exp)])
def test_a_normal_s_intervals_are_student_s_and_chi_square_s(family, change):
    x = np.array([9.83, 10.41, 10.17, 9.52, 10.96])
    mean, sd = (each.interval for each in one(change(x), family, alpha=0.1)[1].values())
    assert mean == pytest.approx(tuple(stats.ttest_1samp(x, 0).confidence_interval(0.9)))
    assert sd == pytest.approx(np.sqrt(4 * x.var(ddof=1) / stats.chi2(4).ppf([0.95, 0.05])))


def test_a_triangular_with_its_mode_held_blames_its_ends():
    found = one(scores(stats.triang(0.3)), "triangular", mode=0.3)[1]
    assert ["an end" in found[name].reason for name in ("low", "high")] == [True, True]
