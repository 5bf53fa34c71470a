"""Least squares, long-run variances and the ADF regression, on series with NaN for gaps."""

from types import SimpleNamespace

import numpy as np

TERMS = {"n": 0, "c": 1, "ct": 2}


def lag(series, k):
    """A negative k is a lead."""
    padded = np.r_[np.full(max(k, 0), np.nan), series, np.full(max(-k, 0), np.nan)]
    return padded[: len(series)] if k >= 0 else padded[-k:]


def diff(series):
    return series - lag(series, 1)


def lags_of(series, first, last):
    return [lag(series, k) for k in range(first, last + 1)]


def deterministics(length, terms):
    return [np.arange(length, dtype=float) ** k for k in range(terms)]


def ols(y, columns, also=()):
    """On the rows where y, the columns and `also` are all observed."""
    rows = ~np.isnan(np.column_stack([y, *columns, *also])).any(axis=1)
    x = np.column_stack([*columns, y])[rows, :-1]
    inverse = np.linalg.pinv(x)
    b = inverse @ y[rows]
    e = np.full(len(y), np.nan)
    e[rows] = y[rows] - x @ b
    n, k, rss = len(x), x.shape[1], np.nansum(e * e)
    spread = (inverse * inverse).sum(axis=1)
    t = b / np.sqrt(spread * rss / (n - k))
    return SimpleNamespace(b=b, e=e, n=n, k=k, rss=rss, t=t, spread=spread, rows=rows)


def detrend(series, terms):
    return ols(series, deterministics(len(series), terms)).e


def kernel_weight(kernel, x):
    if kernel == "qs":
        a = 6 * np.pi * x / 5
        return 3 * (np.sin(a) / a - np.cos(a)) / a**2
    if kernel == "parzen":
        return 1 - 6 * x**2 + 6 * x**3 if x <= 0.5 else 2 * max(1 - x, 0) ** 3
    return max(1 - x, 0)


def long_run(w, m, kernel="bartlett", one_sided=False):
    w = np.column_stack([w])
    complete = ~np.isnan(w).any(axis=1)
    w = np.where(complete[:, None], w, 0)
    total = w.T @ w
    for j in range(1, len(w)) if m != 0 else ():
        g = w[:-j].T @ w[j:]
        total = total + kernel_weight(kernel, j / (m + 1)) * (g if one_sided else g + g.T)
    return np.squeeze(total / complete.sum())


def conditional(covariance):
    return 1 / np.linalg.inv(covariance)[0, 0]


def score(rule, fit, extra=0.0):
    penalty = {"bic": np.log(fit.n), "hqic": 2 * np.log(np.log(fit.n))}.get(rule, 2)
    return np.log(fit.rss / fit.n) + penalty * (fit.k + extra) / fit.n


def adf(y, trend="c", lags=0, max_lags=None):
    """The level is the first coefficient."""
    d, fixed = diff(y), deterministics(len(y), TERMS[trend])

    def fit(p, also=()):
        return ols(d, [lag(y, 1), *fixed, *lags_of(d, 1, p)], also)

    if isinstance(lags, str):
        common = lags_of(d, 1, max_lags)
        fits = [fit(p, common) for p in range(max_lags + 1)]
        if lags == "t-stat":
            lags = max([p for p in range(1, max_lags + 1) if abs(fits[p].t[-1]) >= 1.96], default=0)
        else:
            level_ss = ols(lag(y, 1), fixed, [d, *common]).rss * (lags == "maic")
            lags = int(
                np.argmin([score(lags, f, f.b[0] ** 2 * level_ss * f.n / f.rss) for f in fits])
            )
    result = fit(lags)
    result.lags = lags
    return result
