"""Results and estimates that already exist, set side by side."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from .._errors import OptionError
from . import footnotes, storage, text
from .estimate import Estimate, estimate_fields
from .footnotes import grouped
from .result import Result
from .sheet import STARS_NOTE, Block, Entry, Number, Row, Sheet, stars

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
    keys, names = [key for key, _ in tests], [result.name for _, result in tests]
    if len(set(names)) == len(names) and (None in keys or len(set(keys)) == len(keys)):
        return [(key or result.name, "Value") for key, result in tests]
    turns = Counter[tuple[str | None, str]]()
    places = []
    for key, name in zip(keys, names, strict=True):
        turns[key, name] += 1
        turn = turns[key, name]
        places.append((name, key if key and turn == 1 else f"{key or ''} ({turn})".strip()))
    return places


def _count(value: int) -> Entry:
    return Entry(Number(str(value), value))


def _tests_sheet(tests: Sequence[tuple[str | None, Result]]) -> Sheet:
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
        blocks.append(Block(rows, heading))
    named = [(block, result) for (block, _), result in placed.items()]
    located = [
        (block if len(columns) == 1 else f"{block}, {column}", r)
        for (block, column), r in placed.items()
    ]

    def described(result: Result) -> str:
        return f"{result.n_units:,} units, {result.n_periods:,} periods; {text.model_text(result)}"

    models = grouped(located, lambda pair: described(pair[1]))
    scopes = [footnotes.joined(name for name, _ in group) for group in models.values()]
    scopes = scopes if len(scopes) > 1 else ["Data"]
    notes = [
        footnotes.hypotheses(named),
        footnotes.pvalues(named),
        *(f"{scope}: {model}." for scope, model in zip(scopes, models, strict=True)),
        *footnotes.remarks(located),
    ]
    return Sheet("Panel tests", ["Statistic", *columns], blocks, notes)


def _coefficient(estimate: Estimate, name: Any) -> str | Entry:
    if name not in estimate.params.index:
        return ""
    value, error = (text.coefficient(s[name]) for s in (estimate.params, estimate.std_errors))
    return Entry(value, stars(estimate.pvalues[name]), aside=error)


def _estimates_sheet(estimates: Sequence[tuple[str | None, Estimate]]) -> Sheet:
    shared = Counter(key for key, _ in estimates)
    heads = _numbered(
        key if key and shared[key] == 1 else f"{key}: {e.name}" if key else e.name
        for key, e in estimates
    )
    found = [estimate for _, estimate in estimates]
    regressors = dict.fromkeys(name for estimate in found for name in estimate.params.index)
    coefficients: list[Row] = [[str(x), *(_coefficient(e, x) for e in found)] for x in regressors]
    sizes: list[Row] = [
        ["Units", *(_count(len(e.units)) for e in found)],
        ["Observations", *(_count(int(e.nobs.sum())) if len(e.nobs) else "" for e in found)],
    ]
    named = list(zip(heads, found, strict=True))
    notes = [
        f"Standard errors in brackets. The null is a coefficient of zero. {STARS_NOTE}",
        *(f"{head}: {'' if e.name in head else e.name + '; '}{e.model}." for head, e in named),
        *footnotes.remarks(named),
    ]
    blocks = [Block(coefficients), Block(sizes)]
    return Sheet("Long-run coefficients", ["Regressor", *heads], blocks, notes, aside="std. error")


@dataclass(frozen=True)
class SideBySide:
    items: Sequence[Item]

    KIND = "side_by_side"

    @property
    def results(self) -> dict[Any, Any]:
        names = _numbered(key or item.name for key, item in self.items)
        return dict(zip(names, (item for _, item in self.items), strict=True))

    @property
    def orders(self) -> dict[Any, str | None]:
        return {}

    def sheets(self) -> list[Sheet]:
        tests = [(key, item) for key, item in self.items if isinstance(item, Result)]
        estimates = [(key, item) for key, item in self.items if isinstance(item, Estimate)]
        return [
            *([_tests_sheet(tests)] if tests else []),
            *([_estimates_sheet(estimates)] if estimates else []),
        ]

    def frame(self, *, annotated: bool = False) -> pd.DataFrame:
        rows: list[tuple[Any, ...]] = []
        for key, item in self.items:
            if isinstance(item, Result):
                numbers = [(row, math.nan, math.nan, *pair) for row, pair in item.rows.items()]
            else:
                columns = [item.params, item.std_errors, item.ratios, item.pvalues]
                numbers = list(pd.concat(columns, axis=1).itertuples(name=None))
            rows += [(key or item.name, item.name, *n, " ".join(item.notes)) for n in numbers]
        names = ["label", "name", "row", "estimate", "std_error", "statistic", "pvalue", "notes"]
        frame = pd.DataFrame(rows, columns=names)
        return frame if annotated else frame.drop(columns="notes")

    def to_dict(self) -> dict[str, Any]:
        return {"items": [{"label": key, "item": item.to_dict()} for key, item in self.items]}

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> SideBySide:
        def restored(item: Mapping[str, Any]) -> Result | Estimate:
            if item["format"] == storage.RESULT_FORMAT:
                return Result(**storage.result_fields(item))
            return Estimate(**estimate_fields(item))

        return cls([(entry["label"], restored(entry["item"])) for entry in stored["items"]])
