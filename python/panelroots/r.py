"""To and from R objects, through rpy2. R is needed only when these functions are called."""

from __future__ import annotations

import math
from typing import Any

import pandas as pd

from ._errors import PanelDataError, optional_module
from ._panel.panel import Panel
from ._panel.r_data import from_rpy2, is_rpy2
from ._results.htest import htest_fields
from ._results.result import Result

__all__ = ["from_r", "to_r"]


def from_r(
    data: Any, value: str | None = None, *, unit: str | None = None, time: str | None = None
) -> Panel:
    """A Panel from an R object, with its labels and NAs.

    The tests also take such objects as they are.

    Parameters
    ----------
    data : rpy2 object
        A pseries, a pdata.frame, a data frame, an mts, a ts, a zoo series or a matrix.
    value : str, optional
        The column of a pdata.frame or of a long data frame.
    unit, time : str, optional
        The columns of a long data frame that hold the units and the periods, where they are not
        evident.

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
    if not is_rpy2(data):
        raise PanelDataError(f"from_r takes an rpy2 object, not a {type(data).__name__}; use Panel")
    found = from_rpy2(data)
    if isinstance(found, pd.Series) and value is not None:
        found = found.rename(value)
    if isinstance(found, pd.DataFrame) and "data.frame" in data.rclass:
        if value is None and found.index.nlevels > 1 and found.shape[1] == 1:
            value = found.columns[0]
        return Panel(found, value, unit=unit, time=time)
    return Panel(found, unit=unit, time=time)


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

    def vector(item: Any) -> Any:
        if isinstance(item, str):
            return ro.StrVector([item])
        if not isinstance(item, dict):
            return ro.FloatVector([ro.NA_Real if math.isnan(item) else item])
        numbers = ro.FloatVector(list(item.values()))
        numbers.names = ro.StrVector(list(item))
        return numbers

    content = {**htest_fields(result), "data.name": data_name}
    fields = {name: vector(item) for name, item in content.items()}
    with ro.default_converter.context():
        test = ro.ListVector(fields)
        test.rclass = ro.StrVector(["htest"])
    return test
