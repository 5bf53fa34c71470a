"""From the bytes of a text file to its table: the encoding, the delimiter and the rows."""

from __future__ import annotations

import re
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from itertools import islice

import numpy as np

from .._errors import PanelDataError
from .._notes import routine
from . import body
from .grid import from_rows
from .limits import check_cells
from .options import Options
from .rows import split, start_of
from .table import Table

_DELIMITERS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "spaces"}
#: Those in which spreadsheets and statistical programs save text.
_ENCODINGS = (
    "ascii utf-8 utf-8-sig utf-16 utf-16-le utf-16-be utf-32 cp1250 cp1251 cp1252 cp1253 cp1254 "
    "cp1256 cp1257 cp932 cp949 gb18030 big5 mac-roman"
).split()


def as_utf8(content: bytes, encoding: str | None) -> tuple[bytes, list[str]]:
    """The text, and a note if its code page was detected."""
    import chardet

    notes = []
    if encoding is None:
        # A table is mostly numbers, which say nothing, so the detector sees the words with accents.
        first = 0 if content.isascii() else int((np.frombuffer(content, np.int8) < 0).argmax())
        start = max(first - 1000, 0) // 4 * 4
        words = re.sub(rb"[\s!-@][\s!-~]*[\s!-@]", b" ", content[start : start + 200_000])
        encoding = chardet.detect(words, include_encodings=_ENCODINGS)["encoding"] or "utf-8"
        if not encoding.lower().startswith(("ascii", "utf")):
            notes.append(f"The text was read as {encoding}; if names look wrong, pass encoding=.")
    try:
        if encoding != "ascii" or not content.isascii():
            content = content.decode(encoding).replace("\ufeff", "").encode()
    except (LookupError, TypeError):
        raise PanelDataError(f"encoding={encoding!r} is not known") from None
    except UnicodeError as error:
        raise PanelDataError(f"the file is not {encoding} text ({error}); pass encoding=") from None
    if b"\0" in content:
        raise PanelDataError(
            "the file has NUL bytes, so it is not text, nor is it in another format that is read; "
            "export its table as CSV"
        )
    return content.rstrip(b"\x1a"), notes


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


def read_text(content: bytes, options: Options) -> Table:
    content, notes = as_utf8(content, options.encoding)
    declared = re.match(r'"?sep=([^"\r\n])"?(?=\r?\n)', content[:20].decode(errors="ignore"))
    if declared:
        content = content[len(declared[0].encode()) :]
    sample = content[: min(start_of(content), 2_000_000)].decode(errors="ignore")
    delimiter = options.delimiter or (declared[1] if declared else _guess_delimiter(sample))
    if delimiter != ",":
        notes.append(
            routine(f"Columns are separated by {_DELIMITERS.get(delimiter, repr(delimiter))}.")
        )
    options = replace(options, delimiter=delimiter)
    table = body.read_regular(content, delimiter, options)
    if table is None:
        check_cells(content.count(delimiter.encode()) * (delimiter != " "))
        table = from_rows(list(split(content.decode(), delimiter)), options)
    return replace(table, notes=(*notes, *table.notes))
