"""Clocks, and the way times are shown."""

import ctypes
import re
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

import panelroots as pr


def once(work):
    """Its time with an empty cache."""
    pr.clear_cache()
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def best(*works, seconds=0.5):
    """Each one's least time, from about `seconds` of runs and at least one.

    They take turns, so that a busy spell cannot fall on one alone.
    """
    least, spent, turns = [np.inf] * len(works), [0.0] * len(works), 5
    for turn in range(1, turns + 1):
        for k, work in enumerate(works):
            while spent[k] < seconds * turn / turns:
                taken = once(work)
                least[k], spent[k] = min(least[k], taken), spent[k] + taken
    return least


def shown(seconds):
    units = (1, "s"), (1e-3, "ms"), (1e-6, "µs")
    scale, unit = next(((s, u) for s, u in units if seconds >= s), units[-1])
    return f"{seconds / scale:.3g} {unit}"


def _status(field):
    return 1024 * int(re.search(rf"{field}:\s+(\d+)", Path("/proc/self/status").read_text())[1])


def added_bytes(work):
    """How far the process grows at its peak, once it has returned its free memory. Needs glibc."""
    pr.clear_cache()
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    before = _status("VmRSS")
    work()
    return _status("VmHWM") - before


# In a process of its own, so that the peak memory is this call's alone.
_ALONE = """
import os, re, time
os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:{cores}])
import pandas as pd, panelroots as pr
def memory(field):
    return int(re.search(field + r":\\s+(\\d+)", open("/proc/self/status").read())[1]) * 1024
{warm}
before, times = memory("VmRSS"), []
while len(times) < 3 and sum(times) < 2:
    start = time.perf_counter(); {call}; times.append(time.perf_counter() - start)
print(min(times), memory("VmHWM") - before)
"""


def alone(call, warm, cores=1):
    """The least time of the statement `call`, and the most bytes that it held."""
    code = _ALONE.format(call=call, warm=warm, cores=cores)
    return tuple(map(float, subprocess.check_output([sys.executable, "-c", code]).split()))
