"""Runs other projects' readers in a process of their own, where a damaged file cannot crash the
caller's, nor a warning reach it. That process runs this file as a script, so it imports nothing
from the package. Each reader gives a number of cells and, within the limit, what it read."""

from __future__ import annotations

import io
import pickle
import re
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from typing import Any

_START = """import sys
sys.path[:] = sys.argv[2:]
import runpy
runpy.run_path(sys.argv[1], run_name="__main__")"""
#: The formats of SAS and SPSS that show a day as its month, quarter, year or the like.
_DATE_FORMAT = re.compile(
    r"(?i)(date|day|mon|yy|mm|dd|year|qtr|week|word|jul|[eb]8601da|is8601da|nldate|eurdf(?!dt)"
    r"|moyr|qyr|wkyr)(?!time|ampm|ss)"
)


def readstat(content: bytes, most_cells: int, function: str) -> tuple[int, Any]:
    """The columns, value labels and variable labels of an SPSS or SAS file."""
    read = getattr(import_module("pyreadstat"), function)
    about = read(io.BytesIO(content), metadataonly=True, output_format="dict")[1]
    cells = (about.number_rows or 0) * about.number_columns
    if cells > most_cells:
        return cells, None
    formats = list(filter(None, about.original_variable_types.values()))
    columns, about = read(
        io.BytesIO(content),
        output_format="dict",
        row_limit=most_cells // max(about.number_columns, 1) + 1,  # some files do not say
        extra_date_formats=list(filter(_DATE_FORMAT.match, formats)),
        extra_datetime_formats=[name for name in formats if name.upper().startswith("DT")],
    )
    found = columns, about.variable_value_labels, about.column_names_to_labels
    return sum(map(len, columns.values())), found


def calamine(content: bytes, most_cells: int, only: str | None) -> tuple[int, Any]:
    """The cells that are not empty, by sheet, line and column. `only` may name the one to read."""
    library = import_module("python_calamine")
    if __name__ == "__main__":
        # It spreads a sheet out to its farthest cell, which may be a stray one.
        with suppress(ImportError, ValueError, OSError):
            resource = import_module("resource")
            resource.setrlimit(resource.RLIMIT_DATA, (300_000_000 + 40 * len(content),) * 2)
    book = library.CalamineWorkbook.from_filelike(io.BytesIO(content))
    cells, sheets = 0, dict[str, Any]()
    for about in book.sheets_metadata:
        if only in book.sheet_names and about.name != only:
            sheets[about.name] = {}
        elif about.typ == library.SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name, load_merged_cells=False)
            if (cells := cells + sheet.height * sheet.width) > most_cells:
                return cells, None
            left = sheet.start[1] if sheet.height else 0
            rows = sheet.iter_rows(preserve_errors=True, empty_as_none=True) if sheet.height else ()
            sheets[about.name] = {
                line: {
                    k: cell.value if type(cell) is library.CellError else cell
                    for k, cell in enumerate(row, left)
                    if cell is not None
                }
                for line, row in enumerate(rows, 1)
                if row.count(None) < len(row)
            }
    return cells, sheets


def rdata(content: bytes, most_cells: int, script: str) -> tuple[int, Any]:
    """The tables among R's objects, by name. `script` is the path of r_objects.py."""
    tables = import_module("runpy").run_path(script)["tables_in"](content)
    cells = sum(getattr(table, "size", 0) for table in tables.values())
    return cells, None if cells > most_cells else tables


def apart(reader: Callable[..., tuple[int, Any]], *arguments: Any) -> tuple[int, Any]:
    """Calls one of the readers above."""
    if not sys.executable or getattr(sys, "frozen", False):  # there is no Python to start
        return reader(*arguments)
    done = subprocess.run(
        [sys.executable, "-W", "ignore", "-c", _START, __file__, *map(str, sys.path)],
        input=pickle.dumps((reader.__name__, arguments)),
        capture_output=True,
    )
    said = done.stderr.decode(errors="replace").strip()
    if done.returncode and re.search("memory allocation|MemoryError|Cell limit", said):
        raise MemoryError
    if done.returncode:
        raise ValueError(said.rpartition("\n")[2].rpartition("Error: ")[2] or "its reader stopped")
    found: tuple[int, Any] = pickle.loads(done.stdout.partition(b"\0result\0")[2])
    return found


if __name__ == "__main__":
    name, given = pickle.load(sys.stdin.buffer)
    result = pickle.dumps(globals()[name](*given))
    sys.stdout.buffer.write(b"\0result\0" + result)  # the libraries may print before it
