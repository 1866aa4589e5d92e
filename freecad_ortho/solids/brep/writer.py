"""Joins the prints of a core and its inserts into one BREP text, and numbers the elements."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
import Part
from FreeCAD import Vector

from ..ownership import Owner, Point
from ..sampling import holds
from ..shapes.piece import NEAR
from .boundary import SECTIONS
from .fragments import Mouth, Panel, Print, PrintedFace, Wire
from .pcurves import Tap

_Loop = tuple[Print, Wire]


_Face = tuple[PrintedFace, Print]
_Solids = list[list[list[_Face]]]


class Assembly:
    def __init__(self, core: Print, shift: Point | None = None) -> None:
        self.shift = shift
        """What the whole is moved by."""
        self._prints = [core]
        self._solids: _Solids = [
            [[(core.face(panel), core) for panel in shell] for shell in shells]
            for shells in core.stencil.solids
        ]
        self._core = [(face, shell) for s in self._solids for shell in s for face, _ in shell]
        self._mouths: dict[int, list[_Loop]] = {}
        """By the record of the core's face that they lie in."""
        self.taps: dict[Print, dict[int, tuple[Panel, Tap, list[str]]]] = {}
        """For mouths in cylinders, by their records: the core's face, and their curves on it."""

    def add(self, insert: Print) -> bool:
        """False, with nothing added, if the insert would join two shells, or cross a seam."""
        plans = []
        for faces, mouths in insert.lobes:
            found = [self._host(mouth.hosts, mouth.point) for mouth in mouths]
            hosts = [self._core[at] for at in found if at is not None]
            if len(hosts) < len(found) or any(shell is not hosts[0][1] for _, shell in hosts):
                return False
            for mouth, at in zip(mouths, found, strict=True):
                if mouth.tap and at is not None and not self._fit(insert, mouth, at):
                    return False
            plans.append((faces, mouths, hosts))
        for faces, mouths, hosts in plans:
            hosts[0][1].extend([(face, insert) for face in faces])
            for mouth, (host, _) in zip(mouths, hosts, strict=True):
                self._mouths.setdefault(host.panel.record, []).append((insert, mouth.wire))
        if plans:
            self._prints.append(insert)
        return True

    def _fit(self, insert: Print, mouth: Mouth, host: int) -> bool:
        assert mouth.tap is not None and insert.shift is not None
        panel = self._core[host][0].panel
        curves = mouth.tap.curves_on(self._core_faces[0][host], insert.shift)
        if curves is None or "@l" in panel.head:
            return False
        self.taps.setdefault(insert, {})[mouth.wire.record] = panel, mouth.tap, curves
        return True

    def loops(self, panel: Panel, source: Print) -> list[_Loop]:
        outer, *inner = [(source, wire) for wire in panel.wires]
        if self.has_mouths(panel, source):
            inner += self._mouths[panel.record]
            inner.sort(key=lambda loop: (loop[0].numbers[loop[1].beyond], loop[1].key))
        return [outer, *inner]

    def has_mouths(self, panel: Panel, source: Print) -> bool:
        return source is self._prints[0] and panel.record in self._mouths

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
        faces = Assembly(self._prints[0]).shape().Faces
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
        if len(self._prints) > 1:
            for shells in self._solids:
                for shell in shells:
                    shell.sort(key=lambda face: face[0].key)
                shells[1:] = sorted(shells[1:], key=lambda shell: shell[0][0].key)
            self._solids.sort(key=lambda shells: shells[0][0][0].key)
        return [face for shells in self._solids for shell in shells for face in shell]

    def owners(self) -> list[list[Owner]]:
        return [face.owners for face, _ in self.faces]

    def names(self) -> dict[str, list[str]]:
        """For each face, edge and vertex its names, with spaces between."""
        loops = [
            (each.names, wire)
            for face, source in self.faces
            for each, wire in self.loops(face.panel, source)
        ]
        return {
            "Face": [source.names[face.panel.name] for face, source in self.faces],
            "Edge": list({names[at]: 0 for names, wire in loops for at in wire.edges}),
            "Vertex": list({names[at]: 0 for names, wire in loops for at in wire.vertices}),
        }

    def shape(self) -> Part.Shape:
        shape = Part.Shape()
        if self.faces:
            shape.importBrepFromString(
                _Text(self, self._prints, self._solids, len(self._mouths)).whole(), False
            )
        return shape


class _Text:
    """A record follows those that it refers to, and records are numbered from the end."""

    def __init__(
        self, assembly: Assembly, prints: Sequence[Print], solids: _Solids, hosts: int
    ) -> None:
        """Each of the `hosts`, the faces that gain mouths, is written anew."""
        self._assembly, self._core = assembly, prints[0]
        above = hosts + sum(map(len, solids)) + len(solids) + (len(solids) > 1)
        self._count = above + sum(each.stencil.counts[-1] for each in prints)
        self._next = [1, 1, 1, 1, self._count]
        self._texts: list[Sequence[str]] = []
        self._places: dict[Print, tuple[int, int]] = {}
        for each in prints:
            self._print(each)
        self._records: list[str] = []
        self._whole = self._locate(assembly.shift)
        tops = [self._add("So\n\n0100000\n", [*map(self._shell, each)]) for each in solids]
        if len(tops) > 1:
            self._add("Co\n\n1100000\n", tops)

    def _print(self, source: Print) -> None:
        location, on_surface, curve, surface, record = starts = tuple(self._next)
        counts = source.stencil.counts
        # After its own entries come its shift, the way back, and its curves on the core's faces.
        shift = location + counts[0]
        curves, rooms = self._taps(source, on_surface + counts[1], shift + 1)
        self._texts.append(source.texts(starts, rooms))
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

    def _taps(self, source: Print, first: int, back: int) -> tuple[list[str], list[str]]:
        """The curves of its mouths on cylinders, and the lines that tell their edges of them."""
        curves: list[str] = []
        lines: list[str] = []
        for mouth in dict.fromkeys(source.stencil.rooms):
            panel, tap, own = self._assembly.taps[source][mouth]
            surface = self._core.head(panel).split()[3]
            curves += own
            for spline in tap.splines:
                lines.append(f"2 {first + len(lines)} {surface} {back} {spline.span}")
        return curves, lines

    def _locate(self, shift: Point | None) -> int:
        if shift is None:
            return 0
        x, y, z = shift
        self._texts.append((f"1 1 0 0 {x!r} 0 1 0 {y!r} 0 0 1 {z!r}\n", "", "", "", ""))
        self._next[0] += 1
        return self._next[0] - 1

    def _refer(self, sign: str, source: Print, record: int) -> str:
        first, location = self._places[source]
        return f"{sign}{first - record} {location} "

    def _add(self, head: str, children: Sequence[str], sign: str = "+", location: int = 0) -> str:
        self._records.append(f"{head}{''.join(children)}*\n")
        return f"{sign}{self._next[-1] + 1 - len(self._records)} {location} "

    def _shell(self, faces: Sequence[_Face]) -> str:
        return self._add("Sh\n\n0101100\n", list(self._faces(faces)), location=self._whole)

    def _faces(self, faces: Sequence[_Face]) -> Iterator[str]:
        for (_, _, panel), source in faces:
            if self._assembly.has_mouths(panel, source):
                loops = [
                    self._refer(panel.sign, each, wire.record)
                    for each, wire in self._assembly.loops(panel, source)
                ]
                yield self._add(source.head(panel), loops, panel.sign)
            else:
                yield self._refer(panel.sign, source, panel.record)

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
