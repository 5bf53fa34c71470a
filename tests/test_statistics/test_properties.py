"""Arbitrary input at every public function: a valid result or our own error."""

import inspect
import json
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import panelroots as pr
from panels import CATALOGUE, SINGLE, TESTS

ODD = [
    None,
    -1,
    0,
    2.5,
    10**30,
    float("nan"),
    float("inf"),
    "",
    "x",
    True,
    [],
    [1, "a"],
    {},
    b"c",
    np.zeros((2, 2)),
]
SENSIBLE = {
    "trend": ["n", "c", "ct"],
    "lags": [None, 0, 1, 3, 30, "aic", "maic", "t-stat"],
    "max_lags": [None, 0, 2, 500],
    "kernel": ["bartlett", "parzen", "qs"],
    "bandwidth": [None, 0, 2.5, 900, "newey-west", "andrews"],
    "compat": [None, "plm", "stata", "punitroots", "panicr"],
    "rank": [1, 5],
    "bad_units": ["raise", "drop"],
    "threads": [1, 3],
    "n_factors": [0, 1, 3, "bic3"],
    "max_factors": [0, 2, 50],
    "breaks": [0, 1, 2, "bic", [2], [0, 3, 4], []],
    "shift": ["level", "slope", "both"],
    "trim": [0, 0.3, 0.49],
    "max_breaks": [0, 50],
    "frequency": [2, 20],
    "x_lags": [0, 2, 99],
    "x_leads": [0, 1],
    "leads": [0, 1, 99],
    "test": ["adf", "pp", "dfgls"],
    "combine": ["simes", "hartung"],
    "cd_level": [0, 1],
    "bootstrap": ["sieve", "block", "wild"],
    "block_length": [1, 4, 90],
    "seed": [1, 2**64 - 1],
}
FUNCTIONS = {**{name: entry.function for name, entry in CATALOGUE.items()}, "diagnose": pr.diagnose}
one_of = st.sampled_from


def one_in(count):
    return one_of([False] * (count - 1) + [True])


@st.composite
def panels(draw, periods, units, variable=0):
    """Hypothesis likes to repeat a seed, so each `variable` has a stream of its own."""
    rng = np.random.default_rng([draw(st.integers(0, 2**32)), variable])
    y = rng.normal(size=(periods, units)).cumsum(axis=0)
    y *= 10.0 ** draw(one_of([0, 0, -12, 12, -95, 95]))
    if draw(one_in(3)):
        y[rng.random(y.shape) < draw(one_of([0.02, 0.2, 0.9]))] = np.nan
    if draw(one_in(3)):
        time = np.arange(periods)
        odd = [0, np.nan, np.inf, time, time**2, time > 3, 1.9**time, y[:, -1], np.sign(y[:, 0])]
        y[:, 0] = odd[draw(st.integers(0, len(odd) - 1))]
    forms = [
        np.asarray,
        np.asfortranarray,
        np.flipud,
        lambda y: y.repeat(3, 1)[:, ::3],
        pd.DataFrame,
    ]
    return draw(one_of(forms))(y)


@st.composite
def calls(draw, name):
    """The data and the options of a call."""
    parameters = inspect.signature(FUNCTIONS[name]).parameters
    periods = draw(one_of([41, 50, 30, 15, 9, 6, 4, 1]))
    units = 1 if name in SINGLE else draw(one_of([5, 9, 3, 2, 1]))
    data = [draw(panels(periods, units))]
    if "x" in parameters and (parameters["x"].default is not None or draw(st.booleans())):
        widths = draw(st.lists(one_of([units, units, units, 1]), min_size=1, max_size=2))
        data.append([draw(panels(periods, n, k)) for k, n in enumerate(widths, 1)])
    keywords = [key for key, p in parameters.items() if p.kind is p.KEYWORD_ONLY]
    flags = [key for key in keywords if isinstance(parameters[key].default, bool)]
    choices = {**SENSIBLE, **dict.fromkeys(flags, [False, True])}
    options = {"reps": 19} if "reps" in parameters else {}
    if name in TESTS:
        options["method"] = draw(
            one_of(["none", "none", "none", "auto", "asymptotic", "bootstrap"])
        )
    if options.get("method") != "bootstrap":
        del choices["bootstrap"], choices["block_length"]
    for key in draw(st.lists(one_of([key for key in keywords if key in choices]), max_size=5)):
        options[key] = draw(one_of(choices[key]))
    if draw(one_in(4)):
        options[draw(one_of([key for key in keywords if key != "reps"]))] = draw(one_of(ODD))
    return data, options


def is_ours(error):
    """Raised by the library on purpose, not by numpy or pandas on its way."""
    last = error.__traceback__
    while last.tb_next:
        last = last.tb_next
    code = inspect.getframeinfo(last.tb_frame).code_context[0]
    return last.tb_frame.f_globals["__name__"].startswith("panelroots") and "np." not in code


def attempt(function, *arguments, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # dropped units, and cautions
        try:
            return function(*arguments, **options)
        except ValueError as error:
            if not is_ours(error):
                raise
    return None


@pytest.mark.parametrize("name", FUNCTIONS)
def test_panels_and_options(name):
    answered = []

    @settings(max_examples=20 if name == "diagnose" else 50)
    @given(calls(name))
    def check(call):
        data, options = call
        found = attempt(FUNCTIONS[name], *data, **options)
        if found is None:
            return
        answered.append(call)
        assert found.summary()
        if isinstance(found, pr.Result):
            table = found.statistics if found.method != "none" else found.statistics[["statistic"]]
            assert np.isfinite(table).all(axis=None) and np.isfinite(found.units["statistic"]).all()
            assert found.method == "none" or found.statistics["pvalue"].between(0, 1, "right").all()
            assert pr.Result.from_json(found.to_json()) == found
        elif isinstance(found, pr.Estimate):
            assert np.isfinite([found.params, found.std_errors, found.pvalues]).all()
        elif isinstance(found, pr.Persistence):
            assert found.units.notna().all(axis=None) and np.isfinite(found.root_interval).all()
        elif isinstance(found, pr.Report):
            assert json.loads(found.to_json())["conclusion"]

    check()
    assert len(answered) >= 3


Y = pr.simulate.random_walks(3, 30)
OTHERS = [
    (pr.Panel, {"data": Y, "value": None, "unit": None, "time": None, "dayfirst": None}),
    (
        pr.rolling,
        {"test": "ips", "data": Y, "x": None, "window": 25, "step": 4, "expanding": False},
    ),
    (pr.batch, {"test": "ips", "panels": [Y], "executor": None}),
    (
        pr.critical_values,
        {"test": "cips", "n_units": 3, "nobs": 20, "trend": "c", "lags": 0, "k": 1, "reps": 19},
    ),
    (pr.stationary_units, {"result": pr.ips(Y, reps=19), "level": 0.05, "procedure": "bh"}),
    (
        pr.simulate.experiment,
        {"test": "adf", "process": lambda seed: Y[:, 0], "reps": 2, "seed": 0},
    ),
    (
        pr.simulate.fitted_null,
        {"y": Y, "size": 2, "root": 1, "trend": "c", "seed": 0, "permanent": 0.1, "seasons": None},
    ),
    (
        pr.power,
        {"test": "ips", "y": Y, "roots": [1], "panels": 1, "level": 0.1, "seed": 0, "reps": 19}
        | {"x": None, "trend": "c", "executor": None},
    ),
    (pr.distributions.adf_pvalue, {"t": 0, "trend": "c", "nobs": 20}),
    (pr.distributions.hansen_quantile, {"p": 0.5, "rho2": 0.5, "trend": "c"}),
    (pr.distributions.adf_moments, {"nobs": 20, "lags": 1, "trend": "c"}),
    (pr.Result.from_json, {"source": pr.ips(Y, reps=19).to_json()}),
    (pr.to_latex, {"results": [pr.ips(Y, reps=19)]}),
]
for process in (
    getattr(pr.simulate, name)
    for name in pr.simulate.__all__
    if name.islower() and name not in ("experiment", "fitted_null")
):
    defaults = {name: p.default for name, p in inspect.signature(process).parameters.items()}
    OTHERS.append((process, {**defaults, "n_units": 3, "n_periods": 9}))


@pytest.mark.parametrize(("function", "good"), OTHERS, ids=[f.__name__ for f, _ in OTHERS])
def test_one_odd_argument_at_a_time(function, good):
    assert function(**good) is not None
    for name in good:
        for odd in ODD:
            attempt(function, **{**good, name: odd})


def test_absurd_sizes_are_refused_before_any_allocation():
    for call in (
        lambda: pr.simulate.random_walks(10**9, 10**8),
        lambda: pr.critical_values("ips", n_units=10**8, nobs=10**6),
        lambda: pr.Panel(pd.DataFrame(Y[:3], [0, 1, 10**18])),
        lambda: pr.Panel(
            pd.DataFrame(
                Y[:3],
                pd.to_datetime(["1700-01-01", "1700-01-01 00:00:01", "2200-01-01"], format="mixed"),
            )
        ),
        lambda: pr.Panel(pd.Series(1.0, pd.MultiIndex.from_arrays([range(10**5)] * 2))),
        lambda: pr.ips(np.broadcast_to(0.0, (10**6, 10**6))),
        lambda: pr.suradf(pr.simulate.random_walks(20, 60), reps=10**7),
    ):
        with pytest.raises(ValueError, match="more than|not evenly spaced|too large"):
            call()
