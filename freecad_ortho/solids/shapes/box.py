"""The box itself."""

from __future__ import annotations

import Part

from ...text import later
from .definition import ShapeType, Size


def _build(size: Size) -> Part.Shape:
    return Part.makeBox(*size)


BOX = ShapeType("box", later("Box"), _build, trusted=True)
