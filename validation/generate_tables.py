"""Regenerates every table compiled into the core, from the library's own simulator.

    python validation/generate_tables.py [unit-roots] [moments] [cointegration] [averages]

It is seeded, so the same files come out on any machine, up to rounding. Reinstall afterwards.
The functional forms must match cpp/src/distributions/surfaces.cpp.
"""

import sys
from pathlib import Path

import numpy as np
from scipy import optimize, special

import averaged_surfaces
from panelroots import _core

TABLES = Path(__file__).resolve().parents[1] / "cpp/src/distributions/tables"
SEED = 2002
PROBITS = np.linspace(-3.8, 3.8, 39)
SMALL_ROWS = range(4, 20)
SURFACE_ROWS = (20, 22, 25, 30, 36, 45, 60, 80, 120, 200, 400)
ADF, GLS, BRIDGE = _core.UnitTest.adf, _core.UnitTest.df_gls, _core.UnitTest.bridge
TRENDS = (_core.Trend.none, _core.Trend.constant, _core.Trend.linear)  # by number of terms
# The unit test, the number of deterministics and the draws, in the order of UnitRootDistribution.
LAWS = [(ADF, terms, 4_000_000) for terms in range(3)] + [
    (GLS, 1, 1_000_000),
    (GLS, 2, 1_000_000),
    (BRIDGE, 0, 1_000_000),
]
MOMENT_LAGS = (0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 13, 20, 21, 40, 41)
MOMENT_DEGREES = (3, 4, 5, 7, 10, 15, 25, 45, 90, 250)
MOMENT_DRAWS, MOMENT_DEGREE = 400_000, 6
COINTEGRATION_DRAWS = 30_000


def t_ratios(test, terms, rows, lags, draws):
    statistic = _core.single_series(
        _core.Options([TRENDS[terms]], _core.LagRule.fixed, [lags]), test
    )
    design = np.zeros((rows + lags + 1, 200))
    seed = SEED + 10_000 * (test.value + 4 * terms + 12 * (rows + 1000 * lags))
    return _core.null_unit_statistics(statistic, design, draws // 200, seed).ravel()


def quantiles(test, terms, rows, draws):
    fewest = 4 + (terms if test == ADF else 0)
    ordered = np.sort(t_ratios(test, terms, max(rows, fewest), 0, draws))
    return ordered[(special.ndtr(PROBITS) * draws).astype(int)]


def write(name, values, description, digits=6):
    """One line for each innermost row; braces are left to the compiler."""
    rows = np.reshape(values, (-1, np.shape(values)[-1]))
    lines = [" ".join(f"{value:.{digits}g}," for value in row) for row in rows]
    head = f"// Written by validation/generate_tables.py, seed {SEED}: {description}."
    (TABLES / f"{name}.inc").write_text("\n".join([head, *lines, ""]))


def hansen_table(limit):
    """Quantiles of rho DF + sqrt(1 - rho^2) Z by quadrature, less the chord, fitted in rho."""
    from scipy.interpolate import PchipInterpolator

    z = np.linspace(-7, 7, 2801)
    weights = np.exp(-z * z / 2) / np.exp(-z * z / 2).sum()
    inside = np.clip(z, PROBITS[0], PROBITS[-1])
    slopes = np.where(z < 0, limit[1] - limit[0], limit[-1] - limit[-2]) / 0.2
    dickey_fuller = PchipInterpolator(PROBITS, limit)(inside) + slopes * (z - inside)

    def quantile(rho, probit):
        def excess(t):
            mixed = special.ndtr((t - rho * dickey_fuller) / np.sqrt(1 - rho * rho))
            return weights @ mixed - special.ndtr(probit)

        return optimize.brentq(excess, -10, 10)

    rho = 0.5 - 0.5 * np.cos(np.pi * (np.arange(24) + 0.5) / 24)
    exact = np.array([[quantile(r, probit) for probit in PROBITS] for r in rho])
    chord = np.outer(1 - rho, PROBITS) + np.outer(rho, limit)
    basis = (rho * (1 - rho))[:, None] * np.vander(2 * rho - 1, 7, increasing=True)
    fit = np.linalg.lstsq(basis, exact - chord)[0]
    print(f"  Hansen: largest quantile error {np.abs(basis @ fit - exact + chord).max():.5f}")
    return fit.T


def unit_roots():
    small, surfaces = [], []
    basis = np.vander(20 / np.array(SURFACE_ROWS), 4, increasing=True)
    for test, terms, draws in LAWS:
        small.append([quantiles(test, terms, rows, draws // 2) for rows in SMALL_ROWS])
        simulated = np.array([quantiles(test, terms, rows, draws) for rows in SURFACE_ROWS])
        fit = np.linalg.lstsq(basis, simulated)[0]
        if test == ADF:  # a cubic term is only noise here, and would blur the limit
            fit = np.vstack([np.linalg.lstsq(basis[:, :3], simulated)[0], np.zeros(len(PROBITS))])
        error = np.abs(basis @ fit - simulated)[:, 7:-7].max()
        print(f"  law {len(surfaces)}: largest residual between 1% and 99%: {error:.4f}")
        surfaces.append(fit.T)
    write("small_samples", small, "2,000,000 draws a row (500,000 for the last three laws)", 5)
    write(
        "surfaces",
        surfaces,
        "4,000,000 draws at each of 11 lengths (1,000,000 for the last three laws)",
    )
    write("hansen", [hansen_table(surface[:, 0]) for surface in surfaces[:3]], "by quadrature")


def raw_moments(terms, lags, degrees):
    t = t_ratios(ADF, terms, degrees + lags + 1 + terms, lags, MOMENT_DRAWS)
    share = t * t / (degrees + t * t)
    if degrees <= 5:
        # t^2 has no finite variance here, so its mean converges too slowly to trust: cut the
        # tail, which is Student's, at a bound and add its expected part back.
        bound = np.quantile(np.abs(t), 0.999)
        squares = np.where(np.abs(t) > bound, bound * bound * degrees / (degrees - 2), t * t)
    else:
        squares = t * t
    lm = (degrees + 1) * share
    return t.mean(), squares.mean() * (degrees - 2) / degrees, lm.mean(), (lm * lm).mean()


def moments():
    table = np.zeros((3, 2, 4, (MOMENT_DEGREE + 1) * (MOMENT_DEGREE + 2) // 2))
    for terms, parity in np.ndindex(3, 2):
        lags, degrees = np.array([(p, d) for p in MOMENT_LAGS[parity::2] for d in MOMENT_DEGREES]).T
        simulated = np.array(
            [
                raw_moments(terms, *cell)
                for cell in zip(lags.tolist(), degrees.tolist(), strict=True)
            ]
        )
        a, b = lags / (degrees + lags + 1 + terms), 4 / (degrees + 1)
        powers = [(i, j) for i in range(MOMENT_DEGREE + 1) for j in range(MOMENT_DEGREE + 1 - i)]
        basis = np.column_stack([a**i * b**j for i, j in powers])
        weights = np.where(degrees <= 5, 0.3, 1.0)[:, None]
        fit = np.linalg.lstsq(weights * basis, weights * simulated)[0]
        errors = np.abs(basis @ fit - simulated)[degrees > 5].max(axis=0)
        print(f"  {terms} deterministics, parity {parity}: largest residuals {errors.round(4)}")
        table[terms, parity] = fit.T
    write("adf_moments", table, f"{MOMENT_DRAWS:,} draws in each of 480 designs", 8)


def cointegration():
    table = [
        np.ravel(
            [
                m
                for test in _core.CointegrationTest.__members__.values()
                for m in _core.simulate_limit_moments(
                    test, TRENDS[terms], k, COINTEGRATION_DRAWS, SEED + 10 * k + terms
                )
            ]
        )
        for terms in range(3)
        for k in range(1, 9)
    ]
    write("cointegration_moments", table, f"{COINTEGRATION_DRAWS:,} units of 1,000 periods", 5)


def averages():
    description = "the surfaces of CIPS and CSB, by averaged_surfaces.py"
    write("averaged", averaged_surfaces.surfaces(SEED), description)


if __name__ == "__main__":
    parts = {
        "unit-roots": unit_roots,
        "moments": moments,
        "cointegration": cointegration,
        "averages": averages,
    }
    for name in sys.argv[1:] or parts:
        print(name, flush=True)
        parts[name]()
