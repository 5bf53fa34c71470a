import numpy as np
from scipy import linalg

from .tools import detrend, long_run, ols


def criteria(panel, name, most):
    x = np.diff(panel, axis=0)
    x = (x - x.mean(axis=0)) / x.std(axis=0, ddof=1)
    t, n = x.shape
    k = np.arange(most + 1)
    v = np.array([((x @ projector(x, j)) ** 2).mean() for j in k])
    if name == "bic3":
        return v + k * v[-1] * (n + t - k) * np.log(n * t) / (n * t)
    g = {
        "1": (n + t) / (n * t) * np.log(n * t / (n + t)),
        "2": (n + t) / (n * t) * np.log(min(n, t)),
        "3": np.log(min(n, t)) / min(n, t),
    }[name[-1]]
    return np.log(v) + k * g if name.startswith("ic") else v + k * v[-1] * g


def growth_ratios(panel, most):
    """Ahn and Horenstein (2013): ln(1 + m_k) / ln(1 + m_{k+1}), for k from 0."""
    changes = np.diff(panel, axis=0)
    rank = min(len(changes) - 1, changes.shape[1])
    values = np.linalg.eigvalsh(np.corrcoef(changes.T))[::-1]
    values = np.r_[values.sum() / np.log(rank), values]
    growth = np.log1p([values[k] / values[k + 1 :].sum() for k in range(most + 2)])
    return growth[:-1] / growth[1:]


def projector(x, count):
    loadings = np.linalg.svd(x, full_matrices=False)[2][:count]
    return np.eye(x.shape[1]) - loadings.T @ loadings


def prewhitened(e):
    r = np.clip(e[1:] @ e[:-1] / (e[:-1] @ e[:-1]), -0.97, 0.97)
    w = e[1:] - r * e[:-1]
    a = w[1:] @ w[:-1] / (w[:-1] @ w[:-1])
    return long_run(w, 1.3221 * (len(w) * 4 * a**2 / (1 - a) ** 4) ** 0.2 - 1, "qs") / (1 - r) ** 2


def pooled(y):
    rho = (y[1:] * y[:-1]).sum() / (y[:-1] ** 2).sum()
    return rho, y[1:] - rho * y[:-1]


def nuisance(errors):
    each = np.array([prewhitened(e) for e in errors.T])
    return (errors**2).mean(), each.mean(), (each**2).mean(), each


def changes(panel, trend):
    d = np.diff(panel, axis=0)
    return d - (trend == "ct") * d.mean(axis=0)


def panic(panel, trend, count):
    """The idiosyncratic parts, and Pa, Pb and PMSB."""
    d = changes(panel, trend)
    return idiosyncratic((d @ projector(d, count)).cumsum(axis=0), trend)


def panicca(panel, xs, trend):
    d = changes(panel, trend)
    means = [changes(v, trend).mean(axis=1) for v in [panel, *xs]]
    return idiosyncratic(np.column_stack([ols(c, means).e for c in d.T]).cumsum(axis=0), trend)


def idiosyncratic(e, trend):
    rho, errors = pooled(e)
    s, w, f, _ = nuisance(errors)
    (t, n), b = errors.shape, (e[:-1] ** 2).sum()
    spread = (e**2).sum() / (n * t**2)
    if trend == "ct":
        g = rho - 1 + 3 * s / (w * t)
        return e, [
            np.sqrt(n) * t * g / np.sqrt(7.2 * f * s**2 / w**4),
            g * np.sqrt(5 * b * w**3 / (6 * f * s**2)),
            np.sqrt(n) * (spread - w / 6) / np.sqrt(f / 45),
        ]
    g = rho - 1 - n * t * (w - s) / 2 / b
    return e, [
        np.sqrt(n) * t * g / np.sqrt(2 * f / w**2),
        g * np.sqrt(b * w / f),
        np.sqrt(n) * (spread - w / 2) / np.sqrt(f / 3),
    ]


def moon_perron(panel, trend, count):
    y = np.column_stack([detrend(c, 2 * (trend == "ct")) for c in panel.T])
    errors = pooled(y)[1]
    q = projector(errors, count)
    s, w, f, _ = nuisance(errors @ q)
    (t, n), b = errors.shape, np.trace(y[:-1] @ q @ y[:-1].T)
    bias, ka, kb = (-s / 2, 15 / 4, 4) if trend == "ct" else ((w - s) / 2, 2, 1)
    g = (np.trace(y[:-1] @ q @ y[1:].T) - n * t * bias) / b - 1
    return [g * np.sqrt(kb * b * w / f), np.sqrt(n) * t * g / np.sqrt(ka * f / w**2)]


def defactored(panel, trend, count):
    d = changes(panel, trend)
    z = np.vstack([np.zeros(panel.shape[1]), (d / d.std(axis=0)).cumsum(axis=0)])
    errors = pooled(z)[1]
    q = projector(errors, count)
    return z @ q, nuisance(errors @ q)


def ploberger_phillips(panel, trend, count):
    z, (*_, each) = defactored(panel, trend, count)
    t, n = len(z) - 1, z.shape[1]
    r = np.arange(1, t + 1) / t
    mean, variance = ((r * (1 - r)).mean(), 1 / 45) if trend == "ct" else (r.mean(), 1 / 3)
    return np.sqrt(n) * ((z**2 / each).sum() / (n * t**2) - mean) / np.sqrt(variance)


def cpo(panel, trend, count):
    """The likelihood ratio as a quadratic form in dz, whose null mean is its trace."""
    z, (*_, each) = defactored(panel, trend, count)
    t, n = len(z) - 1, z.shape[1]
    theta = n ** (-0.25 if trend == "ct" else -0.5)

    def form(pull):
        quasi = np.eye(t) + pull * np.tri(t, k=-1)
        g = quasi.sum(axis=1, keepdims=True)
        return quasi.T @ (np.eye(t) - (trend == "ct") * g @ g.T / (g**2).sum()) @ quasi

    a, d = form(theta / t) - form(0), np.diff(z, axis=0)
    terms = (np.diag(d.T @ a @ d) - theta * (each - (d**2).mean(axis=0))) / each - np.trace(a)
    return terms.sum() / np.sqrt(1 / 45 if trend == "ct" else 2)


def mq(factors, m, window):
    f = factors - factors.mean(axis=0)
    y = f @ np.linalg.svd(f, full_matrices=False)[2][:m].T

    def statistic(y, bias):
        along = y[:-1].T @ y[1:] - bias
        return len(y) * (linalg.eigvals((along + along.T) / 2, y[:-1].T @ y[:-1]).real.min() - 1)

    e, d = y[1:] - y[:-1] @ np.linalg.lstsq(y[:-1], y[1:])[0], np.diff(y, axis=0)
    bias = sum((1 - j / (window + 1)) * e[:-j].T @ e[j:] for j in range(1, window + 1))
    return statistic(y, bias), statistic(y[1:] - y[:-1] @ np.linalg.lstsq(d[:-1], d[1:])[0], 0)
