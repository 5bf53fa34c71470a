"""Cointegration tests that need no long-run variance: variance ratios, and Johansen's ranks."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import pandas as pd

from .. import _core
from .._errors import OptionError, counted, quietly
from .._options import Inference, Lags, TrendName, flag, integer
from .._panel.align import Match
from .._results.result import Result
from .catalogue import SOME_COINTEGRATED, Entry, Family, Hypotheses, Need, Null, catalogued
from .idle import Idle
from .run import prepare, run

if TYPE_CHECKING:
    from typing_extensions import Unpack

_WESTERLUND_VR = Entry(
    "westerlund_vr",
    "Westerlund variance-ratio test",
    short="VR",
    citation="Westerlund (2005)",
    family=Family.COINTEGRATION,
    hypotheses=SOME_COINTEGRATED,
    needs=Need.REGRESSORS,
    match=Match.EXACT,
    conventions=("stata",),
)


@catalogued(_WESTERLUND_VR)
def westerlund_vr(
    y: Any,
    x: Any,
    *,
    trend: TrendName = "c",
    deterministic: Any = None,
    demean: bool = False,
    **inference: Unpack[Inference],
) -> Result:
    r"""Variance ratios of each unit's residuals: Stata's ``xtcointtest westerlund``.

    There are no lags and no kernel to choose.

    With :math:`e_{it}` the residuals of a unit's regression of y on x, and :math:`S_{it}` their
    partial sums, the group row standardises

    .. math::
        VR = \frac{1}{N} \sum_i \frac{\sum_t S_{it}^2}{T^2 \sum_t e_{it}^2}.

    Returns
    -------
    Result
        Its rows, standardised, are group (Stata's "some panels") and panel ("all panels").
        ``details`` has them raw. Small values reject.

    See Also
    --------
    westerlund : Tests for error correction.
    pedroni : Tests the same residuals for unit roots.

    References
    ----------
    Westerlund, J. (2005). New simple tests for panel cointegration. *Econometric Reviews* 24,
    297-316.

    Examples
    --------
    >>> y, x, _ = pr.simulate.cointegrated(10, 60)
    >>> pr.westerlund_vr(y, x, reps=199).pvalue < 0.05
    True
    """
    job = prepare(
        _WESTERLUND_VR, y, x, inference, trend=trend, deterministic=deterministic, demean=demean
    )
    return run(_WESTERLUND_VR, job, _core.westerlund_vr)


_JOHANSEN_FISHER = Entry(
    "johansen_fisher",
    "Johansen-Fisher test",
    short="Johansen",
    citation="Johansen (1991) and Maddala and Wu (1999)",
    family=Family.COINTEGRATION,
    hypotheses=SOME_COINTEGRATED,
    needs=Need.REGRESSORS,
    match=Match.EXACT,
    idle=(Idle(("all_ranks",), lambda o, _: o["method"] == "none", "there are no p-values"),),
)


@catalogued(_JOHANSEN_FISHER)
def johansen_fisher(
    y: Any,
    x: Any,
    *,
    trend: TrendName = "c",
    deterministic: Any = None,
    restricted: bool = True,
    lags: Lags = 1,
    rank: int = 0,
    all_ranks: bool = False,
    **inference: Unpack[Inference],
) -> Result:
    r"""Johansen's tests of the number of long-run relations among y and x, combined over units.

    To count the relations, pass ``all_ranks=True``, which tests the ranks from 0 upward. The count
    is the first that is not rejected.

    With z the vector of y and x, a unit's number of relations is the rank of :math:`\Pi_i` in

    .. math::
        \Delta z_{it} = \Pi_i z_{i,t-1} + \sum_{j=1}^{p} \Gamma_{ij} \Delta z_{i,t-j} + A_i d_t
        + e_{it}.

    Parameters
    ----------
    restricted : bool
        Whether the last deterministic term enters only the long-run relations. False, with
        ``trend="c"``, suits series that drift.
    lags : int, or one for each unit
        The number of lagged differences, which is one fewer than the order of the VAR in levels.
    rank : int
        The null is that no unit has more relations than this.
    all_ranks : bool
        Whether to get p-values for every rank, each from replications of its own null.

    Returns
    -------
    Result
        Its rows trace and max_eigen are each -2 times the sum of the units' log p-values, and
        lr_bar is their standardised mean trace statistic. Large values reject. ``details["ranks"]``
        has the three for every rank, with mean_trace. With `all_ranks` it has their p-values too,
        and ``details["selected_rank"]`` is the first rank that trace does not reject at 5%.

    See Also
    --------
    pedroni : Tests for one relation, with y as the dependent variable.

    References
    ----------
    Johansen, S. (1991). Estimation and hypothesis testing of cointegration vectors in Gaussian
    vector autoregressive models. *Econometrica* 59, 1551-1580.

    Larsson, R., Lyhagen, J. and Löthgren, M. (2001). Likelihood-based cointegration tests in
    heterogeneous panels. *Econometrics Journal* 4, 109-142.

    Maddala, G. S. and Wu, S. (1999). A comparative study of unit root tests with panel data and a
    new simple test. *Oxford Bulletin of Economics and Statistics* 61, 631-652.

    Examples
    --------
    >>> y, x, _ = pr.simulate.cointegrated(10, 60)
    >>> pr.johansen_fisher(y, x, reps=199).pvalue < 0.05
    True
    >>> pr.johansen_fisher(y, x, all_ranks=True, reps=199).details["selected_rank"]
    1
    """
    if lags is None or isinstance(lags, str):
        raise OptionError(f"lags must be a whole number, or one per unit, here; got {lags!r}")
    most, inside = integer("rank", rank), flag("restricted", restricted)
    entry = _JOHANSEN_FISHER
    every = flag("all_ranks", all_ranks)
    model: dict[str, Any] = {"trend": trend, "restricted": inside, "lags": lags}
    model["deterministic"] = deterministic
    job = prepare(entry, y, x, inference, **model, rank=most, all_ranks=every)

    def pvalues_at(other: int) -> list[float]:
        with quietly():  # the first run has warned of whatever the data deserve
            found = run(
                entry,
                prepare(entry, y, x, inference, **model),
                lambda options: _core.johansen_fisher(options, other, inside),
            )
        return [pvalue for _, pvalue in found.rows.values()]

    if most > 0:
        relations = counted(most, "long-run relation")
        null, other = f"No unit has more than {relations}", f"Some units have more than {relations}"
        entry = replace(entry, hypotheses=Hypotheses(Null.OTHER, null, other))

    def finish(raw: dict[str, Any]) -> None:
        table = pd.DataFrame(raw["tables"]["ranks"], columns=[*raw["names"], "mean_trace"])
        if every and raw["pvalues"]:
            pvalues = [raw["pvalues"] if r == most else pvalues_at(r) for r in range(len(table))]
            table[[f"{name}_pvalue" for name in raw["names"]]] = pvalues
            kept = (r for r, row in enumerate(pvalues) if row[0] > 0.05)
            raw["details"]["selected_rank"] = next(kept, len(table))
        raw["details"]["ranks"] = table.rename_axis("rank")

    return run(entry, job, lambda options: _core.johansen_fisher(options, most, inside), finish)
