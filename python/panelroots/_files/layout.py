"""Works out which way a table runs, and hands each request for a variable to that layout."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace
from difflib import get_close_matches
from functools import cache, cached_property
from typing import Any

import numpy as np
import pandas as pd

from .._errors import ChoiceError, PanelDataError, offered, shown
from .._panel.names import is_place_name, is_series_name, is_unit_name, matching
from .._panel.panel import Panel, noted
from .._panel.time_column import with_year
from .across import find_periods, label_columns, read_across
from .compounds import Compounds, find_compounds
from .long import columns_called, read_long, variables_among
from .numbers import looks_numeric
from .reading import Reading, Variable, panel_of
from .request import Request, UnknownValueError, Vocabulary, key_columns, spelt
from .table import Table
from .times import (
    FREQUENCIES,
    calendars_among,
    frequency,
    periods_of_rows,
    time_columns,
    with_months_in_rows,
    without_summaries,
)
from .wide import read_wide, unit_columns


def _columns(table: Table, given: Any, role: str) -> list[str]:
    """One column, or several as a list or as A,B."""
    keys = list(given) if isinstance(given, list | tuple) else [given]
    if len(keys) == 1 and not matching(keys[0], table.names):
        keys = str(keys[0]).split(",")
    found = [matching(key, table.names) for key in keys]
    if not found or any(len(names) != 1 for names in found):
        raise PanelDataError(
            f"the file has no column {shown(given)} for the {role}; it has {offered(table.names)}"
        )
    return list(dict.fromkeys(names[0] for names in found))


def _with_unit(table: Table, names: list[str]) -> tuple[Table, str]:
    """Several columns, like country and sector, are joined into one."""
    if len(names) == 1:
        return table, names[0]
    for name in names:
        table.check_filled(name, "unit")
    joined = [" ".join(map(spelt, cells)) for cells in table.frame[names].to_numpy(object)]
    return replace(table, frame=table.frame.assign(**{",".join(names): joined})), ",".join(names)


class Layout:
    """A table whose periods are found. Any of its variables can be read."""

    def __init__(self, table: Table, time: Any = None) -> None:
        options, unit = table.options, None
        if options.unit is not None:
            table, unit = _with_unit(table, _columns(table, options.unit, "unit"))
        time = time or ([] if options.time is None else _columns(table, options.time, "time"))
        names = [name for name in table.names if name != unit]
        if options.layout == "across" and time:
            raise PanelDataError(
                'with layout="across" the periods are in the header; leave out time='
            )
        self._header = None
        if options.layout in (None, "across") and not time:
            self._header = find_periods(table, names, options.dayfirst, bool(options.layout))
        self._notes: list[str] = []
        if self._header is None:
            time = with_year(table.groups, time[0], names) if len(time) == 1 else time
            time = time or time_columns(table, names)
            table = without_summaries(table, time[0])
            self._times, self._notes = periods_of_rows(table, time)
            self._others = [name for name in names if name not in time]
        else:
            self._others = label_columns(table, self._header, unit)
        self.table, self._options, self._unit, self._time = table, options, unit, time
        self._vocabulary = Vocabulary(
            table, cache(self._keys), self._in_header, self._has_frequency
        )

    @cached_property
    def _is_wide(self) -> bool:
        if self._header is not None or self._options.layout is not None:
            return self._options.layout == "wide"
        called = ["country"] + ["unit"] * (not self.table.flagged)  # Eurostat's is a measure
        named = self._options.unit or any(name.lower() in called for name in self._others)
        return not named and _one_row_a_period(self._times)

    @cached_property
    def _by_month(self) -> Layout | None:
        if self._header is not None or self._options.layout is not None or len(self._time) > 1:
            return None
        table = with_months_in_rows(self.table, [*self._time, self._unit])
        if table is None or any(frequency(t) != "annual" for t in self._times.unique()):
            return None
        return Layout(table, [*self._time, table.names[-2]])

    @cached_property
    def _compounds(self) -> Compounds | None:
        names = unit_columns(self._reading(self.table, Request()))
        names = [name for name in names if name not in self.table.unnamed]
        return find_compounds(self.table, names, self._time[0])

    def _keys(self) -> list[str]:
        alone = self._header is not None and len(self._others) < 2 and not self._options.unit
        names = [] if alone else self._others
        if self._is_wide:  # a column that names the one series
            names = [name for name in names[:10] if self.table.groups.count(name) == 1]
        return key_columns(self.table, names)

    def _in_header(self, key: str) -> object:
        if self._header is not None:
            return matching(key, list(set(self._header.variables.values())))
        if not self._is_wide:
            return columns_called(self.table, key)
        return self._compounds and self._compounds.find(key, list(self._compounds.parts))

    def _has_frequency(self, key: str) -> bool:
        if key not in FREQUENCIES:
            return False
        periods = self._times.unique() if self._header is None else self._header.periods.values()
        return key in map(frequency, periods)

    def _reading(self, table: Table, request: Request) -> Reading:
        return Reading(table, request, self._vocabulary, self._unit, self._time)

    def has_values(self) -> bool:
        """Whether anything but the time is numbers; in a sheet of footnotes nothing is."""
        table = self.table
        names = self._others if self._header is None else list(self._header.periods)
        return any(looks_numeric(table, n) and not table.groups.empty(n).all() for n in names)

    def holds(self, value: Hashable) -> bool:
        return self._vocabulary.resolve(value) is not None

    def panel(self, value: Hashable | None = None) -> Panel:
        if self._by_month is not None and not (value is not None and self._in_header(str(value))):
            return self._by_month.panel(value)
        request = self._vocabulary.resolve(value)
        if request is None:
            return self._unknown(value)
        kept = request.rows(self.table)
        if self._header is None and request.frequency:
            codes, labels = pd.factorize(self._times)
            kept &= np.array([frequency(label) == request.frequency for label in labels])[codes]
        if not kept.any():
            raise UnknownValueError(f"no row of the file fits all of {shown(request.text)}")
        reading = self._reading(self.table.rows(kept), request)
        if self._header is not None:
            return self._panel(reading, read_across(reading, self._header, self._others))
        times = self._times if kept.all() else self._times[kept]
        try:
            wide = self._is_wide or self._leaves_wide(reading, times)
            return self._panel(reading, (read_wide if wide else read_long)(reading, times))
        except ChoiceError:
            raise
        except PanelDataError:
            found = calendars_among(times.astype(object).unique(), self._options.dayfirst)
            if not found or request.frequency:
                raise
        choices = [request.then(name) for name in found]
        message = (
            f"the periods are of several frequencies; name one of {offered(choices)} as the value"
        )
        raise ChoiceError(message, "value", choices)

    def _panel(self, reading: Reading, variable: Variable) -> Panel:
        notes = [*self.table.notes, *self._notes, *reading.request.note(), *reading.notes]
        return panel_of(variable, notes, self._options)

    def _leaves_wide(self, reading: Reading, times: pd.Series[Any]) -> bool:
        """Whether the rows of one series have a column for each unit."""
        request, options = reading.request, self._options
        if not request.cells or request.header or options.layout or options.unit:
            return False
        others = [name for name in self._others if name not in request.cells]
        named = any(is_unit_name(name) or is_place_name(name) for name in others)
        return not named and _one_row_a_period(times) and len(variables_among(reading, others)) > 1

    def _unknown(self, value: Hashable | None) -> Panel:
        """Refuses a value that the table does not hold, unless it names no variable at all."""
        lacks = f"the file has no column or series {shown(value)}"
        try:
            panel = self.panel()
        except ChoiceError as error:
            if error.option != "value":
                raise
            choices = _nearest_first(str(value), list(error.choices))
            message = f"{lacks}; name one of {offered(choices)}"
            raise UnknownValueError(message, "value", choices) from None
        if self._is_wide:
            raise UnknownValueError(
                "the file has one row for each period, so each column is a unit; leave out the"
                f" value {shown(value)}, or select it from the panel"
            )
        series = [n for n in self._keys() if self.table.groups.count(n) == 1]
        if held := panel.name or next((self.table.groups.labels(n)[0] for n in series), None):
            raise UnknownValueError(f"{lacks}; its one variable is {held!r}", "value", [str(held)])
        if any(map(is_series_name, self._others)):
            raise UnknownValueError(f"{lacks}; leave the value out to read its one variable")
        panel.name = value
        return noted(panel, f"The file names no variable, so {shown(value)} is only a label.")


def _one_row_a_period(times: pd.Series[Any]) -> bool:
    return len(times) < 1.2 * times.nunique()


def _nearest_first(wanted: str, choices: list[str]) -> list[str]:
    near = [choice for choice in choices if wanted.lower() in choice.lower()]
    return list(dict.fromkeys([*near, *get_close_matches(wanted, choices), *choices]))
