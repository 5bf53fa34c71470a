"""Estimators of the slopes of y on x."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from .. import _core
from .._errors import OptionError, warn_user
from .._notes import Note, advised
from .._options import (
    BadUnits,
    Bandwidth,
    Columns,
    Kernel,
    Trend,
    choice,
    core_options,
    flag,
    integer,
    threads_of,
)
from .._panel.align import Match
from .._progress import Progress
from .._results.estimate import NORMAL_DEGREES, Estimate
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


_PAPERS_ERRORS = Note(
    "These are the papers' errors. They take the units to be independent, and ignore the bias of "
    'a short panel, so the intervals are too narrow; method="auto" allows for both.',
    "method",
    "The standard errors are asymptotic, and take the units to be independent.",
)
_OUR_ERRORS = Note(
    "The errors allow for bias, dependence between units, changing volatility and slopes that "
    "differ. The papers' t-ratios, which do not, are in tvalues.",
    "method",
    "The standard errors allow for bias, dependence between units, changing volatility and "
    "slopes that differ.",
)
_SPREAD_ERRORS = Note(
    "The errors come from the spread of the units' slopes, and the intervals from Student's t.",
    "method",
    "The standard errors come from the spread of the units' slopes.",
)


def _estimate(
    entry: Entry, y: Any, x: Any, core: Callable[..., dict[str, Any]], **options: Any
) -> Estimate:
    pooled, threads = flag("pooled", options["pooled"]), threads_of(options["threads"])
    method = choice("method", options.get("method", "auto"), ("auto", "asymptotic"))
    job = Job(y, x, entry.match, options)
    if not job.x:
        raise OptionError(f"{entry.name} needs at least one regressor in x")
    with Progress(entry.name) as progress:
        raw = job.attempt(
            lambda: core(core_options(options), *job.arrays, pooled, threads, progress)
        )
    names = pd.Index([regressor.name for regressor in job.x])
    distributions, errors, notes = raw["errors"], raw["std_errors"], [_SPREAD_ERRORS]
    if method == "asymptotic":
        distributions, notes = [(0.0, error, NORMAL_DEGREES) for error in errors], [_PAPERS_ERRORS]
    elif "method" in options:
        errors = raw["interval_errors"]
        worded = (caution.replace("y and x", "the variables") for caution in raw["cautions"])
        cautions = (advised(caution, "data", ". ") for caution in worded)
        notes = [_OUR_ERRORS, *_bias_notes(names, raw["params"], distributions), *cautions]
        for caution in raw["cautions"]:
            warn_user(caution)
    bias, noise, degrees = (pd.Series(column, names) for column in zip(*distributions, strict=True))
    return Estimate(
        name=f"{'Pooled' if pooled else 'Group-mean'} {entry.short}",
        params=pd.Series(raw["params"], names),
        std_errors=pd.Series(errors, names),
        tvalues=pd.Series(raw["t_at_zero"], names),
        units=pd.DataFrame(raw["unit_params"], job.y.units, names),
        unit_std_errors=pd.DataFrame(raw["unit_std_errors"], job.y.units, names),
        nobs=pd.Series(raw["nobs"].astype(int), job.y.units),
        options={**options, "version": __version__},
        notes=(*job.notes(raw), *notes),
        dropped=job.dropped,
        _t_per_unit=pd.Series(raw["t_per_unit"], names),
        bias=bias,
        noise=noise,
        degrees=degrees,
        ratios=pd.Series(raw["params"], names) / errors,
        _function=entry.name,
        y_name=job.y_name,
    )


def _bias_notes(
    names: Iterable[str], params: list[float], distributions: list[tuple[float, float, float]]
) -> list[Note]:
    large = [
        f"{name} {estimate - bias:.4g}"
        for name, estimate, (bias, noise, _) in zip(names, params, distributions, strict=True)
        if abs(bias) > 2 * noise
    ]
    advice = "conf_int(corrected=True) gives narrower intervals around these values."
    words = f"Bias makes up much of the error. Less it: {', '.join(large)}; {advice}"
    return [Note(words, "method", "")] * bool(large)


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
    kernel: Kernel = "bartlett",
    bandwidth: Bandwidth = None,
    method: Literal["auto", "asymptotic"] = "auto",
    threads: int | None = None,
    bad_units: BadUnits = "raise",
    **_: Unpack[Columns],
) -> Estimate:
    r"""Fully modified OLS: the long-run slopes of a cointegrated panel.

    A kernel corrects each unit's regression for the link between its error and the changes in x.
    In a short panel some bias remains, and `dols` usually has less.

    The model is

    .. math::
        y_{it} = \alpha_i' d_t + \beta_i' x_{it} + u_{it},

    where x has unit roots and u is stationary. The estimate is the mean of the units'
    :math:`\beta_i`.

    Parameters
    ----------
    pooled : bool
        Whether to estimate one slope for all units, which weighs precise units more. The default
        is the mean of the units' own slopes.
    method : {"auto", "asymptotic"}
        "auto" gives errors that allow for bias, dependence between units, changing volatility and
        slopes that differ. "asymptotic" gives the papers', whose intervals are too narrow.

    Returns
    -------
    Estimate

    See Also
    --------
    dols : Corrects by leads and lags.
    cce : Allows for common factors.
    pedroni : Tests whether there is a long-run relation.

    References
    ----------
    Pedroni, P. (2000). Fully modified OLS for heterogeneous cointegrated panels. *Advances in
    Econometrics* 15, 93-130.

    Examples
    --------
    >>> y, x, _ = pr.simulate.cointegrated(20, 100, beta=2)
    >>> float(pr.fmols(y, x).params["x1"].round(1))
    2.0
    """
    return _estimate(
        _FMOLS,
        y,
        x,
        _core.fmols,
        pooled=pooled,
        trend=trend,
        demean=demean,
        kernel=kernel,
        bandwidth=bandwidth,
        method=method,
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
    kernel: Kernel = "bartlett",
    bandwidth: Bandwidth = None,
    method: Literal["auto", "asymptotic"] = "auto",
    threads: int | None = None,
    bad_units: BadUnits = "raise",
    **_: Unpack[Columns],
) -> Estimate:
    r"""Dynamic OLS: the long-run slopes of a cointegrated panel, given the changes in x.

    Leads and lags of those changes absorb their link with the error in

    .. math::
        y_{it} = \alpha_i' d_t + \beta_i' x_{it} + \sum_{j=-q}^{p} \gamma_{ij}' \Delta x_{i,t-j}
        + u_{it}.

    The estimate is the mean of the units' :math:`\beta_i`.

    Parameters
    ----------
    lags, leads : int
        The numbers of lags and leads of the change in each x that every unit's regression has.
    pooled : bool
        Whether to estimate one slope for all units, which weighs precise units more. The default
        is the mean of the units' own slopes.
    method : {"auto", "asymptotic"}
        "auto" gives errors that allow for bias, dependence between units, changing volatility and
        slopes that differ. "asymptotic" gives the papers', whose intervals are too narrow.

    Returns
    -------
    Estimate

    See Also
    --------
    fmols : Corrects by a kernel.
    cce : Allows for common factors.
    pedroni : Tests whether there is a long-run relation.

    References
    ----------
    Pedroni, P. (2001). Purchasing power parity tests in cointegrated panels. *Review of Economics
    and Statistics* 83, 727-731.

    Mark, N. C. and Sul, D. (2003). Cointegration vector estimation by panel DOLS and long-run money
    demand. *Oxford Bulletin of Economics and Statistics* 65, 655-680.

    Examples
    --------
    >>> y, x, _ = pr.simulate.cointegrated(20, 100, beta=2)
    >>> float(pr.dols(y, x, pooled=True).params["x1"].round(1))
    2.0
    """
    lags, leads = integer("lags", lags), integer("leads", leads)
    return _estimate(
        _DOLS,
        y,
        x,
        partial(_core.dols, lags, leads),
        lags=lags,
        leads=leads,
        pooled=pooled,
        trend=trend,
        demean=demean,
        kernel=kernel,
        bandwidth=bandwidth,
        method=method,
        threads=threads,
        bad_units=bad_units,
    )


_CCE = Entry(
    "cce",
    "Common correlated effects",
    short="CCE",
    citation="Pesaran (2006)",
    family=Family.ESTIMATORS,
    hypotheses=None,
    needs=Need.REGRESSORS,
)


@catalogued(_CCE)
def cce(
    y: Any,
    x: Any,
    *,
    pooled: bool = False,
    trend: Trend = "c",
    threads: int | None = None,
    bad_units: BadUnits = "raise",
    **_: Unpack[Columns],
) -> Estimate:
    r"""Common correlated effects: slopes of y on x when unobserved common factors drive both.

    Each unit's regression also holds the cross-section means of y and of every x, which stand in
    for the factors. The series may be stationary or not, but given the factors x must be unrelated
    to the error, so it cannot hold lags of y. An x that is common to all units has no slope.

    With bars for those means, the estimate is the mean of the units' :math:`\beta_i` in

    .. math::
        y_{it} = \alpha_i' d_t + \beta_i' x_{it} + a_i \bar y_t + b_i' \bar x_t + e_{it}.

    Parameters
    ----------
    pooled : bool
        Whether to estimate one slope for all units, which weighs precise units more. The default
        is the mean of the units' own slopes.

    Returns
    -------
    Estimate

    See Also
    --------
    fmols, dols : Correct for an x that is related to the error.
    cd : Tests whether the units are dependent.

    References
    ----------
    Pesaran, M. H. (2006). Estimation and inference in large heterogeneous panels with a multifactor
    error structure. *Econometrica* 74, 967-1012.

    Examples
    --------
    >>> y, x, _ = pr.simulate.cointegrated(30, 100, beta=2, endogeneity=0, factor=1)
    >>> float(pr.cce(y, x).params["x1"].round(1))
    2.0
    """
    return _estimate(
        _CCE, y, x, _core.cce, pooled=pooled, trend=trend, threads=threads, bad_units=bad_units
    )
