"""The paragraph that tells a paper's readers what `diagnose` did."""

from __future__ import annotations

from collections.abc import Iterator

from .._errors import counted
from .._results.result import Result
from .._results.text import root_text
from .._statistics.catalogue import CATALOGUE
from .._version import __version__
from .conclusion import percent
from .evidence import SECOND_LOOK, Evidence

_MODELS = {
    "n": "no deterministic terms",
    "c": "an intercept for each unit",
    "ct": "an intercept and a linear trend for each unit",
}
_PURPOSES = {
    "the null of stationarity": ("hadri",),
    "cross-section dependence": ("cd",),
    "the effect of a structural break at an unknown date in each unit": ("panel_lm",),
    "the robustness of the result": ("llc", "cips", "pcadf"),
    "cointegration": ("pedroni", "westerlund"),
}


def _test(name: str) -> str:
    entry = CATALOGUE[name]
    eponymous = entry.citation.startswith(entry.short)
    return f"the {'' if eponymous else entry.short + ' '}test of {entry.citation}"


def _joined(items: list[str]) -> str:
    return items[0] if len(items) == 1 else f"{'; '.join(items[:-1])}; and {items[-1]}"


def _lags(result: Result) -> str:
    rule = result.options["lags"]
    if isinstance(rule, str):
        name = "sequential t-tests" if rule == "t-stat" else rule.upper()
        return f"lags chosen by {name}, up to {result.max_lags}"
    return counted(rule, "lag") if isinstance(rule, int) else "lags set for each unit"


def _sentences(e: Evidence) -> Iterator[str]:
    main = e.results["ips"]
    also = " and first differences" if "ips_differences" in e.results else ""
    yield (
        f"We tested the levels{also} of {counted(main.n_units, 'unit')} over "
        f"{counted(main.n_periods, 'period')} for unit roots with {_test('ips')}, at the "
        f"{percent(e.level)} level, with {_lags(main)}. The model of the levels had "
        f"{_MODELS[e.trend]}."
    )
    if e.share < 1:
        yield (
            f"As the series showed no clear drift, the level was split between the models without "
            f"trends ({percent(e.bar(1 - SECOND_LOOK))}) and with them "
            f"({percent(e.bar(SECOND_LOOK))})."
        )
    yield (
        "The p-value came from a wild bootstrap under a null model fitted to the panel, which "
        "keeps its serial correlation, changing volatility and cross-section dependence "
        f"({counted(main.options['reps'], 'replication')})."
    )
    yield (
        "Under that null, permanent shocks give at least "
        f"{percent(main.options['permanent'])} of the variance of a series' changes."
    )
    if "hadri" in e.results:
        most = root_text(e.results["hadri"].details["null_model"]["max_root"])
        yield f"Stationarity meant that no autoregressive root is above {most}."
    checks = [
        f"{purpose} with {' and '.join(_test(key) for key in ran)}"
        for purpose, keys in _PURPOSES.items()
        if (ran := [key for key in keys if key in e.results])
    ]
    if checks:
        yield f"We examined {_joined(checks)}."
    if "adf_average" in e.results:
        yield "The units' average was tested by the method of Dickey and Fuller (1979)."
    if "cd" in e.results and e.results["cd"].options.get("demeaned"):
        yield "As period effects had been removed, CD took the form of Juodis and Reese (2022)."
    if "scaled_lm" in e.results:
        yield "Dependence was found by the scaled form of Breusch and Pagan's (1980) LM test."
    if e.order in ("I(0)", "mixed"):
        yield (
            "Stationary units were identified at a false discovery rate of "
            f"{percent(e.level)} (Benjamini and Hochberg 1995)."
        )
    yield f"The computations used panelroots {__version__}, with seed {main.options['seed']}."


def methods(e: Evidence) -> str:
    return " ".join(_sentences(e))
