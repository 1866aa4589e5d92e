"""Templates: shapes that are declared in a frame of their own, and turned to suit each block."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from numbers import Real
from typing import Any

import Part
from FreeCAD import Matrix, Vector

from ...dimensioning.references import FeatureOfSize, Reference, ReferencePlane
from ...errors import OrthoError
from ...model.links import LinkSpec
from ...model.planes import AXES, FACES, FARTHEST, PLACES, SHORTEST, TOLERANCE, Axis, Place, tidy
from ...text import tr, tr_noop
from .definition import Parameter, ShapeType, Size, Values
from .piece import at_origin
from .references import face_references, family
from .stored_shape import FACE_NAME, transformed, unit

DIRECTIONS = {
    sign + axis.name: unit(axis, float(sign + "1")) for sign in ("", "-") for axis in AXES
}
FACING = Parameter("facing", "choice", "ZMax", tr_noop("The side that its top is on"), tuple(FACES))
ALONG = Parameter("along", "choice", "X", tr_noop("The way that it runs"), tuple(DIRECTIONS))
TURNS = {None: (), "facing": (FACING,), "along": (FACING, ALONG)}
_ON_FACE = 1e-5
_NUDGE = 2.0**-6


def outward(place: Place) -> Vector:
    return unit(place.axis, 2 * place.side - 1)


class TemplateFrame:
    """Takes a template's frame, with its top at ZMax, to the block's."""

    def __init__(self, values: Values) -> None:
        top = outward(PLACES[values.get("facing", "ZMax")])
        along = DIRECTIONS[values.get("along", "X")]
        if along.dot(top):
            along = DIRECTIONS["Y" if top.x else "X"]
        self.directions = along, top.cross(along), top
        self.axes = [max(AXES, key=lambda axis: abs(each[axis])) for each in self.directions]
        """For each of the template's axes, the block's."""

    def own_size(self, size: Size) -> Size:
        return tuple(size[axis] for axis in self.axes)

    def matrix(self, size: Size) -> Matrix:
        rows = [[each[axis] for each in self.directions] for axis in AXES]
        cells = [
            (*row, length if min(row) < 0 else 0.0) for row, length in zip(rows, size, strict=True)
        ]
        return Matrix(*cells[0], *cells[1], *cells[2], 0, 0, 0, 1)


@dataclass(frozen=True, eq=False)
class Template:
    """What a user declared. Its methods are those of a ShapeType, and trust none of it."""

    name: str
    solid: Callable[..., Any]
    turns: str | None = None
    faces: Callable[..., Any] | None = None
    sizes: Callable[..., Any] | None = None
    aspect: Any = None
    dimensions: Mapping[str, str | None] | None = None
    callouts: Callable[..., Any] | None = None

    def turn(self, values: Values) -> TemplateFrame:
        return TemplateFrame({each.name: values[each.name] for each in TURNS[self.turns]})

    def call(self, function: Callable[..., Any], values: Values, *size: Size) -> Any:
        """Call one of the user's functions, in the template's frame."""
        turning = [each.name for each in TURNS[self.turns]]
        own = {name: value for name, value in values.items() if name not in turning}
        try:
            return function(*map(self.turn(values).own_size, size), **own)
        except OrthoError:
            raise
        except (Exception, SystemExit) as error:
            raise self.fault(f"{type(error).__name__}: {error}") from error

    def fault(self, why: str) -> OrthoError:
        return OrthoError(
            tr("the shape {name} could not be built: {error}", name=self.name, error=why)
        )

    def build(self, size: Size, **values: Any) -> Any:
        solid = self.call(self.solid, values, size)
        if not isinstance(solid, Part.Shape) or solid.isNull():
            return solid
        return transformed(Part.makeCompound([solid]), self.turn(values).matrix(size))

    def settle(self, values: Values, given: Values) -> Values:
        if self.turns != "along" or values["along"][-1] != values["facing"][0]:
            return values
        if "along" in given:
            raise OrthoError(tr("with its top at {facing}, it cannot run along {along}.", **values))
        return {**values, "along": TemplateFrame(values).axes[0].name}

    def lengths(self, values: Values) -> dict[Axis, float]:
        found = (None,) * 3 if self.sizes is None else self.call(self.sizes, values)
        is_triple = isinstance(found, tuple | list) and len(found) == 3
        if not is_triple or not all(each is None or _is_length(each) for each in found):
            raise self.fault(tr("lengths must give three lengths above zero, or None for each."))
        pairs = zip(self.turn(values).axes, found, strict=True)
        return {axis: tidy(float(length)) for axis, length in pairs if length is not None}

    def proportion(self, values: Values) -> tuple[Axis, Axis, float] | None:
        if self.aspect is None:
            return None
        ratio = self.call(self.aspect, values) if callable(self.aspect) else self.aspect
        if not _is_length(ratio):
            raise self.fault(tr("aspect must give a number above zero."))
        first, second, _ = self.turn(values).axes
        return first, second, float(ratio)

    def name_faces(
        self, solid: Part.Shape, size: Size, values: Values, planes: list[str]
    ) -> list[str]:
        declared = {} if self.faces is None else self.call(self.faces, values, size)
        if not isinstance(declared, Mapping):
            raise self.fault(tr("faces must give a dict of names and points."))
        names, faces, matrix = list(planes), solid.Faces, self.turn(values).matrix(size)
        for name, point in declared.items():
            if not (isinstance(name, str) and FACE_NAME.fullmatch(name)) or name in PLACES:
                raise self.fault(tr("a face cannot be called {name}.", name=repr(name)))
            found = _faces_through(faces, matrix.multVec(self._point(point)))
            if len(found) != 1:
                raise self.fault(tr("the point for {name} is not within one face.", name=name))
            names[found[0]] = planes[found[0]] or name
        return names

    def marks(self, size: Size, **values: Any) -> list[Reference]:
        return list(_marks(self, size, tuple(values.items())))

    def gauged(self, size: Size, values: Values) -> list[Reference]:
        """The references of the faces that are to be dimensioned, without what drives them."""
        shape = ShapeType(self.name, "", self.build, name_faces=self.name_faces)
        solid, names = at_origin(shape, size, tuple(values.items()))
        callouts = {} if self.callouts is None else self.call(self.callouts, values, size)
        if not isinstance(callouts, Mapping):
            raise self.fault(tr("callouts must give a dict of face names and text."))
        listed = self.dimensions
        faces = [
            (name, face)
            for name, face in zip(names, solid.Faces, strict=True)
            if name not in PLACES and (listed is None or name in listed or family(name) in listed)
        ]
        return face_references(
            faces, size, {family(name): str(text) for name, text in callouts.items()}
        )

    def _point(self, point: Any) -> Vector:
        try:
            x, y, z = map(float, point)
        except (TypeError, ValueError):
            raise self.fault(tr("{point} is not a point (x, y, z).", point=repr(point))) from None
        return Vector(x, y, z)


@lru_cache(maxsize=512)
def _marks(template: Template, size: Size, items: tuple[tuple[str, Any], ...]) -> list[Reference]:
    values, drives = dict(items), template.dimensions or {}
    marks = template.gauged(size, values)
    for at, mark in enumerate(marks):
        face = mark.faces[0] if isinstance(mark, ReferencePlane | FeatureOfSize) else ""
        if (name := drives.get(face) or drives.get(family(face))) is None:
            continue
        if isinstance(mark, FeatureOfSize) and abs(mark.value - values[name]) < TOLERANCE:
            marks[at] = mark._replace(parameter=name)
        elif isinstance(mark, ReferencePlane) and (
            rate := _rate(template, size, values, name, mark)
        ):
            marks[at] = mark._replace(parameter=name, rate=rate)
    return marks


def _rate(
    template: Template, size: Size, values: Values, name: str, level: ReferencePlane
) -> float:
    """How far a level moves for each millimetre of a parameter."""
    for step in (_NUDGE, -_NUDGE):
        with suppress(OrthoError):
            for mark in template.gauged(size, {**values, name: values[name] + step}):
                if isinstance(mark, ReferencePlane) and mark.name == level.name:
                    return round((mark.at - level.at) / step, 6)
    return 0.0


def _is_length(value: Any) -> bool:
    return isinstance(value, Real) and SHORTEST <= float(value) <= FARTHEST


def _faces_through(faces: Sequence[Part.Face], point: Vector) -> list[int]:
    vertex = Part.Vertex(point)
    near = [
        at
        for at, face in enumerate(faces)
        if (face.Surface.value(*face.Surface.parameter(point)) - point).Length < _ON_FACE
    ]
    return [at for at in near if faces[at].distToShape(vertex)[0] < _ON_FACE]


def turning_for(spec: LinkSpec, base_cuts: bool) -> dict[str, str]:
    """The top looks the way that the resting face does, and the front is on the flush side."""
    facing = spec.plane.opposite if base_cuts else spec.plane
    if not spec.flush:
        return {"facing": str(facing)}
    along = outward(facing).cross(outward(spec.flush[0]))
    return {"facing": str(facing), "along": next(k for k, v in DIRECTIONS.items() if v == along)}


def turned_name(name: str, values: Values) -> str:
    """The block's name for a face that a template names in its own frame."""
    if name not in FACES or "facing" not in values:
        return name
    normal = TemplateFrame(values).directions[FACES[name].axis] * (2 * FACES[name].side - 1)
    return next(each for each, place in FACES.items() if outward(place).dot(normal) > 0.5)
