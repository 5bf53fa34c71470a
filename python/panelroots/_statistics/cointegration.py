"""Tests of cointegration between y and the regressors x, which must have its units and periods."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from .. import _core
from .._options import Bandwidth, Inference, Kernel, LagRule, Lags, TrendName, integer
from .._panel.align import Match
from .._results.result import Result
from .catalogue import (
    SOME_COINTEGRATED,
    Entry,
    Family,
    Hypotheses,
    Need,
    Null,
    catalogued,
)
from .run import prepare, run

if TYPE_CHECKING:
    from typing_extensions import Unpack


_KAO = Entry(
    "kao",
    "Kao test",
    short="Kao",
    citation="Kao (1999)",
    family=Family.COINTEGRATION,
    hypotheses=replace(
        SOME_COINTEGRATED, alternative="y and x are cointegrated, with common slopes"
    ),
    needs=Need.REGRESSORS,
    match=Match.EXACT,
    conventions=("stata",),
)


@catalogued(_KAO)
def kao(
    y: Any,
    x: Any,
    *,
    trend: TrendName = "c",
    deterministic: Any = None,
    lags: LagRule | int = "bic",
    max_lags: int | None = None,
    demean: bool = False,
    kernel: Kernel = "bartlett",
    bandwidth: Bandwidth = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""Kao's test: unit roots in the residuals of a fixed-effects regression.

    Slopes, dynamics and variances are taken to be the same in every unit. Small values reject.

    The null is :math:`\rho = 1` in

    .. math::
        y_{it} = \alpha_i + \beta' x_{it} + e_{it}, \qquad e_{it} = \rho e_{i,t-1} + u_{it}.

    Parameters
    ----------
    lags : int or {"bic", "aic", "hqic", "maic", "t-stat"}
        The number of lagged differences, one for all units. A rule picks at least 1.

    Returns
    -------
    Result
        Its rows are adf, df_rho, df_t, df_rho_star and df_t_star. ``details`` has slopes, lags and
        rho.

    See Also
    --------
    pedroni : Lets the slopes differ between units.
    fmols : Estimates the slopes.

    References
    ----------
    Kao (1999). Spurious regression and residual-based tests for cointegration in panel data.
    *Journal of Econometrics* 90.

    Examples
    --------
    >>> result = pr.kao(pr.datasets.parity(), value="ls", x=["ld"], lags=1, reps=99)
    >>> round(result.statistic, 2)
    -4.12
    """
    job = prepare(
        _KAO,
        y,
        x,
        inference,
        trend=trend,
        deterministic=deterministic,
        lags=lags,
        max_lags=max_lags,
        demean=demean,
        kernel=kernel,
        bandwidth=bandwidth,
    )

    def finish(raw: dict[str, Any]) -> None:
        slopes = raw["tables"]["slopes"].ravel().tolist()
        raw["details"]["slopes"] = {r.name: b for r, b in zip(job.x, slopes, strict=True)}

    return run(_KAO, job, _core.kao, finish)


_PEDRONI = Entry(
    "pedroni",
    "Pedroni test",
    short="Pedroni",
    citation="Pedroni (1999, 2004)",
    family=Family.COINTEGRATION,
    hypotheses=SOME_COINTEGRATED,
    needs=Need.REGRESSORS,
    match=Match.EXACT,
    conventions=("stata",),
)


@catalogued(_PEDRONI)
def pedroni(
    y: Any,
    x: Any,
    *,
    trend: TrendName = "c",
    deterministic: Any = None,
    lags: Lags = "bic",
    max_lags: int | None = None,
    demean: bool = False,
    kernel: Kernel = "bartlett",
    bandwidth: Bandwidth = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""Pedroni's tests: unit roots in the residuals of each unit's own regression.

    The residuals are those of

    .. math::
        y_{it} = \alpha_i' d_t + \beta_i' x_{it} + e_{it}.

    The group statistics average the units' own, and the panel statistics pool them. Large values
    of panel_v reject, and small values of the others.

    Returns
    -------
    Result
        Its rows, standardised, are group_adf, group_pp, group_rho, panel_adf, panel_pp, panel_rho
        and panel_v. ``details`` has them raw.

    See Also
    --------
    westerlund : Tests for error correction.
    mccoskey_kao : Takes cointegration as the null.
    fmols, dols : Estimate the slopes.

    References
    ----------
    Pedroni (1999). Critical values for cointegration tests in heterogeneous panels with multiple
    regressors. *Oxford Bulletin of Economics and Statistics* 61.

    Pedroni (2004). Panel cointegration: asymptotic and finite sample properties of pooled time
    series tests with an application to the PPP hypothesis. *Econometric Theory* 20.

    Examples
    --------
    >>> result = pr.pedroni(pr.datasets.parity(), value="ls", x=["ld"], lags=1, reps=99)
    >>> round(result.statistic, 2)
    -0.28
    """
    job = prepare(
        _PEDRONI,
        y,
        x,
        inference,
        trend=trend,
        deterministic=deterministic,
        lags=lags,
        max_lags=max_lags,
        demean=demean,
        kernel=kernel,
        bandwidth=bandwidth,
    )
    return run(_PEDRONI, job, _core.pedroni)


_WESTERLUND = Entry(
    "westerlund",
    "Westerlund test",
    short="Westerlund",
    citation="Westerlund (2007)",
    family=Family.COINTEGRATION,
    hypotheses=SOME_COINTEGRATED,
    needs=Need.REGRESSORS,
    match=Match.EXACT,
    conventions=("stata",),
)


@catalogued(_WESTERLUND)
def westerlund(
    y: Any,
    x: Any,
    *,
    trend: TrendName = "c",
    deterministic: Any = None,
    lags: Lags = "bic",
    max_lags: int | None = None,
    leads: int = 0,
    demean: bool = False,
    kernel: Kernel = "bartlett",
    bandwidth: Bandwidth = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""Westerlund's tests of error correction, for weakly exogenous regressors.

    Cointegrated units return to their equilibrium, so :math:`\alpha_i < 0` in

    .. math::
        \Delta y_{it} = \delta_i' d_t + \alpha_i (y_{i,t-1} - \beta_i' x_{i,t-1})
        + \sum_{j=1}^{p} a_{ij} \Delta y_{i,t-j}
        + \sum_{j=-q}^{p} \gamma_{ij}' \Delta x_{i,t-j} + e_{it}.

    Small values reject. This is Stata's user-written ``xtwest``; ``xtcointtest westerlund`` is
    another test.

    Parameters
    ----------
    leads : int
        The leads q of the changes of x. It is a maximum when `lags` is a rule.

    Returns
    -------
    Result
        Its rows, standardised, are the group means gt and ga and the pooled pt and pa. ``details``
        has them raw.

    See Also
    --------
    pedroni : Tests the residuals of the long-run relation.
    westerlund_vr : The test of Stata's ``xtcointtest westerlund``.

    References
    ----------
    Westerlund (2007). Testing for error correction in panel data. *Oxford Bulletin of Economics
    and Statistics* 69.

    Examples
    --------
    >>> result = pr.westerlund(pr.datasets.parity(), value="ls", x=["ld"], lags=1, reps=99)
    >>> round(result.statistic, 2)
    -0.48
    """
    most = integer("leads", leads)
    job = prepare(
        _WESTERLUND,
        y,
        x,
        inference,
        trend=trend,
        deterministic=deterministic,
        lags=lags,
        max_lags=max_lags,
        leads=most,
        demean=demean,
        kernel=kernel,
        bandwidth=bandwidth,
    )
    if job.options["compat"] == "stata" and bandwidth is None:
        job.options["bandwidth"] = 2  # xtwest's lrwindow
    return run(_WESTERLUND, job, lambda options: _core.westerlund(options, most))


_MCCOSKEY_KAO = Entry(
    "mccoskey_kao",
    "McCoskey-Kao test",
    short="McCoskey-Kao",
    citation="McCoskey and Kao (1998)",
    family=Family.COINTEGRATION,
    hypotheses=Hypotheses(
        Null.COINTEGRATION,
        "y and x are cointegrated in every unit",
        "y and x are not cointegrated in some units",
    ),
    needs=Need.REGRESSORS,
    match=Match.EXACT,
)


@catalogued(_MCCOSKEY_KAO)
def mccoskey_kao(
    y: Any,
    x: Any,
    *,
    trend: TrendName = "c",
    deterministic: Any = None,
    demean: bool = False,
    kernel: Kernel = "bartlett",
    bandwidth: Bandwidth = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""The McCoskey-Kao test, whose null is cointegration.

    It is a test of stationarity on the residuals of fully modified OLS. Large values reject.
    Persistent equilibrium errors make the formula p-value reject too often.

    With :math:`S_{it}` the partial sums of those residuals, and :math:`\omega_i^2` their long-run
    variance given the changes of x, it standardises

    .. math::
        LM = \frac{1}{N} \sum_i \frac{\sum_t S_{it}^2}{n^2 \omega_i^2}.

    Returns
    -------
    Result
        Its row is lm, standardised. ``details`` has it raw.

    See Also
    --------
    pedroni : Takes no cointegration as the null.
    fmols : The estimator whose residuals are tested.

    References
    ----------
    McCoskey and Kao (1998). A residual-based test of the null of cointegration in panel data.
    *Econometric Reviews* 17.

    Examples
    --------
    >>> result = pr.mccoskey_kao(pr.datasets.parity(), value="ls", x=["ld"], method="asymptotic")
    >>> round(result.statistic, 2)
    4.8
    """
    job = prepare(
        _MCCOSKEY_KAO,
        y,
        x,
        inference,
        trend=trend,
        deterministic=deterministic,
        demean=demean,
        kernel=kernel,
        bandwidth=bandwidth,
    )
    return run(_MCCOSKEY_KAO, job, _core.mccoskey_kao)
