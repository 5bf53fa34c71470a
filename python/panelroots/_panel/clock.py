"""Mends time stamps that stray from the period that they name."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

_MARKS = ("1h", "30min", "15min", "10min", "5min", "1min", "30s", "15s", "10s", "5s", "1s")
_HOUR = np.timedelta64(1, "h")


def wall_clock(labels: pd.DatetimeIndex) -> NDArray[Any]:
    return (labels.tz_localize(None) if labels.tz else labels).to_numpy()


def as_midnights(labels: pd.DatetimeIndex) -> pd.DatetimeIndex | None:
    """Days whose stamps fall on either side of midnight, as London's do in UTC, or an hour or
    two before it, as those of Paris do, or always on the eve of a month. A day's last instant,
    23:59:59, is left to its day."""
    local = wall_clock(labels)
    days = (local + 12 * _HOUR).astype("M8[D]")
    hours = (local - days) / _HOUR
    if hours.min() >= 0 or hours.max() > 2:
        return None
    shifts = set(np.unique(hours).tolist())
    in_utc = shifts == {-2, -1}
    if str(labels.tz) == "UTC" and not (2 * hours % 1).any():
        in_utc |= shifts == {-1} or bool((days == days.astype("M8[M]")).all())
    if hours.min() < -2 and not in_utc:
        return None
    order = np.argsort(local)
    within_days = np.diff(local[order])[np.diff(days[order]) == np.timedelta64(0, "D")]
    if not (in_utc or hours.max() >= 0) or (within_days >= _HOUR / 60).any():
        return None
    return pd.DatetimeIndex(days.astype(local.dtype), name=labels.name)


def on_the_mark(labels: pd.DatetimeIndex) -> tuple[pd.DatetimeIndex, str] | None:
    """Stamps rounded to the coarsest mark of the clock that all are within a twentieth of."""
    instants = labels.tz_convert("UTC") if labels.tz else labels
    for mark in _MARKS:
        rounded = instants.round(mark)
        off = np.abs(wall_clock(instants) - wall_clock(rounded)).max()
        if off <= pd.Timedelta(mark) / 20 and rounded.nunique() > 2:
            moved = rounded.tz_convert(labels.tz) if labels.tz else rounded
            return None if moved.equals(labels) else (moved, mark)
    return None
