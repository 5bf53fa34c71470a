"""Whether a test's verdict survives other lags, deterministic terms and p-values."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from .._errors import OptionError, quietly
from .._notes import as_note
from .._options import spelled
from .._results import footnotes, text
from .._results.result import Result
from .._results.sheet import NOT_COMPUTED, Block, Row, Sheet
from .._results.table import Table
from .._results.tabulated_tests import TabulatedTests
from .callables import accepts, as_result, find_test, own_options, passes_test_option
from .trials import run_all

Change = tuple[str, Any]
"""An option, and the value that it is given."""

_BASELINE: Change = ("baseline", None)
_FRAME = ("option", "value", "trend", "statistic", "pvalue")
_TRENDS = ("c", "ct")
#: What is tried unasked, where the test has the option and uses it.
_USUAL: dict[str, Sequence[Any]] = {
    "lags": (0, 1, 2, 4, "aic", "bic"),
    "method": ("bootstrap", "simulated", "asymptotic"),
    "permanent": (0.02, 0.1, 0.3),
    "max_root": (0.8, 0.9, 0.95),
}
_HEADINGS = {
    "lags": "Lags",
    "method": "P-value",
    "permanent": "Least share of permanent shocks under the null",
    "max_root": "Largest root under the null",
}
_METHODS = {"simulated": "simulated", "asymptotic": "asymptotic formula"}
#: The options that belong to the bootstrap, and would be refused beside another method.
_OF_THE_BOOTSTRAP = ("bootstrap", "block_length")


def _label(option: str, value: Any) -> str:
    if option == "method":
        return _METHODS.get(value, str(value))
    if option == "permanent":
        return f"{100 * value:g}%"
    return f"by {value.upper()}" if isinstance(value, str) else str(value)


def _takes(function: Callable[..., Any], option: str) -> bool:
    kinds = (parameter.kind for parameter in inspect.signature(function).parameters.values())
    return accepts(function, option) or inspect.Parameter.VAR_KEYWORD in kinds


def _matters(option: str, baseline: Result) -> bool:
    model = baseline.details.get("null_model") or {}
    return {
        "lags": footnotes.lag_rule(baseline) is not None,
        "method": baseline.method != "none",
        "permanent": bool(model.get("integrated")),
        "max_root": model.get("max_root") is not None,
    }[option]


def _pair(result: Result | None) -> tuple[float, float]:
    return (result.statistic, result.pvalue) if result else (math.nan, math.nan)


def _changed(options: Mapping[str, Any], change: Change, trend: str | None) -> dict[str, Any]:
    option, value = change
    changed = {**options, **({} if change == _BASELINE else {option: value})}
    if option == "method" and value != "bootstrap":
        changed = {name: v for name, v in changed.items() if name not in _OF_THE_BOOTSTRAP}
    return changed | ({"trend": trend} if trend else {})


def _sheet(
    baseline: Result,
    changes: Sequence[Change],
    trends: Sequence[str | None],
    results: Mapping[Any, Result],
    remarks: Sequence[str],
) -> Sheet:
    def row(change: Change) -> Row:
        found = (results.get((*change, trend)) for trend in trends)
        label = "Baseline" if change == _BASELINE else _label(*change)
        return [label, *(text.starred(r, r.headline) if r else NOT_COMPUTED for r in found)]

    blocks = [
        Block(list(map(row, group)), _HEADINGS.get(option, ""))
        for option, group in footnotes.grouped(changes, lambda change: change[0]).items()
    ]
    named = [(baseline.name, baseline)]
    verdicts = [result.reject() for result in results.values() if result.method != "none"]
    count = f" The null is rejected at 5% in {sum(verdicts)} of the {len(verdicts)} cells."
    notes = [
        f"Each cell has the statistic {text.statistic_name(baseline.headline)}. Each row changes "
        f"one choice of the baseline.{count * bool(verdicts)}",
        f"Baseline. {footnotes.described(baseline, trend=False)} {footnotes.hypotheses(named)} "
        f"{footnotes.lags(named)}".strip(),
        footnotes.pvalues(named, list(results.values())),
        *(note for note in remarks if as_note(note).kind != "option"),
    ]
    head = ["", *(text.TREND_WORDS[t].capitalize() if t else "Statistic" for t in trends)]
    return Sheet(
        f"Sensitivity of the {text.qualified(baseline.name, baseline)}", head, blocks, notes
    )


@passes_test_option
def sensitivity(
    test: str | Callable[..., Result], data: Any, x: Any = None, **options: Any
) -> Table:
    """A test under other lags, deterministic terms and p-values, to show how robust it is.

    The baseline is the test with `options`. Each other row changes one of them: the lags, the
    method, or the bound of the fitted null, which is `permanent` or `max_root`. The columns are the
    models with an intercept, and with a trend too.

    Parameters
    ----------
    test : function or str
        Such as `ips`, or its name.
    data, x
        As the test takes them.
    **options
        The test's own. A list for `lags`, `trend`, `method`, `permanent` or `max_root` gives the
        values to try in place of the usual ones, and its first is the baseline.

    Returns
    -------
    Table
        Its `to_frame` has the columns option, value, trend, statistic and pvalue. Its `results` are
        by (option, value, trend), and the baseline's by ("baseline", None, trend).

    Examples
    --------
    >>> found = pr.sensitivity(pr.ips, pr.datasets.parity(), value="q", lags=[2, 4], reps=99)
    >>> found.to_frame().query("option == 'lags'")[["value", "trend"]]
      value trend
    2     4     c
    3     4    ct
    """
    function, options = find_test(test), own_options(options)
    call = partial(function, data, **({} if x is None else {"x": x}))
    lists = {
        name: list(dict.fromkeys(map(spelled, options[name])))
        for name in ("trend", *_USUAL)
        if isinstance(options.get(name), list | tuple | range)
    }
    for name, values in lists.items():
        if not values:
            raise OptionError(f"{name} is empty; list some values, or leave it out")
        options[name] = values[0]
    with quietly():
        baseline = as_result(call(**options))
    own = baseline.options.get("trend")
    varied = _takes(function, "trend") and isinstance(own, str)
    trends = lists.get("trend") or (list(dict.fromkeys([own, *_TRENDS])) if varied else [None])
    changes = [_BASELINE]
    for option, usual in _USUAL.items():
        if option in lists:
            changes += [(option, value) for value in lists[option][1:]]
        elif _takes(function, option) and _matters(option, baseline):
            changes += [(option, value) for value in usual if value != baseline.options[option]]
    calls: dict[tuple[str, Any, Any], Callable[[], Result]] = {
        (*change, trend): partial(call, **_changed(options, change, trend))
        for change in changes
        for trend in trends
    }
    calls[(*_BASELINE, trends[0])] = lambda: baseline

    def row_name(key: tuple[str, Any, Any]) -> str:
        return "Baseline" if key[:2] == _BASELINE else f"{_HEADINGS[key[0]]} {_label(*key[:2])}"

    # A test may refuse a usual value, as some do zero lags. Only the user's own are errors.
    unasked = [key for key in calls if key[0] not in lists and key[:2] != _BASELINE]
    unasked += [key for key in calls if "trend" not in lists and key[2] != trends[0]]
    results, remarks = run_all("sensitivity", calls, row_name, unasked)
    changes = [c for c in changes if c[0] in lists or any(key[:2] == c for key in results)]
    trends = [t for t in trends if "trend" in lists or any(key[2] == t for key in results)]
    records = [
        dict(zip(_FRAME, (*key, *_pair(results.get(key))), strict=True))
        for key in calls
        if key[:2] in changes and key[2] in trends
    ]
    sheet = _sheet(baseline, changes, trends, results, remarks)
    return Table(TabulatedTests(sheet, records, results))
