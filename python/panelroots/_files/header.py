"""Finds the header among a file's rows. It may be several rows, with merged cells."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._errors import PanelDataError
from .._panel.names import is_time_name, is_unit_name
from .._panel.time_column import has_year, part_of_year
from .cells import filled, has_digit, holds_data, is_number, is_words, starts_as_number
from .forecasts import is_mark
from .numbers import MISSING
from .table import Row

_MOST_ROWS = 15
_ABOUT_COLUMNS = re.compile(r"(?i)(units?( of measure\w*)?|measure|currency|code|description):?")


@dataclass(frozen=True)
class Header:
    start: int
    rows: list[list[Any]]
    """As they are written, from the row `start` on."""
    names: list[str]
    """With "" where a column has none."""
    levels: list[tuple[str, ...]]
    """Each column's cell in each row, with merged cells filled in; empty if there is one row."""


def tidy_cell(cell: Any) -> str:
    return " ".join(str(cell).split())


def _heads_periods(cells: list[Any]) -> bool:
    """A header known by its first name: Date before maturities like 0.25, or TIME before years."""
    rest = [cell for cell in cells[1:] if cell != "" and cell != cells[0]]
    return is_time_name(cells[0]) and len(rest) > 1 and all(map(starts_as_number, rest))


def _full_row(rows: list[Row]) -> int:
    """The first row that names (nearly) every column that the rows below use."""
    first = rows[:300]
    usual = int(np.quantile([filled(cells) for _, cells in first], 0.75, method="higher"))
    for k, (_, cells) in enumerate(first[:-1]):
        if _heads_periods(cells):
            return k
        if holds_data(cells) and not (filled(cells) == 2 < usual - 1 and is_words(cells[0])):
            break
        below = first[k + 1][1]
        comment = str(cells[0]).startswith("#") and (
            filled(cells) != usual or not holds_data(below)
        )
        # A header may lack the name of the first column; a title is shorter than the next row.
        nearly = filled(cells) == usual - 1 and (cells[0] == "" or holds_data(below))
        covers = 3 < filled(below) <= filled(cells) and holds_data(below)  # later tables are wider
        if not comment and (
            filled(cells) >= usual or nearly or covers or _heads_years(cells, usual)
        ):
            named_below = (
                not holds_data(below)
                and filled(below) > filled(cells)
                and not any(map(has_digit, below))
            )
            if not named_below:
                return k
    raise PanelDataError("found no header; the row above the data must name every column")


def _heads_years(cells: list[Any], usual: int) -> bool:
    """Years above the values, with no names above the labels or the flags."""
    years = [str(cell) for cell in cells[1:] if cell != ""]
    enough = len(years) >= max(4, usual / 2) and len(set(years)) == len(years)
    return enough and cells[0] == "" and all(len(text) < 11 and has_year(text) for text in years)


def _cell(cells: list[Any], column: int) -> Any:
    return cells[column] if column < len(cells) else ""


def _levels_of(rows: list[list[Any]]) -> list[tuple[str, ...]]:
    """A merged cell has its text in the first of its columns."""
    width = max(map(len, rows))
    texts = [[tidy_cell(_cell(cells, k)) for k in range(width)] for cells in rows]
    for depth in reversed(range(len(texts) - 1)):
        upper, lower = texts[depth], texts[depth + 1]
        for k in range(1, width):
            if not upper[k] and lower[k] and not (k == 1 and _names_labels(upper[0])):
                upper[k] = upper[k - 1]
    return list(zip(*texts, strict=True))


def _names_labels(cell: Any) -> bool:
    return is_time_name(cell) or is_unit_name(str(cell))


def _repeats(names: list[Any]) -> bool:
    named = [name for name in names if any(name)]
    return len(set(named)) < len(named)


class _Block:
    """Grows a header from one row, down and then up."""

    def __init__(self, rows: list[Row], start: int) -> None:
        self._all, self.start, self.stop = rows, start, start + 1
        self.rows = [rows[start][1]]
        self.index_names: list[Any] = []
        below = [cells for _, cells in rows[start + 1 : start + _MOST_ROWS + 8]]
        self._sample = below[-8:] if len(below) > 12 else below[len(below) // 2 :]
        self._numeric = [k for k in range(min(len(self.rows[0]), 200)) if self._holds_numbers(k)]

    def _holds_numbers(self, column: int) -> bool:
        cells = [_cell(row, column) for row in self._sample]
        return sum(map(is_number, cells)) > sum(map(is_words, cells))

    def _is_incomplete(self) -> bool:
        levels = _levels_of(self.rows)
        blank = sum(k < len(levels) and not any(levels[k]) for k in self._numeric)
        return blank > 1 or _repeats(levels)

    def _describes_columns(self, cells: list[Any]) -> bool:
        """Codes, units of measure, or quarters under their years."""
        if holds_data(cells):
            return False
        if all(str(cell).lower() in MISSING for cell in cells):
            return True
        values = [_cell(cells, k) for k in self._numeric]
        if any(map(is_time_name, cells)) and not any(map(is_number, cells)):
            return True
        dated = all(has_year(str(row[0])) for row in self._sample)
        if dated and is_words(cells[0]) and not has_digit(cells[0]):
            return True
        periods = all(
            re.fullmatch(r"(\d\d?)?", text) or has_year(text) for text in map(str, values)
        )
        if periods and self._is_incomplete():
            before, after = (
                len(set(_levels_of(rows))) for rows in (self.rows, [*self.rows, cells])
            )
            return any(values) and after >= 1.5 * before and not (dated and has_digit(cells[0]))
        under_time = [_cell(cells, k) for k, name in enumerate(self.rows[0]) if is_time_name(name)]
        if cells[0] == "" and under_time and not any(under_time):
            return True
        if any(map(is_number, cells)) or 2 * sum(map(is_words, values)) < max(len(values), 1):
            return False
        return bool(
            cells[0] == ""
            or _ABOUT_COLUMNS.fullmatch(str(cells[0]))
            or any(not has_digit(cell) for cell in under_time)
            or self._is_incomplete()
        )

    def _names_index(self, cells: list[Any]) -> bool:
        """A row that only names the columns of labels, as pandas and Eurostat write it."""
        places = [k for k, cell in enumerate(cells) if cell != ""]
        if places[-1] >= min(5, len(self.rows[0]) - 2):
            return False
        under_level = len(self.rows) > 1 and is_time_name(_cell(self.rows[-1], places[-1]))
        return all(
            _names_labels(cell)
            or re.search(r"\((Labels|Codes)\)$", str(cell))
            or (under_level and is_words(cell))
            for cell in (cells[k] for k in places)
        )

    def _lacks_years(self) -> bool:
        """Whether the header is months or quarters, under a row of years."""
        names, above = self.rows[0], self._all[self.start - 1][1] if self.start else []
        parts = sum(part_of_year(name) is not None for name in names[:60])
        years = [cell for cell in above[1:] if cell != ""]
        timed = any(map(is_time_name, names))
        return parts >= 4 and not timed and bool(years) and all(has_year(str(y)) for y in years)

    def grow(self) -> None:
        while self.stop < len(self._all) - 1 and len(self.rows) < _MOST_ROWS:
            cells = self._all[self.stop][1]
            if self._names_index(cells):
                self.index_names = cells[: max(k for k, c in enumerate(cells) if c != "") + 1]
                self.stop += 1
                break
            if cells == self.rows[0] or not self._describes_columns(cells):
                break
            self.rows.append(cells)
            self.stop += 1
        labels = len(self.index_names)
        above = self._all[self.start - 1][1] if self.start else [""]
        forecast = above[0] == "" and any(
            is_mark(str(cell)) for cell in above if len(str(cell)) < 20
        )
        if not (forecast or _repeats(_levels_of(self.rows)[labels:]) or self._lacks_years()):
            return
        for count in range(1, min(self.start, 3) + 1):
            rows = [cells for _, cells in self._all[self.start - count : self.start]] + self.rows
            if not _repeats(_levels_of(rows)[labels:]):
                self.start, self.rows = self.start - count, rows
                return


def _names_of(levels: list[tuple[str, ...]], rows: list[list[Any]]) -> list[str]:
    """One row gives the names if it tells the columns apart; otherwise the rows are joined."""
    for depth in sorted((0, len(rows) - 1), key=lambda k: not any(map(is_time_name, rows[k]))):
        names = [cells[depth] for cells in levels]
        if not _repeats(names) and filled(names) > len(names) / 2:
            return [n or next(filter(None, c), "") for n, c in zip(names, levels, strict=True)]
    shared = Counter(cells[-1] for cells in levels)
    if any(not cells[0] and shared[cells[-1]] > 1 for cells in levels if cells[-1]):
        raise PanelDataError(
            "the header has several rows, and its upper names do not begin above the first of "
            "their columns; repeat each above every column that it covers"
        )
    return [
        next((cell for cell in reversed(cells) if _names_labels(cell)), "")
        * (k < 3 and shared[cells[-1]] < 2)
        or " ".join(dict.fromkeys(filter(None, cells)))
        for k, cells in enumerate(levels)
    ]


def find_header(rows: list[Row]) -> Header:
    block = _Block(rows, _full_row(rows))
    block.grow()
    levels = _levels_of(block.rows)
    several = len(block.rows) > 1
    names = _names_of(levels, block.rows) if several else [cells[0] for cells in levels]
    names[: len(block.index_names)] = map(tidy_cell, block.index_names)
    written = [cells for _, cells in rows[block.start : block.stop]]
    return Header(block.start, written, names, levels if several else [])
