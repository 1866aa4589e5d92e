"""Fillets and chamfers, made by the kernel on a solid whose faces have owners.

The kernel can return a solid that it counts as valid although a new face cuts through a hole or a
cavity that does not touch the edge. Such a result is refused.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from functools import partial
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

import Part
from FreeCAD import Vector

from ...errors import OrthoError
from ...model.finishes import FILLET, BlockFace, EdgeName, Finish
from ...text import tr
from ..crash_guard import survives
from ..occt import FAILURES, ShapeKey, bare
from ..ownership import Patch, lies_on, patch_of
from ..sampling import FEW, places_at
from ..shapes.piece import NEAR
from .finish_edges import Sides, SolidEdges
from .finish_zones import Zone, zone_of

_VAGUEST = 0.02
"""The share of its size by which the kernel may widen a finish's edges."""
Owners = list[list[Patch]]


class FinishError(OrthoError):
    """A finish cannot be made. Without a text, it is too large or too hard for the kernel."""

    def __init__(self, number: int, why: str = "") -> None:
        super().__init__(why)
        self.number = number
        self.crossing: set[int] = set()
        """The blocks with a face at which one of its edges ends."""
        self.beside: set[int] = set()
        """Those with a face that borders on a face of one of its edges."""


class Finished(NamedTuple):
    """What finishes did to a solid."""

    found: frozenset[tuple[int, EdgeName]] = frozenset()
    """The edges that exist, each with the number of its finish."""
    zones: tuple[Zone, ...] = ()


def finish_all(
    shape: Part.Shape, owners: Owners, finishes: Sequence[Finish], members: Collection[int]
) -> tuple[Part.Shape, Owners, Finished]:
    """With `members`, only the edges at faces of those blocks count."""
    found, zones = set(), list[Zone]()
    for finish in finishes:
        edges, chosen = SolidEdges(shape, owners), dict[int, Sides]()
        for name in (*finish.edges, *finish.following):
            for edge, sides in edges.named(name).items():
                if not members or any(owners[face][0].block in members for face in sides):
                    chosen.setdefault(edge, sides)
                    found.add((finish.number, name))
        if chosen:
            try:
                result = _by_kernel(shape, edges, chosen, finish)
                shape, owners, new = (
                    result,
                    *_owners(result, edges, edges.with_tangents(chosen), finish),
                )
            except (*FAILURES, FinishError) as error:
                failure = error if isinstance(error, FinishError) else FinishError(finish.number)
                failure.crossing, failure.beside = edges.blocks_near(chosen)
                raise failure from None
            zones += new
    return shape, owners, Finished(frozenset(found), tuple(zones))


def _by_kernel(
    shape: Part.Shape, edges: SolidEdges, chosen: Mapping[int, Sides], finish: Finish
) -> Part.Shape:
    second, solids = _second_size(finish, edges, chosen), []
    for solid in shape.Solids:
        own = {ShapeKey(edge) for edge in solid.Edges}
        taken = [edges.edges[at] for at in chosen if ShapeKey(edges.edges[at]) in own]
        if not taken:
            solids.append(solid)
            continue
        if finish.kind == FILLET:
            make = partial(solid.makeFillet, finish.size, taken)
        elif abs(second - finish.size) < 1e-9:
            make = partial(solid.makeChamfer, finish.size, taken)
        else:
            make = partial(
                _first_faces_first(solid, edges, chosen, finish).makeChamfer,
                finish.size,
                second,
                taken,
            )
        # A rim has no corners.
        is_rim = all(edge.isClosed() and isinstance(edge.Curve, Part.Circle) for edge in taken)
        if not (is_rim or survives(make)):
            raise FinishError(finish.number)
        made = make()
        vaguest = max(_VAGUEST * min(finish.size, 1.0), solid.getTolerance(1))
        # The kernel drops a void that a new face cuts into.
        is_whole = len(made.Solids) == 1 and len(made.Shells) == len(solid.Shells)
        if not is_whole or made.getTolerance(1) > vaguest or not made.isValid():
            raise FinishError(finish.number)
        solids += made.Solids
    return bare(solids)


def _second_size(finish: Finish, edges: SolidEdges, chosen: Collection[int]) -> float:
    if not finish.angle:
        return finish.second or finish.size
    turns, angle = [edges.turn(edge) for edge in chosen], math.radians(finish.angle)
    if max(turns) - min(turns) > 1e-6:
        raise FinishError(
            finish.number, tr("its edges differ in their angles. Give each a chamfer of its own.")
        )
    if angle > turns[0] - 1e-3:
        most = f"{math.degrees(turns[0]):.4g}"
        raise FinishError(
            finish.number, tr("on its edges, its angle must be below {most} degrees.", most=most)
        )
    return finish.size * math.sin(angle) / math.sin(turns[0] - angle)


def _first_faces_first(
    solid: Part.Shape, edges: SolidEdges, chosen: Mapping[int, Sides], finish: Finish
) -> Part.Shape:
    """The kernel measures a chamfer's first size on whichever face the solid lists first."""
    order = TopologicalSorter({at: list[int]() for at in range(len(edges.faces))})
    for first, second in chosen.values():
        order.add(second, first)
    try:
        ranks = {ShapeKey(edges.faces[face]): at for at, face in enumerate(order.static_order())}
    except CycleError:
        why = tr("the first faces of its edges go round in a ring. Use two chamfers.")
        raise FinishError(finish.number, why) from None
    shells = [
        Part.Shell(sorted(each.Faces, key=lambda face: ranks[ShapeKey(face)]))
        for each in solid.Shells
    ]
    return Part.Solid(Part.makeCompound(shells))


def _owners(
    result: Part.Shape, old: SolidEdges, taken: Mapping[int, Sides], finish: Finish
) -> tuple[Owners, list[Zone]]:
    """Each face lies on the surface of an old one, or belongs to the nearest of the edges."""
    faces, same = result.Faces, {ShapeKey(face): at for at, face in enumerate(old.faces)}
    gone = sorted(set(same.values()) - {same.get(ShapeKey(face)) for face in faces})
    names = {edge: _face_name(finish, old, edge, sides) for edge, sides in taken.items()}
    owners, zones, kept = [], {}, set()
    for index, face in enumerate(faces):
        at = same.get(ShapeKey(face))
        at = _trimmed_from(face, old, gone) if at is None else at
        if at is not None:
            owners.append(list(old.owners[at]))
            kept.add(at)
            continue
        point = face.valueAt(*next(iter(places_at(face, FEW[:1]))))
        edge = min(
            taken, key=lambda each: (round(_distance(point, old.edges[each]), 6), names[each])
        )
        owners.append([patch_of(*names[edge], face)])
        zones[index] = zone_of(face, old.edges[edge])
    # The kernel drops a hole or a boss whose rim it has trimmed away.
    if not zones or not kept.issuperset(gone) or _cuts_through(faces, zones):
        raise FinishError(finish.number)
    return owners, list(zones.values())


def _trimmed_from(face: Part.Face, old: SolidEdges, gone: Sequence[int]) -> int | None:
    kind, box = type(face.Surface), face.BoundBox
    box.enlarge(NEAR)
    near = (
        at
        for at in gone
        if box.intersect(old.faces[at].BoundBox) and type(old.faces[at].Surface) is kind
    )
    found = [at for at in near if lies_on(face, old.faces[at])]
    if len(found) > 1:
        found.sort(key=lambda at: -face.common(old.faces[at]).Area)
    return found[0] if found else None


def _distance(point: Vector, edge: Part.Edge) -> float:
    curve = edge.Curve
    place = curve.parameter(point)
    if curve.isPeriodic():
        place = edge.FirstParameter + (place - edge.FirstParameter) % curve.period()
    places = [edge.FirstParameter, edge.LastParameter]
    places += [place] * (places[0] < place < places[1])
    return float(min((edge.valueAt(each) - point).Length for each in places))


def _face_name(finish: Finish, old: SolidEdges, edge: int, sides: Sides) -> BlockFace:
    """Where blocks share a face, it goes by the one that the finish names."""
    named = {face for name in (*finish.edges, *finish.following) for face in name}
    one, other = (max(old.along(edge, face), key=named.__contains__) for face in sides)
    return finish.face(one, other)


def _cuts_through(faces: Sequence[Part.Face], zones: Mapping[int, Zone]) -> bool:
    """Whether a new face meets one that it has no corner in common with."""
    corners = [{ShapeKey(vertex) for vertex in face.Vertexes} for face in faces]
    boxes = [patch_of(0, "", face) for face in faces]
    for index, zone in zones.items():
        near = [
            face
            for face, own, box in zip(faces, corners, boxes, strict=True)
            if own.isdisjoint(corners[index]) and zone.meets(box.low, box.high)
        ]
        if near and faces[index].section(Part.makeCompound(near)).Vertexes:
            return True
    return False
