"""A B-rep fragment as text with blanks, so that one template serves wherever it recurs.

The blanks are a plane order's symbols, the blocks' numbers, and the numbers that the finished text
gives to records and geometry.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from typing import NamedTuple

from ...model.planes import Point
from ..ownership import Owner, Patch
from .boundary import SECTIONS, Boundary, Coedge, connected
from .element_names import ElementNames
from .finishing import Finished
from .geometry import WIRE_RECORD, child, with_children, with_line
from .pcurves import WirePCurves

_SHARP = Finished()
_MARK = re.compile(r"@([lpcsrx])(\d+)")


class Wire(NamedTuple):
    beyond: int
    """The oldest block on its other side."""
    key: str
    """What sorts it among those with that block beyond."""
    record: int
    edges: list[int]
    vertices: list[int]
    """Both as lines of the template's names, in the order that FreeCAD meets them."""


class FaceRecord(NamedTuple):
    """A face."""

    owners: list[Owner]
    key: str
    """What sorts it among those with the same first owner."""
    name: int
    record: int
    sign: str
    head: str
    wires: list[Wire]
    patches: Sequence[Patch]
    """Its owners, where the template has them."""


class InnerWire(NamedTuple):
    """A loop that a local feature makes in a face of the core."""

    wire: Wire
    hosts: list[Owner]
    point: Point
    pcurves: WirePCurves | None
    """For one in a cylinder. Each of its edges then has a blank for its pcurve on the core."""


class FaceGroup(NamedTuple):
    """Faces of a local feature that hang together, and where they join the core."""

    face_records: list[FaceRecord]
    inner_wires: list[InnerWire]


class NotLocalError(Exception):
    """These blocks do more to the faces around them than add loops."""


class FragmentTemplate:
    """With `members`, only the faces of those blocks, and their inner wires in other faces."""

    def __init__(
        self,
        boundary: Boundary,
        element_names: ElementNames,
        symbols: int,
        members: Collection[int] = (),
        pcurves_of: Callable[[int, int], WirePCurves | None] = lambda face, loop: None,
    ) -> None:
        self._boundary, self._element_names = boundary, element_names
        self._records: list[str] = []
        self._names: list[str] = []
        self._edges: dict[int, tuple[int, int, list[int]]] = {}
        self._vertices: dict[int, tuple[int, int]] = {}
        self.pcurve_slots: list[int] = []
        """For each edge with a blank for another curve, the record of its inner wire."""
        self.face_groups = self._face_groups(members, pcurves_of) if members else []
        self.solids = [
            [[self._face_record(face) for face in shell] for shell in shells]
            for shells in (() if members else boundary.solids)
        ]
        self.names = "\n".join(self._names)
        self._open_blanks(symbols)
        del (
            self._boundary,
            self._element_names,
            self._records,
            self._names,
            self._edges,
            self._vertices,
        )

    def blanked(self, text: str) -> str:
        """The text with a field in place of each mark."""
        return _MARK.sub(lambda mark: self._fields[mark[0]], text)

    def _open_blanks(self, symbols: int) -> None:
        records = "".join(self._records)
        geometry = {key: dict(enumerate(each, 1)) for key, each in self._boundary.geometry.items()}
        if self._boundary.separable:
            used = {(key, int(number)) for key, number in _MARK.findall(records)}
            # Locations also refer to each other.
            used |= {("l", at) for at in geometry["l"]}
            geometry = {
                key: {at: entry for at, entry in entries.items() if (key, at) in used}
                for key, entries in geometry.items()
            }
        marks = [f"@{key}{at}" for key in SECTIONS for at in geometry[key]]
        marks += [f"@r{at}" for at in range(len(self._records))]
        marks += [f"@x{at}" for at in range(len(self.pcurve_slots))]
        self._fields = {mark: f"{{{at}}}" for at, mark in enumerate(marks, symbols)}
        self.counts = (*(len(geometry[key]) for key in SECTIONS), len(self._records))
        """How many entries it has in each section, and how many records."""
        self.texts = [self.blanked("".join(geometry[key].values())) for key in SECTIONS]
        self.texts.append(self.blanked(records))
        if self.face_groups:
            self._fields = {}

    def _face_groups(
        self, members: Collection[int], pcurves_of: Callable[[int, int], WirePCurves | None]
    ) -> list[FaceGroup]:
        faces, sides = self._boundary.faces, self._element_names.sides
        own: list[int] = []
        hosts: list[int] = []
        for index in (face for shells in self._boundary.solids for s in shells for face in s):
            kinds = {patch.block in members for patch in faces[index].owners}
            if len(kinds) > 1 or self._boundary.non_manifold:
                raise NotLocalError
            (own if True in kinds else hosts).append(index)
        is_own = set(own)
        joints = (list(around) for around in sides if len(around.keys() & is_own) == 2)
        groups = connected(own, joints)
        face_groups = [
            FaceGroup([self._face_record(face) for face in group], []) for group in groups
        ]
        group_of = {
            face: face_group
            for face_group, group in zip(face_groups, groups, strict=True)
            for face in group
        }
        for host in hosts:
            for at, loop in enumerate(faces[host].loops):
                beyond = [sides[edge].keys() & is_own for edge, _ in loop]
                if not any(beyond):
                    continue
                if not (at and all(beyond)):
                    raise NotLocalError
                pcurves = None if faces[host].planar else pcurves_of(host, at)
                if not (faces[host].planar or pcurves):
                    raise NotLocalError
                point = self._boundary.vertices[self._boundary.edges[loop[0][0]].vertices[0]].point
                owners = [Owner(*patch[:2]) for patch in faces[host].owners]
                inner_wire = InnerWire(self._wire(host, loop), owners, point, pcurves)
                group_of[min(beyond[0])].inner_wires.append(inner_wire)
                for edge, _ in loop if pcurves else ():
                    self._open_pcurve_slot(edge, inner_wire)
        if not all(face_group.inner_wires for face_group in face_groups):
            raise NotLocalError
        return face_groups

    def _open_pcurve_slot(self, edge: int, inner_wire: InnerWire) -> None:
        if self._boundary.edges[edge].locations[0]:
            raise NotLocalError
        record, mark = self._edges[edge][0], f"@x{len(self.pcurve_slots)}"
        self._records[record] = with_line(self._records[record], mark)
        self.pcurve_slots.append(inner_wire.wire.record)

    def _add(self, record: str) -> int:
        self._records.append(record)
        return len(self._records) - 1

    def _name(self, names: Sequence[str]) -> int:
        self._names.append(" ".join(names))
        return len(self._names) - 1

    def _face_record(self, index: int) -> FaceRecord:
        face = self._boundary.faces[index]
        sign = "+" if face.forward else "-"
        wires = [self._wire(index, loop) for loop in face.loops]
        children = [child(face.forward, wire.record) for wire in wires]
        owners = [Owner(*patch[:2]) for patch in face.owners]
        name, record = (
            self._name(self._element_names.faces[index]),
            self._add(with_children(face.record, children)),
        )
        return FaceRecord(
            owners,
            self._element_names.faces[index][0],
            name,
            record,
            sign,
            face.record,
            wires,
            face.owners,
        )

    def _wire(self, face: int, loop: Sequence[Coedge]) -> Wire:
        children, names, vertices = [], [], []
        for edge, forward in loop:
            record, name, ends = self._edges.get(edge) or self._edge(edge)
            children.append(child(forward, record, self._boundary.edges[edge].locations[0]))
            names.append(name)
            vertices += ends
        record = self._add(with_children(WIRE_RECORD, children))
        beyond, key = (
            self._element_names.block_beyond(face, loop),
            self._element_names.edges[loop[0][0]][0],
        )
        return Wire(beyond, key, record, names, list(dict.fromkeys(vertices)))

    def _edge(self, index: int) -> tuple[int, int, list[int]]:
        edge, names = self._boundary.edges[index], self._element_names.vertices
        ends = list(zip((True, False), edge.vertices, edge.locations[1:], strict=True))
        if names[edge.vertices[1]][0] < names[edge.vertices[0]][0]:
            ends.reverse()
        children, vertices = [], []
        for is_start, vertex, location in ends:
            if vertex not in self._vertices:
                record = self._add(with_children(self._boundary.vertices[vertex].record))
                self._vertices[vertex] = record, self._name(names[vertex])
            record, name = self._vertices[vertex]
            children.append(child(is_start, record, location))
            vertices.append(name)
        record = self._add(with_children(edge.record, children))
        self._edges[index] = record, self._name(self._element_names.edges[index]), vertices
        return self._edges[index]


class FragmentFace(NamedTuple):
    key: tuple[int, str]
    owners: list[Owner]
    face_record: FaceRecord


class Fragment:
    """A template with its blanks filled for one set of blocks."""

    def __init__(
        self,
        template: FragmentTemplate,
        numbers: Sequence[int],
        symbols: Sequence[str],
        placed: Callable[[int, float], float] = lambda axis, at: at,
        shift: Point | None = None,
        finished: Finished = _SHARP,
    ) -> None:
        """`placed` takes an axis, and a coordinate in the template, to that in the fragment."""
        self.template, self.numbers, self._symbols = template, numbers, symbols
        self._placed, self.shift = placed, shift
        self._finished = finished
        self._starts: Sequence[int] = ()
        self._texts: list[str] = []
        self._filled: list[str | int] = []

    @cached_property
    def names(self) -> list[str]:
        """For each element its names, with spaces between."""
        return self.template.names.format(*self.numbers).split("\n")

    @cached_property
    def finished(self) -> Finished:
        """Its template's, with the numbers and places of its own blocks."""
        found, zones = self._finished
        return Finished(
            frozenset(
                (number, tuple((self.numbers[block], face) for block, face in name))
                for number, name in found
            ),
            tuple(
                each.moved(lambda point: tuple(map(self._placed, range(3), point)))
                for each in zones
            ),
        )

    def _numbered(self, owners: Sequence[Owner]) -> list[Owner]:
        return [Owner(self.numbers[block], face) for block, face in owners]

    def face(self, face_record: FaceRecord) -> FragmentFace:
        owners = self._numbered(face_record.owners)
        return FragmentFace((owners[0].block, face_record.key), owners, face_record)

    @cached_property
    def face_groups(self) -> list[tuple[list[FragmentFace], list[InnerWire]]]:
        """Its template's, with the numbers and places of its own blocks."""
        return [
            (
                [self.face(face_record) for face_record in face_group.face_records],
                [
                    InnerWire(
                        inner_wire.wire,
                        self._numbered(inner_wire.hosts),
                        tuple(map(self._placed, range(3), inner_wire.point)),
                        inner_wire.pcurves,
                    )
                    for inner_wire in face_group.inner_wires
                ],
            )
            for face_group in self.template.face_groups
        ]

    def texts(self, starts: Sequence[int], pcurve_slots: Sequence[str] = ()) -> list[str]:
        """Its share of each section and of the records, given the first number in each."""
        if pcurve_slots or starts != self._starts:
            self._starts, self._filled = starts, [*self._blanks(starts), *pcurve_slots]
            self._texts = [text.format(*self._filled) for text in self.template.texts]
        return self._texts

    def head(self, face_record: FaceRecord) -> str:
        """The start of a face's record, numbered as in the last `texts`."""
        return self.template.blanked(face_record.head).format(*self._filled)

    def _blanks(self, starts: Sequence[int]) -> list[str | int]:
        blanks: list[str | int] = list(self._symbols)
        *sections, (record, count) = zip(starts, self.template.counts, strict=True)
        for start, entries in sections:
            blanks += range(start, start + entries)
        # Records are numbered from the end of the text.
        blanks += range(record, record - count, -1)
        return blanks
