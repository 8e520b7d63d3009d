"""Commands that print or save random numbers."""

import sys
from collections.abc import Callable, Iterable
from functools import partial

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.progress import Progress
from rvg_tui.cli import options, terminal
from rvg_tui.experiment.documents import document
from rvg_tui.experiment.request import read_request, read_size, uniform_blocks, uniforms_heading
from rvg_tui.experiment.rounding import RoundingWatch
from rvg_tui.files.write.saving import VARIATE_FORMATS, format_of, lines_of, save_variates
from rvg_tui.methods.samplers import Tally
from rvg_tui.sources.catalogue import read_source


def sample_command(
    dist: options.Dist,
    pairs: options.Pairs = None,
    size: options.Size = "1000",
    seed: options.Seed = None,
    source: options.Source = None,
    method: options.Method = None,
    output: options.VariatesFile = None,
    ascii_only: options.Ascii = False,
) -> None:
    """Print variates, one on each line.

    rvg sample gamma shape=2 rate=3 -n 10 --seed 42
    rvg sample normal -n 1e6 -o normal.npy
    """
    request = read_request(*options.read_law(dist, pairs), size, seed, source, method, limits.STREAM_SIZE)
    rounding = RoundingWatch(request.model)
    _begin(seed, request.seed, output)
    _stream(lambda progress: map(rounding.see, request.blocks(Tally(), progress)), request.heading, output)
    for warning in [*request.model.warnings, *rounding.warnings()]:
        terminal.tell(f"warning: {warning}")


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
    _begin(seed, start, output)
    heading = partial(uniforms_heading, generator, start, count)
    _stream(partial(uniform_blocks, generator, start, count), heading, output)


def arrivals_command(
    pairs: options.Pairs = None,
    seed: options.Seed = None,
    source: options.Source = None,
    alpha: options.Alpha = "0.05",
    output: options.VariatesFile = None,
    as_json: options.Json = False,
    ascii_only: options.Ascii = False,
) -> None:
    """Print the arrival times of a Poisson process.

    It takes rate, horizon and interval. --json adds verdicts on the gaps and on the counts per interval.

    rvg arrivals rate=2 horizon=10 --seed 42
    rvg open arrivals rate=2 horizon=50
    """
    from rvg_tui.labs.arrivals import simulate_arrivals

    process = simulate_arrivals(options.read_pairs(pairs), seed, source, alpha)
    if output is not None or not as_json:
        _begin(seed, process.request.seed, output)
        _stream(lambda _: [process.times], process.heading, output)
    if as_json:
        terminal.show_json(process.to_dict())


def explain_command(
    dist: options.Dist,
    pairs: options.Pairs = None,
    size: options.Size = "5",
    seed: options.Seed = None,
    source: options.Source = None,
    method: options.Method = None,
    as_json: options.Json = False,
    ascii_only: options.Ascii = False,
) -> None:
    """Show how the first variates were made.

    rvg explain exponential rate=2 --seed 0
    rvg explain normal --method polar -n 4
    """
    from rvg_tui.charts.pages import explain_page

    count = read_size(size, limits.EXPLAIN_SIZE)
    request = read_request(*options.read_law(dist, pairs), count, seed, source, method)
    request.draw()  # so that a degenerate source is refused at once, before anything is printed
    if not as_json:
        terminal.show(explain_page(request, request.walk(), terminal.page_width()))
        return
    variates = [
        {"value": each.value, "uniforms": each.uniforms, "steps": each.steps} for each in request.walk()
    ]
    terminal.show_json(document(**request.to_json(), command=request.command("explain"), variates=variates))


def _begin(given: str | None, seed: int, output: str | None) -> None:
    """Check the file's name, then report a seed that the user did not choose."""
    if output is not None:
        format_of(output, VARIATE_FORMATS)
    if given is None:
        terminal.tell(f"seed {seed}")


def _stream(
    blocks: Callable[[Progress], Iterable[Array]], heading: Callable[[], dict], output: str | None
) -> None:
    """Only a file needs the heading, which for an empirical law lists all of its data."""
    with terminal.progress_bar(printing=output is None) as progress:
        if output is None:
            sys.stdout.writelines(map(lines_of, blocks(progress)))
        else:
            keys = heading()
            save_variates(output, blocks(progress), keys["size"], keys)
