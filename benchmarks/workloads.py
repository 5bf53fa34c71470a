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


def _with_factor(units, periods, rng, persistence=0.0):
    steps = rng.standard_normal((periods, units))
    steps += rng.standard_normal((periods, 1)) * rng.uniform(0.3, 1.0, units)
    for t in range(1, periods):
        steps[t] += persistence * steps[t - 1]
    return steps.cumsum(axis=0) * rng.uniform(0.01, 0.03, units) + rng.uniform(2, 6, units)


def macro(seed=0):
    """30 countries over 60 years, with a common factor and serially correlated growth."""
    return _with_factor(30, 60, np.random.default_rng(seed), persistence=0.3)


def daily(seed=0):
    """Log prices of 500 stocks over 2,500 days. Half are listed late, and a fifth delisted."""
    listing, day = np.random.default_rng(500), np.arange(2500)[:, None]
    first = np.where(listing.random(500) < 0.5, listing.integers(0, 1000, 500), 0)
    last = np.where(listing.random(500) < 0.2, listing.integers(1500, 2500, 500), 2500)
    prices = _with_factor(500, 2500, np.random.default_rng(seed))
    return np.where((day >= first) & (day < last), prices, np.nan)


def micro(seed=0):
    """20,000 households over 10 years."""
    return walks(20_000, 10, seed=seed)
