"""`rvg probability`: the probability of an event, and quantiles."""

from rvg_tui.basics.errors import InputError
from rvg_tui.charts import pages
from rvg_tui.cli import options
from rvg_tui.cli.page_output import Output
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.experiment.probability import compute_probabilities


def probability_command(
    dist: options.Dist,
    pairs: options.Pairs = None,
    of: options.Of = None,
    quantiles: options.Quantiles = None,
    output: options.ResultFile = None,
    view: options.View = None,
    as_json: options.Json = False,
    ascii_only: options.Ascii = False,
) -> None:
    """Print the probability of an event, and quantiles.

    rvg probability poisson rate=4 --of "X >= 3"
    rvg probability exponential rate=2 --of "X > 5 | X > 2"
    rvg probability "dice + dice" --of "X = 7 or X = 11"
    rvg probability gamma shape=2 --quantiles 0.1,0.5,0.9
    """
    out = Output("probability", output, view, as_json)
    model = model_of(*options.read_distribution(dist, pairs))
    if of is None and quantiles is None:
        raise InputError('give an event, as --of "X >= 3", or levels, as --quantiles 0.1,0.5,0.9', "of")
    answers = compute_probabilities(model, of, quantiles)
    out.deliver(answers, lambda width: pages.probability_page(answers, width))
