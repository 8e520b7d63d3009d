"""The help's NumPy and SciPy calls run, and draw from the law that they stand beside."""

import re
import runpy

import pytest

from rvg_tui.charts.distribution_help import call_lines
from rvg_tui.distributions.catalogue import model_of
from tests.support.harness import p_value
from tests.support.sampler_cases import DEFAULTS, label, models_in

SIZE = 4000
# Defaults of 0 and 1 would hide a rate given as a scale, or an end given as a width.
_UNEVEN = """
bernoulli(p=0.2); binomial(trials=7, p=0.2); geometric(p=0.2, counts=failures); uniform(low=-3, high=7)
exponential(rate=4); normal(mean=-3, variance=4); erlang(stages=2, rate=4); triangular(low=-2, high=5, mode=4)
gamma(shape=0.7, rate=4); weibull(shape=3, scale=5); pascal(p=0.2); pascal(r=0.7, p=0.2, counts=failures)
discrete-uniform(low=-2, high=1); categorical(values=2.5,-1,7,2.5, weights=1,2,0,3); cauchy(-4, 3)
lognormal(-2, 3); logistic(-4, 3); pareto(2, 5); quadratic(7); laplace(-4, 3); gumbel(-4, 3); rayleigh(3)
mixture(0.2*poisson + 0.8*dice); multinormal(mean=1,-2, cov=[[4,-1],[-1,1]])
multinormal(mean=1,2, cov=[[1,2],[2,4]]); empirical(data="0-10:41,20-40:22"); empirical(data="1:3,2:1,5:2")
log-logistic(2, 5); inverse-gamma(3, 5); beta-prime(2, 3, 5); johnson-sb(-1, 2, 3, 7); johnson-su(-1, 2, 3, 7)
pert(2, 4, 10); wald(2, 5); von-mises(3, 0.5); half-normal(3); lomax(2, 5); gev(-0.3, 4, 3); gev(0, 4, 3)
gpd(-0.3, 4, 3); gpd(0, 4, 3); zipf(3.5); von-mises(3, 0)
"""
MODELS = [model for model in DEFAULTS if model.calls(SIZE)] + models_in(_UNEVEN)
ALPHA = 0.001 / (2 * len(MODELS))
PREAMBLE = "import numpy as np\nfrom scipy import stats\nrng = np.random.default_rng(1)\nnp.random.seed(1)\n"


@pytest.mark.parametrize("model", MODELS, ids=label)
def test_the_calls_draw_from_the_same_law(model, tmp_path):
    calls, script = model.calls(SIZE), tmp_path / "calls.py"
    script.write_text(f"{PREAMBLE}samples = [{calls.numpy}, {calls.scipy}]\n")
    for values in runpy.run_path(str(script))["samples"]:
        assert len(values) == SIZE and p_value(model, values) > ALPHA
    assert str(SIZE) in calls.r and "np." not in calls.r and calls.r.count("(") == calls.r.count(")")


# What a fresh R session has, of the functions that the calls use.
_BASE_R = """
abs approx c cbind exp expm1 log matrix plogis quantile sample.int sinh sqrt
rbeta rbinom rcauchy rchisq rexp rf rgamma rgeom rhyper rlnorm rlogis rnbinom rnorm rpois rt runif rweibull
"""
BASE_R = _BASE_R.split()


@pytest.mark.parametrize("model", MODELS, ids=label)
def test_an_r_call_names_every_package_that_it_needs(model):
    lines = call_lines(model.calls(SIZE))
    for package, function in re.findall(r"(?:(\w+)::)?([\w.]+)\(", lines["R"]):
        assert f'install.packages("{package}")' in lines["R needs"] if package else function in BASE_R


def test_a_von_mises_of_no_concentration_is_uniform_in_r():
    assert model_of("von-mises", {"mean": 3, "concentration": 0}).calls(5).r == "3.0 + runif(5, -pi, pi)"
