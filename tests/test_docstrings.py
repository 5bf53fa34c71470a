"""Every public function and class is documented in full, and its examples run as shown."""

import doctest
import inspect
import os
import re
import warnings
from importlib.util import find_spec
from typing import get_args

import numpy as np
import pandas as pd
import pytest

import panelroots as pr
from panelroots import _options
from panelroots._statistics.catalogue import CATALOGUE
from stored.record import public_objects

PUBLIC = public_objects()
METHODS = {name for name in PUBLIC if inspect.isclass(PUBLIC.get(name.rpartition(".")[0]))}
DOCUMENTED = [name for name, item in PUBLIC.items() if callable(item)]


def section(docstring, heading):
    found = re.search(rf"(?ms)^{heading}\n-+\n(.*?)(?=^[A-Z][\w ]+\n---|\Z)", docstring)
    return found[1] if found else ""


@pytest.mark.parametrize("name", DOCUMENTED)
def test_docstring_is_complete(name):
    item = PUBLIC[name]
    docstring = inspect.getdoc(item)
    assert docstring
    if name not in METHODS:
        assert ">>>" in section(docstring, "Examples")
    if name in CATALOGUE:
        assert section(docstring, "References") and ".. math::" in docstring
        related = re.findall(r"(?m)^\w[\w, ]*\w(?= :)", section(docstring, "See Also"))
        assert related and set(", ".join(related).split(", ")) <= PUBLIC.keys()
    if not (inspect.isfunction(item) or inspect.ismethod(item)):
        return
    signature = inspect.signature(item)
    entries = re.findall(r"(?m)^\S[^:\n]*", section(docstring, "Parameters"))
    described = {word.strip("\\* ") for entry in entries for word in entry.split(",")}
    if name not in METHODS or described:
        assert described == set(signature.parameters) - {"self"}
    if name not in METHODS and signature.return_annotation not in (None, "None"):
        assert section(docstring, "Returns")


@pytest.mark.outside
@pytest.mark.parametrize("name", [n for n in DOCUMENTED if ">>>" in (PUBLIC[n].__doc__ or "")])
def test_examples_run(name, tmp_path, monkeypatch):
    if name.startswith("r.") and not find_spec("rpy2"):
        pytest.skip("needs R and the r extra")
    monkeypatch.chdir(tmp_path)
    # R rewrites this when it starts, which would break the processes that later tests spawn.
    monkeypatch.setenv("LD_LIBRARY_PATH", os.environ.get("LD_LIBRARY_PATH", ""))
    names = {"pr": pr, "np": np, "pd": pd}
    test = doctest.DocTestParser().get_doctest(inspect.getdoc(PUBLIC[name]), names, name, None, 0)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # cautions about the data are also notes
        assert runner.run(test).failed == 0


@pytest.mark.parametrize(
    ("alias", "words"),
    [
        (_options.TrendName, _options.TRENDS),
        (_options.LagRule, _options.LAG_RULES),
        (_options.Kernel, _options.KERNELS),
        (_options.BandwidthRule, _options.BANDWIDTH_RULES),
        (_options.Criterion, _options.CRITERIA),
        (_options.Method, _options.METHODS),
        (_options.Bootstrap, _options.BOOTSTRAPS),
        (_options.Compat, _options.COMPATS),
    ],
)
def test_types_name_the_words_that_options_take(alias, words):
    assert set(map(_options.spelled, get_args(alias))) == set(words) - {None}
