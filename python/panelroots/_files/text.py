"""From the bytes of a text file to its table: the encoding, the delimiter and the rows."""

from __future__ import annotations

import codecs
import re
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from .._errors import PanelDataError, Routine
from . import body
from .grid import from_rows
from .numbers import NumberStyle
from .refusals import check_cells
from .rows import split, start_of
from .table import Table

_DELIMITERS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def _decode_legacy(content: bytes, fault: int, notes: list[str]) -> str:
    """Western text has an accent here and there. Runs of high bytes mean another script, or UTF-8
    with a damaged byte, and guessing would garble the names."""
    text = content.decode("cp1252", "replace")
    if "\ufffd" in text or re.search(
        rb"[\x80-\xff]{3}|[\xc2\xc3][\x80-\xbf]|[\x81-\x83][@-~][\x81-\x83]", content
    ):
        line = content.count(b"\n", 0, fault) + 1
        raise PanelDataError(
            f"the file is neither UTF-8 nor Windows-1252 text, from line {line} on; pass encoding="
            " with its code page, such as cp1251 or gbk"
        )
    notes.append(
        "The file is not UTF-8, and was read as Windows-1252; if names look wrong, pass encoding=."
    )
    return text


def _recoded(content: bytes, name: str | None, notes: list[str]) -> bytes:
    try:
        if name in (None, "utf-8"):
            decoder = codecs.getincrementaldecoder("utf-8")()
            with suppress(UnicodeError):  # checked in pieces, to spare a copy
                for start in range(0, len(content), 1 << 20):
                    decoder.decode(content[start : start + (1 << 20)])
                decoder.decode(b"", final=True)
                return content
        return content.decode(name or "utf-8").encode()
    except (LookupError, TypeError):
        raise PanelDataError(f"encoding={name!r} is not known") from None
    except UnicodeError as error:
        if name is not None:
            raise PanelDataError(
                f"the file is not valid {name} ({error}); pass another encoding="
            ) from None
        return _decode_legacy(content, getattr(error, "start", 0), notes).encode()


def as_utf8(content: bytes, encoding: str | None, notes: list[str]) -> bytes:
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    even, odd = content[0:2000:2].count(0), content[1:2000:2].count(0)
    if marked is None and max(even, odd) > min(len(content), 2000) / 5 > 4 * min(even, odd):
        marked = "utf-16-be" if even > odd else "utf-16-le"
    content = _recoded(content, encoding or marked, notes)
    if b"\0" in content:
        raise PanelDataError(
            "the file has NUL bytes, so it is not text, nor is it in another format that is read; "
            "export its table as CSV"
        )
    return (content.replace(codecs.BOM_UTF8, b"") if b"\xef" in content else content).rstrip(
        b"\x1a"
    )


def _fitting_lines(sample: str, delimiter: str) -> tuple[set[int], int]:
    """The lines that a delimiter cuts to their commonest width, and how many lines there are."""
    widths: dict[int, int] = {}
    quoted = '"' in sample
    with suppress(PanelDataError):  # the rows before the fault still count
        for line, cells in islice(split(sample, delimiter), 200):
            within_quotes = quoted and sum(cell.count('"') % 2 for cell in cells[:50]) > 1
            widths[line] = 1 if within_quotes else len(cells)
    usual = Counter(width for width in widths.values() if width > 1).most_common(1)
    return {line for line in widths if usual and widths[line] == usual[0][0]}, len(widths)


def _guess_delimiter(sample: str) -> str:
    """The one that gives most rows the same width. A tie goes against commas and spaces, which
    also occur within numbers and names."""
    fits = {mark: _fitting_lines(sample, mark) for mark in "\t;|," if mark in sample}
    scores = {}
    for mark, (lines, total) in fits.items():
        # A mark that the header lacks is part of a name in the rows below.
        if not any(lines < others for others, _ in fits.values()):
            scores[mark] = len(lines) / max(total, 1)
            if scores[mark] >= 0.6:
                return mark
    lines, total = _fitting_lines(sample, " ")
    if len(lines) >= 0.9 * max(total, 1):
        return " "
    scores[" "] = len(lines) / max(total, 1) / 3
    return max(scores, key=scores.__getitem__) if any(scores.values()) else ","


def read_text(
    content: bytes, encoding: str | None, delimiter: str | None, style: NumberStyle
) -> Table:
    notes: list[str] = []
    content = as_utf8(content, encoding, notes)
    declared = re.match(r'"?sep=([^"\r\n])"?(?=\r?\n)', content[:20].decode(errors="ignore"))
    if declared:
        content = content[len(declared[0].encode()) :]
    if delimiter is None:
        sample = content[: min(start_of(content), 2_000_000)].decode(errors="ignore")
        delimiter = declared[1] if declared else _guess_delimiter(sample)
    if delimiter != ",":
        notes.append(
            Routine(f"Columns are separated by {_DELIMITERS.get(delimiter, repr(delimiter))}.")
        )
    check_cells(
        body.occurrences(content, delimiter) * (delimiter != " ") + body.occurrences(content, "\n")
    )
    table = body.read_regular(content, delimiter, style)
    table = table or from_rows(list(split(content.decode(), delimiter)), delimiter)
    return replace(table, notes=(*notes, *table.notes))
