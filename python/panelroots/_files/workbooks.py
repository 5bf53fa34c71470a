"""The sheets of Excel and OpenDocument workbooks, all of which calamine reads.

It does not tell a formula without a value from an empty cell, nor a percentage from a number, so
such cells are marked in the workbook's XML beforehand.
"""

from __future__ import annotations

import io
import re
import struct
import zipfile
from dataclasses import replace
from datetime import date, datetime
from typing import Any

from .._errors import PanelDataError, optional_module
from . import limits, native
from .cells import is_number
from .grid import STRAY, from_rows, refuse_stray
from .numbers import Percent
from .options import Options
from .table import FORMULA, Contents, Part, Row, Table

Sheet = dict[int, dict[int, Any]]
"""The cells, by line from 1 and by column from 0."""

_PERCENT = "#PERCENT"
_FROM_1904 = {
    "xl/workbook.xml": rb'date1904="(1|true)"',
    "xl/workbook.bin": rb"(?s)\x99\x01.[\x01\x03\x21\x23]",
    "content.xml": rb'null-date [^>]*"1904',
}
_CELL = re.compile(
    rb"<(?P<ns>\w+:|)c (?P<about>[^>]*)(?<!/)>\s*"
    rb"(?P<formula><(?P=ns)f\b[^>]*(?:/>|>[^<]*</[^>]*>))?"
    rb"\s*(?:<(?P=ns)v ?/>|<(?P=ns)v>(?P<value>[^<]*)</[^>]*>)?\s*</(?P=ns)c>"
)
_ODS_CELL = re.compile(rb'<table:table-cell ([^>]*(?:table:formula=|"percentage")[^>]*?)(/?)>')


def from_sheets(
    sheets: dict[str, Sheet], options: Options, epoch: str | None, noun: str = "sheet"
) -> Contents:
    blank = FORMULA.lower() in options.na_values

    def rows(sheet: Sheet) -> list[Row]:
        found = []
        for line, cells in sheet.items():
            cells = {
                k: _typed(cell) for k, cell in cells.items() if not (blank and cell == FORMULA)
            }
            if cells := {k: cell for k, cell in cells.items() if cell != ""}:
                found.append((line, [cells.get(k, "") for k in range(max(cells) + 1)]))
        return found

    def part(name: str, sheet: Sheet) -> Part:
        def load() -> Table:
            ends = {line: max(cells) + 1 for line, cells in sheet.items() if cells}
            refuse_stray(ends, sum(map(len, sheet.values())))
            return replace(from_rows(rows(sheet), replace(options, delimiter=None)), epoch=epoch)

        return Part(
            name, load, lambda: sum(is_number(x) for r in sheet.values() for x in r.values())
        )

    return Contents([part(name, sheet) for name, sheet in sheets.items()], noun)


def _typed(cell: Any) -> Any:
    """So that the year 1990 is not 1990.0."""
    if type(cell) is str:
        return Percent(cell[len(_PERCENT) :]) if cell.startswith(_PERCENT) else cell.strip()
    if type(cell) is float and cell.is_integer() and abs(cell) < 1e15:
        return int(cell)
    return datetime(cell.year, cell.month, cell.day) if type(cell) is date else cell


def _sheets(content: bytes, only: str | None) -> dict[str, Sheet]:
    optional_module("python_calamine", "io")
    try:
        cells, sheets = native.apart(native.calamine, content, limits.MAX_CELLS, only)
    except MemoryError:
        message = f"a sheet reaches far beyond its table; name another with sheet=, or {STRAY}"
        raise PanelDataError(message) from None
    limits.check_cells(cells)
    return dict(sheets)


def _epoch(from_1904: object) -> str:
    return "1904-01-01" if from_1904 else "1899-12-30"


def open_xls(content: bytes, options: Options) -> Contents:
    """Excel 97-2003, where a formula without a value has a record that says "empty text"."""
    sheets = _sheets(content, options.sheet)
    for place in re.findall(rb"(?s)\x06\x00..(....)..\x03.{5}\xff\xff", content):
        row, column = struct.unpack("<HH", place)
        for cells in (sheet.get(row + 1, {}) for sheet in sheets.values()):
            cells.update({column: FORMULA} if cells.get(column) == "" else {})
    mode = re.search(rb"\x22\x00\x02\x00([\x00\x01])\x00", content)
    return from_sheets(sheets, options, _epoch(mode and mode[1] == b"\x01"))


def open_zipped(archive: zipfile.ZipFile, options: Options) -> Contents:
    files = {name: archive.read(name) for name in archive.namelist()}
    # A program that cannot calculate may store 0 in its formulas, and ask the next one to.
    stale = bool(re.search(rb'fullCalcOnLoad="(1|true)"', files.get("xl/workbook.xml", b"")))
    percent = _percent_styles(files.get("xl/styles.xml", b""))
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as marked:
        for name, content in files.items():
            if name == "content.xml":
                content = _ODS_CELL.sub(_marked_ods, content)
            elif name.startswith("xl/worksheets/") and name.endswith(".xml"):
                content = _marked_xlsx(content, stale, percent)
            marked.writestr(name, content)
    from_1904 = any(re.search(mark, files.get(name, b"")) for name, mark in _FROM_1904.items())
    return from_sheets(_sheets(stream.getvalue(), options.sheet), options, _epoch(from_1904))


def _percent_styles(styles: bytes) -> set[bytes]:
    """As a cell refers to them. Excel's own formats 9 and 10 are percentages."""
    own = re.findall(rb'numFmtId="(\d+)" formatCode="[^"&\\]*%', styles)
    formats = re.findall(rb'xf [^>]*?numFmtId="(\d+)"', b"".join(styles.split(b"cellXfs")[1:2]))
    return {b's="%d"' % k for k, number in enumerate(formats) if number in (b"9", b"10", *own)}


def _marked_xlsx(sheet: bytes, stale: bool, percent: set[bytes]) -> bytes:
    if not (percent or re.search(rb"[<:]f[ >]", sheet)):
        return sheet
    stale = stale and all(
        m["value"] in (None, b"", b"0") for m in _CELL.finditer(sheet) if m["formula"]
    )

    def marked(cell: re.Match[bytes]) -> bytes:
        about, value = cell["about"].split(), cell["value"]
        is_text = any(word.startswith(b"t=") and word != b't="n"' for word in about)
        if cell["formula"] and not is_text and (stale or not value):
            text = FORMULA.encode()
        elif value and not is_text and not percent.isdisjoint(about):
            text = _PERCENT.encode() + value
        else:
            return cell[0]
        place = b"".join(word for word in about if word.startswith(b"r="))
        return b'<c %s t="str"><v>%s</v></c>' % (place, text)

    return _CELL.sub(marked, sheet)


def _marked_ods(cell: re.Match[bytes]) -> bytes:
    about = dict(re.findall(rb'([\w:-]+)="([^"]*)"', cell[1]))
    kind, repeats = about.get(b"office:value-type"), b"table:number-columns-repeated"
    if kind not in (None, b"percentage"):
        return cell[0]
    text = _PERCENT.encode() + about.get(b"office:value", b"nan") if kind else FORMULA.encode()
    tag = b'<table:table-cell %s="%s" office:value-type="string" office:string-value="%s"%s>'
    return tag % (repeats, about.get(repeats, b"1"), text, cell[2])
