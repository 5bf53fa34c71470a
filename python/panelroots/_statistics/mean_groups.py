"""Static regressions of y on x, unit by unit, whose variables need not be cointegrated."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .. import _core
from .._options import BadUnits, Columns, Trend, flag
from .._results.estimate import Estimate
from .catalogue import Entry, Family, Need, catalogued
from .estimation import Errors, estimate, options_of, pooled_name

if TYPE_CHECKING:
    from typing_extensions import Unpack


_MEAN_GROUP = Entry(
    "mean_group",
    "Mean group",
    short="MG",
    citation="Pesaran and Smith (1995)",
    family=Family.ESTIMATORS,
    hypotheses=None,
    needs=Need.REGRESSORS,
)


@catalogued(_MEAN_GROUP)
def mean_group(
    y: Any,
    x: Any,
    *,
    trend: Trend = "c",
    deterministic: Any = None,
    demean: bool = False,
    method: Errors = "auto",
    reps: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    bad_units: BadUnits = "raise",
    **_: Unpack[Columns],
) -> Estimate:
    r"""The mean group: the average of the units' own least-squares slopes.

    The estimate is the mean of the units' :math:`\beta_i` in

    .. math::
        y_{it} = \alpha_i' d_t + \beta_i' x_{it} + e_{it}.

    It takes x to be unrelated to the error, and so to any common factor in it.

    Returns
    -------
    Estimate

    See Also
    --------
    cce, amg : Allow for common factors that drive x too.
    panel_ardl : Adds dynamics, and separates the long run from the short.
    slope_homogeneity : Tests whether the units' slopes differ.

    References
    ----------
    Pesaran, M. H. and Smith, R. (1995). Estimating long-run relationships from dynamic
    heterogeneous panels. *Journal of Econometrics* 68, 79-113.

    Examples
    --------
    >>> y, x, _ = pr.simulate.cointegrated(30, 100, beta=2, endogeneity=0)
    >>> float(pr.mean_group(y, x).params["x1"].round(1))
    2.0
    """
    options = options_of(locals())
    return estimate(_MEAN_GROUP, _MEAN_GROUP.title, _core.mean_group(), y, x, options)


_CCE = Entry(
    "cce",
    "Common correlated effects",
    short="CCE",
    citation="Pesaran (2006)",
    family=Family.ESTIMATORS,
    hypotheses=None,
    needs=Need.REGRESSORS,
)


@catalogued(_CCE)
def cce(
    y: Any,
    x: Any,
    *,
    pooled: bool = False,
    trend: Trend = "c",
    deterministic: Any = None,
    method: Errors = "auto",
    reps: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    bad_units: BadUnits = "raise",
    **_: Unpack[Columns],
) -> Estimate:
    r"""Common correlated effects: slopes of y on x when unobserved common factors drive both.

    Each unit's regression also holds the cross-section means of y and of every x, which stand in
    for the factors. The series may be stationary or not, but given the factors x must be unrelated
    to the error, so it cannot hold lags of y. An x that is common to all units has no slope.

    With bars for those means, the estimate is the mean of the units' :math:`\beta_i` in

    .. math::
        y_{it} = \alpha_i' d_t + \beta_i' x_{it} + a_i \bar y_t + b_i' \bar x_t + e_{it}.

    Returns
    -------
    Estimate

    See Also
    --------
    fmols, dols : Correct for an x that is related to the error.
    cs_ardl, cs_dl : Add dynamics.
    cd : Tests whether the units are dependent.

    References
    ----------
    Pesaran, M. H. (2006). Estimation and inference in large heterogeneous panels with a multifactor
    error structure. *Econometrica* 74, 967-1012.

    Examples
    --------
    >>> y, x, _ = pr.simulate.cointegrated(30, 100, beta=2, endogeneity=0, factor=1)
    >>> float(pr.cce(y, x).params["x1"].round(1))
    2.0
    """
    options = options_of(locals())
    core = _core.cce(flag("pooled", pooled))
    return estimate(_CCE, pooled_name(_CCE, pooled), core, y, x, options)


_AMG = Entry(
    "amg",
    "Augmented mean group",
    short="AMG",
    citation="Eberhardt and Teal (2010)",
    family=Family.ESTIMATORS,
    hypotheses=None,
    needs=Need.REGRESSORS,
)


@catalogued(_AMG)
def amg(
    y: Any,
    x: Any,
    *,
    trend: Trend = "c",
    deterministic: Any = None,
    method: Errors = "auto",
    reps: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    bad_units: BadUnits = "raise",
    **_: Unpack[Columns],
) -> Estimate:
    r"""The augmented mean group: slopes of y on x, given one estimated common process.

    A pooled regression of the changes in y on those in x and on period dummies gives the process
    :math:`m_t`, as the running sum of the dummies' coefficients. The estimate is the mean of the
    units' :math:`\beta_i` in

    .. math::
        y_{it} = \alpha_i' d_t + \beta_i' x_{it} + c_i m_t + e_{it}.

    Returns
    -------
    Estimate

    See Also
    --------
    cce : Lets the cross-section means stand in for several factors.
    mean_group : Has no common term.

    References
    ----------
    Eberhardt, M. and Teal, F. (2010). Productivity analysis in global manufacturing production.
    *Oxford Economics Working Papers* 515.

    Examples
    --------
    >>> y, x, _ = pr.simulate.cointegrated(30, 100, beta=2, endogeneity=0, factor=1)
    >>> float(pr.amg(y, x).params["x1"].round(1))
    2.0
    """
    options = options_of(locals())
    return estimate(_AMG, _AMG.title, _core.amg(), y, x, options)
