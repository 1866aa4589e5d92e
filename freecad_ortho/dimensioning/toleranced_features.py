"""What a frame, a datum letter or a surface finish is on: a face, an axis or a mid-plane."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from ..enums import StrEnum
from ..errors import OrthoError
from ..model.planes import AXES, Axis, Place, Point, Side
from .derived_planes import sides_of
from .graph import Graph
from .part_planes import SAME, PartPlanes
from .references import CENTRE, FeatureOfSize, ReferencePlane, ReferenceProfile
from .specification import Choices, PlaneRef

_LENGTHS = {f"{axis.name}Len": axis for axis in AXES}


class Scheme(Protocol):
    """What frames read of a `ResolvedScheme`, whose graphs in turn depend on them."""

    choices: Choices
    part_planes: PartPlanes
    graphs: dict[str, Graph]

    def centres(self, key: PlaneRef) -> list[PlaneRef]: ...

    def locate(self, key: PlaneRef) -> tuple[Graph, int] | None: ...

    def absent(self, key: PlaneRef) -> OrthoError: ...


class Form(StrEnum):
    FLAT = "flat"
    CYLINDER = "cylinder"
    CONE = "cone"
    ARC = "arc"
    """Less than half a cylinder, such as a pocket's corner."""
    WIDTH = "width"
    """Two opposite faces, with the mid-plane between them."""
    CENTRE = "centre"
    """One of the two planes through an axis."""
    EDGE = "edge"
    """A plane through a line or a point of an outline."""
    OTHER = "other"
    """Any other face, such as a spline's or a fillet's."""


AXIAL = frozenset({Form.CYLINDER, Form.CONE, Form.ARC})


class Feature(NamedTuple):
    key: PlaneRef
    form: Form
    direction: Point
    """Its axis or its normal. Zero if it has neither."""
    planes: tuple[PlaneRef, ...] = ()
    """Those that say where it is: itself, or its centre planes."""
    size: tuple[tuple[PlaneRef, float], ...] = ()
    """Its diameter or width, as a sum of weighted sizes or planes."""
    point: Point = (0.0, 0.0, 0.0)
    """A point of its axis."""

    @property
    def has_axis(self) -> bool:
        return self.form in AXIAL


def feature(resolved: Scheme, key: PlaneRef) -> PlaneRef:
    """A round face stands for its size, and so for its axis."""
    for size, extent in resolved.part_planes.extents.items():
        if size.block == key.block and key.name in extent.faces:
            return size
    if key.name in _LENGTHS and key not in resolved.part_planes.extents:
        middle = PlaneRef(key.block, str(Place(_LENGTHS[key.name], Side.MID)))
        return middle if sides_of(resolved.part_planes, middle) else key
    return key


def is_there(resolved: Scheme, key: PlaneRef) -> bool:
    """Whether it is a plane, a mid-plane or a size of the finished solid."""
    planes = resolved.part_planes
    known = key in planes.extents or key in planes.sites or key in planes.slants
    return known or bool(sides_of(planes, key))


def is_on_solid(resolved: Scheme, key: PlaneRef) -> bool:
    """As `is_there`, or a face that is neither flat nor round."""
    body = resolved.part_planes.bodies.get(key.block)
    return is_there(resolved, key) or (body is not None and key.name in body.faces)


def subjects(resolved: Scheme) -> list[PlaneRef]:
    """All planes, mid-planes, sizes and other faces."""
    planes = resolved.part_planes
    sized = {PlaneRef(k.block, name) for k, each in planes.extents.items() for name in each.faces}
    faces = {PlaneRef(at, name) for at, body in planes.bodies.items() for name in body.faces}
    middles = (PlaneRef(at, str(Place(axis, Side.MID))) for at in planes.bodies for axis in AXES)
    between = (key for key in middles if sides_of(planes, key))
    return sorted({*planes.sites, *planes.extents, *planes.slants, *(faces - sized), *between})


def surface(resolved: Scheme, key: PlaneRef) -> PlaneRef:
    """As `feature`, and a station stands for its curved face."""
    site = resolved.part_planes.sites.get(key)
    for name in site.level.faces if site and site.level and not site.is_face else ():
        if key in stations(resolved, PlaneRef(key.block, name)):
            return PlaneRef(key.block, name)
    return feature(resolved, key)


def stations(resolved: Scheme, face: PlaneRef) -> list[PlaneRef]:
    """The planes through the points that dimension a curved face, in their order."""
    planes = resolved.part_planes
    marks = planes.bodies[face.block].marks
    if not any(isinstance(mark, ReferenceProfile) and mark.name == face.name for mark in marks):
        return []
    return [
        key
        for key, site in planes.sites.items()
        if key.block == face.block and site.level and site.level.faces == (face.name,)
    ]


def point_on(resolved: Scheme, face: PlaneRef) -> Point | None:
    """The middle station of a curved face, if it has stations."""
    keys = stations(resolved, face)
    level = resolved.part_planes.sites[keys[len(keys) // 2]].level if keys else None
    body = resolved.part_planes.bodies[face.block]
    return body.place(level.through) if level and level.through else None


def vector(resolved: Scheme, key: PlaneRef) -> Point:
    """A plane's normal, or the axis of the model that a round face is nearest to."""
    if slant := resolved.part_planes.slants.get(key):
        parts = dict(zip(slant.along.others, slant.normal, strict=True))
        return tuple(parts.get(axis, 0.0) for axis in AXES)
    if extent := resolved.part_planes.extents.get(key):
        return _unit(extent.along)
    site = resolved.part_planes.site(key)
    if site is None or site.level is None:
        raise resolved.absent(key)
    return _unit(site.level.axis)


def _unit(axis: Axis) -> Point:
    return tuple(float(each == axis) for each in AXES)


def describe(resolved: Scheme, key: PlaneRef) -> Feature:
    planes = resolved.part_planes
    if not is_on_solid(resolved, key):
        raise resolved.absent(key)
    if key in planes.extents:
        return _of_size(resolved, key, planes.extents[key])
    if not is_there(resolved, key):
        return Feature(key, Form.OTHER, (0.0, 0.0, 0.0))
    site, normal = planes.site(key), vector(resolved, key)
    if site and site.level and site.level.kind == CENTRE:
        sizes = (each for each in planes.extents if each.block == key.block)
        owners = (each for each in sizes if key in resolved.centres(each))
        if owner := max(owners, key=lambda each: len(planes.extents[each].axes), default=None):
            whole = _of_size(resolved, owner, planes.extents[owner])
            form = Form.WIDTH if whole.form == Form.WIDTH else Form.CENTRE
            return Feature(key, form, normal, (key,), whole.size)
    if sides := sides_of(planes, key):
        return Feature(key, Form.WIDTH, normal, (key,), ((sides[0], -1.0), (sides[1], 1.0)))
    return Feature(key, Form.FLAT if site and site.is_face else Form.EDGE, normal, (key,))


def _of_size(resolved: Scheme, key: PlaneRef, extent: FeatureOfSize) -> Feature:
    planes, centres = resolved.part_planes, tuple(resolved.centres(key))
    body = planes.bodies[key.block]
    if extent.is_finish or extent.kind == "chamfer" or not extent.faces:
        return Feature(key, Form.OTHER, (0.0, 0.0, 0.0))
    if extent.kind == "width":
        normal = _unit(extent.axes[0]) if extent.axes else (0.0, 0.0, 0.0)
        own = tuple(each for each in centres if vector(resolved, each) == normal)
        return Feature(key, Form.WIDTH, normal, own, ((key, 1.0),))
    direction = _unit(extent.along)
    if extent.askew:
        way = np.subtract(extent.askew[1], extent.askew[0])
        direction = tuple((way / np.linalg.norm(way)).tolist())
    if extent.kind == "radius" and not centres:
        return Feature(key, Form.ARC, direction, point=body.place(extent.centre))
    # Only a cone brings the planes of its rims with it.
    rims = (m for m in body.marks if isinstance(m, ReferencePlane) and m.axis == extent.along)
    has_rims = not extent.askew and any(set(each.faces) & set(extent.faces) for each in rims)
    form = Form.CONE if has_rims or key.name == "Countersink" else Form.CYLINDER
    size = ((key, 2.0 if extent.kind == "radius" else 1.0),)
    return Feature(key, form, direction, centres, size, body.place(extent.centre))


def angle(one: Feature, other: Feature) -> float:
    """Between two planes or axes, in degrees from 0 to 90."""
    across = np.linalg.norm(np.cross(one.direction, other.direction))
    between = math.degrees(math.atan2(across, abs(np.dot(one.direction, other.direction))))
    return round(90 - between if one.has_axis != other.has_axis else between, 6)


def coincide(resolved: Scheme, one: Feature, other: Feature) -> bool:
    """Whether they are one line or one plane, or a line that lies in a plane."""
    if angle(one, other):
        return False
    gap = _point(resolved, one) - _point(resolved, other)
    if one.has_axis and other.has_axis:
        return bool(np.linalg.norm(np.cross(gap, one.direction)) < SAME)
    return bool(abs(np.dot(gap, (other if one.has_axis else one).direction)) < SAME)


def _point(resolved: Scheme, found: Feature) -> np.ndarray:
    site = resolved.part_planes.site(found.planes[0]) if found.planes else None
    if found.has_axis or site is None:
        return np.array(found.point)
    return np.array(found.direction) * site.at


def rank(vectors: Sequence[Point]) -> int:
    return int(np.linalg.matrix_rank(np.array(vectors), 1e-9)) if vectors else 0
