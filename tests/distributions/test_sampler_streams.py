"""How methods use their uniforms: in order, with nothing hidden, and safely whatever the uniforms are."""

import re
from itertools import chain, islice

import numpy as np
import pytest

import rvg_tui
from rvg_tui import InputError
from rvg_tui.basics.arrays import BLOCK
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.methods import samplers
from rvg_tui.methods.diagrams import RejectionDiagram
from tests.support.sampler_cases import (
    EACH_METHOD,
    PAIRS,
    affordable,
    drawn_at_the_ends,
    label,
    possible,
    request,
    scripted,
)


@pytest.mark.slow
@pytest.mark.parametrize(("model", "method"), EACH_METHOD, ids=label)
def test_the_first_variates_are_the_same_whatever_the_size(model, method):
    whole = request(model, method, 2 * BLOCK + 1001).draw()[0]
    assert len(whole) == 2 * BLOCK + 1001
    for size in (1, 2, 7, 1000, BLOCK + 1):
        assert np.array_equal(request(model, method, size).draw()[0], whole[:size]), size


@pytest.mark.slow
@pytest.mark.parametrize(("model", "method"), PAIRS, ids=label)
def test_the_steps_give_the_sample_s_own_values_from_the_stream_s_own_uniforms(model, method):
    size = affordable(model, method, 21, 20_000)
    values, tally = request(model, method, size).draw()
    worked = list(request(model, method, size).walk())
    assert [each.value for each in worked] == values.tolist()
    assert np.array_equal(request(model, method, 3 * size + 40).draw()[0][:size], values)

    # The second variate of a pair repeats the uniforms of the first, and counts no attempt.
    used = list(chain(*(each.uniforms for each in worked if each.attempts)))
    assert used == rvg_tui.uniforms(tally.uniforms, seed=1).tolist()
    if tally.attempts:
        assert tally.attempts == sum(each.attempts for each in worked)
        assert tally.accepted == sum(each.attempts > 0 for each in worked)

    for each in worked:
        if model.names:
            assert each.steps[-1].endswith(f"X = {model.names[each.value]}")
            continue
        shown = re.findall(r"-?\d+\.?\d*(?:e-?\d+)?", each.steps[-1].replace("−", "-"))[-1]
        assert float(shown) == pytest.approx(np.ravel(each.value)[-1], rel=0.005, abs=0)
        assert not re.search(r"undefined|∞|nan|\{", " ".join(each.steps))
    diagram = worked[0].diagrams[-1]
    if isinstance(diagram, RejectionDiagram):
        outlines = diagram.outlines()
        assert diagram.accepted and np.isfinite([*chain(*outlines.envelope, *outlines.target)]).all()


def test_the_exponential_s_step_reads_as_worked_by_hand():
    (first,) = request(model_of("exponential", {"rate": 2}), None, 1, seed=0).walk()
    assert first.steps == ["U = 0.1270 → X = −ln(1 − 0.1270)/2 = 0.0679"]


def test_box_muller_gives_the_cosine_then_the_sine():
    u1, u2 = rvg_tui.uniforms(2000, seed=3).reshape(-1, 2).T
    radius, angle = np.sqrt(-2 * np.log(u1)), 2 * np.pi * u2
    cosines, sines = radius * np.cos(angle), radius * np.sin(angle)
    both = np.column_stack([cosines, sines]).ravel()
    for method, expected in {"box-muller": both, "box-muller-cos": cosines, "box-muller-sin": sines}.items():
        assert rvg_tui.sample("normal", 999, seed=3, method=method) == pytest.approx(
            expected[:999], abs=1e-14
        )


def test_a_bernoulli_succeeds_when_u_is_at_most_p():
    drawn = request(model_of("bernoulli", {"p": 0.3}), None, 3).draw(stream=scripted([0.29, 0.3, 0.31]))
    assert drawn[0].tolist() == [1, 1, 0]


def test_a_long_run_of_rejections_is_abridged():
    sampler = request(model := model_of("quadratic", {}), model.method("rejection"), 1).sampler
    first = next(sampler.walk(scripted([0.1, 0.9] * 50 + [0.8, 0.1])))
    assert (first.value, first.attempts, len(first.uniforms)) == (0.8, 51, 102)
    assert first.steps[0] == "…48 rejected, then…" and len(first.steps) == 8


@pytest.mark.parametrize(
    ("name", "method", "parameters", "rate"),
    [
        ("normal", "polar", {}, np.pi / 4),
        ("triangular", "rejection", {}, 1 / 2),
        ("beta", "rejection", {"a": 2, "b": 2}, 2 / 3),
        ("gamma", "marsaglia-tsang", {"shape": 1}, 0.951),  # as Marsaglia and Tsang give it
    ],
)
def test_the_acceptance_rate_is_the_ratio_of_the_areas(name, method, parameters, rate):
    model = model_of(name, parameters)
    tally = request(model, model.method(method), 200_000).draw()[1]
    assert tally.accepted / tally.attempts == pytest.approx(rate, abs=0.005)


@pytest.mark.slow
@pytest.mark.parametrize(("model", "method"), PAIRS, ids=label)
def test_uniforms_at_the_very_ends_give_finite_values_inside_the_support(model, method):
    assert possible(model, drawn_at_the_ends(model, method)).all()


@pytest.mark.parametrize(("model", "method"), EACH_METHOD, ids=label)
def test_a_stuck_source_gives_variates_or_takes_the_blame(model, method, monkeypatch):
    monkeypatch.setattr(samplers, "_MOST_REJECTIONS", 1000)
    monkeypatch.setattr(samplers, "_MOST_UNIFORMS", 10_000)
    for seed in (1, 8, 15):
        try:
            values = request(model, method, 5, seed, "lcg(a=1, c=0, m=16)").draw()[0]
        except InputError as error:
            assert error.field == "source" and "source lcg(a=1, c=0, m=16) is too far from" in str(error)
        else:
            assert len(values) == 5 and possible(model, values).all()


@pytest.mark.parametrize(("name", "method"), [("normal", "polar"), ("geometric", "trials")])
def test_a_loop_that_cannot_end_blames_the_source(name, method, monkeypatch):
    model = model_of(name, {})
    stuck = request(model, model.method(method), 10**7, 15, "lcg(a=1, c=0, m=16)")
    with pytest.raises(InputError, match=r"source lcg\(a=1, c=0, m=16\) .* Choose another source"):
        stuck.draw()
    monkeypatch.setattr(samplers, "_MOST_REJECTIONS", 100)
    with pytest.raises(InputError, match="Choose another source"):
        list(islice(stuck.walk(), 1))
