"""Several results or estimates in one LaTeX or Markdown table."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from .._errors import OptionError
from . import latex, listing, markdown
from .estimate import Estimate
from .result import Result
from .side_by_side import Item, SideBySide, items_of
from .style import styled

Results: TypeAlias = "Iterable[Result | Estimate] | Mapping[Any, Result | Estimate]"


def _items(results: Any) -> list[Item]:
    if isinstance(results, Iterable) and not isinstance(results, Mapping):
        results = list(results)
    items = items_of(results)
    if items is None and not (isinstance(results, list | Mapping) and len(results) == 0):
        raise OptionError("results must be a list or a dict of Result or Estimate objects")
    return items or []


def _tests(items: list[Item]) -> list[tuple[str, Result]]:
    return [(item.name if k is None else k, item) for k, item in items if isinstance(item, Result)]


def to_latex(results: Results) -> str:
    """A LaTeX tabular that needs no package, and fits the standard classes' line.

    Parameters
    ----------
    results : list or dict of Result or Estimate
        A dict's keys replace the printed names. Tests go one under another, and estimates side by
        side.

    Returns
    -------
    str
        For a captioned table with stars, use ``table(results).to_latex()``.

    Examples
    --------
    >>> walks = pr.simulate.random_walks(5, 40)
    >>> print(pr.to_latex([pr.ips(walks, reps=99)]).splitlines()[2])
    Test & Statistic & Value & p-value & N & T \\\\
    """
    items = _items(results)
    if len(_tests(items)) == len(items):
        return latex.tabular(*styled([listing.results_sheet(_tests(items))]))
    return "\n\n".join(map(latex.tabular, styled(SideBySide(items).sheets())))


def to_markdown(results: Results) -> str:
    """A Markdown pipe table.

    Parameters
    ----------
    results : list or dict of Result or Estimate
        As for `to_latex`.

    Returns
    -------
    str

    Examples
    --------
    >>> walks = pr.simulate.random_walks(5, 40)
    >>> print(pr.to_markdown([pr.ips(walks, reps=99)]).splitlines()[0])
    | Test | Null | Statistic | Value | p-value | N | T |
    """
    items = _items(results)
    if len(_tests(items)) == len(items):
        return listing.one_table(*styled([listing.with_nulls(_tests(items))]))
    return "\n\n".join(map(markdown.document, styled(SideBySide(items).sheets())))
