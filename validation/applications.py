"""Repeats the applications of the founding papers, for docs/applications.md.

    python validation/applications.py FOLDER [--write-docs] [STUDY ...]

FOLDER holds the authors' data as long CSV tables, which that page describes. Each table shows the
paper's statistic, ours, our textbook p-value and our default one. The page takes an extract of the
longer tables.
"""

import argparse
from itertools import combinations
from pathlib import Path

import pandas as pd

import panelroots as pr
from docs_tables import markdown, publish

PAGE = "applications.md"

#: Pesaran (2007), Table 12: IPS and CIPS by first quarter, for autoregressions of orders 1 to 4.
EXCHANGE_RATES = {
    "1974Q1": [(0.353, -1.694), (-2.006, -2.072), (-1.903, -1.961), (-3.548, -2.154)],
    "1988Q1": [(0.361, -0.979), (-2.400, -1.563), (-1.997, -1.522), (-4.183, -1.788)],
}
#: Pesaran (2007), Table 14: IPS and CIPS by trend and lags, for each of GROUPS.
GROUPS = ["All", "HSD", "HSG", "CLG"]
EARNINGS = {
    ("c", 0): [(-15.11, -3.03), (-8.68, -2.67), (-10.82, -3.03), (-6.61, -3.44)],
    ("c", 1): [(-7.34, -2.30), (-4.83, -2.00), (-5.64, -2.22), (-2.25, -2.68)],
    ("ct", 0): [(-17.73, -3.34), (-7.30, -3.02), (-11.99, -3.32), (-10.89, -3.66)],
    ("ct", 1): [(-7.43, -2.58), (-3.00, -2.30), (-5.05, -2.51), (-4.57, -2.85)],
}
#: Pesaran, Smith and Yamagata (2013), Tables 4 and 5: CIPS and CSB for each set of up to three
#: extra variables, in the order of `subsets`.
INTEREST_RATES = [
    (-2.983, 0.157),
    (-3.347, 0.163), (-3.604, 0.243), (-2.878, 0.169), (-2.866, 0.153), (-3.117, 0.162),
    (-3.603, 0.319), (-3.319, 0.166), (-3.286, 0.158), (-3.318, 0.161), (-3.671, 0.234),
    (-3.457, 0.245), (-3.504, 0.243), (-2.805, 0.165), (-3.354, 0.165), (-3.129, 0.159),
    (-3.545, 0.282), (-3.566, 0.321), (-3.530, 0.284), (-3.257, 0.164), (-3.325, 0.161),
    (-3.286, 0.160), (-3.619, 0.233), (-3.684, 0.240), (-3.365, 0.234), (-3.407, 0.161),
]  # fmt: skip
EQUITY_PRICES = [
    (-2.594, 0.143),
    (-2.819, 0.125), (-2.791, 0.132), (-2.731, 0.142), (-2.759, 0.135), (-2.297, 0.132),
    (-3.022, 0.113), (-2.933, 0.125), (-3.098, 0.122), (-2.416, 0.118), (-2.567, 0.136),
    (-2.711, 0.124), (-2.433, 0.116), (-2.664, 0.135), (-2.494, 0.129), (-2.665, 0.125),
    (-2.716, 0.116), (-3.051, 0.094), (-2.423, 0.106), (-3.044, 0.119), (-2.455, 0.118),
    (-2.965, 0.116), (-2.527, 0.128), (-2.249, 0.116), (-2.624, 0.101), (-2.580, 0.122),
]  # fmt: skip
#: Their Table 6: each variable's statistics with 1 to 4 factors.
FACTOR_TESTS = {
    "rir": {
        "pe": [9.768, 8.826, 8.326, 9.197],
        "pb": [-9.140, -3.405, -3.263, -6.371],
        "pmsb": [-1.804, -1.206, -1.547, -2.124],
        "tb": [-19.187, -18.230, -22.527, -26.613],
        "cpo": [-4.114, -4.124, -4.170, -4.157],
    },
    "eq": {
        "pe": [4.226, 3.231, 3.430, 3.082],
        "pb": [-1.776, -2.232, -2.788, -2.427],
        "pmsb": [-1.349, -1.689, -1.989, -1.778],
        "pp": [-2.084, -1.916, -1.655, -1.217],
        "cpo": [-2.181, -2.019, -1.765, -1.347],
    },
}


def shown(pvalue):
    text = "<0.001" if pvalue < 0.001 else f"{pvalue:.3f}"
    return f"**{text}**" if pvalue <= 0.05 else text


def compared(test, data, row=None, **options):
    """The statistic and its textbook p-value, and the default p-value."""
    textbook, default = test(data, method="asymptotic", **options), test(data, **options)
    row = row or default.headline
    return (*textbook.rows[row], default.rows[row][1])


def cells(paper, found, digits=2):
    statistic, *pvalues = found
    return [f"{paper:.{digits}f}", f"{statistic:.{digits}f}", *map(shown, pvalues)]


def headings(*tests):
    return [h for test in tests for h in (f"{test}: paper", "Ours", "Textbook p", "Default p")]


def ips_and_cips(paper, data, **options):
    tests = zip(paper, (pr.ips, pr.cips), strict=True)
    return [c for figure, test in tests for c in cells(figure, compared(test, data, **options))]


def exchange_rates(folder):
    rates = pr.read_panel(folder / "oecd_real_exchange.csv", "q")
    rows = [
        [start, lags, *ips_and_cips(paper, rates, lags=lags, start=start)]
        for start, figures in EXCHANGE_RATES.items()
        for lags, paper in enumerate(figures)
    ]
    return markdown(["From", "Lags", *headings("IPS", "CIPS")], rows)


def earnings(folder):
    everyone = pd.read_csv(folder / "psid_earnings.csv")
    households = {"All": everyone, **dict(list(everyone.groupby("group")))}
    rows = []
    for (trend, lags), figures in EARNINGS.items():
        options = {"value": "earnings", "trend": trend, "lags": lags, "start": 1973}
        for group, paper in zip(GROUPS, figures, strict=True):
            rows.append([group, trend, lags, *ips_and_cips(paper, households[group], **options)])
    return markdown(["Group", "Trend", "Lags", *headings("IPS", "CIPS")], rows, 2)


def parity(_folder):
    """Costantini and Lupi (2013), Table 2, on the bundled panel."""
    data = pr.datasets.parity()
    data["depreciation"] = data.groupby("country")["ls"].diff()
    search = {"max_lags": 5, "x_lags": 5}
    nominal = {"x": "depreciation", **search}
    unchecked = {**nominal, "check_covariates": False}
    tests = [
        ("Panel ADF", -0.383, 0.351, pr.pcadf, {"max_lags": 5}),
        ("Moon-Perron", -1.134, 0.128, pr.moon_perron, {"n_factors": "bic3", "max_factors": 4}),
        ("pCADF, principal component", -0.672, 0.251, pr.pcadf, {"x": "pc", **search}),
        ("pCADF, depreciation", -4.210, 0.0, pr.pcadf, unchecked),
        ("The same, with our check", -4.210, 0.0, pr.pcadf, nominal),
    ]
    rows = []
    for name, paper, pvalue, test, options in tests:
        theirs, *ours = cells(paper, compared(test, data, value="q", **options))
        rows.append([name, theirs, shown(pvalue), *ours])
    return markdown(["Test", "Paper", "Paper's p", "Ours", "Textbook p", "Default p"], rows)


def subsets(names):
    return [list(subset) for count in range(4) for subset in combinations(names, count)]


def averaged(folder, value, trend, figures, extra, detrended=()):
    """Prints the whole table, and returns its rows with at most one extra variable."""
    data = pd.read_csv(folder / "gvar.csv")
    panels = {name: pr.Panel(data.dropna(subset=name), name) for name in (value, *extra)}
    rows, pvalues = [], []
    for names, paper in zip(subsets(extra), figures, strict=True):
        options = {
            "x": {name: panels[name] for name in names},
            "detrend_x": [name for name in names if name in detrended],
            "trend": trend,
            "lags": 4,
        }
        cips, csb = (compared(test, panels[value], **options) for test in (pr.cips, pr.csb))
        rows.append([", ".join(names) or "None", *cells(paper[0], cips), *cells(paper[1], csb, 3)])
        pvalues.append([*cips[1:], *csb[1:]])
    header = ["Extra variables", *headings("CIPS", "CSB")]
    print(f"\n{markdown(header, rows)}")
    counts = (pd.DataFrame(pvalues) <= 0.05).sum().tolist()
    total = [f"*Rejections in all {len(rows)} sets*", "", "", *counts[:2], "", "", *counts[2:]]
    return markdown(header, [*rows[: len(extra) + 1], total])


def interest_rates(folder):
    extra = ["poil", "rl", "eq", "ep", "gdp"]
    return averaged(folder, "rir", "c", INTEREST_RATES, extra, {"poil", "eq", "ep", "gdp"})


def equity_prices(folder):
    return averaged(folder, "eq", "ct", EQUITY_PRICES, ["poil", "rl", "infl", "ep", "gdp"])


def factor_tests(folder):
    """Prints the whole table, and returns its columns for one and for four factors."""
    data, rows = pd.read_csv(folder / "gvar.csv"), []
    tests = {"tb": pr.moon_perron, "pp": pr.ploberger_phillips, "cpo": pr.cpo}
    for value, trend in (("rir", "c"), ("eq", "ct")):
        panel = pr.Panel(data.dropna(subset=value), value)
        for row, figures in FACTOR_TESTS[value].items():
            options = {"trend": trend} if row in tests else {"trend": trend, "lags": 4}
            rows.append([value, row])
            for count, paper in enumerate(figures, 1):
                found = compared(tests.get(row, pr.panic), panel, row, n_factors=count, **options)
                rows[-1] += cells(paper, found)
    header = ["Variable", "Row", *headings("1 factor", "2 factors", "3 factors", "4 factors")]
    print(f"\n{markdown(header, rows, 2)}")
    return markdown(header[:6] + header[-4:], [row[:6] + row[-4:] for row in rows], 2)


STUDIES = {
    study.__name__: study
    for study in (exchange_rates, earnings, parity, interest_rates, equity_prices, factor_tests)
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("studies", nargs="*", default=list(STUDIES), help=", ".join(STUDIES))
    parser.add_argument("--write-docs", action="store_true")
    args = parser.parse_intermixed_args()
    for name in args.studies:
        if name not in STUDIES:
            parser.error(f"the studies are {', '.join(STUDIES)}; got {name!r}")
        print(f"\n## {name}")
        publish(PAGE, name, STUDIES[name](args.folder), args.write_docs)
