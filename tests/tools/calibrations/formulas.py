"""False alarms on the laws of formulas, and how often the mean's 95% interval holds the true mean."""

import math

import rvg_tui
from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.analysis.mean_interval import mean_interval
from rvg_tui.laws.no_exact_distribution import Unknown
from tests.tools.calibrations.catalogue import rate, repeats, seed_of
from tests.tools.tables import print_table

RUNS = 2000
SIZES = (20, 1000)
# Each is tested against its own law, or against the one that is named.
LAWS = (
    ("Z^2", "chi-square(df=1)"),
    ("-ln(U)/2", "exponential(rate=2)"),
    ("sqrt(-2*ln(U1)) * cos(2*pi*U2)", "normal"),
    ("chi-square(df=1)", "Z^2"),
    ("dice + dice", None),
    ("dice/dice", None),
    ("floor(1/U)", None),
    ("U1 + U2 + U3", None),
    ("sum(U, times=12) - 6", None),
    ("max(exponential, times=5)", None),
    ("truncate(normal, low=8)", None),
    ("1/U", None),
    ("X = gamma(shape=2); X - X^2", None),
    ("max(Z, 0)", None),
    ("U1*U2", None),
    ("Z1/Z2", None),
    ("poisson*U", None),
    ("median(exponential, times=6)", None),
    ("poisson(rate=gamma(shape=2))", None),
    ("sum(exponential(mean=100), times=poisson(rate=3))", None),
)
MEANS = {
    "dice + dice": 7,
    "4*(U1^2 + U2^2 <= 1)": math.pi,
    "U1*U2": 1 / 4,
    "exp(-U^2)": math.sqrt(math.pi) / 2 * math.erf(1),
    "max(Z, 0)": 1 / math.sqrt(2 * math.pi),
    "exp(Z)": math.exp(1 / 2),
}


def false_alarms():
    totals = [0] * len(SIZES)
    for drawn, against in LAWS:
        cells = [repeats(drawn, size, RUNS, against) for size in SIZES]
        totals = [total + cell.rejections for total, cell in zip(totals, cells, strict=True)]
        rates = (rate(cell.rejections, RUNS, cell.inconclusive) for cell in cells)
        yield [f"`{drawn}`", f"`{against}`" if against else "its own law", *rates]
    yield ["All together", "", *(rate(total, RUNS * len(LAWS)) for total in totals)]


def coverage(text, mean, size):
    """The interval is the sample's own, so the law is left out."""
    samples = rvg_tui.sample(text, RUNS * size, seed=seed_of(text, size)).reshape(RUNS, size)
    intervals = (mean_interval(MarginalSample(sample, Unknown(""))) for sample in samples)
    return rate(sum(low <= mean <= high for low, high in intervals), RUNS)


def main():
    sizes = [f"n = {size:,}" for size in SIZES]
    title = f"False alarms on formulas, {RUNS:,} runs a cell"
    print_table(title, ["Drawn from", "Tested against", *sizes], false_alarms())
    rows = ([f"`{text}`", *(coverage(text, mean, size) for size in SIZES)] for text, mean in MEANS.items())
    print_table(f"Coverage of the mean's 95% interval, {RUNS:,} runs a cell", ["Formula", *sizes], rows)
