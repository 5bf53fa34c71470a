"""Variance ratios, Johansen's ranks, causality and CCE. Arguments are as in `cointegration`."""

import numpy as np

from .cointegration import units
from .tools import TERMS, deterministics, diff, lag, lags_of, ols, score


def variance_ratios(y, xs, trend):
    """Each unit's ratio, and the panel's."""
    fits = [ols(yi, deterministics(len(y), TERMS[trend]) + xi) for yi, xi in units(y, xs)]
    sums = np.array([(f.e[f.rows].cumsum() ** 2).sum() / f.n**2 for f in fits])
    squares = np.array([f.rss for f in fits])
    return sums / squares, sums.sum() / squares.sum()


def johansen(z, trend, restricted, lags):
    """-n ln(1 - l) for one unit's squared canonical correlations l, the largest first."""
    fixed = deterministics(len(z[0]), TERMS[trend])
    levels = [lag(s, 1) for s in z] + ([fixed.pop()] if restricted and fixed else [])
    changes = [diff(s) for s in z]
    short_run = fixed + [c for d in changes for c in lags_of(d, 1, lags)]
    fits = [ols(s, short_run, changes + levels) for s in changes + levels]
    r = np.column_stack([f.e[f.rows] for f in fits])
    first, second = np.linalg.qr(r[:, : len(z)])[0], np.linalg.qr(r[:, len(z) :])[0]
    return -len(r) * np.log(1 - np.linalg.svd(first.T @ second)[1] ** 2)


def _causal_fit(y, x, lags, rows_of):
    y, x = y + 0 * x, x + 0 * y
    own, other = [np.ones(len(y)), *lags_of(y, 1, lags)], lags_of(x, 1, lags)
    return ols(y, own + other, [lag(y, k) for k in range(rows_of + 1)]), ols(y, own, other)


def causal_order(y, x, rule, most):
    def total(lags):
        fits = [_causal_fit(a, b, lags, most)[0] for a, b in zip(y.T, x.T, strict=True)]
        return sum(fit.n * score(rule, fit) for fit in fits)

    return min(range(1, most + 1), key=total)


def dumitrescu_hurlin(y, x, lags):
    """Each unit's Wald statistic, and the two standardised means."""
    fits = [_causal_fit(a, b, lags, lags) for a, b in zip(y.T, x.T, strict=True)]
    f = np.array([full.n - full.k for full, _ in fits])
    wald = f * [own.rss / full.rss - 1 for full, own in fits]
    mean = lags * f / (f - 2)
    variance = 2 * lags * f**2 * (f + lags - 2) / ((f - 2) ** 2 * (f - 4))
    n = len(fits)
    return wald, [
        np.sqrt(n / variance.mean()) * (wald.mean() - mean.mean()),
        np.sqrt(n / (2 * lags)) * (wald.mean() - lags),
    ]


def cce(y, xs, trend, pooled):
    """The slopes, their standard errors, and each unit's slopes."""
    absent = 0 * (y + sum(xs))
    y, xs = y + absent, [x + absent for x in xs]
    common = deterministics(len(y), TERMS[trend]) + [np.nanmean(v, axis=1) for v in [y, *xs]]
    b, xx = [], []
    for yi, xi in units(y, xs):
        x = np.column_stack([ols(s, common).e for s in xi])[~np.isnan(yi)]
        b.append(ols(yi, xi + common).b[: len(xs)])
        xx.append(x.T @ x)
    b, xx, n = np.array(b), np.array(xx), y.shape[1]
    if not pooled:
        return b.mean(axis=0), b.std(axis=0, ddof=1) / np.sqrt(n), b
    bread, scores = np.linalg.inv(xx.sum(axis=0)), np.einsum("iab,ib->ia", xx, b - b.mean(axis=0))
    variance = n / (n - 1) * bread @ scores.T @ scores @ bread
    return bread @ np.einsum("iab,ib->a", xx, b), np.sqrt(np.diag(variance)), b
