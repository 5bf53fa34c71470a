"""Several tables under one another become one, with a column for their titles."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Any

from .._panel.keys import TITLE
from .cells import filled, has_digit, holds_data, is_words
from .header import Header, tidy_cell
from .table import Row


@dataclass
class _Block:
    titles: list[str]
    """From the one nearest to the table upwards."""
    names: list[str]
    rows: list[Row]


def is_footer(cells: list[Any]) -> bool:
    """One or two cells of words, such as a source."""
    texts = [str(cell) for cell in cells if cell != ""]
    labelled = texts[0].endswith(":") or re.match(r"(?i)(source|note)s?\b|©", texts[0])
    return (bool(labelled) and not holds_data(cells)) or (
        len(texts) == 1 and re.search(r"[^\W\d]{4}|^```", texts[0]) is not None
    )


def _title_of(cells: list[Any]) -> str:
    text = next(cell for cell in cells if cell != "") if filled(cells) == 1 else ""
    return tidy_cell(text) if is_words(text) else ""


def _is_caption(cells: list[Any]) -> bool:
    words = filled(cells) <= 2 and all(is_words(cell) for cell in cells if cell != "")
    return words or is_footer(cells)


def _take_titles(rows: list[Row]) -> list[str]:
    """Removes the lines of words that end `rows`, and gives the last unbroken run of them."""
    titles: list[str] = []
    below = None
    while rows and _is_caption(rows[-1][1]):
        line, cells = rows.pop()
        if below in (None, line + 1):
            titles.append(" ".join(tidy_cell(cell) for cell in cells if cell != ""))
            below = line
    return titles


def _blocks_under_headers(above: list[Row], header: Header, body: list[Row]) -> list[_Block]:
    first = header.rows[0]
    names = set(header.names[1:]) - {""}
    blocks = [_Block(_take_titles(list(above)), header.names, [])]
    previous: Row = (0, first)
    for row in body:
        line, cells = row
        apart = line > previous[0] + 1 or filled(previous[1]) == 1
        alike = (
            apart
            and len(header.rows) == 1
            and not holds_data(cells)
            and len(names.intersection(map(tidy_cell, cells))) >= max(2, len(names) / 2)
        )
        if alike or (len(first) > 2 and cells[1:] == first[1:]):
            own = [tidy_cell(cell) for cell in cells] if len(header.rows) == 1 else header.names
            blocks.append(_Block(_take_titles(blocks[-1].rows), own, []))
        elif blocks[1:] and header.levels and not (blocks[-1].rows or any(map(has_digit, cells))):
            pass  # the rest of its header, such as units of measure
        elif cells not in header.rows:
            blocks[-1].rows.append(row)
        previous = row
    return blocks


def _blocks_under_titles(header: Header, body: list[Row]) -> list[_Block]:
    """Sections under one header, each of which begins with a title and repeats the labels."""
    blocks: list[_Block] = []
    for row in body:
        if title := _title_of(row[1]):
            blocks.append(_Block([title], header.names, []))
        elif not blocks:
            return []
        else:
            blocks[-1].rows.append(row)
    labels = [cells[0] for block in blocks for _, cells in block.rows]
    repeated = len(set(labels)) <= 0.75 * len(labels)
    return blocks if repeated and all(block.rows for block in blocks) else []


def unstacked(above: list[Row], header: Header, body: list[Row]) -> tuple[Header, list[Row]] | None:
    """None unless the body holds tables with different titles."""
    blocks = _blocks_under_headers(above, header, body)
    if len(blocks) == 1:
        blocks = _blocks_under_titles(header, body)
    if len(blocks) < 2 or any(
        len(cells) > len(b.names) and any(cells[len(b.names) :])
        for b in blocks
        for _, cells in b.rows
    ):
        return None
    titles = [*zip(*(block.titles for block in blocks), strict=False)][::-1]
    titles.append(tuple(block.names[0] for block in blocks))  # a title may stand in the corner
    titles = [column for column in titles if len(set(column)) > 1]
    if not titles:
        return None
    keys = [[name if k and name else k for k, name in enumerate(b.names)] for b in blocks]
    if any(len(set(own)) < len(own) for own in keys):
        return None
    places = {key: k for k, key in enumerate(dict.fromkeys(key for own in keys for key in own))}
    rows = []
    for number, (block, own) in enumerate(zip(blocks, keys, strict=True)):
        for line, cells in block.rows:
            row = [""] * len(places) + [column[number] for column in reversed(titles)]
            for key, cell in zip(own, cells, strict=False):
                row[places[key]] = cell
            rows.append((line, row))
    names = [key if isinstance(key, str) else "" for key in places]
    names[0] = header.names[0] if len({block.names[0] for block in blocks}) == 1 else ""
    names += [f"{TITLE} {k}" for k in range(len(titles), 1, -1)] + [TITLE]
    return replace(header, names=names), rows
