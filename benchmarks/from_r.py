"""The R package beside plm, both in one R process."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from docs_tables import markdown
from timing import shown

HERE = Path(__file__).parent


def from_r():
    with tempfile.TemporaryDirectory() as library:
        install = ["R", "CMD", "INSTALL", "--no-docs", "-l", library, HERE.parent / "r"]
        subprocess.run(install, check=True, capture_output=True)
        libraries = os.pathsep.join(filter(None, [library, os.environ.get("R_LIBS")]))
        environment = {**os.environ, "R_LIBS": libraries, "RETICULATE_PYTHON": sys.executable}
        printed = subprocess.check_output(["Rscript", HERE / "from_r.R"], env=environment)
    ours, theirs = map(float, printed.split())
    row = ["`ips`, default call, 60 × 30", shown(ours), shown(theirs), f"{theirs / ours:.1f}×"]
    return markdown(["Task (T × N)", "Our R package", "plm", "Ratio"], [row])
