"""The flags of the command line, and the keywords that they stand for."""

from __future__ import annotations

import argparse
import json
import re
import textwrap
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NoReturn

from .._errors import OptionError
from .._files.options import LAYOUTS
from .._options import BOOTSTRAPS, COMPATS, METHODS, TRENDS, spelled
from .._statistics.catalogue import CATALOGUE
from .._version import __version__
from .._workflows.diagnose import diagnose
from .._workflows.table import DEFAULT_TESTS
from .._workflows.table_input import FILE_OPTIONS

COMMANDS: dict[str, Callable[..., Any]] = {
    "diagnose": diagnose,
    **{name: CATALOGUE[name].function for name in sorted(CATALOGUE)},
}
READING = ("unit", "time", *FILE_OPTIONS)
TESTING = (
    "trend lags max_lags demean breaks shift method bootstrap reps seed threads compat bad_units"
).split()
#: The flags that ask for a table of several variables, and what each gives.
TABLES = {
    "table": "every VALUE (default: all) by every test",
    "describe": "descriptive statistics of every VALUE",
    "dependence": "CD, mean correlation and exponent of every VALUE",
    "causality": "Granger causality both ways between every two VALUEs",
}
STYLE = ("caption", "label", "digits", "notes")
_EXAMPLES = """\
examples:
  panelroots --example                          a full report on real exchange rates
  panelroots rates.csv q                        the same on your column q
  panelroots gdp.xlsx gdp --log --out report.html
  panelroots macro.csv gdp cpi --table --out table.docx
  panelroots macro.csv --table --tests ips cips hadri --trend ct --from 1990
  panelroots macro.csv gdp cpi --describe --out data.tex --label tab:data
  panelroots rates.csv q --test ips --sensitivity
  panelroots rates.csv q --test cips --lags 2 --json
  panelroots ppp.csv rate --test pedroni --x prices
  panelroots rates.csv q --test fisher --option test=pp --option combine=logit

tests:
"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"panelroots: {message} (see --help)\n")


def _literal(text: str) -> Any:
    """A number, true, false or none, or a list like 2008,2020; anything else stays text."""
    for spelling in (text, text.lower().replace("none", "null")):
        try:
            return json.loads(spelling)
        except ValueError:
            continue
    items = text.strip("[]").split(",")
    return text if items == [text] else [_literal(item.strip()) for item in items if item]


def _command(name: str) -> str:
    return name.lower().replace("-", "_")


def _pairs(texts: Iterable[str]) -> dict[str, Any]:
    options = {}
    for pair in texts:
        name, equals, text = pair.partition("=")
        if not equals:
            raise OptionError(f"an option is NAME=VALUE, like truncate=true; got {pair!r}")
        options[name.replace("-", "_")] = text if name == "method" else _literal(text)
    return options


def keywords(args: argparse.Namespace) -> dict[str, Any]:
    """The options of the tests, from their own flags and from --option."""
    flagged = {name: getattr(args, name) for name in TESTING if getattr(args, name) is not None}
    return {**flagged, **_pairs(args.option)}


def table_tests(args: argparse.Namespace) -> list[tuple[str, dict[str, Any]]]:
    """Each test with its own options, from words like fisher:test=pp,combine=logit."""
    words = args.tests or (DEFAULT_TESTS if args.test == "diagnose" else [args.test])
    tests = []
    for name, _, own in (word.partition(":") for word in words):
        options = _pairs(re.split(r",(?=[\w-]+=)", own) if own else [])
        tests += [(_command(part), options) for part in name.split(",")]
    return tests


def build_parser(tabled: bool = False) -> argparse.ArgumentParser:
    """Only for a table may --trend take several words, as one of them could be a VALUE."""
    parser = _Parser(
        prog="panelroots",
        usage=(
            "panelroots FILE [VALUE] [options]\n"
            "       panelroots FILE [VALUE ...] --table [options]\n"
            "       panelroots --example [--table]"
        ),
        description=(
            "Tests a panel of time series for unit roots and cointegration. Without --test\n"
            "it runs the tests that suit the data, and concludes in plain words."
        ),
        epilog=_EXAMPLES
        + textwrap.fill(", ".join(COMMANDS), 79, initial_indent="  ", subsequent_indent="  "),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )

    def several(flag: str, metavar: str, words: str) -> None:
        add(flag, metavar=metavar, action="extend", nargs="+", default=[], help=words)

    add = parser.add_argument
    add("file", nargs="?", metavar="FILE", help="CSV, Excel, Stata, SPSS, SAS, R, Parquet or zip")
    add("values", nargs="*", metavar="VALUE", help="the variable, if the file has several")
    add("--example", action="store_true", help="use the bundled panel of real exchange rates")
    add("--version", action="version", version=f"panelroots {__version__}")

    add = parser.add_argument_group("reading the file (worked out where evident)").add_argument
    add("--unit", metavar="COLUMN", help="the column that names the units")
    add("--time", metavar="COLUMN", help="the column that names the periods")
    add("--layout", choices=LAYOUTS, help="wide has a column a unit; across, a column a period")
    add("--sheet", metavar="NAME", help="the worksheet, the file of an archive or the R object")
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
    add("--forecasts", choices=["drop", "keep"], default="drop", help="that the file marks")

    add = parser.add_argument_group("preparing the data").add_argument
    several("--x", "COLUMN", "covariates or regressors")
    add("--log", action="store_true", help="take logs of VALUE")
    several("--log-of", "VALUE", "take logs of these variables only")
    add("--diff", action="store_true", help="difference VALUE, after --log")
    add("--log-x", action="store_true", help="take logs of the --x columns")
    add("--diff-x", action="store_true", help="difference the --x columns")
    several("--only", "UNIT", "keep these units; adf needs one")
    several("--drop-units", "UNIT", "leave these units out")
    several("--drop-periods", "PERIOD", "leave these periods out; a year stands for all of it")
    add("--from", metavar="PERIOD", dest="first", help="the first period to keep")
    add("--to", metavar="PERIOD", dest="last", help="the last period to keep")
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
        type=_command,
        choices=COMMANDS,
        help="one of the tests below",
    )
    add(
        "--trend",
        type=spelled,
        choices=TRENDS,
        nargs="+" if tabled else None,
        help="no intercept, an intercept, or an intercept and a trend",
    )
    add("--lags", metavar="N|RULE", type=_literal, help="a number, or bic, aic, hqic, maic, t-stat")
    add("--max-lags", metavar="N", type=int, help="the most that a rule may choose")
    add("--demean", action="store_const", const=True, help="subtract each period's mean first")
    add("--breaks", metavar="N|RULE", type=_literal, help="how many breaks to search for")
    add(
        "--break-dates",
        metavar="PERIOD",
        type=_literal,
        nargs="+",
        dest="breaks",
        help="known breaks",
    )
    add("--shift", metavar="KIND", help="what a break moves: level, slope or both")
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

    group = parser.add_argument_group("the tables of a paper")
    add = group.add_mutually_exclusive_group().add_argument
    for name, words in TABLES.items():
        add(f"--{name}", action="store_true", help=words)
    add("--sensitivity", action="store_true", help="the --test under other lags, trends, p-values")
    add("--unit-table", action="store_true", help="a row for each unit of the --test")
    add = group.add_argument
    several("--tests", "NAME", f"default: {' '.join(DEFAULT_TESTS)}; fisher:test=pp sets an option")
    add("--no-differences", action="store_false", dest="differences", help="test only the levels")
    add("--textbook", action="store_true", help="also print the usual formulas' p-values")

    add = parser.add_argument_group("output").add_argument
    add(
        "--out",
        metavar="FILE",
        action="append",
        default=[],
        help="also write a .tex, .md, .html, .xlsx, .docx, .csv, .json or .txt file; repeatable",
    )
    add("--caption", metavar="TEXT", help="the title of the table in those files")
    add("--label", metavar="KEY", help="for LaTeX's references to the table")
    add("--digits", metavar="N", type=int, help="the decimals of statistics and coefficients")
    add("--no-notes", action="store_const", const=False, dest="notes", help="leave footnotes out")
    add("--json", action="store_true", help="print JSON instead of a summary")
    add("--with-data", action="store_true", help="let JSON hold the series, factors and residuals")
    return parser


def parse(argv: Sequence[str]) -> argparse.Namespace:
    """Exits with a message if the flags are wrong."""
    tabled = any(word.partition("=")[0] in ("--table", "--tests") for word in argv)
    parser = build_parser(tabled)
    args = parser.parse_intermixed_args(argv)
    args.table = tabled
    asked = [name for name in (*TABLES, "sensitivity", "unit_table") if getattr(args, name)]
    args.several = next((name for name in asked if name in TABLES), None)
    if asked[1:]:
        parser.error("--tests goes with --table, and with no other kind of table")
    if asked and not args.several and args.test in ("diagnose", "n_factors"):
        parser.error(f"--{asked[0].replace('_', '-')} needs a test, like --test ips")
    if args.several and not tabled and (args.x or args.test != "diagnose"):
        parser.error(f"--{args.several} takes only VALUEs; leave out --test and --x")
    if args.file is None and not args.example:
        parser.error("name a FILE, or try --example")
    if args.example and args.file is not None:  # there is no file, so this is a variable
        args.file, args.values = None, [args.file, *args.values]
    if not args.several and len(args.values) > 1:
        parser.error(f"several variables ({', '.join(args.values)}) need --table")
    if not tabled and not args.differences:
        parser.error("--no-differences goes with --table")
    if not tabled and args.textbook:
        parser.error("--textbook goes with --table; a single result always shows that p-value")
    stores = args.json or any(path.lower().endswith(".json") for path in args.out)
    if args.with_data and not stores:
        parser.error("--with-data goes with --json or --out FILE.json; no other format holds data")
    if args.tests and args.test != "diagnose":
        parser.error("name every test after --tests, and leave out --test")
    return args
