"""From a data set to the paper's table: every test of every variable."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from .._errors import OptionError, PanelDataError, counted, quietly, shown, warn_user
from .._options import COLUMN_KEYWORDS, DERIVED_COVARIATES, TRENDS, choice, flag
from .._panel.align import named_inputs
from .._panel.panel import Panel, as_panel, trimmed
from .._results import half_lives
from .._results.grid import DIFFERENCE, LEVEL, Cell, Column, Grid
from .._results.persistence import Persistence
from .._results.result import Result
from .._results.section import Section
from .._results.side_by_side import SideBySide, items_of
from .._results.table import Table, content_of
from .._results.text import regressors_text
from .._statistics.catalogue import CATALOGUE, TESTS, Entry, Need, Null, entry_of
from .._statistics.independent import ips
from . import order
from .evidence import Finding
from .executor import run_tasks, worker_options
from .table_input import FILE_OPTIONS, Variables, span_of, variables_of, with_data

DEFAULT_TESTS = ("llc", "ips", "fisher", "cips")
DEFAULT_TRENDS = ("c", "ct")
_REJECTS_FOR_STATIONARITY = {Null.UNIT_ROOT: True, Null.STATIONARITY: False}
_OF_LEVELS_ONLY = (Null.NO_COINTEGRATION, Null.COINTEGRATION)
#: Options that other footnotes tell of, or that change no number.
_TOLD = (
    "lags max_lags breaks shift method bootstrap reps threads bad_units permanent max_root "
    "residuals"
).split()


@dataclass(frozen=True)
class Choice:
    """A test, with the options that it gets."""

    entry: Entry
    own: Mapping[str, Any]
    """Those given for this column alone."""
    options: Mapping[str, Any]


@dataclass(frozen=True)
class _Task:
    """A cell to compute. It names its test, so that it can go to another process."""

    cell: Cell
    test: str
    panel: Panel | PanelDataError
    options: Mapping[str, Any]


def _is_pair(item: Any) -> bool:
    return isinstance(item, tuple | list) and len(item) == 2 and isinstance(item[1], Mapping)


def _entry_and_options(item: Any) -> tuple[Entry, dict[str, Any]]:
    test, own = (item[0], dict(item[1])) if _is_pair(item) else (item, {})
    if isinstance(test, partial):
        own = test.keywords | own
        test = test.func
    entry = entry_of(test) or CATALOGUE.get(str(test).lower())
    if entry is not None and entry.null is None:
        raise OptionError(
            f"{entry.name} is not a test; to set estimates side by side, run them and pass them "
            "as the data, like table([fmols(y, x), dols(y, x)])"
        )
    entry = entry or CATALOGUE[choice("tests", test, TESTS, ", or a list of them")]
    for name in own:
        if name in ("trend", "x", *COLUMN_KEYWORDS):
            raise OptionError(f"{name} holds for the whole table, and not for one test")
        if not entry.takes(name):
            known = ", ".join(key for key in entry.defaults if key not in COLUMN_KEYWORDS)
            raise OptionError(f"{entry.name} has no option {name!r}; it takes {known}")
    return entry, dict(own)


def choices(tests: Any, options: Mapping[str, Any]) -> list[Choice]:
    """Each option goes to the tests that take it, and at least one must."""
    one = isinstance(tests, str) or _is_pair(tests) or not isinstance(tests, Iterable)
    found = []
    for entry, own in map(_entry_and_options, [tests] if one else tests):
        shared = {name: value for name, value in options.items() if entry.takes(name)}
        if Need.REGRESSORS in entry.needs and "x" not in shared:
            raise OptionError(f"{entry.name} needs regressors; name their columns with x=")
        found.append(Choice(entry, own, {**shared, **own}))
    if not found:
        raise OptionError(f"tests is empty; name some, like {DEFAULT_TESTS}")
    for name in options:
        if name in COLUMN_KEYWORDS or not any(name in item.options for item in found):
            names = ", ".join(item.entry.name for item in found)
            hint = f"; write {name}s=" if name in ("value", "test") else ""
            raise OptionError(f"{name!r} is no option of this table's tests ({names}){hint}")
    return found


def _setting(test: str, name: str, value: Any) -> str:
    if name == "x":
        return regressors_text(test, value)
    if name == "demean":
        return "period means removed" if value else ""
    words = name.replace("_", " ")
    if isinstance(value, bool):
        return f"{words} {'on' if value else 'off'}"
    return f"{words} {value if isinstance(value, str | int | float) else shown(value)}"


def _columns(found: Sequence[Choice]) -> list[Column]:
    """A test that comes twice is told apart by its own options."""
    uses = Counter(item.entry.name for item in found)
    columns = []
    for item in found:
        entry, key, label = item.entry, item.entry.name, item.entry.short
        if uses[key] > 1 and item.own:
            pairs = [f"{name}={value}" for name, value in item.own.items()]
            words = (
                value.upper() if isinstance(value, str) and name in ("test", "lags") else pair
                for (name, value), pair in zip(item.own.items(), pairs, strict=True)
            )
            key, label = f"{key}:{','.join(pairs)}", f"{label} ({', '.join(words)})"
        settings = (_setting(entry.name, k, v) for k, v in item.options.items() if k not in _TOLD)
        side = _REJECTS_FOR_STATIONARITY.get(entry.null or Null.OTHER)
        columns.append(Column(key, label, entry.citation, side, tuple(filter(None, settings))))
    for key, count in Counter(column.key for column in columns).items():
        if count > 1:
            raise OptionError(f"tests names {key} twice")
    return columns


def _computed(task: _Task) -> tuple[Cell, bool]:
    """The cell, and whether its options are at fault."""
    if isinstance(task.panel, PanelDataError):
        return replace(task.cell, error=str(task.panel)), False
    entry, options = CATALOGUE[task.test], dict(task.options)
    try:
        panel, x = with_data(task.panel, options.get("x"))
        options |= {} if x is None else {"x": x}
        if task.cell.transform == DIFFERENCE:
            panel = panel.diff()
            if isinstance(x, Mapping) and not entry.takes_covariates:
                options["x"] = {name: as_panel(item).diff() for name, item in x.items()}
        with quietly():
            return replace(task.cell, result=entry.function(panel, **options)), False
    except Exception as error:  # whatever is wrong with one cell must not cost the others
        of_options = isinstance(error, ValueError) and not isinstance(error, PanelDataError)
        return replace(task.cell, error=str(error) or type(error).__name__), of_options


def _finding(
    panel: Panel | PanelDataError, trend: str, options: Mapping[str, Any]
) -> Finding | None:
    try:
        with quietly():
            given = {**options, "bad_units": "drop"}
            found = isinstance(panel, Panel) and order.settle(trimmed(panel), trend, 0.05, given)
    except PanelDataError:
        return None  # the cells say why
    return found[0].evidence.finding if found else None


def _orders(
    panels: Mapping[Hashable, Any], found: Sequence[Choice], trends: list[str], executor: Any
) -> tuple[dict[str, tuple[str, str]], str]:
    """By the rule of `diagnose`, with the options that the table's tests share; and its words."""
    about = [item for item in found if item.entry.null in _REJECTS_FOR_STATIONARITY]
    shared = {k: v for item in about for k, v in item.options.items() if k not in item.own}
    if not about or shared.get("method") == "none":
        return {}, ""
    plain = {k: v for k, v in shared.items() if k in order.OPTIONS and np.isscalar(v)}
    options = worker_options(ips, plain, executor)
    trend = "auto" if trends[1:] else trends[0]
    work = [partial(_finding, panel, trend, options) for panel in panels.values()]
    done = zip(panels, run_tasks("orders", work, executor, [1] * len(work)), strict=True)
    findings = {str(name): finding for name, finding in done if finding}
    words = order.rule_in_words(set(findings.values()), trend)
    return {name: finding.value for name, finding in findings.items()}, words


def _compute_all(tasks: Sequence[_Task]) -> list[tuple[Cell, bool]]:
    return [_computed(task) for task in tasks]


def _series_tasks(
    blank: Cell,
    panel: Panel | PanelDataError,
    tests: Sequence[tuple[Choice, Column]],
    trends: Sequence[str],
    executor: Any,
) -> list[_Task]:
    """In the order that lets one fitted null serve every test of a model."""
    tasks = []
    for trend in [*trends, None]:
        for item, column in tests:
            entry = item.entry
            skipped = blank.transform == DIFFERENCE and entry.null in _OF_LEVELS_ONLY
            if entry.takes("trend") == (trend is not None) and not skipped:
                options = {**item.options, **({"trend": trend} if trend else {})}
                options = worker_options(entry.function, options, executor)
                cell = replace(blank, test=column.key, trend=trend)
                tasks.append(_Task(cell, entry.name, panel, options))
    return tasks


def _title(entries: Iterable[Entry | None]) -> str:
    nulls = {entry.null if entry else None for entry in entries}
    if nulls <= _REJECTS_FOR_STATIONARITY.keys():
        return "Panel unit-root tests"
    return "Panel cointegration tests" if nulls <= set(_OF_LEVELS_ONLY) else "Panel tests"


def _warn_once(cells: Sequence[Cell]) -> None:
    reduced = sum(bool(cell.result and cell.result.dropped) for cell in cells)
    if reduced:
        warn_user(
            f"Units were dropped in {counted(reduced, 'cell')}; see the notes under the printed "
            "table."
        )


def table_of(
    variables: Variables,
    found: Sequence[Choice],
    trend: Any = DEFAULT_TRENDS,
    differences: bool = True,
    executor: Any = None,
    textbook: bool = False,
) -> Table:
    """For variables that have been read, and tests that have their options."""
    words = trend if isinstance(trend, list | tuple) and trend else [trend]
    trends = list(dict.fromkeys(choice("trend", w, TRENDS, ", or a list of them") for w in words))
    transforms = [LEVEL, DIFFERENCE] if flag("differences", differences) else [LEVEL]
    panels, columns = variables.panels, _columns(found)
    if not panels:
        raise PanelDataError("the data hold no numeric variable to test")
    if all(isinstance(panel, PanelDataError) for panel in panels.values()):
        raise PanelDataError(str(next(iter(panels.values()))))
    tests = list(zip(found, columns, strict=True))
    series = [
        _series_tasks(Cell(name, "", None, transform, None), panel, tests, trends, executor)
        for name, panel in panels.items()
        for transform in transforms
    ]
    # A worker takes a whole series, whose fitted null it caches.
    groups = series if executor is not None else [[task] for tasks in series for task in tasks]
    work = [partial(_compute_all, group) for group in groups]
    done = run_tasks("table", work, executor, [len(group) for group in groups])
    cells, faults = zip(*(outcome for group in done for outcome in group), strict=True)
    if any(faults) and not any(cell.result for cell in cells):
        raise OptionError(cells[faults.index(True)].error)
    _warn_once(cells)
    spans = {str(name): span_of(p) if isinstance(p, Panel) else "" for name, p in panels.items()}
    title = _title(item.entry for item in found)
    orders = _orders(panels, found, trends, executor)
    return Table(Grid(title, columns, list(cells), spans, *orders, textbook=textbook))


def _names_in(x: Any) -> list[Any]:
    if isinstance(x, str):
        return [] if x.lower() in DERIVED_COVARIATES else [x]
    is_list = isinstance(x, list | tuple) and all(isinstance(item, str) for item in x)
    return list(x) if is_list else []


def _from_finished(data: Any, textbook: bool) -> Table | None:
    """Of results, estimates or tables; None for anything else."""
    listed = [(None, item) for item in data] if isinstance(data, list | tuple) else []
    given = [(str(k), item) for k, item in data.items()] if isinstance(data, Mapping) else listed
    if isinstance(data, Persistence):
        return data.unit_table()
    if given and all(isinstance(item, Persistence) for _, item in given):
        return Table(half_lives.compared(given))
    if any(isinstance(item, Table | Persistence) for _, item in given):
        parts = []
        for caption, item in given:
            part = item if isinstance(item, Table) else _from_finished(item, textbook)
            if part is None:
                stranger = type(item).__name__
                raise OptionError(f"beside tables go results and estimates, and not a {stranger}")
            parts.append((caption, content_of(part)))
        return Table(Section(parts))
    if (items := items_of(data)) is None:
        return None
    tested = (item.options["function"] for _, item in items if isinstance(item, Result))
    return Table(SideBySide(items, _title(map(CATALOGUE.get, tested)), textbook))


def table(
    data: Any,
    values: Hashable | Iterable[Hashable] | None = None,
    tests: Any = DEFAULT_TESTS,
    trend: str | Sequence[str] = DEFAULT_TRENDS,
    differences: bool = True,
    unit: Hashable | None = None,
    time: Hashable | None = None,
    *,
    textbook: bool = False,
    executor: Any = None,
    **options: Any,
) -> Table:
    """The table that a paper prints: variables down the side, and tests across.

    Each cell is the test called alone with the same options. One that cannot be computed says why
    in a footnote, and costs no other.

    Parameters
    ----------
    data : DataFrame, path, panel or dict of panels
        A long table, or a file that `read_panel` can read. Or a list or dict of results and
        estimates, which are set side by side as they are; a dict of lists gives a column a key.
        Or a list or dict of tables, which then go to one file, with the keys as their captions.
    values : str or list of str, optional
        The variables. By default every numeric one.
    tests : list, default ("llc", "ips", "fisher", "cips")
        Names of tests. A pair like ``("fisher", {"test": "pp"})`` gives one its own options.
        Cointegration tests are run on the levels only.
    trend : str or list of str, default ("c", "ct")
        The models: "n" has no intercept, "c" an intercept, and "ct" a trend too. A test without
        this option is run once, in a row of its own.
    differences : bool, default True
        Whether to test the first differences too. Regressors in `x` are differenced with them,
        except the covariates of `pcadf` and its kin, which are stationary already.
    unit, time : str, optional
        The columns that name the units and the periods, where they are not evident.
    textbook : bool, default False
        Whether to print, under each p-value, that of the test's usual formula. Where the two give
        different verdicts at 5%, a footnote says why.
    executor : concurrent.futures.Executor or dask.distributed.Client, optional
        Shares out the series, and does not change the results.
    **options
        Each goes to the tests that take it, like ``lags=2``, ``bad_units="drop"`` or
        ``x=["oil"]``. With a path, also the options of `read_panel`.

    Returns
    -------
    Table
        It prints as text, and writes LaTeX, Markdown, HTML, Excel, Word, CSV and JSON.

    Examples
    --------
    >>> firms = pr.datasets.grunfeld()
    >>> found = pr.table(firms, ["inv", "value"], tests=["ips", "cips"], lags=1, reps=99)
    >>> len(found.to_frame())
    16
    >>> estimates = [f(firms, "value", value="inv") for f in (pr.fmols, pr.dols)]
    >>> pr.table(estimates).to_frame()["name"].tolist()
    ['Group-mean FMOLS', 'Group-mean DOLS']
    """
    values = options.pop("value", None) if values is None else values  # as the tests spell it
    textbook = flag("textbook", textbook)
    if (finished := _from_finished(data, textbook)) is not None:
        if options or values is not None:
            name = next(iter(options), "values")
            raise OptionError(f"results go side by side as they are, so {name} has no effect")
        return finished
    reading = {name: options.pop(name) for name in FILE_OPTIONS if name in options}
    x = options.pop("x", None)
    variables = variables_of(data, values, _names_in(x), unit, time, reading)
    if x is not None:
        derived = isinstance(x, str) and not variables.regressors
        options["x"] = x if derived else named_inputs(variables.regressors or x)
    return table_of(variables, choices(tests, options), trend, differences, executor, textbook)
