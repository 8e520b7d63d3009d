"""Every method of every distribution draws from the right law.

With correct samplers and fresh seeds, the tests in this file together would raise a false alarm
in under 1 run in 1,000. The seeds are fixed, so a failure after a change is a fault, not bad luck.
"""

from dataclasses import replace
from zlib import crc32

import numpy as np
import pytest

from rvg_tui.distributions.catalogue import distributions, model_of
from rvg_tui.methods.diagrams import InversionDiagram
from rvg_tui.methods.method import Inversion
from tests.support.harness import are_quantiles, p_value
from tests.support.sampler_cases import DEFAULTS, EACH_METHOD, MODELS, PAIRS, affordable, label, request

SOUND_SOURCES = ("minstd", "lehmer", "java", "pcg64")
ALPHA = 0.001 / (len(PAIRS) + len(DEFAULTS) * (1 + len(SOUND_SOURCES)))
LARGE, SMALL = 1_500_000, 30_000


def drawn(model, method, size, source=None):
    seed = crc32(f"{label(model)} {label(method)}".encode()) // 4
    return request(model, method, size, seed, source).draw()[0]


@pytest.mark.slow
@pytest.mark.parametrize("model", DEFAULTS, ids=label)
def test_a_large_sample_at_the_defaults_fits(model):
    assert p_value(model, drawn(model, None, LARGE)) > ALPHA


@pytest.mark.slow
@pytest.mark.parametrize(("model", "method"), PAIRS, ids=label)
def test_every_method_fits_on_every_case(model, method):
    assert p_value(model, drawn(model, method, affordable(model, method, SMALL, 1_000_000))) > ALPHA


@pytest.mark.slow
@pytest.mark.parametrize("model", DEFAULTS, ids=label)
def test_the_other_sound_sources_fit(model):
    for source in SOUND_SOURCES:
        assert p_value(model, drawn(model, None, SMALL, source)) > ALPHA, source


def test_the_cases_reach_every_method():
    assert len(EACH_METHOD) == sum(len(distribution.methods) for distribution in distributions())


def near_misses():
    """Each real parameter in turn 5% off; one that is 0 moves by 0.05."""
    for model in DEFAULTS:
        for name, value in model.values.items():
            if isinstance(value, float) and not model.distribution.examples:
                changed = {**model.values, name: value * 1.05 or 0.05}
                yield pytest.param(model, replace(model, values=changed), id=f"{label(model)}-{name}")


@pytest.mark.slow
@pytest.mark.parametrize(("model", "miss"), list(near_misses()))
def test_the_harness_catches_a_parameter_5_percent_off(model, miss):
    assert any(p_value(model, drawn(miss, None, size)) < ALPHA for size in (SMALL, LARGE // 5, LARGE))


def test_the_harness_catches_a_wrong_correlation_a_lost_tail_and_linked_pairs():
    vectors, normal = model_of("multinormal", {}), model_of("normal", {})
    assert p_value(vectors, drawn(model_of("multinormal", {"cov": "1,0.525;0.525,1"}), None, LARGE)) < ALPHA
    z = drawn(normal, None, LARGE)
    assert p_value(normal, z[z < 3.7]) < ALPHA
    z[1::2] = np.copysign(z[1::2], z[0::2])
    assert p_value(normal, z) < ALPHA


# A formula inverts each of its parts, and not its own CDF.
@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "method"),
    [pair for pair in PAIRS if isinstance(pair[1], Inversion) and pair[0].name != "formula"],
    ids=label,
)
def test_inversion_lands_where_the_cdf_reaches_its_uniform(model, method):
    """No statistics here, so an error of one part in a million shows."""
    worked = list(request(model, method, 40).walk())
    assert all(isinstance(each.diagrams[0], InversionDiagram) for each in worked)
    u, x = np.array([(each.diagrams[0].u, each.value) for each in worked]).T
    assert are_quantiles(model, x, u).all()


@pytest.mark.parametrize("model", MODELS, ids=label)
def test_the_default_method_s_cost_does_not_grow_with_the_parameters(model):
    assert request(model, None, 1000).draw()[1].uniforms <= 16 * 1000
