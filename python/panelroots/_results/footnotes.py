"""The notes under a table of several results: what was tested, how, and what to beware of."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from string import ascii_lowercase
from typing import Protocol, TypeAlias, TypeVar

from .._errors import counted
from .._notes import Note, as_note
from .record import Record
from .sheet import STARS_NOTE
from .text import at_floor, lower_first, model_text, root_text

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)
Named: TypeAlias = Sequence[tuple[str, Record]]
"""Results, each beside the printed name of its test."""

_RULES = {
    "t-stat": "testing down from the longest",
    "f-test": "joint F tests",
    "maic": "the modified AIC",
}
_METHODS = {
    "asymptotic": "from asymptotic formulas",
    "simulated": "simulated from independent Gaussian series of the data's size",
    "fitted": "from a bootstrap of a null model fitted to the data",
}
_NOT_ABOUT_ROOTS = ("cd", "granger", "dumitrescu_hurlin", "slope_homogeneity")
_NULLS = {"dumitrescu_hurlin": "no Granger causality in any unit"}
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
    about_roots = (r for _, r in named if r.options["function"] not in _NOT_ABOUT_ROOTS)
    models = [model for result in about_roots if (model := result.details.get("null_model"))]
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


def described(result: Record, *, trend: bool = True) -> str:
    """The sample and the model, less the lags."""
    size = f"{counted(result.n_units, 'unit')}, {counted(result.n_periods, 'period')}"
    model = model_text(result, lags=False, terms=trend)
    return f"Data: {'; '.join(filter(None, [size, model]))}."


def _null(result: Record) -> str:
    """Without the letters y and x, which may be the names of other variables."""
    return _NULLS.get(result.options["function"]) or result.null.replace("y and x", "the variables")


def hypotheses(named: Named) -> str:
    phrases = by_test(named, _null, lambda null, _: lower_first(null))
    return f"Null: {phrases}. {_bounds(named)}".strip()


def lag_rule(result: Record) -> str | None:
    lags = result.options.get("lags")
    if lags is None or result.options.get("test") == "pp" or result.options.get("residuals"):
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
    phrases = by_test(named, lag_rule, _lag_words)
    return f"Lags: {phrases}." if phrases else ""


def _method(result: Record) -> str | None:
    scheme = result.options["bootstrap"] if result.method == "bootstrap" else result.method
    return None if scheme == "none" else str(scheme)


def _method_words(method: str, results: list[Record]) -> str:
    reps = [result.options["reps"] for result in results if result.options.get("reps")]
    words = _METHODS.get(method, f"from a {method} bootstrap")
    return words + (f", {_span(reps)} replications" if reps else "")


def pvalues(named: Named, others: Sequence[Record] = (), *, rows: bool = False) -> str:
    """With `rows`, the table has every statistic of each test, and not just the first. It also
    shows `others`, whose methods it names itself."""
    phrases = by_test(named, _method, _method_words)
    if not phrases:
        return "No p-values were computed."
    results = [*(result for _, result in named), *others]
    shown = [(p, r) for r in results for _, p in list(r.rows.values())[: None if rows else 1]]
    floored = any(at_floor(*pair) for pair in shown)
    bound = "; < marks a statistic beyond them all" if floored else ""
    return f"P-values, in brackets: {phrases}{bound}. {STARS_NOTE}"


def of(found: Noted) -> list[Note]:
    """The notes that go under a table. Its exports keep those for a paper's reader."""
    return [note for note in map(as_note, dict.fromkeys(found.notes)) if note.kind != "layout"]


def scoped(
    named: Sequence[tuple[str, Iterable[str]]], families: Mapping[str, Sequence[str]] | None = None
) -> list[Note]:
    """Each note once, after the names of those that carry it unless all do. The name of one of the
    `families` stands for all its members."""

    def scope(names: list[str]) -> str:
        whole = (item for item in (families or {}).items() if set(item[1]) <= set(names))
        short = {name: family for family, members in whole for name in members if members[1:]}
        return f"{joined(short.get(name, name) for name in names)}: " * (len(names) < len(named))

    pairs = ((as_note(note), name) for name, notes in named for note in notes)
    return [
        note.after(scope([name for _, name in group]))
        for note, group in grouped(pairs, lambda pair: pair[0]).items()
    ]


def remarks(named: Sequence[tuple[str, Noted]]) -> list[Note]:
    return scoped([(name, of(found)) for name, found in named])
