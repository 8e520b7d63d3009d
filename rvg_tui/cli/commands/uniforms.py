"""`rvg uniforms`: a source's uniforms."""

from functools import partial

from rvg_tui.basics import limits
from rvg_tui.cli import options
from rvg_tui.cli.value_output import begin_values, stream_values
from rvg_tui.experiment.request import read_size, uniform_blocks, uniforms_heading
from rvg_tui.sources.catalogue import read_source


def uniforms_command(
    size: options.Size = "1000",
    seed: options.Seed = None,
    source: options.Source = None,
    output: options.VariatesFile = None,
    ascii_only: options.Ascii = False,
) -> None:
    """Print a source's uniforms, one on each line.

    rvg uniforms -n 5 --seed 42
    rvg uniforms -n 16 --seed 7 --source "lcg(a=5, c=3, m=16)"
    """
    generator, count = read_source(source), read_size(size, limits.STREAM_SIZE)
    start = generator.read_seed(seed)
    begin_values(seed, start, output)
    heading = partial(uniforms_heading, generator, start, count)
    stream_values(partial(uniform_blocks, generator, start, count), heading, output)
