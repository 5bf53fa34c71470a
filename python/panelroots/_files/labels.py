"""The names of units and columns, as a file spells them."""

from __future__ import annotations

import re
import unicodedata
from typing import Any

import numpy as np
import pandas as pd

from .._errors import PanelDataError, listed


def tidy_name(name: object) -> str:
    return " ".join(str(name).split()).lower()


def unit_labels(cells: Any) -> pd.Index[Any]:
    """Whole numbers become integers unless that would lose a leading zero; the rest stays text."""
    codes, found = pd.factorize(np.asarray(cells, dtype=object))
    texts = [unicodedata.normalize("NFC", " ".join(str(label).split())) for label in found]
    if all(re.fullmatch(r"(0|-?[1-9]\d{0,17})(\.0)?", text) for text in texts):
        return pd.Index([int(text.removesuffix(".0")) for text in texts])[codes]
    return pd.Index(texts)[codes]


def refuse_misspelt(labels: pd.Index[Any], times: pd.Series[Any]) -> None:
    """'USA' and 'U.S.A.' that never share a period are one unit, and would be tested as two."""
    if labels.dtype.kind == "i":
        return
    codes, found = pd.factorize(labels)
    plain = (
        re.sub(r"[\s.,*_'-]", "", unicodedata.normalize("NFKC", text).casefold()) for text in found
    )
    keys = pd.Index(list(plain))
    if not keys.is_unique and pd.MultiIndex.from_arrays([keys[codes], times]).is_unique:
        raise PanelDataError(
            f"the units {listed(found[keys.duplicated(keep=False)])} differ only in case or"
            " punctuation and never share a period; spell each unit one way"
        )
