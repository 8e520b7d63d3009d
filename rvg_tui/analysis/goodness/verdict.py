"""The verdict: the results of tests, put into plain words."""

from dataclasses import asdict, dataclass
from typing import Any

from rvg_tui.analysis.goodness.results import FarValue, Findings, Result
from rvg_tui.basics.formats import brief, from_log, p_value_text, percent, short_text
from rvg_tui.basics.limits import SMALLEST_ALPHA

_TITLES = {
    "kolmogorov-smirnov": ("Kolmogorov–Smirnov", "D"),
    "anderson-darling": ("Anderson–Darling", "A²"),
    "chi-square": ("chi-square", "χ²"),
    "exact-binomial": ("exact binomial test", ""),
    "multinormal": ("mean, covariance and shape together", ""),
    "far-value": ("farthest value", ""),
    "combined": ("all the tests together", ""),
}


@dataclass(frozen=True)
class Verdict:
    outcome: str
    test: str | None
    statistic: float | None
    p_value: float | None
    alpha: float
    message: str

    def to_json(self) -> dict[str, Any]:
        return asdict(self)


def title_of(test: Result) -> str:
    return _TITLES.get(test.name, (test.name, ""))[0]


def p_text(test: Result, alpha: float, digits: int = 2) -> str:
    text = p_value_text(test.p_value, alpha, digits)
    if not test.is_bound or text.startswith("<"):
        return text
    return f"< {text if float(text) >= test.p_value else brief(1.05 * test.p_value, 2)}"


def _p_phrase(test: Result, alpha: float) -> str:
    text = p_text(test, alpha)
    return f"p {text}" if text.startswith("<") else f"p = {text}"


def word_verdict(findings: Findings, title: str, alpha: float, seeded: bool = False) -> Verdict:
    """`seeded` says that the sample was drawn from this very distribution, so another seed may help."""
    outcome, test = findings.outcome(alpha), findings.deciding
    if test is None or outcome == "inconclusive":
        reason = findings.obstacle or f"no sample this small could be rejected at α = {brief(alpha)}"
        return Verdict(outcome, None, None, None, alpha, f"Inconclusive about {title}: {reason}.")
    name, symbol = _TITLES.get(test.name, (test.name, ""))
    statistic = f" {symbol} = {brief(test.statistic, 3)}" if symbol else ""
    df = f" on {test.df} df" if test.df else ""
    basis = f", {test.basis}" if symbol and test.basis else ""
    evidence = f"{name}{statistic}{df}, {_p_phrase(test, alpha)} (α = {brief(alpha)}{basis})."
    if findings.impossible:
        message = f"Rejected: {title} cannot produce {findings.impossible}."
    elif findings.far and test.name == "far-value":
        message = f"Rejected as {title}: {_far_phrase(findings.far)}."
    elif outcome == "consistent":
        message = f"Consistent with {title}: {evidence}"
    else:
        message = f"Rejected as {title}: {evidence} {_false_alarm_note(test.p_value, alpha, seeded)}"
        message += f" Also, {_far_phrase(findings.far)}." if findings.far else ""
    return Verdict(outcome, test.name, test.statistic, test.p_value, alpha, message)


def _far_phrase(far: FarValue) -> str:
    event = f"P(X {'≥' if far.above else '≤'} {short_text(far.edge)})"
    return (
        f"the value {short_text(far.value)} is too far out, as {event} is about {from_log(far.log_tail, 2)}"
    )


def word_comparison(test: Result, alpha: float) -> Verdict:
    statistic = f"{test.basis} = {brief(test.statistic, 3)}"
    evidence = f"two-sample {statistic}, {_p_phrase(test, alpha)} (α = {brief(alpha)})."
    if test.p_value > alpha:
        outcome, message = "consistent", f"Consistent with SciPy's own sample: {evidence}"
    else:
        chance = _false_alarm_note(test.p_value, alpha, seeded=True)
        outcome, message = "rejected", f"Differs from SciPy's own sample: {evidence} {chance}"
    return Verdict(outcome, test.name, test.statistic, test.p_value, alpha, message)


def _false_alarm_note(p_value: float, alpha: float, seeded: bool) -> str:
    if p_value < SMALLEST_ALPHA:
        return "Chance alone does this in under 1 run in a million."
    if p_value < min(1e-4, alpha):  # to quote α here would pass a plain failure off as bad luck
        return f"Chance alone does this in under 1 run in 10,000{'; try another seed to be sure' * seeded}."
    return f"Chance alone rejects a true model in {percent(alpha)} of runs{'; try another seed' * seeded}."
