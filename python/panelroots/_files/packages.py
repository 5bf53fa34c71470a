"""The data files of Stata, SPSS, SAS, R and Arrow, whose columns have types."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from .._errors import PanelDataError, optional_module
from . import limits, native
from .options import Options
from .table import Contents, Part, Table, refuse_repeats

_READSTAT = {
    rb"\$FL[23]": ("read_sav", None),
    rb"\0{12}\xc2\xea\x81\x60": ("read_sas7bdat", "1960-01-01"),
    rb"HEADER RECORD\*{7}LIB": ("read_xport", "1960-01-01"),
}


def open_any(name: str, content: bytes, options: Options) -> Contents | None:
    """The format is known by the first bytes, and by the name only for old Stata files."""
    readers: dict[bytes, Callable[[bytes], Table]] = {
        b"<stata_dta>": _read_stata,
        b"PAR1": _read_parquet,
        **{mark: partial(_read_with_readstat, *how) for mark, how in _READSTAT.items()},
        **({rb"(?s).{0,98}\0": _read_stata} if name.lower().endswith(".dta") else {}),
    }
    if re.match(rb"RD[XA][23]\r?\n|X\n\0\0\0[\2\3]|A\r?\n[23]\r?\n\d{6}\r?\n\d{6}", content):
        return _open_r(name, content, options)
    read = next((read for mark, read in readers.items() if re.match(mark, content)), None)
    part = Part(name, lambda: replace(read(content), options=options), lambda: len(content) // 16)  # type: ignore[misc]
    return None if read is None else Contents([part])


def _table(frame: pd.DataFrame) -> Table:
    """An index that does more than count the rows becomes a column."""
    if frame.size == 0:
        raise PanelDataError("the file holds no data")
    index = frame.index
    if not (index.names == [None] and index.dtype.kind == "i" and index.min() < 1000):
        frame = frame.reset_index()
    refuse_repeats(names := [str(name) for name in frame.columns])
    return Table(frame.set_axis(names, axis=1).set_axis(pd.RangeIndex(1, len(frame) + 1)))


def _labelled(
    codes: pd.DataFrame, labels: Mapping[str, Any], described: Mapping[str, Any], epoch: str | None
) -> Table:
    """Value labels name the units, and the numbers behind them are the values."""
    table = _table(codes)
    frame = table.frame.copy()
    for name, own in labels.items():
        used = frame[name].dropna().unique()
        if len({own.get(code, code) for code in used}) == len(used) and set(used) & set(own):
            frame[name] = frame[name].map({code: own.get(code, code) for code in used})
    descriptions = {name: text for name, text in described.items() if text}
    return replace(table, frame=frame, codes=table.frame, descriptions=descriptions, epoch=epoch)


def _read_stata(content: bytes) -> Table:
    reader: Any
    with pd.read_stata(io.BytesIO(content), convert_categoricals=False, iterator=True) as reader:
        described = reader.variable_labels()
        # pandas offers no other way to either list, and knows no date that is aligned left, %-td.
        reader._fmtlist[:] = [shape.replace("%-", "%") for shape in reader._fmtlist]  # noqa: SLF001
        codes, sets = reader.read(), reader.value_labels()
        own = zip(codes.columns, reader._lbllist, strict=True)  # noqa: SLF001
    return _labelled(
        codes, {n: sets[key] for n, key in own if key in sets}, described, "1960-01-01"
    )


def _read_with_readstat(function: str, epoch: str | None, content: bytes) -> Table:
    optional_module("pyreadstat", "io")
    cells, found = native.apart(native.readstat, content, limits.MAX_CELLS, function)
    limits.check_cells(cells)
    return _labelled(pd.DataFrame(found[0]), found[1], found[2], epoch)


def _read_parquet(content: bytes) -> Table:
    file = optional_module("pyarrow.parquet", "io").ParquetFile(io.BytesIO(content))
    limits.check_cells(file.metadata.num_rows * file.metadata.num_columns)
    frame = file.read().to_pandas()
    if not isinstance(frame.columns, pd.MultiIndex):
        return _table(frame)
    levels = {" ".join(map(str, cells)): tuple(map(str, cells)) for cells in frame.columns}
    return replace(_table(frame.set_axis(list(levels), axis=1)), levels=levels)


def _open_r(name: str, content: bytes, options: Options) -> Contents:
    def load(frame: pd.DataFrame | str) -> Table:
        if isinstance(frame, str):
            raise PanelDataError(f"it cannot be read ({frame}); save it from R with write.csv")
        if frame.index.name is None and frame.index.dtype.kind == "O":
            with suppress(ValueError):  # row names are text, even 1, 2, 3
                frame = frame.set_axis(frame.index.astype(int))
        return replace(_table(frame), options=options, epoch="1970-01-01")

    optional_module("rdata", "io")
    script = str(Path(__file__).with_name("r_objects.py"))
    cells, found = native.apart(native.rdata, content, limits.MAX_CELLS, script)
    limits.check_cells(cells)
    if not found:
        raise PanelDataError(f"{name} holds no data frame or matrix; save one with saveRDS")
    parts = [
        Part(key or name, partial(load, item), partial(int, getattr(item, "size", 0)))
        for key, item in found.items()
    ]
    return Contents(parts, "object")
