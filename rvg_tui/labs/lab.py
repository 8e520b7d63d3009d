"""The declaration of a lab, from which its form, command, Python function and saved file follow."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, either, quote, unknown
from rvg_tui.basics.progress import Progress, ignore_progress
from rvg_tui.distributions.parameters.scalars import Parameter
from rvg_tui.experiment.fields import FieldSpec
from rvg_tui.experiment.streams import SeededSource, read_stream
from rvg_tui.sources.given import GivenUniforms

# What was typed or passed, by each setting's own name. Whatever was left out is absent.
Given = Mapping[str, object]
Texts = dict[str, str]


class Study(Protocol):
    """A lab's result."""

    @property
    def stream(self) -> SeededSource: ...

    @property
    def values(self) -> Array: ...

    @property
    def warnings(self) -> list[str]: ...

    @property
    def notes(self) -> list[str]: ...

    @property
    def command(self) -> str: ...

    def heading(self) -> dict[str, Any]:
        """What a JSON file of the values says before them."""

    def to_dict(self) -> dict[str, Any]: ...


Work = Callable[[Progress], Study]


def value_of(parameter: Parameter, given: Given) -> Any:
    chosen = given.get(parameter.name, parameter.default)
    return None if chosen is None else parameter.read(chosen)


@dataclass(frozen=True, kw_only=True)
class Lab:
    name: str
    # The command's help, whose last paragraph is its examples; and the app's.
    usage: str
    about: str
    # The form. A command takes its `parameters` as name=value, and the rest as options.
    fields: tuple[FieldSpec, ...]
    parameters: tuple[str, ...]
    # What the form opens on, where that is not the default; and other things worth trying.
    opening: Texts = field(default_factory=dict)
    examples: tuple[Texts, ...] = ()
    # Checks all that it is given, quickly, and returns the work.
    prepare: Callable[[Given], Work]
    # What was given, from a saved document.
    reopen: Callable[[dict[str, Any]], Given]
    # What `Study.values` are.
    values: str
    # The setting that a command takes without its name.
    subject: str = ""
    # The form's other fields to rewrite when the named one is edited, or with "" when the form opens.
    follow: Callable[[Texts, str], Texts] = lambda texts, edited: {}

    @property
    def names(self) -> dict[str, str]:
        """Each setting's name, by every way of writing it."""
        parameters = (each.parameter for each in self.fields)
        return {key: each.name for each in parameters for key in (each.name, *each.symbols)}

    def gather(self, pairs: Iterable[tuple[str, object]]) -> dict[str, object]:
        """The one reader of names, for every front end. A value of `None` is one left out."""
        names, given = self.names, dict[str, object]()
        for key, value in pairs:
            if key not in names:
                offered = either(self.parameters, "and")
                raise unknown("parameter", key, names, f"The {self.name} lab takes {offered}.")
            if value is not None:
                name = names[key]
                if name in given:
                    raise InputError(f"{name} is given twice: {quote(given[name])} and {quote(value)}", name)
                given[name] = value
        return given

    def study(self, given: Given, progress: Progress = ignore_progress) -> Any:
        return self.prepare(self.gather(given.items()))(progress)


def stream_of(given: Given, zero_is_fair: bool = False) -> SeededSource:
    seed, source, uniforms, antithetic = map(given.get, ("seed", "source", "uniforms", "antithetic"))
    return read_stream(seed, source, uniforms, antithetic, zero_is_fair)


def stream_given_in(content: Mapping[str, Any]) -> dict[str, object]:
    """From a saved document."""
    keys = ("uniforms",) if content["source"] == GivenUniforms.name else ("source", "seed")
    return {key: content[key] for key in keys} | {"antithetic": "yes" if content.get("antithetic") else "no"}
