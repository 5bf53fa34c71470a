"""The report that `diagnose` returns."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from .._errors import listed
from .._panel.panel import Panel
from .._panel.plot import series_figure
from . import html, storage, tables, text
from .result import Result


@dataclass(frozen=True, eq=False, repr=False)
class Report:
    """`order` is "I(0)", "I(1)", "I(2)", "mixed" or "inconclusive"; `conclusion` says why.

    `results` holds every test that was run, by name, and `questions` what each was asked.
    """

    __module__ = "panelroots"

    conclusion: str
    order: str
    dependent: bool
    stationary_units: list[Hashable]
    results: dict[str, Result]
    questions: dict[str, str]
    description: list[tuple[str, str]]
    notes: tuple[str, ...]
    dropped: dict[Hashable, str]
    level: float
    panel: Panel

    def _table(self) -> list[list[str]]:
        rows = [["test", "null", "statistic", "p-value", f"at {100 * self.level:g}%"]]
        for name, result in self.results.items():
            verdict = "rejected" if result.reject(self.level) else "not rejected"
            numbers = text.number_text(result.statistic), text.pvalue_text(result.pvalue)
            rows.append([name, self.questions[name], *numbers, verdict])
        return rows

    def _findings(self) -> list[tuple[str, str]]:
        found = [("Stationary", listed(self.stationary_units, 12))] if self.stationary_units else []
        return found + [("Note", note) for note in self.notes]

    def _title(self) -> str:
        return "Unit-root report" + ("" if self.panel.name is None else f" on {self.panel.name}")

    def summary(self) -> str:
        parts = [
            [self._title(), *text.labelled(self.description)],
            text.aligned(self._table(), (0, 1, 4)),
            ["Conclusion", text.wrapped(self.conclusion, "  ")],
            text.labelled(self._findings()),
        ]
        return "\n\n".join("\n".join(part) for part in parts if part)

    __str__ = summary

    def __repr__(self) -> str:
        return f"<Report: {self.order}, from {len(self.results)} tests>"

    def _repr_html_(self) -> str:
        return "".join(
            [
                html.tag("p", self.conclusion, ' class="lead"'),
                html.labelled(self.description),
                html.table(self._table(), (0, 1, 4)),
                html.labelled(self._findings()),
            ]
        )

    def to_html(self, path: Any = None) -> str:
        """One self-contained page with plots, also written to `path` if one is given."""
        parts = [
            self._repr_html_(),
            html.tag("h2", "The data"),
            html.image(
                lambda: series_figure(self.panel.to_frame(), self.panel.name, managed=False),
                "The series and their gaps",
            ),
            html.tag("h2", "The tests"),
        ]
        for name, result in self.results.items():
            parts.append(html.result_section(result, f"{name}: {result.name}", plot=True))
        return html.page(self._title(), parts, path)

    def to_dict(self) -> dict[str, Any]:
        """Plain Python types. Each of `results` is what that Result's `to_dict` gives."""
        fields = ["conclusion", "order", "dependent", "stationary_units", "notes", "level"]
        return {
            **storage.header("panelroots.report"),
            **{name: storage.plain(getattr(self, name)) for name in fields},
            "description": dict(self.description),
            "dropped": storage.dropped_to_list(self.dropped),
            "results": {name: result.to_dict() for name, result in self.results.items()},
        }

    def to_json(self) -> str:
        return storage.dumps(self.to_dict())

    def to_latex(self) -> str:
        return tables.to_latex(self.results)

    def to_markdown(self) -> str:
        return tables.to_markdown(self.results)
