"""Tests of dependence between units."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .. import _core
from .._options import Inference, Lags, Trend, flag
from .._results.result import Result
from .catalogue import (
    Entry,
    Family,
    Hypotheses,
    Null,
    catalogued,
)
from .run import by_unit, prepare, run

if TYPE_CHECKING:
    from typing_extensions import Unpack


_CD = Entry(
    "cd",
    "Pesaran's CD test",
    short="CD",
    citation="Pesaran (2004)",
    family=Family.DIAGNOSTICS,
    hypotheses=Hypotheses(Null.OTHER, "The units are uncorrelated", "The units are correlated"),
)


@catalogued(_CD)
def cd(
    data: Any,
    *,
    trend: Trend = "c",
    lags: Lags = "bic",
    max_lags: int | None = None,
    residuals: bool = False,
    lm: bool = True,
    **inference: Unpack[Inference],
) -> Result:
    """Pesaran (2004): cross-section dependence in the units' ADF residuals.

    `residuals=True` takes the data as they are. Rows: cd, lm (Breusch and Pagan 1980), scaled_lm.
    The last two cost N T min(N, T); `lm=False` leaves them out, and is linear in N and T.
    `details` has the mean correlation, the exponent of dependence (Bailey, Kapetanios and Pesaran
    2016; informative above 0.5) and, for up to 200 units, the correlations.
    """
    job = prepare(
        _CD,
        data,
        None,
        inference,
        trend=trend,
        lags=lags,
        max_lags=max_lags,
        residuals=flag("residuals", residuals),
        lm=flag("lm", lm),
    )

    def finish(raw: dict[str, Any]) -> None:
        for name, table in raw["tables"].items():
            raw["details"][name] = by_unit(table, job, "unit", "with")
        if lm and raw["method"] == _core.Method.asymptotic and 2 * job.y.n_units > job.y.n_periods:
            raw["notes"].append(
                "With this many units the formula p-values of lm and scaled_lm are too small; "
                'method="simulated" corrects them.'
            )

    return run(_CD, job, lambda options: _core.cd(options, bool(residuals), bool(lm)), finish)


_GRANGER = Entry(
    "granger",
    "Pairwise Granger causality test",
    short="Granger",
    citation="Granger (1969)",
    family=Family.DIAGNOSTICS,
    hypotheses=Hypotheses(
        Null.OTHER, "No unit helps to predict another", "Some units help to predict others"
    ),
)


@catalogued(_GRANGER)
def granger(
    data: Any,
    *,
    trend: Trend = "c",
    lags: Lags = "bic",
    max_lags: int | None = None,
    differences: bool = False,
    **inference: Unpack[Inference],
) -> Result:
    """Granger (1969) causality for every ordered pair of units.

    Here `lags` counts lags of the series, at least 1. `details` has f_statistics and pvalues, with
    the cause in rows and the effect in columns. The headline is the mean F, against independent
    random walks. Use `differences` for series with unit roots.
    """
    job = prepare(
        _GRANGER,
        data,
        None,
        inference,
        trend=trend,
        lags=lags,
        max_lags=max_lags,
        differences=flag("differences", differences),
    )

    def finish(raw: dict[str, Any]) -> None:
        for name, table in raw["tables"].items():
            raw["details"][name] = by_unit(table, job, "cause", "effect")
        if not differences:
            raw["notes"].append(
                "The pairs' p-values come from the F distribution, and are too small for series "
                "with unit roots; differences=True avoids that."
            )

    return run(_GRANGER, job, lambda options: _core.granger(options, bool(differences)), finish)
