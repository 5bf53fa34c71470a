"""The data files of Stata, SPSS, SAS, R and Arrow, whose columns have types."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from .._errors import PanelDataError, optional_module
from . import native, refusals
from .refusals import check_cells
from .table import Contents, Part, Table, from_frame

_SAS = b"\0" * 12 + b"\xc2\xea\x81\x60"


def open_any(name: str, suffix: str, content: bytes) -> Contents | None:
    """The format is known by the first bytes, and by the name only for old Stata files."""
    read: Callable[[bytes], Table]
    if re.match(rb"RD[XA][23]\r?\n|X\n\0\0\0[\2\3]|A\r?\n[23]\r?\n\d{6}\r?\n\d{6}", content):
        return _open_r(name, content)
    if content.startswith(b"<stata_dta>") or (suffix == ".dta" and b"\0" in content[:99]):
        read = _read_stata
    elif content.startswith(b"PAR1"):
        read = _read_parquet
    elif content.startswith((b"$FL2", b"$FL3")):
        read = partial(_read_with_readstat, "read_sav")
    elif content.startswith(_SAS):
        read = partial(_read_with_readstat, "read_sas7bdat")
    elif content.startswith(b"HEADER RECORD*******LIB"):
        read = partial(_read_with_readstat, "read_xport")
    else:
        return None
    return Contents([Part(name, partial(read, content), lambda: len(content) // 16)])


def _labelled(labelled: pd.DataFrame, codes: pd.DataFrame, described: Mapping[str, Any]) -> Table:
    """Value labels name the units, and the numbers behind them are the values."""
    descriptions = {name: text for name, text in described.items() if text}
    return replace(from_frame(labelled), codes=from_frame(codes).frame, descriptions=descriptions)


def _read_stata(content: bytes) -> Table:
    reader: Any
    with pd.read_stata(io.BytesIO(content), convert_categoricals=False, iterator=True) as reader:
        codes, described = reader.read(), reader.variable_labels()
    try:
        labelled = pd.read_stata(io.BytesIO(content))
    except ValueError:  # pandas refuses a column whose labels repeat; that one keeps its numbers
        labelled = codes.copy()
        for name in codes.select_dtypes("number").columns:
            if (codes[name].dropna() % 1 == 0).all():
                with suppress(ValueError):
                    labelled[name] = pd.read_stata(io.BytesIO(content), columns=[name])[name]
    return _labelled(labelled, codes, described)


def _read_with_readstat(function: str, content: bytes) -> Table:
    optional_module("pyreadstat", "io")
    cells, found = native.apart(native.readstat, content, function, refusals.MAX_FILE_CELLS)
    check_cells(cells)
    columns, value_labels, described = found
    codes = pd.DataFrame(columns)
    labelled = codes.copy()
    for name, labels in value_labels.items():
        used = codes[name].dropna().unique()
        if len({labels.get(code) for code in used} - {None}) == len(used) > 0:
            labelled[name] = codes[name].map(labels)
    return _labelled(labelled, codes, described)


def _with_index(frame: pd.DataFrame) -> Table:
    counts_rows = (
        frame.index.names == [None] and frame.index.dtype.kind == "i" and frame.index.min() < 1000
    )
    return from_frame(frame if counts_rows else frame.reset_index())


def _read_parquet(content: bytes) -> Table:
    file = optional_module("pyarrow.parquet", "io").ParquetFile(io.BytesIO(content))
    check_cells(file.metadata.num_rows * file.metadata.num_columns)
    frame = file.read().to_pandas()
    if not isinstance(frame.columns, pd.MultiIndex):
        return _with_index(frame)
    levels = {" ".join(map(str, cells)): tuple(map(str, cells)) for cells in frame.columns}
    return replace(_with_index(frame.set_axis(list(levels), axis=1)), levels=levels)


def _floats(values: Any) -> Any:
    return np.ma.filled(np.ma.asarray(getattr(values, "values", values), float), np.nan)


def _r_times(values: Any, attributes: Mapping[str, Any]) -> Any:
    zone = str(next(iter(attributes.get("tzone", ())), "")) or "UTC"
    return pd.to_datetime(_floats(values), unit="s", utc=True).tz_convert(zone).tz_localize(None)


def _r_matrix(values: Any) -> pd.DataFrame:
    frame = values.to_pandas() if hasattr(values, "to_pandas") else _floats(values)
    return pd.DataFrame(frame).rename_axis(index=None, columns=None)


def _r_ts(values: Any, attributes: Mapping[str, Any]) -> pd.DataFrame:
    frame, (start, end, _) = _r_matrix(values), attributes["tsp"]
    return frame.set_axis(pd.Index(np.linspace(start, end, len(frame)).round(6), name="time"))


def _r_zoo(values: Any, attributes: Mapping[str, Any]) -> pd.DataFrame:
    index = attributes["index"]
    index = _r_times(index, attributes) if "xts" in attributes["class"] else index
    return _r_matrix(values).set_axis(pd.Index(index, name="time"))


def _r_table(found: Any) -> Table:
    frame = found if isinstance(found, pd.DataFrame) else _r_matrix(found)
    check_cells(frame.size)
    names = frame.index
    if names.name is None and names.dtype.kind == "O":  # row names are text, even 1, 2, 3
        with suppress(ValueError):
            frame = frame.set_axis(names.astype(int))
    return _with_index(frame)


def _open_r(name: str, content: bytes) -> Contents:
    rdata = optional_module("rdata", "io")
    classes = {
        **rdata.conversion.DEFAULT_CLASS_MAP,
        "Date": lambda values, _: pd.to_datetime(_floats(values), unit="D"),
        "POSIXct": _r_times,
        "ts": _r_ts,
        "zoo": _r_zoo,
    }
    workspace = content.startswith(b"RD")
    parsed = rdata.parser.parse_data(content, extension=".rda" if workspace else ".rds")
    found = rdata.conversion.convert(parsed, classes, default_encoding="utf-8")
    objects = found if isinstance(found, dict) else {name: found}
    parts = [
        Part(str(key), partial(_r_table, item), partial(int, item.size))
        for key, item in objects.items()
        if getattr(item, "ndim", 0) == 2
    ]
    if not parts:
        raise PanelDataError(f"{name} holds no data frame or matrix; save one with saveRDS")
    return Contents(parts, "object")
