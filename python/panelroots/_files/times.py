"""Finds a table's periods: in a column, in a year and a part of it, or across the header."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
import pandas as pd

from .._errors import AmbiguousDatesError, PanelDataError, listed
from .._panel.calendar import place
from .._panel.tables import is_time_name
from .._panel.time_text import periods_of
from .grid import Table
from .labels import tidy_name
from .numbers import NumberStyle, looks_numeric

_HAS_YEAR = re.compile(
    r"(?<!\d)(1[5-9]|2[0-2])\d\d(?!\d)|^[a-z]{3}-\d\d$|^\d\d?[-/.]\w+[-/.]\d\d$", re.I
)
_PARTS_OF_A_YEAR = {"quarter": 4, "qtr": 4, "month": 12, "period": 0}


def _from_serial_days(labels: pd.Series[Any]) -> pd.Series[Any] | None:
    """Dates that lost their format in a spreadsheet, and count days from 1900."""
    if not str(labels.iloc[0]).isdigit():
        return None
    texts = labels.astype(str)
    quarters = texts.str.fullmatch(r"(1[5-9]|2[0-2])\d\d[1-4]").all()
    if quarters or not texts.str.fullmatch(r"[1-6]\d{4}").all():
        return None
    return pd.to_datetime(labels.astype(int), unit="D", origin="1899-12-30")


class TimeFinder:
    def __init__(
        self, table: Table, style: NumberStyle, unit: str | None, dayfirst: bool | None
    ) -> None:
        self._table, self._frame, self._style, self._dayfirst = table, table.frame, style, dayfirst
        self._names = [name for name in self._frame.columns if name != unit]

    def _is_calendar(self, name: str) -> bool:
        labels = pd.unique(np.asarray(self._frame[name], dtype=object))
        try:
            place(pd.Index(labels[labels != ""]), self._dayfirst)
        except PanelDataError as error:
            return isinstance(error, AmbiguousDatesError)
        return True

    def _is_dated(self, name: str) -> bool:
        """Whether a column holds years or dates, whatever it is called."""
        column = self._frame[name]
        first = column.iloc[:: max(1, len(column) // 20)].tolist()
        years = all(
            _HAS_YEAR.search(str(cell).split(".")[0]) or _HAS_YEAR.search(str(cell)[-5:])
            for cell in first
        )
        return years and column.nunique() > 2 and self._is_calendar(name)

    def names_time(self, name: str) -> bool:
        """Whether a column is called like a time, and is not the prices of a stock called DAY."""
        if not is_time_name(name):
            return False
        column = self._frame[name]
        fractions = column.iloc[:50].astype(str).str.fullmatch(r"-?\d+[.,]\d*[1-9]\d*").any()
        return not fractions or self._is_calendar(name)

    def across(self, insist: bool) -> list[str]:
        """The columns that are periods; none if the periods do not run across."""
        dated = [name for name in self._names if _HAS_YEAR.search(name)]
        if insist:
            named = (name for name in self._names if name not in self._table.unnamed)
            found = dated or [name for name in named if re.search(r"\d", name)]
            if not found:
                raise PanelDataError(f"the header names no periods: {listed(self._names, 10)}")
            return found
        if len(dated) < 4:
            return []
        for name in (name for name in self._names if name not in dated):
            column = self._frame[name]
            timed = is_time_name(name) and column.astype(str).str.contains(r"\d").mean() > 0.9
            if (timed and column.nunique() > 1) or self._is_dated(name):
                return []
        return dated

    def _is_part(self, key: str, name: str) -> bool:
        if key != "period":
            return key in _PARTS_OF_A_YEAR
        return bool(self._frame[name].astype(str).str.fullmatch(r"[MQ]\d\d?").all())

    def columns(self) -> list[str]:
        """The column of the time, or those of the year and of its part."""
        free = self._names
        named = {
            tidy_name(n): n for n in free if self.names_time(n) and self._frame[n].nunique() > 1
        }
        if len(named) > 1:  # a one-letter name is more likely a variable or a counter
            named.pop("t", None)
        parts = [key for key, name in named.items() if self._is_part(key, name)]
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

    def labels(self, names: list[str]) -> pd.Series[Any]:
        labels = self._table.labels(names[0], "time")
        if len(names) == 1:
            dates = _from_serial_days(labels) if tidy_name(labels.name) == "date" else None
            if dates is not None:
                self._table.notes.append("The dates were read as a spreadsheet's day numbers.")
            return labels if dates is None else dates
        part = self._table.labels(names[1], "time").astype(str).str.removesuffix(".0")
        per_year = _PARTS_OF_A_YEAR[tidy_name(names[1])] or (4 if part.iloc[0][0] == "Q" else 12)
        years, numbers = labels.astype(str).str.removesuffix(".0"), part.str.lstrip("QqMm0")
        if not (
            years.str.fullmatch(r"\d{4}").all()
            and numbers.isin([str(k + 1) for k in range(per_year)]).all()
        ):
            return years + " " + part
        return pd.Series(periods_of(years.astype(int), numbers.astype(int), per_year), labels.index)
