"""The paper's table: variables down the side, and tests across."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any

import pandas as pd

from .._errors import counted
from .._notes import as_note, for_readers, not_computed
from . import footnotes, storage, text
from .break_dates import trend_text
from .content import Content
from .footnotes import grouped, joined
from .labels import label_from
from .result import Result
from .sheet import Block, Entry, Number, Row, Sheet

LEVEL, DIFFERENCE = "level", "difference"
_LONGEST_IN_ROW = 12
"""Letters of a variable's name, beyond which the names head their rows and leave them room."""
_MODELS = {
    "n": ("none", "no intercept"),
    "c": ("C", "intercept"),
    "ct": ("C+T", "intercept and trend"),
    None: ("own", "the test's own terms"),
}


@dataclass(frozen=True)
class Column:
    """A test. `key` names it in frames, and `label` in print."""

    key: str
    label: str
    citation: str
    rejects_for_stationarity: bool | None
    """None if the test says nothing of the order of integration."""
    settings: tuple[str, ...] = ()
    """The options that no other footnote tells of."""


@dataclass(frozen=True)
class Cell:
    """One test of one series: its result, or why there is none."""

    variable: Hashable
    test: str
    trend: str | None
    transform: str
    result: Result | None
    error: str | None = None

    @property
    def remarks(self) -> list[str]:
        if self.result is None:
            return [not_computed(self.error)]
        dates = text.breaks_note(self.result) if self.transform == LEVEL else []
        return [*footnotes.of(self.result), *dates]


@dataclass(frozen=True)
class Grid(Content):
    title: str
    columns: Sequence[Column]
    cells: Sequence[Cell]
    spans: Mapping[str, str]
    """The first and last period of each variable."""
    findings: Mapping[str, Sequence[str]]
    """The order of integration of each variable that has one, and a word that qualifies it."""
    order_note: str
    delta: str = "Δ"
    """What goes before the name of a differenced variable."""
    textbook: bool = False
    """Whether each row has the formulas' p-values under it."""

    KIND = "grid"

    @property
    def results(self) -> dict[Any, Result]:
        return {
            (c.variable, c.test, c.trend, c.transform): c.result for c in self.cells if c.result
        }

    @property
    def orders(self) -> dict[Hashable, str | None]:
        return {c.variable: self.findings.get(str(c.variable), [None])[0] for c in self.cells}

    def frame(self, *, annotated: bool = False) -> pd.DataFrame:
        rows = [
            (
                *(cell.variable, cell.test, cell.trend, cell.transform),
                *((cell.result.statistic, cell.result.pvalue) if cell.result else [math.nan] * 2),
                cell.error,
            )
            for cell in self.cells
        ]
        names = ["variable", "test", "trend", "transform", "statistic", "pvalue", "error"]
        frame = pd.DataFrame(rows, columns=names)
        if self.textbook:
            found = (
                c.result.details.get("pvalue_textbook") if c.result else None for c in self.cells
            )
            frame.insert(names.index("error"), "pvalue_textbook", pd.Series(found, dtype=float))
        if annotated:
            orders = self.orders
            frame["order"] = [orders[cell.variable] for cell in self.cells]
            frame["notes"] = [
                " ".join(for_readers(c.remarks)) if c.result else "" for c in self.cells
            ]
        return frame

    def _remarks(self, cell: Cell) -> list[str]:
        differs = text.disagreement(cell.result) if self.textbook and cell.result else []
        return [*cell.remarks, *differs]

    def _scope(self, cells: Sequence[Cell]) -> str | None:
        """The whole variables or tests that these cells make up; None if they need marks."""
        if any(cell.result is None for cell in cells):
            return None
        computed = [cell for cell in self.cells if cell.result]
        variables, tests = ([getattr(c, name) for c in cells] for name in ("variable", "test"))
        if len(cells) == len(computed):
            return ""
        if len(cells) == sum(cell.variable in variables for cell in computed):
            return f"{joined(variables)}: "
        if len(cells) == sum(cell.test in tests for cell in computed):
            return f"{joined(c.label for c in self.columns if c.key in tests)}: "
        return None

    def _remark_notes(self) -> tuple[list[str], dict[str, str]]:
        """Each remark once, and the letters of those that single cells point to."""
        pairs = ((note, cell) for cell in self.cells for note in self._remarks(cell))
        general, letters = [], dict[str, str]()
        for note, group in grouped(pairs, lambda pair: pair[0]).items():
            scope = self._scope([cell for _, cell in group])
            if scope is None and as_note(note).audience == "reader":
                letters[note] = footnotes.letter(len(letters))
            else:  # a mark would point to nothing in an export
                general.append(as_note(note).after("Some cells: " if scope is None else scope))
        marked = (as_note(note).after(f"[{mark}] ") for note, mark in letters.items())
        return [*general, *marked], letters

    def _test_notes(self) -> list[str]:
        labels = {column.key: column.label for column in self.columns}
        named = [(labels[cell.test], cell.result) for cell in self.cells if cell.result]
        if not named:
            return []
        rows = {label: text.statistic_name(result.headline) for label, result in named}
        terms = {label: [trend_text(r.options)] for label, r in named if "breaks" in r.options}

        def cited(column: Column) -> str:
            row = rows.get(column.label, "")
            named_row = [row] * (row.lower() not in ("", column.label.lower()))
            words = [column.citation, *named_row, *terms.get(column.label, []), *column.settings]
            return f"{column.label}: {', '.join(words)}."

        return [
            f"{footnotes.hypotheses(named)} {footnotes.lags(named)}".strip(),
            footnotes.pvalues(named),
            *[footnotes.TEXTBOOK_NOTE] * self.textbook,
            " ".join(map(cited, self.columns)),
        ]

    def _sample_note(self) -> str:
        sizes = {}
        for variable, cells in grouped(self.cells, lambda cell: cell.variable).items():
            results = [cell.result for cell in cells if cell.result]
            if results:
                units = counted(max(result.n_units for result in results), "unit")
                periods = counted(max(result.n_periods for result in results), "period")
                sizes[variable] = f"{units}, {periods}, {self.spans[str(variable)]}"
        groups = grouped(sizes, sizes.__getitem__)
        phrases = (
            size + f" ({joined(names)})" * (len(groups) > 1) for size, names in groups.items()
        )
        return f"Data: {'; '.join(phrases)}." if sizes else ""

    def _key_note(self) -> str:
        words = [": ".join(_MODELS[trend]) for trend in self._trends]
        if not self._headed and any(cell.transform == DIFFERENCE for cell in self.cells):
            words.append(f"{self.delta}x: the first difference of x")
        return f"{'; '.join(words)}."

    def _entry(self, cell: Cell | None, letters: Mapping[str, str]) -> str | Entry:
        if cell is None:
            return ""
        marks = ",".join(letters[note] for note in self._remarks(cell) if note in letters)
        if cell.result is None:
            return Entry(Number("n/a"), marks=marks)
        return text.starred(cell.result, cell.result.headline, marks)

    @cached_property
    def _trends(self) -> list[str | None]:
        return sorted(dict.fromkeys(cell.trend for cell in self.cells), key=lambda t: t is None)

    @cached_property
    def _headed(self) -> bool:
        return any(len(name) > _LONGEST_IN_ROW for name in self.spans)

    def _block(self, cells: Sequence[Cell], letters: Mapping[str, str], ordered: bool) -> Block:
        rows: list[Row] = []
        variable = str(cells[0].variable)
        order, *more = self.findings.get(variable, ["n/a"])
        more = [f"({word})" for word in more if word]
        alone = len({(cell.transform, cell.trend) for cell in cells}) < 2
        words = iter([" ".join([order, *more])] if alone else [order, *more])
        for transform, series in grouped(cells, lambda cell: cell.transform).items():
            name = transform if self._headed else self.delta * (transform == DIFFERENCE) + variable
            for trend in self._trends:
                line = {cell.test: cell for cell in series if cell.trend == trend}
                if line:
                    entries = (self._entry(line.get(c.key), letters) for c in self.columns)
                    rows.append([name, _MODELS[trend][0], *entries, *[next(words, "")] * ordered])
                    name = ""
                if line and self.textbook:
                    found = (line[c.key].result if c.key in line else None for c in self.columns)
                    entries = (text.textbook_entry(result) for result in found)
                    rows.append(
                        ["", footnotes.TEXTBOOK_ROW, *entries, *[next(words, "")] * ordered]
                    )
        return Block(rows, variable * self._headed)

    def sheets(self) -> list[Sheet]:
        remarks, letters = self._remark_notes()
        ordered = any(self.orders.values())
        variables = grouped(self.cells, lambda cell: cell.variable).values()
        notes = [
            f"{self._key_note()} {self._sample_note()}".strip(),
            *self._test_notes(),
            *[self.order_note] * ordered,
            *remarks,
        ]
        ran = {c.test: c.result for c in self.cells if c.result}
        labels = (
            text.qualified(c.label, ran[c.key]) if c.key in ran else c.label for c in self.columns
        )
        head = ["Variable", "Model", *labels, *["Order"] * ordered]
        blocks = [self._block(cells, letters, ordered) for cells in variables]
        return [Sheet(self.title, head, blocks, notes, stub=2)]

    def in_ascii(self) -> Grid:
        """For consoles that have no Greek."""
        return replace(self, delta="D.")

    def to_dict(self, data: bool) -> dict[str, Any]:
        cells = [
            {**vars(cell), "result": cell.result.to_dict(data=data) if cell.result else None}
            for cell in self.cells
        ]
        return {
            "title": self.title,
            "columns": storage.plain([asdict(column) for column in self.columns]),
            "cells": [{**cell, "variable": storage.plain(cell["variable"])} for cell in cells],
            "orders": storage.plain(self.orders),
            "findings": storage.plain(self.findings),
            "order_note": self.order_note,
            "spans": dict(self.spans),
            "textbook": self.textbook,
        }

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Grid:
        columns = [Column(**{**c, "settings": tuple(c["settings"])}) for c in stored["columns"]]
        cells = [
            Cell(
                label_from(cell["variable"]),
                cell["test"],
                cell["trend"],
                cell["transform"],
                cell["result"] and Result(**storage.result_fields(cell["result"])),
                cell["error"],
            )
            for cell in stored["cells"]
        ]
        plain = ("title", "spans", "findings", "order_note", "textbook")
        return cls(columns=columns, cells=cells, **{name: stored[name] for name in plain})
