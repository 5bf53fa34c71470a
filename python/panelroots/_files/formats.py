"""From the bytes of a file to its cells."""

from __future__ import annotations

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

import pandas as pd

from .._errors import PanelDataError, listed, optional_module, shown
from .grid import Row, Table, from_frame, from_rows

MAX_FILE_BYTES = 500_000_000
MAX_UNPACKED_BYTES = 2_000_000_000
MAX_FILE_CELLS = 100_000_000
_DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel workbook; save it as xlsx or CSV",
    b"\x1f\x8b": "compressed; unpack it first",
    b"%PDF": "a PDF; export its table as CSV",
}


def _too_large(what: str) -> PanelDataError:
    return PanelDataError(f"the file has more than {what}; load it yourself and pass it to Panel")


def _check_cells(count: int) -> None:
    if count > MAX_FILE_CELLS:
        raise _too_large(f"{MAX_FILE_CELLS:,} cells")


def read_table(path: Path, sheet: str | None, encoding: str | None, delimiter: str | None) -> Table:
    """The format is known by the first bytes, and by the name only for old Stata files."""
    if path.is_dir():
        raise PanelDataError(f"{path} is a folder; name a file in it")
    with path.open("rb") as file:
        large = path.stat().st_size > MAX_FILE_BYTES
        content = b"" if large else file.read(MAX_FILE_BYTES + 1)
    if large or len(content) > MAX_FILE_BYTES:
        raise _too_large(f"{MAX_FILE_BYTES // 10**6} MB")
    for mark, problem in _UNREADABLE.items():
        if content.startswith(mark):
            raise PanelDataError(f"{path.name} is {problem}")
    stata = content.startswith(b"<stata_dta>") or (
        path.suffix.lower() == ".dta" and b"\0" in content[:99]
    )
    if not (stata or content.startswith((b"PK\x03\x04", b"PAR1"))):
        return _read_text(content, encoding, delimiter)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and labels, which are not used
            if stata:
                return _read_stata(content)
            return (
                _read_parquet(content) if content[:4] == b"PAR1" else _read_workbook(content, sheet)
            )
    except (PanelDataError, ImportError):
        raise
    except Exception as error:  # these libraries raise many types on a damaged file
        raise PanelDataError(f"{path.name} is damaged or not a table: {error}") from error


def _read_stata(content: bytes) -> Table:
    """Value labels name the units, and the numbers behind them are the values."""
    codes = pd.read_stata(io.BytesIO(content), convert_categoricals=False)
    try:
        labelled = pd.read_stata(io.BytesIO(content))
    except ValueError:  # pandas refuses a column whose labels repeat; that one keeps its numbers
        labelled = codes.copy()
        for name in codes.select_dtypes("number").columns:
            if (codes[name].dropna() % 1 == 0).all():
                with suppress(ValueError):
                    labelled[name] = pd.read_stata(io.BytesIO(content), columns=[name])[name]
    return replace(from_frame(labelled), codes=from_frame(codes).frame)


def _read_parquet(content: bytes) -> Table:
    file = optional_module("pyarrow.parquet", "io").ParquetFile(io.BytesIO(content))
    _check_cells(file.metadata.num_rows * file.metadata.num_columns)
    frame = file.read().to_pandas()
    counts_rows = (
        frame.index.names == [None] and frame.index.dtype.kind == "i" and frame.index.min() < 1000
    )
    return from_frame(frame if counts_rows else frame.reset_index())


def _read_workbook(content: bytes, sheet: str | None) -> Table:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise _too_large(f"{MAX_UNPACKED_BYTES // 10**9} GB once unpacked")
        if "xl/workbook.xml" not in archive.namelist():
            raise PanelDataError(
                "the file is a zip archive but no xlsx workbook; unpack it, or save as xlsx"
            )
    book = optional_module("openpyxl", "io").load_workbook(
        io.BytesIO(content), read_only=True, data_only=True
    )
    sheets = {page.title: page for page in book.worksheets}
    for page in sheets.values():
        page.reset_dimensions()  # some writers record them wrongly
    if sheet is None:
        filled = [
            name for name, page in sheets.items() if len(list(islice(_sheet_rows(page), 6))) > 5
        ]
        named = [name for name in filled if name.lower() == "data"]
        if len(named or filled) > 1:
            raise PanelDataError(
                f"the workbook has the sheets {listed(filled, 20)}; choose one with sheet="
            )
        sheet = (named or filled or list(sheets))[0]
    if sheet not in sheets:
        raise PanelDataError(f"sheet={shown(sheet)} is not among {listed(sheets, 20)}")
    notes = [f"Read the sheet {shown(sheet)}."] if len(sheets) > 1 else []
    return from_rows(list(_sheet_rows(sheets[sheet])), notes)


def _sheet_rows(page: Any) -> Iterator[Row]:
    cells = 0
    for line, row in enumerate(page.iter_rows(values_only=True), 1):
        _check_cells(cells := cells + len(row) + 1)
        values = [
            "" if cell is None else cell.strip() if isinstance(cell, str) else cell for cell in row
        ]
        if any(value != "" for value in values):
            yield line, values


def _decode_legacy(content: bytes, fault: int, notes: list[str]) -> str:
    """Western text has an accent here and there. Runs of high bytes mean another script, or UTF-8
    with a damaged byte, and guessing would garble the names."""
    text = content.decode("cp1252", "replace")
    if "\ufffd" in text or re.search(
        rb"[\x80-\xff]{3}|[\xc2\xc3][\x80-\xbf]|[\x81-\x83][@-~][\x81-\x83]", content
    ):
        line = content.count(b"\n", 0, fault) + 1
        raise PanelDataError(
            f"the file is neither UTF-8 nor Windows-1252 text, from line {line} on; pass encoding="
            " with its code page, such as cp1251 or gbk"
        )
    notes.append(
        "The file is not UTF-8, and was read as Windows-1252; if names look wrong, pass encoding=."
    )
    return text


def _decode(content: bytes, encoding: str | None, notes: list[str]) -> str:
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    even, odd = content[0:2000:2].count(0), content[1:2000:2].count(0)
    if marked is None and max(even, odd) > min(len(content), 2000) / 5 > 4 * min(even, odd):
        marked = "utf-16-be" if even > odd else "utf-16-le"
    name = encoding or marked
    try:
        text = content.decode(name or "utf-8")
    except (LookupError, TypeError):
        raise PanelDataError(f"encoding={encoding!r} is not known") from None
    except UnicodeError as error:
        if name is not None:
            raise PanelDataError(
                f"the file is not valid {name} ({error}); pass another encoding="
            ) from None
        text = _decode_legacy(content, getattr(error, "start", 0), notes)
    if "\0" in text:
        raise PanelDataError(
            "the file has NUL bytes, so it is not text; nor is it xlsx, Stata or Parquet"
        )
    return text.replace("\ufeff", "").rstrip("\x1a")


def _split(text: str, delimiter: str, first_line: int = 0) -> Iterator[Row]:
    if delimiter == " ":
        text = re.sub(r"(?m)^[ \t]+|(?<![ \t])[ \t]+(?=\r?$)", "", text).replace("\t", " ")
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    line = first_line + 1
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            if any(cells):
                if reader.line_num + first_line > line + 3:
                    raise csv.Error("it runs over several lines")
                yield line, cells
            line = first_line + reader.line_num + 1
    except csv.Error as error:
        raise PanelDataError(
            f"line {line} cannot be read ({error}); look for an unclosed quote"
        ) from None


def _guess_delimiter(text: str) -> str:
    """The one that gives most rows the same width. A tie goes against commas and spaces, which
    also occur within numbers and names."""
    sample = text[:2_000_000]
    scores = {}
    for delimiter in ("\t", ";", "|", ",", " "):
        widths: Counter[int] = Counter()
        try:
            for _, row in islice(_split(sample, delimiter), 200):
                widths[len(row)] += 1
        except PanelDataError:
            pass  # the rows before the fault still count
        share = max((n / widths.total() for width, n in widths.items() if width > 1), default=0)
        if share >= (0.9 if delimiter == " " else 0.6):
            return delimiter
        scores[delimiter] = share / (3 if delimiter == " " else 1)
    return max(scores, key=scores.__getitem__) if any(scores.values()) else ","


def _read_text(content: bytes, encoding: str | None, delimiter: str | None) -> Table:
    notes: list[str] = []
    text = _decode(content, encoding, notes)
    declared = re.match(r'"?sep=([^"\r\n])"?\r?\n', text)
    if declared:
        text = text[declared.end() :]
    delimiter = delimiter or (declared[1] if declared else _guess_delimiter(text))
    _check_cells(text.count(delimiter) * (delimiter != " ") + text.count("\n"))
    if delimiter != ",":
        notes.append(f"Columns are separated by {_DELIMITERS.get(delimiter, repr(delimiter))}.")
    return from_rows(list(_split(text, delimiter, int(bool(declared)))), notes, delimiter)
