"""Data-generating processes. Each returns arrays whose rows are periods and columns are units."""

from __future__ import annotations

from typing import NamedTuple

from .. import _core
from .._options import choice, flag, integer, meaning, number, seed_of
from .._panel.tables import Floats

_SERIAL = {"negative": -1, "none": 0, "positive": 1}
"""The sign of the errors' autocorrelation."""


class Draw(NamedTuple):
    """A panel with its regressors or covariates, to pass as `test(draw.y, draw.x)`."""

    y: Floats
    x: Floats | list[Floats]
    rho2: Floats | None = None
    """Costantini and Lupi's process only: each unit's true rho2."""


def _shape(n_units: int, n_periods: int, seed: int) -> _core.Shape:
    return _core.Shape(
        integer("n_units", n_units, 1, 10**9),
        integer("n_periods", n_periods, 1, 10**8),
        seed_of(seed),
    )


def _paper_options(serial: str, trend: str, stationary: bool) -> tuple[int, bool, bool]:
    return (
        meaning("serial", serial, _SERIAL),
        choice("trend", trend, ("c", "ct")) == "ct",
        flag("stationary", stationary),
    )


def random_walks(n_units: int, n_periods: int, seed: int = 0) -> Floats:
    """Independent Gaussian random walks that start from zero before the first period."""
    return autoregressive(n_units, n_periods, seed)


def autoregressive(
    n_units: int,
    n_periods: int,
    seed: int = 0,
    *,
    root: float = 1.0,
    share: float = 1.0,
    ar: float = 0.0,
    factor: float = 0.0,
    tail_degrees: int | None = None,
    late_scale: float = 1.0,
    burn_in: int = 0,
) -> Floats:
    """y(t) = root y(t-1) + u(t), where u(t) = ar u(t-1) + loading f(t) + e(t).

    The first `share` of the units have `root`, and the others 1. Loadings are `factor` times a
    uniform on [0.5, 1.5]. e is Student's t with `tail_degrees`, if given. Shocks in the second
    half are multiplied by `late_scale`. `burn_in` earlier periods are drawn and dropped.
    """
    return _core.autoregressive(
        _shape(n_units, n_periods, seed),
        number("root", root),
        number("share", share),
        number("ar", ar),
        number("factor", factor),
        0 if tail_degrees is None else integer("tail_degrees", tail_degrees, 1, 100),
        number("late_scale", late_scale),
        integer("burn_in", burn_in, 0, 10**6),
    )[0]


def levin_lin_chu(
    n_units: int, n_periods: int, seed: int = 0, *, stationary: bool = False
) -> Floats:
    """Levin, Lin and Chu (2002), section 4: random walks, or an AR(1) with root 0.9."""
    return autoregressive(
        n_units, n_periods, seed, root=0.9 if flag("stationary", stationary) else 1.0
    )


def pesaran(
    n_units: int,
    n_periods: int,
    seed: int = 0,
    *,
    dependence: str = "high",
    serial: str = "none",
    trend: str = "c",
    stationary: bool = False,
) -> Floats:
    """Pesaran (2007), section 6: one factor, with "low" or "high" `dependence`.

    `serial` is "none", "positive" or "negative". `stationary` draws roots on [0.85, 0.95].
    """
    high = choice("dependence", dependence, ("low", "high")) == "high"
    return _core.pesaran(
        _shape(n_units, n_periods, seed), high, *_paper_options(serial, trend, stationary)
    )[0]


def pesaran_smith_yamagata(
    n_units: int,
    n_periods: int,
    seed: int = 0,
    *,
    serial: str = "none",
    trend: str = "c",
    stationary: bool = False,
) -> Draw:
    """Pesaran, Smith and Yamagata (2013), section 5: two factors and one extra regressor.

    `stationary` draws roots on [0.90, 0.99].
    """
    y, x, _ = _core.pesaran_smith_yamagata(
        _shape(n_units, n_periods, seed), *_paper_options(serial, trend, stationary)
    )
    return Draw(y, x[0])


def costantini_lupi(
    n_units: int,
    n_periods: int,
    seed: int = 0,
    *,
    experiment: int = 1,
    n_stationary: int = 0,
    drift: bool = False,
) -> Draw:
    """Costantini and Lupi (2013), equations 11-13, experiments 1 to 6. `x` is common to all units.

    The paper's power experiments have `n_stationary=2`. `rho2` follows its equation 25, where the
    error has variance 1 - r^2; its Table 1 puts 1 there, and so prints higher values.
    """
    y, x, rho2 = _core.costantini_lupi(
        _shape(n_units, n_periods, seed),
        integer("experiment", experiment, 1, 6),
        integer("n_stationary", n_stationary, 0, 10**9),
        flag("drift", drift),
    )
    return Draw(y, x[0][:, 0], rho2)


def cointegrated(
    n_units: int,
    n_periods: int,
    seed: int = 0,
    *,
    k: int = 1,
    beta: float = 1.0,
    root: float = 0.0,
    endogeneity: float = 0.0,
    factor: float = 0.0,
) -> Draw:
    """y = unit effect + beta (x1 + ... + xk) + u, with walks x and u(t) = root u(t-1) + e(t).

    root=1 is no cointegration. `endogeneity` is the correlation of e with the shock of x1.
    `factor` weighs common shocks, as in `autoregressive`. `x` is a list.
    """
    y, x, _ = _core.cointegrated(
        _shape(n_units, n_periods, seed),
        integer("k", k, 1, 500),
        number("beta", beta),
        number("root", root),
        number("endogeneity", endogeneity),
        number("factor", factor),
    )
    return Draw(y, x)
