"""Tells a file's format by its first bytes, and opens archives."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any, TypeVar

from .._errors import PanelDataError
from . import limits, markup, packages, workbooks
from .options import Options
from .table import Contents, Part
from .text import read_text

T = TypeVar("T")

_COMPRESSED: dict[bytes, Callable[[io.BytesIO], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY&SY": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_EVIEWS = "an EViews workfile; open it in EViews and save it as CSV, Excel or Stata"
_UNREADABLE = {
    rb"%PDF": "a PDF; export its table as CSV",
    rb"New MicroTSP Workfile|EViews File": _EVIEWS,
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": "an archive of another kind; unpack it first",
    rb"MATLAB \d": "a MATLAB file; save its table as CSV, with writetable",
    rb'\s*[\[{][\[{\s]*"[^"\n]*"\s*:': "JSON; download the data as CSV, or load it and use Panel",
}
_DOCUMENTS = (".pdf", ".doc", ".docx", ".md", ".json", ".do", ".r", ".py", ".png", ".jpg")


def _guarded(name: str, function: Callable[..., T], *arguments: Any) -> T:
    try:
        return function(*arguments)
    except (PanelDataError, ImportError):
        raise
    except Exception as error:  # these libraries raise many types on a damaged file
        raise PanelDataError(f"{name} is damaged or not a table: {error}") from error


def open_file(path: Path, options: Options) -> Contents:
    if path.is_dir():
        raise PanelDataError(f"{path} is a folder; name a file in it")
    limits.check_bytes(path.stat().st_size)
    if path.is_file():
        return _open(path.name, limits.within_limits(partial(path.open, "rb")), options)
    with path.open("rb") as pipe:  # it has no size, and can be read only once
        limits.check_bytes(len(content := pipe.read(limits.MAX_BYTES + 1)))
    return _open(path.name, content, options)


def _open(name: str, content: bytes, options: Options, depth: int = 0) -> Contents:
    if depth > 3:
        raise PanelDataError(f"{name} lies in too many archives; unpack it first")
    if name.lower().endswith((".wf1", ".wf2")):
        raise PanelDataError(f"{name} is {_EVIEWS}")
    for mark, problem in _UNREADABLE.items():
        if re.match(mark, content[:200]):
            raise PanelDataError(f"{name} is {problem}")
    found = _guarded(name, _open_binary, name, content, options, depth)
    if found is None:
        weight = partial(_decimals_in, content)
        return Contents([Part(name, partial(read_text, content, options), weight)])
    parts = [
        Part(p.name, partial(_guarded, name, p.load), partial(_guarded, name, p.weight))
        for p in found.parts
    ]
    return replace(found, parts=parts)


def _open_binary(name: str, content: bytes, options: Options, depth: int) -> Contents | None:
    """None for a text table."""
    for opener in (opener for mark, opener in _COMPRESSED.items() if re.match(mark, content)):
        plain = limits.within_limits(lambda: opener(io.BytesIO(content)))  # noqa: B023
        return _open(re.sub(r"(?i)\.(gz|bz2|xz)$", "", name), plain, options, depth + 1)
    if content.startswith(b"PK\x03\x04"):
        archive = zipfile.ZipFile(io.BytesIO(content))
        names = archive.namelist()
        if any(entry.flag_bits & 1 for entry in archive.infolist()):
            raise PanelDataError(f"{name} needs a password; unpack it first")
        if {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}.isdisjoint(names):
            return _members({n: partial(archive.open, n) for n in names}, options, depth)
        limits.check_bytes(sum(entry.file_size for entry in archive.infolist()))
        return workbooks.open_zipped(archive, options)
    if content[257:262] == b"ustar" and b"\0" in content[:257]:
        tar = tarfile.open(fileobj=io.BytesIO(content), mode="r:")  # noqa: SIM115
        files = {entry.name: partial(tar.extractfile, entry) for entry in tar if entry.isfile()}
        return _members(files, options, depth)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise PanelDataError(f"{name} needs a password; save a copy without one")
        return workbooks.open_xls(content, options)
    return packages.open_any(name, content, options) or markup.open_any(content, options)


def _decimals_in(content: bytes) -> int:
    sample = content[:100_000]
    return len(re.findall(rb"\d[.,]\d", sample)) * len(content) // max(len(sample), 1)


def _members(files: dict[str, Any], options: Options, depth: int) -> Contents:
    """`files` holds a function that opens each. One is unpacked when it is needed, and not kept."""

    def opened(name: str) -> Contents:
        return _open(name, limits.within_limits(files[name]), options, depth + 1)

    def only(name: str) -> Part:
        if len(parts := opened(name).parts) != 1:
            raise PanelDataError(f"{name} holds several tables; unpack it first")
        return parts[0]

    def lazily(name: str) -> Part:
        return Part(name, lambda: only(name).load(), lambda: only(name).weight())

    paths = {name: PurePosixPath(name.lower()) for name in files if not name.endswith("/")}
    names = [n for n, p in paths.items() if p.name[:1] != "." and p.suffix not in _DOCUMENTS]
    if not names:
        raise PanelDataError("the archive holds no table")
    if len(names) == 1:
        return opened(*names)
    parts = []
    for name in names:
        several = paths[name].suffix in (".xlsx", ".xlsm", ".xls", ".ods", ".rda", ".rdata")
        inner = opened(name).parts if several else [lazily(name)]
        parts += [replace(p, name=f"{name}/{p.name}" if inner[1:] else name) for p in inner]
    return Contents(parts, "file")
