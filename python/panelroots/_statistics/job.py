"""One call into the core: labelled input in, and the core's complaints back out with labels."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from .. import _core
from .._errors import counted, first_few, listed, shown, warn_user
from .._notes import Note, advised
from .._options import choice, core_options, resolve_per_unit
from .._panel.align import Match, Regressor, align, deterministic_terms, remarks_of
from .._panel.checks import LOG_OF_ZERO
from .._panel.matrix import Floats
from .._panel.panel import Panel, as_panel, part, places, trimmed
from .advice import RefusalError

T = TypeVar("T")
Problem = tuple[int, str, int, int]
"""Unit, reason, variable and period; a position is -1 where none applies."""


class Job:
    def __init__(self, data: Any, x: Any, match: Match, options: dict[str, Any]) -> None:
        self.y = as_panel(data)
        self.x: list[Regressor] = [] if x is None else align(self.y, x, match)
        self._remarks = remarks_of(self.y, self.x)
        self.y = self.y if self.x else trimmed(self.y)
        self.match = match
        self.needs_unit_roots = match is Match.EXACT
        self.options = options
        self.deterministic = deterministic_terms(self.y, options.get("deterministic"))
        if self.deterministic:
            options["deterministic"] = [term.name for term in self.deterministic]
        #: What the core is told in place of these options, which are recorded as they were given.
        self.for_core: dict[str, Any] = {}
        self.dropped: dict[Hashable, str] = {}
        self._per_unit = resolve_per_unit(options, lambda: self.y.units)

    @property
    def arrays(self) -> tuple[Floats, list[Floats]]:
        return self.y.values, [x.panel.values for x in self.x]

    def core_options(self) -> _core.Options:
        terms = [term.panel.values for term in self.deterministic]
        return core_options({**self.options, **self.for_core}, terms)

    @property
    def y_name(self) -> str | None:
        """The name of y, where there is an x to tell it from."""
        return str(self.y.name) if self.x and self.y.name is not None else None

    def attempt(self, work: Callable[[], T]) -> T:
        """Runs `work`, again without the bad units if the options allow it."""
        may_drop = choice("bad_units", self.options["bad_units"], ("raise", "drop")) == "drop"
        while True:
            try:
                outcome = work()
                break
            except _core.DataError as error:
                problems = [found[:4] for found in error.args[0]]
                causes = {found[4] for found in error.args[0]}
            droppable = all(self._blames_unit(problem) for problem in problems)
            remaining = self.y.n_units - len({problem[0] for problem in problems})
            if not (may_drop and droppable and remaining):
                blamed = {problem[2] for problem in problems}
                names = [x.name for k, x in enumerate(self.x, 1) if k in blamed]
                raise RefusalError(
                    self._explain(problems), causes, names, droppable and remaining > 0
                )
            self._drop(problems)
        if self.dropped:
            warn_user(f"{self._dropped_note()} result.dropped has the reasons.")
        return outcome

    def _panel(self, variable: int) -> Panel:
        """A covariate that the core derived from y counts as y."""
        return self.x[variable - 1].panel if 0 < variable <= len(self.x) else self.y

    def _blames_unit(self, problem: Problem) -> bool:
        unit, _, variable, period = problem
        own = not 0 < variable <= len(self.x) or self.x[variable - 1].follows_y
        return unit >= 0 and period < 0 and own

    def _subject(self, variable: int) -> str:
        if variable == 0:
            return "y" if self.x else "the panel"
        return self.x[variable - 1].name if variable <= len(self.x) else "the covariate"

    def _describe(self, problem: Problem) -> str:
        unit, reason, variable, period = problem
        panel = self._panel(variable)
        if unit < 0 or (variable > 0 and panel.n_units == 1):
            place = self._subject(variable)
        else:
            place = f"unit {shown(panel.units[unit])}"
            place += f" of {self._subject(variable)}" if self.x or variable else ""
        if period >= 0:
            place += f", period {shown(self.y.periods[period])},"
        return f"{place} {reason}"

    def _explain(self, problems: list[Problem]) -> str:
        lines = list(dict.fromkeys(map(self._describe, problems[:50])))
        text = first_few(lines, len(lines) + len(problems[50:]), 6, ". ") + "."
        if any(np.isneginf(values).any() for values in (self.y.values, *self.arrays[1])):
            text += f" {LOG_OF_ZERO}."
        if self.y.n_periods < 8 and self.y.n_units > 2 * self.y.n_periods:
            text += " Rows must be periods and columns units; is the table transposed?"
        return f"{text} {self._dropped_note()}" if self.dropped else text

    def _drop(self, problems: list[Problem]) -> None:
        keep = np.ones(self.y.n_units, bool)
        labels = self.y.units.tolist()
        for unit, reason, variable, _ in problems:
            keep[unit] = False
            self.dropped[labels[unit]] = (
                f"{self._subject(variable)} {reason}" if variable else reason
            )
        kept = np.flatnonzero(keep)
        self.y = part(self.y, columns=kept)
        for terms in (self.x, self.deterministic):
            terms[:] = [
                replace(x, panel=part(x.panel, columns=kept)) if x.follows_y else x for x in terms
            ]
        for name in self._per_unit:
            self.options[name] = [self.options[name][i] for i in kept]

    def _dropped_note(self) -> str:
        words = f"Dropped {counted(len(self.dropped), 'unit')}: {listed(self.dropped)}."
        return Note(words, "sample")

    def notes(self, raw: dict[str, Any]) -> list[str]:
        """Cautions about the data, from the core's description of the sample."""
        notes = [*self.y.notes, self._dropped_note()] if self.dropped else [*self.y.notes]
        for variable, gapped in enumerate(raw["gapped"]):
            if gapped:
                notes.append(self._gap_note(variable, gapped))
        by_formula = self.options.get("method") not in ("simulated", "bootstrap")
        if self.options.get("demean") and not raw["balanced"] and by_formula:
            jumps = (
                "in a ragged panel, the mean jumps when a unit joins or leaves; if the units' "
                "levels differ, so does every series, and no formula's p-value holds."
            )
            removed = f"With period means removed {jumps}"
            notes.append(Note(f"With demean=True {jumps}", "method", removed))
        for x in self.x if self.match is Match.EXACT else []:
            lost = np.isnan(x.panel.values) & ~np.isnan(self.y.values)
            if lost.any():
                where = f"{x.name} is missing at {places(self.y, np.argwhere(lost))}"
                told = f"Observations that lack {x.name} ({lost.sum():,}) are left out."
                notes.append(Note(f"{where}; these rows are left out.", "sample", told))
        return [*notes, *self._remarks, *self._stationary_sides()]

    def _stationary_sides(self) -> list[str]:
        """Cointegration is a relation between series that have unit roots."""
        if not self.needs_unit_roots:
            return []
        trend = self.options.get("trend") == "ct"
        return [
            advised(
                f"{name} looks stationary{' around a trend' * trend}, and cointegration needs "
                "unit roots in every variable: this result may mislead. Check it with "
                f"{'adf' if panel.n_units == 1 else 'diagnose'}.",
                "data",
                ". ",
            )
            for name, panel in [
                (self.y_name or "y", self.y),
                *((x.name, x.panel) for x in self.x),
            ]
            if _core.plainly_stationary(panel.values, trend)
        ]

    def _gap_note(self, variable: int, gapped: list[int]) -> str:
        panel = self._panel(variable)
        name = self._subject(variable) if variable else self.y_name or "y"
        where, advice = f" in {name}" if self.x else "", ""
        note = (
            f"Gaps{where} in {counted(len(gapped), 'unit')} ({listed(panel.units[gapped])}): lags "
            "never reach across a gap, so the rows that would are left out."
        )
        if len(gapped) == panel.n_units:
            present = np.flatnonzero(~np.isnan(panel.values).all(axis=1))
            absent = np.setdiff1d(np.arange(present[0], present[-1]), present)
            if len(absent):
                advice = (
                    f" No unit has {listed(panel.periods[absent], 3)}; Panel(data).consecutive() "
                    "passes over such periods, as for holidays."
                )
        return Note(note + advice, "sample", note)
