"""The Panel: values by period and unit, sorted by real time, with NaN in every gap."""

from __future__ import annotations

import math
import numbers
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._errors import PanelDataError, counted, first_few, listed, shown
from .._notes import as_note
from .._options import choice, flag
from . import frames
from .arithmetic import by_unit, lined_up
from .calendar import Calendar, counting
from .checks import LOG_OF_ZERO, remarks_on
from .lookup import rows_between, several, unit_positions
from .matrix import Floats, Matrix
from .plot import series_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Panel:
    """One variable for several units over time, sorted by time, with NaN in every gap.

    Panels add, subtract, multiply and divide by label, on the units and periods that both have.
    The other side may also be a number, one series for all units, or a number for each unit.

    Parameters
    ----------
    data : DataFrame, Series or array
        A long table; a Series indexed by (unit, time); or a wide table or array, whose rows are
        periods and whose columns are units. The values are copied.
    value, unit, time : label, optional
        The columns of a long table that hold the variable, the units and the periods. They may be
        left out where they are evident. `time` may list a year and its quarter or month.
    dayfirst : bool, optional
        Whether 01/02/2020 is the first of February.

    Examples
    --------
    >>> pr.Panel(pr.datasets.parity(), "q", unit="country", time="time")
    <Panel 'q': 17 units, 104 periods from 1973Q1 to 1998Q4, balanced>
    """

    __module__ = "panelroots"
    _remarks: tuple[str, ...] | None = None
    __array_ufunc__ = None  # with the next, makes numpy and pandas leave arithmetic to the panel
    __pandas_priority__ = 5000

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
        values = matrix.values.copy()
        values[np.isnan(values)] = np.nan  # R's NA is a NaN that makes numpy warn
        self._matrix = replace(matrix, values=values)
        self.name = value if value is not None else _name_of(data)
        infinite = np.isinf(matrix.values)
        if infinite.any():
            where = places(self, np.argwhere(infinite))
            raise PanelDataError(
                f"infinite values at {where}; mark a missing value with NaN"
                + f". {LOG_OF_ZERO}" * bool(np.isneginf(matrix.values).any())
            )
        if isinstance(data, Panel):
            self._remarks = data.remarks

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
        calendar = self._matrix.calendar
        return calendar.index if calendar else pd.RangeIndex.from_range(range(self.n_periods))

    @property
    def notes(self) -> tuple[str, ...]:
        """What was inferred when the data were read."""
        return tuple(as_note(note, "reading") for note in self._matrix.notes)

    @property
    def remarks(self) -> tuple[str, ...]:
        """What in the data could mislead a test: aggregates among the units, copies, and values
        that look filled in or coarsely rounded. Every result repeats these in its notes."""
        # Not a cached_property: before Python 3.12 all panels would share its lock, even a fork's.
        if self._remarks is None:
            self._remarks = remarks_on(self._matrix.values, self._matrix.units)
        return self._remarks

    @property
    def is_balanced(self) -> bool:
        return not np.isnan(self._matrix.values).any()

    @property
    def _calendar(self) -> Calendar:
        return self._matrix.calendar or counting(self.n_periods)

    def to_frame(self) -> pd.DataFrame:
        """A wide DataFrame with a row for every period of the calendar."""
        return pd.DataFrame(self._matrix.values, self.periods, self.units, copy=True)

    def select(self, units: Iterable[Hashable]) -> Panel:
        """The panel of these units."""
        wanted = [units] if isinstance(units, str) else list(dict.fromkeys(units))
        unknown = [label for label in wanted if label not in self.units]
        if unknown or not wanted:
            raise PanelDataError(f"no unit {listed(unknown)} among {listed(self.units, 10)}")
        return part(self, columns=self.units.get_indexer(pd.Index(wanted)))

    def drop(self, units: Any = (), periods: Any = ()) -> Panel:
        """Leaves units and periods out, with a note.

        Parameters
        ----------
        units : label or list of labels
            The units to leave out.
        periods : label or list of labels
            Each becomes a gap, unless it is at an end. A year stands for all of its periods.

        Returns
        -------
        Panel

        Examples
        --------
        >>> investment = pr.Panel(pr.datasets.grunfeld(), "inv")
        >>> investment.drop(units=[1, 2], periods=1935).shape
        (19, 8)
        """
        panel = self
        if units := several(units):
            gone = np.unique(unit_positions(self.units, units))
            if len(gone) == self.n_units:
                raise PanelDataError("that would leave out every unit")
            panel = noted(
                part(panel, columns=np.delete(np.arange(self.n_units), gone)),
                f"Left out {counted(len(gone), 'unit')} ({listed(self.units[gone], 10)}).",
            )
        if periods := several(periods):
            spans = [rows_between(self.periods, period, period) for period in periods]
            gone, values = np.unique(np.concatenate(spans)), panel.values.copy()
            if len(gone) == self.n_periods:
                raise PanelDataError("that would leave out every period")
            values[gone] = np.nan
            panel = noted(
                trimmed(with_values(panel, values)),
                f"Left out {counted(len(gone), 'period')} ({listed(self.periods[gone])}).",
            )
        return panel

    def between(self, first: Any = None, last: Any = None) -> Panel:
        """Keeps a span of periods, with a note.

        Parameters
        ----------
        first, last : label, optional
            Like 1990, "1990Q2" or "1990-04-01". Both are kept, a year with all of its periods.

        Returns
        -------
        Panel

        Examples
        --------
        >>> pr.Panel(pr.datasets.grunfeld(), "inv").between(last=1944).shape
        (10, 10)
        """
        rows = rows_between(self.periods, first, last)
        if len(rows) == self.n_periods:
            return self
        kept = part(self, slice(rows[0], rows[-1] + 1))
        span = f"from {shown(kept.periods[0])} to {shown(kept.periods[-1])}"
        return noted(kept, f"Kept the periods {span}.")

    def _combined(self, operation: np.ufunc, other: Any, reflected: bool = False) -> Panel:
        matrix, name = self._matrix, self.name
        right: Any
        if isinstance(other, numbers.Real):
            right = float(other)
        elif isinstance(other, Mapping) or (
            isinstance(other, pd.Series) and _names_units(self, other.index)
        ):
            right = by_unit(other, self.units)
        else:
            matrix, theirs = lined_up(matrix, matrix_of(as_panel(other)))
            right, name = theirs.values, None
        with np.errstate(all="ignore"):
            values = operation(*(matrix.values, right)[:: -1 if reflected else 1])
        panel = over(replace(matrix, values=values), name)
        lost = ~np.isfinite(values) & ~np.isnan(matrix.values) & ~np.isnan(right)
        if lost.any():
            raise PanelDataError(
                f"the outcome is not finite at {places(panel, np.argwhere(lost))}, as after a "
                "division by zero; leave those units or periods out"
            )
        return panel

    def __add__(self, other: Any) -> Panel:
        return self._combined(np.add, other)

    def __sub__(self, other: Any) -> Panel:
        return self._combined(np.subtract, other)

    def __rsub__(self, other: Any) -> Panel:
        return self._combined(np.subtract, other, reflected=True)

    def __mul__(self, other: Any) -> Panel:
        return self._combined(np.multiply, other)

    def __truediv__(self, other: Any) -> Panel:
        return self._combined(np.divide, other)

    def __rtruediv__(self, other: Any) -> Panel:
        return self._combined(np.divide, other, reflected=True)

    def __neg__(self) -> Panel:
        return self * -1

    __radd__, __rmul__ = __add__, __mul__

    def log(self) -> Panel:
        """Natural logarithms."""
        wrong = np.argwhere(self._matrix.values <= 0)
        if len(wrong):
            raise PanelDataError(f"cannot take the log of 0 or less, at {places(self, wrong)}")
        return remarked(with_values(self, np.log(self._matrix.values)), self.remarks)

    def diff(self) -> Panel:
        """First differences, one period shorter. None reaches across a gap."""
        if self.n_periods < 2:
            raise PanelDataError("differences need at least two periods")
        changes = with_values(part(self, slice(1, None)), np.diff(self._matrix.values, axis=0))
        return remarked(changes, self.remarks)

    def consecutive(self) -> Panel:
        """Passes over the periods that no unit has, like holidays, so that they are not gaps."""
        empty = np.asarray(np.isnan(self._matrix.values).all(axis=1))
        if empty.all() or not empty.any():
            return self
        return noted(
            part(self, np.flatnonzero(~empty)),
            f"Passed over {counted(empty.sum(), 'period')} that no unit has "
            f"({listed(self.periods[empty], 3)}).",
        )

    def balanced(self, keep: str = "most") -> Panel:
        """A complete block of consecutive periods: the one with the "most" values, or the longest
        that has all "units", or the units that have all "periods"."""
        keep = choice("keep", keep, ("most", "units", "periods"))
        observed = ~np.isnan(self._matrix.values)
        streak = np.zeros(self.n_units, np.int64)
        counts = np.arange(1, self.n_units + 1)
        best = (0, 0, 0)  # values, length, last period
        for t, row in enumerate(observed):
            streak = (streak + 1) * row
            lengths = np.sort(streak)[::-1]
            allowed = {
                "most": counts >= min(2, self.n_units),
                "units": counts == self.n_units,
                "periods": lengths == len(observed),
            }
            sizes = lengths * counts * allowed[keep]
            best = max(best, (int(sizes.max()), int(lengths[sizes.argmax()]), t))
        size, length, last = best
        if size == 0:
            raise PanelDataError(f"the panel has no complete block for keep={keep!r}")
        rows = slice(last + 1 - length, last + 1)
        kept = np.asarray(observed[rows].all(axis=0))
        block = part(self, rows, np.flatnonzero(kept))
        if block.shape == self.shape:
            return block
        lost = "" if kept.all() else f", without {listed(self.units[~kept], 10)}"
        return noted(
            block,
            f"Kept a complete block of {size / observed.sum():.0%} of the values, from "
            f"{shown(block.periods[0])} to {shown(block.periods[-1])}{lost}.",
        )

    def plot(self) -> Figure:
        """The series, with their gaps."""
        return series_figure(self.to_frame(), self.name)

    def __repr__(self) -> str:
        missing = int(np.isnan(self._matrix.values).sum())
        name = "" if self.name is None else f" {shown(self.name)}"
        return (
            f"<Panel{name}: {counted(self.n_units, 'unit')}, {counted(self.n_periods, 'period')} "
            f"from {shown(self.periods[0])} to {shown(self.periods[-1])}, "
            f"{counted(missing, 'missing value') if missing else 'balanced'}>"
        )


# The package's own ways to read and derive panels. They copy nothing and check nothing.


def over(matrix: Matrix, name: Hashable | None = None) -> Panel:
    panel = Panel.__new__(Panel)
    panel._matrix, panel.name = matrix, name
    return panel


def matrix_of(panel: Panel) -> Matrix:
    return panel._matrix


def seasons_of(panel: Panel) -> int:
    return panel._calendar.seasons


def period_length_of(panel: Panel) -> tuple[float, str | None]:
    return panel._calendar.period_length


def places(panel: Panel, cells: Any) -> str:
    named = (f"unit {shown(panel.units[i])}, period {shown(panel.periods[t])}" for t, i in cells)
    return first_few(named, len(cells), 3, "; ")


def part(panel: Panel, rows: Any = slice(None), columns: Any = slice(None)) -> Panel:
    """Some periods and units, with their labels; slices share memory."""
    whole = isinstance(columns, slice) and columns == slice(None)
    old, every_row = panel._matrix, isinstance(rows, slice) and rows == slice(None)
    matrix = Matrix(
        old.values[rows][:, columns],
        old.units if whole else panel.units[columns],
        old.calendar if every_row else panel._calendar[rows],
        old.source_rows if every_row else None,
        old.notes,
    )
    return over(matrix, panel.name)


def with_values(panel: Panel, values: Floats) -> Panel:
    return over(replace(panel._matrix, values=values), panel.name)


def noted(panel: Panel, note: str) -> Panel:
    return over(replace(panel._matrix, notes=(*panel.notes, as_note(note, "sample"))), panel.name)


def remarked(panel: Panel, remarks: tuple[str, ...]) -> Panel:
    """With these remarks, in place of a check of its own."""
    made = over(panel._matrix, panel.name)
    made._remarks = remarks
    return made


def trimmed(panel: Panel) -> Panel:
    """Without the first and last periods if no unit has them, as after a difference."""
    values = panel._matrix.values
    if not (math.isnan(values[0, 0]) or math.isnan(values[-1, 0])):
        return panel
    if not (np.isnan(values[0]).all() or np.isnan(values[-1]).all()):
        return panel
    used = np.flatnonzero(~np.isnan(values).all(axis=1))
    return part(panel, slice(used[0], used[-1] + 1)) if len(used) else panel


def _names_units(panel: Panel, labels: pd.Index[Any]) -> bool:
    """Whether the index of a Series holds the panel's units, and not its periods."""
    if labels.nlevels > 1:
        return False
    units, periods = (set(labels) & set(own) for own in (panel.units, panel.periods))
    fits = [
        len(labels) == len(found) == n
        for found, n in zip((periods, units), panel.shape, strict=True)
    ]
    if all(fits):
        raise PanelDataError(
            "the index of this Series could be the units or the periods; pass its to_dict() for "
            "a number for each unit, or its to_frame() for one series"
        )
    return fits[1] or len(units) > len(periods)


def _name_of(data: Any) -> Hashable | None:
    return data.name if isinstance(data, pd.Series | Panel) else None


def _read(
    data: Any, value: Any = None, unit: Any = None, time: Any = None, dayfirst: bool | None = None
) -> Matrix:
    whole = isinstance(data, Panel) and value is None and unit is None and time is None
    return matrix_of(data) if whole else frames.read(data, value, unit, time, dayfirst)


def as_panel(data: Any) -> Panel:
    """Any accepted input as a Panel, without a copy where none is needed."""
    return data if isinstance(data, Panel) else over(_read(data), _name_of(data))
