"""The core's messages serve C++ callers too, so it is Python that adds keywords to them."""

import inspect
import re
from pathlib import Path

import pytest

import panelroots as pr
from panelroots._errors import CORE_KEYWORDS
from panelroots._statistics.catalogue import CATALOGUE

SOURCES = {
    path: re.sub(r'(?m)^\s*(//|#).*|"\s*\n\s*"', "", path.read_text("utf-8"))
    for path in (Path(__file__).parents[1] / "cpp/src").rglob("*.[ch]pp")
}
FUNCTIONS = [
    *(entry.function for entry in CATALOGUE.values()),
    *(
        getattr(module, name)
        for module in (pr.simulate, pr.distributions)
        for name in module.__all__
    ),
]
KEYWORDS = {name for function in FUNCTIONS for name in inspect.signature(function).parameters}
#: A keyword with its value, a quoted value, a constant, or a keyword that is no word of English.
PYTHON = re.compile(
    r'\w=|\\"|\b('
    + "|".join(["True", "False", "None", "reps", "compat", *(k for k in KEYWORDS if "_" in k)])
    + r")\b"
)


def shows_python(source):
    """A literal without a space may be the name of a column or an option, and no message."""
    literals = re.findall(r'"((?:[^"\\\n]|\\.)*)"', source)
    return [text for text in literals if re.search("[ =]", text) and PYTHON.search(text)]


@pytest.mark.parametrize(
    "source", [r'"use trend=\"c\""', '"lags=" + count', '"lower max_lags"', '"reps is too large"']
)
def test_the_search_finds_keywords(source):
    assert shows_python(source)


def test_no_message_of_the_core_shows_a_python_keyword():
    assert len(SOURCES) > 100
    assert not [(path.name, text) for path, code in SOURCES.items() for text in shows_python(code)]


def test_every_option_that_the_core_refuses_has_a_keyword():
    code = "".join(SOURCES.values())
    named = set(re.findall(r'(?:OptionError\(|refuse\(|require\([^;"]*,)\s*"([\w:]+)",', code))
    assert {"trend", "Breaks::count", "Shape::units"} <= named
    unreachable = {"coverage"}  # Python checks it first, as `level`
    assert {CORE_KEYWORDS.get(name, name) for name in named} - KEYWORDS == unreachable
