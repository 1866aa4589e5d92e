"""Runs $ORTHO_SCRIPT as a main program inside FreeCAD, and ends FreeCAD with its status.

FreeCAD takes every argument for a file to open and exits with 0 after an uncaught exception,
so arguments come through the environment and the status is set here.
"""

import faulthandler
import os
import sys
import traceback
from pathlib import Path

import FreeCAD


def run() -> None:
    # The GUI sends Python's streams to its Report view, and the kernel chatters on descriptor 1.
    sys.stdout = os.fdopen(os.dup(1), "w", buffering=1, encoding="utf-8")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    sys.stderr = os.fdopen(2, "w", buffering=1, encoding="utf-8", closefd=False)
    faulthandler.enable()
    sys.argv = [os.environ["ORTHO_SCRIPT"], *os.environ["ORTHO_ARGUMENTS"].splitlines()]
    status = 0
    try:
        # Not runpy: it swaps the module __main__, in which FreeCAD's own commands run.
        code = compile(Path(sys.argv[0]).read_bytes(), sys.argv[0], "exec")
        exec(code, {"__name__": "__main__", "__file__": sys.argv[0]})
    except SystemExit as stop:
        status = stop.code if isinstance(stop.code, int) else int(stop.code is not None)
    except BaseException:
        traceback.print_exc()
        status = 1
    sys.stdout.flush()
    sys.stderr.flush()
    Path(os.environ["ORTHO_FINISHED"]).touch()
    os._exit(status)


if FreeCAD.GuiUp:
    from PySide import QtCore

    QtCore.QTimer.singleShot(200, run)
else:
    run()
