"""The library's errors, and the phrases that their messages share."""

from __future__ import annotations

from collections.abc import Iterable
from importlib import import_module
from itertools import islice
from typing import Any


class PanelDataError(ValueError):
    """The data cannot be read or tested. The message names the place and the way out."""

    __module__ = "panelroots"


class OptionError(ValueError):
    """An option that is wrong whatever the data, so that `batch` need not try every panel."""


def shown(label: object) -> str:
    """A label for a message: text in quotes and cut short, anything else as it prints."""
    text = str(label).removesuffix(" 00:00:00")
    text = text if len(text) <= 60 else text[:57] + "..."
    return repr(text) if isinstance(label, str) else text


def first_few(items: Iterable[str], total: int, limit: int = 5, joint: str = ", ") -> str:
    text = joint.join(islice(items, limit))
    return text if total <= limit else f"{text} and {total - limit:,} more"


def listed(labels: Any, limit: int = 5) -> str:
    return first_few(map(shown, labels), len(labels), limit)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def optional_module(name: str, extra: str) -> Any:
    try:
        return import_module(name)
    except ImportError as error:
        package = name.partition(".")[0]
        raise ImportError(
            f"this needs {package}: run `pip install {package}`, or install panelroots with "
            f"its [{extra}] extra"
        ) from error
