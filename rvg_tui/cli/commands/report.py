"""`rvg report`: a sample's histogram, statistics and verdict."""

from rvg_tui.basics.progress import portion
from rvg_tui.charts.drawing import read_pins
from rvg_tui.charts.pages import report_page
from rvg_tui.cli import options, terminal
from rvg_tui.cli.page_output import Output
from rvg_tui.experiment.hypothesis_test import read_hypothesis_test
from rvg_tui.experiment.report import add_comparison, run
from rvg_tui.experiment.request import read_bins, read_request


def report_command(
    dist: options.Dist,
    pairs: options.Pairs = None,
    size: options.Count = None,
    seed: options.Seed = None,
    source: options.Source = None,
    method: options.Method = None,
    uniforms: options.Uniforms = None,
    antithetic: options.Antithetic = False,
    alpha: options.Alpha = "0.05",
    against: options.Against = None,
    compare: options.Compare = False,
    bins: options.Bins = None,
    cuts: options.Cuts = None,
    intervals: options.Intervals = None,
    pins: options.Pins = None,
    cells: options.Cells = False,
    output: options.ResultFile = None,
    view: options.View = None,
    as_json: options.Json = False,
) -> None:
    """Print a sample's histogram, statistics and verdict.

    rvg report gamma shape=2 rate=3 -n 5000 --seed 42
    rvg report binomial trials=1000 p=0.004 --against "poisson(rate=4)" --cells
    rvg report normal --compare -o report.md
    rvg report student-t df=5 --view qq -o plot.png
    """
    named = options.read_distribution(dist, pairs)
    request = read_request(*named, size, seed, source, method, uniforms=uniforms, antithetic=antithetic)
    out = Output("vectors" if request.model.dimensions > 1 else "report", output, view, as_json)
    question, bars = read_hypothesis_test(request.model, alpha, against, cuts, intervals), read_bins(bins)
    pinned = read_pins(pins)
    with terminal.progress_bar() as progress:
        result = run(request, question, bars, portion(progress, 0, 0.5 if compare else 1))
        result = add_comparison(result, portion(progress, 0.5, 1)) if compare else result
    out.deliver(result, lambda width: report_page(result, width, cells, pinned), pinned)
