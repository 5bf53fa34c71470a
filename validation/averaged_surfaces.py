"""Fits the response surfaces of CIPS and CSB, for generate_tables.py.

The functional form is described in cpp/src/distributions/averaged.cpp, and must match it.
"""

from __future__ import annotations

from itertools import combinations_with_replacement

import numpy as np
from scipy import special

from averaged_draws import PROBITS, Array, Design, Simulated, simulate

LAWS = ("cadf", "cips", "truncated", "cp", "cz", "csb")  # in the order of AveragedDistribution
T_RATIOS = LAWS[:3]
MEDIAN_DEGREE, PARITY_DEGREE, VARIANCE_DEGREE, SHAPE_DEGREE, SHAPE_POWERS = 4, 2, 2, 2, 5
MIDDLE = len(PROBITS) // 2
#: The mean of CSB in long, wide panels is that of the integral of a squared Brownian motion or,
#: beside a trend, of a squared Brownian bridge.
CSB_LIMITS = {1: 1 / 2, 2: 1 / 6}
MEDIAN_PENALTY, VARIANCE_PENALTY, SHAPE_PENALTY = 2.0, 1.0, 4.0


def monomials(variables: list[Array], degree: int) -> Array:
    """A column for each product of `degree` factors, of which any may be 1."""
    factors = [np.ones_like(variables[0]), *variables]
    return np.column_stack(
        [np.prod(chosen, axis=0) for chosen in combinations_with_replacement(factors, degree)]
    )


def ridge(basis: Array, target: Array, weights: Array, penalty: float) -> Array:
    """The penalty keeps what the designs cannot tell apart near zero, and so the corners tame."""
    weighted = basis * weights[:, None]
    gram = weighted.T @ weighted + penalty**2 * np.eye(basis.shape[1])
    return np.linalg.solve(gram, weighted.T @ (weights * target))


class Regressors:
    """Those of each part of a surface, with a row a design."""

    def __init__(self, law: str, designs: list[Design]) -> None:
        units, rows, lags, k, degrees = np.array(designs, dtype=float).T
        lag_share = (k + 2) * lags / rows
        free = degrees / rows
        others = [4 / (degrees + 1), lag_share, 1 - free - lag_share, 4 / (k + 4)]
        plain, self.variables = [2 / units, *others], [np.sqrt(2 / units), *others]
        parity = (lags % 2 * 10 / rows)[:, None] * monomials(plain, PARITY_DEGREE)
        self.median = np.column_stack([monomials(plain, MEDIAN_DEGREE), parity, np.log(free)])
        if law in T_RATIOS:
            self.median *= np.sqrt(1 + (k + 1) * free)[:, None]
        self.variance = monomials(self.variables, VARIANCE_DEGREE)
        self.own = 1 / units
        self.shared = (k + 1) * ((lags + 1) / rows) ** 2 if law == "csb" else np.ones_like(k)

    def variances(self, coefficients: Array) -> tuple[Array, Array]:
        own, shared = np.exp(coefficients.reshape(2, -1) @ self.variance.T)
        return self.own * own, self.shared * shared

    def shape(self, shared_part: Array) -> Array:
        return monomials([*self.variables, shared_part], SHAPE_DEGREE)


def fit_variances(x: Regressors, quantiles: Array, draws: Array) -> Array:
    """By damped Gauss-Newton steps on the log of the width between probits of -1 and 1."""
    target = 2 * np.log(np.maximum(quantiles[:, MIDDLE + 5] - quantiles[:, MIDDLE - 5], 1e-3) / 2)
    weights = 0.5 / np.sqrt(1 / draws + 0.02**2)
    found = np.zeros(2 * x.variance.shape[1])
    for _ in range(200):
        own, shared = x.variances(found)
        total = own + shared
        slopes = np.hstack([x.variance * (part / total)[:, None] for part in (own, shared)])
        wanted = target - np.log(total) + slopes @ found
        found += 0.2 * (ridge(slopes, wanted, weights, VARIANCE_PENALTY) - found)
    return found


def fit_shape(basis: Array, standardised: Array, draws: Array) -> tuple[Array, Array]:
    """The coefficients, and the quantiles that they give about a median of zero.

    A gap between quantiles that holds m draws is nearly a gamma variable of shape m, and
    independent of the others. That gives the bias and the weight of its log.
    """
    step = PROBITS[1] - PROBITS[0]
    powers = np.vander((PROBITS[1:] - step / 2) / PROBITS[-1], SHAPE_POWERS, increasing=True)
    full = np.einsum("zp,db->dzpb", powers, basis).reshape(len(basis), len(powers), -1)
    slopes = np.diff(standardised) / step
    counts = np.outer(draws, np.diff(special.ndtr(PROBITS)))
    used = (counts > 5) & (slopes > 0.1)  # truncation can leave no gap
    m = counts[used]
    target = np.log(slopes[used] * m) - special.digamma(m)
    found = ridge(full[used], target, 1 / np.sqrt(special.polygamma(1, m) + 0.05**2), SHAPE_PENALTY)
    curve = np.cumsum(np.pad(step * np.exp(full @ found), ((0, 0), (1, 0))), axis=1)
    return found, curve - curve[:, [MIDDLE]]


def fit(law: str, terms: int, simulated: list[Simulated]) -> Array:
    """The coefficients of the median, the two variances and the shape, in one row."""
    designs, quantiles, draws = zip(*simulated, strict=True)
    x, quantiles, draws = Regressors(law, designs), np.array(quantiles), np.array(draws, float)
    variances = fit_variances(x, quantiles, draws)
    own, shared = x.variances(variances)
    scale = np.sqrt(own + shared)
    shape, curves = fit_shape(x.shape(shared / scale**2), quantiles / scale[:, None], draws)
    # Every quantile from 4% to 73% tells where the curve lies.
    medians = (quantiles - scale[:, None] * curves)[:, MIDDLE - 9 : MIDDLE + 4].mean(axis=1)
    basis, weights = x.median, 1 / scale / np.sqrt(1 / draws + 0.01**2)
    if law == "csb":  # its spread vanishes in the limit, so no error can be allowed there
        limits = Regressors(law, [Design(1e12, 1e12, 0, k, 1e12) for k in range(20)]).median
        basis, weights = np.vstack([basis, limits]), np.append(weights, [1e5] * len(limits))
        medians = np.append(medians, [np.log(CSB_LIMITS[terms])] * len(limits))
    median = ridge(basis, medians, weights, MEDIAN_PENALTY)
    errors = np.abs(x.median @ median + scale * curves[:, MIDDLE - 8] - quantiles[:, MIDDLE - 8])
    print(f"  {law}, {terms} terms: median lower-tail residual {np.median(errors / scale):.3f} sd")
    return np.concatenate([median, variances, shape])


def surfaces(seed: int) -> Array:
    """A row of coefficients for each law and trend. CSB has none for "n", which is as "c"."""
    cips = [simulate("cips", terms, seed + 10_000 * terms) for terms in range(3)]
    csb = {terms: simulate("csb", terms, seed + 10_000 * (terms + 3)) for terms in (1, 2)}
    return np.array(
        [fit(law, terms, cips[terms][law]) for law in LAWS[:-1] for terms in range(3)]
        + [fit("csb", terms, found["csb"]) for terms, found in csb.items()]
    )
