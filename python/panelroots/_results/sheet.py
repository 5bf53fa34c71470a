"""A table as a reader sees it, in no format yet. Every format is drawn from this."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

#: The p-value that earns each number of stars.
STARS = {"***": 0.01, "**": 0.05, "*": 0.10}
STARS_NOTE = "Stars: *** significant at 1%, ** at 5%, * at 10%."
FEW_ROWS = 16
CONTINUED = " (continued)"
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]+")


@dataclass(frozen=True)
class Number:
    """A number as it is printed, and in full for spreadsheets. NaN if `text` is no number."""

    text: str
    value: float = math.nan
    rounded: bool = False
    """Whether an export's `digits` applies, as it does not to counts and p-values."""


@dataclass(frozen=True)
class Entry:
    """A number with its stars, the letters of its footnotes, and a second number in brackets."""

    number: Number
    stars: str = ""
    marks: str = ""
    aside: Number | None = None

    @property
    def bracketed(self) -> str:
        return f"({self.aside.text})" if self.aside else ""


NOT_COMPUTED = Entry(Number("n/a"))

Row: TypeAlias = "Sequence[str | Entry]"


@dataclass(frozen=True)
class Block:
    """Rows that belong on one page."""

    rows: Sequence[Row]
    heading: str = ""


@dataclass(frozen=True)
class Sheet:
    """The first `stub` columns name the rows. `aside` says what the numbers in brackets are."""

    title: str
    head: Sequence[str]
    blocks: Sequence[Block]
    notes: Sequence[str] = ()
    stub: int = 1
    aside: str = "p-value"
    label: str = ""
    """For LaTeX's references."""

    @property
    def rows(self) -> Iterator[Row]:
        return (row for block in self.blocks for row in block.rows)

    def column(self, k: int) -> list[str | Entry]:
        return [row[k] for row in self.rows]

    def entries(self, k: int) -> list[Entry]:
        return [cell for cell in self.column(k) if isinstance(cell, Entry)]

    def unstacked(self) -> Sheet:
        """With the brackets in columns of their own, if few columns have any. Standard errors stay
        under their coefficients unless the table is long."""
        wide = [k for k in range(len(self.head)) if any(e.aside for e in self.entries(k))]
        if len(wide) > 2 or (self.aside != "p-value" and len(list(self.rows)) <= FEW_ROWS):
            return self

        def pair(cell: str | Entry) -> list[str | Entry]:
            if isinstance(cell, str) or cell.aside is None:
                return [cell, ""]
            return [replace(cell, aside=None), Entry(Number(cell.bracketed))]

        def spread(row: Row) -> Row:
            return [part for k, cell in enumerate(row) for part in pair(cell)[: 1 + (k in wide)]]

        head = [
            h for k, name in enumerate(self.head) for h in (name, self.aside)[: 1 + (k in wide)]
        ]
        blocks = [replace(block, rows=list(map(spread, block.rows))) for block in self.blocks]
        return replace(self, head=head, blocks=blocks)

    def split(self, widths: Sequence[float], room: float) -> list[Sheet]:
        """The fewest parts that fit `room`, each with the stub. The last has the notes."""
        free = room - sum(widths[: self.stub])
        parts = packed(range(self.stub, len(self.head)), lambda k: widths[k], free)
        return [
            self._part([*range(self.stub), *part], first=part is parts[0], last=part is parts[-1])
            for part in parts
        ]

    def _part(self, columns: Sequence[int], *, first: bool, last: bool) -> Sheet:
        return replace(
            self,
            title=self.title if first else self.title + CONTINUED,
            head=[self.head[k] for k in columns],
            blocks=[
                replace(block, rows=[[row[k] for k in columns] for row in block.rows])
                for block in self.blocks
            ],
            notes=self.notes if last else (),
            label=self.label if first else "",
        )


def packed(items: Sequence[int], size: Callable[[int], float], room: float) -> list[list[int]]:
    """The items in order, in the fewest runs that fit `room`, and those as even as may be."""

    def runs(limit: float) -> list[list[int]]:
        found: list[list[int]] = [[]]
        for item in items:
            if found[-1] and sum(map(size, found[-1])) + size(item) > limit:
                found.append([])
            found[-1].append(item)
        return found

    fewest = len(runs(room))
    tighter = (runs(room * percent / 100) for percent in range(50, 101, 5))
    return next((found for found in tighter if len(found) == fewest), runs(room))


def stars(pvalue: float) -> str:
    return next((mark for mark, level in STARS.items() if pvalue <= level), "")


def decimal(value: float, digits: int) -> Number:
    """With `digits` decimals, and in scientific form if it is very large."""
    if math.isnan(value):
        return Number("-")
    rounded = round(value, digits) + 0.0  # adding zero takes the sign off -0.00
    text = f"{rounded:.{digits}f}" if abs(value) < 1e7 else f"{value:.{digits}e}"
    return Number(text, value, rounded=True)


def whole(value: int) -> Entry:
    return Entry(Number(str(value), value))


def printable(text: str) -> str:
    """Without the characters that steer a terminal, or that HTML, XML and LaTeX refuse."""
    return _UNPRINTABLE.sub(" ", text)


def one_line(text: str) -> str:
    """Printable, and without line breaks."""
    return re.sub(r"\s+", " ", printable(text))


def flat(cell: str | Entry) -> str:
    """A cell as plain text, less its number in brackets."""
    if isinstance(cell, str):
        return one_line(cell)
    return cell.number.text + cell.stars + (f"[{cell.marks}]" if cell.marks else "")
