"""Statistics of samples, random parameters and counts, the bootstrap, and variance reduction."""

import json
import math
import re

import numpy as np
import pytest
from scipy import stats

import rvg_tui
from rvg_tui.basics.errors import InputError
from rvg_tui.distributions.catalogue import distributions, model_of
from rvg_tui.distributions.parameters.scalars import Real, Whole
from rvg_tui.experiment.request import read_request
from tests.support.step_arithmetic import check_steps

U = np.random.default_rng(1).random((40, 7))
STATISTICS = {
    "median({})": lambda x: np.median(x, axis=1),
    "var({})": lambda x: x.var(axis=1, ddof=1),
    "sd({})": lambda x: x.std(axis=1, ddof=1),
    "skewness({})": lambda x: stats.skew(x, axis=1),
    "kurtosis({})": lambda x: stats.kurtosis(x, axis=1),
    "order({}, 2)": lambda x: np.sort(x)[:, 1],
    "quantile({}, 0.9)": lambda x: np.quantile(x, 0.9, axis=1),
    "quantile({}, 1)": lambda x: x.max(axis=1),
}
FORMULAS = (
    "S = sample(normal, times=5); mean(S)/(sd(S)/sqrt(5))",
    "S = sample(U, times=4); median(S) + quantile(S, 0.9) + var(S) + skewness(S) + kurtosis(S - order(S, 2))",
    "S = sample(U, times=2 + poisson); sum((S - mean(S))^2)",
    "poisson(rate=gamma(shape=2)) + normal(mean=Z, variance=U)",
    "sum(exponential(mean=100), times=poisson(rate=3))",
    "sum(sum(U, times=poisson(rate=2)), times=poisson(rate=2))",
    "sum(U, times=sum(poisson(rate=U), times=dice))",
    "mean(resample(data=3,5,8,13,21), times=5)",
    "mean(antithetic(exp(U)), times=2)",
    "antithetic(sum(U, times=poisson))",
)


def given(text, uniforms):
    return rvg_tui.sample(text, uniforms=np.ravel(uniforms).tolist())


@pytest.mark.parametrize("form", STATISTICS)
@pytest.mark.parametrize("n", [6, 7])
def test_a_statistic_is_numpy_s_or_scipy_s(form, n):
    u, inside = U[:, :n], form.format("U")[:-1]
    assert given(f"{inside}, times={n})", u) == pytest.approx(STATISTICS[form](u))
    named = f"S = sample(U, times={n}); {form.format('S^2')} + min(S)"
    assert given(named, u) == pytest.approx(STATISTICS[form](u**2) + u.min(axis=1))


def test_equal_statistics_of_discrete_samples_are_equal_doubles():
    for name in ("var", "sd", "skewness", "kurtosis", "median"):
        values = np.unique(rvg_tui.sample(f"{name}(dice/10, times=12)", 2000, seed=1))
        assert np.diff(values).min() > 1e-11


@pytest.mark.parametrize(
    ("text", "event", "expected"),
    [
        ("poisson(rate=gamma(shape=2))", lambda x: x <= 3, 0.8125),
        ("P = beta(a=2, b=3); binomial(trials=10, p=P)", lambda x: x == 4, 0.139860),
        ("sum(exponential(mean=100), times=poisson(rate=3))", lambda x: x > 500, 0.185061),
        ("sum(exponential(mean=100), times=poisson(rate=3))", lambda x: x == 0, math.exp(-3)),
        ("median(exponential, times=5)", lambda x: x <= 1, 0.736436),
        ("S = sample(normal, times=5); mean(S)/(sd(S)/sqrt(5))", lambda x: abs(x) > 2.776445, 0.05),
        ("S = sample(U, times=5); max(S) - min(S)", lambda x: x <= 0.5, 0.1875),
        ("S = sample(dice, times=10); sum(S = 6)", lambda x: x == 0, (5 / 6) ** 10),
        ("mean(resample(data=3,5,8,13,21), times=5)", lambda x: x > 12, 0.22944),
        ("N = poisson(rate=3); if(N > 0, gamma(shape=N, scale=100), 0)", lambda x: x > 500, 0.185061),
        ("sum(poisson(rate=2), times=poisson(rate=2))", lambda x: x == 0, math.exp(2 * math.expm1(-2))),
        ("sum(100, times=poisson(rate=3))", lambda x: x == 100, 3 * math.exp(-3)),
        ("pi = beta(a=2, b=3); bernoulli(p=pi)", lambda x: x == 1, 0.4),
        ("X = exponential; 2 * pdf(normal, X)/pdf(exponential, X) * (X > 1)", lambda x: x, 0.317311),
        ("cdf(gamma(shape=3), gamma(shape=3))", lambda x: x < 0.3, 0.3),
    ],
)
def test_the_textbook_answers_by_simulation(text, event, expected):
    values = event(rvg_tui.sample(text, 20_000, seed=1))
    assert abs(values.mean() - expected) < 4 * values.std() / math.sqrt(len(values))


def test_antithetic_pairs_save_the_textbook_s_variance():
    pairs = rvg_tui.sample("antithetic(exp(U))", 20_000, seed=1)
    plain = (math.e**2 - 1) / 2 - (math.e - 1) ** 2
    assert 1 - pairs.var() / (plain / 2) == pytest.approx(0.9677, abs=0.001)


@pytest.mark.parametrize(
    ("text", "uniforms", "expected"),
    [
        ("uniform(low=0, high=dice) + 10*U", [0.1, 0.7, 0.5], [1 + 2.5]),
        ("Y = Z; W = normal(mean=Y); Z + W", [0.5, stats.norm.cdf(1)], [1]),
        ("sum(U, times=dice - 1) + dice", [0.4, 0.1, 0.2, 0.9, 0.1, 0.5], [0.3 + 6, 0 + 4]),
        ("sum(sum(U, times=dice), times=dice)", [0.2, 0.1, 0.5, 0.2, 0.25, 0.125], [0.875]),
        ("S = sample(U, times=dice); max(S) - min(S)", [0.4, 0.5, 0.1, 0.8], [0.7]),
        ("resample(data=8,3,5,5)", [0.25, 0.26, 0.75, 0.76], [3, 5, 5, 8]),
        ("antithetic(U^2 + (U <= 0.3))", [0.7], [(0.49 + 1.09) / 2]),
        ("X = dice; antithetic(X^2)", [0.2], [(4 + 25) / 2]),
        ("X = dice; sum(antithetic(X*U^2), times=1)", [0.2, 0.1], [0.82]),
        ("median(U1, U2, U3)", [0.9, 0.1, 0.4], [0.4]),
        ("pdf(binomial(trials=2, p=0.5), dice/2)", [0.1, 0.2], [0, 0.5]),
        ("U = uniform(high=2*U); U + 0", [0.25, 0.5], [0.25]),
        ("m = 3; normal(mean=m)", [0.5], [3]),
        ("sd = 2; var = U; order = 3; sample = dice; sd(1 + var) + order*sample", [0.5, 0.2], [9]),
        ("A = U; resample = A^2", [0.5], [0.25]),
    ],
)
def test_given_uniforms_are_used_in_the_stated_order(text, uniforms, expected):
    assert given(text, uniforms) == pytest.approx(expected)


NUMERIC_FORMS = [
    (family, main, form)
    for family in distributions()
    for main in family.parameters
    for form in main.forms
    if isinstance(form, Real | Whole) and family.kind != "either"
]


@pytest.mark.slow
@pytest.mark.parametrize(("family", "main", "form"), NUMERIC_FORMS, ids=lambda each: each.name)
def test_a_drawn_parameter_gives_the_quantile_of_its_own_distribution(family, main, form):
    values = model_of(family.name, {}).values
    others = {each.parameter: each.from_main for each in main.alternatives}
    first = values[main.name] if form is main else others[form](values[main.name], values)
    is_whole = isinstance(form, Whole) or form.name == "successes"
    second = first + 1 if is_whole else first * 0.9 if first else -0.1 * (form.low < 0)
    if family.name in ("triangular", "pert") and form.name == "mode":
        second = first
    drawn = given(f"{family.name}({form.name}=if(U < 0.5, {first}, {second}))", U[:, :2])
    for value, chosen in ((first, U[:, 0] < 0.5), (second, U[:, 0] >= 0.5)):
        levels = 1 - U[chosen, 1] if family.name == "bernoulli" else U[chosen, 1]
        expected = model_of(family.name, {form.name: value}).law.quantile(levels)
        assert drawn[chosen] == pytest.approx(expected, rel=1e-7, abs=1e-9)


def test_counts_with_drawn_parameters_are_scipy_s_quantiles_far_and_wide():
    u = np.append(U[:, :2], [[0.5, 1e-9], [0.5, 1 - 1e-9], [1e-6, 0.5]], axis=0)
    v, level = u.T
    assert (given("poisson(rate=10^(6*U - 1))", u) == stats.poisson.ppf(level, 10 ** (6 * v - 1))).all()
    assert (given("binomial(trials=5000, p=U)", u) == stats.binom.ppf(level, 5000, v)).all()
    failures = given("negative-binomial(successes=0.5, p=U, counts=failures)", u)
    assert (failures == stats.nbinom.ppf(level, 0.5, v)).all()
    assert given("binomial(trials=dice - 1, p=floor(2U))", [0.9, 0.9, 0.5, 0.1, 0.9, 0.5]).tolist() == [5, 0]


@pytest.mark.parametrize("shape", [0.01, 0.5, 2, 1000])
def test_a_gamma_that_is_a_parameter_keeps_nine_digits(shape):
    levels = np.append(U[:, 0], [1e-6, 1 - 1e-6])
    drawn = given(f"G = gamma(shape={shape}); G + 0*poisson(rate=G)", np.column_stack([levels, levels]))
    assert drawn == pytest.approx(stats.gamma.ppf(levels, shape), rel=2e-9, abs=0)


@pytest.mark.parametrize("text", FORMULAS)
def test_the_first_variates_are_the_same_at_any_size_and_their_steps_work_out(text):
    many = rvg_tui.sample(text, 700, seed=3)
    assert all((rvg_tui.sample(text, size, seed=3) == many[:size]).all() for size in (1, 100))
    request = read_request(text, {}, 4, seed=3)
    worked = list(request.walk())
    assert [each.value for each in worked] == many[:4].tolist()
    used = [u for each in worked for u in each.uniforms]
    assert used == rvg_tui.uniforms(request.draw()[1].uniforms, seed=3).tolist()
    assert (given(text, used) == many[:4]).all()
    checks = [check_steps(each.steps) for each in worked]
    assert not [line for each in checks for line in each.wrong]
    assert sum(each.compared for each in checks) >= 4


def test_a_count_is_read_the_same_way_when_values_take_many_uniforms():
    u, at, expected = rvg_tui.uniforms(20_000, seed=1), 0, []
    for _ in range(20):
        count = int(stats.poisson.ppf(u[at], 400))
        expected.append(u[at + 1 : at + 1 + count].sum())
        at += 1 + count
    assert rvg_tui.sample("sum(U, times=poisson(rate=400))", 20, seed=1) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("poisson(rate=Z)", "Z = Φ⁻¹(0.0994) = −1.2848; poisson: rate = −1.2848; poisson: rate must be"),
        ("sum(poisson(rate=Z), times=9)", "rate must be a number from 0"),
        ("uniform(low=U, high=0.5)", "high must be above low, which is 0.759582"),
        ("binomial(trials=10*U)", "trials must be a whole number"),
        ("sum(U, times=poisson(rate=10000))", "from 0 to 10,000; got 10070"),
        ("sum(U, times=dice - 3)", "from 0 to 10,000; got −"),
        ("sum(sum(U, times=poisson(rate=5000)), times=9)", "at most 20,000 uniforms"),
        ("mean(U, times=poisson(rate=1))", "the mean of 0 terms is undefined"),
        ("median(ln(Z), times=9)", "is undefined"),
        ("S = sample(U, times=5); S + 1", "got a whole sample"),
        ("S = sample(U, times=5); normal(mean=S)", "got a whole sample"),
        ("S = sample(U, times=5); sum(S + sample(U, times=4))", "the same times"),
        ("S = sample(U, times=5); order(S, 6)", "at least 6 values; got 5"),
        ("quantile(U, 90, times=5)", "from 0 to 1; got 90"),
        ("sd(U)", "sd needs times or one sample"),
        ("X = U; sd(X, times=5)", "would all be the same"),
        ("X = normal(mean=X); X", "unknown name 'X'"),
        ("poisson(rate=gama(shape=2))", "Did you mean gamma?"),
        ("normal(0, gamma)", "write sd=gamma or variance=gamma"),
        ("resample(data=1,2, times=3)", "got data= and times="),
        ("resample(file=-)", "the name of an ordinary file"),
        ("mixture(0.5*sum(U, times=dice) + 0.5*normal)", "got a random count"),
    ],
)
def test_an_error_says_what_was_drawn_or_typed(text, words):
    with pytest.raises(InputError, match=re.escape(words)):
        rvg_tui.sample(text, 500, seed=1)


def test_a_parameter_beside_its_distribution_may_be_random():
    beside = rvg_tui.sample("poisson", 50, rate="gamma(shape=2)", seed=1)
    assert (beside == rvg_tui.sample("poisson(rate=gamma(shape=2))", 50, seed=1)).all()
    with pytest.raises(InputError, match="rate must be a number or one formula"):
        model_of("poisson", {"rate": "U) + normal(mean=1"})


def test_data_may_stand_beside_resample():
    assert rvg_tui.sample("resample", data=np.array([8, 3.5]), uniforms=[0.2, 0.7]).tolist() == [3.5, 8]


def test_what_a_warning_recommends_works():
    warning = model_of("poisson(rate=gamma(5))", {}).warnings[0]
    recommended = re.search(r"write (.*); to keep", warning)[1]
    assert rvg_tui.sample(recommended, 4000, seed=1).var() == pytest.approx(10, rel=0.15)
    assert not model_of("mean(resample(data=3,5,8), times=3)", {}).warnings


@pytest.mark.parametrize("form", ["median({}, times=5)", "mixture(0.5*{} + 0.5*0)"])
def test_a_resampled_file_is_saved_with_its_data(form, tmp_path):
    data = [*np.random.default_rng(0).normal(size=1500).round(6).tolist(), 0.5, 0.5]
    (file := tmp_path / "data.csv").write_text("\n".join(["id,x", *(f"7,{x}" for x in data)]))
    report = rvg_tui.report(form.format(f"resample(file={file}, column=x)"), 50, seed=1)
    saved = json.loads(json.dumps(report.to_dict()))
    file.unlink()
    again = rvg_tui.sample(saved["distribution"], 50, seed=1, **saved["parameters"])
    typed = rvg_tui.sample(form.format(f"resample(data={','.join(map(str, data))})"), 50, seed=1)
    assert (again == typed).all() and (again == report.values).all()
