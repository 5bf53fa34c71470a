"""Default calls: what a user waits for."""

from functools import partial

import numpy as np

import panelroots as pr
from docs_tables import markdown
from error_kinds import error_correcting
from timing import best, shown
from workloads import daily, macro, micro, walks


def _on_threads(name, task, seconds=10):
    one, two = best(partial(task, threads=1), partial(task, threads=2), seconds=seconds)
    return [name, shown(one), shown(two), f"{one / two:.2f}×"]


def defaults():
    kinds = {"Macro, 60 × 30": macro, "Daily, 2,500 × 500": daily, "Micro, 10 × 20,000": micro}
    rows = []
    for kind, make in kinds.items():
        y, x = make(0), make(1)
        tasks = {
            "ips": partial(pr.ips, y),
            "cips": partial(pr.cips, y),
            "pedroni": partial(pr.pedroni, y, x),
            "diagnose": partial(pr.diagnose, y),
        }
        if make is macro:
            tasks["persistence"] = partial(pr.persistence, y)
        rows += [[kind, *_on_threads(f"`{name}`", task)] for name, task in tasks.items()]
    return markdown(["Panel (T × N)", "Call", "1 thread", "2 threads", "Gain"], rows, 2)


def simulation():
    parity = pr.Panel(pr.datasets.parity(), "q", unit="country", time="time")
    prices = daily()[-500:, :100]
    related = error_correcting(np.random.default_rng(0), 30, 60)
    estimators = (pr.panel_ardl, pr.cs_ardl, pr.cs_dl, pr.fmols, pr.dols, pr.cce, pr.amg)
    tasks = {
        "`ips`, 60 × 30": partial(pr.ips, related[0]),
        **{f"`{fit.__name__}`, 60 × 30": partial(fit, *related) for fit in estimators},
        "`ips`, 100 × 100, 9,999 replications": partial(pr.ips, walks(100, 100), reps=9999),
        "`cips`, 100 × 50, 9,999 replications": partial(pr.cips, walks(50, 100), reps=9999),
        "`ips`, the parity data, 104 × 17": partial(pr.ips, parity),
        "`westerlund`, 48 × 17": partial(pr.westerlund, walks(17, 48), walks(17, 48, seed=1)),
        "`rolling(ips)`, 51 windows of 250 × 100 prices": partial(
            pr.rolling, pr.ips, prices, window=250, step=5, bad_units="drop"
        ),
    }
    rows = [_on_threads(name, task, seconds=2) for name, task in tasks.items()]
    return markdown(["Task (T × N)", "1 thread", "2 threads", "Gain"], rows)
