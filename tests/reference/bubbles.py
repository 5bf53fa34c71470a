"""GSADF, with one regression for each window."""

import numpy as np

from .tools import diff, lag, lags_of


def t_ratio(rows):
    x, y = rows[:, :-1], rows[:, -1]
    inverse = np.linalg.inv(x.T @ x)
    b = inverse @ (x.T @ y)
    e = y - x @ b
    return b[0] / np.sqrt(inverse[0, 0] * (e @ e) / (len(y) - len(b)))


def sequences(y, min_window, lags=0):
    """By period: BSADF, and the t-ratio of the window that begins at the first row."""
    d = diff(y)
    rows = np.column_stack([lag(y, 1), np.ones(len(y)), *lags_of(d, 1, lags), d])
    periods = np.flatnonzero(~np.isnan(rows).any(axis=1))
    rows, found = rows[periods], np.full((2, len(y)), np.nan)
    for end in range(min_window, len(rows) + 1):
        ratios = [t_ratio(rows[start:end]) for start in range(end - min_window + 1)]
        found[:, periods[end - 1]] = max(ratios), ratios[0]
    return found
