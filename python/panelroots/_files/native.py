"""Runs the readers written in C and Rust in a process of their own, for a damaged file can crash
them. That process runs this file as a script, so it imports nothing from the package."""

from __future__ import annotations

import io
import pickle
import subprocess
import sys
from collections.abc import Callable
from importlib import import_module
from typing import Any

_START = """import sys
sys.path[:] = sys.argv[2:]
import runpy
runpy.run_path(sys.argv[1], run_name="__main__")"""


def readstat(content: bytes, function: str, most_cells: int) -> tuple[int, Any]:
    """The number of cells and, within the limit, the columns, value labels and variable labels."""
    read = getattr(import_module("pyreadstat"), function)
    about = read(io.BytesIO(content), metadataonly=True, output_format="dict")[1]
    cells = (about.number_rows or 0) * about.number_columns
    if cells > most_cells:
        return cells, None
    rows = most_cells // max(about.number_columns, 1) + 1  # some files do not say how many
    columns, about = read(io.BytesIO(content), output_format="dict", row_limit=rows)
    found = columns, about.variable_value_labels, about.column_names_to_labels
    return sum(map(len, columns.values())), found


def calamine(content: bytes, most_cells: int) -> tuple[int, Any]:
    """The number of cells and, within the limit, the rows of each sheet."""
    library = import_module("python_calamine")
    book = library.CalamineWorkbook.from_filelike(io.BytesIO(content))
    cells, sheets = 0, {}
    for about in book.sheets_metadata:
        if about.typ == library.SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            cells += (sheet.total_height + 1) * (sheet.total_width + 1)
            if cells > most_cells:
                return cells, None
            sheets[about.name] = sheet.to_python(skip_empty_area=False)
    return cells, sheets


def apart(reader: Callable[..., tuple[int, Any]], *arguments: Any) -> tuple[int, Any]:
    """Calls one of the readers above."""
    if not sys.executable or getattr(sys, "frozen", False):  # there is no Python to start
        return reader(*arguments)
    done = subprocess.run(
        [sys.executable, "-c", _START, __file__, *map(str, sys.path)],
        input=pickle.dumps((reader.__name__, arguments)),
        capture_output=True,
    )
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip().splitlines()
        raise ValueError(said[-1].rpartition("Error: ")[2] if said else "its reader stopped")
    found: tuple[int, Any] = pickle.loads(done.stdout.partition(b"\0result\0")[2])
    return found


if __name__ == "__main__":
    name, given = pickle.load(sys.stdin.buffer)
    result = pickle.dumps(globals()[name](*given))
    sys.stdout.buffer.write(b"\0result\0" + result)  # the libraries may print before it
