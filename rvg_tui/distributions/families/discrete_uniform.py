"""The discrete uniform distribution."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import stats
from rvg_tui.distributions.distribution import Calls, Distribution, check_order
from rvg_tui.distributions.parameters.scalars import Whole
from rvg_tui.laws.discrete import Counts, degenerate
from rvg_tui.laws.law import Law, Moments
from rvg_tui.methods.diagrams import InversionDiagram
from rvg_tui.methods.inversion import inversion_sampler
from rvg_tui.methods.method import inversion
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show, abridge

# With more values than this, a 32-bit uniform would favour some of them by over 0.02%.
_MOST_FOR_ONE_UNIFORM = 2**20


def law(low: int, high: int) -> Law:
    count = high - low + 1
    if count == 1:
        return degenerate(low)
    # SciPy's moments square the count in 64-bit integers, which overflow.
    sd, kurtosis = math.sqrt((count**2 - 1) / 12), -1.2 * (count**2 + 1) / (count**2 - 1)
    return Counts(stats.randint, 0, count, shift=low, moments=Moments((low + high) / 2, sd, 0, kurtosis))


def invert(u: Array, show: Show, low: int, high: int) -> Array:
    count = high - low + 1
    scaled = np.minimum(count * u * (1 + show.slack), count - 1) if show.slack else count * u
    x = low + scaled.astype(np.int64)
    show("X = {} + ⌊{}·{}⌋ = {}", low, count, u, x)
    return x


def setup(low: int, high: int) -> FixedWidth:
    count = high - low + 1
    if count <= _MOST_FOR_ONE_UNIFORM:
        return inversion_sampler(partial(invert, low=low, high=high))

    def invert_finely(u: Array, show: Show) -> Array:
        digits = (u * 2**16).astype(np.uint64)
        upper, lower = digits[0] << 16 | digits[1], digits[2] << 16 | digits[3]
        # ⌊count·W⌋ for the 64-bit fraction W, by long multiplication in 32-bit halves.
        count_upper, count_lower = divmod(count, 2**32)
        middle = upper * count_lower + (lower * count_lower >> 32)
        carry = ((middle & 2**32 - 1) + lower * count_upper) >> 32
        x = low + (upper * count_upper + (middle >> 32) + carry).astype(np.int64)
        if show:
            w = upper / 2**32 + lower / 2**64
            show("U = {} give 16 bits each of a finer uniform, W = {}", abridge(u, ", "), w)
            show("X = {} + ⌊{}·W⌋ = {}", low, count, x)
            show.diagram(InversionDiagram(w[0], "W"))
        return x

    return FixedWidth(invert_finely, width=4)


DISTRIBUTION = Distribution(
    name="discrete-uniform",
    aliases=("equilikely", "dice", "randint"),
    story="A fair die: each whole number from a to b is equally likely.",
    formula="P(x) = 1/(b − a + 1)",
    support="a, a + 1, …, b",
    moments="mean (a + b)/2, variance ((b − a + 1)² − 1)/12",
    conventions="Both ends are included; NumPy and SciPy leave the upper one out. "
    "Past 2^20 values, each variate takes four uniforms, since one has too few bits to be fair.",
    relatives={"ceil(6*U)": "discrete-uniform(low=1, high=6): a uniform, rounded up"},
    uses=("die", "dice", "lottery", "roulette"),
    parameters=(
        Whole("low", "Low a", 1, "the smallest value", low=-limits.LARGEST_COUNT, symbols=("a", "min")),
        Whole("high", "High b", 6, "the largest value", low=-limits.LARGEST_COUNT, symbols=("b", "max")),
    ),
    check=partial(check_order, strict=False),
    law=law,
    methods=(replace(inversion(invert, "a + ⌊(b − a + 1)U⌋"), setup=setup),),
    estimator=lambda x: {"low": x.min(), "high": x.max()},
    calls=lambda n, low, high: Calls(
        f"rng.integers({low}, {high + 1}, {n})",
        f"stats.randint.rvs({low}, {high + 1}, size={n})",
        f"{low - 1} + sample.int({high - low + 1}, {n}, replace=TRUE)",
    ),
)
