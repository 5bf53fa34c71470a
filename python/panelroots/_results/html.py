"""HTML for notebooks and for self-contained pages. Every piece of text is escaped here."""

from __future__ import annotations

import base64
import io
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from html import escape as _escape
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

import pandas as pd

from .._errors import quietly
from .._figures import fit_fonts
from .._version import __version__
from . import plots, text
from .record import Record
from .sheet import Block, Entry, Sheet, printable
from .writing import written

if TYPE_CHECKING:
    from matplotlib.figure import Figure


_MOST_ROWS = 200
# A notebook gets these rules too, so each is confined to the class.
_SHARED_STYLE = """
.panelroots{overflow-wrap:anywhere}
.panelroots .scroll{overflow-x:auto}
.panelroots table{border-collapse:collapse;margin:.6em 0;overflow-wrap:break-word}
.panelroots th,.panelroots td{padding:.15em .6em;vertical-align:top;text-align:left;
font-variant-numeric:tabular-nums}.panelroots td{max-width:20em}
.panelroots thead th{border-top:2px solid;border-bottom:1px solid}
.panelroots tbody:last-child{border-bottom:2px solid}
.panelroots tbody+tbody tr:first-child>*{padding-top:.7em}
.panelroots tbody th{font-weight:400;font-style:italic}
.panelroots .number{text-align:right}.panelroots td.number{white-space:nowrap}
.panelroots th.starred{text-align:center}
.panelroots .stars{display:inline-block;min-width:1.55em;text-align:left}
.panelroots .aside{display:inline-block;min-width:5em;text-align:left;font-size:.9em;opacity:.75}
.panelroots .note{font-size:.85em;margin:.2em 0}
.panelroots dl{display:grid;grid-template-columns:7em 1fr;gap:.2em 1em;margin:.8em 0}
.panelroots dt{font-weight:600;float:none;width:auto}.panelroots dd{margin:0;float:none;width:auto}
.panelroots .lead{background:#1f5fa814;border-left:4px solid #1f5fa8;padding:.3em 1em;
margin-bottom:1em}
.panelroots img{width:100%;vertical-align:top}.panelroots summary{cursor:pointer}
@media(max-width:56rem){.panelroots .aside{display:block;min-width:0;text-align:center}}
@media(max-width:36rem){.panelroots table{font-size:clamp(10px,2.75vw,14px)}
.panelroots th,.panelroots td{padding:.2em}.panelroots td{max-width:9em}
.panelroots .number+:not(.number){padding-left:.6em}
.panelroots thead th{font-weight:500}.panelroots .stars{min-width:1.3em;letter-spacing:-.08em}
.panelroots dl{display:block}.panelroots dd{margin-bottom:.4em}}
"""
_PAGE_STYLE = """
body{font:16px/1.5 system-ui,sans-serif;color:#1c2128;background:#fff;max-width:62rem;
margin:1.5rem auto;padding:0 .75rem}
.scroll{background:linear-gradient(90deg,#fff0,#fff 50%) right/3em 100% no-repeat local,
linear-gradient(90deg,#0000,#0003) right/1em 100% no-repeat}
h1{font-size:1.6em;line-height:1.2;margin-top:2rem}
h2{font-size:1.25em;border-bottom:1px solid #d8dce2;margin-top:1.8rem}h3{margin:1.8rem 0 .4rem}
summary{color:#1f5fa8}footer{color:#5c6370;font-size:.85rem;margin-top:3rem}
"""


def escape(words: str) -> str:
    return _escape(printable(words))


def tag(name: str, content: object, attributes: str = "") -> str:
    return f"<{name}{attributes}>{escape(str(content))}</{name}>"


def _cell(cell: str | Entry, *, numeric: bool, starred: bool) -> str:
    if isinstance(cell, str):
        return tag("td", cell, ' class="number"' * numeric)
    raised = cell.stars + (tag("sup", cell.marks) if cell.marks else "")
    parts = [
        escape(cell.number.text),
        f'<span class="stars">{raised}</span>' if starred else "",
        " " + tag("span", cell.bracketed, ' class="aside"') if starred else "",
    ]
    return f'<td class="number">{"".join(parts)}</td>'


def _table(sheet: Sheet, numeric: Sequence[bool]) -> str:
    columns = range(len(sheet.head))
    starred = [any(e.stars or e.marks or e.aside for e in sheet.entries(k)) for k in columns]
    kinds = (' class="starred"' if starred[k] else ' class="number"' * numeric[k] for k in columns)
    head = "".join(tag("th", name, kind) for name, kind in zip(sheet.head, kinds, strict=True))
    parts = [f"<thead><tr>{head}</tr></thead>"]
    for block in sheet.blocks:
        lines = [tag("th", block.heading, f' colspan="{len(columns)}"')] * bool(block.heading)
        lines += [
            "".join(_cell(row[k], numeric=numeric[k], starred=starred[k]) for k in columns)
            for row in block.rows
        ]
        parts.append(f"<tbody>{''.join(f'<tr>{line}</tr>' for line in lines)}</tbody>")
    return f'<div class="scroll"><table>{"".join(parts)}</table></div>'


def table(rows: Sequence[Sequence[str]]) -> str:
    """A head, and rows of a name and its numbers."""
    return _table(Sheet("", rows[0], [Block(rows[1:])]), [k > 0 for k in range(len(rows[0]))])


def sheet_table(sheet: Sheet) -> str:
    """With its notes, and without its title."""
    notes = "".join(tag("p", note, ' class="note"') for note in sheet.notes)
    return _table(sheet, [bool(sheet.entries(k)) for k in range(len(sheet.head))]) + notes


def labelled(lines: Sequence[tuple[str, str]]) -> str:
    items = "".join(tag("dt", label) + tag("dd", words) for label, words in lines)
    return f"<dl>{items}</dl>" if lines else ""


def bullets(lines: Sequence[str]) -> str:
    return f"<ul>{''.join(tag('li', line) for line in lines)}</ul>"


def image(draw: Callable[[], Figure], description: str) -> str:
    """As wide as the page. A missing font is reported under it."""
    if find_spec("matplotlib") is None:
        return tag("p", f"Install matplotlib to see a plot here: {description}.")
    buffer = io.BytesIO()
    with quietly():
        made = draw()
        missing = fit_fonts(made, final=True)
        made.savefig(buffer, format="png", dpi=130, metadata={"Software": None})
    source = f"data:image/png;base64,{base64.b64encode(buffer.getvalue()).decode()}"
    picture = f'<img alt="{escape(description)}" src="{source}">'
    return picture + (tag("p", missing, ' class="note"') if missing else "")


def unit_table(units: pd.DataFrame) -> str:
    first = units.head(_MOST_ROWS)
    rows = [[str(label), *map(text.number_text, cells)] for label, *cells in first.itertuples()]
    part = f"The first {_MOST_ROWS} of {len(units):,} units" if len(first) < len(units) else "Units"
    return f"<details>{tag('summary', part)}{table([['unit', *first.columns], *rows])}</details>"


def result_section(
    result: Record, title: str | None = None, plot: bool = False, sheet: Sheet | None = None
) -> str:
    """`sheet` takes the place of the result's own statistics and notes."""
    sheet = sheet or text.statistics_sheet(result)
    parts = [
        tag("h3", title or text.qualified(result.name, result)),
        labelled(text.facts(result)),
        sheet_table(replace(sheet, notes=())),
        labelled(text.findings(result, 0.05, sheet.notes)),
        image(partial(plots.result, result, page=True), result.name) if plot else "",
        unit_table(result.units.dropna(axis=1, how="all")),
    ]
    return f"<div>{''.join(parts)}</div>"


def fragment(parts: Iterable[str]) -> str:
    """For a notebook."""
    return f'<div class="panelroots"><style>{_SHARED_STYLE}</style>{"".join(parts)}</div>'


def page(title: str, parts: Iterable[str], path: Any) -> str:
    document = (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width,initial-scale=1">'
        f"{tag('title', title)}<style>{_SHARED_STYLE}{_PAGE_STYLE}</style></head>"
        f'<body class="panelroots">{tag("h1", title)}\n'
        + "\n".join(parts)
        + f"\n{tag('footer', f'Made with panelroots {__version__}.')}</body></html>\n"
    )
    return written(document, path)
