"""Beside other programs, each with its own default threads."""

from functools import partial

import numpy as np

import panelroots as pr
import rlink
from batched_numpy import cips_null
from docs_tables import markdown
from error_kinds import error_correcting
from timing import best, once, shown
from workloads import AIC, FIXED, autoregressive, walks


def in_r(code, data):
    """The R call alone, with its input already converted."""
    session = rlink.session()
    session.globalenv["m"] = rlink._to_r(data)
    session.r("long <- as_pseries(m); wide <- as.data.frame(m)")
    return lambda: session.r(f"invisible({code})")


def gsadf_by_loop(y, min_window):
    """One regression for each window."""
    rows = np.column_stack([y[:-1], np.ones(len(y) - 1), np.diff(y)])
    ends = range(min_window, len(rows) + 1)
    return max(t_ratio(rows[start:end]) for end in ends for start in range(end - min_window + 1))


def t_ratio(rows):
    x, y = rows[:, :-1], rows[:, -1]
    inverse = np.linalg.inv(x.T @ x)
    b = inverse @ (x.T @ y)
    e = y - x @ b
    return b[0] / np.sqrt(inverse[0, 0] * (e @ e) / (len(y) - len(b)))


def single_series_cases():
    from statsmodels.tsa.stattools import coint

    y, x = np.ascontiguousarray(walks(2, 500).T)
    bubbles = "`gsadf`, statistic, T=500", partial(pr.gsadf, y, min_window=45, method="none")
    if rlink.version("exuber"):
        peer = "exuber", lambda: in_r("exuber::radf(m, minw = 45)", y[:, None])
    else:
        peer = "numpy loop", lambda: partial(gsadf_by_loop, y, 45)
    return [
        (*bubbles, *peer),
        (
            "`engle_granger`, formula, AIC up to 18, T=500",
            partial(pr.engle_granger, y, x, lags="aic", max_lags=18, method="asymptotic"),
            "statsmodels",
            lambda: partial(coint, y, x, maxlag=18, autolag="aic"),
        ),
    ]


def peers():
    import tsecon

    large, small = walks(1000, 250), walks(100, 100)
    by_unit = np.ascontiguousarray(large.T)
    their_ips = partial(tsecon.panel_unit_root, by_unit, test="ips")
    purtest = 'purtest({}, test = "ips", exo = "intercept", lags = "SIC", pmax = {})'
    replications = (
        "10,000 CIPS replications, 105 × 50, 4 lags, k=1",
        partial(pr.critical_values, "cips", n_units=50, nobs=100, lags=4, k=1),
    )
    cases = [
        (
            "`ips`, formula, AIC up to 8, 250 × 1,000",
            partial(pr.ips, large, **AIC),
            "tsecon",
            lambda: partial(their_ips, lags="aic", max_lags=8),
        ),
        (
            "`ips`, formula, 2 lags, 250 × 1,000",
            partial(pr.ips, large, **FIXED),
            "tsecon",
            lambda: partial(their_ips, lags=2),
        ),
        (
            "`ips`, default call, 100 × 100",
            partial(pr.ips, small),
            "plm, no calibration",
            lambda: in_r(purtest.format("wide", 8), small),
        ),
        (
            "`ips`, default call, 250 × 1,000",
            partial(pr.ips, large),
            "plm, no calibration",
            lambda: in_r(purtest.format("wide", 10), large),
        ),
        (
            "`cips`, statistic, 2 lags, 100 × 100",
            partial(pr.cips, small, lags=2, method="none"),
            "plm",
            lambda: in_r('cipstest(long, lags = 2, type = "drift")', small),
        ),
        (*replications, "batched numpy", lambda: partial(cips_null, 50, 100, 4, 1, 10_000, False)),
        (*replications, "tuned numpy", lambda: partial(cips_null, 50, 100, 4, 1, 10_000, True)),
    ]
    y, (x,) = error_correcting(np.random.default_rng(0), 100, 100)
    as_units = list(y.T.copy()), list(x.T[:, :, None].copy())
    # plm takes the lags as regressors, and then adds their means: one lag of the means.
    cmg = (
        'pmg(y ~ lag(y) + x + lag(x), model = "cmg", data = pdata.frame(data.frame(id = c(col(m[, '
        "1:100])), t = 1:100, y = c(m[, 1:100]), x = c(m[, 101:200]))))"
    )
    cases += [
        (
            "`panel_ardl`, formula, 100 × 100",
            partial(pr.panel_ardl, y, x, method="asymptotic"),
            "tsecon",
            lambda: partial(tsecon.panel_pmg, *as_units),
        ),
        (
            "`cs_ardl`, formula, 100 × 100",
            partial(pr.cs_ardl, y, x, mean_lags=1, method="asymptotic"),
            "plm",
            lambda: in_r(cmg, np.hstack([y, x])),
        ),
    ]
    cases += single_series_cases()
    if all(map(rlink.version, rlink.Recorded.PACKAGES)):
        rlink.session().r("suppressMessages({library(CADFtest); library(punitroots)})")
        few, search = walks(10, 100), {"max_lags": 4, "x_lags": 2, "method": "asymptotic"}
        same = 'type = "drift", max.lag.y = 4, max.lag.X = 2, criterion = "BIC"'
        pair = np.column_stack([few[1:, 0], np.diff(few[:, 1])])
        cases += [
            (
                "`hansen_cadf`, BIC search, T=100",
                partial(pr.hansen_cadf, *pair.T, **search),
                "CADFtest",
                lambda: in_r(f"CADFtest(ts(m[, 1]), ts(m[, 2]), {same})", pair),
            ),
            (
                "`pcadf`, formula, BIC search, 100 × 10",
                partial(pr.pcadf, few, "pc", **search),
                "punitroots",
                lambda: in_r(f'pCADFtest(ts(m), covariates = "PC", {same})', few),
            ),
        ]
    rows = []
    for task, ours, peer, make_theirs in cases:
        one, two, theirs = best(partial(ours, threads=1), partial(ours, threads=2), make_theirs())
        rows.append(
            [
                task,
                peer,
                shown(theirs),
                shown(one),
                shown(two),
                f"{theirs / one:,.1f}×",
                f"{theirs / two:,.1f}×",
            ]
        )
    return markdown(
        ["Task (T × N)", "Peer", "Peer's time", "1 thread", "2 threads", "Ratio, 1", "Ratio, 2"],
        rows,
        2,
    )


def _borderline(count):
    """Panels of 250 × 1,000 whose formula p-value is between 3% and 7%."""
    panels = (autoregressive(1000, 250, 0.9993, seed) for seed in range(1000))
    near = (y for y in panels if 0.03 < pr.ips(y, **AIC).pvalue < 0.07)
    return [next(near) for _ in range(count)]


def calibrated():
    import tsecon

    kinds = {
        "21 null panels": [autoregressive(1000, 250, 1.0, seed) for seed in range(21)],
        "5 stationary panels, root 0.95": [autoregressive(1000, 250, 0.95, k) for k in range(5)],
        "5 borderline panels": _borderline(5),
    }
    rows = []
    for name, panels in kinds.items():
        results, ours, theirs = [], [], []
        for y in panels:
            call = partial(pr.ips, y, lags="aic", max_lags=8, threads=1)
            results.append(call())
            ours.append(once(call))
            by_unit = np.ascontiguousarray(y.T)
            theirs.append(
                once(partial(tsecon.panel_unit_root, by_unit, test="ips", lags="aic", max_lags=8))
            )
        one, peer = np.median(ours), np.median(theirs)
        reps = np.median([result.options["reps"] for result in results])
        rows.append([name, f"{reps:,.0f}", shown(one), shown(peer), f"{peer / one:.2f}×"])
    header = ["Default `ips`, medians", "Replications", "1 thread", "tsecon", "Ratio"]
    return f"{markdown(header, rows)}\n\n{_beside_bootur()}"


def _beside_bootur():
    if not rlink.version("bootUR"):
        return "bootUR is not installed in this R, so it was not timed."
    y, reps = walks(100, 250), 199
    settings = {
        "Each with its default options": ({}, ""),
        "Both with an intercept, and AIC up to 8": (
            {"lags": "aic", "max_lags": 8},
            'union = FALSE, detrend = "OLS", deterministics = "intercept", criterion = "AIC",'
            " criterion_scale = FALSE, max_lag = 8, ",
        ),
    }
    rows = []
    for name, (own, theirs) in settings.items():
        code = (
            f"suppressWarnings(bootUR::boot_panel(m, B = {reps}, {theirs}"
            "show_progress = FALSE, do_parallel = FALSE))"
        )
        ours = partial(pr.ips, y, reps=reps, threads=1, **own)
        one, longer, peer = best(ours, partial(ours, reps=11 * reps), in_r(code, y))
        further = peer / (reps + 1) / ((longer - one) / (10 * reps))
        rows.append([name, shown(one), shown(peer), f"{peer / one:,.0f}×", f"{further:,.0f}×"])
    peer_name = f"bootUR {rlink.version('bootUR')}'s `boot_panel`"
    header = [f"{reps} replications of 250 × 100, 1 thread", "`ips`", peer_name, "Ratio"]
    return markdown([*header, "For each further replication"], rows)
