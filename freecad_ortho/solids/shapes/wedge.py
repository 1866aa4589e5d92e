"""A right prism whose legs lie on two of the box's faces, the butting planes."""

from __future__ import annotations

import Part

from ...dimensioning.references import Reference, ReferenceSlope, box_levels
from ...errors import OrthoError
from ...model.planes import FACES, PLACES, Axis, Place, Side
from ...text import tr, tr_noop
from .definition import AXIS, Parameter, ShapeType, Size, Values
from .prism import PrismFrame

_BUTT = Parameter(
    "butt", "planes", ("XMin", "YMin"), tr_noop("The two faces on which the legs lie")
)


def _build(size: Size, axis: str, butt: tuple[str, ...]) -> Part.Shape:
    prism = PrismFrame(size, axis)
    sides = dict(PLACES[name] for name in butt)
    u, v = (float(sides[other]) for other in Axis[axis].others)
    corners = [prism.at(u, v), prism.at(1 - u, v), prism.at(u, 1 - v)]
    return prism.extrude(Part.makePolygon([*corners, corners[0]]).Edges)


def _settle(values: Values, given: Values) -> Values:
    across = Axis[values["axis"]].others
    sides = dict(FACES[name] for name in values["butt"] if name in FACES)
    fits = len(values["butt"]) == 2 and sides.keys() == set(across)
    if not fits and "butt" in given:
        raise OrthoError(
            tr(
                "a wedge along {axis} butts on one {first} face and one {second} face, "
                "such as {first}Min and {second}Max.",
                axis=values["axis"],
                first=min(across).name,
                second=max(across).name,
            )
        )
    butt = tuple(str(Place(axis, sides.get(axis, Side.MIN))) for axis in sorted(across))
    return {**values, "butt": butt}


def _marks(size: Size, axis: str, butt: tuple[str, ...]) -> list[Reference]:
    sides = dict(PLACES[name] for name in butt)
    u, v = (Place(other, sides[other]) for other in Axis[axis].others)
    toe, heel = (str(u.opposite), str(v)), (str(u), str(v.opposite))
    return [*box_levels(size), ReferenceSlope("Slope", Axis[axis], toe, heel)]


WEDGE = ShapeType(
    "wedge", tr_noop("Wedge"), _build, (AXIS, _BUTT), "Slope", _settle, trusted=True, marks=_marks
)
