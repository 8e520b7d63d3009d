"""Parameters and help lines that several distributions share."""

from dataclasses import replace

from rvg_tui.distributions.parameters.scalars import (
    Alternative,
    Choice,
    Positive,
    Probability,
    Real,
    reciprocal,
)

LOCATION = Real("location", "Location", 0, "the centre", symbols=("loc", "mu", "μ"))
SCALE = Positive("scale", "Scale", 1, "the stretch of the x axis")
# Past 5, a variate could overflow a double.
TAIL_SHAPE = Real(
    "shape", "Shape ξ", 0.1, "above 0 a heavy tail, below 0 an upper end", -5, 5, symbols=("xi", "ξ")
)
RATE_SYMBOLS = ("lambda", "λ")
SCALE_FOR_RATE = reciprocal("scale", "Scale θ", "1/rate", symbols=("theta", "θ"))
RATE = Positive("rate", "Rate λ", 1, "events per unit of time", symbols=RATE_SYMBOLS)
HEAVIER_IF_SMALL = "the smaller, the heavier the tail"
# Below 0.1, a variate could overflow a double.
TAIL_INDEX = Positive("shape", "Shape α", 3, HEAVIER_IF_SMALL, 0.1, 1e6, symbols=("alpha", "α"))
COUNTS = Choice("counts", "Counts", "trials", "what X counts", ("trials", "failures"))

CHANCE = Probability("p", "Chance p", 0.5, "the chance of a success in each trial", symbols=("prob",))
_Q = Probability("q", "Chance q", None, "the chance of a failure, 1 − p")
# Below this, a count of trials could pass 2^53, where doubles start to skip integers.
SUCCESS_CHANCE = replace(
    CHANCE, low=1e-14, alternatives=(Alternative(_Q, lambda q, _: 1 - q, lambda p, _: 1 - p),)
)

COUNTS_PITFALL = (
    "Texts say “failures” in the prose and count trials in the formula, so counts is explicit here. "
    "Leemis and Park count from 0, and their p is our q."
)
PRODUCT_PITFALL = (
    "The logarithm of a product of uniforms fails when the product underflows (1,000 stages give infinity). "
    "Add the logarithms instead, exactly as many as the shape."
)
