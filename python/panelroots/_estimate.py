"""Estimators of the long-run coefficients of a cointegrated panel."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from . import _core
from ._errors import OptionError, counted
from ._input.align import Match
from ._job import Job
from ._options import (
    Bandwidth,
    Trend,
    core_options,
    flag,
    integer,
    is_per_unit,
    number,
    per_unit,
    probability,
    threads_of,
)
from ._output import html, storage, text
from ._version import __version__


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
            values = per_unit("value", given, names, lambda entry: number("value", entry))
        except ValueError as error:
            raise OptionError(str(error).replace("units", "regressors")) from None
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


def _estimate(
    name: str, y: Any, x: Any, dynamics: tuple[int, int] | None, **options: Any
) -> Estimate:
    pooled, threads = flag("pooled", options["pooled"]), threads_of(options["threads"])
    job = Job(y, x, Match.EXACT, options)
    if not job.x:
        raise OptionError(f"{name.lower()} needs at least one regressor in x")
    raw = job.attempt(
        lambda: _core.estimate(core_options(options), *job.arrays, pooled, dynamics, threads)
    )
    names = pd.Index([regressor.name for regressor in job.x])
    orders = dict(zip(("lags", "leads"), dynamics or (), strict=False))
    weighing = (
        "The t-ratios pool the units' own, and so weigh precise units more; the estimates and "
        "their standard errors are those of the plain mean. The two can disagree."
    )
    return Estimate(
        name=f"{'Pooled' if pooled else 'Group-mean'} {name}",
        params=pd.Series(raw["params"], names),
        std_errors=pd.Series(raw["std_errors"], names),
        tvalues=pd.Series(raw["t_at_zero"], names),
        units=pd.DataFrame(raw["unit_params"], job.y.units, names),
        unit_std_errors=pd.DataFrame(raw["unit_std_errors"], job.y.units, names),
        nobs=pd.Series(raw["nobs"].astype(int), job.y.units),
        options={**options, **orders, "version": __version__},
        notes=(*job.notes(raw), *([] if pooled else [weighing])),
        dropped=job.dropped,
        _t_per_unit=pd.Series(raw["t_per_unit"], names),
    )


def fmols(
    y: Any,
    x: Any,
    *,
    pooled: bool = False,
    trend: Trend = "c",
    demean: bool = False,
    kernel: str = "bartlett",
    bandwidth: Bandwidth = None,
    threads: int | None = None,
    bad_units: str = "raise",
) -> Estimate:
    """Fully modified OLS (Pedroni 2000): the mean of the units' slopes, or one `pooled` slope.

    The standard errors take the units to be independent.
    """
    return _estimate(
        "FMOLS",
        y,
        x,
        None,
        pooled=pooled,
        trend=trend,
        demean=demean,
        kernel=kernel,
        bandwidth=bandwidth,
        threads=threads,
        bad_units=bad_units,
    )


def dols(
    y: Any,
    x: Any,
    *,
    lags: int = 2,
    leads: int = 2,
    pooled: bool = False,
    trend: Trend = "c",
    demean: bool = False,
    kernel: str = "bartlett",
    bandwidth: Bandwidth = None,
    threads: int | None = None,
    bad_units: str = "raise",
) -> Estimate:
    """Dynamic OLS (Pedroni 2001; Mark and Sul 2003), with `lags` and `leads` of each dx.

    The standard errors take the units to be independent.
    """
    dynamics = integer("lags", lags), integer("leads", leads)
    return _estimate(
        "DOLS",
        y,
        x,
        dynamics,
        pooled=pooled,
        trend=trend,
        demean=demean,
        kernel=kernel,
        bandwidth=bandwidth,
        threads=threads,
        bad_units=bad_units,
    )
