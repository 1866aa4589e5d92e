"""What the user has selected, as edges and faces of a component's solid, and as its finishes."""

from __future__ import annotations

from itertools import zip_longest
from typing import Any, NamedTuple

import FreeCADGui
import Part
from FreeCAD import Vector

from ..document.protocols import ComponentObject, FinishObject, NativeObject
from ..document.roles import FINISHES, Role
from ..document.structure import holder, role
from ..operations.edge_choice import finish_at
from .dragger import Screen
from .picking import selected

_SNAP = 3
"""Pixels."""


class ElementPick(NamedTuple):
    part: ComponentObject
    element: str
    """Such as "Edge7" or "Face3"."""
    point: Vector
    """In the component's coordinates."""


def resolve_element(top: NativeObject, path: str, point: Any = None) -> ElementPick | None:
    """For a selection, which may come through containers and App::Links."""
    element = path.rpartition(".")[2]
    found = top.getSubObject(path, 2) if element.startswith(("Edge", "Face")) else None
    if not found or found[0] is None or found[2] is None:
        return None
    obj, matrix, shape = found
    if role(part := obj.getLinkedObject(True)) != Role.COMPONENT:
        return None
    # A selection made by a script has no point, or the origin for one.
    at = Vector(point) if point is not None else Vector()
    return ElementPick(
        part, element, matrix.inverse().multVec(at if at.Length else shape.CenterOfMass)
    )


def snapped(pick: ElementPick) -> ElementPick:
    """A click on the very border of a face means that edge.

    At an inside corner the faces lie in front of the edge, and FreeCAD 0.20.2 picks one of them.
    """
    part = pick.part
    if not pick.element.startswith("Face") or not (screen := Screen.of(part.Document, part)):
        return pick
    shape, at = part.Shape, Part.Vertex(part.Placement * pick.point)
    face, reach = shape.getElement(pick.element), _SNAP * screen.pixel_size(pick.point)
    gaps = [(at.distToShape(edge)[0], edge) for edge in face.Edges if not edge.isSeam(face)]
    gap, edge = min(gaps, key=lambda each: each[0], default=(reach, None))
    if gap >= reach:
        return pick
    number = next(n for n, each in enumerate(shape.Edges, 1) if each.isSame(edge))
    return pick._replace(element=f"Edge{number}")


def element_picks() -> list[ElementPick]:
    chosen = FreeCADGui.Selection.getSelectionEx("", 0)
    found = (
        resolve_element(each.Object, path, point)
        for each in chosen
        for path, point in zip_longest(each.SubElementNames, each.PickedPoints)
        if path
    )
    return [pick for pick in found if pick]


def selected_finishes() -> list[FinishObject]:
    """Those selected in the tree, and those whose faces are."""
    clicked = (finish_at(pick.part, pick.element) for pick in element_picks())
    found = [*filter(holder, selected(*FINISHES)), *filter(None, clicked)]
    return list({each.FullName: each for each in found}.values())
