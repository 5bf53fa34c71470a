"""Tells a file's format by its first bytes, and opens archives."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import re
import tarfile
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any, TypeVar

from .._errors import PanelDataError
from . import markup, packages, workbooks
from .numbers import NumberStyle
from .refusals import check_bytes, check_unpacked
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
_CHUNK = 1 << 25


@dataclass(frozen=True)
class TextOptions:
    encoding: str | None
    delimiter: str | None
    style: NumberStyle


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and labels, which are not used
            yield
    except (PanelDataError, ImportError):
        raise
    except Exception as error:  # these libraries raise many types on a damaged file
        raise PanelDataError(f"{name} is damaged or not a table: {error}") from error


def _guarded(name: str, function: Callable[[], T]) -> T:
    with _reading(name):
        return function()


def open_file(path: Path, options: TextOptions) -> Contents:
    if path.is_dir():
        raise PanelDataError(f"{path} is a folder; name a file in it")
    content = bytearray()
    with path.open("rb") as file:
        check_bytes(size := path.stat().st_size)
        if size:
            return _open(path.name, file.read(size), options)
        while chunk := file.read(_CHUNK):  # a pipe has no size
            content += chunk
            check_bytes(len(content))
    return _open(path.name, bytes(content), options)


def _open(name: str, content: bytes, options: TextOptions, depth: int = 0) -> Contents:
    if depth > 3:
        raise PanelDataError(f"{name} lies in too many archives; unpack it first")
    suffix = PurePosixPath(name).suffix.lower()
    if suffix in (".wf1", ".wf2"):
        raise PanelDataError(f"{name} is {_EVIEWS}")
    for mark, problem in _UNREADABLE.items():
        if re.match(mark, content[:200]):
            raise PanelDataError(f"{name} is {problem}")
    for mark, opener in _COMPRESSED.items():
        if re.match(mark, content):
            plain = _guarded(name, partial(_decompressed, content, opener))
            return _open(re.sub(r"(?i)\.(gz|bz2|xz)$", "", name), plain, options, depth + 1)
    with _reading(name):
        found = _open_binary(name, suffix, content, options, depth)
    if found is None:
        load = partial(read_text, content, options.encoding, options.delimiter, options.style)
        return Contents([Part(name, load, partial(_decimals_in, content))])
    parts = [
        Part(p.name, partial(_guarded, name, p.load), partial(_guarded, name, p.weight))
        for p in found.parts
    ]
    return replace(found, parts=parts)


def _open_binary(
    name: str, suffix: str, content: bytes, options: TextOptions, depth: int
) -> Contents | None:
    """None for a text table."""
    if content.startswith(b"PK\x03\x04"):
        archive = zipfile.ZipFile(io.BytesIO(content))
        check_unpacked(sum(entry.file_size for entry in archive.infolist()))
        names = archive.namelist()
        if "xl/workbook.xml" in names:
            return workbooks.open_xlsx(content, archive)
        if "xl/workbook.bin" in names or {"mimetype", "content.xml"} <= set(names):
            return workbooks.open_other(content)
        if any(entry.flag_bits & 1 for entry in archive.infolist()):
            raise PanelDataError(f"{name} needs a password; unpack it first")
        return _members({n: partial(archive.read, n) for n in names}, options, depth)
    if content[257:262] == b"ustar" and b"\0" in content[:257]:
        with tarfile.open(fileobj=io.BytesIO(content), mode="r:") as tar:
            files = [entry for entry in tar if entry.isfile() and not entry.issparse()]
        view = memoryview(content)
        spans = {entry.name: view[entry.offset_data :][: entry.size] for entry in files}
        return _members({path: span.tobytes for path, span in spans.items()}, options, depth)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise PanelDataError(f"{name} needs a password; save a copy without one")
        return workbooks.open_xls(content)
    return packages.open_any(name, suffix, content) or markup.open_any(content, options.encoding)


def _decompressed(content: bytes, opener: Callable[[io.BytesIO], Any]) -> bytes:
    """The size that such a file declares cannot be trusted, so it is measured before it is kept."""
    with opener(io.BytesIO(content)) as stream:
        first: bytes = stream.read(_CHUNK)
        check_unpacked(total := len(first))
        while chunk := stream.read(_CHUNK):
            check_unpacked(total := total + len(chunk))
        if total == len(first):
            return first
        stream.seek(0)
        return bytes(stream.read(total))


def _decimals_in(content: bytes) -> int:
    sample = content[:100_000]
    return len(re.findall(rb"\d[.,]\d", sample)) * len(content) // max(len(sample), 1)


def _members(files: dict[str, Callable[[], bytes]], options: TextOptions, depth: int) -> Contents:
    paths = {name: PurePosixPath(name) for name in files if not name.endswith("/")}
    names = [
        name
        for name, path in paths.items()
        if not path.name.startswith(".") and path.suffix.lower() not in _DOCUMENTS
    ]
    if not names:
        raise PanelDataError("the archive holds no table")
    if len(names) == 1:
        return _open(names[0], files[names[0]](), options, depth + 1)
    parts = []
    for name in names:
        if paths[name].suffix.lower() in (".xlsx", ".xlsm", ".xls", ".ods", ".rda", ".rdata"):
            inner = _open(name, files[name](), options, depth + 1).parts
            parts += [replace(p, name=f"{name}/{p.name}" if inner[1:] else name) for p in inner]
        else:
            parts.append(_member(name, files[name], options, depth))
    return Contents(parts, "file")


def _member(name: str, read: Callable[[], bytes], options: TextOptions, depth: int) -> Part:
    """Unpacked only when it is needed, and not kept."""

    def only() -> Part:
        parts = _open(name, read(), options, depth + 1).parts
        if len(parts) != 1:
            raise PanelDataError(f"{name} holds several tables; unpack it first")
        return parts[0]

    return Part(name, lambda: only().load(), lambda: only().weight())
