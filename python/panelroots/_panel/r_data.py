"""R's live objects as pandas, from the description that `r_data.R` gives of them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._errors import PanelDataError
from .matrix import Floats
from .time_text import periods_of

Node = Mapping[str, Any]
_FOR_RPY2 = """
packed <- as.double  # rpy2 shares the memory of doubles, and not of raw vectors
function(x) tryCatch(described(x), error = conditionMessage)
"""


def describing_code() -> str:
    """R code that defines the function `described`."""
    return Path(__file__).with_suffix(".R").read_text(encoding="utf-8")


def _doubles(raw: bytes) -> Floats:
    values = np.frombuffer(raw, float).copy()
    values[np.isnan(values)] = np.nan  # R's NA is a NaN that makes numpy warn
    return values


def _column(node: Node) -> Any:
    values, kind = _doubles(node["values"]), node["type"]
    if kind == "date":
        return pd.to_datetime(values, unit="D")
    if kind in ("text", "factor", "ordered"):
        codes = np.nan_to_num(values).astype(int) - 1
        labels = pd.Categorical.from_codes(codes, node["levels"], ordered=kind == "ordered")
        return np.asarray(labels, object) if kind == "text" else labels
    if kind == "double" or np.isnan(values).any():
        return values
    return values.astype(bool if kind == "logical" else np.int64)


def _whole(cells: Any) -> Any:
    """R often keeps the numbers of firms and years as doubles, which would print as 1.0."""
    is_whole = cells.dtype == float and ((abs(cells) < 2**53) & (cells == cells.round())).all()
    return cells.astype(np.int64) if is_whole else cells


def _keys(node: Node) -> pd.MultiIndex:
    return pd.MultiIndex.from_arrays([_column(key) for key in node["items"]], names=node["names"])


def _frame(node: Node) -> pd.DataFrame:
    index = _keys(node["keys"]) if "keys" in node else pd.Index(_column(node["rows"]))
    columns = {k: _whole(_column(item)) for k, item in enumerate(node["columns"]["items"])}
    return pd.DataFrame(columns, index).set_axis(node["columns"]["names"], axis=1)


def _ts_periods(start: float, frequency: float, count: int) -> Any:
    if frequency not in (4, 12):
        return start + np.arange(count) / frequency
    years, parts = np.divmod(round(start * frequency) + np.arange(count), int(frequency))
    return periods_of(years, parts + 1, int(frequency))


def _matrix(node: Node) -> Any:
    count = int(_doubles(node["periods"])[0])
    if count == 0:
        raise PanelDataError("the matrix has no rows")
    values = _column(node["cells"]).reshape(count, -1, order="F")
    index = _column(node["rows"]) if "rows" in node else None
    if "tsp" in node:
        start, _, frequency = _doubles(node["tsp"])
        index = _ts_periods(start, frequency, count)
    if "names" in node:
        return pd.DataFrame(values, index, node["names"])
    if index is None:
        return values
    return pd.Series(values[:, 0], index) if values.shape[1] == 1 else pd.DataFrame(values, index)


def _vector(node: Node) -> Any:
    """R has no scalars, and writes whole numbers as doubles."""
    cells, names = _column(node["cells"]), node["names"]
    items = [int(c) if isinstance(c, float) and c.is_integer() else c for c in cells.tolist()]
    if any(names):
        is_text = node["cells"]["type"] == "text"
        return _named(items, names) if is_text else pd.Series(cells, names)
    if len(items) == 1:
        return items[0]
    return cells if node["cells"]["type"] == "logical" else items


def _named(items: list[Any], names: list[str]) -> Any:
    if not any(names):
        return items
    if not all(names) or len(set(names)) < len(names):
        raise PanelDataError(f"give every item a name of its own, or none; the names are {names}")
    return dict(zip(names, items, strict=True))


def rebuilt(node: Node, other: Callable[[Node], Any] | None = None) -> Any:
    """`other` rebuilds the kinds of node that are not data."""
    match node["kind"]:
        case "null":
            return None
        case "pseries":
            return pd.Series(_column(node["cells"]), _keys(node["keys"]))
        case "frame":
            return _frame(node)
        case "matrix":
            return _matrix(node)
        case "vector":
            return _vector(node)
        case "list":
            return _named([rebuilt(item, other) for item in node["items"]], node["names"])
    assert other is not None
    return other(node)


def is_rpy2(data: Any) -> bool:
    return type(data).__module__.partition(".")[0] == "rpy2"


@cache
def _describer() -> Any:
    """It lives under R's base, where none of the user's variables can hide a function."""
    base = import_module("rpy2.rinterface").baseenv
    code = base["parse"](text=describing_code() + _FOR_RPY2)
    return base["eval"](code, base["new.env"](parent=base))


def _unwrapped(item: Any) -> Any:
    if item.typeof.name == "REALSXP":
        return bytes(item.memoryview())
    if item.typeof.name != "VECSXP":
        return item[0]
    items = [_unwrapped(part) for part in item]
    named = "names" in item.list_attrs()
    return dict(zip(item.do_slot("names"), items, strict=True)) if named else items


def from_rpy2(data: Any) -> Any:
    node = _unwrapped(_describer()(data))
    if isinstance(node, str):
        raise PanelDataError(node)
    return rebuilt(node)
