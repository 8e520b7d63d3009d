from rvg_tui.experiment.fields import *  # noqa: F403
