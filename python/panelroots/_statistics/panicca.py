"""PANIC with cross-section averages for its factors."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import pandas as pd

from .. import _core
from .._options import Bandwidth, Inference, Kernel, Lags, TrendName
from .._panel.align import Match
from .._results.result import Result
from .catalogue import Entry, Family, Need, catalogued
from .factors import IDIOSYNCRATIC, factor_table
from .idle import same_without_intercept
from .run import prepare, run

if TYPE_CHECKING:
    from typing_extensions import Unpack

_PANICCA = Entry(
    "panicca",
    "Reese-Westerlund PANICCA test",
    short="PANICCA",
    citation="Reese and Westerlund (2016)",
    family=Family.DEPENDENT,
    hypotheses=IDIOSYNCRATIC,
    needs=Need.BALANCE,
    match=Match.AVERAGES,
    conventions=("panicr",),
    idle=(same_without_intercept("this test estimates no intercept"),),
)


@catalogued(_PANICCA)
def panicca(
    data: Any,
    x: Any = None,
    *,
    trend: TrendName = "c",
    lags: Lags = "bic",
    max_lags: int | None = None,
    kernel: Kernel = "qs",
    bandwidth: Bandwidth = None,
    **inference: Unpack[Inference],
) -> Result:
    r"""`panic` with cross-section averages as the factors, so that they need not be counted.

    The pooled rows weigh units by their variance, so the units should be on one scale.

    The changes of each unit are regressed on the average changes,

    .. math::
        \Delta y_{it} = a_i \Delta \bar y_t + b_i' \Delta \bar x_t + \Delta e_{it},

    and the residuals are summed to the own parts :math:`e_{it}`, which are tested. Small values
    reject.

    Parameters
    ----------
    x : panel, or a list or dict of panels, optional
        Other variables that the same factors drive. Each allows for one more factor.
    lags : str, int or one for each unit
        The lags in the ADF tests of the units and the factors. The pooled rows use the kernel.

    Returns
    -------
    Result
        Its rows are pb, pa and pmsb. ``details`` has the factors, their factor_tests and the
        idiosyncratic parts.
        ``compat="panicr"`` gives the pooled rows as the R package PANICr does.

    See Also
    --------
    panic : Uses principal components.
    cips : Uses averages too, and takes ragged panels.

    References
    ----------
    Reese, S. and Westerlund, J. (2016). PANICCA: PANIC on cross-section averages. *Journal of
    Applied Econometrics* 31, 961-981.

    Examples
    --------
    >>> y = pr.simulate.autoregressive(15, 60, root=0.6, factor=1)
    >>> pr.panicca(y, reps=199).pvalue < 0.05
    True
    """
    job = prepare(
        _PANICCA,
        data,
        x,
        inference,
        trend=trend,
        lags=lags,
        max_lags=max_lags,
        kernel=kernel,
        bandwidth=bandwidth,
    )

    def finish(raw: dict[str, Any]) -> None:
        names = pd.Index(["mean of y", *(f"mean of {regressor.name}" for regressor in job.x)])
        for name, table in raw["tables"].items():
            raw["details"][name] = factor_table(name, table, job, names)

    return run(_PANICCA, job, _core.panicca, finish)
