"""Numbers as people and spreadsheets write them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._errors import PanelDataError, Routine, counted, first_few, shown
from .._panel.groupings import Mask
from .._panel.tables import Floats
from .table import FORMULA, RECALCULATE, Table

MISSING = frozenset(
    [
        "",
        "no data",
        "#n/a n/a",
        *r". .. ... … - -- – — : na n/a n.a. n.a #n/a nan null none <na> nat \n".split(),
    ]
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
_COMMAS = Routine("Commas were read as decimal marks.")
_TIDY = str.maketrans({"\u2212": "-", "\u2013": "-", "\u200b": None, **dict.fromkeys("$€£¥")})
_SPACED_THOUSANDS = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")
_SHEET_ERROR = re.compile(r"#(div/0!|[^\W\d]{3,7}[!?]|nv)|err:5\d\d")
_FLAG = re.compile(r"(?<=[\d:]) +([a-z]{1,4}|[a-z]{0,4}@[a-z])$", re.I)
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

    def spellings(self) -> list[str]:
        """The codes for a missing value as they are usually written, for a parser."""
        codes = [code for code in MISSING | self.na_values if not re.search(r"\d", code)]
        return sorted({"NaN", *codes, *map(str.upper, codes), *map(str.title, codes)})


def _tidied(text: str) -> str:
    text = re.sub("[\uff01-\uff5e]", lambda wide: chr(ord(wide[0]) - 0xFEE0), text)
    text = _SPACED_THOUSANDS.sub("", text.translate(_TIDY).strip().removesuffix("%").strip())
    if text[:1] == "(" and text[-1:] == ")":
        return "-" + text[1:-1]
    return "-" + text[:-1] if text[-1:] == "-" else text


def _is_blank(text: str, style: NumberStyle) -> bool:
    return style.is_missing(text) or text[0] == "#"


def looks_numeric(table: Table, name: str, style: NumberStyle) -> bool:
    """Whether most of the values that a column has are numbers."""
    if name in table.numeric:
        return True
    column = table.frame[name]
    cells = column.iloc[:: max(1, len(column) // 500)].tolist()
    written = (str(cell).lower() for cell in cells)
    counts = Counter((_FLAG.sub("", text) for text in written) if table.flagged else written)
    texts = [text for text in counts if not _is_blank(text, style)]
    numbers = (t for t in texts if any(p.fullmatch(_tidied(t)) for p in _PATTERNS.values()))
    return 2 * sum(counts[text] for text in numbers) >= sum(counts[text] for text in texts)


def holds_only_words(table: Table, name: str, style: NumberStyle) -> bool:
    if name in table.numeric or any(re.search(r"\d", str(c)) for c in table.frame[name].to_numpy()):
        return False
    return not looks_numeric(table, name, style)


def has_numbers(table: Table, names: list[str]) -> Mask:
    """For each row and each of these columns, whether the cell has digits."""
    typed = np.array([name in table.numeric for name in names], bool)
    frame = table.frame[names]
    found = np.empty(frame.shape, bool)
    found[:, typed] = frame.loc[:, typed].notna().to_numpy()
    cells = frame.loc[:, ~typed].to_numpy(object)
    codes, labels = pd.factorize(cells.ravel(), use_na_sentinel=False)
    digits = [str(label) == FORMULA or bool(re.search(r"\d", str(label))) for label in labels]
    found[:, ~typed] = np.array(digits, bool)[codes].reshape(cells.shape)
    return found


def flag_of(cell: object) -> str:
    """The letters after a number, as in 12.3 bp."""
    return match[1].lower() if (match := _FLAG.search(str(cell).strip())) else ""


def settles_mark(text: str, mark: str) -> bool:
    """Whether a number can only have this decimal mark."""
    return mark in text and [m for m, p in _PATTERNS.items() if p.fullmatch(text)] == [mark]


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
        notes.append(_COMMAS)
    return next(iter(only), ".")


def read_numbers(
    table: Table, names: list[str], units: NDArray[Any], style: NumberStyle, notes: list[str]
) -> Floats:
    """`units` numbers the unit of each cell, and is broadcast to the rows by these columns."""
    lines = table.frame.index

    def locate(k: int) -> str:
        row, column = divmod(k, len(names))
        return f"line {lines[row]}, column {shown(names[column])}"

    frame = table.frame[names] if table.codes is None else table.codes.loc[lines, names]
    if table.numeric.issuperset(names) or all(t.kind in "fiu" for t in frame.dtypes):
        values = frame.to_numpy(float, copy=True, na_value=np.nan)
        if table.parsed is not None and _in_doubt(values, table):
            values = _from_cells(table.written(names), table, style, locate, notes)
        elif table.parsed is not None and table.parsed.mark == "," and not style.decimal:
            notes.append(_COMMAS)
    else:
        cells = frame if table.parsed is None else table.written(names)
        values = _from_cells(cells, table, style, locate, notes)
    codes = [float(text) for text in style.na_values if re.fullmatch(r"-?(\d+\.?\d*|inf)", text)]
    if codes:
        values[np.isin(values, codes)] = np.nan
    _refuse_infinite(values, locate)
    _refuse_sentinels(values, units, locate)
    return values


def _in_doubt(values: Floats, table: Table) -> bool:
    """Whether a parser's 1.234 may have been a thousand, which only the text can tell."""
    if table.parsed is None or table.parsed.settled:
        return False
    whole = values == np.round(values)
    sizes = np.abs(values[~whole & np.isfinite(values)])
    if ((sizes < 1) | (sizes >= 1000) | (sizes != sizes.round(3))).any():
        return False
    hundreds = whole & (np.abs(values) >= 100) & (np.abs(values) < 1000)
    return (table.delimiter == ";" or bool(hundreds.any())) and len(sizes) > 0


def _from_cells(
    frame: pd.DataFrame,
    table: Table,
    style: NumberStyle,
    locate: Callable[[int], str],
    notes: list[str],
) -> Floats:
    cells = frame.astype(object).to_numpy().ravel().tolist()
    values = np.full(len(cells), np.nan)
    where, texts, percent, errors, flags = [], [], [], [], 0
    plain = _PATTERNS["."].fullmatch
    for k, cell in enumerate(cells):
        if type(cell) is float:
            values[k] = cell
            continue
        text = str(cell).strip().lower()
        if table.flagged and text[-1:].isalpha() and text not in style.na_values:
            text, found = _FLAG.subn("", text)
            flags += found
        if text in MISSING or text in style.na_values:
            continue
        if plain(text):
            texts.append(text)
        elif _SHEET_ERROR.fullmatch(text):
            errors.append(k)
            continue
        elif re.fullmatch(r"[-+]?inf(inity)?", text):
            values[k] = float(text)
            continue
        else:
            texts.append(_tidied(text))
            percent += [k] * (text[-1] == "%")
        where.append(k)
    mark = style.decimal or _decimal_mark(texts, table.delimiter, notes)
    wrong = [k for k, text in zip(where, texts, strict=True) if not _PATTERNS[mark].fullmatch(text)]
    _refuse_text(cells, wrong, locate)
    thousands = "," if mark == "." else "."
    values[where] = [float(text.replace(thousands, "").replace(",", ".")) for text in texts]
    if percent:
        values[percent] /= 100
        notes.append("Percentages were read as fractions: 5% is 0.05.")
    if flags:
        notes.append(f"Ignored {counted(flags, 'flag')} after the values.")
    if errors:
        notes.append(
            f"Read {counted(len(errors), 'spreadsheet error')} as missing, the first being "
            f"{cells[errors[0]]} at {locate(errors[0])}."
        )
    return values.reshape(frame.shape)


def _refuse_text(cells: list[Any], wrong: list[int], locate: Callable[[int], str]) -> None:
    formulas = [k for k in wrong if str(cells[k]) == FORMULA]
    if formulas:
        raise PanelDataError(
            f"{counted(len(formulas), 'formula')} with no stored value, the first at "
            f"{locate(formulas[0])}; {RECALCULATE}, or read them as missing with "
            f"na_values={FORMULA!r}"
        )
    if wrong:
        places = (f"{shown(cells[k])} at {locate(k)}" for k in wrong)
        raise PanelDataError(
            f"not a number: {first_few(places, len(wrong), 3, '; ')}. Correct it or, if it marks "
            "a missing value, pass it in na_values="
        )


def _refuse_infinite(values: Floats, locate: Callable[[int], str]) -> None:
    infinite = np.flatnonzero(np.isinf(values))
    if len(infinite):
        first = values.flat[infinite[0]]
        cause = "the log of zero" if first < 0 else "a division by zero"
        raise PanelDataError(
            f"{counted(len(infinite), 'infinite value')}, the first at {locate(int(infinite[0]))}, "
            f"most likely from {cause}. Correct the file, or read them as missing with "
            f"na_values='{first}'"
        )


def _refuse_sentinels(values: Floats, units: NDArray[Any], locate: Callable[[int], str]) -> None:
    """A code like -999, far from its unit's other values, would wreck a test without a trace."""
    large = (values <= -99) | (values >= 9999)
    units = np.broadcast_to(units, values.shape)
    concerned = np.unique(units[large][np.isin(values[large], _SENTINELS)])
    if not len(concerned):
        return
    kept = np.isin(units, concerned)
    places, values, units = np.flatnonzero(kept), values[kept], units[kept]
    suspect = np.isin(values, _SENTINELS)
    rest = pd.Series(np.where(suspect, np.nan, values)).groupby(units)
    low, high = (rest.transform(end).to_numpy() for end in ("min", "max"))
    below = (values < 2 * low - high) | ((values < 0) & (low >= 0))
    far = np.flatnonzero(suspect & (below | (values > 2 * high - low)))
    if len(far):
        raise PanelDataError(
            f"{values[far[0]]:g} at {locate(int(places[far[0]]))} looks like a code for a missing "
            f"value. If it is, pass na_values='{values[far[0]]:g}'; if it is real, load the file "
            "yourself and pass it to Panel"
        )
