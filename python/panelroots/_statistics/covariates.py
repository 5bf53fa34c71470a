"""Tests that gain power from stationary covariates, and the single-series tests."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from .. import _core
from .._errors import OptionError
from .._options import (
    DERIVED_COVARIATES,
    Inference,
    Kernel,
    Lags,
    Trend,
    TrendName,
    Weights,
    flag,
    integer,
    meaning,
    number,
)
from .._panel.align import columns_as_covariates
from .._results.result import Result
from .catalogue import (
    SOME_STATIONARY,
    Entry,
    Family,
    Hypotheses,
    Need,
    Null,
    catalogued,
)
from .covariate_checks import check_levels, checks_covariates, make_stationary
from .idle import Idle
from .job import Job
from .run import one_series, prepare, run

if TYPE_CHECKING:
    from typing_extensions import Unpack

_ONE_SERIES = Hypotheses(Null.UNIT_ROOT, "The series has a unit root", "The series is stationary")

_KERNEL_WITHOUT_X = Idle(("kernel",), lambda o, _: o["x"] is None, "there is no x")


def _covariates(x: Any, x_lags: int, x_leads: int) -> tuple[Any, _core.Covariates]:
    """The covariates to pass as data, if any, and the core's description of them."""
    derived = isinstance(x, str)
    source = (
        meaning("x", x, DERIVED_COVARIATES, ", or data") if derived else _core.CovariateSource.given
    )
    described = _core.Covariates(source, integer("x_lags", x_lags), integer("x_leads", x_leads))
    return (None if derived else x), described


def _run_checked(
    entry: Entry,
    job: Job,
    make: Callable[[_core.Options], _core.Statistic],
    finish: Callable[[dict[str, Any]], None] = lambda _: None,
) -> Result:
    report, checks = job.options.get("check_cointegration", False), checks_covariates(job)
    details: dict[str, float] = {}
    notes = make_stationary(job) if checks else []
    if report or (checks and job.y.n_units > 1):
        notes += check_levels(job, details, report)

    def finish_checked(raw: dict[str, Any]) -> None:
        finish(raw)
        raw["notes"] += notes
        raw["details"] |= details

    return run(entry, job, make, finish_checked)


_ADF = Entry(
    "adf",
    "Augmented Dickey-Fuller test",
    short="ADF",
    citation="Dickey and Fuller (1979)",
    family=Family.SINGLE,
    hypotheses=_ONE_SERIES,
    needs=Need.ONE_SERIES,
    conventions=("plm",),
)


@catalogued(_ADF)
def adf(
    y: Any,
    *,
    trend: TrendName = "c",
    lags: Lags = "bic",
    max_lags: int | None = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""The augmented Dickey-Fuller test of one series.

    The statistic is the t-ratio of :math:`\delta` in

    .. math::
        \Delta y_t = \delta y_{t-1} + \sum_{j=1}^{p} \theta_j \Delta y_{t-j} + \alpha' d_t + e_t,

    where :math:`d_t` holds the deterministic terms. Small values reject.

    Parameters
    ----------
    y : Series, array or one-column table
        The series; or a table, with `value` naming its column.

    Returns
    -------
    Result
        Its row is adf. ``details`` has lags, nobs and the estimated root.

    See Also
    --------
    hansen_cadf : Gains power from covariates.
    lee_strazicich : Allows for breaks.
    ips : Averages this test over a panel.

    References
    ----------
    Dickey and Fuller (1979). Distribution of the estimators for autoregressive time series with a
    unit root. *Journal of the American Statistical Association* 74.

    Examples
    --------
    >>> rates = pr.datasets.parity().query("country == 'GBR'")
    >>> result = pr.adf(rates, value="q", lags=2)
    >>> round(result.statistic, 2)
    -2.04
    """
    job = prepare(
        _ADF,
        one_series(y, "adf", "ips or fisher"),
        None,
        inference,
        trend=trend,
        lags=lags,
        max_lags=max_lags,
    )
    return run(_ADF, job, lambda options: _core.single_series(options, _core.UnitTest.adf))


_HANSEN = Entry(
    "hansen_cadf",
    "Hansen's covariate-augmented Dickey-Fuller test",
    short="CADF",
    citation="Hansen (1995)",
    family=Family.SINGLE,
    hypotheses=_ONE_SERIES,
    needs=Need.ONE_SERIES,
    null_depends_on_data=True,
    conventions=("punitroots",),
    idle=(_KERNEL_WITHOUT_X,),
)


@catalogued(_HANSEN)
def hansen_cadf(
    y: Any,
    x: Any = None,
    *,
    trend: TrendName = "c",
    lags: Lags = "bic",
    max_lags: int | None = None,
    x_lags: int = 0,
    x_leads: int = 0,
    kernel: Kernel = "qs",
    check_covariates: bool = True,
    **inference: Unpack[Inference],
) -> Result:
    r"""Hansen's test: the Dickey-Fuller regression with stationary covariates.

    Covariates that explain the changes of y make the test more powerful. The distribution of the
    t-ratio is :math:`\rho \, DF + \sqrt{1 - \rho^2} \, N(0, 1)`, and :math:`\rho^2` is small where
    they help most. Small values reject.

    The t-ratio is that of :math:`\delta` in

    .. math::
        \Delta y_t = \delta y_{t-1} + \sum_j \theta_j \Delta y_{t-j} + \sum_j \gamma_j' x_{t-j}
        + \alpha' d_t + e_t.

    Parameters
    ----------
    y : Series, array or one-column table
        The series; or a table, with `value` naming its column.
    x : str, Series or table, or a list or dict of them, optional
        Stationary covariates, as data or as names of columns.
    kernel : {"qs", "parzen", "bartlett"}
        The kernel of the long-run correlation rho2. The bandwidth is Andrews's, after prewhitening.

    Returns
    -------
    Result
        Its row is cadf. ``details`` has rho2, and the chosen lags, x_lags and x_leads.

    See Also
    --------
    adf : The test without covariates.
    pcadf : Combines this test over a panel.

    References
    ----------
    Hansen (1995). Rethinking the univariate approach to unit root testing: using covariates to
    increase power. *Econometric Theory* 11.

    Examples
    --------
    >>> rates = pr.datasets.parity().query("country == 'GBR'")
    >>> rates = rates.assign(change=rates["is"].diff())
    >>> result = pr.hansen_cadf(rates, value="q", x=["change"], lags=2)
    >>> round(result.statistic, 2)
    -1.94
    >>> round(result.details["rho2"], 2)
    0.98
    """
    if isinstance(x, str):
        raise OptionError("x must be data; pcadf derives covariates from a panel")
    _, covariates = _covariates(x, x_lags, x_leads)
    job = prepare(
        _HANSEN,
        one_series(y, "hansen_cadf", "pcadf"),
        columns_as_covariates(x),
        inference,
        trend=trend,
        lags=lags,
        max_lags=max_lags,
        x_lags=x_lags,
        x_leads=x_leads,
        kernel=kernel,
        check_covariates=flag("check_covariates", check_covariates),
    )
    return _run_checked(_HANSEN, job, lambda options: _core.hansen_cadf(options, covariates))


_PCADF = Entry(
    "pcadf",
    "Panel covariate-augmented Dickey-Fuller test",
    short="pCADF",
    citation="Costantini and Lupi (2013)",
    family=Family.DEPENDENT,
    hypotheses=SOME_STATIONARY,
    null_depends_on_data=True,
    conventions=("plm", "stata", "punitroots"),
    idle=(
        _KERNEL_WITHOUT_X,
        Idle(
            ("kappa", "weights"),
            lambda _, result: result.details["combination"] == "Choi",
            "the units are not correlated enough for Hartung's correction; see cd_level",
        ),
    ),
)


@catalogued(_PCADF)
def pcadf(
    data: Any,
    x: Any = None,
    *,
    trend: Trend = "c",
    lags: Lags = "bic",
    max_lags: int | None = None,
    x_lags: int = 0,
    x_leads: int = 0,
    kernel: Kernel = "qs",
    demean: bool = False,
    cd_level: float = 0.10,
    kappa: float = 0.2,
    weights: Weights = None,
    check_covariates: bool = True,
    check_cointegration: bool = False,
    **inference: Unpack[Inference],
) -> Result:
    r"""The panel covariate-augmented Dickey-Fuller test.

    It runs Hansen's test on each unit, and combines the p-values by the inverse normal, with
    Hartung's correction if the units are correlated. Without `x` it is a panel ADF test. Small
    values reject.

    A unit's p-value :math:`p_i` is that of the t-ratio of :math:`\delta_i` in

    .. math::
        \Delta y_{it} = \delta_i y_{i,t-1} + \sum_j \theta_{ij} \Delta y_{i,t-j}
        + \sum_j \gamma_{ij}' x_{i,t-j} + \alpha_i' d_t + e_{it},

    and without the correction the statistic is :math:`\sum_i \Phi^{-1}(p_i) / \sqrt{N}`.

    Parameters
    ----------
    x : str, panel, or a list or dict of them, optional
        Stationary covariates: names of columns of a long table, or data that cover every unit. One
        series serves every unit. "pc" derives one from the first principal component of the panel,
        and "mean" from the changes of the other units.
    kernel : {"qs", "parzen", "bartlett"}
        The kernel of the long-run correlation rho2. The bandwidth is Andrews's, after prewhitening.
    cd_level : float
        Hartung's correction applies when the p-value of the CD test of dependence is below this.
    kappa : float
        The margin of safety that Hartung's correction adds to the estimated correlation.
    weights : sequence, dict or Series, optional
        A positive weight for each unit in Hartung's combination.
    check_cointegration : bool
        Whether to report Westerlund's test of y on the cumulated covariates in ``notes``, whatever
        it finds.

    Returns
    -------
    Result
        Its row is pcadf. ``details`` has the combination (Choi or Hartung), cd and cd_pvalue.

    See Also
    --------
    hansen_cadf : The test of each unit.
    fisher : Combines tests that have no covariates.

    References
    ----------
    Costantini and Lupi (2013). A simple panel-CADF test for unit roots. *Oxford Bulletin of
    Economics and Statistics* 75.

    Hansen (1995). Rethinking the univariate approach to unit root testing: using covariates to
    increase power. *Econometric Theory* 11.

    Examples
    --------
    >>> result = pr.pcadf(pr.datasets.parity(), value="q", x="pc", lags=1, method="asymptotic")
    >>> result.details["combination"]
    'Hartung'
    """
    given, covariates = _covariates(x, x_lags, x_leads)
    if flag("check_cointegration", check_cointegration) and given is None:
        raise OptionError("check_cointegration needs covariates given as data in x")
    job = prepare(
        _PCADF,
        data,
        given,
        inference,
        x=x if given is None else None,
        trend=trend,
        lags=lags,
        max_lags=max_lags,
        x_lags=x_lags,
        x_leads=x_leads,
        kernel=kernel,
        check_covariates=flag("check_covariates", check_covariates),
        demean=demean,
        cd_level=number("cd_level", cd_level, 0, 1),
        kappa=number("kappa", kappa, 1e-6, 1e3),
        weights=weights,
        check_cointegration=check_cointegration,
    )

    def make(options: _core.Options) -> _core.Statistic:
        how = _core.ProbitCombination(float(cd_level), float(kappa), job.options["weights"] or [])
        return _core.pcadf(options, covariates, how)

    def finish(raw: dict[str, Any]) -> None:
        details = raw["details"]
        details["combination"] = "Hartung" if details.pop("hartung") else "Choi"
        if "calibrated_statistic" in details:
            raw["notes"].append(
                "The units' p-values were corrected for this sample size and lag rule by "
                'simulation before they were combined; method="asymptotic" gives the paper\'s.'
            )

    return _run_checked(_PCADF, job, make, finish)


_CHANG_SONG = Entry(
    "chang_song",
    "Chang-Song nonlinear IV test",
    short="Chang-Song",
    citation="Chang and Song (2009)",
    family=Family.DEPENDENT,
    hypotheses=SOME_STATIONARY,
)


@catalogued(_CHANG_SONG)
def chang_song(
    data: Any,
    x: Any = None,
    *,
    trend: Trend = "c",
    lags: Lags = "bic",
    max_lags: int | None = None,
    x_lags: int = 0,
    x_leads: int = 0,
    check_covariates: bool = True,
    **inference: Unpack[Inference],
) -> Result:
    r"""The Chang-Song test, for a few dependent units with long series.

    Each unit's lagged level is instrumented by a different Hermite function of itself, which makes
    the t-ratios independent in the limit. Small values reject.

    With :math:`\tilde y` the series less its recursive mean or trend, a unit's t-ratio is that of
    :math:`\delta_i` in

    .. math::
        \Delta y_{it} = \delta_i \tilde y_{i,t-1} + \sum_j \theta_{ij} \Delta y_{i,t-j}
        + \sum_j \gamma_{ij}' x_{i,t-j} + e_{it}.

    Parameters
    ----------
    x : str, panel, or a list or dict of them, optional
        Stationary covariates: names of columns of a long table, or data that cover every unit. One
        series serves every unit. "pc" derives one from the first principal component of the panel,
        and "mean" from the changes of the other units.

    Returns
    -------
    Result
        Its rows are the average, minimum and maximum of the t-ratios, each against the null that
        every unit has a unit root.

    See Also
    --------
    chang_iv : Uses one instrument for all units.
    pcadf : Takes covariates too.

    References
    ----------
    Chang and Song (2009). Testing for unit roots in small panels with short-run and long-run
    cross-sectional dependencies. *Review of Economic Studies* 76.

    Examples
    --------
    >>> result = pr.chang_song(pr.datasets.parity(), value="q", lags=1, reps=99)
    >>> round(result.statistic, 2)
    -1.52
    """
    given, covariates = _covariates(x, x_lags, x_leads)
    job = prepare(
        _CHANG_SONG,
        data,
        given,
        inference,
        x=x if given is None else None,
        trend=trend,
        lags=lags,
        max_lags=max_lags,
        x_lags=x_lags,
        x_leads=x_leads,
        check_covariates=flag("check_covariates", check_covariates),
    )
    return _run_checked(_CHANG_SONG, job, lambda options: _core.chang_song(options, covariates))
