"""The request for a fit: read from text, and written back for a command or a saved file."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any

from rvg_tui.basics.errors import InputError, quote, unknown
from rvg_tui.distributions.catalogue import find
from rvg_tui.distributions.parameters.scalars import Choice, Parameter, Real, Whole
from rvg_tui.experiment.command import pair_words
from rvg_tui.experiment.hypothesis_test import ALPHA, read_rules, rule_texts
from rvg_tui.fitting.family import Family
from rvg_tui.fitting.goodness_of_fit import VerdictSettings
from rvg_tui.fitting.location_scale import location_scale_families
from rvg_tui.fitting.modified_poisson import modified_poisson_families
from rvg_tui.formulas.calls import catalogue_key, read_call
from rvg_tui.sources.catalogue import DEFAULT_SOURCE

KIND = Choice("kind", "Kind", None, "how to take the data", ("continuous", "discrete"))
FAMILY = Parameter(
    "distribution", "Family", None, "one family alone; parameters that you give are held fixed"
)
ALL = Choice("all", "All", "no", "whether to try the rarer families too", ("no", "yes"))
# Below this, the bootstrap's most replicates could not settle a verdict.
FIT_ALPHA = replace(ALPHA, low=0.001)
# The same data get the same verdicts, unless the user asks for another seed.
BOOTSTRAP_SEED = 42
FIT_SETTINGS = ("distribution", "kind", "alpha", "seed", "cuts", "intervals", "step", "all")


@dataclass(frozen=True)
class FitRequest:
    """With no `family` they are all ranked, and with no `kind` the data suggest one."""

    testing: VerdictSettings
    family: Family | None = None
    kind: str | None = None
    rare_too: bool = False

    @property
    def words(self) -> list[str]:
        """The family and its held parameters, as the command takes them."""
        return [self.family.name, *pair_words(self.family.texts({}))] if self.family else []

    @property
    def settings(self) -> dict[str, object]:
        testing = self.testing
        alpha = None if testing.alpha == ALPHA.default else testing.alpha
        return {"seed": testing.seed, "alpha": alpha, **rule_texts(testing.rules), "all": self.rare_too}

    def to_json(self) -> dict[str, Any]:
        return {
            "alpha": self.testing.alpha,
            "seed": self.testing.seed,
            **asdict(self.testing.rules),
            "all": self.rare_too,
            "asked_family": " ".join(self.words) or None,
            "asked_kind": self.kind,
        }


def read_fit_request(
    distribution: object = None,
    parameters: Mapping[str, object] | None = None,
    *,
    kind: object = None,
    alpha: object = ALPHA.default,
    seed: object = BOOTSTRAP_SEED,
    cuts: object = None,
    intervals: object = None,
    step: object = None,
    all: object = False,
) -> FitRequest:
    testing = VerdictSettings(
        read_rules(cuts, intervals, step), FIT_ALPHA.read(alpha), DEFAULT_SOURCE.read_seed(seed)
    )
    chosen = None if kind is None else KIND.read(kind)
    rare_too = all if isinstance(all, bool) else ALL.read(all) == "yes"
    if distribution is None:
        if parameters:
            name = next(iter(parameters))
            raise InputError(f"name the distribution whose parameter is held fixed; got {quote(name)} alone")
        return FitRequest(testing, None, chosen, rare_too)
    family = _read_family(str(distribution), parameters or {})
    if chosen and chosen != family.distribution.kind:
        problem = f"kind must be {family.distribution.kind} for {family.name}, or be left out"
        raise InputError(f"{problem}; got {chosen}", "kind")
    return FitRequest(testing, family, chosen)


def settings_in(content: dict[str, Any]) -> dict[str, str]:
    """The settings of a saved fit, checked, as the texts that `read_fit_request` takes."""
    given = {name: content.get(name) for name in ("alpha", "seed", "intervals", "step")}
    given["distribution"] = content.get("asked_family")
    given["kind"] = content.get("asked_kind", content["kind"])
    given["cuts"] = ",".join(map(repr, content["cuts"])) if content.get("cuts") else None
    given["all"] = "yes" if content.get("all") else None
    texts = {name: str(value) for name, value in given.items() if value is not None}
    return texts | rule_texts(request_in(texts).testing.rules)


def request_in(texts: Mapping[str, str]) -> FitRequest:
    given: dict[str, Any] = {name: texts[name] for name in FIT_SETTINGS if name in texts}
    return read_fit_request(**given)


def _read_family(text: str, parameters: Mapping[str, object]) -> Family:
    """From `binomial`, `binomial trials=10` or `binomial(trials=10)`."""
    words = text.replace(",", " ").split()
    if "(" not in text and (pairs := [word for word in words if "=" in word]):
        text = f"{' '.join(word for word in words if word not in pairs)}({', '.join(pairs)})"
    name, named = text, {}
    if "(" in text:
        call = read_call(text, "distribution", "binomial(trials=10)")
        name, named = call.name, dict(call.named)
        if call.positional:
            problem = "a parameter to hold fixed must be written as name=value"
            raise InputError(f"{problem}; got {quote(call.positional[0])}", "distribution")
    if twice := set(named) & set(parameters):
        raise InputError(f"{twice.pop()} is given twice", "distribution")
    given = {**named, **parameters}
    return _family_named(name, scaled=bool({"location", "scale"} & set(given))).holding(given)


def _family_named(name: str, scaled: bool) -> Family:
    others = {each.name: each for each in (*location_scale_families(), *modified_poisson_families())}
    key = catalogue_key(name)
    if key.startswith(("shifted", "scaled", "zero")):
        if key not in others:
            raise unknown("distribution", name, others)
        return others[key]
    distribution = find(name)
    if not all(isinstance(each, Real | Whole | Choice) for each in distribution.parameters):
        raise InputError(f"{distribution.name} cannot be fitted: {distribution.estimator}", "distribution")
    return others["scaled-t"] if scaled and distribution.name == "student-t" else Family(distribution)
