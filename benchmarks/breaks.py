"""The break tests beside arch's and statsmodels' Zivot-Andrews tests, on one thread.

All choose the lag by BIC up to the same maximum: the peers once, and we at every date.
"""

from functools import partial
from statistics import median

import panelroots as pr
from docs_tables import markdown
from timing import best, once, shown
from workloads import walks


def _compared(task, ours, n_units, n_periods):
    """Medians over null panels. The peers take turns with us, and test the units one by one."""
    from arch.unitroot import ZivotAndrews
    from statsmodels.tsa.stattools import zivot_andrews

    times = []
    for seed in range(11):
        y = walks(n_units, n_periods, seed)
        most = pr.zivot_andrews(y[:, 0], method="none").options["max_lags"]
        peers = (
            lambda s, most=most: ZivotAndrews(s, max_lags=most, method="bic").stat,
            partial(zivot_andrews, maxlag=most, autolag="BIC"),
        )
        theirs = [n_units * min(once(partial(peer, s)) for s in y.T[:3]) for peer in peers]
        times.append([*theirs, *best(partial(ours, y, threads=1), seconds=0.01)])
    *theirs, own = map(median, zip(*times, strict=True))
    return [task, *map(shown, (*theirs, own)), f"{min(theirs) / own:.1f}×"]


def breaks():
    statistic = partial(pr.zivot_andrews, method="none")
    rows = [
        _compared("`zivot_andrews`, statistic, T=500", statistic, 1, 500),
        _compared("`panel_lm`, default call, 60 × 30, beside 30 series", pr.panel_lm, 30, 60),
    ]
    return markdown(["Task (T × N)", "arch", "statsmodels", "1 thread", "Ratio"], rows)
