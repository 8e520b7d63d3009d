"""A seed keeps its variates from one release to the next.

The pins record what the samplers gave; the other tests show that it is right. A new method or
source needs pins: `python -m tests.distributions.test_pinned_variates` adds the missing ones
and changes none.
"""

import json

import numpy as np
import pytest

import rvg_tui
from rvg_tui.sources.catalogue import SOURCE_NAMES
from tests.support.known import DATA
from tests.support.sampler_cases import MODELS, PAIRS, affordable, label, request

FILE = DATA / "pinned-variates.json"
PINS = json.loads(FILE.read_text())
SEED = 7
# What the catalogue's cases leave out: each kind of typed law and of formula, and envelopes.
TYPED = (
    "custom(pdf=exp(-x^2/2))",
    "custom(pdf=1/sqrt(x), low=0, high=1)",
    "custom(cdf=1 - exp(-x^2), low=0)",
    "custom(pmf=1/(x*(x+1)), low=1)",
    "custom(pdf=6x(1-x), low=0, high=1, c=1.5)",
    "custom(pdf=exp(-x^2/2), envelope=cauchy)",
    "gamma(shape=1.5, envelope=exponential(rate=2/3))",
    "binomial(trials=8, p=0.3, c=2.7)",
    "categorical(values=0.5,2,7, weights=1,2,3, c=1.5)",
    "poisson(rate=4, envelope=geometric(p=0.2, counts=failures))",
    "sqrt(-2*ln(U1)) * cos(2*pi*U2)",
    "X = gamma(shape=2); X - X^2 + Z*poisson",
    "sum(U, times=12) - max(exponential, times=5)",
    "truncate(normal, low=8)",
    "truncate(U1 + U2, high=0.5)",
    "truncate(-ln(U), high=2)",
    "truncate(U^2, low=0.1)",
    "truncate(1/U, high=10)",
    "mixture(0.3*Z^2 + 0.7*formula(dice*U))",
    "median(exponential, times=4) + order(U, 2, times=5) + quantile(Z, 0.9, times=7)",
    "var(U, times=3) + sd(Z, times=4) + skewness(exponential, times=5) + kurtosis(U, times=6)",
    "S = sample(normal, times=5); mean(S)/(sd(S)/sqrt(5))",
    "S = sample(dice, times=10); sum(S = 6) + U",
    "S = sample(U, times=1 + poisson); max(S) - min(S)",
    "poisson(rate=gamma(shape=2))",
    "poisson(rate=100*U)",
    "P = beta(a=2, b=3); binomial(trials=poisson(rate=20), p=P)",
    "normal(mean=exponential, variance=gamma(shape=3)) + U",
    "negative-binomial(successes=3, p=U) + geometric(p=beta(a=3, b=3)) + zipf(exponent=2 + U)",
    "von-mises(mean=Z) + inverse-gaussian(mean=1 + U) + noncentral-chi-square(noncentrality=U)",
    "sum(exponential(mean=100), times=poisson(rate=3)) + Z",
    "sum(sum(U, times=poisson(rate=2)), times=dice)",
    "mean(resample(data=21,3,5,8,13,5), times=5)",
    "antithetic(exp(U) + exponential)",
    "antithetic(sum(U, times=geometric))",
    "X = exponential; X^2 * pdf(normal, X)/pdf(exponential, X) + cdf(gamma, X)",
)


def first_and_last(values):
    """The last of many moves if any attempt before it is judged differently."""
    return [*values[:3].tolist(), values[-1].tolist()]


def variates(model, method):
    return first_and_last(request(model, method, affordable(model, method, 1000, 50_000), SEED).draw()[0])


def uniforms(source):
    return first_and_last(rvg_tui.uniforms(20_000, seed=SEED, source=source))


def typed(text):
    return first_and_last(rvg_tui.sample(text, 1000, seed=SEED))


def pinned(section, name):
    assert name in PINS[section], f"no pin for {name}; run: python -m {__name__}"
    return PINS[section][name]


def key(model, method):
    return f"{label(model)} by {method.name}"


@pytest.mark.parametrize(("model", "method"), PAIRS, ids=label)
def test_a_method_keeps_its_variates(model, method):
    made, kept = np.array(variates(model, method)), np.array(pinned("variates", key(model, method)))
    assert made.dtype == kept.dtype
    # The last digits of a logarithm or a tangent differ between machines.
    assert made == pytest.approx(kept, rel=1e-12 if made.dtype == float else 0, abs=0)


@pytest.mark.parametrize("text", TYPED)
def test_what_is_typed_keeps_its_variates(text):
    assert typed(text) == pytest.approx(pinned("variates", text), rel=1e-12, abs=0)


def test_the_default_methods_stay_the_defaults():
    assert {label(model): model.method().name for model in MODELS} == PINS["defaults"]


@pytest.mark.parametrize("source", SOURCE_NAMES)
def test_a_source_keeps_its_uniforms(source):
    assert uniforms(source) == pinned("uniforms", source)


def add_missing_pins():
    fresh = {
        "uniforms": {source: uniforms(source) for source in SOURCE_NAMES},
        "defaults": {label(model): model.method().name for model in MODELS},
        "variates": {key(*pair): variates(*pair) for pair in PAIRS} | {text: typed(text) for text in TYPED},
    }
    sections = []
    for section, pins in fresh.items():
        # The missing ones go first, so that not even a comma is added to a line that is there.
        every = {name: pin for name, pin in pins.items() if name not in PINS[section]} | PINS[section]
        lines = (f"  {json.dumps(name)}: {json.dumps(pin)}" for name, pin in every.items())
        sections.append(f'"{section}": {{\n' + ",\n".join(lines) + "\n}")
    FILE.write_text("{" + ",\n".join(sections) + "}\n")


if __name__ == "__main__":
    add_missing_pins()
