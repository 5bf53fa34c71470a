"""Tests of dependence between units."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from .. import _core
from .._errors import OptionError, counted
from .._options import Inference, Lags, Trend, core_inference, flag, integer, seed_of
from .._results.result import Result
from .catalogue import (
    Entry,
    Family,
    Hypotheses,
    Null,
    catalogued,
)
from .idle import Idle
from .run import by_unit, prepare, run

if TYPE_CHECKING:
    from typing_extensions import Unpack

#: cdw_plus needs every pair's correlation in every replication, which is slow with more units.
_MOST_SCREENED = 200

_CD = Entry(
    "cd",
    "Pesaran's CD test",
    short="CD",
    citation="Pesaran (2004)",
    family=Family.DIAGNOSTICS,
    hypotheses=Hypotheses(Null.OTHER, "The units are uncorrelated", "The units are correlated"),
    conventions=("plm", "stata"),
    idle=(
        Idle(
            ("trend", "lags", "max_lags"),
            lambda o, _: o["residuals"],
            "residuals=True takes the data as they are",
        ),
        Idle(
            ("demeaned",),
            lambda o, found: o["demeaned"] and found.method in ("asymptotic", "none"),
            "this method draws no replications",
        ),
        Idle(
            ("compat",),
            lambda o, _: o["compat"] == "stata" and o["n_factors"] is None,
            "Stata differs only in cd_star, which needs n_factors",
            "no effect on the statistic",
        ),
    ),
)


@catalogued(_CD)
def cd(
    data: Any,
    *,
    trend: Trend = "c",
    lags: Lags = "bic",
    max_lags: int | None = None,
    start: Hashable | None = None,
    residuals: bool = False,
    lm: bool = True,
    demeaned: bool | None = None,
    n_factors: int | None = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""Pesaran's CD test of dependence between units.

    With :math:`r_{ij}` the correlation between two units' Dickey-Fuller residuals, over the
    :math:`T_{ij}` periods that they share,

    .. math::
        CD = \sqrt{\frac{2}{N (N - 1)}} \sum_{i < j} \sqrt{T_{ij}} \, r_{ij}.

    Values far from zero reject. Correlations of both signs can cancel in CD, and not in the LM
    rows, which square them.

    Once period effects are removed, CD is negative even for independent units. The replications
    then remove them too, and the headline is cdw_plus, or cdw where that is left out. The formulas'
    p-values and ``method="none"`` keep CD as the headline.

    Parameters
    ----------
    residuals : bool
        Whether the data are residuals already, to be taken as they are.
    lm : bool
        Whether to add the LM rows and cdw_plus. They cost N T min(N, T) or more, where CD is linear
        in N and T.
    demeaned : bool, optional
        Whether period effects were removed from the data, by period dummies or by cross-section
        means as in `cce`. By default that is assumed if the units nearly cancel in every period.
    n_factors : int, optional
        If given, the headline is cd_star, whose null is that no correlation is left beyond so many
        principal components. It needs a balanced panel.

    Returns
    -------
    Result
        Its rows are cd, lm (Breusch and Pagan 1980), scaled_lm, cd_star if `n_factors` is given,
        cdw and, for up to 200 units, cdw_plus. The last two give each unit a random sign, and
        depend on `seed`. ``details`` has mean_correlation, the exponent of dependence (informative
        above 0.5) and, for up to 200 units, the correlations.

    See Also
    --------
    n_factors : Counts the common factors.
    cips : Tests for unit roots beside a common factor.

    References
    ----------
    Pesaran (2004). General diagnostic tests for cross section dependence in panels. Cambridge
    Working Papers in Economics 0435.

    Bailey, Kapetanios and Pesaran (2016). Exponent of cross-sectional dependence: estimation and
    inference. *Journal of Applied Econometrics* 31.

    Juodis and Reese (2022). The incidental parameters problem in testing for remaining
    cross-section correlation. *Journal of Business & Economic Statistics* 40.

    Pesaran and Xie (2021). A bias-corrected CD test for error cross-sectional dependence in panel
    data models with latent factors. Cambridge Working Papers in Economics 2158.

    Examples
    --------
    >>> result = pr.cd(pr.datasets.parity(), value="q", lags=2)
    >>> round(result.statistic, 2)
    64.05
    >>> round(result.details["mean_correlation"], 2)
    0.55
    """
    if start is not None and flag("residuals", residuals):
        raise OptionError("start dates regressions, and residuals=True has none; use Panel.between")
    factors = None if n_factors is None else integer("n_factors", n_factors)
    job = prepare(
        _CD,
        data,
        None,
        inference,
        trend=trend,
        lags=lags,
        max_lags=max_lags,
        start=start,
        residuals=flag("residuals", residuals),
        lm=flag("lm", lm),
        demeaned=demeaned,
        n_factors=factors,
    )
    removed = flag(
        "demeaned", _core.lacks_period_effects(job.y.values) if demeaned is None else demeaned
    )
    method = core_inference(job.options)[0].name
    by_formula = method == "automatic" and job.options["compat"] is not None
    corrected = removed and not by_formula and method not in ("asymptotic", "none")
    entry, seed = _CD, seed_of(job.options["seed"])
    job.options["demeaned"] = removed
    if factors is not None or corrected:
        beyond = counted(factors, "common factor") if factors is not None else "period effects"
        null, other = (f"The units are {s}correlated beyond {beyond}" for s in ("un", ""))
        entry = replace(entry, hypotheses=Hypotheses(Null.OTHER, null, other))

    def finish(raw: dict[str, Any]) -> None:
        for name, table in raw["tables"].items():
            raw["details"][name] = by_unit(table, job, "unit", "with")
        if lm and raw["method"] == _core.Method.asymptotic and 2 * job.y.n_units > job.y.n_periods:
            raw["notes"].append(
                "With this many units the formula p-values of lm and scaled_lm are too small; "
                "the default method corrects them."
            )
        raw["notes"] += _cd_notes(raw, removed=removed, corrected=corrected)

    def make(options: _core.Options) -> _core.Statistic:
        screened = bool(lm) and job.y.n_units <= _MOST_SCREENED
        return _core.cd(options, bool(residuals), bool(lm), corrected, screened, factors, seed)

    return run(entry, job, make, finish)


def _cd_notes(raw: dict[str, Any], *, removed: bool, corrected: bool) -> Iterator[str]:
    if corrected:
        yield (
            "Period effects were removed from these data, which pushes CD below zero whether or "
            "not the units are correlated. Every p-value allows for that, and CD is judged by its "
            "weighted form. The LM rows have the most power, but reject too often on "
            "residuals from which cross-section means were regressed out."
        )
    elif removed and raw["pvalues"]:
        yield (
            "Period effects were removed from these data, so the formulas of CD and LM call even "
            "independent units correlated; the default method corrects them."
        )
    elif raw["pvalues"] and raw["values"][0] < 0 and raw["pvalues"][0] <= 0.05:
        yield (
            "CD is negative, as it also is for independent units once period effects or "
            "cross-section means are removed; if they were, pass demeaned=True."
        )
    if "cd_star" in raw["names"]:
        yield "Only CD* looks beyond the factors. The other rows test for any correlation."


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
    r"""Granger causality between every ordered pair of units.

    An F test asks whether the past of one unit helps to predict another. The headline is the mean
    F, and large values reject.

    For the effect i and the cause k, the null is that every :math:`\beta_j` is zero in

    .. math::
        y_{it} = \alpha' d_t + \sum_{j=1}^{p} \gamma_j y_{i,t-j} + \sum_{j=1}^{p} \beta_j y_{k,t-j}
        + e_{it}.

    Parameters
    ----------
    lags : int or {"bic", "aic", "hqic", "maic", "t-stat"}
        The number of lags of the series, at least 1; one for each unit; or a rule.
    differences : bool
        Whether to difference the series first, as those with unit roots need.

    Returns
    -------
    Result
        Its row is mean_f. ``details`` has f_statistics and pvalues, with the cause in rows and the
        effect in columns, and share_significant. By default the pairs' p-values come from the
        fitted null too, and otherwise from the F distribution.

    See Also
    --------
    dumitrescu_hurlin : Tests causality from one variable to another.
    cd : Tests for correlation within a period.

    References
    ----------
    Granger (1969). Investigating causal relations by econometric models and cross-spectral
    methods. *Econometrica* 37.

    Examples
    --------
    >>> result = pr.granger(pr.datasets.parity(), value="q", differences=True, reps=99)
    >>> result.details["pvalues"].shape
    (17, 17)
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
        if not differences and not raw["null_fit"].variables:
            raw["notes"].append(
                "The pairs' p-values come from the F distribution, and are too small for series "
                "with unit roots; the default method, or differences=True, avoids that."
            )

    return run(_GRANGER, job, lambda options: _core.granger(options, bool(differences)), finish)
