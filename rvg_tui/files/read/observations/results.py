"""What the reader hands over."""

from dataclasses import dataclass

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.observations import Observations


@dataclass(frozen=True)
class LoadedData:
    """Where the data are words, these are the `names`, and the content has 1, 2, 3, … for them."""

    content: Array | Observations
    column: str = ""
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    names: tuple[str, ...] = ()

    @property
    def values(self) -> Array:
        if isinstance(self.content, Observations):
            raise InputError(
                "data must be single values here; got counts, classes or censored values", "file"
            )
        return self.content

    @property
    def observations(self) -> Observations:
        return self.content if isinstance(self.content, Observations) else Observations.of(self.content)
