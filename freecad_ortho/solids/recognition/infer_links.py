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
from ...model.links import KINDS, OFFSET, Joint
from ...model.planes import AXES, FACES, TOLERANCE, Axis, Place, Side, tidy
from ..analysis.exposed_faces import Survey

_CAVITY = 0.75
"""A cut with equal walls all round keeps those walls if it takes this share of the width."""


class Anchor(NamedTuple):
    """Holds a piece's `own` plane at a distance from a plane of the piece numbered `base`."""

    base: int
    plane: Place
    own: Place
    distance: float = 0.0


def joints_for(survey: Survey, rigid: set[int]) -> Iterator[tuple[int, int, Joint]]:
    """(piece, base, joint) for each link. The pieces in `rigid` cannot stretch."""
    anchors: list[list[Anchor]] = [[] for _ in survey.pieces]
    for axis in AXES:
        for at, anchor in _Anchoring(survey, axis, rigid).anchors():
            anchors[at].append(anchor)
    for at, some in enumerate(anchors):
        while some:
            base, joint, used = _largest_joint(survey, at, some)
            some = [anchor for anchor in some if anchor not in used]
            yield at, base, joint


class _Anchoring:
    """The anchors along one axis. In the end they tie every piece to the first."""

    def __init__(self, survey: Survey, axis: Axis, rigid: set[int]) -> None:
        self._survey, self._axis, self._rigid = survey, axis, rigid
        self._groups = networkx().utils.UnionFind()
        self._stretching: set[int] = set()
        self._spans = [piece.box[axis] for piece in survey.pieces]

    def anchors(self) -> Iterator[tuple[int, Anchor]]:
        later = range(1, len(self._spans))
        for at in later:
            yield from self._by_faces(at)
        yield from self._carried(list(filter(self._is_tied, later)))
        for at in later:
            if not self._is_tied(at):
                yield self._tied(at, self._nearest(at, self._host(at)))
                yield from self._carried(list(filter(self._is_tied, later)))

    def _by_faces(self, at: int) -> Iterator[tuple[int, Anchor]]:
        """A piece that is held at both sides stretches. One that cannot is held at the first."""
        found = list(self._flush(at)) or list(self._walls(at))
        piece = self._survey.pieces[at]
        if at in self._rigid or self._axis in piece.shape.lengths(dict(piece.values)):
            del found[1:]
        if len(found) > 1:
            self._stretching.add(at)
        for anchor in found:
            yield self._tied(at, anchor)

    def _is_tied(self, at: int) -> bool:
        return bool(self._groups[at] == self._groups[0])

    def _tied(self, at: int, anchor: Anchor) -> tuple[int, Anchor]:
        self._groups.union(at, anchor.base)
        return at, anchor

    def _carried(self, waiting: list[int]) -> Iterator[tuple[int, Anchor]]:
        """Tie what touches these pieces to them, and so on outwards."""
        while waiting:
            base = waiting.pop(0)
            for at in () if base in self._stretching else self._survey.touching[base]:
                if not self._is_tied(at):
                    yield self._tied(at, self._nearest(at, base))
                    waiting.append(at)

    def _host(self, at: int) -> int:
        """The earlier material that a piece is in or on, or else the first piece."""
        near = (other for other in self._survey.touching[at] if not self._survey.cuts[other])
        return next((other for other in near if other < at and self._is_tied(other)), 0)

    def _is_round(self, at: int) -> bool:
        """Whether it has no flat sides across this axis, and so goes by its middle."""
        outline = self._survey.outlines[at]
        return outline.form in (ROUND, CONICAL) and outline.axis != self._axis

    def _flush(self, at: int) -> Iterator[Anchor]:
        """The sides that lie on another block's face, where they are open or where they stand."""
        survey = self._survey
        for side in () if self._is_round(at) else (Side.MIN, Side.MAX):
            own = Place(self._axis, side)
            is_wall = survey.cuts[at] and own in survey.exposure(at).shown
            yield from islice((self._sharing if is_wall else self._meeting)(at, own), 1)

    def _sharing(self, at: int, own: Place) -> Iterator[Anchor]:
        """Cuts that make one wall between them keep it in one plane."""
        for face in self._survey.shown[at].get(str(own), ()):
            for base, name in self._survey.owners[face]:
                if base < at and name == str(own):
                    yield Anchor(base, own, own)

    def _meeting(self, at: int, own: Place) -> Iterator[Anchor]:
        """The faces that this side lies on and may follow, those of material first."""
        survey, cuts = self._survey, self._survey.cuts
        for base in sorted(survey.touching[at], key=lambda each: (cuts[each], each)):
            plane = own.opposite if cuts[base] == cuts[at] else own
            # Material follows only what came before it. Of two cuts that meet, the one that opens
            # into the other follows it.
            leads = base > at and (
                not cuts[at] or (cuts[base] and plane not in survey.exposure(base).shown)
            )
            if not (leads or self._is_round(base) or self._gap(base, plane, at, own)):
                yield Anchor(base, plane, own)

    def _walls(self, at: int) -> Iterator[Anchor]:
        """Both sides of a cavity, such as that of an enclosure."""
        survey = self._survey
        host, piece = self._host(at), survey.pieces[at]
        room = survey.pieces[host].box
        even = [
            axis
            for axis in AXES
            if abs(room[axis].mid - piece.box[axis].mid) < TOLERANCE
            and _CAVITY <= piece.box[axis].length / room[axis].length < 1 - TOLERANCE
        ]
        if piece.cut and not self._is_round(at) and len(even) > 1 and self._axis in even:
            for side in (Side.MIN, Side.MAX):
                place = Place(self._axis, side)
                yield Anchor(host, place, place, self._gap(host, place, at, place))

    def _nearest(self, at: int, base: int) -> Anchor:
        apart = self._spans[at].mid - self._spans[base].mid
        side = Side.MID if abs(apart) < TOLERANCE else Side.MAX if apart > 0 else Side.MIN
        plane, own = (
            Place(self._axis, Side.MID if self._is_round(n) else side) for n in (base, at)
        )
        return Anchor(base, plane, own, self._gap(base, plane, at, own))

    def _gap(self, base: int, plane: Place, at: int, own: Place) -> float:
        gap = self._spans[at].at(own.side) - self._spans[base].at(plane.side)
        return tidy(gap) if abs(gap) >= TOLERANCE else 0.0


def _largest_joint(
    survey: Survey, at: int, anchors: list[Anchor]
) -> tuple[int, Joint, set[Anchor]]:
    """The topological link that stands for most of these anchors, or else an offset."""
    first = anchors[0]
    best = first.base, Joint(OFFSET, first.plane, (), first.own, first.distance), {first}
    most = 0
    for base, rest, _, distance in anchors:
        same_nature = bool(survey.cuts[base] == survey.cuts[at])
        for joint in () if distance or rest.side is Side.MID else _JOINTS[rest]:
            ties = joint.ties("", "", same_nature)
            used = {Anchor(base, tie.base.place, tie.other.place) for tie in ties}
            if len(used) > most and used.issubset(anchors):
                best, most = (base, joint, used), len(used)
    return best


def _joints_on(rest: Place) -> list[Joint]:
    across = [place for place in FACES.values() if place.axis != rest.axis]
    return [
        Joint(name, rest, flush)
        for name, kind in KINDS.items()
        for flush in combinations(across, kind.flush)
        if name != OFFSET and len({place.axis for place in flush}) == kind.flush
    ]


_JOINTS = {rest: _joints_on(rest) for rest in FACES.values()}
