"""Keeps a component in sight as it grows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import FreeCADGui
from FreeCAD import Vector

from ..document.host import global_placement
from ..document.protocols import ComponentObject
from ..model.planes import Span
from ..storage.block import box_of
from . import scene
from .dragger import Screen


@contextmanager
def kept_in_sight(part: ComponentObject) -> Iterator[None]:
    """Zoom out if the body takes it over the edge of the view. A close-up stays as it is."""
    screen = Screen.of(part.Document, part)
    was_in_sight = screen is not None and screen.shows(_corners(part))
    yield
    if screen is not None and was_in_sight and not screen.shows(corners := _corners(part)):
        placed = [global_placement(part) * Vector(*corner) for corner in corners]
        x, y, z = (Span(min(along), max(along) - min(along)) for along in zip(*placed, strict=True))
        scene.look_at(FreeCADGui.ActiveDocument.ActiveView, (x, y, z), turn=False)


def _corners(part: ComponentObject) -> list[Sequence[float]]:
    added = (block for block in part.Blocks if not (block.Cut or block.Suppressed))
    return [corner for block in added for corner in scene.corners(box_of(block))]
