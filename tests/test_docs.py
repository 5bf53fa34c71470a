"""Runs every Python block of the README and the manual, and checks the output that they show."""

import contextlib
import io
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from panelroots._statistics.catalogue import CATALOGUE
from panelroots.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"```python\n(.*?)```(?:\n\n```text\n(.*?)```)?", re.S)


@pytest.mark.outside
@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text())], ids=lambda p: p.name
)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for code, shown in BLOCK.findall(page.read_text()):
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(code, names)
        assert not shown or printed.getvalue().split() == shown.split()


def test_the_lists_are_current():
    """`python docs/site/listing.py` rewrites them."""
    listing = runpy.run_path(str(ROOT / "docs/site/listing.py"))
    for page, text in listing["pages"]().items():
        assert page.read_text(encoding="utf-8") == text


@pytest.mark.outside
def test_the_r_package_is_current():
    command = [sys.executable, ROOT / "r/generate", "--check"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_the_methods_define_every_test():
    methods = "".join(page.read_text() for page in ROOT.glob("docs/methods*.md"))
    sections = [section for section in methods.split("\n## ") if "$$" in section]
    assert [name for name in CATALOGUE if not any(f"`{name}`" in s for s in sections)] == []


def test_the_command_line_page_has_every_flag(capsys):
    with contextlib.suppress(SystemExit):
        main(["--help"])
    flags, page = (
        set(re.findall(r"--[a-z][a-z-]+", text))
        for text in (capsys.readouterr().out, (ROOT / "docs/command-line.md").read_text())
    )
    assert page == flags


def test_links_resolve():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
