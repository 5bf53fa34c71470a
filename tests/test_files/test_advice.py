"""Where a refusal proposes an option or lists choices, following it opens the file."""

import ast
import re

import numpy as np
import pandas as pd
import pytest

import panelroots as pr

from .samples import ACROSS, CSV, LONG, WIDE, read, workbook
from .test_containers import with_formula, zipped
from .test_files import STACKED
from .test_layouts import LAYOUTS, stack, text

QUOTED = r"""(?:'[^']*'|"[^"]*")"""
LIST = rf"({QUOTED}(?:, {QUOTED})*)"
#: How a message lists the choices of an option.
LISTS = [
    ("value", rf"(?:the file has|name one of) {LIST}(?!;)"),
    ("value", rf"{LIST}; name one of them as the value"),
    ("value", rf"as columns, and {LIST} as tables"),
    ("value", rf"its one variable is {LIST}"),
    ("unit", rf"pass unit= with one of {LIST}"),
    ("time", rf"pass time= with one of {LIST}"),
    ("sheet", rf"{LIST}; choose one with sheet="),
    ("na_values", rf"not a number: ({QUOTED})"),
]


def advice_in(message):
    """The options, as a user would copy them from the text."""
    found = [
        {option: choice}
        for option, pattern in LISTS
        for listing in re.findall(pattern, message)
        for choice in ast.literal_eval(f"[{listing}]")
    ]
    spelt = re.findall(
        rf"\b(unit|time|layout|na_values|decimal|dayfirst)=({QUOTED}|True|False)", message
    )
    found += [{"value": None}] * bool(re.search("(?i)leave (out the value|the value out)", message))
    return found + [{option: ast.literal_eval(choice)} for option, choice in spelt]


def follow(tmp_path, content, options, depth=0):
    """Takes every piece of advice in turn, and counts the panels at the ends."""
    try:
        return read(tmp_path, content, **options).n_units > 0
    except pr.PanelDataError as error:
        advice, message = advice_in(str(error)), str(error)
    assert advice and depth < 4, f"{options} leads nowhere: {message}"
    return sum(follow(tmp_path, content, {**options, **more}, depth + 1) for more in advice)


LONG_NAME = "Gross domestic product per head, at constant prices and purchasing power parity, "
TWO_UNITS = LONG.set_axis(["Land", "year", "gdp"], axis=1)
TWO_UNITS = TWO_UNITS.assign(Team=np.roll(TWO_UNITS["Land"], 12)).assign(
    Team=lambda table: table["Team"].where(table["year"] > 1995, table["Land"])
)
REFUSED = {
    **{f"stacked {name}": content for name, content in STACKED.items()},
    **{name: content for name, (content, value) in LAYOUTS.items() if value is not None},
    "long names": text(stack(ACROSS, {"Series": LONG_NAME + "A"}, {"Series": LONG_NAME + "B"})),
    "a key named like a column": text(stack(LONG, {"what": "year"}, {"what": "gdp"})),
    "numeric keys": text(stack(LONG, {"sector": 1}, {"sector": 2})),
    "an empty key": text(stack(LONG, {"basis": ""}, {"basis": "adjusted"})),
    "two times": text(LONG.assign(born=LONG["year"] - 30).rename(columns={"year": "when"})),
    "two units": text(TWO_UNITS),
    "a finer unit": text(
        LONG.rename(columns={"country": "cname"}).assign(region=["A"] * 24 + ["B"] * 12)
    ),
    "a finer time": text(
        LONG.assign(year=LONG["year"] // 2, when=LONG["year"].map("{}-12-31".format))
    ),
    "numbered periods": text(
        ACROSS.rename(columns=lambda c: c if isinstance(c, str) else f"w{c - 1989}")
    ),
    "three years": text(ACROSS.iloc[:, :4]),
    "a code for missing": text(LONG.assign(gdp=LONG["gdp"].abs()), na_rep="-999"),
    "logs of zero": text(LONG.fillna(-np.inf)),
    "infinity in a workbook": text(LONG.fillna(np.inf)).replace("inf", "Infinity"),
    "formulas": with_formula((17, 2)),
    "unknown code": text(LONG, na_rep="n.d."),
    "sheets": workbook(A=LONG, B=WIDE.reset_index(), Notes=[["Hello"]]),
    "files": zipped(**{"a/one.csv": CSV, "two.csv": WIDE.to_csv(), "notes.txt": "Hello"}),
    "day or month": text(LONG.assign(year=[f"01/{k - 1989:02}/2020" for k in LONG["year"]])),
    "thousands": text(LONG.assign(gdp=pd.Series(range(1001, 1037)).map("{:,}".format))),
}


@pytest.mark.parametrize("value", [None, "nothing"])
@pytest.mark.parametrize("content", REFUSED.values(), ids=REFUSED)
def test_advice_opens_the_file(tmp_path, content, value):
    assert follow(tmp_path, content, {"value": value}) > 0
