"""Python's values as nested dicts of text and raw doubles, which the R package's `built` reads."""

from __future__ import annotations

import inspect
import io
import numbers
import pickle
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from .._results.htest import htest_fields
from .._results.result import Result

Node = dict[str, Any]

#: Other forms of what a result has already.
_REPEATS = {"rows", "unit_columns", "unit_labels", "null_curve", "references"}


def _is_missing(item: Any) -> bool:
    return item is None or item is pd.NA or item is pd.NaT or item != item


def _labels(items: Iterable[Any]) -> list[str]:
    return [str(item).removesuffix(" 00:00:00") for item in items]


def _numbers(kind: str, values: Any) -> Node:
    return {"kind": kind, "values": bytearray(np.asarray(values, float).tobytes("F"))}


def _sequence(items: Any) -> Node:
    """A vector if the items are scalars of one kind, and otherwise a list."""
    if isinstance(dtype := getattr(items, "dtype", None), np.dtype) and dtype.kind in "fiub":
        return _numbers("logical" if dtype.kind == "b" else "double", items)
    items = list(items)
    if not all(map(pd.api.types.is_scalar, items)):
        return {"kind": "list", "items": list(map(described, items))}
    absent = list(map(_is_missing, items))
    present = [item for item, gone in zip(items, absent, strict=True) if not gone]
    kinds = set(map(_kind, present)) or {"double" if items else "text"}
    if len(kinds) > 1:
        return {"kind": "list", "items": list(map(described, items))}
    if kinds == {"text"}:
        return {**_numbers("text", absent), "labels": _labels(items)}
    return _numbers(kinds.pop(), [np.nan if _is_missing(item) else item for item in items])


def _kind(scalar: Any) -> str:
    if isinstance(scalar, bool | np.bool_):
        return "logical"
    return "double" if isinstance(scalar, numbers.Real) else "text"


def _list(items: Mapping[Any, Any]) -> Node:
    return {"kind": "list", "items": list(map(described, items.values())), "names": _labels(items)}


def _frame(frame: pd.DataFrame) -> Node:
    if frame.index.nlevels > 1 or not frame.index.is_unique:
        frame = frame.reset_index(allow_duplicates=True)
    counts = frame.index.name is None and frame.index.equals(pd.RangeIndex(len(frame)))
    return {
        "kind": "frame",
        "items": [_sequence(column) for _, column in frame.items()],
        "names": _labels(frame.columns),
        "rows": _labels(range(1, len(frame) + 1) if counts else frame.index),
    }


def _fields(kind: type) -> list[str]:
    stored = getattr(kind, "__dataclass_fields__", ())
    derived = inspect.getmembers(kind, lambda item: isinstance(item, property | cached_property))
    names = dict.fromkeys([*stored, *(name for name, _ in derived)])
    return [name for name in names if not name.startswith("_") and name not in _REPEATS]


def _object(item: Any) -> Node:
    """Its fields for R to read, and a pickle for the calls that R makes on it later."""
    fields = {name: getattr(item, name) for name in _fields(type(item))}
    classes = [f"panelroots_{type(item).__name__.lower()}", "panelroots"]
    if isinstance(item, Result):
        test = {k: pd.Series(v) if type(v) is dict else v for k, v in htest_fields(item).items()}
        fields = test | {name: field for name, field in fields.items() if name not in test}
        classes.insert(1, "htest")
    return {**_list(fields), "classes": classes, "pickle": bytearray(pickle.dumps(item))}


def _picture(figure: Any) -> Node:
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=200)
    return {"kind": "png", "bytes": bytearray(file.getvalue())}


def described(item: Any) -> Node:
    library = type(item).__module__.partition(".")[0]
    if item is None:
        return {"kind": "null"}
    if isinstance(item, str) or pd.api.types.is_scalar(item):
        return _sequence([item])
    if isinstance(item, pd.DataFrame):
        return _frame(item)
    if isinstance(item, pd.Series):
        return {**_sequence(item), "names": _labels(item.index)}
    if isinstance(item, np.ndarray) and item.ndim > 1:
        return {**_numbers("double", item), "dim": list(item.shape)}
    if isinstance(item, Mapping) and item and all(isinstance(key, float) for key in item):
        return described(pd.Series(item))  # numbers by level
    if isinstance(item, Mapping):
        return _list(item)
    if library == "matplotlib":
        return _picture(item)
    if library == "panelroots" and not isinstance(item, tuple):
        return _object(item)
    return _sequence(item if isinstance(item, Iterable) else [str(item)])
