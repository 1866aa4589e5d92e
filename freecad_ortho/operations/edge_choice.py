"""Choosing the edges of a fillet or a chamfer one click at a time, before anything is written."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache, cached_property

import Part
from FreeCAD import Vector

from ..document.protocols import BlockObject, ComponentObject, FinishObject
from ..document.structure import finishes_in
from ..errors import OrthoError
from ..model.finishes import FILLET, EdgeName, Finish, finish_number
from ..solids.brep import SolidEdges, owned_edges
from ..storage.component import base_solid, face_owners, stored_solid
from ..storage.finish import finishes_of, with_followers
from ..storage.pattern_instance import original_of
from ..storage.pieces import pieces_of
from ..text import tr
from .finishes import edge_names, solid_with

_PARALLEL = 1e-6


class EdgeChoice:
    """A list of edges of the solid as it is before a finish. With no number, the finish is new."""

    def __init__(
        self, part: ComponentObject, number: int | None = None, names: Iterable[EdgeName] = ()
    ) -> None:
        self.part, self._number, self.names = part, number, list(names)
        self._followers = cache(self._find_followers)
        self._on_original = cache(self._find_original)

    @cached_property
    def _solid(self) -> SolidEdges:
        pieces = pieces_of(self.part)
        if self._number is None:
            return owned_edges(*base_solid(self.part, pieces), pieces)
        before = solid_with(self.part, None, False, self._number)
        return owned_edges(before.shape, before.owners, pieces)

    def forget_solid(self) -> None:
        """After the component has changed."""
        self.__dict__.pop("_solid", None)
        self._followers.cache_clear()
        self._on_original.cache_clear()

    def is_lost(self, name: EdgeName) -> bool:
        return not self._solid.named(name)

    def edges(self, names: Iterable[EdgeName], copies: bool) -> list[Part.Edge]:
        """All that a finish on these would take."""
        taken = {at for name in names for at in self._taken_by(name, copies)}
        return [self._solid.edges[at] for at in sorted(taken)]

    def kept(self, copies: bool) -> tuple[EdgeName, ...]:
        """Those that the solid has. With `copies`, an edge of a copy stands for its original's."""
        there = (name for name in self.names if not self.is_lost(name))
        return tuple(dict.fromkeys(map(self._on_original, there) if copies else there))

    def has_copies(self) -> bool:
        return any(self._followers(name) for name in self.kept(True))

    def arguments(self, copies: bool) -> list[tuple[tuple[BlockObject, str], ...]]:
        """The edges as `fillet` and `chamfer` take them."""
        blocks = {block.Number: block for block in self.part.Blocks}
        return [tuple((blocks[at], face) for at, face in name) for name in self.kept(copies)]

    def add(self, element: str) -> None:
        """An element of the component's present solid, such as "Edge7" or "Face3"."""
        (name,) = edge_names(self.part, element, self._number)
        if self.is_lost(name):
            raise OrthoError(tr("That face has no sharp edge."))
        if name not in self.names and name[::-1] not in self.names:
            self.names.append(name)

    def toggle(self, element: str, point: Vector, copies: bool) -> None:
        """Add an element, or take it away if it is taken.

        A face of the finish itself stands for the edge that it has replaced.
        """
        if self._is_own(element):
            replaced = self._replaced()
            nearest = min(replaced, key=lambda at: self._gap(at, point))
            if not self._drop({nearest}, copies):
                self.names.append(self._name(nearest, replaced[nearest]))
            return
        (name,) = edge_names(self.part, element, self._number)
        if name in self.names:
            self.names.remove(name)
        elif len(name) == 1 or not self._drop(set(self._solid.named(name)), copies):
            self.add(element)

    def needs_copies_off(self, element: str) -> bool:
        """Whether it is an edge of a pattern's block that only a whole face takes.

        To take that away and leave its fellows, each must be listed by itself.
        """
        if self.has_copies() or element.startswith("Face") or self._is_own(element):
            return False
        (name,) = edge_names(self.part, element, self._number)
        is_taken = not self._found(self.names).keys().isdisjoint(self._solid.named(name))
        return is_taken and bool(self._followers(self._on_original(name)))

    def add_parallel(self, name: EdgeName) -> None:
        """Add the edges of the same blocks that run the same way, or round the same way."""
        solid, blocks = self._solid, {block for block, _ in name}
        like = next(iter(solid.named(name)), None) if len(name) == 2 else None
        if like is None or (way := _direction(solid.edges[like])) is None:
            raise OrthoError(tr("Click a straight or a round edge first."))
        kind, count = type(solid.edges[like].Curve), len(self.names)
        taken = {at for each in self.names for at in solid.named(each)}
        for at, other in self._sharp_edges(blocks).items():
            edge = solid.edges[at]
            is_alike = {block for block, _ in other} == blocks and isinstance(edge.Curve, kind)
            if is_alike and at not in taken and way.cross(_direction(edge)).Length < _PARALLEL:
                self.names.append(_ordered_like(other, name))
                taken |= set(solid.named(other))
        if len(self.names) == count:
            raise OrthoError(tr("Its block has no other edge parallel to that one."))

    def swap(self, names: Sequence[EdgeName]) -> None:
        """Name the other face of these edges first. A whole face gives way to its edges."""
        swapped: list[EdgeName] = []
        for name in self.names:
            swapped += [each[::-1] for each in self._singly(name)] if name in names else [name]
        self.names = list(dict.fromkeys(swapped))

    def _singly(self, name: EdgeName) -> list[EdgeName]:
        if len(name) == 2:
            return [name]
        found = self._solid.named(name).items()
        return list(dict.fromkeys(self._name(at, sides) for at, sides in found))

    def _name(self, edge: int, sides: Sequence[int]) -> EdgeName:
        return tuple(self._solid.along(edge, face)[0] for face in sides)

    def _sharp_edges(self, blocks: set[int]) -> dict[int, EdgeName]:
        """Those at the faces of these blocks."""
        faces = {patch[:2] for some in self._solid.owners for patch in some if patch[0] in blocks}
        found = (each for face in sorted(faces) for each in self._solid.named((face,)).items())
        return {at: self._name(at, sides) for at, sides in found}

    def _drop(self, edges: set[int], copies: bool) -> bool:
        """Take away what takes these edges. A whole face keeps its other edges."""

        def takes(name: EdgeName) -> bool:
            return not edges.isdisjoint(self._taken_by(name, copies))

        before, self.names = self.names, []
        for name in before:
            rest = (each for each in self._singly(name) if not takes(each))
            self.names += rest if takes(name) else [name]
        return self.names != before

    def _replaced(self) -> dict[int, tuple[int, int]]:
        """The edges that the finish takes as it is stored, with their faces."""
        (own,) = (each for each in finishes_of(self.part) if each.number == self._number)
        return self._found((*own.edges, *own.following))

    def _found(self, names: Iterable[EdgeName]) -> dict[int, tuple[int, int]]:
        found = {at: sides for each in names for at, sides in self._solid.named(each).items()}
        return self._solid.with_tangents(found)

    def _taken_by(self, name: EdgeName, copies: bool) -> set[int]:
        first = self._on_original(name) if copies else name
        return set(self._found([first, *(self._followers(first) if copies else ())]))

    def _find_followers(self, name: EdgeName) -> tuple[EdgeName, ...]:
        return with_followers(self.part, Finish(0, FILLET, 0.0, (name,)), True)[0].following

    def _find_original(self, name: EdgeName) -> EdgeName:
        numbers = {block for block, _ in name}
        blocks = [block for block in self.part.Blocks if block.Number in numbers]
        originals = {original_of(block).Number for block in blocks} - numbers
        for edge in dict.fromkeys(self._sharp_edges(originals).values()):
            for each in (edge, edge[::-1]):
                if name in self._followers(each[: len(name)]):
                    return each[: len(name)]
        return name

    def _is_own(self, element: str) -> bool:
        """Whether it is a face of the finish, or an edge of one."""
        return self._number is not None and self._number in _finishes_at(self.part, element)

    def _gap(self, edge: int, point: Vector) -> float:
        return float(self._solid.edges[edge].distToShape(Part.Vertex(point))[0])


def finish_at(part: ComponentObject, element: str) -> FinishObject | None:
    """The fillet or chamfer that a face such as "Face3" is of."""
    numbers = _finishes_at(part, element) if element.startswith("Face") else ()
    return next((each for each in finishes_in(part) if each.Number in numbers), None)


def faces_of(part: ComponentObject, number: int) -> Part.Shape:
    """A finish's faces as last recomputed, in the component's coordinates."""
    owners = face_owners(part)
    own = [at for at, some in enumerate(owners) if some and finish_number(some[0].face) == number]
    faces = stored_solid(part).Faces if own else []
    return Part.makeCompound([faces[at] for at in own if at < len(faces)])


def _finishes_at(part: ComponentObject, element: str) -> set[int | None]:
    owners = face_owners(part)
    if element.startswith("Face"):
        faces = [int(element[4:]) - 1]
    else:
        shape = part.Shape
        beside = shape.ancestorsOfType(shape.getElement(element), Part.Face)
        faces = [at for at, face in enumerate(shape.Faces) if any(map(face.isSame, beside))]
    return {finish_number(owner.face) for at in faces if at < len(owners) for owner in owners[at]}


def _direction(edge: Part.Edge) -> Vector | None:
    curve = edge.Curve
    if isinstance(curve, Part.Line):
        return curve.Direction
    return curve.Axis if isinstance(curve, Part.Circle) else None


def _ordered_like(name: EdgeName, model: EdgeName) -> EdgeName:
    """So that a chamfer's first size lies along the same axis, or on the same block."""

    def likeness(order: EdgeName) -> int:
        pairs = zip(order, model, strict=True)
        return sum((own[0] == other[0]) + (own[1][0] == other[1][0]) for own, other in pairs)

    return max((name, name[::-1]), key=likeness)
