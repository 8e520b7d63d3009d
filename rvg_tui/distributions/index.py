"""Every distribution's name, title and kind. It imports nothing, so the menu can appear at once."""

DISCRETE, CONTINUOUS, EITHER, MULTIVARIATE = "discrete", "continuous", "either", "multivariate"
OWN = "your own"

# Each is declared in the file of its name under families/. Menu numbers are public, so a new one goes last.
_ENTRIES = (
    ("bernoulli", "Bernoulli", DISCRETE),
    ("binomial", "Binomial", DISCRETE),
    ("geometric", "Geometric", DISCRETE),
    ("poisson", "Poisson", DISCRETE),
    ("uniform", "Uniform", CONTINUOUS),
    ("exponential", "Exponential", CONTINUOUS),
    ("normal", "Normal", CONTINUOUS),
    ("erlang", "Erlang", CONTINUOUS),
    ("triangular", "Triangular", CONTINUOUS),
    ("gamma", "Gamma", CONTINUOUS),
    ("weibull", "Weibull", CONTINUOUS),
    ("negative-binomial", "Negative binomial", DISCRETE),
    ("discrete-uniform", "Discrete uniform", DISCRETE),
    ("hypergeometric", "Hypergeometric", DISCRETE),
    ("categorical", "Categorical", DISCRETE),
    ("beta", "Beta", CONTINUOUS),
    ("cauchy", "Cauchy", CONTINUOUS),
    ("chi-square", "Chi-square", CONTINUOUS),
    ("f", "F", CONTINUOUS),
    ("student-t", "Student's t", CONTINUOUS),
    ("lognormal", "Lognormal", CONTINUOUS),
    ("logistic", "Logistic", CONTINUOUS),
    ("pareto", "Pareto", CONTINUOUS),
    ("quadratic", "Quadratic", CONTINUOUS),
    ("laplace", "Laplace", CONTINUOUS),
    ("gumbel", "Gumbel", CONTINUOUS),
    ("rayleigh", "Rayleigh", CONTINUOUS),
    ("empirical", "Empirical", CONTINUOUS),
    ("mixture", "Mixture", EITHER),
    ("multinormal", "Multinormal", MULTIVARIATE),
    ("custom", "Typed density", EITHER),
    ("formula", "Formula", EITHER),
    ("log-logistic", "Log-logistic", CONTINUOUS),
    ("inverse-gamma", "Inverse gamma", CONTINUOUS),
    ("beta-prime", "Beta prime", CONTINUOUS),
    ("johnson-sb", "Johnson SB", CONTINUOUS),
    ("johnson-su", "Johnson SU", CONTINUOUS),
    ("pert", "PERT", CONTINUOUS),
    ("inverse-gaussian", "Inverse Gaussian", CONTINUOUS),
    ("von-mises", "Von Mises", CONTINUOUS),
    ("half-normal", "Half-normal", CONTINUOUS),
    ("lomax", "Lomax", CONTINUOUS),
    ("gev", "GEV", CONTINUOUS),
    ("generalised-pareto", "Generalised Pareto", CONTINUOUS),
    ("noncentral-chi-square", "Noncentral chi-square", CONTINUOUS),
    ("beta-binomial", "Beta-binomial", DISCRETE),
    ("zipf", "Zipf", DISCRETE),
    ("log-series", "Log-series", DISCRETE),
)
TITLES = {name: title for name, title, _ in _ENTRIES}
KINDS = {name: kind for name, _, kind in _ENTRIES}
# The menu's groups.
GROUPS = {name: OWN if kind == EITHER else kind for name, kind in KINDS.items()}
GROUPS |= {"empirical": OWN, "multinormal": CONTINUOUS}
