"""The rule that gives a panel its order of integration, in a report and in a table alike."""

from __future__ import annotations

import math
from collections.abc import Hashable
from typing import Any

import numpy as np

from .. import _core
from .._errors import OptionError
from .._options import INFERENCE_DEFAULTS, MAX_REPS, integer, threads_of
from .._panel.panel import Panel, remarked, with_values
from .._statistics.independent import ips
from .battery import UNIT_ROOTS, Battery, bare
from .evidence import SECOND_LOOK, Finding

#: The options that the rule passes to its tests.
OPTIONS = "lags max_lags reps seed threads permanent max_root seasons bad_units".split()
#: The standard normal's upper 1% and 5% points.
_Z_1, _Z_5 = 2.326, 1.645
#: "mixed" needs at least this estimated share of units with a unit root.
_LEAST_SHARE = 0.2
#: Above this p-value of IPS, the levels are typical of unit roots even where Hadri's test is weak.
_TYPICAL = 0.25
#: Series that revert go straight to the second, since their units' p-values are read.
_BREAK_REPS = (49, 199)


def enough_reps(reps: int | None, level: float) -> int | None:
    """A second look tests at a fifth of the level, which few replications could never reach."""
    if level < 1e-4:
        raise OptionError(f"level must be at least 0.0001; got {level!r}")
    needed = math.ceil(round(1 / (SECOND_LOOK * level), 6)) - 1
    if reps is None:  # a default run may stop after 99
        return None if needed <= 99 else max(needed, 1999)
    return max(integer("reps", reps, 19, MAX_REPS), needed)


def settle(
    panel: Panel, trend: str, level: float, options: dict[str, Any]
) -> tuple[Battery, dict[Hashable, str]]:
    """The battery whose evidence holds the finding, and the units that could not be tested.
    `trend` may be "auto"."""
    options = {**options, "reps": enough_reps(options.get("reps"), level)}
    first, dropped = _first_model(bare(panel, {}), trend, options)
    battery = Battery(bare(panel, dropped), first, level, options)
    if _explodes(battery):
        battery.record("ips", UNIT_ROOTS, battery.call("ips"))
        battery.evidence.finding = Finding.EXPLOSIVE
        return battery, dropped
    _test_levels(battery, may_add_trends=trend == "auto" and first == "c")
    _test_stationarity(battery)
    battery.evidence.finding = (_if_reverting if battery.evidence.reverts else _if_not)(battery)
    return battery, dropped


def _first_model(
    panel: Panel, trend: Any, options: dict[str, Any]
) -> tuple[str, dict[Hashable, str]]:
    """Series that drift, together or each its own way or along plain lines, get trends."""
    options = {**options, "method": "none", "reps": None, "max_root": None}
    dropped = ips(panel, trend="c" if trend == "auto" else trend, **options).dropped
    if trend != "auto":
        return trend, dropped
    threads = threads_of(options.get("threads"))
    common, own, straight = _core.drift_signs(panel.drop(list(dropped)).values, threads)
    if abs(common) > 3.5 or own > 6 or straight > 0.88:
        return "ct", ips(panel, trend="ct", **options).dropped
    return "c", dropped


def _explodes(battery: Battery) -> bool:
    """With a unit root, and whatever the drift, a t-ratio lies to the left of a standard normal."""
    found = battery.attempt("ips", trend="c", method="none")
    return found is not None and bool(np.median(found.unit_columns["statistic"]) > _Z_1)


def _test_levels(battery: Battery, may_add_trends: bool) -> None:
    """Trends too slight to see can pass for unit roots, so two models may share the level."""
    e, first = battery.evidence, battery.call("ips")
    e.share = 1 - SECOND_LOOK if may_add_trends else 1
    battery.record("ips", UNIT_ROOTS, first)
    if e.reverts or not may_add_trends:
        return
    second = battery.attempt("ips", trend="ct")
    if second is not None and second.reject(e.bar(SECOND_LOOK)):
        e.trend, e.share = "ct", SECOND_LOOK
        battery.record("ips", UNIT_ROOTS, second)
        battery.record("ips_no_trend", UNIT_ROOTS, first, "{} without trends")
    else:
        battery.record("ips_trend", UNIT_ROOTS, second, "{} with trends")


def _standardised(panel: Panel) -> Panel:
    """So that no unit outweighs the others in a period's mean."""
    return remarked(with_values(panel, _core.standardised_units(panel.values)), ())


def _test_stationarity(battery: Battery) -> None:
    """The fitted null allows for serial correlation, so a kernel would only cost power. A common
    factor hides the units' own unit roots, and removing the period means shows them."""
    panel, trended = battery.panel, battery.evidence.trend == "ct"
    options = {"trend": "ct" if trended else "c", "bandwidth": 0}
    battery.record("hadri", "all are stationary", battery.attempt("hadri", **options))
    if panel.is_balanced or not trended:  # the mean of trends jumps where a unit enters
        own = battery.attempt("hadri", _standardised(panel), demean=True, **options)
        battery.record("hadri_demeaned", "own parts are stationary", own, "{} on own parts")


def _test_with_break(battery: Battery, key: str, panel: Panel, shift: str, label: str) -> None:
    some, given = battery.thinned(panel), battery.options["reps"]
    for reps in [given] if given else _BREAK_REPS[battery.evidence.reverts :]:
        result = battery.attempt("panel_lm", some, breaks=1, shift=shift, reps=reps)
        if result is None:
            break
        least = (
            result.pvalue * (reps + 1) / (_BREAK_REPS[-1] + 1)
        )  # were no further draw as extreme
        if round(least, 12) > battery.evidence.level:
            break
    battery.record(key, UNIT_ROOTS, result, label)


def break_shift(battery: Battery) -> str:
    return "both" if battery.evidence.trend == "ct" else "level"


def _test_levels_with_break(battery: Battery) -> None:
    _test_with_break(battery, "panel_lm", battery.panel, break_shift(battery), "{} with a break")


def _if_reverting(battery: Battery) -> Finding:
    e = battery.evidence
    if _only_own_parts_revert(battery):
        return Finding.COMMON_WALK
    if e.rejects("hadri_demeaned" if "hadri_demeaned" in e.results else "hadri"):
        _test_levels_with_break(battery)
        broken = e.results.get("panel_lm")
        # Half of the units with a unit root have a p-value above a half (Storey 2002).
        if broken is not None and 2 * np.mean(broken.unit_columns["pvalue"] > 0.5) > _LEAST_SHARE:
            return Finding.MIXED
    return Finding.TREND_STATIONARY if e.trend == "ct" else Finding.STATIONARY


def _only_own_parts_revert(battery: Battery) -> bool:
    """Whether the units share enough to count as a unit root, and their average is plainly more
    persistent than their deviations from it, and cannot be shown to be stationary."""
    e = battery.evidence
    permanent = battery.options.get("permanent", INFERENCE_DEFAULTS["permanent"])
    shared = battery.attempt("cd", battery.thinned(battery.panel), lm=False, method="none")
    if shared is None or shared.details["mean_correlation"] <= permanent:
        return False
    scaled = _standardised(battery.panel)
    seen = (~np.isnan(scaled.values)).sum(axis=1, keepdims=True)
    with np.errstate(invalid="ignore"):
        mean = np.nansum(scaled.values, axis=1, keepdims=True) / seen
    plain = {"lags": 0, "max_lags": None}
    average = battery.attempt("adf", mean, method="asymptotic", **plain)
    own = battery.attempt("ips", scaled, demean=True, method="none", **plain)
    if average is None or own is None:
        return False
    root = min(float(np.median(own.unit_columns["root"])), 0.99)
    if average.details["root"] - root <= _Z_5 * _core.root_error(root, e.n_periods):
        return False
    battery.record("adf_average", "the average has a unit root", average, "{} on the average")
    return not e.rejects("adf_average", SECOND_LOOK)


def _if_not(battery: Battery) -> Finding:
    e, changes = battery.evidence, remarked(battery.panel.diff(), ())
    differences = battery.attempt("ips", changes, trend="c")
    battery.record("ips_differences", UNIT_ROOTS, differences, "{} on differences")
    _test_levels_with_break(battery)
    if e.rejects("panel_lm", SECOND_LOOK):
        return Finding.BREAK
    typical = e.results["ips"].pvalue > _TYPICAL and e.rejects("ips_differences")
    if e.borderline or not (typical or e.rejects("hadri") or e.rejects("hadri_demeaned")):
        return Finding.UNDECIDED
    if e.rejects("ips_differences"):
        return Finding.UNIT_ROOTS
    wander = battery.attempt("hadri", changes, trend="c", bandwidth=0)
    battery.record("hadri_differences", "all are stationary", wander, "{} on differences")
    if e.rejects("hadri_differences"):
        label = "{} on differences, with a break"
        _test_with_break(battery, "panel_lm_differences", changes, "level", label)
    twice = e.accepts("ips_differences") and e.accepts("panel_lm_differences")
    return Finding.TWO_UNIT_ROOTS if twice else Finding.AT_LEAST_UNIT_ROOTS


def rule_in_words(findings: set[Finding], trend: str) -> str:
    """For the foot of a table that holds these findings."""
    clauses = {
        Finding.STATIONARY: "I(0), IPS rejects unit roots",
        Finding.TREND_STATIONARY: "I(0) around a trend, IPS rejects unit roots beside a trend",
        Finding.MIXED: "mixed, both IPS and Hadri's test reject, and a break does not explain it",
        Finding.UNIT_ROOTS: "I(1), IPS rejects unit roots only in the differences",
        Finding.AT_LEAST_UNIT_ROOTS: "I(1) at least, Hadri's test rejects stationarity, and the "
        "differences settle no more",
        Finding.TWO_UNIT_ROOTS: "I(2), nor are the differences stationary, even with a break",
        Finding.EXPLOSIVE: "explosive, most units' roots lie significantly above one",
        Finding.COMMON_WALK: "inconclusive (common trend), the units revert to their average, "
        "which may have a unit root",
        Finding.BREAK: "inconclusive (break), unit roots are rejected only with a break",
        Finding.UNDECIDED: "inconclusive, neither unit roots nor stationarity is clearly rejected",
    }
    said = "; ".join(words for finding, words in clauses.items() if finding in findings)
    model = ", with a trend for series that drift" * (trend == "auto")
    return f"Order, by tests at 5% under the fitted null{model}: {said}."
