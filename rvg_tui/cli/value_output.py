"""Printing or saving random numbers as they are made."""

from collections.abc import Callable, Iterable, Sequence

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.progress import Progress
from rvg_tui.cli import terminal
from rvg_tui.files.write.saving import VARIATE_FORMATS, format_of, lines_of, save_variates


def begin_values(given: str | None, seed: int, output: str | None) -> None:
    """Check the file's name, then report a seed that the user did not choose."""
    if output is not None:
        format_of(output, VARIATE_FORMATS)
    if given is None:
        terminal.tell(f"seed {seed}")


def stream_values(
    blocks: Callable[[Progress], Iterable[Array]],
    heading: Callable[[], dict],
    output: str | None,
    names: Sequence[str] = (),
) -> None:
    """Only a file needs the heading, which for an empirical distribution lists all of its data."""
    with terminal.progress_bar(printing=output is None) as progress:
        if output is None:
            terminal.write_data(lines_of(block, names) for block in blocks(progress))
        else:
            keys = heading()
            save_variates(output, blocks(progress), keys["size"], keys, names)
