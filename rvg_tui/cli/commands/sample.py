"""`rvg sample`: variates."""

from rvg_tui.basics import limits
from rvg_tui.cli import options, terminal
from rvg_tui.cli.value_output import begin_values, stream_values
from rvg_tui.experiment.request import read_request
from rvg_tui.experiment.underflow import UnderflowWatch
from rvg_tui.methods.samplers import Tally


def sample_command(
    dist: options.Dist,
    pairs: options.Pairs = None,
    size: options.Count = None,
    seed: options.Seed = None,
    source: options.Source = None,
    method: options.Method = None,
    uniforms: options.Uniforms = None,
    antithetic: options.Antithetic = False,
    output: options.VariatesFile = None,
) -> None:
    """Print variates, one on each line.

    rvg sample gamma shape=2 rate=3 -n 10 --seed 42
    rvg sample exponential rate=0.5 --uniforms 0.62,0.15,0.88
    rvg sample "dice + dice" -n 20
    rvg sample normal -n 1e6 -o normal.npy
    """
    named = options.read_distribution(dist, pairs)
    request = read_request(*named, size, seed, source, method, limits.STREAM_SIZE, uniforms, antithetic)
    underflow = UnderflowWatch(request.model)
    begin_values(seed or uniforms, request.seed, output)
    stream_values(
        lambda progress: map(underflow.see, request.blocks(Tally(), progress)),
        request.heading,
        output,
        request.model.names,
    )
    for warning in [*request.model.warnings, *underflow.warnings()]:
        terminal.tell(f"warning: {warning}")
    for note in request.notes:
        terminal.tell(note)
