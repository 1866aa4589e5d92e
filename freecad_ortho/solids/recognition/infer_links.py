"""Links for recognised blocks, such that a length edit does what the designer would expect.

A side that is open at a face stays at that face, so what goes through stays through, and what is
blind keeps its depth. Features that meet move together. The rest keep their distance from the
nearer side of what they are in, or stay centred.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, islice
from typing import NamedTuple

from ...graphs import networkx
from ...model.feature_classes import CONICAL, ROUND
from ...model.links import KINDS, OFFSET, LinkSpec
from ...model.planes import AXES, FACES, TOLERANCE, Axis, Place, Side, tidy
from ..analysis.exposed_faces import ExposedFaces

_CAVITY = 0.75
"""A cut with equal walls all round keeps those walls if it takes this share of the width."""


class InferredLink(NamedTuple):
    """Holds a piece's `own` plane at a distance from a plane of the piece numbered `base`."""

    base: int
    plane: Place
    own: Place
    distance: float = 0.0


def infer_links(
    exposed_faces: ExposedFaces, rigid: set[int]
) -> Iterator[tuple[int, int, LinkSpec]]:
    """(piece, base, joint) for each link. The pieces in `rigid` cannot stretch."""
    anchors: list[list[InferredLink]] = [[] for _ in exposed_faces.pieces]
    for axis in AXES:
        for at, anchor in _LinkInference(exposed_faces, axis, rigid).anchors():
            anchors[at].append(anchor)
    for at, some in enumerate(anchors):
        while some:
            base, spec, used = _largest_joint(exposed_faces, at, some)
            some = [anchor for anchor in some if anchor not in used]
            yield at, base, spec


class _LinkInference:
    """The anchors along one axis. In the end they tie every piece to the first."""

    def __init__(self, exposed_faces: ExposedFaces, axis: Axis, rigid: set[int]) -> None:
        self._exposed_faces, self._axis, self._rigid = exposed_faces, axis, rigid
        self._groups = networkx().utils.UnionFind()
        self._stretching: set[int] = set()
        self._spans = [piece.box[axis] for piece in exposed_faces.pieces]

    def anchors(self) -> Iterator[tuple[int, InferredLink]]:
        later = range(1, len(self._spans))
        for at in later:
            yield from self._by_faces(at)
        yield from self._carried(list(filter(self._is_tied, later)))
        for at in later:
            if not self._is_tied(at):
                yield self._tied(at, self._nearest(at, self._host(at)))
                yield from self._carried(list(filter(self._is_tied, later)))

    def _by_faces(self, at: int) -> Iterator[tuple[int, InferredLink]]:
        """A piece that is held at both sides stretches. One that cannot is held at the first."""
        found = list(self._flush(at)) or list(self._walls(at))
        piece = self._exposed_faces.pieces[at]
        if at in self._rigid or self._axis in piece.shape.lengths(dict(piece.values)):
            del found[1:]
        if len(found) > 1:
            self._stretching.add(at)
        for anchor in found:
            yield self._tied(at, anchor)

    def _is_tied(self, at: int) -> bool:
        return bool(self._groups[at] == self._groups[0])

    def _tied(self, at: int, anchor: InferredLink) -> tuple[int, InferredLink]:
        self._groups.union(at, anchor.base)
        return at, anchor

    def _carried(self, waiting: list[int]) -> Iterator[tuple[int, InferredLink]]:
        """Tie what touches these pieces to them, and so on outwards."""
        while waiting:
            base = waiting.pop(0)
            for at in () if base in self._stretching else self._exposed_faces.touching[base]:
                if not self._is_tied(at):
                    yield self._tied(at, self._nearest(at, base))
                    waiting.append(at)

    def _host(self, at: int) -> int:
        """The earlier material that a piece is in or on, or else the first piece."""
        near = (
            other
            for other in self._exposed_faces.touching[at]
            if not self._exposed_faces.cuts[other]
        )
        return next((other for other in near if other < at and self._is_tied(other)), 0)

    def _is_round(self, at: int) -> bool:
        """Whether it has no flat sides across this axis, and so goes by its middle."""
        outline = self._exposed_faces.outlines[at]
        return outline.form in (ROUND, CONICAL) and outline.axis != self._axis

    def _flush(self, at: int) -> Iterator[InferredLink]:
        """The sides that lie on another block's face, where they are open or where they stand."""
        exposed_faces = self._exposed_faces
        for side in () if self._is_round(at) else (Side.MIN, Side.MAX):
            own = Place(self._axis, side)
            is_wall = exposed_faces.cuts[at] and own in exposed_faces.exposure(at).shown
            yield from islice((self._sharing if is_wall else self._meeting)(at, own), 1)

    def _sharing(self, at: int, own: Place) -> Iterator[InferredLink]:
        """Cuts that make one wall between them keep it in one plane."""
        for face in self._exposed_faces.shown[at].get(str(own), ()):
            for base, name in self._exposed_faces.owners[face]:
                if base < at and name == str(own):
                    yield InferredLink(base, own, own)

    def _meeting(self, at: int, own: Place) -> Iterator[InferredLink]:
        """The faces that this side lies on and may follow, those of material first."""
        exposed_faces, cuts = self._exposed_faces, self._exposed_faces.cuts
        for base in sorted(exposed_faces.touching[at], key=lambda each: (cuts[each], each)):
            plane = own.opposite if cuts[base] == cuts[at] else own
            # Material follows only what came before it. Of two cuts that meet, the one that opens
            # into the other follows it.
            leads = base > at and (
                not cuts[at] or (cuts[base] and plane not in exposed_faces.exposure(base).shown)
            )
            if not (leads or self._is_round(base) or self._gap(base, plane, at, own)):
                yield InferredLink(base, plane, own)

    def _walls(self, at: int) -> Iterator[InferredLink]:
        """Both sides of a cavity, such as that of an enclosure."""
        exposed_faces = self._exposed_faces
        host, piece = self._host(at), exposed_faces.pieces[at]
        room = exposed_faces.pieces[host].box
        even = [
            axis
            for axis in AXES
            if abs(room[axis].mid - piece.box[axis].mid) < TOLERANCE
            and _CAVITY <= piece.box[axis].length / room[axis].length < 1 - TOLERANCE
        ]
        if piece.cut and not self._is_round(at) and len(even) > 1 and self._axis in even:
            for side in (Side.MIN, Side.MAX):
                place = Place(self._axis, side)
                yield InferredLink(host, place, place, self._gap(host, place, at, place))

    def _nearest(self, at: int, base: int) -> InferredLink:
        apart = self._spans[at].mid - self._spans[base].mid
        side = Side.MID if abs(apart) < TOLERANCE else Side.MAX if apart > 0 else Side.MIN
        plane, own = (
            Place(self._axis, Side.MID if self._is_round(n) else side) for n in (base, at)
        )
        return InferredLink(base, plane, own, self._gap(base, plane, at, own))

    def _gap(self, base: int, plane: Place, at: int, own: Place) -> float:
        gap = self._spans[at].at(own.side) - self._spans[base].at(plane.side)
        return tidy(gap) if abs(gap) >= TOLERANCE else 0.0


def _largest_joint(
    exposed_faces: ExposedFaces, at: int, anchors: list[InferredLink]
) -> tuple[int, LinkSpec, set[InferredLink]]:
    """The topological link that stands for most of these anchors, or else an offset."""
    first = anchors[0]
    best = first.base, LinkSpec(OFFSET, first.plane, (), first.own, first.distance), {first}
    most = 0
    for base, rest, _, distance in anchors:
        same_nature = bool(exposed_faces.cuts[base] == exposed_faces.cuts[at])
        for spec in () if distance or rest.side is Side.MID else _JOINTS[rest]:
            ties = spec.ties("", "", same_nature)
            used = {InferredLink(base, tie.base.place, tie.other.place) for tie in ties}
            if len(used) > most and used.issubset(anchors):
                best, most = (base, spec, used), len(used)
    return best


def _joints_on(rest: Place) -> list[LinkSpec]:
    across = [place for place in FACES.values() if place.axis != rest.axis]
    return [
        LinkSpec(name, rest, flush)
        for name, kind in KINDS.items()
        for flush in combinations(across, kind.flush)
        if name != OFFSET and len({place.axis for place in flush}) == kind.flush
    ]


_JOINTS = {rest: _joints_on(rest) for rest in FACES.values()}
