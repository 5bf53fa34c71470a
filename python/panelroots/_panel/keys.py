"""Which columns of a long table name its units and its periods."""

from __future__ import annotations

from collections.abc import Collection, Hashable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from .._errors import PanelDataError, Routine, listed, shown
from .groupings import Groupings
from .tables import column_of
from .time_column import time_candidates, time_labels, time_readings

_SPARSEST = 5
"""Cells of the grid of units by periods for each row, beyond which two columns are no keys."""


@dataclass(frozen=True)
class Keys:
    """Without a unit, the index holds both keys, or the table is one series with many variables."""

    unit: Hashable | None
    time: Hashable | None
    note: str = ""
    """What was inferred."""


def columns_of_time(frame: pd.DataFrame, time: Any) -> list[Hashable]:
    """`time` is one name, or those of a year and its quarter or month, and perhaps the day."""
    several = isinstance(time, list | tuple) and frame.columns.nlevels == 1
    return list(time) if several and 2 <= len(time) <= 3 else [time]


def labels_of(frame: pd.DataFrame, name: Hashable, role: str) -> Any:
    """A column, a level of the index, or a time that is spread over several of them."""
    if role == "time" and len(parts := columns_of_time(frame, name)) > 1:
        table = pd.DataFrame({part: labels_of(frame, part, role).array for part in parts})
        return time_labels(Groupings(table), parts).set_axis(frame.index)
    if name in frame.index.names and name not in frame.columns:
        return frame.index.get_level_values(frame.index.names.index(name))
    return column_of(frame, name, role)


def _may_label(labels: Any) -> bool:
    return labels.dtype.kind != "f" or bool((labels.dropna() % 1 == 0).all())


def _form_grid(units: Any, times: Any) -> bool:
    rows, n_units, n_times = len(units), units.nunique(), times.nunique()
    return bool(
        n_units * n_times <= _SPARSEST * rows
        and not pd.MultiIndex.from_arrays([units, times]).has_duplicates
    )


def _distinct(columns: dict[Hashable, Any]) -> list[Hashable]:
    """One of each set of columns that group the rows alike, as a country's name and code do."""
    groupings: dict[bytes, Hashable] = {}
    for name, labels in columns.items():
        groupings.setdefault(pd.factorize(labels)[0].tobytes(), name)
    return list(groupings.values())


def find_keys(
    frame: pd.DataFrame,
    unit: Hashable | None = None,
    time: Hashable | None = None,
    variables: Collection[Hashable] = (),
) -> Keys:
    """Fills in `unit` and `time` where one reading is evident. `variables` cannot be either."""
    indexed = isinstance(frame.index, pd.MultiIndex)
    if (unit is not None and time is not None) or (indexed and unit is None and time is None):
        return Keys(unit, time)
    time = tuple(time) if isinstance(time, list) else time
    taken_up = (unit, *columns_of_time(frame, time), *variables)
    names = [name for name in (*frame.index.names, *frame.columns) if name is not None]
    free = {
        name: labels_of(frame, name, "column")
        for name in names
        if name not in taken_up and (frame.columns == name).sum() <= 1
    }
    if time is not None:
        times = {time: labels_of(frame, time, "time")}
    else:
        table = Groupings(pd.DataFrame({name: labels.array for name, labels in free.items()}))
        times = {name: free[name] for name in time_candidates(table, list(free))}
        for parts in time_readings(table, list(free)):
            if len(parts) > 1:
                times = {tuple(parts): labels_of(frame, tuple(parts), "time")}
                free = {name: labels for name, labels in free.items() if name not in parts}
    if unit is not None:
        units = {unit: labels_of(frame, unit, "unit")}
    else:
        units = {name: c for name, c in free.items() if name not in times and _may_label(c)}
        if not times and all(labels.dtype.kind in "iuf" for labels in free.values()):
            if not frame.index.has_duplicates and frame.index.dtype.kind != "i":
                return Keys(None, None)
        elif len(times) == 1 and next(iter(times.values())).is_unique:
            (name,) = times
            note = (
                "" if time is not None else Routine(f"Column {shown(name)} was taken as the time.")
            )
            in_columns = columns_of_time(frame, name)[0] in frame.columns
            return Keys(None, name, note) if in_columns else Keys(None, None)
    pairs = [
        (u, t)
        for u in _distinct(units)
        for t in _distinct(times)
        if (len(units) == len(times) == 1) or _form_grid(units[u], times[t])
    ]
    if len(pairs) != 1 or (unit is None and units[pairs[0][0]].nunique() > len(frame) / 2):
        raise PanelDataError(f"a long table needs both unit= and time=, from {listed(names, 20)}")
    found = zip(("unit", "time"), pairs[0], (unit, time), strict=True)
    taken = [
        f"{shown(name)} was taken as the {role}" for role, name, asked in found if asked is None
    ]
    return Keys(*pairs[0], Routine(f"Column {', and '.join(taken)}."))
