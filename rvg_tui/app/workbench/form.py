"""The workbench's whole form, in order: the law, the open view's own fields, the drawing, the judging."""

from collections.abc import Sequence
from dataclasses import replace

from rvg_tui.app.workbench import fields
from rvg_tui.app.workbench.sweep import Sweep
from rvg_tui.app.workbench.tabs import views_for
from rvg_tui.app.workbench.view import WorkbenchView
from rvg_tui.distributions.distribution import Distribution
from rvg_tui.experiment.fields import FieldSpec


def workbench_fields(
    distribution: Distribution, views: Sequence[WorkbenchView] = (), drawn: bool = True
) -> list[FieldSpec]:
    """A sample that is not `drawn` is the user's own data."""
    views = views or views_for(Sweep(), distribution.kind == "multivariate", drawn)
    own = [
        replace(spec, views=(view.name,), starts_group=spec is view.fields[0])
        for view in views
        for spec in view.fields
    ]
    judging = tuple(view.name for view in views if view.judges)
    return [
        *[fields.SIZE_FIELD] * drawn,
        *fields.parameter_fields(distribution),
        *own,
        *(fields.drawing_fields(distribution) if drawn else []),
        *(replace(spec, views=judging) for spec in fields.judging_fields(distribution, drawn)),
    ]
