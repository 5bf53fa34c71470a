"""Numbers as people and spreadsheets write them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from .._errors import PanelDataError, counted, first_few, shown
from .._notes import routine
from .._panel.groupings import Groupings, Mask
from .._panel.matrix import Floats
from .table import FORMULA, RECALCULATE, Table

Locate = Callable[[int], str]
"""Says where a cell is, from its place in the flattened table."""

MISSING = frozenset(
    [
        "",
        "no data",
        "#n/a n/a",
        *r". .. ... … - -- – — : na n/a n.a. n.a #n/a nan null none <na> nat \n".split(),
    ]
)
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


class Percent(float):
    """A number that a workbook shows as a percentage."""


def _tidied(text: str) -> str:
    text = re.sub("[\uff01-\uff5e]", lambda wide: chr(ord(wide[0]) - 0xFEE0), text)
    text = _SPACED_THOUSANDS.sub("", text.translate(_TIDY).replace("%", "", 1).strip())
    if text[:1] == "(" and text[-1:] == ")":
        return "-" + text[1:-1]
    return "-" + text[:-1] if text[-1:] == "-" else text


def looks_numeric(table: Table, name: str) -> bool:
    """Whether most of the values that a column has are numbers."""
    if name in table.numeric:
        return True
    column = table.frame[name]
    cells = column.iloc[:: max(1, len(column) // 500)].tolist()
    written = (str(cell).lower() for cell in cells)
    counts = Counter((_FLAG.sub("", text) for text in written) if table.flagged else written)
    texts = [t for t in counts if t not in MISSING | table.options.na_values and t[0] != "#"]
    numbers = (t for t in texts if any(p.fullmatch(_tidied(t)) for p in _PATTERNS.values()))
    return 2 * sum(counts[text] for text in numbers) >= sum(counts[text] for text in texts)


def holds_only_words(table: Table, name: str) -> bool:
    if name in table.numeric or any(re.search(r"\d", str(c)) for c in table.frame[name].to_numpy()):
        return False
    return not looks_numeric(table, name)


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


def _decimal_mark(texts: list[str], delimiter: str | None) -> str:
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
    return next(iter(only), ".")


def read_numbers(table: Table, names: list[str], notes: list[str]) -> Floats:
    """The values of these columns, with NaN where one is missing."""
    lines, options = table.frame.index, table.options
    frame = table.frame if table.codes is None else table.codes.loc[lines]
    numeric = table.numeric if table.codes is None else Groupings(frame).numeric
    typed = np.array([name in numeric for name in names], bool)
    written = [name for name in names if name not in numeric]

    def locate(columns: list[str], k: int) -> str:
        return f"line {lines[k // len(columns)]}, column {shown(columns[k % len(columns)])}"

    values = np.empty((len(frame), len(names)))
    values[:, typed] = frame[list(compress(names, typed))].to_numpy(float, na_value=np.nan)
    cells = frame[written].to_numpy(object).ravel().tolist()
    known = [f"0{table.mark}5"] if table.mark and typed.any() else []
    parsed, percent = _from_cells(cells, known, table, partial(locate, written), notes)
    values[:, ~typed] = parsed.reshape(len(frame), -1)
    codes = [float(x) for x in options.na_values if re.fullmatch(r"-?(\d+\.?\d*|inf)", x)]
    values[np.isin(values, codes) | np.isnan(values)] = np.nan  # R's NaN would make numpy warn
    _refuse_infinite(values, partial(locate, names))
    if percent:
        signed = np.zeros(values.shape, bool)
        signed[:, ~typed] = np.isin(np.arange(len(cells)), percent).reshape(len(frame), -1)
        typed_in = any(type(cells[k]) is str for k in percent)
        _refuse_some_percent(values, signed, 0 if typed_in else 30, partial(locate, names))
        notes.append("Percentages were read as fractions: 5% is 0.05.")
    return values


def _from_cells(
    cells: list[Any], known: list[str], table: Table, locate: Locate, notes: list[str]
) -> tuple[Floats, list[int]]:
    """The numbers, and which were percentages. `known` are further numbers of the same style."""
    values, options = np.full(len(cells), np.nan), table.options
    where, texts, percent, errors, flags = [], [], [], [], 0
    plain, missing = _PATTERNS["."].fullmatch, MISSING | options.na_values
    for k, cell in enumerate(cells):
        if isinstance(cell, float):
            values[k] = cell
            percent += [k] * (type(cell) is Percent)
            continue
        text = str(cell).strip().lower()
        if table.flagged and text[-1:].isalpha() and text not in missing:
            text, found = _FLAG.subn("", text)
            flags += found
        if text in missing:
            continue
        if _SHEET_ERROR.fullmatch(text):
            errors.append(k)
        elif text.lstrip("+-") in ("inf", "infinity"):
            values[k] = -np.inf if text[0] == "-" else np.inf
        else:
            where.append(k)
            texts.append(text if plain(text) else _tidied(text))
            percent += [k] * ("%" in text)
    mark = options.decimal or _decimal_mark(known + texts, options.delimiter)
    wrong = [k for k, text in zip(where, texts, strict=True) if not _PATTERNS[mark].fullmatch(text)]
    _refuse_text(cells, wrong, locate)
    thousands = "," if mark == "." else "."
    values[where] = [float(text.replace(thousands, "").replace(",", ".")) for text in texts]
    values[[k for k in percent if type(cells[k]) is str]] /= 100
    if mark == "," and not options.decimal:
        notes.append(routine("Commas were read as decimal marks."))
    if flags:
        notes.append(f"Ignored {counted(flags, 'flag')} after the values.")
    if errors:
        notes.append(
            f"Read {counted(len(errors), 'spreadsheet error')} as missing, the first being "
            f"{cells[errors[0]]} at {locate(errors[0])}."
        )
    return values, percent


def _refuse_some_percent(values: Floats, signed: Mask, ratio: float, locate: Locate) -> None:
    """4.8 beside 4.8% may have lost its sign. Where the sign is only a workbook's format, a bare
    0.048 has lost nothing, so bare numbers may be `ratio` times as large."""
    sizes = np.abs(values)
    bare = ~signed & (sizes > 0)
    if bare.any() and np.median(sizes[bare]) > ratio * np.median(sizes[signed]):
        raise PanelDataError(
            f"the value at {locate(int(signed.argmax()))} is a percentage, and that at "
            f"{locate(int(bare.argmax()))} has no % sign; write all of them one way"
        )


def _refuse_text(cells: list[Any], wrong: list[int], locate: Locate) -> None:
    formulas = [k for k in wrong if str(cells[k]) == FORMULA]
    if formulas:
        raise PanelDataError(
            f"{counted(len(formulas), 'formula')} with no stored value, the first at "
            f"{locate(formulas[0])}; {RECALCULATE}"
        )
    if wrong:
        places = (f"{shown(cells[k])} at {locate(k)}" for k in wrong)
        raise PanelDataError(
            f"not a number: {first_few(places, len(wrong), 3, '; ')}. Correct it or, if it marks "
            "a missing value, pass it in na_values="
        )


def _refuse_infinite(values: Floats, locate: Locate) -> None:
    infinite = np.flatnonzero(np.isinf(values))
    if len(infinite):
        first = values.flat[infinite[0]]
        cause = "the log of zero" if first < 0 else "a division by zero"
        raise PanelDataError(
            f"{counted(len(infinite), 'infinite value')}, the first at {locate(int(infinite[0]))}, "
            f"most likely from {cause}. Correct the file, or read them as missing with "
            f"na_values='{first}'"
        )
