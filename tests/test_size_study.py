"""The size study must be able to fail."""

from types import SimpleNamespace

import pytest

import size_study


@pytest.mark.parametrize(
    ("size", "power", "words"),
    [(0.05, 1, None), (0.2, 1, "root=None"), (0, 0, "root=0.3"), (0.05, 0.2, "root=0.3")],
)
def test_the_quick_gate_catches_a_wrong_size_and_a_test_that_never_rejects(
    size, power, words, monkeypatch
):
    def rigged(*data, seed, reps, threads):
        share = size if reps == 19 else power
        return SimpleNamespace(pvalue=float(seed * 7 % 20 >= 20 * share))

    monkeypatch.setattr(size_study, "TESTS", {"ips": rigged})
    _, missed = size_study.tests(map, quick=True)
    assert [words in miss for miss in missed] == [True] * bool(words)
