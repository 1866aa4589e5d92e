"""The keyways for parallel keys of DIN 6885-1, which are also those of ISO 773."""

from __future__ import annotations

from typing import NamedTuple

from .planes import TOLERANCE

KEY_STANDARD = "DIN 6885-1"


class Key(NamedTuple):
    width: float
    height: float
    shaft_depth: float
    """The standard's t1, from the crown of the shaft."""
    hub_depth: float
    """Its t2, from the crown of the bore, for a key with clearance above it."""


SMALLEST_SHAFT = 6
KEYS = {
    # Each is for diameters over the one before, up to and including its own.
    8: Key(2, 2, 1.2, 1.0),
    10: Key(3, 3, 1.8, 1.4),
    12: Key(4, 4, 2.5, 1.8),
    17: Key(5, 5, 3.0, 2.3),
    22: Key(6, 6, 3.5, 2.8),
    30: Key(8, 7, 4.0, 3.3),
    38: Key(10, 8, 5.0, 3.3),
    44: Key(12, 8, 5.0, 3.3),
    50: Key(14, 9, 5.5, 3.8),
    58: Key(16, 10, 6.0, 4.3),
    65: Key(18, 11, 7.0, 4.4),
    75: Key(20, 12, 7.5, 4.9),
    85: Key(22, 14, 9.0, 5.4),
    95: Key(25, 14, 9.0, 5.4),
    110: Key(28, 16, 10.0, 6.4),
    130: Key(32, 18, 11.0, 7.4),
    150: Key(36, 20, 12.0, 8.4),
    170: Key(40, 22, 13.0, 9.4),
    200: Key(45, 25, 15.0, 10.4),
}


def key_for(diameter: float) -> Key | None:
    """None outside the table."""
    fitting = (key for largest, key in KEYS.items() if diameter <= largest + TOLERANCE)
    return next(fitting, None) if diameter >= SMALLEST_SHAFT - TOLERANCE else None
