"""The number of common factors, and the tests that estimate and remove them.

All need a balanced panel. Principal components weigh units by their variance, so the units should
be on one scale.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import pandas as pd

from .. import _core
from .._errors import quietly
from .._options import (
    CRITERIA,
    BadUnits,
    Bandwidth,
    Columns,
    Criterion,
    Inference,
    Kernel,
    Lags,
    TrendName,
    flag,
    integer,
    meaning,
)
from .._panel.align import Match
from .._results.factor_count import FactorCount
from .._results.result import Result
from .catalogue import (
    Entry,
    Family,
    Hypotheses,
    Need,
    Null,
    catalogued,
)
from .idle import Idle, same_without_intercept
from .job import Job
from .run import prepare, run

if TYPE_CHECKING:
    from typing_extensions import Unpack

_NO_INTERCEPT = same_without_intercept("this test estimates no intercept")
IDIOSYNCRATIC = Hypotheses(
    Null.UNIT_ROOT,
    "Apart from the common factors, every unit has a unit root",
    "Apart from the common factors, some units are stationary",
)


_N_FACTORS = Entry(
    "n_factors",
    "Number of common factors",
    short="Factors",
    citation="Ahn and Horenstein (2013); Bai and Ng (2002)",
    family=Family.FACTORS,
    hypotheses=None,
    needs=Need.BALANCE,
)


@catalogued(_N_FACTORS)
def n_factors(
    data: Any,
    *,
    max_factors: int = 8,
    criterion: Criterion = "gr",
    standardize: bool = True,
    bad_units: BadUnits = "raise",
    **_: Unpack[Columns],
) -> FactorCount:
    r"""The number of common factors in the changes of a panel.

    The default is Ahn and Horenstein's growth ratio, which looks for the component after which the
    eigenvalues fall most. It needs three units, and can overlook a weak factor beside a strong one.
    Bai and Ng's criteria weigh the variance that the components leave against a penalty for their
    number. They are meant for 20 units or more, and with fewer tend to choose the most they may.

    With :math:`V(k)` the variance that k principal components leave, the growth ratio is

    .. math::
        GR(k) = \frac{\ln (V(k-1) / V(k))}{\ln (V(k) / V(k+1))}.

    Parameters
    ----------
    max_factors : int
        The most factors to try. The growth ratio tries at most min(N, T) / 2.
    criterion : {"gr", "ic1", "ic2", "ic3", "pc1", "pc2", "pc3", "bic3"}
        The growth ratio, whose highest value wins, or one of Bai and Ng's, whose lowest does.
    standardize : bool
        Whether to scale each unit's changes to variance one first.

    Returns
    -------
    FactorCount
        The number, and a table of the criterion and the share of variance explained.

    See Also
    --------
    panic : Tests the factors and the units' own parts.
    cd : Tests whether the units are dependent at all.

    References
    ----------
    Ahn and Horenstein (2013). Eigenvalue ratio test for the number of factors. *Econometrica* 81.

    Bai and Ng (2002). Determining the number of factors in approximate factor models.
    *Econometrica* 70.

    Examples
    --------
    >>> y = pr.simulate.autoregressive(50, 100, factor=1.0)
    >>> pr.n_factors(y).n_factors
    1
    """
    factors = _core.Factors(
        -1,
        meaning("criterion", criterion, CRITERIA),
        integer("max_factors", max_factors),
        flag("standardize", standardize),
    )
    job = Job(data, None, Match.EXACT, {"bad_units": bad_units})
    count, values, shares = job.attempt(lambda: _core.number_of_factors(job.arrays[0], factors))
    table = pd.DataFrame({"criterion": values, "variance_share": shares}).rename_axis("factors")
    notes = []
    if len(values) <= max_factors and criterion != "gr":
        notes.append(f"max_factors was capped at {len(values) - 1}, the most that the data allow.")
    if 0 < count == len(values) - 1:
        habit = ", as it tends to with few units" * (criterion != "gr")
        notes.append(f"The criterion chose the most that it was allowed{habit}.")
    return FactorCount(count, criterion, table, tuple(notes), job.dropped)


def factor_table(name: str, table: Any, job: Job, names: pd.Index[Any]) -> pd.DataFrame:
    """One of the core's tables, labelled. `names` are those of the factors."""
    layouts: dict[str, tuple[Any, Any]] = {
        "factors": (job.y.periods[1:], names),
        "loadings": (job.y.units, names),
        "idiosyncratic": (job.y.periods[1:], job.y.units),
        "factor_tests": (names, ["statistic", "pvalue", "lags"]),
        "mq": (None, ["trends", "mqc", "mqc_pvalue", "mqf", "mqf_pvalue"]),
    }
    return pd.DataFrame(table, *layouts[name])


def _factor_test(
    entry: Entry,
    make: Callable[[_core.Options, _core.Factors], _core.Statistic],
    data: Any,
    inference: Inference,
    **options: Any,
) -> Result:
    job = prepare(entry, data, None, inference, **options)
    count, most = options["n_factors"], options["max_factors"]
    if most is None:
        most = job.options["max_factors"] = _core.default_max_factors(*job.y.shape)
    rule = meaning(
        "n_factors", count if isinstance(count, str) else "ic2", CRITERIA, ", or a number"
    )
    fixed = -1 if isinstance(count, str) else integer("n_factors", count)
    factors = _core.Factors(fixed, rule, integer("max_factors", most), True)

    def finish(raw: dict[str, Any]) -> None:
        names = pd.Index([f"factor{k + 1}" for k in range(raw["details"]["n_factors"])])
        for name, table in raw["tables"].items():
            raw["details"][name] = factor_table(name, table, job, names)

    return run(entry, job, lambda core: make(core, factors), finish)


_PANIC = Entry(
    "panic",
    "Bai-Ng PANIC test",
    short="PANIC",
    citation="Bai and Ng (2004, 2010)",
    family=Family.FACTORS,
    hypotheses=IDIOSYNCRATIC,
    needs=Need.BALANCE,
    conventions=("plm", "panicr"),
    idle=(_NO_INTERCEPT,),
)


@catalogued(_PANIC)
def panic(
    data: Any,
    *,
    trend: TrendName = "c",
    n_factors: Criterion | int = "ic2",
    max_factors: int | None = None,
    lags: Lags = "bic",
    max_lags: int | None = None,
    kernel: Kernel = "qs",
    bandwidth: Bandwidth = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""Bai and Ng's PANIC: separate tests of the common and the units' own parts.

    Principal components of the changes split the panel into

    .. math::
        y_{it} = \alpha_i' d_t + \lambda_i' F_t + e_{it},

    whether or not the factors :math:`F_t` or the own (idiosyncratic) parts :math:`e_{it}` have
    unit roots. Components weigh units by their variance, so the units should be on one scale.
    Large values of pe reject, and small values of the others.

    Returns
    -------
    Result
        Its rows test the own parts: pe, pa, pb and pmsb. ``details`` has n_factors, factors,
        loadings, idiosyncratic, an ADF test of each factor (factor_tests), and the MQ tests (mq)
        with the number of common stochastic trends that they find (mqc_trends, mqf_trends).

    See Also
    --------
    panicca : Uses averages, and need not count the factors.
    n_factors : Counts the factors.
    moon_perron : Tests one pooled root of the own parts.

    References
    ----------
    Bai and Ng (2004). A PANIC attack on unit roots and cointegration. *Econometrica* 72.

    Bai and Ng (2010). Panel unit root tests with cross-section dependence: a further
    investigation. *Econometric Theory* 26.

    Examples
    --------
    >>> result = pr.panic(pr.datasets.parity(), value="q", n_factors=1, reps=99)
    >>> round(result.statistic, 2)
    1.37
    >>> result.details["factors"].shape
    (103, 1)
    """
    return _factor_test(
        _PANIC,
        _core.panic,
        data,
        inference,
        trend=trend,
        n_factors=n_factors,
        max_factors=max_factors,
        lags=lags,
        max_lags=max_lags,
        kernel=kernel,
        bandwidth=bandwidth,
    )


def _has_its_origin(options: Mapping[str, Any]) -> bool:
    """Whether the call says from where to measure the series, or asks for the paper's test."""
    return options["from_first"] is not None or options.get("method") == "asymptotic"


_MOON_PERRON = Entry(
    "moon_perron",
    "Moon-Perron test",
    short="Moon-Perron",
    citation="Moon and Perron (2004)",
    family=Family.FACTORS,
    hypotheses=IDIOSYNCRATIC,
    needs=Need.BALANCE,
    idle=(
        Idle(
            ("trend",),
            lambda o, _: o["trend"] == "n" and _has_its_origin(o),
            "this test estimates no intercept",
            "no effect on the statistic",
        ),
        Idle(("from_first",), lambda o, _: o["trend"] == "ct", "detrending removes the level"),
    ),
)


@catalogued(_MOON_PERRON)
def moon_perron(
    data: Any,
    *,
    trend: TrendName = "c",
    n_factors: Criterion | int = "ic2",
    max_factors: int | None = None,
    from_first: bool | None = None,
    kernel: Kernel = "qs",
    bandwidth: Bandwidth = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""The Moon-Perron test: a pooled root, after removing common factors.

    The root is corrected for bias. Small values reject. The units should be on one scale.

    The null is :math:`\rho = 1` in

    .. math::
        y_{it} = \rho y_{i,t-1} + \lambda_i' f_t + e_{it},

    where the loadings :math:`\lambda_i` of the factors :math:`f_t` are estimated by principal
    components and projected out.

    Parameters
    ----------
    from_first : bool, optional
        Whether to measure each unit from its first value, so that its level does not matter. The
        paper does not, and its statistic has no power on data far from zero. The default is True
        under ``trend="c"``, unless ``method="asymptotic"`` asks for the paper's test.

    Returns
    -------
    Result
        Its rows are tb and ta. ``details`` has n_factors, loadings and rho.

    See Also
    --------
    panic : Tests the common factors too.
    cpo, ploberger_phillips : Remove the factors in the same way.

    References
    ----------
    Moon and Perron (2004). Testing for a unit root in panels with dynamic factors. *Journal of
    Econometrics* 122.

    Examples
    --------
    >>> result = pr.moon_perron(pr.datasets.parity(), value="q", n_factors=1, reps=99)
    >>> round(result.statistic, 2)
    -1.41
    """

    def tested(shift: bool, how: Inference) -> Result:
        return _factor_test(
            _MOON_PERRON,
            lambda options, factors: _core.moon_perron(options, factors, shift),
            data,
            how,
            trend=trend,
            n_factors=n_factors,
            max_factors=max_factors,
            from_first=shift,
            kernel=kernel,
            bandwidth=bandwidth,
        )

    if _has_its_origin({"from_first": from_first, **inference}) or str(trend) != "c":
        return tested(from_first is not None and flag("from_first", from_first), inference)
    result = tested(True, inference)
    if "pvalue_textbook" not in result.details:
        return result
    with quietly():
        paper = tested(False, {"method": "asymptotic", "bad_units": result.options["bad_units"]})
    return _beside(result, paper)


def _beside(result: Result, paper: Result) -> Result:
    """With the textbook p-value of the paper's statistic, which is what other programs print."""
    details = {**result.details, "pvalue_textbook": paper.pvalue}
    why = details.pop("disagreement", None)
    if paper.reject() != result.reject():
        details["disagreement"] = why or (
            f"The textbook p-value {'rejects' if paper.reject() else 'does not reject'} at 5%, but "
            "it measures the series from zero, and so depends on their levels."
        )
    return replace(result, details=details)


_PLOBERGER = Entry(
    "ploberger_phillips",
    "Ploberger-Phillips test",
    short="Ploberger-Phillips",
    citation="Moon, Perron and Phillips (2007)",
    family=Family.FACTORS,
    hypotheses=IDIOSYNCRATIC,
    needs=Need.BALANCE,
    idle=(_NO_INTERCEPT,),
)


@catalogued(_PLOBERGER)
def ploberger_phillips(
    data: Any,
    *,
    trend: TrendName = "c",
    n_factors: Criterion | int = "ic2",
    max_factors: int | None = None,
    kernel: Kernel = "qs",
    bandwidth: Bandwidth = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""Ploberger and Phillips's test, after removing common factors.

    It is designed for ``trend="ct"``, where it is locally optimal. Small values reject.

    With :math:`z_{it}` a unit's own part, :math:`\omega_i^2` the long-run variance of its n
    changes, and :math:`\mu` and :math:`v` the moments under the null, the statistic is

    .. math::
        \sqrt{N / v} \left( \frac{1}{N} \sum_i \frac{\sum_t z_{it}^2}{n^2 \omega_i^2} - \mu \right).

    Returns
    -------
    Result
        Its row is pp. ``details`` has n_factors and loadings.

    See Also
    --------
    cpo : The likelihood ratio against one nearby root.
    moon_perron : Removes the factors in the same way.

    References
    ----------
    Moon, Perron and Phillips (2007). Incidental trends and the power of panel unit root tests.
    *Journal of Econometrics* 141.

    Examples
    --------
    >>> result = pr.ploberger_phillips(pr.datasets.parity(), value="q", trend="ct", reps=99)
    >>> round(result.statistic, 2)
    -2.67
    """
    return _factor_test(
        _PLOBERGER,
        _core.ploberger_phillips,
        data,
        inference,
        trend=trend,
        n_factors=n_factors,
        max_factors=max_factors,
        kernel=kernel,
        bandwidth=bandwidth,
    )


_CPO = Entry(
    "cpo",
    "Common point-optimal test",
    short="CPO",
    citation="Moon, Perron and Phillips (2007, 2014)",
    family=Family.FACTORS,
    hypotheses=IDIOSYNCRATIC,
    needs=Need.BALANCE,
    idle=(_NO_INTERCEPT,),
)


@catalogued(_CPO)
def cpo(
    data: Any,
    *,
    trend: TrendName = "c",
    n_factors: Criterion | int = "ic2",
    max_factors: int | None = None,
    kernel: Kernel = "qs",
    bandwidth: Bandwidth = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""The common point-optimal test, after removing common factors.

    It is the likelihood ratio against one root, common to all units and near one. Small values
    reject.

    With :math:`z_{it}` a unit's own part and n its number of changes, that alternative is

    .. math::
        z_{it} = \left( 1 - \frac{1}{N^\kappa n} \right) z_{i,t-1} + e_{it},

    where :math:`\kappa` is 1/2, or 1/4 beside a trend.

    Returns
    -------
    Result
        Its row is cpo. ``details`` has n_factors and loadings.

    See Also
    --------
    ploberger_phillips : The locally optimal test beside trends.
    moon_perron : Removes the factors in the same way.

    References
    ----------
    Moon, Perron and Phillips (2007). Incidental trends and the power of panel unit root tests.
    *Journal of Econometrics* 141.

    Moon, Perron and Phillips (2014). Point-optimal panel unit root tests with serially correlated
    errors. *The Econometrics Journal* 17.

    Examples
    --------
    >>> result = pr.cpo(pr.datasets.parity(), value="q", n_factors=1, reps=99)
    >>> round(result.statistic, 2)
    -1.63
    """
    return _factor_test(
        _CPO,
        _core.cpo,
        data,
        inference,
        trend=trend,
        n_factors=n_factors,
        max_factors=max_factors,
        kernel=kernel,
        bandwidth=bandwidth,
    )
