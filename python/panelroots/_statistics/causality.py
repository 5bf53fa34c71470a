"""Granger causality from x to y within units."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .. import _core
from .._options import Inference, Lags
from .._results.result import Result
from .catalogue import Entry, Family, Hypotheses, Need, Null, catalogued
from .run import prepare, run

if TYPE_CHECKING:
    from typing_extensions import Unpack

_DUMITRESCU_HURLIN = Entry(
    "dumitrescu_hurlin",
    "Dumitrescu-Hurlin test",
    short="DH",
    citation="Dumitrescu and Hurlin (2012)",
    family=Family.DIAGNOSTICS,
    hypotheses=Hypotheses(
        Null.OTHER, "x helps to predict y in no unit", "x helps to predict y in some units"
    ),
    needs=Need.REGRESSORS,
    conventions=("plm", "stata"),
)


@catalogued(_DUMITRESCU_HURLIN)
def dumitrescu_hurlin(
    y: Any, x: Any, *, lags: Lags = 1, max_lags: int | None = None, **inference: Unpack[Inference]
) -> Result:
    r"""Panel Granger causality: whether the past of x helps to predict y, given the past of y.

    Meant for stationary series. Swap y and x to test the other direction.

    A unit's Wald statistic tests that every :math:`\beta_{ik}` is zero in

    .. math::
        y_{it} = \alpha_i + \sum_{k=1}^{K} \gamma_{ik} y_{i,t-k}
        + \sum_{k=1}^{K} \beta_{ik} x_{i,t-k} + e_{it}.

    Parameters
    ----------
    x : panel
        One variable, with the units of y or common to all of them.
    lags : int, one for each unit, or str
        The number of lags of y and of x, at least 1. A rule such as "bic" picks one number for the
        whole panel.

    Returns
    -------
    Result
        Its rows, z_tilde and z_bar, both standardise ``details["w_bar"]``, the mean of the units'
        Wald statistics. Large values reject; under `compat` so do small ones, as in plm and Stata.

    See Also
    --------
    granger : Tests causality between the units of one variable.

    References
    ----------
    Dumitrescu, E.-I. and Hurlin, C. (2012). Testing for Granger non-causality in heterogeneous
    panels. *Economic Modelling* 29, 1450-1460.

    Examples
    --------
    >>> x, e = np.random.default_rng(0).standard_normal((2, 41, 10))
    >>> y = 0.5 * x[:-1] + e[1:]
    >>> pr.dumitrescu_hurlin(y, x[1:], reps=199).pvalue < 0.05
    True
    """
    job = prepare(_DUMITRESCU_HURLIN, y, x, inference, lags=lags, max_lags=max_lags)
    return run(_DUMITRESCU_HURLIN, job, _core.dumitrescu_hurlin)
