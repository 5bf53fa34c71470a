"""Which command of another program `compat` follows, and where its numbers still differ."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._notes import Note
from .job import Job

_PROGRAMS = {"plm": "plm", "stata": "Stata", "punitroots": "punitroots", "panicr": "PANICr"}


@dataclass(frozen=True)
class _Call:
    """What was asked, and what the core found."""

    job: Job
    raw: Mapping[str, Any]

    def __getitem__(self, option: str) -> Any:
        return self.job.options.get(option)

    @property
    def has_covariates(self) -> bool:
        return bool(self["x"])

    def column(self, name: str) -> Any:
        return np.asarray(self.raw["units"].get(name, []))


#: When a difference applies, and what it is.
_Difference = tuple[Callable[[_Call], Any], str]


def _always(words: str) -> _Difference:
    return lambda _: True, words


_OWN_PVALUE: _Difference = (
    lambda call: call.raw["reps"],
    "The p-value is ours, since it comes from replications.",
)
_GAPS: _Difference = (
    lambda call: any(call.raw["gapped"]),
    "It joins the pieces around a gap, which we never do.",
)
_OUR_TABLES = _always("The units' p-values come from our own tables, to within about 0.001.")
_FAR_TAILS: _Difference = (
    lambda call: (abs(call.column("pvalue") - 0.5) > 0.4999).any(),
    "Some units' p-values are within 0.0001 of 0 or 1, where R extrapolates its table in another "
    "way, so the statistics that combine them can differ by a tenth or more.",
)
_COVARIATES: list[_Difference] = [
    (lambda call: not call.has_covariates, _OUR_TABLES[1]),
    (
        lambda call: call.has_covariates,
        "The units' p-values come from our own simulations, to within about 0.002.",
    ),
    _FAR_TAILS,
    (
        lambda call: (
            call.has_covariates
            and (len(call.job.x) > 1 or (call.column("x_lags") + call.column("x_leads")).any())
        ),
        "With several covariates or lags of one, it centres them on each other's means, so its "
        "rho2 differs a little.",
    ),
]
_CIPS: list[_Difference] = [
    (
        lambda call: call.job.x or call["weights"] or not isinstance(call["trend"], str),
        "It takes no x, no weights and only one trend, so there is no number to match.",
    ),
    (
        lambda call: call["truncate"] and call.job.y.n_periods < 20,
        "Under 20 periods it has other critical values for the truncated statistic.",
    ),
]
_PURTEST = ("purtest", [_GAPS])

COMMANDS: dict[tuple[str, str], tuple[str, list[_Difference]]] = {
    ("plm", "llc"): _PURTEST,
    ("plm", "ips"): _PURTEST,
    ("plm", "hadri"): _PURTEST,
    ("plm", "adf"): ("purtest", [_GAPS, _OUR_TABLES]),
    ("plm", "fisher"): (
        "purtest",
        [
            _GAPS,
            _OUR_TABLES,
            _FAR_TAILS,
            (lambda call: call["test"] != "adf", "It combines only ADF tests."),
        ],
    ),
    ("plm", "cips"): (
        "cipstest",
        [
            *_CIPS,
            (
                lambda call: call.raw["method"].name == "asymptotic",
                "Like it, we cut the p-value to the range from 0.01 to 0.10.",
            ),
            (
                lambda call: call["model"] != "cmg",
                "It reads the table of CIPS for this model too, where that table does not hold.",
            ),
            (
                lambda call: call["model"] == "dmg" and not call.raw["balanced"],
                "In a ragged panel it takes the period means of each regressor apart.",
            ),
        ],
    ),
    ("plm", "cd"): ("pcdtest", []),
    ("plm", "dumitrescu_hurlin"): ("pgrangertest", []),
    ("punitroots", "fisher"): ("pfisher", [_OUR_TABLES, _FAR_TAILS]),
    ("punitroots", "hansen_cadf"): ("CADFtest", _COVARIATES),
    ("punitroots", "pcadf"): ("pCADFtest", _COVARIATES),
    ("panicr", "panic"): ("panic10", []),
    ("panicr", "panicca"): ("panic10", [_always("It is matched only given the same averages.")]),
    **{("stata", name): (f"xtunitroot {name}", []) for name in ("llc", "ips", "hadri", "breitung")},
    ("stata", "harris_tzavalis"): ("xtunitroot ht", []),
    ("stata", "fisher"): (
        "xtunitroot fisher",
        [
            (lambda call: call["test"] == "dfgls", "It has no DF-GLS tests."),
            (
                lambda call: (call.column("pvalue") == 1).any(),
                "Like it, we leave the units whose p-value is 1 out of Z and the logit.",
            ),
        ],
    ),
    ("stata", "cips"): (
        "pescadf and xtcips",
        [
            *_CIPS,
            (lambda call: call["trend"] == "n", "It has no p-value without an intercept."),
            (lambda call: call["model"] != "cmg", "It has no such model."),
            (
                lambda call: isinstance(call["lags"], str) and call["lags"] != "f-test",
                'Its only rule for the lags is lags="f-test".',
            ),
        ],
    ),
    ("stata", "kao"): ("xtcointtest kao", []),
    ("stata", "pedroni"): (
        "xtcointtest pedroni",
        [
            (
                lambda call: len(call.job.x) > 1 or call["trend"] != "c",
                "The moments that standardise the statistics are our own, and so differ a little.",
            )
        ],
    ),
    ("stata", "westerlund_vr"): ("xtcointtest westerlund", []),
    ("stata", "westerlund"): (
        "the user-written xtwest",
        [
            _always("Stata's own xtcointtest westerlund is another test, our westerlund_vr."),
            (lambda call: isinstance(call["lags"], str), "It may choose other lags and leads."),
            (lambda call: len(call.job.x) > 6, "It takes no more than six regressors."),
        ],
    ),
    ("stata", "cd"): ("xtcd2", [_always("The random signs of CDw are our own.")]),
    ("stata", "dumitrescu_hurlin"): ("xtgcause", []),
    ("stata", "karavias_tzavalis"): (
        "xtbunitroot",
        [_always("We have read its source, and have not checked its output.")],
    ),
    ("stata", "slope_homogeneity"): ("xthst", []),
    ("stata", "panel_ardl"): (
        "xtpmg",
        [(lambda call: call["estimator"] == "dfe", "The errors are those of its option cluster.")],
    ),
    ("stata", "cs_ardl"): ("xtdcce2", []),
}


def program_notes(function: str, job: Job, raw: Mapping[str, Any]) -> list[Note]:
    compat = job.options.get("compat")
    if compat is None:
        return []
    if (compat, function) not in COMMANDS:
        words = "has no form of this test that we follow, so these are not its numbers."
        return [Note(f"{_PROGRAMS[compat]} {words}", "method")]
    command, differences = COMMANDS[compat, function]
    call = _Call(job, raw)
    found = (words for applies, words in [*differences, _OWN_PVALUE] if applies(call))
    return [Note(" ".join([f"This follows {command} in {_PROGRAMS[compat]}.", *found]), "method")]
