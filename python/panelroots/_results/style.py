"""From a table as the analyst sees it to the one that a paper prints."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from .._errors import OptionError
from .._notes import for_readers
from .._options import integer
from .sheet import Entry, Number, Sheet, decimal

Words = str | Sequence[str]

_KEY = re.compile(r"[\w:./+-]+", re.ASCII)


def _texts(name: str, given: Any) -> list[str]:
    texts = list(given) if isinstance(given, list | tuple) else [given]
    if not all(isinstance(text, str) for text in texts):
        kinds = "True, False, text" if name == "notes" else "text"
        raise OptionError(f"{name} must be {kinds} or a list of texts; got {given!r}")
    return texts


def _one_each(name: str, given: Words, count: int, pattern: str) -> list[str]:
    """One text for several tables is numbered by `pattern`."""
    texts = _texts(name, given)
    if len(texts) == 1 < count:
        return [pattern.format(texts[0], k) for k in range(1, count + 1)]
    if len(texts) != count:
        raise OptionError(f"{name} has {len(texts)} texts; give one, or {count}, one a table")
    return texts


def _redrawn(sheet: Sheet, digits: int | None, marks: bool) -> Sheet:
    def number(old: Number) -> Number:
        return decimal(old.value, digits) if old.rounded and digits is not None else old

    def cell(old: str | Entry) -> str | Entry:
        if isinstance(old, str):
            return old
        aside = old.aside and number(old.aside)
        return Entry(number(old.number), old.stars, old.marks * marks, aside)

    blocks = [replace(b, rows=[list(map(cell, row)) for row in b.rows]) for b in sheet.blocks]
    return replace(sheet, blocks=blocks)


def styled(
    sheets: Sequence[Sheet],
    caption: Words | None = None,
    notes: bool | Words = True,
    digits: int | None = None,
    label: Words | None = None,
) -> list[Sheet]:
    """With only the notes for a paper's reader, or else with the user's own."""
    count = len(sheets)
    digits = None if digits is None else integer("digits", digits, 0, 12)
    titles = None if caption is None else _one_each("caption", caption, count, "{} ({})")
    keys = [""] * count if label is None else _one_each("label", label, count, "{}-{}")
    if label is not None and not all(map(_KEY.fullmatch, keys)):
        raise OptionError(
            f'label may hold letters, digits and : . / + - _, like "tab:roots"; got {label!r}'
        )
    own = [] if isinstance(notes, bool) else _texts("notes", notes)
    return [
        replace(
            _redrawn(sheet, digits, marks=notes is True),
            title=titles[k] if titles else sheet.title,
            notes=for_readers(sheet.notes) if notes is True else own,
            label=keys[k],
        )
        for k, sheet in enumerate(sheets)
    ]
