"""The tolerances that pairs put into a scheme. They are never stored there."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..errors import OrthoError
from ..model.planes import Axis, Place, Side
from . import iso286
from .part_planes import PartPlanes
from .specification import DimensionSpec, PlaneRef, Tolerance


class PairFit(NamedTuple):
    block: int
    size: Axis | str
    """The block's whole length along an axis, or a size by name."""
    code: str
    pair: str
    """The pair's label."""


def pair_dimensions(part_planes: PartPlanes, fitted: PairFit) -> Iterator[DimensionSpec]:
    block, size, code, pair = fitted
    if block not in part_planes.bodies:
        return
    tolerance = Tolerance(fit=code)
    key = PlaneRef(block, size) if isinstance(size, str) else part_planes.spanning(block, size)
    if key is None and isinstance(size, Axis):
        low, high = (PlaneRef(block, str(Place(size, side))) for side in (Side.MIN, Side.MAX))
        yield DimensionSpec(low, high, tolerance, pair=pair)
    elif key is not None and key in part_planes.extents:
        if part_planes.extents[key].kind == "radius":
            try:
                upper, lower = iso286.deviations(code, 2 * part_planes.extents[key].value)
            except OrthoError:  # The pair says so.
                return
            tolerance = Tolerance(upper / 2, lower / 2, fixed=True)
        yield DimensionSpec(key, key, tolerance, pair=pair)
