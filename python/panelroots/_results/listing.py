"""Results one under another, with a row for each statistic."""

from __future__ import annotations

from dataclasses import replace

from . import footnotes, markdown, text
from .footnotes import Named
from .record import Record
from .sheet import Block, Entry, Number, Row, Sheet, decimal, whole

_HEAD = ["Test", "Statistic", "Value", "p-value", "N", "T"]


def _rows(name: str, result: Record) -> list[Row]:
    sizes = [whole(size) for size in (result.n_units, result.n_periods)]
    rows: list[Row] = []
    for row, (value, p) in result.rows.items():
        numbers = Entry(decimal(value, 4)), Entry(Number(text.pvalue_of(result, row), p))
        label = text.statistic_name(row)
        first: Row = [text.qualified(name, result), label, *numbers, *sizes]
        rows.append(["", label, *numbers, "", ""] if rows else first)
    return rows


def results_sheet(named: Named, title: str = "") -> Sheet:
    notes = [footnotes.hypotheses(named), *footnotes.remarks(named)] if named else []
    return Sheet(title, _HEAD, [Block(_rows(*pair)) for pair in named], notes, stub=2)


def with_nulls(named: Named) -> Sheet:
    """With a column for the null."""
    rows: list[Row] = []
    for name, result in named:
        for k, row in enumerate(_rows(name, result)):
            rows.append([row[0], "" if k else result.null, *row[1:]])
    return Sheet("", [_HEAD[0], "Null", *_HEAD[1:]], [Block(rows)], footnotes.remarks(named))


def one_table(sheet: Sheet) -> str:
    """Markdown in which each note is a row."""
    notes = Block([["Note", note, *[""] * (len(sheet.head) - 2)] for note in sheet.notes])
    return markdown.document(replace(sheet, blocks=[*sheet.blocks, notes], notes=()))
