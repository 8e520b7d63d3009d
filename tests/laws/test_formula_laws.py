"""A formula's law is right to 1e-6, or there is none."""

import math
from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st
from scipy import special, stats

import rvg_tui
from rvg_tui import InputError
from rvg_tui.analysis.summary import moments_are_incomplete
from rvg_tui.basics import limits
from rvg_tui.distributions.catalogue import distributions, model_of, read_expression
from tests.support.formula_laws import LAWS
from tests.support.harness import p_value
from tests.support.scipy_laws import scipy_law

INF, NAN = math.inf, math.nan
RELATIVES = [(text, said) for each in distributions() for text, said in each.relatives.items()]
# With correct laws and fresh seeds, this file would raise a false alarm in about 1 run in 1,000.
ALPHA = 0.001 / (len(LAWS) + len(RELATIVES) + 50)


def law_of(text):
    return model_of("formula", {"of": text}).law


def law_and_draws(text):
    model = model_of("formula", {"of": text})
    size = min(2000, 500_000 // getattr(model.sampler(), "width", 1))
    return model.law, np.sort(rvg_tui.sample("formula", size, seed=1, of=text)).astype(float)


def assert_follows(x, law):
    """By the Dvoretzky–Kiefer–Wolfowitz bound, which holds with atoms too."""
    assert law.possible(x).all()
    points = x[:: len(x) // 25]
    before, through = law.step(points)
    below, up_to = (x.searchsorted(points, side) / len(x) for side in ("left", "right"))
    gaps = below - through, before - up_to
    if law.discrete:
        gaps = np.abs(up_to - through)
    assert np.max(gaps) < math.sqrt(math.log(2 / ALPHA) / (2 * len(x)))


@pytest.mark.slow
@pytest.mark.parametrize("text", LAWS)
def test_the_law_and_the_draws_match_the_reference(text):
    (law, x), reference = law_and_draws(text), LAWS[text]
    assert_follows(x, law)
    points = x[np.linspace(0, len(x) - 1, 4 if isinstance(reference, np.vectorize) else 30).astype(int)]
    assert law.cdf(points) == pytest.approx(getattr(reference, "cdf", reference)(points), abs=1e-6)
    if hasattr(reference, "stats"):
        mean, variance, *shape = reference.stats("mvsk")
        for ours, theirs in zip(astuple(law.moments), (mean, variance**0.5, *shape), strict=True):
            is_close = ours == pytest.approx(theirs, rel=1e-4, abs=1e-6)
            assert is_close if math.isfinite(theirs) else not math.isfinite(ours)


@pytest.mark.parametrize(
    "text",
    [
        "Z*Z",
        "U1 + U2",
        "truncate(normal, low=8)",
        "poisson(rate=4) - 2",
        "1/U",
        "Z1/Z2",
        "order(U, 2, times=10)",
        "discrete-uniform(high=5000) - U",
    ],
)
def test_quantiles_and_densities_match_the_reference(text):
    law, reference, q = law_of(text), LAWS[text], np.array([1e-4, 0.1, 0.6, 0.999])
    x = reference.ppf(q)
    assert law.quantile(q) == pytest.approx(x, rel=1e-6)
    assert law.density(x) == pytest.approx((reference.pmf if law.discrete else reference.pdf)(x), rel=1e-4)


def test_a_sum_is_right_close_to_its_end():
    text, x = "max(Z1, 0) + max(Z2, 0)", np.geomspace(1e-12, 1, 25)
    assert law_of(text).cdf(x) == pytest.approx(LAWS[text](x), abs=1e-9)


def test_the_density_holds_past_the_end_of_a_table():
    x = np.array([101.0, 110.0])
    expected = stats.chi2.pdf(x, 1) / stats.chi2.sf(100, 1)
    assert law_of("truncate(Z*Z, low=100)").density(x) == pytest.approx(expected, rel=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "mean", "sd"),
    [
        ("1/U", INF, INF),
        ("-1/U", -INF, INF),
        ("1/(1 - U)", INF, INF),
        ("1/sqrt(U)", 2, INF),
        ("exp(exponential)", INF, INF),
        ("exp(Z^2)", INF, INF),
        ("exp(student-t(df=5))", INF, INF),
        ("1/(U1 + U2)", 2 * math.log(2), INF),
        ("max(cauchy, times=3)", INF, INF),
        ("min(cauchy, 5)", -INF, INF),
        ("truncate(cauchy, low=1e9)", INF, INF),
        ("2^geometric(p=0.5)", INF, INF),
        ("2^geometric(p=0.7)", 3.5, INF),
        ("floor(1/U)", INF, INF),
        ("sqrt(zipf(exponent=2))", special.zeta(1.5) / special.zeta(2), INF),
        ("1/Z", NAN, NAN),
        ("1/normal(mean=100, sd=1)", NAN, NAN),
        ("1/U1 - 1/U2", NAN, NAN),
        ("(-2)^geometric(p=0.5)", NAN, NAN),
        ("ln(abs(cauchy))", 0, math.pi / 2),
        ("U^3", 1 / 4, math.sqrt(1 / 7 - 1 / 16)),
        ("max(Z, 0)", (2 * math.pi) ** -0.5, math.sqrt(0.5 - 0.5 / math.pi)),
    ],
)
def test_a_moment_is_finite_only_where_it_is(text, mean, sd):
    law = law_of(text)
    assert astuple(law.moments)[:2] == pytest.approx((mean, sd), abs=1e-6, nan_ok=True)
    assert not moments_are_incomplete(law)


def test_a_mean_on_the_edge_of_diverging_is_unknown_and_not_undefined(rvg):
    """The tail of exp(Z²/2) falls as 1/(x·√ln x)."""
    out = rvg('report "exp(Z^2/2)" --seed 1')[1]
    assert "theory  unknown" in out and "undefined" not in out and "not known to be finite" in out


@pytest.mark.parametrize(
    ("text", "support"),
    [
        ("sqrt(1 - U^2)", (0, 1)),
        ("U^0.01", (0, 1)),
        ("1/exponential", (0, INF)),
        ("abs(U1 - U2)", (0, 1)),
        ("Z^2 - Z", (-0.25, INF)),
        ("1/(1 + poisson)", (0, 1)),
        ("max(zipf, 3)", (3, INF)),
    ],
)
def test_the_ends_are_the_limits_of_the_values(text, support):
    assert law_of(text).support == pytest.approx(support, abs=0, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("U1*U2 + U1", "joins continuous variables"),
        ("U/poisson", "undefined"),
        ("gamma(shape=0.01)*U", "past the numbers that a computer holds"),
        ("max(U1, U2) - min(U1, U2)", "joins continuous variables"),
        ("S = sample(U, times=5); max(S) - min(S)", "share one sample"),
        ("L = gamma; poisson(rate=L) - L", "too sharply"),
        ("poisson(rate=Z + 3)", "out of its range"),
        ("normal(sd=Z + 3)", "out of its range"),
        ("sum(U, times=dice/2)", "out of its range"),
        ("max(U, times=poisson)", "out of its range"),
        ("beta(a=1 + U1, b=1 + U2)", "more than one random parameter"),
        ("var(U, times=5)", "no rule gives the var"),
        ("quantile(U, 0.3, times=5)", "between two order statistics"),
        ("sqrt(Z + 3)", "undefined"),
        ("sin(1/U)", "turns or jumps too often"),
        ("zipf + zipf", "too many outcomes"),
        ("sin(U)^2 + cos(U)^2", "differ only by rounding"),
        ("U + 1 - U", "differ only by rounding"),
    ],
)
def test_where_no_exact_distribution_is_known_it_says_why(text, reason):
    law = law_of(text)
    assert not law.known and reason in law.reason and np.isnan(astuple(law.moments)).all()


def test_the_work_is_limited(monkeypatch):
    monkeypatch.setattr(limits, "EXACT_STEPS", 10**7)
    assert "too long" in law_of("sum(student-t(df=1.1), times=9999)").reason


def test_the_cost_of_nesting_does_not_double_at_each_level():
    text, below = "Z", stats.norm.cdf(0.3)
    for _ in range(12):
        text, below = f"max(min({text}, normal), normal)", (1 - (1 - below) * stats.norm.sf(0.3))
        below *= stats.norm.cdf(0.3)
    assert law_of(text).cdf(np.array([0.3])) == pytest.approx(below)


def test_values_that_round_onto_a_shifted_pole_are_not_too_far_out():
    verdict = rvg_tui.report("1 - beta(a=0.01, b=0.01)", seed=1, alpha=1e-5).verdict
    assert verdict.outcome == "consistent"


_SHAPES = ["{} + {}", "{} - {}", "max({}, {})", "{} < {}", "min({}, 0.5)", "({})^2", "abs({} - 1)"]
_SHAPES += ["floor({})", "atan({})", "dice*{}", "{}/10"]
_SHAPES += ["sum({}, times=2)", "min({}, times=3)", "truncate({}, high=2)"]
FORMULAS = st.recursive(
    st.sampled_from(["U", "U1", "Z", "dice", "exponential", "poisson(rate=2)", "bernoulli(p=0.3)"]),
    lambda inner: st.builds(
        lambda shape, a, b: f"({shape.format(a, b)})", st.sampled_from(_SHAPES), inner, inner
    ),
    max_leaves=4,
)


@settings(max_examples=30)
@given(FORMULAS)
def test_any_formula_s_draws_follow_its_law(text):
    try:
        law, x = law_and_draws(text)
    except InputError:
        reject()
    if law.known:
        assert_follows(x, law)
        assert abs(x.mean() - law.moments.mean) <= 6 * law.moments.sd / math.sqrt(len(x)) + 1e-9


@pytest.mark.slow
@pytest.mark.parametrize(("text", "said"), RELATIVES, ids=[text for text, _ in RELATIVES])
def test_a_relative_has_the_law_that_the_help_gives_it(text, said):
    named, law = read_expression(said.split(": ")[0], "against"), law_of(text)
    x = rvg_tui.sample("formula", 200 if law.known else 20_000, seed=1, of=text)
    assert p_value(named, x) > ALPHA
    if law.known:
        assert law.cdf(x[:20]) == pytest.approx(scipy_law(named).cdf(x[:20]), abs=1e-6)
