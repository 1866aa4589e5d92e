"""The holes for ISO metric and unified screws with coarse threads, in millimetres."""

from __future__ import annotations

from typing import NamedTuple

from ..errors import OrthoError
from ..text import tr
from .threads import Thread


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


_FLAT_HEADS = {
    "#4-40": 0.255, "#6-32": 0.307, "#8-32": 0.359, "#10-24": 0.411, "1/4-20": 0.531,
    "5/16-18": 0.656, "3/8-16": 0.781, "1/2-13": 0.938, "5/8-11": 1.188, "3/4-10": 1.438,
}  # fmt: skip
"""ASME B18.3's 82 degree heads, in inches."""
_NUTS = {
    "M1.6": (3.2, 1.3), "M2": (4, 1.6), "M2.5": (5, 2), "M3": (5.5, 2.4), "M4": (7, 3.2),
    "M5": (8, 4.7), "M6": (10, 5.2), "M8": (13, 6.8), "M10": (16, 8.4), "M12": (18, 10.8),
    "M14": (21, 12.8), "M16": (24, 14.8), "M20": (30, 18), "M24": (36, 21.5),
}  # fmt: skip
"""ISO 4032's width across flats, and height."""
_NUT_PLAY = 0.2
_SPOTFACE_DEPTH = 0.5
INSERTS = {
    "M2": (3.2, 4), "M2.5": (4, 5.7), "M3": (4, 5.7), "M4": (5.6, 8.1), "M5": (6.4, 9.5),
    "M6": (8, 12.7), "M8": (9.6, 12.7),
}  # fmt: skip
"""The hole and the length of a heat-set insert, as ruthex gives them. Other makes differ."""


def screw_of(thread: Thread) -> str:
    """The coarse screw of a thread's size, or ""."""
    alike = (name for name in SCREWS if abs(thread_size(name) - thread.major) < 1e-6)
    return next((name for name in alike if (name in METRIC) == thread.is_metric), "")


def standard(what: str, thread: Thread) -> tuple[float, ...]:
    """The sizes of a series of clearance holes, an insert or a recess, for a screw."""
    name = screw_of(thread)
    sizes: dict[str, tuple[float, ...]] = {}
    if screw := SCREWS.get(name):
        sizes = {series: (getattr(screw, series),) for series in ("close", "normal", "loose")}
        sizes["counterbore"] = screw.bore, screw.bore_depth
        sizes["spotface"] = screw.bore, _SPOTFACE_DEPTH
        if screw.sink:
            sizes["countersink"] = screw.sink, 90.0
    if name in _FLAT_HEADS:
        sizes["countersink"] = round(_FLAT_HEADS[name] * 25.4, 8), 82.0
    if name in _NUTS:
        sizes["nut_trap"] = tuple(round(each + _NUT_PLAY, 8) for each in _NUTS[name])
    if name in INSERTS:
        sizes["insert"] = INSERTS[name]
    if what not in sizes:
        raise OrthoError(
            tr("the tables have no such hole for {thread}. Give its sizes.", thread=thread.name)
        )
    return sizes[what]
