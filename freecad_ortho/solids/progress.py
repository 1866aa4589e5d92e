"""Tells whoever listens how far a long build has come."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

listeners: list[Callable[[float | None], None]] = []
"""Each is given the share that is done, and None at the end. A quick build tells them nothing."""
PATIENCE = 0.3
"""Seconds before the first report, and between reports."""


class _Task:
    def __init__(self, steps: int) -> None:
        self.steps, self.done = steps, -1
        self.due, self.has_reported = monotonic() + PATIENCE, False

    def step(self) -> None:
        self.done += 1
        self.report(0.0)

    def report(self, share: float, now: bool = False) -> None:
        if now or monotonic() >= self.due:
            self.due, self.has_reported = monotonic() + PATIENCE, True
            for listener in listeners:
                listener(min(1.0, (max(self.done, 0) + share) / self.steps))


_tasks: list[_Task] = []


@contextmanager
def task(steps: int) -> Iterator[Callable[[], None]]:
    """Gives a function to call at the start of each step."""
    _tasks.append(running := _Task(steps))
    try:
        yield running.step
    finally:
        _tasks.pop()
        for listener in listeners if running.has_reported else ():
            listener(None)


def reached(share: float, before_long_wait: bool = False) -> None:
    """Say how much of the present step is done."""
    if _tasks:
        _tasks[-1].report(share, before_long_wait)
