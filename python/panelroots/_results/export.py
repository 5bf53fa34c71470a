"""The files that every kind of result can write."""

from __future__ import annotations

from typing import Any

import pandas as pd

from .._options import flag
from . import bibliography, latex, markdown, migration, office, storage
from .sheet import Sheet
from .style import Words, styled
from .writing import write_bytes, written


class Exportable:
    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(migration.pickled(type(self), state))

    def _sheets(self) -> list[Sheet]:
        raise NotImplementedError

    def _cells(self, notes: bool) -> pd.DataFrame | None:
        """The numbers in long form, for a worksheet of their own."""
        return None

    def _stored(self, data: bool) -> dict[str, Any]:
        raise NotImplementedError

    def _functions(self) -> list[str]:
        """The tests and estimators that were run."""
        raise NotImplementedError

    @property
    def references(self) -> tuple[str, ...]:
        """The papers behind the tests and estimators, in full, for a list of references."""
        return tuple(map(str, bibliography.works_of(self._functions())))

    def to_bibtex(self, path: Any = None) -> str:
        """`references` as BibTeX entries, also written to `path` if one is given."""
        return written(bibliography.bibtex(bibliography.works_of(self._functions())), path)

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

    def _paper_sheets(self) -> list[Sheet]:
        """What LaTeX shows."""
        return self._sheets()

    def _latex(self, sheets: list[Sheet], *, captioned: bool) -> str:
        return "\n\n".join(map(latex.plain_float if captioned else latex.tabular, sheets))

    def to_latex(
        self,
        path: Any = None,
        *,
        caption: Words | None = None,
        label: Words | None = None,
        notes: bool | Words = True,
        digits: int | None = None,
    ) -> str:
        """LaTeX source. A `Table` gives captioned floats for the booktabs package.

        The others need no package, and give a bare tabular unless there is a caption or a label.

        Parameters
        ----------
        path : path or open file, optional
            Where to write it too.
        caption, label : str, or a list with one for each table
            The title, and the key for references to it.
        notes : bool, str or list of str
            True prints the notes for a paper's reader, and False none. Text takes their place.
        digits : int, optional
            The decimals of statistics, coefficients and standard errors. P-values keep theirs.
        """
        sheets = styled(self._paper_sheets(), caption, notes, digits, label)
        return written(self._latex(sheets, captioned=bool(caption or label)), path)

    def to_markdown(
        self,
        path: Any = None,
        *,
        caption: Words | None = None,
        notes: bool | Words = True,
        digits: int | None = None,
    ) -> str:
        """A title, a pipe table and its notes. The options are those of `to_latex`."""
        sheets = styled(self._sheets(), caption, notes, digits)
        return written("\n\n".join(map(markdown.document, sheets)), path)

    def to_excel(
        self,
        path: Any,
        *,
        caption: Words | None = None,
        notes: bool | Words = True,
        digits: int | None = None,
    ) -> None:
        """Writes an xlsx workbook, with numbers in full precision. Needs the office extra.

        The options are those of `to_latex`.
        """
        sheets = styled(self._sheets(), caption, notes, digits)
        write_bytes(office.workbook(sheets, self._cells(notes is True)), path)

    def to_docx(
        self,
        path: Any,
        *,
        caption: Words | None = None,
        notes: bool | Words = True,
        digits: int | None = None,
    ) -> None:
        """Writes a Word document. Needs the office extra. The options are those of `to_latex`."""
        write_bytes(office.word_document(styled(self._sheets(), caption, notes, digits)), path)
