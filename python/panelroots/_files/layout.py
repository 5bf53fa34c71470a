"""Works out which way a table runs, and which columns hold the unit, the time and the values."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from .._errors import PanelDataError, listed, shown
from .._input import tables
from .._input.calendar import place
from .._input.tables import Floats, Matrix, is_time_name
from .._input.time_text import periods_of
from .._panel import Panel
from .grid import Table
from .numbers import NumberStyle, holds_only_words, looks_numeric, parse_numbers

LAYOUTS = ("long", "wide", "across")
_UNIT_NAME = re.compile(
    r"(unit|id|i|country|countries|firm|company|state|region|entity|panel|individual|person|"
    r"household|ticker|symbol|iso[23]?c?|geo|location|ref.?area|economy|code|name)"
    r"([ _.]?(name|code|id))?"
)
_SERIES_NAME = re.compile(r"(series|indicator|variable|subject|measure)([ _.]?(name|code))?")
_HAS_YEAR = re.compile(
    r"(?<!\d)(1[5-9]|2[0-2])\d\d(?!\d)|^[a-z]{3}-\d\d$|^\d\d?[-/.]\w+[-/.]\d\d$", re.I
)
_TOTALS = ("total", "grand total", "sum", "average", "mean", "world")
_PARTS_OF_A_YEAR = {"quarter": 4, "qtr": 4, "month": 12}


def _tidy_name(name: object) -> str:
    return " ".join(str(name).split()).lower()


def _unit_labels(cells: Any) -> pd.Index[Any]:
    """Whole numbers become integers unless that would lose a leading zero; the rest stays text."""
    codes, found = pd.factorize(np.asarray(cells, dtype=object))
    texts = [unicodedata.normalize("NFC", " ".join(str(label).split())) for label in found]
    if all(re.fullmatch(r"(0|-?[1-9]\d{0,17})(\.0)?", text) for text in texts):
        return pd.Index([int(text.removesuffix(".0")) for text in texts])[codes]
    return pd.Index(texts)[codes]


def _refuse_misspelt(labels: pd.Index[Any], times: pd.Series[Any]) -> None:
    """'USA' and 'U.S.A.' that never share a period are one unit, and would be tested as two."""
    if labels.dtype.kind == "i":
        return
    codes, found = pd.factorize(labels)
    plain = (
        re.sub(r"[\s.,*_'-]", "", unicodedata.normalize("NFKC", text).casefold()) for text in found
    )
    keys = pd.Index(list(plain))
    if not keys.is_unique and pd.MultiIndex.from_arrays([keys[codes], times]).is_unique:
        raise PanelDataError(
            f"the units {listed(found[keys.duplicated(keep=False)])} differ only in case or"
            " punctuation and never share a period; spell each unit one way"
        )


def _from_serial_days(labels: pd.Series[Any]) -> pd.Series[Any] | None:
    """Dates that lost their format in a spreadsheet, and count days from 1900."""
    if (
        not str(labels.iloc[0]).isdigit()
        or not labels.astype(str).str.fullmatch(r"[1-6]\d{4}").all()
    ):
        return None
    return pd.to_datetime(labels.astype(int), unit="D", origin="1899-12-30")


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
        if layout in (None, "across") and not self._time:
            self._periods = self._period_columns(insist=layout == "across")
            layout = "across" if self._periods else None
        elif layout == "across":
            raise PanelDataError(
                'with layout="across" the periods are in the header; leave out time='
            )
        if layout != "across":
            self._time = self._time or self._find_time()
            self._times = self._time_labels()
            if layout is None:
                one_row_a_period = len(self._times) < 1.2 * self._times.nunique()
                named_unit = self._unit or any(
                    _tidy_name(n) in ("unit", "country") for n in self._names
                )
                layout = "wide" if one_row_a_period and not named_unit else "long"
        self._layout = layout

    def panel(self, value: Hashable | None = None) -> Panel:
        notes = list(self._table.notes)
        read = {"long": self._long, "wide": self._wide, "across": self._across}[str(self._layout)]
        matrix, name, chosen = read(value, notes)
        totals = [
            u for u in (() if matrix.units is None else matrix.units) if _tidy_name(u) in _TOTALS
        ]
        if totals:
            notes.append(f"{listed(totals)} looks like a total, but is tested as a unit.")
        matrix = replace(matrix, notes=(chosen, *notes, *matrix.notes), source_rows=None)
        return Panel(Panel._over(matrix, name))

    def _column(self, name: Hashable, role: str) -> str:
        matches = [n for n in self._names if n == str(name)]
        matches = matches or [n for n in self._names if _tidy_name(n) == _tidy_name(name)]
        if len(matches) != 1:
            raise PanelDataError(
                f"the file has no column {shown(name)} for the {role}; it has"
                f" {listed(self._names, 20)}"
            )
        return matches[0]

    def _labels(self, name: str, role: str) -> pd.Series[Any]:
        column = self._frame[name]
        empty = column.index[column.isna() | (column.astype(object) == "")]
        if len(empty):
            raise PanelDataError(
                f"column {shown(name)} has no {role} on line {listed(empty)}; fill in every row "
                "(merged cells too), or remove the line"
            )
        return column

    def _is_calendar(self, labels: Sequence[Any] | pd.Series[Any]) -> bool:
        try:
            place(pd.Index(pd.unique(np.asarray(labels, dtype=object))), self._dayfirst)
        except PanelDataError as error:
            return "ambiguous" in str(error)
        return True

    def _is_dated(self, name: str) -> bool:
        """Whether a column holds years or dates, whatever it is called."""
        column = self._frame[name]
        first = column.iloc[:: max(1, len(column) // 20)].tolist()
        return (
            all(
                _HAS_YEAR.search(str(cell).split(".")[0]) or _HAS_YEAR.search(str(cell)[-5:])
                for cell in first
            )
            and column.nunique() > 2
            and self._is_calendar(column)
        )

    def _period_columns(self, insist: bool) -> list[str]:
        dated = [name for name in self._names if _HAS_YEAR.search(name)]
        if insist:
            numbered = [
                n for n in self._names if re.search(r"\d", n) and n not in self._table.unnamed
            ]
            found = [name for name in dated or numbered if name != self._unit]
            if not found:
                raise PanelDataError(f"the header names no periods: {listed(self._names, 10)}")
            return found
        others = [name for name in self._names if name not in dated]
        if len(dated) < 4 or any(is_time_name(n) and self._frame[n].nunique() > 1 for n in others):
            return []
        return [] if any(map(self._is_dated, others)) else dated

    def _find_time(self) -> list[str]:
        free = [name for name in self._names if name != self._unit]
        named = {_tidy_name(n): n for n in free if is_time_name(n) and self._frame[n].nunique() > 1}
        if len(named) > 1:  # a one-letter name is more likely a variable or a counter
            named.pop("t", None)
        parts = [key for key in named if key in _PARTS_OF_A_YEAR]
        if "year" in named and parts and len(named) == 1 + len(parts):
            part = named[max(parts, key=_PARTS_OF_A_YEAR.__getitem__)]
            return [part] if self._is_dated(part) else [named["year"], part]
        found = list(named.values()) or [name for name in free[:30] if self._is_dated(name)]
        if (
            not found
            and free
            and free[0] in (*self._table.unnamed, "index")
            and self._frame[free[0]].is_unique
        ):
            found = (
                [free[0]] if all(looks_numeric(self._frame[n], self._style) for n in free) else []
            )
        if len(found) > 1 and named:  # date, year and month describe one calendar; take the finest
            finest = max(found, key=lambda name: self._frame[name].nunique())
            if len(self._frame[found].drop_duplicates()) == self._frame[finest].nunique():
                return [finest]
        if len(found) != 1:
            raise PanelDataError(
                "cannot tell which column holds the time; pass time= with one of"
                f" {listed(found or self._names, 20)}"
                + ("" if found else ', or layout="across" if the periods are in the header')
            )
        return found

    def _time_labels(self) -> pd.Series[Any]:
        labels = self._labels(self._time[0], "time")
        if len(self._time) == 1:
            dates = _from_serial_days(labels) if _tidy_name(labels.name) == "date" else None
            if dates is not None:
                self._table.notes.append("The dates were read as a spreadsheet's day numbers.")
            return labels if dates is None else dates
        part = self._labels(self._time[1], "time").astype(str).str.removesuffix(".0")
        per_year = _PARTS_OF_A_YEAR[_tidy_name(self._time[1])]
        years, numbers = labels.astype(str).str.removesuffix(".0"), part.str.lstrip("QqMm0")
        if not (
            years.str.fullmatch(r"\d{4}").all()
            and numbers.isin([str(k + 1) for k in range(per_year)]).all()
        ):
            return years + " " + part
        return pd.Series(periods_of(years.astype(int), numbers.astype(int), per_year), labels.index)

    def _numbers(self, frame: pd.DataFrame, notes: list[str]) -> Floats:
        def locate(k: int) -> str:
            row, column = divmod(k, frame.shape[1])
            return f"line {frame.index[row]}, column {shown(frame.columns[column])}"

        dated = any(dtype.kind in "mM" for dtype in frame.dtypes)
        cells = (frame.astype(object) if dated else frame).to_numpy().ravel()
        return parse_numbers(cells, self._style, self._table.delimiter, locate, notes).reshape(
            frame.shape
        )

    def _time_words(self) -> str:
        return "time in " + " and ".join(map(shown, self._time))

    def _wide(self, value: Hashable | None, notes: list[str]) -> tuple[Matrix, Hashable, str]:
        if value is not None:
            raise PanelDataError(
                "the file has one row for each period, so each column is a unit; leave out the"
                f" value {shown(value)}"
            )
        names = [
            n for n in self._names if n not in self._time and not (is_time_name(n) and len(n) > 1)
        ]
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
            self._numbers(self._frame[names], notes), pd.Index(self._times), _unit_labels(names)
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

    def _find_unit(self, candidates: list[str], repeats: bool) -> str:
        """A column called like a unit, or else the only one that can be."""
        counts = {name: self._frame[name].nunique() for name in candidates}
        possible = [n for n in candidates if not repeats or 2 * counts[n] <= len(self._frame)]
        named = [name for name in possible if _UNIT_NAME.fullmatch(_tidy_name(name))]
        if repeats and len(named) != 1:
            keyed = [
                n
                for n in possible
                if not pd.concat([self._frame[n], self._times], axis=1).duplicated().any()
            ]
            named, possible = [n for n in named if n in keyed] or named, keyed or possible
        found = (
            named
            or [n for n in possible if not looks_numeric(self._frame[n], self._style)]
            or possible
        )
        found = [name for name in found if counts[name] > 1] or found
        # A name and a code are the same grouping, so either will do.
        if not found or len(self._frame[found].drop_duplicates()) > counts[found[0]]:
            raise PanelDataError(
                "cannot tell which column holds the unit; pass unit= with one of"
                f" {listed(found or candidates, 20)}"
            )
        return found[0]

    def _units(self, name: str, rows: Any = slice(None)) -> pd.Index[Any]:
        labels = _unit_labels(self._labels(name, "unit")[rows]).rename(name)
        if self._layout == "long":
            _refuse_misspelt(labels, self._times[rows])
        return labels

    def _pick_series(self, names: list[str], value: Hashable | None) -> tuple[Any, Hashable]:
        """The rows of one variable, in a table that stacks several."""
        for name in names if value is not None else []:
            rows = self._frame[name].map(_tidy_name) == _tidy_name(value)
            if rows.any():
                return rows, value
        found = self._frame[names[0]].unique() if names else [None]
        if value is not None and names or len(found) > 1:
            raise PanelDataError(
                f"column {shown(names[0])} holds {listed(found, 20)}; name one of them as the value"
            )
        return slice(None), found[0] if value is None else value

    def _long(self, value: Hashable | None, notes: list[str]) -> tuple[Matrix, Hashable, str]:
        free = [name for name in self._names if name not in self._time and name != self._unit]
        stacked = [
            n
            for n in free
            if _SERIES_NAME.fullmatch(_tidy_name(n))
            and self._frame[n].nunique() > 1
            and not looks_numeric(self._frame[n], self._style)
        ]
        is_column = value is not None and (
            _tidy_name(value) in map(_tidy_name, self._names) or not stacked
        )
        column = self._column(value, "value") if is_column else None
        free = [name for name in free if name != column]
        unit = self._unit or self._find_unit([n for n in free if n not in stacked] or free, True)
        if column is None:
            numeric = [
                name
                for name in free
                if name != unit
                and name not in (*self._table.unnamed, "index")
                and not (is_time_name(name) and len(name) > 1)
                and looks_numeric(self._frame[name], self._style)
            ]
            numeric = numeric or [name for name in free if name != unit]
            if len(numeric) != 1:
                raise PanelDataError(
                    f"name the variable to test; the file has {listed(numeric, 30) or 'none'}"
                )
            column = numeric[0]
        if column == unit or column in self._time:
            raise PanelDataError(
                f"column {shown(column)} cannot be both the value and the unit or time"
            )
        stacked = [name for name in stacked if name != unit]
        rows, name = (
            self._pick_series(stacked, value)
            if stacked and not is_column
            else (slice(None), column)
        )
        values = pd.Series(self._numbers(self._frame[[column]][rows], notes)[:, 0])
        chosen = (
            f"Read as a long table: unit in {shown(unit)}, {self._time_words()}, values in"
            f" {shown(column)}."
        )
        return (
            tables.from_long(values, self._units(unit, rows), self._times[rows], self._dayfirst),
            name,
            chosen,
        )

    def _across(self, value: Hashable | None, notes: list[str]) -> tuple[Matrix, Hashable, str]:
        others = [name for name in self._names if name not in self._periods and name != self._unit]
        stacked = [name for name in others if _SERIES_NAME.fullmatch(_tidy_name(name))]
        others = [name for name in others if name not in stacked]
        others = [
            n for n in others if n not in self._table.unnamed or not self._counts_rows(n)
        ] or others
        if not others and self._unit is None:
            others, stacked = stacked, []
        unit = self._unit or self._find_unit(others, False)
        rows, name = self._pick_series(stacked, value)
        units = self._units(unit, rows)
        if not units.is_unique:
            raise PanelDataError(
                f"duplicate units {listed(units[units.duplicated()].unique())} in column"
                f" {shown(unit)}; keep one row for each, or pass another unit="
            )
        frame = pd.DataFrame(
            self._numbers(self._frame[self._periods][rows], notes).T, self._periods, units
        )
        chosen = (
            f"Read with periods across the columns, {shown(self._periods[0])} to"
            f" {shown(self._periods[-1])}, and the unit in {shown(unit)}."
        )
        return tables.from_wide(frame, None, self._dayfirst), name, chosen
