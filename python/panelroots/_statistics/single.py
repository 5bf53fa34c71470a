"""The tests of one series that mirror `hadri` and `pedroni`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import pandas as pd

from .. import _core
from .._options import Bandwidth, Inference, Kernel, Lags, TrendName
from .._panel.align import Match, columns_as_covariates
from .._results.result import Result
from .catalogue import Entry, Family, Hypotheses, Need, Null, catalogued
from .run import one_series, prepare, run, share_pvalue

if TYPE_CHECKING:
    from typing_extensions import Unpack


_KPSS = Entry(
    "kpss",
    "KPSS test",
    short="KPSS",
    citation="Kwiatkowski, Phillips, Schmidt and Shin (1992)",
    family=Family.SINGLE,
    hypotheses=Hypotheses(
        Null.STATIONARITY, "The series is stationary", "The series has a unit root"
    ),
    needs=Need.ONE_SERIES,
)


@catalogued(_KPSS)
def kpss(
    series: Any,
    *,
    trend: TrendName = "c",
    kernel: Kernel = "bartlett",
    bandwidth: Bandwidth = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""The KPSS test of one series, whose null is stationarity.

    With :math:`S_t` the partial sums of the residuals around the deterministic terms, and
    :math:`\omega^2` their long-run variance, the statistic is

    .. math::
        \eta = \frac{\sum_t S_t^2}{T^2 \omega^2}.

    Large values reject. The default bandwidth is floor(4 (T/100)^(1/4)). A stationary series that
    reverts slowly makes the formula p-value reject far too often, and the default allows for that
    up to `max_root`.

    Parameters
    ----------
    series : Series, array or one-column table
        The series; or a table, with `value` naming its column.
    trend : {"c", "ct"}
        Whether the series is stationary around a level, "c", or around a linear trend, "ct".

    Returns
    -------
    Result
        Its row is kpss. ``details`` has bandwidth and nobs.

    See Also
    --------
    adf : Takes a unit root as the null.
    hadri : Averages this test over a panel.

    References
    ----------
    Kwiatkowski, Phillips, Schmidt and Shin (1992). Testing the null hypothesis of stationarity
    against the alternative of a unit root. *Journal of Econometrics* 54.

    Examples
    --------
    >>> rates = pr.datasets.parity().query("country == 'GBR'")
    >>> result = pr.kpss(rates, value="q")
    >>> round(result.statistic, 2)
    0.45
    """
    panel = one_series(series, "kpss", "hadri")
    job = prepare(_KPSS, panel, None, inference, trend=trend, kernel=kernel, bandwidth=bandwidth)
    return run(_KPSS, job, _core.kpss, share_pvalue)


_ENGLE_GRANGER = Entry(
    "engle_granger",
    "Engle-Granger test",
    short="EG",
    citation="Engle and Granger (1987)",
    family=Family.SINGLE,
    hypotheses=Hypotheses(
        Null.NO_COINTEGRATION,
        "The series and x are not cointegrated",
        "The series and x are cointegrated",
    ),
    needs=Need.ONE_SERIES | Need.REGRESSORS,
    match=Match.EXACT,
)


@catalogued(_ENGLE_GRANGER)
def engle_granger(
    series: Any,
    x: Any,
    *,
    trend: TrendName = "c",
    lags: Lags = "bic",
    max_lags: int | None = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""The Engle-Granger test of cointegration between one series and its regressors.

    The series is regressed on x and the deterministic terms. With :math:`e_t` the residuals, the
    statistic is the t-ratio of :math:`\delta` in

    .. math::
        \Delta e_t = \delta e_{t-1} + \sum_{j=1}^{p} \theta_j \Delta e_{t-j} + u_t.

    Small values reject. Least squares makes the residuals look stationary, so the p-value of `adf`
    on them would be too small. The formula p-value is MacKinnon's limit, for up to five regressors.

    Parameters
    ----------
    series : Series, array or one-column table
        The series to explain; or a table, with `value` naming its column.
    x : str, Series, array, table, or a list or dict of them
        The regressors, each with a unit root: names of columns, or series with the same periods.
        Each column of a table is one regressor.

    Returns
    -------
    Result
        Its row is adf. ``details`` has slopes, lags, nobs and the residuals' estimated root.

    See Also
    --------
    pedroni : Averages this test over a panel.
    batch : Runs it on many pairs.

    References
    ----------
    Engle and Granger (1987). Co-integration and error correction: representation, estimation, and
    testing. *Econometrica* 55.

    MacKinnon (1994). Approximate asymptotic distribution functions for unit-root and cointegration
    tests. *Journal of Business and Economic Statistics* 12.

    Examples
    --------
    >>> rates = pr.datasets.parity().query("country == 'GBR'")
    >>> result = pr.engle_granger(rates, value="ls", x="ld", lags=2)
    >>> round(result.statistic, 2)
    -2.15
    """
    named = isinstance(x, pd.Series) and isinstance(x.name, str)
    job = prepare(
        _ENGLE_GRANGER,
        one_series(series, "engle_granger", "pedroni"),
        {x.name: x} if named else columns_as_covariates(x),
        inference,
        trend=trend,
        lags=lags,
        max_lags=max_lags,
    )

    def finish(raw: dict[str, Any]) -> None:
        share_pvalue(raw)
        slopes = raw["tables"]["slopes"].ravel().tolist()
        raw["details"]["slopes"] = {r.name: b for r, b in zip(job.x, slopes, strict=True)}

    return run(_ENGLE_GRANGER, job, _core.engle_granger, finish)
