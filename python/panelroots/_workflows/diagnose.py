"""From a panel to a report on its order of integration."""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import _core
from .._errors import OptionError, counted, listed, quietly, shown, warn_user
from .._options import MAX_REPS, TRENDS, Columns, choice, integer, probability, threads_of
from .._panel.align import Match, align, remarks_of
from .._panel.panel import Panel, as_panel, matrix_of, over, remarked, trimmed
from .._results.report import Report
from .._results.text import TREND_WORDS
from .._statistics.calling import user_facing
from .._statistics.independent import ips
from . import conclusion
from .battery import Battery
from .evidence import SECOND_LOOK
from .methods import methods

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _drifts(panel: Panel, threads: int | None) -> bool:
    """Whether the units drift: together, or each its own way, or along evident straight lines."""
    common, own, straight = _core.drift_signs(panel.values, threads_of(threads))
    return abs(common) > 3.5 or own > 6 or straight > 0.88


def _describe(
    panel: Panel, dropped: dict[Hashable, str], trend: str, why: str
) -> list[tuple[str, str]]:
    observed = ~np.isnan(panel.values)
    lengths = observed.sum(axis=0)
    spans = len(observed) - observed.argmax(axis=0) - observed[::-1].argmax(axis=0)
    gapped = panel.units[spans > lengths]
    shape = (
        "balanced"
        if observed.all()
        else f"ragged, {lengths.min()} to {lengths.max()} observations a unit"
    )
    size = f"{counted(panel.n_units, 'unit')}, {counted(panel.n_periods, 'period')}"
    span = f"from {shown(panel.periods[0])} to {shown(panel.periods[-1])}"
    lines = [("Data", f"{size} {span}; {shape}")]
    lines += [("Read", " ".join(panel.notes))] if panel.notes else []
    if len(gapped):
        missing = counted((spans - lengths).sum(), "value")
        lines.append(("Gaps", f"{missing} within {listed(gapped)}; lags never reach across them"))
    if dropped:
        reasons = "; ".join(f"{shown(unit)} {reason}" for unit, reason in list(dropped.items())[:5])
        lines.append(
            ("Dropped", f"{counted(len(dropped), 'unit')}: {reasons}{'; ...' * (len(dropped) > 5)}")
        )
    return [*lines, ("Model", f"{TREND_WORDS[trend]} ({why})")]


def _enough_reps(reps: int | None, level: float) -> tuple[int | None, list[str]]:
    """A second look tests at a fifth of the level, which few replications could never reach."""
    if level < 1e-4:
        raise OptionError(f"level must be at least 0.0001; got {level!r}")
    needed = math.ceil(round(1 / (SECOND_LOOK * level), 6)) - 1
    if reps is None:  # a default run may stop after 99
        return None if needed <= 99 else max(needed, 1999), []
    if integer("reps", reps, 19, MAX_REPS) >= needed:
        return reps, []
    return needed, [f"reps was raised to {needed:,}, the fewest that can settle level={level:g}."]


def _screen(panel: Panel, trend: str, options: dict[str, Any]) -> tuple[str, dict[Hashable, str]]:
    """The model to try first, and the units that cannot be tested under it."""
    options = {**options, "method": "none", "reps": None}
    first = ips(panel, trend="c" if trend == "auto" else trend, **options)
    if trend != "auto":
        return trend, first.dropped
    if not _drifts(panel.drop(list(first.dropped)), options["threads"]):
        return "c", first.dropped
    return "ct", ips(panel, trend="ct", **options).dropped


def _bare(panel: Panel, dropped: dict[Hashable, str]) -> Panel:
    """Without notes or remarks, which the report gives once and not under every test."""
    return remarked(over(replace(matrix_of(panel.drop(list(dropped))), notes=()), panel.name), ())


@user_facing
def diagnose(
    data: Any,
    x: Any = None,
    *,
    trend: str = "auto",
    lags: str | int | None = None,
    max_lags: int | None = None,
    level: float = 0.05,
    reps: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    permanent: float = 0.1,
    max_root: float | None = None,
    seasons: int | None = None,
    bad_units: str = "drop",
    **_: Unpack[Columns],
) -> Report:
    """Settles the order of integration of a panel, and says how sure that is.

    The IPS test, under a null fitted to the panel, decides whether every unit has a unit root.
    Tests of stationarity, of the differences, of breaks and of dependence then refine the answer;
    none of them can turn a unit root into a finding of stationarity.

    Parameters
    ----------
    x : optional
        Further variables. One with unit roots is tested for cointegration with the data, and
        serves CIPS; a stationary one is a covariate for pCADF.
    trend : {"auto", "n", "c", "ct"}
        "auto" adds linear trends if the series drift, or revert only to trends.
    lags : str or int, optional
        For every test that takes them. None leaves each its default.
    level : float
        The chance of calling a panel of unit roots "I(0)" or "mixed".
    bad_units : {"drop", "raise"}
        Whether units that cannot be tested are left out and listed, or raise an error.

    Returns
    -------
    Report
        `order` is "I(0)", "I(1)", "I(2)", "mixed" or "inconclusive". `results["ips"]` decided it.

    Examples
    --------
    >>> report = pr.diagnose(pr.simulate.autoregressive(10, 50, root=0.3), reps=99)
    >>> report.answer
    'The series look stationary, I(0).'
    """
    level, panel = probability("level", level), as_panel(data)
    reps, more_reps = _enough_reps(reps, level)
    trend = choice("trend", trend, ("auto", *TRENDS))
    options: dict[str, Any] = {"max_lags": max_lags, "reps": reps, "seed": seed, "threads": threads}
    options |= {"bad_units": bad_units, **({} if lags is None else {"lags": lags})}
    options |= {"permanent": permanent, "max_root": max_root, "seasons": seasons}
    regressors = align(panel, x, Match.AVERAGES)
    panel = panel if regressors else trimmed(panel)
    with quietly():
        first, dropped = _screen(_bare(panel, {}), trend, options)
        tested = _bare(panel, dropped)
        battery = Battery(tested, first, level, options)
        own = {r.name: _bare(r.panel, dropped if r.follows_y else {}) for r in regressors}
        evidence = battery.run(own, may_add_trends=trend == "auto" and first == "c")
    if dropped:
        warn_user(f"Dropped {counted(len(dropped), 'unit')}: {listed(dropped)}.")
    remarks = remarks_of(panel, regressors)
    why = "no clear drift was found" if first == "c" else "the series drift"
    if evidence.trend != first:
        why = "unit roots are rejected only once trends are allowed for"
    kept = over(replace(matrix_of(tested), notes=panel.notes), panel.name)
    answer, advice = conclusion.answer(evidence, bool(remarks)), conclusion.advice(evidence)
    reasons = conclusion.reasons(evidence)
    return Report(
        conclusion=" ".join([answer, *reasons, advice]),
        order=evidence.order,
        dependent=evidence.dependent,
        stationary_units=evidence.stationary,
        results=evidence.results,
        questions=evidence.questions,
        description=_describe(
            kept, dropped, evidence.trend, why if trend == "auto" else "as asked"
        ),
        notes=(*remarks, *battery.notes, *more_reps),
        dropped=dropped,
        level=level,
        panel=Panel(kept),
        answer=answer,
        advice=advice,
        reasons=reasons,
        methods=methods(evidence),
        labels=evidence.labels,
    )
