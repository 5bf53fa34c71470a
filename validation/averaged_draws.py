"""The Gaussian nulls of CIPS and CSB, simulated at designs that are spread over their range."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special, stats

from panelroots import _core

Array = NDArray[np.float64]

PROBITS = np.linspace(-3.8, 3.8, 39)
TRENDS = (_core.Trend.none, _core.Trend.constant, _core.Trend.linear)  # by number of terms
#: Those of `truncated` in cpp/src/unitroot/each_unit.cpp, by number of terms.
BOUNDS = ((-6.12, 4.16), (-6.19, 2.61), (-6.42, 1.70))
DESIGNS = 640
MOST_COEFFICIENTS = 150
# Each is a quantile function, given at even steps. Most designs are of the sizes that users have.
UNITS = (1.6, 4, 7, 11, 16, 23, 33, 50, 80, 180, 2000)
DEGREES = (2.6, 4.5, 7, 11, 16, 23, 34, 52, 90, 200, 1000)
LAGS = (0, 0, 0, 0.7, 1.3, 2, 3, 4.2, 6, 10, 25)
REGRESSORS = (0, 0, 0, 0.3, 0.9, 1.5, 2.3, 3.2, 4.6, 8, 21)


class Design(NamedTuple):
    units: float
    rows: float
    lags: int
    k: int
    degrees: float


class Simulated(NamedTuple):
    """One law at one design: its quantiles at PROBITS, and the independent draws they are worth."""

    design: Design
    quantiles: Array
    draws: float


def designs(test: str, terms: int, seed: int) -> Iterator[Design]:
    """An endless even spread, by a Halton sequence."""
    sequence = stats.qmc.Halton(4, scramble=False).fast_forward(seed % 100_000)
    steps = np.linspace(0, 1, len(UNITS))
    while True:
        units, degrees, lags, k = (
            round(np.expm1(np.interp(share, steps, np.log1p(values))))
            for share, values in zip(
                sequence.random()[0], (UNITS, DEGREES, LAGS, REGRESSORS), strict=True
            )
        )
        fixed = terms + 2 * k + 3 if test == "cips" else terms + k
        coefficients = fixed + (k + 2) * lags
        if coefficients <= MOST_COEFFICIENTS:
            yield Design(units, degrees + coefficients, lags, k, degrees)


def unit_statistics(test: str, terms: int, design: Design, seed: int) -> Array:
    """A row a panel. Dear designs get fewer panels, by the root of their cost."""
    units, rows, lags, k, degrees = design
    cost = (units + 8) * (rows + 10) * (1 + (rows - degrees) / 12)
    panels = int(np.clip(250_000 / np.sqrt(cost), 200, 20_000))
    options = _core.Options([TRENDS[terms]], _core.LagRule.fixed, [lags])
    plain = _core.Averaging([], [], False, False)
    statistic = _core.cips(options, plain, False) if test == "cips" else _core.csb(options, plain)
    periods = int(rows) + lags + 1
    x = [np.zeros((periods, 1))] * k  # the mean of many walks is one walk
    return _core.null_unit_statistics(statistic, np.zeros((periods, int(units))), panels, seed, x)


def laws_of(test: str, terms: int, units: Array) -> dict[str, Array]:
    """Draws of each law, in the form that AveragedDistribution describes."""
    if test == "csb":
        return {"csb": np.log(units.mean(axis=1))}
    p = np.empty(units.size)
    p[np.argsort(units, axis=None)] = (np.arange(units.size) + 0.5) / units.size
    p = np.clip(p, 1e-6, 1 - 1e-6).reshape(units.shape)
    return {
        "cadf": units.ravel(),
        "cips": units.mean(axis=1),
        "truncated": units.clip(*BOUNDS[terms]).mean(axis=1),
        "cp": -np.log(-np.log(p).mean(axis=1)),
        "cz": special.ndtri(p).mean(axis=1),
    }


def simulate(test: str, terms: int, seed: int) -> dict[str, list[Simulated]]:
    """Each law of a test, at DESIGNS designs."""
    found: dict[str, list[Simulated]] = {}
    for number, design in zip(range(DESIGNS), designs(test, terms, seed), strict=False):
        units = unit_statistics(test, terms, design, seed + number)
        for name, draws in laws_of(test, terms, units).items():
            quantiles = np.quantile(draws, special.ndtr(PROBITS), method="median_unbiased")
            # A panel's units share its averages, so many of them are worth only a few draws.
            worth = len(units) * (min(design.units / 2, 8) if name == "cadf" else 1)
            found.setdefault(name, []).append(Simulated(design, quantiles, worth))
    return found
