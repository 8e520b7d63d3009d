"""The data for the diagram of one attempt: a class for each kind of method."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from rvg_tui.basics.arrays import Array


@dataclass(frozen=True)
class InversionDiagram:
    u: float
    symbol: str = "U"


@dataclass(frozen=True)
class Outlines:
    """The region that candidates fall in and the part of it that is accepted, as (x, y) paths."""

    envelope: tuple[Array, Array]
    target: tuple[Array, Array]
    caption: str
    # For a discrete distribution each x is a value, which may stand for a name.
    discrete: bool = False
    names: tuple[str, ...] = ()


@dataclass(frozen=True)
class RejectionDiagram:
    x: float
    y: float
    accepted: bool
    outlines: Callable[[], Outlines]


@dataclass(frozen=True)
class ConvolutionDiagram:
    running: Array
    caption: str
    threshold: float | None = None


@dataclass(frozen=True)
class CompositionDiagram:
    labels: Sequence[str]
    weights: Array
    index: int


@dataclass(frozen=True)
class BoxMullerDiagram:
    radius: float
    angle: float


Diagram = InversionDiagram | RejectionDiagram | ConvolutionDiagram | CompositionDiagram | BoxMullerDiagram
