"""False alarms on typed laws, drawn by inversion and by rejection."""

from tests.tools.calibrations.catalogue import rate, repeats
from tests.tools.tables import print_table

RUNS = 2000
SIZES = (20, 1000)
LAWS = (
    "custom(pdf=3x^2, low=0, high=1)",
    "custom(pdf=1/sqrt(x(1-x)), low=0, high=1)",
    "custom(pdf=if(1 < x < 2, 0, x), low=0, high=3)",
    "custom(pdf=1/(1+x^2))",
    "custom(pdf=exp(-(x-1000)^2))",
    "custom(cdf=1-exp(-x^2), low=0)",
    "custom(pmf=1/(x(x+1)), low=1)",
    "custom(pmf=4^x/x!, low=0)",
    "custom(pdf=20x(1-x)^3, low=0, high=1, c=135/64)",
    "custom(pdf=exp(-x^2/2), envelope=cauchy)",
    "custom(cdf=x^3, low=0, high=1, envelope=sqrt(U))",
    "gamma(shape=1.5, envelope=exponential(rate=2/3))",
)


def main():
    cells = {law: [repeats(law, size, RUNS) for size in SIZES] for law in LAWS}
    rows = [
        [f"`{law}`", row[0].request.method.name, *(rate(c.rejections, RUNS, c.inconclusive) for c in row)]
        for law, row in cells.items()
    ]
    totals = (sum(cell.rejections for cell in column) for column in zip(*cells.values(), strict=True))
    print_table(
        f"False alarms on typed laws, {RUNS:,} runs a cell",
        ["Law", "Method", *(f"n = {size:,}" for size in SIZES)],
        [*rows, ["All together", "", *(rate(total, RUNS * len(LAWS)) for total in totals)]],
    )
