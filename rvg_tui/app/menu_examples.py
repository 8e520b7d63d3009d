"""Working examples that the menu offers for the words of a course, once they are typed."""

from dataclasses import dataclass, replace

from rvg_tui.app.destination import Destination


@dataclass(frozen=True, eq=False)
class Example:
    """`phrases` are parted by commas."""

    title: str
    story: str
    phrases: str
    screen: Destination
    number = group = name = ""
    uses = aliases = highlights = ()

    def shown_on(self, name: str) -> "Example":
        """On that distribution, if any would show it as well as the plain normal does."""
        suits_any = self.screen.name == "normal" and not self.screen.texts
        return replace(self, screen=replace(self.screen, name=name)) if suits_any else self


EXAMPLES = (
    Example(
        "Monte Carlo integral",
        "The mean of g(U) estimates the integral of g from 0 to 1.",
        "integral, integrate, integration, area under, monte carlo, expected value, confidence interval",
        Destination("means", {"of": "exp(-U^2)"}, "runningmean"),
    ),
    Example(
        "Estimate π",
        "Four times the fraction of random points that fall in a quarter circle.",
        "estimate pi, hit or miss, dart",
        Destination("means", {"of": "4*(U1^2 + U2^2 <= 1)"}, "runningmean"),
    ),
    Example(
        "Law of large numbers",
        "The running mean of a die settles on 3.5.",
        "large numbers, running mean, lln",
        Destination("means", {"of": "dice"}, "runningmean"),
    ),
    Example(
        "Sampling distribution",
        "The mean of k draws, many times over.",
        "sampling distribution, standard error, mean of, average",
        Destination("means", {"of": "exponential"}),
    ),
    Example(
        "Sample median",
        "The sampling distribution of any statistic: also var, sd, order and quantile.",
        "sampling distribution, median, sample variance, sample skewness, order statistic",
        Destination("formula", {"of": "median(exponential, times=5)"}),
    ),
    Example(
        "t statistic",
        "From samples of five normals, tested against Student's t.",
        "t statistic, t test",
        Destination(
            "formula",
            {"of": "S = sample(normal, times=5); mean(S)/(sd(S)/sqrt(5))", "against": "student-t(df=4)"},
        ),
    ),
    Example(
        "Coverage of an interval",
        "The mean is how often a 95% t interval holds the true mean.",
        "coverage",
        Destination(
            "formula", {"of": "S = sample(exponential, times=10); abs(mean(S) - 1) <= 2.262*sd(S)/sqrt(10)"}
        ),
    ),
    Example(
        "Bootstrap",
        "A statistic of your data, resampled. Its sd is the standard error.",
        "bootstrap, resampl",
        Destination("formula", {"of": "mean(resample(data=3,5,8,13,21), times=5)"}),
    ),
    Example(
        "Compound sum",
        "The total of a random number of claims.",
        "compound, random sum, aggregate loss, aggregate claim, total claim",
        Destination("formula", {"of": "sum(exponential(mean=100), times=poisson(rate=3))"}),
    ),
    Example(
        "Random parameter",
        "A Poisson whose rate is itself drawn, from a gamma.",
        "random parameter, hierarchical, prior, predictive, gamma poisson, mixed poisson",
        Destination("formula", {"of": "poisson(rate=gamma(shape=2))"}),
    ),
    Example(
        "Importance sampling",
        "The mean is P(Z > 4), from draws that all lie beyond 4.",
        "importance, rare event, variance reduction",
        Destination(
            "formula", {"of": "X = 4 + exponential(rate=4); pdf(normal, X)/pdf(exponential(rate=4), X - 4)"}
        ),
    ),
    Example(
        "Test uniforms",
        "Chi-square, K–S, runs, gap and poker tests. Type your own numbers in Uniforms.",
        "test uniform, test random, randomness, uniformity, independence, autocorrelation, gap test, "
        "runs up, frequency test, serial test",
        Destination("generator", {"source": "minstd", "size": "100"}, "tests"),
    ),
    Example(
        "Congruential generator",
        "x → (ax + c) mod m, with its states and its period.",
        "congruential, hull dobell, full period, cycle length",
        Destination("generator", {"a": "5", "c": "3", "m": "16", "seed": "7"}, "states"),
    ),
    Example(
        "Inverse transform",
        "F(x), its inverse, and each variate from its uniform.",
        "inverse transform, inverse cdf, inversion",
        Destination("custom", {"pdf": "2(1-x)", "low": "0", "high": "1"}, "steps"),
    ),
    Example(
        "Acceptance–rejection",
        "Each candidate, and why it was kept or not.",
        "reject",
        Destination("custom", {"pdf": "6x(1-x)", "low": "0", "high": "1", "method": "rejection"}, "steps"),
    ),
    Example(
        "Discrete rejection",
        "A binomial from uniform candidates, each kept or not.",
        "discrete reject, discrete accept, discrete envelope",
        Destination("binomial", {"trials": "8", "p": "0.3", "method": "rejection"}, "steps"),
    ),
    Example(
        "Simulated probability",
        "With no exact distribution, an estimate and its 95% interval.",
        "by simulation, simulated probab, estimate a probab, estimate probab",
        Destination("formula", {"of": "sin(U1 + U2)*U1", "event": "X > 0.5", "size": "10000"}, "probability"),
    ),
    Example(
        "Antithetic pairs",
        "The mean at U and at 1 − U, and the variance that it saves.",
        "antithetic, variance reduction",
        Destination("formula", {"of": "antithetic(exp(U))"}),
    ),
    Example(
        "Box–Muller method",
        "Two normals from two uniforms.",
        "box muller",
        Destination("normal", {"method": "box-muller"}, "steps"),
    ),
    Example(
        "Polar method",
        "Two normals from a point in a circle.",
        "polar",
        Destination("normal", {"method": "polar"}, "steps"),
    ),
    Example(
        "Convolution",
        "An Erlang as a sum of exponentials.",
        "convolution, sum of exponential",
        Destination("erlang", {"method": "convolution"}, "steps"),
    ),
    Example(
        "Composition",
        "Choose a component, then draw from it.",
        "composition",
        Destination("mixture", view="steps"),
    ),
    Example(
        "Alias method",
        "One look-up for each variate.",
        "alias",
        Destination("categorical", {"method": "alias"}, "steps"),
    ),
    Example(
        "Piecewise density",
        "Write the pieces with if(condition, a, b).",
        "piecewise",
        Destination("custom", {"pdf": "if(x < 1, x, 2 - x)", "low": "0", "high": "2"}),
    ),
    Example(
        "Table of probabilities",
        "Your own values, each with its weight: here a loaded die.",
        "loaded, weighted, biased di, table of probabilit, probability table, discrete distribution",
        Destination("categorical", {"values": "1,2,3,4,5,6", "weights": "1,1,1,1,1,3"}),
    ),
    Example(
        "Tests of fit",
        "Each test of a sample, with the chi-square table. Fit your data tests your own.",
        "chi square test, ks test, k s test, kolmogorov, p value, hypothesis test, verdict",
        Destination("exponential", view="tests"),
    ),
    Example(
        "Q-Q plot",
        "A sample's quantiles against the true ones.",
        "qq, q q, probability plot",
        Destination("normal", view="qq"),
    ),
    Example(
        "Type I error",
        "A true hypothesis is still rejected in about α of the runs.",
        "type 1, type i error, significance, false positive",
        Destination("normal", {"size": "30", "times": "200"}, "repeat"),
    ),
    Example(
        "Power of a test",
        "How often a wrong hypothesis is rejected.",
        "power of, type 2, type ii",
        Destination("normal", {"size": "30", "times": "200", "against": "normal(mean=0.5)"}, "repeat"),
    ),
    Example(
        "Probability, quantile",
        "Every distribution has this view: type an event, or a level.",
        "probability, percentile, quantile, critical value",
        Destination("normal", view="probability"),
    ),
    Example(
        "Z table",
        "The standard normal's probabilities and quantiles.",
        "z table, normal table",
        Destination("normal", {"event": "X <= 1.96", "quantiles": "0.975"}, "probability"),
    ),
    Example(
        "A first sample",
        "Its histogram and statistics follow as you type.",
        "histogram, seed, standard deviation, summary statistic",
        Destination("normal"),
    ),
    Example(
        "One die",
        "For more, type “three dice”.",
        "a die, one die, roll di",
        Destination("formula", {"of": "dice"}),
    ),
    Example(
        "Normal approximation",
        "A binomial, tested against the normal of the same mean and sd.",
        "normal approx",
        Destination("binomial", {"trials": "100", "p": "0.5", "against": "round(normal(mean=50, sd=5))"}),
    ),
    Example(
        "Poisson approximation",
        "Many trials of a rare event, tested against the Poisson.",
        "poisson approx",
        Destination("binomial", {"trials": "100", "p": "0.03", "against": "poisson(rate=3)"}),
    ),
    Example(
        "Varying arrival rate",
        "A Poisson process whose rate changes, made by thinning.",
        "nonstationary, non stationary, nonhomogeneous, non homogeneous, inhomogeneous, nhpp, nspp",
        Destination("arrivals", {"rate": "2 + sin(t)", "horizon": "20"}),
    ),
    Example(
        "Sum of uniforms",
        "Three are already close to a bell.",
        "sum of uniform, irwin hall",
        Destination("formula", {"of": "U1 + U2 + U3"}),
    ),
    Example(
        "Product or ratio",
        "Of independent parts, with its exact curve. Try Z1/Z2 too.",
        "product of, ratio of, quotient",
        Destination("formula", {"of": "U1*U2"}),
    ),
    Example(
        "Minimum or maximum",
        "The first of five parts to fail.",
        "minimum of, maximum of, order statistic, series system",
        Destination("formula", {"of": "min(exponential, times=5)"}),
    ),
    Example(
        "Random walk",
        "Where it stands after 100 steps of ±1.",
        "random walk",
        Destination("formula", {"of": "sum(2*coin - 1, times=100)"}),
    ),
    Example(
        "Truncated distribution",
        "Any distribution, kept between two ends.",
        "truncate",
        Destination("formula", {"of": "truncate(normal(mean=5, sd=2), low=0, high=10)"}),
    ),
    Example(
        "Correlated normals",
        "Pairs with a covariance of your choice.",
        "correlated, correlation, bivariate",
        Destination("multinormal"),
    ),
    Example(
        "Save work to hand in",
        "On any result, press Ctrl+S and choose “Work to hand in”. Enter opens a sample to try it on.",
        "hand in, turn in, homework, assignment, submit, save work, export",
        Destination("normal"),
    ),
    Example(
        "Estimate from data",
        "Fit your data gives each family's maximum likelihood estimates.",
        "likelihood, mle, estimate parameter, excel, spreadsheet, input model",
        Destination("fit"),
    ),
)
