"""Maximum likelihood for one family, and a test of it that allows for the estimating."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from rvg_tui.analysis.goodness.findings import Findings
from rvg_tui.analysis.goodness.judge import Judge
from rvg_tui.analysis.goodness.uniformity import widest_gap
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.lazy import special
from rvg_tui.basics.progress import Progress, unwatched
from rvg_tui.distributions.declared import DeclaredModel, read_model
from rvg_tui.distributions.distribution import Distribution
from rvg_tui.distributions.estimation import CannotFit, Estimator
from rvg_tui.laws.law import Law
from rvg_tui.methods.samplers import Tally
from rvg_tui.sources.source import Stream

# √n·D and chi-square's p-value have settled by this size, so larger data are bootstrapped at this size.
_LARGEST_REPLICATE = 500
# Besag and Clifford (1991): once this many replicates are as far off, p is plainly large, so stop.
_ENOUGH_AS_FAR = 20


@dataclass(frozen=True, eq=False)
class Fit:
    model: DeclaredModel
    estimator: Estimator
    log_likelihood: float
    size: int

    @property
    def df_lost(self) -> int:
        return self.estimator.free if self.estimator.regular else 0

    @property
    def aic(self) -> float:
        return 2 * self.estimator.free - 2 * self.log_likelihood

    @property
    def bic(self) -> float:
        return self.estimator.free * math.log(self.size) - 2 * self.log_likelihood


def fit_family(distribution: Distribution, x: Array) -> Fit:
    """Raises CannotFit, with the reason."""
    estimator = distribution.estimator
    if isinstance(estimator, str):
        raise CannotFit(estimator)
    model = _estimated(distribution, estimator, x)
    with np.errstate(all="ignore"):
        log_likelihood = float(model.law.log_density(x).sum())
    if not math.isfinite(log_likelihood):
        raise CannotFit("its best estimate leaves some value no probability")
    return Fit(model, estimator, log_likelihood, len(x))


def examine_fit(fit: Fit, ordered: Array, alpha: float, stream: Stream, progress: Progress) -> Findings:
    law, size = fit.model.law, len(ordered)
    plain = _plain_findings(fit, law, ordered, progress)
    test, replicates = plain.deciding, max(199, math.ceil(10 / alpha) - 1)
    if test is None or plain.impossible:
        return plain
    # Fitting only brings a law closer, so the p-value that ignores the fitting is an upper bound.
    upper_bound = special.chdtrc(test.df + fit.df_lost, test.statistic) if test.df else test.p_value
    beyond_doubt = upper_bound < 0.1 / replicates
    if law.discrete:
        # Fewer degrees of freedom give a lower bound (Chernoff and Lehmann 1954), which for a
        # binomial with few trials rejects three times too often. So its rejections are checked.
        if beyond_doubt or test.p_value > alpha or not fit.df_lost:
            return plain
    elif beyond_doubt:
        return Findings(replace(test, critical=None, basis="upper bound"))

    def as_far(refitted: Law, replicate: Array) -> bool:
        if law.discrete:
            other = _plain_findings(fit, refitted, replicate).deciding
            return other is not None and other.p_value <= test.p_value
        return widest_gap(refitted.cdf(replicate))[0] * math.sqrt(len(replicate) / size) >= test.statistic

    p_value = _bootstrap(fit, as_far, replicates, stream, progress)
    if p_value is None:
        return Findings(None, obstacle="samples from the fitted law can seldom be fitted again")
    return Findings(replace(test, p_value=p_value, critical=None, basis="bootstrap"), table=plain.table)


def _plain_findings(fit: Fit, law: Law, ordered: Array, progress: Progress = unwatched) -> Findings:
    return Judge(law, len(ordered), fit.df_lost).examine(ordered, ordered, progress, full=False)


def _bootstrap(
    fit: Fit, as_far: Callable[[Law, Array], bool], replicates: int, stream: Stream, progress: Progress
) -> float | None:
    """The share of samples from the fitted law that lie as far from their own fit as the data do."""
    model, size = fit.model, min(fit.size, _LARGEST_REPLICATE)
    sampler = model.sampler()
    done = far = 0
    for _ in range(10 * replicates):
        progress(done / replicates)
        replicate = np.sort(np.concatenate(list(sampler.blocks(stream, size, Tally())), dtype=float))
        try:
            refitted = _estimated(model.distribution, fit.estimator, replicate).law
        except CannotFit:
            continue  # the data could be fitted, so they are compared with replicates that can
        done += 1
        far += as_far(refitted, replicate)
        if far == _ENOUGH_AS_FAR:
            return far / done
        if done == replicates:
            return (far + 1) / (done + 1)
    return None


def _estimated(distribution: Distribution, estimator: Estimator, x: Array) -> DeclaredModel:
    try:
        with np.errstate(all="ignore"):
            return read_model(distribution, estimator.estimate(x))
    except InputError as error:
        raise CannotFit(f"its best estimate is out of range: {error}") from None
    except (ArithmeticError, ValueError):
        raise CannotFit("its likelihood cannot be computed for values of this size") from None
