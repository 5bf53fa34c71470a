"""A calendar: evenly spaced periods, on which an absent one is a gap."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._errors import PanelDataError, shown

Integers = NDArray[np.int64]

#: The calendar may be this many times longer than the labels on it.
MAX_STRETCH = 20
_KEYS_IN_A_YEAR = {
    "half-year": 2,
    "quarter": 4,
    "month": 12,
    "1/2 month": 24,
    "1/3 month": 36,
    "week": 52,
    "week of 52": 52,
}
#: Periods numbered within this range are years.
_YEARS = 1200, 2200
AS_POSITIONS = "To treat the rows as consecutive, number the periods 1, 2, 3, ..."


@dataclass(frozen=True)
class Calendar:
    """Evenly spaced periods. Two calendars of one `kind` are matched by their `keys`."""

    index: pd.Index[Any]
    kind: str
    keys: NDArray[Any]

    def __getitem__(self, rows: slice | Integers) -> Calendar:
        return Calendar(self.index[rows], self.kind, self.keys[rows])

    @property
    def seasons(self) -> int:
        """The periods in a year, or the days in a week; 0 where the calendar has no such cycle."""
        if len(self.keys) < 2:
            return 0
        if self.kind == "day":
            days = len(np.unique(self.keys % 7))
            return days if days > 1 and (self.keys[days:] - self.keys[:-days] == 7).all() else 0
        if self.kind not in _KEYS_IN_A_YEAR:
            return 0
        count, rest = divmod(_KEYS_IN_A_YEAR[self.kind], int(self.keys[1] - self.keys[0]))
        return count if count > 1 and not rest else 0

    @property
    def period_length(self) -> tuple[float, str | None]:
        """The mean time from one period to the next, and its unit; None if the labels are no times.
        So a trading day counts as about 1.4 days."""
        steps, timed = len(self.keys) - 1, self.index.dtype.kind in "Mm"
        if steps < 1:
            return 1.0, None
        if self.kind in ("instant", "duration") and timed:
            return (self.index[-1] - self.index[0]) / pd.Timedelta(hours=steps), "hours"
        if self.kind not in (*_KEYS_IN_A_YEAR, "day", "number"):
            return 1.0, None
        first, last = float(self.keys[0]), float(self.keys[-1])
        step = (last - first) / steps
        if self.kind == "day":
            return step, "days"
        if self.kind != "number":
            return step / _KEYS_IN_A_YEAR[self.kind], "years"
        dated = timed or isinstance(self.index, pd.PeriodIndex)
        return (step, "years") if dated or _YEARS[0] <= first < last <= _YEARS[1] else (1.0, None)


@dataclass(frozen=True)
class Placement:
    calendar: Calendar
    positions: Integers
    """Of each label; labels that spell the same period share a position."""
    notes: tuple[str, ...] = ()


def counting(periods: int) -> Calendar:
    return Calendar(pd.RangeIndex.from_range(range(periods)), "number", np.arange(periods))


def plain_labels(labels: pd.Index[Any]) -> pd.Index[Any]:
    """Labels that Arrow holds, in the types of pandas itself."""
    if not isinstance(labels.dtype, pd.ArrowDtype):
        return labels
    cells = labels.array.__arrow_array__()
    plain: pd.Index[Any] = pd.Index(cells.to_pandas(date_as_object=False), name=labels.name)
    return plain


def even_grid(ticks: Integers, labels: pd.Index[Any]) -> tuple[Integers, Integers]:
    """The position of each tick on the coarsest even grid that holds all, and the grid."""
    order = np.unique(ticks)
    steps = np.diff(order)
    step = int(np.gcd.reduce(steps)) if len(steps) else 1
    length = (int(order[-1]) - int(order[0])) // abs(step) + 1
    sparse = length > MAX_STRETCH * len(order) + 100
    if sparse or 3 * np.count_nonzero(steps == step) < len(steps):
        k = int(np.argmax(steps))
        before, after = (shown(labels[int(np.argmax(ticks == tick))]) for tick in order[k : k + 2])
        raise PanelDataError(
            f"the periods are not evenly spaced: the longest jump is from {before} to {after}, "
            f"and {len(order):,} labels would fill a calendar of {length:,}. "
            f"Look for a mistyped label, or a year without its century. {AS_POSITIONS}"
        )
    return (ticks - order[0]) // step, order[0] + step * np.arange(length)


def by_months(index: pd.Index[Any], months: Integers, positions: Integers) -> Placement:
    """Keys that agree however a quarter or a year is stamped: 1990, 1990-12-31, 1990-01-01."""
    step = int(months[1] - months[0]) if len(months) > 1 else 1
    if step % 12 == 0:
        return Placement(Calendar(index, "number", months // 12 + 1970), positions)
    size, kind = {3: (3, "quarter"), 6: (6, "half-year")}.get(step, (1, "month"))
    return Placement(Calendar(index, kind, months // size), positions)
