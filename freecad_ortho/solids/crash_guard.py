"""Finds out whether a call into the kernel would end or hang the program, without making it here.

The kernel's fillets crash on some corners, and Python's route to them has no handler for that.
"""

from __future__ import annotations

import os
import signal
import sys
import warnings
from collections.abc import Callable

_PATIENCE = 30
"""Seconds after which a call counts as hung."""


def survives(call: Callable[[], object]) -> bool:
    """Whether it returns or raises in a forked copy of this process. Only Linux is asked."""
    if sys.platform != "linux":
        return True
    try:
        with warnings.catch_warnings():
            # The copy runs no Python of other threads, and leaves without cleaning up.
            warnings.simplefilter("ignore", DeprecationWarning)
            child = os.fork()
        if child == 0:
            _run_and_leave(call)
        return os.waitpid(child, 0)[1] == 0
    except OSError:  # There is no room for a copy, or something else has waited for it.
        return True


def _run_and_leave(call: Callable[[], object]) -> None:
    try:
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        for each in (signal.SIGSEGV, signal.SIGABRT, signal.SIGBUS, signal.SIGFPE, signal.SIGALRM):
            signal.signal(each, signal.SIG_DFL)
        silence = os.open(os.devnull, os.O_WRONLY)
        for stream in (1, 2):
            os.dup2(silence, stream)
        signal.alarm(_PATIENCE)
        call()
    finally:
        os._exit(0)
