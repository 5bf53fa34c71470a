"""Markdown pipe tables. Every piece of text is escaped here."""

from __future__ import annotations

import re

from .sheet import Entry, Sheet, one_line

_ESCAPES = str.maketrans(
    {**{c: "\\" + c for c in "\\`*_[]|~$!^@"}, "&": "&amp;", "<": "&lt;", ">": "&gt;"}
)


def escaped(text: str) -> str:
    return one_line(text).translate(_ESCAPES)


def paragraph(text: str) -> str:
    """Text that starts a line, where it could pass for a heading or a list."""
    return re.sub(r"^(\d*)([#+=.)-])", r"\1\\\2", escaped(text).strip())


def _cell(cell: str | Entry) -> str:
    if isinstance(cell, str):
        return escaped(cell)
    marks = escaped(f"[{cell.marks}]") if cell.marks else ""
    return f"{escaped(cell.number.text)}{cell.stars}{marks} {escaped(cell.bracketed)}".strip()


def table(sheet: Sheet) -> str:
    """The table alone, without its title and notes."""
    columns = range(len(sheet.head))
    lines = [[escaped(name) for name in sheet.head]]
    for block in sheet.blocks:
        if block.heading:
            lines.append([f"**{escaped(block.heading).strip()}**", *[""] * (len(columns) - 1)])
        lines += [[_cell(cell) for cell in row] for row in block.rows]
    head, *body = (f"| {' | '.join(line)} |" for line in lines)
    rule = "|".join("--:" if sheet.entries(k) else "---" for k in columns)
    return "\n".join([head, f"|{rule}|", *body])


def document(sheet: Sheet) -> str:
    title = [f"**{escaped(sheet.title).strip()}**"] * bool(sheet.title)
    return "\n\n".join([*title, table(sheet), *map(paragraph, sheet.notes)])
