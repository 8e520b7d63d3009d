"""`rvg uniforms`: a source's uniforms."""

from collections.abc import Iterator
from functools import partial

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.progress import Progress
from rvg_tui.cli import options, terminal
from rvg_tui.cli.value_output import begin_values, stream_values
from rvg_tui.experiment.request import read_size, uniform_blocks, uniforms_heading
from rvg_tui.experiment.streams import read_stream
from rvg_tui.sources.catalogue import read_source


def uniforms_command(
    size: options.Size = "1000",
    seed: options.Seed = None,
    source: options.Source = None,
    antithetic: options.Antithetic = False,
    output: options.VariatesFile = None,
) -> None:
    """Print a source's uniforms, one on each line.

    rvg uniforms -n 5 --seed 42
    rvg uniforms -n 16 --seed 7 --source "lcg(a=5, c=3, m=16)"
    """
    generator, count = read_source(source), read_size(size, limits.STREAM_SIZE)
    stream = read_stream(seed, source, antithetic=antithetic)
    notes = dict.fromkeys(generator.notes(stream.seed))

    def blocks(progress: Progress) -> Iterator[Array]:
        for block in uniform_blocks(*stream, count, progress):
            notes.update(dict.fromkeys(generator.notes_on(1 - block if antithetic else block)))
            yield block

    begin_values(seed, stream.seed, output)
    stream_values(blocks, partial(uniforms_heading, *stream, count), output)
    for note in notes:
        terminal.tell(note)
