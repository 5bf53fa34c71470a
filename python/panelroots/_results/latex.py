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

_LINE_WIDTH, _PAGE_HEIGHT = 345.0, 520.0  # those of article at 10pt, less room for a caption
_SMALL = 0.925  # the width of \small text, beside \normalsize
_ROW, _NOTE_ROW = 11.0, 9.5
_GAP = 10.0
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

    words = unicodedata.normalize("NFC", one_line(text)).split(" ")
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
    raised = 4.2 * len(cell.stars + cell.marks)  # it hangs to the right of a centred number
    return max(_width(cell.number.text) + 2.6 + 2 * max(raised - 4, 0), _width(cell.bracketed))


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
    span = max(0.9 * (sum(widths) + _GAP * (len(widths) - 1)), 170)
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


def _with_engine_note(lines: Sequence[str]) -> str:
    source = "\n".join(lines)
    return f"{_ENGINE_NOTE}\n{source}" if _FOR_UNICODE in source else source


def tabular(sheet: Sheet) -> str:
    """A bare tabular that needs no package, with the notes as its last rows. Where the columns
    overrun the line, the widest column of text wraps."""
    widths = _widths(sheet, 1.0)
    texts = [k for k in range(len(widths)) if not sheet.entries(k)]
    for k in range(len(widths)):
        if k not in texts:  # flush right, so nothing hangs to the left
            cells = (_width(cell.number.text) + 2.6 for cell in sheet.entries(k))
            widths[k] = max(*cells, min(_width(sheet.head[k]), _WIDEST_HEAD))
    room = _LINE_WIDTH - 15 - 12 * len(widths)  # a paragraph's indent, and \tabcolsep
    while texts and sum(widths) > room:
        widest = max(texts, key=lambda k: widths[k])
        if widths[widest] <= 50:
            break
        widths[widest] -= 1
    return _with_engine_note(_tabular(sheet, widths, 1.0, booktabs=False))


def _height(block: Block, widths: Sequence[float]) -> float:
    def lines(row: Row) -> int:
        texts = ((c, w) for c, w in zip(row, widths, strict=True) if isinstance(c, str) and c)
        wrapped = (
            math.ceil(_width(c) * _SMALL / w * (1.2 if w >= _WIDEST_LABEL else 1)) for c, w in texts
        )
        return max(wrapped, default=1) + any(isinstance(c, Entry) and c.aside for c in row)

    return 5 + _ROW * (sum(map(lines, block.rows)) + math.ceil(_width(block.heading) / 200))


def _floats(sheet: Sheet) -> list[str]:
    """A float cannot break, so a long table takes several, and long notes follow as text."""
    widths = _widths(sheet, _SMALL)
    notes = " ".join(map(escaped, sheet.notes))
    notes_height = _NOTE_ROW * math.ceil(0.87 * _width(" ".join(sheet.notes)) / _LINE_WIDTH)
    inside = notes_height <= _PAGE_HEIGHT / 2
    most = int(_PAGE_HEIGHT / _ROW / 3)
    blocks = [
        Block(block.rows[start : start + most], "" if start else block.heading)
        for block in sheet.blocks
        for start in range(0, len(block.rows), most)
    ]
    heights = [_height(block, widths) for block in blocks]
    heights[-1] += notes_height * inside
    spare = (_LINE_WIDTH - sum(widths)) / len(widths)
    pages = packed(range(len(blocks)), lambda k: heights[k], _PAGE_HEIGHT)
    lines = []
    for page in pages:
        title = sheet.title if page is pages[0] else sheet.title.removesuffix(CONTINUED) + CONTINUED
        part = replace(sheet, blocks=[blocks[k] for k in page])
        lines += [
            r"\begin{table}[!htbp]",
            r"\centering\small",
            *([r"\addtocounter{table}{-1}"] if title.endswith(CONTINUED) else []),
            rf"\caption{{{escaped(title)}}}\medskip",
            rf"\setlength{{\tabcolsep}}{{{min(max(0.45 * spare, 3), 10):.0f}pt}}",
            *_tabular(part, widths, _SMALL, booktabs=True),
        ]
        if notes and inside and page is pages[-1]:
            lines.append(
                rf"\par\smallskip\parbox{{\linewidth}}{{\footnotesize\raggedright {notes}}}"
            )
        lines.append(r"\end{table}")
    if not inside:
        lines.append(rf"\clearpage{{\footnotesize\raggedright {notes}\par}}")
    return lines


def floats(sheets: Sequence[Sheet]) -> str:
    """Captioned booktabs tables. Columns that overrun the line go to a table of their own."""
    lines = [r"% Needs \usepackage{booktabs}"]
    for sheet in sheets:
        for part in sheet.split([width + _GAP for width in _widths(sheet, _SMALL)], _LINE_WIDTH):
            lines += _floats(part)
    return _with_engine_note(lines)
