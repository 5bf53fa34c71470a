"""The long-run estimators, from their papers' regressions, one unit at a time."""

import numpy as np
from scipy import optimize


def lag(series, k):
    return np.r_[np.full(k, np.nan), series[: len(series) - k]]


def change(series, k=0):
    return lag(series, k) - lag(series, k + 1)


def terms(periods, trend, extra=()):
    return [np.ones(periods), np.arange(periods, dtype=float)][: len(trend)] + list(extra)


def ols(y, columns):
    """The coefficients, and the residuals on the calendar."""
    z = np.column_stack(columns)
    rows = ~np.isnan(y + z.sum(axis=1))
    b = np.linalg.lstsq(z[rows], y[rows], rcond=None)[0]
    return b, y - z @ b


def mean_group(rows):
    return np.mean(rows, axis=0), np.std(rows, axis=0, ddof=1) / np.sqrt(len(rows))


def means(y, xs):
    complete = 0 * (y + sum(xs))
    return [np.nanmean(v + complete, axis=1) for v in (y, *xs)]


def units(y, xs):
    return [(y[:, i], [x[:, i] for x in xs]) for i in range(y.shape[1])]


def static(y, xs, trend, common=()):
    fits = [ols(own, [*x, *terms(len(y), trend, common)]) for own, x in units(y, xs)]
    return mean_group([b[: len(xs)] for b, _ in fits]), np.column_stack([e for _, e in fits])


def common_process(y, xs):
    """From a pooled regression of the changes on period dummies."""
    stacked = [np.diff(v, axis=0).ravel() for v in (y, *xs)]
    dummies = np.repeat(np.eye(len(y) - 1), y.shape[1], axis=0)
    return np.r_[0, ols(stacked[0], [*dummies.T, *stacked[1:]])[0][: len(y) - 1].cumsum()]


def cs_dl(y, xs, trend, x_lags, mean_lags):
    y_bar, *x_bars = means(y, xs)
    common = [y_bar, *(lag(m, k) for m in x_bars for k in range(mean_lags + 1))]
    rows = []
    for own, x in units(y, xs):
        changes = [change(v, k) for v in x for k in range(x_lags)]
        rows.append(ols(own, [*x, *changes, *terms(len(y), trend, common)])[0][: len(xs)])
    return mean_group(rows)


def ardl_in_levels(y, xs, trend, p, q, common=()):
    """The mean groups of the long run and of the speed, and each unit's residuals."""
    rows, residuals = [], []
    for own, x in units(y, xs):
        lags = [lag(own, k) for k in range(1, p + 1)]
        lags += [lag(v, k) for v in x for k in range(q + 1)]
        b, e = ols(own, lags + terms(len(y), trend, common))
        speed = b[:p].sum() - 1
        rows.append([*(-b[p : len(lags)].reshape(len(xs), -1).sum(axis=1) / speed), speed])
        residuals.append(e)
    return mean_group(rows), np.column_stack(residuals)


def short_run(own, x, p, q):
    return [change(v, k) for k in range(q) for v in x] + [change(own, k) for k in range(1, p)]


def pmg_fits(theta, y, xs, trend, p, q, extra=()):
    """Given the long run: each unit's speed, deterministics and short run, and its residuals."""
    return [
        ols(
            change(own),
            [lag(own, 1) - theta @ np.array(x), *terms(len(y), trend, extra)]
            + short_run(own, x, p, q),
        )
        for own, x in units(y, xs)
    ]


def log_likelihood(fits):
    sizes = [(np.sum(~np.isnan(e)), np.nanmean(e**2)) for _, e in fits]
    return -sum(n * (np.log(2 * np.pi * variance) + 1) for n, variance in sizes) / 2


def pmg(start, *model):
    """By a general optimiser, not by the paper's steps."""
    found = optimize.minimize(
        lambda theta: -log_likelihood(pmg_fits(theta, *model)), start, method="BFGS", jac="3-point"
    )
    return found.x, -found.fun


def dfe(y, xs, trend, p, q):
    """With a dummy for each unit, and errors that are clustered by unit."""
    count, k, blocks = y.shape[1], len(xs), []
    for i, (own, x) in enumerate(units(y, xs)):
        effects = np.kron(np.eye(count)[i], np.column_stack(terms(len(y), trend)))
        z = np.column_stack([change(own), lag(own, 1), *x, *short_run(own, x, p, q), effects])
        blocks.append(z[~np.isnan(z).any(axis=1)])
    z = np.vstack(blocks)
    bread = np.linalg.inv(z[:, 1:].T @ z[:, 1:])
    b = bread @ z[:, 1:].T @ z[:, 0]
    scores = np.array([own[:, 1:].T @ (own[:, 0] - own[:, 1:] @ b) for own in blocks]) @ bread
    scores *= np.sqrt(count / (count - 1) * (len(z) - 1) / (len(z) - len(b)))
    theta = -b[1 : k + 1] / b[0]
    delta = -(scores[:, 1 : k + 1] + np.outer(scores[:, 0], theta)) / b[0]
    return theta, np.linalg.norm(delta, axis=0), b[0]
