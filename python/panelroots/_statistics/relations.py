"""Tests on the units' regressions that may be purged of cross-section means: whether the slopes are
equal, and whether the relation holds beside common factors."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import pandas as pd

from .. import _core
from .._options import Bandwidth, Inference, Kernel, Lags, TrendName, flag, integer
from .._panel.align import Match
from .._results.result import Result
from .catalogue import Entry, Family, Hypotheses, Need, Null, catalogued
from .idle import Idle
from .job import Job
from .run import prepare, run

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _label_slopes(job: Job, raw: dict[str, Any]) -> None:
    names, tables = [x.name for x in job.x], raw["tables"]
    pooled = tables["pooled_slopes"][0].tolist()
    raw["details"]["pooled_slopes"] = dict(zip(names, pooled, strict=True))
    if "slopes" in tables:
        units = job.y.units.to_flat_index().rename("unit")
        raw["details"]["slopes"] = pd.DataFrame(tables["slopes"], units, names)


_SLOPE_HOMOGENEITY = Entry(
    "slope_homogeneity",
    "Slope homogeneity test",
    short="Delta",
    citation="Pesaran and Yamagata (2008)",
    family=Family.DIAGNOSTICS,
    hypotheses=Hypotheses(
        Null.OTHER, "All units have the same slopes", "The slopes differ between units"
    ),
    needs=Need.REGRESSORS,
    match=Match.EXACT,
    conventions=("stata",),
    idle=(Idle(("kernel", "bandwidth"), lambda o, _: not o["hac"], "it belongs to hac=True"),),
)


@catalogued(_SLOPE_HOMOGENEITY)
def slope_homogeneity(
    y: Any,
    x: Any,
    *,
    trend: TrendName = "c",
    deterministic: Any = None,
    mean_lags: int | None = None,
    hac: bool = False,
    kernel: Kernel = "bartlett",
    bandwidth: Bandwidth = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""Whether all units have the same slopes of y on x: Stata's ``xthst``.

    Run it before you pool. The series may be stationary or cointegrated. Persistent errors make the
    formula's p-value reject nearly always, and the default p-value allows for them.

    With :math:`b_i` a unit's k slopes, :math:`G_i` their precision and :math:`b` their weighted
    mean,

    .. math::
        \Delta = \frac{1}{\sqrt{2 k N}} \left( \sum_i (b_i - b)' G_i (b_i - b) - k N \right).

    Parameters
    ----------
    mean_lags : int, optional
        If given, each regression also holds the cross-section means of y and x at lags 0 to this,
        which stand in for common factors as in `cce`.
    hac : bool
        Whether the precisions allow for serial correlation and changing variance (Blomquist and
        Westerlund 2013).

    Returns
    -------
    Result
        Its rows are delta_adj, which is adjusted for short series, and delta. Large values reject.
        ``details`` has each unit's slopes, and pooled_slopes, their weighted mean.

    See Also
    --------
    cce : Estimates the mean of the slopes, or one for all.

    References
    ----------
    Pesaran, M. H. and Yamagata, T. (2008). Testing slope homogeneity in large panels. *Journal of
    Econometrics* 142, 50-93.

    Blomquist, J. and Westerlund, J. (2013). Testing slope homogeneity in large panels with serial
    correlation. *Economics Letters* 121, 374-378.

    Examples
    --------
    >>> data = pr.datasets.grunfeld()
    >>> result = pr.slope_homogeneity(data, value="inv", x=["value", "capital"], reps=199)
    >>> result.details["slopes"].shape
    (10, 2)
    """
    lags = None if mean_lags is None else integer("mean_lags", mean_lags)
    robust = flag("hac", hac)
    job = prepare(
        _SLOPE_HOMOGENEITY,
        y,
        x,
        inference,
        trend=trend,
        deterministic=deterministic,
        mean_lags=lags,
        hac=robust,
        kernel=kernel,
        bandwidth=bandwidth,
    )
    job.needs_unit_roots = False

    def finish(raw: dict[str, Any]) -> None:
        _label_slopes(job, raw)
        if robust and job.options["compat"] == "stata" and kernel == "bartlett":
            raw["notes"].append(
                "Stata's Bartlett kernel cancels each regressor's own serial correlation, and so "
                "does not correct for it; leave out compat for the paper's statistic."
            )

    return run(
        _SLOPE_HOMOGENEITY,
        job,
        lambda options: _core.slope_homogeneity(options, lags, robust),
        finish,
    )


_CCE_COINTEGRATION = Entry(
    "cce_cointegration",
    "CCE cointegration test",
    short="CCE-CIPS",
    citation="Banerjee and Carrion-i-Silvestre (2017)",
    family=Family.COINTEGRATION,
    hypotheses=Hypotheses(
        Null.NO_COINTEGRATION,
        "y and x are cointegrated in no unit, even with common factors",
        "y and x, with common factors, are cointegrated in some units",
    ),
    needs=Need.REGRESSORS,
    match=Match.EXACT,
)


@catalogued(_CCE_COINTEGRATION)
def cce_cointegration(
    y: Any,
    x: Any,
    *,
    trend: TrendName = "c",
    deterministic: Any = None,
    lags: Lags = "bic",
    max_lags: int | None = None,
    n_factors: int = 1,
    **inference: Unpack[Inference],
) -> Result:
    r"""A test for cointegration beside unobserved common factors, which may have unit roots.

    A rejection says that y, x and the factors move together, and not that y and x do so alone. The
    units share one slope, so the test loses power where `slope_homogeneity` rejects.

    With :math:`b` the pooled slopes of `cce`, it is the CIPS statistic of

    .. math::
        u_{it} = y_{it} - b' x_{it}.

    Parameters
    ----------
    n_factors : int
        The number of common factors, from 1 to one more than the regressors. The first is the mean
        of u, and each further one is the mean of one x, in their order.

    Returns
    -------
    Result
        Its row is cips. Small values reject. ``details`` has pooled_slopes. Every replication
        estimates those again, and no formula gives a p-value.

    See Also
    --------
    pedroni, westerlund : Test whether y and x are cointegrated by themselves.
    cce : Estimates the slopes.

    References
    ----------
    Banerjee, A. and Carrion-i-Silvestre, J. L. (2017). Testing for panel cointegration using common
    correlated effects estimators. *Journal of Time Series Analysis* 38, 610-636.

    Examples
    --------
    >>> y, x, _ = pr.simulate.cointegrated(10, 60)
    >>> pr.cce_cointegration(y, x, reps=199).pvalue < 0.05
    True
    """
    factors = integer("n_factors", n_factors, 1)
    job = prepare(
        _CCE_COINTEGRATION,
        y,
        x,
        inference,
        trend=trend,
        deterministic=deterministic,
        lags=lags,
        max_lags=max_lags,
        n_factors=factors,
    )
    return run(
        _CCE_COINTEGRATION,
        job,
        lambda options: _core.cce_cointegration(options, factors),
        lambda raw: _label_slopes(job, raw),
    )
