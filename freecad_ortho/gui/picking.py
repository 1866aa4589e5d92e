"""What the user has selected, as components, blocks and planes."""

from __future__ import annotations

from typing import Any, NamedTuple, TypeVar

import FreeCAD
import FreeCADGui
import Part
from FreeCAD import Vector

from ..document.protocols import AnyObject, BlockObject, ComponentObject, NativeObject
from ..document.roles import Role
from ..document.structure import component_of, components, role
from ..errors import OrthoError
from ..model.finishes import finish_number
from ..model.planes import PLACES, Place
from ..model.rotations import keeps
from ..operations.blocks.queries import face_owner
from ..storage.turn import rotation_of
from ..text import tr
from .downstream_solids import face_under, shown_for


class Pick(NamedTuple):
    """A click on a face of a component's solid."""

    part: ComponentObject
    block: BlockObject
    face: str
    """A plane such as "XMax", or the name of a slanted or curved face."""
    point: Vector
    """In the component's coordinates."""

    @property
    def place(self) -> Place | None:
        """None also where a turn has taken the face off its plane."""
        place = PLACES.get(self.face)
        return place if place and keeps(rotation_of(self.block), place.axis) else None

    @property
    def is_finish(self) -> bool:
        """Whether the face is a fillet's or a chamfer's, and so only counted under its block."""
        return finish_number(self.face) is not None


def resolve(top: NativeObject, path: str, point: Any = None) -> Pick | None:
    """The pick for a selection, which may come through containers, App::Links and Bodies."""
    path = _wall_for_rim(top, path)
    element = path.rpartition(".")[2]
    found = top.getSubObject(path, 2) if element.startswith("Face") else None
    if not found or found[0] is None or found[2] is None:
        return None
    obj, matrix, face = found
    # A selection made by a script has no point, or the origin for one.
    at = Vector(point) if point is not None else Vector()
    at = at if at.Length else face.CenterOfMass
    if role(part := obj.getLinkedObject(True)) == Role.COMPONENT:
        local = matrix.inverse().multVec(at)
    elif under := face_under(obj, face, at):
        part, element, local = under
    else:
        return None
    try:
        return Pick(part, *face_owner(part, element, local), local)
    except OrthoError:
        return None


def _wall_for_rim(top: NativeObject, path: str) -> str:
    """A click in a small hole lands on its rim, and means the one round face that ends there."""
    start, dot, element = path.rpartition(".")
    found = top.getSubObject(path, 2) if element.startswith("Edge") else None
    if not found or found[0] is None or found[2] is None or not found[2].isClosed():
        return path
    if (shape := getattr(found[0].getLinkedObject(True), "Shape", None)) is None:
        return path
    beside = shape.ancestorsOfType(shape.getElement(element), Part.Face)
    walls = [face for face in beside if not isinstance(face.Surface, Part.Plane)]
    if len(walls) != 1:
        return path
    number = next(at for at, face in enumerate(shape.Faces, 1) if face.isSame(walls[0]))
    return f"{start}{dot}Face{number}"


def picks(with_finishes: bool = False) -> list[Pick]:
    found = []
    for chosen in FreeCADGui.Selection.getSelectionEx("", 0):
        points = chosen.PickedPoints
        for at, path in enumerate(chosen.SubElementNames):
            found.append(resolve(chosen.Object, path, points[at] if at < len(points) else None))
    return [pick for pick in found if pick and (with_finishes or not pick.is_finish)]


def selected(*roles: str) -> list[AnyObject]:
    return [obj for obj in FreeCADGui.Selection.getSelection() if role(obj) in roles]


def selected_blocks() -> list[BlockObject]:
    """Those selected in the tree, and those whose faces are."""
    blocks = [*selected(Role.BLOCK), *(pick.block for pick in picks())]
    return list({block.FullName: block for block in blocks}.values())


def selected_parts() -> list[ComponentObject]:
    """The components that the selection touches, or else the document's only one."""
    parts = [*selected(Role.COMPONENT), *(pick.part for pick in picks(with_finishes=True))]
    for obj in selected(Role.BLOCK, Role.LINK, Role.LENGTH_LINK):
        try:
            parts.append(component_of(obj))
        except OrthoError:
            continue
    if natives := selected(""):
        parts += [part for part in all_parts() if shown_for(part) in natives]
    if not parts and len(everything := all_parts()) == 1:
        return everything
    return list({part.FullName: part for part in parts}.values())


def all_parts() -> list[ComponentObject]:
    return components(FreeCAD.ActiveDocument) if FreeCAD.ActiveDocument else []


Needed = TypeVar("Needed")


def needed(selection: Needed | None) -> Needed:
    """A macro can run a command that is greyed."""
    if selection is None:
        raise OrthoError(tr("Select what the command applies to first."))
    return selection
