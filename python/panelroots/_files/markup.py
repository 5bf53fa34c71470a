"""Tables in markup, which web sites often serve under the name .xls: XML Spreadsheet and HTML."""

from __future__ import annotations

import re
from collections.abc import Iterator
from datetime import datetime
from functools import partial
from html.parser import HTMLParser
from typing import Any
from xml.etree import ElementTree

from .._errors import PanelDataError
from .refusals import check_cells
from .table import FORMULA, Contents
from .text import as_utf8
from .workbooks import from_sheets

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"


def open_any(content: bytes, encoding: str | None) -> Contents | None:
    start = content[:2000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if not re.match(
        rb"(?i)<(\?xml|!doctype|!--|(html|head|meta|style|div|table|workbook)\b)", start
    ):
        return None
    declared = re.search(rb"""(?i)(?:encoding|charset)=["']?((?!utf)[\w-]+)""", start)
    text = as_utf8(content, encoding or (declared[1].decode() if declared else None), []).decode()
    if re.search(r"<(\w+:)?Workbook\b", text[:2000]):
        if "<!ENTITY" in text:
            raise PanelDataError("the workbook defines XML entities; save it as xlsx")
        sheets = ElementTree.fromstring(text.lstrip()).iter(_SS + "Worksheet")
        return from_sheets({s.get(_SS + "Name", ""): partial(_xml_rows, s) for s in sheets})
    page = _Page()
    page.feed(text)
    if not page.tables:
        raise PanelDataError(
            "the file is a web page or XML with no table; download the data as CSV"
        )
    return from_sheets({str(k): rows.copy for k, rows in enumerate(page.tables, 1)}, "table")


def _skipped(element: ElementTree.Element, attribute: str, done: int = 0) -> int:
    """Empty rows and cells are left out, and the next one gives its position."""
    count = max(0, int(element.get(_SS + attribute, 0)) - done)
    if count > 1 << 20:
        raise PanelDataError("a cell of the workbook lies outside any sheet")
    return count


def _xml_value(cell: ElementTree.Element) -> Any:
    data = cell.find(_SS + "Data")
    text = "" if data is None else "".join(data.itertext()).strip()
    kind = None if data is None else data.get(_SS + "Type")
    if not text:
        return FORMULA if cell.get(_SS + "Formula") and kind != "String" else ""
    if kind == "Number" and re.fullmatch(r"-?\d*\.?\d+([eE][-+]?\d+)?", text):
        return int(text) if text.lstrip("-").isdigit() else float(text)
    return datetime.fromisoformat(text[:19]) if kind == "DateTime" else text


def _xml_rows(sheet: ElementTree.Element) -> Iterator[list[Any]]:
    line = 0
    for row in sheet.iter(_SS + "Row"):
        blank = _skipped(row, "Index", line + 1)
        yield from ([] for _ in range(blank))
        line += blank + 1
        cells: list[Any] = []
        for cell in row.findall(_SS + "Cell"):
            cells += [""] * _skipped(cell, "Index", len(cells) + 1)
            cells += [_xml_value(cell), *[""] * _skipped(cell, "MergeAcross")]
            check_cells(len(cells))
        yield cells


class _Page(HTMLParser):
    """Collects each table's rows. A merged cell keeps its text in its first place."""

    def __init__(self) -> None:
        super().__init__()
        self.tables: list[list[list[str]]] = []
        self._covered: dict[int, int] = {}  # the last row that a cell above reaches, by column
        self._column: int | None = None
        self._cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.tables.append([])
            self._covered, self._column = {}, None
        elif tag == "tr" and self.tables:
            self.tables[-1].append([])
            self._column = None
        elif tag in ("td", "th") and self.tables and self.tables[-1]:
            line, row = len(self.tables[-1]), self.tables[-1][-1]
            start = len(row)
            while self._covered.get(len(row), 0) >= line:
                row.append("")
            spans = {key: min(int(n), 1000) for key, n in attrs if n and n.isdecimal()}
            self._column = len(row)
            for _ in range(spans.get("colspan") or 1):
                self._covered[len(row)] = line + spans.get("rowspan", 1) - 1
                row.append("")
            self._cells += len(row) - start
            check_cells(self._cells)
        elif tag in ("br", "sup"):  # a footnote's number must not join the digits before it
            self.handle_data(" " if tag == "br" else " ^")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table"):
            self._column = None

    def handle_data(self, data: str) -> None:
        if self._column is not None:
            self.tables[-1][-1][self._column] += data
