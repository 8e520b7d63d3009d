"""`rvg fit`: distributions ranked for a user's data, or one fitted to them."""

from typing import Annotated

from typer import Argument, Option

from rvg_tui.basics.progress import portion
from rvg_tui.charts.fits import fit_page
from rvg_tui.cli import options, terminal
from rvg_tui.cli.page_output import Output
from rvg_tui.experiment.dataset import read_dataset
from rvg_tui.fitting.ranking import rank
from rvg_tui.fitting.request import read_fit_request

_FEW_BEST = 5


def fit_command(
    file: options.File,
    distribution: Annotated[
        str | None, Argument(metavar="[DIST]", help="One family alone, with a whole report.")
    ] = None,
    pairs: Annotated[
        list[str] | None, Argument(metavar="name=value", help="Parameters to hold fixed, such as trials=10.")
    ] = None,
    column: options.Column = None,
    frequencies: options.Frequencies = None,
    censored: options.Censored = None,
    decimal: options.Decimal = None,
    sheet: options.Sheet = None,
    kind: options.Kind = None,
    rare_too: Annotated[bool, Option("--all", help="Try the rarer families too.")] = False,
    full: Annotated[bool, Option("--full", help="List every family, not just the few best.")] = False,
    step: options.Step = None,
    cuts: options.Cuts = None,
    intervals: options.Intervals = None,
    alpha: options.Alpha = "0.05",
    seed: Annotated[str, Option("--seed", metavar="N", help="The bootstrap's seed.")] = "42",
    output: options.ResultFile = None,
    view: options.View = None,
    as_json: options.Json = False,
) -> None:
    """Rank distributions for your data, or fit one.

    rvg fit times.csv
    rvg fit geyser.xlsx --column waiting --kind continuous
    rvg fit defects.csv binomial trials=10 --cuts 0,1,2,3
    """
    out = Output("fit", output, view, as_json)
    held = options.read_pairs(pairs)
    request = read_fit_request(
        distribution,
        held,
        kind=kind,
        alpha=alpha,
        seed=seed,
        cuts=cuts,
        intervals=intervals,
        step=step,
        all=rare_too,
    )
    with terminal.progress_bar() as progress:
        dataset = read_dataset(
            file,
            column,
            decimal,
            sheet,
            progress=portion(progress, 0, 0.1),
            frequencies=frequencies,
            censored=censored,
        )
        ranking = rank(dataset, request, portion(progress, 0.1, 0.4))
        ranking.most_judged = None if full or as_json or output else _FEW_BEST
        ranking.complete(portion(progress, 0.4, 1))
    out.deliver(ranking, lambda width: fit_page(ranking, width))
