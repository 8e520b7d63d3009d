"""Commands that print a page of results, or the same as JSON."""

from collections.abc import Callable
from typing import Annotated, Any

from typer import Argument, Option

from rvg_tui.basics.progress import portion
from rvg_tui.charts import pages
from rvg_tui.charts.colours import as_svg
from rvg_tui.charts.guide import guide
from rvg_tui.charts.picture import Picture
from rvg_tui.cli import options, terminal
from rvg_tui.distributions.catalogue import DISTRIBUTIONS, model_of
from rvg_tui.experiment.dataset import Dataset, read_dataset
from rvg_tui.experiment.documents import document
from rvg_tui.experiment.ranking import rank
from rvg_tui.experiment.repeat import TIMES, Repeats
from rvg_tui.experiment.report import Report, check, compared, run
from rvg_tui.experiment.request import SIZE, read_bins, read_question, read_request
from rvg_tui.experiment.saved import save_document, save_report
from rvg_tui.files.write.saving import format_of, save_text
from rvg_tui.labs.generator import study_source
from rvg_tui.sources.catalogue import SOURCE_NAMES, read_source

_PAGE_FORMATS = ("json", "svg")
_REPORT_FORMATS = ("json", "md", "svg")
_SAVED_WIDTH = 100


def list_command(
    dist: Annotated[str | None, Argument(metavar="DIST", help="One distribution, to tell all about.")] = None,
    pairs: options.Pairs = None,
    size: options.Size = "1000",
    as_json: options.Json = False,
    ascii_only: options.Ascii = False,
) -> None:
    """List distributions, parameters, methods and sources.

    With DIST: its story, conventions and common slips, and the same call in NumPy, SciPy and R.

    rvg list
    rvg list gamma shape=3 scale=2
    """
    model = None if dist is None else model_of(*options.read_law(dist, pairs))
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
            for each in ([model.distribution] if model else DISTRIBUTIONS)
        ]
        terminal.show_json(document(distributions=entries, sources=SOURCE_NAMES))
    elif model:
        terminal.show(guide(model, SIZE.read(size), terminal.page_width()))
    else:
        terminal.show(pages.catalogue_page(terminal.page_width()))


def report_command(
    dist: options.Dist,
    pairs: options.Pairs = None,
    size: options.Size = "1000",
    seed: options.Seed = None,
    source: options.Source = None,
    method: options.Method = None,
    alpha: options.Alpha = "0.05",
    against: options.Against = None,
    compare: options.Compare = False,
    bins: options.Bins = None,
    cells: options.Cells = False,
    output: options.ReportFile = None,
    as_json: options.Json = False,
    ascii_only: options.Ascii = False,
) -> None:
    """Print a sample's histogram, statistics and verdict.

    rvg report gamma shape=2 rate=3 -n 5000 --seed 42
    rvg report binomial trials=1000 p=0.004 --against "poisson(rate=4)" --cells
    rvg report normal --compare -o report.md
    """
    _check_name(output, _REPORT_FORMATS)
    request = read_request(*options.read_law(dist, pairs), size, seed, source, method)
    question, bars = read_question(request.model, alpha, against), read_bins(bins)
    with terminal.progress_bar() as progress:
        result = run(request, question, bars, portion(progress, 0, 0.5 if compare else 1))
        result = compared(result, portion(progress, 0.5, 1)) if compare else result
    _deliver_report(result, cells, output, as_json)


def check_command(
    file: options.File,
    dist: options.Dist,
    pairs: options.Pairs = None,
    column: options.Column = None,
    decimal: options.Decimal = None,
    sheet: options.Sheet = None,
    alpha: options.Alpha = "0.05",
    bins: options.Bins = None,
    cells: options.Cells = False,
    output: options.ReportFile = None,
    as_json: options.Json = False,
    ascii_only: options.Ascii = False,
) -> None:
    """Test your data against a law.

    The law must be chosen without looking at the data. To estimate its parameters, use `rvg fit`.

    rvg check times.csv exponential mean=60 --column hours
    rvg sample normal | rvg check - normal
    """
    _check_name(output, _REPORT_FORMATS)
    model = model_of(*options.read_law(dist, pairs))
    question, bars = read_question(model, alpha), read_bins(bins)
    with terminal.progress_bar() as progress:
        dataset = read_dataset(file, column, decimal, sheet, model.dimensions > 1, portion(progress, 0, 0.7))
        result = check(dataset, model, question, bars, portion(progress, 0.7, 1))
    _deliver_report(result, cells, output, as_json)


def repeat_command(
    dist: options.Dist,
    pairs: options.Pairs = None,
    size: options.Size = "1000",
    times: options.Times = "1000",
    seed: options.Seed = None,
    source: options.Source = None,
    method: options.Method = None,
    alpha: options.Alpha = "0.05",
    against: options.Against = None,
    output: options.JsonFile = None,
    as_json: options.Json = False,
    ascii_only: options.Ascii = False,
) -> None:
    """Test many samples, and count the rejections.

    rvg repeat exponential -n 100 --times 2000
    rvg repeat student-t df=5 --against "normal(mean=0, sd=1)"
    """
    _check_name(output, _PAGE_FORMATS)
    request = read_request(*options.read_law(dist, pairs), size, seed, source, method)
    repeats = Repeats(request, read_question(request.model, alpha, against), TIMES.read(times))
    with terminal.progress_bar() as progress:
        repeats.complete(progress)
    _deliver(repeats.to_dict, lambda width: pages.repeat_page(repeats, width), output, as_json)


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
    _check_name(output, _PAGE_FORMATS)
    with terminal.progress_bar() as progress:
        study = study_source(read_source(options.source_name(source)), seed, size, alpha, progress)
    _deliver(study.to_dict, lambda width: pages.generator_page(study, width), output, as_json)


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
    _check_name(output, _PAGE_FORMATS)
    with terminal.progress_bar() as progress:
        dataset = read_dataset(file, column, decimal, sheet, progress=portion(progress, 0, 0.1))
        ranking = rank(dataset, kind, alpha, seed, portion(progress, 0.1, 0.3)).complete(
            portion(progress, 0.3, 1)
        )
    _deliver(ranking.to_dict, lambda width: pages.fit_page(ranking, width), output, as_json, dataset)


def _check_name(output: str | None, formats: tuple[str, ...]) -> None:
    """Before the work, so that a slip in the name does not waste it."""
    if output is not None:
        format_of(output, formats)


def _deliver_report(result: Report, cells: bool, output: str | None, as_json: bool) -> None:
    if output is not None and format_of(output, _REPORT_FORMATS) != "svg":
        save_report(output, result)
        output = None
    _deliver(result.to_dict, lambda width: pages.report_page(result, width, cells), output, as_json)


def _deliver(
    content: Callable[[], dict[str, Any]],
    page: Callable[[int], Picture],
    output: str | None,
    as_json: bool,
    dataset: Dataset | None = None,
) -> None:
    if output is not None and format_of(output, _PAGE_FORMATS) == "svg":
        save_text(output, as_svg(page(_SAVED_WIDTH), _SAVED_WIDTH))
    elif output is not None:
        save_document(output, content(), dataset)
    if as_json:
        terminal.show_json(content())
    else:
        terminal.show(page(terminal.page_width()))
