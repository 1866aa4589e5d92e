"""Questions about a component. None of them changes anything."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

from FreeCAD import Placement, Vector

from ...document import units
from ...document.compat.material import material_of
from ...document.protocols import AnyObject, BlockObject, ComponentObject
from ...document.roles import Role
from ...document.structure import (
    component_of,
    ends,
    expect,
    expect_whole,
    links_at,
    role,
)
from ...errors import OrthoError, about
from ...model import freedom
from ...recompute.groups import group_of
from ...recompute.system import System
from ...solids.shapes.references import bounds
from ...storage.block import box_of
from ...storage.component import face_owners
from ...text import tr
from ..up_to_date import current, current_shape, listing


class _Unstated(int):
    """A default that can be told from the same number given."""


_STEEL = _Unstated(7850)


@listing
def blocks(part: ComponentObject) -> list[BlockObject]:
    """A component's blocks, in the order in which they add and cut."""
    return list(expect(part, Role.COMPONENT).Blocks)


def links(obj: AnyObject) -> list[AnyObject]:
    """The links and length links at a block, or at any block of a component."""
    if role(expect(obj, Role.COMPONENT, Role.BLOCK)) == Role.BLOCK:
        return links_at(obj)
    names = {block.Name for block in obj.Blocks}
    found = group_of(expect_whole(obj)).links
    return [link for link in found if any(end.Name in names for end in ends(link))]


def free_axes(block: BlockObject) -> tuple[str, ...]:
    """The axes along which no chain of links ties this block to its component's first."""
    return free_axes_in(component_of(expect(block, Role.BLOCK)))[block.Name]


def free_axes_in(part: ComponentObject) -> dict[str, tuple[str, ...]]:
    constraints = System(group_of(part)).constraints({})
    free = freedom.free_axes([block.Name for block in part.Blocks], constraints)
    return {name: tuple(axis.name for axis in axes) for name, axes in free.items()}


@current
def face_owner(part: ComponentObject, face: str, point: Any = None) -> tuple[BlockObject, str]:
    """The block and plane that a face such as "Face3" lies on.

    For a slanted or curved face the plane is "Slope", "Side" or "Curve". Where blocks share the
    face, the answer is the one at `point`, in the component's coordinates, or else the oldest.
    """
    by_number = {block.Number: block for block in expect(part, Role.COMPONENT).Blocks}
    match = re.fullmatch(r"Face([1-9]\d{0,8})", str(face))
    faces = face_owners(part)
    owners = faces[int(match[1]) - 1] if match and int(match[1]) <= len(faces) else []
    found = [(by_number[number], name) for number, name in owners if number in by_number]
    if not found:
        raise OrthoError(tr("{label} has no face {face}.", label=part.Label, face=face))
    if point is None:
        return found[0]
    try:
        at = Vector(point)
    except (TypeError, ValueError):
        raise OrthoError(tr("{point} is not a point (x, y, z).", point=repr(point))) from None
    return min(found, key=lambda each: _gap(each[0], at))


def _gap(block: BlockObject, point: Vector) -> float:
    spans = zip(box_of(block), point, strict=True)
    return round(sum(max(0.0, span.min - at, at - span.max) for span, at in spans), 3)


@dataclass(frozen=True)
class Measures:
    """What `measure` finds."""

    volume: float
    """In cubic millimetres."""
    size: tuple[float, float, float]
    """Overall, along the component's own axes, in millimetres."""
    mass: float
    """In kilograms."""
    density: float = float(_STEEL)
    """The one that the mass is for, in kg/m³."""


def measure(part: ComponentObject, density: Any = _STEEL) -> Measures:
    """A component's Measures, for a density in kg/m³.

    With none given, it is that of the component's FreeCAD material, or else steel's.
    """
    with about(expect(part, Role.COMPONENT).Label):
        if density is None or density is _STEEL:
            _, density = material_of(part) or ("", float(_STEEL))
        density = units.number(density)
        if density <= 0:
            raise OrthoError(tr("a density must be above zero."))
    shape = current_shape(part).copy()
    shape.Placement = Placement()
    x, y, z = (span.length for span in bounds(shape))
    return Measures(shape.Volume, (x, y, z), shape.Volume * density * 1e-9, density)
