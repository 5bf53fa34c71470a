"""From a panel to a conclusion: which tests to run, and what they say together."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .._errors import OptionError, PanelDataError, counted, listed, quietly, shown, warn_user
from .._options import MAX_REPS, TRENDS, Columns, choice, integer, probability
from .._panel.align import Match, align, named_inputs
from .._panel.panel import Panel, as_panel, matrix_of, over, trimmed, with_values
from .._results.report import Report
from .._results.result import Result
from .._results.text import TREND_WORDS
from .._statistics.calling import user_facing
from .._statistics.cointegration import pedroni, westerlund
from .._statistics.covariates import adf, pcadf
from .._statistics.dependent import cips, csb
from .._statistics.diagnostics import cd
from .._statistics.factors import n_factors, panic
from .._statistics.independent import fisher, hadri, harris_tzavalis, ips, llc
from .callables import accepts
from .conclusion import Evidence, conclude
from .selection import stationary_units

if TYPE_CHECKING:
    from typing_extensions import Unpack

_UNIT_ROOTS = "all have a unit root"
_SHORT, _ENOUGH_FOR_FACTORS = 15, 20


class _Battery:
    """Runs tests on the units that the first one kept, and records what each was asked."""

    def __init__(self, panel: Panel, options: dict[str, Any]) -> None:
        # The report describes the panel once, so its notes need not recur in every result.
        self.panel, self.options = over(replace(matrix_of(panel), notes=())), options
        self.results: dict[str, Result] = {}
        self.questions: dict[str, str] = {}
        self.notes: list[str] = []

    def run(
        self, name: str, question: str, test: Callable[..., Result], *data: Any, **own: Any
    ) -> Result:
        options = {key: value for key, value in self.options.items() if accepts(test, key)}
        result = test(*(data or [self.panel]), **{**options, **own})
        self.results[name], self.questions[name] = result, question
        return result

    def attempt(
        self, name: str, question: str, test: Callable[..., Result], *data: Any, **own: Any
    ) -> Result | None:
        try:
            result = self.run(name, question, test, *data, **own)
        except PanelDataError as error:
            self.notes.append(f"{name} could not run: {error}")
            return None
        if result.dropped:
            self.notes.append(
                f"{name} also left out {listed(result.dropped)}; its result says why."
            )
        return result


def _drifts(panel: Panel) -> bool:
    """Whether the units drift: together, or each its own way, or along evident straight lines."""
    levels = pd.DataFrame(panel.values)
    changes = levels.diff()
    time = levels * 0 + np.arange(len(levels))[:, None]
    centred, time = (levels - levels.mean()) / levels.std(), (time - time.mean()) / time.std()
    explained = ((centred * time).sum() / (levels.count() - 1)) ** 2
    average = (changes / changes.std()).mean(axis=1)
    together = abs(average.mean()) > 3.5 * average.std() / np.sqrt(average.count())
    each = (changes.mean() ** 2 / changes.var() * changes.count()).mean() > 6
    return bool(together or each or explained.median() > 0.88)


def _reverts_to_trends(battery: _Battery, evidence: Evidence) -> bool:
    """Trends too slight to see can still pass for unit roots. The second look is held to a fifth
    of the level, so that it adds little to the chance of a false rejection."""
    if evidence.rejects_unit_roots:
        return False
    question, method = "unit roots, beside trends", evidence.deciding.method
    found = battery.attempt("ips_trend", question, ips, trend="ct", method=method)
    if found is not None and found.reject(evidence.level / 5):
        return True
    options = {"trend": "ct", "method": "bootstrap", "bandwidth": 0}
    evidence.around_trends = battery.attempt(
        "hadri_trend", "stationary around trends", hadri, **options
    )
    return False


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


def _test_levels(battery: _Battery, evidence: Evidence, extra: dict[str, Any]) -> None:
    panel, level = battery.panel, evidence.level
    if not evidence.dependent:
        evidence.main = battery.run("ips", _UNIT_ROOTS, ips)
        short = panel.n_periods < _SHORT and panel.is_balanced
        others = [llc, fisher, harris_tzavalis] if short else [llc, fisher]
        for test in others:
            evidence.add_support(battery.attempt(test.__name__, _UNIT_ROOTS, test))
        return
    # The bootstrap tests the series as they are; the others first remove what they share.
    observed = battery.run("ips_bootstrap", _UNIT_ROOTS, ips, method="bootstrap")
    question = "own parts have unit roots"
    evidence.observed = observed
    evidence.main = battery.attempt("cips", question, cips, panel, extra or None) or observed
    evidence.add_support(battery.attempt("csb", question, csb, panel, extra or None))
    if (
        panel.is_balanced
        and min(panel.shape) >= _ENOUGH_FOR_FACTORS
        and panel.values.size <= 50_000
    ):
        count = n_factors(panel, max_factors=5).n_factors
        if count > 1 + len(extra):
            battery.notes.append(
                f"Bai and Ng's criterion finds {count} common factors, and CIPS allows for "
                f"{1 + len(extra)}. PANIC allows for all; extra regressors in x would let CIPS."
            )
            evidence.add_support(battery.attempt("panic", question, panic, n_factors=count))
    if evidence.main.reject(level) and panel.is_balanced:
        average = panel.values.mean(axis=1)
        evidence.common = battery.attempt("adf_average", "their mean has a unit root", adf, average)


def _test_stationarity(battery: _Battery, evidence: Evidence) -> None:
    """The bootstrap allows for serial correlation, so a kernel would only cost power."""
    panel, trend = battery.panel, "ct" if evidence.trend == "ct" else "c"
    options = {"method": "bootstrap", "bandwidth": 0, "trend": trend}
    found = [battery.attempt("hadri", "all are stationary", hadri, **options)]
    if evidence.dependent and (panel.is_balanced or trend == "c"):
        # A common factor hides the units' own unit roots; removing the period means shows them.
        spread = np.nanstd(np.diff(panel.values, axis=0), axis=0)
        scaled = with_values(panel, (panel.values - np.nanmean(panel.values, axis=0)) / spread)
        question = "own parts are stationary"
        found.append(
            battery.attempt("hadri_demeaned", question, hadri, scaled, demean=True, **options)
        )
    evidence.stationarity = [result for result in found if result is not None]


def _split_regressors(battery: _Battery, x: Any) -> tuple[dict[str, Any], dict[str, Any]]:
    """Stationary covariates, and regressors with unit roots."""
    covariates: dict[str, Any] = {}
    integrated: dict[str, Any] = {}
    for name, item in named_inputs(x).items():
        panel = as_panel(item)
        if panel.n_units == 1:
            result = battery.run(f"adf_{name}", f"{name} has a unit root", adf, panel)
        else:
            result = battery.run(
                f"ips_{name}", f"{name} has unit roots", ips, panel, method="bootstrap"
            )
        mostly = (result.units["pvalue"] <= 0.05).mean() > 0.5
        (covariates if result.reject(0.01) and mostly else integrated)[name] = panel
    return covariates, integrated


def _enough_reps(reps: int | None, level: float) -> tuple[int | None, list[str]]:
    """Some steps test at a fifth of the level, which too few replications could never reach."""
    if level < 1e-4:
        raise OptionError(f"level must be at least 0.0001; got {level!r}")
    needed = math.ceil(5 / level) - 1
    if reps is None:  # a default run may stop after 199
        return None if needed <= 199 else max(needed, 1999), []
    if integer("reps", reps, 19, MAX_REPS) >= needed:
        return reps, []
    return needed, [f"reps was raised to {needed:,}, the fewest that can settle level={level:g}."]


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
    bad_units: str = "drop",
    **_: Unpack[Columns],
) -> Report:
    """Settles the order of integration of a panel, and says how sure that is.

    It tests for cross-section dependence, runs the unit-root tests that are valid given the
    answer, checks them with a bootstrapped stationarity test, and tests the differences.
    trend="auto" adds a linear trend if the series drift or revert to one. `lags=None` leaves each
    test its default.
    A variable in `x` that has unit roots serves CIPS and CSB and is tested for cointegration with
    the data; a stationary one is a covariate for pCADF. Units that cannot be tested are dropped
    and listed, unless bad_units="raise".
    """
    level, panel = probability("level", level), as_panel(data)
    reps, more_reps = _enough_reps(reps, level)
    automatic = choice("trend", trend, ("auto", *TRENDS)) == "auto"
    options = {
        "max_lags": max_lags,
        "reps": reps,
        "seed": seed,
        "threads": threads,
        "bad_units": bad_units,
    }
    options.update({} if lags is None else {"lags": lags})
    if x is not None:
        x = {r.name: r.panel for r in align(panel, x, Match.AVERAGES)}
    else:
        panel = trimmed(panel)
    with quietly():
        screen = {**options, "method": "none", "trend": "c" if automatic else trend}
        if automatic:
            kept = ips(panel, **screen).unit_labels  # type: ignore[arg-type]
            trend = screen["trend"] = "ct" if _drifts(panel.select(kept)) else "c"
        first = ips(panel, **screen)  # type: ignore[arg-type]
        if first.dropped:
            if x is not None:
                x = {
                    k: v.select(first.unit_labels) if v.units.equals(panel.units) else v
                    for k, v in x.items()
                }
            panel = panel.select(first.unit_labels)
        battery = _Battery(panel, {**options, "trend": trend})
        evidence = _gather(battery, x, level)
        why = (
            {"c": "no clear drift was found", "ct": "the series drift"}[trend]
            if automatic
            else "as asked"
        )
        if automatic and trend == "c" and _reverts_to_trends(battery, evidence):
            trend, why = "ct", "unit roots are rejected only once trends are allowed for"
            battery = _Battery(panel, {**options, "trend": trend})
            evidence = _gather(battery, x, level)
    if first.dropped:
        warn_user(f"Dropped {counted(len(first.dropped), 'unit')}: {listed(first.dropped)}.")
    order, conclusion = conclude(evidence)
    return Report(
        conclusion=conclusion,
        order=order,
        dependent=evidence.dependent,
        stationary_units=evidence.stationary if order in ("I(0)", "mixed") else [],
        results=battery.results,
        questions=battery.questions,
        description=_describe(panel, first.dropped, trend, why),
        notes=(*battery.notes, *more_reps),
        dropped=first.dropped,
        level=level,
        panel=Panel(panel),
    )


def _gather(battery: _Battery, x: Any, level: float) -> Evidence:
    panel, trend = battery.panel, battery.options["trend"]
    correlation = battery.attempt("cd", "units are uncorrelated", cd)
    evidence = Evidence(panel.n_units, panel.n_periods, trend, level, correlation)
    robust = {"method": "bootstrap"} if evidence.dependent else {}
    covariates, integrated = _split_regressors(battery, x)
    _test_levels(battery, evidence, integrated)
    if covariates:
        evidence.add_support(battery.attempt("pcadf", _UNIT_ROOTS, pcadf, panel, covariates))
    evidence.stationary = stationary_units(evidence.deciding, level)
    _test_stationarity(battery, evidence)
    if not evidence.rejects_unit_roots:
        question = "differences have unit roots"
        evidence.differences = battery.attempt(
            "ips_differences", question, ips, panel.diff(), trend="c", **robust
        )
    if integrated:
        for test in (pedroni, westerlund):
            result = battery.attempt(
                test.__name__, "no cointegration with x", test, panel, integrated, **robust
            )
            evidence.cointegration += [result] if result else []
    return evidence
