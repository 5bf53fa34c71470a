"""The files that every kind of result can write."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import pandas as pd

from . import office, storage
from .sheet import Sheet


def written(content: str, path: Any, encoding: str = "utf-8") -> str:
    """The content, after writing it to `path` if there is one."""
    if path is not None:
        ended = content.removesuffix("\n") + "\n"
        Path(path).expanduser().write_text(ended, encoding=encoding, errors="replace")
    return content


def _expanded(path: Any) -> Any:
    """An open file stays as it is."""
    return os.path.expanduser(path) if isinstance(path, str | os.PathLike) else path


class Exportable:
    def _sheets(self) -> list[Sheet]:
        raise NotImplementedError

    def _cells(self) -> pd.DataFrame | None:
        """The numbers in long form, for a worksheet of their own."""
        return None

    def to_dict(self) -> dict[str, Any]:
        raise NotImplementedError

    def to_json(self, path: Any = None) -> str:
        """Strict JSON with a format version, which every later release reads.

        It is also written to `path` if one is given.
        """
        return written(storage.dumps(self.to_dict()), path)

    def to_excel(self, path: Any) -> None:
        """Writes an xlsx workbook, with numbers in full precision. Needs the office extra."""
        office.write_excel(self._sheets(), self._cells(), _expanded(path))

    def to_docx(self, path: Any) -> None:
        """Writes a Word document with the table and its notes. Needs the office extra."""
        office.write_word(self._sheets(), _expanded(path))
