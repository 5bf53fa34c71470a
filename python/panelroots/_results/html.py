"""HTML for notebooks and for self-contained pages. Every piece of text is escaped here."""

from __future__ import annotations

import base64
import io
import warnings
from collections.abc import Callable, Iterable, Sequence
from html import escape
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from .._version import __version__
from . import plots, text
from .record import Record

if TYPE_CHECKING:
    from matplotlib.figure import Figure


_MOST_ROWS = 200
_STYLE = """
body{font:16px/1.5 system-ui,sans-serif;color:#1c2128;background:#fff;max-width:62rem;
margin:2rem auto;padding:0 1rem;overflow-wrap:anywhere}
h2{border-bottom:1px solid #d8dce2;margin-top:2.2rem}h3{margin:1.8rem 0 .4rem}
.scroll{overflow-x:auto}table{border-collapse:collapse;margin:.6rem 0;overflow-wrap:normal}
th,td{padding:.2rem .7rem;vertical-align:top;font-variant-numeric:tabular-nums}
thead th{border-bottom:1px solid #8a8f98}img{max-width:100%}
.lead{background:#eef3fa;border-left:4px solid #1f5fa8;padding:.8rem 1rem}
summary{cursor:pointer;color:#1f5fa8}footer{color:#5c6370;font-size:.85rem;margin-top:3rem}
"""


def tag(name: str, content: object, attributes: str = "") -> str:
    return f"<{name}{attributes}>{escape(str(content))}</{name}>"


def table(
    rows: Sequence[Sequence[str]], text_columns: Iterable[int] = (0,), head: bool = True
) -> str:
    left = set(text_columns)

    def line(row: Sequence[str], cell: str) -> str:
        sides = ("left" if k in left else "right" for k in range(len(row)))
        cells = (tag(cell, c, f' style="text-align:{s}"') for c, s in zip(row, sides, strict=True))
        return f"<tr>{''.join(cells)}</tr>"

    top = f"<thead>{line(rows[0], 'th')}</thead>" if head else ""
    body = "".join(line(row, "td") for row in rows[head:])
    return f'<div class="scroll"><table>{top}<tbody>{body}</tbody></table></div>'


def labelled(lines: Sequence[tuple[str, str]]) -> str:
    return table(lines, (0, 1), head=False)


def image(draw: Callable[[], Figure], description: str) -> str:
    if find_spec("matplotlib") is None:
        return tag("p", f"Install matplotlib to see a plot here: {description}.")
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        draw().savefig(buffer, format="png", dpi=110, metadata={"Software": None})
    data = base64.b64encode(buffer.getvalue()).decode()
    return f'<img alt="{escape(description)}" src="data:image/png;base64,{data}">'


def unit_table(units: pd.DataFrame) -> str:
    first = units.head(_MOST_ROWS)
    rows = [[str(label), *map(text.number_text, cells)] for label, *cells in first.itertuples()]
    part = f"The first {_MOST_ROWS} of {len(units):,} units" if len(first) < len(units) else "Units"
    return f"<details>{tag('summary', part)}{table([['unit', *first.columns], *rows])}</details>"


def result_section(result: Record, title: str | None = None, plot: bool = False) -> str:
    parts = [
        tag("h3", title or result.name),
        labelled(text.facts(result)),
        table(text.statistic_rows(result)),
        labelled(text.findings(result, 0.05)),
        image(lambda: plots.result(result, managed=False), result.name) if plot else "",
        unit_table(result.units.dropna(axis=1, how="all")),
    ]
    return f"<div>{''.join(parts)}</div>"


def page(title: str, parts: Iterable[str], path: Any) -> str:
    document = (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width,initial-scale=1">'
        f"{tag('title', title)}<style>{_STYLE}</style></head><body>{tag('h1', title)}\n"
        + "\n".join(parts)
        + f"\n{tag('footer', f'Made with panelroots {__version__}.')}</body></html>\n"
    )
    if path is not None:
        Path(path).write_text(document, encoding="utf-8", errors="replace")
    return document


def result_page(result: Record, path: Any) -> str:
    return page(result.name, [result_section(result, "Result", plot=True)], path)
