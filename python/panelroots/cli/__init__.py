"""The command line: `panelroots FILE [VALUE]`, and `panelroots FILE [VALUE ...] --table`."""

from __future__ import annotations

import inspect
import os
import sys
from argparse import Namespace
from collections.abc import Callable, Sequence
from typing import Any

from .._errors import OptionError, PanelDataError, quietly
from .._options import COLUMN_KEYWORDS
from .._results.table import Table
from .._statistics.catalogue import CATALOGUE
from .._workflows.causality import causality
from .._workflows.dependence import dependence
from .._workflows.describe import describe
from .._workflows.sensitivity import sensitivity
from .._workflows.table import DEFAULT_TRENDS, choices, table_of
from . import output
from .arguments import COMMANDS, keywords, parse, table_tests
from .loading import load

__all__ = ["main"]

#: Each table of several variables, with the test whose options it takes.
_SUMMARIES: dict[str, tuple[Callable[..., Table], str | None]] = {
    "describe": (describe, None),
    "dependence": (dependence, "cd"),
    "causality": (causality, "dumitrescu_hurlin"),
}


def _one_test(args: Namespace) -> Any:
    options, parameters = keywords(args), inspect.signature(COMMANDS[args.test]).parameters
    allowed = [name for name in list(parameters)[1:] if name not in COLUMN_KEYWORDS]
    for name in [*options, *["x"] * bool(args.x)]:
        if name not in allowed:
            raise OptionError(f"{args.test} has no option {name!r}; it takes {', '.join(allowed)}")
    if "x" in allowed and parameters["x"].default is inspect.Parameter.empty and not args.x:
        raise OptionError(f"{args.test} needs regressors; name their columns with --x")
    variables = load(args)
    (y,) = variables.panels.values()
    if isinstance(y, PanelDataError):
        raise y
    options |= {"x": variables.regressors} if args.x else {}
    if args.sensitivity:
        return sensitivity(args.test, y, **options)
    found = COMMANDS[args.test](y, **options)
    return found.unit_table() if args.unit_table else found


def _summary(args: Namespace) -> Table:
    make, test = _SUMMARIES[args.several]
    options = keywords(args)
    for name in options:
        if not (test and CATALOGUE[test].takes(name)):
            raise OptionError(f"--{args.several} has no option {name!r}; leave it out")
    return make(load(args), **options)


def _table(args: Namespace) -> Table:
    options, tests, variables = keywords(args), table_tests(args), load(args)
    trends = options.pop("trend", DEFAULT_TRENDS)
    options |= {"x": variables.regressors} if args.x else {}
    found = table_of(
        variables, choices(tests, options), trends, args.differences, None, args.textbook
    )
    if not found.results:
        raise PanelDataError(f"no cell could be computed: {found.to_frame()['error'].iloc[0]}")
    return found


def main(argv: Sequence[str] | None = None) -> int:
    """Returns 0 on a result, and 2, after one message on standard error, on bad input."""
    args = parse(sys.argv[1:] if argv is None else argv)
    try:
        files = output.planned_files(args)
        with quietly():  # the output has the warnings as notes
            found = (_table if args.table else _summary if args.several else _one_test)(args)
        try:
            output.write(found, files, args)
        finally:  # a full disk should not cost the answer
            output.show(found, json=args.json, data=args.with_data)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    except (ValueError, OSError, ImportError, MemoryError) as error:
        named = isinstance(error, OSError) and error.filename is not None
        message = (
            f"{error.filename}: {error.strerror}"
            if named and isinstance(error, OSError)
            else str(error)
        )
        print(f"panelroots: {output.with_flags(message or 'out of memory')}", file=sys.stderr)
        return 2
    return 0
