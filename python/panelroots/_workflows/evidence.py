"""What `diagnose` found, and the rules that turn it into an order of integration."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field

from .._results.result import Result

#: The share of the level that goes to a second look, like one with trends or a break.
SECOND_LOOK = 0.2
LM_LEVEL = 0.01


@dataclass
class Evidence:
    """The tests that ran, by the keys of `Report.results`. "ips" is the one that decides."""

    n_units: int
    n_periods: int
    """Of the typical unit."""
    trend: str
    level: float
    share: float = 1.0
    """Of the level, spent on the test that decides."""
    results: dict[str, Result] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    questions: dict[str, str] = field(default_factory=dict)
    stationary: list[Hashable] = field(default_factory=list)
    stationarity_trusted: bool = True
    differences_wander: bool = False
    """Whether they are long and smooth enough for a failure to reject to mean I(2)."""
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
    def reverts(self) -> bool:
        return self.rejects("ips", self.share)

    @property
    def borderline(self) -> bool:
        """Rejected at the level, but not at the share of it that the test was given."""
        return self.rejects("ips") and not self.reverts

    @property
    def reverts_around_break(self) -> bool:
        return self.rejects("panel_lm", SECOND_LOOK)

    @property
    def not_all_stationary(self) -> bool:
        """Against a rejection of unit roots, the second stationarity test is a second look."""
        share = SECOND_LOOK if self.reverts else 1
        return self.rejects("hadri") or self.rejects("hadri_demeaned", share)

    @property
    def dependent(self) -> bool:
        return self.rejects("cd") or "scaled_lm" in self.results

    @property
    def order(self) -> str:
        if self.reverts:
            return "mixed" if self.not_all_stationary else "I(0)"
        may_be_stationary = "hadri" in self.results and not self.not_all_stationary
        if self.borderline or self.reverts_around_break or may_be_stationary:
            return "inconclusive"
        if self.rejects("ips_differences"):
            return "I(1)"
        twice = self.accepts("ips_differences") and self.differences_wander
        return "I(2)" if twice else "inconclusive"
