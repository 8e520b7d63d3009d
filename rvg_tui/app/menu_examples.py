"""Working examples that the menu offers for the words of a course, once they are typed."""

import re
from dataclasses import dataclass, field


@dataclass(frozen=True, eq=False)
class Example:
    """`phrases` are parted by commas. `name` is the screen to open, with `texts` in its form."""

    title: str
    story: str
    phrases: str
    name: str
    texts: dict[str, str] = field(default_factory=dict)
    view: str | None = None
    number = group = ""
    uses = aliases = highlights = ()

    @property
    def suits_any(self) -> bool:
        """Whether another distribution would show it as well."""
        return self.name == "normal" and not self.texts


# fmt: off
EXAMPLES = (
    Example("Monte Carlo integral", "The mean of g(U) estimates the integral of g from 0 to 1.",
            "integral, integrate, integration, area under, monte carlo, expected value, confidence interval",
            "means", {"of": "exp(-U^2)"}, "runningmean"),
    Example("Estimate π", "Four times the fraction of random points that fall in a quarter circle.",
            "estimate pi, hit or miss, dart", "means", {"of": "4*(U1^2 + U2^2 <= 1)"}, "runningmean"),
    Example("Law of large numbers", "The running mean of a die settles on 3.5.",
            "large numbers, running mean, lln", "means", {"of": "dice"}, "runningmean"),
    Example("Sampling distribution", "The mean of k draws, many times over.",
            "sampling distribution, standard error, mean of, average", "means", {"of": "exponential"}),
    Example("Sample median", "The sampling distribution of any statistic: also var, sd, order and quantile.",
            "sampling distribution, median, sample variance, sample skewness, order statistic",
            "formula", {"of": "median(exponential, times=5)"}),
    Example("t statistic", "From samples of five normals, tested against Student's t.", "t statistic, t test",
            "formula", {"of": "S = sample(normal, times=5); mean(S)/(sd(S)/sqrt(5))",
                        "against": "student-t(df=4)"}),
    Example("Coverage of an interval", "The mean is how often a 95% t interval holds the true mean.",
            "coverage",
            "formula", {"of": "S = sample(exponential, times=10); abs(mean(S) - 1) <= 2.262*sd(S)/sqrt(10)"}),
    Example("Bootstrap", "A statistic of your data, resampled. Its sd is the standard error.",
            "bootstrap, resampl", "formula", {"of": "mean(resample(data=3,5,8,13,21), times=5)"}),
    Example("Compound sum", "The total of a random number of claims.",
            "compound, random sum, aggregate loss, aggregate claim, total claim",
            "formula", {"of": "sum(exponential(mean=100), times=poisson(rate=3))"}),
    Example("Random parameter", "A Poisson whose rate is itself drawn, from a gamma.",
            "random parameter, hierarchical, prior, predictive, gamma poisson, mixed poisson",
            "formula", {"of": "poisson(rate=gamma(shape=2))"}),
    Example("Importance sampling", "The mean is P(Z > 4), from draws that all lie beyond 4.",
            "importance, rare event, variance reduction",
            "formula", {"of": "X = 4 + exponential(rate=4); pdf(normal, X)/pdf(exponential(rate=4), X - 4)"}),
    Example("Test uniforms", "Chi-square, K–S, runs, gap and poker tests. Type your own numbers in Uniforms.",
            "test uniform, test random, randomness, uniformity, independence, autocorrelation, gap test, "
            "runs up, frequency test, serial test",
            "generator", {"source": "minstd", "size": "100"}, "tests"),
    Example("Congruential generator", "x → (ax + c) mod m, with its states and its period.",
            "congruential, hull dobell, full period, cycle length",
            "generator", {"a": "5", "c": "3", "m": "16", "seed": "7"}, "states"),
    Example("Inverse transform", "F(x), its inverse, and each variate from its uniform.",
            "inverse transform, inverse cdf, inversion",
            "custom", {"pdf": "2(1-x)", "low": "0", "high": "1"}, "steps"),
    Example("Acceptance–rejection", "Each candidate, and why it was kept or not.", "reject",
            "custom", {"pdf": "6x(1-x)", "low": "0", "high": "1", "method": "rejection"}, "steps"),
    Example("Discrete rejection", "A binomial from uniform candidates, each kept or not.",
            "discrete reject, discrete accept, discrete envelope",
            "binomial", {"trials": "8", "p": "0.3", "method": "rejection"}, "steps"),
    Example("Simulated probability", "With no exact distribution, an estimate and its 95% interval.",
            "by simulation, simulated probab, estimate a probab, estimate probab",
            "formula", {"of": "sin(U1 + U2)*U1", "event": "X > 0.5", "size": "10000"}, "probability"),
    Example("Antithetic pairs", "The mean at U and at 1 − U, and the variance that it saves.",
            "antithetic, variance reduction", "formula", {"of": "antithetic(exp(U))"}),
    Example("Box–Muller method", "Two normals from two uniforms.", "box muller",
            "normal", {"method": "box-muller"}, "steps"),
    Example("Polar method", "Two normals from a point in a circle.", "polar",
            "normal", {"method": "polar"}, "steps"),
    Example("Convolution", "An Erlang as a sum of exponentials.", "convolution, sum of exponential",
            "erlang", {"method": "convolution"}, "steps"),
    Example("Composition", "Choose a component, then draw from it.", "composition", "mixture", {}, "steps"),
    Example("Alias method", "One look-up for each variate.", "alias",
            "categorical", {"method": "alias"}, "steps"),
    Example("Piecewise density", "Write the pieces with if(condition, a, b).", "piecewise",
            "custom", {"pdf": "if(x < 1, x, 2 - x)", "low": "0", "high": "2"}),
    Example("Table of probabilities", "Your own values, each with its weight: here a loaded die.",
            "loaded, weighted, biased di, table of probabilit, probability table, discrete distribution",
            "categorical", {"values": "1,2,3,4,5,6", "weights": "1,1,1,1,1,3"}),
    Example("Tests of fit", "Each test of a sample, with the chi-square table. Fit your data tests your own.",
            "chi square test, ks test, k s test, kolmogorov, p value, hypothesis test, verdict",
            "exponential", {}, "tests"),
    Example("Q-Q plot", "A sample's quantiles against the true ones.", "qq, q q, probability plot",
            "normal", {}, "qq"),
    Example("Type I error", "A true hypothesis is still rejected in about α of the runs.",
            "type 1, type i error, significance, false positive",
            "normal", {"size": "30", "times": "200"}, "repeat"),
    Example("Power of a test", "How often a wrong hypothesis is rejected.", "power of, type 2, type ii",
            "normal", {"size": "30", "times": "200", "against": "normal(mean=0.5)"}, "repeat"),
    Example("Probability, quantile", "Every distribution has this view: type an event, or a level.",
            "probability, percentile, quantile, critical value", "normal", {}, "probability"),
    Example("Z table", "The standard normal's probabilities and quantiles.", "z table, normal table",
            "normal", {"event": "X <= 1.96", "quantiles": "0.975"}, "probability"),
    Example("A first sample", "Its histogram and statistics follow as you type.",
            "histogram, seed, standard deviation, summary statistic", "normal"),
    Example("One die", "For more, type “three dice”.", "a die, one die, roll di", "formula", {"of": "dice"}),
    Example("Normal approximation", "A binomial, tested against the normal of the same mean and sd.",
            "normal approx",
            "binomial", {"trials": "100", "p": "0.5", "against": "round(normal(mean=50, sd=5))"}),
    Example("Poisson approximation", "Many trials of a rare event, tested against the Poisson.",
            "poisson approx", "binomial", {"trials": "100", "p": "0.03", "against": "poisson(rate=3)"}),
    Example("Varying arrival rate", "A Poisson process whose rate changes, made by thinning.",
            "nonstationary, non stationary, nonhomogeneous, non homogeneous, inhomogeneous, nhpp, nspp",
            "arrivals", {"rate": "2 + sin(t)", "horizon": "20"}),
    Example("Sum of uniforms", "Three are already close to a bell.", "sum of uniform, irwin hall",
            "formula", {"of": "U1 + U2 + U3"}),
    Example("Product or ratio", "Of independent parts, with its exact curve. Try Z1/Z2 too.",
            "product of, ratio of, quotient", "formula", {"of": "U1*U2"}),
    Example("Minimum or maximum", "The first of five parts to fail.",
            "minimum of, maximum of, order statistic, series system",
            "formula", {"of": "min(exponential, times=5)"}),
    Example("Random walk", "Where it stands after 100 steps of ±1.", "random walk",
            "formula", {"of": "sum(2*coin - 1, times=100)"}),
    Example("Truncated distribution", "Any distribution, kept between two ends.", "truncate",
            "formula", {"of": "truncate(normal(mean=5, sd=2), low=0, high=10)"}),
    Example("Correlated normals", "Pairs with a covariance of your choice.",
            "correlated, correlation, bivariate",
            "multinormal"),
    Example("Estimate from data", "Fit your data gives each family's maximum likelihood estimates.",
            "likelihood, mle, estimate parameter, excel, spreadsheet, input model", "fit"),
)
# fmt: on
_ONES = "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen"
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_NUMBERS = {word: number for number, word in enumerate(f"{_ONES} seventeen eighteen nineteen".split(), 1)}
_NUMBERS |= {word: 10 * number for number, word in enumerate(_TENS.split(), 2)} | {"pair": 2, "twice": 2}
_MULTIPLIERS = {"dozen": 12, "hundred": 100, "thousand": 1000, "million": 10**6}


def counted_example(typed: str) -> Example | None:
    """For “three dice”, “3d6”, “toss a coin 100 times” or “a number between 1 and 10”."""
    text = re.sub(r"(?<=\d),(?=\d{3})", "", typed.lower())
    text = re.sub(r"\b(\d{0,9})d(\d{1,9})\b", r"\1 \2-sided dice", text)
    if ends := re.search(r"(number|integer)s? (?:between|from) (-?\d+) (?:and|to) (-?\d+)$", text):
        name = "uniform" if ends.groups() == ("number", "0", "1") else "discrete-uniform"
        return Example(
            f"From {ends[2]} to {ends[3]}", "Each is as likely.", "", name, {"low": ends[2], "high": ends[3]}
        )
    sided = re.search(r"(\w+)[- ]sided", text)
    words = re.findall(r"\w+", text.replace(sided[0], "") if sided else text)
    count, faces = _number_in(words), _number_in([sided[1]]) if sided else 6
    if (
        count > 1
        and {"coin", "coins", "toss", "tosses", "flips"} & set(words)
        and not {"die", "dice"} & set(words)
    ):
        return Example(
            f"{count:,} coins", "The number of heads.", "", "binomial", {"trials": str(count), "p": "0.5"}
        )
    if not {"die", "dice", "dices"} & set(words) or (count == 1 and not sided):
        return None
    die = "dice" if faces == 6 else f"discrete-uniform(low=1, high={faces})"
    statistic = next((each for each in ("max", "min", "mean") if each in text), "sum")
    title = f"{statistic.title()} of {count:,} dice" if count > 1 else f"A {faces}-sided die"
    formula = f"{statistic}({die}, times={count})" if count > 1 else die
    return Example(title, f"The formula {formula}.", "", "formula", {"of": formula})


def _number_in(words: list[str]) -> int:
    """The first number, in digits or in words, or else 1."""
    number = 0
    for word in words:
        if word.isdecimal() and len(word) < 10 and not number:
            return int(word)
        if word in _MULTIPLIERS:
            number = (number or 1) * _MULTIPLIERS[word]
        elif word in _NUMBERS:
            number += _NUMBERS[word]
        elif number and word != "and":
            break
    return number or 1
