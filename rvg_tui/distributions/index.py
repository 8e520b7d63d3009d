"""Every distribution's name, title and menu group. It imports nothing, so the menu can appear at once."""

import os

DISCRETE, CONTINUOUS, OWN = "discrete", "continuous", "your own"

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
    ("empirical", "Empirical", OWN),
    ("mixture", "Mixture", OWN),
    ("multinormal", "Multinormal", CONTINUOUS),
    ("custom", "Typed density", OWN),
    ("formula", "Formula", OWN),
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
_FAMILIES = os.listdir(os.path.join(os.path.dirname(__file__), "families"))
TITLES = {name: title for name, title, _ in _ENTRIES if name.replace("-", "_") + ".py" in _FAMILIES}
GROUPS = {name: group for name, _, group in _ENTRIES}
