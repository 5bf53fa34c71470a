"""The limits on a file's size, and the refusals that the reader itself acts on."""

from __future__ import annotations

from collections.abc import Sequence

from .._errors import PanelDataError, first_few

MAX_FILE_BYTES = 500_000_000
MAX_UNPACKED_BYTES = 2_000_000_000
MAX_FILE_CELLS = 100_000_000


class ChoiceError(PanelDataError):
    """The file can be read in several ways, and `option` settles it with any of `choices`."""

    def __init__(self, message: str, option: str = "", choices: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.option, self.choices = option, tuple(choices)


class UnknownValueError(ChoiceError):
    """The table holds no such variable, though another sheet may."""


def offered(choices: Sequence[str], limit: int = 20) -> str:
    """Choices in full, since they will be copied."""
    return first_few(map(repr, choices), len(choices), limit)


def _too_large(what: str) -> PanelDataError:
    return PanelDataError(f"the file has more than {what}; load it yourself and pass it to Panel")


def check_bytes(count: int) -> None:
    if count > MAX_FILE_BYTES:
        raise _too_large(f"{MAX_FILE_BYTES // 10**6} MB")


def check_unpacked(count: int) -> None:
    if count > MAX_UNPACKED_BYTES:
        raise _too_large(f"{MAX_UNPACKED_BYTES // 10**9} GB once unpacked")


def check_cells(count: int) -> None:
    if count > MAX_FILE_CELLS:
        raise _too_large(f"{MAX_FILE_CELLS:,} cells")
