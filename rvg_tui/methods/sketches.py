"""The data for the diagram of one attempt: a class for each kind of method."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from rvg_tui.basics.arrays import Array


@dataclass(frozen=True)
class Inverted:
    u: float
    symbol: str = "U"


@dataclass(frozen=True)
class Outlines:
    """The region that candidates fall in and the part of it that is accepted, as (x, y) paths."""

    envelope: tuple[Array, Array]
    target: tuple[Array, Array]
    caption: str


@dataclass(frozen=True)
class Candidate:
    x: float
    y: float
    accepted: bool
    outlines: Callable[[], Outlines]


@dataclass(frozen=True)
class Terms:
    running: Array
    caption: str
    threshold: float | None = None


@dataclass(frozen=True)
class Chosen:
    labels: Sequence[str]
    weights: Array
    index: int


@dataclass(frozen=True)
class Angle:
    radius: float
    angle: float


Sketch = Inverted | Candidate | Terms | Chosen | Angle
