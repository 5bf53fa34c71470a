"""The notes under a table of several results: what was tested, how, and what to beware of."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from string import ascii_lowercase
from typing import Protocol, TypeAlias, TypeVar

from .._errors import Routine
from .record import Record
from .sheet import STARS_NOTE
from .text import at_floor, lower_first, root_text

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)
Named: TypeAlias = Sequence[tuple[str, Record]]
"""Results, each beside the printed name of its test."""

_RULES = {"t-stat": "testing down from the longest", "maic": "the modified AIC"}
_METHODS = {
    "asymptotic": "from asymptotic formulas",
    "simulated": "simulated from independent Gaussian series of the data's size",
    "fitted": "from a bootstrap of a null model fitted to the data",
}
TEXTBOOK_ROW = "textbook p"
TEXTBOOK_NOTE = (
    "Textbook p: the p-value of the test's usual formula, as papers and other programs print it."
)


class Noted(Protocol):
    @property
    def notes(self) -> tuple[str, ...]: ...


def grouped(items: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


def joined(names: Iterable[object]) -> str:
    *others, last = dict.fromkeys(map(str, names))
    return f"{', '.join(others)} and {last}" if others else last


def letter(k: int) -> str:
    """a to z, then aa."""
    return (letter(k // 26 - 1) if k >= 26 else "") + ascii_lowercase[k % 26]


def _span(values: Iterable[int]) -> str:
    found = sorted(set(values))
    return f"{found[0]:,}" + (f" to {found[-1]:,}" if found[1:] else "")


def by_test(
    named: Named, kind: Callable[[Record], K | None], words: Callable[[K, list[Record]], str]
) -> str:
    """A phrase for each kind of result, with the tests' names unless it holds for all."""
    phrases = []
    for key, group in grouped(named, lambda pair: kind(pair[1])).items():
        if key is not None:
            names = "" if len(group) == len(named) else f" ({joined(name for name, _ in group)})"
            phrases.append(words(key, [result for _, result in group]) + names)
    return "; ".join(phrases)


def _bounds(named: Named) -> str:
    """What the fitted null took its hypotheses to mean."""
    models = [model for _, result in named if (model := result.details.get("null_model"))]
    shares = sorted({m["permanent"] for m in models if m.get("permanent") and m["integrated"]})
    roots = sorted(m["max_root"] for m in models if m.get("max_root") is not None)
    sentences = []
    if shares:
        least = " or ".join(f"{100 * share:g}%" for share in shares)
        sentences.append(
            f"Under a unit root, permanent shocks give at least {least} of the variance of changes."
        )
    if roots:
        most = " to ".join(dict.fromkeys(map(root_text, (roots[0], roots[-1]))))
        sentences.append(f"Under stationarity, no root is above {most}.")
    return " ".join(sentences)


def hypotheses(named: Named) -> str:
    phrases = by_test(named, lambda result: result.null, lambda null, _: lower_first(null))
    return f"Null: {phrases}. {_bounds(named)}".strip()


def _lag_rule(result: Record) -> str | None:
    lags = result.options.get("lags")
    if lags is None or result.options.get("test") == "pp":
        return None
    return lags if isinstance(lags, str) else "fixed"


def _lag_words(rule: str, results: list[Record]) -> str:
    if rule == "fixed":
        given = [result.options["lags"] for result in results]
        lags = (n for item in given for n in (item if isinstance(item, list) else [item]))
        return f"fixed at {_span(lags)}"
    most = [limit for result in results if (limit := result.max_lags) is not None]
    return f"by {_RULES.get(rule, rule.upper())}" + (f", at most {_span(most)}" if most else "")


def lags(named: Named) -> str:
    phrases = by_test(named, _lag_rule, _lag_words)
    return f"Lags: {phrases}." if phrases else ""


def _method(result: Record) -> str | None:
    scheme = result.options["bootstrap"] if result.method == "bootstrap" else result.method
    return None if scheme == "none" else str(scheme)


def _method_words(method: str, results: list[Record]) -> str:
    reps = [result.options["reps"] for result in results if result.options.get("reps")]
    words = _METHODS.get(method, f"from a {method} bootstrap")
    return words + (f", {_span(reps)} replications" if reps else "")


def pvalues(named: Named) -> str:
    phrases = by_test(named, _method, _method_words)
    if not phrases:
        return "No p-values were computed."
    floored = any(at_floor(result.pvalue, result) for _, result in named)
    bound = "; < marks a statistic beyond them all" if floored else ""
    return f"P-values, in brackets: {phrases}{bound}. {STARS_NOTE}"


def of(found: Noted) -> list[str]:
    """The notes that a table's reader needs."""
    return [note for note in dict.fromkeys(found.notes) if not isinstance(note, Routine)]


def remarks(named: Sequence[tuple[str, Noted]]) -> list[str]:
    """Each note once, after the names of those that carry it unless all do."""
    pairs = ((note, name) for name, found in named for note in of(found))
    return [
        note if len(group) == len(named) else f"{joined(name for _, name in group)}: {note}"
        for note, group in grouped(pairs, lambda pair: pair[0]).items()
    ]
