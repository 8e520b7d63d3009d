"""The von Mises distribution."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array, block_slices
from rvg_tui.basics.lazy import special, stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import Estimates, solve_score
from rvg_tui.distributions.parameters.scalars import Real
from rvg_tui.laws.continuous import Continuous
from rvg_tui.laws.law import Law, Moments
from rvg_tui.laws.moment_formulas import weighted_moments
from rvg_tui.laws.scipy_overrides import functions_from_log_tails
from rvg_tui.methods.diagrams import Outlines, RejectionDiagram
from rvg_tui.methods.method import Method
from rvg_tui.methods.numerical_inversion import invert_density, numerical_inversion
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show, verdict
from rvg_tui.numerics.roots import bisect_doubles

_LEAST, _MOST = 1e-9, 1e8
_HALF_TURN = math.pi + 1e-12  # subtracting the mean can round an angle to just past π
# A tail is integrated until the density has fallen by e^40, which this many points follow to rounding.
_FALL, _POINTS = 40, 32
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(_POINTS)


def _log_height(angle: Array, concentration: float | Array) -> Array:
    """κ(cos θ − 1), in a form that keeps its digits near the peak."""
    return -2 * concentration * np.square(np.sin(angle / 2))


def _reach(angle: Array, concentration: float | Array) -> Array:
    """The angle beyond which nothing counts, next to the density at this one."""
    squared_sine = np.square(np.sin(angle / 2)) + _FALL / np.maximum(2 * concentration, 1)
    return 2 * np.arcsin(np.sqrt(np.minimum(squared_sine, 1)))


class _Circular(Continuous):
    circular = True


def law(mean: float, concentration: float) -> Law:
    """SciPy's CDF is a normal approximation past κ = 50, and its support is the whole line."""
    log_total = math.log(2 * math.pi * special.i0e(concentration))

    def log_beyond(angle: Array) -> Array:
        half = np.maximum(_reach(angle, concentration) - angle, 0) / 2
        points = angle[:, None] + half[:, None] * (_NODES + 1)
        start = _log_height(angle, concentration)
        return start + np.log(np.exp(_log_height(points, concentration) - start[:, None]) @ _WEIGHTS * half)

    def logsf(angle: Array) -> Array:
        size = np.minimum(np.abs(angle), math.pi).ravel()
        parts = [log_beyond(size[block]) for block in block_slices(len(size), 1024)]
        beyond = np.concatenate([[], *parts]).reshape(angle.shape) - log_total
        return np.where(angle < 0, np.log1p(-np.exp(beyond)), beyond)

    def logpdf(angle: Array) -> Array:
        inside = np.abs(angle) <= _HALF_TURN
        return np.where(inside, _log_height(angle, concentration) - log_total, -np.inf)

    functions = functions_from_log_tails(lambda angle: logsf(-angle), logsf, lambda s: math.pi * (2 * s - 1))
    angles = _reach(np.zeros(1), concentration) * (_NODES + 1) / 2
    weights = np.exp(_log_height(angles, concentration)) * _WEIGHTS
    spread = weighted_moments(np.append(-angles, angles), np.append(weights, weights))
    moments = Moments(mean, spread.sd, 0, spread.kurtosis)
    functions = {**functions, "logpdf": logpdf}
    return _Circular(stats.vonmises_line, concentration, loc=mean, functions=functions, moments=moments)


def best_fisher(mean: float, concentration: float) -> FixedWidth:
    """Best and Fisher (1979), "Efficient simulation of the von Mises distribution".

    1. Set τ = 1 + √(1 + 4κ²), ρ = (τ − √(2τ))/(2κ) and r = (1 + ρ²)/(2ρ).
    2. Draw U1, and set z = cos(π(2·U1 − 1)), f = (1 + rz)/(r + z) and c = κ(r − f).
    3. Draw U2. Unless ln(c/U2) + 1 − c ≥ 0, start again.
    4. Return μ ± arccos f. The paper draws a third uniform for the sign; here it is that of U1 − ½.

    The angle θ = ±arccos f is a wrapped Cauchy, with tan(θ/2) = q·tan(π(U1 − ½)) and q = (1 − ρ)/(1 + ρ).
    That form holds at κ = 0, and keeps its digits at a large κ. The squeeze is left out.
    """
    tau = 1 + math.hypot(1, 2 * concentration)
    root_sum = tau + math.sqrt(2 * tau)
    rho = 2 * concentration / root_sum
    q, least_c = (1 - rho) / (1 + rho), (1 - rho) ** 2 * root_sum / 4

    def outlines() -> Outlines:
        angle = np.linspace(-1, 1, 301) * min(math.pi, 8 * q)
        c = least_c - _log_height(angle, concentration)
        return Outlines((mean + angle, 1 / c), (mean + angle, np.exp(1 - c)), "X under a wrapped Cauchy")

    def attempt(u: Array, show: Show) -> tuple[Array, Array]:
        t = q * np.tan(math.pi * (u[0] - 0.5))
        angle, t_squared = 2 * np.arctan(t), t * t
        c = least_c + 2 * concentration * t_squared / (1 + t_squared)
        acceptance = c * np.exp(1 - c)
        x, accepted = mean + angle, u[1] <= acceptance
        if show:
            show("U1 = {} → θ = 2·arctan({}·tan(π(U1 − ½))) = {}", u[0], q, angle)
            show("c = {} + {}·(1 − cos θ) = {}", least_c, concentration, c)
            show.lead("U2 = {} {} ", u[1], "≤" if accepted[0] else ">")
            show("c·exp(1 − c) = {} → {}", acceptance, verdict(accepted))
            if accepted[0]:
                show("X = {} + θ = {}", mean, x)
            show.diagram(RejectionDiagram(x[0], u[1, 0] / c[0], accepted[0], outlines))
        return x, accepted

    return FixedWidth(attempt, width=2, rejects=True)


def solve_cdf(u: Array, mean: Array, concentration: Array) -> Array:
    area = np.abs(u - 0.5) * 2 * math.pi * special.i0e(concentration)

    def is_reached(angle: Array) -> Array:
        heights = np.exp(_log_height(angle * (_NODES[:, None] + 1) / 2, concentration))
        return sum(heights * _WEIGHTS[:, None]) * angle / 2 >= area

    peak = np.zeros(len(u))
    return mean + np.copysign(bisect_doubles(is_reached, peak, _reach(peak, concentration)), u - 0.5)


def table(mean: float, concentration: float) -> FixedWidth:
    reach = _reach(np.zeros(1), concentration).item()
    low, high = mean - reach, mean + reach
    return invert_density(lambda x: np.exp(_log_height(x - mean, concentration)), low, high, [mean])


def estimate(x: Array) -> Estimates:
    """The mean direction is given in the data's own turn, be that from −π to π or from 0 to 2π."""
    middle = (x.min() + x.max()) / 2
    mean = middle + np.angle(np.exp(1j * (x - middle)).mean())
    length = np.cos(x - mean).mean()
    if length <= _LEAST:
        return {"mean": mean, "concentration": 0}
    found = solve_score(lambda k: length - special.i1e(k) / special.i0e(k), _LEAST, _MOST, "concentration")
    return {"mean": mean, "concentration": found}


def calls(n: int, mean: float, concentration: float) -> Calls:
    # R's `rvm` divides by the concentration, and at 0 the distribution is uniform.
    in_r = f"CircStats::rvm({n}, pi, {concentration}) - pi" if concentration else f"runif({n}, -pi, pi)"
    return Calls(
        f"{mean} + rng.vonmises(0, {concentration}, {n})",
        f"{mean} + stats.vonmises.rvs({concentration}, size={n})",
        f"{mean} + {in_r}",
    )


DISTRIBUTION = Distribution(
    name="von-mises",
    aliases=("vonmises", "circular-normal"),
    story="A direction in radians, scattered around a mean: the circle's bell curve.",
    formula="f(x) = e^(κ·cos(x − μ)) / (2π·I0(κ))",
    support="μ − π < x < μ + π",
    moments="mean μ, variance near 1/κ for a large κ, and π²/3 at κ = 0",
    conventions="Values lie within π of the mean; NumPy and SciPy wrap theirs to between −π and π. "
    "The moments are those of the number, and not the circular ones.",
    relatives={"pi*(2*U - 1)": "von-mises(mean=0, concentration=0): no direction is preferred"},
    uses=("angle", "direction", "wind direction", "time of day", "phase"),
    parameters=(
        Real("mean", "Mean μ", 0, "the mean direction, in radians", -1000, 1000, symbols=("mu", "μ", "loc")),
        Real(
            "concentration", "Focus κ", 2, "the concentration: 0 is uniform", 0, _MOST, symbols=("kappa", "κ")
        ),
    ),
    law=law,
    methods=(
        Method("best-fisher", "Best and Fisher's rejection from a wrapped Cauchy", best_fisher),
        numerical_inversion(table, solve_cdf),
    ),
    estimator=estimate,
    rare=True,
    calls=calls,
)
