"""The result of a test."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._options import probability
from .._panel.tables import Floats
from . import storage, tables, text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LEVELS = (0.01, 0.05, 0.10)
TAILS = ("lower", "upper", "both")
_WHOLE = {"lags", "nobs", "x_lags", "x_leads", "leads", "hermite_order", "significant_causes"}


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """What a test found. `print(result)` states both hypotheses and the verdict.

    `statistic`, `pvalue` and `critical_values` belong to the first row of `statistics`. `tail`
    says whether "lower", "upper" or "both" values of it reject. With method="none" the p-values
    are NaN and there are no critical values.
    """

    __module__ = "panelroots"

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

    @property
    def n_units(self) -> int:
        return len(self._labels)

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
        return frame.astype(dict.fromkeys(_WHOLE & columns.keys(), "int64"))

    def reject(self, level: float = 0.05) -> bool:
        """Whether the null is rejected: the p-value is `level` or less."""
        if self.method == "none":
            raise ValueError('there is no p-value, since the test ran with method="none"')
        return self.pvalue <= probability("level", level)

    def summary(self, level: float = 0.05) -> str:
        return text.result_summary(self, probability("level", level))

    def __str__(self) -> str:
        return self.summary()

    def __repr__(self) -> str:
        pvalue = "" if self.method == "none" else f", p-value {self.pvalue:.4g} ({self.method})"
        return f"<{self.name}: statistic {self.statistic:.4f}{pvalue}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash((self.name, self.statistic))

    def _repr_html_(self) -> str:
        from . import html

        return html.result_section(self)

    def to_dict(self) -> dict[str, Any]:
        """Everything, as plain Python types, with None for NaN."""
        return storage.result_to_dict(self)

    def to_json(self) -> str:
        """Strict JSON with a format version. Every later release reads it."""
        return storage.dumps(self.to_dict())

    @classmethod
    def from_json(cls, source: str | bytes) -> Result:
        """Reads what `to_json` wrote."""
        return cls(**storage.result_fields(source))

    def to_html(self, path: Any = None) -> str:
        """A self-contained page, also written to `path` if one is given."""
        from . import html

        return html.result_page(self, path)

    def to_latex(self) -> str:
        return tables.to_latex([self])

    def to_markdown(self) -> str:
        return tables.to_markdown([self])

    def plot(self, kind: str | None = None) -> Figure:
        """One of "units", "null", "correlations" and "factors"; by default all that apply."""
        from . import plots

        return plots.result(self, kind)
