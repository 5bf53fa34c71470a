"""Works out which way a table runs, and which columns hold the unit and the values."""

from __future__ import annotations

import re
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from .._errors import PanelDataError, first_few, listed, shown
from .._panel import tables
from .._panel.panel import Panel, over
from .._panel.tables import Floats, Matrix
from .grid import Table
from .labels import refuse_misspelt, tidy_name, unit_labels
from .numbers import NumberStyle, holds_only_words, looks_numeric, parse_numbers
from .times import TimeFinder

LAYOUTS = ("long", "wide", "across")
_UNIT_NAME = re.compile(
    r"(unit|id|i|country|countries|firm|company|state|region|entity|panel|individual|person|"
    r"household|ticker|symbol|iso[23]?c?|geo|location|ref.?area|economy|code|name)"
    r"([ _.]?(name|code|id))?"
)
_SERIES_NAME = re.compile(r"(series|indicator|variable|subject|measure)([ _.]?(name|code))?")
_STUB = re.compile(r"([^\W\d]\w*?)[ _.]?((?:1[5-9]|2[0-2])\d\d)")
_TOTALS = ("total", "grand total", "sum", "average", "mean", "world")

Reading = tuple[Matrix, Hashable, str]
"""The values, their name, and how they were read."""


class Source:
    """A table with its layout settled."""

    def __init__(
        self,
        table: Table,
        style: NumberStyle,
        layout: str | None,
        unit: Hashable | None,
        time: Hashable | None,
        dayfirst: bool | None,
    ) -> None:
        self._table, self._frame, self._style, self._dayfirst = table, table.frame, style, dayfirst
        self._names: list[str] = list(self._frame.columns)
        self._unit = None if unit is None else self._column(unit, "unit")
        self._time = [] if time is None else [self._column(time, "time")]
        self._finder = TimeFinder(table, style, self._unit, dayfirst)
        if layout in (None, "across") and not self._time:
            self._periods = self._finder.across(insist=layout == "across")
            layout = "across" if self._periods else None
        elif layout == "across":
            raise PanelDataError(
                'with layout="across" the periods are in the header; leave out time='
            )
        if layout != "across":
            self._time = self._time or self._finder.columns()
            self._times = self._finder.labels(self._time)
            if layout is None:
                one_row_a_period = len(self._times) < 1.2 * self._times.nunique()
                named_unit = self._unit or any(
                    tidy_name(n) in ("unit", "country") for n in self._names
                )
                layout = "wide" if one_row_a_period and not named_unit else "long"
        self._layout = layout

    def panel(self, value: Hashable | None = None) -> Panel:
        notes = list(self._table.notes)
        read = {"long": self._long, "wide": self._wide, "across": self._across}[str(self._layout)]
        matrix, name, chosen = read(value, notes)
        totals = [
            u for u in (() if matrix.units is None else matrix.units) if tidy_name(u) in _TOTALS
        ]
        if totals:
            notes.append(f"{listed(totals)} looks like a total, but is tested as a unit.")
        matrix = replace(matrix, notes=(chosen, *notes, *matrix.notes), source_rows=None)
        return Panel(over(matrix, name))

    def _column(self, name: Hashable, role: str) -> str:
        matches = [n for n in self._names if n == str(name)]
        matches = matches or [n for n in self._names if tidy_name(n) == tidy_name(name)]
        if len(matches) != 1:
            raise PanelDataError(
                f"the file has no column {shown(name)} for the {role}; it has"
                f" {listed(self._names, 20)}"
            )
        return matches[0]

    def _numbers(self, frame: pd.DataFrame, units: Any, notes: list[str]) -> Floats:
        """`units` numbers the unit of each cell, and is broadcast to the frame's shape."""

        def locate(k: int) -> str:
            row, column = divmod(k, frame.shape[1])
            return f"line {frame.index[row]}, column {shown(frame.columns[column])}"

        if self._table.codes is not None:
            frame = self._table.codes.loc[frame.index, frame.columns]
        dated = any(dtype.kind in "mM" for dtype in frame.dtypes)
        cells = (frame.astype(object) if dated else frame).to_numpy().ravel()
        groups = np.broadcast_to(units, frame.shape).ravel()
        values = parse_numbers(cells, groups, self._style, self._table.delimiter, locate, notes)
        return values.reshape(frame.shape)

    def _time_words(self) -> str:
        return "time in " + " and ".join(map(shown, self._time))

    def _describes_time(self, name: str) -> bool:
        return len(name) > 1 and self._finder.names_time(name)

    def _wide(self, value: Hashable | None, notes: list[str]) -> Reading:
        if value is not None:
            raise PanelDataError(
                "the file has one row for each period, so each column is a unit; leave out the"
                f" value {shown(value)}, or select it from the panel"
            )
        names = [name for name in self._names if name not in self._time]
        timed = [name for name in names if self._describes_time(name)]
        if timed:
            notes.append(f"Left out {listed(timed)}, as describing the time.")
            names = [name for name in names if name not in timed]
        remarks = [name for name in names if holds_only_words(self._frame[name], self._style)]
        if 0 < len(remarks) < len(names):
            notes.append(f"Left out {listed(remarks)}, where there is only text.")
            names = [name for name in names if name not in remarks]
        stray = [name for name in names if name in self._table.unnamed]
        if stray and (stray != names[:1] or not self._counts_rows(stray[0])):
            raise PanelDataError(
                f"{listed(stray)} has no name; name the unit, or remove the column"
            )
        names = names[len(stray) :]
        frame = pd.DataFrame(
            self._numbers(self._frame[names], np.arange(len(names)), notes),
            pd.Index(self._times),
            unit_labels(names),
        )
        chosen = f"Read as a wide table: {self._time_words()}, and a column for each unit."
        return (
            tables.from_wide(frame.rename_axis(self._time[0]), None, self._dayfirst),
            None,
            chosen,
        )

    def _counts_rows(self, name: str) -> bool:
        column = self._frame[name]
        return bool(column.is_unique and column.astype(str).str.isdigit().all())

    def _find_unit(self, frame: pd.DataFrame, candidates: list[str]) -> str:
        """A column called like a unit, or else the only one that can be."""
        if self._unit is not None:
            return self._unit
        long = self._layout == "long"
        candidates = [
            n for n in candidates if not _SERIES_NAME.fullmatch(tidy_name(n))
        ] or candidates
        counts = {name: frame[name].nunique() for name in candidates}
        possible = [n for n in candidates if not long or 2 * counts[n] <= len(frame)]
        named = [name for name in possible if _UNIT_NAME.fullmatch(tidy_name(name))]
        if long and len(named) != 1:
            times = self._times[frame.index]
            keyed = [
                n for n in possible if not pd.concat([frame[n], times], axis=1).duplicated().any()
            ]
            named, possible = [n for n in named if n in keyed] or named, keyed or possible
        found = (
            named or [n for n in possible if not looks_numeric(frame[n], self._style)] or possible
        )
        found = [name for name in found if counts[name] > 1] or found
        # A name and a code are the same grouping, so either will do.
        if not found or len(frame[found].drop_duplicates()) > counts[found[0]]:
            raise PanelDataError(
                "cannot tell which column holds the unit; pass unit= with one of"
                f" {listed(found or candidates, 20)}"
            )
        return found[0]

    def _units(self, name: str, frame: pd.DataFrame) -> pd.Index[Any]:
        return unit_labels(self._table.labels(name, "unit")[frame.index]).rename(name)

    def _text_columns(self, names: list[str]) -> list[str]:
        """Those that may name a series, the likeliest first."""
        found = [name for name in names if not looks_numeric(self._frame[name], self._style)]
        found += [n for n in names if n not in found and _SERIES_NAME.fullmatch(tidy_name(n))]
        found = [n for n in found if not _UNIT_NAME.fullmatch(tidy_name(n)) or n == "unit"]
        return sorted(found, key=lambda name: not _SERIES_NAME.fullmatch(tidy_name(name)))

    def _rows_of(self, value: Hashable, names: list[str]) -> pd.DataFrame | None:
        """The rows of one variable in a table that stacks several. "A,B" needs both."""
        columns = [self._frame[name].map(tidy_name) for name in self._text_columns(names)]
        for keys in ([str(value)], str(value).split(",")):
            rows = pd.Series(True, self._frame.index)
            for key in keys:
                matches = (column == tidy_name(key) for column in columns)
                rows &= next((match for match in matches if match.any()), False)
            if rows.any():
                return self._frame[rows]
        return None

    def _refuse_stacked(self, frame: pd.DataFrame, keys: pd.DataFrame, names: list[str]) -> None:
        """Rows with the same `keys` may be several variables, or show a wrong unit or time."""
        repeated = keys.duplicated(keep=False).to_numpy()
        if not repeated.any():
            return
        distinct = len(keys[repeated].drop_duplicates())
        texts = self._text_columns(names)
        dates = [name for name in names if frame[name].dtype.kind == "M"]
        for name in texts + dates:
            if len(pd.concat([keys, frame[name]], axis=1)[repeated].drop_duplicates()) > distinct:
                raise PanelDataError(
                    f"duplicate rows for each {' and '.join(map(shown, keys.columns))}, which "
                    f"column {shown(name)} tells apart. It holds {listed(frame[name].unique(), 20)}"
                    "; name one of them as the value (several keys as A,B), or pass that column "
                    "as unit= or time="
                )

    def _value_column(self, frame: pd.DataFrame, names: list[str], stacked: bool) -> str:
        numeric = [
            name
            for name in names
            if name not in (*self._table.unnamed, "index")
            and not self._describes_time(name)
            and looks_numeric(frame[name], self._style)
        ]
        numeric = [name for name in numeric if (frame[name] != "").any()] or numeric or names
        alone = stacked or sum(frame[name].nunique() > 1 for name in numeric) == 1
        usual = ("obs_value", "value") if alone else ("obs_value",)
        numeric = [name for name in numeric if tidy_name(name) in usual] or numeric
        if len(numeric) != 1:
            raise PanelDataError(
                f"name the variable to test; the file has {listed(numeric, 30) or 'none'}"
            )
        return numeric[0]

    def _long(self, value: Hashable | None, notes: list[str]) -> Reading:
        free = [name for name in self._names if name not in self._time and name != self._unit]
        is_column = tidy_name(value) in map(tidy_name, self._names)
        picked = None if value is None or is_column else self._rows_of(value, free)
        frame = self._frame if picked is None else picked
        column = self._column(value, "value") if value is not None and picked is None else None
        unit = self._find_unit(frame, [name for name in free if name != column])
        others = [name for name in free if name != unit]
        if column is None:
            column = self._value_column(frame, others, picked is not None)
        if column == unit or column in self._time:
            raise PanelDataError(
                f"column {shown(column)} cannot be both the value and the unit or time"
            )
        units, times = self._units(unit, frame), self._times[frame.index]
        refuse_misspelt(units, times)
        keys = pd.DataFrame({unit: frame[unit], self._time[-1]: times})
        self._refuse_stacked(frame, keys, [name for name in others if name != column])
        values = self._numbers(frame[[column]], pd.factorize(units)[0][:, None], notes)[:, 0]
        roles = f"unit in {shown(unit)}, {self._time_words()}, values in {shown(column)}"
        try:
            matrix = tables.from_long(pd.Series(values), units, times, self._dayfirst)
        except PanelDataError as error:
            raise PanelDataError(
                f"{error}. The file was read with the {roles}; unit= and time= change that"
            ) from None
        return matrix, column if picked is None else value, f"Read as a long table: {roles}."

    def _stub_columns(self, value: Hashable | None) -> tuple[list[str], str | None]:
        """The columns of one variable where the header has names like gdp1990 and pop1990."""
        matches = [_STUB.fullmatch(name) for name in self._periods]
        stubs = list(dict.fromkeys(match[1] for match in matches if match))
        if not all(matches) or len(stubs) > len(matches) / 4 or len(stubs[0]) < 3:
            return self._periods, None
        wanted = [s for s in stubs if value is None or tidy_name(s) == tidy_name(value)]
        if len(stubs) == 1 and not wanted:
            return self._periods, stubs[0]
        if len(wanted) != 1:
            raise PanelDataError(
                f"the header holds {listed(stubs, 20)}; name one of them as the value"
            )
        return [match[0] for match in matches if match and match[1] == wanted[0]], wanted[0]

    def _across(self, value: Hashable | None, notes: list[str]) -> Reading:
        others = [name for name in self._names if name not in self._periods and name != self._unit]
        # Columns with no name count the rows, or hold the flags of the values beside them.
        others = (
            [name for name in others if name not in self._table.unnamed]
            or [name for name in others if not self._counts_rows(name)][:1]
            or others
        )
        periods, stub = self._stub_columns(value)
        named = value is None or tidy_name(value) == tidy_name(stub)
        picked = None if named else self._rows_of(value, others if self._unit or others[1:] else [])
        frame = self._frame if picked is None else picked
        unit = self._find_unit(frame, others)
        others = [name for name in others if name != unit]
        # A column that only respells the unit says nothing about the variable.
        series = [
            name
            for name in self._text_columns(others)
            if not self._frame[name].is_unique or _SERIES_NAME.fullmatch(tidy_name(name))
        ]
        if not named and picked is None:
            held = [f"{shown(n)} holds {listed(self._frame[n].unique(), 10)}" for n in series]
            held += [f"the header holds {shown(stub)}"] if stub else []
            if held:
                raise PanelDataError(
                    f"the file has no series {shown(value)}: {first_few(held, len(held), 3, '; ')}"
                )
            notes.append(f"The file does not name its variable, so {shown(value)} is only a label.")
        self._refuse_stacked(frame, frame[[unit]], others)
        units = self._units(unit, frame)
        if not units.is_unique:
            raise PanelDataError(
                f"duplicate units {listed(units[units.duplicated()].unique())} in column"
                f" {shown(unit)}; keep one row for each, or pass another unit="
            )
        values = self._numbers(frame[periods], np.arange(len(frame))[:, None], notes)
        titles = (frame[n].iloc[0] for n in series if _SERIES_NAME.fullmatch(tidy_name(n)))
        chosen = (
            f"Read with periods across the columns, {shown(periods[0])} to"
            f" {shown(periods[-1])}, and the unit in {shown(unit)}."
        )
        matrix = tables.from_wide(pd.DataFrame(values.T, periods, units), None, self._dayfirst)
        return matrix, next(titles, stub) if value is None else value, chosen
