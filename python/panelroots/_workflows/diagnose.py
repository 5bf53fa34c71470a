"""From a panel to a report on its order of integration."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from .._errors import counted, listed, quietly, shown, warn_user
from .._notes import Note
from .._options import TRENDS, Columns, choice, probability
from .._panel.align import Match, align, remarks_of
from .._panel.panel import Panel, as_panel, matrix_of, over, trimmed
from .._results.report import Report
from .._results.text import TREND_WORDS
from .._statistics.calling import user_facing
from . import conclusion
from .battery import bare
from .methods import methods
from .opinions import add_opinions
from .order import settle
from .speed import half_life

if TYPE_CHECKING:
    from typing_extensions import Unpack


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

    The IPS test, under a null fitted to the panel, asks whether every unit has a unit root. Tests
    of stationarity, of the units' average, of the differences and of breaks then refine the answer,
    but none can turn a unit root into a finding of stationarity. `table` uses the same rule.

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
        `order` is "I(0)", "I(1)", "I(2)", "mixed", "explosive" or "inconclusive".

    Examples
    --------
    >>> report = pr.diagnose(pr.simulate.autoregressive(10, 50, root=0.3), reps=99)
    >>> report.answer
    'The series look stationary, I(0).'
    """
    level, panel = probability("level", level), as_panel(data)
    trend = choice("trend", trend, ("auto", *TRENDS))
    options: dict[str, Any] = {"max_lags": max_lags, "reps": reps, "seed": seed, "threads": threads}
    options |= {"bad_units": bad_units, **({} if lags is None else {"lags": lags})}
    options |= {"permanent": permanent, "max_root": max_root, "seasons": seasons}
    regressors = align(panel, x, Match.AVERAGES)
    panel = panel if regressors else trimmed(panel)
    with quietly():
        battery, dropped = settle(panel, trend, level, options)
        own = {r.name: bare(r.panel, dropped if r.follows_y else {}) for r in regressors}
        add_opinions(battery, own)
        speed = half_life(battery)
    evidence, used = battery.evidence, battery.options["reps"]
    if reps not in (None, used):
        said = f"reps was raised to {used:,}, the fewest that can settle {level=:g}."
        battery.notes.append(Note(said, "option"))
    if dropped:
        warn_user(f"Dropped {counted(len(dropped), 'unit')}: {listed(dropped)}.")
    remarks = remarks_of(panel, regressors)
    why = "the series drift" if evidence.trend == "ct" else "no clear drift was found"
    if "ips_no_trend" in evidence.results:
        why = "unit roots are rejected only once trends are allowed for"
    kept = over(replace(matrix_of(battery.panel), notes=panel.notes), panel.name)
    answer, advice = conclusion.answer(evidence, bool(remarks)), conclusion.advice(evidence)
    reasons = (*conclusion.reasons(evidence), *speed)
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
        notes=(*remarks, *battery.notes),
        dropped=dropped,
        level=level,
        panel=Panel(kept),
        answer=answer,
        advice=advice,
        reasons=reasons,
        methods=methods(evidence),
        labels=evidence.labels,
    )
