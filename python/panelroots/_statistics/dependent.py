"""Tests that allow for dependence between units without estimating factors."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .. import _core
from .._options import Inference, Lags, Trend, Weights, flag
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
from .job import Job
from .run import by_unit, prepare, run

if TYPE_CHECKING:
    from typing_extensions import Unpack

_BESIDE_COMMON = Hypotheses(
    Null.UNIT_ROOT,
    ALL_UNIT_ROOTS,
    "Some units are stationary, apart from what they share with the averages",
)


def _averaging(job: Job) -> _core.Averaging:
    weighted = [k for k, x in enumerate(job.x) if x.follows_y]
    detrend = flag("detrend_x", job.options["detrend_x"])
    return _core.Averaging(job.options["weights"] or [], weighted, detrend)


_CIPS = Entry(
    "cips",
    "Pesaran's CIPS test",
    short="CIPS",
    citation="Pesaran (2007)",
    family=Family.DEPENDENT,
    hypotheses=_BESIDE_COMMON,
    match=Match.AVERAGES,
)


@catalogued(_CIPS)
def cips(
    data: Any,
    x: Any = None,
    *,
    trend: Trend = "c",
    lags: Lags = None,
    max_lags: int | None = None,
    truncate: bool = False,
    detrend_x: bool = False,
    weights: Weights = None,
    **inference: Unpack[Inference],
) -> Result:
    """Pesaran (2007): the mean t-ratio of ADF regressions with cross-section averages.

    Each extra regressor in `x` allows for one more common factor (Pesaran, Smith and Yamagata
    2013), and need not cover the same units. `detrend_x` removes their linear trends; `weights`
    weigh the averages. Rows: cips and, with p-values, cp and cz.
    """
    job = prepare(
        _CIPS,
        data,
        x,
        inference,
        trend=trend,
        lags=lags,
        max_lags=max_lags,
        truncate=flag("truncate", truncate),
        detrend_x=detrend_x,
        weights=weights,
    )
    return run(_CIPS, job, lambda options: _core.cips(options, _averaging(job), bool(truncate)))


_CSB = Entry(
    "csb",
    "Pesaran-Smith-Yamagata CSB test",
    short="CSB",
    citation="Pesaran, Smith and Yamagata (2013)",
    family=Family.DEPENDENT,
    hypotheses=_BESIDE_COMMON,
    match=Match.AVERAGES,
)


@catalogued(_CSB)
def csb(
    data: Any,
    x: Any = None,
    *,
    trend: Trend = "c",
    lags: Lags = None,
    max_lags: int | None = None,
    detrend_x: bool = False,
    weights: Weights = None,
    **inference: Unpack[Inference],
) -> Result:
    """Pesaran, Smith and Yamagata (2013): the mean Sargan-Bhargava statistic, after removing
    cross-section averages. Options are as for `cips`."""
    job = prepare(
        _CSB,
        data,
        x,
        inference,
        trend=trend,
        lags=lags,
        max_lags=max_lags,
        detrend_x=detrend_x,
        weights=weights,
    )
    return run(_CSB, job, lambda options: _core.csb(options, _averaging(job)))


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
    """Chang (2002): the mean nonlinear IV t-ratio, after recursive demeaning or detrending."""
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
    """Breuer, McNown and Wallace (2002): ADF regressions estimated jointly.

    The point is `units`: each has its own p-value and critical values, simulated from the
    estimated covariance. The headline is their mean t-ratio. It needs a balanced panel with
    many more periods than units.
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
)


@catalogued(_SMITH)
def smith_bootstrap(
    data: Any,
    *,
    trend: Trend = "c",
    lags: Lags = "bic",
    max_lags: int | None = None,
    **inference: Unpack[Inference],
) -> Result:
    """Smith, Leybourne, Kim and Newbold (2004): bootstrapped means of three t-ratios.

    Rows: t_bar (ADF), max (the larger of the forward and reverse ADF), ws (weighted symmetric).
    """
    job = prepare(_SMITH, data, None, inference, trend=trend, lags=lags, max_lags=max_lags)
    return run(_SMITH, job, _core.smith_bootstrap)
