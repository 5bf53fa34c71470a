"""The tests that a report adds once the order is settled. They change only its words."""

from __future__ import annotations

from dataclasses import replace

from .. import _core
from .._errors import PanelDataError, listed
from .._panel.panel import Panel
from .._results.break_dates import dates_text
from .._results.text import statistic_name
from .battery import UNIT_ROOTS, Battery
from .evidence import Finding
from .order import break_shift
from .selection import stationary_units

_LM_LEVEL = 0.01
_OF_THE_HEADLINE = ("pvalue_se", "pvalue_held", "pvalue_textbook", "disagreement")


def add_opinions(battery: Battery, x: dict[str, Panel]) -> None:
    e, some = battery.evidence, battery.thinned(battery.panel)
    if e.order in ("I(0)", "mixed"):
        e.stationary = stationary_units(e.results["ips"], e.level)
    if not e.reverts and e.rejects("panel_lm"):  # its own dates are poor for small shifts
        dated = battery.attempt("panel_kpss", some, shift=break_shift(battery), method="none")
        e.break_dates = dates_text((dated or e.results["panel_lm"]).details["breaks"])
    _dependence(battery, some)
    covariates, integrated = _split_regressors(battery, x)
    if e.finding is Finding.EXPLOSIVE:
        return
    if covariates:
        battery.record("pcadf", UNIT_ROOTS, battery.attempt("pcadf", battery.panel, covariates))
    if e.dependent:
        beside = {name: battery.thinned(panel) for name, panel in integrated.items()}
        result = battery.attempt("cips", some, beside or None)
        battery.record("cips", "own parts have unit roots", result)
    else:
        battery.record("llc", UNIT_ROOTS, battery.attempt("llc", some))
    if integrated and e.order in ("I(0)", "I(2)"):
        battery.notes.append("Cointegration with x was not tested: it needs I(1) series.")
    elif integrated:
        for test in ("pedroni", "westerlund"):
            result = battery.attempt(test, battery.panel, integrated)
            battery.record(test, "no cointegration with x", result)


def _dependence(battery: Battery, panel: Panel) -> None:
    """CD misses correlations that cancel, and the LM test finds them."""
    demeaned = _core.lacks_period_effects(battery.panel.values)  # some of the units may hide it
    e, result = battery.evidence, battery.attempt("cd", panel, demeaned=demeaned)
    label = statistic_name(result.headline) if result else "{}"
    battery.record("cd", "units are uncorrelated", result, label)
    if result is None or e.dependent:
        return
    statistic, pvalue = result.rows["scaled_lm"]
    if pvalue <= min(_LM_LEVEL, e.level):
        scaled = replace(
            result,
            statistic=statistic,
            pvalue=pvalue,
            critical_values={},
            tail="upper",
            details={k: v for k, v in result.details.items() if k not in _OF_THE_HEADLINE},
            _rows={"scaled_lm": (statistic, pvalue)},
        )
        battery.record("scaled_lm", "units are uncorrelated", scaled, "Scaled LM")


def _split_regressors(
    battery: Battery, x: dict[str, Panel]
) -> tuple[dict[str, Panel], dict[str, Panel]]:
    """Stationary covariates, and regressors with unit roots."""
    covariates: dict[str, Panel] = {}
    integrated: dict[str, Panel] = {}
    for name, panel in x.items():
        test = "adf" if panel.n_units == 1 else "ips"
        try:
            result = battery.call(test, panel)
        except PanelDataError as error:
            raise PanelDataError(
                f"{name} cannot be tested, so leave it out of x: {error}"
            ) from None
        if result.dropped:
            battery.notes.append(f"The test of {name} left out {listed(result.dropped)}.")
        key = f"{test}_{name}"
        key += "_x" * (key in ("ips_trend", "ips_no_trend", "ips_differences", "adf_average"))
        battery.record(key, f"{name} has unit roots", result, "{} on x: " + name)
        mostly = (result.units["pvalue"] <= 0.05).mean() > 0.5
        (covariates if result.reject(0.01) and mostly else integrated)[name] = panel
    return covariates, integrated
