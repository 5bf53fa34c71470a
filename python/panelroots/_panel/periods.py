"""Places time labels of any type on their evident calendar."""

from __future__ import annotations

import numbers
from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._errors import AmbiguousDatesError, PanelDataError, listed, shown
from .calendar import (
    AS_POSITIONS,
    Calendar,
    Integers,
    Placement,
    by_months,
    even_grid,
    plain_labels,
)
from .dates import place_dates
from .groupings import Codes
from .time_text import parts_in_a_year, periods_of, readings, weeks_of

#: A period's code, its name, and the days between two dates that are one period apart.
_SPACINGS = (
    ("W", "week", 6, 8),
    ("M", "month", 27, 33),
    ("Q", "quarter", 88, 95),
    ("Y", "year", 360, 372),
)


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
        return place_dates(labels)
    if isinstance(labels, pd.TimedeltaIndex):
        spans = labels.to_numpy()
        positions, keys = even_grid(spans.astype(np.int64), labels)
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
            return place_dates(pd.DatetimeIndex(items))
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
        return replace(found[full[0]], notes=(f"Read the dates as {full[0]}.",))
    if len(full) == 2 and options[0].equals(options[1]):
        return found[full[0]]
    example = next((i for i, a, b in zip(items, *options, strict=True) if a != b), items[0])
    raise AmbiguousDatesError(
        f"a date like {shown(example)} is ambiguous: the day or the month may come first. "
        "Pass dayfirst=True or dayfirst=False"
    )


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
    _refuse_short_years(np.unique(ticks))
    positions, keys = even_grid(ticks, labels)
    return Placement(Calendar(pd.Index(keys, name=labels.name), "number", keys), positions)


def _refuse_short_years(order: Integers) -> None:
    """In 90 to 99 and 0 to 13, the one long jump is where the years truly begin."""
    jump = int(np.diff(order).max(initial=0))
    if 0 <= order[0] <= order[-1] < 100 and jump > 4 * (order[0] + 100 - order[-1]):
        raise PanelDataError(
            f"the periods run from {order[0]} to {order[-1]} with a jump of {jump}, like years of "
            "two digits that cross a century; write them with four digits. If they count periods, "
            "add 100 to each"
        )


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
        raise PanelDataError(f"the periods {listed(order)} are not evenly spaced. {AS_POSITIONS}")
    positions, grid = even_grid(ticks.astype(np.int64), labels)
    filled = order[0] + step * grid
    filled[positions] = values
    return Placement(
        Calendar(pd.Index(filled, name=labels.name), "number", filled.round(9)), positions
    )


def _place_periods(labels: pd.PeriodIndex) -> Placement:
    code = labels.freqstr.lstrip("0123456789")
    if code[0] not in "YAQM":
        placed = place_dates(labels.to_timestamp())
        index = pd.DatetimeIndex(placed.calendar.index).to_period("D" if code == "B" else code)
        return replace(placed, calendar=replace(placed.calendar, index=index))
    positions, ordinals = even_grid(labels.asi8, labels)
    index = pd.PeriodIndex.from_ordinals(ordinals, freq=code, name=labels.name)
    return by_months(index, index.asfreq("M", how="E").asi8, positions)


def place_by_unit(
    labels: pd.Index[Any], codes: Codes, units: Codes, dayfirst: bool | None
) -> Placement:
    """Row k has the time labels[codes[k]], and belongs to units[k]. Units may date one period on
    different days, as firms do their fiscal years."""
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
