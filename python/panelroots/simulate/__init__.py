"""Simulated panels, and Monte Carlo experiments on them."""

from ._experiment import Experiment, experiment
from ._like_data import fitted_null
from ._processes import (
    Draw,
    autoregressive,
    cointegrated,
    costantini_lupi,
    levin_lin_chu,
    pesaran,
    pesaran_smith_yamagata,
    random_walks,
)

__all__ = [
    "Draw",
    "Experiment",
    "autoregressive",
    "cointegrated",
    "costantini_lupi",
    "experiment",
    "fitted_null",
    "levin_lin_chu",
    "pesaran",
    "pesaran_smith_yamagata",
    "random_walks",
]
