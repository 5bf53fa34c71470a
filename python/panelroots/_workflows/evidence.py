"""The tests that were run on a panel, and what was found."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from enum import Enum

from .._results.result import Result

#: The share of the level that goes to a second look, like one with trends or a break.
SECOND_LOOK = 0.2


class Finding(Enum):
    """An order of integration, and the word that qualifies it in a table."""

    STATIONARY = "I(0)", ""
    TREND_STATIONARY = "I(0)", "around a trend"
    MIXED = "mixed", ""
    UNIT_ROOTS = "I(1)", ""
    AT_LEAST_UNIT_ROOTS = "I(1)", "at least"
    TWO_UNIT_ROOTS = "I(2)", ""
    EXPLOSIVE = "explosive", ""
    COMMON_WALK = "inconclusive", "common trend"
    BREAK = "inconclusive", "break"
    UNDECIDED = "inconclusive", ""

    @property
    def order(self) -> str:
        return self.value[0]


@dataclass
class Evidence:
    """The tests that ran, by the keys of `Report.results`."""

    n_units: int
    n_periods: int
    """Of the typical unit."""
    trend: str
    level: float
    share: float = 1.0
    """Of the level, spent on "ips"."""
    finding: Finding = Finding.UNDECIDED
    results: dict[str, Result] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    questions: dict[str, str] = field(default_factory=dict)
    stationary: list[Hashable] = field(default_factory=list)
    break_dates: str = ""

    def rejects(self, key: str, share: float = 1.0) -> bool:
        """False for a test that did not run."""
        return key in self.results and self.results[key].reject(self.bar(share))

    def accepts(self, key: str) -> bool:
        """Whether the test ran, and did not reject."""
        return key in self.results and not self.rejects(key)

    def bar(self, share: float) -> float:
        return round(self.level * share, 12)

    @property
    def order(self) -> str:
        return self.finding.order

    @property
    def reverts(self) -> bool:
        return self.rejects("ips", self.share)

    @property
    def borderline(self) -> bool:
        """Rejected at the level, but not at the share of it that the test was given."""
        return self.rejects("ips") and not self.reverts

    @property
    def dependent(self) -> bool:
        return self.rejects("cd") or "scaled_lm" in self.results
