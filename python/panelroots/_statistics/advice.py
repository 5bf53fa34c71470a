"""The core says what is wrong, and names no keyword. The ways out are here, and an error proposes
one only once it has been tried."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import wraps
from itertools import combinations
from typing import Any, TypeVar, cast

from .._core import Cause
from .._errors import CoreOptionError, PanelDataError, quietly
from .._options import INFERENCE_DEFAULTS
from .._panel.align import named_inputs
from .._panel.panel import Panel, as_panel

F = TypeVar("F", bound=Callable[..., Any])
Call = Mapping[str, Any]
"""Arguments by keyword."""


class RefusalError(PanelDataError):
    """A complaint of the core, on its way to `advising`. `x` names the regressors at fault."""

    def __init__(self, text: str, causes: set[Cause], x: Collection[str], droppable: bool) -> None:
        super().__init__(text)
        self.causes, self.x, self.droppable = causes, x, droppable


@dataclass(frozen=True)
class _Way:
    words: str
    changes: Call


def _setting(words: str, name: str, *values: Any) -> list[_Way]:
    return [_Way(words.format(f"{name}={value}"), {name: value}) for value in values]


_POOLING = [
    _Way("use pooled=True, which needs no variation in every unit", {"pooled": True}),
    _Way('use estimator="pmg", which needs no variation in every unit', {"estimator": "pmg"}),
]
#: For each cause, the options that may remove it. Of several values the mildest comes first.
_OPTIONS = {
    Cause.too_short: [
        *_setting("use fewer lags, like {}", "lags", 1, 0),
        *_setting("use fewer leads, like {}", "leads", 0),
        *_setting("use {}", "x_lags", 0),
        *_setting("use {}", "x_leads", 0),
        *_setting("use {}", "mean_lags", 0, None),
        *_setting("use fewer breaks, like {}", "breaks", 1, 0),
        *_setting("use a smaller trim, like {}", "trim", 0.1, 0.0),
        *_setting("use {}", "frequency", 1),
        _Way("leave out deterministic", {"deterministic": None}),
    ],
    Cause.no_variation: _POOLING,
    Cause.collinear: [
        *_POOLING,
        *_setting("use fewer leads, like {}", "leads", 0),
        *_setting("use {}", "x_lags", 0),
        *_setting("use {}", "mean_lags", 0, None),
        _Way("leave out compat", {"compat": None}),
    ],
    Cause.too_many_factors: _setting("lower n_factors, as to {}", "n_factors", 1, 0),
    Cause.too_few_units: _setting("give the number, like {}", "n_factors", 1, 0),
    Cause.few_complete_periods: [
        _Way('use bootstrap="wild"', {"bootstrap": "wild"}),
        _Way(
            'use bootstrap="wild" and no block_length', {"bootstrap": "wild", "block_length": None}
        ),
    ],
    Cause.demeaned_one_series: [_Way("leave out demean=True", {"demean": False})],
    Cause.no_average: [
        _Way("leave out demean=True", {"demean": False}),
        *_setting("use {}", "common_factor", False),
        *_setting("use {}", "mean_lags", None),
    ],
    Cause.far_from_zero: [_Way('use trend="c"', {"trend": "c"})],
}
#: For each option that the core may refuse, the changes that it may accept.
_FOR_OPTION = {
    "trend": [_Way('use trend="c"', {"trend": "c"})],
    "method": [_Way('use method="auto", "simulated", "bootstrap" or "none"', {"method": "auto"})],
    "restricted": _setting("use {}", "restricted", True),
    "demean": [_Way("leave out demean=True", {"demean": False})],
    "compat": [
        *_setting("use fewer lags, like {}", "lags", 8),
        *_setting("use {}", "max_lags", 8),
        _Way("leave out compat", {"compat": None}),
    ],
}
#: What is added to a note of the core that has this cause.
_FOR_NOTE = {
    Cause.too_many_factors: 'n_factors="gr" does not',
    Cause.far_from_zero: "from_first=True measures each from its first value",
}
_GAPS = {Cause.too_short, Cause.unbalanced, Cause.few_complete_periods}
_RESHAPINGS = {
    "consecutive": (_GAPS, "passes over the periods that no unit has, like holidays"),
    "balanced": (_GAPS - {Cause.too_short}, "keeps the largest complete block"),
}
#: Tests that take such data. One is proposed only in place of a test of the same kind of null.
_OTHER_TESTS = {
    Cause.too_few_units: dict.fromkeys(("adf", "kpss", "engle_granger"), "tests a single series"),
    Cause.too_many_units: {"cips": "takes any number of units", "cd": "takes any number of units"},
    Cause.no_average: {"ips": "needs no average"},
}
_MOST_AT_ONCE, _TRIAL_REPS = 3, 19


def _ways(refusal: RefusalError, call: Call, data: str) -> Iterator[_Way]:
    """What may help. `data` is the keyword of the panel."""
    for cause, ways in _OPTIONS.items():
        if cause in refusal.causes:
            yield from (way for way in ways if way.changes.keys() <= call.keys())
    x = {} if isinstance(call.get("x"), str) else named_inputs(call.get("x"))
    for method, (causes, effect) in _RESHAPINGS.items():
        if causes & refusal.causes:
            words = f"use Panel(data).{method}(){' on y and x' * bool(x)}, which {effect}"
            reshape: Callable[[Panel], Panel] = getattr(Panel, method)
            try:
                changes: dict[str, Any] = {data: reshape(as_panel(call[data]))}
                changes |= {"x": {k: reshape(as_panel(v)) for k, v in x.items()}} if x else {}
            except PanelDataError:
                continue
            yield _Way(words, changes)
    if refusal.droppable:
        yield _Way('pass bad_units="drop", which leaves such units out', {"bad_units": "drop"})
    if refusal.x:
        rest = {name: item for name, item in x.items() if name not in refusal.x}
        names = " and ".join(refusal.x)
        if rest and call.get("deterministic", ()) is None:
            moved = {"deterministic": {name: x[name] for name in refusal.x}, "x": rest}
            yield _Way(f"move {names} from x to deterministic=, if it is a dummy", moved)
        yield _Way(f"leave {names} out of x", {"x": rest or None})


def _works(function: Callable[..., Any], *arguments: Any, **call: Any) -> bool:
    try:
        with quietly():
            function(*arguments, **call)
    except ValueError:
        return False
    return True


def _takes_data(test: Callable[..., Any], data: Any, call: Call) -> bool:
    """With the regressors of the call, if the test cannot do without."""
    x = inspect.signature(test).parameters.get("x")
    regressors = [call.get("x")] if x and x.default is x.empty else []
    return _works(test, data, *regressors, method="none")


def _working(function: Callable[..., Any], call: Call, ways: Sequence[_Way]) -> list[str]:
    """The ways that work alone, one for each option; or else the fewest that work together."""
    quick = {**call, "reps": _TRIAL_REPS} if "reps" in call else call
    alone: dict[str, str] = {}
    for way in ways:
        option = next(iter(way.changes))
        if option not in alone and _works(function, **{**quick, **way.changes}):
            alone[option] = way.words
    for count in range(2, 0 if alone else _MOST_AT_ONCE + 1):
        for together in combinations(ways, count):
            changes = {name: value for way in together for name, value in way.changes.items()}
            distinct = len(changes) == sum(len(way.changes) for way in together)
            if distinct and _works(function, **{**quick, **changes}):
                return [", and also ".join(way.words for way in together)]
    return list(alone.values())


def _with_ways(fault: str, ways: Sequence[str]) -> str:
    return f"{fault} To go on, {'; or '.join(ways)}." if ways else fault


def _option_error(refused: CoreOptionError, function: Callable[..., Any], call: Call) -> ValueError:
    value = call.get(refused.keyword)
    written = f'="{value}"' if isinstance(value, str) else f"={value}"
    subject = refused.keyword + written * isinstance(value, str | int | float)
    ways = [
        way for way in _FOR_OPTION.get(refused.keyword, ()) if way.changes.keys() <= call.keys()
    ]
    working = _working(function, call, ways)
    return ValueError(_with_ways(f"{subject} {refused.reason}{'.' * bool(working)}", working))


def advised_note(text: str, cause: Cause) -> str:
    """A note of the core, with the keyword that answers it."""
    return f"{text.removesuffix('.')}; {_FOR_NOTE[cause]}." if cause in _FOR_NOTE else text


def advising(function: F, peers: Callable[[], Mapping[str, Callable[..., Any]]] = dict) -> F:
    """For a function that is called by keywords, and whose first parameter is the panel. Its
    refusals gain the changes to the call that succeed, and the `peers` that take the panel."""
    parameters = inspect.signature(function).parameters
    data = next(iter(parameters))
    defaults = {name: p.default for name, p in parameters.items() if p.default is not p.empty}
    defaults.update(INFERENCE_DEFAULTS if "inference" in parameters else {})

    @wraps(function)
    def advised(**passed: Any) -> Any:
        try:
            return function(**passed)
        except CoreOptionError as error:
            raise _option_error(error, function, {**defaults, **passed}) from None
        except RefusalError as error:
            refusal = error
        call, others = {**defaults, **passed}, peers()
        ways = _working(function, call, list(_ways(refusal, call, data)))
        ways += [
            f"use {name}, which {merit}"
            for cause in refusal.causes & _OTHER_TESTS.keys()
            for name, merit in _OTHER_TESTS[cause].items()
            if name in others and not refusal.x and _takes_data(others[name], call[data], call)
        ]
        raise PanelDataError(_with_ways(str(refusal), ways))

    return cast(F, advised)
