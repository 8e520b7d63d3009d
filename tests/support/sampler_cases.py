"""The models that the samplers are tried on: every distribution at its defaults, and the cases below."""

from dataclasses import replace
from functools import lru_cache
from itertools import product

import numpy as np

from rvg_tui.distributions.catalogue import distributions, model_of, read_expression
from rvg_tui.experiment.request import request_for
from rvg_tui.experiment.streams import read_stream
from rvg_tui.sources.source import Source

# Both sides of each switch of method or of branch, then the extremes.
_CASES = """
bernoulli(p=0.001); bernoulli(p=0); bernoulli(p=1)
binomial(trials=20, p=0.5); binomial(trials=100, p=0.9); binomial(trials=1000, p=0.999001)
binomial(trials=40000000, p=0.5); binomial(trials=40000001, p=0.5); binomial(trials=1e9, p=0.5)
binomial(trials=1e15, p=0.3); binomial(trials=1e15, p=2e-14); binomial(p=0); binomial(p=1); binomial(trials=0)
geometric(p=0.02, counts=failures); geometric(p=1e-12); geometric(p=1); geometric(p=1, counts=failures)
poisson(rate=0); poisson(rate=0.01); poisson(rate=10); poisson(rate=700); poisson(rate=1000)
poisson(rate=604800); poisson(rate=1e7); poisson(rate=10000001); poisson(rate=1e12); poisson(rate=1e15)
uniform(low=-3, high=7); uniform(low=-1e100, high=1e100)
exponential(rate=2); exponential(rate=1e-100)
normal(mean=-3, sd=2); normal(sd=1e-100)
erlang(stages=1, rate=3); erlang(stages=10); erlang(stages=11); erlang(stages=1000)
triangular(low=-2, high=5, mode=4); triangular(mode=0); triangular(mode=1)
gamma(shape=0.005); gamma(shape=0.999, rate=3); gamma(shape=1, rate=3); gamma(shape=1e6); gamma(shape=1e15)
weibull(shape=0.01, scale=3); weibull(shape=1000, scale=3)
negative-binomial(successes=0.3, p=0.1, counts=failures); negative-binomial(successes=10, p=0.5)
negative-binomial(successes=3, p=0.00071); negative-binomial(successes=3, p=0.00067)
negative-binomial(successes=0.05, p=1e-9, counts=failures); negative-binomial(successes=1e8, p=0.01)
negative-binomial(p=1)
discrete-uniform(low=-5, high=-5); discrete-uniform(high=1048576); discrete-uniform(high=1048577)
discrete-uniform(high=1717986918); discrete-uniform(low=-1e15, high=1e15)
hypergeometric(population=50, successes=45, draws=40); hypergeometric(draws=50); hypergeometric(successes=0)
hypergeometric(population=1e9, successes=4e8, draws=1e5)
categorical(values=2.5,-1,7,2.5,9, weights=1,0.001,0,3,2); categorical(values=4, weights=9)
beta(a=1e-4, b=1e-4); beta(a=0.5, b=3); beta(a=3, b=0.5); beta(a=1, b=1); beta(a=1, b=40); beta(a=1e8, b=2)
beta(a=1.03, b=0.25); f(df1=2.06, df2=0.5); f(df1=0.5, df2=2.02)
cauchy(location=3, scale=0.1)
chi-square(df=0.1); chi-square(df=1); chi-square(df=41)
f(df1=0.2, df2=0.2); f(df1=1, df2=30); f(df1=1e8, df2=3); f(df1=1e8, df2=1e8)
student-t(df=0.2); student-t(df=1); student-t(df=2); student-t(df=1e12)
lognormal(meanlog=2, sdlog=1e-6); lognormal(meanlog=-200, sdlog=50)
logistic(location=-4, scale=3); laplace(location=-4, scale=3); gumbel(location=-4, scale=3)
pareto(shape=0.1, minimum=5); pareto(shape=0.5); quadratic(high=7); rayleigh(scale=3)
empirical(data=5,1,1,3,9,9,9); empirical(data=2,2); empirical(data=-1,0,0.01,50)
mixture(0.2*poisson(rate=30) + 0.5*bernoulli(p=0.1) + 0.3*discrete-uniform(high=1e7))
mixture(0.5*gamma(shape=0.3) + 0.5*mixture(0.9*student-t(df=1) + 0.1*empirical(data=1,1,2)))
mixture(0.5*geometric + 0.5*categorical(values=0.5,2, weights=1,3))
multinormal(mean=3, cov=4); multinormal(mean=1,2, cov=[[1,2],[2,4]]); multinormal(cov=[[0,0],[0,4]])
multinormal(mean=1,-2,30, cov=[[4,-1,0.5],[-1,1,0],[0.5,0,9]])
categorical(values=red,green,blue,red); categorical(values=a,b,c, weights=1,0,3); lognormal(mean=10, sd=3)
empirical(data="0:21,1:1,5:33"); empirical(data="0-10:41,10-20:0,20-40:22,50-55:3")
log-logistic(shape=0.1, scale=3); log-logistic(shape=1000); inverse-gamma(shape=0.2); inverse-gamma(1e6, 7)
beta-prime(0.2, 0.2, 5); beta-prime(a=1e6, b=2.5); johnson-sb(0, 0.3, -3, 7); johnson-sb(a=-20, b=100)
johnson-su(-2, 0.2, 5, 3); johnson-su(a=20, b=100); pert(2, 4, 10); pert(mode=0); pert(mode=1)
wald(mean=5, shape=0.001); wald(mean=1, shape=1e-6); wald(mean=0.01, shape=1e4); half-normal(3)
von-mises(3, 0); von-mises(-100, 0.01); von-mises(kappa=60); von-mises(1, 1e8); lomax(0.1, 5); lomax(1e6, 1e6)
gev(0, -4, 3); gev(-0.5, -4, 3); gev(shape=5); gev(shape=-1.2); gev(shape=1e-12)
gpd(0, -4, 3); gpd(-0.5, -4, 3); gpd(shape=5); gpd(shape=-1); gpd(shape=-1.2); gpd(shape=1e-12)
ncx2(0.1, 0.5); ncx2(1, 9); ncx2(1.01, 2); ncx2(3, 2); ncx2(df=5, nc=0); ncx2(0.5, 1e6); ncx2(1e6, 1)
beta-binomial(trials=0); beta-binomial(7, 0.001, 0.001); beta-binomial(50, 1e6, 1e6); polya(1e5, 0.5, 40)
zipf(1.1); zipf(1.49); zipf(1.5); zipf(4.5); zipf(50); log-series(1e-6); log-series(0.9999)
log-series(0.99995)
"""


def models_in(text):
    return [read_expression(each, "case") for each in text.strip().replace("\n", ";").split(";")]


DEFAULTS = [model_of(distribution.name, {}) for distribution in distributions()]
MODELS = DEFAULTS + models_in(_CASES)


def valid_methods(model):
    return [method for method in model.methods if method.valid.holds(**model.values)]


PAIRS = [(model, method) for model in MODELS for method in valid_methods(model)]


def _first_of_each(pairs):
    first = {}
    for model, method in pairs:
        first.setdefault((model.name, method.name), (model, method))
    return list(first.values())


# Every method once, at the defaults where they are in its range.
EACH_METHOD = _first_of_each(PAIRS)


def label(value):
    """A test's id, from a model, a method or a distribution."""
    return getattr(value, "expression", None) or getattr(value, "name", None)


def request(model, method, size, seed=1, source=None):
    asked = request_for(model, size, read_stream(seed, source), method and method.name)
    return replace(asked, method=_set_up_once(model, asked.method))


@lru_cache(4)
def _set_up_once(model, method):
    """Most tests make several requests of one method, and a table takes longer to make than to draw from."""
    sampler = model.sampler(method)
    return replace(method, setup=lambda **_: sampler)


def affordable(model, method, size, uniforms):
    """`size`, or as many variates as about that many uniforms make."""
    cost = request(model, method, 5).draw()[1].uniforms / 5
    return max(1, min(size, int(uniforms / cost)))


def possible(model, values):
    """Which values are finite and inside the support."""
    if values.ndim > 1:
        return np.isfinite(values).all(axis=1) & (model.joint.coarse or model.joint.whiten(values)[1])
    return np.isfinite(values) & model.law.possible(values)


class _Scripted(Source):
    name = "scripted"

    def __init__(self, uniforms):
        self._uniforms = np.ravel(uniforms)

    def first_state(self, seed):
        return None

    def generate(self, state, wanted):
        return (state.random(wanted), state) if state else (self._uniforms, np.random.default_rng(0))


def scripted(uniforms):
    """A stream of these uniforms, then ordinary ones."""
    return _Scripted(uniforms).open(0)


def drawn_at_the_ends(model, method, tied=True):
    """Variates from every mixture of ½ and the least and greatest uniform that any source can give.

    Unless `tied`, each of a variate's uniforms is one step further in than the one before it.
    """
    width = getattr(request(model, method, 1).sampler, "width", 2)
    ends, steps = np.array([0.5 / 2**64, 1 - 2**-53, 0.5]), np.array([0.5 / 2**64, -(2**-53), 2**-53])
    patterns = np.array(list(product(range(3), repeat=min(width, 6 if width < 50 else 2))))
    chosen = patterns[:, np.arange(width) % patterns.shape[1]]
    script = ends[chosen] + (0 if tied else steps[chosen] * np.arange(width))
    return request(model, method, 2 * len(script)).draw(stream=scripted(script))[0]
