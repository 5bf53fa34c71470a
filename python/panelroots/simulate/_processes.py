"""Data-generating processes. Each returns arrays whose rows are periods and columns are units."""

from __future__ import annotations

from typing import NamedTuple

from .. import _core
from .._options import choice, flag, integer, meaning, number, seed_of
from .._panel.matrix import Floats

_SERIAL = {"negative": -1, "none": 0, "positive": 1}
"""The sign of the errors' autocorrelation."""


class Draw(NamedTuple):
    """A simulated panel with its regressors or covariates, to pass as ``test(draw.y, draw.x)``.

    Attributes
    ----------
    y : ndarray
        A row for each period and a column for each unit.
    x : ndarray or list of ndarray
        The regressors or covariates.
    rho2 : ndarray or None
        Each unit's true rho2, from `costantini_lupi` alone.

    Examples
    --------
    >>> draw = pr.simulate.cointegrated(10, 50, k=2)
    >>> draw.y.shape, len(draw.x)
    ((50, 10), 2)
    """

    y: Floats
    x: Floats | list[Floats]
    rho2: Floats | None = None


def _shape(n_units: int, n_periods: int, seed: int) -> _core.Shape:
    return _core.Shape(
        integer("n_units", n_units, 1, 10**9),
        integer("n_periods", n_periods, 1, 10**8),
        seed_of(seed),
    )


def _paper_options(serial: str, trend: str, stationary: bool) -> tuple[int, bool, bool]:
    return (
        meaning("serial", serial, _SERIAL),
        choice("trend", trend, ("c", "ct")) == "ct",
        flag("stationary", stationary),
    )


def random_walks(n_units: int, n_periods: int, seed: int = 0) -> Floats:
    """Independent Gaussian random walks that start from zero before the first period.

    Parameters
    ----------
    n_units, n_periods : int
        The size of the panel.
    seed : int
        One seed gives one panel.

    Returns
    -------
    ndarray
        A row for each period and a column for each unit.

    Examples
    --------
    >>> pr.simulate.random_walks(20, 50).shape
    (50, 20)
    """
    return autoregressive(n_units, n_periods, seed)


def autoregressive(
    n_units: int,
    n_periods: int,
    seed: int = 0,
    *,
    root: float = 1.0,
    share: float = 1.0,
    ar: float = 0.0,
    factor: float = 0.0,
    tail_degrees: int | None = None,
    late_scale: float = 1.0,
    burn_in: int = 0,
) -> Floats:
    r"""Autoregressions with serial correlation, a common factor, heavy tails or a volatility shift.

    .. math::
        y_{it} = \mathrm{root} \, y_{i,t-1} + u_{it}, \qquad
        u_{it} = \mathrm{ar} \, u_{i,t-1} + \lambda_i f_t + e_{it}.

    Parameters
    ----------
    n_units, n_periods : int
        The size of the panel.
    seed : int
        One seed gives one panel.
    root, share : float
        The first `share` of the units have this `root`, and the others a unit root.
    ar : float
        The autoregressive coefficient of the errors.
    factor : float
        The loadings are this times a uniform draw on [0.5, 1.5].
    tail_degrees : int, optional
        The degrees of freedom of Student's t for e. The default is the normal distribution.
    late_scale : float
        Multiplies the shocks in the second half of the periods.
    burn_in : int
        The number of earlier periods that are drawn and dropped.

    Returns
    -------
    ndarray
        A row for each period and a column for each unit.

    Examples
    --------
    >>> y = pr.simulate.autoregressive(20, 100, root=0.7)
    >>> pr.ips(y).reject()
    True
    """
    return _core.autoregressive(
        _shape(n_units, n_periods, seed),
        number("root", root),
        number("share", share),
        number("ar", ar),
        number("factor", factor),
        0 if tail_degrees is None else integer("tail_degrees", tail_degrees, 1, 100),
        number("late_scale", late_scale),
        integer("burn_in", burn_in, 0, 10**6),
    )[0]


def levin_lin_chu(
    n_units: int, n_periods: int, seed: int = 0, *, stationary: bool = False
) -> Floats:
    """The process of Levin, Lin and Chu (2002), section 4.

    Parameters
    ----------
    n_units, n_periods : int
        The size of the panel.
    seed : int
        One seed gives one panel.
    stationary : bool
        Whether the units have the root 0.9, or are random walks.

    Returns
    -------
    ndarray
        A row for each period and a column for each unit.

    References
    ----------
    Levin, Lin and Chu (2002). Unit root tests in panel data: asymptotic and finite-sample
    properties. *Journal of Econometrics* 108.

    Examples
    --------
    >>> pr.simulate.levin_lin_chu(10, 25, stationary=True).shape
    (25, 10)
    """
    return autoregressive(
        n_units, n_periods, seed, root=0.9 if flag("stationary", stationary) else 1.0
    )


def pesaran(
    n_units: int,
    n_periods: int,
    seed: int = 0,
    *,
    dependence: str = "high",
    serial: str = "none",
    trend: str = "c",
    stationary: bool = False,
) -> Floats:
    """The process of Pesaran (2007), section 6, with one common factor.

    Parameters
    ----------
    n_units, n_periods : int
        The size of the panel.
    seed : int
        One seed gives one panel.
    dependence : {"high", "low"}
        The size of the loadings.
    serial : {"none", "positive", "negative"}
        The serial correlation of the errors.
    trend : {"c", "ct"}
        Whether the units have intercepts alone, or trends too.
    stationary : bool
        Whether to draw the roots on [0.85, 0.95].

    Returns
    -------
    ndarray
        A row for each period and a column for each unit.

    References
    ----------
    Pesaran (2007). A simple panel unit root test in the presence of cross-section dependence.
    *Journal of Applied Econometrics* 22.

    Examples
    --------
    >>> pr.cd(pr.simulate.pesaran(20, 50), method="asymptotic").reject()
    True
    """
    high = choice("dependence", dependence, ("low", "high")) == "high"
    return _core.pesaran(
        _shape(n_units, n_periods, seed), high, *_paper_options(serial, trend, stationary)
    )[0]


def pesaran_smith_yamagata(
    n_units: int,
    n_periods: int,
    seed: int = 0,
    *,
    serial: str = "none",
    trend: str = "c",
    stationary: bool = False,
) -> Draw:
    """The process of Pesaran, Smith and Yamagata (2013), section 5, with two factors.

    Parameters
    ----------
    n_units, n_periods : int
        The size of the panel.
    seed : int
        One seed gives one panel.
    serial : {"none", "positive", "negative"}
        The serial correlation of the errors.
    trend : {"c", "ct"}
        Whether the units have intercepts alone, or trends too.
    stationary : bool
        Whether to draw the roots on [0.90, 0.99].

    Returns
    -------
    Draw
        The panel, and one extra regressor that shares its factors.

    References
    ----------
    Pesaran, Smith and Yamagata (2013). Panel unit root tests in the presence of a multifactor
    error structure. *Journal of Econometrics* 175.

    Examples
    --------
    >>> draw = pr.simulate.pesaran_smith_yamagata(20, 50)
    >>> pr.cips(draw.y, draw.x, lags=0).n_units
    20
    """
    y, x, _ = _core.pesaran_smith_yamagata(
        _shape(n_units, n_periods, seed), *_paper_options(serial, trend, stationary)
    )
    return Draw(y, x[0])


def costantini_lupi(
    n_units: int,
    n_periods: int,
    seed: int = 0,
    *,
    experiment: int = 1,
    n_stationary: int = 0,
    drift: bool = False,
) -> Draw:
    """The process of Costantini and Lupi (2013), equations 11-13.

    Parameters
    ----------
    n_units, n_periods : int
        The size of the panel.
    seed : int
        One seed gives one panel.
    experiment : int
        Which of the paper's designs, from 1 to 6.
    n_stationary : int
        The number of stationary units; the paper's power experiments have 2.
    drift : bool
        Whether the units drift.

    Returns
    -------
    Draw
        The panel, and a covariate that is common to all units. ``rho2`` follows the paper's
        equation 25, where the error has variance 1 - r^2; its Table 1 puts 1 there, and so prints
        higher values.

    References
    ----------
    Costantini and Lupi (2013). A simple panel-CADF test for unit roots. *Oxford Bulletin of
    Economics and Statistics* 75.

    Examples
    --------
    >>> pr.simulate.costantini_lupi(10, 100).x.shape
    (100,)
    """
    y, x, rho2 = _core.costantini_lupi(
        _shape(n_units, n_periods, seed),
        integer("experiment", experiment, 1, 6),
        integer("n_stationary", n_stationary, 0, 10**9),
        flag("drift", drift),
    )
    return Draw(y, x[0][:, 0], rho2)


def cointegrated(
    n_units: int,
    n_periods: int,
    seed: int = 0,
    *,
    k: int = 1,
    beta: float = 1.0,
    root: float = 0.0,
    endogeneity: float = 0.0,
    factor: float = 0.0,
) -> Draw:
    r"""A panel that is cointegrated with regressors that are random walks.

    .. math::
        y_{it} = \alpha_i + \beta (x_{1it} + \cdots + x_{kit}) + u_{it}, \qquad
        u_{it} = \mathrm{root} \, u_{i,t-1} + e_{it}.

    Parameters
    ----------
    n_units, n_periods : int
        The size of the panel.
    seed : int
        One seed gives one panel.
    k : int
        The number of regressors.
    beta : float
        The coefficient of each.
    root : float
        Of the equilibrium errors; 1 is no cointegration.
    endogeneity : float
        The correlation of e with the shock of the first regressor.
    factor : float
        The weight of common shocks, as in `autoregressive`.

    Returns
    -------
    Draw
        The panel, and a list of its regressors.

    Examples
    --------
    >>> draw = pr.simulate.cointegrated(10, 80, beta=2)
    >>> pr.fmols(draw.y, draw.x).params.round(1).tolist()
    [2.0]
    """
    y, x, _ = _core.cointegrated(
        _shape(n_units, n_periods, seed),
        integer("k", k, 1, 500),
        number("beta", beta),
        number("root", root),
        number("endogeneity", endogeneity),
        number("factor", factor),
    )
    return Draw(y, x)
