import pytest

import rlink
from docs_tables import replace_block

_STATE = {}


def pytest_addoption(parser):
    parser.addoption(
        "--record", action="store_true", help="store CADFtest's and punitroots' outputs"
    )
    parser.addoption(
        "--write-docs", action="store_true", help="update the table in docs/validation.md"
    )


@pytest.fixture(scope="session")
def agree():
    return _STATE.setdefault("agreement", rlink.Agreement())


@pytest.fixture(scope="session")
def lupi(request):
    """CADFtest and punitroots, both by Claudio Lupi and co-authors."""
    return _STATE.setdefault("recorded", rlink.Recorded(request.config.getoption("--record")))


def pytest_terminal_summary(terminalreporter, exitstatus, config):
    if "agreement" not in _STATE or not _STATE["agreement"].differences:
        return
    modes = [f"plm {rlink.version('plm')} and urca {rlink.version('urca')}: live"]
    modes += [_STATE["recorded"].mode()] if "recorded" in _STATE else []
    summary = f"{_STATE['agreement'].table()}\n\n{'. '.join(modes)}."
    terminalreporter.write_line(f"\n{summary}")
    if exitstatus == 0 and config.getoption("--record"):
        _STATE["recorded"].save()
    if exitstatus == 0 and config.getoption("--write-docs"):
        replace_block("validation.md", "agreement", summary)
