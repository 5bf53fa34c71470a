"""The table of a test's units."""

from __future__ import annotations

import math
from typing import Any

import pandas as pd

from . import footnotes, text
from .break_dates import break_columns
from .record import Record
from .sheet import Block, Entry, Number, Row, Sheet, decimal, stars, whole
from .tabulated import Tabulated

#: The columns that are printed, where a test has them, with their heads and what they mean.
_COLUMNS = {
    "root": ("AR coefficient", "the sum of the autoregressive coefficients, 1 for a unit root"),
    "alpha": ("Adjustment", "the coefficient of error correction"),
    "correlation": ("Correlation", "with the mean of the other units"),
    "rho2": ("Rho squared", "the share of the long-run variance that the covariates leave"),
    "lags": ("Lags", ""),
    "leads": ("Leads", ""),
    "nobs": ("Obs.", ""),
}
#: What each unit's statistic is, where it is not simply the test's own on that unit.
_STATISTICS = {
    **dict.fromkeys(("ips", "llc", "harris_tzavalis", "smith_bootstrap"), "ADF t-ratio"),
    **dict.fromkeys(("panic", "panicca"), "ADF t-ratio of its own part"),
    **dict.fromkeys(("pedroni", "kao"), "ADF t-ratio of its residuals"),
    **dict.fromkeys(("hadri", "panel_kpss", "fourier_kpss"), "KPSS statistic"),
    **dict.fromkeys(("cips", "pcadf"), "CADF t-ratio"),
    **dict.fromkeys(("moon_perron", "ploberger_phillips", "cpo"), "ADF t-ratio"),
    "karavias_tzavalis": "autoregressive coefficient",
    "cd": "standardised correlation, with its asymptotic p-value",
    "westerlund": "t-ratio of error correction",
    "dumitrescu_hurlin": "Wald statistic",
    "slope_homogeneity": "weighted squared distance from the pooled slopes",
    "cce_cointegration": "CADF t-ratio of its residuals",
}


def _cell(value: Any) -> str | Entry:
    return whole(value) if isinstance(value, int) else Entry(decimal(value, 3))


def _row(unit: dict[str, Any], numbers: list[str], dates: list[str], digits: int) -> Row:
    p = unit["pvalue"]
    aside = None if math.isnan(p) else Number(text.pvalue_text(p, 3), p)
    return [
        str(unit["unit"]),
        Entry(decimal(unit["statistic"], digits), stars(p), aside=aside),
        *(_cell(unit[name]) for name in numbers),
        *("" if pd.isna(unit[name]) else str(unit[name]) for name in dates),
    ]


def unit_rows(result: Record) -> Tabulated:
    units, named = result.units, [(result.name, result)]
    rows = zip(units.index.tolist(), units.to_dict("records"), strict=True)
    records = [{"unit": label, **{str(k): v for k, v in row.items()}} for label, row in rows]
    numbers = [name for name in _COLUMNS if name in result.unit_columns]
    dates = list(break_columns(result.unit_columns))
    digits = 3 if units["statistic"].abs().max() < 1.5 else 2
    whole_panel: Row = [
        f"Panel, {text.statistic_name(result.headline)}",
        text.starred(result, result.headline),
        *[""] * len(numbers + dates),
    ]
    blocks = [Block([_row(unit, numbers, dates, digits) for unit in records])]
    blocks += [Block([whole_panel])] * (result.n_units > 1)
    own = _STATISTICS.get(result.options["function"], "own statistic")
    key = [f"Statistic: each unit's {own}."]
    key += [f"{head}: {words}." for head, words in map(_COLUMNS.__getitem__, numbers) if words]
    alone = "A unit's p-value does not allow for the number of units tested."
    notes = [
        " ".join([*key, footnotes.described(result)]),
        f"{footnotes.hypotheses(named)} {footnotes.lags(named)}".strip(),
        " ".join([footnotes.pvalues(named), *[alone] * int(units["pvalue"].count() > 1)]),
        *footnotes.of(result),
    ]
    head = ["Unit", "Statistic", *(_COLUMNS[name][0] for name in numbers)]
    head += [name.replace("_", " ").title() for name in dates]
    title = f"{text.qualified(result.name, result)}, unit by unit"
    return Tabulated(Sheet(title, head, blocks, notes), records)
