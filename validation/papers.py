"""Reproduces the founding papers' tables, and compares them within Monte Carlo error.

    python validation/papers.py --quick                 the few figures stored in published.csv
    python validation/papers.py --reference DIR [--every K] [--write-docs] [TABLE ...]

DIR holds the full tables as CSV (see docs/validation.md). Tables that it lacks fall back to the
stored figures. --every K takes one design in K.
"""

import argparse
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path
from statistics import NormalDist

import numpy as np
import pandas as pd

import panelroots as pr
from docs_tables import markdown, publish
from panelroots import _core
from panelroots._options import TRENDS

simulate = pr.simulate
KEYS = ["table", "statistic", "trend", "nobs", "units", "lags", "k", "process"]
#: A figure agrees if it is within this many standard errors, after allowing for its rounding.
LIMIT = 3.5
LLC_REPS = 2000


def load(folder):
    """One row a figure: KEYS, which fix the design, then what (a level or a name) and value."""
    stored = pd.read_csv(
        Path(__file__).with_name("published.csv"), comment="#", keep_default_na=False
    )
    if folder is None:
        return stored

    def read(name, **renamed):
        return pd.read_csv(Path(folder) / f"{name}.csv", keep_default_na=False).rename(
            columns={"level": "what", "rate": "value", **renamed}
        )

    adjustments = (
        read("llc2002_table2_adjustments")
        .query("nobs < 1000")
        .melt(["trend", "nobs"], ["mu", "sigma"], "what")
    )
    llc = read("llc2002_tables3_4_size_power", kind="process")
    critical = read("pesaran2007_critical_values")
    psy, psy_rates = read("psy2013_critical_values"), read("psy2013_size_power")
    full = pd.concat(
        [
            adjustments.assign(table="LLC 2", statistic="llc", units=250),
            llc.assign(
                table=llc["process"].map({"size": "LLC 3", "power": "LLC 4"}), statistic="llc"
            ),
            critical.assign(
                table=critical["statistic"].map({"cadf": "Pesaran 1", "cips": "Pesaran 3"})
            ),
            read("pesaran2007_cadf_moments", moment="what").assign(
                table="Pesaran 2", statistic="cadf"
            ),
            psy.assign(table=psy["statistic"].map({"cips": "PSY B1-B2", "csb": "PSY B3-B4"})),
            psy_rates.assign(
                table="PSY 1-3",
                k=1,
                what=0.05,
                process=psy_rates["kind"] + " " + psy_rates["serial_correlation"],
            ),
        ]
    ).fillna({"lags": 0, "k": 0, "process": ""})
    return pd.concat([full, stored[~stored["table"].isin(full["table"])]])[[*KEYS, "what", "value"]]


def quantile_with_error(draws, level, independent):
    """The standard error is for `independent` draws, ours and the paper's together."""
    width = level / 2
    low, middle, high = np.quantile(draws, [level - width, level, level + width])
    return middle, (high - low) / (2 * width) * np.sqrt(level * (1 - level) / independent)


def combined(*counts):
    return 1 / sum(1 / count for count in counts)


def unit_draws(test, trend, nobs, units, panels):
    """The units' own statistics on null panels."""
    options = _core.Options([TRENDS[trend]], _core.LagRule.fixed, [0])
    statistic = (
        _core.single_series(options, _core.UnitTest.adf)
        if test == "df"
        else _core.cips(options, _core.Averaging([], [], False, False), False)
    )
    return _core.null_unit_statistics(statistic, np.zeros((nobs + 1, units)), panels, 1)


def llc_parts(trend, nobs, units, seeds, stationary=False):
    """The unadjusted t of equation 12 in each panel, and what multiplies its mean adjustment."""
    # Table 2 takes its bandwidth from the rows, where the default counts periods.
    options = {"trend": trend, "lags": 0, "bandwidth": round(3.21 * nobs ** (1 / 3))}
    parts = []
    for seed in seeds:
        y = simulate.levin_lin_chu(units, nobs + 1, seed, stationary=stationary)
        # Table 4 shows the adjusted t at N=1 too. Two copies of a series give sqrt(2) times it.
        copies = 2 if units == 1 else 1
        found = pr.llc(np.tile(y, copies), method="none", threads=1, **options).details
        t = found["unadjusted_t"] / np.sqrt(copies)
        scale = units * nobs * found["deviation_ratio"] * found["delta"] / t / found["variance"]
        parts.append([t, scale])
    return np.transpose(parts)


@cache
def llc_moments(trend, nobs):
    t, scale = llc_parts(trend, nobs, 250, range(1000, 1000 + LLC_REPS))
    mu = np.mean(t / scale)
    return mu, np.std(t - mu * scale)


def llc_adjustments(d, what):
    mu, sigma = llc_moments(d.trend, d.nobs)
    # The paper gives 0.007 and 0.011 as bounds on its own standard errors.
    found = {
        "mu": (mu, 0.007 / 2),
        "sigma": (sigma, np.hypot(0.011 / 2, sigma / np.sqrt(2 * LLC_REPS))),
    }
    return [found[name] for name in what]


def with_errors(rates, *reps):
    bounded = np.clip(rates, 0.004, 0.996)
    return list(zip(rates, np.sqrt(bounded * (1 - bounded) / combined(*reps)), strict=True))


def rates(found, what, paper_reps, row=None):
    ours = [found.rejection_rate(float(level), row) for level in what]
    return with_errors(ours, found.reps, paper_reps)


def llc_rates(d, what):
    """As in the paper, the adjustments are those of the same program's Table 2."""
    mu, sigma = llc_moments(d.trend, d.nobs)
    t, scale = llc_parts(d.trend, d.nobs, d.units, range(1000), d.process == "power")
    adjusted = (t - mu * scale) / sigma
    ours = [np.mean(adjusted <= NormalDist().inv_cdf(float(level))) for level in what]
    return with_errors(ours, len(adjusted), LLC_REPS, 10_000)


def regression_rows(d):
    """The T of Pesaran's Tables 1 to 3 counts periods: at T=10 nine rows match, and ten do not."""
    return d.nobs - (d.table in ("Pesaran 1", "Pesaran 2", "Pesaran 3"))


def unit_law(d, what):
    panels = max(1000, 50_000 // d.units)
    draws = unit_draws(d.statistic, d.trend, regression_rows(d), d.units, panels)
    independent = combined(draws.size / (1 + 0.1 * d.units), 50_000)
    error = draws.std() / np.sqrt(independent)
    correlation = (draws.sum(axis=1).var() / draws.var() / d.units - 1) / (d.units - 1)
    moments = {
        "mean": (draws.mean(), error),
        "sd": (draws.std(), error * 1.5),
        "correlation": (correlation, 1 / np.sqrt(50_000) * 1.3),
    }
    return [
        moments.get(name) or quantile_with_error(draws, float(name), independent) for name in what
    ]


def critical_values(d, what):
    reps = 10_000
    found = pr.critical_values(
        d.statistic,
        n_units=d.units,
        nobs=regression_rows(d),
        trend=d.trend,
        lags=d.lags,
        k=d.k,
        reps=reps,
        threads=1,
    )
    deviation = (found[0.10] - found[0.01]) / 1.045
    paper = 10_000 if d.table == "PSY B1-B2" else 50_000
    density = {0.01: 0.0267, 0.05: 0.1031, 0.10: 0.1755}
    levels = map(float, what)
    return [
        (found[a], deviation / density[a] * np.sqrt(a * (1 - a) / combined(reps, paper)))
        for a in levels
    ]


def pesaran_rates(d, what):
    kind, dependence, serial = d.process.split()
    process = partial(
        simulate.pesaran,
        d.units,
        d.nobs + d.lags + 1,
        dependence=dependence,
        serial=serial,
        stationary=kind == "power",
    )
    test, row = {"ips": (pr.ips, None), "z": (pr.fisher, None), "cips": (pr.cips, None)}.get(
        d.statistic, (pr.cips, d.statistic)
    )
    found = simulate.experiment(test, process, 1000, lags=d.lags, method="simulated", threads=1)
    # The paper seems to hold each experiment's parameters fixed, which adds to its error.
    return rates(found, what, 1000 if kind == "size" and test is pr.cips else 250, row)


def psy_rates(d, what):
    kind, serial = d.process.split()
    lags = int(4 * (d.nobs / 100) ** 0.25)
    process = partial(
        simulate.pesaran_smith_yamagata,
        d.units,
        d.nobs + lags + 1,
        serial=serial,
        trend=d.trend,
        stationary=kind == "power",
    )
    found = simulate.experiment(
        d.statistic,
        process,
        500,
        trend=d.trend,
        lags=lags,
        threads=1,
        options={"reps": 3999},
        method="simulated",
    )
    return rates(found, what, 1400)  # 2,000 replications, and the error of both critical values


REPRODUCE = {
    "LLC 2": (llc_adjustments, 0.0005),
    "LLC 3": (llc_rates, 0.0005),
    "LLC 4": (llc_rates, 0.005),
    "Pesaran A": (unit_law, 0.005),
    "Pesaran 1": (unit_law, 0.005),
    "Pesaran 2": (unit_law, 0.005),
    "Pesaran 3": (critical_values, 0.005),
    "Pesaran 4-6": (pesaran_rates, 0.0005),
    "PSY B1-B2": (critical_values, 0.005),
    "PSY B3-B4": (critical_values, 0.0005),
    "PSY 1-3": (psy_rates, 0.0),
}


def compare(figures):
    """The figures of one design, with ours beside them."""
    design = figures.iloc[0][KEYS].apply(lambda v: v if isinstance(v, str) else int(v))
    reproduce, rounding = REPRODUCE[design.table]
    try:
        ours, error = np.transpose(reproduce(design, list(figures["what"])))
    except pr.PanelDataError:  # fewer than three degrees of freedom
        ours = error = np.nan
    return figures.assign(
        ours=ours, z=np.maximum(abs(ours - figures["value"]) - rounding, 0) / error
    )


def power_by_rho2(reps):
    """Costantini and Lupi's finding: size-adjusted power rises as rho2 falls."""
    rows = []
    for number in range(1, 7):
        process = partial(simulate.costantini_lupi, 10, 100, experiment=number)
        null, power = (
            simulate.experiment(
                pr.pcadf,
                partial(process, n_stationary=count),
                reps,
                x_lags=1,
                method="asymptotic",
                check_covariates=False,
            )
            for count in (0, 2)
        )
        adjusted = np.mean(power.statistics <= np.quantile(null.statistics, 0.05))
        rows.append(
            [
                np.mean([process(seed).rho2 for seed in range(20)]),
                number,
                null.rejection_rate(),
                adjusted,
            ]
        )
    rows.sort(reverse=True)
    table = markdown(
        ["Experiment", "True rho2", "Size", "Size-adjusted power"],
        [[n, f"{r:.2f}", f"{s:.3f}", f"{p:.3f}"] for r, n, s, p in rows],
    )
    power = [row[-1] for row in rows]
    return table, power[-1] > power[0] + 0.2 and min(np.diff(power)) > -3 * np.sqrt(0.5 / reps)


def summary(found):
    rows = []
    for table in filter(set(found["table"]).__contains__, REPRODUCE):
        part = found[found["table"] == table].dropna(subset="z")
        gap = abs(part["ours"] - part["value"])
        rows.append(
            [
                table,
                len(part),
                int((part["z"] <= LIMIT).sum()),
                f"{gap.median():.3f}",
                f"{gap.max():.3f}",
            ]
        )
    text = markdown(
        ["Table", "Figures", "Within Monte Carlo error", "Median gap", "Largest gap"], rows
    )
    five = found[(found["what"].astype(str) == "0.05") & (found["nobs"] >= 30)]
    cips, csb = (
        five[five["table"].isin(["Pesaran 3", "PSY B1-B2"])],
        five[five["table"] == "PSY B3-B4"],
    )
    for name, gap, bound in (
        ("CIPS", abs(cips["ours"] - cips["value"]), 0.025),
        ("CSB", abs(csb["ours"] / csb["value"] - 1), 0.015),
    ):
        if gap.count():
            form = "{:.3f}" if name == "CIPS" else "{:.1%}"
            text += (
                f"\n\n{name} 5% critical values with nobs ≥ 30: {(gap <= bound).sum()} of"
                f" {gap.count()} within {form.format(bound)}; the largest gap is"
                f" {form.format(gap.max())}."
            )
    return text


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", default=list(REPRODUCE))
    parser.add_argument("--reference")
    parser.add_argument("--every", type=int, default=1)
    parser.add_argument("--quick", action="store_true")
    parser.add_argument("--write-docs", action="store_true")
    parser.add_argument("--save", help="a CSV file for every figure beside ours")
    args = parser.parse_args()
    published = load(None if args.quick else args.reference)
    published = published[published["table"].isin(args.tables)]
    if args.quick:
        published = published[
            (published["table"] != "Pesaran 4-6") | (published["nobs"] * published["units"] == 500)
        ]
    designs = [group for _, group in published.groupby(KEYS)][:: args.every]
    with ProcessPoolExecutor() as pool:
        results = pd.concat(pool.map(compare, designs))
    if args.save:
        results.to_csv(args.save, index=False)
    misses = results[results["z"] > LIMIT]
    print(misses.nlargest(30, "z").round(3).to_string(index=False) if len(misses) else "")
    publish("validation.md", "papers", summary(results), args.write_docs)
    rho2_table, rises = power_by_rho2(300 if args.quick else 2500)
    publish("validation.md", "rho2", rho2_table, args.write_docs)
    sys.exit(0 if rises and len(misses) <= 0.01 * len(results) else "outside Monte Carlo error")
