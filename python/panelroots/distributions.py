"""Null distributions of single-series tests, from the library's own response surfaces.

Every function takes numbers or arrays, which broadcast. P-values are lower-tail probabilities.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._errors import OptionError
from ._options import TRENDS, integer, meaning

__all__ = ["adf_moments", "adf_pvalue", "adf_quantile", "hansen_pvalue", "hansen_quantile"]

_Values = float | NDArray[np.float64]
_TERMS = {"n": 0, "c": 1, "ct": 2}
_DISTRIBUTIONS = {
    "n": _core.UnitRootDistribution.df_none,
    "c": _core.UnitRootDistribution.df_constant,
    "ct": _core.UnitRootDistribution.df_linear,
}


def _checked(name: str, values: ArrayLike, valid: Callable[[Any], Any], wanted: str) -> Any:
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise OptionError(f"{name} must be {wanted}; got {values!r}") from None
    wrong = array[~valid(array)]
    if wrong.size:
        raise OptionError(f"{name} must be {wanted}; got {wrong.flat[0]}")
    return array


def _evaluate(
    distribution: Callable[..., Any], x: ArrayLike, parameter: Any, which: object, inverse: bool
) -> _Values:
    if inverse:
        x = _checked("p", x, lambda p: (p > 0) & (p < 1), "strictly between 0 and 1")
    else:
        x = _checked("t", x, lambda t: ~np.isnan(t), "a number")
    x, parameter = np.broadcast_arrays(x, parameter)
    flat = distribution(x.ravel().tolist(), parameter.ravel().tolist(), which, inverse)
    return flat.reshape(x.shape) if x.ndim else float(flat[0])


def _rows(nobs: ArrayLike | None, trend: str) -> Any:
    if nobs is None:
        return 0.0
    fewest = meaning("trend", trend, _TERMS) + 4
    rows = _checked(
        "nobs",
        nobs,
        lambda n: (n >= fewest) & (n == np.floor(n)),
        f"a whole number, {fewest} or more",
    )
    return np.minimum(rows, 1e15)


def _rho2(rho2: ArrayLike) -> Any:
    return _checked("rho2", rho2, lambda r: (r >= 0) & (r <= 1), "between 0 and 1")


def adf_pvalue(t: ArrayLike, trend: str = "c", nobs: ArrayLike | None = None) -> _Values:
    """The p-value of a Dickey-Fuller t-ratio.

    The response surfaces are the library's own, fitted in the manner of MacKinnon (1996).

    Parameters
    ----------
    t : float or array
        The t-ratio.
    trend : {"c", "ct", "n"}
        The deterministic terms of the regression: an intercept, also a trend, or none.
    nobs : int or array, optional
        The number of rows of the regression. The default is the limit.

    Returns
    -------
    float or ndarray
        The probability of a smaller t-ratio under a unit root.

    References
    ----------
    MacKinnon (1996). Numerical distribution functions for unit root and cointegration tests.
    *Journal of Applied Econometrics* 11.

    Examples
    --------
    >>> round(pr.distributions.adf_pvalue(-2.86), 2)
    0.05
    """
    return _evaluate(
        _core.unit_root_distribution,
        t,
        _rows(nobs, trend),
        meaning("trend", trend, _DISTRIBUTIONS),
        False,
    )


def adf_quantile(p: ArrayLike, trend: str = "c", nobs: ArrayLike | None = None) -> _Values:
    """A critical value of the Dickey-Fuller t-ratio: the inverse of `adf_pvalue`.

    Parameters
    ----------
    p : float or array
        A probability, strictly between 0 and 1.
    trend : {"c", "ct", "n"}
        The deterministic terms of the regression: an intercept, also a trend, or none.
    nobs : int or array, optional
        The number of rows of the regression. The default is the limit.

    Returns
    -------
    float or ndarray
        The t-ratio that has this p-value.

    References
    ----------
    MacKinnon (1996). Numerical distribution functions for unit root and cointegration tests.
    *Journal of Applied Econometrics* 11.

    Examples
    --------
    >>> pr.distributions.adf_quantile([0.01, 0.05], "ct", nobs=100).round(2)
    array([-4.05, -3.45])
    """
    return _evaluate(
        _core.unit_root_distribution,
        p,
        _rows(nobs, trend),
        meaning("trend", trend, _DISTRIBUTIONS),
        True,
    )


def hansen_pvalue(t: ArrayLike, rho2: ArrayLike, trend: str = "c") -> _Values:
    r"""The p-value of a t-ratio under Hansen's limit distribution.

    The distribution is :math:`\rho \, DF + \sqrt{1 - \rho^2} \, N(0, 1)`.

    Parameters
    ----------
    t : float or array
        The t-ratio.
    rho2 : float or array
        From 0 to 1: the squared long-run correlation between the errors with and without the
        covariates.
    trend : {"c", "ct", "n"}
        The deterministic terms of the regression: an intercept, also a trend, or none.

    Returns
    -------
    float or ndarray
        The probability of a smaller t-ratio under a unit root.

    References
    ----------
    Hansen (1995). Rethinking the univariate approach to unit root testing: using covariates to
    increase power. *Econometric Theory* 11.

    Examples
    --------
    >>> round(pr.distributions.hansen_pvalue(-2.5, rho2=0.5), 2)
    0.06
    """
    return _evaluate(
        _core.hansen_distribution, t, _rho2(rho2), meaning("trend", trend, TRENDS), False
    )


def hansen_quantile(p: ArrayLike, rho2: ArrayLike, trend: str = "c") -> _Values:
    """A critical value of Hansen's limit distribution: the inverse of `hansen_pvalue`.

    Parameters
    ----------
    p : float or array
        A probability, strictly between 0 and 1.
    rho2 : float or array
        From 0 to 1: the squared long-run correlation between the errors with and without the
        covariates.
    trend : {"c", "ct", "n"}
        The deterministic terms of the regression: an intercept, also a trend, or none.

    Returns
    -------
    float or ndarray
        The t-ratio that has this p-value.

    References
    ----------
    Hansen (1995). Rethinking the univariate approach to unit root testing: using covariates to
    increase power. *Econometric Theory* 11.

    Examples
    --------
    >>> round(pr.distributions.hansen_quantile(0.05, rho2=0.5), 2)
    -2.59
    """
    return _evaluate(
        _core.hansen_distribution, p, _rho2(rho2), meaning("trend", trend, TRENDS), True
    )


def adf_moments(nobs: int, lags: int = 0, trend: str = "c") -> tuple[float, float]:
    """The null mean and variance of the ADF t-ratio, which standardise the IPS test.

    Parameters
    ----------
    nobs : int
        The number of rows of the regression.
    lags : int
        Its number of lagged differences.
    trend : {"c", "ct", "n"}
        The deterministic terms of the regression: an intercept, also a trend, or none.

    Returns
    -------
    tuple of float
        The mean and the variance.

    References
    ----------
    Im, Pesaran and Shin (2003). Testing for unit roots in heterogeneous panels. *Journal of
    Econometrics* 115.

    Examples
    --------
    >>> [round(moment, 2) for moment in pr.distributions.adf_moments(50, lags=1)]
    [-1.52, 0.78]
    """
    terms, lags = meaning("trend", trend, _TERMS), integer("lags", lags)
    rows = integer("nobs", nobs, terms + lags + 4, 10**9)
    return _core.adf_moments(meaning("trend", trend, TRENDS), rows, lags)[:2]
