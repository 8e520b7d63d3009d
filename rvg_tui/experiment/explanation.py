"""The result of `explain`: the steps that made each variate."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from rvg_tui.basics.plottable import Plottable
from rvg_tui.experiment.closed_form import ClosedForm, find_closed_form
from rvg_tui.experiment.documents import document
from rvg_tui.experiment.request import Request
from rvg_tui.methods.samplers import WorkedVariate

USUAL_SIZE = 5


@dataclass(frozen=True, eq=False)
class Explanation(Plottable, result_type="explain"):
    """`to_dict()` is public."""

    request: Request

    def __post_init__(self) -> None:
        self.request.draw()  # so that a degenerate source is refused at once, before anything is printed

    @cached_property
    def closed_form(self) -> ClosedForm:
        """For a typed density or CDF, this waits for SymPy."""
        return find_closed_form(self.request.model)

    @property
    def command(self) -> str:
        return self.request.command("explain")

    def walk(self) -> Iterator[WorkedVariate]:
        return map(self.closed_form.substitute, self.request.walk())

    def to_dict(self) -> dict[str, Any]:
        request, names = self.request, self.request.model.names
        variates = [
            {
                "value": names[each.value] if names else each.value,
                "uniforms": each.uniforms,
                "steps": each.steps,
            }
            for each in self.walk()
        ]
        return document(
            result="explain",
            **request.to_json(),
            command=self.command,
            closed_form={"cdf": self.closed_form.cdf, "inverse": self.closed_form.inverse},
            working=list(self.closed_form.lines),
            variates=variates,
            warnings=request.model.warnings,
            notes=request.notes,
        )
