"""The files that every kind of result can write."""

from __future__ import annotations

from typing import Any

import pandas as pd

from .._options import flag
from . import migration, office, storage
from .sheet import Sheet
from .writing import write_bytes, written


class Exportable:
    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(migration.pickled(type(self), state))

    def _sheets(self) -> list[Sheet]:
        raise NotImplementedError

    def _cells(self) -> pd.DataFrame | None:
        """The numbers in long form, for a worksheet of their own."""
        return None

    def _stored(self, data: bool) -> dict[str, Any]:
        raise NotImplementedError

    def to_dict(self, *, data: bool = False) -> dict[str, Any]:
        """Plain Python types, with None for NaN.

        Series, fitted trends, factors and residuals are left out unless `data` is True.
        """
        return self._stored(flag("data", data))

    def to_json(self, path: Any = None, *, data: bool = False) -> str:
        """Strict JSON with a format version, which every later release reads.

        Series, fitted trends, factors and residuals are left out unless `data` is True. The text
        is also written to `path` if one is given.
        """
        return written(storage.dumps(self.to_dict(data=data)), path)

    def to_excel(self, path: Any) -> None:
        """Writes an xlsx workbook, with numbers in full precision. Needs the office extra."""
        write_bytes(office.workbook(self._sheets(), self._cells()), path)

    def to_docx(self, path: Any) -> None:
        """Writes a Word document with the table and its notes. Needs the office extra."""
        write_bytes(office.word_document(self._sheets()), path)
