"""The JSON format of results. docs/fields.md describes it; tests/stored holds old files."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from .._notes import Note, as_note
from .._panel.matrix import Matrix
from .._panel.panel import Panel, over
from .._panel.periods import place
from . import migration
from .break_dates import break_columns, breaks_detail
from .labels import dtype_of, index_from, label_from
from .record import Record

T = TypeVar("T")

_READABLE = ("result", "estimate", "persistence", "report", "table")
RESULT_FORMAT = "panelroots.result"
FORMAT_VERSION = 1
_AS_THEY_ARE = ("name", "null", "alternative", "statistic", "method", "tail", "n_periods")
#: Any table or array among a result's details counts as data, unless it has one of these names.
#: These have no axis of time, so that no series can be rebuilt from them.
_SUMMARIES = frozenset(
    "correlations f_statistics factor_tests loadings mq pvalues ranks scales slopes".split()
)
#: Tables of dates and words, which are no data either. Each column is stored as labels.
_DATED = frozenset({"episodes"})


def dumps(content: Mapping[str, Any]) -> str:
    return json.dumps(content, allow_nan=False)


def header(name: str) -> dict[str, Any]:
    return {"format": name, "format_version": FORMAT_VERSION}


def plain(value: Any) -> Any:
    """Only dicts, lists, text, finite numbers, booleans and None."""
    if isinstance(value, pd.DataFrame):
        return {
            "index": labels_to_dict(value.index),
            "columns": labels_to_dict(value.columns),
            "data": plain(value.to_numpy()),
        }
    if isinstance(value, pd.Index):
        return labels_to_dict(value)
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, Mapping | pd.Series):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or type(value) in (bool, int, str) else str(value)


def labels_to_dict(index: pd.Index[Any]) -> dict[str, Any]:
    return {"labels": plain(index.tolist()), "name": plain(index.name), "dtype": dtype_of(index)}


def _floats(stored: Any) -> Any:
    return np.array(stored, dtype=float)


def table_from(stored: Any) -> Any:
    """The DataFrame or the Index, if `plain` made this of one; anything else as it is."""
    keys = stored.keys() if isinstance(stored, dict) else None
    if keys == {"labels", "name", "dtype"}:
        return index_from(stored)
    if keys != {"index", "columns", "data"}:
        return stored
    index, columns = index_from(stored["index"]), index_from(stored["columns"])
    return pd.DataFrame(_floats(stored["data"]).reshape(len(index), len(columns)), index, columns)


def panel_to_dict(panel: Panel) -> dict[str, Any]:
    return {"values": plain(panel.to_frame()), **notes_to_dict(panel.notes)}


def panel_from(stored: Mapping[str, Any], name: Hashable | None) -> Panel:
    """With just the stored periods, in their order, even if they skip some or are not dates."""
    frame = table_from(stored["values"])
    placed = place(pd.CategoricalIndex(frame.index, frame.index, ordered=True))
    calendar = replace(placed.calendar[placed.positions], index=frame.index)
    return over(Matrix(frame.to_numpy(), frame.columns, calendar, notes=notes_from(stored)), name)


def notes_to_dict(texts: Sequence[str]) -> dict[str, Any]:
    """The text, and beside it the kinds unless all the notes are plain remarks."""
    notes = list(map(as_note, texts))
    kinds = [{"kind": note.kind, "for_reader": note.for_reader} for note in notes]
    routine = [k for k, note in enumerate(notes) if note.kind == "layout"]
    return {
        "notes": plain(notes),
        **({"note_kinds": kinds} if any(note.kind != "remark" for note in notes) else {}),
        **({"routine_notes": routine} if routine else {}),
    }


def notes_from(stored: Mapping[str, Any]) -> tuple[str, ...]:
    kinds = stored.get("note_kinds") or [{}] * len(stored["notes"])
    return tuple(Note(text, **kind) for text, kind in zip(stored["notes"], kinds, strict=True))


def dropped_from(stored: Any) -> dict[Any, str]:
    return {label_from(item["unit"]): item["reason"] for item in stored}


def dropped_to_list(dropped: Mapping[Any, str]) -> list[dict[str, Any]]:
    return [{"unit": plain(unit), "reason": reason} for unit, reason in dropped.items()]


def _labelled_columns(result: Record) -> dict[str, Any]:
    """With break dates as their labels."""
    columns: dict[str, Any] = dict(result.unit_columns)
    for name in break_columns(columns):
        periods = result.details["periods"].tolist()
        columns[name] = [periods[int(row)] if row >= 0 else None for row in columns[name]]
    return columns


def _restore_breaks(columns: dict[str, Any], details: dict[str, Any], units: pd.Index[Any]) -> None:
    """Turns stored break dates back into rows, and `details["breaks"]` into the panel's labels."""
    periods, common = details["periods"], isinstance(details["breaks"], list)
    rows = {label_from(plain(label)): row for row, label in enumerate(periods.tolist())}
    for name in break_columns(columns):
        columns[name] = _floats([x if x is None else rows[label_from(x)] for x in columns[name]])
    details["breaks"] = breaks_detail(columns, periods, units, common)


def _is_data(name: str, detail: Any) -> bool:
    tabular = isinstance(detail, pd.DataFrame | pd.Series | np.ndarray | Panel)
    return tabular and name not in _SUMMARIES | _DATED and 0 not in detail.shape


def _detail_to_dict(name: str, detail: Any) -> Any:
    if name in _DATED:
        return {column: labels_to_dict(pd.Index(detail[column])) for column in detail}
    if isinstance(detail, pd.Series) and _is_data(name, detail):
        return {"index": labels_to_dict(detail.index), "values": plain(detail.to_numpy())}
    return plain(detail)


def _detail_from(name: str, stored: Any) -> Any:
    if name in _DATED:
        return pd.DataFrame({column: index_from(labels) for column, labels in stored.items()})
    if isinstance(stored, dict) and list(stored) == ["index", "values"] and name not in _SUMMARIES:
        return pd.Series(_floats(stored["values"]), index_from(stored["index"]), name=name)
    return table_from(stored)


def result_to_dict(result: Record, data: bool) -> dict[str, Any]:
    details = {k: item for k, item in result.details.items() if data or not _is_data(k, item)}
    withheld = [*result.withheld, *(name for name in result.details if name not in details)]
    rows = {name: {"statistic": s, "pvalue": p} for name, (s, p) in result.rows.items()}
    return {
        **header(RESULT_FORMAT),
        **{name: getattr(result, name) for name in _AS_THEY_ARE},
        "pvalue": plain(result.pvalue),
        "critical_values": plain(result.critical_values),
        "statistics": plain(rows),
        "units": {
            "index": labels_to_dict(result.unit_labels),
            "columns": plain(_labelled_columns(result)),
        },
        "options": plain(result.options),
        "details": {name: _detail_to_dict(name, item) for name, item in details.items()},
        **({"withheld": withheld} if withheld else {}),
        **notes_to_dict(result.notes),
        **({} if result.y_name is None else {"y_name": result.y_name}),
        "dropped": dropped_to_list(result.dropped),
        "null_curve": plain(result.null_curve),
    }


def loaded(source: str | bytes, kind: str, build: Callable[[dict[str, Any]], T]) -> T:
    """What `build` makes of the JSON of a `kind` of object, such as "result"."""
    try:
        stored = json.loads(source)
    except (ValueError, TypeError, RecursionError) as error:
        raise ValueError(f"from_json needs the text that to_json wrote: {error}") from None
    found = stored.get("format") if isinstance(stored, dict) else None
    if found != f"panelroots.{kind}":
        reader = next((k for k in _READABLE if found == f"panelroots.{k}"), None)
        advice = f"; read it with {reader.title()}.from_json" if reader else ""
        raise ValueError(f"this JSON was not written by {kind.title()}.to_json{advice}")
    if stored.get("format_version") != FORMAT_VERSION:
        raise ValueError(
            f"this {kind} has format version {stored.get('format_version')!r}, and this release "
            f"reads version {FORMAT_VERSION}; upgrade panelroots"
        )
    try:
        return build(stored)
    except (KeyError, IndexError, TypeError, ValueError, AttributeError) as error:
        raise ValueError(f"this {kind} is damaged: {type(error).__name__} {error}") from None


def result_fields(stored: dict[str, Any]) -> dict[str, Any]:
    """The arguments of Result, from what `result_to_dict` gave."""
    stored = migration.stored(stored)
    labels = index_from(stored["units"]["index"])
    columns = dict(stored["units"]["columns"])
    details = {name: _detail_from(name, item) for name, item in stored["details"].items()}
    if "breaks" in details:
        _restore_breaks(columns, details, labels)
    return {
        **{name: stored[name] for name in _AS_THEY_ARE},
        "statistic": float(stored["statistic"]),
        "pvalue": float(_floats(stored["pvalue"])),
        "critical_values": {float(k): float(v) for k, v in stored["critical_values"].items()},
        "options": dict(stored["options"]),
        "details": details,
        "notes": notes_from(stored),
        "dropped": dropped_from(stored["dropped"]),
        "_rows": {
            name: (float(row["statistic"]), float(_floats(row["pvalue"])))
            for name, row in stored["statistics"].items()
        },
        "_labels": labels,
        "_columns": {name: _floats(cells).reshape(len(labels)) for name, cells in columns.items()},
        "_null_curve": _floats(stored["null_curve"]).reshape(-1, 2),
        "withheld": tuple(stored.get("withheld", ())),
        "y_name": stored.get("y_name"),
    }
