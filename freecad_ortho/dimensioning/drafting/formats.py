"""Sizes of paper, and the room that a border and a title block leave on them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...model.planes import Point2D
from .graphics import Rect

ISO = {"A4": (297, 210), "A3": (420, 297), "A2": (594, 420), "A1": (841, 594), "A0": (1189, 841)}
ANSI = {
    "ANSI A": (279.4, 215.9),
    "ANSI B": (431.8, 279.4),
    "ANSI C": (558.8, 431.8),
    "ANSI D": (863.6, 558.8),
    "ANSI E": (1117.6, 863.6),
}
PAPERS: dict[str, Point2D] = {**ISO, **ANSI}
BLOCK = 180.0, 32.0
"""The size of the title block."""
TOLERANCE_BAND = 14.0
"""The height of the general tolerances, which stand on the title block of a drawing in inches."""
STATED = frozenset(("general", "units", "scale", "material", "projection"))


class SheetFormat(NamedTuple):
    paper: str
    """A name in `PAPERS`, or "" for a user's template."""
    size: Point2D
    area: Rect
    """What lies within the border."""
    reserved: Sequence[Rect]
    """What is taken there. The title block is first."""
    stated: frozenset[str] = STATED
    """Those of the `TitleFacts` that it has a place for. The sheet's notes give the others."""


class TitleFacts(NamedTuple):
    """What the model and the layout tell the title block."""

    title: str
    material: str
    scale: float
    projection: str
    units: str
    general: str
    """The ISO 2768 class, or "" for an assembly."""
    sheet: int = 1
    sheets: int = 1


def sheet_format(paper: str, units: str) -> SheetFormat:
    """The margins go by the paper, and the title block by the units."""
    across, up = PAPERS[paper]
    margin = 10.0 if paper in ISO else 9.6 if paper == "ANSI A" else 12.7
    area = 20.0 if paper in ISO else margin, margin, across - margin, up - margin
    height = BLOCK[1] + TOLERANCE_BAND * (units == "in")
    block = area[2] - BLOCK[0], margin, area[2], margin + height
    return SheetFormat(paper, (across, up), area, [block])


def paper_of(size: Point2D) -> str:
    """Its name, either way up, or "" if it has none."""
    near = (name for name, each in PAPERS.items() if math.dist(sorted(size), sorted(each)) < 2)
    return next(near, "")


def ratio(scale: float) -> str:
    return f"{scale:g}:1" if scale >= 1 else f"1:{1 / scale:g}"
