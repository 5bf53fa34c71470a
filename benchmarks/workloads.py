"""The panels that are timed."""

import numpy as np

import panelroots as pr

walks = pr.simulate.random_walks
AIC = {"lags": "aic", "max_lags": 8, "method": "asymptotic"}
FIXED = {"lags": 2, "method": "asymptotic"}


def autoregressive(units, periods, root, seed):
    y = np.random.default_rng(seed).standard_normal((periods, units))
    for t in range(1, periods):
        y[t] += root * y[t - 1]
    return y


def with_factor(units, periods, seed, persistence=0.0):
    rng = np.random.default_rng(seed)
    steps = rng.standard_normal((periods, units))
    steps += rng.standard_normal((periods, 1)) * rng.uniform(0.3, 1.0, units)
    for t in range(1, periods):
        steps[t] += persistence * steps[t - 1]
    return steps.cumsum(axis=0) * rng.uniform(0.01, 0.03, units) + rng.uniform(2, 6, units)


def macro(seed=0):
    """30 countries over 60 years, with a common factor and serially correlated growth."""
    return with_factor(30, 60, seed, persistence=0.3)


def ragged(y):
    """Half of the units begin late, and a fifth end early."""
    (periods, units), period = y.shape, np.arange(len(y))[:, None]
    rng, reach = np.random.default_rng(500), 2 * periods // 5
    first = np.where(rng.random(units) < 0.5, rng.integers(0, reach, units), 0)
    last = np.where(rng.random(units) < 0.2, rng.integers(periods - reach, periods, units), periods)
    return np.where((period >= first) & (period < last), y, np.nan)


def daily(seed=0):
    """Log prices of 500 stocks over 2,500 days, some of them listed late or delisted."""
    return ragged(with_factor(500, 2500, seed))


def micro(seed=0):
    """20,000 households over 10 years."""
    return walks(20_000, 10, seed=seed)
