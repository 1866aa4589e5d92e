"""Runs pytest with this script's arguments, inside FreeCAD, and reports its progress in lines."""

from __future__ import annotations

import os
import sys
import threading
import time

import pytest

INTERVAL = 20
"""Seconds between two lines."""


class Progress:
    """Takes the place of pytest's dots, which a pipe holds back until their line is full."""

    def __init__(self) -> None:
        self.total = self.done = 0
        self.failed: set[str] = set()
        self.current = ""
        # Tests capture the streams and their descriptors.
        self.stream = os.fdopen(os.dup(sys.stdout.fileno()), "w", buffering=1, encoding="utf-8")
        self.finished = threading.Event()

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        self.total = len(session.items)
        threading.Thread(target=self._report, daemon=True).start()

    def _report(self) -> None:
        started = time.monotonic()
        while not self.finished.wait(INTERVAL):
            minutes, seconds = divmod(round(time.monotonic() - started), 60)
            counts = f"{self.done} of {self.total} done, {len(self.failed)} failed"
            print(f"{minutes}:{seconds:02} {counts}; at {self.current}", file=self.stream)

    def pytest_runtest_logstart(self, nodeid: str) -> None:
        self.current = nodeid.rpartition("/")[2][:100]

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self.done += report.when == "teardown"
        if report.failed and report.nodeid not in self.failed:
            self.failed.add(report.nodeid)
            print(f"failed: {report.nodeid}", file=self.stream)

    @pytest.hookimpl(hookwrapper=True)
    def pytest_report_teststatus(self):  # noqa: ANN201
        outcome = yield
        category, _, word = outcome.get_result()
        outcome.force_result((category, "", word))

    def pytest_sessionfinish(self) -> None:
        self.finished.set()


# "sys" leaves descriptor 1 alone; tests that read FreeCAD's console capture it themselves.
options = ["-p", "no:cacheprovider", "--capture=sys", "-o", "console_output_style=classic"]
sys.exit(int(pytest.main([*options, *sys.argv[1:]], plugins=[Progress()])))
