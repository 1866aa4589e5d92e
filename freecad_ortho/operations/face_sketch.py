"""A sketch that lies on a block's face, and rides on it."""

from __future__ import annotations

from typing import Any

from FreeCAD import Placement, Rotation, Vector

from .. import storage
from ..document.host import undo_step
from ..document.names import check_name
from ..document.protocols import BlockObject, NativeObject
from ..document.references import in_expression
from ..document.structure import component_of, expect_plane
from ..errors import OrthoError, about
from ..model.planes import AXES, FACES, Place, Side
from ..model.rotations import keeps
from ..solids.shapes.piece import NEAR
from ..solids.shapes.text import upright_frame
from ..storage.block import box_of
from ..text import tr
from .attachments import attach


def sketch_on_face(face: Any, name: str = "Sketch", *, centered: bool = False) -> NativeObject:
    """Make an empty sketch that rides on a face, such as (block, "ZMax"), for `add_extrusion`.

    It is upright as seen from outside the material, and its normal points that way. Its origin is
    the lower left corner of the block's face, or with `centered` its middle.
    """
    block, place = expect_plane(face)
    part = component_of(block)
    check_name(name)
    with about(block.Label):
        if place.side is Side.MID:
            raise OrthoError(tr("{plane} is not a face. Use a Min or Max plane.", plane=place))
        in_expression(part)
    check_square(block, place)
    frame = upright_frame(str(place.opposite if block.Cut else place))
    planes = {place.axis: place}
    for axis, direction in zip(frame.axes[:2], frame.directions, strict=False):
        start = Side.MIN if direction[axis] > 0 else Side.MAX
        planes[axis] = Place(axis, Side.MID if centered else start)
    origin = Vector(*(box_of(block)[axis].at(planes[axis].side) for axis in AXES))
    with undo_step(part.Document, tr("Sketch on face")):
        sketch = part.Document.addObject("Sketcher::SketchObject", "Sketch")
        sketch.Label = name
        if (container := part.getParentGeoFeatureGroup()) is not None:
            container.addObject(sketch)
        sketch.Placement = part.Placement * Placement(origin, Rotation(*frame.directions, "ZXY"))
        attach(sketch, *((block, str(each)) for each in planes.values()))
        if sketch.ViewObject is not None:
            # The Sketcher would hide the component once that is made from the sketch.
            sketch.ViewObject.HideDependent = False
    return sketch


def check_square(block: BlockObject, place: Place) -> None:
    """Links and riders see a block's unturned box, where a face may no longer be."""
    if not keeps(storage.turn.rotation_of(block), place.axis):
        words = {"label": block.Label, "plane": place}
        raise OrthoError(tr("{plane} of {label} is turned out of its plane.", **words))


def face_of(sketch: NativeObject) -> tuple[BlockObject, str] | None:
    """The face that a sketch rides on and lies in, looking out of the material."""
    for block, name in storage.attachment.planes_of(sketch):
        if (place := FACES.get(name)) is not None:
            offset = sketch.RideOffset
            outward = offset.Rotation.multVec(Vector(0, 0, -1 if block.Cut else 1))[place.axis]
            if outward * place.side.sign > 1 - 1e-12 and abs(offset.Base[place.axis]) < NEAR:
                return block, name
    return None
