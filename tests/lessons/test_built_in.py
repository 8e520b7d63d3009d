"""Every step of the built-in lessons opens at 80×24, and what its caption says is true of its screen.

Each check has the words of the caption that it holds to, so neither can change without the other.
"""

import re
from math import exp, log, sqrt

import numpy as np
import pytest
from scipy import stats

from rvg_tui.app.destination import Destination
from rvg_tui.lessons.reader import BUILT_IN, find_lesson
from tests.support.driving import running

CHECKS = {}


def claim(words):
    return lambda check: CHECKS.setdefault(words, check)


def screen(app):
    """Without the caption, which would bear itself out."""
    return " ".join(" ".join(app.text.splitlines()[app.page.caption.size.height :]).split())


def shows(words, *phrases, keys=()):
    @claim(words)
    async def _(app):
        await app.press(*keys)
        assert [phrase for phrase in phrases if phrase not in screen(app)] == [], app.text


def states(app):
    return [int(state) for state in re.findall(r" \d+ +(\d+) +0\.\d{8}", app.text)]


def rejected(app):
    return float(re.search(r"rejected: ([\d.]+)%", screen(app))[1])


def peak(law):
    return law.density(np.zeros(1))[0]


shows("Tab to reach the mean, then ↑", "Normal(mean 0.1, sd 1), n = 1,000", keys=("tab", "up"))
shows("tested as a normal, so it is rejected", "Student's t", "✗ Rejected as Normal")
shows("Press → for the next one", "Variate 2 of", keys=("right",))
shows("10 or more with probability 1/6", "P(X ≥ 10) 0.16667")
shows("Tab marks another", "▶ Rate λ = 1", "b Bars", keys=("tab",))
shows("24 times between failures, rvg", "24 values", "suggested", "✓ Consistent with Exponential")

shows("go across from U to the CDF", "CDF ▶ U ▼ X", "Variate 2 of", keys=("right",))
shows("U = 0.62 gives 0.853", f"Variate 1 of 3: {0.62 ** (1 / 3):.7f}")
shows("two uniforms into a radius and an angle", "radius R", "angle θ", "Z = R·sin θ", keys=("right",))
shows("each variate takes 5 uniforms", "5 uniforms per variate")


@claim("about 41% are kept, as 41% of the box")
async def _(app):
    assert round(100 / stats.beta(2, 5).pdf(0.2)) == 41
    assert "Beta(a 2, b 5)" in screen(app)
    assert app.page.result.report.acceptance_rate == pytest.approx(0.41, abs=0.03)  # three standard errors


@claim("Press → to see the choice change")
async def _(app):
    before = re.search(r"component \d", screen(app))[0]
    await app.press("right")
    assert re.search(r"component \d", screen(app))[0] != before


shows("Press Tab and hold ↑ again: the SD", "Normal(mean 0.1, sd 1.2)", keys=("up", "tab", "up"))


@claim("three gammas all have mean 1")
async def _(app):
    laws = [app.page.result.model.law, *(pin.law for pin in app.app.pins)]
    for law, shape in zip(laws, (8, 1, 3), strict=True):
        assert law.cdf(np.array([0.5, 2])) == pytest.approx(stats.gamma(shape, scale=1 / shape).cdf([0.5, 2]))


@claim("by 30 the two can hardly be told apart")
async def _(app):
    normal = peak(app.app.pins[0].law)
    assert peak(app.page.result.model.law) < 0.8 * normal
    assert "▶ df ν = 1 " in screen(app)
    assert stats.t(30).pdf(0) == pytest.approx(normal, rel=0.01)


def mass_gap(app):
    counts = np.arange(15.0)
    ours, theirs = (np.diff(law.cdf(counts)) for law in (app.page.result.model.law, app.app.pins[0].law))
    return abs(ours - theirs).max()


@claim("their variance is 2.4 and the Poisson's is 4")
async def _(app):
    assert stats.binom(*app.page.result.model.values.values()).stats() == pytest.approx((4, 2.4))
    assert mass_gap(app) > 0.05


@claim("the variance is 3.84")
async def _(app):
    assert stats.binom(*app.page.result.model.values.values()).stats() == pytest.approx((4, 3.84))
    assert mass_gap(app) < 0.005


@claim("state 9 is state 1 again. The period is 8")
async def _(app):
    assert states(app)[:9] == [0, 3, 2, 5, 4, 7, 6, 1, 0]
    assert "Period 8, full" in screen(app)


@claim("the same generator has period 4")
async def _(app):
    assert states(app)[:5] == [7, 5, 3, 1, 7]
    assert "Period 4, not full. Hull–Dobell fails" in screen(app)


@claim("Change a to 5, and the period falls to 4")
async def _(app):
    assert states(app) == [6**power % 13 for power in range(1, 13)]
    assert sorted(states(app)) == list(range(1, 13))
    await app.fill(a="5")
    assert "Period 4," in screen(app)


@claim("state 8 is state 4 again")
async def _(app):
    assert states(app)[3:11] == [5030, 3009, 540, 2916] * 2


shows("the test passes. But chance is never this tidy", "✓ Consistent", "! The fit is too good")
shows("5 runs, where chance gives about 13", "hold 4, 6,", "5 runs, against a mean of (2n − 1)/3 = 13")
shows("They fill the square and pass the test", "randu", "✓ Consistent with uniform pairs")


@claim("every triple lies on one of 15 planes")
async def _(app):
    u = app.page.result.values
    planes = 9 * u[:-2] - 6 * u[1:-1] + u[2:]
    assert planes == pytest.approx(planes.round(), abs=1e-6)
    assert len(set(planes.round())) == 15
    before = app.text
    await app.press("p")
    assert app.text != before


@claim("about 5% fall below 0.05")
async def _(app):
    assert rejected(app) == pytest.approx(5, abs=2)


shows("binomial, yet it passes as a Poisson", "Binomial(", "✓ Consistent with Poisson")


@claim("only about a quarter of runs")
async def _(app):
    assert rejected(app) == pytest.approx(25, abs=4)


shows("every run here is rejected", "n = 5,000", "rejected: 100%")

shows("Hold ↑ to put more draws", "Means of 2 from Exponential", "✗ Not yet the limit", keys=("up",))
shows("10,000 of them are enough for the test to notice", "Means of 30", "✗ Not yet the limit")
shows("closes in on the true mean, 1", "It settles on 1")
shows("The Cauchy distribution has no mean", "has no finite mean")

shows("The median of these five is 0.5978", f"Variate 1 of 2: {-log(1 - 0.45):.6f}", "number 3 of 5")


def sd_of_median(size):
    """Of exponentials, whose order statistics are sums of independent exponential gaps."""
    return sqrt(sum(1 / left**2 for left in range(size // 2 + 1, size + 1)))


@claim("Its SD, 0.46, is called the standard error")
async def _(app):
    assert round(sd_of_median(5), 2) == 0.46
    assert "n = 1,000" in screen(app)
    assert re.search(rf"sd +0\.4\d+ {sd_of_median(5):.4f}", screen(app))


@claim("the standard error is about a third: 0.15")
async def _(app):
    medians = app.page.result.report.values
    assert round(sd_of_median(45), 2) == round(sd_of_median(5) / 3, 2) == 0.15
    assert (medians.mean(), medians.std()) == pytest.approx((log(2), 0.15), abs=0.025)
    assert "median(exponential, times=5)" in screen(app)


shows("it is Student's t with 4 df", "✓ Consistent with Student's t(df 4)", "Normal(mean 0, sd 1)")
shows(
    "standard error of their mean at 2.9",
    f"{np.std([3, 5, 8, 13, 21]) / sqrt(5):.3f}",
    "Bootstrap standard error 2.89",
)

shows("U = 0.62 gives 1.859", f"Variate 1 of 3: {exp(0.62):.6f}")


def interval_claim(words, mean, reach, *phrases):
    """The interval on the screen holds the true mean, and reaches about so far each way."""

    @claim(words)
    async def _(app):
        low, high = map(float, re.search(r"95% interval (\S+) to (\S+)\.", screen(app)).groups())
        assert low < mean < high
        assert (high - low) / 2 == pytest.approx(reach, rel=0.1)
        assert [phrase for phrase in phrases if phrase not in screen(app)] == []


interval_claim("reaches about 0.1 each way", exp(1) - 1, 0.1, "n = 100 ", "1.718")
interval_claim("reaches about 0.01 each way", exp(1) - 1, 0.01, "n = 10,000")
interval_claim("save 97% of the variance", exp(1) - 1, 0.01 * sqrt(0.032), "96.8% of the variance of 10,000")
interval_claim("P(Z > 4) is 0.0000317", stats.norm.sf(4), 2e-7, f"{stats.norm.sf(4) * 1e5:.3f}e-5")


@claim("near the line 2t")
async def _(app):
    assert int(re.search(r"(\d+) arrivals", screen(app))[1]) == pytest.approx(40, abs=sqrt(40))


shows("exponential, with mean 1/2", "✓ Gaps. Consistent with Exponential(rate 2)")
shows("This is thinning", "λ(t)", "dropped", "kept")


@claim("About one minute in seven has none")
async def _(app):
    counts = np.histogram(app.page.result.values, np.arange(1001))[0]
    assert round(1 / exp(-2)) == round(1 / np.mean(counts == 0)) == 7
    assert np.bincount(counts)[:6] / 1000 == pytest.approx(stats.poisson(2).pmf(range(6)), abs=0.02)
    assert "✓ Counts. Consistent with Poisson(rate 2)" in screen(app)


@claim("gain too little to pay for a second parameter")
async def _(app):
    fits = app.page.result.ranking.fits
    aic = {fit.family.title: fit.aic for fit in fits}
    assert (fits[0].family.title, app.page.result.ranking.dataset.size) == ("Exponential", 24)
    assert aic["Exponential"] < min(aic["Gamma"], aic["Weibull"])


shows("the test agrees. Enter simulates from it", "Exponential(rate 0.015595), n =", keys=("enter",))


@claim("yet every one is rejected")
async def _(app):
    assert {verdict.outcome for verdict in app.page.result.ranking.verdicts} == {"rejected"}
    assert "272 values" in screen(app)


@claim("It never goes below 1.6 minutes or above 5.1")
async def _(app):
    assert app.page.result.model.law.support == (1.6, 5.1)
    short, between, long = np.histogram(app.page.result.report.values, [1.6, 2.6, 3.6, 4.6])[0]
    assert short > 3 * between < long


def checks_of(step):
    return [check for words, check in CHECKS.items() if words in " ".join(step.paragraphs)]


def test_every_screen_has_its_check_and_every_check_its_screen():
    steps = [step for name in BUILT_IN for step in find_lesson(name).steps if step.arguments]
    assert [step.title for step in steps if len(checks_of(step)) != 1] == []
    assert len(steps) == len(CHECKS)


@pytest.mark.slow
@pytest.mark.parametrize("name", BUILT_IN)
async def test_each_caption_is_true_of_its_screen(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lesson = find_lesson(name)
    async with running(Destination("lessons", lesson=lesson)) as app:
        for step in lesson.steps:
            assert step.paragraphs[-1].split()[-1] in app.text, f"{step.title} is cut short"
            if step.arguments:
                assert (app.page.problem, app.page.caption.size.height) == ("", 3), step.title
                await checks_of(step)[0](app)
            await app.press("pagedown")
