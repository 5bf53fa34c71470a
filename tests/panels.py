"""Panels and lists of tests that many test files use."""

import numpy as np

import panelroots as pr
from panelroots._statistics.catalogue import CATALOGUE, TESTS, Family, Need


def needing(need):
    return [name for name in TESTS if need in CATALOGUE[name].needs]


SINGLE = needing(Need.ONE_SERIES)
COINTEGRATION = needing(Need.REGRESSORS)
BALANCED_ONLY = needing(Need.BALANCE)
FACTOR = [name for name in TESTS if CATALOGUE[name].family is Family.FACTORS]
BREAKS = [name for name in TESTS if CATALOGUE[name].family is Family.BREAKS]
PANEL_TESTS = [name for name in TESTS if name not in SINGLE]
RAGGED_TESTS = [name for name in PANEL_TESTS if name not in BALANCED_ONLY]
SHAPES = ["balanced", "ragged", "gapped"]


def panel(shape="balanced", seed=0, n_units=11, n_periods=64):
    """Serially correlated and dependent, with units at different levels and scales."""
    rng = np.random.default_rng(seed)
    y = pr.simulate.autoregressive(
        n_units, n_periods, seed, ar=0.4, factor=0.7, root=0.9, share=0.4
    )
    return with_holes(y * rng.uniform(0.5, 2, n_units) + rng.normal(0, 3, n_units), shape)


def with_holes(y, shape):
    y = y.copy()
    for unit in range(0, y.shape[1], 2) if shape != "balanced" else ():
        y[: unit % 9, unit] = y[len(y) - unit % 3 * 2 :, unit] = np.nan
    for unit in range(0, y.shape[1], 3) if shape == "gapped" else ():
        y[20 + unit % 20 : 21 + unit % 20 + unit % 2, unit] = np.nan
    return y


def takes(name, keyword):
    return CATALOGUE[name].takes(keyword)


def call(name, y, x=None, **options):
    """Any test on `y`, with a regressor where it needs one."""
    if name in COINTEGRATION and x is None:
        x = pr.simulate.random_walks(y.shape[1], len(y), 99) + 0 * np.asarray(y, dtype=float)
    return TESTS[name](y, *([x] if name in COINTEGRATION else []), **options)


def values(result):
    return result.statistics["statistic"].to_numpy()
