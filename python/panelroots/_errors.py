"""The library's errors and warnings, and the phrases that their messages share."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from importlib import import_module
from itertools import islice
from pathlib import Path
from types import FrameType
from typing import Any


class PanelDataError(ValueError):
    """The data cannot be read or tested. The message names the place and the way out.

    It is a ValueError.

    Examples
    --------
    >>> pr.Panel([[1.0, 2.0], [3.0, float("inf")]])
    Traceback (most recent call last):
    panelroots.PanelDataError: infinite values at unit 1, period 1...
    """

    __module__ = "panelroots"


class AmbiguousDatesError(PanelDataError):
    """The labels are dates, in which the day or the month may come first."""


class ChoiceError(PanelDataError):
    """The data can be read in several ways, and `option` settles it with any of `choices`."""

    def __init__(self, message: str, option: str = "", choices: Sequence[Any] = ()) -> None:
        super().__init__(message)
        self.option, self.choices = option, tuple(choices)


class OptionError(ValueError):
    """An option that is wrong whatever the data, so that `batch` need not try every panel."""


#: The keyword for each option whose name in C++ is another.
CORE_KEYWORDS = {
    "Breaks::count": "breaks",
    "Breaks::dates": "breaks",
    "Covariates::lags": "x_lags",
    "Covariates::leads": "x_leads",
    "Covariates::source": "x",
    "Factors::max_count": "max_factors",
    "LongRun::lags": "bandwidth",
    "Shape::periods": "n_periods",
    "Shape::units": "n_units",
    "factors": "n_factors",
    "regressors": "k",
    "stationary_units": "n_stationary",
}


class CoreOptionError(ValueError):
    """The core refused an option, perhaps only for these data. The bindings raise this with the
    option's name in C++ and the reason, and it speaks of the option by its keyword."""

    def __init__(self, option: str, reason: str) -> None:
        super().__init__(option, reason)
        self.keyword, self.reason = CORE_KEYWORDS.get(option, option), reason

    def __str__(self) -> str:
        return f"{self.keyword} {self.reason}"


_PACKAGE = str(Path(__file__).parent)
_held: ContextVar[list[str] | None] = ContextVar("panelroots_held", default=None)


@contextmanager
def quietly() -> Iterator[list[str]]:
    """Holds back the warnings of many calls, and gives them to the caller to report."""
    held: list[str] = []
    token = _held.set(held)
    try:
        yield held
    finally:
        _held.reset(token)


def warn_user(message: str) -> None:
    """Warns at the first caller outside the package."""
    if (held := _held.get()) is not None:
        held.append(message)
        return
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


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


def offered(choices: Sequence[Any], limit: int = 20) -> str:
    """Choices in full, since they will be copied."""
    return first_few(map(repr, choices), len(choices), limit)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def optional_module(name: str, extra: str) -> Any:
    try:
        return import_module(name)
    except ImportError as error:
        module = name.partition(".")[0]
        package = {"docx": "python-docx", "python_calamine": "python-calamine"}.get(module, module)
        raise ImportError(
            f"this needs {package}: run `pip install {package}`, or install panelroots with "
            f"its [{extra}] extra"
        ) from error
