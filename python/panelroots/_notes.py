"""Notes on data and results: text that knows its kind, and how much of it a paper should print."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Literal, TypeAlias

Kind: TypeAlias = Literal["layout", "reading", "sample", "data", "method", "option", "remark"]
"""How a file was laid out; what was inferred in reading it; what was left out; what in the data
could mislead; how the numbers were got; an option that did nothing; anything else."""

_QUOTED = re.compile(r"(?<=[ (])'([^']+)'(?=[ ,;.)])")
_FOR_THE_ANALYST = ("layout", "reading", "option")


class Note(str):
    """As a string it speaks to the analyst, and may advise a change to the call. `for_reader` is
    what a paper's reader is told, which may be nothing."""

    kind: Kind
    for_reader: str

    def __new__(cls, text: str, kind: Kind = "remark", for_reader: str | None = None) -> Note:
        note = super().__new__(cls, text)
        usual = "" if kind in _FOR_THE_ANALYST else str(text)
        note.kind, note.for_reader = kind, usual if for_reader is None else for_reader
        return note

    @property
    def audience(self) -> Literal["reader", "analyst"]:
        return "reader" if self.for_reader else "analyst"

    def after(self, scope: str, for_reader: str | None = None) -> Note:
        """With words in front that say what it is about, which may be others for the reader."""
        told = self.for_reader and (for_reader or scope) + self.for_reader
        return Note(scope + self, self.kind, told)


def as_note(text: str, kind: Kind = "remark") -> Note:
    """A note stays as it is."""
    return text if isinstance(text, Note) else Note(text, kind)


def for_readers(notes: Iterable[str]) -> list[str]:
    """What a paper's reader is told: each thing once, and without quotes around labels."""
    told = (
        note.for_reader if note.kind == "remark" else _QUOTED.sub(r"\1", note.for_reader)
        for note in map(as_note, notes)
    )
    return list(dict.fromkeys(filter(None, told)))


def routine(text: str) -> Note:
    return Note(text, "layout")


def advised(text: str, kind: Kind, joint: str = "; ") -> Note:
    """From a finding, and advice to the analyst after the last `joint`, if there is one."""
    finding = text.rpartition(joint)[0]
    return Note(text, kind, finding.removesuffix(".") + "." if finding else None)


def failure(message: str) -> Note:
    """An error's message. The reader is told its cause, and not the way out."""
    cause = advised(message, "data", " To go on, " if " To go on, " in message else "; ").for_reader
    first, more, _ = cause.partition(". unit ")
    return Note(message, "data", f"{first}. Other units fail too." if more else cause)


def not_computed(error: object) -> Note:
    """Why a table has no number in some place."""
    return failure(f"Not computed: {str(error).removesuffix('.')}.")
