"""Finds the table among a file's rows: its header, without titles, footers or empty columns."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._errors import PanelDataError, counted, listed, shown
from .._panel.tables import is_time_name

Row = tuple[int, list[Any]]
"""The line number, and the cells, with "" where empty."""

_DECIMAL = re.compile(r"[-+\u2212]?\d*[.,]\d+(?:[eE][-+]?\d+)?")
_YEAR_WITH_FRACTION = re.compile(r"[12]\d{3}[.,]\d+")


@dataclass(frozen=True)
class Table:
    frame: pd.DataFrame
    """Columns have distinct text names; the index holds line numbers."""
    notes: list[str]
    delimiter: str | None = None
    unnamed: tuple[str, ...] = ()
    codes: pd.DataFrame | None = None
    """The numbers behind Stata's value labels, shaped like `frame`."""

    def labels(self, name: str, role: str) -> pd.Series[Any]:
        column = self.frame[name]
        empty = column.index[column.isna() | (column.astype(object) == "")]
        if len(empty):
            raise PanelDataError(
                f"column {shown(name)} has no {role} on line {listed(empty)}; fill in every row "
                "(merged cells too), or remove the line"
            )
        return column


def from_frame(frame: pd.DataFrame) -> Table:
    if frame.size == 0:
        raise PanelDataError("the file holds no data")
    frame = frame.set_axis([str(name) for name in frame.columns], axis=1)
    _refuse_repeats(list(frame.columns))
    return Table(frame.set_axis(np.arange(1, len(frame) + 1)), [])


def _refuse_repeats(names: list[str]) -> None:
    repeated = [name for name, count in Counter(names).items() if count > 1]
    if repeated:
        raise PanelDataError(
            f"the header repeats {listed(repeated)}; give each column its own name"
        )


def _filled(cells: list[Any]) -> int:
    return len(cells) - cells.count("")


def _holds_data(cells: list[Any]) -> bool:
    """Whether a row has decimal numbers, which no header does."""
    texts = (str(cell).removesuffix(".0") for cell in cells)
    return any(
        _DECIMAL.fullmatch(text) and not _YEAR_WITH_FRACTION.fullmatch(text) for text in texts
    )


def _heads_periods(cells: list[Any]) -> bool:
    """A header known by its first name: Date before maturities like 0.25, or TIME before years."""
    rest = [str(cell) for cell in cells[1:] if cell != ""]
    return (
        is_time_name(cells[0])
        and len(rest) > 1
        and all(_DECIMAL.fullmatch(text) or text[:1].isdigit() for text in rest)
    )


def _without_eurostat_habits(header: list[Any], body: list[Row], notes: list[str]) -> None:
    """Its TSV packs the keys into one column, as in freq,unit,geo\\TIME_PERIOD, and writes flags
    after the values. Its workbooks name the rows on a line of their own."""
    if _filled(body[0][1]) == 1 and re.search(r"\((Labels|Codes)\)$", str(body[0][1][0])):
        header[0] = body.pop(0)[1][0]
    packed = re.fullmatch(r"((?:\w+,)+\w+)\\\w+", str(header[0]))
    if not packed or any(str(c[0]).count(",") != packed[1].count(",") for _, c in body):
        return
    header[:1] = packed[1].split(",")
    flags = 0
    for _, cells in body:
        values = [re.sub(r"(?<=[\d:]) [a-z]{1,4}$", "", str(cell)) for cell in cells[1:]]
        flags += sum(value != str(cell) for value, cell in zip(values, cells[1:], strict=True))
        cells[:] = [*cells[0].split(","), *values]
    if flags:
        notes.append(f"Ignored {counted(flags, 'flag')} after the values.")


def _find_header(rows: list[Row]) -> int:
    """The first row that names (nearly) every column that the rows below use."""
    first = rows[:300]
    usual = int(np.quantile([_filled(cells) for _, cells in first], 0.75, method="higher"))
    for k, (_, cells) in enumerate(first[:-1]):
        if _heads_periods(cells):
            return k
        if _holds_data(cells):
            break
        below = first[k + 1][1]
        comment = str(cells[0]).startswith("#") and (
            _filled(cells) != usual or not _holds_data(below)
        )
        # A header may lack the name of the first column; a title is shorter than the next row.
        nearly = _filled(cells) == usual - 1 and (cells[0] == "" or _holds_data(below))
        if not comment and (_filled(cells) >= usual or nearly):
            named_below = (
                not _holds_data(below)
                and _filled(below) > _filled(cells)
                and not any(re.search(r"\d", str(c)) for c in below)
            )
            if not named_below:
                return k
    raise PanelDataError("found no header; the row above the data must name every column")


def from_rows(rows: list[Row], notes: list[str], delimiter: str | None = None) -> Table:
    """`rows` are those that are not empty. `delimiter` is None for a worksheet."""
    if len(rows) < 2:
        raise PanelDataError("the file holds no data")
    top = _find_header(rows)
    header, body = rows[top][1], [row for row in rows[top + 1 :] if row[1] != rows[top][1]]
    if top:
        notes.append(f"Skipped {counted(top, 'line')} above the header.")
    count = len(body)
    body = [row for row in body if not _is_comment(row[1])]
    while body and len(header) > 1 and _is_footer(body[-1][1]):
        body.pop()
    if len(body) < count:
        notes.append(f"Skipped {counted(count - len(body), 'line')} of notes.")
    if len(body) > 1:
        _without_eurostat_habits(header, body, notes)
    if not body:
        raise PanelDataError("the file holds no data below its header")
    if delimiter is not None:
        if all(len(cells) == len(header) + 1 for _, cells in body) and any(c[-1] for _, c in body):
            header = ["", *header]  # R's write.table leaves out the name of the row names
        _check_widths(header, body)
    width = max(len(header), *(len(cells) for _, cells in body))
    if width * len(body) > 20 * sum(len(cells) for _, cells in body) + 10**6:
        raise PanelDataError(
            "the rows differ too much in length to be a table; look for stray cells"
        )
    grid = np.full((len(body), width), "", dtype=object)
    for k, (_, cells) in enumerate(body):
        grid[k, : len(cells)] = cells
    names = [" ".join(str(name).split()) for name in header] + [""] * (width - len(header))
    used = [c for c in range(width) if names[c] or (grid[:, c] != "").any()]
    unnamed = tuple(f"column {c + 1}" for c in used if not names[c])
    names = [names[c] or f"column {c + 1}" for c in used]
    _refuse_repeats(names)
    frame = pd.DataFrame(grid[:, used], [line for line, _ in body], names, dtype=object)
    return Table(frame, notes, delimiter, unnamed)


def _is_comment(cells: list[Any]) -> bool:
    return str(cells[0]).startswith("#") and _filled(cells) == 1


def _is_footer(cells: list[Any]) -> bool:
    """One or two cells of words, such as a source."""
    filled = [str(cell) for cell in cells if cell != ""]
    labelled = filled[0].endswith(":") or re.match(r"(?i)(source|note)s?\b", filled[0])
    return (
        bool(labelled)
        and not _holds_data(cells)
        or (len(filled) == 1 and bool(re.search(r"[^\W\d]{4}", filled[0])))
    )


def _check_widths(header: list[Any], body: list[Row]) -> None:
    """A short row is accepted only where the file as a whole leaves off empty cells."""
    named = max(k for k, name in enumerate(header) if name != "") + 1
    short = [(line, cells) for line, cells in body if len(cells) < named]
    long = [(line, cells) for line, cells in body if any(cells[len(header) :])]
    keeps_empty_cells = any(len(cells) == named and cells[-1] == "" for _, cells in body)
    if long or (short and (keeps_empty_cells or len(short) == 1)):
        line, cells = (long or short)[0]
        raise PanelDataError(
            f"line {line} has {counted(len(cells), 'field')}, beginning {shown(cells[0])}, and the "
            f"header has {named}; look for a stray or missing separator, or pass delimiter="
        )
