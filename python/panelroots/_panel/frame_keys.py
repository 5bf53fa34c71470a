"""Where a DataFrame keeps its units and its periods: in columns, in its index, or in its header."""

from __future__ import annotations

import re
from collections.abc import Collection, Hashable
from dataclasses import dataclass
from datetime import date
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from .._errors import PanelDataError, listed, shown
from .._notes import routine
from .calendar import plain_labels
from .groupings import Groupings, count, factorized
from .keys import find_time, find_unit
from .matrix import Floats
from .names import TIME_NAMES, is_label_name, is_time_name
from .time_column import is_calendar, split_mark, time_candidates, time_labels

LONG_HINT = 'name its columns with value="...", unit="..." and time="..."'
_DATES = (date, np.datetime64, pd.Period)
_YEAR = re.compile(r"(?<!\d)(1[89]|20)\d\d(?!\d)")


@dataclass(frozen=True)
class KeyColumns:
    """Without a unit, the index holds both keys, or the table is one series with many variables."""

    unit: Hashable | None
    time: Hashable | None
    note: str = ""
    """What was inferred."""


def column_of(frame: pd.DataFrame, name: Hashable, role: str) -> pd.Series[Any]:
    named = isinstance(name, Hashable) and not isinstance(name, bool)
    if not named or sum(c == name for c in frame.columns) != 1:
        raise PanelDataError(
            f"{role}={shown(name)} must name exactly one column of {listed(frame.columns, 20)}"
        )
    return frame[name]


def columns_of_time(frame: pd.DataFrame, time: Any) -> list[Hashable]:
    """`time` is one name, or those of a year and its quarter or month, and perhaps the day."""
    several = isinstance(time, list | tuple) and frame.columns.nlevels == 1
    return list(time) if several and 2 <= len(time) <= 3 else [time]


def labels_of(frame: pd.DataFrame, name: Hashable, role: str) -> Any:
    """A column, a level of the index, or a time that is spread over several of them."""
    if role == "time" and len(parts := columns_of_time(frame, name)) > 1:
        return time_labels(_table_of(frame, parts, role), parts).set_axis(frame.index)
    if name in frame.index.names and name not in frame.columns:
        return frame.index.get_level_values(frame.index.names.index(name))
    return column_of(frame, name, role)


def _table_of(frame: pd.DataFrame, names: list[Hashable], role: str) -> Groupings:
    columns = {name: labels_of(frame, name, role).array for name in names}
    return Groupings(pd.DataFrame(columns, pd.RangeIndex(len(frame)), copy=False))


def find_keys(
    frame: pd.DataFrame, unit: Any = None, time: Any = None, variables: Collection[Hashable] = ()
) -> KeyColumns:
    """Fills in `unit` and `time` where one reading is evident. `variables` cannot be either."""
    indexed = isinstance(frame.index, pd.MultiIndex)
    if (unit is not None and time is not None) or (indexed and unit is None and time is None):
        return KeyColumns(unit, time)
    taken = (unit, *columns_of_time(frame, time), *variables)
    names = [
        name for name in dict.fromkeys((*frame.index.names, *frame.columns)) if name is not None
    ]
    names = [name for name in names if name not in taken and (frame.columns == name).sum() <= 1]
    table, inferred = _table_of(frame, names, "column"), {}
    if time is None:
        numbers = table.numeric.issuperset(names) and not time_candidates(table, names)
        if unit is None and numbers and frame.index.is_unique and frame.index.dtype.kind != "i":
            return KeyColumns(None, None)
        parts = find_time(table, names)
        time = inferred["time"] = tuple(parts) if parts[1:] else parts[0]
        names = [name for name in names if name not in parts]
    times, periods = factorized(labels_of(frame, time, "time"))
    if unit is None and len(periods) < len(frame):
        labels = [name for name in names if not table.has_fractions(name)]
        keyed = [name for name in labels if count(table.codes(name), times) == len(frame)]
        unit = find_unit(table, keyed or names, times, table.numeric.__contains__)
        inferred = {"unit": unit, **inferred}
    said = ", and ".join(
        f"{shown(name)} was taken as the {role}" for role, name in inferred.items()
    )
    time = tuple(time) if isinstance(time, list) else time
    return KeyColumns(unit, time, routine(f"Column {said}.") if said else "")


def time_of_wide(frame: pd.DataFrame) -> Hashable | None:
    """The column that holds the periods of a wide table whose index does not."""
    if frame.index.name is not None or frame.index.dtype.kind != "i" or frame.shape[1] < 2:
        return None
    if frame.columns.dtype.kind in "iuf":
        return None
    names: list[Any] = [c for c in frame.columns.tolist() if is_time_name(c) and len(c) > 1]
    if not names and (first := frame.iloc[:1].to_numpy()).dtype == object:
        cells = zip(frame.columns, first[0], strict=True)  # other numbers are a unit's values
        names = [name for name, cell in cells if isinstance(cell, (str, *_DATES))]
    found: list[Any] = time_candidates(Groupings(frame), names)
    return found[0] if len(found) == 1 and frame[found[0]].is_unique else None


def _timeliness(labels: pd.Index[Any]) -> int:
    """3 for labels named like a time, 2 for dates, 1 for years or dated text, and else 0."""
    if is_time_name(labels.name):
        return 3
    if is_label_name(labels.name) or not len(labels):
        return 0
    middle = labels[len(labels) // 2]
    if isinstance(middle, _DATES):
        return 2
    if not _YEAR.search(str(middle)):
        return 0
    distinct = plain_labels(labels.unique()).tolist()
    dated = [label for label in distinct if _YEAR.search(str(label))]
    return int(len(dated) >= 0.75 * len(distinct) and is_calendar(dated))


def _heads_periods(labels: pd.Index[Any]) -> bool:
    """Whether a header holds periods, in any of its levels, even as 199001, 2026F or wave 3."""
    if labels.nlevels > 1:
        return any(_heads_periods(labels.unique(k)) for k in range(labels.nlevels))
    if len(labels) < 3 or is_label_name(labels.name):
        return False
    coded = re.fullmatch(r"(19|20)\d\d(0[1-9]|1[0-2])(\d\d)?|(\D{3,}?)\W?\d+", str(labels[-1]))
    if coded and (coded[1] or is_time_name(coded[4])):
        return is_calendar(labels.tolist())
    marked = split_mark(labels[-1])[1]
    return bool(_timeliness(labels.map(lambda x: split_mark(x)[0]) if marked else labels))


def refuse_transposed(frame: pd.DataFrame) -> None:
    if _heads_periods(frame.columns) and not _timeliness(frame.index):
        raise PanelDataError(
            f"the columns ({listed(frame.columns, 3)}) look like periods, and a wide table has a "
            "column for each unit. Put the units' names in the index and transpose the table, "
            'with .T; or if these are the units, say so with .rename_axis(columns="unit")'
        )


def refuse_long(values: Floats, names: Any) -> None:
    """Two whole-number columns that index the rows like a grid are a unit and a time, unless
    chance could do that, as it does among many short columns of scores."""
    rows, width = values.shape
    if not 3 <= width <= 100 or sum(map(float.is_integer, values[-1].tolist())) < 2:
        return
    with np.errstate(invalid="ignore"):
        whole = np.flatnonzero((values == np.round(values)).all(axis=0))
    codes = {c: factorized(values[:, c])[0] for c in whole}
    for a, b in combinations(whole, 2):
        sizes = count(codes[a]), count(codes[b])
        chance_ties = rows * (rows - 1) / 2 / (sizes[0] * sizes[1])
        unlikely = chance_ties > np.log(100 * len(whole) ** 2) and 1.5 * max(sizes) <= rows
        if unlikely and sizes[0] * sizes[1] <= 3 * rows and count(codes[a], codes[b]) == rows:
            raise PanelDataError(
                f"this looks like a long table: columns {shown(names[a])} and {shown(names[b])} "
                f"identify its rows. A wide table has a column for each unit; {LONG_HINT}"
            )


def time_comes_first(index: pd.Index[Any]) -> tuple[bool, str]:
    """Whether an index is (time, unit), and a note where only the labels' look says so."""
    if index.nlevels != 2:
        raise PanelDataError(f"the index must have two levels, unit and time, not {index.nlevels}")
    first, second = index.get_level_values(0), index.get_level_values(1)
    ours, theirs = _timeliness(first), _timeliness(second)
    if ours > theirs:
        why = "its first level looks like periods" * (ours == 1)
    elif first.dtype.kind in "iuf" and not theirs and _are_names(second.unique()):
        why = "its second level holds names"
    else:
        return False, ""
    return True, why and f"The index was read as (time, unit), as {why}."


def _are_names(labels: pd.Index[Any]) -> bool:
    """Text like Italy or firm3, which is no date and has no word for time."""
    if isinstance(labels, pd.CategoricalIndex) and labels.ordered:
        return False
    if not all(isinstance(label, str) for label in labels):
        return False
    words = {re.sub(r"[\W\d_]+", "", label).lower() for label in labels}
    if len(words) == 1 and not re.search(r"(?<!\d)[12]\d{3}(?!\d)", labels[0]):
        return not words <= {"", *TIME_NAMES, *"y q m w d p".split()}
    return not is_calendar(labels.tolist()) and not any(re.search(r"\d{4}", x) for x in labels)


def keeps_row_order(index: pd.Index[Any], values: Floats) -> bool:
    """Unnamed small whole numbers out of order may be row numbers left over from a sort. They are,
    if the series are plainly smoother as given, and are periods if plainly smoother sorted."""
    if index.name is not None or index.dtype.kind not in "iu" or index.is_monotonic_increasing:
        return False
    if index.hasnans or not index.is_unique or index.min() < 0:
        return False
    if all("1500" <= str(end) < "2300" and end > 999 for end in (index.min(), index.max())):
        return False
    with np.errstate(all="ignore"):
        given, by_index = (
            np.nansum(np.diff(values[rows, :50], axis=0) ** 2, axis=0)
            for rows in (slice(None), np.argsort(index.to_numpy()))
        )
        ratio = np.median(np.nan_to_num(given / by_index, nan=1))
    if 0.6 <= ratio <= 1 / 0.6:
        raise PanelDataError(
            f"the index ({listed(index, 3)}) is out of order. If it is the time, call sort_index()"
            "; if it holds old row numbers, and the rows are in order, reset_index(drop=True)"
        )
    return bool(ratio < 1)
