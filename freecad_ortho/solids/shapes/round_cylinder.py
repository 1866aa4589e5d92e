"""Round cylinders, with their seams where both the kernel and the direct path have them."""

from __future__ import annotations

from collections.abc import Sequence

import Part
from FreeCAD import Vector

from ...model.planes import Axis

SEAMS = ((0, -1), (-1, 0), (1, 0))
"""By axis, the direction of the seam along the next axis and the one after. For X and Y that is
downwards, out of sight and out of the way of holes from above."""


def round_solid(low: Sequence[float], size: Sequence[float], axis: Axis) -> Part.Shape:
    """Made in place: FreeCAD 1.0 gives a moved copy a location instead of new geometry."""
    # The kernel chooses the seam from the direction.
    along = Vector(*(each == axis for each in Axis)) * (1 if axis is Axis.Z else -1)
    centre = Vector(*low) + Vector(*size) / 2
    return Part.makeCylinder(
        size[axis.others[0]] / 2, size[axis], centre - along * (size[axis] / 2), along
    )
