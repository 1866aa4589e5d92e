"""Attaching native objects to blocks' planes.

A rider's placement is an ordinary expression, so it also follows where Ortho is not installed.
"""

from __future__ import annotations

from typing import Any

from FreeCAD import Placement, Vector

from ..document.host import exists, expressions, undo_step
from ..document.properties import add_properties
from ..document.protocols import BlockObject, ComponentObject, NativeObject
from ..document.references import in_expression
from ..document.structure import component_of, expect_plane, role
from ..errors import OrthoError, about
from ..model.planes import AXES, Place, Side
from ..storage.attachment import PROPERTIES, clear, planes_of
from ..storage.block import box_of
from ..text import tr


def attach(obj: NativeObject, *planes: Any) -> None:
    """Have a native object ride on one to three planes, each such as (block, "ZMax").

    It keeps its present distance from each. On an axis with no plane it rides on the MIN plane of
    the first plane's block.
    """
    _check_rider(obj)
    with about(obj.Label):
        chosen = _by_axis(planes)
        part = component_of(chosen[0][0])
        _check_part(obj, part, [block for block, _ in chosen])
        owner = in_expression(part)
    meeting = Vector(*(box_of(block)[axis].at(side) for block, (axis, side) in chosen))
    offset = (part.Placement * Placement(meeting, Placement().Rotation)).inverse() * obj.Placement
    # Not by name: before FreeCAD 1.1, that leaves a false link when an undo takes the block away.
    point = "; ".join(f"RidesOn[{at}].{place}" for at, (_, place) in enumerate(chosen))
    with undo_step(obj.Document, tr("Attach to planes")):
        add_properties(obj, PROPERTIES)
        obj.RidesOn, obj.RidePlanes = [block for block, _ in chosen], [str(p) for _, p in chosen]
        obj.RideOffset = offset
        # A hidden reference, since the rider may itself be the source of one of the part's blocks.
        at = f"create(<<placement>>; create(<<vector>>; {point}); create(<<rotation>>))"
        obj.setExpression("Placement", f"hiddenref({owner}.Placement) * {at} * RideOffset")


def detach(obj: NativeObject) -> None:
    """Stop a native object riding on planes. It stays where it is."""
    if not (exists(obj) and planes_of(obj)):
        raise OrthoError(tr("This needs an object that is attached to a block's planes."))
    with undo_step(obj.Document, tr("Detach")):
        clear(obj)


def _by_axis(planes: tuple[Any, ...]) -> list[tuple[BlockObject, Place]]:
    given = [expect_plane(plane) for plane in planes]
    found = {place.axis: (block, place) for block, place in given}
    if not given or len(found) < len(given):
        raise OrthoError(tr("give one to three planes, at most one across each axis."))
    return [found.get(axis, (given[0][0], Place(axis, Side.MIN))) for axis in AXES]


def _check_rider(obj: Any) -> None:
    if not exists(obj) or role(obj) or not isinstance(getattr(obj, "Placement", 0), Placement):
        raise OrthoError(tr("This needs one of FreeCAD's own objects that has a placement."))
    is_bound = any(path.startswith("Placement") for path in expressions(obj)) and not planes_of(obj)
    if is_bound or getattr(obj, "MapMode", "Deactivated") != "Deactivated":
        raise OrthoError(
            tr("An attachment or expression places {label} already. Remove it.", label=obj.Label)
        )


def _check_part(obj: NativeObject, part: ComponentObject, blocks: list[BlockObject]) -> None:
    if any(component_of(block) != part for block in blocks) or obj.Document != part.Document:
        raise OrthoError(tr("its planes must be of one component, in its own document."))
    if obj.getParentGeoFeatureGroup() != part.getParentGeoFeatureGroup():
        raise OrthoError(
            tr("it is in another Body or Part than {part}. Attach that instead.", part=part.Label)
        )
    for block in blocks:
        if obj in block.OutListRecursive:
            raise OrthoError(
                tr("{label} depends on it, so it cannot ride there.", label=block.Label)
            )
