"""`rvg repeat`: many samples, and how often they are rejected."""

from rvg_tui.charts import pages
from rvg_tui.cli import options, terminal
from rvg_tui.cli.page_output import Output
from rvg_tui.experiment.hypothesis_test import read_hypothesis_test
from rvg_tui.experiment.repeat import TIMES, Repeats
from rvg_tui.experiment.request import read_request


def repeat_command(
    dist: options.Dist,
    pairs: options.Pairs = None,
    size: options.Size = "1000",
    times: options.Times = "1000",
    seed: options.Seed = None,
    source: options.Source = None,
    method: options.Method = None,
    antithetic: options.Antithetic = False,
    alpha: options.Alpha = "0.05",
    against: options.Against = None,
    cuts: options.Cuts = None,
    intervals: options.Intervals = None,
    output: options.ResultFile = None,
    view: options.View = None,
    as_json: options.Json = False,
) -> None:
    """Test many samples, and count the rejections.

    rvg repeat exponential -n 100 --times 2000
    rvg repeat student-t df=5 --against "normal(mean=0, sd=1)"
    """
    out = Output("repeat", output, view, as_json)
    request = read_request(
        *options.read_distribution(dist, pairs), size, seed, source, method, antithetic=antithetic
    )
    repeats = Repeats(
        request, read_hypothesis_test(request.model, alpha, against, cuts, intervals), TIMES.read(times)
    )
    with terminal.progress_bar() as progress:
        repeats.complete(progress)
    out.deliver(repeats, lambda width: pages.repeat_page(repeats, width))
