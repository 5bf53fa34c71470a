"""Several results in one LaTeX or Markdown table."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from .._errors import OptionError
from .record import Record
from .text import number_text, pvalue_text

Results: TypeAlias = "Iterable[Record] | Mapping[Any, Record]"

_LATEX = {
    **{c: "\\" + c for c in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # after a row break it would open an optional argument
    "*": "{*}",
}
_MARKDOWN = {**{c: "\\" + c for c in "\\`*_[]|~$!"}, "&": "&amp;", "<": "&lt;", ">": "&gt;"}


def _cells(results: Results, escapes: Mapping[str, str]) -> list[list[str]]:
    """A mapping's keys replace the names of the tests."""
    results = results if isinstance(results, Iterable) else [results]
    items = list(results.values() if isinstance(results, Mapping) else results)
    if not all(isinstance(item, Record) for item in items):
        raise OptionError("results must be a list or a dict of Result objects")
    names = list(results) if isinstance(results, Mapping) else [item.name for item in items]
    rows = [["Test", "Null", "Statistic", "Value", "p-value", "N", "T"]]
    for name, result in zip(names, items, strict=True):
        for k, (row, (value, pvalue)) in enumerate(result.rows.items()):
            cells = [str(name), result.null, str(result.n_units), str(result.n_periods)]
            cells = cells if k == 0 else [""] * 4
            rows.append([*cells[:2], row, number_text(value), pvalue_text(pvalue), *cells[2:]])
    table = str.maketrans(dict(escapes))
    return [[re.sub(r"[\s\x00-\x1f]+", " ", cell).translate(table) for cell in row] for row in rows]


def to_latex(results: Results) -> str:
    """A tabular that needs no package, from a list or a dict of results."""
    head, *body = (" & ".join(row) + r" \\" for row in _cells(results, _LATEX))
    rule = r"\hline"
    return "\n".join([r"\begin{tabular}{lllrrrr}", rule, head, rule, *body, rule, r"\end{tabular}"])


def to_markdown(results: Results) -> str:
    """A pipe table, from a list or a dict of results."""
    head, *body = (f"| {' | '.join(row)} |" for row in _cells(results, _MARKDOWN))
    return "\n".join([head, "|---|---|---|--:|--:|--:|--:|", *body])
