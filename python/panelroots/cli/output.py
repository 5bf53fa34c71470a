"""What the command line prints and writes."""

from __future__ import annotations

import os
import re
import shlex
import shutil
import sys
import zipfile
from argparse import Namespace
from contextlib import suppress
from pathlib import Path
from typing import Any

from .._errors import OptionError, optional_module
from .._results import storage
from .._results.factor_count import FactorCount
from .._results.report import Report
from .._results.sheet import Sheet
from .._results.style import styled
from .._results.table import Table
from .._results.text import TABLE_WIDTH
from .._results.writing import check_writable, written
from .._workflows.table import table
from .arguments import READING, STYLE, TESTING

_UNLABELLED = tuple(name for name in STYLE if name != "label")
_PHRASES = {
    "dayfirst=True or dayfirst=False": "--dayfirst or --monthfirst",
    "Panel(data).balanced()": "--balanced",
    "Panel(data).consecutive()": "--consecutive",
    "Panel(data).between(...)": "--from or --to",
    "or select it from the panel": "and pick a unit with --only",
    "pick one, or": "pick one with --only, or",
    "columns with x=": "columns with --x",
}


def as_json(found: Any, data: bool) -> str:
    if not isinstance(found, FactorCount):
        return str(found.to_json(data=data))
    fields = {**vars(found), "dropped": storage.dropped_to_list(found.dropped)}
    return storage.dumps({**storage.header("panelroots.factors"), **storage.plain(fields)})


def _as_table(found: Any) -> Table:
    if isinstance(found, Report):
        found = {found.labels[name]: result for name, result in found.results.items()}
    return found if isinstance(found, Table) else table(found)


#: The method that writes each format, and the flags that it heeds.
_METHODS = {
    ".tex": ("to_latex", STYLE),
    ".md": ("to_markdown", _UNLABELLED),
    ".html": ("to_html", _UNLABELLED),
    ".xlsx": ("to_excel", _UNLABELLED),
    ".docx": ("to_docx", _UNLABELLED),
    ".csv": ("to_csv", ("notes",)),
}
_SUFFIXES = [*_METHODS, ".json", ".txt"]
_NEEDS = {".xlsx": "openpyxl", ".docx": "docx"}
#: For the formats that data come in too, what marks a file as an earlier output.
_OUR_MARKS = {
    ".csv": (
        rb"\A\W*(variable,test,trend,transform|label,name,row,estimate|cause,effect,units,lags"
        rb"|variable,units,periods,observations|variable,series,statistic,pvalue"
        rb"|option,value,trend,statistic|unit,statistic,pvalue,lags|unit,regressor,estimate"
        rb"|unit,root,root_low),"
    ),
    ".txt": (
        rb"p-value|Null: |Bai-Ng criterion|\ADescriptive statistics|, unit by unit|\APersistence"
    ),
    ".xlsx": rb'(?s)\A(?!.*<dc:creator).*<sheets>(<sheet [^>]*name="(Table ?\d*|Cells)"[^>]*>)+</',
}


def _may_hold_data(target: Path, suffix: str) -> bool:
    """Whether the file is a workbook or several lines of text, and no earlier output."""
    if suffix not in _OUR_MARKS or not target.is_file():
        return False
    with target.open("rb") as file:
        start = file.read(2**20)
    if suffix == ".xlsx" and zipfile.is_zipfile(target):
        with suppress(KeyError, zipfile.BadZipFile), zipfile.ZipFile(target) as book:
            parts = ("docProps/core.xml", "xl/workbook.xml")
            start = b"".join(book.open(part).read(2**20) for part in parts)
    elif len(start.strip().splitlines()) < 2:
        return False
    return not re.search(_OUR_MARKS[suffix], start)


def planned_files(args: Namespace) -> dict[str, str]:
    """The format of each file to write. What would stop one is found before any test runs."""
    files = {path: Path(path).suffix.lower() for path in args.out}
    styled([Sheet("", [], [])], **_style(args))
    for name in _style(args):
        formats = [suffix for suffix, (_, heeded) in _METHODS.items() if name in heeded]
        if not set(formats) & set(files.values()):
            flag = "--no-notes" if name == "notes" else f"--{name}"
            raise OptionError(f"{flag} goes with an --out that ends in one of {' '.join(formats)}")
    for path, suffix in files.items():
        if suffix not in _SUFFIXES:
            raise OptionError(f"--out must end in one of {' '.join(_SUFFIXES)}; got {path!r}")
        if args.test == "n_factors" and suffix not in (".json", ".txt"):
            raise OptionError(f"n_factors writes only .json and .txt; leave out --out {path}")
        target, source = (Path(os.path.expanduser(name)) for name in (path, args.file or ""))
        if target.is_file() and source.is_file() and target.samefile(source):
            raise OptionError("--out names the data file, which it would overwrite")
        check_writable(path)
        if _may_hold_data(target, suffix):
            raise OptionError(
                f"--out would overwrite {path!r}, which panelroots did not write and which may "
                "hold data; choose another name, or delete that file first"
            )
        if suffix in _NEEDS:
            optional_module(_NEEDS[suffix], "office")
    return files


def _style(args: Namespace) -> dict[str, Any]:
    return {name: getattr(args, name) for name in STYLE if getattr(args, name) is not None}


def write(found: Any, files: dict[str, str], args: Namespace) -> None:
    for path, suffix in files.items():
        if suffix in _METHODS:
            method, heeded = _METHODS[suffix]
            style = {name: value for name, value in _style(args).items() if name in heeded}
            getattr(_as_table(found) if suffix == ".csv" else found, method)(path, **style)
        else:
            written(as_json(found, args.with_data) if suffix == ".json" else found.summary(), path)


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


def show(found: Any, *, json: bool, data: bool) -> None:
    if json:
        output = as_json(found, data)
    elif isinstance(found, Table):
        columns = shutil.get_terminal_size().columns if sys.stdout.isatty() else TABLE_WIDTH
        output = with_flags(found.summary(min(max(columns, 40), 160)))
    else:
        output = with_flags(found.summary())
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    print(output.encode(encoding, "backslashreplace").decode(encoding), flush=True)
