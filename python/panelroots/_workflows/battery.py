"""Runs the tests that `diagnose` needs, and no others."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from .. import _core
from .._errors import PanelDataError, listed
from .._panel.panel import Panel, part, remarked, with_values
from .._results.break_dates import dates_text
from .._results.result import Result
from .._statistics.catalogue import CATALOGUE, Null
from .evidence import LM_LEVEL, SECOND_LOOK, Evidence
from .selection import stationary_units

_UNIT_ROOTS = "all have a unit root"
#: Beyond this many values, optional tests are left to the user, and the rest get few replications.
_LARGE = 60_000
#: The most replications that the deciding test gets by default, beyond that many values.
_HUGE, _REPS_IF_HUGE = 500_000, 499
_FEWEST_REPS = 99
_OF_THE_HEADLINE = ("pvalue_se", "pvalue_held", "pvalue_textbook", "disagreement")
_FEW_FOR_DIFFERENCES, _FEW_FOR_BREAKS = 15, 25


def _stationarity_test_holds(units: int, periods: int) -> bool:
    """Its null must copy the units' persistence, which a short series measures with a bias that
    the statistic multiplies by sqrt(N)."""
    return periods >= 20 and units <= periods**2 / 8


class Battery:
    """`options` go to every test that takes them. `notes` says what could not be done."""

    def __init__(self, panel: Panel, trend: str, level: float, options: dict[str, Any]) -> None:
        periods = int(np.median((~np.isnan(panel.values)).sum(axis=0)))
        self.evidence = Evidence(panel.n_units, periods, trend, level)
        self.notes: list[str] = []
        self._panel, self._options = panel, options
        self._large = panel.values.size > _LARGE
        self._some = panel
        if (
            panel.values.size > _HUGE
            and (count := max(20, _LARGE // panel.n_periods)) < panel.n_units
        ):
            self._some = remarked(
                part(panel, columns=np.arange(count) * panel.n_units // count), ()
            )
            self.notes.append(
                f"To save time, any tests of stationarity and of the differences used {count:,} of "
                f"the {panel.n_units:,} units, evenly spread."
            )

    def _call(self, test: str, *data: Any, **own: Any) -> Result:
        entry = CATALOGUE[test]
        shared = {**self._options, "trend": self.evidence.trend}
        if self._large and shared["reps"] is None:
            shared["reps"] = _FEWEST_REPS
        if entry.null is not Null.STATIONARITY:
            del shared["max_root"]
        options = {key: value for key, value in shared.items() if entry.takes(key)}
        result: Result = entry.function(*(data or [self._panel]), **{**options, **own})
        return result

    def _attempt(self, test: str, *data: Any, **own: Any) -> Result | None:
        label = CATALOGUE[test].short
        try:
            result = self._call(test, *data, **own)
        except PanelDataError as error:
            self.notes.append(f"{label} could not run: {error}")
            return None
        if result.dropped:
            self.notes.append(f"{label} left out {listed(result.dropped)}; its result says why.")
        return result

    def _record(self, key: str, question: str, result: Result | None, label: str = "{}") -> None:
        """`label` has {} for the name of the test."""
        if result is not None:
            e, name = self.evidence, CATALOGUE[result.options["function"]].short
            e.results[key], e.questions[key] = result, question
            e.labels[key] = label.replace("{}", name, 1)

    def run(self, x: dict[str, Panel], may_add_trends: bool) -> Evidence:
        e = self.evidence
        self._levels(may_add_trends)
        self._dependence()
        self._stationarity()
        if e.reverts:
            e.stationary = stationary_units(e.results["ips"], e.level)
        else:
            self._differences()
        self._breaks()
        covariates, integrated = self._split_regressors(x)
        self._second_opinions(covariates, integrated)
        if integrated and e.order not in ("I(0)", "I(2)"):
            for test in ("pedroni", "westerlund"):
                result = self._attempt(test, self._panel, integrated)
                self._record(test, "no cointegration with x", result)
        elif integrated:
            self.notes.append("Cointegration with x was not tested: it needs I(1) series.")
        return e

    def _deciding(self) -> Result:
        reps = self._options["reps"]
        if reps is not None or self._panel.values.size <= _HUGE:
            return self._call("ips", reps=reps)
        result = self._call("ips")
        doubtful = 1 / (_FEWEST_REPS + 1) < result.pvalue <= 3 * self.evidence.level
        return self._call("ips", reps=_REPS_IF_HUGE) if doubtful else result

    def _levels(self, may_add_trends: bool) -> None:
        """Trends too slight to see can pass for unit roots, so two models may share the level."""
        e, first = self.evidence, self._deciding()
        e.share = 1 - SECOND_LOOK if may_add_trends else 1
        self._record("ips", _UNIT_ROOTS, first)
        if e.reverts or not may_add_trends:
            return
        second = self._attempt("ips", trend="ct")
        if second is not None and second.reject(e.bar(SECOND_LOOK)):
            e.trend, e.share = "ct", SECOND_LOOK
            self._record("ips", _UNIT_ROOTS, second)
            self._record("ips_no_trend", _UNIT_ROOTS, first, "{} without trends")
        else:
            self._record("ips_trend", _UNIT_ROOTS, second, "{} with trends")

    def _stationarity(self) -> None:
        e = self.evidence
        e.stationarity_trusted = _stationarity_test_holds(self._some.n_units, e.n_periods)
        if not e.stationarity_trusted:
            return
        # The fitted null allows for serial correlation, so a kernel would only cost power.
        panel, options = self._some, {"trend": "ct" if e.trend == "ct" else "c", "bandwidth": 0}
        self._record("hadri", "all are stationary", self._attempt("hadri", panel, **options))
        if not (e.accepts("hadri") and e.dependent and (panel.is_balanced or e.trend != "ct")):
            return
        # A common factor hides the units' own unit roots; removing the period means shows them.
        spread = np.nanstd(np.diff(panel.values, axis=0), axis=0)
        scaled = with_values(panel, (panel.values - np.nanmean(panel.values, axis=0)) / spread)
        result = self._attempt("hadri", remarked(scaled, ()), demean=True, **options)
        self._record("hadri_demeaned", "own parts are stationary", result, "{} on own parts")

    def _differences(self) -> None:
        changes = self._some.diff()
        result = self._attempt("ips", changes, trend="c")
        self._record("ips_differences", _UNIT_ROOTS, result, "{} on differences")
        long = self.evidence.n_periods >= _FEW_FOR_DIFFERENCES
        stationary = _core.plainly_stationary(changes.values, False)
        self.evidence.differences_wander = long and not stationary

    def _breaks(self) -> None:
        """A break can hide mean reversion from IPS, and make Hadri's test reject."""
        e = self.evidence
        test = "panel_kpss" if e.reverts else "panel_lm"
        if e.order in ("I(0)", "I(2)"):
            return
        shift = "both" if e.trend == "ct" else "level"
        if e.n_periods < _FEW_FOR_BREAKS:
            self.notes.append(f"Breaks were not looked for: that needs {_FEW_FOR_BREAKS} periods.")
        elif self._large:
            self.notes.append(
                f"Breaks were not looked for, to save time on so large a panel; {test} does that."
            )
        else:
            question = "all are stationary" if e.reverts else _UNIT_ROOTS
            result = self._attempt(test, breaks=1, shift=shift)
            self._record(test, question, result, "{} with a break")
            if result is not None:  # the dates of the LM test are poor estimates of small shifts
                dated = self._attempt("panel_kpss", breaks=1, shift=shift, method="none", reps=None)
                e.break_dates = dates_text((dated or result).details["breaks"])

    def _dependence(self) -> None:
        """CD misses correlations that cancel; the LM test finds them where its p-value is sound."""
        e = self.evidence
        quick = {"lm": False, "method": "asymptotic", "reps": None} if self._large else {}
        result = self._attempt("cd", **quick)
        self._record("cd", "units are uncorrelated", result)
        if result is None or result.method == "asymptotic" or e.dependent:
            return
        statistic, pvalue = result.rows["scaled_lm"]
        if pvalue <= min(LM_LEVEL, e.level):
            scaled = replace(
                result,
                statistic=statistic,
                pvalue=pvalue,
                critical_values={},
                tail="upper",
                details={k: v for k, v in result.details.items() if k not in _OF_THE_HEADLINE},
                _rows={"scaled_lm": (statistic, pvalue)},
            )
            self._record("scaled_lm", "units are uncorrelated", scaled, "Scaled LM")

    def _split_regressors(self, x: dict[str, Panel]) -> tuple[dict[str, Panel], dict[str, Panel]]:
        """Stationary covariates, and regressors with unit roots."""
        covariates: dict[str, Panel] = {}
        integrated: dict[str, Panel] = {}
        for name, panel in x.items():
            test = "adf" if panel.n_units == 1 else "ips"
            try:
                result = self._call(test, panel)
            except PanelDataError as error:
                raise PanelDataError(
                    f"{name} cannot be tested, so leave it out of x: {error}"
                ) from None
            if result.dropped:
                self.notes.append(f"The test of {name} left out {listed(result.dropped)}.")
            key = f"{test}_{name}"
            key += "_x" * (key in ("ips_trend", "ips_no_trend", "ips_differences"))
            self._record(key, f"{name} has unit roots", result, "{} on x: " + name)
            mostly = (result.units["pvalue"] <= 0.05).mean() > 0.5
            (covariates if result.reject(0.01) and mostly else integrated)[name] = panel
        return covariates, integrated

    def _second_opinions(self, covariates: dict[str, Panel], integrated: dict[str, Panel]) -> None:
        if covariates:
            self._record("pcadf", _UNIT_ROOTS, self._attempt("pcadf", self._panel, covariates))
        if self._large:
            return
        if self.evidence.dependent:
            result = self._attempt("cips", self._panel, integrated or None)
            self._record("cips", "own parts have unit roots", result)
        else:
            self._record("llc", _UNIT_ROOTS, self._attempt("llc"))
