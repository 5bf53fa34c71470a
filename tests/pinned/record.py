"""The calls whose outputs are pinned. Run as a script, it records them in outputs.json.

python tests/pinned/record.py [FUNCTION ...]
"""

import json
import sys
from functools import cache
from pathlib import Path

import numpy as np

import panelroots as pr
from panelroots._statistics.catalogue import CATALOGUE, Family, Need

OUTPUTS = Path(__file__).with_name("outputs.json")
REPS = 199
UNITS, PERIODS = 8, 60
WEIGHTS = [1.0, 2.0, 0.5, 1.0, 3.0, 1.5, 1.0, 0.7]

# Every function is tried with each of these that it takes. An x of "x" is the panel's second
# variable, and "dx" is its changes.
SHARED = [
    {"trend": "ct"},
    {"trend": "n"},
    *({"lags": lags} for lags in (0, 2, "aic", "bic", "hqic", "maic", "t-stat")),
    {"lags": "aic", "max_lags": 2, "trend": "ct"},
    {"lags": [0, 1, 2, 0, 1, 2, 3, 1]},
    {"demean": True},
    {"kernel": "bartlett", "bandwidth": "newey-west"},
    {"kernel": "parzen", "bandwidth": 4},
    {"kernel": "qs", "bandwidth": "andrews"},
    {"x": "dx", "x_lags": 1, "x_leads": 1},
    {"x": "dx", "x_lags": 1, "x_leads": 1, "lags": 1, "trend": "ct"},
    {"weights": WEIGHTS},
    {"robust": True},
    {"truncate": True},
    {"heteroskedastic": False},
    {"n_factors": 2},
    {"n_factors": "gr", "trend": "ct"},
    {"pooled": True},
    {"pooled": True, "trend": "ct"},
    {"shift": "both"},
    {"breaks": 2},
    {"breaks": [25]},
]
OWN = {
    "adf": [{"bootstrap": "sieve"}],
    "cd": [
        {"residuals": True},
        {"lm": False},
        {"demeaned": True},
        {"n_factors": 1, "compat": "stata"},
    ],
    "cips": [
        {"x": "x"},
        {"x": "x", "detrend_x": True, "trend": "ct"},
        {"bootstrap": "wild"},
        {"lags": "f-test"},
        {"model": "dmg"},
    ],
    "csb": [{"x": "x"}],
    "dols": [{"lags": 1, "leads": 0}, {"method": "asymptotic"}],
    "fisher": [
        {"test": "pp"},
        {"test": "pp", "trend": "ct", "bandwidth": "andrews"},
        {"test": "dfgls"},
        {"test": "dfgls", "trend": "ct", "lags": "maic"},
        {"combine": "hartung"},
    ],
    "fmols": [{"method": "asymptotic"}],
    "fourier_kpss": [{"frequency": 2, "common_factor": False}],
    "granger": [{"differences": True}],
    "gsadf": [{"min_window": 20, "lags": 1}],
    "hadri": [{"bandwidth": "kurozumi"}, {"bootstrap": "block"}],
    "ips": [{"bootstrap": kind} for kind in ("sieve", "block", "wild")],
    "johansen_fisher": [{"rank": 1}, {"restricted": False}],
    "moon_perron": [{"from_first": False}],
    "n_factors": [{"criterion": "ic2"}, {"criterion": "bic3", "standardize": False}],
    "panel_ardl": [{"estimator": "mg"}, {"estimator": "dfe"}, {"x_lags": 0}],
    "panicca": [{"x": "x"}],
    "pcadf": [
        {"x": "pc"},
        {"x": "pc", "kernel": "parzen"},
        {"x": "pc", "compat": "punitroots"},
        {"x": "mean"},
    ],
    "slope_homogeneity": [
        {"mean_lags": 1},
        {"hac": True},
        {"hac": True, "kernel": "qs", "bandwidth": 3, "compat": "stata"},
    ],
    "union": [{"quantile": 0.1}],
    "westerlund": [{"leads": 1}, {"leads": 1, "lags": 1}],
    "zivot_andrews": [{"shift": "slope"}],
}


@cache
def panel(name):
    """y and x. The seeded panels use only numpy's frozen generator."""
    if name == "parity":
        table = pr.datasets.parity()
        return tuple(
            table.pivot(index="time", columns="country", values=v).to_numpy()[:, :UNITS]
            for v in ("q", "il")
        )
    normal = np.random.RandomState(2).standard_normal
    shocks = normal((2, PERIODS, UNITS)) + normal((2, PERIODS, 1)) * np.linspace(0.3, 1.2, UNITS)
    shocks[0] += 0.5 * shocks[1]
    for t in range(1, PERIODS):
        shocks[:, t] += np.linspace(-0.1, 0.6, UNITS) * shocks[:, t - 1]
    y, x = shocks.cumsum(axis=1) * np.linspace(0.5, 2, UNITS) + normal((2, 1, UNITS))
    if name == "ragged":
        for values in (y, x):
            values[:7, 0] = values[-4:, 2] = values[30, 3] = values[22:24, 5] = np.nan
    return y, x


def cases(name):
    """Each call of a function, by its label: the panel and the options."""
    entry = CATALOGUE[name]
    panels = ["factor", "parity"] + ["ragged"] * (Need.BALANCE not in entry.needs)
    varied = [o for o in SHARED if all(map(entry.takes, o)) and not _is_default(entry, o)]
    varied += [{"compat": program} for program in entry.conventions] + OWN.get(name, [])
    calls = [(data, {}) for data in panels] + [("factor", options) for options in varied]
    if "ragged" in panels:
        calls += [("ragged", o) for o in varied if o in ({"trend": "ct"}, {"lags": 2})]
    return {
        " ".join([data, *(f"{k}={v}" for k, v in options.items())]): (data, options)
        for data, options in calls
    }


def _is_default(entry, options):
    return all(item in entry.defaults.items() for item in options.items())


def outputs(name, data, options):
    """What one call gives, as lists of numbers."""
    entry, (y, x) = CATALOGUE[name], panel(data)
    if Need.ONE_SERIES in entry.needs:
        y, x = y[:, 0], x[:, 0]
    if entry.family is Family.ESTIMATORS:  # these need a y that is cointegrated with x
        y = x + np.diff(y, axis=0, prepend=y[:1])
    is_default, options = not options, dict(options)
    if Need.REGRESSORS in entry.needs or options.get("x") == "x":
        options["x"] = x
    elif options.get("x") == "dx":
        options["x"] = np.diff(x, axis=0, prepend=x[:1])
    if name == "n_factors":
        found = entry.function(y, **options)
        return {"count": [found.n_factors], "table": found.table.to_numpy().ravel()}
    if name == "persistence":
        found = entry.function(y, threads=1, **options)
        rows = np.vstack([found.units[found.common.index], found.common])
        speeds = 1 / (1 + rows[:, 3:6])  # finite where a half-life is not
        share = [found.stationary_share]
        return {"roots": rows[:, :3].ravel(), "speeds": speeds.ravel(), "share": share}
    if entry.hypotheses is None:
        found = entry.function(y, threads=1, **options)
        fields = ("params", "std_errors", "tvalues", "pvalues", "ratios", "units")
        values = {field: getattr(found, field).to_numpy().ravel() for field in fields}
        return {**values, "conf_int": found.conf_int().to_numpy().ravel()}

    def run(**inference):
        return entry.function(y, threads=1, **options, **inference)

    result = run(reps=REPS)
    values = {
        "statistics": result.statistics["statistic"],
        "units": result.units["statistic"],
        "lags": result.units["lags"],
        "pvalues_199": result.statistics["pvalue"],
    }
    if is_default:
        default = run()
        error, reps = default.details.get("pvalue_se", 0), default.options["reps"] or 0
        values["default_pvalue"] = [default.pvalue, error, reps]
        values["simulated_199"] = run(method="simulated", reps=REPS).statistics["pvalue"]
        if "pvalue_textbook" in default.details:
            values["asymptotic"] = run(method="asymptotic").statistics["pvalue"]
    return values


def _rounded(values):
    numbers = (float(f"{value:.10g}") for value in np.asarray(values, float))
    return [None if np.isnan(n) else int(n) if n.is_integer() else n for n in numbers]


def record(name):
    """A call that the function refuses is left out, and named on the screen."""
    found = {}
    for label, call in cases(name).items():
        try:
            found[label] = {key: _rounded(v) for key, v in outputs(name, *call).items()}
        except ValueError as error:
            print(f"left out {name} on {label}: {error}")
    return found


def main(names):
    pinned = json.loads(OUTPUTS.read_text("utf-8")) if names else {}
    pinned.update({name: record(name) for name in names or CATALOGUE})
    text = json.dumps(dict(sorted(pinned.items())), separators=(",", ":"))
    OUTPUTS.write_text(text.replace("},", "},\n") + "\n", "utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
