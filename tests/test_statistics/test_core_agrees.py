"""What C++ and Python must each say their part of: defaults, and errors with their advice."""

import numpy as np
import pytest

import panelroots as pr
from panelroots import _core
from panelroots._options import core_options
from panelroots._statistics.catalogue import CATALOGUE

WALKS = pr.simulate.random_walks(5, 40)


@pytest.mark.parametrize("name", [name for name in CATALOGUE if name != "n_factors"])  # no Options
def test_cpp_callers_get_the_python_defaults(name):
    """A new test's name goes in cpp/src/panel/defaults.cpp."""
    defaults = dict(CATALOGUE[name].defaults)
    if CATALOGUE[name].hypotheses is None:
        defaults.pop("lags", None)  # an estimator takes them beside its options
    assert _core.has_defaults_of(core_options(defaults), name)


def test_an_unknown_name_has_no_defaults():
    with pytest.raises(ValueError, match="no test is named CIPS; the names are .*cips"):
        _core.has_defaults_of(core_options({}), "CIPS")


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: pr.panic(np.where(np.eye(40, 5), np.nan, WALKS)), "Panel(data).balanced()"),
        (lambda: pr.ips(WALKS[:, :1]), "use adf"),
        (lambda: pr.panic(WALKS, n_factors=9), "lower n_factors"),
        (lambda: pr.chang_iv(WALKS[:, :2] + [0, 1e4], trend="n"), 'use trend="c"'),
        (lambda: pr.kao(WALKS, WALKS[::-1, 0], demean=True), "leave out demean=True"),
    ],
)
def test_python_adds_its_way_out_once(call, advice):
    with pytest.raises(pr.PanelDataError) as caught:
        call()
    assert str(caught.value).count(advice) == 1
