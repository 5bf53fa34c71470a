import itertools
import math

import numpy as np
from scipy import special

from .tools import TERMS, adf, deterministics, detrend, diff, lag, lags_of, long_run, ols, score


def averages(panel, lags, weights=None):
    """The lagged level and each lagged difference, averaged over the units with a whole row."""
    rows = np.array([[lag(y, 1), *lags_of(diff(y), 0, lags)] for y in panel.T])
    weight = ~np.isnan(rows).any(axis=1, keepdims=True) * np.reshape(
        1.0 if weights is None else weights, (-1, 1, 1)
    )
    with np.errstate(invalid="ignore"):
        return list((np.nan_to_num(rows) * weight).sum(axis=0) / weight.sum(axis=0))


def cadf_fits(panel, trend, lags, extra=(), weights=None, sample_lags=0):
    common = averages(panel, lags, weights) + [c for x in extra for c in averages(x, lags)]
    fixed = deterministics(len(panel), TERMS[trend])
    return [
        ols(
            diff(y),
            [lag(y, 1), *fixed, *common, *lags_of(diff(y), 1, lags)],
            lags_of(diff(y), 0, sample_lags),
        )
        for y in panel.T
    ]


def csb(panel, trend, lags, extra=()):
    common = [c for v in [panel, *extra] for c in averages(v, lags)[1:]]
    fixed = deterministics(len(panel), trend == "ct")
    fits = [ols(diff(y), [*fixed, *common, *lags_of(diff(y), 1, lags)]) for y in panel.T]
    return np.array(
        [(np.cumsum(f.e[f.rows]) ** 2).sum() / f.n**2 / (f.rss / (f.n - f.k)) for f in fits]
    )


def dependence(residuals):
    r, n = [], []
    for a, b in itertools.combinations(residuals.T, 2):
        both = ~np.isnan(a + b)
        if both.sum() >= 3:
            r.append(np.corrcoef(a[both], b[both])[0, 1]), n.append(both.sum())
    r, n = np.array(r), np.array(n)
    lm = n @ r**2
    return np.sqrt(n) @ r / np.sqrt(len(r)), lm, (lm - len(r)) / np.sqrt(2 * len(r)), r.mean()


def exponent(panel):
    """For a panel in which every unit is significantly loaded, or none is."""
    z = (panel - panel.mean(axis=0)) / panel.std(axis=0)
    mean, n = z.mean(axis=1), panel.shape[1]
    noise = np.mean([ols(y, [mean]).rss / len(y) for y in z.T])
    strength = mean.var() if mean.var() > 5 / n else 1
    return (
        1
        + np.log(mean.var() / strength) / (2 * np.log(n))
        - noise / (2 * n * np.log(n) * mean.var())
    )


def granger_f(cause, effect, lags):
    own = [np.ones(len(effect)), *lags_of(effect, 1, lags)]
    full = ols(effect, own + lags_of(cause, 1, lags))
    return (ols(effect, own, lags_of(cause, 1, lags)).rss / full.rss - 1) * (full.n - full.k) / lags


def hansen(y, xs, trend, rule, most):
    """`most` is (lags, x_lags, x_leads). Returns the t-ratio, rho2 and the chosen orders."""
    d, fixed = diff(y), deterministics(len(y), TERMS[trend])

    def covariates(orders):
        return [c for x in xs for c in lags_of(x, -orders[2], orders[1])]

    def fit(orders):
        columns = [lag(y, 1), *covariates(orders), *fixed, *lags_of(d, 1, orders[0])]
        return ols(d, columns, covariates(most) + lags_of(d, 1, most[0]))

    grid = itertools.product(*(range(m + 1) for m in most))
    orders = min(grid, key=lambda o: score(rule, fit(o))) if rule else most
    best = fit(orders)
    terms = np.column_stack(covariates(orders))[best.rows]
    e = best.e[best.rows]
    w = np.column_stack([e, e + terms @ best.b[1 : 1 + terms.shape[1]]])
    w = w - w.mean(axis=0)
    transition = np.linalg.lstsq(w[:-1], w[1:])[0]
    white = w[1:] - w[:-1] @ transition
    ars = [ols(c, [lag(c, 1), np.ones(len(c))]) for c in white.T]
    weights = np.array([f.rss**2 / (1 - f.b[0]) ** 4 for f in ars])
    alpha = weights @ [4 * f.b[0] ** 2 / (1 - f.b[0]) ** 4 for f in ars] / weights.sum()
    colour = np.linalg.inv(np.eye(2) - transition)
    omega = colour.T @ long_run(white, 1.3221 * (len(white) * alpha) ** 0.2 - 1, "qs") @ colour
    return best.t[0], omega[0, 1] ** 2 / omega[0, 0] / omega[1, 1], orders


def chang(y, trend, lags, hermite_order=None, covariates=()):
    time = np.arange(1, len(y) + 1)
    sums, weighted = np.cumsum(y), np.cumsum(time * y)
    level = {
        "n": y,
        "c": y - sums / time,
        "ct": y + 2 * sums / time - 6 * weighted / (time * (time + 1)),
    }[trend]
    d = detrend(diff(y), trend == "ct")
    x = level / np.sqrt(np.nanmean(d**2) * len(y))
    if hermite_order is None:
        instrument = x * np.exp(-3 * np.abs(x))
    else:
        k = hermite_order
        instrument = (
            special.eval_hermite(k, 1.5 * x)
            * np.exp(-((1.5 * x) ** 2) / 2)
            / math.sqrt(2.0**k * math.factorial(k))
        )
    rows = slice(lags + 1, None)
    controls = [c[rows] for c in lags_of(d, 1, lags)] + [
        detrend(c[rows], trend != "n") for c in covariates
    ]
    z, r = (np.column_stack([lag(first, 1)[rows], *controls]) for first in (instrument, level))
    bread = np.linalg.inv(z.T @ r)
    b = bread @ z.T @ d[rows]
    return b[0] / np.sqrt(np.mean((d[rows] - r @ b) ** 2) * (bread @ z.T @ z @ bread.T)[0, 0])


def suradf(panel, lags):
    from scipy.linalg import block_diag

    rows = slice(lags + 1, None)
    x = block_diag(
        *(
            np.column_stack([lag(y, 1), np.ones(len(y)), *lags_of(diff(y), 1, lags)])[rows]
            for y in panel.T
        )
    )
    e = np.array([adf(y, "c", lags).e[rows] for y in panel.T])
    weight = np.kron(np.linalg.inv(e @ e.T / e.shape[1]), np.eye(e.shape[1]))
    variance = np.linalg.inv(x.T @ weight @ x)
    b = variance @ x.T @ weight @ np.concatenate([diff(y)[rows] for y in panel.T])
    return (b / np.sqrt(np.diag(variance)))[:: lags + 2]


def weighted_symmetric(y, trend, lags):
    """Fuller's weights: w(t) on the forward regression, 1 - w(t + 1) on the backward one."""
    y, order, n = detrend(y, TERMS[trend]), lags + 1, len(y)

    def weight(t):
        return np.clip((t - order) / (n - 2 * order + 2), 0, 1)

    time, parts = np.arange(1, n + 1), []
    for sign, w in ((1, weight(time)), (-1, 1 - weight(time + 1))):
        steps = [lag(y, sign * j) - lag(y, sign * (j + 1)) for j in range(order)]
        parts.append(np.sqrt(w) * np.array([steps[0], lag(y, sign), *steps[1:]]))
    target, *columns = np.hstack(parts)
    fit = ols(target, columns)
    return fit.b[0] / np.sqrt(fit.spread[0] * fit.rss / (n - order - 1))
