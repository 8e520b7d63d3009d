"""Each family's maximum-likelihood estimate, against R's and against a search of SciPy's likelihood."""

from functools import partialmethod

import numpy as np
import pytest
from scipy import optimize, stats

from rvg_tui.distributions.catalogue import find, model_of
from rvg_tui.distributions.estimators import CannotFit, edges_allowed
from rvg_tui.fitting.family import Family
from rvg_tui.fitting.fit import fit_family
from rvg_tui.fitting.sample import Sample
from tests.support.known import ANSWERS, column
from tests.support.sampler_cases import DEFAULTS, label, models_in
from tests.support.scipy_laws import LAWS

_UNEVEN = """
binomial(trials=40, p=0.7); geometric(p=0.1, counts=failures); pascal(r=0.4, p=0.05, counts=failures)
normal(mean=-3e4, sd=200); erlang(stages=40, rate=0.01); gamma(shape=0.1, rate=50); weibull(30, scale=1e4)
triangular(low=-20, high=50, mode=45); beta(0.3, 0.4); beta(200, 30); cauchy(-400, 0.01); chi-square(0.3)
f(1, 2); student-t(0.7); logistic(500, 30); gumbel(-500, 30); pareto(0.5, 40); rayleigh(30); laplace(-4, 3)
log-logistic(0.8, 300); inverse-gamma(1.5, 0.01); johnson-sb(-1, 0.7, -30, 70); johnson-su(-1, 0.8, 500, 30)
pert(-20, 45, 50); wald(300, 40); von-mises(2, 0.7); lomax(1.5, 40); gev(-0.3, 500, 30); gpd(-0.3, 5, 30); gev
gpd(0.8, -5, 0.01); ncx2(2, 30); beta-binomial(40, 0.7, 2); zipf(1.3); log-series(0.99); von-mises; lomax
binomial; geometric; pascal(counts=failures); erlang; gamma; weibull; triangular; f; student-t; chi-square
"""
MODELS = models_in(_UNEVEN)
MODELS += [
    model
    for model in DEFAULTS
    if callable(model.distribution.estimator)
    and not any(model.distribution is each.distribution for each in MODELS)
]


def estimate(distribution, x):
    with np.errstate(all="ignore"):  # as the fitting calls it
        return distribution.estimator(np.asarray(x, dtype=float))


@pytest.mark.parametrize(
    ("name", "x", "edge"),
    [
        ("log-logistic", stats.norm(100, 0.001), "shape"),
        ("inverse-gamma", stats.norm(100, 0.001), "shape"),
        ("lomax", stats.uniform(), "scale"),
        ("generalised-pareto", stats.beta(2, 1), "shape"),
        ("beta-binomial", stats.yulesimon(2), "trials"),
        ("zipf", stats.randint(10**5, 10**6), "exponent"),
    ],
)
def test_a_likelihood_that_rises_to_the_end_of_a_range_stops_there_and_says_so(name, x, edge):
    data = x.ppf(np.arange(1, 60) / 60)
    with edges_allowed() as edges:
        model = model_of(name, estimate(find(name), data))
    assert edge in edges and np.isfinite(model.law.log_density(data)).all()


class QuicklyFrozen:
    """SciPy's own freezing writes the family's help anew, which takes longer than a likelihood does."""

    def __init__(self, family, *shapes, **placing):
        self._family, self._shapes, self._placing = family, shapes, placing

    def __getattr__(self, name):
        function = getattr(self._family, name)
        return lambda *x: function(*x, *self._shapes, **self._placing)


def log_likelihood(name, values, x):
    if name not in LAWS:
        return model_of(name, values).law.log_density(x).sum()
    with np.errstate(all="ignore"):
        # The log-series' entry adds up its masses at once, which a search that strays past p = 1 cannot bear.
        law = (stats.logser if name == "log-series" else LAWS[name])(**values)
        if name == "von-mises":  # data are angles, which wrap; the entry is for one turn of variates
            law = stats.vonmises(values["concentration"], values["mean"])
        total = (law.logpdf(x) if hasattr(law, "logpdf") else law.logpmf(x)).sum()
    return total if np.isfinite(total) else -1e300


@pytest.mark.slow
@pytest.mark.parametrize("model", MODELS, ids=label)
def test_no_search_from_the_truth_or_step_from_the_estimate_does_better(model, monkeypatch):
    for kind in (stats.rv_continuous, stats.rv_discrete):
        monkeypatch.setattr(kind, "freeze", partialmethod(QuicklyFrozen))
    name = model.name
    x = model.law.reference_sample(300, np.random.default_rng(1)).astype(float)
    found = model_of(name, estimate(model.distribution, x)).values
    real = [key for key, value in found.items() if isinstance(value, float)]
    whole = [key for key, value in found.items() if isinstance(value, int)]

    def best_with(fixed):
        def loss(point):
            return -log_likelihood(name, found | fixed | dict(zip(real, point, strict=True)), x)

        start = [(found if fixed else model.values)[key] for key in real]
        return (
            -optimize.minimize(loss, start, method="Nelder-Mead", options={"maxfev": 80}).fun
            if real
            else -loss([])
        )

    rivals = [best_with({}), *(best_with({key: found[key] + step}) for key in whole for step in (-1, 1))]
    assert log_likelihood(name, found, x) >= max(rivals) - 1e-5 > -1e299


@pytest.mark.parametrize("trials", [10**5, 10**7, 10**9])
def test_a_binomial_of_many_trials_is_estimated_as_its_normal_limit_is(trials):
    x = np.random.default_rng(1).binomial(trials, 0.5, 300)
    assert estimate(find("binomial"), x)["p"] == pytest.approx(1 - x.var() / x.mean(), abs=0.001)


@pytest.mark.parametrize("name", ["normal", "cauchy", "logistic", "laplace", "gumbel"])
def test_a_location_far_from_0_costs_no_digits(name):
    x = np.random.default_rng(1).integers(0, 1000, 50) / 2**16
    (location, scale), (moved, same) = (estimate(find(name), x + shift).values() for shift in (0, 2**30))
    assert (moved - 2**30, same) == pytest.approx((location, scale), rel=1e-4)


R_NAMES = {"lambda": "rate", "size": "successes"}


@pytest.mark.parametrize(
    ("data", "name"), [(data, name) for data in ANSWERS["fits"] for name in data["fits"]], ids=lambda _: None
)
def test_estimates_agree_with_r(data, name):
    x, known = column(data["file"], data["column"]), data["fits"][name]
    model = model_of(name, estimate(find(name), x))
    ours = model.values | {"mu": model.law.moments.mean}
    for key, value in known["estimate"].items():
        assert ours[R_NAMES.get(key, key)] == pytest.approx(value, rel=1e-5)
    assert model.law.log_density(x).sum() == pytest.approx(known["log_likelihood"], abs=1e-7)


@pytest.mark.parametrize(
    ("name", "x", "reason"),
    [
        ("gamma", [0, 1, 2], "above 0; the smallest is 0"),
        ("poisson", [-1, 1, 2], "0 or more; the smallest is -1"),
        ("bernoulli", [0, 1, 2], "0 and 1 only"),
        ("beta", [0.2, 1], "strictly between"),
        ("binomial", [0, 0, 9], "variance is not below the mean"),
        ("negative-binomial", [0, 1, 1, 2, 1], "Poisson limit"),
        ("cauchy", [1, 1, 1, 1, 1, 2], "tied"),
        ("student-t", [-1, 0, 1], "no maximum"),
    ],
)
def test_data_that_a_family_cannot_fit_get_the_reason(name, x, reason):
    with pytest.raises(CannotFit, match=reason):
        estimate(find(name), x)


@pytest.mark.parametrize(("successes", "p"), [(3, 0.5), (8, 0.8), (2, 0.3)])
def test_a_negative_binomial_of_trials_is_fitted_as_one(successes, p):
    x = stats.nbinom.rvs(successes, p, size=2000, random_state=1) + successes
    likelihoods = {r: stats.nbinom.logpmf(x - r, r, r / x.mean()).sum() for r in range(1, x.min() + 1)}
    best = max(likelihoods, key=likelihoods.get)
    fit = fit_family(Family(find("negative-binomial")), Sample.of(x, discrete=True))
    assert fit.model.values == {"successes": best, "p": pytest.approx(best / x.mean()), "counts": "trials"}
    assert fit.log_likelihood == pytest.approx(likelihoods[best])
