"""Converts what earlier releases stored, as it is loaded. No other module knows of old files.

Each conversion only fills in what is absent, so it leaves today's files as they are.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from types import ModuleType
from typing import Any

import pandas as pd

from .. import _core
from .._notes import Note, routine
from .._panel.calendar import Calendar
from .._panel.matrix import Matrix
from .text import lower_first

Fields = dict[str, Any]


class _Results(dict[str, Any]):
    """The results of a report of 0.2.0, which were pickled with the means to run more tests."""

    def __setstate__(self, state: Fields) -> None:
        """Those means are dropped."""

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


class _Routine:
    """The only kind of note that 0.2.0 told from the others."""

    def __new__(cls, text: str) -> Note:  # type: ignore[misc]
        return routine(text)


#: Where old pickles look for a class, and the class that they get.
_MOVED: dict[str, type] = {
    "panelroots._errors.Routine": _Routine,
    "panelroots._input.calendar.Calendar": Calendar,
    "panelroots._input.tables.Matrix": Matrix,
    "panelroots._panel.tables.Matrix": Matrix,
    "panelroots._workflows.earlier_keys.Results": _Results,
}


def restore_old_names() -> None:
    """Lets pickle find each class that has moved, whether or not its old module remains."""
    for place, moved in _MOVED.items():
        module, _, name = place.rpartition(".")
        try:
            holder = import_module(module)
        except ModuleNotFoundError:
            holder = sys.modules[module] = ModuleType(module)
        setattr(holder, name, moved)


def _report(old: Fields, results: Mapping[str, Fields]) -> Fields:
    """0.1.0 had only a conclusion. 0.2.0 printed its results' cautions, which become notes."""
    labels = {name: old.get("labels", {}).get(name, name) for name in results}
    said = " ".join([old["conclusion"], *old["notes"]])
    cautioned: dict[str, list[str]] = {}
    for name, result in results.items():
        for caution in result["notes"][: len(result["details"].get("cautions", ()))]:
            if caution not in said:
                cautioned.setdefault(caution, []).append(labels[name])
    cautions = (f"{', '.join(names)}: {caution}" for caution, names in cautioned.items())
    return {
        "advice": "",
        "methods": "",
        "reasons": (),
        "questions": {name: lower_first(result["null"]) for name, result in results.items()},
        **old,
        "answer": old.get("answer") or old["conclusion"],
        "labels": labels,
        "notes": (*cautions, *old["notes"]),
    }


def _estimate(old: Fields, each: Callable[[Sequence[float]], Any]) -> Fields:
    """0.1.0 had the papers' normal errors and t-ratios, and 0.2.0 kept those errors only if they
    were asked for. `each` labels a number by regressor."""
    unknown = each([math.nan] * len(old["params"]))
    textbook = unknown if old["options"].get("method") == "auto" else old["std_errors"]
    old = {"details": {}, "residuals": None, "textbook_errors": textbook, **old}
    if "ratios" in old:
        return old
    params, errors, t = (
        pd.Series(old[key]).astype(float) for key in ("params", "std_errors", "tvalues")
    )
    if old.get("noise") is not None:  # ratios are stored only where they are not these
        return {**old, "ratios": each(list(params / errors))}
    return {
        **old,
        "ratios": each(list(t)),
        "bias": each([0.0] * len(t)),
        "noise": each(list(errors)),
        "degrees": each([1e9] * len(t)),
    }


def _estimator(old: Fields) -> str:
    """Up to 0.2.0 only a name like "Pooled DOLS" told the function."""
    return str(old["name"]).split()[-1].lower()


def _result_json(old: Fields) -> Fields:
    """0.2.0 took the periods of break dates from the series."""
    details = old["details"]
    if "breaks" in details and "periods" not in details:
        return {**old, "details": {**details, "periods": details["series"]["index"]}}
    return old


def _estimate_json(old: Fields) -> Fields:
    def each(numbers: Sequence[float]) -> Fields:
        return dict(zip(old["params"], numbers, strict=True))

    if "t_per_unit" not in old:
        pooled, units = old["options"]["pooled"], old["unit_std_errors"]["data"]
        rows = [list(old["std_errors"].values())] if pooled else units
        sums = (1 / pd.DataFrame(rows, dtype=float)).sum() / math.sqrt(len(rows))
        old = {**old, "t_per_unit": each(list(sums))}
    return _estimate({"nobs": [], "function": _estimator(old), "y_name": None, **old}, each)


def _voted(columns: Sequence[Fields], cells: Sequence[Fields]) -> Fields:
    """0.2.0 took each order of integration from a vote of the table's tests."""
    sides = {column["key"]: column["rejects_for_stationarity"] for column in columns}
    votes: dict[tuple[str, str], list[tuple[Any, bool]]] = {}
    for cell in cells:
        result, side = cell["result"], sides[cell["test"]]
        if result and result["method"] != "none" and side is not None:
            poll = votes.setdefault((str(cell["variable"]), cell["transform"]), [])
            poll.append((cell["trend"], (result["pvalue"] <= 0.05) == side))

    def majority(name: str, transform: str) -> int:
        """In the model that finds most: 0 against stationarity, 1 for a tie and 2 for it."""
        poll = votes[name, transform]
        models = {trend for trend, _ in poll} - {None} or {None}
        lead = max(sum(2 * vote - 1 for t, vote in poll if t in (model, None)) for model in models)
        return (lead >= 0) + (lead > 0)

    findings = {}
    for name in (name for name, transform in votes if transform == "level"):
        order = "not I(0)"
        if (name, "difference") in votes:
            order = ("I(2)?", "I(1)/I(2)", "I(1)")[majority(name, "difference")]
        findings[name] = [(order, "I(0)/I(1)", "I(0)")[majority(name, "level")]]
    note = "Order: by a majority of the tests at 5%, in any one model."
    return {"findings": findings, "order_note": note}


def _table_json(old: Fields) -> Fields:
    voted = "cells" in old and "findings" not in old
    return {"textbook": False, **(_voted(old["columns"], old["cells"]) if voted else {}), **old}


def _table_state(old: Fields) -> Fields:
    grid: Fields = old["_content"].__dict__
    if "cells" in grid and "findings" not in grid:
        cells = [{**vars(c), "result": c.result and vars(c.result)} for c in grid["cells"]]
        grid.update(_voted(list(map(vars, grid["columns"])), cells))
    return old


_JSON: dict[str, Callable[[Fields], Fields]] = {
    "panelroots.result": _result_json,
    "panelroots.estimate": _estimate_json,
    "panelroots.report": lambda old: _report(
        {"name": None, "sample_notes": [], **old}, old["results"]
    ),
    "panelroots.table": _table_json,
}


def _kinds_of_notes(old: Fields) -> Fields:
    """0.2.0 marked only the notes on a file's layout."""
    old = {**old, "panel": _kinds_of_notes(old["panel"])} if "panel" in old else old
    if "routine_notes" not in old:
        return old
    marked = (k in old["routine_notes"] for k in range(len(old["notes"])))
    return {"note_kinds": [{"kind": "layout" if mark else "remark"} for mark in marked], **old}


def stored(old: Fields) -> Fields:
    """The JSON of one result, estimate, report or table, as it is written today."""
    return _JSON[old["format"]](_kinds_of_notes(old))


def _result_state(old: Fields) -> Fields:
    details = old["details"]
    if "breaks" in details and "periods" not in details:
        return {**old, "details": {**details, "periods": details["series"].index}}
    return old


def _estimate_state(old: Fields) -> Fields:
    def each(numbers: Sequence[float]) -> pd.Series[float]:
        return pd.Series(numbers, old["params"].index, dtype=float)

    if old.get("noise") is None:
        old = {**old, "_pvalues": each([2 * _core.probability_of(-abs(t)) for t in old["tvalues"]])}
    return _estimate({"_function": _estimator(old), **old}, each)


def _report_state(old: Fields) -> Fields:
    results = dict(old["results"])
    return _report({**old, "results": results}, {k: vars(item) for k, item in results.items()})


_STATES = {
    "Result": _result_state,
    "Estimate": _estimate_state,
    "Report": _report_state,
    "Table": _table_state,
}


def pickled(kind: type, old: Fields) -> Fields:
    """The attributes of a pickled object, as its class has them today."""
    return _STATES[kind.__name__](old) if kind.__name__ in _STATES else old
