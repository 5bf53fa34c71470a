"""The options of `read_panel`."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from .._errors import OptionError
from .._options import choice, flag
from .._panel.lookup import several

LAYOUTS = ("long", "wide", "across")


@dataclass(frozen=True)
class Options:
    unit: Any = None
    time: Any = None
    layout: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    dayfirst: bool | None = None
    na_values: Any = frozenset()
    """A set, of text in lower case."""
    forecasts: str = "drop"


def checked_options(**given: Any) -> Options:
    options = Options(**given)
    mark = options.delimiter
    if mark is not None and (not isinstance(mark, str) or len(mark) != 1 or mark in '"\r\n'):
        raise OptionError(f"delimiter must be one character; got {mark!r}")
    return replace(
        options,
        layout=choice("layout", options.layout, (None, *LAYOUTS)),
        decimal=choice("decimal", options.decimal, (None, ".", ",")),
        dayfirst=None if options.dayfirst is None else flag("dayfirst", options.dayfirst),
        na_values=frozenset(str(code).strip().lower() for code in several(options.na_values)),
        forecasts=choice("forecasts", options.forecasts, ("drop", "keep")),
    )
