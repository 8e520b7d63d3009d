"""`rvg open`: the app, on a result."""

from dataclasses import replace
from typing import Annotated

from typer import Argument, Context, Option

from rvg_tui.app.destination import Destination
from rvg_tui.app.opening import arguments
from rvg_tui.basics.errors import InputError
from rvg_tui.cli import options, terminal
from rvg_tui.cli.options import Text
from rvg_tui.files.read.cells.loading import find_file
from rvg_tui.labs.index import LABS, load_lab

_TARGET = f"A distribution or a formula, a result saved as JSON, or one of {', '.join(LABS)}, fit and check."
_NOT_SETTINGS = ("context", "target", "pairs", "pins", "view", "axes", "choose", "present")


def open_command(
    context: Context,
    target: Annotated[str, Argument(metavar="WHAT", help=_TARGET)],
    pairs: options.Pairs = None,
    size: Annotated[Text, Option("--size", "-n", metavar="N", help="How many to draw.")] = None,
    seed: Annotated[Text, Option("--seed", metavar="N", help="42 by default.")] = None,
    source: options.Source = None,
    method: options.Method = None,
    uniforms: options.Uniforms = None,
    antithetic: options.Antithetic = False,
    alpha: Annotated[Text, Option("--alpha", metavar="P", help="The test's significance level.")] = None,
    against: options.Against = None,
    bins: options.Bins = None,
    cuts: options.Cuts = None,
    intervals: options.Intervals = None,
    pins: options.Pins = None,
    of: options.Of = None,
    quantiles: options.Quantiles = None,
    times: Annotated[Text, Option("--times", metavar="N", help="Runs in the Repeat view.")] = None,
    states: Annotated[
        Text, Option("--states", metavar="N", help="States for the generator lab to list.")
    ] = None,
    at: Annotated[Text, Option("--at", metavar="K", help="A state for the generator lab to jump to.")] = None,
    lag: Annotated[Text, Option("--lag", metavar="N", help="The generator lab's lag.")] = None,
    start: Annotated[
        Text, Option("--start", metavar="N", help="Where the lab's autocorrelation starts.")
    ] = None,
    column: options.Column = None,
    frequencies: options.Frequencies = None,
    censored: options.Censored = None,
    decimal: options.Decimal = None,
    sheet: options.Sheet = None,
    kind: options.Kind = None,
    step: options.Step = None,
    all: Annotated[bool, Option("--all", help="Fit the rarer families too.")] = False,
    view: Annotated[Text, Option("--view", metavar="TAB", help="The tab to open on: steps, cdf, ...")] = None,
    present: options.Present = False,
    axes: Annotated[
        Text, Option("--axes", metavar="LOW,HIGH[,TOP]", help="The chart's limits; for triples, planes.")
    ] = None,
    choose: Annotated[Text, Option("--choose", metavar="FAMILY", help="The fit to show first.")] = None,
    pair: Annotated[Text, Option("--pair", metavar="I,J", help="A vector's coordinates to plot.")] = None,
) -> Destination:
    """Open the app on a result.

    rvg open gamma shape=2 rate=3 -n 5000
    rvg open student-t df=3 --pin normal
    rvg open poisson rate=4 --of "X >= 3"
    rvg open exponential --uniforms 0.62,0.15,0.88 --view steps
    rvg open report.json
    rvg open generator --source randu --view triples
    rvg open means of=cauchy k=30
    rvg open fit times.csv --column hours
    rvg open check times.csv exponential mean=60 --column hours
    """
    settings = {
        name: "yes" if value is True else value
        for name, value in context.params.items()
        if name not in _NOT_SETTINGS and value is not None and value is not False
    }
    destination = _destination(target, list(pairs or []), settings, view)
    destination = arguments.with_view_state(destination, pins or (), axes or "", choose or "")
    if uniforms == "-" or (target in ("fit", "check") and "-" in (pairs or ())):
        terminal.take_keyboard()
    return replace(destination, present=present)


def _destination(target: str, words: list[str], settings: dict[str, str], view: str | None) -> Destination:
    """Each kind of target loads only what it needs, so that a distribution opens soonest."""
    if target in LABS:
        from rvg_tui.app.opening.labs import lab_destination
        from rvg_tui.cli.lab_command import read_words

        lab = load_lab(target)
        return lab_destination(lab, read_words(lab, words, settings), view)
    if target == "fit":
        from rvg_tui.app.opening.files import fit_destination

        if words[1:]:
            given = ", ".join(f"{name}={text}" for name, text in options.read_pairs(words[2:]).items())
            settings["distribution"] = f"{words[1]}({given})" if given else words[1]
        return fit_destination(words[0] if words else None, settings, view)
    if target == "check":
        from rvg_tui.app.opening.files import check_destination

        if len(words) < 2:
            raise InputError("name a file and a distribution, as in: rvg open check times.csv exponential")
        return check_destination(words[0], *options.read_distribution(words[1], words[2:]), settings, view)
    if target.lower().endswith(".json") or (find_file(target) and not arguments.is_screen(target)):
        from rvg_tui.app.opening.files import saved_destination
        from rvg_tui.experiment.saved import NotSaved

        try:
            return saved_destination(target, options.read_pairs(words), settings, view)
        except NotSaved as error:
            raise InputError(f"{error}. For a file of data, use `rvg open fit FILE`.", "file") from None
    return arguments.workbench_destination(*options.read_distribution(target, words), settings, view)
