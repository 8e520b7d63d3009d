"""The variance that antithetic pairs save, against as many independent evaluations."""

from dataclasses import replace

import numpy as np

from rvg_tui.analysis.mean_interval import lacks_variance
from rvg_tui.analysis.summary import sample_moments
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import brief, digits_to_resolve
from rvg_tui.basics.progress import Progress
from rvg_tui.experiment.request import Request


def variance_saved(request: Request, means: Array, progress: Progress) -> float | None:
    """From −1 to 1, which is minus the correlation within a pair. `None` where there are no pairs."""
    if request.model.name != "formula":
        return None
    from rvg_tui.distributions.formulas.parameter import antithetic_inner  # other reports start sooner

    inner = antithetic_inner(request.model)
    if inner is None or len(means) < 2 or lacks_variance(inner.law):
        return None
    first = replace(request, model=inner, method=inner.method()).draw(progress)[0]
    within, between = (sample_moments(np.sort(each)) for each in (first - means, means))
    # One value is its pair's mean plus or minus half the pair's difference, so the two variances add.
    spread = np.hypot(np.hypot(within.sd, within.mean), between.sd)
    return float(1 - 2 * (between.sd / spread) ** 2) if spread else None


def saving_note(saved: float, pairs: int) -> str:
    size = f"{brief(100 * abs(saved), min(digits_to_resolve(0.5, (1 - abs(saved)) / 10), 6))}%"
    effect = f"save about {size} of" if saved >= 0 else f"save nothing: they add about {size} to"
    return f"The pairs {effect} the variance of {2 * pairs:,} independent evaluations."
