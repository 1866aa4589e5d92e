"""The reference planes and features of size of a solid's named faces."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from math import pi

import Part
from FreeCAD import Vector

from ...dimensioning.references import (
    CENTRE,
    POINT,
    FeatureOfSize,
    FreeForm,
    Reference,
    ReferencePlane,
    ReferenceSlope,
    box_levels,
)
from ...model.planes import AXES, Axis, Box, Place, Side, Span, tidy
from .definition import Size
from .piece import NEAR


def bounds(shape: Part.Shape) -> Box:
    """The tight box, without the margin that the kernel adds."""
    loose = shape.optimalBoundingBox(False)
    points = [vertex.Point for vertex in shape.Vertexes]

    def exact(axis: Axis, name: str) -> float:
        value = getattr(loose, axis.name + name)
        nearest = min((point[axis] for point in points), key=lambda at: abs(at - value))
        return tidy(nearest) if abs(nearest - value) < NEAR else round(value, 6) + 0.0

    ends = [(exact(axis, "Min"), exact(axis, "Max")) for axis in AXES]
    return tuple(Span(low, tidy(high - low)) for low, high in ends)


def family(name: str) -> str:
    """Corner1 and Corner2 are one family, Corner."""
    return name.rstrip("0123456789")


def face_references(
    faces: Sequence[tuple[str, Part.Face]],
    size: Size,
    callouts: Mapping[str, str],
    is_template: bool = True,
) -> list[Reference]:
    """The box's sides, and the levels, diameters, radii and slopes of these faces.

    A template's other faces follow from those. Any other solid's are free forms.
    """
    turns: dict[object, float] = defaultdict(float)
    for _, face in faces:
        if isinstance(face.Surface, Part.Cylinder):
            turns[_circle(face)] += face.ParameterRange[1] - face.ParameterRange[0]
    gauge = _ReferenceReader(size, callouts, turns)
    order = {Part.Plane: 0, Part.Cylinder: 1}
    for name, face in sorted(
        faces, key=lambda each: (order.get(type(each[1].Surface), 2), each[0])
    ):
        gauge.add(name, face)
    return [*gauge.levels, *gauge.others, *(() if is_template else gauge.free_forms)]


def slope_references(name: str, face: Part.Face) -> list[Reference]:
    """A flat face's level, or its slope with the levels of its ends.

    None if it runs along no axis.
    """
    normal, place = face.Surface.Axis, face.Surface.Position
    if (across := _axis_of(normal)) is not None:
        return [ReferencePlane(name, across, tidy(place[across]), (name,))]
    along = next((axis for axis in AXES if abs(normal[axis]) < 1e-12), None)
    if along is None:
        return []
    box, found = bounds(face), list[Reference]()
    # The flatter way gives the ends, and the plane gives the other level of each.
    u, v = sorted(along.others, key=lambda axis: abs(normal[axis]))
    for end, at in (("Toe", box[u].min), ("Heel", box[u].max)):
        point = Vector(*(span.mid for span in box))
        point[u], point[v] = at, place[v] - normal[u] * (at - place[u]) / normal[v]
        found += [
            ReferencePlane(f"{name}{end}{a.name}", a, point[a], (name,), POINT, (*point,), along)
            for a in along.others
        ]
    toe, heel = ((found[at].name, found[at + 1].name) for at in (0, 2))
    return [*found, ReferenceSlope(name, along, toe, heel)]


def _circle(face: Part.Face) -> object:
    """The same for the faces of one bore, which a STEP file often has in halves."""
    surface, along = face.Surface, face.Surface.Axis
    centre = surface.Center - along * along.dot(surface.Center)
    return tuple(round(each, 5) for each in (*centre, *map(abs, along), surface.Radius))


def _axis_of(direction: Vector) -> Axis | None:
    return next((axis for axis in AXES if abs(direction[axis]) > 1 - 1e-12), None)


class _ReferenceReader:
    def __init__(
        self, size: Size, callouts: Mapping[str, str], turns: Mapping[object, float]
    ) -> None:
        self._size, self._callouts, self._turns = size, callouts, turns
        self.levels: list[ReferencePlane] = box_levels(size)
        self.others: list[FeatureOfSize | ReferenceSlope] = []
        self.free_forms: list[FreeForm] = []

    def add(self, name: str, face: Part.Face) -> None:
        surface = face.Surface
        along = _axis_of(surface.Axis) if hasattr(surface, "Axis") else None
        if isinstance(surface, Part.Plane):
            if along is None:
                self._slope(name, face)
            else:
                self._level(ReferencePlane(name, along, tidy(surface.Position[along]), (name,)))
        elif along is not None and isinstance(surface, Part.Cylinder):
            self._cylinder(name, face, along)
        elif along is not None and isinstance(surface, Part.Cone):
            self._cone(name, face, along)
        else:
            self._touching(name, face, AXES)
            self.free_forms.append(FreeForm(name))

    def _level(self, level: ReferencePlane) -> str:
        """Add a level, or its face to the one that is there already. Gives that one's name."""
        for at, old in enumerate(self.levels):
            is_alike = (old.kind == CENTRE) == (level.kind == CENTRE)
            if is_alike and old.axis == level.axis and abs(old.at - level.at) < NEAR:
                self.levels[at] = old._replace(faces=(*dict.fromkeys(old.faces + level.faces),))
                return old.name
        self.levels.append(level)
        return level.name

    def _touching(self, name: str, face: Part.Face, axes: Sequence[Axis]) -> None:
        """A face that reaches a side of the box makes that side count."""
        box = bounds(face)
        for axis in axes:
            for at in (box[axis].min, box[axis].max):
                if min(abs(at), abs(at - self._size[axis])) < NEAR:
                    self._level(ReferencePlane(name, axis, at, (name,)))

    def _slope(self, name: str, face: Part.Face) -> None:
        normal = face.Surface.Axis
        along = next((axis for axis in AXES if abs(normal[axis]) < 1e-12), None)
        if along is None:
            self._touching(name, face, AXES)
            self.free_forms.append(FreeForm(name))
            return
        points = sorted((v.Point for v in face.Vertexes), key=lambda point: point[along.others[0]])

        def line(end: str, point: Vector) -> tuple[str, str]:
            first, second = (
                self._level(
                    ReferencePlane(
                        f"{name}{end}{a.name}", a, tidy(point[a]), (name,), POINT, (*point,), along
                    )
                )
                for a in along.others
            )
            return first, second

        self.others.append(
            ReferenceSlope(name, along, line("Toe", points[0]), line("Heel", points[-1]))
        )

    def _cylinder(self, name: str, face: Part.Face, along: Axis) -> None:
        surface, centre = face.Surface, face.Surface.Center
        centre[along] = bounds(face)[along].mid
        if self._turns[_circle(face)] > pi + 1e-6:
            self._diameter(name, name, 2 * surface.Radius, centre, along)
            return
        radius = tidy(surface.Radius)
        # A half round that spans the box has no size of its own.
        if any(abs(2 * radius - self._size[axis]) < NEAR for axis in along.others):
            self._touching(name, face, along.others)
            return
        for at, old in enumerate(self.others):
            is_alike = old[:3] == (family(name), "radius", radius) and old.along == along
            if isinstance(old, FeatureOfSize) and is_alike:
                self.others[at] = old._replace(faces=(*old.faces, name), times=old.times + 1)
                return
        u, v = (sum(face.ParameterRange[at : at + 2]) / 2 for at in (0, 2))
        is_convex = face.normalAt(u, v).dot(face.valueAt(u, v) - centre) > 0
        own = name if any(old.name == family(name) for old in self.others) else family(name)
        self.others.append(
            FeatureOfSize(own, "radius", radius, (name,), (*centre,), along, is_convex=is_convex)
        )

    def _cone(self, name: str, face: Part.Face, along: Axis) -> None:
        span, is_called_out = bounds(face)[along], family(name) in self._callouts
        ends = sorted(self._cone_ends(face, along, (span.min, span.max)), key=lambda end: -end[0])
        for number, (radius, centre) in enumerate(ends):
            if radius > NEAR and not (number and is_called_out):
                self._diameter(name + "Tip" * number, name, 2 * radius, centre, along)
            if not (number and is_called_out):
                level = f"{name}{'Tip' if number else 'Rim'}{along.name}"
                self._level(
                    ReferencePlane(level, along, tidy(centre[along]), (name,), POINT, (*centre,))
                )

    def _cone_ends(
        self, face: Part.Face, along: Axis, levels: Sequence[float]
    ) -> Iterator[tuple[float, Vector]]:
        for level in levels:
            centre = face.Surface.Center
            centre[along] = level
            vertex = min(face.Vertexes, key=lambda each: abs(each.Point[along] - level))
            yield (vertex.Point - centre).Length, centre

    def _diameter(self, name: str, face: str, value: float, centre: Vector, along: Axis) -> None:
        for axis in along.others:
            is_central = abs(2 * centre[axis] - self._size[axis]) < NEAR
            level = str(Place(axis, Side.MID)) if is_central else f"{face}{axis.name}"
            self._level(
                ReferencePlane(level, axis, tidy(centre[axis]), (face,), CENTRE, (*centre,), along)
            )
        for at, old in enumerate(self.others):
            if isinstance(old, FeatureOfSize) and old[1:3] == ("diameter", tidy(value)):
                gap = Vector(old.centre) - centre
                if old.along == along and gap.Length - abs(gap[along]) < NEAR:
                    self.others[at] = old._replace(faces=(*old.faces, face))
                    return
        callout = self._callouts.get(family(face), "")
        spanned = tuple(axis for axis in along.others if abs(value - self._size[axis]) < NEAR)
        self.others.append(
            FeatureOfSize(
                name, "diameter", tidy(value), (face,), (*centre,), along, spanned, "", callout
            )
        )
