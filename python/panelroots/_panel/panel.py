"""The Panel: values by period and unit, sorted by real time, with NaN in every gap."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._errors import PanelDataError, counted, first_few, listed, shown
from .._options import choice, flag
from . import tables
from .calendar import Calendar, counting
from .tables import Floats, Matrix

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Panel:
    """One variable for several units over time.

    `data` is a long table, with `value`, `unit` and `time` naming its columns; a Series indexed by
    (unit, time); or a wide table or array, whose rows are periods and whose columns are units.
    `dayfirst` settles dates like 01/02/2020. The values are copied.
    """

    __module__ = "panelroots"

    def __init__(
        self,
        data: Any,
        value: Hashable | None = None,
        *,
        unit: Hashable | None = None,
        time: Hashable | None = None,
        dayfirst: bool | None = None,
    ) -> None:
        dayfirst = None if dayfirst is None else flag("dayfirst", dayfirst)
        matrix = _read(data, value, unit, time, dayfirst)
        self._matrix = replace(matrix, values=matrix.values.copy())
        self.name = value if value is not None else _name_of(data)
        infinite = np.argwhere(np.isinf(matrix.values))
        if len(infinite):
            raise PanelDataError(
                f"infinite values at {self._places(infinite)}; mark a missing value with NaN"
            )

    @classmethod
    def _over(cls, matrix: Matrix, name: Hashable | None = None) -> Panel:
        panel = cls.__new__(cls)
        panel._matrix, panel.name = matrix, name
        return panel

    @property
    def values(self) -> Floats:
        """A read-only array, periods by units."""
        view = self._matrix.values.view()
        view.flags.writeable = False
        return view

    @property
    def shape(self) -> tuple[int, int]:
        """(periods, units)"""
        periods, units = self._matrix.values.shape
        return periods, units

    @property
    def n_periods(self) -> int:
        return self.shape[0]

    @property
    def n_units(self) -> int:
        return self.shape[1]

    @property
    def units(self) -> pd.Index[Any]:
        labels = self._matrix.units
        return pd.RangeIndex.from_range(range(self.n_units)) if labels is None else labels

    @property
    def periods(self) -> pd.Index[Any]:
        return self._calendar.index

    @property
    def notes(self) -> tuple[str, ...]:
        """What was inferred when the data were read."""
        return self._matrix.notes

    @property
    def is_balanced(self) -> bool:
        return not np.isnan(self._matrix.values).any()

    @property
    def _calendar(self) -> Calendar:
        return self._matrix.calendar or counting(self.n_periods)

    def _places(self, cells: Any) -> str:
        places = (f"unit {shown(self.units[i])}, period {shown(self.periods[t])}" for t, i in cells)
        return first_few(places, len(cells), 3, "; ")

    def _part(self, rows: Any = slice(None), columns: Any = slice(None)) -> Panel:
        """Some periods and units, with their labels; slices share memory."""
        whole = isinstance(columns, slice) and columns == slice(None)
        old, every_row = self._matrix, isinstance(rows, slice) and rows == slice(None)
        matrix = Matrix(
            old.values[rows][:, columns],
            old.units if whole else self.units[columns],
            old.calendar if every_row else self._calendar[rows],
            old.source_rows if every_row else None,
            old.notes,
        )
        return Panel._over(matrix, self.name)

    def _with(self, values: Floats) -> Panel:
        return Panel._over(replace(self._matrix, values=values), self.name)

    def _noted(self, note: str) -> Panel:
        return Panel._over(replace(self._matrix, notes=(*self.notes, note)), self.name)

    def _trimmed(self) -> Panel:
        """Without the first and last periods if no unit has them, as after a difference."""
        values = self._matrix.values
        if not (math.isnan(values[0, 0]) or math.isnan(values[-1, 0])):
            return self
        if not (np.isnan(values[0]).all() or np.isnan(values[-1]).all()):
            return self
        used = np.flatnonzero(~np.isnan(values).all(axis=1))
        return self._part(slice(used[0], used[-1] + 1)) if len(used) else self

    def to_frame(self) -> pd.DataFrame:
        """A wide DataFrame with a row for every period of the calendar."""
        return pd.DataFrame(self._matrix.values, self.periods, self.units, copy=True)

    def select(self, units: Iterable[Hashable]) -> Panel:
        """The panel of these units."""
        wanted = [units] if isinstance(units, str) else list(dict.fromkeys(units))
        unknown = [label for label in wanted if label not in self.units]
        if unknown or not wanted:
            raise PanelDataError(f"no unit {listed(unknown)} among {listed(self.units, 10)}")
        return self._part(columns=self.units.get_indexer(pd.Index(wanted)))

    def log(self) -> Panel:
        """Natural logarithms."""
        wrong = np.argwhere(self._matrix.values <= 0)
        if len(wrong):
            raise PanelDataError(f"cannot take the log of 0 or less, at {self._places(wrong)}")
        return self._with(np.log(self._matrix.values))

    def diff(self) -> Panel:
        """First differences, one period shorter. None reaches across a gap."""
        if self.n_periods < 2:
            raise PanelDataError("differences need at least two periods")
        return self._part(slice(1, None))._with(np.diff(self._matrix.values, axis=0))

    def consecutive(self) -> Panel:
        """Passes over the periods that no unit has, like holidays, so that they are not gaps."""
        empty = np.asarray(np.isnan(self._matrix.values).all(axis=1))
        if empty.all() or not empty.any():
            return self
        return self._part(np.flatnonzero(~empty))._noted(
            f"Passed over {counted(empty.sum(), 'period')} that no unit has "
            f"({listed(self.periods[empty], 3)})."
        )

    def balanced(self, keep: str = "most") -> Panel:
        """A complete block of consecutive periods: the one with the "most" values, or the longest
        that has all "units", or the units that have all "periods"."""
        rule = choice("keep", keep, ("most", "units", "periods"))
        observed = ~np.isnan(self._matrix.values)
        streak = np.zeros(self.n_units, np.int64)
        counts = np.arange(1, self.n_units + 1)
        best = (0, 0, 0)  # values, length, last period
        for t, row in enumerate(observed):
            streak = (streak + 1) * row
            lengths = np.sort(streak)[::-1]
            allowed = (
                counts >= min(2, self.n_units),
                counts == self.n_units,
                lengths == len(observed),
            )
            sizes = lengths * counts * allowed[rule]
            best = max(best, (int(sizes.max()), int(lengths[sizes.argmax()]), t))
        size, length, last = best
        if size == 0:
            raise PanelDataError(f"the panel has no complete block for keep={keep!r}")
        rows = slice(last + 1 - length, last + 1)
        kept = np.asarray(observed[rows].all(axis=0))
        block = self._part(rows, np.flatnonzero(kept))
        if block.shape == self.shape:
            return block
        lost = "" if kept.all() else f", without {listed(self.units[~kept], 10)}"
        return block._noted(
            f"Kept a complete block of {size / observed.sum():.0%} of the values, from "
            f"{shown(block.periods[0])} to {shown(block.periods[-1])}{lost}."
        )

    def plot(self) -> Figure:
        """The series, with their gaps."""
        from .._results import plots

        return plots.series(self)

    def __repr__(self) -> str:
        missing = int(np.isnan(self._matrix.values).sum())
        name = "" if self.name is None else f" {shown(self.name)}"
        return (
            f"<Panel{name}: {counted(self.n_units, 'unit')}, {counted(self.n_periods, 'period')} "
            f"from {shown(self.periods[0])} to {shown(self.periods[-1])}, "
            f"{counted(missing, 'missing value') if missing else 'balanced'}>"
        )


def _name_of(data: Any) -> Hashable | None:
    return data.name if isinstance(data, pd.Series | Panel) else None


def _read(
    data: Any,
    value: Hashable | None = None,
    unit: Hashable | None = None,
    time: Hashable | None = None,
    dayfirst: bool | None = None,
) -> Matrix:
    data = tables.as_pandas(data)
    if isinstance(data, pd.DataFrame):
        return _read_frame(data, value, unit, time, dayfirst)
    if not (value is None and unit is None and time is None):
        raise PanelDataError("value, unit and time name the columns of a table, and this has none")
    if isinstance(data, Panel):
        return data._matrix
    if not isinstance(data, pd.Series):
        return tables.from_array(data)
    if isinstance(data.index, pd.MultiIndex):
        return tables.from_indexed(data, dayfirst)
    return tables.from_wide(data.to_frame(), None, dayfirst)


def _read_frame(
    frame: pd.DataFrame,
    value: Hashable | None,
    unit: Hashable | None,
    time: Hashable | None,
    dayfirst: bool | None,
) -> Matrix:
    indexed = isinstance(frame.index, pd.MultiIndex) and unit is None and time is None
    if value is None and unit is None and not indexed:
        return tables.from_wide(frame, time, dayfirst)
    if not indexed and (unit is None or time is None):
        raise PanelDataError(
            f"a long table needs both unit= and time=, from {listed(frame.columns, 20)}"
        )

    def labels(name: Hashable, role: str) -> Any:
        if name in frame.index.names and name not in frame.columns:
            return frame.index.get_level_values(frame.index.names.index(name))
        return tables.column_of(frame, name, role)

    keys = None if indexed else (labels(unit, "unit"), labels(time, "time"))
    others = [column for column in frame.columns if column not in (unit, time)]
    if value is None and len(others) != 1:
        raise PanelDataError(
            f"this long table holds {listed(others, 20)}; name the one to use, as in "
            'Panel(table, "value", ...)'
        )
    values = tables.column_of(frame, others[0] if value is None else value, "value")
    if keys is None:
        return tables.from_indexed(values, dayfirst)
    return tables.from_long(values, *keys, dayfirst)


def as_panel(data: Any) -> Panel:
    """Any accepted input as a Panel, without a copy where none is needed."""
    return data if isinstance(data, Panel) else Panel._over(_read(data), _name_of(data))
