"""What the command line prints and writes."""

from __future__ import annotations

import os
import re
import shlex
import shutil
import sys
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any

from .._errors import OptionError, optional_module
from .._results import storage
from .._results.export import written
from .._results.factor_count import FactorCount
from .._results.report import Report
from .._results.table import Table
from .._results.text import TABLE_WIDTH
from .._workflows.table import table
from .arguments import READING, TESTING

_PHRASES = {
    "dayfirst=True or dayfirst=False": "--dayfirst or --monthfirst",
    "Panel(data).balanced()": "--balanced",
    "Panel(data).consecutive()": "--consecutive",
    "Panel(data).between(...)": "--from or --to",
    "or select it from the panel": "and pick a unit with --only",
    "pick one, or": "pick one with --only, or",
    "columns with x=": "columns with --x",
}


def as_json(found: Any) -> str:
    if not isinstance(found, FactorCount):
        return str(found.to_json())
    fields = {**vars(found), "dropped": storage.dropped_to_list(found.dropped)}
    return storage.dumps({**storage.header("panelroots.factors"), **storage.plain(fields)})


def _as_table(found: Any) -> Table:
    if isinstance(found, Report):
        found = {found.labels.get(name, name): result for name, result in found.results.items()}
    return found if isinstance(found, Table) else table(found)


_WRITERS: dict[str, Callable[[Any, str], object]] = {
    ".tex": lambda found, path: found.to_latex(path),
    ".md": lambda found, path: found.to_markdown(path),
    ".html": lambda found, path: found.to_html(path),
    ".xlsx": lambda found, path: found.to_excel(path),
    ".docx": lambda found, path: found.to_docx(path),
    ".csv": lambda found, path: _as_table(found).to_csv(path),
    ".json": lambda found, path: written(as_json(found), path),
    ".txt": lambda found, path: written(found.summary(), path),
}
_NEEDS = {".xlsx": "openpyxl", ".docx": "docx"}


def planned_files(args: Namespace) -> dict[str, str]:
    """The format of each file to write. What would stop one is found before any test runs."""
    files = {path: Path(path).suffix.lower() for path in args.out}
    files |= {args.html: ".html"} if args.html else {}
    for path, suffix in files.items():
        flag = "--html" if path == args.html else "--out"
        if suffix not in _WRITERS:
            raise OptionError(f"--out must end in one of {' '.join(_WRITERS)}; got {path!r}")
        if args.test == "n_factors" and suffix not in (".json", ".txt"):
            raise OptionError(f"n_factors writes only .json and .txt; leave out {flag} {path}")
        target = Path(path).expanduser()
        source = Path(args.file or "").expanduser()
        if target.is_file() and source.is_file() and target.samefile(source):
            raise OptionError(f"{flag} names the data file, which it would overwrite")
        os.stat(target.parent)
        if suffix in _NEEDS:
            optional_module(_NEEDS[suffix], "office")
    return files


def write(found: Any, files: dict[str, str]) -> None:
    for path, suffix in files.items():
        _WRITERS[suffix](found, path)


def with_flags(message: str) -> str:
    """A message from the library, with its keywords spelled as the command line's flags."""
    for old, new in _PHRASES.items():
        message = message.replace(old, new)

    def dropping(match: re.Match[str]) -> str:
        labels = re.findall(r"'([^']*)'|\"([^\"]*)\"|(\d+)", match[2])
        return " ".join([f"--drop-{match[1]}", *(shlex.quote("".join(x)) for x in labels)])

    message = re.sub(r"(?s)Panel\(data\)\.drop\((units|periods)=\[(.*?)\]\)", dropping, message)
    return re.sub(
        rf'\b({"|".join([*READING, *TESTING])})=(?:"([^"]*)"|True|(?=(\S)?))',
        lambda m: (
            f"--{m[1].replace('_', '-')}"
            + (f" {m[2]}" if m[2] else " " if m[3] and m[3] not in ".;,)" else "")
        ),
        message,
    )


def show(found: Any, *, json: bool) -> None:
    if json:
        output = as_json(found)
    elif isinstance(found, Table):
        columns = shutil.get_terminal_size().columns if sys.stdout.isatty() else TABLE_WIDTH
        output = with_flags(found.summary(min(max(columns, 40), 160)))
    else:
        output = with_flags(found.summary())
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    print(output.encode(encoding, "backslashreplace").decode(encoding), flush=True)
