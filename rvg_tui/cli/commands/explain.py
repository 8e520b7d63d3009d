"""`rvg explain`: how the first variates were made."""

from typing import Annotated

from typer import Option

from rvg_tui.basics import limits
from rvg_tui.charts.working import explain_page
from rvg_tui.cli import options
from rvg_tui.cli.page_output import Output
from rvg_tui.experiment.explanation import USUAL_SIZE, Explanation
from rvg_tui.experiment.request import read_request


def explain_command(
    dist: options.Dist,
    pairs: options.Pairs = None,
    size: Annotated[str | None, Option("--size", "-n", metavar="N", help="How many; by default 5.")] = None,
    seed: options.Seed = None,
    source: options.Source = None,
    method: options.Method = None,
    uniforms: options.Uniforms = None,
    antithetic: options.Antithetic = False,
    output: options.ResultFile = None,
    view: options.View = None,
    as_json: options.Json = False,
) -> None:
    """Show how the first variates were made.

    rvg explain exponential rate=2 --seed 0
    rvg explain normal --method polar -n 4
    rvg explain poisson rate=3 --method product --uniforms 0.62,0.15,0.88,0.47
    """
    out = Output("explain", output, view, as_json)
    law = options.read_distribution(dist, pairs)
    count = USUAL_SIZE if size is None and uniforms is None else size
    request = read_request(*law, count, seed, source, method, limits.EXPLAIN_SIZE, uniforms, antithetic)
    explanation = Explanation(request)
    out.deliver(explanation, lambda width: explain_page(explanation, width))
