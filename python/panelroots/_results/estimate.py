"""The long-run coefficients that an estimator found."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import pandas as pd

from .. import _core
from .._errors import OptionError, counted
from .._options import (
    is_per_unit,
    number,
    per_unit,
    probability,
)
from . import html, storage, text


@dataclass(frozen=True, eq=False, repr=False)
class Estimate:
    """Long-run coefficients. `units` and `unit_std_errors` have a column for each regressor.

    For a group mean, `tvalues` and `test` use Pedroni's (2001) sum of the units' t-ratios over
    sqrt(N), which weighs precise units more. `std_errors` and `conf_int` belong to the plain mean.
    """

    __module__ = "panelroots"

    name: str
    params: pd.Series[float]
    std_errors: pd.Series[float]
    tvalues: pd.Series[float]
    units: pd.DataFrame
    unit_std_errors: pd.DataFrame
    nobs: pd.Series[int]
    options: dict[str, Any]
    notes: tuple[str, ...]
    dropped: dict[Hashable, str]
    _t_per_unit: pd.Series[float]

    @property
    def pvalues(self) -> pd.Series[float]:
        """Two-sided, for coefficients of zero."""
        return self.test(0.0)["pvalue"]

    def test(self, value: float | Sequence[float] | Mapping[str, float] = 1.0) -> pd.DataFrame:
        """Two-sided tests that each coefficient is `value`: one number, or one per regressor."""
        names = self.params.index
        given = value if is_per_unit(value) else [value] * len(names)
        try:
            values = per_unit("value", given, names, partial(number, "value"), "regressors")
        except ValueError as error:
            raise OptionError(str(error)) from None
        t = self.tvalues - self._t_per_unit * values
        pvalues = [2 * _core.probability_of(-abs(z)) for z in t]
        return pd.DataFrame({"value": values, "statistic": t, "pvalue": pvalues})

    def conf_int(self, level: float = 0.95) -> pd.DataFrame:
        """Confidence intervals with this coverage: columns lower and upper."""
        if probability("level", level) < 0.5:
            raise OptionError(f"level is the coverage, like 0.95; got {level!r}")
        reach = self.std_errors * _core.normal_quantile(0.5 + level / 2)
        return pd.DataFrame({"lower": self.params - reach, "upper": self.params + reach})

    def _table(self) -> list[list[str]]:
        columns = pd.concat([self.params, self.std_errors, self.conf_int(), self.tvalues], axis=1)
        rows = [
            [str(name), *map(text.number_text, cells), text.pvalue_text(self.pvalues[name])]
            for name, *cells in columns.itertuples()
        ]
        return [["", "estimate", "std. error", "95% lower", "95% upper", "t", "p-value"], *rows]

    def summary(self) -> str:
        head = f"{self.name}: {counted(len(self.units), 'unit')}, {counted(self.nobs.sum(), 'row')}"
        notes = text.labelled(("Note", note) for note in self.notes)
        return "\n".join([head, *text.aligned(self._table()), *notes])

    __str__ = summary

    def __repr__(self) -> str:
        return f"<{self.name}: {', '.join(f'{k} {v:.4f}' for k, v in self.params.items())}>"

    def _repr_html_(self) -> str:
        notes = html.labelled([("Note", note) for note in self.notes])
        return (
            html.tag("h3", self.name)
            + html.table(self._table())
            + notes
            + html.unit_table(self.units)
        )

    def to_html(self, path: Any = None) -> str:
        """A self-contained page, also written to `path` if one is given."""
        return html.page("Long-run coefficients", [self._repr_html_()], path)

    def to_dict(self) -> dict[str, Any]:
        fields = [
            "name",
            "params",
            "std_errors",
            "tvalues",
            "pvalues",
            "units",
            "unit_std_errors",
            "options",
            "notes",
        ]
        return {
            **storage.header("panelroots.estimate"),
            **{name: storage.plain(getattr(self, name)) for name in fields},
            "dropped": storage.dropped_to_list(self.dropped),
        }

    def to_json(self) -> str:
        return storage.dumps(self.to_dict())
