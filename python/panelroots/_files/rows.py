"""Cuts text into rows of cells."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator

from .._errors import PanelDataError
from .table import Row


def split(text: str, delimiter: str, first_line: int = 0) -> Iterator[Row]:
    """The rows that are not empty."""
    if delimiter == " ":
        text = re.sub(r"(?m)^[ \t]+|(?<![ \t])[ \t]+(?=\r?$)", "", text).replace("\t", " ")
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    line = first_line + 1
    try:
        for row in reader:
            cells = list(map(str.strip, row))
            if any(cells):
                spanned = reader.line_num + first_line - line  # a long note is no run of rows
                if spanned > 3 and "".join(cells).count(delimiter) >= spanned:
                    raise csv.Error("it runs over several lines")
                yield line, cells
            line = first_line + reader.line_num + 1
    except csv.Error as error:
        raise PanelDataError(
            f"line {line} cannot be read ({error}); look for an unclosed quote"
        ) from None


def start_of(content: bytes, lines: int = 14, size: int = 40_000) -> int:
    """The length of a sample from the start: so many lines, and more that fit in a size."""
    end = 0
    for line in range(300):
        if line >= lines and end > size:
            break
        end = content.find(b"\n", end) + 1
        if end == 0:
            return len(content)
    return end


def end_of(content: bytes, lines: int = 5, size: int = 40_000) -> int:
    """Where such a sample from the end begins."""
    start = len(content)
    for line in range(60):
        if start <= 0 or (line >= lines and len(content) - start > size):
            break
        start = content.rfind(b"\n", 0, start - 1) + 1
    return start
