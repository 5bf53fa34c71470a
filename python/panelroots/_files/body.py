"""Hands the body of a large text table to pandas, once its first and last lines show its outline.

Whatever is irregular, like a comment or a short row amid the data, is left to the reader of rows,
which gives the same table more slowly, or names the fault.
"""

from __future__ import annotations

import io
import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from .._panel.groupings import factorized
from .._panel.names import is_label_name, is_time_name
from .cells import is_number
from .grid import Outline, finished, outline_of
from .limits import occurrences
from .numbers import MISSING, settles_mark
from .options import Options
from .rows import end_of, split, start_of
from .table import Table

_MANY_COLUMNS = 60
# Before 3.1, pandas by default gets the last digit of some numbers wrong.
_EXACT: dict[str, Any] = (
    {"float_precision": "round_trip"}
    if tuple(map(int, re.findall(r"\d+", pd.__version__)[:2])) < (3, 1)
    else {}
)


def read_regular(content: bytes, delimiter: str, options: Options) -> Table | None:
    """None if the file is small, or is not one regular table."""
    head, tail = start_of(content), end_of(content)
    if tail <= head or not delimiter.isascii() or (delimiter == " " and b"\t" in content):
        return None
    if b"\r" in content and occurrences(content, "\r") != content.count(b"\r\n"):
        return None
    above = occurrences(content, "\n", 0, tail)
    try:
        first = list(split(content[:head].decode(), delimiter))
        outline = outline_of([*first, *split(content[tail:].decode(), delimiter, above)], options)
        top, bottom = outline.body[0][0], outline.body[-1][0]
        if not outline.regular or top > first[-1][0] or bottom <= above + 1:
            return None
        span = _after_line(content, 0, top - 1), _after_line(content, tail, bottom - above)
        return _read(content, span, pd.RangeIndex(top, bottom + 1), outline, delimiter)
    except (ValueError, OverflowError, TypeError):  # ours and the parser's alike
        return None


def _after_line(content: bytes, start: int, lines: int) -> int:
    for _ in range(lines):
        start = content.find(b"\n", start) + 1 or len(content)
    return start


def _plain_numbers(outline: Outline, mark: str, missing: set[str]) -> list[int]:
    """The columns that the parser may turn into numbers. Labels stay as written, like 007."""
    plain = re.compile(rf"(?:-?(?:0|[1-9]\d{{0,14}})(?:\{mark}\d+)?(?:[eE][-+]?\d+)?\n)*", re.A)
    columns = zip(*(cells for _, cells in outline.body), strict=True)
    names, found = outline.header.names, []
    for k, (name, column) in enumerate(zip(names, columns, strict=True)):
        numbers = "".join([cell + "\n" for cell in column if cell not in missing])
        labels = k < 10 and (is_label_name(name) or is_time_name(name) or k < 2 - (mark in numbers))
        if name and not labels and (numbers or len(names) > _MANY_COLUMNS):
            found += [k] * bool(plain.fullmatch(numbers))
    return found


def _as_labels(cells: Any) -> pd.Categorical:
    codes, found = pd.factorize(cells)
    merged, labels = factorized(np.array(list(map(str.strip, found.tolist())), object))
    return pd.Categorical.from_codes(merged[codes], pd.Index(labels, dtype=object), validate=False)


def _read(
    content: bytes, span: tuple[int, int], lines: pd.RangeIndex, outline: Outline, delimiter: str
) -> Table | None:
    names, options = outline.header.names, outline.options
    sample = [cell for _, cells in outline.body[:50] for cell in cells[:200]]
    seen = [mark for mark in ".," if any(settles_mark(cell, mark) for cell in sample)]
    mark = options.decimal or ("," if seen == [","] else ".")
    written = {cell for _, cells in outline.body for cell in cells[:200]}
    missing = {"", "NA", "..", *(c for c in written if c.lower() in MISSING | options.na_values)}
    numbers: list[Any] = _plain_numbers(outline, mark, missing)
    texts = sorted(set(range(len(names))).difference(numbers))
    if len(texts) > max(_MANY_COLUMNS, len(names) / 2):
        return None  # such text is read cell by cell either way
    # Categories are quicker, but pandas makes numbers of those that look like them.
    words = [k for k in texts if not any(is_number(row[k] or 0) for _, row in outline.body)]
    kinds: dict[Any, Any] = dict.fromkeys(texts, object) | dict.fromkeys(words, "category")
    stream = io.BytesIO(content)
    stream.seek(span[0])
    frame: pd.DataFrame = pd.read_csv(
        stream,
        sep=delimiter,
        header=None,
        nrows=len(lines),
        skipinitialspace=True,
        skip_blank_lines=False,
        keep_default_na=False,
        na_values=dict.fromkeys(numbers, list(missing)),
        dtype=dict.fromkeys(numbers, float) | kinds,
        decimal=mark,
        **_EXACT,
    )
    frame.index = lines
    # pandas refuses a long row but fills a short one, so the delimiters are counted.
    between = occurrences(content, delimiter, *span)
    for k in texts:
        frame[k] = labels = _as_labels(frame[k])
        joined = "".join(labels.categories.tolist())
        if "\n" in joined:
            return None
        if delimiter in joined:
            between -= np.array([x.count(delimiter) for x in labels.categories])[labels.codes].sum()
    firsts = frame[0].cat.categories.tolist()
    heads = {"", *(cells[0] for cells in outline.header.rows)}
    other_rows = not heads.isdisjoint(firsts) or "\n#" in "\n".join(["", *firsts])
    if between != len(frame) * (len(names) - 1) or other_rows:
        return None
    if not (seen or options.decimal) and _may_be_thousands(frame[numbers].to_numpy(), delimiter):
        return None
    used = [k for k, name in enumerate(names) if name or (frame[k] != "").any()]
    table = finished(frame if len(used) == len(names) else frame[used], used, outline)
    return replace(table, mark=mark * bool(seen))


def _may_be_thousands(values: Any, delimiter: str) -> bool:
    """Whether a parser's 1.234 may have been a thousand, which only the text can tell."""
    whole = values == np.round(values)
    sizes = np.abs(values[~whole & np.isfinite(values)])
    if not len(sizes) or ((sizes < 1) | (sizes >= 1000) | (sizes != sizes.round(3))).any():
        return False
    return delimiter == ";" or whole.mean() > 0.01
