"""A file, read once, from which several variables can be taken."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from pathlib import PurePosixPath

from .._errors import ChoiceError, PanelDataError, offered, shown
from .._notes import routine
from .._panel.names import tidy_name
from .._panel.panel import Panel
from .layout import Layout
from .table import Contents, Part

_MOST_PARTS = 100
"""Beyond this many sheets, none is opened to see whether it is the data."""


class Source:
    def __init__(self, contents: Contents, sheet: str | None, name: str) -> None:
        self._contents, self._name = contents, name
        self._parts = {part.name: part for part in contents.parts}
        self._opened: dict[str, Layout | PanelDataError] = {}
        if not self._parts:
            raise PanelDataError("the file holds no data")
        if sheet is not None and contents.noun:
            found = [sheet] if sheet in self._parts else self._called(sheet)
            if len(found) != 1:
                message = f"sheet={shown(sheet)} is not among {offered(list(self._parts))}"
                raise ChoiceError(message, "sheet", list(self._parts))
            self._parts = {found[0]: self._parts[found[0]]}
        if len(self._parts) == 1:
            self._layout(*self._parts)

    def _called(self, wanted: object) -> list[str]:
        return [
            name for name in self._parts if tidy_name(wanted) in map(tidy_name, _spellings(name))
        ]

    def _load(self, part: Part) -> Layout:
        table = part.load()
        if len(self._contents.parts) > 1:
            notes = (routine(f"Read the {self._contents.noun} {shown(part.name)}."), *table.notes)
            table = replace(table, notes=notes, titles=(*table.titles, *_spellings(part.name)))
        return Layout(table)

    def _attempt(self, name: str) -> Layout | PanelDataError:
        if name not in self._opened:
            try:
                self._opened[name] = self._load(self._parts[name])
            except PanelDataError as error:
                self._opened[name] = error
        return self._opened[name]

    def _layout(self, name: str) -> Layout:
        found = self._attempt(name)
        if isinstance(found, PanelDataError):
            raise found
        return found

    def _weight(self, name: str) -> int:
        try:
            return self._parts[name].weight()
        except PanelDataError:
            return 0

    def _ask(self, names: list[str], reason: str = "") -> ChoiceError:
        reason = reason or f"the file has the {self._contents.noun}s"
        return ChoiceError(f"{reason} {offered(names)}; choose one with sheet=", "sheet", names)

    def _choose(self, value: Hashable | None) -> Layout:
        """The one called Data, or the only one that is a panel, or the only one with the value."""
        if len(self._parts) == 1:
            return self._layout(*self._parts)
        named = [] if value is None else self._called(value)
        data = [name for name in self._parts if name.lower() == "data"][:1]
        if data and not named and (value is None or self._layout(*data).holds(value)):
            return self._layout(*data)
        if len(self._parts) > _MOST_PARTS:
            if len(named) == 1:
                return self._layout(*named)
            raise self._ask(list(self._parts))
        opened = {name: self._attempt(name) for name in self._parts}
        panels = {n: x for n, x in opened.items() if isinstance(x, Layout) and x.has_values()}
        holding = [name for name in panels if value is not None and panels[name].holds(value)]
        large = [name for name in panels if len(panels[name].table.frame) >= 5]
        found = (
            [name for name in holding if name in data] or holding or data or large or list(panels)
        )
        if len(found) > 1:
            raise self._ask(found)
        if holding or data:
            return self._layout(*found)
        weights = {name: self._weight(name) for name in self._parts if name not in panels}
        heaviest = (named or sorted(weights, key=weights.__getitem__)[-1:] or found)[0]
        if found and (
            heaviest in panels
            or weights[heaviest] <= 20
            or weights[heaviest] < self._weight(*found)
        ):
            return panels[found[0]]
        error = opened[heaviest]
        if isinstance(error, Layout):
            return panels[found[0]] if found else error
        problem = f"in the {self._contents.noun} {shown(heaviest)}, {error}"
        if found:
            raise self._ask(found, f"{problem}. What can be read is")
        if isinstance(error, ChoiceError):
            raise ChoiceError(problem, error.option, error.choices)
        raise PanelDataError(problem)

    def panel(self, value: Hashable | None = None) -> Panel:
        """One variable. Its first note says how the table was laid out."""
        return self._choose(value).panel(value)

    def panels(self, values: Iterable[Hashable] | None = None) -> dict[str, Panel | PanelDataError]:
        """These variables, or all that are numeric. One that cannot be read gives its error."""
        if values is not None:
            return {str(value): self._panel_or_error(value) for value in values}
        try:
            return dict(_variables(self._choose(None), None, self._name))
        except ChoiceError as error:
            if error.option != "sheet":
                raise
            sheets = error.choices
        found: dict[str, Panel | PanelDataError] = {}
        for sheet in sheets:
            try:
                variables = dict(_variables(self._layout(sheet), None, sheet))
            except PanelDataError as error:
                variables = {sheet: error}
            for name, panel in variables.items():
                label = sheet if len(variables) == 1 else name
                found[f"{sheet},{name}" if label in found else label] = panel
        return found

    def _panel_or_error(self, value: Hashable) -> Panel | PanelDataError:
        try:
            return self.panel(value)
        except PanelDataError as error:
            return error


def _spellings(name: str) -> tuple[str, ...]:
    path = PurePosixPath(name)
    return name, path.name, path.stem


def _variables(
    layout: Layout, value: str | None, default: str
) -> Iterator[tuple[str, Panel | PanelDataError]]:
    """Follows each choice of a value that the layout offers."""
    try:
        panel = layout.panel(value)
    except PanelDataError as error:
        narrower = isinstance(error, ChoiceError) and error.option == "value" and error.choices
        if (
            narrower
            and all(choice.startswith(f"{value}," if value else "") for choice in narrower)
            and str(value).count(",") < 30
        ):
            for choice in narrower:
                yield from _variables(layout, choice, default)
        elif value is None:
            raise
        else:
            yield value, error
    else:
        yield value or str(default if panel.name is None else panel.name), panel
