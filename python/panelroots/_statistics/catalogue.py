"""What the library knows about each test and estimator.

An `Entry` stands beside its function, and `@catalogued` enrols the two here. The command line, the
workflows, the manual's lists and the generic tests read these fields, and never display text.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from enum import Enum, Flag, auto
from functools import partial
from typing import Any, TypeVar

from .._panel.align import Match
from .advice import advising
from .calling import user_facing
from .idle import SHARED, Idle, noting_idle, without_conventions

F = TypeVar("F", bound=Callable[..., Any])


class Null(Enum):
    """The kind of null hypothesis."""

    UNIT_ROOT = "unit root"
    STATIONARITY = "stationarity"
    NO_COINTEGRATION = "no cointegration"
    COINTEGRATION = "cointegration"
    OTHER = "other"


class Family(Enum):
    """The groups of the manual, in its order, with their headings."""

    SINGLE = "One series"
    INDEPENDENT = "Unit roots and stationarity"
    DEPENDENT = "Unit roots in dependent units"
    FACTORS = "Common factors"
    BREAKS = "Structural breaks"
    BUBBLES = "Bubbles"
    COINTEGRATION = "Cointegration"
    PERSISTENCE = "Persistence"
    DIAGNOSTICS = "Diagnostics"
    ESTIMATORS = "Long-run coefficients"


class Need(Flag):
    """What the data must be, at the default options."""

    NOTHING = 0
    ONE_SERIES = auto()
    BALANCE = auto()
    REGRESSORS = auto()


NEEDS = {
    Need.ONE_SERIES: "One series",
    Need.BALANCE: "A balanced panel",
    Need.REGRESSORS: "Regressors",
}


@dataclass(frozen=True)
class Hypotheses:
    kind: Null
    null: str
    alternative: str


ALL_UNIT_ROOTS = "Every unit has a unit root"
SOME_STATIONARY = Hypotheses(Null.UNIT_ROOT, ALL_UNIT_ROOTS, "Some units are stationary")
COMMON_ROOT = Hypotheses(
    Null.UNIT_ROOT, ALL_UNIT_ROOTS, "The units are stationary, with a common root"
)
ALL_STATIONARY = Hypotheses(
    Null.STATIONARITY, "Every unit is stationary", "Some units have a unit root"
)
SOME_COINTEGRATED = Hypotheses(
    Null.NO_COINTEGRATION,
    "y and x are cointegrated in no unit",
    "y and x are cointegrated in some units",
)


@dataclass(frozen=True)
class Entry:
    name: str
    """Of the function."""
    title: str
    """As printed: "Im-Pesaran-Shin test"."""
    _: KW_ONLY
    short: str
    """For the heading of a column: "IPS"."""
    citation: str
    family: Family
    hypotheses: Hypotheses | None
    """None for an estimator."""
    needs: Need = Need.NOTHING
    match: Match = Match.COVARIATES
    """How closely x must cover y."""
    null_depends_on_data: bool = False
    """Then no critical values hold for every panel of one size."""
    conventions: tuple[str, ...] = ()
    """The programs whose `compat` changes a statistic or its tail."""
    idle: tuple[Idle, ...] = ()
    """When its own options do nothing; `idle.SHARED` covers those that many tests have."""

    @property
    def function(self) -> Callable[..., Any]:
        return _FUNCTIONS[self.name]

    @property
    def null(self) -> Null | None:
        return self.hypotheses.kind if self.hypotheses else None

    @property
    def defaults(self) -> Mapping[str, Any]:
        """Of every option, from the function's signature."""
        parameters = inspect.signature(self.function).parameters.values()
        return {p.name: p.default for p in parameters if p.default is not p.empty}

    @property
    def takes_covariates(self) -> bool:
        """Whether its x, if it has one, is an optional stationary aid and not a variable like y."""
        return self.match is Match.COVARIATES and Need.REGRESSORS not in self.needs

    def takes(self, keyword: str) -> bool:
        return keyword in inspect.signature(self.function).parameters


#: Every test and estimator, by name.
CATALOGUE: dict[str, Entry] = {}
#: The functions that return a Result, by name.
TESTS: dict[str, Callable[..., Any]] = {}
_FUNCTIONS: dict[str, Callable[..., Any]] = {}


def _facts(entry: Entry) -> list[tuple[str, str]]:
    facts, hypotheses = [], entry.hypotheses
    if hypotheses:
        facts += [("Null", hypotheses.null), ("Alternative", hypotheses.alternative)]
    return facts + [("Needs", words) for need, words in NEEDS.items() if need in entry.needs]


def _tests_of(null: Null | None) -> dict[str, Callable[..., Any]]:
    return {name: test for name, test in TESTS.items() if CATALOGUE[name].null is null}


def catalogued(entry: Entry) -> Callable[[F], F]:
    """Enrols a function under its entry, makes it `user_facing` and `advising`, and notes its idle
    options."""

    def enrol(function: F) -> F:
        if entry.name != function.__name__:
            raise TypeError(f"the entry {entry.name!r} stands on {function.__name__}")
        rules = (*entry.idle, *SHARED, without_conventions(entry.conventions))
        advised = advising(function, partial(_tests_of, entry.null))
        public = user_facing(noting_idle(advised, rules), _facts(entry))
        CATALOGUE[entry.name], _FUNCTIONS[entry.name] = entry, public
        if entry.hypotheses:
            TESTS[entry.name] = public
        return public

    return enrol


def entry_of(function: object) -> Entry | None:
    """None for a function that is not the library's."""
    return next((entry for entry in CATALOGUE.values() if entry.function is function), None)
