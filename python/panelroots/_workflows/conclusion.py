"""Puts what `diagnose` found in plain words. A sentence about a test is chosen by that test's
result, and cites it, so that the words cannot stray from the table."""

from __future__ import annotations

from collections.abc import Iterator

from .._results.text import pvalue_of
from .evidence import SECOND_LOOK, Evidence

#: Below these, a root of 0.9 goes undetected too often for a non-rejection to say much.
_FEW_PERIODS, _FEW_VALUES = 30, 600
_COINTEGRATION = ("pedroni", "westerlund")


def percent(level: float) -> str:
    return f"{100 * level:g}%"


def _cited(e: Evidence, *keys: str) -> str:
    def one(key: str) -> str:
        p = pvalue_of(e.results[key])
        return f"{e.labels[key]}, p " + (f"= {p}" if p[0].isdigit() else f"{p[0]} {p[1:]}")

    return f"({'; '.join(map(one, keys))})"


def _verdict(e: Evidence, key: str) -> str:
    return f"{'rejected' if e.rejects(key) else 'not rejected'} {_cited(e, key)}"


def _too_weak(e: Evidence) -> str:
    return f", but not at the {percent(e.bar(SECOND_LOOK))} that a second look must reach"


def _around(e: Evidence) -> str:
    return " around a linear trend" if e.trend == "ct" else ""


def _dates(e: Evidence) -> str:
    return f"Least squares dates the break {e.break_dates}."


def _finding(e: Evidence) -> str:
    if e.order == "I(0)":
        return f"The series look stationary{_around(e)}, I(0)."
    if e.order == "mixed":
        return (
            f"The panel looks mixed: its units are neither all stationary{_around(e)} nor all I(1)."
        )
    if e.order == "I(1)":
        return "The series look I(1): they have unit roots, and their differences do not."
    if e.order == "I(2)":
        return "The series look I(2) or higher: even their differences seem to have unit roots."
    if e.reverts_around_break:
        return (
            "The verdict is inconclusive, as allowing a break changes it: the series look "
            f"stationary around a break. {_dates(e)}"
        )
    if e.borderline:
        return "The verdict is inconclusive: the evidence against unit roots is borderline."
    if e.not_all_stationary:
        return (
            "The verdict is inconclusive: the series seem to have unit roots, but the test of "
            "their differences cannot confirm I(1)."
        )
    return "The verdict is inconclusive: these data cannot settle the order of integration."


def answer(e: Evidence, remarked: bool) -> str:
    """The order, and the weightiest doubt about it."""
    doubt = ""
    if e.order == "mixed" and e.accepts("panel_kpss"):
        doubt = f" Stationary series with a break would look like this too. {_dates(e)}"
    elif e.rejects("panel_lm") and not e.reverts_around_break:
        doubt = f" Allowing a break comes close to changing that. {_dates(e)}"
    elif e.order == "I(0)" and "hadri" not in e.results:
        doubt = " That may hold for only a part of the units."
    elif e.order == "I(1)" and (e.results["ips"].pvalue <= 2 * e.level or e.rejects("ips_trend")):
        doubt = " It is a close call."
    return _finding(e) + doubt + " Read the notes on the data first." * remarked


def advice(e: Evidence) -> str:
    found = [e.rejects(key) for key in _COINTEGRATION if key in e.results]
    if e.order == "I(0)":
        steps = "Work with the levels" + (", and include a trend." if e.trend == "ct" else ".")
    elif e.order == "mixed":
        split = "test the stationary units and the rest apart, or " if e.stationary else ""
        steps = f"Do not assume one order for all: {split}work with differences, which suit both."
    elif e.order == "I(2)":
        steps = "Take logs if the series grow in proportion; otherwise diagnose their differences."
    elif e.reverts_around_break:
        steps = (
            "Check the dates against known events (pr.panel_lm plots them), and model the break."
        )
    elif e.order == "inconclusive" and e.not_all_stationary and not e.borderline:
        steps = "Work with differences, and plot them to see that they do not wander."
    elif e.order == "inconclusive":
        steps = "Check that your results hold both in levels and in differences."
    elif not found:
        steps = "Work with differences, or test for cointegration (pass x) before relating levels."
    elif all(found):
        steps = "Estimate the long-run relation with x by fmols or dols."
    else:
        steps = "Work with differences: a regression of the levels on x may be spurious."
    return steps + " Allow for dependence between the units in what follows." * e.dependent


def _levels(e: Evidence) -> Iterator[str]:
    yield f"The null that every unit has a unit root is {_verdict(e, 'ips')}."
    if e.borderline:
        yield (
            f"That is too narrow to count: models with and without trends were both tried, so this "
            f"one had to reach {percent(e.bar(e.share))}. Name the trend to spend the whole "
            f"{percent(e.level)} on one."
        )
    if "ips_no_trend" in e.results:
        yield f"Without trends, unit roots are {_verdict(e, 'ips_no_trend')}."
    if e.rejects("ips_trend"):
        yield (
            f"With trends, unit roots are {_verdict(e, 'ips_trend')}{_too_weak(e)}. If you "
            'expect trends, pass trend="ct".'
        )
    elif "ips_trend" in e.results:
        yield f"With trends, unit roots are {_verdict(e, 'ips_trend')}."


def _units(e: Evidence) -> Iterator[str]:
    rate = f"at a false discovery rate of {percent(e.level)}"
    if e.reverts and e.stationary:
        yield (
            f"A rejection shows only that some units are stationary. Taken one by one, "
            f"{len(e.stationary):,} of the {e.n_units:,} can be shown to be, {rate}."
        )
    elif e.reverts:
        yield (
            f"The evidence comes from the units together: none of the {e.n_units:,} is decisive "
            f"alone, {rate}."
        )


def _stationarity(e: Evidence) -> Iterator[str]:
    if "hadri" in e.results:
        sentence = f"The null that every unit is stationary{_around(e)} is {_verdict(e, 'hadri')}."
        if "hadri_demeaned" in e.results:
            weak = e.rejects("hadri_demeaned") and not e.not_all_stationary
            sentence += (
                " Common shocks can hide the units' own unit roots; net of each period's mean, "
                f"stationarity is {_verdict(e, 'hadri_demeaned')}{_too_weak(e) * weak}."
            )
        if e.order == "mixed":
            sentence += " Very slow mean reversion can also make both tests reject."
        elif e.accepts("ips") and not e.not_all_stationary:
            sentence += " With neither null rejected, the tests have little power here."
        yield sentence
    elif not e.stationarity_trusted:
        yield "No test of stationarity is used, as none can be trusted on a panel like this one."
    if "ips_differences" in e.results:
        sentence = f"Unit roots in the differences are {_verdict(e, 'ips_differences')}."
        weak = e.accepts("ips_differences") and not e.differences_wander
        yield sentence + " They are too short or too rough for that to suggest I(2)." * weak


def _breaks(e: Evidence) -> Iterator[str]:
    if "panel_lm" in e.results:
        weak = _too_weak(e) * (e.rejects("panel_lm") and not e.reverts_around_break)
        yield f"With a break in each unit, unit roots are {_verdict(e, 'panel_lm')}{weak}."
    if "panel_kpss" in e.results:
        yield f"With a break in each unit, stationarity is {_verdict(e, 'panel_kpss')}."


def _dependence(e: Evidence) -> Iterator[str]:
    allowed = "The p-values allow for that."
    if "cd" not in e.results:
        yield "Dependence between the units could not be tested; the p-values allow for any."
    elif e.rejects("cd"):
        mean = e.results["cd"].details["mean_correlation"]
        yield (
            f"The units are dependent: their shocks have a mean correlation of {mean:.2f}, and "
            f"zero is {_verdict(e, 'cd')}. {allowed}"
        )
    elif e.dependent:
        yield (
            f"The units are dependent, with correlations of both signs: a mean of zero is "
            f"{_verdict(e, 'cd')}, but that all are zero is {_verdict(e, 'scaled_lm')}. {allowed}"
        )
    else:
        yield f"The null that the units are uncorrelated is {_verdict(e, 'cd')}."


def _second_opinions(e: Evidence) -> Iterator[str]:
    openings = {
        "llc": "If the units have one root in common",
        "cips": "Net of what the units share",
        "pcadf": "With the stationary x as covariates",
    }
    for key, opening in openings.items():
        if key not in e.results:
            continue
        sentence = f"{opening}, unit roots are {_verdict(e, key)}."
        if e.rejects(key) == e.rejects("ips"):
            yield sentence
        elif key != "cips":
            yield f"{sentence} The two tests disagree; IPS, which assumes less, decides."
        elif e.rejects(key):
            yield (
                f"{sentence} IPS and CIPS can disagree in this way when units revert towards what "
                "they share, and that has a unit root."
            )
        else:
            yield f"{sentence} So the reversion may lie in what they share, or CIPS may lack power."


def _cointegration(e: Evidence) -> Iterator[str]:
    keys = [key for key in _COINTEGRATION if key in e.results]
    found, missed = ([key for key in keys if e.rejects(key) is side] for side in (True, False))
    null = "its absence is"
    if found and missed:
        yield (
            f"The tests disagree on cointegration with x: {null} rejected {_cited(e, *found)} by "
            f"one, and not rejected {_cited(e, *missed)} by the other."
        )
    elif found:
        yield (
            "Some units appear cointegrated with x: no cointegration is rejected "
            f"{_cited(e, *found)}."
        )
    elif missed:
        yield f"No cointegration with x was found: {null} not rejected {_cited(e, *missed)}."


def _power(e: Evidence) -> Iterator[str]:
    few = e.n_periods < _FEW_PERIODS or e.n_units * e.n_periods < _FEW_VALUES
    if few and e.order in ("I(1)", "I(2)"):
        yield "With so few periods the tests have little power against slow mean reversion."


def reasons(e: Evidence) -> tuple[str, ...]:
    parts = (
        _levels,
        _units,
        _stationarity,
        _breaks,
        _dependence,
        _second_opinions,
        _cointegration,
        _power,
    )
    return tuple(sentence for part in parts for sentence in part(e))
