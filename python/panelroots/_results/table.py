"""The table that `table` returns."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from .._options import flag, integer
from . import html, latex, migration, office, storage, text
from .content import Content, content_from, stored_content
from .export import Exportable
from .sheet import Sheet
from .style import Words, styled
from .writing import written


@dataclass(frozen=True, eq=False, repr=False)
class Table(Exportable):
    """A paper's table, with stars and footnotes.

    `table`, `describe`, `dependence`, `causality`, `sensitivity` and a result's `unit_table` make
    one. It prints as text and shows in a notebook. Each method that returns text also writes it to
    `path`, if one is given.

    Examples
    --------
    >>> found = pr.table(pr.datasets.grunfeld(), "inv", tests=["ips"], trend="c", reps=99)
    >>> found.to_frame()[["variable", "test", "trend", "transform"]]
      variable test trend   transform
    0      inv  ips     c       level
    1      inv  ips     c  difference
    >>> pr.Table.from_json(found.to_json()) == found
    True
    """

    __module__ = "panelroots"

    _content: Content

    @property
    def results(self) -> dict[Any, Any]:
        """The Result of each cell that was computed, by (variable, test, trend, transform).

        Results and estimates that were set side by side are found by name.
        """
        return self._content.results

    @property
    def orders(self) -> dict[Hashable, str | None]:
        """Each variable's order of integration, by the footnote's rule; None if no test says."""
        return self._content.orders

    def _sheets(self) -> list[Sheet]:
        return self._content.sheets()

    def _cells(self, notes: bool) -> pd.DataFrame:
        frame = self._content.frame(annotated=True)
        return frame if notes else frame.drop(columns="notes", errors="ignore")

    def to_frame(self) -> pd.DataFrame:
        """A row for each cell: variable, test, trend, transform, statistic, pvalue and error.

        Side by side: label, name, row, estimate, std_error, statistic and pvalue. Other tables have
        the columns that their functions list.
        """
        return self._content.frame()

    def summary(self, width: int = text.TABLE_WIDTH) -> str:
        """The table as text, in lines of at most `width` characters."""
        width = integer("width", width, 40, 10_000)
        sheets = self._content.in_ascii().sheets()
        return "\n\n".join(text.sheet_text(sheet, width) for sheet in sheets)

    def __str__(self) -> str:
        return self.summary()

    __repr__ = __str__

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Table) and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash(tuple(self.results))

    def _repr_html_(self) -> str:
        return html.fragment(html.tag("h3", s.title) + html.sheet_table(s) for s in self._sheets())

    def to_html(
        self,
        path: Any = None,
        *,
        caption: Words | None = None,
        notes: bool | Words = True,
        digits: int | None = None,
    ) -> str:
        """A self-contained page. The options are those of `to_latex`."""
        first, *others = styled(self._sheets(), caption, notes, digits)
        more = (html.tag("h1", sheet.title) + html.sheet_table(sheet) for sheet in others)
        return html.page(first.title, [html.sheet_table(first), *more], path)

    def _latex(self, sheets: list[Sheet], *, captioned: bool) -> str:
        return latex.floats(sheets)

    def to_csv(self, path: Any = None, *, notes: bool = True) -> str:
        """The rows of `to_frame`, with the order and the notes.

        An apostrophe goes before any text that a spreadsheet would take for a formula.
        """
        content = office.csv_text(self._cells(flag("notes", notes)))
        # Excel needs the byte-order mark to read letters beyond ASCII.
        return written(content, path, "utf-8" if content.isascii() else "utf-8-sig")

    def _functions(self) -> list[str]:
        found = self.results.values()
        return [name for item in found for name in item._functions()]  # noqa: SLF001

    def _stored(self, data: bool) -> dict[str, Any]:
        return {**storage.header("panelroots.table"), **stored_content(self._content, data)}

    @classmethod
    def from_json(cls, source: str | bytes) -> Table:
        """Reads what `to_json` wrote."""
        return storage.loaded(source, "table", lambda s: cls(content_from(migration.stored(s))))


def content_of(table: Table) -> Content:
    return table._content  # noqa: SLF001
