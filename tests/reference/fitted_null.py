"""The fit of the default null in plain numpy, as docs/pvalues.md states it, for balanced panels.

Every likelihood is evaluated at every frequency, where the core interpolates that of a drift.
"""

from functools import cache
from itertools import product

import numpy as np

TABLE = np.linspace(0, np.pi, 129)
PRIOR = {
    "uncorrelated": 0.4,
    "AR(1)": 0.15,
    "MA(1)": 0.15,
    "AR(2)": 0.05,
    "MA(2)": 0.08,
    "ARMA(1, 1)": 0.07,
    "walk and cycle": 0.05,
    "seasonal AR": 0.05,
}


def ramp(x, low, high):
    return np.clip((x - low) / (high - low), 0, 1)


def steps(low, high, step):
    return np.arange(low, high + 1e-9, step)


def gain(polynomial, w=TABLE):
    return abs(np.exp(-1j * np.outer(w, np.arange(len(polynomial)))) @ polynomial) ** 2


def permanent_share(spectrum):
    return spectrum[0] / ((spectrum.sum() - (spectrum[0] + spectrum[-1]) / 2) / 128)


@cache
def library(permanent):
    """Each allowed model's spectrum, log prior and family."""
    one, two = steps(-0.95, 0.95, 0.025), steps(-0.8, 0.9, 0.075)
    pairs = [(a, b) for a, b in product(two, two) if abs(b) <= 0.6]
    cycles = product(steps(0.4, 0.85, 0.05), steps(0.2, 0.7, 0.05))
    seasons = product((4, 12), steps(-0.45, 0.6, 0.15), steps(-0.4, 0.8, 0.1))
    polynomials = [
        [([1], [1])],
        [([1, -a], [1]) for a in one],
        [([1], [1, a]) for a in one],
        [([1, -a * (1 - b), -b], [1]) for a, b in pairs],
        [([1], [1, a * (1 + b), b]) for a, b in pairs],
        [([1, -a], [1, b]) for a, b in product(two, two)],
        [([1, -a], [1, (1 - a) * k - 1]) for a, k in cycles],
        [(np.convolve([1, -a], [1, *[0] * (s - 1), -b]), [1]) for s, a, b in seasons],
    ]
    rows = []
    for (family, weight), models in zip(PRIOR.items(), polynomials, strict=True):
        spectra = [gain(ma) / gain(ar) for ar, ma in models]
        allowed = [s for s in spectra if permanent_share(s) > permanent - 1e-9]
        rows += [(s, np.log(weight / len(allowed)), family) for s in allowed]
    return [np.array(column) for column in zip(*rows, strict=True)]


def volatility(d, span=1 / 12):
    """Row 0 stands for the first period, which has no change."""
    width = max(span * len(d), 30 / d.shape[1])
    times = np.arange(len(d) + 1)
    kernel = ((np.sqrt(1 + width**2) - 1) / width) ** (2 * abs(times[:, None] - times))
    squares = np.r_[0, (d**2 / (d**2).mean(0)).sum(1)]
    smooth = kernel @ kernel
    return np.sqrt(smooth @ squares / (smooth @ (d.shape[1] * (times > 0))))[1:]


def centre(d):
    weights = volatility(d - d.mean(0)) ** -2
    return d - weights @ d / weights.sum()


def shrunk(r, n, extra=0):
    mean = r.mean()
    noise = (1 - 3 * mean**2 + 4 * mean**4 if mean < 0 else 1 - mean**2) / n + extra / n**2
    share = max(0, 1 - noise / r.var(ddof=1)) if len(r) >= 3 else 0
    return mean, np.sqrt(share) * (r - mean)


def first_order(r, permanent, w):
    r = np.clip(r, (permanent - 1) / 2, 0.9)
    return gain([1, 2 * r / (1 + np.sqrt(1 - 4 * r * r))], w) if r < 0 else 1 / gain([1, -r], w)


def dynamics(d, centred, permanent=0.1, tilted=True):
    """The weighted mean over the library and the roots, from changes that are already centred."""
    n, units = d.shape
    scales = volatility(d)
    z = d / scales[:, None]
    z /= np.linalg.norm(z, axis=0)
    middle, deviations = shrunk((z[1:] * z[:-1]).sum(0) + centred / n, n)
    chance = units * (units - 1) / (n - centred) * (1 + 2 * middle**2)
    dependence = max(1, (((z.T @ z) ** 2).sum() - chance) / units)

    w = np.pi * np.arange(1, n + 1) / (n + 1)
    sines = np.sqrt(2 / (n + 1)) * np.sin(np.outer(w, np.arange(1, n + 1)))
    x, drift = sines @ z, sines @ (1 / scales)
    for i, deviation in enumerate(tilted * deviations):
        own = first_order(middle + deviation, permanent, w)
        x[:, i] *= np.sqrt(first_order(middle, permanent, w) / own)

    def read(tables):
        return np.array([np.interp(w, TABLE, table) for table in np.atleast_2d(tables)])

    def whitening(root):
        return gain([1, -root], w) / gain([1, -1], w)

    def exactly(root):
        """One over each term's variance, from the covariances of the changes of an AR(1)."""
        lags = abs(np.subtract.outer(np.arange(n), np.arange(n)))
        covariances = np.where(lags == 0, 2, (root - 1) * root ** np.maximum(lags - 1, 0))
        return (1 + root) / ((sines @ covariances) * sines).sum(1)

    def squares(precisions, series):
        """What each model leaves of each series, and its information on a drift."""
        information = precisions @ drift**2
        along = (precisions * drift) @ series
        return precisions @ series**2 - centred * along**2 / information[:, None], information

    spectra, priors, families = library(permanent)
    roots = np.r_[1, 1 - np.geomspace(1.5 / n, 1, 15)]
    log_spectrum, root = 0 * TABLE, 1.0
    # The first pass, over the first-order models, only sets the units' scales.
    for used in (np.isin(families, list(PRIOR)[:3]), np.ones(len(families), bool)):
        scaled = x / np.sqrt(squares(np.exp(-read(log_spectrum)) * whitening(root), x)[0])
        precisions, logs = read(1 / spectra[used]), read(np.log(spectra[used])).sum(1)
        scores = np.empty((used.sum(), len(roots)))
        for k, candidate in enumerate(roots):
            of_root = whitening(candidate) if tilted else exactly(candidate)
            left, information = squares(precisions * of_root, scaled)
            deviance = (n - centred) * np.log(left.sum(1)) + centred * np.log(information)
            deviance += logs - np.log(of_root).sum()
            prior = priors[used] + np.log(0.5 if k == 0 else 0.5 / 15)
            scores[:, k] = prior - units / dependence / 2 * deviance
        weights = np.exp(scores - scores.max())
        weights /= weights.sum()
        log_spectrum, root = weights.sum(1) @ np.log(spectra[used]), weights.sum(0) @ roots
    return {
        "weights": {family: weights[families == family].sum() for family in PRIOR},
        "root": root,
        "permanent_share": permanent_share(np.exp(log_spectrum)),
        "effective_units": units / dependence,
        "unit_spread": np.sqrt(np.mean(deviations**2)),
    }


def left_to_redraw(share):
    return np.sqrt(1 - share**2)


def without_seasons(d, seasons):
    if not seasons:
        return d
    n, phase = len(d), np.arange(1, len(d) + 1) % seasons
    means = np.array([d[phase == s].mean(0) for s in range(seasons)])
    between, within = ((means[phase] - d.mean(0)) ** 2).sum(0), ((d - means[phase]) ** 2).sum(0)
    ratios = between / (seasons - 1) / within * (n - seasons - 2)
    held = ramp(ratios.mean(), 1, 2) * np.sqrt(1 - 1 / np.maximum(ratios, 1))
    return d - (1 - left_to_redraw(held)) * (means - means.mean(0))[phase]


def outliers(own):
    """What stray values take from one unit's changes, what other outliers do, and a count."""
    sizes = np.sort(abs(own))
    deviation = max(1.48 * sizes[len(sizes) // 2], 0.7 * sizes.mean())
    own, strays, shocks, count = own.copy(), 0 * own, 0 * own, 0
    for t in range(len(own)):
        share = ramp(abs(own[t]) / deviation, 4, 5)
        count += share > 0
        for s in (t + 1, t - 1):
            if 0 <= s < len(own) and own[s] * own[t] < 0:
                both = np.sign(own[t]) * min(abs(own[s]), abs(own[t]))
                gone = both * (1 - left_to_redraw(share * ramp(both / own[t], 0.4, 0.7)))
                own[[t, s]] -= gone, -gone
                strays[[t, s]] += gone, -gone
        shocks[t] = own[t] * (1 - left_to_redraw(ramp(abs(own[t]) / deviation, 4, 5)))
        own[t] -= shocks[t]
    return strays, shocks, count


def take_apart(d):
    """The changes without their stray values, the units' own parts of those, and counts."""
    n, units = d.shape
    k = np.arange(1, max(1, min(5, min(n, units) // 3)) + 1)
    scales = np.sqrt((d**2).mean(0))
    calm = 1 / volatility(d / scales - (d / scales).mean(1)[:, None], 0)[:, None]
    z = d * calm / scales
    for _ in range(3):
        u, s, vt = np.linalg.svd(z, full_matrices=False)
        noise = np.array([(s[j:] ** 2).sum() for j in k]) / ((n - k) * (units - k))
        evidence = s[k - 1] ** 2 / (noise * (np.sqrt(n) + np.sqrt(units)) ** 2)
        shares = np.minimum.accumulate(ramp(evidence, 1.05, 1.5))
        factors, loadings = u[:, k - 1] * s[k - 1] / calm, vt[k - 1] * scales
        common = factors * shares @ loadings
        strays, shocks, counts = map(np.array, zip(*map(outliers, (d - common).T), strict=True))
        cleaned = d - strays.T - shocks.T
        scales = np.sqrt(0.9 * ((cleaned - common) ** 2).mean(0) + 0.1 * scales**2)
        before, z = z, cleaned * calm / scales
        if ((z - before) ** 2).sum() < 1e-3 * (z**2).sum():
            break
    own = d - strays.T - factors * (1 - left_to_redraw(shares)) @ loadings
    return d - strays.T, own, {"factors": (shares > 0).sum(), "outliers": counts.sum()}


def unit_root(y, trend="c", permanent=0.1, seasons=0, own_parts=False):
    """What `details["null_model"]` reports of a test that ignores drifts, or that has a trend."""
    whole, own, counts = take_apart(without_seasons(np.diff(y, axis=0), seasons))
    d, centred = own if own_parts else whole, trend == "ct"
    return dynamics(centre(d) if centred else d, centred, permanent) | counts


def stationary(y, trend="c"):
    """The same of `hadri`."""
    periods, centred = len(y), trend == "ct"
    basis = np.vander(np.arange(periods), len(trend))
    e = y - basis @ np.linalg.lstsq(basis, y, rcond=None)[0]
    d = centre(np.diff(e, axis=0)) if centred else np.diff(e, axis=0)
    fit = dynamics(d, centred, tilted=False)
    del fit["unit_spread"]
    bound = 1 - 10 * (1 + len(trend)) / (periods * np.sqrt(fit["effective_units"]))
    return fit | {"max_root": max(0.5, bound)}
