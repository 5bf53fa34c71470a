"""Panels whose errors and levels are like those of real data, for the size study and the tests."""

import numpy as np
import pandas as pd

from panelroots._statistics.catalogue import CATALOGUE, Need, Null

BURN_IN = 60


def noise(rng, n, t):
    return rng.standard_normal((BURN_IN + t, n))


def autoregression(e, coefficients, lag=1):
    u = e.copy()
    for t in range(lag, len(u)):
        u[t] += coefficients * u[t - lag]
    return u


def moving_average(e, *coefficients):
    return e + sum(c * np.roll(e, lag, axis=0) for lag, c in enumerate(coefficients, 1))


def common(rng, n, t, count=1, low=0.5):
    return noise(rng, count, t) @ rng.uniform(low, 1.8, (count, n))


def volatility(t, first, last):
    """A smooth change of the standard deviation, centred a third of the way in."""
    share = 1 / (1 + np.exp(-20 * (np.arange(-BURN_IN, t) / t - 1 / 3)))
    return (first + (last - first) * share)[:, None]


def clustered(rng, n, t):
    """Heavy tails, with stochastic volatility."""
    return rng.standard_t(5, (BURN_IN + t, n)) * np.exp(autoregression(0.2 * noise(rng, n, t), 0.9))


def groups(rng, n, t):
    e, second = noise(rng, n, t), np.arange(n) >= n // 2
    return np.where(second, moving_average(e, -0.45), autoregression(e, 0.45))


def spreading(rng, n, t):
    """A common shock that reaches half the units a period late."""
    shocks = common(rng, n, t)
    return noise(rng, n, t) + np.where(np.arange(n) % 2, shocks, np.roll(shocks, 1, axis=0))


def all_at_once(rng, n, t):
    e = (clustered(rng, n, t) + common(rng, n, t, 2, -0.5)) * volatility(t, 2, 1)
    return autoregression(moving_average(e, rng.uniform(-0.4, 0.1, n)), rng.uniform(-0.1, 0.5, n))


KINDS = {
    "Gaussian": noise,
    "Positive AR": lambda r, n, t: autoregression(noise(r, n, t), r.uniform(0.2, 0.7, n)),
    "Negative AR": lambda r, n, t: autoregression(noise(r, n, t), r.uniform(-0.45, -0.15, n)),
    "Negative MA": lambda r, n, t: moving_average(noise(r, n, t), r.uniform(-0.6, -0.35, n)),
    "Longer negative MA": lambda r, n, t: moving_average(noise(r, n, t), -0.3, -0.25),
    "Seasonal": lambda r, n, t: autoregression(noise(r, n, t), r.uniform(0.3, 0.6, n), lag=4),
    "Two groups": groups,
    "Three factors": lambda r, n, t: noise(r, n, t) + common(r, n, t, 3, -0.8),
    "Persistent factor": lambda r, n, t: noise(r, n, t) + autoregression(common(r, n, t), 0.5),
    "Delayed factor": spreading,
    "Falling volatility": lambda r, n, t: noise(r, n, t) * volatility(t, 3, 1),
    "Rising volatility": lambda r, n, t: noise(r, n, t) * volatility(t, 1, 3),
    "Clustered volatility": clustered,
    "All at once": all_at_once,
}


def seasons(length, rng, n, t):
    """A pattern that the units share, and one of their own."""
    return (rng.normal(0, 1.5, (length, 1)) + rng.normal(size=(length, n)))[np.arange(t) % length]


def fading_growth(rng, n, t):
    return np.cumsum(1.5 * np.exp(-3 * np.arange(t) / t))[:, None] * rng.uniform(0.5, 1.5, n)


def business_cycle(rng, n, t):
    """A damped wave of about eight periods."""
    wave = noise(rng, 1, t)
    for k in range(2, len(wave)):
        wave[k] += 1.13 * wave[k - 1] - 0.64 * wave[k - 2]
    return wave[BURN_IN:] * rng.uniform(0.5, 1.5, n)


def slump(rng, n, t):
    """Half of it is made up a period later, and the rest the period after."""
    return np.roll(np.r_[1, 0.5, np.zeros(t - 2)], rng.integers(2, t - 4))[:, None] * rng.uniform(
        -10, -4, n
    )


#: Added to the levels of series with Gaussian errors.
FEATURES = {
    "Fading growth": fading_growth,
    "Business cycle": business_cycle,
    "Common slump": slump,
    "Quarterly seasons": lambda r, n, t: seasons(4, r, n, t),
    "Monthly seasons": lambda r, n, t: seasons(12, r, n, t),
    "Stray values": lambda r, n, t: r.choice([-10, 0, 10], (t, n), p=[0.005, 0.99, 0.005]),
    "Own cycles": lambda r, n, t: 0.7 * autoregression(noise(r, n, t), 0.7)[BURN_IN:],
    "Noise in some units": lambda r, n, t: r.normal(0, 2, (t, n)) * (np.arange(n) % 5 == 0),
}
_CALENDARS = {"Quarterly seasons": "Q", "Monthly seasons": "M"}


def series(kind, rng, n, t, root=1.0):
    """Units at their own levels and scales, with this autoregressive root. `kind` names errors or a
    feature; with seasons, the panel is a frame that has their calendar."""
    steps, scales = KINDS.get(kind, noise)(rng, n, t), np.exp(rng.normal(0, 0.4, n))
    y = autoregression(steps * scales, root)[BURN_IN:] + rng.uniform(-10, 10, n)
    if kind in FEATURES:
        y += FEATURES[kind](rng, n, t) * scales
    if kind in _CALENDARS:
        return pd.DataFrame(y, pd.period_range("2000", periods=t, freq=_CALENDARS[kind]))
    return y


def arguments(name, kind, rng, n, t, root=None):
    """The data for one test: under its null, or with `root` under its alternative. Stationary
    nulls have a root of 0.5."""
    stationary_null = CATALOGUE[name].null in (Null.STATIONARITY, Null.COINTEGRATION)
    own_root = (0.5 if root is None else 1.0) if stationary_null else 1.0 if root is None else root
    return rooted(name, kind, rng, n, t, own_root)


def rooted(name, kind, rng, n, t, root):
    """The data for one test, where y, or what x leaves of it, has this root."""
    entry = CATALOGUE[name]
    n = 1 if Need.ONE_SERIES in entry.needs else n
    y = series(kind, rng, n, t, root)
    if Need.REGRESSORS not in entry.needs:
        return (y,)
    x = series(kind, rng, n, t)
    return (y + x if root < 1 else y), x


def error_correcting(
    rng, units, periods, speeds=(0.2, 0.6), factor=1, spread=0, regressors=1, impact=0.5
):
    """y and a list of x. The mean long-run slope is 1, and `impact` comes at once. One common
    shock enters the errors, and another each x."""
    length = periods + 30

    def shocks():
        common = rng.standard_normal((length, 1)) * rng.normal(1, 0.5, units)
        return rng.standard_normal((length, units)) + factor * common

    speed, slope = rng.uniform(*speeds, units), rng.normal(1, spread, units)
    y, xs = shocks(), [shocks().cumsum(axis=0) for _ in range(regressors)]
    x = sum(xs)
    for t in range(1, length):
        y[t] += y[t - 1] - speed * (y[t - 1] - slope * x[t - 1]) + impact * (x[t] - x[t - 1])
    return y[30:], [v[30:] for v in xs]
