"""`rvg fit`: distributions ranked for a user's data."""

from typing import Annotated

from typer import Option

from rvg_tui.basics.progress import portion
from rvg_tui.charts import pages
from rvg_tui.cli import options, terminal
from rvg_tui.cli.page_output import PAGE_FORMATS, check_name, deliver
from rvg_tui.experiment.dataset import read_dataset
from rvg_tui.experiment.ranking import rank


def fit_command(
    file: options.File,
    column: options.Column = None,
    decimal: options.Decimal = None,
    sheet: options.Sheet = None,
    kind: options.Kind = None,
    alpha: options.Alpha = "0.05",
    seed: Annotated[str, Option("--seed", metavar="N", help="The bootstrap's seed.")] = "42",
    output: options.JsonFile = None,
    as_json: options.Json = False,
    ascii_only: options.Ascii = False,
) -> None:
    """Rank distributions for your data.

    rvg fit times.csv
    rvg fit geyser.xlsx --column waiting --kind continuous
    """
    check_name(output, PAGE_FORMATS)
    with terminal.progress_bar() as progress:
        dataset = read_dataset(file, column, decimal, sheet, progress=portion(progress, 0, 0.1))
        ranking = rank(dataset, kind, alpha, seed, portion(progress, 0.1, 0.3)).complete(
            portion(progress, 0.3, 1)
        )
    deliver(ranking.to_dict, lambda width: pages.fit_page(ranking, width), output, as_json, dataset)
