"""Numbers as people and spreadsheets write them."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._errors import PanelDataError, first_few, shown
from .._panel.tables import Floats

MISSING = frozenset(
    ["", *r". .. ... … - -- – — : na n/a n.a. n.a #n/a nan null none <na> nat \n".split()]
)
_SENTINELS = (
    -99.0,
    -999.0,
    -9999.0,
    -99999.0,
    -999999.0,
    -99.99,
    -999.99,
    9999.0,
    99999.0,
    999999.0,
)
_TIDY = str.maketrans({"\u2212": "-", "\u2013": "-", "\u200b": None, **dict.fromkeys("$€£¥")})
_SPACED_THOUSANDS = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")
_EXPONENT = r"(?:e[-+]?\d{1,4})?"
_PATTERNS = {
    mark: re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:\{other}\d{{3}})+|[1-9]\d?(?:\{other}\d\d)+\{other}\d{{3}})"
        rf"(?:\{mark}\d*)?|\{mark}\d+){_EXPONENT}"
    )
    for mark, other in (".,", ",.")
}


@dataclass(frozen=True)
class NumberStyle:
    decimal: str | None
    na_values: frozenset[str]

    def is_missing(self, text: str) -> bool:
        return text in MISSING or text in self.na_values


def _tidied(text: str) -> str:
    text = re.sub("[\uff01-\uff5e]", lambda wide: chr(ord(wide[0]) - 0xFEE0), text)
    text = _SPACED_THOUSANDS.sub("", text.translate(_TIDY).strip().removesuffix("%").strip())
    if text[:1] == "(" and text[-1:] == ")":
        return "-" + text[1:-1]
    return "-" + text[:-1] if text[-1:] == "-" else text


def looks_numeric(column: pd.Series[Any], style: NumberStyle) -> bool:
    """Whether most of the values that a column has are numbers."""
    if column.dtype.kind in "fiu":
        return True
    cells = column.iloc[:: max(1, len(column) // 500)].tolist()
    texts = [text for cell in cells if not style.is_missing(text := str(cell).lower())]
    numbers = sum(any(p.fullmatch(_tidied(text)) for p in _PATTERNS.values()) for text in texts)
    return 2 * numbers >= len(texts)


def holds_only_words(column: pd.Series[Any], style: NumberStyle) -> bool:
    if column.dtype.kind in "fiu" or looks_numeric(column, style):
        return False
    return not any(re.search(r"\d", str(cell)) for cell in column.unique())


def _decimal_mark(texts: list[str], delimiter: str | None, notes: list[str]) -> str:
    """1,234 and 1.234 can be read either way; any other number settles the matter."""
    only: dict[str, str] = {}
    either = None
    for text in texts:
        if "," not in text and ("." not in text or "." in only):
            continue
        marks = [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(text)]
        if len(marks) == 1:
            only.setdefault(marks[0], text)
        elif marks and (either is None or "," in text):
            either = text
    if len(only) == 2:
        raise PanelDataError(
            f"the numbers mix decimal points ({only['.']}) and decimal commas ({only[',']}); "
            "write them one way"
        )
    # 995 beside 1.001 has grown past a thousand; a writer of three decimals would put 995.000.
    bare = not only and any(re.fullmatch(r"-?[1-9]\d\d", text) for text in texts)
    if not only and either is not None and ("," in either or delimiter == ";" or bare):
        raise PanelDataError(
            f"a number like {either} is ambiguous: the mark may separate decimals or thousands. "
            'Pass decimal="." or decimal=","'
        )
    if "," in only:
        notes.append("Commas were read as decimal marks.")
    return next(iter(only), ".")


def parse_numbers(
    cells: NDArray[Any],
    units: NDArray[Any],
    style: NumberStyle,
    delimiter: str | None,
    locate: Callable[[int], str],
    notes: list[str],
) -> Floats:
    """`cells` is flat, `units` numbers their units, and `locate` puts a position into words."""
    if cells.dtype.kind in "fiu":
        values = cells.astype(float)
    else:
        values = _from_cells(cells.tolist(), style, delimiter, locate, notes)
    codes = [float(text) for text in style.na_values if re.fullmatch(r"-?\d+\.?\d*", text)]
    values[np.isin(values, codes)] = np.nan
    _refuse_sentinels(values, units, locate)
    return values


def _from_cells(
    cells: list[Any],
    style: NumberStyle,
    delimiter: str | None,
    locate: Callable[[int], str],
    notes: list[str],
) -> Floats:
    values = np.full(len(cells), np.nan)
    where, texts, percent = [], [], []
    for k, cell in enumerate(cells):
        if type(cell) is float:
            values[k] = cell
        elif not style.is_missing(text := str(cell).strip().lower()):
            where.append(k)
            texts.append(text if _PATTERNS["."].fullmatch(text) else _tidied(text))
            if text[-1] == "%":
                percent.append(k)
    mark = style.decimal or _decimal_mark(texts, delimiter, notes)
    wrong = [k for k, text in zip(where, texts, strict=True) if not _PATTERNS[mark].fullmatch(text)]
    if wrong:
        places = (f"{shown(cells[k])} at {locate(k)}" for k in wrong)
        raise PanelDataError(
            f"not a number: {first_few(places, len(wrong), 3, '; ')}. Correct it or, if it marks "
            "a missing value, pass it in na_values="
        )
    thousands = "," if mark == "." else "."
    values[where] = [float(text.replace(thousands, "").replace(",", ".")) for text in texts]
    if percent:
        values[percent] /= 100
        notes.append("Percentages were read as fractions: 5% is 0.05.")
    return values


def _refuse_sentinels(values: Floats, units: NDArray[Any], locate: Callable[[int], str]) -> None:
    """A code like -999, far from its unit's other values, would wreck a test without a trace."""
    suspect = np.isin(values, _SENTINELS)
    if not suspect.any():
        return
    rest = pd.Series(np.where(suspect | np.isinf(values), np.nan, values)).groupby(units)
    low, high = (rest.transform(end).to_numpy() for end in ("min", "max"))
    below = (values < 2 * low - high) | ((values < 0) & (low >= 0))
    far = np.flatnonzero(suspect & (below | (values > 2 * high - low)))
    if len(far):
        raise PanelDataError(
            f"{values[far[0]]:g} at {locate(int(far[0]))} looks like a code for a missing value. If"
            " it is, pass it in na_values=; if it is real, load the file yourself and pass it to"
            " Panel"
        )
