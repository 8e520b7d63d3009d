"""Random formulas, each with a twin that is worked out in Fractions or NumPy. Nothing here imports rvg.

To cover a new kind of formula, add a function to `RULES`. It is given `part`, which builds an independent
twin, and a random generator. Most are one call of `combine`.
"""

import itertools
import math
import operator
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import reduce

import numpy as np
from scipy import stats

INF = math.inf
_MOST_COMBINATIONS = 3000


@dataclass(frozen=True)
class Twin:
    """Every moment of a twin is finite."""

    text: str
    # From a NumPy generator and a size to independent values.
    draw: Callable
    # The ends of the support, with NaN for one that the rules cannot tell.
    support: tuple[float, float]
    # Each value's probability, in Fractions, where the values are few.
    masses: dict | None = None
    # Pairs of x and ln P(X > x), further out than a simulation reaches.
    tail: tuple[tuple[float, float], ...] = ()


def listed(text, masses):
    values, weights = np.array([[float(each) for each in pair] for pair in masses.items()]).T
    return Twin(text, lambda rng, n: rng.choice(values, n, p=weights), (values.min(), values.max()), masses)


def from_scipy(text, law, far=()):
    tail = tuple((x, float(law.logsf(x))) for x in far)
    return Twin(text, lambda rng, n: law.rvs(n, random_state=rng) * 1.0, law.support(), tail=tail)


def binomial(trials, p):
    exact = Fraction(p)
    masses = {
        Fraction(k): math.comb(trials, k) * exact**k * (1 - exact) ** (trials - k) for k in range(trials + 1)
    }
    return listed(f"binomial(trials={trials}, p={p})", masses)


def equally_likely(text, values):
    return listed(text, {Fraction(value): Fraction(1, len(values)) for value in values})


LEAVES = [
    equally_likely("dice", range(1, 7)),
    equally_likely("discrete-uniform(low=-2, high=3)", range(-2, 4)),
    equally_likely("categorical(values=[0.1, 0.2, 0.7], weights=[1, 1, 1])", ["0.1", "0.2", "0.7"]),
    binomial(1, "0.3"),
    binomial(10, "0.07"),
    from_scipy("poisson(rate=3)", stats.poisson(3), (20.5, 21.5, 60.5, 61.5)),
    from_scipy("geometric(p=0.9, counts=trials)", stats.geom(0.9), (10.5, 11.5, 65.5, 66.5)),
    from_scipy("uniform(low=-1, high=2)", stats.uniform(-1, 3)),
    from_scipy("exponential", stats.expon(), (20, 21, 200, 201)),
    from_scipy("normal(mean=1, sd=2)", stats.norm(1, 2), (13, 14, 41, 42)),
    from_scipy("gamma(shape=0.5)", stats.gamma(0.5), (20, 21, 100, 101)),
    from_scipy("beta(a=2, b=3)", stats.beta(2, 3)),
    from_scipy("wald(mean=2, shape=5)", stats.invgauss(0.4, scale=5), (30, 31)),
    from_scipy("custom(pdf=2(1-x), low=0, high=1)", stats.beta(1, 2)),
    from_scipy("sqrt(-2ln(uniform))", stats.rayleigh(), (6, 6.5, 20, 20.5)),
    from_scipy("floor(ln(uniform)/ln(0.7))", stats.geom(0.3, loc=-1), (50.5, 51.5, 300.5, 301.5)),
    Twin(
        "(exponential + exponential(rate=2))",
        lambda rng, n: rng.exponential(1, n) + rng.exponential(0.5, n),
        (0, INF),
        tail=tuple((x, -x + math.log(2 - math.exp(-x))) for x in (20, 21, 50, 51)),
    ),
]


def combine(template, function, *parts, support=None):
    """`function` of independent parts. It takes arrays of doubles or of Fractions alike.

    Unless `support` is given, the function must be monotone in each part when the others are held.
    """
    text = template.format(*(part.text for part in parts))
    if math.prod(len(part.masses) if part.masses else INF for part in parts) <= _MOST_COMBINATIONS:
        rows = np.array(list(itertools.product(*(part.masses.items() for part in parts))), dtype=object)
        masses = defaultdict(Fraction)
        for value, mass in zip(function(*rows[:, :, 0].T), rows[:, :, 1].prod(axis=1), strict=True):
            masses[Fraction(value)] += mass
        return listed(text, dict(masses))

    def in_doubles(*values):
        with np.errstate(invalid="ignore"):
            return function(*values).astype(float)

    if support is None:
        corners = in_doubles(*np.array(list(itertools.product(*(part.support for part in parts))), float).T)
        support = corners.min(), corners.max()
    return Twin(text, lambda rng, n: in_doubles(*(part.draw(rng, n) for part in parts)), support)


def like(values, number):
    """A constant in the arithmetic of these values."""
    return Fraction(number) if values.dtype == object else float(Fraction(number))


def settled(values):
    """Doubles without their last digits, so that 0.1 + 0.2 is 0.3 as it is in Fractions."""
    return values if values.dtype == object else values.round(11)


def monotone(template, function, part, rises):
    tail = tuple((function(np.array([x], float))[0], log) for x, log in part.tail if rises)
    return replace(combine(template, function, part), tail=tail)


def shift(part, rng):
    by = rng.choice(["2", "0.1", "-0.7", "1/3"])
    return monotone(f"({{}} + ({by}))", lambda x: x + like(x, by), part(), rises=True)


def scale(part, rng):
    by = rng.choice(["2", "0.1", "0.07", "-3"])
    return monotone(f"(({by})*{{}})", lambda x: x * like(x, by), part(), rises=by != "-3")


def divide(part, rng):
    by = str(rng.choice([3, 10]))
    return monotone(f"({{}}/{by})", lambda x: x / like(x, by), part(), rises=True)


def reflect(part, rng):
    return combine("(2 - {})", lambda x: 2 - x, part())


def clip(part, rng):
    (name, function), at = _extreme(rng), rng.choice(["0.3", "1", "3"])
    return combine(f"{name}({{}}, {at})", lambda x: function(x, like(x, at)), part())


def fold(part, rng):
    template, function = [("abs({})", np.abs), ("({}^2)", lambda x: x * x)][rng.integers(2)]
    inner = part()
    low, high = inner.support
    ends = function(np.array(inner.support, float))
    nearest = ends.min() if low >= 0 or high <= 0 else math.nan
    return combine(template, function, inner, support=(nearest, ends.max()))


def floor(part, rng):
    inner = part()
    low, high = settled(np.array(inner.support, float))
    # Whether a whole upper end is reached depends on an atom there.
    support = np.floor(low), math.nan if high.is_integer() else np.floor(high)
    return combine("floor({})", lambda x: settled(x) // 1, inner, support=support)


def add(part, rng):
    sign, function = [("+", operator.add), ("-", operator.sub)][rng.integers(2)]
    a, b = part(), part()
    ends = b.support if sign == "+" else b.support[::-1]
    return combine(f"({{}} {sign} {{}})", function, a, b, support=tuple(map(function, a.support, ends)))


def extreme(part, rng):
    name, function = _extreme(rng)
    return combine(f"{name}({{}}, {{}})", function, part(), part())


def compare(part, rng):
    def function(a, b):
        return (settled(a) <= settled(b)).astype(int).astype(a.dtype)

    return combine("({} <= {})", function, part(), part(), support=(math.nan, math.nan))


def choose(part, rng):
    a, b = part(), part()
    support = np.minimum(a.support[0], b.support[0]), np.maximum(a.support[1], b.support[1])
    template = "if({} = 1, {}, {})"
    return combine(
        template, lambda c, x, y: np.where(c == 1, x, y), binomial(1, "0.3"), a, b, support=support
    )


def repeat(part, rng):
    name, times, inner = rng.choice(["sum", "mean", "min", "max"]), int(rng.integers(2, 4)), part()

    def function(*terms):
        total = reduce({"min": np.minimum, "max": np.maximum}.get(name, operator.add), terms)
        return total / times if name == "mean" else total

    support = tuple(function(*[np.array(inner.support, float)] * times))
    return combine(f"{name}({{0}}, times={times})", function, *[inner] * times, support=support)


def multiply(part, rng):
    a, b = part(), part()
    with np.errstate(invalid="ignore"):
        corners = np.where(
            np.outer(np.equal(a.support, 0), [1, 1]) | np.equal(b.support, 0),
            0,
            np.outer(a.support, b.support),
        )
    return combine("({}*{})", operator.mul, a, b, support=(corners.min(), corners.max()))


def ratio(part, rng):
    """The divisor keeps clear of 0, so that every moment is finite."""
    return combine(
        "({}/(1 + abs({})))", lambda a, b: a / (1 + np.abs(b)), part(), part(), support=(math.nan, math.nan)
    )


def order(part, rng):
    inner, times = part(), int(rng.integers(3, 5))
    template, ranks = [("order({0}, 2, times=%d)", (1, 1)), ("median({0}, times=%d)", (1, times // 2))][
        rng.integers(2)
    ]

    def function(*terms):
        ordered = np.sort(terms, axis=0)
        return (ordered[ranks[0]] + ordered[ranks[1]]) / 2

    return combine(template % times, function, *[inner] * times, support=inner.support)


def random_parameter(part, rng):
    inner = part()
    template, draw, support = [
        ("poisson(rate=abs({}))", lambda rng, x: rng.poisson(np.abs(x)), (0, math.nan)),
        (
            "binomial(trials=5, p=1/(2 + abs({})))",
            lambda rng, x: rng.binomial(5, 1 / (2 + np.abs(x))),
            (0, 5),
        ),
        ("normal(mean={}, sd=2)", lambda rng, x: rng.normal(x, 2), (-INF, INF)),
        ("exponential(rate=1 + abs({}))", lambda rng, x: rng.exponential(1 / (1 + np.abs(x))), (0, INF)),
        ("gamma(shape=1 + abs({}))", lambda rng, x: rng.gamma(1 + np.abs(x)), (0, INF)),
    ][rng.integers(5)]
    return Twin(template.format(inner.text), lambda rng, n: draw(rng, inner.draw(rng, n)) * 1.0, support)


def compound(part, rng):
    inner, count = (
        part(),
        [binomial(3, "0.5"), from_scipy("poisson(rate=0.7)", stats.poisson(0.7))][rng.integers(2)],
    )

    def draw(rng, n):
        owners = np.repeat(np.arange(n), count.draw(rng, n).astype(int))
        return np.bincount(owners, inner.draw(rng, len(owners)), n)

    with np.errstate(invalid="ignore"):
        ends = np.where(np.equal(inner.support, 0), 0, np.multiply(inner.support, count.support[1]))
    return Twin(
        f"sum({inner.text}, times={count.text})", draw, (np.minimum(ends[0], 0), np.maximum(ends[1], 0))
    )


def truncate(part, rng):
    """Between two of the part's own values, which are often atoms."""
    inner = part()
    pilot = np.sort(inner.draw(rng, 400))
    low, high = (f"{pilot[index]:.2f}" for index in (40, 320))
    text, ends = f"truncate({inner.text}, low={low}, high={high})", (float(low), float(high))

    def kept(x):
        return x[(settled(x) >= ends[0]) & (settled(x) <= ends[1])]

    if len(kept(pilot)) < len(pilot) / 2:
        return inner
    if inner.masses:
        masses = {x: mass for x, mass in inner.masses.items() if Fraction(low) <= x <= Fraction(high)}
        total = sum(masses.values())
        return listed(text, {x: mass / total for x, mass in masses.items()})

    def draw(rng, n):
        x = np.empty(0)
        while len(x) < n:
            x = np.append(x, kept(inner.draw(rng, n)))
        return x[:n]

    return Twin(text, draw, (math.nan, math.nan))


def _extreme(rng):
    return [("min", np.minimum), ("max", np.maximum)][rng.integers(2)]


RULES = [shift, scale, divide, reflect, clip, fold, floor, add, extreme, compare, choose, repeat, truncate]
RULES += [multiply, ratio, order, random_parameter, compound]


def random_twin(rng, depth):
    if not depth:
        return LEAVES[rng.integers(len(LEAVES))]
    return RULES[rng.integers(len(RULES))](lambda: random_twin(rng, rng.integers(depth)), rng)
