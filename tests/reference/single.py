"""KPSS and Engle-Granger, and the limit of KPSS."""

import numpy as np
from scipy import integrate, optimize

from .tools import TERMS, adf, deterministics, detrend, long_run, ols


def kpss(y, trend, bandwidth, kernel="bartlett"):
    e = detrend(y, TERMS[trend])
    seen = e[~np.isnan(e)]
    return (seen.cumsum() ** 2).sum() / len(seen) ** 2 / long_run(e, bandwidth, kernel)


def kpss_limit(value, trend):
    """Imhof's inversion, with 1,000 of the chi-squares and the mean of the others."""
    k = np.arange(1, 1001 if trend == "c" else 501) * np.pi
    if trend == "ct":
        z = [optimize.brentq(lambda z: np.sin(z) - z * np.cos(z), a, a + np.pi / 2) for a in k]
        k = 2 * np.r_[k, z]
    weights = 1 / k**2
    value -= (1 / 6 if trend == "c" else 1 / 15) - weights.sum()

    def wave(u):
        angle = (np.arctan(weights * u).sum() - value * u) / 2
        return np.sin(angle) / u * np.exp(-np.log1p((weights * u) ** 2).sum() / 4)

    return 0.5 + integrate.quad(wave, 0, 8000, limit=2000)[0] / np.pi


def engle_granger(y, xs, trend, lags, max_lags=None):
    levels = ols(y, [*xs, *deterministics(len(y), TERMS[trend])])
    fit = adf(levels.e, "n", lags, max_lags)
    return fit.t[0], fit.lags, levels.b[: len(xs)]
