"""Columns named by a variable and a unit together: gdp_USA, or Close above a ticker."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass

from .._panel.names import is_unit_name, matching, tidy_name
from .table import Table

_SEPARATORS = ["_", ".", ": ", ":", " - ", "/", "|", ", ", "-", " "]
_JOINS = [r"(.+) \((.+)\)", r"([a-z][a-z\d]*)([A-Z].*)", r"([^\W\d_]+)(\d+)"]
_COMPASS = re.compile(r"(north|south|east|west)(ern)?|central|upper|lower")


@dataclass(frozen=True)
class Compounds:
    parts: dict[str, tuple[str, ...]]
    """Of each column's name."""
    unit: int | None = None
    """Which part is the unit, if the file shows it."""
    in_rows: bool = False
    """Whether the parts are the rows of a header."""
    crossed: bool = True
    """Whether the names plainly combine several variables with several units."""

    def find(self, key: str, names: list[str]) -> tuple[int, list[str]] | None:
        """The part that a key answers, and the columns that have it."""
        depths = range(len(next(iter(self.parts.values()))))
        for depth in sorted(depths, key=lambda depth: depth == self.unit):
            if depth == self.unit and (self.in_rows or not self.crossed):
                break
            labels = list(dict.fromkeys(self.parts[name][depth] for name in names))
            if found := matching(key, labels):
                return depth, [name for name in names if self.parts[name][depth] in found]
        return None


def _cuts(names: list[str]) -> list[dict[str, tuple[str, str]]]:
    """Each way to cut most names in two."""
    cuts = []
    for join in map(re.compile, _JOINS):
        if any(map(join.fullmatch, names[:5])):
            cuts.append({name: (m[1], m[2]) for name in names if (m := join.fullmatch(name))})
    for mark in _SEPARATORS:
        held = [name for name in names if mark in name[1:-1]]
        for cut in (str.rpartition, str.partition) if len(held) >= 0.6 * len(names) else ():
            cuts.append({name: cut(name, mark)[::2] for name in held})
    return cuts


def _crossings(cut: dict[str, tuple[str, str]]) -> int:
    """How many names share each of their halves with another, if these nearly fill a grid."""
    left, right = (Counter(pair[side] for pair in cut.values()) for side in (0, 1))
    pairs = [(a, b) for a, b in cut.values() if left[a] > 1 and right[b] > 1]
    sides = [set(side) for side in zip(*pairs, strict=True)]
    if not pairs or any(all(_COMPASS.fullmatch(w.lower()) for w in side) for side in sides):
        return 0
    return len(pairs) if len(pairs) >= 0.5 * len(sides[0]) * len(sides[1]) else 0


def _recut(cut: dict[str, tuple[str, str]]) -> dict[str, tuple[str, str]]:
    """Both halves may hold the separator. real_gdp_New_Zealand follows real_gdp_USA, but
    gdp_pc_USA does not follow gdp_USA."""
    for side, step in ((0, 1), (1, -1)):
        counts = Counter(pair[side] for pair in cut.values())
        common = sorted((half for half, _ in counts.most_common(50)), key=len, reverse=True)
        pairs = {pair[::step] for pair in cut.values()}
        for name, pair in cut.items():
            own, other = pair[::step]
            for half in (half for half in common if counts[half] > counts[own]):
                rest = name.removeprefix(half) if side == 0 else name.removesuffix(half)
                bare = rest.strip("".join(_SEPARATORS))
                if bare and rest not in (name, bare) and (half, other) not in pairs:
                    cut[name] = (half, bare) if side == 0 else (bare, half)
                    break
    return cut


def _unit_half(pairs: list[tuple[str, str]]) -> int | None:
    sides = [set(side) for side in zip(*pairs, strict=True)]
    for test in (str.isdecimal, lambda word: not word.islower()):
        found = [all(map(test, side)) for side in sides]
        if sum(found) == 1:
            return found.index(True)
    return None


def _from_names(names: list[str]) -> Compounds | None:
    cuts = _cuts(names)
    best = max(cuts, key=_crossings, default={})
    if _crossings(best) >= max(4, 0.6 * len(names)):
        pairs = list(_recut(best).values())
        seats = all(len(a) == 1 and a.isupper() and b.isdecimal() for a, b in pairs)  # A1, B2
        parts: dict[str, tuple[str, ...]] = {name: best.get(name, (name, name)) for name in names}
        return Compounds(parts, _unit_half(pairs), crossed=not seats)
    for cut in (cut for cut in cuts if len(cut) == len(names)):
        for side in (0, 1):
            if len({pair[side] for pair in cut.values()}) == 1:
                return Compounds(dict(cut), 1 - side, crossed=False)
    return None


def find_compounds(table: Table, names: list[str], time: str) -> Compounds | None:
    if not names:
        return None
    if not all(name in table.levels for name in names):
        return _from_names(names)
    corner = [tidy_name(cell) for cell in table.levels.get(time, ())]
    vague = ("unit", "name", "code", "id")
    unit = next(
        (k for k, cell in enumerate(corner) if is_unit_name(cell) and cell not in vague), None
    )
    parts = {name: table.levels[name] for name in names}
    if unit is None and [cells[0] for cells in parts.values()] == names:
        inner = _from_names(names)
        if inner is not None and inner.crossed:
            return inner
    return Compounds(parts, unit, in_rows=True)
