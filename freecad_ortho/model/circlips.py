"""The grooves for circlips of the normal type: DIN 471 on shafts, and DIN 472 in bores."""

from __future__ import annotations

from typing import NamedTuple

from .planes import tidy


class Groove(NamedTuple):
    width: float
    """The standards' m."""
    depth: float
    """Their t, from the surface."""


def _table(*rows: tuple[float, float, tuple[int, ...]]) -> dict[int, Groove]:
    return {size: Groove(width, depth) for width, depth, sizes in rows for size in sizes}


# The width, the depth, and the nominal diameters that have them.
DIN_471 = _table(
    (0.5, 0.1, (3, 4)),
    (0.7, 0.1, (5,)),
    (0.8, 0.15, (6,)),
    (0.9, 0.15, (7,)),
    (0.9, 0.2, (8,)),
    (1.1, 0.2, (9, 10)),
    (1.1, 0.25, (11, 12)),
    (1.1, 0.3, (13, 14)),
    (1.1, 0.35, (15,)),
    (1.1, 0.4, (16, 17)),
    (1.3, 0.5, (18, 19, 20, 21, 22)),
    (1.3, 0.55, (24, 25, 26)),
    (1.6, 0.7, (28, 29, 30)),
    (1.6, 0.85, (32, 34)),
    (1.6, 1.0, (35,)),
    (1.85, 1.0, (36, 38)),
    (1.85, 1.25, (40, 42, 45, 48)),
    (2.15, 1.5, (50, 52, 55, 56, 58, 60, 62, 63)),
    (2.65, 1.5, (65, 68, 70, 72, 75, 78)),
    (2.65, 1.75, (80, 82)),
    (3.15, 1.75, (85, 88, 90, 95, 100)),
    (4.15, 2.0, tuple(range(105, 150, 5))),
    (4.15, 2.5, tuple(range(150, 205, 5))),
)
DIN_472 = _table(
    (0.9, 0.2, (8, 9)),
    (1.1, 0.2, (10, 11)),
    (1.1, 0.25, (12,)),
    (1.1, 0.3, (13, 14)),
    (1.1, 0.35, (15,)),
    (1.1, 0.4, (16, 17)),
    (1.1, 0.5, (18, 19, 20, 21, 22)),
    (1.3, 0.6, (24, 25, 26)),
    (1.3, 0.7, (28, 30)),
    (1.3, 0.85, (31, 32)),
    (1.6, 0.85, (34,)),
    (1.6, 1.0, (35, 36, 37, 38)),
    (1.85, 1.25, (40, 42, 45, 47, 48)),
    (2.15, 1.5, (50, 52, 55, 56, 58, 60, 62, 63)),
    (2.65, 1.5, (65, 68, 70, 72, 75, 78)),
    (2.65, 1.75, (80, 82)),
    (3.15, 1.75, (85, 88, 90, 92, 95, 98, 100)),
    (4.15, 2.0, (102, 105, 108, 110, 112, *range(115, 150, 5))),
    (4.15, 2.5, tuple(range(150, 205, 5))),
)


def circlip_standard(in_bore: bool) -> str:
    return "DIN 472" if in_bore else "DIN 471"


def circlip_groove(diameter: float, in_bore: bool) -> Groove | None:
    """None where no circlip is made for this diameter."""
    size = nearest_circlip(diameter, in_bore)
    return (DIN_472 if in_bore else DIN_471)[size] if tidy(diameter) == size else None


def nearest_circlip(diameter: float, in_bore: bool) -> int:
    return min(DIN_472 if in_bore else DIN_471, key=lambda size: abs(size - diameter))
