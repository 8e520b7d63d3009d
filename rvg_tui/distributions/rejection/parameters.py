"""`envelope` and `c`, which give any univariate model the method of rejection."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

from rvg_tui.basics.errors import InputError, either, quote
from rvg_tui.basics.wording import parameter, setting
from rvg_tui.distributions.distribution import Distribution
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.parameter_binding import read_model
from rvg_tui.distributions.parameters.scalars import Parameter, Positive
from rvg_tui.methods.method import Method
from rvg_tui.methods.rejection import REJECTION_SUMMARY, EnvelopeSampler

REJECTION = "rejection"
ENVELOPE = Parameter(
    "envelope",
    "Envelope g",
    None,
    "the candidates' distribution, such as cauchy or geometric; left out, a uniform one",
)
BOUND = Positive("c", "Bound c", None, "a bound on the density over the envelope's; left out, the least")


def takes_envelope(distribution: Distribution) -> bool:
    return distribution.kind != "multivariate"


def method_summaries(distribution: Distribution) -> dict[str, str]:
    summaries = {method.name: method.summary for method in distribution.methods}
    return summaries | ({REJECTION: REJECTION_SUMMARY} if takes_envelope(distribution) else {})


@dataclass(frozen=True, eq=False)
class Enveloped(Model):
    """A model that can be drawn by rejection too. Its distribution, title and expression are as they were."""

    envelope: Model | None = None
    c: float | None = None

    @property
    def uses_rejection(self) -> bool:
        return self.envelope is not None or self.c is not None

    @cached_property
    def rejection(self) -> EnvelopeSampler:
        from rvg_tui.distributions.rejection.setup import rejection_for  # late, to keep `rvg sample` quick

        return rejection_for(self, self.envelope, self.c)

    def method(self, name: object = None) -> Method:
        wanted = isinstance(name, str) and name.strip().lower() == REJECTION
        if self.uses_rejection and not wanted and name is not None:
            field = "envelope" if self.envelope else "c"
            problem = f"{field} goes with method {REJECTION}; got method {super().method(name).name}"
            raise InputError(
                f"{problem}. Use {setting('method', REJECTION)}, or leave {parameter(field)} out.", field
            )
        if self.uses_rejection or (wanted and all(method.name != REJECTION for method in self.methods)):
            sampler = self.rejection
            return Method(REJECTION, REJECTION_SUMMARY, lambda **_: sampler)
        return super().method(name)

    @cached_property
    def texts(self) -> dict[str, str]:
        own = {key: each if key == "envelope" else BOUND.write(each) for key, each in self._settings.items()}
        return super().texts | own

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | self._settings

    @property
    def _settings(self) -> dict[str, Any]:
        both = {"envelope": self.envelope and self.envelope.expression, "c": self.c}
        return {name: value for name, value in both.items() if value is not None}


def read_with_envelope(
    distribution: Distribution,
    arguments: Mapping[str, object],
    read_expression: Callable[[object, str], Model],
) -> Model:
    if not takes_envelope(distribution):
        return read_model(distribution, arguments)
    rest = dict(arguments)
    text = rest.pop("envelope", None)
    # Alone, the triangular's c is more likely meant for its mode, and the family says what to write.
    disputed = "c" in distribution.disputed and not {"mode", "high"} <= rest.keys()
    c = None if disputed and text is None else rest.pop("c", None)
    declared = read_model(distribution, rest)
    if c is not None and text is None and not distribution.examples:
        _refuse_stray_bound(declared, c)
    model = Enveloped(
        **{field.name: getattr(declared, field.name) for field in fields(declared)},
        envelope=None if text is None else read_expression(text, "envelope"),
        c=None if c is None else BOUND.read(c),
    )
    if model.uses_rejection:
        model.method()  # so that a bound that fails is refused at once
    return model


def _refuse_stray_bound(model: Model, c: object) -> None:
    """SciPy calls many a shape c."""
    if not all(map(math.isfinite, model.law.support)):
        own = either([each.name for each in model.distribution.parameters], "and")
        problem = f"c is the bound in rejection, and needs an envelope here; got {quote(c)} alone"
        raise InputError(f"{problem}. {model.distribution.title} itself takes {own}.", "c")
