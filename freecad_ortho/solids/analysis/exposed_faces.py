"""What the finished solid shows of each block, read from the owners of its faces.

This answers the questions of the cellular model that every edit raises, without splitting space
into cells: a block's face is on the boundary just where it owns a face of the solid.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property, partial
from typing import Any

import numpy as np
import Part
from FreeCAD import Placement

from ...model import feature_classes
from ...model.feature_classes import BOX, CONICAL, GROOVED, ROUND, SLANTED, STOCK, Exposure
from ...model.finishes import finish_number
from ...model.planes import AXES, Place, Side
from ..shapes.piece import NEAR, Piece
from .shape_summary import FACING, HIGH, LOW, outline_of, with_faces

_CHUNK = 1_000_000


PieceFace = tuple[int, str]
"""A piece's index, and the name of one of its faces."""


class ExposedFaces:
    """Pieces are named by their index. `owners` gives each face's as (block number, face)."""

    def __init__(
        self,
        pieces: Sequence[Piece],
        owners: Iterable[Iterable[Sequence[Any]]],
        shape: Part.Shape,
    ) -> None:
        self.pieces, self._shape = pieces, shape
        self.shells = 0 if shape.isNull() else int(shape.countElement("Shell"))
        self.outlines = [outline_of(piece) for piece in pieces]
        spans = np.array([[*x, *y, *z] for x, y, z in (each.box for each in pieces)]).reshape(-1, 6)
        self.lows, self.highs = spans[:, ::2], spans[:, ::2] + spans[:, 1::2]
        self.cuts = np.array([piece.cut for piece in pieces], dtype=bool)
        index = {piece.number: at for at, piece in enumerate(pieces)}
        self.owners = [[(index[each[0]], each[1]) for each in some] for some in owners]
        self.shown: list[dict[str, list[int]]] = [{} for _ in pieces]
        """For each piece and face of it, the faces of the solid that lie on that."""
        for face, some in enumerate(self.owners):
            for at, name in some:
                self.shown[at].setdefault(name, []).append(face)

    def finished(
        self, owners: Iterable[Iterable[Sequence[Any]]], shape: Part.Shape
    ) -> ExposedFaces:
        """For the same blocks with finishes, whose faces join their blocks' outlines."""
        other = ExposedFaces(self.pieces, owners, shape)
        for at, shown in enumerate(other.shown):
            new = [
                (name, other.faces[face])
                for name in shown
                if finish_number(name)
                for face in shown[name]
            ]
            if new:
                other.outlines[at] = with_faces(other.outlines[at], self.pieces[at], new)
        return other

    @cached_property
    def shape(self) -> Part.Shape:
        """In the component's coordinates, and without the names that make its faces slow."""
        if self._shape.isNull():
            return Part.Shape()
        plain = Part.Shape(self._shape)
        if getattr(plain, "ElementMapSize", 0):
            plain.ElementMap = {}
        plain.Placement = Placement()
        return plain

    @cached_property
    def faces(self) -> list[Part.Face]:
        return list(self.shape.Faces)

    @cached_property
    def touching(self) -> list[list[int]]:
        """For each piece, the others whose boxes meet its own."""
        found: list[list[int]] = [[] for _ in self.pieces]
        for first, second in self.pairs(NEAR).tolist():
            found[first].append(second)
            found[second].append(first)
        return found

    def pairs(self, reach: float) -> Any:
        """The pairs of pieces whose boxes come within `reach` on every axis, each pair once."""
        found, count = [np.empty((0, 2), int)], len(self.pieces)
        step = max(1, _CHUNK // max(1, count))
        for start in range(0, count, step):
            rows = slice(start, start + step)
            near = np.arange(count)[rows, None] < np.arange(count)
            for low, high in zip(self.lows.T.copy(), self.highs.T.copy(), strict=True):
                near &= low[rows, None] < high + reach
                near &= high[rows, None] > low - reach
            found.append(np.argwhere(near) + np.array([start, 0]))
        return np.concatenate(found)

    def overlap(self, first: int, second: int) -> bool:
        """Whether two boxes share some volume."""
        boxes = zip(self.pieces[first].box, self.pieces[second].box, strict=True)
        return all(min(a.max, b.max) - max(a.min, b.min) > NEAR for a, b in boxes)

    def covers(self, outer: int, inner: int, axes: Iterable[int] = AXES) -> bool:
        big, small = self.pieces[outer].box, self.pieces[inner].box
        return all(
            big[axis].min < small[axis].min + NEAR and big[axis].max > small[axis].max - NEAR
            for axis in axes
        )

    def host(self, at: int) -> int | None:
        """The box that a cut is made in, if nothing else comes near the cut."""
        near = self.touching[at]
        if len(near) == 1 and near[0] < at and self.pieces[at].cut:
            piece = self.pieces[near[0]]
            return near[0] if piece.shape.name == "box" and not piece.cut else None
        return None

    def own_faces(self, at: int, name: str) -> list[Part.Face]:
        """A block's face in full, whether or not it is on the boundary."""
        piece = self.pieces[at]
        named = zip(piece.face_names(), piece.solid().Faces, strict=True)
        return [face for each, face in named if each == name]

    def exposed(self, at: int, name: str) -> list[Part.Face]:
        """The parts of a block's face that are on the boundary."""
        found = []
        for face in self.shown[at].get(name, ()):
            if len(self.owners[face]) == 1 or finish_number(name):
                found.append(self.faces[face])
            else:
                found += self.faces[face].common(self.own_faces(at, name)).Faces
        return found

    def wholly(self, at: int, name: str) -> bool:
        if name not in self.shown[at]:
            return False
        if (host := self.host(at)) is not None:
            outline, size = self.outlines[at], self.highs[at] - self.lows[at]
            row = outline.table[outline.names.index(name)]
            room = self.lows[at] + row[LOW] * size - self.lows[host]
            beyond = self.highs[host] - self.lows[at] - row[HIGH] * size
            if min(*room, *beyond) > -NEAR and outline.names.count(name) == 1:
                return True
        whole = sum(face.Area for face in self.own_faces(at, name))
        return bool(sum(face.Area for face in self.exposed(at, name)) > whole * (1 - 1e-6))

    def side_wholly(self, at: int, side: Place) -> bool:
        if side in self.plugs(at) or side in self._pointed(at):
            return True
        return all(self.wholly(at, name) for name in self.outlines[at].sides[side])

    def lids(self, at: int, side: Place) -> list[int]:
        """The blocks that lie against, or fill, this side of a cut without being cut by it."""
        found = {
            other
            for name in self.outlines[at].sides[side]
            for face in self.shown[at].get(name, ())
            for other, _ in self.owners[face]
            if not self.pieces[other].cut
        }
        return sorted(found.union(self.plugs(at).get(side, ())))

    def plugs(self, at: int) -> dict[Place, list[int]]:
        """Later material that fills a cut's whole section, by the open side that it is nearer."""
        found: dict[Place, list[int]] = {}
        piece = self.pieces[at]
        for other in self.touching[at] if piece.cut else ():
            plug = self.pieces[other]
            if other < at or plug.cut or plug.shape.name not in ("box", piece.shape.name):
                continue
            for axis in AXES:
                if self.overlap(at, other) and self.covers(other, at, axis.others):
                    nearer = Side.MAX if plug.box[axis].mid > piece.box[axis].mid else Side.MIN
                    if (side := Place(axis, nearer)) not in self._sides_shown(at):
                        found.setdefault(side, []).append(other)
        return found

    def exposure(self, at: int) -> Exposure:
        outline = self.outlines[at]
        shown = self._sides_shown(at)
        if self.shown[at] and len(self.touching[at]) > 1:
            shown = shown.union(self.plugs(at), self._pointed(at))
        form = GROOVED if outline.form == ROUND and self._is_on_edge(at) else outline.form
        if form == SLANTED and self._has_square_wall(at):
            form = BOX
        return Exposure(self.pieces[at].cut, form, outline.axis, shown)

    def class_of(self, at: int) -> str:
        """What the piece is now. An opening that a later block only narrows still counts."""
        if not self.pieces[at].cut and self.shown[at] and self._stands_alone(at):
            return STOCK
        exposure = self.exposure(at)
        if exposure.cut and any(other > at and not self.cuts[other] for other in self.touching[at]):
            narrowed = {
                side
                for side in exposure.shown
                if any(lid > at for lid in self.lids(at, side)) and not self.side_wholly(at, side)
            }
            exposure = exposure._replace(shown=exposure.shown - narrowed)
        return feature_classes.class_of(exposure, partial(self.side_wholly, at))

    def _sides_shown(self, at: int) -> frozenset[Place]:
        shown = self.shown[at].keys()
        sides = self.outlines[at].sides.items()
        return frozenset(side for side, names in sides if not shown.isdisjoint(names))

    def _pointed(self, at: int) -> list[Place]:
        """The ends of a hole that lead only into a drill's point."""
        axis, box = self.outlines[at].axis, self.pieces[at].box
        if axis is None or self.outlines[at].form != ROUND:
            return []
        return [
            side
            for other in self.touching[at]
            if self.outlines[other][:2] == (CONICAL, axis) and self.covers(other, at, axis.others)
            for side in self._sides_shown(other)
            if side.axis == axis
            and abs(self.pieces[other].box[axis].at(1 - side.side) - box[axis].at(side.side)) < NEAR
        ]

    def _has_square_wall(self, at: int) -> bool:
        """Whether a prism shows a flat face along it that is not slanted."""
        outline = self.outlines[at]
        is_wall = np.delete(outline.table[:, FACING], outline.axis or 0, axis=1).any(axis=1)
        return any(outline.names[face] in self.shown[at] for face in np.flatnonzero(is_wall))

    def _stands_alone(self, at: int) -> bool:
        return not any(other < at and not self.cuts[other] for other in self.touching[at])

    def _is_on_edge(self, at: int) -> bool:
        """Whether half or more of a round cut lies outside the material that it is made in."""
        axis, box = self.outlines[at].axis, self.pieces[at].box
        hosts = [self.pieces[other].box for other in self.touching[at] if not self.cuts[other]]
        return axis is not None and any(
            all(host[across].max < box[across].mid + NEAR for host in hosts)
            or all(host[across].min > box[across].mid - NEAR for host in hosts)
            for across in axis.others
        )
