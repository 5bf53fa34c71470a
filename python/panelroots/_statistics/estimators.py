"""Estimators of the long-run coefficients of a cointegrated panel."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import pandas as pd

from .. import _core
from .._errors import OptionError
from .._options import (
    Bandwidth,
    Columns,
    Trend,
    core_options,
    flag,
    integer,
    threads_of,
)
from .._panel.align import Match
from .._results.estimate import Estimate
from .._version import __version__
from .catalogue import (
    Entry,
    Family,
    Need,
    catalogued,
)
from .job import Job

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _estimate(
    entry: Entry, y: Any, x: Any, dynamics: tuple[int, int] | None, **options: Any
) -> Estimate:
    pooled, threads = flag("pooled", options["pooled"]), threads_of(options["threads"])
    job = Job(y, x, entry.match, options)
    if not job.x:
        raise OptionError(f"{entry.name} needs at least one regressor in x")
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
        name=f"{'Pooled' if pooled else 'Group-mean'} {entry.short}",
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


_FMOLS = Entry(
    "fmols",
    "Fully modified OLS",
    short="FMOLS",
    citation="Pedroni (2000)",
    family=Family.ESTIMATORS,
    hypotheses=None,
    needs=Need.REGRESSORS,
    match=Match.EXACT,
)


@catalogued(_FMOLS)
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
    **_: Unpack[Columns],
) -> Estimate:
    """Fully modified OLS (Pedroni 2000): the mean of the units' slopes, or one `pooled` slope.

    The standard errors take the units to be independent.
    """
    return _estimate(
        _FMOLS,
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


_DOLS = Entry(
    "dols",
    "Dynamic OLS",
    short="DOLS",
    citation="Pedroni (2001) and Mark and Sul (2003)",
    family=Family.ESTIMATORS,
    hypotheses=None,
    needs=Need.REGRESSORS,
    match=Match.EXACT,
)


@catalogued(_DOLS)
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
    **_: Unpack[Columns],
) -> Estimate:
    """Dynamic OLS (Pedroni 2001; Mark and Sul 2003), with `lags` and `leads` of each dx.

    The standard errors take the units to be independent.
    """
    dynamics = integer("lags", lags), integer("leads", leads)
    return _estimate(
        _DOLS,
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
