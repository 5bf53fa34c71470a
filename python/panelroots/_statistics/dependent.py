"""Tests that allow for dependence between units without estimating factors."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal

from .. import _core
from .._errors import OptionError
from .._options import Inference, Lags, Trend, Weights, choice, flag
from .._panel.align import Match
from .._results.result import Result
from .catalogue import (
    ALL_UNIT_ROOTS,
    SOME_STATIONARY,
    Entry,
    Family,
    Hypotheses,
    Need,
    Null,
    catalogued,
)
from .idle import same_without_intercept
from .job import Job
from .run import by_unit, prepare, run
from .samples import apply_detrend_x

if TYPE_CHECKING:
    from typing_extensions import Unpack

_BESIDE_COMMON = Hypotheses(
    Null.UNIT_ROOT,
    ALL_UNIT_ROOTS,
    "Some units are stationary, apart from what they share with the averages",
)


def _averaging(job: Job, detrend: bool, joint: bool = False) -> _core.Averaging:
    weighted = [k for k, x in enumerate(job.x) if x.follows_y]
    return _core.Averaging(job.options["weights"] or [], weighted, detrend, joint)


_CIPS = Entry(
    "cips",
    "Pesaran's CIPS test",
    short="CIPS",
    citation="Pesaran (2007)",
    family=Family.DEPENDENT,
    hypotheses=_BESIDE_COMMON,
    match=Match.AVERAGES,
    conventions=("plm", "stata"),
)


@catalogued(_CIPS)
def cips(
    data: Any,
    x: Any = None,
    *,
    trend: Trend = "c",
    lags: Lags | Literal["f-test"] = None,
    max_lags: int | None = None,
    start: Hashable | None = None,
    truncate: bool | None = None,
    model: Literal["cmg", "mg", "dmg"] = "cmg",
    detrend_x: bool | str | Sequence[str] = False,
    weights: Weights = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""Pesaran's CIPS test: Dickey-Fuller regressions with cross-section averages.

    The averages :math:`\bar y_t` stand in for a common factor. The statistic is the mean t-ratio
    of :math:`b_i` in

    .. math::
        \Delta y_{it} = a_i + b_i y_{i,t-1} + c_i \bar y_{t-1} + d_i \Delta \bar y_t + e_{it},

    to which `lags` adds lagged differences of both. Small values reject. A unit root in the common
    factor goes unseen, so a rejection speaks of the units' own parts.

    ``method="asymptotic"`` reads the distribution that the papers tabulate from a response surface
    in N, T, the lags and the number of `x`. It takes selected lags as given, and then rejects too
    often.

    Parameters
    ----------
    x : str, panel, or a list or dict of them, optional
        Other variables that share the common factors, as data or as names of columns. Each allows
        for one more factor. They need not cover the same units.
    lags : int, {"bic", "aic", "hqic", "maic", "t-stat", "f-test"} or None
        The number of lagged differences, one for each unit, or the rule that chooses it. "f-test"
        takes the fewest beyond which the others are jointly insignificant, as Stata's xtcips does.
        None is floor(4 (T/100)^(1/4)) for T periods, cut to `max_lags` and to what a unit allows.
    truncate : bool, optional
        Whether to bound each unit's t-ratio as in Pesaran (2007), so that no extreme unit decides
        the test. By default that is done only under ``compat="stata"``.
    model : {"cmg", "mg", "dmg"}
        As in plm's cipstest. "cmg" is Pesaran's test. "mg" leaves the averages out, and "dmg"
        subtracts them first; both give the mean of plain Dickey-Fuller t-ratios, in the row t_bar.

    Returns
    -------
    Result
        Its rows are cips and the Fisher-type combinations cp and cz. Under ``compat="stata"``, the
        row z_t_bar is the standardised statistic of pescadf.

    See Also
    --------
    csb : Uses the same averages, and often has more power in short panels.
    panic : Tests the common factors too.
    cd : Tests whether the units are dependent.

    References
    ----------
    Pesaran (2007). A simple panel unit root test in the presence of cross-section dependence.
    *Journal of Applied Econometrics* 22.

    Pesaran, Smith and Yamagata (2013). Panel unit root tests in the presence of a multifactor
    error structure. *Journal of Econometrics* 175.

    Examples
    --------
    >>> result = pr.cips(pr.datasets.parity(), value="q", lags=2)
    >>> round(result.statistic, 2)
    -1.77
    """
    as_stata = inference.get("compat") == "stata"
    bounded = as_stata if truncate is None else flag("truncate", truncate)
    joint = isinstance(lags, str) and lags == "f-test"
    plain = choice("model", model, ("cmg", "mg", "dmg")) != "cmg"
    if plain and (joint or x is not None or weights is not None):
        raise OptionError(f'model="{model}" takes no x, weights or lags="f-test"; use model="cmg"')
    job = prepare(
        _CIPS,
        data,
        x,
        inference,
        trend=trend,
        lags=lags,
        max_lags=max_lags,
        start=start,
        truncate=bounded,
        model=model,
        detrend_x=detrend_x,
        weights=weights,
    )
    detrend = apply_detrend_x(job)

    def make(options: _core.Options) -> _core.Statistic:
        if plain:
            return _core.mean_adf(options, bounded)
        return _core.cips(options, _averaging(job, detrend, joint), bounded)

    job.for_core = {"demean": model == "dmg", **({"lags": "t-stat"} if joint else {})}
    return run(replace(_CIPS, hypotheses=SOME_STATIONARY) if plain else _CIPS, job, make)


_CSB = Entry(
    "csb",
    "Pesaran-Smith-Yamagata CSB test",
    short="CSB",
    citation="Pesaran, Smith and Yamagata (2013)",
    family=Family.DEPENDENT,
    hypotheses=_BESIDE_COMMON,
    match=Match.AVERAGES,
    idle=(same_without_intercept("its regressions hold no levels"),),
)


@catalogued(_CSB)
def csb(
    data: Any,
    x: Any = None,
    *,
    trend: Trend = "c",
    lags: Lags = None,
    max_lags: int | None = None,
    start: Hashable | None = None,
    detrend_x: bool | str | Sequence[str] = False,
    weights: Weights = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""The CSB test: Sargan-Bhargava statistics, less cross-section averages.

    Each unit's changes are regressed on the average changes, and the residuals summed. The
    statistic is the mean of their variances, relative to that of the residuals. Small values
    reject.

    ``method="asymptotic"`` reads the distribution that the paper tabulates from a response surface
    in N, T, the lags and the number of `x`. It takes selected lags as given.

    With :math:`S_{it}` those partial sums, :math:`s_i^2` the residual variance and n the number of
    rows,

    .. math::
        CSB = \frac{1}{N} \sum_i \frac{\sum_t S_{it}^2}{n^2 s_i^2}.

    Parameters
    ----------
    x : str, panel, or a list or dict of them, optional
        Other variables that share the common factors, as data or as names of columns. Each allows
        for one more factor. They need not cover the same units.

    Returns
    -------
    Result
        Its row is csb.

    See Also
    --------
    cips : Uses the same averages in Dickey-Fuller regressions.
    panicca : Tests the averages too.

    References
    ----------
    Pesaran, Smith and Yamagata (2013). Panel unit root tests in the presence of a multifactor
    error structure. *Journal of Econometrics* 175.

    Examples
    --------
    >>> result = pr.csb(pr.datasets.parity(), value="q", x=["il"], lags=2)
    >>> round(result.statistic, 2)
    0.27
    """
    job = prepare(
        _CSB,
        data,
        x,
        inference,
        trend=trend,
        lags=lags,
        max_lags=max_lags,
        start=start,
        detrend_x=detrend_x,
        weights=weights,
    )
    detrend = apply_detrend_x(job)
    return run(_CSB, job, lambda options: _core.csb(options, _averaging(job, detrend)))


_CHANG = Entry(
    "chang_iv",
    "Chang's nonlinear IV test",
    short="Chang",
    citation="Chang (2002)",
    family=Family.DEPENDENT,
    hypotheses=SOME_STATIONARY,
)


@catalogued(_CHANG)
def chang_iv(
    data: Any,
    *,
    trend: Trend = "c",
    lags: Lags = "bic",
    max_lags: int | None = None,
    demean: bool = False,
    **inference: Unpack[Inference],
) -> Result:
    r"""Chang's test: the mean of nonlinear instrumental-variable t-ratios.

    The series are demeaned or detrended recursively, and each lagged level is instrumented by an
    integrable function of itself. Small values reject. The formula p-value is too small when the
    units are strongly dependent.

    With :math:`\tilde y` the demeaned or detrended series, :math:`t_i` is the instrumental-variable
    t-ratio of :math:`\delta_i` in

    .. math::
        \Delta y_{it} = \delta_i \tilde y_{i,t-1} + \sum_{j=1}^{p_i} \theta_{ij} \Delta y_{i,t-j}
        + e_{it},

    and the statistic is :math:`\sum_i t_i / \sqrt{N}`.

    Returns
    -------
    Result
        Its row is average.

    See Also
    --------
    chang_song : Gives each unit an instrument of its own.
    cips : Removes a strong common factor.

    References
    ----------
    Chang (2002). Nonlinear IV unit root tests in panels with cross-sectional dependency. *Journal
    of Econometrics* 110.

    Examples
    --------
    >>> result = pr.chang_iv(pr.datasets.parity(), value="q", lags=2, reps=99)
    >>> round(result.statistic, 2)
    -2.34
    """
    job = prepare(
        _CHANG, data, None, inference, trend=trend, lags=lags, max_lags=max_lags, demean=demean
    )

    def finish(raw: dict[str, Any]) -> None:
        if raw["pvalues"] and raw["method"] != _core.Method.bootstrap:
            raw["notes"].append(
                "This test over-rejects when the units are strongly dependent (Im and Pesaran "
                '2003); method="bootstrap" or cips does not.'
            )

    return run(_CHANG, job, _core.chang_iv, finish)


_SURADF = Entry(
    "suradf",
    "SURADF test",
    short="SURADF",
    citation="Breuer, McNown and Wallace (2002)",
    family=Family.DEPENDENT,
    hypotheses=SOME_STATIONARY,
    needs=Need.BALANCE,
    null_depends_on_data=True,
)


@catalogued(_SURADF)
def suradf(
    data: Any,
    *,
    trend: Trend = "c",
    lags: Lags = None,
    max_lags: int | None = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""SURADF: Dickey-Fuller regressions estimated jointly, with a verdict for each unit.

    Seemingly unrelated regressions use the correlation between the units' errors. The panel must
    have many more periods than units. Small values reject.

    The N equations are

    .. math::
        \Delta y_{it} = \delta_i y_{i,t-1} + \sum_{j=1}^{p_i} \theta_{ij} \Delta y_{i,t-j}
        + \alpha_i' d_t + e_{it}, \qquad E(e_{it} e_{kt}) = \sigma_{ik},

    and a unit's statistic is the t-ratio of :math:`\delta_i` by feasible GLS.

    Returns
    -------
    Result
        ``units`` has each unit's own p-value and critical values. The row mean_t
        is their mean t-ratio, and ``details`` has the correlations.

    See Also
    --------
    stationary_units : Picks out the stationary units after any test.
    ips : Estimates each unit's regression separately.

    References
    ----------
    Breuer, McNown and Wallace (2002). Series-specific unit root tests with panel data. *Oxford
    Bulletin of Economics and Statistics* 64.

    Examples
    --------
    >>> result = pr.suradf(pr.datasets.parity(), value="q", lags=1, reps=99)
    >>> round(float(result.units.loc["GBR", "statistic"]), 2)
    -2.98
    """
    job = prepare(_SURADF, data, None, inference, trend=trend, lags=lags, max_lags=max_lags)

    def finish(raw: dict[str, Any]) -> None:
        raw["details"]["correlations"] = by_unit(raw["tables"]["correlations"], job, "unit", "with")

    return run(_SURADF, job, _core.suradf, finish)


_SMITH = Entry(
    "smith_bootstrap",
    "Smith-Leybourne-Kim-Newbold test",
    short="Smith",
    citation="Smith, Leybourne, Kim and Newbold (2004)",
    family=Family.DEPENDENT,
    hypotheses=SOME_STATIONARY,
    conventions=("plm",),
)


@catalogued(_SMITH)
def smith_bootstrap(
    data: Any,
    *,
    trend: Trend = "c",
    lags: Lags = "bic",
    max_lags: int | None = None,
    start: Hashable | None = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""The tests of Smith, Leybourne, Kim and Newbold: means of three t-ratios.

    Two of them are more powerful than the Dickey-Fuller t-ratio. They have no formula p-value.
    Small values reject.

    With :math:`t_i^f` a unit's Dickey-Fuller t-ratio, and :math:`t_i^r` that of its series in
    reverse order, the first two statistics are

    .. math::
        \bar t = \frac{1}{N} \sum_i t_i^f, \qquad
        \mathrm{Max} = \frac{1}{N} \sum_i \max(t_i^f, t_i^r).

    The third fits both directions in one weighted regression.

    Returns
    -------
    Result
        Its rows are t_bar (ADF), max (the larger of the forward and the reverse ADF) and ws
        (weighted symmetric).

    See Also
    --------
    ips : Standardises the first of these means.
    union : Combines OLS and GLS t-ratios.

    References
    ----------
    Smith, Leybourne, Kim and Newbold (2004). More powerful panel data unit root tests with an
    application to mean reversion in real exchange rates. *Journal of Applied Econometrics* 19.

    Examples
    --------
    >>> result = pr.smith_bootstrap(pr.datasets.parity(), value="q", lags=2, reps=99)
    >>> round(result.statistic, 2)
    -1.68
    """
    job = prepare(
        _SMITH, data, None, inference, trend=trend, lags=lags, max_lags=max_lags, start=start
    )
    return run(_SMITH, job, _core.smith_bootstrap)
