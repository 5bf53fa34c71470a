"""Arrays, Series and DataFrames as values with their keys, and so as a matrix."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Hashable
from dataclasses import replace
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._errors import PanelDataError, first_few, listed, shown
from .._notes import routine
from . import frame_keys
from .calendar import Calendar, plain_labels
from .frame_keys import LONG_HINT, column_of, columns_of_time, labels_of
from .groupings import Codes, index_of
from .matrix import MAX_CELLS, Floats, Keys, Matrix, arranged
from .r_data import from_rpy2, is_rpy2

_R_INTEGER_NA = -(2**31)


def as_pandas(data: Any) -> Any:
    """Polars and Arrow tables and R's objects as pandas; anything else as it is."""
    if is_rpy2(data):
        return from_rpy2(data)
    library = type(data).__module__.partition(".")[0]
    if library == "pyarrow":
        return data.to_pandas(date_as_object=False) if hasattr(data, "schema") else np.asarray(data)
    if library == "polars" and hasattr(data, "collect_schema"):
        frame = data.lazy().collect()
        return pd.DataFrame({name: _polars_column(frame[name]) for name in frame.columns})
    return data


def _polars_column(column: Any) -> Any:
    if column.dtype.is_nested():
        return column.to_list()
    cells, zone = column.to_numpy(), getattr(column.dtype, "time_zone", None)
    if type(column.dtype).__name__ == "Enum":
        return pd.Categorical(cells, column.dtype.categories.to_list(), ordered=True)
    return pd.DatetimeIndex(cells, tz="UTC").tz_convert(zone) if zone else cells


def to_floats(cells: NDArray[Any], locate: Callable[..., str], hint: str = "") -> Floats:
    """`locate` turns the index of a cell into words."""
    if cells.dtype == np.int32:  # reticulate hands over R's missing integer as it is stored
        return np.where(cells == _R_INTEGER_NA, np.nan, cells)
    if cells.dtype.kind in "fiu":
        with np.errstate(over="ignore", invalid="ignore"):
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


def _noted(matrix: Matrix, note: str) -> Matrix:
    return replace(matrix, notes=(note, *matrix.notes)) if note else matrix


def read(data: Any, value: Any, unit: Any, time: Any, dayfirst: bool | None) -> Matrix:
    """`value`, `unit` and `time` name columns, or are None."""
    data = as_pandas(data)
    if isinstance(data, pd.DataFrame):
        return _from_frame(data, value, unit, time, dayfirst)
    if not (value is None and unit is None and time is None):
        raise PanelDataError("value, unit and time name the columns of a table, and this has none")
    if not isinstance(data, pd.Series):
        return _from_array(data)
    if not isinstance(data.index, pd.MultiIndex):
        return _from_wide(data.to_frame(), None, dayfirst)
    first, note = frame_keys.time_comes_first(data.index)
    units, times = (data.index.get_level_values(int(k)) for k in (first, not first))
    return _noted(_from_long(data, units, times, dayfirst), note)


def _from_array(data: Any) -> Matrix:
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
    frame_keys.refuse_long(values, range(values.shape[1]))
    return Matrix(values)


def _from_frame(
    frame: pd.DataFrame, value: Any, unit: Any, time: Any, dayfirst: bool | None
) -> Matrix:
    if frame.size == 0:
        raise PanelDataError(f"the table is empty: it has shape {frame.shape}")
    indexed = isinstance(frame.index, pd.MultiIndex) and unit is None and time is None
    if value is None and unit is None and not indexed:
        return _from_wide(frame, time, dayfirst)
    if isinstance(frame.columns, pd.MultiIndex) and unit is None and not indexed:
        for level in range(frame.columns.nlevels):  # a wide table of several variables
            if isinstance(value, str) and value in frame.columns.get_level_values(level):
                chosen = pd.DataFrame(frame.xs(value, axis=1, level=level))
                return _from_wide(chosen, time, dayfirst)
    if value is not None:
        column_of(frame, value, "value")
    keys = frame_keys.find_keys(frame, unit, time, [value])
    used = (keys.unit, *columns_of_time(frame, keys.time))
    others = [column for column in frame.columns if column not in used]
    if value is None and len(others) != 1:
        raise PanelDataError(
            f'this long table holds {listed(others, 20)}; name the one to use with value="..."'
        )
    values = column_of(frame, others[0] if value is None else value, "value")
    times = values.index if keys.time is None else labels_of(frame, keys.time, "time")
    if keys.unit is None:
        return _noted(read(values.set_axis(times), None, None, None, dayfirst), keys.note)
    units = labels_of(frame, keys.unit, "unit")
    return _noted(_from_long(values, units, times, dayfirst), keys.note)


def _from_wide(frame: pd.DataFrame, time: Hashable | None, dayfirst: bool | None) -> Matrix:
    note = ""
    if time is None and frame.columns.is_unique and (time := frame_keys.time_of_wide(frame)):
        note = routine(f"Column {shown(time)} was taken as the time.")
    if time is not None:
        frame = frame.set_index(column_of(frame, time, "time").name)
    frame_keys.refuse_transposed(frame)
    index, keys = frame.index, Keys(frame.index, plain_labels(frame.columns))
    hint = f". If this is a long table, with a row for each unit and period, {LONG_HINT}"
    values = to_floats(_cells_of(frame), keys.locate, hint)
    if not index.is_unique and not index.hasnans:
        repeated = index[index.duplicated()].unique()
        raise PanelDataError(f"duplicate periods {listed(repeated)}{hint}")
    frame_keys.refuse_long(values, keys.units)
    if not frame_keys.keeps_row_order(index, values):
        return _noted(arranged(values, keys, dayfirst), note)
    note = (
        f"The index ({listed(index, 3)}) looks like row numbers left over from a sort, so the rows "
        "were taken in the order given. If it is the time, call sort_index() first."
    )
    matrix = arranged(values, replace(keys, periods=pd.RangeIndex(len(index))), None)
    return replace(matrix, calendar=Calendar(index, "number", index.to_numpy()), notes=(note,))


def _sorted_labels(labels: Any) -> tuple[Codes, pd.Index[Any]]:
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


def _from_long(values: pd.Series[Any], units: Any, times: Any, dayfirst: bool | None) -> Matrix:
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
    (columns, names), (codes, periods) = _sorted_labels(units), pd.factorize(times)
    keys = Keys(plain_labels(index_of(periods)).rename(times.name), names, (codes, columns))
    return arranged(to_floats(_cells_of(values), keys.locate), keys, dayfirst)
