"""Tables in markup, which web sites often serve under the name .xls: XML Spreadsheet and HTML."""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import datetime
from typing import Any

from .._errors import PanelDataError, optional_module
from .limits import check_cells
from .options import Options
from .table import FORMULA, Contents
from .text import as_utf8
from .workbooks import Sheet, from_sheets

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"


def open_any(content: bytes, options: Options) -> Contents | None:
    start = content[:2000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if not re.match(
        rb"(?is)<(\?xml|!doctype|!--|html|head|meta|style|div|workbook|table|.*<table)", start
    ):
        return None
    etree = optional_module("lxml.etree", "io")
    declared = re.search(
        rb"""(?i)(?:encoding|charset)=["']?((?:win|iso|cp|gb|big|shift|euc)[\w-]+)""", start
    )
    text = as_utf8(content, options.encoding or (declared[1].decode() if declared else None))[0]
    if re.search(rb"<(\w+:)?Workbook\b", text[:2000]):
        if b"<!ENTITY" in text:
            raise PanelDataError("the workbook defines XML entities; save it as xlsx")
        book = etree.fromstring(text.lstrip(), etree.XMLParser(encoding="utf-8"))
        sheets = {s.get(_SS + "Name", ""): _xml_sheet(s) for s in book.iter(_SS + "Worksheet")}
        return from_sheets(sheets, options, "1904-01-01" if b"Date1904" in text else None)
    page = etree.fromstring(text + b"<p>", etree.HTMLParser(encoding="utf-8"))
    for mark in page.iter("br", "sup"):  # a footnote's number must not join the digits before it
        mark.text = " " if mark.tag == "br" else f" ^{mark.text or ''}"
    tables = {str(k): _html_sheet(table) for k, table in enumerate(page.iter("table"), 1)}
    if not tables:
        raise PanelDataError("the file is a web page or XML with no table; download it as CSV")
    return from_sheets(tables, options, None, "table")


def _xml_value(cell: Any) -> Any:
    data = cell.find(_SS + "Data")
    text = "" if data is None else "".join(data.itertext()).strip()
    kind = None if data is None else data.get(_SS + "Type")
    if not text:
        return FORMULA if cell.get(_SS + "Formula") and kind != "String" else ""
    if kind == "Number" and re.fullmatch(r"-?\d*\.?\d+([eE][-+]?\d+)?", text):
        return float(text)
    return datetime.fromisoformat(text[:19]) if kind == "DateTime" else text


def _numbered(elements: Iterable[Any], width: str) -> dict[int, Any]:
    """Empty rows and cells are left out, and the next one gives its position, from 1."""
    found, place = {}, 0
    for element in elements:
        found[place := int(element.get(_SS + "Index", place + 1))] = element
        place += int(element.get(_SS + width, 0))
    return found


def _xml_sheet(sheet: Any) -> Sheet:
    return {
        line: {
            k - 1: _xml_value(c)
            for k, c in _numbered(row.iter(_SS + "Cell"), "MergeAcross").items()
        }
        for line, row in _numbered(sheet.iter(_SS + "Row"), "Span").items()
    }


def _html_sheet(table: Any) -> Sheet:
    """A merged cell keeps its text in its first place."""
    sheet: Sheet = {}
    covered: dict[int, int] = {}  # the last line that a cell above reaches, by column
    for line, row in enumerate(table.xpath("tr | */tr"), 1):
        sheet[line], column = {}, 0
        for cell in row.xpath("td | th"):
            while covered.get(column, 0) >= line:
                column += 1
            spans = {key: min(int(n), 1000) for key, n in cell.items() if n.isdecimal()}
            sheet[line][column] = "".join(cell.itertext())
            last = line + (spans.get("rowspan") or 1) - 1
            covered |= dict.fromkeys(range(column, column + (spans.get("colspan") or 1)), last)
        check_cells(line * len(covered))
    return sheet
