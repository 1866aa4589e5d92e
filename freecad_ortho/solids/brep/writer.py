"""Joins the fragments of a core and its local features into one BREP text."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
import Part
from FreeCAD import Vector

from ...model.finishes import EdgeName
from ...model.planes import Point
from ..ownership import Owner, Patch
from ..sampling import holds
from ..shapes.piece import NEAR
from .boundary import SECTIONS
from .fragments import FaceRecord, Fragment, FragmentFace, InnerWire, Wire
from .pcurves import WirePCurves

_Loop = tuple[Fragment, Wire]


_Face = tuple[FragmentFace, Fragment]
_Solids = list[list[list[_Face]]]


class BrepWriter:
    def __init__(self, core: Fragment, shift: Point | None = None) -> None:
        self.shift = shift
        """What the whole is moved by."""
        self._fragments = [core]
        self._solids: _Solids = [
            [[(core.face(face_record), core) for face_record in shell] for shell in shells]
            for shells in core.template.solids
        ]
        self._core = [(face, shell) for s in self._solids for shell in s for face, _ in shell]
        self._inner_wires: dict[int, list[_Loop]] = {}
        """By the record of the core's face that they lie in."""
        self.pcurves: dict[Fragment, dict[int, tuple[FaceRecord, WirePCurves, list[str]]]] = {}
        """For inner wires in cylinders, by their records: the core's face, and their curves on it.
        """

    def add(self, feature: Fragment) -> bool:
        """False, with nothing added, if the feature would join two shells, or cross a seam."""
        plans = []
        for faces, inner_wires in feature.face_groups:
            found = [self._host(inner_wire.hosts, inner_wire.point) for inner_wire in inner_wires]
            hosts = [self._core[at] for at in found if at is not None]
            if len(hosts) < len(found) or any(shell is not hosts[0][1] for _, shell in hosts):
                return False
            for inner_wire, at in zip(inner_wires, found, strict=True):
                if inner_wire.pcurves and at is not None and not self._fit(feature, inner_wire, at):
                    return False
            plans.append((faces, inner_wires, hosts))
        for faces, inner_wires, hosts in plans:
            hosts[0][1].extend([(face, feature) for face in faces])
            for inner_wire, (host, _) in zip(inner_wires, hosts, strict=True):
                self._inner_wires.setdefault(host.face_record.record, []).append(
                    (feature, inner_wire.wire)
                )
        if plans:
            self._fragments.append(feature)
        return True

    def _fit(self, feature: Fragment, inner_wire: InnerWire, host: int) -> bool:
        assert inner_wire.pcurves is not None and feature.shift is not None
        face_record = self._core[host][0].face_record
        curves = inner_wire.pcurves.curves_on(self._core_faces[0][host], feature.shift)
        if curves is None or "@l" in face_record.head:
            return False
        self.pcurves.setdefault(feature, {})[inner_wire.wire.record] = (
            face_record,
            inner_wire.pcurves,
            curves,
        )
        return True

    def loops(self, face_record: FaceRecord, source: Fragment) -> list[_Loop]:
        outer, *inner = [(source, wire) for wire in face_record.wires]
        if self.has_inner_wires(face_record, source):
            inner += self._inner_wires[face_record.record]
            inner.sort(key=lambda loop: (loop[0].numbers[loop[1].beyond], loop[1].key))
        return [outer, *inner]

    def has_inner_wires(self, face_record: FaceRecord, source: Fragment) -> bool:
        return source is self._fragments[0] and face_record.record in self._inner_wires

    @cached_property
    def _owned(self) -> dict[Owner, list[int]]:
        owned: dict[Owner, list[int]] = {}
        for at, (face, _) in enumerate(self._core):
            for owner in face.owners:
                owned.setdefault(owner, []).append(at)
        return owned

    @cached_property
    def _core_faces(self) -> tuple[list[Part.Face], np.ndarray, np.ndarray]:
        """With the lowest and the highest corner of each."""
        faces = BrepWriter(self._fragments[0]).shape().Faces
        boxes = [face.BoundBox for face in faces]
        lows = np.array([(box.XMin, box.YMin, box.ZMin) for box in boxes]) - NEAR
        highs = np.array([(box.XMax, box.YMax, box.ZMax) for box in boxes]) + NEAR
        return faces, lows, highs

    def _host(self, owners: Sequence[Owner], spot: Point) -> int | None:
        found = {at for owner in owners for at in self._owned.get(owner, ())}
        if len(found) > 1:
            faces, lows, highs = self._core_faces
            found &= set(np.flatnonzero(((lows < spot) & (highs > spot)).all(axis=1)).tolist())
            if len(found) > 1:
                found = {at for at in found if holds(faces[at], Vector(*spot))}
        return found.pop() if len(found) == 1 else None

    @cached_property
    def faces(self) -> list[_Face]:
        """In FreeCAD's order. Nothing can be added after this."""
        if len(self._fragments) > 1:
            for shells in self._solids:
                for shell in shells:
                    shell.sort(key=lambda face: face[0].key)
                shells[1:] = sorted(shells[1:], key=lambda shell: shell[0][0].key)
            self._solids.sort(key=lambda shells: shells[0][0][0].key)
        return [face for shells in self._solids for shell in shells for face in shell]

    def owners(self) -> list[list[Owner]]:
        return [face.owners for face, _ in self.faces]

    def patches(self) -> list[list[Patch]]:
        """For a core whose blocks have the numbers and places of its template."""
        return [list(face.face_record.patches) for face, _ in self.faces]

    def finished_edges(self) -> set[tuple[int, EdgeName]]:
        return {edge for each in self._fragments for edge in each.finished.found}

    def names(self) -> dict[str, list[str]]:
        """For each face, edge and vertex its names, with spaces between."""
        loops = [
            (each.names, wire)
            for face, source in self.faces
            for each, wire in self.loops(face.face_record, source)
        ]
        return {
            "Face": [source.names[face.face_record.name] for face, source in self.faces],
            "Edge": list({names[at]: 0 for names, wire in loops for at in wire.edges}),
            "Vertex": list({names[at]: 0 for names, wire in loops for at in wire.vertices}),
        }

    def shape(self) -> Part.Shape:
        shape = Part.Shape()
        if self.faces:
            shape.importBrepFromString(
                _Text(self, self._fragments, self._solids, len(self._inner_wires)).whole(), False
            )
        return shape


class _Text:
    """A record follows those that it refers to, and records are numbered from the end."""

    def __init__(
        self, writer: BrepWriter, fragments: Sequence[Fragment], solids: _Solids, hosts: int
    ) -> None:
        """Each of the `hosts`, the faces that gain inner wires, is written anew."""
        self._writer, self._core = writer, fragments[0]
        above = hosts + sum(map(len, solids)) + len(solids) + (len(solids) > 1)
        self._count = above + sum(each.template.counts[-1] for each in fragments)
        self._next = [1, 1, 1, 1, self._count]
        self._texts: list[Sequence[str]] = []
        self._places: dict[Fragment, tuple[int, int]] = {}
        for each in fragments:
            self._fragment(each)
        self._records: list[str] = []
        self._whole = self._locate(writer.shift)
        tops = [self._add("So\n\n0100000\n", [*map(self._shell, each)]) for each in solids]
        if len(tops) > 1:
            self._add("Co\n\n1100000\n", tops)

    def _fragment(self, source: Fragment) -> None:
        location, on_surface, curve, surface, record = starts = tuple(self._next)
        counts = source.template.counts
        # After its own entries come its shift, the way back, and its curves on the core's faces.
        shift = location + counts[0]
        curves, pcurve_slots = self._pcurves(source, on_surface + counts[1], shift + 1)
        self._texts.append(source.texts(starts, pcurve_slots))
        self._next = [
            shift,
            on_surface + counts[1] + len(curves),
            curve + counts[2],
            surface + counts[3],
            record - counts[4],
        ]
        self._places[source] = record, self._locate(source.shift)
        if curves:
            self._texts.append((f"2 {shift} -1 0\n", "".join(curves), "", "", ""))
            self._next[0] += 1

    def _pcurves(self, source: Fragment, first: int, back: int) -> tuple[list[str], list[str]]:
        """The pcurves of its inner wires on cylinders, and their lines in its edges' records."""
        curves: list[str] = []
        lines: list[str] = []
        for inner_wire in dict.fromkeys(source.template.pcurve_slots):
            face_record, pcurves, own = self._writer.pcurves[source][inner_wire]
            surface = self._core.head(face_record).split()[3]
            curves += own
            for spline in pcurves.splines:
                lines.append(f"2 {first + len(lines)} {surface} {back} {spline.span}")
        return curves, lines

    def _locate(self, shift: Point | None) -> int:
        if shift is None:
            return 0
        x, y, z = shift
        self._texts.append((f"1 1 0 0 {x!r} 0 1 0 {y!r} 0 0 1 {z!r}\n", "", "", "", ""))
        self._next[0] += 1
        return self._next[0] - 1

    def _refer(self, sign: str, source: Fragment, record: int) -> str:
        first, location = self._places[source]
        return f"{sign}{first - record} {location} "

    def _add(self, head: str, children: Sequence[str], sign: str = "+", location: int = 0) -> str:
        self._records.append(f"{head}{''.join(children)}*\n")
        return f"{sign}{self._next[-1] + 1 - len(self._records)} {location} "

    def _shell(self, faces: Sequence[_Face]) -> str:
        return self._add("Sh\n\n0101100\n", list(self._faces(faces)), location=self._whole)

    def _faces(self, faces: Sequence[_Face]) -> Iterator[str]:
        for (_, _, face_record), source in faces:
            if self._writer.has_inner_wires(face_record, source):
                loops = [
                    self._refer(face_record.sign, each, wire.record)
                    for each, wire in self._writer.loops(face_record, source)
                ]
                yield self._add(source.head(face_record), loops, face_record.sign)
            else:
                yield self._refer(face_record.sign, source, face_record.record)

    def whole(self) -> str:
        *texts, records = map("".join, zip(*self._texts, strict=True))
        locations, on_surfaces, curves, surfaces = (
            f"{name} {after - 1}\n{text}"
            for name, after, text in zip(SECTIONS.values(), self._next, texts, strict=False)
        )
        return (
            f"\nCASCADE Topology V1, (c) Matra-Datavision\n{locations}{on_surfaces}{curves}"
            f"Polygon3D 0\nPolygonOnTriangulations 0\n{surfaces}Triangulations 0\n\n"
            f"TShapes {self._count}\n{records}{''.join(self._records)}\n+1 0\n"
        )
