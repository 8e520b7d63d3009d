"""A zipped workbook, xlsx or ods, made safe for calamine.

calamine takes an error cell for an empty one, and allocates the whole rectangle around a sheet's cells.
So errors are turned into text first, and the rectangle is measured.
"""

import io
import posixpath
import re
import zipfile
from dataclasses import dataclass, field
from xml.etree import ElementTree

from rvg_tui.files.read.cells.size_limits import check_cells, check_size

_MOST_BLANK_ROWS = 1000
_NEEDED = (".xml", ".rels", "mimetype")
_ERROR_TYPE = re.compile(rb"""(<(?:\w+:)?c\s[^<>]*?\bt=["'])e(?=["'])""")
_FILLED_CELL = re.compile(rb"""c\s(?:[^<>]*?\s)??r=["']([A-Za-z]{1,3})(\d{1,10})["'][^<>]*+(?<!/)>""")
_REFERENCE = re.compile(rb"""(\sr=["'][A-Za-z]*)(\d{1,10})(?=["'])""")
# A formula that a program wrote and no spreadsheet has worked out. One of type `str` gave empty text.
_UNSAVED = re.compile(
    rb"c\s(?![^<>]*\bt=.str)[^<>]*+><(?:\w+:)?f\b[^<>]*+>(?:[^<>]*+</(?:\w+:)?f>)?"
    rb"(?:<(?:\w+:)?v ?/?>(?:</(?:\w+:)?v>)?)?</(?:\w+:)?c>"
)
_ODS_UNSAVED = re.compile(rb"<table:table-cell(?![^<>]*value)\s[^<>]*table:formula=[^<>]*/>")
_ODS_ERROR = re.compile(rb'<table:table-cell\s[^<>]*?calcext:value-type="error"[^<>]*?(?<!/)>')
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)(\s[^<>]*)?/?>")
_ODS_REPEATS = re.compile(rb'\stable:number-(?:rows|columns)-repeated="(\d{1,10})"')


@dataclass(frozen=True)
class PreparedWorkbook:
    """`row_numbers` are those that the user sees, for each sheet whose blank rows were closed up."""

    content: bytes
    row_numbers: dict[str, list[int]] = field(default_factory=dict)
    areas: dict[str, int] = field(default_factory=dict)
    unsaved_formulas: dict[str, int] = field(default_factory=dict)  # by sheet; in an ods, all under ""


def prepare_workbook(content: bytes) -> PreparedWorkbook:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        # zipfile never unpacks more than a member declares, so the declared sizes are safe to trust.
        check_size(sum(member.file_size for member in archive.infolist()), "the unpacked workbook")
        parts = {name: archive.read(name) for name in archive.namelist() if name.endswith(_NEEDED)}
    row_numbers, areas, unsaved = {}, {}, {}
    if "content.xml" in parts:
        check_cells(_ods_area(parts["content.xml"]))
        parts["content.xml"] = _ODS_ERROR.sub(_as_ods_text, parts["content.xml"])
        unsaved[""] = len(_ODS_UNSAVED.findall(parts["content.xml"]))
    else:
        for title, name in _sheet_parts(parts).items():
            if b'"e"' in parts[name] or b"'e'" in parts[name]:
                parts[name] = _ERROR_TYPE.sub(rb"\1str", parts[name])
            unsaved[title] = len(_UNSAVED.findall(parts[name]))
            width, rows = _extent(parts[name])
            height = max(rows, default=0)
            if height > len(rows) + _MOST_BLANK_ROWS:
                parts[name] = _remove_blank_rows(parts[name], rows)
                row_numbers[title], height = rows, len(rows)
            areas[title] = width * height
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as packed:
        for name, part in parts.items():
            packed.writestr(name, part)
    return PreparedWorkbook(stream.getvalue(), row_numbers, areas, unsaved)


def _sheet_parts(parts: dict[str, bytes]) -> dict[str, str]:
    """Each sheet's title, and the name of the part that holds its cells."""

    def elements(name: str, tag: str) -> list[dict[str, str]]:
        found = ElementTree.fromstring(parts[name]).iterfind(".//{*}" + tag)
        return [{key.rpartition("}")[2]: value for key, value in each.items()} for each in found]

    def resolve(folder: str, target: str) -> str:
        return posixpath.normpath(posixpath.join(folder, target)).lstrip("/")

    links = elements("_rels/.rels", "Relationship")
    book = next(resolve("", each["Target"]) for each in links if each["Type"].endswith("/officeDocument"))
    folder, name = posixpath.split(book)
    links = elements(posixpath.join(folder, "_rels", name + ".rels"), "Relationship")
    targets = {each["Id"]: resolve(folder, each["Target"]).lower() for each in links}
    names = {name.lower(): name for name in parts}
    return {each["name"]: names[targets[each["id"]]] for each in elements(book, "sheet") if each.get("id")}


def _extent(xml: bytes) -> tuple[int, list[int]]:
    """The last column with a cell in it, and the rows with one."""
    columns, rows = set(), set()
    for match in _FILLED_CELL.finditer(xml):
        columns.add(match[1])
        rows.add(match[2])
    return max(map(_column_number, columns), default=0), sorted(map(int, rows))


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(letters.upper()[::-1]))


def _remove_blank_rows(xml: bytes, rows: list[int]) -> bytes:
    places = {row: place for place, row in enumerate(rows, 1)}
    return _REFERENCE.sub(lambda match: b"%b%d" % (match[1], places.get(int(match[2]), 1)), xml)


def _as_ods_text(tag: re.Match[bytes]) -> bytes:
    repeats = _ODS_REPEATS.search(tag[0])
    return b'<table:table-cell office:value-type="string"%b>' % (repeats[0] if repeats else b"")


def _ods_area(xml: bytes) -> int:
    """The rectangles of all the sheets, since they are all loaded at once."""
    area = height = width = row = column = 0
    for tag in _ODS_TAG.finditer(xml):
        repeats = int(found[1]) if b"repeated" in tag[0] and (found := _ODS_REPEATS.search(tag[0])) else 1
        if tag[1] == b"table":
            area, height, width, row = area + height * width, 0, 0, 0
        elif tag[1] == b"table-row":
            row, column = row + repeats, 0
        else:
            column += repeats
            if b"value" in tag[0] or b"formula" in tag[0]:
                height, width = row, max(width, column)
    return area + height * width
