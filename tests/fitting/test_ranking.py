"""Estimates, their ranking, and verdicts that allow for the estimating."""

import json
import math
from functools import cache

import numpy as np
import pytest
from scipy import stats

from rvg_tui import InputError, check, fit, sample
from rvg_tui.distributions.catalogue import distributions
from rvg_tui.experiment.dataset import dataset_of
from rvg_tui.fitting.ranking import rank
from rvg_tui.fitting.request import request_in, settings_in
from tests.support.known import ANSWERS, column
from tests.support.rankings import HEIGHTS, case, leader_alone, said, unjudged, values_of

HOURS, DISCOVERIES = ANSWERS["fits"]
SKEWED = np.random.default_rng(0).gamma(3, size=20)


@cache
def ranked(file, name, kind=None):
    return fit(column(file, name), kind=kind).to_dict()


def by_name(document):
    return {each["family"]: each for each in document["fits"]}


@pytest.mark.parametrize("name", HOURS["fits"])
def test_continuous_fits_equal_r(name):
    found, known = by_name(ranked("aircondit.csv", "hours", "continuous"))[name], HOURS["fits"][name]
    assert found["parameters"] == pytest.approx(known["estimate"], rel=1e-4)
    assert [found["log_likelihood"], found["aic"]] == pytest.approx([known["log_likelihood"], known["aic"]])
    assert found["bic"] == pytest.approx(2 * math.log(24) - 2 * known["log_likelihood"])


@pytest.mark.slow
def test_discrete_fits_equal_r():
    found, known = by_name(ranked("discoveries.csv", "discoveries")), DISCOVERIES["fits"]
    for name, each in known.items():
        assert [found[name]["log_likelihood"], found[name]["aic"]] == pytest.approx(
            [each["log_likelihood"], each["aic"]]
        )
    size, mu = known["negative-binomial"]["estimate"].values()
    successes, p, counts = found["negative-binomial"]["parameters"].values()
    assert ((successes, p), counts) == (pytest.approx((size, size / (size + mu)), rel=1e-4), "failures")
    assert found["poisson"]["parameters"] == pytest.approx({"rate": 3.1})


@pytest.mark.parametrize("kind", ["continuous", "discrete"])
def test_each_common_family_of_one_kind_is_ranked_or_has_a_reason(kind):
    document = ranked("aircondit.csv", "hours", kind)
    listed = {*by_name(document), *(each["distribution"] for each in document["not_fitted"])}
    declared = {each.name for each in distributions() if each.kind == kind and not each.rare}
    moved = {"shifted-exponential", "shifted-gamma", "shifted-weibull", "shifted-lognormal", "scaled-t"}
    assert listed == declared | (moved if kind == "continuous" else set())
    assert (document["result"], document["kind"], document["size"]) == ("fit", kind, 24)
    assert (np.diff([each["aic"] for each in document["fits"] if not each["tied"]][1:]) >= 0).all()


def test_the_rarer_families_are_tried_when_asked_for():
    x = stats.invgauss.rvs(2, size=400, random_state=1)
    usual, every = ([each.family.name for each in unjudged(x, all=rare).fits] for rare in (False, True))
    assert "log-logistic" in usual and "inverse-gaussian" not in usual
    assert every[0] == "inverse-gaussian"


@pytest.mark.slow
def test_of_the_rarer_families_only_the_promising_are_fitted_to_a_long_list():
    reading = unjudged(stats.invgauss.rvs(2, size=12_000, random_state=1)).reading
    assert (reading.best.family.name, reading.best.sample.size) == ("inverse-gaussian", 12_000)
    reasons = {family.name: reason for family, reason in reading.unfitted.items()}
    assert reasons["half-normal"].startswith("it is a poor fit to 6,000 of the values")


@pytest.mark.slow
def test_reasons_name_the_obstacle():
    def reasons(values):
        return {family.name: reason for family, reason in unjudged(values).reading.unfitted.items()}

    assert reasons([-1.5, 2, 3, 4, 8])["gamma"] == "needs values above 0; the smallest is -1.5"
    assert "between 0 and 1" in reasons([0, 2.5, 3, 4, 8])["beta"]
    assert "variance is not below the mean" in reasons([0, 1, 2, 9, 20])["binomial"]


def test_rounded_values_are_judged_as_rounded_and_keep_their_plain_estimates():
    document, x = leader_alone(case("rounded")), values_of("rounded")
    best = document["fits"][0]
    assert best["parameters"] == pytest.approx({"mean": x.mean(), "sd": x.std()})
    assert best["log_likelihood"] == pytest.approx(stats.norm.logpdf(x, x.mean(), x.std()).sum())
    assert 0.3 < best["verdict"]["p_value"] < 0.55
    assert document["rounding"] == 0.1 and "steps of 0.1" in said(document)
    assert fit(x, "normal", step=0).verdicts[0].outcome == "rejected"


def test_a_printed_fit_is_the_same_law():
    ranking, x = case("weighings"), values_of("weighings")
    assert ranking.fits[0].as_typed.startswith("normal mean=100.00227 sd=0.000382")
    assert "100.00227" in leader_alone(ranking)["fits"][0]["verdict"]["message"]
    for each in ranking.fits:
        name, *pairs = each.as_typed.split() if "(" not in each.as_typed else [each.as_typed]
        law = check(x, name, **dict(pair.split("=") for pair in pairs)).model.law
        assert law.cdf(x) == pytest.approx(each.law.cdf(x), abs=0.01)
        assert law.possible(x).all()


def test_a_best_fit_at_the_edge_of_the_search_is_listed_as_that():
    ranking, alone = case("weighings"), fit(values_of("weighings"), "weibull").to_dict()
    edges = {each.family.name: each.edges for each in ranking.fits}
    assert (edges["weibull"], ranking.fits[0].edges, alone["fits"][0]["at_edge"]) == (
        ("shape",),
        (),
        ["shape"],
    )
    assert "Weibull (shape)" in said(alone)
    assert "Weibull (shape)" not in " ".join(ranking.notes)  # it is far behind


@pytest.mark.slow
def test_one_0_leaves_the_positive_families_and_one_1_the_beta():
    ranking = case("one-zero")
    assert ranking.fits[0].values == pytest.approx({"shape": 2.0, "scale": 6.3}, abs=0.06)
    assert {"gamma", "lognormal"} < {each.family.name for each in ranking.fits}
    assert "The 0 is taken as rounded" in " ".join(ranking.notes)
    shares = fit([*stats.beta.rvs(5, 2, size=200, random_state=1), 1], "beta").to_dict()
    assert shares["fits"][0]["parameters"] == pytest.approx({"a": 5, "b": 2}, rel=0.2)
    assert "The 1 is taken as rounded" in said(shares)


def test_a_shift_is_offered_only_when_it_improves_aic():
    best = case("shifted").fits[0]
    assert (best.as_typed, round(best.aic, 1)) == ("5.0111 + exponential(mean=1.8133)", 961.1)
    assert "does not improve AIC" in str(ranked("aircondit.csv", "hours", "continuous")["not_fitted"])


def test_the_t_has_a_location_and_a_scale():
    best = leader_alone(case("returns"))["fits"][0]
    assert best["estimates"] == pytest.approx(
        {"df": 3.625, "location": 0.000103, "scale": 0.009998}, rel=1e-3
    )
    assert best["aic"] == pytest.approx(-2889.25, abs=0.01)
    drawn = sample(best["expression"], 2000, seed=1)
    assert stats.kstest(drawn, stats.t(3.625, 0.000103, 0.009998).cdf).pvalue > 0.001
    assert drawn.tolist() == sample(best["distribution"], 2000, seed=1, **best["parameters"]).tolist()
    scaled = unjudged(drawn, "student-t")
    assert scaled.fits[0].family.name == "scaled-t" and "given a location and a scale" in scaled.notes[0]
    assert unjudged(stats.t.rvs(4, size=200, random_state=1), "student-t").fits[0].family.name == "student-t"


@pytest.mark.slow
def test_censored_values_enter_the_likelihood():
    best = leader_alone(case("censored"))["fits"][0]
    assert best["parameters"] == pytest.approx({"shape": 1.7223, "scale": 100.708}, rel=3e-5)
    assert best["verdict"]["outcome"] == "consistent"


def test_a_heap_at_the_maximum_is_called_censoring():
    document = fit(np.minimum(stats.expon.rvs(size=100, random_state=1), 1.5), "exponential").to_dict()
    assert "censoring" in said(document) and "ties" not in said(document)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("values", "value", "rest"),
    [
        (values_of("wild-count"), "60", "Poisson(rate 2.8384)"),
        ([-1.2, -0.7, -0.3, 0.1, 0.4, 0.8, 1.1, -0.1, 0.5, 30], "30", "Normal(mean 0.066667"),
        ([1.72, *HEIGHTS], "1.72", "Normal(mean 171,"),
    ],
)
def test_one_outlier_is_named(values, value, rest):
    warning = f"One value, {value}, is an outlier: without it, the rest are consistent with {rest}"
    assert warning in " ".join(fit(values).warnings)


@pytest.mark.parametrize(
    ("outliers", "named"), [([52, 49], "2 values, at 49 and 52,"), ([-99] * 3, "3 values, at -99,")]
)
def test_a_few_outliers_together_are_named(outliers, named):
    x = stats.norm.ppf(np.arange(0.5, 60) / 60, 5, 0.4)
    warning = next(each for each in fit([*outliers, *x]).warnings if each.startswith(named))
    assert "the rest are consistent with Normal(mean 5," in warning


@pytest.mark.slow
def test_an_end_cannot_lead_by_the_heap_that_rounding_puts_on_it():
    ranking = unjudged({2.5: 30, 7.5: 21, 12.5: 11, 17.5: 5, 22.5: 3})
    assert min(ranking.fits, key=lambda each: each.aic).family.name == "pareto"
    assert not ranking.fits[0].ends and "with the rounding allowed for" in " ".join(ranking.notes)


def test_estimates_that_rounding_biases_are_given_with_those_that_allow_for_it():
    edges = np.arange(-4.5, 5)
    counts = np.round(5000 * np.diff(stats.norm.cdf(edges)))
    ranking = fit(range(-4, 5), "normal", frequencies=counts)
    assert ranking.fits[0].values["sd"] == pytest.approx(math.sqrt(1 + 1 / 12), abs=0.005)  # Sheppard's
    assert ranking.fits[0].allowing_for_rounding.values["sd"] == pytest.approx(1, abs=0.005)
    assert ranking.fits[0].allowing_for_rounding.title in " ".join(ranking.notes)


@pytest.mark.slow
def test_counts_that_chance_rejects_do_not_become_measurements():
    counts = [39, 18, 25, 21, 23, 10, 13, 12, 17, 4, 1, 2, 5, 10]
    reading = unjudged([*range(1, 14), 17], frequencies=counts).reading
    assert (reading.kind, reading.first_consistent) == ("discrete", None)


def test_small_whole_numbers_become_measurements_when_only_those_fit():
    shares = np.diff(stats.norm.cdf(np.arange(13.5, 25), 19, 1.5))
    reading = unjudged(range(14, 25), frequencies=np.round(5000 * shares)).reading
    assert (reading.kind, reading.fits[0].family.name) == ("continuous", "normal")


@pytest.mark.slow
def test_the_closest_is_named_when_a_huge_sample_rejects_everything():
    values = np.arange(1, 300) / 10
    shares = 0.97 * stats.gamma.pdf(values, 6, scale=1.5) + 0.03 * stats.norm.pdf(values, 8, 0.5)
    advice = fit(values, frequencies=np.round(1e5 * shares)).warnings[-1]
    assert advice.startswith("Nothing fits: every family is rejected. The closest is") and "D = 0.0" in advice


def test_the_largest_of_a_heavy_tail_is_not_blamed():
    for seed in range(5):
        assert unjudged(stats.lognorm.rvs(1.5, size=200, random_state=seed)).reading.outliers is None


@pytest.mark.slow
@pytest.mark.parametrize(
    ("values", "family", "other"),
    [
        (HEIGHTS, "normal", "discrete"),
        (stats.poisson.rvs(150, size=100, random_state=1), "poisson", "continuous"),
        (column("discoveries.csv", "discoveries"), "negative-binomial", "continuous"),
        (np.round(stats.norm.rvs(0, 5, 100, random_state=1)), "normal", None),
    ],
)
def test_whole_numbers_lead_with_the_more_plausible_reading(values, family, other):
    ranking = unjudged(values)
    assert (ranking.fits[0].family.name, ranking.other and ranking.other.kind) == (family, other)


@pytest.mark.slow
def test_the_other_reading_is_named_and_kind_settles_it():
    document = fit(HEIGHTS).to_dict()
    assert "As counts, the best is" in said(document) and 'kind="discrete"' in said(document)
    assert (
        document["other_reading"]["best"]["family"]
        == unjudged(HEIGHTS, kind="discrete").reading.best.family.name
    )
    assert (document["fits"][0]["family"], document["fits"][0]["tied"]) == ("normal", True)
    assert min(document["fits"], key=lambda each: each["aic"])["family"] == "uniform"
    assert "tie" in said(document) and "does not lead" in said(document)


def test_nothing_fits_two_humps():
    document = ranked("faithful.csv", "eruptions")
    assert {each["verdict"]["outcome"] for each in document["fits"]} == {"rejected"}
    assert document["warnings"][-1].startswith("Nothing fits: every family is rejected. Use the empirical")
    assert "Nothing fits" not in said(ranked("discoveries.csv", "discoveries"))


@pytest.mark.slow
def test_when_no_count_family_fits_the_advice_draws_the_observed_values():
    advice = fit([0, 1, 2, 7, 8, 9], frequencies=[30, 50, 20, 20, 50, 30]).warnings[-1]
    assert advice.startswith("Nothing fits")
    assert advice.endswith('sample("categorical", values="0,1,2,7,8,9", weights="30,50,20,20,50,30")')


def test_nothing_fits_is_not_said_when_the_other_reading_fits():
    shares = np.diff(stats.norm.cdf(np.arange(7.5, 13), 10, 0.7))
    warnings = fit(range(8, 13), frequencies=np.round(3000 * shares)).warnings
    assert not any("Nothing fits" in each for each in warnings)
    assert any(each.startswith("No count family fits") for each in warnings)


@pytest.mark.parametrize("unit", [1e290, 1e-300])
def test_values_beyond_the_families_ranges_need_other_units_and_no_other_family(unit):
    document = fit(SKEWED * unit).to_dict()
    assert all(each["at_edge"] or each["distance"] > 0.5 for each in document["fits"])
    assert "Try other units" in document["warnings"][-1] and "empirical" not in said(document)


def test_the_ranking_comes_first_and_the_verdicts_can_be_resumed():
    ranking = unjudged(column("discoveries.csv", "discoveries"))
    assert (len(ranking.fits), ranking.verdicts) == (4, [])
    next(ranking.judging())
    assert len(ranking.verdicts) == 1
    assert ranking.complete().to_dict() == ranked("discoveries.csv", "discoveries")


def test_a_family_gets_the_same_verdict_alone_as_among_the_others():
    among = by_name(ranked("aircondit.csv", "hours", "continuous"))["gamma"]["verdict"]
    assert fit(column("aircondit.csv", "hours"), "gamma").to_dict()["fits"][0]["verdict"] == among
    assert "bootstrap" in among["message"]


@pytest.mark.parametrize(
    "settings",
    [
        {"distribution": "binomial", "trials": 20, "cuts": [1, 2, 4], "alpha": 0.1, "seed": 3},
        {"distribution": "shifted-gamma", "shape": 2, "intervals": 5, "step": 1},
        {"kind": "discrete", "all": True},
    ],
)
def test_a_saved_fit_gives_back_all_its_settings(settings):
    x = column("discoveries.csv", "discoveries")
    saved = json.loads(json.dumps(fit(x, **settings).to_dict()))
    assert rank(dataset_of(x), request_in(settings_in(saved))).complete().to_dict() == saved


@pytest.mark.slow
@pytest.mark.parametrize(
    "values",
    [
        -SKEWED,
        SKEWED * 1e-90,
        SKEWED * 1e-320,
        1e15 + SKEWED,
        10 ** (30 * SKEWED - 99).clip(max=99),
        [*SKEWED, 1e50],
        [-1e300, 1e300, 0, 5, 3],
        [1.5] * 19 + [2.5],
        [0, 1] * 10,
        [-3, -1, -2, -2, 0],
        [10**15, 3, 10**14, 7, 10**12],
    ],
    ids=range(11),
)
def test_awkward_data_give_usable_parameters_or_reasons(values):
    document = json.loads(json.dumps(fit(values).to_dict(), allow_nan=False))
    assert document["not_fitted"]
    assert all(each["reason"] for each in document["not_fitted"])
    for each in document["fits"]:
        assert each["aic"] is not None
        assert np.isfinite(sample(each["distribution"], 5, seed=1, **each["parameters"])).all()


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        ([1, 2, 3, 4], {}, "at least 5 values"),
        ([2.5] * 9, {}, "must vary"),
        ([[1, 2]] * 9, {}, "a flat list"),
        (SKEWED, {"kind": "discrete"}, "needs whole numbers"),
        (SKEWED, {"kind": "counts"}, "kind must be continuous or discrete"),
        (SKEWED, {"alpha": 1e-5}, "alpha must be"),
        (SKEWED, {"step": 0.5}, "step must be the spacing"),
        (SKEWED, {"shape": 2}, "name the distribution"),
        (SKEWED, {"distribution": "poisson"}, "poisson needs whole numbers"),
        (SKEWED, {"distribution": "gamma", "kind": "discrete"}, "kind must be continuous for gamma"),
        (SKEWED, {"distribution": "gamma", "shap": 2}, "Did you mean shape"),
        (SKEWED, {"distribution": "gamma", "shape": -2}, "shape must be a positive"),
        (SKEWED, {"distribution": "gamma(2)"}, "must be written as name=value"),
        (SKEWED, {"distribution": "gamma", "rate": 1, "scale": 2}, "only one of"),
        (SKEWED, {"distribution": "mixture"}, "cannot be fitted"),
        (SKEWED, {"distribution": "shifted-gama"}, "Did you mean shifted-gamma"),
        (-SKEWED, {"distribution": "gamma"}, "needs values above 0"),
        ([1, 2, 3, 4, 9], {"distribution": "binomial", "trials": 5}, "cannot give all of these values"),
        (SKEWED, {"distribution": "uniform", "low": 0, "high": 1}, "cannot give all of these values"),
        (SKEWED, {"distribution": "uniform", "low": 9, "high": 1}, "high must be above low"),
        (["5+", "6+", "7+", "8+", "9+"], {}, "not censored"),
    ],
)
def test_bad_input_is_refused(values, options, message):
    with pytest.raises(InputError, match=message):
        fit(values, **options)
