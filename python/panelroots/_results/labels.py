"""Labels of units and periods, from the text that JSON holds them as."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import time
from typing import Any

import pandas as pd

#: The dtype of dates that each keep their own offset from UTC, as their zone has no name.
_OWN_OFFSETS = "timestamp"
_ZONED = re.compile(r"datetime64\[(\w+), (.*)\]", re.DOTALL)


def label_from(stored: Any) -> Any:
    return tuple(map(label_from, stored)) if isinstance(stored, list) else stored


def dtype_of(index: pd.Index[Any]) -> str | None:
    """What `index_from` needs to read the text of dates, on any machine; None for other labels."""
    if isinstance(index.dtype, pd.DatetimeTZDtype):
        index = _zoned([str(label) for label in index], str(index.dtype))
    if isinstance(index, pd.PeriodIndex | pd.DatetimeIndex | pd.TimedeltaIndex):
        return str(index.dtype)
    zoned = (isinstance(label, pd.Timestamp) and label.tz for label in index)
    return _OWN_OFFSETS if len(index) and all(zoned) else None


def index_from(stored: Mapping[str, Any]) -> pd.Index[Any]:
    labels, dtype = [label_from(item) for item in stored["labels"]], stored["dtype"]
    index: pd.Index[Any]
    if dtype == _OWN_OFFSETS or _ZONED.fullmatch(dtype or ""):
        index = _zoned(labels, dtype)
    else:
        index = pd.Index(labels, dtype, tupleize_cols=False)
    index.name = label_from(stored["name"])
    return index


def _instant(text: str) -> pd.Timestamp:
    """pandas would drop the seconds of an offset, which local mean times have."""
    clock, offset = re.split(r"(?=[+-][\d:]+$)", text, maxsplit=1) if text != "NaT" else (text, "")
    return pd.Timestamp(clock).tz_localize(time.fromisoformat(f"00:00{offset}").tzinfo)


def _zoned(texts: Sequence[str], dtype: str) -> pd.Index[Any]:
    """In the zone that `dtype` names, or else at one offset, if that gives the same clock times.

    dateutil's zones print as tzutc() or tzfile('.../zoneinfo/Asia/Tokyo'), which are not names.
    """
    instants = [_instant(text) for text in texts]
    if match := _ZONED.fullmatch(dtype):
        name = re.sub(r"^tzfile\('(?:.*zoneinfo[^/]*/)?(.*)'\)$", r"\1", match[2])
        utc = pd.DatetimeIndex(instants, dtype=f"datetime64[{match[1]}, UTC]")
        named = re.fullmatch(r"(?!dateutil/)[\w/+:-]+", name)
        for zone in [*[name] * bool(named), *(t.tz for t in instants[:1])]:
            with suppress(KeyError, ValueError, OSError):
                index = utc.tz_convert(zone)
                if list(map(str, index)) == list(texts):
                    return index
    return pd.Index(instants, dtype=object)
