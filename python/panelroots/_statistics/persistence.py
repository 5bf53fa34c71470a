"""Median-unbiased roots and half-lives."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import pandas as pd

from .. import _core
from .._notes import Note
from .._options import (
    MAX_REPS,
    TRENDS,
    BadUnits,
    Columns,
    Lags,
    TrendName,
    choice,
    integer,
    number,
    seed_of,
    threads_of,
)
from .._panel.panel import period_length_of
from .._progress import Progress
from .._results.half_lives import ENDS
from .._results.persistence import Persistence
from .._version import __version__
from .catalogue import Entry, Family, catalogued
from .job import Job

if TYPE_CHECKING:
    from typing_extensions import Unpack

_PERSISTENCE = Entry(
    "persistence",
    "Median-unbiased roots and half-lives",
    short="Persistence",
    citation="Andrews (1993) and Hansen (1999)",
    family=Family.PERSISTENCE,
    hypotheses=None,
)


@catalogued(_PERSISTENCE)
def persistence(
    y: Any,
    *,
    trend: TrendName = "c",
    lags: Lags = "bic",
    max_lags: int | None = None,
    level: float = 0.95,
    reps: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    bad_units: BadUnits = "raise",
    **_: Unpack[Columns],
) -> Persistence:
    r"""How long shocks last: median-unbiased roots and half-lives, with intervals.

    The root is :math:`\rho_i`, the sum of the autoregressive coefficients, in

    .. math::
        y_{it} = d_t' \delta_i + \rho_i y_{i,t-1} + \sum_j \phi_{ij} \Delta y_{i,t-j} + e_{it}.

    Least squares understates it. The interval holds the roots up to 1 that a bootstrap t-test does
    not reject, and the estimate is as likely to be too high as too low. The draws keep the units'
    dependence and changing volatility. The half-life is the time until the response to a shock
    stays below one half, and is unbounded at a root of 1.

    Parameters
    ----------
    y : DataFrame, Series, array or Panel
        A panel, which may be ragged, or one series; or a long table, with `value` naming its
        column.
    lags : int, {"bic", "aic", "hqic", "maic", "t-stat"} or None
        The number of lagged differences, or the rule that chooses it for each unit. A rule takes no
        fewer than floor(4 (T/100)^(1/4)), within `max_lags`, since too few make intervals miss.
    level : float
        The coverage of the intervals, from 0.5 to 0.999.
    reps : int, optional
        The number of replications at each root. The default is 399, and more above 95% coverage.

    Returns
    -------
    Persistence
        It has each unit's root and half-life, those of a common root, and a lower bound on the
        share of stationary units.

    See Also
    --------
    ips : Tests whether every root is 1.
    stationary_units : Names the units that are stationary.

    References
    ----------
    Andrews (1993). Exactly median-unbiased estimation of first order autoregressive/unit root
    models. *Econometrica* 61.

    Hansen (1999). The grid bootstrap and the autoregressive model. *Review of Economics and
    Statistics* 81.

    Examples
    --------
    >>> found = pr.persistence(pr.datasets.parity(), value="q")
    >>> round(found.root, 2), round(found.half_life), found.time_unit
    (0.95, 15, 'years')
    """
    level = number("level", level, 0.5, 0.999)
    options: dict[str, Any] = {"trend": choice("trend", trend, TRENDS), "lags": lags}
    options |= {"max_lags": max_lags, "level": level, "seed": seed, "bad_units": bad_units}
    draws = 0 if reps is None else integer("reps", reps, 19, MAX_REPS)
    settings = level, draws, seed_of(seed), threads_of(threads)
    job = Job(y, None, _PERSISTENCE.match, options)
    with Progress("persistence") as progress:
        raw = job.attempt(
            lambda: _core.persistence(job.core_options(), job.y.values, *settings, progress)
        )
    names = [name + end for name in ("root", "half_life") for end in ENDS]
    rows, (length, unit) = pd.DataFrame(raw["rows"], columns=names), period_length_of(job.y)
    if unit:
        rows = rows.assign(**{unit + end: length * rows["half_life" + end] for end in ENDS})
    units = rows.iloc[:-1].set_axis(job.y.units).assign(lags=raw["lags"], nobs=raw["nobs"])
    notes = job.notes(raw)
    if draws not in (0, raw["reps"]):
        said = f"reps was raised to {raw['reps']:,}, the fewest that can settle {level=:g}."
        notes.append(Note(said, "option"))
    return Persistence(
        units=units,
        common=rows.iloc[-1].rename(None),
        stationary_share=raw["stationary_share"],
        time_unit=unit,
        y_name=None if job.y.name is None else str(job.y.name),
        options={**job.options, "reps": raw["reps"], "version": __version__},
        notes=tuple(notes),
        dropped=job.dropped,
    )
