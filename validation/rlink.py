"""The link to R for the cross-validation: live calls, recorded outputs, and the agreement table."""

import json
from collections import defaultdict
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

import panelroots as pr

RECORDING = Path(__file__).parent / "recorded/cadftest_punitroots.json"
PLM_TRENDS = {"n": "none", "c": "intercept", "ct": "trend"}
URCA_TRENDS = {"n": "none", "c": "drift", "ct": "trend"}

_HELPERS = """
suppressMessages({library(plm); library(urca)})
options(warn = -1)
as_pseries <- function(m) {
  long <- data.frame(id = c(col(m)), time = c(row(m)), y = c(m))
  pdata.frame(long[!is.na(long$y), ], index = c("id", "time"))$y
}
"""


@cache
def session():
    """A missing R, rpy2 or plm is an error, never a skip."""
    from rpy2 import robjects

    robjects.r(_HELPERS)
    return robjects


def _to_r(value):
    ro = session()
    if not isinstance(value, np.ndarray | pd.DataFrame | pd.Series):
        return value
    array = np.asarray(value, dtype=float)
    vector = ro.r("function(x) replace(x, is.nan(x), NA)")(ro.FloatVector(array.ravel("F")))
    return vector if array.ndim == 1 else ro.r.matrix(vector, nrow=len(array))


def call(body, **arguments):
    """Runs R code that returns a list of numeric vectors, and gives them as arrays by name."""
    function = session().r(f"function({', '.join(arguments)}) lapply({{{body}}}, as.numeric)")
    found = function(**{name: _to_r(value) for name, value in arguments.items()})
    return {name: np.array(vector) for name, vector in zip(found.names, found, strict=True)}


def version(package):
    code = (
        f'if (requireNamespace("{package}", quietly = TRUE)) format(packageVersion("{package}"))'
        ' else ""'
    )
    return session().r(f"suppressMessages({code})")[0]


class Recorded:
    """CADFtest and punitroots: live where R has them, else their outputs from a live run."""

    PACKAGES = ("CADFtest", "punitroots")

    def __init__(self, record):
        self.versions = {package: version(package) for package in self.PACKAGES}
        self.live = all(self.versions.values())
        if record and not self.live:
            raise RuntimeError("recording needs CADFtest and punitroots in R")
        if self.live:
            session().r("suppressMessages({library(CADFtest); library(punitroots)})")
            self.versions["R"] = session().r("format(getRversion())")[0]
            self.cases = {}
        else:
            stored = json.loads(RECORDING.read_text())
            self.versions, self.cases = stored["versions"], stored["cases"]

    def call(self, key, body, **arguments):
        arrays = [np.asarray(v) for v in arguments.values() if not np.isscalar(v)]
        checksum = float(sum(np.nansum(np.abs(array)) for array in arrays))
        if self.live:
            outputs = {name: v.tolist() for name, v in call(body, **arguments).items()}
            self.cases[key] = {"input_checksum": checksum, **outputs}
        case = self.cases[key]
        assert np.isclose(case["input_checksum"], checksum, rtol=1e-11), "the input has changed"
        return {name: np.array(values) for name, values in case.items()}

    def save(self):
        cases = ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in self.cases.items())
        RECORDING.write_text(
            f'{{"versions": {json.dumps(self.versions)}, "cases": {{\n{cases}\n}}}}\n'
        )

    def mode(self):
        packages = " and ".join(f"{name} {self.versions[name]}" for name in self.PACKAGES)
        return f"{packages}: {'live' if self.live else 'recorded outputs'}"


class Agreement:
    """Asserts that two results agree, and remembers the largest difference of each kind."""

    def __init__(self):
        self.differences = defaultdict(list)

    def __call__(self, function, what, ours, theirs, tolerance=1e-8):
        ours, theirs = np.ravel(np.asarray(ours, dtype=float)), np.ravel(theirs)
        assert ours.shape == theirs.shape
        difference = np.abs(ours - theirs).max()
        assert difference <= tolerance, f"{function}, {what}: {ours} against {theirs}"
        self.differences[function, what, tolerance].append(difference)

    def table(self):
        rows = [
            f"| `{function}` | {what} | {len(found)} | {max(found):.1e} | {tolerance:g} |"
            for (function, what, tolerance), found in sorted(self.differences.items())
        ]
        head = (
            "| R function | Compared | Cases | Largest difference | Allowed"
            " |\n|---|---|--:|--:|--:|"
        )
        return "\n".join([head, *rows])


@cache
def panel(name):
    """A bundled or seeded panel by name, as a wide DataFrame."""
    if name == "grunfeld":
        return np.log(pr.datasets.grunfeld().pivot(index="year", columns="firm", values="inv"))
    if name in ("q", "ls"):
        return pr.datasets.parity().pivot(index="time", columns="country", values=name)
    kind, seed = name.split("-")
    settings = {"ar": 0.4, "root": 0.9, "share": 0.4, "factor": 0.8 * (int(seed) % 2)}
    values = pr.simulate.autoregressive(12, 70, int(seed), **settings)
    for unit in range(0, 12, 2) if kind == "ragged" else ():
        values[: unit + 1, unit] = values[70 - (unit % 4) * 3 :, unit] = np.nan
    return pd.DataFrame(values)


@cache
def plm_panel(data, variable):
    """A variable from one of plm's own data sets, in logs."""
    code = f'data({data}); log(pdata.frame({data})[["{variable}"]])'
    return pr.r.from_r(session().r(code)).to_frame()


def any_panel(name):
    return plm_panel(*name.split("$")) if "$" in name else panel(name)
