"""The base class of all that can be drawn and named: a catalogue entry, or a model made from others."""

import math
from abc import ABC, abstractmethod
from typing import Any

from rvg_tui.basics.errors import InputError, either, unknown
from rvg_tui.distributions.distribution import Calls
from rvg_tui.laws.law import JointLaw, Law
from rvg_tui.methods.method import Inversion, Method
from rvg_tui.methods.samplers import FixedWidth, Sampler


class Model(ABC):
    """`name` and `texts` are what `sample` takes to make this model again."""

    # What the methods' ranges and set-ups are called with.
    values: dict[str, Any]
    warnings: tuple[str, ...] = ()

    @property
    @abstractmethod
    def expression(self) -> str:
        """The notation that names the model inside other input."""

    @property
    @abstractmethod
    def methods(self) -> tuple[Method, ...]:
        """The default is the first that is valid and preferred."""

    @property
    @abstractmethod
    def joint(self) -> JointLaw: ...

    @property
    def law(self) -> Law:
        if not isinstance(self.joint, Law):
            raise InputError(f"the distribution must be univariate here; got {self.name}", "distribution")
        return self.joint

    @property
    def name(self) -> str:
        return "formula"

    @property
    def title(self) -> str:
        return self.expression

    @property
    def texts(self) -> dict[str, str]:
        return {"of": self.expression}

    def to_json(self) -> dict[str, Any]:
        return dict(self.texts)

    @property
    def shape(self) -> tuple[int, ...]:
        """Of one draw. It is known without `law`, which `rvg sample` never loads."""
        return ()

    @property
    def dimensions(self) -> int:
        return math.prod(self.shape)

    @property
    def names(self) -> tuple[str, ...]:
        """Of the values 0, 1, 2, …, where they stand for named categories."""
        return ()

    @property
    def notes(self) -> tuple[str, ...]:
        """What was done with the input, where nothing is wrong."""
        return ()

    @property
    def open_ends(self) -> tuple[float, ...]:
        """Ends of the support that are never attained, but that a double can round to."""
        return ()

    def calls(self, size: int) -> Calls | None:
        return None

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
