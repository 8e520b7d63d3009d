"""`rvg generator`: a uniform source's period and tests."""

from typing import Annotated

from typer import Argument

from rvg_tui.charts import pages
from rvg_tui.cli import options, terminal
from rvg_tui.cli.page_output import PAGE_FORMATS, check_name, deliver
from rvg_tui.labs.generator import study_source
from rvg_tui.sources.catalogue import read_source


def generator_command(
    source: Annotated[
        list[str] | None, Argument(metavar="SOURCE", help="A source from `rvg list`, or a= c= m=.")
    ] = None,
    size: options.Size = "100000",
    seed: options.Seed = None,
    alpha: options.Alpha = "0.05",
    output: options.JsonFile = None,
    as_json: options.Json = False,
    ascii_only: options.Ascii = False,
) -> None:
    """Find a uniform source's period, and test it.

    rvg generator randu --seed 1
    rvg generator a=5 c=3 m=16 --seed 7
    """
    check_name(output, PAGE_FORMATS)
    with terminal.progress_bar() as progress:
        study = study_source(read_source(options.source_name(source)), seed, size, alpha, progress)
    deliver(study.to_dict, lambda width: pages.generator_page(study, width), output, as_json)
