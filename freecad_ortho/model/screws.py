"""The holes for ISO metric and unified screws with coarse threads, in millimetres."""

from __future__ import annotations

from typing import NamedTuple


class Screw(NamedTuple):
    tap_drill: float
    close: float
    normal: float
    loose: float
    """The three are ISO 273's fine, medium and coarse clearance holes."""
    bore: float
    bore_depth: float
    """The two are for an ISO 4762 socket head."""
    sink: float | None = None
    """For an ISO 10642 countersunk head."""


METRIC = {
    "M1.6": Screw(1.25, 1.7, 1.8, 2.0, 3.5, 1.7),
    "M2": Screw(1.6, 2.2, 2.4, 2.6, 4.3, 2.1, 4.7),
    "M2.5": Screw(2.05, 2.7, 2.9, 3.1, 5.0, 3.0, 5.9),
    "M3": Screw(2.5, 3.2, 3.4, 3.6, 6.0, 3.4, 6.7),
    "M4": Screw(3.3, 4.3, 4.5, 4.8, 8.0, 4.4, 9.0),
    "M5": Screw(4.2, 5.3, 5.5, 5.8, 10.0, 5.4, 11.2),
    "M6": Screw(5.0, 6.4, 6.6, 7.0, 11.0, 6.4, 13.4),
    "M8": Screw(6.8, 8.4, 9.0, 10.0, 15.0, 8.6, 17.9),
    "M10": Screw(8.5, 10.5, 11.0, 12.0, 18.0, 10.6, 22.4),
    "M12": Screw(10.2, 13.0, 13.5, 14.5, 20.0, 12.6, 26.9),
    "M14": Screw(12.0, 15.0, 15.5, 16.5, 24.0, 14.6, 30.8),
    "M16": Screw(14.0, 17.0, 17.5, 18.5, 26.0, 16.6, 33.6),
    "M20": Screw(17.5, 21.0, 22.0, 24.0, 33.0, 20.6, 40.3),
    "M24": Screw(21.0, 25.0, 26.0, 28.0, 40.0, 24.8),
    "M30": Screw(26.5, 31.0, 33.0, 35.0, 50.0, 31.0),
    "M36": Screw(32.0, 37.0, 39.0, 42.0, 58.0, 37.0),
}
_UNIFIED_INCHES = {
    # The screw, its tap drill, ASME B18.2.8's three holes, and a socket head's counterbore.
    "#4-40": (0.112, 0.089, 0.120, 0.128, 0.144, 7 / 32),
    "#6-32": (0.138, 0.1065, 0.154, 0.170, 0.185, 9 / 32),
    "#8-32": (0.164, 0.136, 0.180, 0.196, 0.213, 5 / 16),
    "#10-24": (0.19, 0.1495, 0.206, 0.221, 0.238, 3 / 8),
    "1/4-20": (1 / 4, 0.201, 17 / 64, 9 / 32, 19 / 64, 7 / 16),
    "5/16-18": (5 / 16, 0.257, 21 / 64, 11 / 32, 23 / 64, 17 / 32),
    "3/8-16": (3 / 8, 5 / 16, 25 / 64, 13 / 32, 27 / 64, 5 / 8),
    "1/2-13": (1 / 2, 27 / 64, 17 / 32, 9 / 16, 39 / 64, 13 / 16),
    "5/8-11": (5 / 8, 17 / 32, 21 / 32, 11 / 16, 47 / 64, 1),
    "3/4-10": (3 / 4, 21 / 32, 25 / 32, 13 / 16, 29 / 32, 19 / 16),
}
UNIFIED = {
    name: Screw(*(round(each * 25.4, 8) for each in (*holes, size)))
    for name, (size, *holes) in _UNIFIED_INCHES.items()
}
"""A socket head is as high as its screw is thick. Their 82 degree countersinks are left out."""
SCREWS = METRIC | UNIFIED


def thread_size(thread: str) -> float:
    """The screw's nominal diameter."""
    return UNIFIED[thread].bore_depth if thread in UNIFIED else float(thread[1:])
