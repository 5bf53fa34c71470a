"""Places dates and times of day on their calendar, which their spacing shows."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._errors import PanelDataError
from .calendar import Calendar, Integers, Placement, by_months, even_grid

_MARKS = ("1h", "30min", "15min", "10min", "5min", "1min", "30s", "15s", "10s", "5s", "1s")
_HOUR = np.timedelta64(1, "h")


def _wall_clock(labels: pd.DatetimeIndex) -> NDArray[Any]:
    return (labels.tz_localize(None) if labels.tz else labels).to_numpy()


def _as_midnights(labels: pd.DatetimeIndex) -> pd.DatetimeIndex | None:
    """Days whose stamps fall on either side of midnight, as London's do in UTC, or an hour or
    two before it, as those of Paris do, or always on the eve of a month. A day's last instant,
    23:59:59, is left to its day."""
    local = _wall_clock(labels)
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


def _on_the_mark(labels: pd.DatetimeIndex) -> tuple[pd.DatetimeIndex, str] | None:
    """Stamps rounded to the coarsest mark of the clock that all are within a twentieth of."""
    instants = labels.tz_convert("UTC") if labels.tz else labels
    for mark in _MARKS:
        rounded = instants.round(mark)
        off = np.abs(_wall_clock(instants) - _wall_clock(rounded)).max()
        if off <= pd.Timedelta(mark) / 20 and rounded.nunique() > 2:
            moved = rounded.tz_convert(labels.tz) if labels.tz else rounded
            return None if moved.equals(labels) else (moved, mark)
    return None


def _place_instants(labels: pd.DatetimeIndex) -> Placement:
    instants = (labels.tz_convert(None) if labels.tz else labels).to_numpy()
    order, rank = np.unique(instants, return_inverse=True)
    steps, closed = np.diff(order).astype(np.int64), _closures(order)
    ticks = np.append(0, np.where(closed, steps.min(), steps).cumsum())
    try:
        positions, grid = even_grid(ticks[rank], labels)
    except PanelDataError:
        if (mended := _on_the_mark(labels)) is None:
            raise
        note = f"Some times were slightly off, so all were rounded to the nearest {mended[1]}."
        placed = place_dates(mended[0])
        return replace(placed, notes=(note, *placed.notes))
    before = np.searchsorted(ticks, grid, "right") - 1
    keys = order[before] + (grid - ticks[before])
    index = pd.DatetimeIndex(keys, name=labels.name)
    index = index.tz_localize("UTC").tz_convert(labels.tz) if labels.tz else index
    note = "Nights and other regular times without values are not periods."
    return Placement(Calendar(index, "instant", keys), positions, (note,) * bool(closed.any()))


def _closures(order: NDArray[Any]) -> Any:
    """Which steps pass over a market's closing: the nights of one that does not trade round the
    clock, any weekend, and a break that comes at one time on many days, like lunch."""
    hours, days = np.diff(order) / _HOUR, order.astype("M8[D]")
    clock = (order - days) / _HOUR
    closes = len(np.unique(clock)) * hours.min() < 20 and hours.min() < 12
    weekend = ((days[:-1].astype(np.int64) + 3) % 7 >= 4) & (hours >= 36)
    long = (hours >= max(6, 3 * hours.min())) & (hours <= 5 * 24)
    _, kind, times = np.unique(clock[:-1] + 1j * hours, return_inverse=True, return_counts=True)
    daily = (times[kind] > max(2, len(np.unique(days)) / 4)) & (hours > hours.min())
    return daily | (long & (closes | weekend))


def _refuse_swapped_days(labels: pd.DatetimeIndex) -> None:
    """Dates that are in order only once the day and the month of those up to the 12th trade."""
    year, month, day = (np.asarray(part) for part in (labels.year, labels.month, labels.day))
    swapped = np.diff(10_000 * year + np.where(day <= 12, 100 * day + month, 100 * month + day))
    in_order = labels.is_monotonic_increasing or labels.is_monotonic_decreasing
    if not in_order and len(swapped) > 12 and abs(np.sign(swapped).sum()) == len(swapped):
        raise PanelDataError(
            "the dates are in order only if the day and the month of those up to the 12th are "
            "swapped, as a spreadsheet does by mistake; go back to the original file"
        )


def _refuse_mistaken_days(labels: pd.DatetimeIndex, days: Integers) -> None:
    """A spreadsheet takes Jan-20 for the 20th of January, and 01/02/2020 for the 2nd."""
    low, high = labels.day.min(), labels.day.max()
    if high - low < 26 and len(np.unique(_months_of(days))) > 2:
        raise PanelDataError(
            f"the dates fall only on days {low} to {high} of their months, as when a spreadsheet "
            "has taken years or months for days; write each period like 2020-01 or 2020-01-31"
        )


def _first_days(months: Integers) -> Integers:
    return months.astype("M8[M]").astype("M8[D]").astype(np.int64)


def _months_of(days: Integers) -> Integers:
    return days.astype("M8[D]").astype("M8[M]").astype(np.int64)


def _months_meant(days: Integers) -> tuple[Integers, str]:
    """Dates around a month's end, like the nearest Saturday, go with the commoner side."""
    months = _months_of(days)
    early, late = days - _first_days(months) < 7, _first_days(months + 1) - days <= 7
    if not (early | late).all() or early.all() or late.all():
        return months, ""
    side = "end" if late.sum() >= early.sum() else "start"
    note = f"Each date was taken as the nearest {side} of a month."
    return (months - early if side == "end" else months + late), note


def _parts_of_months(days: Integers, parts: int) -> Integers | None:
    """Counts the halves or thirds of months, if every date keeps its place in one."""
    months = _months_of(days)
    start = _first_days(months)
    places = parts * (months + (days - start) / (_first_days(months + 1) - start))
    places -= np.angle(np.exp(2j * np.pi * (places - 0.25)).sum()) / (2 * np.pi) + 0.25
    ticks: Integers = np.round(places).astype(np.int64)
    steady = np.abs(places - ticks).max() < 0.3 and len(np.unique(ticks)) == len(np.unique(days))
    return ticks if steady else None


def place_dates(labels: pd.DatetimeIndex) -> Placement:
    midnights = _as_midnights(labels)
    if midnights is not None:
        note = "The times lie close to midnight, as local days do in UTC, and were read as days."
        return replace(place_dates(midnights), notes=(note,))
    _refuse_swapped_days(labels)
    local = _wall_clock(labels)
    days: Integers = local.astype("M8[D]").astype(np.int64)
    distinct, steps = len(np.unique(local)), np.diff(np.unique(days))
    if len(steps) + 1 < distinct:
        return _place_instants(labels)

    def stamped(filled_days: Any, positions: Integers) -> pd.Index[Any]:
        if len(filled_days) == distinct:
            return labels[np.unique(positions, return_index=True)[1]]
        filled = np.asarray(filled_days).astype("M8[D]").astype(local.dtype)
        filled[positions] = local
        return pd.DatetimeIndex(filled, name=labels.name)

    usual = float(np.median(steps.astype(float))) if len(steps) else 1.0
    weeks = (days + 3) // 7
    # Third Fridays are mostly 28 days apart, and the 1st and 15th often 14, but not always.
    even = not np.mod(steps, usual).any()
    if usual > 28 or (usual == 28 and not even):
        months, note = _months_meant(days)
        if len(np.unique(months)) == distinct:
            positions, grid = even_grid(months, labels)
            at_end = int((days - _first_days(months)).min() >= 20)
            index = stamped(_first_days(grid + at_end) - at_end, positions)
            return replace(by_months(index, grid, positions), notes=(note,) * bool(note))
    parts = round(30.4 / usual)
    if parts in (2, 3) and not even and (ticks := _parts_of_months(days, parts)) is not None:
        positions, grid = even_grid(ticks, labels)
        into_month = pd.Series(days - _first_days(ticks // parts)).groupby(ticks % parts).median()
        into_month = into_month.reindex(grid % parts).fillna(0)
        filled = _first_days(grid // parts) + into_month.to_numpy(np.int64)
        return Placement(Calendar(stamped(filled, positions), f"1/{parts} month", grid), positions)
    week, day = np.divmod(labels.day_of_year.to_numpy(np.int64) - 1, 7)
    if usual == 7 and np.mod(steps, 7).any() and not day.any() and week.max() < 52:
        # Stata's year has 52 weeks from 1 January, the last of them longer.
        positions, grid = even_grid(52 * (labels.year.to_numpy(np.int64) - 1970) + week, labels)
        filled = (grid // 52).astype("M8[Y]").astype("M8[D]") + 7 * (grid % 52)
        return Placement(Calendar(stamped(filled, positions), "week of 52", grid), positions)
    if usual % 7 == 0 and len(np.unique(weeks)) == distinct:
        positions, grid = even_grid(weeks, labels)
        filled = 7 * grid + int(np.median(days - 7 * weeks))
        return Placement(Calendar(stamped(filled, positions), "week", grid), positions)
    if usual <= 3:
        _refuse_mistaken_days(labels, days)
    # A day of the week that never occurs, like a weekend in business data, is not a period.
    open_days = np.unique((days + 3) % 7) if usual <= 2 and distinct >= 6 else np.arange(7)
    ticks = weeks * len(open_days) + np.searchsorted(open_days, (days + 3) % 7)
    positions, grid = even_grid(ticks, labels)
    keys = 7 * (grid // len(open_days)) + open_days[grid % len(open_days)] - 3
    return Placement(Calendar(stamped(keys, positions), "day", keys), positions)
