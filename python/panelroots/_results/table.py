"""The table that `table` returns."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from .._options import integer
from . import html, latex, markdown, migration, office, storage, text
from .export import Exportable
from .grid import Grid
from .sheet import Sheet
from .side_by_side import SideBySide
from .writing import written

_KINDS: dict[str, type[Grid] | type[SideBySide]] = {Grid.KIND: Grid, SideBySide.KIND: SideBySide}


@dataclass(frozen=True, eq=False, repr=False)
class Table(Exportable):
    """A paper's table, with stars and footnotes. `table` makes it.

    It prints as text and shows in a notebook. Each method that returns text also writes it to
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

    _content: Grid | SideBySide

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

    def _cells(self) -> pd.DataFrame:
        return self._content.frame(annotated=True)

    def to_frame(self) -> pd.DataFrame:
        """A row for each cell: variable, test, trend, transform, statistic, pvalue and error.

        Side by side: label, name, row, estimate, std_error, statistic and pvalue.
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

    def to_html(self, path: Any = None) -> str:
        """A self-contained page."""
        first, *others = self._sheets()
        more = (html.tag("h2", sheet.title) + html.sheet_table(sheet) for sheet in others)
        return html.page(first.title, [html.sheet_table(first), *more], path)

    def to_latex(self, path: Any = None) -> str:
        """A captioned float for the booktabs package, or several if one would overrun the page."""
        return written(latex.floats(self._sheets()), path)

    def to_markdown(self, path: Any = None) -> str:
        """A title, a pipe table and its notes."""
        return written("\n\n".join(map(markdown.document, self._sheets())), path)

    def to_csv(self, path: Any = None) -> str:
        """The rows of `to_frame`, with the order and the notes.

        An apostrophe goes before any text that a spreadsheet would take for a formula.
        """
        content = office.csv_text(self._cells())
        # Excel needs the byte-order mark to read letters beyond ASCII.
        return written(content, path, "utf-8" if content.isascii() else "utf-8-sig")

    def _stored(self, data: bool) -> dict[str, Any]:
        head = {**storage.header("panelroots.table"), "kind": self._content.KIND}
        return {**head, **self._content.to_dict(data)}

    @classmethod
    def from_json(cls, source: str | bytes) -> Table:
        """Reads what `to_json` wrote."""
        return storage.loaded(
            source, "table", lambda s: cls(_KINDS[s["kind"]].from_dict(migration.stored(s)))
        )
