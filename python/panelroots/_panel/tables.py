"""From arrays, frames and series to a matrix of floats with its labels."""

from __future__ import annotations

import numbers
import re
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._errors import PanelDataError, Routine, first_few, listed, shown, warn_user
from . import row_numbers
from .calendar import Calendar, Integers, Placement, place, plain_labels
from .groupings import Groupings
from .stamps import place_by_unit
from .time_column import TIME_NAMES, is_time_name, time_candidates

Floats = NDArray[np.float64]

MAX_CELLS = 1_000_000_000
_DATES = (date, np.datetime64, pd.Period)
_YEAR = re.compile(r"(?<!\d)(1[89]|20)\d\d(?!\d)")
_LONG_HINT = 'name its columns with value="...", unit="..." and time="..."'


@dataclass(frozen=True)
class Matrix:
    """Periods by units. Labels are None where the input had none."""

    values: Floats
    units: pd.Index[Any] | None = None
    calendar: Calendar | None = None
    source_rows: Integers | None = None
    """Where each row of a wide input went, for unlabelled covariates that follow its order."""
    notes: tuple[str, ...] = ()


def is_unit_name(name: object) -> bool:
    return bool(re.search(r"id$|code|unit|firm|country|cohort|vintage", str(name).lower()))


def as_pandas(data: Any) -> Any:
    """Polars and Arrow tables as pandas; anything else as it is."""
    library = type(data).__module__.partition(".")[0]
    if library == "pyarrow":
        return data.to_pandas(date_as_object=False) if hasattr(data, "schema") else np.asarray(data)
    if library == "polars" and hasattr(data, "collect_schema"):
        frame = data.lazy().collect()
        return pd.DataFrame({name: _polars_column(frame[name]) for name in frame.columns})
    return data


def _polars_column(column: Any) -> Any:
    zone = getattr(column.dtype, "time_zone", None)
    cells = column.to_numpy()
    if type(column.dtype).__name__ == "Enum":
        return pd.Categorical(cells, column.dtype.categories.to_list(), ordered=True)
    return pd.DatetimeIndex(cells, tz="UTC").tz_convert(zone) if zone else cells


def to_floats(cells: NDArray[Any], locate: Callable[..., str], hint: str = "") -> Floats:
    """`locate` turns the index of a cell into words."""
    if cells.dtype == np.float64 and cells.flags.aligned:
        return cells
    if cells.dtype.kind in "fiu":
        with np.errstate(over="ignore"):
            return np.require(cells, np.float64, "A")
    cells = cells.astype(object)
    values = np.full(cells.shape, np.nan)
    wrong = []
    for where, cell in np.ndenumerate(cells):
        if isinstance(cell, numbers.Real | Decimal) and not isinstance(cell, bool):
            try:
                values[where] = float(cell)
            except OverflowError:
                values[where] = np.inf
        elif not (cell is None or cell is pd.NA):
            wrong.append(where)
    if wrong:
        places = (f"{shown(cells[where])} at {locate(*where)}" for where in wrong)
        raise PanelDataError(
            f"the values must be numbers, but there is text or another type: "
            f"{first_few(places, len(wrong), 3, '; ')}. Convert them, with NaN where missing{hint}"
        )
    return values


def _cells_of(data: pd.DataFrame | pd.Series[Any]) -> NDArray[Any]:
    cells = data.to_numpy()
    if cells.dtype.kind in "mM":
        return data.astype(object).to_numpy()
    types: Any = data.dtypes if cells.dtype == object and isinstance(data, pd.DataFrame) else []
    if len(types) and all(dtype.kind in "fiu" for dtype in types):
        return data.to_numpy(dtype=float, na_value=np.nan)
    return cells


def _refuse_long(values: Floats, names: Any) -> None:
    """Two whole-number columns that index the rows like a grid are a unit and a time."""
    rows, width = values.shape
    if not 3 <= width <= 100 or rows < 10:
        return
    if sum(map(float.is_integer, values[-1].tolist())) < 2:
        return
    whole = np.flatnonzero((values == np.round(values)).all(axis=0))
    codes = {c: np.unique(values[:, c], return_inverse=True)[1] for c in whole}
    for a, b in combinations(whole, 2):
        n_a, n_b = codes[a].max() + 1, codes[b].max() + 1
        gridlike = min(n_a, n_b) >= 2 and 1.5 * max(n_a, n_b) <= rows and n_a * n_b <= 3 * rows
        if gridlike and len(np.unique(codes[a] * n_b + codes[b])) == rows:
            raise PanelDataError(
                f"this looks like a long table: columns {shown(names[a])} and {shown(names[b])} "
                f"identify its rows. A wide table has a column for each unit; {_LONG_HINT}"
            )


def _empty_matrix(periods: int, units: int) -> Floats:
    if periods * units > MAX_CELLS:
        raise PanelDataError(
            f"{units:,} units by {periods:,} periods is more than {MAX_CELLS:,} values; "
            "check that the unit and time columns are the right ones"
        )
    return np.full((periods, units), np.nan)


def from_array(data: Any) -> Matrix:
    if isinstance(data, np.ma.MaskedArray):
        data = np.where(np.ma.getmaskarray(data), np.nan, data.data)
    try:
        cells = np.asarray(data)
    except ValueError:
        raise PanelDataError("the rows differ in length; pad them with NaN") from None
    if cells.ndim not in (1, 2) or cells.size == 0:
        found = f"shape {cells.shape}" if cells.ndim else f"a {type(data).__name__}"
        raise PanelDataError(
            f"expected a table with a row for each period and a column for each unit, not {found}"
            + ("; read_panel reads a file" if isinstance(data, str) else "")
        )
    if cells.size > MAX_CELLS:
        raise PanelDataError(f"the panel has more than {MAX_CELLS:,} values")
    values = to_floats(cells.reshape(len(cells), -1), lambda t, i: f"row {t}, column {i}")
    _refuse_long(values, range(values.shape[1]))
    return Matrix(values)


def _time_column(frame: pd.DataFrame) -> Hashable | None:
    """The column that holds the periods of a wide table whose index does not."""
    if frame.index.name is not None or frame.index.dtype.kind != "i" or frame.shape[1] < 2:
        return None
    if frame.columns.dtype.kind != "O":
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
    ends = labels[0], labels[-1]
    if all(isinstance(label, _DATES) for label in ends):
        return 2
    if not all(_YEAR.search(str(label)) for label in ends) or is_unit_name(labels.name):
        return 0
    try:
        place(labels.unique(), True)
    except PanelDataError:
        return 0
    return 1


def _place_rows(labels: pd.Index[Any], values: Floats, dayfirst: bool | None) -> Placement:
    if not row_numbers.are_out_of_order(labels):
        return place(labels, dayfirst)
    placed = row_numbers.in_given_order(labels, values)
    if placed is None:
        placed = replace(place(labels, dayfirst), note=row_numbers.sorted_note(labels))
        warn_user(placed.note)
    return placed


def from_wide(
    frame: pd.DataFrame, time: Hashable | None = None, dayfirst: bool | None = None
) -> Matrix:
    if frame.size == 0:
        raise PanelDataError(f"the table is empty: it has shape {frame.shape}")
    if not frame.columns.is_unique:
        repeated = frame.columns[frame.columns.duplicated()].unique()
        raise PanelDataError(f"duplicate units {listed(repeated)}; give each column its own name")
    notes: list[str] = []
    if time is None and (time := _time_column(frame)) is not None:
        notes.append(Routine(f"Column {shown(time)} was taken as the time."))
    if time is not None:
        frame = frame.set_index(column_of(frame, time, "time").name)
    units, labels = frame.columns, frame.index
    values = to_floats(
        _cells_of(frame),
        lambda t, i: f"unit {shown(units[i])}, period {shown(labels[t])}",
        f". If this is a long table, with a row for each unit and period, {_LONG_HINT}",
    )
    _refuse_long(values, units)
    placed = _place_rows(labels, values, dayfirst)
    if _timeliness(units) and not _timeliness(labels):
        notes.append(
            f"The columns ({listed(units, 3)}) look like periods, but were taken as the units. If "
            "the rows are the units, transpose the table."
        )
        warn_user(notes[-1])
    positions, periods = placed.positions, len(placed.calendar.keys)
    if periods != len(positions) or (positions[1:] <= positions[:-1]).any():
        repeated = labels[pd.Index(positions).duplicated()].unique()
        if len(repeated):
            raise PanelDataError(
                f"duplicate periods {listed(repeated)}. If this is a long table, {_LONG_HINT}"
            )
        ordered = _empty_matrix(periods, len(units))
        ordered[positions] = values
        values = ordered
    return Matrix(values, units, placed.calendar, positions, (*notes, *filter(None, [placed.note])))


def column_of(frame: pd.DataFrame, name: Hashable, role: str) -> pd.Series[Any]:
    named = isinstance(name, Hashable) and not isinstance(name, bool)
    if not named or sum(c == name for c in frame.columns) != 1:
        raise PanelDataError(
            f"{role}={shown(name)} must name exactly one column of {listed(frame.columns, 20)}"
        )
    return frame[name]


def index_of(cells: pd.Index[Any] | pd.Series[Any]) -> pd.Index[Any]:
    """With the type that the cells have, where pandas 2 would guess another and warn."""
    index: pd.Index[Any] = pd.Index(cells, dtype=cells.dtype)
    return index


def _sorted_labels(labels: Any) -> tuple[Integers, pd.Index[Any]]:
    codes, found = pd.factorize(labels)
    if isinstance(found.dtype, pd.CategoricalDtype):
        order = np.argsort(found.codes)
        found = found.categories[found.codes]
    else:
        found = plain_labels(index_of(found))
        try:
            order = found.argsort()
        except TypeError:
            order = found.astype(str).argsort()
    return np.argsort(order)[codes], found[order].rename(labels.name)


def from_long(
    values: pd.Series[Any], units: Any, times: Any, dayfirst: bool | None = None
) -> Matrix:
    """`units` and `times` are a Series or an Index with an entry for each value."""
    if len(values) == 0:
        raise PanelDataError("the table has no rows")
    for role, labels in (("unit", units), ("time", times)):
        rows = np.flatnonzero(pd.isna(labels)) + 1
        if len(rows):
            raise PanelDataError(
                f"the {role} is missing in row {listed(rows)}; fill or drop it. If it was the "
                'code "NA", read the file with read_panel, or with keep_default_na=False'
            )
    columns, unit_index = _sorted_labels(units)
    codes, distinct = pd.factorize(times)
    periods = index_of(distinct).rename(times.name)
    return from_codes(_cells_of(values), (columns, unit_index), (codes, periods), dayfirst)


def from_codes(
    cells: NDArray[Any],
    units: tuple[NDArray[Any], pd.Index[Any]],
    times: tuple[NDArray[Any], pd.Index[Any]],
    dayfirst: bool | None,
) -> Matrix:
    """`units` and `times` each hold a code for every cell, and the labels that the codes index."""
    (columns, unit_index), (codes, distinct) = units, times
    placed = place_by_unit(plain_labels(distinct).rename(distinct.name), codes, columns, dayfirst)
    rows = placed.positions[codes]

    def locate(k: Any) -> str:
        return f"unit {shown(unit_index[columns[k]])}, period {shown(distinct[codes[k]])}"

    matrix = _empty_matrix(len(placed.calendar.keys), len(unit_index))
    seen = np.zeros(matrix.shape, bool)
    seen[rows, columns] = True
    if np.count_nonzero(seen) < len(rows):
        repeated = np.flatnonzero(pd.Index(rows * len(unit_index) + columns).duplicated())
        raise PanelDataError(
            f"duplicate rows for {first_few(map(locate, repeated), len(repeated), 3, '; ')}. "
            "Keep one row for each unit and period"
        )
    matrix[rows, columns] = to_floats(cells, locate)
    return Matrix(matrix, unit_index, placed.calendar, None, tuple(filter(None, [placed.note])))


def from_indexed(series: pd.Series[Any], dayfirst: bool | None = None) -> Matrix:
    """A Series indexed by (unit, time), or by (time, unit) where names or types show it."""
    index = series.index
    if index.nlevels != 2:
        raise PanelDataError(f"the index must have two levels, unit and time, not {index.nlevels}")
    first, second = index.get_level_values(0), index.get_level_values(1)
    ours, theirs = (_timeliness(level) if len(level) else 0 for level in (first, second))
    if ours > max(theirs, 1):
        return from_long(series, second, first, dayfirst)
    if ours > theirs:
        why = "its first level looks like periods"
    elif first.dtype.kind in "iuf" and not theirs and _are_names(second.unique()):
        why = "its second level holds names"
    else:
        return from_long(series, first, second, dayfirst)
    matrix = from_long(series, second, first, dayfirst)
    return replace(matrix, notes=(*matrix.notes, f"The index was read as (time, unit), as {why}."))


def _are_names(labels: pd.Index[Any]) -> bool:
    """Text like Italy or firm3, which is no date and has no word for time."""
    if isinstance(labels, pd.CategoricalIndex) and labels.ordered:
        return False
    if not all(isinstance(label, str) for label in labels):
        return False
    words = {re.sub(r"[\W\d_]+", "", label).lower() for label in labels}
    if len(words) == 1 and not re.search(r"(?<!\d)[12]\d{3}(?!\d)", labels[0]):
        return not words <= {"", *TIME_NAMES, *"y q m w d p".split()}
    try:
        place(labels, True)
    except PanelDataError:
        return not any(re.search(r"\d{4}", label) for label in labels)
    return False
