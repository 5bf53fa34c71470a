"""How an estimate is shown: its sheets, its rows in a table of several, and its plot."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import _core
from .._errors import counted
from .._figures import (
    BLUE,
    GREY,
    MOST_NAMED,
    RED,
    figure,
    fit_fonts,
    literal,
    name_ticks,
    rows_height,
)
from . import footnotes, text
from .sheet import Block, Entry, Number, Row, Sheet, decimal, stars
from .slopes import Slopes
from .tabulated import Tabulated

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LONG_RUN, ADJUSTMENT, SHORT_RUN = "Long run", "Adjustment", "Short run"
DYNAMICS_NOTE = (
    "The speed and the short run are the textbook estimates, which overstate the speed in a short "
    "panel. The speed has no test, since it is negative by chance even without a long run."
)
_RESIDUALS = {"cd": "CD", "cips": "CIPS"}


def model_of(fit: Slopes) -> str:
    known, trend = {**fit.options, **fit.details}, fit.options.get("trend")
    parts = [text.TREND_WORDS[trend] if isinstance(trend, str) else "deterministics by unit"]
    if "leads" in known:
        parts.append(f"{counted(known['lags'], 'lag')}, {counted(known['leads'], 'lead')}")
    elif "lags" in known:
        rules = (fit.options[k] for k in ("lags", "x_lags") if isinstance(fit.options[k], str))
        rule = "".join({f" by {name.upper()}" for name in rules})
        parts.append(f"{counted(known['lags'], 'lag')} of y and {known['x_lags']} of x{rule}")
    elif "x_lags" in known:
        parts.append(f"{counted(known['x_lags'], 'change')} of x")
    if "mean_lags" in known:
        parts.append(f"{counted(known['mean_lags'], 'lag')} of the means")
    return "; ".join(parts + text.adjustments(fit.options))


def dependent_note(fit: Slopes) -> str:
    return "" if fit.y_name is None else f"Dependent variable: {fit.y_name}. "


def _starred(value: float, error: float, pvalue: float = 1) -> Entry:
    return Entry(text.coefficient(value), stars(pvalue), aside=text.coefficient(error))


def _short_run(fit: Slopes) -> list[tuple[str, float, float, float]]:
    """Each term's name, coefficient, error and p-value."""
    if "short_run" not in fit.details:
        return []
    pairs = zip(fit.details["short_run"].items(), fit.details["short_run_se"], strict=True)
    degrees = len(fit.units) - 1
    return [(name, b, se, _core.slope_pvalue(0, se, degrees, b)) for (name, b), se in pairs]


def entries(fit: Slopes) -> dict[str, dict[Any, Entry]]:
    """The coefficients as a paper prints them, by block and by row."""
    rows = fit.coefficients[["estimate", "std_error", "pvalue"]].itertuples()
    found = {LONG_RUN: {name: _starred(*numbers) for name, *numbers in rows}}
    if "adjustment" in fit.details:
        speed = _starred(fit.details["adjustment"], fit.details["adjustment_se"])
        found[ADJUSTMENT] = {"speed": speed}
        found[SHORT_RUN] = {name: _starred(b, se, p) for name, b, se, p in _short_run(fit)}
    return found


def checks(details: Mapping[str, Any]) -> dict[str, Entry]:
    """The statistics that stand under the coefficients."""
    found = {f"Resid. {name}": (details.get(key), 2) for key, name in _RESIDUALS.items()}
    found |= {"Hausman": (details.get("hausman"), 2)}
    found |= {"Hausman p-value": (details.get("hausman_pvalue"), 3)}
    return {
        name: Entry(Number(f"{v:.{digits}f}", v))
        for name, (v, digits) in found.items()
        if v is not None
    }


def _checks_note(details: Mapping[str, Any]) -> list[str]:
    said = [f"{name} {entry.number.text}" for name, entry in checks(details).items()]
    return [f"{'; '.join(said)}."] * bool(said)


def size_of(fit: Slopes) -> str:
    rows = f", {counted(fit.nobs.sum(), 'row')}" if len(fit.nobs) else ""
    return counted(len(fit.units), "unit") + rows


def remarks(fit: Slopes) -> list[str]:
    return [*_checks_note(fit.details), *[DYNAMICS_NOTE] * ("adjustment" in fit.details)]


def sheet_of(fit: Slopes) -> Sheet:
    beside = fit.method == "bootstrap"
    head = ["", "estimate", "std. error", "95% lower", "95% upper", "t", "p-value"]
    head += ["textbook", "its error"] * beside

    def row(name: Any, *numbers: float, t: float = np.nan, p: float = np.nan) -> Row:
        cells = [*map(text.coefficient, numbers)]
        cells[4:4] = decimal(t, 2), Number(text.pvalue_text(p), p)
        return [str(name), *("" if np.isnan(c.value) else Entry(c) for c in cells)][: len(head)]

    def plain_row(name: str, value: float, error: float, **test: float) -> Row:
        return row(name, value, error, *[np.nan] * 4, **test)

    rows = [
        row(name, b, se, low, high, *textbook, t=t, p=p)
        for name, b, se, t, p, low, high, *textbook in fit.coefficients.itertuples()
    ]
    blocks = [Block(rows)]
    if "adjustment" in fit.details:
        speed = plain_row("speed", fit.details["adjustment"], fit.details["adjustment_se"])
        short = [plain_row(name, b, se, t=b / se, p=p) for name, b, se, p in _short_run(fit)]
        blocks = [Block(rows, LONG_RUN), Block([speed], ADJUSTMENT)]
        blocks += [Block(short, SHORT_RUN)] * bool(short)
    model = f"{dependent_note(fit)}{fit.name}: {size_of(fit)}; {model_of(fit)}."
    return Sheet(fit.name, head, blocks, [model, *remarks(fit), *footnotes.of(fit)])


def by_unit(fit: Slopes) -> Tabulated:
    pairs = zip(fit.units.to_numpy(), fit.unit_std_errors.to_numpy(), strict=True)
    names, records, rows = list(fit.params.index), [], list[Row]()
    speeds = fit.details.get("unit_adjustment")
    for k, (label, (slopes, errors)) in enumerate(
        zip(fit.units.index.tolist(), pairs, strict=True)
    ):
        own = list(zip(names, slopes.tolist(), errors.tolist(), strict=True))
        records += [
            {"unit": label, "regressor": x, "estimate": b, "std_error": se} for x, b, se in own
        ]
        speed = [] if speeds is None else [Entry(text.coefficient(speeds.iloc[k]))]
        rows.append([str(label), *(_starred(b, se) for _, b, se in own), *speed])
    blocks = entries(fit)
    shown = [*blocks[LONG_RUN].items(), *([] if speeds is None else blocks[ADJUSTMENT].items())]
    panel: Row = ["Panel", *(replace(entry, stars="") for _, entry in shown)]
    notes = [
        f"{dependent_note(fit)}Model: {model_of(fit)}. Standard errors in brackets. Those of the "
        "units are asymptotic, and too small in a short sample.",
        *(note.after("Panel: " * (note.kind == "method")) for note in footnotes.of(fit)),
    ]
    head, title = ["Unit", *(str(name) for name, _ in shown)], f"{fit.name}, unit by unit"
    sheet = Sheet(title, head, [Block(rows), Block([panel])], notes, aside="std. error")
    return Tabulated(sheet, records)


def plot(fit: Slopes) -> Figure:
    """The axis spans the middle of the units, so that one wild slope does not hide the rest."""
    order = np.argsort(fit.units.iloc[:, 0].to_numpy(), kind="stable")
    few, rank = len(order) <= MOST_NAMED, np.arange(len(order))
    made, axes = figure(len(fit.params), width=4.4, height=rows_height(len(order) * few))
    for k, (ax, (name, panel)) in enumerate(zip(axes, fit.coefficients.iterrows(), strict=True)):
        slopes, errors = (t.to_numpy()[order, k] for t in (fit.units, fit.unit_std_errors))
        quartiles = np.nanpercentile(slopes, [25, 75])
        reach = 3 * np.ptp(quartiles) + 2 * np.nanmedian(errors)
        low = min(quartiles[0] - reach, panel["lower"])
        high = max(quartiles[1] + reach, panel["upper"])
        ax.axvspan(panel["lower"], panel["upper"], color=RED, alpha=0.15, linewidth=0)
        ax.axvline(panel["estimate"], color=RED, label="panel, with 95% interval")
        ends = (np.clip(slopes + 1.96 * side * errors, low, high) for side in (-1, 1))
        ax.hlines(rank, *ends, color=GREY, linewidth=1 if few else 0)
        for beyond, marker in ((0, "o"), (-1, "<"), (1, ">")):
            chosen = (slopes > high).astype(int) - (slopes < low) == beyond
            at = np.clip(slopes[chosen], low, high)
            ax.plot(at, rank[chosen], marker, color=BLUE, markersize=5 if few else 2)
        name_ticks(ax.yaxis, fit.units.index[order])
        ax.invert_yaxis()
        ax.set_xlabel(literal(name))
    axes[0].legend(fontsize=8, loc="upper right")
    made.suptitle(f"{fit.name}: each unit's own slopes")
    fit_fonts(made)
    return made
