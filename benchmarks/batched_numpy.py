"""The CIPS null distribution in numpy, many panels at a time, in two degrees of care."""

import numpy as np


def _draw(rng, batch, n_units, nobs, lags, k):
    """The units' own columns (batch, unit, column, row), and the common ones (batch, column, row).
    Own columns are the lagged differences, the lagged level and the difference."""
    periods = nobs + lags + 1

    def columns(levels):
        d = np.diff(levels)
        past = [d[..., lags - j : periods - 1 - j] for j in range(1, lags + 1)]
        return np.stack([*past, levels[..., lags:-1], d[..., lags:]], axis=2)

    y = rng.standard_normal((batch, n_units, periods)).cumsum(axis=2)
    x = rng.standard_normal((batch, k, periods)).cumsum(axis=2)  # a mean of walks is a walk
    common = columns(np.concatenate([y.mean(axis=1, keepdims=True), x], axis=1))
    return columns(y), np.concatenate(
        [np.ones((batch, 1, nobs)), common.reshape(batch, -1, nobs)], axis=1
    )


def _mean_t(products, degrees):
    root = np.linalg.cholesky(products)
    return (root[..., -1, -2] / root[..., -1, -1]).mean(axis=1) * np.sqrt(degrees)


def cips_null(n_units, nobs, lags, k, reps, tuned, batch=20):
    """Solves every unit's normal equations or, if `tuned`, first projects the common regressors
    out of all units at once."""
    rng, draws = np.random.default_rng(0), []
    for _ in range(reps // batch):
        own, common = _draw(rng, batch, n_units, nobs, lags, k)
        if tuned:
            basis = np.linalg.qr(common.swapaxes(1, 2))[0]
            along = (own.reshape(batch, -1, nobs) @ basis).reshape(batch, n_units, lags + 2, -1)
            products = own @ own.swapaxes(2, 3) - along @ along.swapaxes(2, 3)
        else:
            design = np.concatenate([np.repeat(common[:, None], n_units, axis=1), own], axis=2)
            products = design @ design.swapaxes(2, 3)
        draws.append(_mean_t(products, nobs - common.shape[1] - lags - 1))
    return np.concatenate(draws)
