"""The fields of the workbench's form: parameters, the open view's own, and the rarer ones."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from rvg_tui.app.workbench.view import WorkbenchView
from rvg_tui.distributions.distribution import Distribution
from rvg_tui.distributions.parameters.scalars import Choice, Parameter, Real, Whole
from rvg_tui.distributions.rejection.parameters import (
    BOUND,
    ENVELOPE,
    REJECTION,
    method_summaries,
    takes_envelope,
)
from rvg_tui.experiment.fields import (
    ANTITHETIC_FIELD,
    SEED_FIELD,
    SOURCE_FIELD,
    UNIFORMS_FIELD,
    FieldSpec,
    without_uniforms,
)
from rvg_tui.experiment.hypothesis_test import ALPHA, CUTS, INTERVALS, STEP
from rvg_tui.experiment.request import BINS, SIZE

_METHOD = Parameter("method", "Method", None, "the algorithm; left empty, the best one for these values")
_AGAINST = Parameter(
    "against", "Test against", None, "another distribution or a formula to test the sample against"
)
_DISCRETE_ENVELOPES = "geometric(p=0.1, counts=failures)", "zipf(exponent=1.5)"
_PAIR = Parameter("pair", "Pair", "1,2", "which two coordinates to plot; views of one take the first")


def workbench_fields(
    distribution: Distribution, views: Sequence[WorkbenchView], drawn: bool = True
) -> list[FieldSpec]:
    """The whole form, in order. A sample that is not `drawn` is the user's own data."""
    return [
        *[FieldSpec(SIZE, when=without_uniforms)] * drawn,
        *_parameter_fields(distribution),
        *[SEED_FIELD] * drawn,
        *(replace(spec, views=(view.name,)) for view in views for spec in view.fields),
        *(_drawing_fields(distribution) if drawn else []),
        *_testing_fields(distribution, drawn),
    ]


def _parameter_fields(distribution: Distribution) -> list[FieldSpec]:
    specs = []
    for main in distribution.parameters:
        blank = "automatic" if callable(main.default) else ""
        specs.append(FieldSpec(main, blank, long=not isinstance(main, Real | Whole | Choice)))
        specs += [
            FieldSpec(
                extra,
                "automatic",
                choices=dict.fromkeys(("", *extra.choices), "") if isinstance(extra, Choice) else {},
                when=partial(_is_given_as, other.parameter.name),
            )
            for other in main.alternatives
            for extra in other.companions
        ]
    return [*specs, *[FieldSpec(_PAIR, "1,2")] * (distribution.kind == "multivariate")]


def _drawing_fields(distribution: Distribution) -> list[FieldSpec]:
    choices = {"": "the best method for these values", **method_summaries(distribution)}
    specs = [FieldSpec(_METHOD, "automatic", choices=choices, advanced=True, needed_in=("steps",))]
    if takes_envelope(distribution):
        examples = (
            _DISCRETE_ENVELOPES if distribution.kind == "discrete" else ("cauchy", "laplace", "exponential")
        )
        envelope = FieldSpec(ENVELOPE, "uniform", when=_uses_rejection, examples=examples)
        specs += [envelope, FieldSpec(BOUND, "the least", when=_uses_rejection)]
    return [*specs, SOURCE_FIELD, UNIFORMS_FIELD, ANTITHETIC_FIELD]


def _testing_fields(distribution: Distribution, drawn: bool) -> list[FieldSpec]:
    multivariate = distribution.kind == "multivariate"
    rare = partial(FieldSpec, advanced=True, needed_in=("tests",))
    specs = [rare(BINS, "automatic", needed_in=()), rare(ALPHA, needed_in=("tests", "repeat"))]
    if drawn:
        specs.append(
            rare(_AGAINST, "its own distribution" if multivariate else "e.g. normal(sd=2)", long=True)
        )
    if not multivariate:
        specs += [rare(CUTS, "e.g. 0,1,2"), rare(INTERVALS, "automatic")]
        specs += [rare(STEP, "automatic")] * (not drawn)
    return specs


def _is_given_as(form: str, texts: Mapping[str, str]) -> bool:
    return form in texts


def _uses_rejection(texts: Mapping[str, str]) -> bool:
    """An envelope or a bound that is already there makes rejection the automatic method."""
    method = texts[_METHOD.name].strip().lower()
    return method == REJECTION or (not method and bool((texts[ENVELOPE.name] + texts[BOUND.name]).strip()))
