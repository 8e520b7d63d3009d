"""The exact distribution of a statistic of a fixed number of independent terms."""

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.distributions.formulas.plan import Repeated
from rvg_tui.formulas.evaluation import arithmetic
from rvg_tui.formulas.tree import Apply, Name
from rvg_tui.laws.derived.accuracy import record_error
from rvg_tui.laws.derived.closed_forms import sample_variance
from rvg_tui.laws.derived.enumeration import TOO_MANY, enumerate_function, point_mass
from rvg_tui.laws.derived.operations import convolution_power, shift_and_scale, transform
from rvg_tui.laws.derived.order_statistics import order_statistic
from rvg_tui.laws.derived.work_budget import MeteredFunction
from rvg_tui.laws.law import Law
from rvg_tui.laws.moment_formulas import affine_moments, moments_of_sum
from rvg_tui.laws.no_exact_distribution import NoExactDistribution

_MOST_OUTCOMES = 5_000_000  # gone through for a sum that is not whole
_ROOT = MeteredFunction(Apply("sqrt", (Name("x"),)))


def law_of_statistic(repeat: Repeated, law: Law, count: float) -> Law | None:
    """None if the statistic is undefined for that many terms."""
    is_mean = (repeat.function, count) == ("median", 2) and (law.whole or not law.discrete)
    function = "mean" if is_mean else repeat.function
    if function == "sum" and not count:
        return point_mass(0)
    if count % 1 or count < (repeat.position if function == "order" else 1 + (function in ("var", "sd"))):
        return None
    record_error((times := int(count)) * law.error)
    level = {"min": 0, "median": 0.5, "max": 1, "quantile": repeat.position}.get(function)
    if level is not None or function == "order":
        return order_statistic(law, repeat.position if level is None else 1 + (times - 1) * level, times)
    if function in ("var", "sd") and (variance := sample_variance(law, times)):
        return transform(variance, _ROOT) if function == "sd" else variance
    if function not in ("sum", "mean"):
        raise NoExactDistribution(f"no rule gives the {function} of such a sample")
    if times == 1:
        return law
    if not law.discrete:
        return shift_and_scale(convolution_power(law, times), 0, 1 / times if function == "mean" else 1)
    total = convolution_power(law, times) if law.whole else _sum_in_order(law, times)
    if function == "sum":
        return total
    mean = enumerate_function([total], lambda values: arithmetic("/", values[0], times))
    moments = affine_moments(moments_of_sum([law.moments], [times]), 0, 1 / times)
    return mean.with_summary(mean.rounded_ends(law.support), lambda: moments)


def _sum_in_order(law: Law, times: int) -> Law:
    """As the draws are added, so that fractions come out as the same doubles."""
    work = 0

    def add(values: list[Array]) -> Array:
        nonlocal work
        if (work := work + len(values[0])) > _MOST_OUTCOMES:
            raise NoExactDistribution(TOO_MANY)
        return arithmetic("+", values[0], values[1])

    total = enumerate_function([law, law], add).with_summary()
    for _ in range(times - 2):
        total = enumerate_function([total, law], add).with_summary()
    ends = np.where(np.isinf(law.support), law.support, total.support).tolist()
    return total.with_summary((ends[0], ends[1]), lambda: moments_of_sum([law.moments], [times]))
