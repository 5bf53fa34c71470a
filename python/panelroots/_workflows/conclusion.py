"""Puts what `diagnose` found in plain words. A sentence about a test is chosen by that test's
result, and cites it, so that the words cannot stray from the table."""

from __future__ import annotations

from collections.abc import Iterator

from .._results.text import pvalue_of
from .evidence import SECOND_LOOK, Evidence, Finding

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


#: What each finding means, and what to do about it.
_WORDS = {
    Finding.STATIONARY: ("The series look stationary, I(0).", "Work with the levels."),
    Finding.TREND_STATIONARY: (
        "The series look stationary around a linear trend, I(0).",
        "Work with the levels, and include a trend.",
    ),
    Finding.MIXED: (
        "The panel looks mixed: some of its units are stationary, and some have unit roots.",
        "Do not assume one order for all: test the stationary units and the rest apart, or work "
        "with differences, which suit both.",
    ),
    Finding.UNIT_ROOTS: (
        "The series look I(1): they have unit roots, and their differences do not.",
        "Work with differences, or test for cointegration (pass x) before relating levels.",
    ),
    Finding.AT_LEAST_UNIT_ROOTS: (
        "The series look at least I(1): they have unit roots. Their differences are persistent "
        "too, but do not show a second one.",
        "Work with differences, and plot them to see whether their mean shifts.",
    ),
    Finding.TWO_UNIT_ROOTS: (
        "The series look I(2) or higher: even their differences seem to have unit roots.",
        "Take logs if the series grow in proportion; otherwise diagnose their differences.",
    ),
    Finding.EXPLOSIVE: (
        "The series look explosive: in most units the root lies significantly above one.",
        "Take logs if the series grow in proportion. Differences of explosive series explode too.",
    ),
    Finding.COMMON_WALK: (
        "The verdict is inconclusive: only the units' own parts are shown to revert, around a "
        "common part that cannot be told from a random walk.",
        "Do not treat the levels as stationary. Their deviations from the average are.",
    ),
    Finding.BREAK: (
        "The verdict is inconclusive, as allowing a break changes it: the series look stationary "
        "around a break.",
        "Check the dates against known events (pr.panel_lm plots them), and model the break.",
    ),
    Finding.UNDECIDED: (
        "The verdict is inconclusive: these data cannot settle the order of integration.",
        "Check that your results hold both in levels and in differences.",
    ),
}


def answer(e: Evidence, remarked: bool) -> str:
    """The order, and the weightiest doubt about it."""
    doubt = ""
    if e.break_dates:
        close = " Allowing a break comes close to changing that." * (e.finding is not Finding.BREAK)
        doubt = f"{close} Least squares dates the break {e.break_dates}."
    elif e.borderline:
        doubt = " The evidence against unit roots is borderline."
    elif e.order == "I(0)" and 2 * len(e.stationary) < e.n_units and not e.accepts("hadri"):
        doubt = " That may hold for only a part of the units."
    elif e.order == "I(1)" and e.accepts("hadri"):
        doubt = " Slow mean reversion cannot be ruled out."
    elif e.order == "I(1)" and e.rejects("cips"):
        doubt = " The unit root may lie only in what they share, as their own parts revert."
    elif e.order == "I(1)" and (e.results["ips"].pvalue <= 2 * e.level or e.rejects("ips_trend")):
        doubt = " It is a close call."
    return _WORDS[e.finding][0] + doubt + " Read the notes on the data first." * remarked


def advice(e: Evidence) -> str:
    found, steps = (
        [e.rejects(key) for key in _COINTEGRATION if key in e.results],
        _WORDS[e.finding][1],
    )
    if found and e.order == "I(1)":
        spurious = "Work with differences: a regression of the levels on x may be spurious."
        steps = (
            "Estimate the long-run relation with x by panel_ardl or dols."
            if all(found)
            else spurious
        )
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
    if e.stationary:
        yield (
            f"A rejection shows only that some units are stationary. Taken one by one, "
            f"{len(e.stationary):,} of the {e.n_units:,} can be shown to be, {rate}."
        )
    elif e.order in ("I(0)", "mixed"):
        yield (
            f"The evidence comes from the units together: none of the {e.n_units:,} is decisive "
            f"alone, {rate}."
        )


def _stationarity(e: Evidence) -> Iterator[str]:
    if "hadri" in e.results:
        yield f"The null that every unit is stationary{_around(e)} is {_verdict(e, 'hadri')}."
    if "hadri_demeaned" in e.results:
        yield (
            "Common shocks can hide the units' own unit roots. Net of each period's mean, "
            f"stationarity is {_verdict(e, 'hadri_demeaned')}."
        )
    if e.finding is Finding.UNDECIDED and not e.borderline:
        yield "With neither null rejected, the tests have little power here."
    if "adf_average" in e.results:
        weak = _too_weak(e) * (e.rejects("adf_average") and e.finding is Finding.COMMON_WALK)
        yield (
            "The units' average is more persistent than their deviations from it, and a unit root "
            f"in it is {_verdict(e, 'adf_average')}{weak}."
        )
    if "panel_lm" in e.results:
        weak = _too_weak(e) * bool(e.break_dates and e.finding is not Finding.BREAK)
        yield f"With a break in each unit, unit roots are {_verdict(e, 'panel_lm')}{weak}."
    if "panel_lm" in e.results and e.reverts:
        many = "over" if e.finding is Finding.MIXED else "at most"
        yield f"The units' own p-values then suggest that {many} a fifth of them have unit roots."


def _differences(e: Evidence) -> Iterator[str]:
    if "ips_differences" in e.results:
        yield f"Unit roots in the differences are {_verdict(e, 'ips_differences')}."
    if "hadri_differences" in e.results:
        yield f"That the differences are stationary is {_verdict(e, 'hadri_differences')}."
    if "panel_lm_differences" in e.results:
        yield (
            "With a shift in each unit's mean growth, unit roots in the differences are "
            f"{_verdict(e, 'panel_lm_differences')}."
        )


def _dependence(e: Evidence) -> Iterator[str]:
    allowed = "The p-values allow for that."
    if "cd" not in e.results:
        yield "Dependence between the units could not be tested; the p-values allow for any."
    elif e.results["cd"].options.get("demeaned"):
        key = "scaled_lm" if "scaled_lm" in e.results else "cd"
        yield (
            "Period effects were removed from these data. That the units are uncorrelated beyond "
            f"them is {_verdict(e, key)}." + f" {allowed}" * e.dependent
        )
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
        _differences,
        _dependence,
        _second_opinions,
        _cointegration,
        _power,
    )
    return tuple(sentence for part in parts for sentence in part(e))
