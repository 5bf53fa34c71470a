"""The papers behind each test and estimator. bibliography.csv has a row for each."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from .footnotes import joined


@dataclass(frozen=True)
class Work:
    authors: str
    """As BibTeX lists them."""
    year: str
    title: str
    journal: str
    """Or the series of a working paper."""
    volume: str
    pages: str
    functions: str
    """Those that rest on it, between spaces."""

    @property
    def key(self) -> str:
        return re.sub("[^a-z]", "", self.authors.partition(",")[0].lower()) + self.year

    def __str__(self) -> str:
        place = f"{self.journal} {self.volume}" + f", {self.pages}" * bool(self.pages)
        return f"{joined(self.authors.split(' and '))} ({self.year}). {self.title}. {place}."

    def bibtex(self) -> str:
        """Braces keep the capitals of names, whatever the style."""
        title = re.sub(r"\b[A-Z]{2,}\b|(?<!^)\b[A-Z]\w*", r"{\g<0>}", self.title)
        working = "Working Papers" in self.journal
        fields = {
            "author": self.authors,
            "title": title,
            "institution" if working else "journal": self.journal.replace("&", r"\&"),
            "number" if working else "volume": self.volume,
            "pages": self.pages.replace("-", "--"),
            "year": self.year,
        }
        lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
        return f"@{'techreport' if working else 'article'}{{{self.key},\n{lines}}}"


@cache
def works() -> tuple[Work, ...]:
    """All of them, by author and year."""
    rows = files(__package__).joinpath("bibliography.csv").read_text("utf-8").splitlines()
    return tuple(Work(**row) for row in csv.DictReader(rows))


def works_of(functions: Iterable[str]) -> list[Work]:
    wanted = set(functions)
    return [work for work in works() if wanted.intersection(work.functions.split())]


def bibtex(chosen: Iterable[Work]) -> str:
    return "\n\n".join(work.bibtex() for work in chosen)
