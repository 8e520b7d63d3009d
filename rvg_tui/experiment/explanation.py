"""The result of `explain`: the steps that made each variate."""

from dataclasses import dataclass
from typing import Any

from rvg_tui.basics.plottable import Plottable
from rvg_tui.experiment.documents import document
from rvg_tui.experiment.request import Request

USUAL_SIZE = 5


@dataclass(frozen=True, eq=False)
class Explanation(Plottable, result_type="explain"):
    """`to_dict()` is public."""

    request: Request

    def __post_init__(self) -> None:
        self.request.draw()  # so that a degenerate source is refused at once, before anything is printed

    def to_dict(self) -> dict[str, Any]:
        request, names = self.request, self.request.model.names
        variates = [
            {
                "value": names[each.value] if names else each.value,
                "uniforms": each.uniforms,
                "steps": each.steps,
            }
            for each in request.walk()
        ]
        return document(
            result="explain",
            **request.to_json(),
            command=request.command("explain"),
            variates=variates,
            warnings=request.model.warnings,
            notes=request.notes,
        )
