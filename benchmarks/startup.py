"""The time that FreeCAD spends in Ortho's Init.py and InitGui.py when it starts.

tools/run system gui benchmarks/startup.py
"""

from __future__ import annotations

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

TOP = Path(__file__).resolve().parent.parent
TIMED = """\
import time
started = time.perf_counter()
{code}
with open({log!r}, "a") as log:
    print(time.perf_counter() - started, file=log)
"""


def measure(starts: int = 4) -> float:
    """Seconds, at best, over several starts of a second FreeCAD like the one that runs this."""
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        log, leave = home / "times", home / "leave.py"
        leave.write_text("import os\nos._exit(0)\n")
        addon = shutil.copytree(TOP, home / ".local/share/FreeCAD/Mod/Ortho")
        for script in (addon / "Init.py", addon / "InitGui.py"):
            script.write_text(TIMED.format(code=script.read_text(), log=str(log)))
        times = []
        for _ in range(starts):
            subprocess.run(
                [Path("/proc/self/exe").resolve(), leave],
                env={**os.environ, "HOME": folder},
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=120,
                check=True,
            )
            times.append(sum(map(float, log.read_text().split())))
            log.unlink()
    return min(times)


if __name__ == "__main__":
    print(f"Ortho's share of start-up: {1000 * measure():.1f} ms")
