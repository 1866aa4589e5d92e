"""A boundary as text with blanks, so that one stencil serves every place where it recurs.

The blanks are a layout's symbols, the blocks' numbers, and the numbers that the finished text
gives to records and geometry.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from typing import NamedTuple

from ..ownership import Owner, Point
from .boundary import SECTIONS, Boundary, Run, connected, location_mark
from .element_names import Naming
from .pcurves import Tap

_MARK = re.compile(r"@([lpcsrx])(\d+)")


class Wire(NamedTuple):
    beyond: int
    """The oldest block on its other side."""
    key: str
    """What sorts it among those with that block beyond."""
    record: int
    edges: list[int]
    vertices: list[int]
    """Both as lines of the stencil's names, in the order that FreeCAD meets them."""


class Panel(NamedTuple):
    """A face."""

    owners: list[Owner]
    key: str
    """What sorts it among those with the same first owner."""
    name: int
    record: int
    sign: str
    head: str
    wires: list[Wire]


class Mouth(NamedTuple):
    """A loop that an insert makes in a face of the core."""

    wire: Wire
    hosts: list[Owner]
    point: Point
    tap: Tap | None
    """For one in a cylinder. Each of its edges then has a blank for its curve on the core's."""


class Lobe(NamedTuple):
    """Faces of an insert that hang together, and where they join the core."""

    panels: list[Panel]
    mouths: list[Mouth]


class Misfit(Exception):
    """These blocks do more to the faces around them than add loops."""


class Stencil:
    """With `members`, only the faces of those blocks, and their mouths in the faces of others."""

    def __init__(
        self,
        boundary: Boundary,
        naming: Naming,
        symbols: int,
        members: Collection[int] = (),
        tap_of: Callable[[int, int], Tap | None] = lambda face, loop: None,
    ) -> None:
        self._boundary, self._naming = boundary, naming
        self._records: list[str] = []
        self._names: list[str] = []
        self._edges: dict[int, tuple[int, int, list[int]]] = {}
        self._vertices: dict[int, tuple[int, int]] = {}
        self.rooms: list[int] = []
        """For each edge with a blank for another curve, the record of its mouth."""
        self.lobes = self._lobes(members, tap_of) if members else []
        self.solids = [
            [[self._panel(face) for face in shell] for shell in shells]
            for shells in (() if members else boundary.solids)
        ]
        self.names = "\n".join(self._names)
        self._open_blanks(symbols)
        del self._boundary, self._naming, self._records, self._names, self._edges, self._vertices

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
        marks += [f"@x{at}" for at in range(len(self.rooms))]
        self._fields = {mark: f"{{{at}}}" for at, mark in enumerate(marks, symbols)}
        self.counts = (*(len(geometry[key]) for key in SECTIONS), len(self._records))
        """How many entries it has in each section, and how many records."""
        self.texts = [self.blanked("".join(geometry[key].values())) for key in SECTIONS]
        self.texts.append(self.blanked(records))
        if self.lobes:
            self._fields = {}

    def _lobes(
        self, members: Collection[int], tap_of: Callable[[int, int], Tap | None]
    ) -> list[Lobe]:
        faces, sides = self._boundary.faces, self._naming.sides
        own: list[int] = []
        hosts: list[int] = []
        for index in (face for shells in self._boundary.solids for s in shells for face in s):
            kinds = {patch.block in members for patch in faces[index].owners}
            if len(kinds) > 1 or self._boundary.delicate:
                raise Misfit
            (own if True in kinds else hosts).append(index)
        is_own = set(own)
        joints = (list(around) for around in sides if len(around.keys() & is_own) == 2)
        groups = connected(own, joints)
        lobes = [Lobe([self._panel(face) for face in group], []) for group in groups]
        lobe_of = {face: lobe for lobe, group in zip(lobes, groups, strict=True) for face in group}
        for host in hosts:
            for at, loop in enumerate(faces[host].loops):
                beyond = [sides[edge].keys() & is_own for edge, _ in loop]
                if not any(beyond):
                    continue
                if not (at and all(beyond)):
                    raise Misfit
                tap = None if faces[host].planar else tap_of(host, at)
                if not (faces[host].planar or tap):
                    raise Misfit
                point = self._boundary.vertices[self._boundary.edges[loop[0][0]].vertices[0]].point
                owners = [Owner(*patch[:2]) for patch in faces[host].owners]
                mouth = Mouth(self._wire(host, loop), owners, point, tap)
                lobe_of[min(beyond[0])].mouths.append(mouth)
                for edge, _ in loop if tap else ():
                    self._leave_room(edge, mouth)
        if not all(lobe.mouths for lobe in lobes):
            raise Misfit
        return lobes

    def _leave_room(self, edge: int, mouth: Mouth) -> None:
        if self._boundary.edges[edge].locations[0]:
            raise Misfit
        record, mark = self._edges[edge][0], f"@x{len(self.rooms)}"
        self._records[record] = self._records[record].replace("\n0\n\n", f"\n{mark}\n0\n\n")
        self.rooms.append(mouth.wire.record)

    def _add(self, record: str) -> int:
        self._records.append(record)
        return len(self._records) - 1

    def _name(self, names: Sequence[str]) -> int:
        self._names.append(" ".join(names))
        return len(self._names) - 1

    def _panel(self, index: int) -> Panel:
        face = self._boundary.faces[index]
        sign = "+" if face.forward else "-"
        wires = [self._wire(index, loop) for loop in face.loops]
        children = "".join([f"{sign}@r{wire.record} 0 " for wire in wires])
        owners = [Owner(*patch[:2]) for patch in face.owners]
        name, record = (
            self._name(self._naming.faces[index]),
            self._add(f"{face.record}{children}*\n"),
        )
        return Panel(owners, self._naming.faces[index][0], name, record, sign, face.record, wires)

    def _wire(self, face: int, loop: Sequence[Run]) -> Wire:
        children, names, vertices = [], [], []
        for edge, forward in loop:
            record, name, ends = self._edges.get(edge) or self._edge(edge)
            location = location_mark(self._boundary.edges[edge].locations[0])
            children.append(f"{'+' if forward else '-'}@r{record} {location} ")
            names.append(name)
            vertices += ends
        record = self._add(f"Wi\n\n0101100\n{''.join(children)}*\n")
        beyond, key = self._naming.block_beyond(face, loop), self._naming.edges[loop[0][0]][0]
        return Wire(beyond, key, record, names, list(dict.fromkeys(vertices)))

    def _edge(self, index: int) -> tuple[int, int, list[int]]:
        edge, names = self._boundary.edges[index], self._naming.vertices
        ends = list(zip("+-", edge.vertices, edge.locations[1:], strict=True))
        if names[edge.vertices[1]][0] < names[edge.vertices[0]][0]:
            ends.reverse()
        children, vertices = "", []
        for sign, vertex, location in ends:
            if vertex not in self._vertices:
                record = self._add(f"{self._boundary.vertices[vertex].record}*\n")
                self._vertices[vertex] = record, self._name(names[vertex])
            record, name = self._vertices[vertex]
            children += f"{sign}@r{record} {location_mark(location)} "
            vertices.append(name)
        record = self._add(f"{edge.record}{children}*\n")
        self._edges[index] = record, self._name(self._naming.edges[index]), vertices
        return self._edges[index]


class PrintedFace(NamedTuple):
    key: tuple[int, str]
    owners: list[Owner]
    panel: Panel


class Print:
    """A stencil with its blanks filled for one set of blocks."""

    def __init__(
        self,
        stencil: Stencil,
        numbers: Sequence[int],
        symbols: Sequence[str],
        placed: Callable[[int, float], float] = lambda axis, at: at,
        shift: Point | None = None,
    ) -> None:
        """`placed` takes an axis, and a coordinate in the stencil, to that in the print."""
        self.stencil, self.numbers, self._symbols = stencil, numbers, symbols
        self._placed, self.shift = placed, shift
        self._starts: Sequence[int] = ()
        self._texts: list[str] = []
        self._filled: list[str | int] = []

    @cached_property
    def names(self) -> list[str]:
        """For each element its names, with spaces between."""
        return self.stencil.names.format(*self.numbers).split("\n")

    def _numbered(self, owners: Sequence[Owner]) -> list[Owner]:
        return [Owner(self.numbers[block], face) for block, face in owners]

    def face(self, panel: Panel) -> PrintedFace:
        owners = self._numbered(panel.owners)
        return PrintedFace((owners[0].block, panel.key), owners, panel)

    @cached_property
    def lobes(self) -> list[tuple[list[PrintedFace], list[Mouth]]]:
        """Its stencil's, with the numbers and places of its own blocks."""
        return [
            (
                [self.face(panel) for panel in lobe.panels],
                [
                    Mouth(
                        mouth.wire,
                        self._numbered(mouth.hosts),
                        tuple(map(self._placed, range(3), mouth.point)),
                        mouth.tap,
                    )
                    for mouth in lobe.mouths
                ],
            )
            for lobe in self.stencil.lobes
        ]

    def texts(self, starts: Sequence[int], rooms: Sequence[str] = ()) -> list[str]:
        """Its share of each section and of the records, given the first number in each."""
        if rooms or starts != self._starts:
            self._starts, self._filled = starts, [*self._blanks(starts), *rooms]
            self._texts = [text.format(*self._filled) for text in self.stencil.texts]
        return self._texts

    def head(self, panel: Panel) -> str:
        """The start of a face's record, numbered as in the last `texts`."""
        return self.stencil.blanked(panel.head).format(*self._filled)

    def _blanks(self, starts: Sequence[int]) -> list[str | int]:
        blanks: list[str | int] = list(self._symbols)
        *sections, (record, count) = zip(starts, self.stencil.counts, strict=True)
        for start, entries in sections:
            blanks += range(start, start + entries)
        # Records are numbered from the end of the text.
        blanks += range(record, record - count, -1)
        return blanks
