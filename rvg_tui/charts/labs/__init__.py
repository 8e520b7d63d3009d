"""The labs' pictures, in a file for each lab."""

from rvg_tui.charts.labs.cube import PLANES_VIEW

__all__ = ["PLANES_VIEW"]
