"""Which lab a saved document belongs to."""

from collections.abc import Mapping
from typing import Any

from rvg_tui.labs.index import LABS, load_lab
from rvg_tui.labs.lab import Lab


def lab_in(content: Mapping[str, Any]) -> Lab | None:
    """A source's uniforms belong to the generator lab. A file that names no kind is known by its keys."""
    kind = content.get("result")
    if kind is None and not {"distribution", "fits"} & set(content):
        kind = "arrivals" if "parameters" in content else "generator"
    name = "generator" if kind == "uniforms" else kind
    return load_lab(name) if name in LABS else None
