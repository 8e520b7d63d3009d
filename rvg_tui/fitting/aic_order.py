"""What leads a list of fits. docs/fitting.md states the rule."""

from typing import NamedTuple

from rvg_tui.fitting.fit import Fit

# Fits this close in AIC cannot be told apart. Among twenty families, chance often gives a stranger 2 or 3.
TIE = 4
# An end taken from the data flatters the likelihood, so each must gain this much in AIC.
PRICE_OF_AN_END = 4
# The simplest and most familiar families come first, and any other after them all.
_TIERS = (
    ("bernoulli", "poisson", "geometric", "discrete-uniform", "exponential", "normal", "uniform"),
    ("binomial", "negative-binomial", "lognormal", "gamma", "weibull", "beta"),
    ("shifted-exponential",),
)
FAMILIAR = {name: tier for tier, names in enumerate(_TIERS) for name in names}


class Order(NamedTuple):
    """The first `tied` fits cannot be told apart. `unearned` has the least AIC, yet may not lead."""

    fits: list[Fit]
    tied: int
    unearned: Fit | None = None


def in_order(fits: list[Fit]) -> Order:
    by_aic = sorted(fits, key=lambda fit: fit.aic)
    contenders = [fit for fit in by_aic if _has_earned(fit, by_aic)]
    if not contenders:
        return Order(by_aic, 0)
    tied = sorted((fit for fit in contenders if fit.aic <= contenders[0].aic + TIE), key=_strangeness)
    unearned = by_aic[0] if by_aic[0] is not contenders[0] else None
    return Order([*tied, *(fit for fit in by_aic if fit not in tied)], len(tied), unearned)


def _has_earned(fit: Fit, fits: list[Fit]) -> bool:
    # The beta holds the uniform as a special case, and so says nothing against it.
    kin = "beta" if fit.family.name == "uniform" else ""
    rivals = [other for other in fits if not other.ends and other.family.name != kin]
    if not fit.ends or not rivals:
        return True
    rival, price = min(rivals, key=lambda other: other.aic), PRICE_OF_AN_END * len(fit.ends)
    if fit.aic + price > rival.aic:
        return False
    # Rounding heaps values on the very end, where such a density is highest, and that flatters it further.
    return not fit.biased or fit.allowing_for_rounding.aic + price <= rival.allowing_for_rounding.aic


def _strangeness(fit: Fit) -> tuple[int, int, float]:
    tier = FAMILIAR.get(fit.family.name, len(_TIERS))
    return tier, len(fit.free), fit.aic
