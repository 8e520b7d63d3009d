"""`rvg arrivals`: a Poisson process's arrival times."""

from rvg_tui.cli import options, terminal
from rvg_tui.cli.value_output import begin_values, stream_values
from rvg_tui.labs.arrivals import simulate_arrivals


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
    process = simulate_arrivals(options.read_pairs(pairs), seed, source, alpha)
    if output is not None or not as_json:
        begin_values(seed, process.request.seed, output)
        stream_values(lambda _: [process.times], process.heading, output)
    if as_json:
        terminal.show_json(process.to_dict())
