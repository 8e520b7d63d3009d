"""A family to be fitted: a catalogue entry, with any parameters that the user holds fixed."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from rvg_tui.basics.errors import InputError, either
from rvg_tui.distributions.catalogue import read_expression
from rvg_tui.distributions.distribution import Distribution
from rvg_tui.distributions.estimators import CannotFit
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.parameter_binding import by_declared_name, read_model
from rvg_tui.distributions.parameters.scalars import Parameter, Real, Whole
from rvg_tui.fitting.numerical_mle import Number, Values
from rvg_tui.fitting.sample import Sample
from rvg_tui.laws.derived.circular import CutCircle
from rvg_tui.laws.law import Law


@dataclass(frozen=True, eq=False)
class Family:
    """Values are by parameter name, and leave out the `held` ones."""

    distribution: Distribution
    held: Values = field(default_factory=dict)
    # For angles, the middle of the turn in which the data are given.
    centre: float | None = None

    @property
    def name(self) -> str:
        return self.distribution.name

    @property
    def title(self) -> str:
        return self.distribution.title

    @property
    def discrete(self) -> bool:
        return self.distribution.kind == "discrete"

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        return self.distribution.parameters

    @property
    def unheld(self) -> list[Parameter]:
        return [each for each in self.parameters if not any(form.name in self.held for form in each.forms)]

    def free(self, sample: Sample) -> list[Number]:
        """The parameters to estimate, each with the range that it is sought in."""
        return [each for each in self.unheld if isinstance(each, Real | Whole)]

    def holding(self, given: Mapping[str, object]) -> "Family":
        declared = replace(self.distribution, parameters=self.parameters)
        named = by_declared_name(declared, given)
        held: Values = {}
        for main in self.parameters:
            forms = [form for form in main.forms if form.name in named]
            if len(forms) > 1:
                raise InputError(f"give only one of {either(form.name for form in forms)}", forms[1].name)
            held |= {form.name: form.read(named[form.name]) for form in forms}
        return replace(self, held=held)

    def estimate(self, sample: Sample) -> Values:
        """The family's own estimator, on the sample's `stand_ins` and with nothing held fixed."""
        if isinstance(estimator := self.distribution.estimator, str):
            raise CannotFit(estimator)
        return estimator(sample.stand_ins)

    def law(self, values: Values) -> Law:
        law = self.model(values).law
        return law if self.centre is None else CutCircle(law, self.centre)

    def model(self, values: Values) -> Model:
        return read_model(self.distribution, self.held | values)

    def texts(self, values: Values) -> dict[str, str]:
        """With the held values, as the declaration lists them."""
        given = self.held | values
        forms = (form for main in self.parameters for form in main.forms)
        return {form.name: form.write(given[form.name]) for form in forms if form.name in given}

    def as_typed(self, texts: Mapping[str, str]) -> str:
        """The fit as the commands take it."""
        return " ".join([self.name, *(f"{name}={text}" for name, text in texts.items())])

    def as_title(self, texts: Mapping[str, str]) -> str:
        return f"{self.title}({', '.join(f'{name} {text}' for name, text in texts.items())})"


class FormulaFamily(Family):
    """A family that the catalogue lacks, whose models are formulas of one that it has."""

    @abstractmethod
    def as_typed(self, texts: Mapping[str, str]) -> str: ...

    def model(self, values: Values) -> Model:
        return read_expression(self.as_typed(self.texts(values)), "distribution")
