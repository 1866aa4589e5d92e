"""What the user has selected, as edges and faces of a component's solid, and as its finishes."""

from __future__ import annotations

from typing import Any, NamedTuple

import FreeCADGui
from FreeCAD import Vector

from ..document.protocols import ComponentObject, FinishObject, NativeObject
from ..document.roles import FINISHES, Role
from ..document.structure import holder, role
from ..operations.edge_choice import finish_at
from .picking import selected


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


def element_picks() -> list[ElementPick]:
    chosen = FreeCADGui.Selection.getSelectionEx("", 0)
    found = (resolve_element(each.Object, path) for each in chosen for path in each.SubElementNames)
    return [pick for pick in found if pick]


def selected_finishes() -> list[FinishObject]:
    """Those selected in the tree, and those whose faces are."""
    clicked = (finish_at(pick.part, pick.element) for pick in element_picks())
    found = [*filter(holder, selected(*FINISHES)), *filter(None, clicked)]
    return list({each.FullName: each for each in found}.values())
