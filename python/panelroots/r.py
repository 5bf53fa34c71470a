"""To and from R objects, through rpy2. R is needed only when these functions are called."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from ._errors import PanelDataError, listed, optional_module
from ._panel.panel import Panel
from ._panel.time_text import periods_of
from ._results.result import Result
from ._results.text import lower_first, method_text

__all__ = ["from_r", "to_r"]


def _labels(ro: Any, vector: Any) -> list[str | None]:
    text, missing = ro.r["as.character"](vector), ro.r["is.na"](vector)
    return [None if absent else item for item, absent in zip(text, missing, strict=True)]


def _numbers(ro: Any, vector: Any) -> Any:
    """As doubles, so that an integer NA is NaN and not -2147483648."""
    if not ro.r["is.numeric"](vector)[0]:
        raise PanelDataError(
            f"the values must be numeric, and have class {listed(list(vector.rclass))}"
        )
    return np.array(ro.r("function(x) as.double(unclass(x))")(vector), dtype=float)


def _from_indexed(ro: Any, vector: Any, index: Any, name: str | None) -> Panel:
    unit, time = (_labels(ro, index[k]) for k in (0, 1))
    keys = pd.MultiIndex.from_arrays([unit, time], names=list(index.names)[:2])
    panel = Panel(pd.Series(_numbers(ro, vector), keys, name=name))
    return panel.select(ro.r("function(f) levels(droplevels(as.factor(f)))")(index[0]))


def _from_matrix(ro: Any, matrix: Any) -> Panel:
    values = _numbers(ro, matrix).reshape(ro.r["NROW"](matrix)[0], -1, order="F")
    rows, columns = ro.r["rownames"](matrix), ro.r["colnames"](matrix)
    index: Any = _labels(ro, rows) if rows is not ro.NULL else None
    if ro.r["is.ts"](matrix)[0]:
        start, _, frequency = ro.r["tsp"](matrix)
        ticks = round(start * frequency) + np.arange(len(values))
        if frequency in (4, 12):
            index = periods_of(ticks // frequency, ticks % frequency + 1, int(frequency))
        else:
            index = start + np.arange(len(values)) / frequency
    if index is None and columns is ro.NULL:
        return Panel(values)
    return Panel(
        pd.DataFrame(values, index, _labels(ro, columns) if columns is not ro.NULL else None)
    )


def from_r(data: Any, value: str | None = None) -> Panel:
    """A Panel from an R object, with its labels and NAs.

    Parameters
    ----------
    data : rpy2 object
        A pseries, a pdata.frame, an mts, a ts or a matrix.
    value : str, optional
        The column of a pdata.frame.

    Returns
    -------
    Panel
        The values, copied.

    Examples
    --------
    >>> from rpy2.robjects import r
    >>> pr.r.from_r(r("EuStockMarkets[1:100, ]")).shape
    (100, 4)
    """
    ro = optional_module("rpy2.robjects", "r")
    if not hasattr(data, "rclass"):
        raise PanelDataError(f"from_r takes an rpy2 object, not a {type(data).__name__}; use Panel")
    with ro.default_converter.context():
        classes = set(data.rclass)
        index = ro.r["attr"](data, "index")
        if "pseries" in classes:
            return _from_indexed(ro, data, index, value)
        if "pdata.frame" in classes:
            columns = [name for name in data.names if name not in list(index.names)]
            if value not in columns and (value is not None or len(columns) != 1):
                raise PanelDataError(f"value must name one of the columns {listed(columns, 20)}")
            name = value or columns[0]
            return _from_indexed(ro, data[list(data.names).index(name)], index, name)
        if (
            classes & {"data.frame", "list", "zoo"}
            or len(ro.r["as.integer"](ro.r["dim"](data))) > 2
        ):
            raise PanelDataError(
                "from_r takes a pseries, pdata.frame, mts, ts or matrix; convert it first"
            )
        return _from_matrix(ro, data)


def to_r(result: Result, data_name: str = "panel") -> Any:
    """An R ``htest`` of a result's headline, which R prints as it does its own tests.

    Parameters
    ----------
    result : Result
        What a test returned.
    data_name : str
        What R should call the data.

    Returns
    -------
    rpy2 object
        A list of class htest.

    Examples
    --------
    >>> result = pr.ips(pr.datasets.parity(), value="q")
    >>> list(pr.r.to_r(result).rclass)
    ['htest']
    """
    ro = optional_module("rpy2.robjects", "r")

    def named(**numbers: float) -> Any:
        vector = ro.FloatVector(list(numbers.values()))
        vector.names = ro.StrVector(list(numbers))
        return vector

    fields = {
        "statistic": named(**{result.headline: result.statistic}),
        "parameter": named(units=result.n_units, periods=result.n_periods),
        "p.value": ro.FloatVector([ro.NA_Real if result.method == "none" else result.pvalue]),
        "alternative": ro.StrVector([lower_first(result.alternative)]),
        "method": ro.StrVector([f"{result.name} (p-value: {method_text(result)})"]),
        "data.name": ro.StrVector([data_name]),
    }
    with ro.default_converter.context():
        test = ro.ListVector(fields)
        test.rclass = ro.StrVector(["htest"])
    return test
