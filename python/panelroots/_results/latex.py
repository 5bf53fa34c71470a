"""LaTeX tables that compile with any engine, and fit the standard classes' text block.

Python cannot ask TeX how wide a text is, so widths are estimates, in points, of Computer Modern.
"""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace

from .sheet import CONTINUED, Block, Entry, Row, Sheet, one_line, packed

_LINE_WIDTH, _PAGE_HEIGHT = 345.0, 510.0  # those of article at 10pt, less room for a caption
#: Of each size of type: its width beside \normalsize, and the height of a line.
_SIZES = {"small": (0.925, 11.0), "footnotesize": (0.85, 9.5)}
_LEEWAY = 15.0  # by which the estimate of a full line errs on the wide side
_MOST_ROWS = 8
_WIDEST_LABEL, _WIDEST_HEAD, _LONGEST_WORD = 105.0, 66.0, 14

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
_OPENING = {"'": "‘", '"': "“"}
_ENGINE_NOTE = "% Some labels need XeLaTeX or LuaLaTeX, and a font that has their letters."
_FOR_UNICODE = r"\ifdefined\Umathchar "


def _stand_in(letter: str) -> str:
    bare = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return bare if bare.isalnum() else rf"{{[}}U+{ord(letter):04X}]\allowbreak{{}}"


def _letter(letter: str) -> str:
    if letter in _ESCAPES or letter in _PLAIN:
        return _ESCAPES.get(letter, letter)
    return rf"{{{_FOR_UNICODE}{letter}\allowbreak\else {_stand_in(letter)}\fi}}"


def escaped(text: str) -> str:
    """A word too long for a narrow column may break. A letter that pdfLaTeX lacks shows as its
    code there, and as itself in the engines that read Unicode."""

    def word(letters: str) -> str:
        pieces = [letters] if len(letters) <= _LONGEST_WORD + 4 else re.findall(".{1,6}", letters)
        return r"\allowbreak{}".join("".join(map(_letter, piece)) for piece in pieces)

    opened = re.sub(r"(?<![^\s(\[=])['\"](?=\S)", lambda m: _OPENING[m[0]], one_line(text))
    words = unicodedata.normalize("NFC", opened).split(" ")
    return re.sub(r"-(?=-)", "-{}", " ".join(map(word, words)))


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


def _widths(sheet: Sheet, scale: float) -> list[float]:
    """A column wider than its limit wraps."""
    widths = []
    for k, name in enumerate(sheet.head):
        cells = max(map(_cell_width, sheet.column(k)), default=0) * scale
        head = min(_width(name) * scale, _WIDEST_HEAD)
        widths.append(max(head, cells if sheet.entries(k) else min(cells, _WIDEST_LABEL)))
    return widths


def _wrapped(text: str, width: float, scale: float, side: str = "raggedright") -> str:
    if _width(text) * scale <= width:
        return escaped(text)
    return rf"\parbox[t]{{{width:.0f}pt}}{{\{side} {escaped(text)}\strut}}"


def _number(text: str) -> str:
    if not any(map(str.isdigit, text)):
        return escaped(text)
    return "$" + re.sub(r"e\+?(-?)0*(\d+)", r"\\times10^{\1\2}", text).replace("<", "{<}") + "$"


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
    span = max(0.9 * (sum(widths) + 10 * (len(widths) - 1)), 170)
    names = (
        _wrapped(name, width, scale, "raggedright" if side == "l" else "centering")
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


def tabular(sheet: Sheet) -> str:
    """A bare tabular that needs no package, with the notes as its last rows. Where the columns
    overrun the line, the widest column of text wraps; if that is too little, the table splits."""
    room = _LINE_WIDTH - 15  # less a paragraph's indent

    def narrowed(part: Sheet) -> list[float]:
        widths = _widths(part, 1.0)
        texts = [k for k in range(len(widths)) if not part.entries(k)]
        while sum(widths) + 12 * len(widths) > room and any(widths[k] > 50 for k in texts):
            widths[max(texts, key=widths.__getitem__)] -= 1
        return widths

    parts = sheet.split([width + 12 for width in narrowed(sheet)], room + _LEEWAY)
    tables = ("\n".join(_tabular(part, narrowed(part), 1.0, booktabs=False)) for part in parts)
    return _with_engine_note("\n\n".join(tables))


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
    """In the smaller type if that saves a page. Notes too long for a float follow it as text."""
    notes = "\\par\n".join(map(escaped, sheet.notes))
    inside = _notes_height(sheet) <= _PAGE_HEIGHT / 2
    layouts = {size: _pages(sheet, size, _notes_height(sheet) * inside) for size in _SIZES}
    size = min(layouts, key=lambda size: len(layouts[size]))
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
            rf"\caption{{{escaped(title)}}}\medskip",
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
    """Captioned booktabs tables. Columns that overrun the line go to a table of their own."""
    lines = [r"% Needs \usepackage{booktabs}"]
    for sheet in sheets:
        widths = [width + _gap(sheet) for width in _widths(sheet, _SIZES["small"][0])]
        for part in sheet.split(widths, _LINE_WIDTH + _LEEWAY):
            lines += _floats(part)
    return _with_engine_note("\n".join(lines))
