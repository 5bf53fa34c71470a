"""Plain-text summaries, and the phrases that the other formats share with them."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from .._errors import counted, listed
from .record import Record

WIDTH = 88
TREND_WORDS = {"n": "no intercept", "c": "intercept", "ct": "intercept and trend"}
_REJECTING = {"lower": "reject below", "upper": "reject above", "both": "reject beyond +/-"}
_HEADLINE_DETAILS = {
    "t_bar": "mean t-ratio",
    "rho2": "rho2",
    "combination": "combination",
    "n_factors": "factors",
    "mqc_trends": "common stochastic trends (MQc)",
    "mean_correlation": "mean correlation",
    "exponent": "exponent of dependence",
    "share_significant": "share of pairs significant at 5%",
}


def pvalue_text(p: float) -> str:
    if math.isnan(p):
        return "-"
    return "<0.0001" if p < 0.00005 else f"{p:.4f}"


def number_text(value: Any) -> str:
    if not isinstance(value, float):
        return str(value)
    return f"{value:.4f}" if abs(value) < 1e7 else f"{value:.4e}"


def lower_first(sentence: str) -> str:
    return sentence[:1].lower() + sentence[1:]


def wrapped(text: str, first: str = "", rest: str | None = None) -> str:
    indent = " " * len(first) if rest is None else rest
    return textwrap.fill(
        text, WIDTH, initial_indent=first, subsequent_indent=indent, break_on_hyphens=False
    )


def aligned(rows: Sequence[Sequence[str]], text_columns: Iterable[int] = (0,)) -> list[str]:
    """Rows as indented lines: text flush left, numbers flush right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    left = set(text_columns)
    return [
        "".join(
            "  " + (cell.ljust(width) if k in left else cell.rjust(width))
            for k, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    ]


def method_text(result: Record) -> str:
    if result.method not in ("simulated", "bootstrap"):
        return {"asymptotic": "asymptotic formula", "none": "not computed"}[result.method]
    scheme = f"{result.options['bootstrap']} " if result.method == "bootstrap" else ""
    return f"{scheme}{result.method}, {counted(result.options['reps'], 'replication')}"


def model_text(result: Record) -> str:
    options, lags = result.options, result.unit_columns.get("lags")
    trend = options["trend"]
    parts = [TREND_WORDS[trend] if isinstance(trend, str) else "deterministics by unit"]
    if options.get("test") != "pp" and lags is not None and "lags" in options:
        low, high = int(lags.min()), int(lags.max())
        rule = f" by {options['lags']}" if isinstance(options["lags"], str) else ""
        parts.append((counted(low, "lag") if low == high else f"{low} to {high} lags") + rule)
    if options.get("residuals"):
        parts = ["the data as they are"]
    if options.get("x"):
        parts.append(
            f"x: {listed(options['x']) if isinstance(options['x'], list) else options['x']}"
        )
    if options.get("demean"):
        parts.append("period means removed")
    if options["compat"]:
        parts.append(f"conventions of {options['compat']}")
    return "; ".join(parts)


def verdict(result: Record, level: float) -> str:
    if result.method == "none":
        return "None, as no p-value was computed."
    if result.reject(level):
        return f"Reject the null at {100 * level:g}%: {lower_first(result.alternative)}."
    return f"Do not reject the null at {100 * level:g}%. That is no proof of it."


def facts(result: Record) -> list[tuple[str, str]]:
    """The labelled lines above the table of statistics."""
    return [
        ("Null", result.null),
        ("Alternative", result.alternative),
        ("Data", f"{counted(result.n_units, 'unit')}, {counted(result.n_periods, 'period')}"),
        ("Model", model_text(result)),
        ("P-value", method_text(result)),
    ]


def findings(result: Record, level: float) -> list[tuple[str, str]]:
    """The labelled lines below it."""
    lines = []
    if result.critical_values:
        values = ", ".join(f"{a:.0%} {v:.3f}" for a, v in result.critical_values.items())
        lines.append(("Critical", f"{values} ({_REJECTING[result.tail]})"))
    own = [
        f"{words} {number_text(result.details[key])}"
        for key, words in _HEADLINE_DETAILS.items()
        if key in result.details
    ]
    if own and result.options["function"] != "adf":
        lines.append(("Details", "; ".join(own)))
    return [*lines, ("Verdict", verdict(result, level)), *(("Note", note) for note in result.notes)]


def statistic_rows(result: Record) -> list[list[str]]:
    rows = [[name, number_text(s), pvalue_text(p)] for name, (s, p) in result.rows.items()]
    return [["", "statistic", "p-value"], *rows]


def labelled(lines: Iterable[tuple[str, str]]) -> list[str]:
    return [wrapped(text, f"  {label + ':':<13}") for label, text in lines]


def result_summary(result: Record, level: float) -> str:
    table = aligned(statistic_rows(result))
    return "\n".join(
        [result.name, *labelled(facts(result)), "", *table, "", *labelled(findings(result, level))]
    )
