"""The test against explosive episodes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .. import _core
from .._options import Inference, integer
from .._results.result import Result
from .catalogue import Entry, Family, Hypotheses, Null, catalogued
from .run import prepare, run, share_pvalue

if TYPE_CHECKING:
    from typing_extensions import Unpack

_GSADF = Entry(
    "gsadf",
    "GSADF test",
    short="GSADF",
    citation="Phillips, Shi and Yu (2015)",
    family=Family.BUBBLES,
    hypotheses=Hypotheses(
        Null.OTHER, "There is a unit root throughout", "Some periods are explosive"
    ),
)


def _episodes(found: Any, periods: pd.Index[Any]) -> pd.DataFrame:
    start, peak, end, duration, sign = np.reshape(found, (-1, 5)).astype(int).T
    labels = periods.to_flat_index()
    return pd.DataFrame(
        {
            "start": labels[start],
            "peak": labels[peak],
            "end": labels[end],
            "duration": duration,
            "direction": np.where(sign > 0, "up", "down"),
        }
    )


@catalogued(_GSADF)
def gsadf(
    y: Any, *, min_window: int | None = None, lags: int = 0, **inference: Unpack[Inference]
) -> Result:
    r"""The test for bubbles in one series or a panel, with the dates of the explosive episodes.

    With :math:`ADF_{s,t}` the ADF t-ratio, with an intercept, on the window from s to t,

    .. math::
        BSADF_t = \max_s ADF_{s,t}, \qquad GSADF = \max_t BSADF_t.

    A panel's :math:`BSADF_t` is the mean over the units that have one in period t. Large values
    reject. An episode is a run of at least round(ln T) periods in which :math:`BSADF_t` is above
    its threshold, which comes from the replications behind the p-value. A fall that gathers speed
    is explosive too. ``method="simulated"`` gives the paper's critical values, which a drift,
    autocorrelated changes or rising volatility exceed far too often.

    Parameters
    ----------
    y : DataFrame, Series, array or Panel
        One series, or a wide table with a column for each unit; or a long table, with `value`
        naming the column to test. NaN marks a missing value.
    min_window : int, optional
        The fewest rows in a window's regression. The default is floor(0.01 T + 1.8 sqrt(T)) for
        the T observations of the longest unit, and at least `lags` + 5.
    lags : int
        The number of lagged differences in every window. The default p-value allows for serial
        correlation without them.

    Returns
    -------
    Result
        Its rows are gsadf, and sadf, whose windows all begin at the first period. ``details`` has
        min_window, min_duration and the sequence bsadf. After replications it has the sequence
        threshold too, and episodes, a table of each one's start, peak, end, duration and direction.

    See Also
    --------
    adf : Tests the same null against stationarity.
    batch : Tests many series, each on its own.

    References
    ----------
    Phillips, Shi and Yu (2015). Testing for multiple bubbles: historical episodes of exuberance and
    collapse in the S&P 500. *International Economic Review* 56.

    Pavlidis, Yusupova, Paya, Peel, Martínez-García, Mack and Grossman (2016). Episodes of
    exuberance in housing markets: in search of the smoking gun. *Journal of Real Estate Finance and
    Economics* 53.

    Examples
    --------
    >>> price = pr.simulate.random_walks(1, 200)[:, 0]
    >>> price[120:150] += 1.13 ** np.arange(30)
    >>> result = pr.gsadf(price)
    >>> result.reject(), result.details["episodes"]["end"].tolist()
    (True, [149])
    """
    rows = 0 if min_window is None else integer("min_window", min_window, 1, 10**8)
    job = prepare(_GSADF, y, None, inference, min_window=min_window, lags=integer("lags", lags))

    def finish(raw: dict[str, Any]) -> None:
        details, tables, periods = raw["details"], raw["tables"], job.y.periods
        details.update({name: int(details[name]) for name in ("min_window", "min_duration")})
        tested = ~np.isnan(tables["bsadf"].ravel())
        for name in ("bsadf", "threshold"):
            if name in tables:
                details[name] = pd.Series(tables[name].ravel()[tested], periods[tested], name=name)
        if job.y.n_units == 1:
            share_pvalue(raw)
        if "episodes" in tables:
            details["episodes"] = _episodes(tables["episodes"], periods)

    return run(_GSADF, job, lambda options: _core.gsadf(options, rows), finish)
