"""Finds the table among a file's rows, without titles, footers or empty columns."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from .._errors import PanelDataError, counted, listed, shown
from .._notes import routine
from .._panel.names import is_time_name, is_unit_name
from .cells import filled, holds_data, is_number, is_words
from .header import Header, find_header
from .limits import check_cells
from .options import Options
from .stacks import is_footer, unstacked
from .table import FORMULA, RECALCULATE, Row, Table, refuse_repeats

STRAY = "delete any stray cells, which Ctrl+End finds in a spreadsheet"


@dataclass(frozen=True)
class Outline:
    header: Header
    body: list[Row]
    titles: tuple[str, ...]
    notes: tuple[str, ...]
    options: Options
    regular: bool
    """Whether the body is the file's rows from its first to its last, as they stand."""


def refuse_stray(widths: dict[int, int], cells: int) -> None:
    """Before so many cells are spread out to the longest of these lines."""
    check_cells(cells)
    line = max(widths, key=widths.__getitem__, default=0)
    if widths and widths[line] * len(widths) > 100 * cells + 10**6:
        raise PanelDataError(f"line {line} reaches as far as column {widths[line]:,}; {STRAY}")


def from_rows(rows: list[Row], options: Options) -> Table:
    """`rows` are those that are not empty."""
    refuse_stray({line: len(cells) for line, cells in rows}, sum(len(cells) for _, cells in rows))
    outline = outline_of(rows, options)
    body, names = outline.body, outline.header.names
    width = max(len(names), *(len(cells) for _, cells in body))
    grid = np.full((len(body), width), "", dtype=object)
    for k, (_, cells) in enumerate(body):
        grid[k, : len(cells)] = cells
    names = names + [""] * (width - len(names))
    used = [c for c in range(width) if names[c] or (grid[:, c] != "").any()]
    frame = pd.DataFrame(grid[:, used], [line for line, _ in body], dtype=object)
    outline = replace(outline, header=replace(outline.header, names=names))
    return _with_merged_labels(finished(frame, used, outline))


def outline_of(rows: list[Row], options: Options) -> Outline:
    if len(rows) < 2:
        raise PanelDataError("the file holds no data")
    header = find_header(rows)
    above, below = rows[: header.start], rows[header.start + len(header.rows) :]
    notes: list[str] = (
        [routine(f"Skipped {counted(len(above), 'line')} above the header.")] if above else []
    )
    if header.levels:
        notes.append(routine(f"The header has {len(header.rows)} rows."))
    if any(FORMULA in cells for cells in header.rows):
        raise PanelDataError(f"the header has formulas with no stored value; {RECALCULATE}")
    body = [row for row in below if not _is_comment(row[1])]
    body = body[: _footer_start(body, header)]
    if len(body) < len(below):
        notes.append(routine(f"Skipped {counted(len(below) - len(body), 'line')} of notes."))
    stacked = unstacked(above, header, body)
    if stacked is not None:
        header, body = stacked
        notes.append(
            f"The file stacks several tables, whose titles became {shown(header.names[-1])}."
        )
    body = [row for row in body if row[1] not in header.rows]
    if not body:
        raise PanelDataError("the file holds no data below its header")
    if options.delimiter is not None and stacked is None:
        width = len(header.names)
        if all(len(cells) == width + 1 for _, cells in body) and any(c[-1] for _, c in body):
            header = replace(header, names=["", *header.names])  # R leaves out the row names' name
        _check_widths(header.names, body)
    titles = tuple(str(cell) for _, cells in above for cell in cells if cell != "")
    regular = (
        stacked is None
        and body == below[: len(body)]
        and all(len(cells) == len(header.names) for _, cells in body)
        and filled(body[0][1]) > is_words(body[0][1][0])
    )
    return Outline(header, body, titles, tuple(notes), options, regular)


def finished(frame: pd.DataFrame, used: list[int], outline: Outline) -> Table:
    """`frame` holds the body's columns at the positions `used`."""
    header = outline.header
    names = [header.names[c] or f"column {c + 1}" for c in used]
    refuse_repeats(names)
    frame.columns = pd.Index(names, dtype=object)
    table = Table(
        frame,
        outline.notes,
        outline.options,
        tuple(f"column {c + 1}" for c in used if not header.names[c]),
        levels={
            n: header.levels[c] for n, c in zip(names, used, strict=True) if c < len(header.levels)
        },
        titles=outline.titles,
    )
    return _unpacked(table)


def _unpacked(table: Table) -> Table:
    """Eurostat packs the keys into one column, as in freq,unit,geo\\TIME_PERIOD, and writes flags
    after the values."""
    name = next((name for name in table.names[:12] if "\\" in name), "")
    packed = re.fullmatch(r"(\w+(?:,\w+)*)\\\w+", name)
    if not packed:
        return table
    keys = packed[1].split(",")
    cells = [str(label).split(",") if keys[1:] else [label] for label in table.groups.labels(name)]
    if any(len(row) != len(keys) for row in cells):
        return table
    columns = pd.DataFrame(
        np.array(cells, object)[table.groups.codes(name)], table.frame.index, keys, object
    )
    frame = pd.concat([columns, table.frame.drop(columns=name)], axis=1)
    refuse_repeats(frame.columns.tolist())
    return replace(table, frame=frame, flagged=True)


def _with_merged_labels(table: Table) -> Table:
    """A label that stands only on the first of its rows, as in merged cells, holds for them all."""
    merged = {}
    for name in table.names[:3]:
        cells = table.frame[name].to_numpy()
        starts = np.flatnonzero(cells != "")
        if not (len(starts) and starts[0] == 0 and len(starts) <= len(cells) / 2):
            break
        labels = cells[starts]
        is_label = is_time_name(name) or is_unit_name(name) or all(map(is_words, labels))
        if not is_label or (labels[1:] == labels[:-1]).any():
            break
        merged[name] = np.repeat(labels, np.diff(starts, append=len(cells)))
    if not merged:
        return table
    frame = table.frame.copy()
    for name, cells in merged.items():
        frame[name] = pd.Series(cells, frame.index, object)
    note = f"Empty cells in {listed(merged)} were read as merged with the label above them."
    return replace(table, frame=frame).noted(note)


def _is_comment(cells: list[Any]) -> bool:
    return str(cells[0]).startswith("#") and filled(cells) == 1


def _footer_start(body: list[Row], header: Header) -> int:
    """Sources and legends follow the last row that has numbers."""
    if len(header.names) < 2:
        return len(body)
    end = last = len(body)
    while last and _is_sparse(body[last - 1][1], header):
        last -= 1
    last = max(last, 1)
    data = body[last - 1][1] if body else []
    notes = [is_footer(cells) or _misfits(cells, data) for _, cells in body[last:]]
    for k in range(last, end):
        line, cells = body[k]
        apart = line > body[k - 1][0] + 1 or str(cells[0]).endswith(":")
        if notes[k - last] and (apart or (is_footer(cells) and all(notes[k - last :]))):
            end = k
            break
    while end and is_footer(body[end - 1][1]):
        end -= 1
    return end


def _misfits(cells: list[Any], data: list[Any]) -> bool:
    return any(is_words(a) and is_number(b) for a, b in zip(cells, data, strict=False))


def _is_sparse(cells: list[Any], header: Header) -> bool:
    count = filled(cells)
    few = count < filled(header.names) - 1 or not any(map(is_number, cells))
    return count <= 3 and few and not holds_data(cells)


def _check_widths(names: list[str], body: list[Row]) -> None:
    """A short row is accepted only where the file as a whole leaves off empty cells."""
    named = max(k for k, name in enumerate(names) if name != "") + 1
    short = [(line, cells) for line, cells in body if len(cells) < named]
    long = [(line, cells) for line, cells in body if any(cells[len(names) :])]
    keeps_empty_cells = any(len(cells) == named and cells[-1] == "" for _, cells in body)
    if long or (short and (keeps_empty_cells or len(short) == 1)):
        line, cells = (long or short)[0]
        raise PanelDataError(
            f"line {line} has {counted(len(cells), 'field')}, beginning {shown(cells[0])}, and the "
            f"header has {named}; look for a stray or missing separator, or pass delimiter="
        )
