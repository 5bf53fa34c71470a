"""Estimators of the long-run slopes of cointegrated series, from static regressions."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .. import _core
from .._options import BadUnits, Bandwidth, Columns, Kernel, Trend, flag
from .._panel.align import Match
from .._results.estimate import Estimate
from .catalogue import Entry, Family, Need, catalogued
from .estimation import Errors, estimate, options_of, order, pooled_name

if TYPE_CHECKING:
    from typing_extensions import Unpack


_FMOLS = Entry(
    "fmols",
    "Fully modified OLS",
    short="FMOLS",
    citation="Pedroni (2000)",
    family=Family.ESTIMATORS,
    hypotheses=None,
    needs=Need.REGRESSORS,
    match=Match.EXACT,
)


@catalogued(_FMOLS)
def fmols(
    y: Any,
    x: Any,
    *,
    pooled: bool = False,
    trend: Trend = "c",
    deterministic: Any = None,
    demean: bool = False,
    kernel: Kernel = "bartlett",
    bandwidth: Bandwidth = None,
    method: Errors = "auto",
    reps: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    bad_units: BadUnits = "raise",
    **_: Unpack[Columns],
) -> Estimate:
    r"""Fully modified OLS: the long-run slopes of a cointegrated panel.

    A kernel corrects each unit's regression for the link between its error and the changes in x.
    In a short panel some bias remains, and `dols` usually has less.

    The model is

    .. math::
        y_{it} = \alpha_i' d_t + \beta_i' x_{it} + u_{it},

    where x has unit roots and u is stationary. The estimate is the mean of the units'
    :math:`\beta_i`.

    Returns
    -------
    Estimate

    See Also
    --------
    dols : Corrects by leads and lags.
    cce : Allows for common factors.
    pedroni : Tests whether there is a long-run relation.

    References
    ----------
    Pedroni, P. (2000). Fully modified OLS for heterogeneous cointegrated panels. *Advances in
    Econometrics* 15, 93-130.

    Examples
    --------
    >>> y, x, _ = pr.simulate.cointegrated(20, 100, beta=2)
    >>> float(pr.fmols(y, x).params["x1"].round(1))
    2.0
    """
    options = options_of(locals())
    core = _core.fmols(flag("pooled", pooled))
    return estimate(_FMOLS, pooled_name(_FMOLS, pooled), core, y, x, options, widened=True)


_DOLS = Entry(
    "dols",
    "Dynamic OLS",
    short="DOLS",
    citation="Pedroni (2001) and Mark and Sul (2003)",
    family=Family.ESTIMATORS,
    hypotheses=None,
    needs=Need.REGRESSORS,
    match=Match.EXACT,
)


@catalogued(_DOLS)
def dols(
    y: Any,
    x: Any,
    *,
    lags: int | None = None,
    leads: int | None = None,
    pooled: bool = False,
    trend: Trend = "c",
    deterministic: Any = None,
    demean: bool = False,
    kernel: Kernel = "bartlett",
    bandwidth: Bandwidth = None,
    method: Errors = "auto",
    reps: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    bad_units: BadUnits = "raise",
    **_: Unpack[Columns],
) -> Estimate:
    r"""Dynamic OLS: the long-run slopes of a cointegrated panel, given the changes in x.

    Leads and lags of those changes absorb their link with the error in

    .. math::
        y_{it} = \alpha_i' d_t + \beta_i' x_{it} + \sum_{j=-q}^{p} \gamma_{ij}' \Delta x_{i,t-j}
        + u_{it}.

    The estimate is the mean of the units' :math:`\beta_i`.

    Parameters
    ----------
    lags, leads : int, optional
        The numbers of lags and leads of the change in each x that every unit's regression has.
        The default is 2, or fewer if the shortest unit needs it.

    Returns
    -------
    Estimate

    See Also
    --------
    fmols : Corrects by a kernel.
    cce : Allows for common factors.
    pedroni : Tests whether there is a long-run relation.

    References
    ----------
    Pedroni, P. (2001). Purchasing power parity tests in cointegrated panels. *Review of Economics
    and Statistics* 83, 727-731.

    Mark, N. C. and Sul, D. (2003). Cointegration vector estimation by panel DOLS and long-run money
    demand. *Oxford Bulletin of Economics and Statistics* 65, 655-680.

    Examples
    --------
    >>> y, x, _ = pr.simulate.cointegrated(20, 100, beta=2)
    >>> float(pr.dols(y, x, pooled=True).params["x1"].round(1))
    2.0
    """
    options = options_of(locals())
    core = _core.dols(order("lags", lags), order("leads", leads), flag("pooled", pooled))
    return estimate(_DOLS, pooled_name(_DOLS, pooled), core, y, x, options, widened=True)
