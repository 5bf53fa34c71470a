"""Several tables that go to one file, as in the empirical section of a paper."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from .content import Content, content_from, stored_content
from .sheet import Sheet


@dataclass(frozen=True)
class Section(Content):
    parts: Sequence[tuple[str | None, Content]]
    """Each after its caption, if the user gave one."""

    KIND = "section"

    def _names(self) -> list[str | int]:
        return [caption or k for k, (caption, _) in enumerate(self.parts, 1)]

    @property
    def results(self) -> dict[Any, Any]:
        named = zip(self._names(), self.parts, strict=True)
        return {(name, key): r for name, (_, part) in named for key, r in part.results.items()}

    @property
    def orders(self) -> dict[Hashable, str | None]:
        return {name: order for _, part in self.parts for name, order in part.orders.items()}

    def sheets(self) -> list[Sheet]:
        """A part of several tables has its caption before each one's title."""
        sheets = []
        for caption, part in self.parts:
            own = part.sheets()
            for sheet in own:
                title = f"{caption}: {sheet.title}" if own[1:] else caption
                sheets.append(replace(sheet, title=title) if caption and title else sheet)
        return sheets

    def frame(self, *, annotated: bool = False) -> pd.DataFrame:
        rows = [
            {"table": name, **row}
            for name, (_, part) in zip(self._names(), self.parts, strict=True)
            for row in part.frame(annotated=annotated).to_dict("records")
        ]
        return pd.DataFrame(rows)

    def in_ascii(self) -> Section:
        return Section([(caption, part.in_ascii()) for caption, part in self.parts])

    def to_dict(self, data: bool) -> dict[str, Any]:
        return {"parts": [{"caption": c, **stored_content(part, data)} for c, part in self.parts]}

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Section:
        return cls([(part["caption"], content_from(part)) for part in stored["parts"]])
