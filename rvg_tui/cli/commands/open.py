"""`rvg open`: the app, on a result."""

import os
from typing import Annotated

import typer

from rvg_tui.app import arguments
from rvg_tui.basics.errors import InputError
from rvg_tui.cli import options, terminal
from rvg_tui.experiment.saved import NotSaved

_TARGET = "A distribution, a result saved as JSON, or one of generator, arrivals, means and fit."


def open_command(
    target: Annotated[str, typer.Argument(metavar="WHAT", help=_TARGET)],
    pairs: options.Pairs = None,
    size: Annotated[str | None, typer.Option("--size", "-n", metavar="N", help="How many to draw.")] = None,
    seed: Annotated[str | None, typer.Option("--seed", metavar="N", help="42 by default.")] = None,
    source: options.Source = None,
    method: options.Method = None,
    alpha: Annotated[
        str | None, typer.Option("--alpha", metavar="P", help="The test's false-alarm rate.")
    ] = None,
    against: options.Against = None,
    bins: options.Bins = None,
    times: Annotated[
        str | None, typer.Option("--times", metavar="N", help="Runs in the Repeat view.")
    ] = None,
    column: options.Column = None,
    decimal: options.Decimal = None,
    sheet: options.Sheet = None,
    kind: options.Kind = None,
    view: Annotated[
        str | None, typer.Option("--view", metavar="TAB", help="The tab to open on: steps, cdf, ...")
    ] = None,
    ascii_only: options.Ascii = False,
) -> None:
    """Open the app on a result.

    rvg open gamma shape=2 rate=3 -n 5000
    rvg open report.json
    rvg open generator --source randu --view triples
    rvg open means of=cauchy k=30
    rvg open fit times.csv --column hours
    """
    given = {
        "size": size, "seed": seed, "source": source, "method": method, "alpha": alpha, "against": against,
        "bins": bins, "times": times, "column": column, "decimal": decimal, "sheet": sheet, "kind": kind,
    }  # fmt: skip
    settings = {name: text for name, text in given.items() if text is not None}
    if target == "fit":
        start = arguments.of_data(pairs or [], settings, view)
    elif target.lower().endswith(".json") or (os.path.isfile(target) and not arguments.is_screen(target)):
        try:
            start = arguments.of_saved(target, options.read_pairs(pairs), settings, view)
        except NotSaved as error:
            raise InputError(f"{error}. For a file of data, use `rvg open fit FILE`.", "file") from None
    else:
        start = arguments.of_form(*options.read_law(target, pairs), settings, view)
    raise typer.Exit(terminal.launch(start))
