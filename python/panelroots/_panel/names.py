"""What the name of a column says about it, and which labels a user means by a word."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

TIME_NAMES = frozenset(
    "time t year years yr date dates datetime timestamp period quarter qtr month week day "
    "time_period observation_date wave".split()
)
YEAR_NAMES = ("year", "years", "yr")
_ENDING = r"([ _.]?(name|code|id))?"
_UNIT_NAME = re.compile(
    r"(unit|id|i|country|countries|firm|company|state|region|entity|panel|individual|person|"
    r"household|ticker|symbol|iso[23]?c?|geo|location|ref.?area|economy|code|name)" + _ENDING
)
_PLACE_NAME = re.compile(
    r"(area|reference area|geopolitical entity|geo|nation|province|county|city|district|"
    r"municipality|reporter|bank|gvkey|permno|isin|fips|cohort|vintage)" + _ENDING
)
_SERIES_NAME = re.compile(
    r"(weo )?(series|indicator|variable|subject|measure|element|table)([ _.]?(name|code))?"
)
_CODE_AND_LABEL = re.compile(r"([^:]{1,40}): ?(.+)")
_BRACKETED = re.compile(r"(.+?) ?(?:\[([^\[\]]+)\]|\(([^()]+)\))")


def tidy_name(name: object) -> str:
    return " ".join(str(name).split()).lower()


def code_of(name: object) -> str:
    """TIME_PERIOD: Time period is known by its code."""
    return tidy_name(name).partition(":")[0].strip().replace(" ", "_")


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


def is_time_name(name: object) -> bool:
    return isinstance(name, str) and code_of(name) in TIME_NAMES


def is_unit_name(name: object) -> bool:
    return _UNIT_NAME.fullmatch(tidy_name(name).partition(":")[0]) is not None


def is_place_name(name: object) -> bool:
    """A name that a unit's column may have, but so may a variable or a grouping of the units."""
    return _PLACE_NAME.fullmatch(_head(name)) is not None


def is_series_name(name: object) -> bool:
    return _SERIES_NAME.fullmatch(tidy_name(name).partition(":")[0]) is not None


def is_code_name(name: object) -> bool:
    return re.search(r"(^|[ _.])(code|id)$", _head(name)) is not None


def is_label_name(name: object) -> bool:
    return is_unit_name(name) or is_place_name(name) or is_code_name(name)
