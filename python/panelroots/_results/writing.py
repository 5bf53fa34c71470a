"""Writes files so that a failure, like a full disk, leaves what was there."""

from __future__ import annotations

import errno
import io
import os
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

#: From a folder that takes no new files, another user's file, or a file mounted on its own.
_IRREPLACEABLE = (errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY, errno.EINVAL)


def written(content: str, path: Any, encoding: str = "utf-8") -> str:
    """The content, after writing it to `path`, a name or an open file, if there is one."""
    ended = content.removesuffix("\n") + "\n"
    if isinstance(path, io.TextIOBase) or hasattr(path, "encoding"):
        path.write(ended)
    elif path is not None:
        write_bytes(ended.replace("\n", os.linesep).encode(encoding, "replace"), path)
    return content


def write_bytes(content: bytes, path: Any) -> None:
    """To a name or an open file. A link is followed, and an earlier file's permissions stay."""
    if hasattr(path, "write"):
        path.write(content)
        return
    with _named(path) as target:
        earlier = _earlier(target)
        if earlier is None:
            _replace(target, content, None)
        elif not stat.S_ISREG(earlier.st_mode):  # a pipe or a device has nothing to keep
            target.write_bytes(content)
        elif _shared(earlier):
            _overwrite(target, content)
        else:
            try:
                _replace(target, content, earlier)
            except OSError as error:
                if error.errno not in _IRREPLACEABLE:
                    raise
                _overwrite(target, content)


def check_writable(path: str) -> None:
    """Raises the OSError that writing would, as far as can be told, and changes nothing."""
    with _named(path) as target:
        if _earlier(target) is None:
            with _draft_beside(Path(os.path.realpath(target)), 0o600):
                pass


@contextmanager
def _named(path: Any) -> Iterator[Path]:
    """Errors name the user's file, and never a draft."""
    target = Path(os.path.expanduser(path))
    try:
        yield target
    except OSError as error:
        cause = error.strerror or str(error)
        if isinstance(error, FileNotFoundError):
            cause += "; make its folder first"
        raise OSError(error.errno, cause, str(target)) from None


def _earlier(target: Path) -> os.stat_result | None:
    """What is there now. Renaming would pass over a file's own protection, so that is tried."""
    try:
        found = target.stat()
    except FileNotFoundError:
        return None
    if stat.S_ISREG(found.st_mode) or stat.S_ISDIR(found.st_mode):
        os.close(os.open(target, os.O_WRONLY))
    elif not os.access(target, os.W_OK):  # opening a pipe would end its reader's input
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    return found


def _shared(earlier: os.stat_result) -> bool:
    """Whether another name, or this process's own output, would stay with the earlier file."""
    for descriptor in (1, 2):
        with suppress(OSError):
            if os.path.samestat(earlier, os.fstat(descriptor)):
                return True
    return earlier.st_nlink > 1


@contextmanager
def _draft_beside(target: Path, mode: int) -> Iterator[BinaryIO]:
    name = target.with_name(f".panelroots-{os.urandom(8).hex()}.tmp")
    with open(name, "xb", opener=lambda path, flags: os.open(path, flags, mode)) as draft:
        try:
            yield draft
        finally:
            with suppress(OSError):  # what could not be written fails again here
                draft.close()
            name.unlink(missing_ok=True)


def _replace(target: Path, content: bytes, earlier: os.stat_result | None) -> None:
    """Renames a finished draft, so that no reader ever sees half a file."""
    target = Path(os.path.realpath(target))
    with _draft_beside(target, 0o600 if earlier else 0o666) as draft:
        if earlier:
            made = os.fstat(draft.fileno())
            if (made.st_uid, made.st_gid) != (earlier.st_uid, earlier.st_gid):
                shutil.chown(draft.name, earlier.st_uid, earlier.st_gid)
            shutil.copystat(target, draft.name)
        draft.write(content)
        draft.flush()
        os.fsync(draft.fileno())
        draft.close()
        os.replace(draft.name, target)


def _overwrite(target: Path, content: bytes) -> None:
    """In place. The file is cut only at the end, so there is always room to put it back."""
    with open(target, "r+b", buffering=0) as file:

        def put(whole: bytes) -> None:
            file.seek(0)
            while file.tell() < len(whole):
                file.write(whole[file.tell() :])
            file.truncate()
            os.fsync(file.fileno())

        earlier = file.readall()
        try:
            put(content)
        except BaseException:
            put(earlier)
            raise
