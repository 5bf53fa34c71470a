"""Seeded arbitrary input at every public function: a valid result or our own error."""

import inspect
import json
import warnings

import numpy as np
import pandas as pd
import pytest

import panelroots as pr
from panels import TESTS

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
FUNCTIONS = {
    **TESTS,
    "fmols": pr.fmols,
    "dols": pr.dols,
    "cce": pr.cce,
    "n_factors": pr.n_factors,
    "diagnose": pr.diagnose,
}


def pick(rng, items):
    return items[rng.integers(len(items))]


def arbitrary_panel(rng, periods, units):
    y = rng.normal(size=(periods, units)).cumsum(axis=0) * 10.0 ** pick(
        rng, [0, 0, -12, 12, -95, 95]
    )
    if rng.random() < 0.3:
        y[rng.random(y.shape) < pick(rng, [0.02, 0.2, 0.9])] = np.nan
    if rng.random() < 0.3:
        time = np.arange(periods)
        y[:, 0] = pick(
            rng, [0, np.nan, np.inf, time, time**2, time > 3, 1.9**time, y[:, -1], np.sign(y[:, 0])]
        )
    return pick(
        rng, [y, np.asfortranarray(y), y[::-1], np.repeat(y, 3, axis=1)[:, ::3], pd.DataFrame(y)]
    )


def arbitrary_options(rng, function):
    options = {}
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind is not parameter.KEYWORD_ONLY:
            continue
        if name == "reps":
            options[name] = 19
        elif name == "method":
            options[name] = pick(rng, ["none", "none", "none", "auto", "asymptotic", "bootstrap"])
        elif rng.random() < 0.02:
            options[name] = pick(rng, ODD)
        elif rng.random() < 0.25 and (
            name not in ("bootstrap", "block_length") or options["method"] == "bootstrap"
        ):
            flags = [False, True] if isinstance(parameter.default, bool) else [parameter.default]
            options[name] = pick(rng, SENSIBLE.get(name, flags))
    return options


def is_ours(error):
    """Raised by the library on purpose, not by numpy or pandas on its way."""
    last = error.__traceback__
    while last.tb_next:
        last = last.tb_next
    code = inspect.getframeinfo(last.tb_frame).code_context[0]
    return last.tb_frame.f_globals["__name__"].startswith("panelroots") and "np." not in code


def attempt(function, *arguments, **options):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Dropped|Units were dropped")
        try:
            return function(*arguments, **options)
        except ValueError as error:
            if not is_ours(error):
                raise
    return None


@pytest.mark.parametrize("name", FUNCTIONS)
def test_panels_and_options(name):
    function, rng, answered = FUNCTIONS[name], np.random.default_rng(list(name.encode())), 0
    parameters = inspect.signature(function).parameters
    for _ in range(25 if name == "diagnose" else 80):
        periods = pick(rng, [1, 4, 6, 9, 15, 30, 41, 50])
        units = 1 if name in ("adf", "hansen_cadf") else pick(rng, [1, 2, 3, 5, 9])
        data = [arbitrary_panel(rng, periods, units)]
        if "x" in parameters and (parameters["x"].default is not None or rng.random() < 0.5):
            data.append(
                [
                    arbitrary_panel(rng, periods, pick(rng, [units, units, units, 1]))
                    for _ in range(pick(rng, [1, 1, 2]))
                ]
            )
        found = attempt(function, *data, **arbitrary_options(rng, function))
        if found is None:
            continue
        answered += 1
        assert found.summary()
        if isinstance(found, pr.Result):
            table = found.statistics if found.method != "none" else found.statistics[["statistic"]]
            assert np.isfinite(table).all(axis=None) and np.isfinite(found.units["statistic"]).all()
            assert found.method == "none" or found.statistics["pvalue"].between(0, 1, "right").all()
            assert pr.Result.from_json(found.to_json()) == found
        elif isinstance(found, pr.Estimate):
            assert np.isfinite([found.params, found.std_errors, found.pvalues]).all()
        elif isinstance(found, pr.Report):
            assert json.loads(found.to_json())["conclusion"]
    assert answered >= 3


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
    (pr.distributions.adf_pvalue, {"t": 0, "trend": "c", "nobs": 20}),
    (pr.distributions.hansen_quantile, {"p": 0.5, "rho2": 0.5, "trend": "c"}),
    (pr.distributions.adf_moments, {"nobs": 20, "lags": 1, "trend": "c"}),
    (pr.Result.from_json, {"source": pr.ips(Y, reps=19).to_json()}),
    (pr.to_latex, {"results": [pr.ips(Y, reps=19)]}),
]
for process in (
    getattr(pr.simulate, name)
    for name in pr.simulate.__all__
    if name.islower() and name != "experiment"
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


def test_fuzzed_time_labels_give_an_ordered_calendar_or_our_own_error():
    rng = np.random.default_rng(0)
    pieces = [
        "1999",
        "2020",
        "0000",
        "9999",
        "01",
        "2",
        "12",
        "31",
        "53",
        "99",
        "Q",
        "M",
        "W",
        "Jan",
        "sept",
        "-",
        "/",
        ".",
        ":",
        " ",
        "T",
        "Z",
        "+01:00",
        "10:30",
        "e9",
        "²",
        "٣",
        "[YR1]",
    ]
    numbers = [
        0,
        1,
        -5,
        1e-320,
        0.1,
        1973.25,
        197301,
        19730132,
        2**62,
        2**63,
        -(2**61),
        2**61,
        1e300,
        np.inf,
    ]
    outcomes = set()
    for _ in range(4000):
        if rng.random() < 0.25:
            labels = [pick(rng, numbers) for _ in range(rng.integers(1, 4))]
        else:
            shape = [pick(rng, pieces) for _ in range(rng.integers(1, 7))]
            labels = [
                "".join(p if rng.random() < 0.8 else pick(rng, pieces[:10]) for p in shape)
                for _ in range(rng.integers(1, 4))
            ]
        try:
            found = pr.Panel(pd.Series(np.arange(len(labels)), labels))
        except pr.PanelDataError:
            outcomes.add("refused")
            continue
        assert found.periods.is_monotonic_increasing and np.isfinite(found.values).sum() == len(
            labels
        )
        outcomes.add("read")
    assert outcomes == {"read", "refused"}
