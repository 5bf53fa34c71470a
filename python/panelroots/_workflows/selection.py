"""Which units are stationary."""

from __future__ import annotations

from collections.abc import Hashable

from .. import _core
from .._errors import OptionError
from .._options import choice, probability
from .._results.result import Result
from .._statistics.catalogue import CATALOGUE, Null

_PROCEDURES = {
    "bh": _core.MultipleTesting.benjamini_hochberg,
    "hommel": _core.MultipleTesting.hommel,
    "spsm": _core.MultipleTesting.sequential,
}


def stationary_units(result: Result, level: float = 0.05, procedure: str = "bh") -> list[Hashable]:
    """Which units are stationary, allowing for the number of tests.

    Parameters
    ----------
    result : Result
        Of a test whose null is a unit root, with p-values.
    level : float
        The error rate to hold.
    procedure : {"bh", "hommel", "spsm"}
        "bh" holds the expected share of false findings to `level`, and "hommel" the chance of any.
        "spsm" removes the strongest unit while the rest reject: first by the result's own p-value,
        then by Fisher's combination of the units'. It finds more, and controls neither.

    Returns
    -------
    list
        The labels of the units found stationary, strongest evidence first.

    References
    ----------
    Benjamini and Hochberg (1995). Controlling the false discovery rate: a practical and powerful
    approach to multiple testing. *Journal of the Royal Statistical Society B* 57.

    Hommel (1988). A stagewise rejective multiple test procedure based on a modified Bonferroni
    test. *Biometrika* 75.

    Chortareas and Kapetanios (2009). Getting PPP right: identifying mean-reverting real exchange
    rates in panels. *Journal of Banking and Finance* 33.

    Examples
    --------
    >>> y = pr.simulate.autoregressive(10, 100, root=0.3, share=0.2)
    >>> sorted(pr.stationary_units(pr.ips(y, method="asymptotic"), procedure="hommel"))
    [0, 1]
    """
    procedure = choice("procedure", procedure, _PROCEDURES)
    level = probability("level", level)
    entry = CATALOGUE.get(result.options["function"]) if isinstance(result, Result) else None
    if entry is None or entry.null is not Null.UNIT_ROOT:
        raise OptionError(
            "result must come from a test whose null is a unit root, like ips or cips"
        )
    pvalues = result.unit_columns.get("calibrated_pvalue", result.unit_columns.get("pvalue"))
    if pvalues is None:
        raise OptionError('this result has no p-values for its units; run it without method="none"')
    if procedure == "spsm" and not result.reject(level):
        return []
    rejected = _core.rejected_units(pvalues, level, _PROCEDURES[procedure])
    return list(result.unit_labels[rejected].tolist())
