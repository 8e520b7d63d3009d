"""A catalogue entry with its parameters' values. Formulas, mixtures and typed densities are entries too."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from rvg_tui.basics.errors import InputError, either, quote, unknown
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.parameters.scalars import Parameter
from rvg_tui.laws.law import JointLaw, Law
from rvg_tui.methods.method import Inversion, Method
from rvg_tui.methods.samplers import FixedWidth, Sampler

_LONGEST_TITLE = 56


@dataclass(frozen=True, eq=False)
class Model:
    """`name` and `texts` are what `sample` takes to make this model again."""

    distribution: Distribution
    values: dict[str, Any]  # by main name, as the samplers take them
    given: dict[Parameter, Any]  # in the forms that the user chose
    warnings: tuple[str, ...] = ()
    reading_notes: tuple[str, ...] = ()
    # Texts that stay as they were typed, so that their warning comes again when they are read again.
    doubtful: dict[Parameter, str] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.distribution.name

    @property
    def methods(self) -> tuple[Method, ...]:
        """The default is the first that is valid and preferred."""
        return self.distribution.methods

    @cached_property
    def joint(self) -> JointLaw:
        return self.distribution.law(**self.values)

    @property
    def law(self) -> Law:
        if not isinstance(self.joint, Law):
            raise InputError(f"the distribution must be univariate here; got {self.name}", "distribution")
        return self.joint

    @property
    def shape(self) -> tuple[int, ...]:
        """Of one draw. It is known without `law`, which `rvg sample` never loads."""
        return self.distribution.shape(**self.values)

    @property
    def dimensions(self) -> int:
        return math.prod(self.shape)

    @property
    def names(self) -> tuple[str, ...]:
        """Of the values 0, 1, 2, …, where they stand for named categories."""
        return self.distribution.names(**self.values)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was done with the input, where nothing is wrong."""
        return self.reading_notes + self.distribution.notes(**self.values)

    @property
    def open_ends(self) -> tuple[float, ...]:
        """Ends of the support that are never attained, but that a double can round to."""
        return self.distribution.open_ends(**self.values)

    def calls(self, size: int) -> Calls | None:
        return self.distribution.calls(size, **self.values)

    @cached_property
    def texts(self) -> dict[str, str]:
        return {form.name: self.doubtful.get(form) or form.write(value) for form, value in self.given.items()}

    @property
    def expression(self) -> str:
        """The notation that names the model inside other input."""
        pairs = (f"{form.name}={form.write_in_call(value)}" for form, value in self.given.items())
        return f"{self.name}({', '.join(pairs)})"

    @cached_property
    def title(self) -> str:
        """For reading by eye, so long numbers are rounded and long lists cut."""
        parts = [form.write_in_title(value) for form, value in self.given.items()]
        inside = quote(", ".join(filter(None, parts)), _LONGEST_TITLE).strip("'")
        return f"{self.distribution.title}({inside})"

    def to_json(self) -> dict[str, Any]:
        """Parameters that can be passed to `sample`. A file's numbers are written out, as the file may go."""
        document = {}
        for main in self.distribution.parameters:
            kept = (main, *(other.parameter for other in main.alternatives if other.from_main))
            if form := next((form for form in kept if form in self.given), None):
                document[form.name] = form.to_json(self.given[form])
            else:
                document[main.name] = main.to_json(self.values[main.name])
        return document

    def sampler(self, method: Method | None = None) -> Sampler:
        return (method or self.method()).setup(**self.values)

    def inverse(self) -> FixedWidth:
        """The sampler that inverts the CDF."""
        inversion = next((method for method in self.methods if isinstance(method, Inversion)), None)
        if inversion is None:
            raise InputError(f"each part is drawn by inversion, which {self.name} does not have")
        if not inversion.valid.holds(**self.values):
            needs = inversion.valid.text
            raise InputError(f"each part is drawn by inversion, which needs {needs}; got {self.title}")
        if not isinstance(sampler := inversion.setup(**self.values), FixedWidth):
            advice = "Write it all as one formula, with if(U < 0.3, …, …) for a mixture."
            raise InputError(f"a part takes a fixed number of uniforms; got a random count. {advice}")
        return sampler

    def method(self, name: object = None) -> Method:
        """The named method if these parameters are in its range, or the default for `None`."""
        methods = {method.name: method for method in self.methods}
        default = next(
            method
            for method in methods.values()
            if method.valid.holds(**self.values) and method.preferred.holds(**self.values)
        )
        if name is None:
            return default
        method = methods.get(name.strip().lower()) if isinstance(name, str) else None
        if method is None:
            raise unknown("method", name, methods, f"For {self.name}, choose {either(methods)}.")
        if not method.valid.holds(**self.values):
            problem = f"method {method.name} needs {method.valid.text}; got {self.title}"
            raise InputError(f"{problem}. Use {default.name}, which works here.", "method")
        return method
