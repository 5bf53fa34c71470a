"""What a `Table` can hold."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any, ClassVar

import pandas as pd

from .sheet import Sheet

_KINDS: dict[str, type[Content]] = {}


class Content:
    """Each subclass is enrolled under its `KIND`, which names it in JSON."""

    KIND: ClassVar[str]

    def __init_subclass__(cls) -> None:
        _KINDS[cls.KIND] = cls

    @property
    def results(self) -> dict[Any, Any]:
        return {}

    @property
    def orders(self) -> dict[Hashable, str | None]:
        return {}

    def sheets(self) -> list[Sheet]:
        raise NotImplementedError

    def frame(self, *, annotated: bool = False) -> pd.DataFrame:
        raise NotImplementedError

    def in_ascii(self) -> Content:
        """For consoles that have no Greek."""
        return self

    def to_dict(self, data: bool) -> dict[str, Any]:
        raise NotImplementedError

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Content:
        raise NotImplementedError


def stored_content(content: Content, data: bool) -> dict[str, Any]:
    return {"kind": content.KIND, **content.to_dict(data)}


def content_from(stored: Mapping[str, Any]) -> Content:
    return _KINDS[stored["kind"]].from_dict(stored)
