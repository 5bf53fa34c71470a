"""Places time labels on their evident calendar, so that an absent period becomes a gap."""

from __future__ import annotations

import numbers
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._errors import AmbiguousDatesError, PanelDataError, listed, shown
from .clock import as_midnights, on_the_mark, wall_clock
from .time_text import parts_in_a_year, periods_of, readings, weeks_of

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
_AS_POSITIONS = "To treat the rows as consecutive, number the periods 1, 2, 3, ..."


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


@dataclass(frozen=True)
class Placement:
    calendar: Calendar
    positions: Integers
    """Of each label; labels that spell the same period share a position."""
    note: str = ""


def counting(periods: int) -> Calendar:
    return Calendar(pd.RangeIndex.from_range(range(periods)), "number", np.arange(periods))


def plain_labels(labels: pd.Index[Any]) -> pd.Index[Any]:
    """Labels that Arrow holds, in the types of pandas itself."""
    if not isinstance(labels.dtype, pd.ArrowDtype):
        return labels
    cells = labels.array.__arrow_array__()
    plain: pd.Index[Any] = pd.Index(cells.to_pandas(date_as_object=False), name=labels.name)
    return plain


def place(labels: pd.Index[Any], dayfirst: bool | None = None) -> Placement:
    labels = plain_labels(labels)
    if len(labels) == 0:
        raise PanelDataError("the data have no periods")
    if isinstance(labels, pd.MultiIndex):
        raise PanelDataError("the time labels have several levels; combine them into one")
    if isinstance(labels, pd.RangeIndex) and labels.step > 0:
        return Placement(Calendar(labels, "number", labels.to_numpy()), np.arange(len(labels)))
    if labels.hasnans:
        rows = np.flatnonzero(labels.isna()) + 1
        raise PanelDataError(f"the time label is missing in row {listed(rows)}; fill or drop it")
    if isinstance(labels, pd.CategoricalIndex):
        return _place_categories(labels, dayfirst)
    if isinstance(labels, pd.PeriodIndex):
        return _place_periods(labels)
    if isinstance(labels, pd.DatetimeIndex):
        return _place_dates(labels)
    if isinstance(labels, pd.TimedeltaIndex):
        spans = labels.to_numpy()
        positions, keys = _even_grid(spans.astype(np.int64), labels)
        filled = keys.astype(spans.dtype)
        return Placement(Calendar(pd.Index(filled), "duration", filled), positions)
    if labels.dtype.kind in "iuf":
        return _place_numbers(labels)
    return _place_objects(labels, dayfirst)


def _place_categories(labels: pd.CategoricalIndex[Any], dayfirst: bool | None) -> Placement:
    try:
        return place(labels.categories[labels.codes], dayfirst)
    except PanelDataError:
        if not labels.ordered:
            raise
    categories = labels.categories
    return Placement(
        Calendar(categories, "category", categories.to_numpy()), labels.codes.astype(np.int64)
    )


def _place_objects(labels: pd.Index[Any], dayfirst: bool | None) -> Placement:
    items = labels.tolist()
    if all(isinstance(item, date | np.datetime64) for item in items):
        try:
            return _place_dates(pd.DatetimeIndex(items))
        except PanelDataError:
            raise
        except (ValueError, TypeError):
            pass  # mixed time zones; their text is read below
    if all(isinstance(item, pd.Period) and item.freq == items[0].freq for item in items):
        return _place_periods(pd.PeriodIndex(items))
    if labels.inferred_type == "timedelta":
        return place(pd.TimedeltaIndex(items).rename(labels.name))
    if any(issubclass(kind, bool | tuple) for kind in set(map(type, items))):
        raise PanelDataError(f"cannot use {listed(items)} as time labels")
    if all(isinstance(item, numbers.Real) and abs(item) < 2**62 for item in items):  # type: ignore[operator]
        return _place_numbers(pd.Index([float(item) for item in items]))
    options = readings([str(item) for item in items])
    if len(options) == 1 or dayfirst is not None:
        return place(options[0] if dayfirst or len(options) == 1 else options[1])
    return _settle_order(options, items)


def _settle_order(options: list[pd.Index[Any]], items: list[Any]) -> Placement:
    """01/02/2020 is settled only if one order gives a nearly complete calendar and the other
    does not, or if both order the rows alike."""
    found: dict[str, Placement] = {}
    for order, option in zip(("day/month/year", "month/day/year"), options, strict=True):
        try:
            found[order] = place(option)
        except PanelDataError:
            continue
    full = [
        k for k, p in found.items() if 1.25 * len(np.unique(p.positions)) >= len(p.calendar.keys)
    ]
    if len(full) == 1:
        return replace(found[full[0]], note=f"Read the dates as {full[0]}.")
    if len(full) == 2 and options[0].equals(options[1]):
        return found[full[0]]
    example = next((i for i, a, b in zip(items, *options, strict=True) if a != b), items[0])
    raise AmbiguousDatesError(
        f"a date like {shown(example)} is ambiguous: the day or the month may come first. "
        "Pass dayfirst=True or dayfirst=False"
    )


def _even_grid(ticks: Integers, labels: pd.Index[Any]) -> tuple[Integers, Integers]:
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
            f"Look for a mistyped label. {_AS_POSITIONS}"
        )
    return (ticks - order[0]) // step, order[0] + step * np.arange(length)


def _place_numbers(labels: pd.Index[Any]) -> Placement:
    values = np.asarray(labels, dtype=float)
    if not (np.abs(values) < 2**62).all():
        raise PanelDataError(f"the time label {labels[np.abs(values).argmax()]} is too large")
    if not (values == np.round(values)).all():
        return _place_fractions(labels, values)
    ticks = np.asarray(labels, dtype=np.int64)
    coded = _decode_digits(ticks)
    if coded is not None:
        return place(coded)
    positions, keys = _even_grid(ticks, labels)
    return Placement(Calendar(pd.Index(keys, name=labels.name), "number", keys), positions)


def _decode_digits(ticks: Integers) -> pd.Index[Any] | None:
    """19731 (quarters), 197301 (months), 197352 (weeks) and 19730131 (days)."""
    low, high = int(ticks.min()), int(ticks.max())
    for scale, most in ((10, 4), (100, 12), (100, 53)):
        if not 1500 * scale < low <= high < 2300 * scale:
            continue
        years, parts = np.divmod(ticks, scale)
        if not 1 <= parts.min() <= parts.max() <= most:
            continue
        if most < 53:
            return periods_of(years, parts, parts_in_a_year(years, parts, most))
        if years.min() < years.max():
            return weeks_of(years.tolist(), parts.tolist())
    if low > 15_000_000 and high < 23_000_000:
        dates = pd.to_datetime(ticks.astype(str), format="%Y%m%d", errors="coerce")
        return None if dates.hasnans else dates
    return None


def _place_fractions(labels: pd.Index[Any], values: NDArray[np.float64]) -> Placement:
    """1973.25 as R writes quarters, 1973.2 and 1973.02 as gretl does, or any even step."""
    years = np.floor(values + 1e-9)
    rest = values - years
    if years.min() >= 1000 and years.max() < 2300:
        for scale, first, per_year, slack in (
            (10, 1, 4, 1e-2), (100, 1, 12, 2e-2), (4, 0, 4, 1e-2), (12, 0, 12, 7e-2),
        ):  # fmt: skip
            parts = np.round(rest * scale)
            if (
                np.abs(rest * scale - parts).max() < slack
                and first <= parts.min() <= parts.max() < per_year + first
            ):
                per_year = parts_in_a_year(years, parts, per_year) if first else per_year
                return place(periods_of(years, parts + 1 - first, per_year))
    order = np.unique(values)
    span = order[-1] - order[0]
    with np.errstate(all="ignore"):
        step = span / np.round(np.diff(order) / np.median(np.diff(order))).sum() if span else 1.0
        ticks = np.round((values - order[0]) / step)
    if not np.abs(values - order[0] - ticks * step).max() < 0.05 * step or ticks.max() > 2**53:
        raise PanelDataError(f"the periods {listed(order)} are not evenly spaced. {_AS_POSITIONS}")
    positions, grid = _even_grid(ticks.astype(np.int64), labels)
    filled = order[0] + step * grid
    filled[positions] = values
    return Placement(
        Calendar(pd.Index(filled, name=labels.name), "number", filled.round(9)), positions
    )


def _by_months(index: pd.Index[Any], months: Integers, positions: Integers) -> Placement:
    """Keys that agree however a quarter or a year is stamped: 1990, 1990-12-31, 1990-01-01."""
    step = int(months[1] - months[0]) if len(months) > 1 else 1
    if step % 12 == 0:
        return Placement(Calendar(index, "number", months // 12 + 1970), positions)
    size, kind = {3: (3, "quarter"), 6: (6, "half-year")}.get(step, (1, "month"))
    return Placement(Calendar(index, kind, months // size), positions)


def _place_periods(labels: pd.PeriodIndex) -> Placement:
    code = labels.freqstr.lstrip("0123456789")
    if code[0] not in "YAQM":
        placed = _place_dates(labels.to_timestamp())
        index = pd.DatetimeIndex(placed.calendar.index).to_period("D" if code == "B" else code)
        return replace(placed, calendar=replace(placed.calendar, index=index))
    positions, ordinals = _even_grid(labels.asi8, labels)
    index = pd.PeriodIndex.from_ordinals(ordinals, freq=code, name=labels.name)
    return _by_months(index, index.asfreq("M", how="E").asi8, positions)


def _place_instants(labels: pd.DatetimeIndex) -> Placement:
    instants = (labels.tz_convert(None) if labels.tz else labels).to_numpy()
    try:
        positions, ticks = _even_grid(instants.astype(np.int64), labels)
    except PanelDataError:
        mended = on_the_mark(labels)
        if mended is None:
            raise
        note = f"Some times were slightly off, so all were rounded to the nearest {mended[1]}."
        return replace(_place_dates(mended[0]), note=note)
    keys = ticks.astype(instants.dtype)
    index = pd.DatetimeIndex(keys, name=labels.name)
    index = index.tz_localize("UTC").tz_convert(labels.tz) if labels.tz else index
    return Placement(Calendar(index, "instant", keys), positions)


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


def _place_dates(labels: pd.DatetimeIndex) -> Placement:
    midnights = as_midnights(labels)
    if midnights is not None:
        note = "The times lie close to midnight, as local days do in UTC, and were read as days."
        return replace(_place_dates(midnights), note=note)
    local = wall_clock(labels)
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
            positions, grid = _even_grid(months, labels)
            at_end = int((days - _first_days(months)).min() >= 20)
            index = stamped(_first_days(grid + at_end) - at_end, positions)
            return replace(_by_months(index, grid, positions), note=note)
    parts = round(30.4 / usual)
    if parts in (2, 3) and not even and (ticks := _parts_of_months(days, parts)) is not None:
        positions, grid = _even_grid(ticks, labels)
        into_month = pd.Series(days - _first_days(ticks // parts)).groupby(ticks % parts).median()
        into_month = into_month.reindex(grid % parts).fillna(0)
        filled = _first_days(grid // parts) + into_month.to_numpy(np.int64)
        return Placement(Calendar(stamped(filled, positions), f"1/{parts} month", grid), positions)
    week, day = np.divmod(labels.day_of_year.to_numpy(np.int64) - 1, 7)
    if usual == 7 and np.mod(steps, 7).any() and not day.any() and week.max() < 52:
        # Stata's year has 52 weeks from 1 January, the last of them longer.
        positions, grid = _even_grid(52 * (labels.year.to_numpy(np.int64) - 1970) + week, labels)
        filled = (grid // 52).astype("M8[Y]").astype("M8[D]") + 7 * (grid % 52)
        return Placement(Calendar(stamped(filled, positions), "week of 52", grid), positions)
    if usual % 7 == 0 and len(np.unique(weeks)) == distinct:
        positions, grid = _even_grid(weeks, labels)
        filled = 7 * grid + int(np.median(days - 7 * weeks))
        return Placement(Calendar(stamped(filled, positions), "week", grid), positions)
    # A day of the week that never occurs, like a weekend in business data, is not a period.
    open_days = np.unique((days + 3) % 7) if usual <= 2 and distinct >= 6 else np.arange(7)
    ticks = weeks * len(open_days) + np.searchsorted(open_days, (days + 3) % 7)
    positions, grid = _even_grid(ticks, labels)
    keys = 7 * (grid // len(open_days)) + open_days[grid % len(open_days)] - 3
    return Placement(Calendar(stamped(keys, positions), "day", keys), positions)
