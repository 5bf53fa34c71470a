"""LaTeX tables that compile with any engine, and fit the standard classes' text block.

Python cannot ask TeX how wide a text is, so widths are estimates, in points, of Computer Modern.
"""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from .sheet import CONTINUED, Block, Entry, Row, Sheet, one_line, packed

_LINE_WIDTH, _PAGE_HEIGHT = 345.0, 510.0  # those of article at 10pt, less room for a caption
_INDENTED_WIDTH = _LINE_WIDTH - 15
#: Of each size of type: its width beside \normalsize, and the height of a line.
_SIZES = {"small": (0.925, 11.0), "footnotesize": (0.85, 9.5)}
_LEEWAY = 15.0  # by which the estimate of a full line errs on the wide side
_MOST_ROWS = 8
_WIDEST_LABEL, _WIDEST_HEAD, _LONGEST_WORD = 105.0, 66.0, 18
_HEADS = _WIDEST_HEAD, 32.0

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma "
    "sigma tau upsilon phi chi psi omega"
).split()
_CAPITALS = "A B Gamma Delta E Z H Theta I K Lambda M N Xi O Pi P - Sigma T Upsilon Phi X Psi Omega"
_MATHS = {
    **{chr(ord("α") + k): name for k, name in enumerate(_GREEK)},
    **{chr(ord("Α") + k): name for k, name in enumerate(_CAPITALS.split())},
    **{"∆": "Delta", "≤": "leq", "≥": "geq", "−": "-", "∞": "infty", "≈": "approx", "≠": "neq"},
}
_ESCAPES = {
    **{c: "\\" + c for c in "&%$#_{}"},
    **{c: f"${name}$" if len(name) == 1 else f"$\\{name}$" for c, name in _MATHS.items()},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    '"': "''",
    "[": "{[}",  # after a row break it would open an optional argument
    "*": "{*}",
}
#: What pdfLaTeX sets without a package. The Latin letters left out need the T1 encoding.
_PLAIN = frozenset(
    [*map(chr, range(0x20, 0x7F)), *map(chr, range(0xA1, 0x17F)), *"ȘșȚț–—‘’“”…€‰•→"]
) - frozenset("«»ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų")
_SIDES = {"l": "raggedright", "c": "centering", "r": "raggedleft"}
_OPENING = {"'": "‘", '"': "“"}
_ENGINE_NOTE = "% Some labels need XeLaTeX or LuaLaTeX, and a font that has their letters."
_FOR_UNICODE = r"\ifdefined\Umathchar "


def _stand_in(letter: str) -> str:
    latin = re.fullmatch(r"LATIN (CAPITAL|SMALL) LETTER (\w) WITH .*", unicodedata.name(letter, ""))
    if latin:
        return latin[2] if latin[1] == "CAPITAL" else latin[2].lower()
    return rf"{{[}}U+{ord(letter):04X}]\allowbreak{{}}"


def _letters(text: str) -> str:
    parts = []
    for known, run in groupby(text, lambda letter: letter in _ESCAPES or letter in _PLAIN):
        letters = "".join(run)
        plain = "".join(_ESCAPES.get(c, c) if known else _stand_in(c) for c in letters)
        parts.append(plain if known else rf"{{{_FOR_UNICODE}{letters}\else {plain}\fi}}")
    return "".join(parts)


def _pieces(word: str) -> list[str]:
    """A word too long for a narrow column may break between these."""
    return [word] if len(word) <= _LONGEST_WORD else re.findall(r".{1,8}[\W_]|.{1,8}", word)


def escaped(text: str) -> str:
    """A letter that pdfLaTeX lacks shows as its code there, and as itself in other engines."""
    opened = re.sub(r"(?<![^\s(\[=])['\"](?=\S)", lambda m: _OPENING[m[0]], one_line(text))
    words = unicodedata.normalize("NFC", opened).split(" ")
    source = " ".join(r"\allowbreak{}".join(map(_letters, _pieces(word))) for word in words)
    return re.sub(r"-(?=-)", "-{}", source)


def _width(text: str) -> float:
    def letter(c: str) -> float:
        if c not in _PLAIN:
            return 9 if c in _MATHS else 46
        if c in "MWm%@&":
            return 9.5
        return 3.6 if c in " .,:;'()[]fijltI" else 7.8 if c.isupper() or c in "<>+=" else 5.2

    return sum(map(letter, unicodedata.normalize("NFC", one_line(text))))


def _cell_width(cell: str | Entry) -> float:
    if isinstance(cell, str):
        return _width(cell)
    return max(_width(cell.number.text) + 2.6, _width(cell.bracketed))


def _gap(sheet: Sheet) -> float:
    """The least between two columns, as the stars hang in it."""
    entries = (entry for k in range(len(sheet.head)) for entry in sheet.entries(k))
    return max([10.0, *(3 + 4 * len(entry.stars + entry.marks) for entry in entries)])


def _least_width(cells: Sequence[str | Entry]) -> float:
    """That of the longest word."""
    words = (word for cell in cells if isinstance(cell, str) for word in one_line(cell).split())
    pieces = (piece for word in words for part in _pieces(word) for piece in part.split("-"))
    return max((4 + _width(piece) for piece in pieces if set(piece) <= _PLAIN), default=0)


def _widths(sheet: Sheet, scale: float) -> list[float]:
    """A column wider than its limit wraps. Where the line is short, heads wrap sooner."""

    def width(k: int, widest_head: float) -> float:
        name = sheet.head[k]
        cells = max(map(_cell_width, sheet.column(k)), default=0) * scale
        limit = widest_head if set(name) <= _PLAIN else _WIDEST_HEAD  # codes are wide
        head = min(_width(name) * scale, max(limit, _least_width([name]) * scale))
        widest = max(_WIDEST_LABEL, _least_width(sheet.column(k)) * scale)
        return max(head, cells if sheet.entries(k) else min(cells, widest))

    roomy, tight = ([width(k, most) for k in range(len(sheet.head))] for most in _HEADS)
    return roomy if sum(roomy) + _gap(sheet) * len(roomy) <= _LINE_WIDTH + _LEEWAY else tight


def _parts(sheet: Sheet, size: str) -> list[Sheet]:
    """Columns that overrun the line go to a table of their own."""
    scale = _SIZES[size][0]
    gap = _gap(sheet) * scale / _SIZES["small"][0]
    return sheet.split([w + gap for w in _widths(sheet, scale)], _LINE_WIDTH + _LEEWAY)


def _wrapped(text: str, width: float, scale: float, side: str = "raggedright") -> str:
    if _width(text) * scale <= width:
        return escaped(text)
    return rf"\parbox[t]{{{width:.0f}pt}}{{\{side} {escaped(text)}\strut}}"


def _number(text: str) -> str:
    if not any(map(str.isdigit, text)):
        return escaped(text)
    short = re.sub(r"e\+?(-?)0*(\d+)", r"\\mathrm{e}{\1}\2", text)  # a power of ten is too wide
    return f"${short.replace('<', '{<}')}$"


def _lines(row: Row, widths: Sequence[float], scale: float) -> list[str]:
    upper, lower = [], []
    for cell, width in zip(row, widths, strict=True):
        if isinstance(cell, str):
            upper.append(_wrapped(cell, width, scale))
            lower.append("")
            continue
        raised = cell.stars + (rf"\mathrm{{{cell.marks}}}" if cell.marks else "")
        upper.append(_number(cell.number.text) + (rf"\rlap{{$^{{{raised}}}$}}" if raised else ""))
        lower.append(_number(cell.bracketed))
    return [" & ".join(line).strip() + r" \\" for line in (upper, lower)[: 1 + any(lower)]]


def _spanning(sheet: Sheet, content: str, width: float) -> str:
    box = rf"\parbox[t]{{{width:.0f}pt}}{{\raggedright {content}\strut}}"
    return rf"\multicolumn{{{len(sheet.head)}}}{{l}}{{{box}}} \\"


def _tabular(sheet: Sheet, widths: Sequence[float], scale: float, *, booktabs: bool) -> list[str]:
    top, middle, bottom = (
        (r"\toprule", r"\midrule", r"\bottomrule") if booktabs else [r"\hline"] * 3
    )
    sides = ["l" if not sheet.entries(k) else "c" if booktabs else "r" for k in range(len(widths))]
    span = max(0.93 * (sum(widths) + 7 * (len(widths) - 1)), 170)
    names = (
        _wrapped(name, width, scale, _SIDES[side])
        for name, width, side in zip(sheet.head, widths, sides, strict=True)
    )
    lines = [rf"\begin{{tabular}}{{{''.join(sides)}}}", top, " & ".join(names) + r" \\", middle]
    for block in sheet.blocks:
        if booktabs and block is not sheet.blocks[0]:
            lines.append(r"\addlinespace")
        if block.heading:
            lines.append(_spanning(sheet, rf"\itshape {escaped(block.heading)}", span))
        lines += [line for row in block.rows for line in _lines(row, widths, scale)]
    notes = [] if booktabs else sheet.notes
    below = [_spanning(sheet, rf"\footnotesize {escaped(note)}", span) for note in notes]
    return [*lines, bottom, *below, r"\end{tabular}"]


def _with_engine_note(source: str) -> str:
    return f"{_ENGINE_NOTE}\n{source}" if _FOR_UNICODE in source else source


def _narrowed(sheet: Sheet, scale: float, gap: float, least: float) -> list[float]:
    """Widths with the columns of text wrapped, the widest first, until they fit the line."""
    widths = _widths(sheet, scale)
    texts = (k for k in range(len(widths)) if not sheet.entries(k))
    floors = {k: max(least, _least_width(sheet.column(k)) * scale) for k in texts}
    while sum(widths) + gap * len(widths) > _INDENTED_WIDTH:
        loose = [k for k, floor in floors.items() if widths[k] > floor + 1]
        if not loose:
            break
        widths[max(loose, key=widths.__getitem__)] -= 1
    return widths


def tabular(sheet: Sheet) -> str:
    """A bare tabular that needs no package, with the notes as its last rows. To fit the line its
    text wraps, then its type shrinks, and at last it splits."""
    widths = _narrowed(sheet, 1.0, 12, 80)
    if sum(widths) + 12 * len(widths) <= _INDENTED_WIDTH and _gap(sheet) <= 12:
        return _with_engine_note("\n".join(_tabular(sheet, widths, 1.0, booktabs=False)))
    scale, gap = _SIZES["small"][0], _gap(sheet) if _gap(sheet) > 10 else 7
    widths = [width + gap for width in _narrowed(sheet, scale, gap, 50)]
    tables = (
        "\n".join(_tabular(part, _narrowed(part, scale, gap, 50), scale, booktabs=False))
        for part in sheet.split(widths, _INDENTED_WIDTH + _LEEWAY)
    )
    start = rf"{{\small\setlength{{\tabcolsep}}{{{gap / 2}pt}}%"
    return _with_engine_note("\n\n".join(f"{start}\n{table}}}" for table in tables))


def _caption(sheet: Sheet, title: str) -> str:
    label = rf"\label{{{sheet.label}}}" if sheet.label and title == sheet.title else ""
    return rf"\caption{{{escaped(title)}}}{label}\medskip"


def plain_float(sheet: Sheet) -> str:
    """`tabular` under a caption, still with no package."""
    start = r"\begin{table}[!htbp]", r"\centering", _caption(sheet, sheet.title)
    return "\n".join([*start, tabular(sheet), r"\end{table}"])


def _height(block: Block, widths: Sequence[float], size: str) -> float:
    scale, line = _SIZES[size]

    def lines(cell: str | Entry, width: float) -> int:
        if isinstance(cell, Entry):
            return 1
        length = _width(cell) * scale
        return 1 if length <= width else math.ceil(1.25 * length / width)

    count = math.ceil(_width(block.heading) / 200) + sum(
        max(map(lines, row, widths)) + any(isinstance(c, Entry) and c.aside for c in row)
        for row in block.rows
    )
    return 5 + line * count


def _notes_height(sheet: Sheet) -> float:
    scale, line = _SIZES["footnotesize"]
    return line * sum(math.ceil(scale * _width(note) / _LINE_WIDTH) for note in sheet.notes)


def _pages(sheet: Sheet, size: str, below: float) -> list[list[Block]]:
    """A float cannot break, so a long table takes several. The last has `below` for the notes."""
    blocks = [
        Block(block.rows[start : start + _MOST_ROWS], "" if start else block.heading)
        for block in sheet.blocks
        for start in range(0, len(block.rows), _MOST_ROWS)
    ]
    widths = _widths(sheet, _SIZES[size][0])
    heights = [_height(block, widths, size) for block in blocks]
    heights[-1] += below
    pages = packed(range(len(blocks)), heights.__getitem__, _PAGE_HEIGHT)
    return [[blocks[k] for k in page] for page in pages]


def _floats(sheet: Sheet) -> list[str]:
    """In the smaller type if that saves a table. Notes too long for a float follow it as text."""
    notes = "\\par\n".join(map(escaped, sheet.notes))
    inside = _notes_height(sheet) <= _PAGE_HEIGHT / 2
    layouts = {size: _pages(sheet, size, _notes_height(sheet) * inside) for size in _SIZES}
    size = min(layouts, key=lambda size: (len(_parts(sheet, size)), len(layouts[size])))
    scale, pages = _SIZES[size][0], layouts[size]
    widths = _widths(sheet, scale)
    padding = min(max(0.47 * (_LINE_WIDTH - sum(widths)) / len(widths), 3), 12)
    lines = []
    for page in pages:
        title = sheet.title if page is pages[0] else sheet.title.removesuffix(CONTINUED) + CONTINUED
        lines += [
            r"\begin{table}[!htbp]",
            rf"\centering\{size}",
            *([r"\addtocounter{table}{-1}"] if title.endswith(CONTINUED) else []),
            _caption(sheet, title),
            rf"\setlength{{\tabcolsep}}{{{padding:.1f}pt}}",
            *_tabular(replace(sheet, blocks=page), widths, scale, booktabs=True),
        ]
        if notes and inside and page is pages[-1]:
            lines += [r"\par\smallskip\footnotesize\raggedright", notes]
        lines.append(r"\end{table}")
    if not inside:
        lines.append(rf"\clearpage{{\footnotesize\raggedright {notes}\par}}")
    return lines


def floats(sheets: Sequence[Sheet]) -> str:
    """Captioned booktabs tables, as few as will fit the page."""
    lines = [r"% Needs \usepackage{booktabs}"]
    for sheet in sheets:
        layouts = [_parts(sheet, size) for size in _SIZES]
        beside = _parts(sheet.unstacked(), "small")
        for part in min(layouts, key=len) if beside[1:] else beside:
            lines += _floats(part)
    return _with_engine_note("\n".join(lines))
