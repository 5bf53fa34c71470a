"""Break dates. They are held as positions in `details["periods"]`, and shown as labels."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._errors import counted
from .._panel.matrix import Floats

_SHIFT_WORDS = {"level": "level", "slope": "slope", "both": "level and slope"}
_LEVEL_SHIFTS_KEEP_A_TREND = ("zivot_andrews", "lee_strazicich", "panel_lm")


def break_columns(columns: Mapping[str, Any]) -> list[str]:
    return [name for name in columns if name.startswith("break_")]


def labels_at(rows: Floats, periods: pd.Index[Any]) -> pd.Index[Any]:
    """Missing where `rows` is."""
    absent = np.isnan(rows)
    labels = periods.to_flat_index().take(np.where(absent, 0, rows).astype(int))
    return labels.where(~absent) if absent.any() else labels


def dates_by_unit(columns: Mapping[str, Floats], periods: pd.Index[Any], count: int) -> list[Any]:
    """A list of labels for each of `count` units."""
    rows = [columns[name].tolist() for name in break_columns(columns)]
    dates = [[int(own[i]) for own in rows if own[i] >= 0] for i in range(count)]
    # A slice's list holds Python's own numbers, and spares making a label for every period.
    labels = {t: periods[t : t + 1].tolist()[0] for t in set().union(*dates)}
    return [[labels[t] for t in own] for own in dates]


def breaks_detail(
    columns: Mapping[str, Floats], periods: pd.Index[Any], units: pd.Index[Any], common: bool
) -> list[Any] | dict[Any, list[Any]]:
    """`details["breaks"]`: one list of dates if they are `common`, or else a list by unit."""
    dates = dates_by_unit(columns, periods, 1 if common else len(units))
    return dates[0] if common else dict(zip(units.tolist(), dates, strict=True))


def date_text(label: object) -> str:
    return str(label).removesuffix(" 00:00:00")


def trend_text(options: Mapping[str, Any]) -> str:
    """The deterministic part of a test that takes `breaks`."""
    breaks, shift = options["breaks"], options["shift"]
    sloped = shift != "level" or options["function"] in _LEVEL_SHIFTS_KEEP_A_TREND
    trend = "intercept and trend" if sloped else "intercept"
    if not breaks:
        return f"{trend}, with no break"
    if isinstance(breaks, str):
        count = f"up to {counted(options['max_breaks'], 'break')} (by {breaks})"
    elif isinstance(breaks, list):
        count = counted(len(breaks), "known break")
    else:
        count = counted(int(breaks), "searched break")
    return f"{trend}, with {count} in {_SHIFT_WORDS[shift]}"


def dates_text(breaks: list[Any] | Mapping[Any, list[Any]]) -> str:
    """`details["breaks"]` in a line."""
    if isinstance(breaks, list):
        return "after " + " and ".join(map(date_text, breaks)) if breaks else "none"
    counts = Counter(date_text(date) for own in breaks.values() for date in own)
    if not counts:
        return "none"
    few = len(counts) <= 3
    named = [f"{date} ({count:,})" for date, count in counts.most_common(3) if few or count > 1]
    when = f"{'' if few else 'most often '}after {', '.join(named)}" if named else "no two at once"
    return f"in {sum(map(bool, breaks.values())):,} of {counted(len(breaks), 'unit')}, {when}"
