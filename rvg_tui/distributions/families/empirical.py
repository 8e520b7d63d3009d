"""The empirical distribution of a user's data, or a tabulated CDF."""

from typing import NamedTuple

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, quote, refusal
from rvg_tui.basics.formats import exact
from rvg_tui.basics.observations import Observations
from rvg_tui.distributions.bootstrap_advice import BOOTSTRAP_NOTE
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.parameters.lists import python_list, r_vector
from rvg_tui.distributions.parameters.tables import DataValues, file_form, observed_values
from rvg_tui.laws.piecewise_uniform import Piecewise
from rvg_tui.methods.inversion import CumulativeTable, inversion_sampler
from rvg_tui.methods.method import Inversion, Method, Range
from rvg_tui.methods.rejection import BOX_SUMMARY, LARGEST_BOX, box_rejection
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show

Data = Array | Observations
_EXAMPLE = [1, 2, 4, 8, 9]


class _Pieces(NamedTuple):
    """Points in order, and the weight of each gap between them. A list's gaps all weigh the same."""

    points: Array
    weights: Array | None


def check(data: Data) -> None:
    if not isinstance(data, Observations):
        return
    if data.open_ended.any():
        row = quote(data.texts[data.open_ended.argmax()])
        raise InputError(f"data must have classes with two ends; got {row}. Close it, as in 40-60.", "data")
    if (largest := np.abs([data.low, data.high]).max()) > limits.LARGEST_NUMBER:
        raise refusal("data", "numbers of at most 1e100 in size", largest)
    if data.exact.all() and ((data.counts % 1).any() or data.size < 2):
        rule = "data must count 2 or more values, in whole numbers"
        advice = (
            "For probabilities, use categorical; to draw between the values, give a table headed x and F(x)."
        )
        raise InputError(f"{rule}; got {exact(data.counts.sum())} in all. {advice}", "data")
    low, high, _ = _rows(data)
    for clash in np.flatnonzero(low[1:] < high[:-1])[:1]:
        ends = " and ".join(f"{exact(low[row])} to {exact(high[row])}" for row in (clash, clash + 1))
        raise InputError(f"data must have classes that do not overlap; got {ends}", "data")


def notes(data: Data) -> tuple[str, ...]:
    if not isinstance(data, Observations):
        return () if np.array_equal(data, _EXAMPLE) else (BOOTSTRAP_NOTE,)
    if data.exact.all() and data.whole:
        return ("The empirical also draws between the listed values. For those alone, use categorical.",)
    return ()


def _rows(table: Observations) -> tuple[Array, Array, Array]:
    """The ends and the count of each distinct row that was seen, in order."""
    seen = table.counts > 0
    ends, row = np.unique(np.column_stack(table.ends(discrete=False))[seen], axis=0, return_inverse=True)
    return ends[:, 0], ends[:, 1], np.bincount(row.ravel(), table.counts[seen])


def _pieces(data: Data) -> _Pieces:
    """Values with counts make the distribution that their list would. A class spreads its count evenly."""
    if not isinstance(data, Observations):
        return _Pieces(np.sort(data), None)
    low, high, counts = _rows(data)
    inside, between = (counts - 1, 1) if data.exact.all() else (counts, 0)
    points = np.column_stack([low, high]).ravel()
    weights = np.column_stack([inside, np.full(len(counts), between)]).ravel()[:-1]
    kept = (weights > 0) | (np.diff(points) > 0)
    return _Pieces(points[np.append(True, kept)], weights[kept])


def inversion(data: Data) -> FixedWidth:
    points, weights = _pieces(data)
    return _between_points(points) if weights is None else _within_classes(points, weights)


def _between_points(points: Array) -> FixedWidth:
    gaps = np.diff(points)

    def invert(u: Array, show: Show) -> Array:
        position = u * len(gaps)
        gap = position.astype(np.intp)
        fraction = position - gap
        x = points[gap] + fraction * gaps[gap]
        if show:
            left, right = points[gap[0] : gap[0] + 2].tolist()
            show("{}·U = {}: {} of the way along gap {}", len(gaps), position, fraction, gap + 1)
            show("X = {} + {}·({} − {}) = {}", left, fraction, right, left, x)
        return x

    return inversion_sampler(invert)


def _within_classes(points: Array, weights: Array) -> FixedWidth:
    table = CumulativeTable(np.arange(len(weights)), weights)
    cumulative = np.append(0, table.cumulative)

    def invert(u: Array, show: Show) -> Array:
        gap = table.search(u)
        left, right, before, after = points[gap], points[gap + 1], cumulative[gap], cumulative[gap + 1]
        x = np.minimum(left + (u - before) / (after - before) * (right - left), right)
        if show:
            a, b = left.item(), right.item()
            show("F rises from {} to {} between {} and {}", before, after, a, b)
            show("X = {} + ({} − {})·({} − {})/({} − {}) = {}", a, b, a, u, before, after, before, x)
        return x

    return inversion_sampler(invert)


def rejection(data: Data) -> FixedWidth:
    pieces = _pieces(data)
    knots, heights = _steps(pieces)

    def density(t: Array) -> Array:
        return heights.take(np.searchsorted(knots, t) - 1, mode="clip")

    return box_rejection(density, float(pieces.points[0]), float(pieces.points[-1]), heights.max())


def _fits_a_box(data: Data) -> bool:
    pieces = _pieces(data)
    return np.ptp(pieces.points) >= limits.SMALLEST_NUMBER and _steps(pieces)[1].max() <= LARGEST_BOX


def _steps(pieces: _Pieces) -> tuple[Array, Array]:
    """The points moved onto 0 to 1, and the density there between each pair."""
    points, weights = pieces
    with np.errstate(all="ignore"):
        knots = (points - points[0]) / np.ptp(points)
        if weights is None:
            return knots, 1 / (np.diff(knots) * (len(points) - 1))
        return knots, weights / (np.diff(knots) * weights.sum())


def calls(n: int, data: Data) -> Calls:
    if not isinstance(data, Observations):
        return Calls(
            f"np.quantile({python_list(data)}, rng.random({n}))",
            f"np.quantile({python_list(data)}, stats.uniform.rvs(size={n}))",
            f"quantile({r_vector(data)}, runif({n}), names=FALSE)",
        )
    points, weights = _pieces(data)
    assert weights is not None
    cdf = np.append(0, np.cumsum(weights)) / weights.sum()
    return Calls(
        f"np.interp(rng.random({n}), {python_list(cdf)}, {python_list(points)})",
        f"np.interp(stats.uniform.rvs(size={n}), {python_list(cdf)}, {python_list(points)})",
        f'approx({r_vector(cdf)}, {r_vector(points)}, runif({n}), ties="ordered")$y',
    )


DISTRIBUTION = Distribution(
    name="empirical",
    story="Your own data, with straight lines between the sorted points.",
    formula="F rises by 1/(n − 1) across each gap between neighbours",
    support="from the smallest point to the largest",
    moments="those of n − 1 uniform pieces, equally weighted",
    conventions="A repeated point is a point mass. Nothing is ever drawn beyond the data's range. "
    "Values with counts are the same as their list; across a class, F rises by its relative frequency.",
    relatives={"if(U < 0.5, 1 + 2*U, 4*U)": "empirical(data=1,2,4): a straight line for each gap"},
    uses=("my data", "observed values", "frequency table", "classes"),
    parameters=(
        DataValues(
            "data",
            "Data",
            ",".join(map(str, _EXAMPLE)),
            "the observed values, or a frequency table",
            2,
            limits.DATA_VALUES,
            alternatives=(file_form(observed_values),),
        ),
    ),
    check=check,
    law=lambda data: Piecewise(*_pieces(data)),
    notes=notes,
    methods=(
        Inversion("interpolate between the sorted points", inversion),
        Method(
            "rejection",
            BOX_SUMMARY,
            rejection,
            Range(
                "no repeated points, no gap below 1/1,000 of the mean gap, and a range of at least 1e-100",
                _fits_a_box,
            ),
        ),
    ),
    estimator="it copies any data exactly, so there is nothing to rank",
    calls=calls,
)
