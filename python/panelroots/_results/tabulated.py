"""The general content of a table: rows as they are printed, and the same numbers in full."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

import pandas as pd

from . import storage
from .content import Content
from .labels import label_from
from .sheet import Block, Entry, Number, Sheet


def _number(stored: Mapping[str, Any]) -> Number:
    value = math.nan if stored["value"] is None else stored["value"]
    return Number(stored["text"], value, stored["rounded"])


def _cell(stored: Any) -> str | Entry:
    if isinstance(stored, str):
        return stored
    aside = stored["aside"] and _number(stored["aside"])
    return Entry(_number(stored["number"]), stored["stars"], stored["marks"], aside)


def tabulated_fields(stored: Mapping[str, Any]) -> tuple[Sheet, list[dict[str, Any]]]:
    blocks = [
        Block([list(map(_cell, row)) for row in block["rows"]], block["heading"])
        for block in stored["blocks"]
    ]
    notes, stub, aside = storage.notes_from(stored), stored["stub"], stored["aside"]
    records = [{key: label_from(item) for key, item in row.items()} for row in stored["records"]]
    for row, key in stored.get("unbounded", ()):
        records[row][key] = math.inf
    return Sheet(stored["title"], stored["head"], blocks, notes, stub, aside), records


@dataclass(frozen=True)
class Tabulated(Content):
    sheet: Sheet
    records: Sequence[Mapping[str, Any]]
    """The rows of the frame."""

    KIND = "tabulated"

    def sheets(self) -> list[Sheet]:
        return [self.sheet]

    def frame(self, *, annotated: bool = False) -> pd.DataFrame:
        """JSON has None for NaN, so a column of nothing else holds numbers."""
        frame = pd.DataFrame(list(self.records))
        return frame.astype({name: float for name in frame if frame[name].isna().all()})

    def to_dict(self, data: bool) -> dict[str, Any]:
        cells = ((k, *cell) for k, row in enumerate(self.records) for cell in row.items())
        unbounded = [[k, key] for k, key, x in cells if isinstance(x, float) and x == math.inf]
        return {
            **({"unbounded": unbounded} if unbounded else {}),
            **storage.plain(asdict(replace(self.sheet, notes=()))),
            **storage.notes_to_dict(self.sheet.notes),
            "records": storage.plain(list(self.records)),
        }

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Tabulated:
        return cls(*tabulated_fields(stored))
