"""Time labels written as text: 1990, 1973Q1, Jan 2020, 1990 [YR1990], 31/01/2020."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from .._errors import PanelDataError, listed, shown

#: In English, German, French, Spanish, Italian, Portuguese and Dutch, without accents.
_MONTH_NAMES = [
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz maerz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
]
_YEAR = r"(?P<year>[12]\d{3})"
_ANY_YEAR = r"(?P<year>[12]\d{3}|\d\d)"
_GAP = r"[-\s_:./,]*"
_ZONE = r"(?P<zone>z|utc|[+-]\d\d:?\d\d)?"
_CLOCK = rf"(?:[t\s]+(?P<clock>\d\d?:\d\d(?::\d\d(?:\.\d+)?)?\s*(?:[ap]m)?)\s*{_ZONE})?"
_NUMBER = re.compile(r"[+-]?\d{1,18}(?:[.,]\d{1,18})?")
_ISO_DATE = re.compile(r"[12]\d{3}-\d\d-\d\d(?:[T ]\d\d:\d\d:\d\d)?")
_TAG = re.compile(r"\s*\[yr\w+\]$")
_SUB_ANNUAL = [
    re.compile(rf"{_ANY_YEAR}{_GAP}(?P<kind>[qmhsw]){_GAP}(?P<part>\d\d?)"),
    re.compile(rf"(?P<kind>[qmhsw])(?P<part>\d\d?)[-\s_:./,]+{_ANY_YEAR}"),
    re.compile(rf"(?P<part>\d)(?P<kind>[qh]){_GAP}{_ANY_YEAR}"),
    re.compile(rf"{_YEAR}(?P<kind>[-:/])(?P<part>\d\d?)"),
    re.compile(rf"(?P<part>\d\d?)(?P<kind>[-/]){_YEAR}"),
]
_NAMED_MONTH = [
    re.compile(rf"(?P<month>[a-z]{{3,10}}){_GAP}'?(?P<year>\d{{4}}|\d\d)"),
    re.compile(rf"{_YEAR}{_GAP}(?P<month>[a-z]{{3,10}})"),
]
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?"
_DATES = [
    re.compile(rf"{_YEAR}[-/.](?P<month>\d\d?|[a-z]{{3,10}})[-/.]{_DAY}{_CLOCK}"),
    re.compile(
        rf"{_WEEKDAY}{_DAY}{_GAP}(?P<month>[a-z]{{3,10}}){_GAP}(?P<year>\d{{4}}|\d\d){_CLOCK}"
    ),
    re.compile(rf"{_WEEKDAY}(?P<month>[a-z]{{3,10}}){_GAP}{_DAY}[-\s,/]+(?P<year>\d{{4}}){_CLOCK}"),
]
_EITHER_ORDER = re.compile(rf"(?P<a>\d\d?)[-/.](?P<b>\d\d?)[-/.](?P<year>\d{{4}}|\d\d){_CLOCK}")
_SPLIT_YEAR = re.compile(rf"(?:fy\s*)?{_YEAR}[-/](?P<next>\d\d|\d{{4}})")
_AFFIXED = re.compile(r"(?P<before>\D{0,40})(?P<number>\d{1,9})(?P<after>\D{0,40})")


def readings(labels: Sequence[str]) -> list[pd.Index[Any]]:
    """What the labels can mean. There are two readings only for dates like 01/02/2020, and then
    the one with the day first comes first."""
    if all(map(_ISO_DATE.fullmatch, labels)):
        with suppress(ValueError):  # the readers below name a day that does not exist
            return [pd.DatetimeIndex(list(map(datetime.fromisoformat, labels)))]
    texts = [_TAG.sub("", _plain(label)) if len(label) < 200 else "" for label in labels]
    if all(_NUMBER.fullmatch(text) for text in texts):
        return [pd.Index([int(t) if t.lstrip("+-").isdigit() else _decimal(t) for t in texts])]
    for reader in (_split_years, _sub_annual, _named_months, _dates, _affixed):
        found = reader(texts)
        if found:
            return found
    raise PanelDataError(
        f"cannot read the time labels {listed(_odd_ones(labels, texts))}. Write every period the "
        "same way, as a number, a date, or text like 1973Q1 or Jan 2020, with a year's four digits"
    )


def _plain(label: str) -> str:
    text = label.strip().lower()
    if text.isascii():
        return text
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


def _decimal(text: str) -> float:
    return float(text.replace(",", "."))


def _odd_ones(labels: Sequence[str], texts: list[str]) -> list[str]:
    """The labels whose shape differs from the commonest, or all if they are alike."""
    shapes = [re.sub(r"\d+", "0", re.sub(r"[a-z]+", "a", text)) for text in texts]
    usual = pd.Series(shapes).mode()[0]
    odd = [label for label, shape in zip(labels, shapes, strict=True) if shape != usual]
    return odd or list(labels)


def _match_all(patterns: Sequence[re.Pattern[str]], texts: list[str]) -> list[re.Match[str]]:
    matches = []
    for text in texts:
        match = next((m for pattern in patterns if (m := pattern.fullmatch(text))), None)
        if match is None:
            return []
        matches.append(match)
    return matches


@lru_cache(maxsize=256)
def _month(text: str) -> int:
    """0 for anything that is not a month."""
    if text.isdigit():
        return int(text)
    found = [k for k, names in enumerate(_MONTH_NAMES, 1) if f" {text}" in f" {names}"]
    return found[0] if len(found) == 1 else 0


def month_named(text: str) -> int:
    """0 unless the text is a month's name, or its first three letters or more."""
    return _month(_plain(text)) if 3 <= len(text) <= 10 and text.isalpha() else 0


def _years(matches: list[re.Match[str]]) -> list[int]:
    """Two-digit years run on from the end of their longest gap: 73 .. 99, then 00 .. 09."""
    short = sorted({int(m["year"]) for m in matches if len(m["year"]) == 2})
    gaps = {year: (year - short[k - 1]) % 100 for k, year in enumerate(short)}
    first = max(gaps, key=gaps.__getitem__, default=0)
    start = first + (1900 if first > 29 or (short and first > short[0]) else 2000)
    return [
        start + (int(m["year"]) - first) % 100 if len(m["year"]) == 2 else int(m["year"])
        for m in matches
    ]


def periods_of(years: Any, parts: Any, per_year: int) -> pd.PeriodIndex:
    """Months, quarters, or half-years as their first quarter."""
    years, parts = np.asarray(years, np.int64) - 1970, np.asarray(parts, np.int64) - 1
    if per_year == 12:
        return pd.PeriodIndex.from_ordinals(12 * years + parts, freq="M")
    return pd.PeriodIndex.from_ordinals(4 * years + parts * (4 // per_year), freq="Q")


def parts_in_a_year(years: Any, parts: Any, default: int) -> int:
    """Over several years, 1973:1 and 1973:2 alone are half-years, and up to 1973:4 quarters."""
    found = set(parts)
    if len(set(years)) > 1 and found == {1, 2}:
        return 2
    return 4 if len(set(years)) > 1 and max(found) <= 4 and len(found) > 2 else default


def weeks_of(years: Sequence[int], weeks: Sequence[int]) -> pd.DatetimeIndex:
    """ISO weeks by their Mondays or, where a 53rd should occur and none does, Stata's weeks."""
    pairs = list(zip(years, weeks, strict=True))
    long_year = any(datetime(y, 12, 28).isocalendar()[1] == 53 for y in set(years) - {max(years)})
    if long_year and max(weeks) < 53:
        return pd.DatetimeIndex([datetime(y, 1, 1) + timedelta(weeks=w - 1) for y, w in pairs])
    try:
        return pd.DatetimeIndex([datetime.fromisocalendar(y, w, 1) for y, w in pairs])
    except ValueError as error:
        raise PanelDataError(f"a time label names no real week ({error})") from None


def _split_years(texts: list[str]) -> list[pd.Index[Any]]:
    matches = _match_all([_SPLIT_YEAR], texts)
    if matches and all((int(m["year"]) + 1 - int(m["next"])) % 100 == 0 for m in matches):
        return [pd.Index(_years(matches))]
    return []


def _sub_annual(texts: list[str]) -> list[pd.Index[Any]]:
    matches = _match_all(_SUB_ANNUAL, texts)
    kinds = {m["kind"] if m["kind"].isalpha() else "" for m in matches}
    if len(kinds) != 1:
        return []
    kind, years, parts = kinds.pop(), _years(matches), [int(m["part"]) for m in matches]
    per_year = {"q": 4, "m": 12, "h": 2, "s": 2, "w": 53}.get(kind) or parts_in_a_year(
        years, parts, 12
    )
    for match, part in zip(matches, parts, strict=True):
        if not 1 <= part <= per_year:
            raise PanelDataError(f"the time label {shown(match[0])} names no real period")
    return [weeks_of(years, parts) if kind == "w" else periods_of(years, parts, per_year)]


def _named_months(texts: list[str]) -> list[pd.Index[Any]]:
    matches = _match_all(_NAMED_MONTH, texts)
    months = [_month(m["month"]) for m in matches]
    return [periods_of(_years(matches), months, 12)] if months and all(months) else []


def _dates(texts: list[str]) -> list[pd.Index[Any]]:
    matches = _match_all([*_DATES, _EITHER_ORDER], texts)
    if not matches:
        return []
    either = [m[0] for m in matches if m.re is _EITHER_ORDER]
    settled = [m for m in matches if m.re is not _EITHER_ORDER]
    if either and settled and all(int(m["day"]) <= 12 for m in settled):
        raise PanelDataError(
            f"some dates are written like {shown(either[0])} and others like "
            f"{shown(settled[0][0].removesuffix(' 00:00:00'))}. A spreadsheet leaves them so when "
            "it has swapped the day and the month of those up to the 12th. Go back to the "
            "original file, or write every date one way"
        )
    short = [(int(m["a"]), int(m["b"]), int(m["year"])) for m in matches if m.re is _EITHER_ORDER]
    if len(short) > 12 and max(year for *_, year in short) < 32 and short == sorted(short):
        years = [year for *_, year in short]
        if years != sorted(years):
            raise PanelDataError(
                f"a date like {shown(either[0])} may have its year first; write its four digits"
            )
    orders = [("a", "b"), ("b", "a")][: 1 + bool(either)]
    found: list[pd.Index[Any]] = []
    failures = []
    years = _years(matches)
    for day, month in orders:
        stamps = []
        try:
            for match, year in zip(matches, years, strict=True):
                d, m = match.group(
                    *((day, month) if match.re is _EITHER_ORDER else ("day", "month"))
                )
                stamp = datetime(year, _month(m), int(d))
                stamps.append(_with_clock(stamp, match) if match["clock"] else stamp)
            found.append(pd.DatetimeIndex(stamps))
        except (ValueError, OverflowError):
            failures.append(match[0])
    if not found:
        raise PanelDataError(
            f"the time labels hold no real date at {listed(sorted(set(failures)))}, or mix "
            "day-first and month-first dates; write them as 2020-01-31, with the year's four digits"
        )
    return found


def _with_clock(date: datetime, match: re.Match[str]) -> datetime:
    stamp = pd.Timestamp(f"{date:%Y-%m-%d} {match['clock']} {(match['zone'] or '').upper()}")
    # Midnight names a day wherever it is; any other time is an instant.
    local = stamp.tz is None or stamp == stamp.normalize()
    return stamp.tz_localize(None) if local else stamp.tz_convert(None)


def _affixed(texts: list[str]) -> list[pd.Index[Any]]:
    """Numbers with the same words around them: YR1990, wave 3."""
    matches = _match_all([_AFFIXED], texts)
    if len({(m["before"], m["after"]) for m in matches}) != 1:
        return []
    return [pd.Index([int(m["number"]) for m in matches])]
