"""Hands the body of a large text table to pandas, once its first and last lines show its outline.

Whatever is irregular, like a comment or a short row amid the data, is left to the reader of rows,
which gives the same table more slowly, or names the fault.
"""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from .._panel.groupings import factorized
from .cells import is_number
from .grid import Outline, finished, outline_of
from .numbers import NumberStyle, settles_mark
from .rows import end_of, split, start_of
from .table import Parsed, Table

_MANY_COLUMNS = 60
# Before 3.1, pandas by default gets the last digit of some numbers wrong.
_EXACT: dict[str, Any] = (
    {"float_precision": "round_trip"}
    if tuple(map(int, re.findall(r"\d+", pd.__version__)[:2])) < (3, 1)
    else {}
)


def occurrences(content: bytes, mark: str, start: int = 0, stop: int | None = None) -> int:
    if not mark.isascii():
        return content.count(mark.encode(), start, stop)
    data, step = np.frombuffer(content, np.uint8)[start:stop], 1 << 18
    pieces = (data[k : k + step] for k in range(0, len(data), step))
    return sum(int(np.count_nonzero(piece == ord(mark))) for piece in pieces)


def _after_line(content: bytes, start: int, lines: int) -> int:
    for _ in range(lines):
        start = content.find(b"\n", start) + 1 or len(content)
    return start


def _is_text(column: pd.Series[Any]) -> bool:
    return pd.api.types.infer_dtype(column, skipna=False) == "string" and not column.hasnans


def _as_labels(cells: Any) -> pd.Categorical:
    codes, found = factorized(cells)
    written = np.asarray(found, dtype=object).tolist()
    labels = np.array(list(map(str.strip, written)), dtype=object)
    if labels.tolist() != written:
        merged, labels = factorized(labels)
        codes = merged[codes]
    return pd.Categorical.from_codes(codes, pd.Index(labels, dtype=object), validate=False)


@dataclass(frozen=True)
class _Body:
    content: bytes
    start: int
    stop: int
    lines: pd.RangeIndex
    delimiter: str

    def parse(self, **options: Any) -> pd.DataFrame:
        stream = io.BytesIO(self.content)
        stream.seek(self.start)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", pd.errors.DtypeWarning)  # such columns are read again
            frame: pd.DataFrame = pd.read_csv(
                stream,
                sep=self.delimiter,
                header=None,
                nrows=len(self.lines),
                skipinitialspace=True,
                skip_blank_lines=False,
                keep_default_na=False,
                **options,
            )
        frame.index = self.lines
        return frame

    def text(self, columns: list[int]) -> pd.DataFrame:
        return self.parse(usecols=columns, dtype=object, na_filter=False)[columns]

    def typed(self, width: int, kinds: _Kinds, style: NumberStyle) -> pd.DataFrame:
        """Codes for missing values must spare the labels, for Namibia's is NA. But an option for
        each column is slow on a wide table, so there a column that lost a label is read again."""
        codes, options = style.spellings(), dict(_EXACT, decimal=kinds.mark)
        if width > _MANY_COLUMNS:
            return self.parse(
                na_values=codes, converters=dict.fromkeys(kinds.texts, str), **options
            )
        numeric = dict.fromkeys((k for k in range(width) if k not in kinds.texts), codes)
        return self.parse(
            na_values=numeric, dtype=dict.fromkeys(kinds.digits, str) or None, **options
        )

    def pads_numbers(self) -> bool:
        """Whether any field may begin like 007 or +7, which a parser reads as 7."""
        data, step = np.frombuffer(self.content, np.uint8)[self.start - 1 : self.stop], 1 << 18
        starts = list(f'\n" {self.delimiter}'.encode())
        for piece in (data[k : k + step + 2] for k in range(0, len(data), step)):
            before = piece[:-2][(piece[1:-1] == ord("0")) & (piece[2:] - ord("0") < 10)]
            if np.isin(before, starts).any():
                return True
        return b"+" in self.content


@dataclass(frozen=True)
class _Kinds:
    """What the sample shows of the columns, which are given by position."""

    texts: list[int]
    digits: list[int]
    """Those of the texts that a parser might take for numbers."""
    mark: str
    settled: bool


def _kinds_of(outline: Outline, style: NumberStyle) -> _Kinds:
    columns = list(zip(*(cells for _, cells in outline.body), strict=True))
    sample = [cell for column in columns[:200] for cell in column[:50]]
    found = [mark for mark in ".," if any(settles_mark(cell, mark) for cell in sample)]
    mark = style.decimal or ("," if found == [","] else ".")
    missing = frozenset(style.spellings())
    plain = re.compile(rf"(?:-?(?:0|[1-9]\d*)(?:\{mark}\d+)?(?:[eE][-+]?\d\d?\d?)?\n)*", re.A)
    texts, digits = [], []
    for k, (name, column) in enumerate(zip(outline.header.names, columns, strict=True)):
        numbers = "".join([cell + "\n" for cell in column if cell not in missing])
        if not (name or numbers) or not plain.fullmatch(numbers):
            texts.append(k)
            digits += [k] * (not column[0] or is_number(column[0]))
    return _Kinds(texts, digits, mark, mark in found or bool(style.decimal))


def _locate(content: bytes, delimiter: str) -> tuple[Outline, _Body] | None:
    head, tail = start_of(content), end_of(content)
    if tail <= head or not delimiter.isascii() or (delimiter == " " and b"\t" in content):
        return None
    if b"\r" in content and occurrences(content, "\r") != content.count(b"\r\n"):
        return None
    above = occurrences(content, "\n", 0, tail)
    first = list(split(content[:head].decode(), delimiter))
    outline = outline_of([*first, *split(content[tail:].decode(), delimiter, above)], delimiter)
    top, bottom = outline.body[0][0], outline.body[-1][0]
    widths = {len(cells) for _, cells in outline.body}
    if not outline.regular or top > first[-1][0] or bottom <= above + 1:
        return None
    if widths != {len(outline.header.names)}:
        return None
    start, stop = _after_line(content, 0, top - 1), _after_line(content, tail, bottom - above)
    return outline, _Body(content, start, stop, pd.RangeIndex(top, bottom + 1), delimiter)


def read_regular(content: bytes, delimiter: str, style: NumberStyle) -> Table | None:
    """None if the file is small, or is not one regular table."""
    try:
        located = _locate(content, delimiter)
        return None if located is None else _read(*located, style)
    except (ValueError, OverflowError):  # ours and the parser's alike
        return None


def _read(outline: Outline, body: _Body, style: NumberStyle) -> Table | None:
    names = outline.header.names
    kinds = _kinds_of(outline, style)
    if len(kinds.texts) > max(_MANY_COLUMNS, len(names) / 2):
        return None  # such text is read cell by cell either way
    frame = body.typed(len(names), kinds, style)
    dtypes = enumerate(frame.dtypes.tolist())
    texts = sorted({*kinds.texts, *(k for k, dtype in dtypes if dtype.kind not in "if")})
    again = [k for k in texts if k not in kinds.texts or not _is_text(frame[k])]
    if again:
        frame[again] = body.text(again)
    inside = 0
    for k in texts:
        frame[k] = labels = _as_labels(frame[k])
        joined = "".join(labels.categories.tolist())
        if "\n" in joined:
            return None
        if body.delimiter in joined:
            counts = np.array([label.count(body.delimiter) for label in labels.categories])
            inside += int(counts[labels.codes].sum())
    # pandas refuses a long row but fills a short one, so the delimiters are counted.
    between = occurrences(body.content, body.delimiter, body.start, body.stop) - inside
    if between != len(frame) * (len(names) - 1) or _holds_other_rows(frame[0], outline):
        return None
    used = [k for k, name in enumerate(names) if name or (frame[k] != "").any()]
    table = finished(frame if len(used) == len(names) else frame[used], used, outline)
    places: dict[Hashable, int] = {names[k] or f"column {k + 1}": k for k in used}

    def as_text(wanted: list[str]) -> pd.DataFrame:
        return body.text([places[name] for name in wanted]).set_axis(wanted, axis=1)

    return replace(table, parsed=Parsed(kinds.mark, kinds.settled, as_text, body.pads_numbers))


def _holds_other_rows(first: pd.Series[Any], outline: Outline) -> bool:
    """Whether the first column shows an empty row, a comment or the header again."""
    if first.dtype.kind in "if":
        return bool(first.isna().any())
    labels = first.cat.categories.tolist()
    heads = {"", *(cells[0] for cells in outline.header.rows)}
    return not heads.isdisjoint(labels) or "\n#" in "\n" + "\n".join(labels)
