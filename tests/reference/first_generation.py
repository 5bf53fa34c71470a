import numpy as np
from scipy import special

from .tools import TERMS, adf, deterministics, detrend, diff, lag, lags_of, long_run, ols


def combinations(p):
    n, z = len(p), special.ndtri(p)
    chi_square = -2 * np.log(p).sum()
    rho = max(-1 / (n - 1), 1 - z.var(ddof=1))
    return {
        "normal": z.sum() / np.sqrt(n),
        "fisher": chi_square,
        "pm": (chi_square - 2 * n) / np.sqrt(4 * n),
        "logit": np.log(p / (1 - p)).sum()
        * np.sqrt(3 * (5 * n + 4) / (np.pi**2 * n * (5 * n + 2))),
        "hartung": z.sum()
        / np.sqrt(n + n * (n - 1) * (rho + 0.2 * np.sqrt(2 / (n + 1)) * (1 - rho))),
        "simes": (np.sort(p) * n / np.arange(1, n + 1)).min(),
    }


def llc(panel, trend, lags, mu, sigma):
    changes, levels, ratios = [], [], []
    for y in panel.T:
        d = diff(y)
        others = [*deterministics(len(y), TERMS[trend]), *lags_of(d, 1, lags)]
        fit = adf(y, trend, lags)
        scale = np.sqrt(fit.rss / fit.n)
        changes.append(ols(d, others).e / scale)
        levels.append(ols(lag(y, 1), others, [d]).e / scale)
        width = round(3.21 * np.isfinite(y).sum() ** (1 / 3))
        ratios.append(np.sqrt(long_run(detrend(d, max(TERMS[trend] - 1, 0)), width)) / scale)
    pooled = ols(np.concatenate(changes), [np.concatenate(levels)])
    variance = pooled.rss / pooled.n
    error = np.sqrt(variance * pooled.spread[0])
    return (pooled.b[0] / error - pooled.n * np.mean(ratios) * error * mu / variance) / sigma


def lm_statistic(y, trend, lags):
    d = diff(y)
    restricted = ols(d, [*deterministics(len(y), TERMS[trend]), *lags_of(d, 1, lags)])
    return restricted.n * (1 - adf(y, trend, lags).rss / restricted.rss)


def serial_lm(y, lags):
    d, fit = diff(y), adf(y, "c", lags)
    further = [np.nan_to_num(column) for column in lags_of(d, lags + 1, lags + 3)]
    auxiliary = ols(fit.e, [np.ones(len(y)), lag(y, 1), *lags_of(d, 1, lags), *further])
    return fit.n * (1 - auxiliary.rss / fit.rss)


def phillips_perron(y, trend, m):
    fit = adf(y, trend, 0)
    short, long = fit.rss / fit.n, long_run(fit.e, m)
    return (
        np.sqrt(short / long) * fit.t[0]
        - (long - short) * fit.n * np.sqrt(fit.spread[0] / long) / 2
    )


def df_gls(y, trend, lags):
    y = y[~np.isnan(y)]
    root = 1 - {"c": 7, "ct": 13.5}[trend] / len(y)
    fixed = [np.ones(len(y)), np.arange(1.0, len(y) + 1)][: TERMS[trend]]
    target, *columns = (s - root * np.r_[0, s[:-1]] for s in [y, *fixed])
    return adf(y - np.column_stack(fixed) @ ols(target, columns).b, "n", lags).t[0]


def union_ratios(y, lags, most):
    """OLS and GLS around a constant, then around a trend. GLS takes the lags chosen for OLS."""
    fits = {t: adf(detrend(y, TERMS[t]), "n", lags, most) for t in ("c", "ct")}
    return [ratio for t, fit in fits.items() for ratio in (fit.t[0], df_gls(y, t, fit.lags))]


def hadri(panel, trend, m, kernel, heteroskedastic):
    residuals = [detrend(y, TERMS[trend]) for y in panel.T]
    eta = np.array(
        [(np.cumsum(e[~np.isnan(e)]) ** 2).sum() / np.isfinite(e).sum() ** 2 for e in residuals]
    )
    s = np.array([long_run(e, m, kernel) for e in residuals])
    mean, variance = {"c": (1 / 6, 1 / 45), "ct": (1 / 15, 11 / 6300)}[trend]
    lm = (eta / s).mean() if heteroskedastic else eta.mean() / s.mean()
    return (lm - mean) * np.sqrt(len(s) / variance)


def breitung(panel, trend, lags, robust=False):
    us, vs, variances = [], [], []
    for y in panel.T:
        d = diff(y)
        past = lags_of(d, 1, lags)
        if trend == "ct":
            fit = ols(d, [np.ones(len(y)), *past])
            w = fit.e[fit.rows] + fit.b[0]
            n = len(w)
            u = [np.sqrt((n - k - 1) / (n - k)) * (w[k] - w[k + 1 :].mean()) for k in range(n - 1)]
            u, v, s = np.r_[u, 0], np.r_[0, np.cumsum(w - w.mean())[:-2], 0], w.var(ddof=1)
        else:
            fit = ols(d, past)
            level = lag(y, 1) - (trend == "c") * lag(y, 1)[fit.rows][0]
            u, v, s = fit.e[fit.rows], ols(level, past, [d]).e[fit.rows], fit.rss / (fit.n - 1)
        us.append(u), vs.append(v), variances.append(s)
    along = sum(u @ v / s for u, v, s in zip(us, vs, variances, strict=True))
    size = sum(v @ v / s for v, s in zip(vs, variances, strict=True))
    if not robust:
        return along / np.sqrt(size)
    u, v = np.column_stack(us), np.column_stack(vs)
    omega = (u - along / size * v).T @ (u - along / size * v) / (len(u) - 1)
    return (u * v).sum() / np.sqrt(np.trace(v @ omega @ v.T))


def harris_tzavalis(panel, trend):
    before, after = (
        np.array([detrend(y, TERMS[trend]) for y in part.T]) for part in (panel[:-1], panel[1:])
    )
    t = len(panel) - 1
    mean, variance = {
        "n": (1, 2 / (t * (t - 1))),
        "c": (1 - 3 / (t + 1), 3 * (17 * t**2 - 20 * t + 17) / (5 * (t - 1) * (t + 1) ** 3)),
        "ct": (
            1 - 15 / (2 * (t + 2)),
            15 * (193 * t**2 - 728 * t + 1147) / (112 * (t + 2) ** 3 * (t - 2)),
        ),
    }[trend]
    return ((before * after).sum() / (before**2).sum() - mean) * np.sqrt(len(before) / variance)
