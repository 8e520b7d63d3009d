"""How a form declares a field, and the fields that several forms share."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field

from rvg_tui.distributions.parameters.scalars import Choice, Parameter, Whole
from rvg_tui.sources.catalogue import DEFAULT_SOURCE, SOURCES


@dataclass(frozen=True)
class FieldSpec:
    """One field. With `blank`, it may be left empty, and those words say what that means."""

    parameter: Parameter
    blank: str = ""
    _: KW_ONLY
    # What the field's list offers and the arrows step through, each with its one line.
    choices: Mapping[str, str] = field(default_factory=dict)
    # Texts that the example key steps through while this field has the focus.
    examples: tuple[str, ...] = ()
    long: bool = False
    # Out of sight until it is asked for, or holds something other than its default, or a view needs it.
    advanced: bool = False
    needed_in: tuple[str, ...] = ()
    # The names of the views that it belongs to, if not to all, and whether it takes the focus there.
    views: tuple[str, ...] = ()
    leads: bool = False
    # Whether it applies, given every field's text by the name of its present form.
    when: Callable[[Mapping[str, str]], object] = lambda _: True

    @property
    def default(self) -> str:
        return "" if self.blank else str(self.parameter.default)

    def applies(self, view: str, texts: Mapping[str, str]) -> bool:
        return (not self.views or view in self.views) and bool(self.when(texts))


def without_uniforms(texts: Mapping[str, str]) -> bool:
    """Given uniforms stand in for the source and its seed."""
    return not texts.get("uniforms", "").strip()


@dataclass(frozen=True)
class Consecutive(Whole):
    """A seed or a generator's constant, whose next value is as different as any other."""

    def next_value(self, value: int, direction: int) -> int:
        return min(max(value + direction, self.low), self.high)


SEED = Consecutive("seed", "Seed", 42, "the same seed gives the same sample", -(2**63), 2**128)
SOURCE = Parameter("source", "Source", DEFAULT_SOURCE.name, "the uniform generator")
SOURCE_CHOICES = {source.name: source.summary for source in SOURCES}

SOURCE_FIELD = FieldSpec(SOURCE, choices=SOURCE_CHOICES, when=without_uniforms, advanced=True)
SEED_FIELD = FieldSpec(SEED, when=without_uniforms)
UNIFORMS_FIELD = FieldSpec(
    Parameter("uniforms", "Uniforms", None, "your own uniforms, or a file of them, in place of the source"),
    "e.g. 0.62, 0.15, 0.88",
    examples=("0.62, 0.15, 0.88, 0.47, 0.09, 0.73",),
    long=True,
    advanced=True,
    needed_in=("steps",),
)
ANTITHETIC_FIELD = FieldSpec(
    Choice(
        "antithetic",
        "Antithetic",
        "no",
        "whether to put 1 − U for every U; antithetic(…) makes pairs",
        ("no", "yes"),
    ),
    choices={"no": "use each U as it is", "yes": "put 1 − U for every U"},
    advanced=True,
)
