"""Sizes of paper, and the room that a border and a title block leave on them."""

from __future__ import annotations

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


class SheetFormat(NamedTuple):
    paper: str
    """A name in `PAPERS`, or "" for a user's template."""
    size: Point2D
    area: Rect
    """What lies within the border."""
    reserved: Sequence[Rect]
    """What is taken there. The title block is first."""
    stated: frozenset[str] = frozenset(("general", "units", "scale", "material", "projection"))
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
    across, up = PAPERS[paper]
    block = across - 190, 10, across - 10, 46
    return SheetFormat(paper, (across, up), (20, 10, across - 10, up - 10), [block])


def ratio(scale: float) -> str:
    return f"{scale:g}:1" if scale >= 1 else f"1:{1 / scale:g}"
