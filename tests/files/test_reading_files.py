"""Files, pipes, encodings, workbooks and saved samples."""

import csv
import datetime
import io
import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from rvg_tui.basics import limits
from rvg_tui.basics.errors import FileError, InputError
from rvg_tui.files.read.reader import read_table

FAITHFUL = Path(__file__).parents[1] / "data" / "faithful.csv"
ERUPTIONS = [float(row["eruptions"]) for row in csv.DictReader(FAITHFUL.read_text().splitlines())]
AWKWARD = [0.1 + 0.2, 5e-324, -1.7976931348623157e308, 1.234]

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs named pipes and devices")


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "data"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return str(path)

    return save


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def npy(values):
    np.save(stream := io.BytesIO(), values)
    return stream.getvalue()


def archive(content):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as packed:
        packed.writestr("part", content)
    return stream.getvalue()


def refusal(path, **options):
    with pytest.raises(InputError) as caught:
        read_table(path, **options).data()
    return caught.value


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_a_european_export_equals_the_clean_file(saved, encoding):
    text = "Old Faithful\r\n\r\n" + FAITHFUL.read_text().replace(",", ";").replace(".", ",")
    assert read_table(saved(text.encode(encoding))).data("Eruptions").values.tolist() == ERUPTIONS


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Größe", "cp1252"), ("durée (€)", "cp1252"), ("Время ожидания", "cp1251"), ("待ち時間", "cp932")],
)
def test_windows_code_pages(saved, name, encoding):
    data = read_table(saved(f"{name}\r\n1.5\r\n2\r\n".encode(encoding))).data(name)
    assert data.values.tolist() == [1.5, 2]


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"1\n2\n")))
    assert read_table("-").data().values.tolist() == [1, 2]


def test_a_tilde_is_the_home_folder(saved, tmp_path, monkeypatch):
    saved("1\n2\n")
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("USERPROFILE", str(tmp_path))
    assert read_table("~/data").data().values.tolist() == [1, 2]


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("absent\n.csv", "no such file" if os.name == "posix" else "invalid"),
        (".", "folder"),
        ("a\0b", "null"),
    ],
)
def test_a_path_that_cannot_be_read(tmp_path, name, reason):
    with pytest.raises(FileError, match=reason) as caught:
        read_table(str(tmp_path / name))
    assert str(caught.value).isprintable()


@posix_only
def test_a_pipe_without_a_writer_is_empty(tmp_path, monkeypatch):
    monkeypatch.setattr("rvg_tui.files.read.cells.loading._SECONDS_FOR_A_WRITER", 0)
    os.mkfifo(tmp_path / "pipe")
    assert "empty" in str(refusal(str(tmp_path / "pipe")))


def test_endless_input_stops_at_the_size_limit(monkeypatch):
    class Endless(io.BytesIO):
        def read(self, size):
            return b"1\n" * 100

    monkeypatch.setattr(limits, "FILE_BYTES", 1000)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(Endless()))
    assert "limit" in str(refusal("-"))


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("FILE_BYTES", "1\n" * 501),
        ("FILE_BYTES", archive("0" * 1001)),
        ("DATA_VALUES", "1\n" * 1001),
        ("REPORT_COORDINATES", "1 2 3\n" * 400),
        ("REPORT_COORDINATES", npy(np.ones(1100))),
    ],
    ids=["file", "unpacked", "values", "cells", "array"],
)
def test_limits(saved, monkeypatch, limit, content):
    monkeypatch.setattr(limits, limit, 1000)
    assert "limit" in str(refusal(saved(content)))


BAD_CONTENT = {
    "empty": b"",
    "not text": bytes(range(256)),
    "or xls": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(100),
    "a picture": b"\x89PNG\r\n\x1a\n" + bytes(100),
    "damaged": workbook(a=[[1]])[:-40],
    "not an xlsx": archive("1\n2\n"),
    "cut short": npy(np.ones(10))[:-8],
    "NPY file is damaged": b"\x93NUMPY\x01\x00\x04\x00{{{{",
    "real numbers": npy(np.array([{}], dtype=object)),
    "dimensions": npy(np.ones((2, 2, 2))),
    "no numbers": npy(np.ones(0)),
    "row 2": npy(np.array([1, np.inf])),
    "line 1": '{"values": [1, 2',
    "nested": "[" * 100_000,
    "item 2": '[1, "2"]',
    "item 3": "[1, 2, true]",
    "length 2": "[[1, 2], [3]]",
    "finite": "[1, " + "9" * 5000 + "]",
    "opens in the app": '{"format": 1, "kind": "report"}',
    "upgrade": '{"format": 2, "values": [1]}',
}


@pytest.mark.parametrize("cause", BAD_CONTENT)
def test_bad_content_names_its_cause(saved, cause):
    error = refusal(saved(BAD_CONTENT[cause]))
    assert cause in str(error)
    assert error.field == "file"


@pytest.mark.parametrize(
    "content",
    [
        npy(np.array(AWKWARD)),
        npy(np.array(AWKWARD, dtype=">f8")),
        json.dumps(AWKWARD),
        json.dumps({"format": 1, "values": AWKWARD}, indent=1),
        json.dumps({"format": 1, "data": AWKWARD}),
    ],
    ids=["npy", "big-endian", "list", "sample", "report"],
)
def test_saved_doubles_read_back_exactly(saved, content):
    assert read_table(saved(content)).data().values.tolist() == AWKWARD


@pytest.mark.parametrize(
    "encode",
    [npy, lambda rows: npy(np.asfortranarray(rows)), lambda rows: json.dumps({"values": rows})],
)
def test_saved_vectors(saved, encode):
    table = read_table(saved(encode([[1, 2], [3, 4], [5, 6]])))
    assert table.matrix().values.tolist() == [[1, 2], [3, 4], [5, 6]]
    assert table.data(2).values.tolist() == [2, 4, 6]
    assert table.data(2).values.dtype == np.float64


def test_a_sheet_with_a_title_dates_and_gaps(saved):
    day = datetime.date(2024, 1, 2)
    rows = [["Study"], [], [None, "day", "Wait"], [None, day, 1.234], [None, day], [None, day, "2,5"]]
    data = read_table(saved(workbook(notes=[["Read me"]], results=rows))).data()
    assert (data.values.tolist(), data.column) == ([1.234, 2.5], "Wait")
    assert data.warnings == ("Skipped 1 empty or NA cell.",)


def test_a_fault_in_a_sheet_has_the_row_of_the_sheet(saved):
    assert str(refusal(saved(workbook(a=[[], ["x"], [1], [], [True], [2]])))).startswith("row 5:")


def test_several_sheets_of_numbers_need_a_choice(saved):
    path = saved(workbook(May=[[1], [2]], June=[[3], [4]]))
    assert "'May' and 'June'" in str(refusal(path))
    assert refusal(path).field == refusal(path, sheet="July").field == "sheet"
    assert read_table(path, sheet="june").data().values.tolist() == [3, 4]
    assert read_table(path, sheet="1").data().values.tolist() == [1, 2]


def test_only_a_workbook_has_sheets():
    assert refusal(str(FAITHFUL), sheet="1").field == "sheet"


@pytest.mark.parametrize("content", ['"1"\n' * 20_000, workbook(a=[[1], [2]])], ids=["text", "workbook"])
@pytest.mark.parametrize("after", [0, 0.05])
def test_a_listener_can_cancel(saved, content, after):
    def cancel(fraction):
        if fraction > after:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        read_table(saved(content), progress=cancel)


def test_a_plain_file_loads_no_heavy_library():
    script = (
        f"import sys; from rvg_tui.files.read.reader import read_table; read_table({str(FAITHFUL)!r}); "
        "print({'python_calamine', 'charset_normalizer'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("odd_row", "outcome"),
    [
        ([None, 7.25, "text"], [1.5, 7.25, 3]),
        ([None, None, "text"], [1.5, 3]),
        ([None, "#N/A"], [1.5, 3]),
        ([None, "oops"], "row 5: 'oops'"),
        ([None, "#DIV/0!"], "row 5: '#DIV/0!'"),
        ([None, datetime.date(2026, 3, 1)], "row 5: '2026-03-01"),
        ([None, 7.25, *[None] * 16_000, "far"], [1.5, 7.25, 3]),
    ],
)
def test_odd_cells_in_a_sheet(saved, odd_row, outcome):
    rows = [["Title"], [], [None, "x", "note"], [None, 1.5, "a"], odd_row, [None, 3, "b"]]
    path = saved(workbook(Empty=[], Data=rows))
    if isinstance(outcome, str):
        with pytest.raises(InputError, match=outcome):
            read_table(path).data("x")
    else:
        assert read_table(path).data("x").values.tolist() == outcome


@pytest.mark.slow
def test_a_stray_cell_in_the_far_corner_costs_no_memory(saved):
    book = openpyxl.load_workbook(io.BytesIO(workbook(a=[["x", "y"], [1, 2], [3, 4], [5, 6]])))
    book.active["XFD1048576"], book.active["B1048576"] = "stray", "oops"
    book.save(stream := io.BytesIO())
    table = read_table(saved(stream.getvalue()))
    assert table.data("x").values.tolist() == [1, 3, 5]
    with pytest.raises(InputError, match="row 1048576"):
        table.data("y")


def test_a_hidden_sheet_is_read_only_by_name(saved):
    book = openpyxl.load_workbook(io.BytesIO(workbook(Work=[[1], [2]], Data=[[3], [4]])))
    book["Work"].sheet_state = "hidden"
    book.save(stream := io.BytesIO())
    assert read_table(saved(stream.getvalue())).data().values.tolist() == [3, 4]
    assert read_table(saved(stream.getvalue()), sheet="Work").data().values.tolist() == [1, 2]


@pytest.mark.parametrize("name", ["sheets.ods", "sheets.xls"])
def test_other_kinds_of_workbook(name):
    path = str(FAITHFUL.parent / name)
    assert "'Waits' and 'Calls'" in str(refusal(path))
    waits = read_table(path, sheet="Waits").data()
    assert (waits.values.tolist(), waits.column) == ([1.5, 2.25, 4], "wait")
    assert waits.warnings == ("Skipped row 7, which is labelled 'Total'.",)
    assert read_table(path, sheet="Calls").data().content.counts.tolist() == [21, 33, 25]


def ods_with(cell):
    """The first wait gives way to another cell."""
    first = b'<table:table-cell office:value-type="float" office:value="1.5"/>'
    with zipfile.ZipFile(FAITHFUL.parent / "sheets.ods") as old:
        assert first in old.read("content.xml")
        with zipfile.ZipFile(stream := io.BytesIO(), "w") as new:
            for name in old.namelist():
                new.writestr(name, old.read(name).replace(first, cell))
    return stream.getvalue()


def test_an_error_cell_of_libreoffice_is_refused(saved):
    cell = (
        b'<table:table-cell table:formula="of:=1/0" office:value-type="string" office:string-value="" '
        b'calcext:value-type="error"><text:p>#DIV/0!</text:p></table:table-cell>'
    )
    assert str(refusal(saved(ods_with(cell)), sheet="Waits")).startswith("row 4: '#DIV/0!'")


def test_an_ods_cell_repeated_past_the_limit_is_refused(saved):
    cell = b'<table:table-cell table:number-columns-repeated="900000000" office:value="1"/>'
    assert "limit" in str(refusal(saved(ods_with(cell))))


def test_a_formula_with_no_saved_value_is_reported(saved):
    data = read_table(saved(workbook(a=[["x"], [1], [2], ["=A2+A3"]]))).data()
    assert data.values.tolist() == [1, 2]
    assert "1 formula with no saved value" in data.warnings[0]
    assert "2 formulas with no saved value" in str(refusal(saved(workbook(a=[["x"], ["=1"], ["=2"]]))))


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_too_many_lines_are_refused_before_any_is_parsed(saved, monkeypatch, end):
    monkeypatch.setattr(limits, "DATA_VALUES", 1000)
    lines = ["x1", *["1.5e-3"] * 1000, "NA"]
    assert len(read_table(saved(end.join(lines))).data().values) == 1000
    monkeypatch.setattr("rvg_tui.files.read.reader.cells_from_bytes", None)
    assert "limit of 1,000 values" in str(refusal(saved(end.join([*lines, "2"]))))
