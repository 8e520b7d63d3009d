"""A million variates of a typed density beside UNU.RAN's, and the app's redraw when a density is changed."""

import math
from functools import partial
from types import SimpleNamespace

from scipy.stats.sampling import NumericalInversePolynomial

import rvg_tui
from rvg_tui.distributions.typed.model import typed_model
from tests.tools.benchmarks.editing import last_digit_redraw
from tests.tools.benchmarks.timing import SIZE, print_rows, race, rng
from tests.tools.tables import print_table

# Our text, the same function for SciPy, the range, and a point near the mode, which SciPy needs.
SMOOTH = (
    ("3x^2", lambda x: 3 * x * x, 0, 1, 0.9),
    ("exp(-x^2/2)", lambda x: math.exp(-x * x / 2), -math.inf, math.inf, 0),
    ("x*exp(-x^2)", lambda x: x * math.exp(-x * x), 0, math.inf, 0.7),
    ("20x(1-x)^3", lambda x: 20 * x * (1 - x) ** 3, 0, 1, 0.25),
    ("exp(-x^4)", lambda x: math.exp(-(x**4)), -math.inf, math.inf, 0),
    ("1/(1+x^2)", lambda x: 1 / (1 + x * x), -math.inf, math.inf, 0),
)
# Each ends in a power, and a key changes its last digit.
EDITED = (("3x^2", "low=0", "high=1"), ("x*exp(-x)/x^0.1", "low=0"), ("1/(1+x^2)^2",))


def ours(text, low, high):
    typed_model.cache_clear()  # so that the set-up is timed every time
    rvg_tui.sample("custom", SIZE, seed=1, pdf=text, low=low, high=high)


def theirs(pdf, low, high, centre):
    sampler = NumericalInversePolynomial(
        SimpleNamespace(pdf=pdf), center=centre, domain=(low, high), random_state=rng
    )
    sampler.rvs(SIZE)


def redraw(text, *limits):
    verdict = f"with Typed density(pdf {text[:-1]}{{}}"
    return last_digit_redraw(("custom", f"pdf={text}", *limits), verdict, text[-1])


def main():
    print_rows(
        "10^6 variates of a typed density, set-up included",
        (
            race(
                f"`{text}`",
                partial(ours, text, low, high),
                "`NumericalInversePolynomial`",
                partial(theirs, pdf, low, high, centre),
                1.5,
            )
            for text, pdf, low, high, centre in SMOOTH
        ),
    )
    print_table(
        "From a key in a density to its verdict, n = 1,000",
        ["Density", "Median, ms", "Goal"],
        ([f"`{law[0]}`", f"{1000 * redraw(*law):.0f}", "≤ 150 ms"] for law in EDITED),
    )
