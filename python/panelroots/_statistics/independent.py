"""Tests that take the units to be independent, unless their p-value is bootstrapped."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal

from .. import _core
from .._errors import OptionError
from .._options import (
    Bandwidth,
    Inference,
    Kernel,
    Lags,
    Trend,
    TrendName,
    flag,
    is_per_unit,
    meaning,
)
from .._results.result import Result
from .catalogue import (
    ALL_STATIONARY,
    COMMON_ROOT,
    SOME_STATIONARY,
    Entry,
    Family,
    Need,
    catalogued,
)
from .idle import KERNEL_UNDER_COMPAT, Idle
from .run import prepare, run

if TYPE_CHECKING:
    from typing_extensions import Unpack

_UNIT_TESTS = {
    "adf": (_core.UnitTest.adf, "ADF"),
    "pp": (_core.UnitTest.phillips_perron, "Phillips-Perron"),
    "dfgls": (_core.UnitTest.df_gls, "DF-GLS"),
}


_LLC = Entry(
    "llc",
    "Levin-Lin-Chu test",
    short="LLC",
    citation="Levin, Lin and Chu (2002)",
    family=Family.INDEPENDENT,
    hypotheses=COMMON_ROOT,
    conventions=("plm", "stata"),
)


@catalogued(_LLC)
def llc(
    data: Any,
    *,
    trend: Trend = "c",
    lags: Lags = "bic",
    max_lags: int | None = None,
    start: Hashable | None = None,
    demean: bool = False,
    kernel: Kernel = "bartlett",
    bandwidth: Bandwidth = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""The Levin-Lin-Chu test: one autoregressive root for all units.

    It pools the units' Dickey-Fuller regressions, each scaled by its own error variance,

    .. math::
        \Delta y_{it} = \delta y_{i,t-1} + \sum_{j=1}^{p_i} \theta_{ij} \Delta y_{i,t-j}
        + \alpha_i' d_t + e_{it},

    where :math:`d_t` holds the deterministic terms, and corrects the t-ratio of :math:`\delta` for
    its bias. Small values reject.

    The default bandwidth is 3.21 T^(1/3). The long-run variance removes one deterministic term
    fewer than the paper's text does, as its table requires; `compat` follows the text.

    Returns
    -------
    Result
        Its row is adjusted_t. ``details`` has delta and unadjusted_t.

    See Also
    --------
    ips : Lets the roots differ between units.
    breitung : Pools too, and needs no correction for bias.
    harris_tzavalis : Pools too, in short panels.

    References
    ----------
    Levin, Lin and Chu (2002). Unit root tests in panel data: asymptotic and finite-sample
    properties. *Journal of Econometrics* 108.

    Examples
    --------
    >>> result = pr.llc(pr.datasets.parity(), value="q", lags=2)
    >>> round(result.statistic, 2)
    1.54
    """
    job = prepare(
        _LLC,
        data,
        None,
        inference,
        trend=trend,
        lags=lags,
        max_lags=max_lags,
        start=start,
        demean=demean,
        kernel=kernel,
        bandwidth=bandwidth,
    )
    return run(_LLC, job, _core.llc)


_IPS = Entry(
    "ips",
    "Im-Pesaran-Shin test",
    short="IPS",
    citation="Im, Pesaran and Shin (2003)",
    family=Family.INDEPENDENT,
    hypotheses=SOME_STATIONARY,
    conventions=("plm", "stata"),
)


@catalogued(_IPS)
def ips(
    data: Any,
    *,
    trend: Trend = "c",
    lags: Lags = "bic",
    max_lags: int | None = None,
    start: Hashable | None = None,
    demean: bool = False,
    truncate: bool = False,
    **inference: Unpack[Inference],
) -> Result:
    r"""The Im-Pesaran-Shin test: the mean of the units' Dickey-Fuller t-ratios.

    Each unit has its own root and its own lags. The mean :math:`\bar t` of the N t-ratios is
    standardised by their means and variances under the null,

    .. math::
        W = \sqrt{N} \, \frac{\bar t - N^{-1} \sum_i E(t_i)}
        {\sqrt{N^{-1} \sum_i \mathrm{Var}(t_i)}}.

    Small values reject. A rejection does not say which units are stationary; `stationary_units`
    does.

    Parameters
    ----------
    truncate : bool
        Whether to bound each unit's t-ratio as in Pesaran (2007), so that no extreme unit decides
        the test.

    Returns
    -------
    Result
        Its rows are w_t_bar and lm_bar. ``details`` has the raw means, t_bar and mean_lm.

    See Also
    --------
    fisher : Combines the units' p-values.
    cips : Tests the units' own parts, apart from a common factor.
    hadri : Takes stationarity as the null.
    stationary_units : Says which units are stationary.

    References
    ----------
    Im, Pesaran and Shin (2003). Testing for unit roots in heterogeneous panels. *Journal of
    Econometrics* 115.

    Examples
    --------
    >>> result = pr.ips(pr.datasets.parity(), value="q", lags=2)
    >>> round(result.statistic, 2)
    -0.81
    >>> round(result.details["t_bar"], 2)
    -1.68
    >>> result.statistics.index.tolist()
    ['w_t_bar', 'lm_bar']
    """
    job = prepare(
        _IPS,
        data,
        None,
        inference,
        trend=trend,
        lags=lags,
        max_lags=max_lags,
        start=start,
        demean=demean,
        truncate=flag("truncate", truncate),
    )
    return run(_IPS, job, lambda options: _core.ips(options, bool(truncate)))


def _bandwidth_ignores_lags(options: Mapping[str, Any], _: Result) -> bool:
    is_number = not isinstance(options["lags"], str | None)
    return options["test"] == "pp" and not (is_number and options["bandwidth"] is None)


_FISHER = Entry(
    "fisher",
    "Fisher-type test",
    short="Fisher",
    citation="Maddala and Wu (1999) and Choi (2001)",
    family=Family.INDEPENDENT,
    hypotheses=SOME_STATIONARY,
    conventions=("plm", "stata", "punitroots"),
    idle=(
        Idle(
            ("kernel", "bandwidth"),
            lambda o, _: o["test"] != "pp",
            'only test="pp" has a long-run variance',
        ),
        Idle(
            ("max_lags",),
            lambda o, _: o["test"] == "pp",
            "Phillips-Perron regressions have no lags",
        ),
        Idle(
            ("lags",),
            _bandwidth_ignores_lags,
            "Phillips-Perron regressions have no lags, and use bandwidth instead",
        ),
    ),
)


@catalogued(_FISHER)
def fisher(
    data: Any,
    *,
    test: Literal["adf", "pp", "dfgls"] = "adf",
    combine: Literal["normal", "fisher", "pm", "logit", "hartung", "simes"] = "normal",
    trend: Trend = "c",
    lags: Lags = "bic",
    max_lags: int | None = None,
    demean: bool = False,
    kernel: Kernel = "bartlett",
    bandwidth: Bandwidth = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""Fisher-type tests: combinations of the units' own p-values.

    The inverse normal combination and Fisher's are

    .. math::
        Z = \frac{1}{\sqrt{N}} \sum_i \Phi^{-1}(p_i), \qquad P = -2 \sum_i \ln p_i.

    Small Z and large P reject. The units may differ in length. With ``compat="stata"`` their
    p-values are MacKinnon's (1994) approximation.

    Parameters
    ----------
    test : {"adf", "pp", "dfgls"}
        The test of each unit: augmented Dickey-Fuller, Phillips-Perron, or DF-GLS (with `demean`,
        Choi 2002). Only "pp" uses `kernel` and `bandwidth`. It has no lags, so there a number in
        `lags` is the bandwidth, as in Stata.
    combine : {"normal", "fisher", "pm", "logit", "hartung", "simes"}
        The combination that is the headline. "pm" is P standardised for many units; the last two
        allow for correlated units.

    Returns
    -------
    Result
        It has a row for each combination. ``details`` has probit_correlation.

    See Also
    --------
    ips : Averages the units' t-ratios.
    pcadf : Adds covariates to the units' tests.

    References
    ----------
    Maddala and Wu (1999). A comparative study of unit root tests with panel data and a new simple
    test. *Oxford Bulletin of Economics and Statistics* 61.

    Choi (2001). Unit root tests for panel data. *Journal of International Money and Finance* 20.

    Examples
    --------
    >>> result = pr.fisher(pr.datasets.parity(), value="q", lags=2, combine="fisher")
    >>> round(result.statistic, 2)
    32.56
    """
    kind, unit_test = meaning("test", test, _UNIT_TESTS)
    headline = meaning("combine", combine, _core.Combination.__members__)
    if test == "pp" and is_per_unit(lags):
        raise OptionError('test="pp" has no lags for each unit; pass one bandwidth')
    if test == "pp" and bandwidth is None and not isinstance(lags, str):
        bandwidth = lags  # type: ignore[assignment]
    entry = replace(_FISHER, title=f"Fisher-type {unit_test} test")
    job = prepare(
        entry,
        data,
        None,
        inference,
        test=test,
        combine=combine,
        trend=trend,
        lags=lags,
        max_lags=max_lags,
        demean=demean,
        kernel=kernel,
        bandwidth=bandwidth,
    )
    return run(entry, job, lambda options: _core.fisher(options, kind, headline))


_HADRI = Entry(
    "hadri",
    "Hadri test",
    short="Hadri",
    citation="Hadri (2000)",
    family=Family.INDEPENDENT,
    hypotheses=ALL_STATIONARY,
    conventions=("plm", "stata"),
    idle=(KERNEL_UNDER_COMPAT,),
)


@catalogued(_HADRI)
def hadri(
    data: Any,
    *,
    trend: Trend = "c",
    heteroskedastic: bool = True,
    demean: bool = False,
    kernel: Kernel = "bartlett",
    bandwidth: Bandwidth = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""Hadri's test of stationarity: the mean of the units' KPSS statistics.

    With :math:`S_{it}` the partial sums of a unit's residuals around its deterministic terms, and
    :math:`\omega_i^2` their long-run variance, it standardises

    .. math::
        LM = \frac{1}{N} \sum_i \frac{\sum_t S_{it}^2}{T^2 \omega_i^2}.

    Large values reject. The default bandwidth is floor(4 (T/100)^(1/4)). Persistent stationary
    series make the formula p-value reject too often.

    Parameters
    ----------
    heteroskedastic : bool
        Whether each unit has its own variance, or all share one.

    Returns
    -------
    Result
        Its row is z. ``details`` has lm.

    See Also
    --------
    ips : Takes unit roots as the null.
    panel_kpss : Allows for breaks.
    fourier_kpss : Allows for gradual shifts.

    References
    ----------
    Hadri (2000). Testing for stationarity in heterogeneous panel data. *The Econometrics Journal*
    3.

    Examples
    --------
    >>> result = pr.hadri(pr.datasets.parity(), value="q", method="asymptotic")
    >>> round(result.statistic, 2)
    10.74
    """
    own_variances = flag("heteroskedastic", heteroskedastic)
    job = prepare(
        _HADRI,
        data,
        None,
        inference,
        trend=trend,
        heteroskedastic=own_variances,
        demean=demean,
        kernel=kernel,
        bandwidth=bandwidth,
    )
    return run(_HADRI, job, lambda options: _core.hadri(options, own_variances))


_BREITUNG = Entry(
    "breitung",
    "Breitung test",
    short="Breitung",
    citation="Breitung (2000)",
    family=Family.INDEPENDENT,
    hypotheses=COMMON_ROOT,
)


@catalogued(_BREITUNG)
def breitung(
    data: Any,
    *,
    trend: Trend = "c",
    lags: Lags = None,
    max_lags: int | None = None,
    demean: bool = False,
    robust: bool = False,
    **inference: Unpack[Inference],
) -> Result:
    r"""Breitung's test: a pooled t-ratio that needs no bias correction.

    The deterministic terms are removed by a transformation that leaves the regressor uncorrelated
    with the error. Small values reject.

    With :math:`u_{it}` the transformed change, :math:`v_{it}` the transformed lagged level and
    :math:`s_i^2` the unit's error variance, the statistic is

    .. math::
        \lambda = \frac{\sum_{i,t} u_{it} v_{it} / s_i^2}{\sqrt{\sum_{i,t} v_{it}^2 / s_i^2}}.

    Parameters
    ----------
    robust : bool
        Whether the standard error allows for weak correlation between units (Breitung and Das
        2005). It needs a balanced panel.

    Returns
    -------
    Result
        Its row is lambda.

    See Also
    --------
    llc : Pools too, and corrects for bias.
    ips : Lets the roots differ between units.

    References
    ----------
    Breitung (2000). The local power of some unit root tests for panel data. *Advances in
    Econometrics* 15.

    Breitung and Das (2005). Panel unit root tests under cross-sectional dependence. *Statistica
    Neerlandica* 59.

    Examples
    --------
    >>> result = pr.breitung(pr.datasets.parity(), value="q", lags=2)
    >>> round(result.statistic, 2)
    -2.92
    """
    job = prepare(
        _BREITUNG,
        data,
        None,
        inference,
        trend=trend,
        lags=lags,
        max_lags=max_lags,
        demean=demean,
        robust=flag("robust", robust),
    )
    return run(_BREITUNG, job, lambda options: _core.breitung(options, bool(robust)))


_HARRIS_TZAVALIS = Entry(
    "harris_tzavalis",
    "Harris-Tzavalis test",
    short="HT",
    citation="Harris and Tzavalis (1999)",
    family=Family.INDEPENDENT,
    hypotheses=COMMON_ROOT,
    needs=Need.BALANCE,
    conventions=("stata",),
)


@catalogued(_HARRIS_TZAVALIS)
def harris_tzavalis(
    data: Any, *, trend: TrendName = "c", demean: bool = False, **inference: Unpack[Inference]
) -> Result:
    r"""The Harris-Tzavalis test, for many units and few periods.

    It standardises the pooled slope of :math:`y_{it}` on :math:`y_{i,t-1}` by moments that are
    exact for a fixed number of periods. Small values reject. Those moments need errors with one
    variance and no serial correlation.

    With :math:`d_t` the deterministic terms, and :math:`\mu` and :math:`v` those moments, the model
    and the statistic are

    .. math::
        y_{it} = \rho y_{i,t-1} + \alpha_i' d_t + e_{it}, \qquad
        z = \sqrt{N} \, (\hat\rho - \mu) / \sqrt{v}.

    Returns
    -------
    Result
        Its row is z. ``details`` has the slope, rho.

    See Also
    --------
    karavias_tzavalis : Allows for common breaks.
    llc : Pools too, with lags for serial correlation.

    References
    ----------
    Harris and Tzavalis (1999). Inference for unit roots in dynamic panels where the time dimension
    is fixed. *Journal of Econometrics* 91.

    Examples
    --------
    >>> result = pr.harris_tzavalis(pr.datasets.grunfeld(), value="value")
    >>> round(result.statistic, 2)
    -10.57
    """
    job = prepare(_HARRIS_TZAVALIS, data, None, inference, trend=trend, demean=demean)
    return run(_HARRIS_TZAVALIS, job, _core.harris_tzavalis)
