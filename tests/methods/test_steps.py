"""The arithmetic that a step shows gives the value that it shows."""

import numpy as np
import pytest

from rvg_tui.distributions.catalogue import model_of
from tests.support.sampler_cases import PAIRS, affordable, label, request
from tests.support.scipy_laws import scipy_law
from tests.support.step_arithmetic import check_steps


def known_to(model):
    """The parameters, and the law's own F and f, which steps use without writing them out."""
    known = {name: value for name, value in model.values.items() if isinstance(value, int | float)}
    if model.shape:
        return known
    # A table's values are shown in full, so they must not be moved off their jumps.
    at = (lambda x: np.max(x, keepdims=True)) if model.law.discrete else np.asarray
    reference = scipy_law(model)
    known |= {name: index for index, name in enumerate(model.names)}
    return known | {"F": lambda x: reference.cdf(at(np.atleast_1d(x))), "f": model.law.density}


# A mixture's steps are those of its components, whose own F and f they use.
@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "method"),
    [pair for pair in PAIRS if pair[0].distribution.kind != "either" and not pair[0].distribution.examples],
    ids=label,
)
def test_every_step_of_every_method_works_out(model, method):
    known = known_to(model)
    for worked in request(model, method, affordable(model, method, 6, 5000)).walk():
        checked = check_steps(worked.steps, known)
        assert (checked.wrong, checked.unread) == ([], []), worked.steps


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        ("normal", "−2·ln", "−3·ln"),
        ("normal", "R·cos", "R·sin"),
        ("gamma", "−2·ln", "−3·ln"),
        ("gamma", "− d·V", "+ d·V"),
        ("gamma", "9d", "3d"),
        ("rayleigh", "−2·ln", "−3·ln"),
        ("exponential", "(1 − ", "("),
        ("geometric", "⌈ln", "⌈2·ln"),
        ("poisson", "U ≤", "U >"),
    ],
)
def test_a_slip_in_a_step_s_text_is_caught(name, right, wrong):
    model = model_of(name, {})
    steps = next(request(model, None, 1).walk()).steps
    assert not check_steps(steps, known_to(model)).wrong
    assert check_steps([step.replace(right, wrong) for step in steps], known_to(model)).wrong


def test_arithmetic_that_cannot_be_read_is_not_passed_over():
    checked = check_steps(["U = 0.2500 → X = 2·W = 0.5000", "Y = √U = 0.5000"])
    assert (checked.compared, checked.wrong, checked.unread) == (1, [], ["X = 2·W = 0.5000"])
