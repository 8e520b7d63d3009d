"""`rvg probability`: the probability of an event, and quantiles."""

from typing import Annotated

from typer import Option

from rvg_tui.basics.errors import InputError
from rvg_tui.charts import pages
from rvg_tui.cli import options, terminal
from rvg_tui.cli.page_output import Output
from rvg_tui.experiment.probability import compute_probabilities, simulate, with_usual_size
from rvg_tui.experiment.request import read_request

_Size = Annotated[
    options.Text, Option("--size", "-n", metavar="N", help="Simulate with so many variates: 10k or 1e6.")
]


def probability_command(
    dist: options.Dist,
    pairs: options.Pairs = None,
    of: options.Of = None,
    quantiles: options.Quantiles = None,
    size: _Size = None,
    seed: options.Seed = None,
    source: options.Source = None,
    method: options.Method = None,
    uniforms: options.Uniforms = None,
    antithetic: options.Antithetic = False,
    output: options.ResultFile = None,
    view: options.View = None,
    as_json: options.Json = False,
) -> None:
    """Print the probability of an event, and quantiles: exact, or else by simulation.

    rvg probability poisson rate=4 --of "X >= 3"
    rvg probability exponential rate=2 --of "X > 5 | X > 2"
    rvg probability "dice + dice" --of "X = 7 or X = 11"
    rvg probability gamma shape=2 --quantiles 0.1,0.5,0.9
    rvg probability normal --of "X > 2" -n 1e6 --seed 1
    """
    out = Output("probability", output, view, as_json)
    named = options.read_distribution(dist, pairs)
    request = read_request(*named, size, seed, source, method, uniforms=uniforms, antithetic=antithetic)
    if of is None and quantiles is None:
        raise InputError('give an event, as --of "X >= 3", or levels, as --quantiles 0.1,0.5,0.9', "of")
    answers, has_size = compute_probabilities(request.model, of, quantiles), (size, uniforms) != (None, None)
    if has_size or not request.model.law.known:
        with terminal.progress_bar() as progress:
            answers = simulate(answers, request if has_size else with_usual_size(request), progress)
    out.deliver(answers, lambda width: pages.probability_page(answers, width))
