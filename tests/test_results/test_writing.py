"""A write that fails loses nothing, and one that works changes only the content."""

import errno
import io
import os
import stat
import threading
from contextlib import contextmanager

import pytest

import panelroots as pr

resource = pytest.importorskip("resource", reason="needs POSIX")
FORMATS = "to_json to_latex to_markdown to_html to_csv to_excel to_docx".split()


@pytest.fixture(scope="module")
def table():
    return pr.table(pr.simulate.random_walks(4, 30), tests=["ips"], method="asymptotic")


@pytest.fixture
def earlier(tmp_path):
    (tmp_path / "table").write_text("yesterday")
    return tmp_path / "table"


@contextmanager
def full_disk():
    """Python ignores the signal of this limit, so a write past it raises OSError."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (50, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("linked", [False, True])
def test_a_failed_write_keeps_the_earlier_file_and_leaves_no_other(table, earlier, name, linked):
    if linked:
        os.link(earlier, earlier.with_name("twin"))
    before = set(earlier.parent.iterdir())
    getattr(table, name)(io.BytesIO())  # imports what it needs while the disk has room
    for path in (earlier, earlier.with_name("new")):
        with pytest.raises(OSError, match="too large"), full_disk():
            getattr(table, name)(path)
    assert earlier.read_text() == "yesterday" and set(earlier.parent.iterdir()) == before


def test_an_interrupted_write_does_too(table, earlier, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        table.to_excel(earlier)
    assert earlier.read_text() == "yesterday" and list(earlier.parent.iterdir()) == [earlier]


def test_a_reader_keeps_the_whole_earlier_file(table, earlier):
    with earlier.open() as reader:
        text = table.to_csv(earlier)
        assert reader.read() == "yesterday" and earlier.read_text() == text


def test_links_permissions_and_the_owner_stay(table, earlier):
    earlier.chmod(0o640)
    if os.geteuid() == 0:
        os.chown(earlier, 1234, 5678)
    before, link, dangling = earlier.stat(), earlier.with_name("link"), earlier.with_name("loose")
    link.symlink_to("table")
    dangling.symlink_to("absent")
    text = table.to_csv(link)
    table.to_csv(dangling)
    after, new = earlier.stat(), earlier.with_name("absent")
    assert link.is_symlink() and earlier.read_text() == new.read_text() == text
    assert (after.st_mode, after.st_uid, after.st_gid) == (before.st_mode, *before[4:6])
    earlier.with_name("usual").touch()
    assert new.stat().st_mode == earlier.with_name("usual").stat().st_mode
    os.link(earlier, twin := earlier.with_name("twin"))
    table.to_json(earlier)
    assert table.to_csv(earlier) == twin.read_text()


def test_a_file_that_cannot_be_replaced_is_written_in_place(table, earlier, monkeypatch):
    def mounted(*_):
        raise OSError(errno.EBUSY, "Device or resource busy")

    monkeypatch.setattr(os, "replace", mounted)
    assert table.to_csv(earlier) == earlier.read_text()
    assert list(earlier.parent.iterdir()) == [earlier]


@pytest.mark.skipif(os.geteuid() == 0 if hasattr(os, "geteuid") else True, reason="root may write")
def test_a_protected_file_is_not_replaced(table, earlier):
    earlier.chmod(0o444)
    with pytest.raises(PermissionError, match="table"):
        table.to_csv(earlier)
    assert earlier.read_text() == "yesterday"


def test_a_pipe_stays_a_pipe(table, tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    read = []
    reader = threading.Thread(target=lambda: read.append(pipe.read_text()), daemon=True)
    reader.start()
    text = table.to_csv(pipe)
    reader.join(10)
    assert read == [text] and stat.S_ISFIFO(pipe.stat().st_mode)


@pytest.mark.parametrize("mode", ["a", "ab"])
def test_an_open_file_is_written_to_and_left_open(table, earlier, mode):
    with earlier.open(mode) as file:
        text = table.to_csv(file)
        assert not file.closed
    assert earlier.read_text() == "yesterday" + text
