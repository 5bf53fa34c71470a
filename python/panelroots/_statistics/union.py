"""A unit-root test that needs no choice of trend."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import pandas as pd

from .. import _core
from .._options import Inference, Lags, number
from .._results.result import Result
from .catalogue import ALL_UNIT_ROOTS, Entry, Family, Hypotheses, Null, catalogued
from .run import prepare, run

if TYPE_CHECKING:
    from typing_extensions import Unpack

_UNION = Entry(
    "union",
    "Union of rejections test",
    short="Union",
    citation="Smeekes and Taylor (2012)",
    family=Family.DEPENDENT,
    hypotheses=Hypotheses(
        Null.UNIT_ROOT, ALL_UNIT_ROOTS, "Some units are stationary, around a level or a trend"
    ),
)
_RATIOS = ["ols_c", "gls_c", "ols_ct", "gls_ct"]


@catalogued(_UNION)
def union(
    data: Any,
    *,
    lags: Lags = "maic",
    max_lags: int | None = None,
    quantile: float = 0.05,
    **inference: Unpack[Inference],
) -> Result:
    r"""A unit-root test for when you cannot say whether the series trend. Takes one series too.

    Each unit gets four Dickey-Fuller t-ratios: around a constant and around a trend, each removed
    by OLS and by GLS. Each is divided by the size of its own critical value, and the unit keeps the
    smallest, which is below -1 if any of the four rejects. The statistic is the units' mean, and
    its p-value allows for the choice. The critical values are drawn, so it moves a little with
    `seed`.

    With :math:`t_{ij}` the four ratios of a unit and :math:`c_{ij}` their critical values,

    .. math::
        U = \frac{1}{N} \sum_i \min_j \frac{t_{ij}}{|c_{ij}|}.

    Small values reject.

    Parameters
    ----------
    quantile : float
        The level of the critical values that scale the t-ratios, from 0.01 to 0.25.

    Returns
    -------
    Result
        ``units`` has the four t-ratios, and ``details["scales"]`` has what each was divided by.

    See Also
    --------
    ips : Has more power if you know whether the series trend.
    fisher : Combines DF-GLS tests too.

    References
    ----------
    Smeekes, S. and Taylor, A. M. R. (2012). Bootstrap union tests for unit roots in the presence of
    nonstationary volatility. *Econometric Theory* 28, 422-456.

    Examples
    --------
    >>> around_lines = pr.simulate.autoregressive(10, 60, root=0.5) + np.arange(60)[:, None]
    >>> pr.union(around_lines, reps=199).pvalue < 0.05
    True
    """
    level = number("quantile", quantile, 0.01, 0.25)
    job = prepare(_UNION, data, None, inference, lags=lags, max_lags=max_lags, quantile=level)

    def finish(raw: dict[str, Any]) -> None:
        raw["details"]["scales"] = pd.DataFrame(raw["tables"]["scales"], job.y.units, _RATIOS)

    return run(_UNION, job, lambda options: _core.union_test(options, level), finish)
