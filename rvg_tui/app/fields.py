from typing import Any

from rvg_tui.experiment.fields import *  # noqa: F403
from rvg_tui.experiment.fields import FieldSpec


def upgraded(old: Any) -> FieldSpec:
    if isinstance(old, FieldSpec):
        return old
    view = old.only_with[:1].isupper()
    return FieldSpec(
        old.parameter,
        old.blank,
        choices=dict.fromkeys(old.options, ""),
        long=old.long,
        starts_group=old.starts_group,
        views=(old.only_with.lower(),) * view,
        leads=old.leads,
        when=lambda texts: view or not old.only_with or old.only_with in texts,
    )
