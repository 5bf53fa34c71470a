"""The command line: `panelroots FILE [VALUE]`."""

from __future__ import annotations

import argparse
import inspect
import json
import os
import re
import sys
import textwrap
import warnings
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from . import datasets
from ._errors import OptionError
from ._files import open_source
from ._files.layout import LAYOUTS
from ._options import BOOTSTRAPS, COLUMN_KEYWORDS, COMPATS, METHODS, TRENDS, spelled
from ._panel.panel import Panel
from ._results import storage
from ._results.factor_count import FactorCount
from ._statistics.catalogue import CATALOGUE
from ._version import __version__
from ._workflows.diagnose import diagnose

_COMMANDS: dict[str, Callable[..., Any]] = {
    "diagnose": diagnose,
    **{name: CATALOGUE[name].function for name in sorted(CATALOGUE)},
}
_FILE_OPTIONS = [
    "unit",
    "time",
    "layout",
    "sheet",
    "encoding",
    "delimiter",
    "decimal",
    "dayfirst",
    "na_values",
]
_TEST_OPTIONS = [
    "trend",
    "lags",
    "max_lags",
    "demean",
    "method",
    "bootstrap",
    "reps",
    "seed",
    "threads",
    "compat",
    "bad_units",
]
_EXAMPLES = """\
examples:
  panelroots --example                          a full report on real exchange rates
  panelroots rates.csv q                        the same on your column q
  panelroots gdp.xlsx gdp --log --html report.html
  panelroots rates.csv q --test cips --lags 2 --json
  panelroots ppp.csv rate --test pedroni --x prices
  panelroots rates.csv q --test fisher --option test=pp --option combine=logit

tests:
"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"panelroots: {message} (see --help)\n")


def _literal(text: str) -> Any:
    """A number, true, false or none; anything else stays text."""
    try:
        return json.loads(text.lower().replace("none", "null"))
    except ValueError:
        return text


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="panelroots",
        usage="panelroots FILE [VALUE] [options]\n       panelroots --example",
        description=(
            "Tests a panel of time series for unit roots and cointegration. Without --test\n"
            "it runs the tests that suit the data, and concludes in plain words."
        ),
        epilog=_EXAMPLES
        + textwrap.fill(", ".join(_COMMANDS), 79, initial_indent="  ", subsequent_indent="  "),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("file", nargs="?", metavar="FILE", help="CSV, TSV, xlsx, Stata .dta or Parquet")
    add("value", nargs="?", metavar="VALUE", help="the variable to test, if the file has several")
    add("--example", action="store_true", help="use the bundled panel of real exchange rates")
    add("--version", action="version", version=f"panelroots {__version__}")

    add = parser.add_argument_group("reading the file (worked out where evident)").add_argument
    add("--unit", metavar="COLUMN", help="the column that names the units")
    add("--time", metavar="COLUMN", help="the column that names the periods")
    add("--layout", choices=LAYOUTS, help="wide has a column a unit; across, a column a period")
    add("--sheet", metavar="NAME", help="the worksheet")
    add("--encoding", metavar="NAME", help="such as cp1250")
    add(
        "--delimiter",
        metavar="CHAR",
        type=lambda text: text.replace("\\t", "\t"),
        help="between columns",
    )
    add("--decimal", metavar="MARK", choices=[".", ","], help="a point or a comma")
    add("--dayfirst", action="store_const", const=True, help="01/02/2020 is 1 February")
    add("--monthfirst", action="store_const", const=False, dest="dayfirst", help="it is 2 January")
    add(
        "--na-values", metavar="CODE", action="append", default=[], help="a code for missing values"
    )

    add = parser.add_argument_group("preparing the data").add_argument
    add(
        "--x",
        metavar="COLUMN",
        action="extend",
        nargs="+",
        default=[],
        help="covariates or regressors",
    )
    add("--log", action="store_true", help="take logs of VALUE")
    add("--diff", action="store_true", help="difference VALUE, after --log")
    add("--log-x", action="store_true", help="take logs of the --x columns")
    add("--diff-x", action="store_true", help="difference the --x columns")
    add(
        "--only", metavar="UNIT", action="extend", nargs="+", help="keep these units; adf needs one"
    )
    add("--consecutive", action="store_true", help="pass over periods that no unit has")
    add("--balanced", action="store_true", help="keep the largest complete block of VALUE")
    add(
        "--bad-units", choices=["raise", "drop"], help="what to do with units that cannot be tested"
    )

    add = parser.add_argument_group("testing").add_argument
    add(
        "--test",
        metavar="NAME",
        default="diagnose",
        type=lambda name: name.lower().replace("-", "_"),
        choices=_COMMANDS,
        help="one of the tests below",
    )
    add(
        "--trend",
        type=spelled,
        choices=TRENDS,
        help="no intercept, an intercept, or an intercept and a trend",
    )
    add("--lags", metavar="N|RULE", type=_literal, help="a number, or bic, aic, hqic, maic, t-stat")
    add("--max-lags", metavar="N", type=int, help="the most that a rule may choose")
    add("--demean", action="store_const", const=True, help="subtract each period's mean first")
    add("--method", type=spelled, choices=METHODS, help="how to get the p-value")
    add("--bootstrap", type=spelled, choices=BOOTSTRAPS, help="the resampling scheme")
    add("--reps", metavar="N", type=int, help="replications")
    add("--seed", metavar="N", type=int, help="of the replications (default 0)")
    add("--threads", metavar="N", type=int, help="default: every core")
    add(
        "--compat",
        type=spelled,
        choices=[name for name in COMPATS if name],
        help="follow that program's conventions",
    )
    add(
        "--option",
        metavar="NAME=VALUE",
        action="append",
        default=[],
        help="any other option of the test",
    )

    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print JSON instead of a summary")
    add("--html", metavar="OUT", help="also write a self-contained page")
    return parser


def _load(args: argparse.Namespace) -> tuple[Panel, dict[str, Panel]]:
    if args.example:
        table = datasets.parity()

        def variable(name: str | None) -> Panel:
            return Panel(table, name or "q", unit="country", time="time")

        y, x = variable(args.file), {name: variable(name) for name in args.x}
    else:
        source = open_source(args.file, **{name: getattr(args, name) for name in _FILE_OPTIONS})
        y, x = source.panel(args.value), {name: source.panel(name) for name in args.x}
    if args.only:
        by_text = {str(label): label for label in y.units}
        y = y.select(by_text.get(name, name) for name in args.only)
    if args.consecutive:
        y, x = y.consecutive(), {name: panel.consecutive() for name, panel in x.items()}
    y = _transformed(y, args.log, args.diff)
    y = y.balanced() if args.balanced else y
    for name, panel in x.items():
        panel = _transformed(panel, args.log_x, args.diff_x)
        if args.only or args.balanced or args.diff or args.diff_x:
            panel = Panel(panel.to_frame().reindex(index=y.periods, columns=y.units))
        x[name] = panel
    return y, x


def _transformed(panel: Panel, log: bool, diff: bool) -> Panel:
    name = panel.name or "the values"
    if log:
        panel, name = panel.log(), f"log {name}"
    if diff:
        panel, name = panel.diff(), f"differences of {name}"
    if log or diff:
        panel.name = name
    return panel


def _keywords(args: argparse.Namespace) -> dict[str, Any]:
    keywords = {
        name: getattr(args, name) for name in _TEST_OPTIONS if getattr(args, name) is not None
    }
    for pair in args.option:
        name, equals, text = pair.partition("=")
        if not equals:
            raise OptionError(f"--option takes NAME=VALUE, like truncate=true; got {pair!r}")
        keywords[name.replace("-", "_")] = text if name == "method" else _literal(text)
    parameters = inspect.signature(_COMMANDS[args.test]).parameters
    allowed = [name for name in list(parameters)[1:] if name not in COLUMN_KEYWORDS]
    for name in [*keywords, *["x"] * bool(args.x)]:
        if name not in allowed:
            raise OptionError(f"{args.test} has no option {name!r}; it takes {', '.join(allowed)}")
    if "x" in allowed and parameters["x"].default is inspect.Parameter.empty and not args.x:
        raise OptionError(f"{args.test} needs regressors; name their columns with --x")
    return keywords


def _run(args: argparse.Namespace) -> str:
    keywords = _keywords(args)
    if args.html and args.test == "n_factors":
        raise OptionError("n_factors has no HTML page; leave out --html")
    if (
        args.html
        and args.file
        and os.path.exists(args.html)
        and os.path.exists(args.file)
        and os.path.samefile(args.html, args.file)
    ):
        raise OptionError("--html names the data file, which it would overwrite")
    y, x = _load(args)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # the output lists dropped units
        found = _COMMANDS[args.test](y, **{**keywords, **({"x": x} if x else {})})
    if args.html:
        found.to_html(args.html)
    if not args.json:
        return str(found.summary())
    if isinstance(found, FactorCount):
        fields = {**vars(found), "dropped": storage.dropped_to_list(found.dropped)}
        return storage.dumps({**storage.header("panelroots.factors"), **storage.plain(fields)})
    return str(found.to_json())


def _with_flags(message: str) -> str:
    """A message from the library, with its keywords spelled as the command line's flags."""
    phrases = {
        "dayfirst=True or dayfirst=False": "--dayfirst or --monthfirst",
        "Panel(data).balanced()": "--balanced",
        "Panel(data).consecutive()": "--consecutive",
        "or select it from the panel": "and pick a unit with --only",
        "pick one, or": "pick one with --only, or",
    }
    for old, new in phrases.items():
        message = message.replace(old, new)
    names = "|".join(_FILE_OPTIONS + _TEST_OPTIONS)
    return re.sub(
        rf'\b({names})=(?:"([^"]*)"|True|(?=(\S)?))',
        lambda m: (
            f"--{m[1].replace('_', '-')}"
            + (f" {m[2]}" if m[2] else " " if m[3] and m[3] not in ".;,)" else "")
        ),
        message,
    )


def main(argv: Sequence[str] | None = None) -> int:
    """Returns 0 on a result, and 2, after one message on standard error, on bad input."""
    parser = _parser()
    args = parser.parse_intermixed_args(argv)
    if args.file is None and not args.example:
        parser.error("name a FILE, or try --example")
    try:
        output = _run(args)
        encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
        output = output if args.json else _with_flags(output)
        print(output.encode(encoding, "backslashreplace").decode(encoding), flush=True)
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
        print(f"panelroots: {_with_flags(message or 'out of memory')}", file=sys.stderr)
        return 2
    return 0
