"""Finds units and periods by their labels, or by the text that a user would type for them."""

from __future__ import annotations

import numbers
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from .._errors import PanelDataError, listed, shown
from .calendar import Integers
from .time_text import readings


def several(labels: Any) -> list[Any]:
    """One label or many, as a list."""
    if labels is None:
        return []
    return (
        list(labels) if isinstance(labels, Iterable) and not isinstance(labels, str) else [labels]
    )


def unit_positions(units: pd.Index[Any], wanted: list[Any]) -> list[int]:
    labels = units.tolist()
    places = {str(label): k for k, label in enumerate(labels)}
    places.update({label: k for k, label in enumerate(labels)})
    unknown = [label for label in wanted if label not in places]
    if unknown:
        raise PanelDataError(f"no unit {listed(unknown)} among {listed(units, 10)}")
    return [places[label] for label in wanted]


def rows_between(periods: pd.Index[Any], first: Any, last: Any) -> Integers:
    """Both ends are included, and a coarser label, like a year of months, stands for all of it."""
    inside = np.ones(len(periods), bool)
    if first is not None:
        inside &= _side(periods, first) >= 0
    if last is not None:
        inside &= _side(periods, last) <= 0
    if not inside.any():
        ends = dict.fromkeys(shown(label) for label in (first, last) if label is not None)
        word = "" if first == last else "up to " if first is None else "from "
        raise PanelDataError(
            f"there is no period {word}{' to '.join(ends)}; the panel runs from "
            f"{shown(periods[0])} to {shown(periods[-1])}"
        )
    return np.flatnonzero(inside)


def _side(periods: pd.Index[Any], label: Any) -> Any:
    """For each period: -1 if it lies before the label, 0 within it, and 1 after."""
    try:
        if isinstance(periods, pd.DatetimeIndex | pd.PeriodIndex):
            dates = periods.to_timestamp() if isinstance(periods, pd.PeriodIndex) else periods
            span = _span(label, periods)
            local = dates.tz_localize(None)
            return (local > span.end_time).astype(int) - (local < span.start_time)
        if periods.dtype.kind in "iuf" and periods.is_monotonic_increasing:
            number = label if isinstance(label, numbers.Real) else readings([str(label)])[0][0]
            return np.sign(np.round(periods.to_numpy(float) - float(number), 9))
        return np.sign(np.arange(len(periods)) - unit_positions(periods, [label])[0])
    except (ValueError, TypeError, OverflowError):
        raise PanelDataError(
            f"cannot place {shown(label)} among the periods; write it like {shown(periods[0])}"
        ) from None


def _span(label: Any, periods: pd.DatetimeIndex | pd.PeriodIndex) -> Any:
    """The pandas Period that a label stands for."""
    if isinstance(label, str):
        options = readings([label])
        if len(options) > 1 and not options[0].equals(options[1]):
            raise ValueError("the day or the month may come first")
        label = options[0][0]
    if isinstance(label, numbers.Real):
        label = pd.Period(year=int(str(label)), freq="Y")
    if isinstance(periods, pd.PeriodIndex):  # a part of a period stands for the period
        own: Any = pd.Period(getattr(label, "start_time", label), periods.freqstr)
        wider = isinstance(label, pd.Period) and label.end_time > own.end_time
        return label if wider else own
    if isinstance(label, pd.Period):
        return label
    stamp = pd.Timestamp(label)
    if stamp.tz is not None:
        stamp = stamp.tz_convert(periods.tz or stamp.tz).tz_localize(None)
    return stamp.to_period("D" if stamp == stamp.normalize() else "s")
