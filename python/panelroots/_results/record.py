"""The content of a result, which the formats read. `Result` adds the methods that call them."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from .._options import probability
from .._panel.matrix import Floats
from .break_dates import break_columns, labels_at

_WHOLE = {
    "lags",
    "nobs",
    "x_lags",
    "x_leads",
    "lags_ct",
    "leads",
    "hermite_order",
    "significant_causes",
    "n_breaks",
}


@dataclass(frozen=True, eq=False, repr=False)
class Record:
    """The names of the fields are part of released pickles."""

    name: str
    null: str
    alternative: str
    statistic: float
    pvalue: float
    critical_values: dict[float, float]
    method: str
    options: dict[str, Any]
    details: dict[str, Any]
    notes: tuple[str, ...]
    dropped: dict[Hashable, str]
    n_periods: int
    tail: str
    _rows: Mapping[str, tuple[float, float]]
    _labels: pd.Index[Any]
    _columns: Mapping[str, Floats]
    _null_curve: Floats
    withheld: tuple[str, ...] = ()
    y_name: str | None = None
    """The name of y, where there is an x to tell it from."""

    @property
    def n_units(self) -> int:
        return len(self._labels)

    @property
    def rows(self) -> Mapping[str, tuple[float, float]]:
        """`statistics` without pandas: (statistic, pvalue) by name, the headline first."""
        return self._rows

    @property
    def max_lags(self) -> int | None:
        """The most lags that a rule could choose for any unit; None without such a limit."""
        most: int | None = self.details.get("max_lags", self.options.get("max_lags"))
        return most

    @property
    def headline(self) -> str:
        """The name of the row that `statistic` and `pvalue` belong to."""
        return next(iter(self._rows))

    @property
    def unit_labels(self) -> pd.Index[Any]:
        """The units that were tested."""
        return self._labels

    @property
    def unit_columns(self) -> Mapping[str, Floats]:
        """`units` without pandas, and without the columns that the test left empty.

        Break dates are positions here, and labels in `units`.
        """
        return self._columns

    @property
    def null_curve(self) -> Floats:
        """Rows of (value, p-value) across the null distribution of the headline."""
        return self._null_curve

    @cached_property
    def statistics(self) -> pd.DataFrame:
        """A row for each statistic of the test: statistic, pvalue."""
        return pd.DataFrame(
            list(self._rows.values()), pd.Index(self._rows), ["statistic", "pvalue"]
        )

    @cached_property
    def units(self) -> pd.DataFrame:
        """A row for each unit: statistic, pvalue, lags, nobs, and the test's own columns."""
        count = self.n_units
        columns = {
            "statistic": None,
            "pvalue": np.full(count, np.nan),
            "lags": np.zeros(count),
            "nobs": None,
            **self._columns,
        }
        frame = pd.DataFrame(columns, self._labels)
        for name in break_columns(self._columns):
            frame[name] = labels_at(self._columns[name], self.details["periods"])
        return frame.astype(dict.fromkeys(_WHOLE & columns.keys(), "int64"))

    def reject(self, level: float = 0.05) -> bool:
        """Whether the null is rejected: the p-value is `level` or less."""
        if self.method == "none":
            raise ValueError('there is no p-value, since the test ran with method="none"')
        return self.pvalue <= probability("level", level)
