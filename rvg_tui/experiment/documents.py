"""The format number of every JSON document, and its values as strict JSON."""

import math
from typing import Any

import numpy as np

from rvg_tui.basics.limits import FORMAT


def document(**keys: Any) -> dict[str, Any]:
    return {"format": FORMAT, **strict(keys)}


def strict(value: Any) -> Any:
    """Plain Python values, with null for whatever is undefined or infinite."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist() if np.isfinite(value).all() else strict(value.tolist())
    if isinstance(value, dict):
        return {key: strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [strict(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
