"""A report's JSON document, as Markdown."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from rvg_tui.basics.errors import printable
from rvg_tui.basics.formats import brief, digits_to_resolve


def report_markdown(report: dict[str, Any]) -> str:
    facts = [("size", report["size"]), *report["parameters"].items()]
    keys = (
        "file",
        "method",
        "source",
        "seed",
        "uniforms",
        "antithetic",
        "against",
        "uniforms_per_variate",
        "acceptance_rate",
    )
    facts += [(key.replace("_", " "), report[key]) for key in keys if report.get(key) is not None]
    facts += report.get("file_options", {}).items()
    statistics = [
        *report["summary"].items(),
        *([("covariance", report["covariance"])] if "covariance" in report else []),
    ]
    test_keys = ("name", "statistic", "df", "critical_value", "p_value")
    histogram, edges = report["histogram"], _format_edges(report["histogram"]["edges"])
    bins = [("below", "", histogram["below"]), *zip(edges, edges[1:], histogram["counts"], strict=False)]
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", report["command"]))])
    parts = [
        f"# Report: {report['distribution']}",
        _plain(report["verdict"]["message"]),
        *(f"> {_plain(warning)}" for warning in report["warnings"]),
        *map(_plain, report["notes"]),
        _table(("Setting", "Value"), facts),
        "## Summary",
        _table(("Statistic", "Sample", "Theory"), ((name, *pair.values()) for name, pair in statistics)),
        "A dash is a quantity that is undefined or infinite.",
        "## Tests",
        _table(
            ("Test", "Statistic", "df", "Critical value", "p-value"),
            ([test[key] for key in test_keys] for test in report["tests"]),
        ),
    ]
    if table := report["chi_square_table"]:
        cuts = _format_edges(table["cuts"])
        cells = zip(["-∞", *cuts], [*cuts, "∞"], table["observed"], table["expected"], strict=True)
        parts += ["## Chi-square cells", _table(("Above", "Up to", "Observed", "Expected"), cells)]
    parts += ["## Histogram", _table(("From", "To", "Count"), [*bins, ("above", "", histogram["above"])])]
    return "\n\n".join([*parts, "## To reproduce", f"{fence}sh\n{printable(report['command'])}\n{fence}\n"])


def _format_edges(edges: list[float]) -> list[str]:
    step = (edges[-1] - edges[0]) / len(edges)
    return [brief(edge, digits_to_resolve(edge, step / 10, 6)) for edge in edges]


def _table(heads: Sequence[str], rows: Iterable[Iterable[Any]]) -> str:
    lines = [heads, ["---"] * len(heads), *([_cell(value) for value in row] for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _cell(value: Any) -> str:
    if isinstance(value, list):
        more = f", … ({len(value):,} in all)" if len(value) > 20 else ""
        return f"({', '.join(map(_cell, value[:20]))}{more})"
    if isinstance(value, float):
        return brief(value, 8)
    return "–" if value is None else _plain(str(value))


def _plain(text: str) -> str:
    """Text that Markdown shows as it is, and does not turn into a link."""
    return re.sub(r"([\\`*_\[\]<>|&~$!#@]|:(?=//)|(?<=www)\.)", r"\\\1", printable(text))
