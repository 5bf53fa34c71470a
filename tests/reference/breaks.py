"""The break tests, refitted at every candidate date. A date is a row of the series given."""

from itertools import combinations

import numpy as np

from .tools import TERMS, deterministics, diff, lag, lags_of, long_run, ols, score


def observed(y):
    return np.flatnonzero(~np.isnan(y))


def break_terms(length, dates, shift):
    t = np.arange(length, dtype=float)
    levels = [1.0 * (t > b) for b in dates] if shift != "slope" else []
    return levels + ([np.maximum(t - b, 0) for b in dates] if shift != "level" else [])


def level_t_ratio(dy, level, fixed, changes, lags, max_lags):
    """With the lag chosen on the sample of the largest; returns the t-ratio and the lag."""

    def needed(columns):
        """Near a gap or an end, a break term can be redundant."""
        rows = ~np.isnan(np.column_stack([dy, level, *columns])).any(axis=1)
        terms, kept = np.column_stack(fixed)[rows], []
        if np.linalg.matrix_rank(terms) == len(fixed):
            return fixed
        for k in range(len(fixed)):
            kept += [k] * int(np.linalg.matrix_rank(terms[:, [*kept, k]]) > len(kept))
        return [fixed[k] for k in kept]

    if isinstance(lags, str):
        common = lags_of(changes, 1, max_lags)
        terms = needed(common)
        fits = [ols(dy, [level, *terms, *common[:p]], common) for p in range(max_lags + 1)]
        if lags == "t-stat":
            lags = max([p for p in range(1, max_lags + 1) if abs(fits[p].t[-1]) >= 1.96], default=0)
        else:
            level_ss = ols(level, terms, [dy, *common]).rss if lags == "maic" else 0
            scores = [score(lags, f, f.b[0] ** 2 * level_ss * f.n / f.rss) for f in fits]
            lags = int(np.argmin(scores))
    chosen = lags_of(changes, 1, lags)
    return ols(dy, [level, *needed(chosen), *chosen]).t[0], lags


def zivot_andrews_at(y, dates, shift, lags, max_lags):
    fixed = [*deterministics(len(y), 2), *break_terms(len(y), dates, shift)]
    return level_t_ratio(diff(y), lag(y, 1), fixed, diff(y), lags, max_lags)


def lm_at(y, dates, shift, lags, max_lags, rescale=False):
    """A change across a gap has the variance of as many steps, and is weighted to match."""
    seen, t = observed(y), np.arange(len(y), dtype=float)
    z = np.column_stack([t, *break_terms(len(y), dates, shift)])
    weights = np.diff(seen)[:, None] ** -0.5
    steps = np.diff(np.column_stack([z, y])[seen], axis=0) * weights
    s = y - z @ np.linalg.lstsq(steps[:, :-1], steps[:, -1], rcond=None)[0]
    s -= s[seen[0]]
    regime = sum((t > b for b in dates), np.zeros(len(y), int))
    scale = len(seen) / np.bincount(regime[seen])[regime] if rescale and shift == "both" else 1
    fixed = [diff(column) for column in z.T]
    return level_t_ratio(diff(y), lag(s * scale, 1), fixed, diff(s), lags, max_lags)


def smallest_t(at, y, breaks, shift, trim, lags, max_lags=None, **more):
    """Returns the t-ratio, the lag and the dates."""
    seen = observed(y)
    if isinstance(breaks, list):
        candidates = [[seen[seen <= b][-1] for b in breaks if seen[0] <= b < seen[-1]]]
    else:
        h, largest = int(trim * len(seen)), max_lags if isinstance(lags, str) else lags
        allowed = range(max(h, largest + 3), len(seen) - max(h, 2) + 1)
        candidates = [
            [seen[b - 1] for b in dates]
            for dates in combinations(allowed, breaks)
            if all(np.diff(dates) >= (2 if shift == "level" else 3))
        ]
    found = [(*at(y, dates, shift, lags, max_lags, **more), dates) for dates in candidates]
    return min(found, key=lambda entry: entry[0])


def regime_residuals(y, dates, shift):
    fixed = [*deterministics(len(y), 1 + (shift == "both")), *break_terms(len(y), dates, shift)]
    return ols(y, fixed).e


def best_partition(y, breaks, shift, trim, max_breaks):
    seen, q = observed(y), 1 + (shift == "both")
    size, shortest = len(seen), max(int(trim * len(seen)), q + 1)
    found = []
    for m in range(max_breaks + 1) if isinstance(breaks, str) else [breaks]:
        partitions = [
            [seen[b - 1] for b in cuts]
            for cuts in combinations(range(shortest, size - shortest + 1), m)
            if np.diff([0, *cuts, size]).min() >= shortest
        ]
        rss, dates = min((np.nansum(regime_residuals(y, d, shift) ** 2), d) for d in partitions)
        lwz = (
            np.log(rss / (size - (m + 1) * q - m))
            + 0.299 * m * (q + 1) * np.log(size) ** 2.1 / size
        )
        bic = np.log(rss / size) + m * (q + 1) * np.log(size) / size
        found.append((lwz if breaks == "lwz" else bic, dates))
    return min(found)[1]


def kpss_parts(e, bandwidth):
    """The numerator and the long-run variance."""
    size = len(observed(e))
    if bandwidth == "kurozumi":
        c = min(abs(np.nansum(e * lag(e, 1)) / np.nansum(e[observed(e)[:-1]] ** 2)), 0.7)
        bandwidth = int(1.1447 * (4 * c * c * size / (1 - c * c) ** 2) ** (1 / 3))
    return (np.cumsum(e[observed(e)]) ** 2).sum() / size**2, long_run(e, bandwidth)


def panel_kpss(y, breaks, shift, trim, max_breaks, heteroskedastic, bandwidth):
    """Returns Z and each unit's dates."""
    a, b = (1 / 15, 11 / 6300) if shift == "both" else (1 / 6, 1 / 45)
    rows, all_dates = [], []
    for series in y.T:
        seen = observed(series)
        if isinstance(breaks, list):
            dates = [seen[seen <= d][-1] for d in breaks if seen[0] <= d < seen[-1]]
        else:
            dates = best_partition(series, breaks, shift, trim, max_breaks)
        shares = np.diff([0, *np.searchsorted(seen, dates, "right"), len(seen)]) / len(seen)
        parts = kpss_parts(regime_residuals(series, dates, shift), bandwidth)
        rows.append([*parts, a * (shares**2).sum(), b * (shares**4).sum()])
        all_dates.append(dates)
    eta, s, mean, variance = np.transpose(rows)
    lm = (eta / s).mean() if heteroskedastic else eta.mean() / s.mean()
    return np.sqrt(len(rows) / variance.mean()) * (lm - mean.mean()), all_dates


def fourier_terms(length, trend, frequency):
    angle = 2 * np.pi * frequency * np.arange(1, length + 1) / length
    return [*deterministics(length, TERMS[trend]), np.sin(angle), np.cos(angle)]


def fourier_moments(trend, frequency, length=400):
    x = np.column_stack(fourier_terms(length, trend, frequency))
    sums = np.cumsum(np.eye(length) - x @ np.linalg.pinv(x), axis=0) / length
    h = sums.T @ sums
    return np.trace(h), 2 * (h * h).sum()


def fourier_kpss(y, trend, frequency, common_factor, bandwidth):
    """Each unit's statistic."""
    columns = fourier_terms(len(y), trend, frequency) + [y.mean(axis=1)] * common_factor
    return np.array([np.divide(*kpss_parts(ols(own, columns).e, bandwidth)) for own in y.T])


def karavias_tzavalis_at(y, dates, shift):
    """Returns Z and each unit's own root."""
    n = len(y) - 1
    fixed = [*deterministics(n + 1, 1 + (shift == "both")), *break_terms(n + 1, dates, shift)]
    x = np.column_stack(fixed)[1:]
    q, sums = np.eye(n) - x @ np.linalg.pinv(x), np.tri(n, k=-1)
    g = sums.T @ q @ sums
    bias = np.trace(sums.T @ q) / np.trace(g)
    a = (sums.T @ q + q @ sums) / 2 - bias * g
    cross, level = ((q @ y[:-1] * other).sum(axis=0) for other in (y[1:], y[:-1]))
    spread = np.sqrt(2 * np.trace(a @ a) / y.shape[1]) / np.trace(g)
    return (cross.sum() / level.sum() - 1 - bias) / spread, cross / level


def karavias_tzavalis(y, breaks, shift, trim):
    """Returns Z, the units' roots and the dates."""
    n = len(y) - 1
    shortest = max(int(trim * n), 1 + (shift == "both"))
    if isinstance(breaks, list):
        candidates = [breaks]
    else:
        cuts = combinations(range(1, n), breaks)
        candidates = [list(c) for c in cuts if np.diff([0, *c, n]).min() >= shortest]
    found = [(*karavias_tzavalis_at(y, dates, shift), dates) for dates in candidates]
    return min(found, key=lambda entry: entry[0])
