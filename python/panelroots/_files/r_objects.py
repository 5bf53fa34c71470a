"""The data frames, matrices and time series in a file of R's. `native` runs this file apart, so it
imports nothing from the package."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from importlib import import_module
from typing import Any

import numpy as np
import pandas as pd

_HOUR = pd.Timedelta(hours=1)


def _floats(values: Any) -> Any:
    return np.ma.filled(np.ma.asarray(getattr(values, "values", values), float), np.nan)


def _times(values: Any, attributes: Mapping[str, Any]) -> Any:
    """A file names no zone where it means the writer's own. Days are then local midnights, unless
    that would move weekdays into the weekend, as it does with times of closing."""
    times = pd.to_datetime(_floats(values), unit="s", utc=True)
    if zone := str(next(iter(attributes.get("tzone", ())), "")):
        times = times.tz_convert(zone)
        return times.tz_localize(None) if times.is_normalized else times
    times = times.tz_localize(None)
    days = (times + 13 * _HOUR).normalize()
    daily = (times - days).max() - (
        times - days
    ).min() <= _HOUR and days.nunique() == times.nunique()
    closes = times.day_of_week.max() < 5 <= days.day_of_week.max()
    return days if daily and not closes else times


def _integer64(values: Any, _: Any) -> Any:
    """The package bit64 keeps the bits of an integer in a double."""
    bits = np.asarray(values, float).view(np.int64)
    return pd.arrays.IntegerArray(bits, bits == np.iinfo(np.int64).min)


def _matrix(values: Any) -> pd.DataFrame:
    frame = values.to_pandas() if hasattr(values, "to_pandas") else _floats(values)
    return pd.DataFrame(frame).rename_axis(index=None, columns=None)


def _ts(values: Any, attributes: Mapping[str, Any]) -> pd.DataFrame:
    frame, (start, end, _) = _matrix(values), attributes["tsp"]
    return frame.set_axis(pd.Index(np.linspace(start, end, len(frame)).round(6), name="time"))


def _zoo(values: Any, attributes: Mapping[str, Any]) -> pd.DataFrame:
    index = attributes["index"]
    index = _times(index, attributes) if "xts" in attributes["class"] else index
    return _matrix(values).set_axis(pd.Index(index, name="time"))


def _objects(pairs: Any) -> Iterator[tuple[str, Any]]:
    """Those of a workspace, which is a linked list."""
    while pairs.tag is not None:
        symbol = pairs.tag.referenced_object or pairs.tag
        yield symbol.value.value.decode(errors="replace"), pairs.value[0]
        pairs = pairs.value[1]


def tables_in(content: bytes) -> dict[str, pd.DataFrame | str]:
    """Each by its name, which is empty in an rds file, or else why it cannot be read."""
    rdata = import_module("rdata")
    workspace = content.startswith(b"RD")
    parsed = rdata.parser.parse_data(content, extension=".rda" if workspace else ".rds").object

    def frame(columns: Mapping[str, Any], attributes: Mapping[str, Any]) -> Any:
        """A column may be a matrix, as after scale, or a time series, or a list."""
        arrays = ((k, v) for k, v in columns.items() if hasattr(v, "ndim"))
        flat = {k: np.ravel(v) if np.shape(v)[1:] == (1,) else v for k, v in arrays}
        plain = {name: cells for name, cells in flat.items() if cells.ndim == 1}
        return rdata.conversion.DEFAULT_CLASS_MAP["data.frame"](plain, attributes)

    classes = {
        **rdata.conversion.DEFAULT_CLASS_MAP,
        "Date": lambda values, _: pd.to_datetime(_floats(values), unit="D"),
        "data.frame": frame,
        "POSIXct": _times,
        "integer64": _integer64,
        "ts": _ts,
        "zoo": _zoo,
    }

    tables: dict[str, pd.DataFrame | str] = {}
    for name, item in _objects(parsed) if workspace else [("", parsed)]:
        if item.info.type.name not in ("VEC", "REAL", "INT"):
            continue
        try:
            found = rdata.conversion.convert(item, classes, default_encoding="utf-8")
        except Exception as error:  # such as a fitted model, which must not cost the data
            tables[name] = f"{type(error).__name__} {error}"
            continue
        listed = isinstance(found, dict) and not workspace
        for key, table in found.items() if listed else [(name, found)]:
            if getattr(table, "ndim", 0) == 2:
                tables[str(key)] = table if isinstance(table, pd.DataFrame) else _matrix(table)
    return tables
