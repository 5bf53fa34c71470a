"""Results one under another, with a row for each statistic."""

from __future__ import annotations

from . import footnotes, markdown, text
from .footnotes import Named
from .record import Record
from .sheet import Block, Entry, Number, Row, Sheet, decimal

_HEAD = ["Test", "Statistic", "Value", "p-value", "N", "T"]


def _rows(name: str, result: Record) -> list[Row]:
    sizes = [Entry(Number(str(size), size)) for size in (result.n_units, result.n_periods)]
    rows: list[Row] = []
    for row, (value, p) in result.rows.items():
        numbers = Entry(decimal(value, 4)), Entry(Number(text.pvalue_of(result, row), p))
        rows.append(["", row, *numbers, "", ""] if rows else [name, row, *numbers, *sizes])
    return rows


def results_sheet(named: Named, title: str = "") -> Sheet:
    notes = [footnotes.hypotheses(named), *footnotes.remarks(named)] if named else []
    return Sheet(title, _HEAD, [Block(_rows(*pair)) for pair in named], notes, stub=2)


def results_markdown(named: Named) -> str:
    """One table and nothing else: the null has a column, and each remark a row."""
    rows: list[Row] = []
    for name, result in named:
        for k, row in enumerate(_rows(name, result)):
            rows.append([row[0], "" if k else result.null, *row[1:]])
    rows += [["Note", note, *[""] * (len(_HEAD) - 1)] for note in footnotes.remarks(named)]
    return markdown.table(Sheet("", [_HEAD[0], "Null", *_HEAD[1:]], [Block(rows)]))
