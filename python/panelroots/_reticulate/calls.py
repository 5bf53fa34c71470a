"""A call from R: of a public function, or of a method of something that one returned."""

from __future__ import annotations

import inspect
import pickle
from collections.abc import Callable
from importlib import import_module
from typing import Any

import numpy as np
import pandas as pd

from .._errors import OptionError, PanelDataError, quietly
from .._panel.panel import Panel, as_panel
from .._panel.r_data import Node, rebuilt
from .values import described
from .wording import in_r

_ONE_SERIES = (
    "A plain vector is one series. For a panel, take the column from a pdata.frame, or write a "
    "formula, as in ips(~ unemp, data = Produc)."
)


def _public(name: str) -> Any:
    return getattr(import_module("panelroots"), name)


def _ours(node: Node) -> Any:
    """What R was given by this library."""
    return _public(node["name"]) if node["kind"] == "function" else pickle.loads(node["pickle"])


def _counted_from_one(item: Any) -> Any:
    """R's first row and column are number 1, in messages and in the labels of results."""
    if isinstance(item, dict):
        return {key: _counted_from_one(part) for key, part in item.items()}
    if isinstance(item, list):
        return list(map(_counted_from_one, item))
    for axis, labels in enumerate(item.axes if isinstance(item, pd.DataFrame | pd.Series) else ()):
        if isinstance(labels, pd.RangeIndex) and labels.start == 0:
            item = item.set_axis(labels + 1, axis=axis)
    return item


def _with_axes(y: Any) -> Any:
    """Only the tested data need labels, since other bare matrices are matched by position."""
    if isinstance(y, np.ndarray):
        return pd.DataFrame(y)
    return pd.Series(y) if isinstance(y, list) and y and np.isscalar(y[0]) else y


def data_parameter(function: Callable[..., Any]) -> str | None:
    """R calls it `y`, and keeps `data` for the table of a formula."""
    parameters = inspect.signature(function).parameters
    return next((name for name in ("y", "data", "series") if name in parameters), None)


def _formula_options(function: Callable[..., Any], left: list[str], right: list[str]) -> Node:
    """The options that name a formula's terms, which R has made into columns."""
    tested, x = (left, right) if left else (right, [])
    parameters = inspect.signature(function).parameters
    if "values" in parameters:
        return {"values": tested, **({"x": x} if x else {})}
    if len(tested) != 1:
        raise OptionError("write one variable, as in ~ y, or one with its regressors: y ~ x1 + x2")
    if x and not any(p.name == "x" or p.kind is p.VAR_KEYWORD for p in parameters.values()):
        raise OptionError(f"this takes no regressors, so write ~ {tested[0]}")
    if not x and "x" in parameters and parameters["x"].default is inspect.Parameter.empty:
        raise OptionError(f"this needs regressors, as in {tested[0]} ~ x1 + x2")
    return {"value": tested[0], **({"x": x} if x else {})}


def _function(name: str, options: dict[str, Any]) -> Any:
    function = _public(name)
    if (sides := options.pop(".formula", None)) is not None:
        named = _formula_options(function, sides["left"], sides["right"])
        for key in named.keys() & options.keys():
            raise OptionError(f"the formula names the variables, so leave out {key}")
        options |= named
    if parameter := data_parameter(function):
        if "y" not in options:
            raise OptionError("y is missing; pass the data, or a formula with data")
        options[parameter] = _with_axes(options.pop("y"))
    return function(**_counted_from_one(options))


def _method(name: str, options: dict[str, Any]) -> Any:
    owner = options.pop(".self")
    if name == "summary" and not hasattr(owner, name):
        return str(owner)
    if hasattr(Panel, name) and not type(owner).__module__.startswith("panelroots"):
        owner = as_panel(_counted_from_one(_with_axes(owner)))
    if isinstance(owner, list | dict):
        owner = _public("table")(owner)
    if not hasattr(owner, name):
        raise OptionError(f"{name} does not apply to an object of type {type(owner).__name__}")
    return getattr(owner, name)(**options)


def call(name: str, arguments: dict[str, Node]) -> dict[str, Any]:
    """Gives the `warnings`, and a `value` or an `error`, since reticulate would add a traceback."""
    answer: dict[str, Any]
    with quietly() as held:
        try:
            options = {key: rebuilt(node, _ours) for key, node in dict(arguments).items()}
            found = (_method if ".self" in options else _function)(name, options)
            answer = {"value": described(found)}
        except Exception as error:
            answer = _failure(error, dict(arguments).get("y", {}))
    return {**answer, "warnings": list(dict.fromkeys(in_r(str(warning)) for warning in held))}


def _failure(error: Exception, y: Node) -> dict[str, Any]:
    message = in_r(str(error))
    if not isinstance(error, PanelDataError):
        expected = isinstance(error, ValueError | TypeError | OSError | ImportError)
        return {"error": message if expected else f"{type(error).__name__}: {message}"}
    if y.get("kind") == "vector" and y["cells"]["type"] != "text":
        message += f"\n{_ONE_SERIES}"
    return {"error": message, "class": "panelroots_data_error"}
