"""`rvg explain`: how the first variates were made."""

from rvg_tui.basics import limits
from rvg_tui.charts.pages import explain_page
from rvg_tui.cli import options, terminal
from rvg_tui.experiment.documents import document
from rvg_tui.experiment.request import read_request, read_size


def explain_command(
    dist: options.Dist,
    pairs: options.Pairs = None,
    size: options.Size = "5",
    seed: options.Seed = None,
    source: options.Source = None,
    method: options.Method = None,
    as_json: options.Json = False,
    ascii_only: options.Ascii = False,
) -> None:
    """Show how the first variates were made.

    rvg explain exponential rate=2 --seed 0
    rvg explain normal --method polar -n 4
    """
    count = read_size(size, limits.EXPLAIN_SIZE)
    request = read_request(*options.read_law(dist, pairs), count, seed, source, method)
    request.draw()  # so that a degenerate source is refused at once, before anything is printed
    if not as_json:
        terminal.show(explain_page(request, request.walk(), terminal.page_width()))
        return
    variates = [
        {"value": each.value, "uniforms": each.uniforms, "steps": each.steps} for each in request.walk()
    ]
    terminal.show_json(document(**request.to_json(), command=request.command("explain"), variates=variates))
