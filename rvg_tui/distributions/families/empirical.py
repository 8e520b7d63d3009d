import os
from typing import Any

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.wording import settings_as_parameters
from rvg_tui.distributions.distribution import Distribution
from rvg_tui.distributions.lists import Numbers, python_list, r_vector
from rvg_tui.distributions.model import Calls
from rvg_tui.distributions.parameters import Alternative, Choice, Loaded, Parameter
from rvg_tui.laws.piecewise import Piecewise
from rvg_tui.methods.box import BOX_SUMMARY, LARGEST_BOX, box_rejection
from rvg_tui.methods.inversion import inverting
from rvg_tui.methods.method import Inversion, Method, Range
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show


def interpolation(data: Array) -> FixedWidth:
    points = np.sort(data)
    gaps = np.diff(points)

    def invert(u: Array, show: Show) -> Array:
        position = u * len(gaps)
        gap = position.astype(np.intp)
        share = position - gap
        x = points[gap] + share * gaps[gap]
        if show:
            left, right = points[gap[0] : gap[0] + 2].tolist()
            show("{}·U = {}: {} of the way along gap {}", len(gaps), position, share, gap + 1)
            show("X = {} + {}·({} − {}) = {}", left, share, right, left, x)
        return x

    return inverting(invert)


def rejection(data: Array) -> FixedWidth:
    knots, heights = _steps(data)
    return box_rejection(
        lambda t: heights.take(np.searchsorted(knots, t) - 1, mode="clip"),
        float(data.min()),
        float(data.max()),
        heights.max(),
    )


def _steps(data: Array) -> tuple[Array, Array]:
    """The points moved onto 0 to 1, and the density there between each pair."""
    with np.errstate(all="ignore"):
        knots = (np.sort(data) - data.min()) / np.ptp(data)
        return knots, 1 / (np.diff(knots) * (len(data) - 1))


def from_file(path: str, options: dict[str, Any]) -> Loaded:
    from rvg_tui.files.read.reading import (
        read_table,  # most commands read no file, and start faster without it
    )

    with settings_as_parameters():
        data = read_table(path, options.get("decimal"), options.get("sheet")).data(options.get("column"))
    return Loaded(data.values, data.warnings)


def calls(n: int, data: Array) -> Calls:
    return Calls(
        f"np.quantile({python_list(data)}, rng.random({n}))",
        f"np.quantile({python_list(data)}, stats.uniform.rvs(size={n}))",
        f"quantile({r_vector(data)}, runif({n}), names=FALSE)",
    )


class _FileName(Parameter):
    def briefly(self, value: str) -> str:
        return f"{self.name} {os.path.basename(value)}"


_FILE = Alternative(
    _FileName("file", "File", None, "a file of numbers: CSV, TSV, text, xlsx, JSON or NPY"),
    from_file,
    None,
    companions=(
        Parameter("column", "Column", None, "the file's column, by name or number"),
        Choice(
            "decimal", "Decimal", None, "the file's decimal mark, where it is ambiguous", ("point", "comma")
        ),
        Parameter("sheet", "Sheet", None, "the workbook's sheet, by name or number"),
    ),
)

DISTRIBUTION = Distribution(
    name="empirical",
    kind="continuous",
    story="Your own data, with straight lines between the sorted points.",
    formula="F rises by 1/(n − 1) across each gap between neighbours",
    support="from the smallest point to the largest",
    moments="those of n − 1 uniform pieces, equally weighted",
    conventions="A repeated point is a point mass. Nothing is ever drawn beyond the data's range.",
    uses=("my data", "observed values", "frequency table", "classes"),
    parameters=(
        Numbers(
            "data", "Data", "1,2,4,8,9", "the observed values", 2, limits.DATA_VALUES, alternatives=(_FILE,)
        ),
    ),
    law=lambda data: Piecewise(np.sort(data)),
    methods=(
        Inversion("interpolate between the sorted points", interpolation),
        Method(
            "rejection",
            BOX_SUMMARY,
            rejection,
            Range(
                "no repeated points, no gap below 1/1,000 of the mean gap, and a range of at least 1e-100",
                lambda data: np.ptp(data) >= limits.SMALLEST_NUMBER and _steps(data)[1].max() <= LARGEST_BOX,
            ),
        ),
    ),
    estimator="it copies any data exactly, so there is nothing to rank",
    calls=calls,
)
