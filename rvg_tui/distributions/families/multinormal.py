"""The multivariate normal distribution."""

import math

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.formats import brief, exact
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.parameters.lists import Matrix, Numbers, python_list, r_vector
from rvg_tui.laws.multinormal import Multinormal, correlation_of
from rvg_tui.methods.method import Method
from rvg_tui.methods.normals import normal_rows, uniforms_for_normals
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show, abridge, format_value

# On the scale of correlations: smaller than this is rounding, and counts as zero.
_ROUNDING = 1e-10


def check(mean: Array, cov: Array) -> None:
    if len(cov) != len(mean):
        shape = f"{len(mean)}×{len(mean)} to match the mean; got {len(cov)}×{len(cov)}"
        raise InputError(f"cov must be {shape}", "cov")
    variances = np.diag(cov)
    if wrong := [v for v in variances if v < 0 or 0 < v < limits.SMALLEST_NUMBER]:
        raise refusal("cov", "positive semidefinite, with each variance 0 or at least 1e-100", wrong[0])
    sd, correlation = correlation_of(cov)
    for i, j in np.argwhere(np.abs(correlation - correlation.T) > _ROUNDING)[:1]:
        here, there = f"row {i + 1}, column {j + 1}", f"row {j + 1}, column {i + 1}"
        cells = f"{exact(cov[i, j])} in {here} but {exact(cov[j, i])} in {there}"
        raise InputError(f"cov must be symmetric; got {cells}", "cov")
    for i, j in np.argwhere(np.abs(cov) > np.outer(sd, sd) * (1 + _ROUNDING))[:1]:
        reason = f"{exact(cov[i, j])} in row {i + 1}, column {j + 1}, a correlation beyond ±1"
        raise InputError(f"cov must be positive semidefinite; got {reason}", "cov")
    least = np.linalg.eigvalsh(correlation)[0]
    if least < -_ROUNDING:
        reason = "so some sum of the coordinates would have a negative variance"
        got = f"correlations with an eigenvalue of {brief(least)}, {reason}"
        raise InputError(f"cov must be positive semidefinite; got {got}", "cov")


def _factor(cov: Array) -> Array:
    sd, correlation = correlation_of(cov)
    factor = _cholesky(correlation)
    if np.abs(factor @ factor.T - correlation).max() > _ROUNDING:
        # Tiny pivots have magnified the rounding. A diagonal raised by as little keeps them safe.
        factor = _cholesky(correlation + 10 * _ROUNDING * np.eye(len(cov)))
    return sd[:, None] * factor


def _cholesky(matrix: Array) -> Array:
    """Lower triangular C with CCᵀ = matrix. A coordinate fixed by those before it gets a zero column."""
    factor = np.zeros_like(matrix)
    for j in range(len(matrix)):
        left_over = matrix[j:, j] - (factor[j:, :j] * factor[j, :j]).sum(axis=1)
        if left_over[0] > _ROUNDING / 100:
            factor[j:, j] = left_over / math.sqrt(left_over[0])
    return factor


def cholesky(mean: Array, cov: Array) -> FixedWidth:
    factor = _factor(cov)

    def attempt(u: Array, show: Show) -> Array:
        z = normal_rows(u, len(mean), show)
        # Column by column, since a matrix product's rounding would depend on the sample size.
        x = factor[:, :1] * z[0]
        for j in range(1, len(mean)):
            x[j:] += factor[j:, j : j + 1] * z[j]
        x += mean[:, None]
        if show:
            show("each pair gives R·cos θ and R·sin θ: Z = {}", abridge(z, ", "))
            normals = [format_value(each, after_operator=True) for each in z]
            for i, row in enumerate(factor):
                products = [f"{format_value(row[j], after_operator=True)}·{normals[j]}" for j in range(i + 1)]
                show("X{} = {} + {} = {}", i + 1, mean[i].item(), abridge(products, " + ", 4), x[i])
        return x.T

    return FixedWidth(attempt, uniforms_for_normals(len(mean)))


DISTRIBUTION = Distribution(
    name="multinormal",
    aliases=("multivariate-normal", "mvnormal", "mvn"),
    story="Several normal quantities that vary together.",
    formula="X = μ + CZ,  with CCᵀ = Σ and Z independent normals",
    support="any vector (a flat subspace when Σ is singular)",
    moments="mean μ, covariance Σ",
    conventions="Σ holds covariances, not correlations. It must be symmetric and positive semidefinite, "
    "and may be singular.",
    pitfalls=("In Σ = CCᵀ the factor C is lower triangular, not upper.",),
    relatives={"Z1 + (0.5*Z1 + sqrt(0.75)*Z2)": "normal(mean=0, variance=3): its two coordinates, added"},
    uses=("correlation", "vectors", "bivariate", "portfolio"),
    parameters=(
        Numbers("mean", "Means μ", "0,0", "one for each coordinate", symbols=("mu", "μ")),
        Matrix(
            "cov",
            "Covariance Σ",
            "1,0.5;0.5,1",
            "variances on the diagonal",
            symbols=("covariance", "sigma", "Σ"),
        ),
    ),
    check=check,
    law=Multinormal,
    shape=lambda mean, cov: mean.shape,
    methods=(Method("cholesky", "independent normals times the covariance's triangular factor", cholesky),),
    estimator="it needs vectors",
    calls=lambda n, mean, cov: Calls(
        f"rng.multivariate_normal({python_list(mean)}, {cov.tolist()}, {n})",
        f"stats.multivariate_normal.rvs({python_list(mean)}, {cov.tolist()}, size={n})",
        f"MASS::mvrnorm({n}, {r_vector(mean)}, matrix({r_vector(cov.ravel())}, {len(mean)}))",
    ),
)
