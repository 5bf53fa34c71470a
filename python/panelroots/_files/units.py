"""Which column of a table names its units."""

from __future__ import annotations

from typing import Any

import pandas as pd

from .._errors import PanelDataError, listed
from .._panel.groupings import Codes, count, factorized
from .labels import (
    is_code_name,
    is_place_name,
    is_series_name,
    is_unit_name,
    tidy_name,
    unit_labels,
)
from .numbers import looks_numeric
from .reading import Reading
from .refusals import ChoiceError, offered
from .stacks import TITLE
from .table import Table


class _Finder:
    def __init__(self, reading: Reading, names: list[str], times: Codes | None) -> None:
        self._table, self._groups = reading.table, reading.table.groups
        self._style, self._times = reading.options.style, times
        self._series = [name for name in names if is_series_name(name)]
        self._names = [name for name in names if name not in self._series] or names
        self._rows = len(self._table.frame)

    def _fits(self, name: str) -> bool:
        """In a long table a unit has several rows."""
        return self._times is None or 2 * self._groups.count(name) <= self._rows

    def _is_key(self, name: str) -> bool:
        others = () if self._times is None else (self._times,)
        return count(self._groups.codes(name), *others) == self._rows

    def _varying(self, names: list[str]) -> list[str]:
        return [name for name in names if self._groups.count(name) > 1]

    def _is_measure(self, name: str) -> bool:
        """A column called Unit may hold tonnes and hectares."""
        follows = (self._groups.determines(series, name) for series in self._series)
        return tidy_name(name) == "unit" and (not self._is_key(name) or any(follows))

    def _has_fractions(self, name: str) -> bool:
        first = self._table.frame[name].iloc[:100]
        return name in self._table.numeric and bool((first.dropna() % 1 != 0).any())

    def _one_of(self, names: list[str], finest: bool = False) -> str | None:
        """A name and a code are the same grouping, so either will do; a region is a coarser one."""
        names = self._varying(names) or names
        if len(names) < 2:
            return names[0] if names else None
        total = self._groups.count(*names)
        alike = [name for name in names if self._groups.count(name) == total]
        if not alike or (alike[0] != names[0] and (not finest or self._varying(self._series))):
            return None
        return next((n for n in alike if not self._table.empty_cells(n).any()), alike[0])

    def _keyed(self, names: list[str]) -> list[str]:
        return [n for n in names if self._times is not None and self._is_key(n)] or names

    def find(self) -> str:
        named = [name for name in self._names if is_unit_name(name) and self._fits(name)]
        places = [name for name in self._names if is_place_name(name) and self._fits(name)]
        places.sort(key=is_code_name)
        if len(named) + len(places) > 1:
            named = [name for name in named if not self._is_measure(name)] or (
                places if named else []
            )
        if named and not self._varying(named) and self._varying(places):
            named = places
        found = self._keyed(named) if named[1:] else named
        if not found:
            labels = [n for n in self._names if not self._has_fractions(n) and self._fits(n)]
            labels = self._keyed(labels + [TITLE] * (TITLE in self._series))
            found = [n for n in labels if not looks_numeric(self._table, n, self._style)] or labels
            found = [name for name in found if name != TITLE] or found
            if places and not self._varying(found):
                found = places
        unit = self._one_of(found, bool(named))
        if unit is None and not named and self._varying(places):
            unit = self._one_of(self._keyed(places), True)
        if unit is not None:
            return unit
        choices = self._varying(found or [name for name in self._series if self._fits(name)])
        choices = [name for name in choices if not self._table.empty_cells(name).any()]
        if not choices:
            raise PanelDataError(
                f"none of the columns {listed(self._names, 20) or 'left'} can name the units; add "
                "one, or keep one row for each period"
            )
        message = (
            f"cannot tell which column holds the unit; pass unit= with one of {offered(choices)}"
        )
        raise ChoiceError(message, "unit", choices)


def find_unit(reading: Reading, names: list[str], times: Codes | None) -> str:
    """A column called like a unit, or else the only one that can be. `times` numbers the rows'
    periods, unless these run across."""
    unit: str | None = reading.options.unit
    return unit or _Finder(reading, names, times).find()


def units_of(table: Table, name: str) -> tuple[Codes, pd.Index[Any]]:
    """The number of each row's unit, and their labels in the order of their first rows."""
    whole = table.frame[name].dtype == "int64"
    if table.parsed and name in table.numeric and (not whole or table.parsed.pads_numbers()):
        codes, cells = factorized(table.written([name])[name])
        cells = cells.tolist()
    else:
        codes, cells = table.groups.codes(name), table.groups.labels(name)
    labels = unit_labels(cells).rename(name)
    if labels.tolist() == cells or labels.is_unique:
        return codes, labels
    merged, labels = factorized(labels)
    return merged[codes], labels.rename(name)
