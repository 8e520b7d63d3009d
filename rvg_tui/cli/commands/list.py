"""`rvg list`: the catalogue, or all about one distribution."""

from typing import Annotated

from typer import Argument

from rvg_tui.charts.distribution_help import catalogue_page, help_page
from rvg_tui.cli import options, terminal
from rvg_tui.distributions.catalogue import distributions, model_of
from rvg_tui.experiment.documents import document
from rvg_tui.experiment.request import SIZE
from rvg_tui.sources.catalogue import SOURCE_NAMES


def list_command(
    dist: Annotated[str | None, Argument(metavar="DIST", help="One distribution, to tell all about.")] = None,
    pairs: options.Pairs = None,
    size: options.Size = "1000",
    as_json: options.Json = False,
) -> None:
    """List distributions, parameters, methods and sources.

    With DIST: its story, conventions and common slips, and the same call in NumPy, SciPy and R.

    rvg list
    rvg list gamma shape=3 scale=2
    """
    model = None if dist is None else model_of(*options.read_distribution(dist, pairs))
    if as_json:
        entries = [
            {
                "name": each.name,
                "kind": each.kind,
                "aliases": each.aliases,
                "parameters": [parameter.name for parameter in each.parameters],
                "defaults": model_of(each.name, {}).to_json(),
                "alternatives": {
                    main.name: [form.name for form in main.forms[1:]]
                    for main in each.parameters
                    if main.alternatives
                },
                "methods": [method.name for method in each.methods],
            }
            for each in ([model.distribution] if model else distributions())
        ]
        terminal.show_json(document(distributions=entries, sources=SOURCE_NAMES))
    elif model:
        terminal.show(help_page(model, SIZE.read(size), terminal.page_width()))
    else:
        terminal.show(catalogue_page(terminal.page_width()))
