"""Simulated rejection rates, and bounds on them from their Monte Carlo error."""

import numpy as np
from scipy.stats import norm


def margin(panels, rates=1, shared_draws=None):
    """How far the furthest of so many true 5% rates strays, in all but one run in 200.

    Null draws that all the panels share add their own error.
    """
    variance = 0.05 * 0.95 * (1 / panels + (1 / shared_draws if shared_draws else 0))
    found = norm.isf(0.005 / rates) * np.sqrt(variance)
    assert found < 0.05, "so few panels would let a doubled rate pass"
    return found


def near_five_percent(rates, panels, shared_draws=None):
    return np.abs(np.subtract(rates, 0.05)).max() < margin(panels, np.size(rates), shared_draws)


def at_most(ceiling, rates, panels):
    stretch = np.sqrt(ceiling * (1 - ceiling) / (0.05 * 0.95))
    return np.max(rates) < ceiling + stretch * margin(panels, np.size(rates))


def at_most_five_percent(rates, panels):
    return at_most(0.05, rates, panels)


def share(event, panels):
    return np.mean([event(np.random.default_rng(seed), seed) for seed in range(panels)], axis=0)


def rejects(test, *data, seed, reps=19, **options):
    return test(*data, reps=reps, seed=seed, threads=1, **options).pvalue <= 0.05
