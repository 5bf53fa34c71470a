"""Results and estimates that already exist, set side by side."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from .._errors import OptionError
from .._notes import as_note, for_readers
from . import coefficients, footnotes, storage, text
from .content import Content
from .estimate import Estimate, estimate_fields
from .footnotes import grouped
from .result import Result
from .sheet import STARS_NOTE, Block, Entry, Row, Sheet, decimal, whole

Item = tuple[str | None, Result | Estimate]
"""The user's name for it, if any, and the thing."""


def items_of(given: Any) -> list[Item] | None:
    """From one result or estimate, a list of them, or a dict of either; otherwise None."""

    def several(value: Any) -> list[Any]:
        return list(value) if isinstance(value, list | tuple) else [value]

    if isinstance(given, Mapping):
        items = [(str(key), item) for key, value in given.items() for item in several(value)]
    else:
        items = [(None, item) for item in several(given)]  # type: ignore[misc]
    known = [isinstance(item, Result | Estimate) for _, item in items]
    if any(known) and not all(known):
        stranger = type(items[known.index(False)][1]).__name__
        raise OptionError(f"only results and estimates go side by side, and not a {stranger}")
    return list(items) if any(known) else None


def _numbered(names: Iterable[str]) -> list[str]:
    """Distinct names: a repeated one gets (1), (2) and so on."""
    names = list(names)
    total, seen = Counter(names), Counter[str]()
    made = []
    for name in names:
        seen[name] += 1
        made.append(name if total[name] == 1 else f"{name} ({seen[name]})".strip())
    return made


def _places(tests: Sequence[tuple[str | None, Result]]) -> list[tuple[str, str]]:
    """The block and the column of each result. Runs of one test share a block."""
    keys, names = [key for key, _ in tests], [text.qualified(r.name, r) for _, r in tests]
    if len(set(names)) == len(names) and (None in keys or len(set(keys)) == len(keys)):
        return [(text.qualified(key or result.name, result), "Value") for key, result in tests]
    turns = Counter[tuple[str | None, str]]()
    places = []
    for key, name in zip(keys, names, strict=True):
        turns[key, name] += 1
        turn = turns[key, name]
        places.append((name, key if key and turn == 1 else f"{key or ''} ({turn})".strip()))
    return places


def _scoped(
    placed: Mapping[tuple[str, str], Result], notes_of: Callable[[Result], list[str]]
) -> list[str]:
    """Each note once, after the columns, the blocks or the single results that it holds for."""

    def scope(places: list[tuple[str, str]]) -> str:
        for side in (1, 0):
            names = [place[side] for place in places]
            if len(places) == sum(place[side] in names for place in placed):
                return footnotes.joined(names)
        return footnotes.joined(f"{block} under {column}" for block, column in places)

    pairs = ((note, place) for place, result in placed.items() for note in notes_of(result))
    return [
        as_note(note).after(
            f"{scope([place for _, place in group])}: " * (len(group) < len(placed))
        )
        for note, group in grouped(pairs, lambda pair: pair[0]).items()
    ]


def _tests_sheet(tests: Sequence[tuple[str | None, Result]], title: str, textbook: bool) -> Sheet:
    placed = dict(zip(_places(tests), (result for _, result in tests), strict=True))
    columns = list(dict.fromkeys(column for _, column in placed))
    blocks = []
    for heading in dict.fromkeys(block for block, _ in placed):
        line = [placed.get((heading, column)) for column in columns]
        rows: list[Row] = [
            [
                text.statistic_name(row),
                *(text.starred(r, row) if r and row in r.rows else "" for r in line),
            ]
            for row in dict.fromkeys(row for result in line if result for row in result.rows)
        ]
        if textbook:  # it belongs to the headline, which comes first
            rows.insert(1, [footnotes.TEXTBOOK_ROW, *map(text.textbook_entry, line)])
        if any(r and "w_bar" in r.details for r in line):
            means = (Entry(decimal(r.details["w_bar"], 2)) if r else "" for r in line)
            rows.insert(0, ["W-bar", *means])
        blocks.append(Block(rows, heading))
    named = [(block.removesuffix(text.qualified("", r)), r) for (block, _), r in placed.items()]
    notes = [
        f"{footnotes.hypotheses(named)} {footnotes.lags(named)}".strip(),
        footnotes.pvalues(named, rows=True),
        *([footnotes.TEXTBOOK_NOTE, *_scoped(placed, text.disagreement)] if textbook else []),
        *_scoped(placed, lambda result: [footnotes.described(result)]),
        *_scoped(placed, lambda result: [*footnotes.of(result), *text.breaks_note(result)]),
    ]
    return Sheet(title, ["Statistic", *columns], blocks, notes)


def _model_of(head: str, estimate: Estimate) -> list[str]:
    method = [] if estimate.name in head else [f"{estimate.name}."]
    trend, _, dynamics = estimate.model.partition("; ")
    return list(
        filter(
            None,
            [
                *method,
                coefficients.dependent_note(estimate).strip(),
                f"Model: {trend}.",
                dynamics and f"With {dynamics}.",
            ],
        )
    )


def _merged(columns: Sequence[Mapping[Any, Entry]]) -> list[Row]:
    names = dict.fromkeys(name for column in columns for name in column)
    return [[str(name), *(column.get(name, "") for column in columns)] for name in names]


def _estimates_sheet(estimates: Sequence[tuple[str | None, Estimate]]) -> Sheet:
    distinct = len({key for key, _ in estimates}) == len(estimates)
    heads = _numbered(
        key if key and distinct else f"{e.name} ({key})" if key else e.name for key, e in estimates
    )
    found = [estimate for _, estimate in estimates]
    printed = [coefficients.entries(estimate) for estimate in found]
    headings = dict.fromkeys(heading for own in printed for heading in own)
    dynamic = len(headings) > 1
    blocks = [
        Block(rows, heading * dynamic)
        for heading in headings
        if (rows := _merged([own.get(heading, {}) for own in printed]))
    ]
    sizes: list[Row] = [
        ["Units", *(whole(len(e.units)) for e in found)],
        ["Observations", *(whole(int(e.nobs.sum())) if len(e.nobs) else "" for e in found)],
        *_merged([coefficients.checks(estimate.details) for estimate in found]),
    ]
    named = list(zip(heads, found, strict=True))
    kin = grouped(named, lambda pair: pair[1].name.split()[-1])  # "Pooled DOLS" is of DOLS
    families = {family: [head for head, _ in group] for family, group in kin.items()}
    notes = [
        f"Standard errors in brackets. The null is a coefficient of zero. {STARS_NOTE}",
        " ".join(footnotes.scoped([(head, _model_of(head, e)) for head, e in named], families)),
        *[coefficients.DYNAMICS_NOTE] * dynamic,
        *footnotes.scoped([(head, footnotes.of(e)) for head, e in named], families),
    ]
    blocks.append(Block(sizes))
    return Sheet("Long-run coefficients", ["Regressor", *heads], blocks, notes, aside="std. error")


def _textbook_column(item: Result | Estimate) -> list[float | None]:
    if isinstance(item, Estimate):
        return [None] * len(item.params)
    return [item.details.get("pvalue_textbook"), *[None] * (len(item.rows) - 1)]


@dataclass(frozen=True)
class SideBySide(Content):
    items: Sequence[Item]
    title: str = "Panel tests"
    textbook: bool = False

    KIND = "side_by_side"

    @property
    def results(self) -> dict[Any, Any]:
        names = _numbered(key or item.name for key, item in self.items)
        return dict(zip(names, (item for _, item in self.items), strict=True))

    def sheets(self) -> list[Sheet]:
        tests = [(key, item) for key, item in self.items if isinstance(item, Result)]
        estimates = [(key, item) for key, item in self.items if isinstance(item, Estimate)]
        return [
            *([_tests_sheet(tests, self.title, self.textbook)] if tests else []),
            *([_estimates_sheet(estimates)] if estimates else []),
        ]

    def frame(self, *, annotated: bool = False) -> pd.DataFrame:
        rows: list[tuple[Any, ...]] = []
        for key, item in self.items:
            if isinstance(item, Result):
                numbers = [(row, math.nan, math.nan, *pair) for row, pair in item.rows.items()]
            else:
                columns = item.coefficients[["estimate", "std_error", "statistic", "pvalue"]]
                numbers = list(columns.itertuples(name=None))
            rows += [
                (key or item.name, item.name, *n, " ".join(for_readers(item.notes)))
                for n in numbers
            ]
        names = ["label", "name", "row", "estimate", "std_error", "statistic", "pvalue", "notes"]
        frame = pd.DataFrame(rows, columns=names)
        if self.textbook:
            found = (p for _, item in self.items for p in _textbook_column(item))
            frame.insert(names.index("notes"), "pvalue_textbook", pd.Series(found, dtype=float))
        return frame if annotated else frame.drop(columns="notes")

    def to_dict(self, data: bool) -> dict[str, Any]:
        items = [{"label": key, "item": item.to_dict(data=data)} for key, item in self.items]
        return {"title": self.title, "items": items, "textbook": self.textbook}

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> SideBySide:
        def restored(item: dict[str, Any]) -> Result | Estimate:
            if item["format"] == storage.RESULT_FORMAT:
                return Result(**storage.result_fields(item))
            return Estimate(**estimate_fields(item))

        items = [(entry["label"], restored(entry["item"])) for entry in stored["items"]]
        return cls(items, stored["title"], stored["textbook"])
