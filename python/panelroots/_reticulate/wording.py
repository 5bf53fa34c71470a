"""The library's names and messages as they are written in R."""

from __future__ import annotations

import re

#: These would hide a function of base R or of plm, or are methods of a Panel.
PREFIXED = frozenset("table union power balanced between consecutive drop select".split())

_CONSTANTS = {"True": "TRUE", "False": "FALSE", "None": "NULL", "NaN": "NA"}
_LABEL = r"""(?<!\w)'[^'\n]*'(?!\w)|"[^"\n]*\""""
_REWRITES = (
    (r"Panel\(data\)\.(\w+)\(\)", r"pr.\1(Panel(data))"),
    (r"Panel\(data\)\.(\w+)\(", r"pr.\1(Panel(data), "),
    (r"\bPanel\.(?=[a-z])", "pr."),
    (r"\bresult\.(?=[a-z])", "result$"),
    (r'(?<=\w)\["(\w+)"\]', r"$\1"),
    (r"(?<=\w=)\[([^\[\]]*)\]", r"c(\1)"),
    (r"with \.T;(.*) say so with .*", r"with t();\1 pass a long data frame"),
    (r", or with keep_default_na=False", ""),
)


def r_name(name: str) -> str:
    if name == "test":  # of an Estimate
        return "test_slopes"
    return f"panel_{name}" if name in PREFIXED else name


def in_r(text: str) -> str:
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)

    def word(found: re.Match[str]) -> str:
        return r_name(found[1]) if found[1] else _CONSTANTS.get(found[0], found[0])

    return re.sub(rf"{_LABEL}|\bpr\.(\w+)|\b(?:{'|'.join(_CONSTANTS)})\b", word, text)
