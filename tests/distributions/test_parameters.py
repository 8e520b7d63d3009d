"""Reading a distribution's parameters: other forms, symbols, and errors that say what to do."""

import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rvg_tui
from rvg_tui import InputError
from rvg_tui.distributions.catalogue import distributions, find, model_of, read_expression
from rvg_tui.distributions.parameter_binding import declared_names
from rvg_tui.distributions.parameters.scalars import Real, Whole, next_location
from tests.support.sampler_cases import DEFAULTS, MODELS, label, possible, request

FORMS = [
    pytest.param(distribution, form, id=f"{distribution.name}-{form.name}")
    for distribution in distributions()
    for main in distribution.parameters
    for form in main.forms
    # What users write themselves has its own tests.
    if form.name != "file" and not distribution.examples
]
NUMERIC = [each for each in FORMS if isinstance(each.values[1], Real | Whole)]


def refusal(name, /, **parameters):
    with pytest.raises(InputError) as caught:
        model_of(name, parameters)
    assert "\n" not in str(caught.value)
    return caught.value


def first_variates(model):
    return request(model, None, 20).draw()[0].tolist()


def test_the_first_eleven_menu_numbers_are_fixed():
    names = "bernoulli binomial geometric poisson uniform exponential normal erlang triangular gamma weibull"
    assert [find(number).name for number in range(1, 12)] == names.split()


def test_every_name_and_alias_finds_its_own_distribution():
    for distribution in distributions():
        for name in (distribution.name, *distribution.aliases):
            assert find(name) is find(f" {name.upper().replace('-', ' ')} ") is distribution
    with pytest.raises(InputError, match="Did you mean gamma"):
        find("gama")


@pytest.mark.parametrize(
    ("expression", "values"),
    [
        ("geometric(q=0.75)", {"p": 0.25, "counts": "trials"}),
        ("pascal(r=2, q=25%, counts=Failures)", {"successes": 2, "p": 0.75, "counts": "failures"}),
        ("poisson(mean=7)", {"rate": 7}),
        ("poisson(λ=7)", {"rate": 7}),
        ("exponential(scale=4)", {"rate": 0.25}),
        ("exponential(mean=4)", {"rate": 0.25}),
        ("normal(µ=1, variance=9)", {"mean": 1, "sd": 3}),
        ("normal(mu=1, Sigma=9)", {"mean": 1, "sd": 9}),
        ("normal(0, 1)", {"mean": 0, "sd": 1}),
        ("erlang(k=6, scale=2)", {"stages": 6, "rate": 0.5}),
        ("erlang(k=6, mean=2)", {"stages": 6, "rate": 3}),
        ("gamma(alpha=3, theta=2)", {"shape": 3, "rate": 0.5}),
        ("weibull(rate=4)", {"shape": 1.5, "scale": 0.25}),
        ("triangular(low=2, high=10)", {"low": 2, "high": 10, "mode": 6}),
        ("binomial(n=10k, p=1/4)", {"trials": 10_000, "p": 0.25}),
    ],
)
def test_other_forms_and_symbols_give_the_main_parameters(expression, values):
    assert read_expression(expression, "case").values == values


@pytest.mark.parametrize("model", DEFAULTS, ids=label)
def test_alternatives_convert_both_ways_and_exclude_each_other(model):
    distribution = model.distribution
    assert first_variates(model_of(distribution.name, model.texts)) == first_variates(model)
    for main in distribution.parameters:
        for other in (each for each in main.alternatives if each.from_main and isinstance(main, Real)):
            value = 0.8 * model.values[main.name]
            arguments = {other.parameter.name: other.from_main(value, model.values)}
            assert model_of(distribution.name, arguments).values[main.name] == pytest.approx(value)
            error = refusal(distribution.name, **arguments, **{main.name: value})
            assert f"only one of {main.name} or {other.parameter.name}" in str(error)


@pytest.mark.parametrize("distribution", distributions(), ids=label)
def test_a_symbol_means_one_thing_or_is_refused_with_the_choices(distribution):
    forms = [form for main in distribution.parameters for form in main.forms]
    spellings = [each for form in forms for each in (form.name, *form.symbols)] + list(distribution.disputed)
    assert len(spellings) == len(set(spellings))
    # These belong to the Python functions, and would hide a parameter.
    assert not {"size", "seed", "source", "method", "against", "compare", "bins"} & set(spellings)
    for symbol, choices in distribution.disputed.items():
        assert choices in str(refusal(distribution.name, **{symbol: 1}))
        assert any(name in choices for name in declared_names(distribution).values())


@pytest.mark.parametrize(("distribution", "form"), NUMERIC)
def test_a_number_out_of_range_is_refused_with_field_rule_and_value(distribution, form):
    for text in ("1e308", "-1e308", str(form.high * 2), str(form.low - abs(form.low) / 2 - 1)):
        error = refusal(distribution.name, **{form.name: text})
        assert (error.field, str(error)) == (form.name, f"{form.name} must be {form.rule}; got '{text}'")
    assert "1e-320" in str(refusal(distribution.name, **{form.name: "1e-320"}))


@pytest.mark.parametrize(("distribution", "form"), FORMS)
def test_nonsense_is_refused_at_its_field(distribution, form):
    nonsense = [math.nan, math.inf, 1e308, "nan", "-inf", "1e999", "", "[/bold]", "\x1b[2J", 1j, 10**400]
    for given_value in (
        *nonsense,
        [],
        [[]],
        [math.nan] * 2,
        [1, "\x1b"],
        [10**400, 1],
        {},
        object(),
        b"\x01\x02",
    ):
        error = refusal(distribution.name, **{form.name: given_value})
        assert error.field == form.name and str(error).isprintable() and len(str(error)) < 300, given_value


_PIECES = [*"0159.,;*+-/()[]= e'%^", "1e-320", "1e100", "normal", "mixture", "dice", "sd=", "values="]


@settings(max_examples=200)
@given(
    st.sampled_from([each.values for each in FORMS]),
    st.lists(st.sampled_from(_PIECES), max_size=8).map("".join),
)
def test_any_text_is_refused_or_sampled(field, text):
    distribution, form = field
    try:
        model = model_of(distribution.name, {form.name: text})
    except InputError as error:
        assert error.field in declared_names(distribution)
        return
    if model.name == distribution.name:
        assert possible(model, request(model, None, 20).draw()[0]).all()
        return
    try:  # the text is a random parameter, whose range shows only as it is drawn
        assert np.isfinite(request(model, None, 20).draw()[0]).all()
    except InputError as error:
        assert "for one draw" in str(error)


@pytest.mark.parametrize("model", MODELS, ids=label)
def test_a_model_comes_back_from_its_expression_and_its_json(model):
    from_json = model_of(model.name, json.loads(json.dumps(model.to_json())))
    from_text = read_expression(model.expression, "case")
    assert first_variates(from_json) == first_variates(from_text) == first_variates(model)


@pytest.mark.parametrize(("distribution", "form"), NUMERIC)
def test_nudging_moves_the_right_way_and_stays_in_range(distribution, form):
    for start in (form.low, form.high, form.read(min(2, form.high / 2))):
        up, down = form.read(form.next_value(start, 1)), form.read(form.next_value(start, -1))
        assert up > start or up == form.high
        assert down < start or down == form.low


def sweep(form, start, direction, presses):
    values = [start]
    while len(values) <= presses and (moved := form.next_value(values[-1], direction)) != values[-1]:
        values.append(moved)
    return values


@pytest.mark.parametrize("direction", [1, -1])
def test_a_held_key_crosses_each_range_on_round_values_and_comes_back(direction):
    for case in NUMERIC:
        distribution, form = case.values
        start = form.read(form.default if isinstance(form.default, int | float) else min(1, form.high))
        values, where = sweep(form, start, direction, 45), (distribution.name, form.name)
        assert sweep(form, values[-1], -direction, len(values) - 1) == values[::-1], where
        for value in set(values) - {form.low, form.high}:
            assert any(float(f"{each:.2g}") == pytest.approx(each) for each in (value, 1 - value)), where
        # Three seconds of a held key reach the end, ten times or a tenth of the start, or 0 and past it.
        far = abs(values[-1])
        crossed = far >= 10 * max(abs(start), 1) or far <= abs(start) / 10 or values[-1] * start < 0
        assert crossed or len(values) <= 45, where


@pytest.mark.parametrize(
    ("name", "start", "end", "most"),
    [("student-t", 1, 30, 25), ("poisson", 0.5, 50, 35), ("binomial", 10, 100, 40), ("bernoulli", 0, 1, 30)],
)
def test_the_classroom_s_sweeps_take_about_two_seconds(name, start, end, most):
    values = sweep(find(name).parameters[0], start, 1, most)
    assert end in values[10:]


@pytest.mark.parametrize(
    ("name", "parameters", "field", "words"),
    [
        ("normal", {"maen": 1}, "parameter", "Did you mean mean?"),
        ("normal", {"mean": 1, "mu": 2}, "mean", "given twice: 1 and 2"),
        ("gamma", {"beta": 2}, "beta", "write scale, rate or shape"),
        ("uniform", {"low": 2, "high": 2}, "high", "above low, which is 2; got 2"),
        ("discrete-uniform", {"low": 7}, "high", "at least low, which is 7; got 6"),
        ("binomial", {"trials": 2.5}, "trials", "a whole number from 0 to 1e15; got 2.5"),
        ("triangular", {"mode": 3}, "mode", "between low and high, 0 and 1; got 3"),
        ("hypergeometric", {"draws": 51}, "draws", "at most the population, 50; got 51"),
        ("pascal", {"successes": 2.5}, "successes", "counts=failures allows fractions"),
        ("geometric", {"counts": "tries"}, "counts", "trials or failures; got 'tries'"),
        ("erlang", {"stages": 10**9, "mean": 1e-99}, "mean", "with mean '1e-99', rate must be"),
        ("categorical", {"weights": "1,2"}, "weights", "each of the 3 values; got 2"),
        ("categorical", {"weights": "1,-2,1"}, "weights", "0 or more each; got -2"),
        ("categorical", {"weights": [0, 0, 0]}, "weights", "all zeros"),
        ("empirical", {"data": "5"}, "data", "2 to 10,000,000 numbers"),
        ("empirical", {"data": "1,5 2,5"}, "data", "decimal commas"),
        ("empirical", {"column": "x"}, "column", "goes with file"),
        ("multinormal", {"cov": "1,0.5;0.4,1"}, "cov", "symmetric; got 0.5 in row 1, column 2 but 0.4"),
        ("multinormal", {"cov": "1,2;2,1"}, "cov", "a correlation beyond ±1"),
        ("multinormal", {"cov": "0,1e-9;1e-9,1"}, "cov", "a correlation beyond ±1"),
        ("multinormal", {"cov": "-1,0;0,1"}, "cov", "semidefinite"),
        (
            "multinormal",
            {"mean": "0,0,0", "cov": "1,-.6,-.6;-.6,1,-.6;-.6,-.6,1"},
            "cov",
            "eigenvalue of -0.2",
        ),
        ("multinormal", {"mean": "0,0,0"}, "cov", "3×3 to match the mean; got 2×2"),
        ("multinormal", {"cov": "1,0;0"}, "cov", "a square matrix"),
        ("multinormal", {"mean": [0] * 21, "cov": np.eye(21)}, "mean", "1 to 20 numbers"),
    ],
)
def test_a_broken_rule_is_explained(name, parameters, field, words):
    error = refusal(name, **parameters)
    assert error.field == field and words in str(error)


@pytest.mark.parametrize(
    ("components", "words"),
    [
        (" + ".join(["normal"] * 51), "at most 50 components"),
        ("mixture(mixture(mixture(normal)))", "at most 3 deep"),
        ("(" * 4000 + "normal" + ")" * 4000, "at most 3 deep"),
        ("normal + " * 2000, "at most 10,000 characters"),
        ("0.5*normal + 0.5*poisson", "all must be continuous or all discrete"),
        ("multinormal", "must be univariate"),
        ("0*normal + 0*cauchy", "all zeros"),
        ("-1*normal + 2*cauchy", "weight must be"),
        ("normal(0, 4)", "write sd=4 or variance=4"),
        ("normal(sd=-1)", "sd must be"),
        ("normal(mean=1", "closed"),
        ("poisson(rate=1e8)", "needs a rate of at most 1e7"),
        ("empirical(file=data.csv)", "file= cannot be used"),
    ],
    ids=lambda text: text[:30],
)
def test_a_bad_mixture_is_explained(components, words):
    error = refusal("mixture", components=components)
    assert error.field == "components" and words in str(error)


def test_a_mixture_at_its_limits_is_read_and_its_weights_rescaled():
    model = model_of(
        "mixture", {"components": "3*normal(mean=1e+3) + mixture(cauchy + mixture(1/4*t + 75%*f))"}
    )
    assert model.values["components"].weights.tolist() == [3 / 4, 1 / 8, 1 / 32, 3 / 32]
    assert "add up to 4" in model.warnings[0]
    assert (
        len(model_of("mixture", {"components": " + ".join(["dice"] * 50)}).values["components"].models) == 50
    )


def test_a_singular_covariance_is_sampled_on_its_line():
    x = rvg_tui.sample("multinormal", 1000, mean=[1, 0], cov=[[1, 2], [2, 4]], seed=1)
    assert x[:, 1] == pytest.approx(2 * (x[:, 0] - 1), abs=1e-14) and x[:, 0].std() > 0.8


@pytest.mark.parametrize("length", np.geomspace(0.05, 3, 12).round(2))
def test_a_nearly_singular_covariance_is_sampled(length):
    """A smooth process seen at 20 times, whose plain Cholesky factor is mostly rounding error."""
    times = np.linspace(0, 1, 20)
    cov = np.exp(-np.square(times[:, None] - times) / length)
    model = model_of("multinormal", {"mean": np.zeros(20), "cov": cov})
    x = request(model, None, 40).draw()[0]
    z = rvg_tui.sample("normal", 40 * 20, seed=1).reshape(40, 20)
    factor = np.linalg.lstsq(z, x)[0].T
    assert factor @ factor.T == pytest.approx(cov, abs=1e-8)
    assert np.triu(factor, 1) == pytest.approx(0, abs=1e-12) and possible(model, x).all()


@pytest.mark.parametrize(
    "given",
    [{"mean": 10, "sd": 3}, {"mean": 10, "sdlog": 0.29356038}, {"meanlog": 2.25949624, "sd": 3}],
    ids=" ".join,
)
def test_a_lognormal_may_be_given_by_its_own_mean_or_sd(given):
    model = model_of("lognormal", given)
    assert model.values == pytest.approx({"meanlog": 2.259496, "sdlog": 0.293560}, abs=5e-7)
    said = " ".join(model.notes)
    assert ("meanlog = 2.259496" in said, "sdlog = 0.293560" in said) == ("mean" in given, "sd" in given)
    assert (model.law.moments.mean, model.law.moments.sd) == pytest.approx((10, 3))
    assert model.to_json() == given


def test_values_without_names_keep_their_meaning_beside_other_forms():
    assert read_expression("lognormal(2, 3)", "case").values == {"meanlog": 2, "sdlog": 3}
    assert read_expression("categorical(4, 9)", "case").texts == {"values": "4", "weights": "9"}


@pytest.mark.parametrize("text", ["gamma(shape=2", "2*U +* 1"])
def test_a_slip_in_a_random_parameter_has_no_place_in_the_call_that_was_built_around_it(text):
    error = refusal("poisson", rate=text)
    assert error.field == "rate" and not hasattr(error, "place")


def test_a_default_may_depend_on_a_parameter_after_it():
    assert model_of("pert", {"high": 10, "low": 4}).expression == "pert(low=4, mode=7, high=10)"


def test_a_title_keeps_typed_digits_and_rounds_computed_ones():
    assert (
        model_of("normal", {"mean": 100.0022731, "sd": 1 / 3}).title == "Normal(mean 100.0022731, sd 0.33333)"
    )


@pytest.mark.parametrize(
    ("name", "values", "down", "up"),
    [
        ("mean", {"mean": 170, "sd": 5}, 169.5, 170.5),
        ("mean", {"mean": 0, "sd": 1000}, -100, 100),
        ("mean", {"mean": 9.812, "sd": 0.02}, 9.81, 9.814),
        ("location", {"location": 0.6, "scale": 1}, 0.5, 0.7),
        ("mean", {"mean": 1e20, "sd": 1}, None, None),
        ("shape", {"shape": 0.1, "scale": 100}, None, None),
    ],
)
def test_a_location_moves_by_a_round_fraction_of_its_scale(name, values, down, up):
    assert [next_location(name, values[name], way, values) for way in (-1, 1)] == [down, up]
