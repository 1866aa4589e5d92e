"""The box itself."""

from __future__ import annotations

import Part

from ...text import tr_noop
from .definition import ShapeType, Size


def _build(size: Size) -> Part.Shape:
    return Part.makeBox(*size)


BOX = ShapeType("box", tr_noop("Box"), _build, trusted=True)
