"""Each method on a student's own uniforms, against hand calculations."""

import math

import numpy as np
import pytest

from rvg_tui import InputError
from rvg_tui.distributions.catalogue import model_of, read_expression
from rvg_tui.experiment.request import request_for
from rvg_tui.experiment.streams import read_stream
from tests.support.sampler_cases import EACH_METHOD, label, request

U = [0.62, 0.15, 0.88, 0.47, 0.09, 0.73]
ln = math.log


def given(model, method, uniforms, size=None, antithetic=False):
    return request_for(model, size, read_stream(None, None, uniforms, antithetic), method)


@pytest.mark.parametrize(
    ("expression", "method", "values", "used"),
    [
        ("exponential(rate=0.5)", None, [1.93517, 0.32504], 2),
        ("poisson(rate=3)", "product", [3], 4),
        ("normal", None, [0.57473, 0.79105], 2),
        ("beta", "rejection", [0.62, 0.09], 6),
    ],
)
def test_worked_exercises(expression, method, values, used):
    made, tally = given(read_expression(expression, "case"), method, U, len(values)).draw()
    assert (made, tally.uniforms) == (pytest.approx(values, abs=5e-6), used)


@pytest.mark.parametrize(("model", "method"), EACH_METHOD, ids=label)
def test_a_method_needs_every_uniform_that_it_takes_and_no_more(model, method):
    worked = list(request(model, method, 4).walk())
    uniforms = [u for each in worked if each.attempts for u in each.uniforms]
    assert given(model, method.name, uniforms, 4).draw()[0].tolist() == [each.value for each in worked]
    assert given(model, method.name, [*uniforms, 0.5], 4).left_over == 1
    with pytest.raises(InputError, match="ran out"):
        given(model, method.name, uniforms[:-1], 4)


# The first variate at the defaults, as the books that write U for 1 − U have it.
BOOKS = {
    ("exponential", "inversion"): -ln(U[0]),
    ("weibull", "inversion"): (-ln(U[0])) ** (1 / 1.5),
    ("rayleigh", "inversion"): math.sqrt(-2 * ln(U[0])),
    ("pareto", "inversion"): U[0] ** (-1 / 3),
    ("lomax", "inversion"): U[0] ** (-1 / 3) - 1,
    ("generalised-pareto", "inversion"): (U[0] ** -0.1 - 1) / 0.1,
    ("geometric", "inversion"): math.ceil(ln(U[0]) / ln(0.7)),
    ("erlang", "convolution"): -ln(U[0] * U[1] * U[2]),
    ("gamma", "convolution"): -ln(U[0] * U[1]),
    ("negative-binomial", "convolution"): sum(math.ceil(ln(u) / ln(0.5)) for u in U[:3]),
    ("poisson", "interarrivals"): np.sum(np.cumsum(-np.log(U) / 4) <= 1),
}


@pytest.mark.parametrize(("name", "method"), BOOKS)
def test_the_steps_name_the_option_that_gives_the_book_s_answer(name, method):
    model = model_of(name, {})
    assert "antithetic" in next(given(model, method, U * 3, 1).walk()).steps[-1]
    assert given(model, method, U * 3, 1, antithetic=True).draw()[0] == pytest.approx([BOOKS[name, method]])


def test_no_other_family_s_method_says_so():
    families = [pair for pair in EACH_METHOD if pair[0].distribution.kind != "either"]
    mirrored = {
        (model.name, each.name) for model, each in families if next(request(model, each, 1).walk()).mirrored
    }
    assert mirrored == set(BOOKS)


def test_published_algorithms_give_what_their_papers_steps_do():
    def first(expression, uniforms):
        return given(read_expression(expression, "case"), None, uniforms, 1).draw()[0][0]

    for u1, u2, u3 in np.random.default_rng(1).random((40, 3)).tolist():
        y = -2 * ln(u1) * math.cos(2 * math.pi * u2) ** 2
        root = 2 + 4 * y / 6 - 2 / 6 * math.sqrt(4 * 2 * 3 * y + 4 * y * y)
        assert first("wald(mean=2, shape=3)", [u1, u2, u3]) == pytest.approx(
            root if u3 <= 2 / (2 + root) else 4 / root
        )

        assert first("log-series(p=0.9)", [u1, u2]) == math.floor(1 + ln(u2) / ln(1 - 0.1**u1))

        # A rejection falls through to the next pair, which gives 1.
        x, b = math.floor(u1 ** (-1 / 0.7)), 2**0.7
        t = (1 + 1 / x) ** 0.7
        assert first("zipf(1.7)", [u1, u2, 0.9, 0.1]) == (x if u2 * x * (t - 1) / (b - 1) <= t / b else 1)

        tau = 1 + math.sqrt(1 + 4 * 3**2)
        rho = (tau - math.sqrt(2 * tau)) / 6
        r, z = (1 + rho**2) / (2 * rho), math.cos(math.pi * (2 * u1 - 1))
        f = (1 + r * z) / (r + z)
        c = 3 * (r - f)
        angle = math.copysign(math.acos(f), u1 - 0.5) if ln(c / u2) + 1 - c >= 0 else 0
        assert first("von-mises(1, 3)", [u1, u2, 0.5, 0.1]) == pytest.approx(1 + angle)
