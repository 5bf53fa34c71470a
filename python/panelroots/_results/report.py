"""The report that `diagnose` returns."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from .._errors import listed
from .._notes import for_readers
from .._panel.panel import Panel
from .._panel.plot import series_figure
from . import html, markdown, migration, storage, text
from .export import Exportable
from .labels import label_from
from .result import Result
from .sheet import Block, Entry, Number, Row, Sheet, decimal, one_line
from .style import Words, styled
from .writing import written

_AS_THEY_ARE = ("conclusion", "order", "dependent", "level", "answer", "advice", "methods")


@dataclass(frozen=True, eq=False, repr=False)
class Report(Exportable):
    """What `diagnose` found.

    Attributes
    ----------
    order : str
        "I(0)", "I(1)", "I(2)", "mixed" or "inconclusive".
    answer, advice : str
        The finding in a sentence or two, and what to do next.
    reasons : tuple of str
        The sentences that lead from the tests to the answer. `conclusion` joins all three.
    methods : str
        A paragraph for the methods section of a paper, with citations.
    dependent : bool
        Whether the units were found to be correlated.
    stationary_units : list
        The units that can be shown stationary one by one.
    results, questions, labels : dict
        Every test that was run, the null that it was asked, and its printed name.
    panel : Panel
        The data that were tested. None after `from_json`, unless `to_json` had ``data=True``.

    Examples
    --------
    >>> report = pr.diagnose(pr.simulate.random_walks(8, 60), reps=99)
    >>> pr.Report.from_json(report.to_json()).order == report.order
    True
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
    panel: Panel | None
    answer: str
    advice: str
    reasons: tuple[str, ...]
    methods: str
    labels: dict[str, str]
    _name: Hashable | None = None
    """Of the variable, where the panel is gone."""
    _sample_notes: tuple[str, ...] = ()
    """What a paper's reader is told of the panel's notes, where the panel is gone."""

    @property
    def _variable(self) -> Hashable | None:
        return self._name if self.panel is None else self.panel.name

    @property
    def _sample(self) -> Sequence[str]:
        return self._sample_notes if self.panel is None else for_readers(self.panel.notes)

    def _described(self) -> list[tuple[str, str]]:
        """For exports, which say what was left out of the data, and not how they were read."""
        lines = [line for line in self.description if line[0] != "Read"]
        return lines + [("Sample", " ".join(self._sample))] * bool(self._sample)

    def _title(self) -> str:
        return one_line("Unit-root report" + f" on {self._variable}" * (self._variable is not None))

    def _lead(self) -> list[str]:
        return [self.answer, *[f"Next: {self.advice}"] * bool(self.advice)]

    def _findings(self, notes: Sequence[str]) -> list[tuple[str, str]]:
        found = [("Stationary", listed(self.stationary_units, 12))] if self.stationary_units else []
        return found + [("Note", note) for note in notes]

    def _footnotes(self) -> list[str]:
        return [*(f"{label}: {words}" for label, words in self._findings(())), *self.notes]

    def _styled(self, caption: Words | None, notes: bool | Words, digits: int | None) -> Sheet:
        return styled([replace(self._tests(), notes=self.notes)], caption, notes, digits)[0]

    def _tests(self) -> Sheet:
        rows: list[Row] = [
            [
                self.labels[name],
                self.questions[name],
                Entry(decimal(result.statistic, 2)),
                Entry(Number(text.pvalue_of(result), result.pvalue)),
                text.textbook_entry(result, 4),
                "rejected" if result.reject(self.level) else "not rejected",
            ]
            for name, result in self.results.items()
        ]
        head = ["Test", "Null", "Statistic", "p-value", "Textbook p", f"At {100 * self.level:g}%"]
        return Sheet(self._title(), head, [Block(rows)])

    def _sheets(self) -> list[Sheet]:
        lines = [f"{label}: {words}" for label, words in self._described()]
        notes = [self.answer, *self.reasons, *lines, *self._footnotes(), self.methods]
        return [replace(self._tests(), notes=notes)]

    def summary(self) -> str:
        """The answer, and then the data, the tests, the reasons and the methods paragraph."""
        why = [text.wrapped(reason, "  - ") for reason in self.reasons]
        parts = [
            [self._title()],
            ["Conclusion", *(text.wrapped(line, "  ") for line in self._lead())],
            text.labelled(self.description),
            text.bare_sheet(self._tests()),
            ["Why", *why] if why else [],
            text.labelled(self._findings(self.notes)),
            ["Methods", text.wrapped(self.methods, "  ")] if self.methods else [],
        ]
        return "\n\n".join("\n".join(part) for part in parts if part)

    __str__ = summary

    def __repr__(self) -> str:
        return f"<Report: {self.order}, from {len(self.results)} tests>"

    def _html(self, sheet: Sheet, heading: str, plots: str = "") -> list[str]:
        return [
            f'<div class="lead">{"".join(html.tag("p", line) for line in self._lead())}</div>',
            plots,
            html.labelled(self._described()),
            html.sheet_table(replace(sheet, notes=())),
            html.tag(heading, "Why") + html.bullets(self.reasons) if self.reasons else "",
            html.labelled(self._findings(sheet.notes)),
            html.tag(heading, "Methods") + html.tag("p", self.methods) if self.methods else "",
        ]

    def _repr_html_(self) -> str:
        return html.fragment(self._html(replace(self._tests(), notes=self.notes), "h4"))

    def _data_plot(self) -> str:
        if self.panel is None:
            return ""
        wide, name = self.panel.to_frame(), self.panel.name
        return html.image(partial(series_figure, wide, name, page=True), "The series")

    def to_html(
        self,
        path: Any = None,
        *,
        caption: Words | None = None,
        notes: bool | Words = True,
        digits: int | None = None,
    ) -> str:
        """One self-contained page with plots. The options are those of `to_latex`."""
        sheet = self._styled(caption, notes, digits)
        parts = [*self._html(sheet, "h2", self._data_plot()), html.tag("h2", "The tests")]
        for name, result in self.results.items():
            title = f"{self.labels[name]}: {result.name}"
            (own,) = styled([text.statistics_sheet(result)], None, notes is True, digits)
            parts.append(html.result_section(result, title, True, own))
        return html.page(sheet.title, parts, path)

    def _paper_sheets(self) -> list[Sheet]:
        return [replace(self._tests(), notes=[self.answer, *self._footnotes()])]

    def to_markdown(
        self,
        path: Any = None,
        *,
        caption: Words | None = None,
        notes: bool | Words = True,
        digits: int | None = None,
    ) -> str:
        """All that `summary` says. The options are those of `to_latex`."""
        sheet = self._styled(caption, notes, digits)

        def bullets(lines: list[tuple[str, str]]) -> str:
            return "\n".join(f"- {label}: {markdown.escaped(words)}" for label, words in lines)

        parts = [
            f"**{markdown.escaped(sheet.title).strip()}**",
            *map(markdown.paragraph, self._lead()),
            bullets(self._described()),
            markdown.table(sheet),
            *map(markdown.paragraph, self.reasons),
            bullets(self._findings(sheet.notes)),
            f"**Methods.** {markdown.escaped(self.methods)}" * bool(self.methods),
        ]
        return written("\n\n".join(filter(None, parts)), path)

    def _functions(self) -> list[str]:
        return [result.options["function"] for result in self.results.values()]

    def _stored(self, data: bool) -> dict[str, Any]:
        names = [*_AS_THEY_ARE, "stationary_units", "reasons", "questions", "labels"]
        return {
            **storage.header("panelroots.report"),
            **{name: storage.plain(getattr(self, name)) for name in names},
            **storage.notes_to_dict(self.notes),
            "name": storage.plain(self._variable),
            "sample_notes": list(self._sample),
            "description": dict(self.description),
            "dropped": storage.dropped_to_list(self.dropped),
            "results": {name: r.to_dict(data=data) for name, r in self.results.items()},
            **({"panel": storage.panel_to_dict(self.panel)} if data and self.panel else {}),
        }

    @classmethod
    def from_json(cls, source: str | bytes) -> Report:
        """Reads what `to_json` wrote."""
        return storage.loaded(source, "report", lambda stored: cls(**_report_fields(stored)))


def _report_fields(stored: dict[str, Any]) -> dict[str, Any]:
    stored = migration.stored(stored)
    name = label_from(stored["name"])
    return {
        **{key: stored[key] for key in _AS_THEY_ARE},
        "notes": storage.notes_from(stored),
        "reasons": tuple(stored["reasons"]),
        **{key: dict(stored[key]) for key in ("questions", "labels")},
        "stationary_units": [label_from(label) for label in stored["stationary_units"]],
        "results": {k: Result(**storage.result_fields(r)) for k, r in stored["results"].items()},
        "description": list(stored["description"].items()),
        "dropped": storage.dropped_from(stored["dropped"]),
        "panel": storage.panel_from(stored["panel"], name) if "panel" in stored else None,
        "_name": name,
        "_sample_notes": tuple(stored["sample_notes"]),
    }
