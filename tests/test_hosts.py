"""The library as a guest: any array's memory, an exiting interpreter, and the host's settings."""

import re
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import panelroots as pr
from panelroots import _core
from panelroots._options import INFERENCE_DEFAULTS, TRENDS, core_inference, core_null, core_options

Y, X = pr.simulate.random_walks(6, 40), pr.simulate.random_walks(6, 40, 1)


def unaligned(values):
    memory = bytearray(1) + values.tobytes()
    found = np.frombuffer(memory, float, offset=1).reshape(values.shape)
    assert not found.flags.aligned
    return found


def packed(values):
    records = np.zeros(values.shape, [("value", float), ("flag", "i1")])
    records["value"] = values
    return records["value"]


LAYOUTS = {
    "unaligned": unaligned,
    "odd strides": packed,
    "read-only": lambda values: np.frombuffer(values.tobytes()).reshape(values.shape),
    "swapped": lambda values: values.astype(values.dtype.newbyteorder()),
    "scattered": lambda values: np.repeat(values[::-1], 2, axis=1)[::-1, ::2],
}


def through_every_entry(y, x):
    options, null = core_options({"lags": 1}), core_null(0.1, None, 0)
    inference = core_inference({**INFERENCE_DEFAULTS, "method": "none"})
    factors = _core.Factors(-1, _core.FactorCriterion.gr, 3, True)
    constant = TRENDS["c"]
    return [
        _core.run(_core.kao(options), y, [x], *inference, null, None)["values"],
        *(
            _core.estimate(fit, options, y, [x], _core.Method.automatic, 19, 0, 1, None)["errors"][
                0
            ]
            for fit in (_core.fmols(False), _core.dols(1, 1, False), _core.cce(False))
        ),
        _core.fitted_null(y, [x], 1, constant, null, False, True, 0, 0, 1)[0][0].ravel(),
        _core.number_of_factors(y, factors)[1],
        _core.drift_signs(y, 1),
        _core.screen_rows(y)[4:],
        [_core.plainly_stationary(y, False), _core.level_effect(y, [x], constant)],
    ]


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_the_core_takes_an_array_however_it_lies_in_memory(layout):
    found, expected = through_every_entry(layout(Y), layout(X)), through_every_entry(Y, X)
    np.testing.assert_allclose(np.concatenate(found), np.concatenate(expected), rtol=1e-9)


DAEMONS = """
import threading, time
import numpy as np, panelroots as pr
y = pr.simulate.random_walks(30, 100)
x, swapped = y[::-1], np.tile(y, (30, 30)).astype(">f8")
def forever(work, begun):
    while True:
        begun.set()
        work()
for work in (
    lambda: pr.ips(y, reps=10**6, threads=2),
    lambda: pr.ips(y, method="none"),
    lambda: pr.fmols(y + x, x),
    lambda: pr.simulate.random_walks(100, 100),
    lambda: pr.simulate.fitted_null(y),
    lambda: pr.n_factors(y),
    lambda: pr._core.plainly_stationary(swapped, False),
):
    begun = threading.Event()
    threading.Thread(target=forever, args=(work, begun), daemon=True).start()
    begun.wait()
class Slow:  # keeps the interpreter in its exit until every thread has asked for the lock
    def __del__(self, sleep=time.sleep):
        sleep(0.5)
import sys
sys.slow = Slow()
time.sleep(0.3)
"""


@pytest.mark.outside
def test_the_interpreter_exits_cleanly_while_daemon_threads_compute():
    done = subprocess.run([sys.executable, "-W", "ignore", "-c", DAEMONS], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")


def test_no_code_changes_a_setting_of_the_whole_process():
    settings = re.compile(
        r"catch_warnings|simplefilter|filterwarnings|seterr|set_option|option_context|rc_context"
        r"|rcParams|setlocale|signal\.signal|random\.seed|setrecursionlimit|chdir|putenv"
    )
    sources = [*Path(pr.__file__).resolve().parent.rglob("*.py")]
    assert len(sources) > 50
    assert not [path.name for path in sources if settings.search(path.read_text("utf-8"))]


def test_a_page_reports_letters_that_no_font_has_without_warnings():
    names = [f"{chr(0x3134A)}{k}" for k in range(6)]
    result = pr.ips(pd.DataFrame(Y, columns=names), reps=19)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert "No installed font" in result.to_html()
