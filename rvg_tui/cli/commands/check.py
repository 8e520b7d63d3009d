"""`rvg check`: a user's data against a distribution."""

from rvg_tui.basics.progress import portion
from rvg_tui.charts.drawing import read_pins
from rvg_tui.charts.pages import report_page
from rvg_tui.cli import options, terminal
from rvg_tui.cli.page_output import Output
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.experiment.dataset import read_dataset
from rvg_tui.experiment.hypothesis_test import read_hypothesis_test
from rvg_tui.experiment.report import check
from rvg_tui.experiment.request import read_bins


def check_command(
    file: options.File,
    dist: options.Dist,
    pairs: options.Pairs = None,
    column: options.Column = None,
    frequencies: options.Frequencies = None,
    censored: options.Censored = None,
    decimal: options.Decimal = None,
    sheet: options.Sheet = None,
    alpha: options.Alpha = "0.05",
    bins: options.Bins = None,
    cuts: options.Cuts = None,
    intervals: options.Intervals = None,
    step: options.Step = None,
    pins: options.Pins = None,
    cells: options.Cells = False,
    output: options.ResultFile = None,
    view: options.View = None,
    as_json: options.Json = False,
) -> None:
    """Test your data against a distribution.

    The distribution must be chosen without looking at the data. To estimate its parameters, use `rvg fit`.

    rvg check times.csv exponential mean=60 --column hours
    rvg check table.csv poisson rate=1.5 --cuts 0,1,2,3
    rvg sample normal | rvg check - normal
    """
    model = model_of(*options.read_distribution(dist, pairs))
    out = Output("vectors" if model.dimensions > 1 else "report", output, view, as_json)
    question, bars = read_hypothesis_test(model, alpha, None, cuts, intervals, step), read_bins(bins)
    pinned = read_pins(pins)
    with terminal.progress_bar() as progress:
        dataset = read_dataset(
            file,
            column,
            decimal,
            sheet,
            model.dimensions > 1,
            portion(progress, 0, 0.7),
            frequencies=frequencies,
            censored=censored,
            names=model.names,
        )
        result = check(dataset, model, question, bars, portion(progress, 0.7, 1))
    out.deliver(result, lambda width: report_page(result, width, cells, pinned), pinned)
