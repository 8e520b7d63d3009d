"""The order of a list of fits: by AIC, with a penalty for estimated ends and a rule for ties."""

from typing import NamedTuple

from rvg_tui.fitting.fit import Fit

# Fits this close in AIC cannot be told apart. Among twenty families, a wrong one often gains 2 or 3.
TIE = 4
# An end of the support taken from the data inflates the likelihood, so each must gain this much in AIC.
END_PENALTY = 4
# The simplest and most familiar families come first, and any other after them all.
_TIERS = (
    ("bernoulli", "poisson", "geometric", "discrete-uniform", "exponential", "normal", "uniform"),
    ("binomial", "negative-binomial", "lognormal", "gamma", "weibull", "beta"),
    ("shifted-exponential",),
)
FAMILIAR = {name: tier for tier, names in enumerate(_TIERS) for name in names}


class AicOrder(NamedTuple):
    """The suggested fit comes first, and the rest by AIC. The `ties` cannot be told from the first."""

    fits: list[Fit]
    ties: list[Fit]

    @property
    def tied(self) -> int:
        return len(self.ties)

    @property
    def unearned(self) -> Fit | None:
        """The fit of least AIC, if the penalty on its ends keeps it from leading."""
        least = min(self.fits, key=lambda fit: fit.aic, default=None)
        return None if least in self.ties else least


def order_by_aic(fits: list[Fit]) -> AicOrder:
    by_aic = sorted(fits, key=lambda fit: fit.aic)
    contenders = [fit for fit in by_aic if _clears_end_penalty(fit, by_aic)]
    ties = sorted((fit for fit in contenders if fit.aic <= contenders[0].aic + TIE), key=_tie_break)
    return AicOrder(list(dict.fromkeys(ties[:1] + by_aic)), ties)


def _clears_end_penalty(fit: Fit, fits: list[Fit]) -> bool:
    # The beta holds the uniform as a special case, and so says nothing against it.
    nesting = "beta" if fit.family.name == "uniform" else ""
    rivals = [other for other in fits if not other.ends and other.family.name != nesting]
    if not fit.ends or not rivals:
        return True
    rival, penalty = min(rivals, key=lambda other: other.aic), END_PENALTY * len(fit.ends)
    if fit.aic + penalty > rival.aic:
        return False
    # Rounding heaps values on the very end, where such a density is highest, and that inflates it further.
    return not fit.biased or fit.allowing_for_rounding.aic + penalty <= rival.allowing_for_rounding.aic


def _tie_break(fit: Fit) -> tuple[int, int, float]:
    tier = FAMILIAR.get(fit.family.name, len(_TIERS))
    return tier, len(fit.free), fit.aic
