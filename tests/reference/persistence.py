"""The grid bootstrap of a root, by plain regressions on a fine grid."""

import numpy as np


def _columns(y, lags, terms):
    """For series along the last axis: the other regressors, the lagged level and the level."""
    t = np.arange(lags + 1, y.shape[-1])
    fixed = [np.broadcast_to(t**k * 1.0, y[..., t].shape) for k in range(terms)]
    changes = [y[..., t - j] - y[..., t - j - 1] for j in range(1, lags + 1)]
    return np.stack(fixed + changes, axis=-1), y[..., t - 1], y[..., t]


def _score(y, root, lags, terms):
    others, lagged, level = _columns(y, lags, terms)
    q = np.linalg.qr(others)[0]
    a, u = (v - (q @ (q.swapaxes(-1, -2) @ v[..., None]))[..., 0] for v in (lagged, level))
    u = u - root * a
    aa, au, uu = (a * a).sum(-1), (a * u).sum(-1), (u * u).sum(-1)
    variance = (uu - au**2 / aa) / (a.shape[-1] - others.shape[-1] - 1)
    return np.array([au / variance, aa / variance])


def imposed(y, root, lags, terms):
    """The coefficients of the lagged changes, and the residuals corrected for leverage."""
    others, lagged, level = _columns(y, lags, terms)
    b = np.linalg.lstsq(others, level - root * lagged, rcond=None)[0]
    leverage = np.diag(others @ np.linalg.pinv(others))
    return b[terms:], (level - root * lagged - others @ b) / np.sqrt(1 - leverage)


def _redrawn(y, root, lags, terms, signs):
    phi, residuals = imposed(y, root, lags, terms)
    time = np.arange(len(y))
    draws = np.tile(y - np.polyval(np.polyfit(time, y, terms - 1), time), (len(signs), 1))
    for t in range(lags + 1, len(y)):
        past = sum(f * (draws[:, t - j] - draws[:, t - j - 1]) for j, f in enumerate(phi, 1))
        draws[:, t] = root * draws[:, t - 1] + past + signs[:, t] * residuals[t - lags - 1]
    return draws


def roots(panel, lags, terms, level, grid, signs):
    """The estimate and its bounds for each unit, and then for a common root. `grid` falls from 1,
    and a unit may begin late."""
    excess = []
    for root in grid:
        data, draws = [], []
        for column in panel.T:
            seen = ~np.isnan(column)
            data.append(_score(column[seen], root, lags, terms))
            again = _redrawn(column[seen], root, lags, terms, signs[:, seen])
            draws.append(_score(again, root, lags, terms))
        shares = [0.5, (1 + level) / 2, (1 - level) / 2]
        pairs = zip([*data, sum(data)], [*draws, sum(draws)], strict=True)
        excess.append(
            [a[0] / a[1] ** 0.5 - np.quantile(b[0] / b[1] ** 0.5, shares) for a, b in pairs]
        )
    return np.apply_along_axis(lambda f: np.interp(0, f, grid), 0, np.array(excess))


def half_life(root, phi):
    levels, changes = [1.0], [0.0] * len(phi) + [1.0]
    for _ in range(2000):
        changes.append((root - 1) * levels[-1] + sum(f * changes[-j] for j, f in enumerate(phi, 1)))
        levels.append(levels[-1] + changes[-1])
    h = np.flatnonzero(np.array(levels) >= 0.5)[-1]
    return h + np.log(0.5 / levels[h]) / np.log(levels[h + 1] / levels[h])
