"""The sheets of Excel and OpenDocument workbooks."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from datetime import date, datetime
from functools import cache, partial
from itertools import islice
from typing import Any

from .._errors import optional_module
from . import native, refusals
from .cells import is_number
from .grid import from_rows
from .refusals import check_cells
from .table import FORMULA, Contents, Part, Row

Cells = Callable[[], Iterable[Iterable[Any]]]
"""Gives the rows of a sheet from the first on, with None or "" in an empty cell."""


def from_sheets(sheets: dict[str, Cells], noun: str = "sheet") -> Contents:
    def part(name: str, cells: Cells) -> Part:
        def weight() -> int:
            return sum(sum(map(is_number, row)) for _, row in islice(_rows(cells), 5000))

        return Part(name, lambda: from_rows(list(_rows(cells))), weight)

    return Contents([part(name, cells) for name, cells in sheets.items()], noun)


def _rows(cells: Cells) -> Iterator[Row]:
    total = 0
    for line, row in enumerate(cells(), 1):
        values = ["" if c is None else c.strip() if isinstance(c, str) else c for c in row]
        check_cells(total := total + len(values) + 1)
        if values.count("") < len(values):
            yield line, values


def _typed(cell: Any) -> Any:
    """A cell as openpyxl would give it, so that the year 1990 is not 1990.0."""
    if type(cell) is float and cell.is_integer() and abs(cell) < 1e15:
        return int(cell)
    return datetime(cell.year, cell.month, cell.day) if type(cell) is date else cell


def open_other(content: bytes) -> Contents:
    """OpenDocument and binary xlsb workbooks."""
    optional_module("python_calamine", "io")
    total, sheets = native.apart(native.calamine, content, refusals.MAX_FILE_CELLS)
    check_cells(total)

    def cells(name: str) -> Iterator[Iterable[Any]]:
        return (map(_typed, row) for row in sheets[name])

    return from_sheets({name: partial(cells, name) for name in sheets})


def open_xls(content: bytes) -> Contents:
    """Excel 97-2003. xlrd survives a damaged file, and tells an error cell from an empty one."""
    xlrd = optional_module("xlrd", "io")
    book = xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), on_demand=True, ragged_rows=True
    )

    def value(kind: int, cell: Any) -> Any:
        if kind == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell, book.datemode)
        if kind == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell]
        return bool(cell) if kind == xlrd.XL_CELL_BOOLEAN else _typed(cell)

    def cells(name: str) -> Iterator[Iterable[Any]]:
        sheet = book.sheet_by_name(name)
        return (map(value, sheet.row_types(k), sheet.row_values(k)) for k in range(sheet.nrows))

    return from_sheets({name: partial(cells, name) for name in book.sheet_names()})


def _has_formulas(archive: zipfile.ZipFile) -> bool:
    for name in archive.namelist():
        if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
            with archive.open(name) as file:
                end = b""
                while chunk := file.read(1 << 22):
                    if re.search(rb"<(?:\w{1,9}:)?f[ >]", end + chunk):
                        return True
                    end = chunk[-16:]
    return False


def open_xlsx(content: bytes, archive: zipfile.ZipFile) -> Contents:
    openpyxl = optional_module("openpyxl", "io")

    @cache
    def pages(values: bool) -> dict[str, Any]:
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=values)
        for page in book.worksheets:
            page.reset_dimensions()  # some writers record them wrongly
        return {page.title: page for page in book.worksheets}

    def cells(name: str) -> Iterable[Iterable[Any]]:
        if not formulas:
            return pages(True)[name].iter_rows(values_only=True)  # type: ignore[no-any-return]
        stale = re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml"))
        return _with_formulas_marked(pages(True)[name], pages(False)[name], bool(stale))

    formulas = _has_formulas(archive)
    return from_sheets({name: partial(cells, name) for name in pages(True)})


def _with_formulas_marked(values: Any, formulas: Any, stale: bool) -> list[list[Any]]:
    """A program that cannot calculate leaves its formulas empty. Or it stores 0 in all of them,
    and asks the next reader to recalculate, which is what `stale` says."""
    rows: list[list[Any]] = []
    places, total = [], 0
    for stored, written in zip(values.iter_rows(), formulas.iter_rows(), strict=True):
        check_cells(total := total + len(stored) + 1)
        rows.append([cell.value for cell in stored])
        for k, cell in enumerate(written):
            empty_text = stored[k].value is None and stored[k].data_type in ("s", "str")
            if cell.data_type == "f" and not empty_text:
                places.append((rows[-1], k))
    placeholders = stale and not any(row[k] for row, k in places)
    for row, k in places:
        if placeholders or row[k] is None:
            row[k] = FORMULA
    return rows
