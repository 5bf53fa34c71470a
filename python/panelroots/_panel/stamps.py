"""Units that date the same period on different days, like firms' fiscal year-ends."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from .._errors import PanelDataError
from .calendar import Placement
from .groupings import Codes
from .periods import place
from .time_text import readings

#: A period's code, its name, and the days between two dates that are one period apart.
_SPACINGS = (
    ("W", "week", 6, 8),
    ("M", "month", 27, 33),
    ("Q", "quarter", 88, 95),
    ("Y", "year", 360, 372),
)


def place_by_unit(
    labels: pd.Index[Any], codes: Codes, units: Codes, dayfirst: bool | None
) -> Placement:
    """Row k has the time labels[codes[k]], and belongs to units[k]."""
    try:
        placed = place(labels, dayfirst)
    except PanelDataError:
        coarse = _as_periods(labels, codes, units, dayfirst)
        if coarse is None:
            raise
        return coarse
    if len(codes) > 0.75 * len(placed.calendar.keys) * (units.max() + 1):
        return placed
    coarse = _as_periods(labels, codes, units, dayfirst)
    shorter = coarse is not None and 1.5 * len(coarse.calendar.keys) < len(placed.calendar.keys)
    return coarse if coarse is not None and shorter else placed


def _dates_of(labels: pd.Index[Any], dayfirst: bool | None) -> pd.DatetimeIndex | None:
    if labels.dtype.kind == "O" and not isinstance(labels, pd.PeriodIndex):
        try:
            options = readings([str(label) for label in labels])
        except PanelDataError:
            return None
        if len(options) > 1 and dayfirst is None:
            return None
        labels = options[0 if dayfirst else -1]
    return labels.tz_localize(None) if isinstance(labels, pd.DatetimeIndex) else None


def _as_periods(
    labels: pd.Index[Any], codes: Codes, units: Codes, dayfirst: bool | None
) -> Placement | None:
    dates = _dates_of(labels, dayfirst)
    if dates is None:
        return None
    days = dates.to_numpy().astype("M8[D]").astype(np.int64)[codes]
    order = np.lexsort((days, units))
    same_unit = np.diff(units[order]) == 0
    if not same_unit.any():
        return None
    usual = np.median(np.diff(days[order])[same_unit])
    for code, name, low, high in _SPACINGS:
        if not low <= usual <= high:
            continue
        periods = dates.to_period(code).rename(labels.name)
        if periods.is_unique or (np.diff(periods.asi8[codes][order])[same_unit] == 0).any():
            return None
        placed = place(periods)
        note = f"The units' dates fall on different days, so each was taken as its {name}."
        return Placement(placed.calendar, placed.positions, (note,))
    return None
