"""Ortho's share of FreeCAD's start-up: its Init.py and InitGui.py, in a FreeCAD that lacks it."""

from __future__ import annotations

import os
import statistics
import subprocess
import tempfile
from pathlib import Path

import FreeCAD

_TOP = Path(__file__).resolve().parent.parent
_PROBE = """
import os, pathlib, sys, time
assert "freecad_ortho" not in sys.modules
sys.path.insert(0, {top!r})
start = time.perf_counter()
for script in {scripts!r}:
    exec(pathlib.Path({top!r}, script).read_text(), {{}})
pathlib.Path({answer!r}).write_text(repr(time.perf_counter() - start))
os._exit(0)
"""


def measure(repeats: int = 5) -> float:
    """The median in seconds, with the kind of FreeCAD that runs this."""
    scripts = ["Init.py", "InitGui.py"] if FreeCAD.GuiUp else ["Init.py"]
    times = []
    for _ in range(repeats):
        with tempfile.TemporaryDirectory() as home:
            probe, answer = Path(home, "probe.py"), Path(home, "answer")
            probe.write_text(_PROBE.format(top=str(_TOP), scripts=scripts, answer=str(answer)))
            subprocess.run(
                [Path("/proc/self/exe").resolve(), probe],
                env={**os.environ, "HOME": home, "FREECAD_USER_HOME": home, "TMPDIR": home},
                cwd=home,
                capture_output=True,
                timeout=120,
                check=True,
            )
            times.append(float(answer.read_text()))
    return statistics.median(times)
