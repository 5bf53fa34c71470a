"""Slope homogeneity, the CCE test of cointegration, and the corrected forms of CD."""

import itertools

import numpy as np

from .dependent import cadf_fits, dependence
from .tools import TERMS, deterministics, detrend, lags_of, long_run, ols


def complete(y, xs):
    lacking = 0 * (y + sum(xs))
    return [v + lacking for v in (y, *xs)]


def purged(y, xs, trend, mean_lags):
    """For each unit: y, the matrix of x, and the degrees of freedom that are left."""
    variables = complete(y, xs)
    columns = deterministics(len(y), TERMS[trend])
    for v in variables if mean_lags is not None else ():
        columns += lags_of(np.nanmean(v, axis=1), 0, mean_lags)
    for i in range(y.shape[1]):
        own = np.column_stack([ols(v[:, i], columns).e for v in variables])
        yield (
            np.nan_to_num(own[:, 0]),
            np.nan_to_num(own[:, 1:]),
            np.isfinite(own[:, 0]).sum() - len(columns),
        )


def pooled_slopes(units):
    return np.linalg.solve(sum(x.T @ x for _, x, _ in units), sum(x.T @ y for y, x, _ in units))


def slope_homogeneity(y, xs, trend="c", mean_lags=None, covariance=None):
    """delta_adj, delta and the slopes. `covariance` maps a unit's scores to their long-run sum."""
    units, k = list(purged(y, xs, trend, mean_lags)), len(xs)
    pooled, slopes, precisions = pooled_slopes(units), [], []
    for own, x, m in units:
        a, e = x.T @ x, own - x @ pooled
        slopes.append(np.linalg.solve(a, x.T @ own))
        v = covariance(x * e[:, None]) if covariance else a * (e @ e) / m
        precisions.append(a @ np.linalg.solve(v, a))
    pairs = list(zip(precisions, slopes, strict=True))
    mean = np.linalg.solve(sum(precisions), sum(g @ b for g, b in pairs))
    excess = np.sqrt(len(units)) * (np.mean([(b - mean) @ g @ (b - mean) for g, b in pairs]) - k)
    m = np.mean([m for *_, m in units])
    return excess / np.sqrt(2 * k * (m - k) / (m + 2)), excess / np.sqrt(2 * k), np.array(slopes)


def kernel_sum(lags, kernel):
    return lambda scores: len(scores) * long_run(scores, lags, kernel)


def cce_cointegration(y, xs, trend, lags, factors):
    slopes = pooled_slopes(list(purged(y, xs, trend, 0)))
    y, *xs = complete(y, xs)
    series = [y - np.tensordot(slopes, xs, 1), *xs[: factors - 1]]
    u, *extra = (np.column_stack([detrend(s, TERMS[trend]) for s in v.T]) for v in series)
    return np.mean([fit.t[0] for fit in cadf_fits(u, trend, lags, extra)]), slopes


def cd_star(e, factors, standardise=False):
    e = (e - e.mean(axis=0)) / (e.std(axis=0) if standardise else 1)
    periods, units = e.shape
    g = np.linalg.svd(e)[2][:factors].T * np.sqrt(units)
    rest = e - e @ g @ g.T / units
    s = rest.std(axis=0)
    h = np.mean((1 - s * (g @ (g / s[:, None]).mean(axis=0))) ** 2)
    return (dependence(rest)[0] + np.sqrt(periods / 2) * (1 - h)) / h


def every_cdw(e):
    """Its value under each choice of signs."""
    e = e - np.nanmean(e, axis=0)
    pairs = list(itertools.combinations(range(e.shape[1]), 2))
    shared = sum(np.isfinite(e[:, i] * e[:, j]).sum() for i, j in pairs)
    return np.array(
        [
            sum(w[i] * w[j] * np.nansum(e[:, i] * e[:, j]) for i, j in pairs)
            for w in itertools.product((-1, 1), repeat=e.shape[1])
        ]
    ) / (np.nanmean(e**2) * np.sqrt(shared))


def screened_correlations(e):
    total = 0
    for a, b in itertools.combinations(e.T, 2):
        both = np.isfinite(a + b)
        r = abs(np.corrcoef(a[both], b[both])[0, 1])
        total += r * (r > 2 * np.sqrt(np.log(e.shape[1]) / both.sum()))
    return total
