"""The names of units, series and columns, as a file spells them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from .._errors import PanelDataError, listed
from .._panel.groupings import Codes, count, factorized

_ENDING = r"([ _.]?(name|code|id))?"
_UNIT_NAME = re.compile(
    r"(unit|id|i|country|countries|firm|company|state|region|entity|panel|individual|person|"
    r"household|ticker|symbol|iso[23]?c?|geo|location|ref.?area|economy|code|name)" + _ENDING
)
_PLACE_NAME = re.compile(
    r"(area|reference area|geopolitical entity|geo|nation|province|county|city|district|"
    r"municipality|reporter|bank|gvkey|permno|isin|fips)" + _ENDING
)
_SERIES_NAME = re.compile(
    r"(weo )?(series|indicator|variable|subject|measure|element|table)([ _.]?(name|code))?"
)
_PUNCTUATION = r"""[\s.,*_'"`\u0300-\u036f\u200b-\u201f-]"""  # with accents, dashes and quotes
_CODE_AND_LABEL = re.compile(r"([^:]{1,40}): ?(.+)")
_BRACKETED = re.compile(r"(.+?) ?(?:\[([^\[\]]+)\]|\(([^()]+)\))")


def tidy_name(name: object) -> str:
    return " ".join(str(name).split()).lower()


def short_names(label: object) -> tuple[str, ...]:
    """The halves of "LI: Leading index", "Prices [XX.CPI]" or "Exports (million)"."""
    text = tidy_name(label)[:500]
    if match := _BRACKETED.fullmatch(text):
        return (*filter(None, match.groups()), *short_names(match[1]))
    return match.groups() if (match := _CODE_AND_LABEL.fullmatch(text)) else ()


def matching(key: object, labels: Sequence[Any]) -> list[Any]:
    """The labels that a user means: exactly, or else in any case, or else by a half."""
    wanted = tidy_name(key)
    return (
        [label for label in labels if label == str(key)]
        or [label for label in labels if tidy_name(label) == wanted]
        or [label for label in labels if wanted in short_names(label)]
    )


def _head(name: object) -> str:
    """REF_AREA: Reference area, and Area Code (M49), are known by their first words."""
    return re.split(r" ?[:(\\]", tidy_name(name), maxsplit=1)[0]


def is_unit_name(name: object) -> bool:
    return _UNIT_NAME.fullmatch(tidy_name(name).partition(":")[0]) is not None


def is_place_name(name: object) -> bool:
    """A name that a unit's column may have, but so may a variable or a grouping of the units."""
    return _PLACE_NAME.fullmatch(_head(name)) is not None


def is_series_name(name: object) -> bool:
    return _SERIES_NAME.fullmatch(tidy_name(name).partition(":")[0]) is not None


def is_code_name(name: object) -> bool:
    return re.search(r"(^|[ _.])(code|id)$", _head(name)) is not None


def unit_labels(cells: Sequence[Any]) -> pd.Index[Any]:
    """Whole numbers become integers unless that would lose a leading zero; the rest stays text."""
    if set(map(type, cells)) == {int} and max(map(abs, cells)) < 10**18:
        return pd.Index(np.array(cells, np.int64))
    texts = list(map(str, cells))
    joined = " ".join(texts)
    if not (joined.isascii() and joined.isprintable()) or "  " in f" {joined} ":
        texts = [unicodedata.normalize("NFC", " ".join(text.split())) for text in texts]
    if all(map(re.compile(r"(0|-?[1-9]\d{0,17})(\.0)?").fullmatch, texts)):
        return pd.Index([int(text.removesuffix(".0")) for text in texts])
    return pd.Index(texts)


def refuse_misspelt(labels: pd.Index[Any], units: Codes, times: Codes) -> None:
    """'USA' and 'U.S.A.' that never share a period are one unit, and would be tested as two."""
    if labels.dtype.kind == "i":
        return
    joined = unicodedata.normalize("NFKD", "\0".join(labels.tolist())).casefold()
    plain = re.sub(_PUNCTUATION, "", joined).split("\0")
    if len(set(plain)) >= len(labels):
        return
    keys = pd.Index(plain)
    if count(factorized(keys)[0][units], times) == len(units):
        alike = labels[keys.duplicated(keep=False)]
        raise PanelDataError(
            f"the units {listed(alike)} differ only in case, accents or punctuation and never "
            "share a period; spell each unit one way"
        )
