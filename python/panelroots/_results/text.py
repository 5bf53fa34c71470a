"""Plain-text summaries, and the phrases that the other formats share with them."""

from __future__ import annotations

import math
import textwrap
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .._errors import counted, first_few
from .break_dates import dates_text, trend_text
from .episodes import episodes_text
from .record import Record
from .sheet import Block, Entry, Number, Row, Sheet, decimal, flat, one_line, printable, stars

WIDTH, TABLE_WIDTH = 88, 110
TREND_WORDS = {"n": "no intercept", "c": "intercept", "ct": "intercept and trend"}
_REJECTING = {"lower": "reject below", "upper": "reject above", "both": "reject beyond +/-"}
_WIDEST_HEAD = 20
_SMALL_STATISTICS = ("csb",)
#: Papers print these tests' statistics both raw and standardised, under the same names.
_STANDARDISED = ("pedroni", "westerlund", "westerlund_vr")
_AVERAGING = ("cips", "csb")
_WITH_COVARIATES = ("chang_song", "hansen_cadf", "pcadf")
_ACRONYMS = frozenset("adf cadf cd cips cp csb cz df gsadf iv kpss lm pmsb pp sadf ws".split())
_STATISTIC_NAMES = {
    "w_t_bar": "W-t-bar",
    "t_bar": "t-bar",
    "z_t_bar": "Z[t-bar]",
    "z_t_tilde_bar": "Z-t-tilde-bar",
    "lm_bar": "LM-bar",
    "z_bar": "Z-bar",
    "z_tilde": "Z-bar tilde",
    "normal": "inverse normal Z",
    "fisher": "inverse chi-square P",
    "delta": "Delta",
    "delta_adj": "adjusted Delta",
    "cd_star": "CD*",
    "cdw": "CDw",
    "cdw_plus": "CDw+",
    "lr_bar": "LR-bar",
    "df_rho_star": "DF rho*",
    "df_t_star": "DF t*",
    **{row: row.title() for row in "ga gt hartung pa pb pe pm pt simes z".split()},
}
_HEADLINE_DETAILS = {
    "t_bar": "mean t-ratio",
    "w_bar": "W-bar",
    "rho2": "rho2",
    "combination": "combination",
    "n_factors": "factors",
    "mqc_trends": "common stochastic trends (MQc)",
    "selected_rank": "first rank not rejected at 5%:",
    "mean_correlation": "mean correlation",
    "exponent": "exponent of dependence",
    "share_significant": "share of pairs significant at 5%",
}


def pvalue_text(p: float, digits: int = 4) -> str:
    if math.isnan(p):
        return "-"
    return f"<{10**-digits:.{digits}f}" if p < 10**-digits / 2 else f"{p:.{digits}f}"


def at_floor(p: float, result: Record) -> bool:
    """Whether no replication was as extreme as the data, so that `p` is only a bound."""
    reps = result.options.get("reps")
    return bool(reps and math.isclose(p, 1 / (reps + 1)))


def pvalue_of(result: Record, row: str | None = None, digits: int = 4) -> str:
    """The p-value of a row of the result, by default the headline. A bound is rounded up."""
    p = result.rows[row or result.headline][1]
    if at_floor(p, result):
        return f"<{math.ceil(round(p * 10**digits, 9)) / 10**digits:.{digits}f}"
    return pvalue_text(p, digits)


def starred(result: Record, row: str, marks: str = "") -> Entry:
    """A statistic as a paper prints it. Small ones, like CSB, get a third decimal."""
    value, p = result.rows[row]
    aside = None if math.isnan(p) else Number(pvalue_of(result, row, 3), p)
    digits = 3 if result.options["function"] in _SMALL_STATISTICS else 2
    return Entry(decimal(value, digits), stars(p), marks, aside)


def statistic_name(row: str) -> str:
    return _STATISTIC_NAMES.get(row) or " ".join(
        word.upper() if word in _ACRONYMS else word for word in row.split("_")
    )


def qualified(name: str, result: Record) -> str:
    """A test's name, with what its number is if the name alone would mislead."""
    options, function = result.options, result.options["function"]
    if function == "cd":
        words = "data as they are" if options["residuals"] else "ADF residuals"
    elif function in _AVERAGING and options.get("x"):
        words = "extra regressors"
    elif function == "dumitrescu_hurlin" and result.y_name:
        words = f"from {options['x'][0]} to {result.y_name}"
    else:
        words = "standardised" * (function in _STANDARDISED)
    return f"{name} ({words})" if words else name


def number_text(value: Any) -> str:
    if not isinstance(value, float):
        return str(value)
    return f"{value:.4f}" if abs(value) < 1e7 else f"{value:.4e}"


def root_text(root: float) -> str:
    """With a digit that tells it from one."""
    return f"{root:.{next((d for d in range(2, 8) if round(root, d) < 1), 2)}f}"


def coefficient(value: float) -> Number:
    """With four decimals, unless the regressor's units would leave fewer than two digits."""
    return Number(f"{value:.2e}", value) if 0 < abs(value) < 0.001 else decimal(value, 4)


def lower_first(sentence: str) -> str:
    return sentence[:1].lower() + sentence[1:]


def wrapped(text: str, first: str = "", rest: str | None = None, width: int = WIDTH) -> str:
    indent = " " * len(first) if rest is None else rest
    return textwrap.fill(
        printable(text),
        width,
        initial_indent=first,
        subsequent_indent=indent,
        break_on_hyphens=False,
    )


def _columns_of(text: str) -> int:
    """On a terminal, where Chinese letters are twice as wide and accents take no room."""
    wide = sum(unicodedata.east_asian_width(c) in "WF" for c in text)
    return len(text) + wide - sum(bool(unicodedata.combining(c)) for c in text)


def _padded(text: str, width: int, *, left: bool) -> str:
    space = " " * (width - _columns_of(text))
    return text + space if left else space + text


def aligned(rows: Sequence[Sequence[str]], text_columns: Iterable[int] = (0,)) -> list[str]:
    """Rows as indented lines: text flush left, numbers flush right."""
    widths = [max(map(_columns_of, column)) for column in zip(*rows, strict=True)]
    left = set(text_columns)
    return [
        "".join(
            "  " + _padded(cell, width, left=k in left)
            for k, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    ]


def bare_sheet(sheet: Sheet) -> list[str]:
    """The head and the rows, as `aligned` sets them."""
    texts = [k for k in range(len(sheet.head)) if not sheet.entries(k)]
    rows = iter(aligned([[flat(cell) for cell in row] for row in (sheet.head, *sheet.rows)], texts))
    lines = [next(rows)]
    for block in sheet.blocks:
        lines += [one_line(block.heading)] * bool(block.heading) + [next(rows) for _ in block.rows]
    return lines


def _column_lines(sheet: Sheet, k: int, *, stacked: bool) -> list[list[str]]:
    """The head of a column and its cells, each as two lines of the column's width."""
    entries = sheet.entries(k)
    brackets = max((len(entry.bracketed) for entry in entries), default=0)
    hanging = max((len(flat(e)) - len(e.number.text) for e in entries), default=0)
    hanging = max(hanging, stacked and brackets > 0)

    def lines(cell: str | Entry) -> list[str]:
        if isinstance(cell, str):
            return [one_line(cell), ""]
        upper = flat(cell).ljust(len(cell.number.text) + hanging)
        if stacked:
            return [upper, cell.bracketed + " " * max(hanging - 2, 0)]
        return [upper + cell.bracketed.rjust(brackets + bool(brackets)), ""]

    head = one_line(sheet.head[k])
    longest = max(_WIDEST_HEAD // (1 + stacked), len(head) * 3 // 5)
    halves = textwrap.wrap(head, longest, break_long_words=False)
    cells = [["".join(halves[:1]), " ".join(halves[1:])], *map(lines, sheet.column(k))]
    width = max(_columns_of(line) for cell in cells for line in cell)
    if brackets:
        cells[0] = [line.center(width) for line in cells[0]]
    return [[_padded(line, width, left=not entries) for line in cell] for cell in cells]


def _widths(sheet: Sheet, *, stacked: bool) -> list[int]:
    heads = (_column_lines(sheet, k, stacked=stacked)[0][0] for k in range(len(sheet.head)))
    return [_columns_of(head) + 2 for head in heads]


def sheet_text(sheet: Sheet, width: int = TABLE_WIDTH) -> str:
    """Where a line is too short, the brackets go under their numbers, and then the table splits."""
    stacked = sum(_widths(sheet, stacked=False)) > width + 2
    lines = []
    for part in sheet.split(_widths(sheet, stacked=stacked), width + 2):
        columns = [_column_lines(part, k, stacked=stacked) for k in range(len(part.head))]
        rows = (
            [line for cells in zip(*row, strict=True) if (line := "  ".join(cells).rstrip())]
            for row in zip(*columns, strict=True)
        )
        rule = "-" * (sum(_widths(part, stacked=stacked)) - 2)
        lines += [one_line(part.title), rule, *next(rows), rule]
        for block in part.blocks:
            lines += [""] * (block is not part.blocks[0] and len(block.rows) > 1)
            lines += [one_line(block.heading)] * bool(block.heading)
            lines += [line for _ in block.rows for line in next(rows)]
        room = min(width, max(len(rule), WIDTH))
        lines += [rule, *(wrapped(one_line(note), "", "  ", room) for note in part.notes), ""]
    return "\n".join(lines[:-1])


def method_text(result: Record) -> str:
    if result.method not in ("simulated", "bootstrap"):
        return {"asymptotic": "asymptotic formula", "none": "not computed"}[result.method]
    scheme = f"{result.options['bootstrap']} " if result.method == "bootstrap" else ""
    words = f"{scheme}{result.method}, {counted(result.options['reps'], 'replication')}"
    if at_floor(result.pvalue, result):
        return f"{words}, none as extreme as the data; more reps would tighten the bound"
    error = result.details.get("pvalue_se")
    return words if error is None else f"{words}; Monte Carlo error {error:.4f}"


def regressors_text(function: str, x: str | Iterable[str], y: str | None = None) -> str:
    """What a test did with its x."""
    names = x if isinstance(x, str) else ", ".join(x)
    if function in (*_AVERAGING, "panicca"):
        return f"with the cross-section averages of {names}"
    if function in _WITH_COVARIATES:
        return f"covariates: {names}"
    return f"dependent variable: {y}; " * (y is not None) + f"regressors: {names}"


def model_text(result: Record, *, lags: bool = True, terms: bool = True) -> str:
    options, orders = result.options, result.unit_columns.get("lags")
    trend = options.get("trend") if terms else None
    parts = [TREND_WORDS[trend] if isinstance(trend, str) else "deterministics by unit"] * bool(
        trend
    )
    if "breaks" in options:
        parts.append(trend_text(options))
    if "frequency" in options:
        parts.append(f"a sine and cosine of {counted(options['frequency'], 'cycle')}")
    if options.get("common_factor"):
        parts.append("the mean of all units as a common factor")
    if lags and options.get("test") != "pp" and orders is not None and "lags" in options:
        low, high = int(orders.min()), int(orders.max())
        rule = f" by {options['lags']}" if isinstance(options["lags"], str) else ""
        parts.append((counted(low, "lag") if low == high else f"{low} to {high} lags") + rule)
    if "min_window" in result.details:
        parts.append(f"windows of at least {result.details['min_window']} rows")
    if options.get("residuals"):
        parts = ["the data as they are"]
    if options.get("x"):
        parts.append(regressors_text(options["function"], options["x"], result.y_name))
    if options.get("mean_lags") is not None:
        most = options["mean_lags"]
        parts.append("cross-section means" + f" with {counted(most, 'lag')}" * (most > 0))
    if options.get("hac"):
        parts.append("long-run variances")
    return "; ".join(parts + adjustments(options))


def adjustments(options: Mapping[str, Any]) -> list[str]:
    """What tests and estimators alike may do to the data."""
    terms = options.get("deterministic") or []
    return [
        *[f"deterministic terms: {first_few(terms, len(terms), 8)}"] * bool(terms),
        *["period means removed"]
        * bool(options.get("demean") or options.get("demeaned") or options.get("model") == "dmg"),
        *[f"compat {options.get('compat')}"] * bool(options.get("compat")),
    ]


def verdict(result: Record, level: float) -> str:
    if result.method == "none":
        return "None, as no p-value was computed."
    if result.reject(level):
        return f"Reject the null at {100 * level:g}%: {lower_first(result.alternative)}."
    return f"Do not reject the null at {100 * level:g}%. That is no proof of it."


def facts(result: Record) -> list[tuple[str, str]]:
    """The labelled lines above the table of statistics."""
    lines = [
        ("Null", result.null),
        ("Alternative", result.alternative),
        ("Data", f"{counted(result.n_units, 'unit')}, {counted(result.n_periods, 'period')}"),
        ("Model", model_text(result)),
        ("P-value", method_text(result)),
        ("Fitted null", (result.details.get("null_model") or {}).get("summary", "")),
    ]
    return [(label, words) for label, words in lines if words]


def breaks_note(result: Record) -> list[str]:
    """The dates, as a table's footnote."""
    searched = result.options.get("breaks")
    return [f"Breaks: {dates_text(result.details['breaks'])}."] if searched else []


def disagreement(result: Record) -> list[str]:
    """Why the textbook's verdict is another, if it is."""
    return [result.details["disagreement"]] if "disagreement" in result.details else []


def findings(result: Record, level: float, notes: Sequence[str]) -> list[tuple[str, str]]:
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
    if result.options.get("breaks"):
        lines.append(("Breaks", dates_text(result.details["breaks"])))
    if "episodes" in result.details:
        lines.append(("Episodes", episodes_text(result.details["episodes"])))
    lines.append(("Verdict", verdict(result, level)))
    lines += [("Textbook", sentence) for sentence in disagreement(result)]
    return [*lines, *(("Note", note) for note in notes)]


def textbook_pvalue(result: Record) -> float | None:
    """The formula's p-value, where the result's own came from replications."""
    return None if result.method == "asymptotic" else result.details.get("pvalue_textbook")


def textbook_entry(result: Record | None, digits: int = 3) -> Entry | str:
    p = textbook_pvalue(result) if result else None
    return "" if p is None else Entry(Number(pvalue_text(p, digits), p))


def statistics_sheet(result: Record) -> Sheet:
    """The rows of one result, over its notes."""
    textbook = [entry] if (entry := textbook_entry(result, 4)) else []
    rows: list[Row] = []
    for name, (value, p) in result.rows.items():
        numbers = Entry(decimal(value, 4)), Entry(Number(pvalue_of(result, name), p))
        rows.append([name, *numbers, *([""] * len(textbook) if rows else textbook)])
    head = ["", "statistic", "p-value", *["textbook p-value"] * len(textbook)]
    return Sheet(result.name, head, [Block(rows)], result.notes)


def labelled(lines: Iterable[tuple[str, str]]) -> list[str]:
    return [wrapped(text, f"  {label + ':':<13}") for label, text in lines]


def result_summary(result: Record, level: float) -> str:
    table = bare_sheet(statistics_sheet(result))
    below = labelled(findings(result, level, result.notes))
    return "\n".join(
        [qualified(result.name, result), *labelled(facts(result)), "", *table, "", *below]
    )
