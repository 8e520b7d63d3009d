"""Rows of text as Markdown: one rule for the tables and paragraphs of every page."""

from collections.abc import Iterable, Iterator

from rvg_tui.charts.picture import Colour, Row, TableRow
from rvg_tui.files.write.markdown import escape

# By what a paragraph hangs from: a warning's sign, a bullet, or an indent.
_PREFIXES = {"! ": "> **Warning:** ", "· ": "", "* ": "", "• ": "- ", "  ": "- ", "     ": "    - "}


def rows_markdown(rows: Iterable[Row]) -> str:
    """The rows must have been written `UNWRAPPED`, so that each is a paragraph or a row of a table."""
    return "".join(_blocks(rows)).strip()


def _blocks(rows: Iterable[Row]) -> Iterator[str]:
    columns, in_list = 0, False
    for row in rows:
        if isinstance(row, TableRow):
            cells = [escape(span.text) for span in row]
            is_head = all(span.colour == Colour.FAINT for span in row)
            if is_head or len(row) != columns:
                yield "\n" + _table_line(cells if is_head else [""] * len(row))
                yield _table_line([":--", *["--:"] * (len(row) - 1)])
            yield "" if is_head else _table_line(cells)
            columns, in_list = len(row), False
        elif line := _text_line(row):
            is_item = line.lstrip().startswith("- ") or row[0].text.strip().isdigit()
            yield "\n" * (not (is_item and in_list)) + line + "\n"
            columns, in_list = 0, is_item
        else:
            columns, in_list = 0, False


def _table_line(cells: list[str]) -> str:
    return f"| {' | '.join(cells)} |\n"


def _text_line(row: Row) -> str:
    lead, text = row[0].text if len(row) > 1 else "", "".join(span.text for span in row)
    if not text.strip():
        return ""
    if lead in _PREFIXES or lead.strip().isdigit():
        return _PREFIXES.get(lead, f"{lead.strip()}. ") + escape(text.removeprefix(lead))
    strong = all(span.colour == Colour.STRONG for span in row if span.text.strip())
    return f"**{escape(text)}**" if strong else escape(text)
