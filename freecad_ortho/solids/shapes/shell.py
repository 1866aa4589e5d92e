"""A shell's cavity: the shape of its host, one wall thickness further in."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import Part
from FreeCAD import Vector

from ...dimensioning.references import Reference
from ...errors import OrthoError
from ...model.planes import FACES, PLACES, SHORTEST, Place, tidy
from ...text import either, tr, tr_noop
from .box import BOX
from .cylinder import CYLINDER
from .definition import OWN_PREFIX, PLAIN, Parameter, ShapeType, Size, Values
from .piece import Piece, at_origin
from .references import face_references
from .registry import shape_type
from .templates import ALONG, FACING

_ROUNDED = ("rounded_box", "pocket")
_PRISM = "prism"
HOSTS = (BOX.name, CYLINDER.name, *_ROUNDED, "slot", _PRISM)
"""The shapes that stay what they are when every face moves inwards alike."""
_OF_THE_HOST = (
    Parameter("outline", "text", "", tr_noop("The host's shape")),
    FACING,
    ALONG,
    Parameter("corner_radius", "length", 0.0, tr_noop("The host's corner radius"), minimum=0),
    Parameter("sides", "integer", 6, tr_noop("The host's flats"), minimum=3, maximum=64),
)
_PARAMETERS = (
    Parameter("thickness", "length", 2.0, tr_noop("That of every wall"), minimum=10 * SHORTEST),
    Parameter("openings", "planes", (), tr_noop("The host's sides that have no wall")),
    *(replace(each, is_derived=True) for each in _OF_THE_HOST),
)


def host_values(shape: str, values: Values) -> Values:
    """What a shell keeps of a host with this shape and these values."""
    kept = {each.name: values.get(each.name, each.default) for each in _OF_THE_HOST}
    facing = {"facing": values["axis"] + "Max"} if shape == CYLINDER.name else {}
    return {**kept, **facing, "outline": shape}


def sides_to_open(values: Values) -> list[str]:
    """The host's flat sides."""
    is_boxy = values["outline"] in (BOX.name, *_ROUNDED)
    return [name for name in FACES if is_boxy or name[0] == values["facing"][0]]


def insets(values: Values) -> dict[Place, float]:
    """How far each side of the cavity's box lies within that of the host's."""
    shape, own = _cavity(values)
    factors = {}
    if shape.name == _PRISM and (proportion := shape.proportion(own)):
        # The flats are at the front and back. The other two sides may be corners.
        factors[proportion[0]] = 1 / proportion[2]
    return {
        place: 0.0
        if name in values["openings"]
        else values["thickness"] * factors.get(place.axis, 1)
        for name, place in FACES.items()
    }


def simplified(piece: Piece) -> Piece:
    """A cavity that is a box or a cylinder becomes one, which the direct path can build."""
    if piece.shape is SHELL:
        shape, values = _cavity(dict(piece.values))
        if shape.name in PLAIN:
            return replace(piece, shape=shape, values=tuple(values.items()))
    return piece


def _settle(values: Values, given: Values) -> Values:
    if values["outline"] not in HOSTS:
        raise OrthoError(tr("this shape needs a block to hollow. Use the Shell command, or shell."))
    if values["outline"] == _PRISM and values["sides"] % 2:
        raise OrthoError(tr("only a prism with an even number of sides can be hollowed."))
    flat = sides_to_open(values)
    for name in values["openings"]:
        if name not in flat:
            raise OrthoError(
                tr("it can be open at {sides}, but not at {side}.", sides=either(flat), side=name)
            )
    openings = tuple(name for name in FACES if name in values["openings"])
    if len(openings) == len(FACES):
        raise OrthoError(tr("with all six sides open, no wall is left."))
    return {**values, "openings": openings}


def _cavity(values: Values) -> tuple[ShapeType, Values]:
    radius = tidy(values["corner_radius"] - values["thickness"])
    is_sharp = values["outline"] in _ROUNDED and radius < SHORTEST
    shape = BOX if is_sharp else shape_type(values["outline"])
    known = {**values, "corner_radius": radius, "axis": values["facing"][0]}
    return shape, {each.name: known[each.name] for each in shape.parameters}


def _windows(values: Values) -> list[Place]:
    """The open sides that lie between two rounded corners."""
    is_rounded = _cavity(values)[0].name in _ROUNDED
    return [FACES[n] for n in values["openings"] if is_rounded and n[0] != values["facing"][0]]


def _inner(size: Size, values: Values) -> tuple[Part.Shape, tuple[str, ...], Vector]:
    """The cavity without its windows, its faces' names, and where it lies."""
    shape, own = _cavity(values)
    corner, lengths = Vector(), list(size)
    for axis, side in _windows(values):
        corner[axis] += (1 - side) * values["thickness"]
        lengths[axis] -= values["thickness"]
    return *at_origin(shape, tuple(lengths), tuple(own.items())), corner


def _build(size: Size, **values: Any) -> Part.Shape:
    solid, _, corner = _inner(size, values)
    if not (windows := _windows(values)):
        return solid
    # A window is as wide as the host's flat face, so the corners keep their whole wall.
    solid, radius = solid.translated(corner), _cavity(values)[1]["corner_radius"]
    inner, slabs = solid.BoundBox, []
    for axis, side in windows:
        (across,) = set(axis.others) - {FACES[values["facing"]].axis}
        start, lengths = Vector(corner), [inner.XLength, inner.YLength, inner.ZLength]
        start[axis], lengths[axis] = side * (size[axis] - values["thickness"]), values["thickness"]
        start[across] += radius
        lengths[across] -= 2 * radius
        slabs.append(Part.makeBox(*lengths, start))
    return solid.fuse(slabs).removeSplitter().Solids[0]


def _name_faces(solid: Part.Shape, size: Size, values: Values, planes: list[str]) -> list[str]:
    """As the host's faces that they answer to. A window's jambs are numbered."""
    inner, names, corner = _inner(size, values)
    if not _windows(values):
        return list(names)
    centres = [
        (face.CenterOfMass + corner, name) for face, name in zip(inner.Faces, names, strict=True)
    ]

    def nearest(face: Part.Face) -> str:
        return min(centres, key=lambda each: (each[0] - face.CenterOfMass).Length)[1]

    return [
        plane if isinstance(face.Surface, Part.Plane) else nearest(face)
        for plane, face in zip(planes, solid.Faces, strict=True)
    ]


def _marks(size: Size, **values: Any) -> list[Reference]:
    solid, names = at_origin(SHELL, size, tuple(values.items()))
    named = zip(names, solid.Faces, strict=True)
    return face_references([(name, face) for name, face in named if name not in PLACES], size, {})


SHELL: ShapeType = ShapeType(
    OWN_PREFIX + "shell",
    tr_noop("Shell"),
    _build,
    _PARAMETERS,
    settle=_settle,
    trusted=True,
    name_faces=_name_faces,
    marks=_marks,
    is_offered=False,
)
