"""Every function still gives the numbers that record.py saved."""

import json

import numpy as np
import pytest

from panelroots._statistics.catalogue import CATALOGUE

from .record import OUTPUTS, REPS, cases, outputs

PINNED = json.loads(OUTPUTS.read_text("utf-8"))


def agree(key, found, pinned):
    if found.shape != pinned.shape:
        return False
    if key == "default_pvalue":  # the p-value, its standard error, and the replications
        return abs(found[0] - pinned[0]) <= 3 * max(found[1], pinned[1]) + 1e-7 * pinned[0]
    if key.endswith(f"_{REPS}"):  # replications in single precision may swap two close ranks
        return np.allclose(found, pinned, rtol=0, atol=1 / (REPS + 1) + 1e-9, equal_nan=True)
    return np.allclose(found, pinned, rtol=1e-7, atol=1e-12, equal_nan=True)


@pytest.mark.parametrize("name", CATALOGUE)
def test_outputs_are_as_recorded(name):
    calls, changes = cases(name), []
    assert {"factor", "parity"} <= PINNED[name].keys()
    for label, recorded in PINNED[name].items():
        now = outputs(name, *calls[label])
        assert now.keys() == recorded.keys(), label
        for key in recorded:
            found, pinned = np.asarray(now[key], float), np.asarray(recorded[key], float)
            if not agree(key, found, pinned):
                changes.append(f"{label}, {key}: {found.tolist()}, not {pinned.tolist()}")
    assert not changes, "\n".join(changes)
