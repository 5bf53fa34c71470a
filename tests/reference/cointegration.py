"""`y` is periods by units, and `xs` a list of such arrays with the same missing values."""

import numpy as np

from .tools import (
    TERMS,
    adf,
    conditional,
    deterministics,
    detrend,
    diff,
    lag,
    lags_of,
    long_run,
    ols,
)


def units(y, xs):
    return [(y[:, i], [x[:, i] for x in xs]) for i in range(y.shape[1])]


def centred_changes(series):
    return np.column_stack([detrend(diff(s), 1) for s in series])


def kao(y, xs, lags, m):
    n = y.shape[1]
    within = [np.concatenate([detrend(c + 0 * diff(c), 1) for c in v.T]) for v in [y, *xs]]
    e = ols(within[0], within[1:]).e.reshape(n, -1)
    d, level = np.array([diff(c) for c in e]), np.array([lag(c, 1) for c in e])
    past = [np.array([lag(c, j) for c in d]) for j in range(1, lags + 1)]
    plain = ols(d.ravel(), [level.ravel()])
    full = ols(d.ravel(), [level.ravel(), *(p.ravel() for p in past)])
    purged = sum(ols(level[i], [p[i] for p in past], [d[i]]).rss for i in range(n))
    t = plain.b[0] / np.sqrt(plain.spread[0] * plain.rss / plain.n)
    t_adf = full.b[0] * np.sqrt(purged * plain.n / full.rss)
    w = [centred_changes([yi, *xi]) for yi, xi in units(y, xs)]
    ratio = conditional(sum(long_run(v, 0) for v in w)) / conditional(
        sum(long_run(v, m) for v in w)
    )

    def from_rho(r):
        return np.sqrt(n) * (plain.n / n * plain.b[0] + 3 * r) / np.sqrt(3 + 7.2 * r**2)

    def from_t(t, r):
        return (t + np.sqrt(6 * n * r) / 2) / np.sqrt(1 / (2 * r) + 0.3 * r)

    return [from_t(t_adf, ratio), from_rho(1), from_t(t, 1), from_rho(ratio), from_t(t, ratio)]


def pedroni(y, xs, trend, lags, m):
    rows = []
    for yi, xi in units(y, xs):
        e = ols(yi, deterministics(len(yi), TERMS[trend]) + xi).e
        plain, full = adf(e, "n", 0), adf(e, "n", lags)
        u = detrend(plain.e, 1)
        s, a, purged, t = long_run(u, m), 1 / plain.spread[0], 1 / full.spread[0], plain.n
        b = plain.b[0] * a - t * (s - long_run(u, 0)) / 2
        weight = 1 / conditional(long_run(centred_changes([yi, *xi]), m))
        rows.append(
            weight
            * np.array(
                [a / t**2, b / t, s, purged / t**2, full.b[0] * purged / t, full.rss / full.n]
            )
        )
    a, b, s, aa, ba, sa = np.transpose(rows)
    n = len(rows)
    return {
        "group_adf": (ba / np.sqrt(sa * aa)).sum() / np.sqrt(n),
        "group_pp": (b / np.sqrt(s * a)).sum() / np.sqrt(n),
        "group_rho": (b / a).sum() / np.sqrt(n),
        "panel_adf": ba.sum() / np.sqrt(sa.mean() * aa.sum()),
        "panel_pp": b.sum() / np.sqrt(s.mean() * a.sum()),
        "panel_rho": np.sqrt(n) * b.sum() / a.sum(),
        "panel_v": n**1.5 / a.sum(),
    }


def error_correction(y, xs, trend, lags, leads, also=()):
    d = diff(y)
    kept = [
        lag(y, 1),
        *deterministics(len(y), TERMS[trend]),
        *(lag(x, 1) for x in xs),
        *lags_of(d, 1, lags),
    ]
    changes = [c for x in xs for c in lags_of(diff(x), -leads, lags)]
    fit = ols(d, kept + changes, also)
    fit.columns = kept + changes
    fit.u = d - np.column_stack(kept) @ fit.b[: len(kept)]
    return fit


def westerlund(y, xs, trend, lags, leads, m):
    rows = []
    for yi, xi in units(y, xs):
        fit = error_correction(yi, xi, trend, lags, leads)
        a = np.sqrt(long_run(fit.u, m) / long_run(detrend(diff(yi), trend == "ct"), m))
        rows.append([fit.t[0], fit.b[0] / a, 1 / fit.spread[0], fit.rss / a**2, fit.n - fit.k])
    t, alpha, level, rss, df = np.transpose(rows)
    pooled = alpha @ level / level.sum()
    return {
        "gt": t.mean(),
        "ga": (df * alpha).mean(),
        "pt": pooled * np.sqrt(level.sum() / (rss / df).mean()),
        "pa": df.mean() * pooled,
    }


def fully_modified(y, xs, terms, m):
    """Slopes, their information matrix, the conditional long-run variance, and the residuals."""
    y, *x = (detrend(s + 0 * diff(y), terms) for s in [y, *xs])
    fit, dx = ols(y, x), centred_changes(xs)
    w = np.column_stack([fit.e, dx])
    omega, delta = long_run(w, m), fit.n * long_run(w, m, one_sided=True)
    c = np.linalg.solve(omega[1:, 1:], omega[1:, 0])
    x, target = np.column_stack(x)[fit.rows], detrend(y - dx @ c, terms)[fit.rows]
    b = np.linalg.solve(x.T @ x, x.T @ target - delta[1:, 0] + delta[1:, 1:] @ c)
    return b, x.T @ x, conditional(omega), target - x @ b


def dynamic(y, xs, terms, m, lags=2, leads=1):
    others = deterministics(len(y), terms) + [c for x in xs for c in lags_of(diff(x), -leads, lags)]
    fit = ols(y, xs + others)
    x = np.column_stack([ols(s, others, [y]).e[fit.rows] for s in xs])
    return fit.b[: len(xs)], x.T @ x, long_run(fit.e, m), fit.e


def estimate(one_unit, y, xs, trend, m, pooled):
    """Coefficients, standard errors and t-ratios."""
    b, xx, omega, _ = zip(
        *(one_unit(yi, xi, TERMS[trend], m) for yi, xi in units(y, xs)), strict=True
    )
    b, xx, omega = np.array(b), np.array(xx), np.reshape(omega, (-1, 1, 1))
    if pooled:
        bread = np.linalg.inv(xx.sum(axis=0))
        params = bread @ np.einsum("iab,ib->a", xx, b)
        errors = np.sqrt(np.diag(bread @ (omega * xx).sum(axis=0) @ bread))
        return params, errors, params / errors
    each = np.sqrt(np.diagonal(omega * np.linalg.inv(xx), axis1=1, axis2=2))
    return (
        b.mean(axis=0),
        np.sqrt((each**2).sum(axis=0)) / len(b),
        (b / each).sum(axis=0) / np.sqrt(len(b)),
    )


def mccoskey_kao(y, xs, trend, m):
    fits = [fully_modified(yi, xi, TERMS[trend], m) for yi, xi in units(y, xs)]
    return np.mean([(np.cumsum(e) ** 2).sum() / len(e) ** 2 / omega for *_, omega, e in fits])
