"""Estimators of long-run coefficients from models with distributed lags."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from .. import _core
from .._errors import OptionError
from .._options import BadUnits, Columns, Trend, choice, integer
from .._results.estimate import Estimate
from .catalogue import Entry, Family, Need, catalogued
from .estimation import Errors, estimate, options_of, order

if TYPE_CHECKING:
    from typing_extensions import Unpack

Rule: TypeAlias = Literal["aic", "bic", "hqic"]

_POOLINGS = {"pmg": "Pooled mean group", "mg": "Mean-group ARDL", "dfe": "Dynamic fixed effects"}


def _orders(lags: object, x_lags: object) -> _core.ArdlOrders:
    """A criterion leaves its order to the core."""

    def given(name: str, value: object, least: int) -> int | None:
        if not isinstance(value, str):
            return integer(name, value, least)
        choice(name, value, ("aic", "bic", "hqic"), ", or a whole number")
        return None

    orders = given("lags", lags, 1), given("x_lags", x_lags, 0)
    if orders == (None, None) and lags != x_lags:
        raise OptionError(f"one criterion chooses both orders; write x_lags={lags!r} too")
    return _core.ArdlOrders(*orders)


_PANEL_ARDL = Entry(
    "panel_ardl",
    "Panel ARDL",
    short="ARDL",
    citation="Pesaran, Shin and Smith (1999)",
    family=Family.ESTIMATORS,
    hypotheses=None,
    needs=Need.REGRESSORS,
    conventions=("stata",),
)


@catalogued(_PANEL_ARDL)
def panel_ardl(
    y: Any,
    x: Any,
    *,
    estimator: Literal["pmg", "mg", "dfe"] = "pmg",
    lags: int | Rule = 1,
    x_lags: int | Rule = 1,
    max_lags: int | None = None,
    trend: Trend = "c",
    deterministic: Any = None,
    demean: bool = False,
    compat: Literal["stata"] | None = None,
    method: Errors = "auto",
    reps: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    bad_units: BadUnits = "raise",
    **_: Unpack[Columns],
) -> Estimate:
    r"""Panel ARDL: long-run coefficients, the speed of adjustment to them, and the short run.

    Each unit follows the error-correction model

    .. math::
        \Delta y_{it} = \phi_i (y_{i,t-1} - \theta_i' x_{it}) + \sum_{j=1}^{p-1} \lambda_{ij}
        \Delta y_{i,t-j} + \sum_{j=0}^{q-1} \delta_{ij}' \Delta x_{i,t-j} + \alpha_i' d_t + e_{it},

    where p is `lags` and q is `x_lags`. The coefficients are :math:`\theta`, and `details` holds
    the speed :math:`\phi` and the rest. The x may be stationary or have unit roots.

    Parameters
    ----------
    estimator : {"pmg", "mg", "dfe"}
        The pooled mean group gives all units one long run, and comes with Hausman's test of that.
        The mean group averages the units' own. Dynamic fixed effects share every coefficient but
        the deterministics.
    lags, x_lags : int or {"aic", "bic", "hqic"}
        The numbers of lags of the level of y (at least 1) and of each x, or the criterion that
        chooses one number for the whole panel.
    max_lags : int, optional
        The most lags that a criterion may choose. The default is floor(T^(1/3)).
    compat : {"stata"}, optional
        Gives the errors of xtpmg, and the statistic of ``hausman, sigmamore`` after it.

    Returns
    -------
    Estimate

    See Also
    --------
    cs_ardl : Allows for common factors that drive x too.
    westerlund : Tests whether there is any adjustment.
    slope_homogeneity : Tests whether the units' slopes differ.

    References
    ----------
    Pesaran, M. H., Shin, Y. and Smith, R. P. (1999). Pooled mean group estimation of dynamic
    heterogeneous panels. *Journal of the American Statistical Association* 94, 621-634.

    Examples
    --------
    >>> y, x, _ = pr.simulate.cointegrated(20, 100, beta=2)
    >>> fit = pr.panel_ardl(y, x)
    >>> float(fit.params["x1"].round(1)), fit.details["adjustment"] < 0
    (2.0, True)
    """
    options = options_of(locals())
    name = _POOLINGS[choice("estimator", estimator, _POOLINGS)]
    core = _core.panel_ardl(_core.ArdlPooling.__members__[estimator], _orders(lags, x_lags))
    return estimate(_PANEL_ARDL, name, core, y, x, options, widened=True)


_CS_ARDL = Entry(
    "cs_ardl",
    "Cross-sectionally augmented ARDL",
    short="CS-ARDL",
    citation="Chudik and Pesaran (2015)",
    family=Family.ESTIMATORS,
    hypotheses=None,
    needs=Need.REGRESSORS,
    conventions=("stata",),
)


@catalogued(_CS_ARDL)
def cs_ardl(
    y: Any,
    x: Any,
    *,
    lags: int | Rule = 1,
    x_lags: int | Rule = 1,
    max_lags: int | None = None,
    mean_lags: int | None = None,
    trend: Trend = "c",
    deterministic: Any = None,
    compat: Literal["stata"] | None = None,
    method: Errors = "auto",
    reps: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    bad_units: BadUnits = "raise",
    **_: Unpack[Columns],
) -> Estimate:
    r"""CS-ARDL: long-run coefficients of a dynamic model with unobserved common factors.

    With :math:`\bar z_t` for the cross-section means of y and x, each unit fits

    .. math::
        y_{it} = \alpha_i' d_t + \sum_{j=1}^{p} a_{ij} y_{i,t-j} + \sum_{j=0}^{q} b_{ij}' x_{i,t-j}
        + \sum_{j=0}^{m} c_{ij}' \bar z_{t-j} + e_{it}.

    The estimate is the mean of the units' :math:`\sum_j b_{ij} / (1 - \sum_j a_{ij})`. With
    ``x_lags=0`` this is the dynamic CCE estimator.

    Parameters
    ----------
    lags, x_lags : int or {"aic", "bic", "hqic"}
        The numbers of lags of the level of y (at least 1) and of each x, or the criterion that
        chooses one number for the whole panel.
    max_lags : int, optional
        The most lags that a criterion may choose. The default is floor(T^(1/3)).
    mean_lags : int, optional
        The number of lags of the cross-section means. The default is floor(T^(1/3)), or fewer if
        the shortest unit needs it.
    compat : {"stata"}, optional
        Gives the errors of xtdcce2, and its sample, which has no means in the first periods.

    Returns
    -------
    Estimate

    See Also
    --------
    cs_dl : Takes no ratio, and so has no wild units.
    panel_ardl : Has no common factors.
    cce_cointegration : Tests whether there is a long-run relation.

    References
    ----------
    Chudik, A. and Pesaran, M. H. (2015). Common correlated effects estimation of heterogeneous
    dynamic panel data models with weakly exogenous regressors. *Journal of Econometrics* 188,
    393-420.

    Examples
    --------
    >>> y, x, _ = pr.simulate.cointegrated(30, 100, beta=2, factor=1)
    >>> float(pr.cs_ardl(y, x).params["x1"].round(1))
    2.0
    """
    options = options_of(locals())
    core = _core.cs_ardl(_orders(lags, x_lags), order("mean_lags", mean_lags))
    return estimate(_CS_ARDL, _CS_ARDL.short, core, y, x, options)


_CS_DL = Entry(
    "cs_dl",
    "Cross-sectionally augmented distributed lags",
    short="CS-DL",
    citation="Chudik, Mohaddes, Pesaran and Raissi (2016)",
    family=Family.ESTIMATORS,
    hypotheses=None,
    needs=Need.REGRESSORS,
)


@catalogued(_CS_DL)
def cs_dl(
    y: Any,
    x: Any,
    *,
    x_lags: int | None = None,
    mean_lags: int | None = None,
    trend: Trend = "c",
    deterministic: Any = None,
    method: Errors = "auto",
    reps: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    bad_units: BadUnits = "raise",
    **_: Unpack[Columns],
) -> Estimate:
    r"""CS-DL: long-run coefficients with common factors, from a regression in levels.

    With bars for cross-section means, the estimate is the mean of the units' :math:`\theta_i` in

    .. math::
        y_{it} = \alpha_i' d_t + \theta_i' x_{it} + \sum_{j=0}^{q-1} \delta_{ij}' \Delta x_{i,t-j}
        + a_i \bar y_t + \sum_{j=0}^{m} c_{ij}' \bar x_{t-j} + u_{it}.

    It needs no lags of y, but it allows no feedback from y to x, and slow adjustment biases it.

    Parameters
    ----------
    x_lags : int, optional
        The number of changes of each x, from the present one back. The default is floor(T^(1/3)),
        or fewer if the shortest unit needs it.
    mean_lags : int, optional
        The number of lags of the cross-section means. The default is floor(T^(1/3)), or fewer if
        the shortest unit needs it.

    Returns
    -------
    Estimate

    See Also
    --------
    cs_ardl : Allows feedback, and estimates the speed of adjustment.
    cce : Has no lags.

    References
    ----------
    Chudik, A., Mohaddes, K., Pesaran, M. H. and Raissi, M. (2016). Long-run effects in large
    heterogeneous panel data models with cross-sectionally correlated errors. *Advances in
    Econometrics* 36, 85-135.

    Examples
    --------
    >>> y, x, _ = pr.simulate.cointegrated(30, 100, beta=2, factor=1)
    >>> float(pr.cs_dl(y, x).params["x1"].round(1))
    2.0
    """
    options = options_of(locals())
    core = _core.cs_dl(order("x_lags", x_lags), order("mean_lags", mean_lags))
    return estimate(_CS_DL, _CS_DL.short, core, y, x, options)
