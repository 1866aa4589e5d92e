"""The ISO tables, for sizes as users give them."""

from __future__ import annotations

from typing import Any

from ...dimensioning import iso286, iso2768
from ...document.units import millimetres


def limits(code: str, size: Any) -> tuple[float, float]:
    """The (upper, lower) deviations in millimetres of an ISO 286 class, such as "H7" or "g6"."""
    return iso286.deviations(code, millimetres(size))


def general_limits(general: str, size: Any, kind: str = "linear") -> tuple[float, float]:
    """The (upper, lower) deviations of an ISO 2768-1 class: "f", "m", "c" or "v".

    `kind` is "linear", "edge" for a broken edge, or "angle": degrees, by the shorter leg's size.
    """
    deviation = iso2768.deviation(general, millimetres(size), kind)
    return deviation, -deviation
