"""One callout for each kind of hole: its count, size, depth and head."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence

from ...model.holes import INSERT, NUT_TRAP, SPOTFACE
from ...model.planes import AXES
from ...text import tr
from .. import notation
from ..anchors import marks_on
from ..features.found import NEAR, LocatedHole
from ..features.holes import parts_of
from ..notation import COUNTERBORE, COUNTERSINK, DEPTH, DIAMETER, Unit, angle_text, value_text
from ..scheme import ResolvedDimension, ResolvedScheme
from ..specification import PlaneRef
from .records import Callout

_USUAL_POINT = 118
_LEAST_BORE = 0.25
"""Of the part's diameter, for a hole that is dimensioned as its other diameters are."""


def turned_diameter(resolved: ResolvedScheme, key: PlaneRef) -> float:
    """That of the turned part on whose axis a size lies, or else zero."""
    planes = resolved.part_planes
    extent, hosts = (
        planes.extents[key],
        [b for b in planes.bodies.values() if b.faces and not b.cut],
    )
    if extent.kind != "diameter" or extent.askew or not hosts:
        return 0.0
    centre, across = planes.bodies[key.block].place(extent.centre), extent.along.others
    width = min(max(b.box[a].max for b in hosts) - min(b.box[a].min for b in hosts) for a in across)
    coaxial = (
        planes.extents[size]
        for body in hosts
        if all(abs(body.box[a].mid - centre[a]) < NEAR for a in across)
        and (size := planes.spanning(body.number, across[0]))
    )
    sizes = [e.value for e in coaxial if (e.kind, e.along) == ("diameter", extent.along)]
    return max(sizes) if sizes and max(sizes) > width / 2 else 0.0


def hole_callouts(
    resolved: ResolvedScheme, holes: Sequence[LocatedHole], unit: Unit
) -> Iterator[Callout]:
    sizes = {each.source: each for each in resolved.measures if each.source == each.target}
    depths, features = depths_by_floor(resolved), resolved.by_features
    rings = [each for each in features.arrangement.spokes if each.pitch] if features else []
    ring_of = {each.key: at for at, ring in enumerate(rings) for each in ring.holes}
    groups: dict[Hashable, list[tuple[LocatedHole, _Lines]]] = {}
    for each in sorted(holes, key=lambda each: each.axis is None):
        if (said := _Lines(resolved, each, unit, sizes, depths)).lines:
            way = tuple(round(part, 9) + 0.0 for part in each.direction)
            is_plain = not (each.hole.depth or len(said.lines) > 1)
            way = max(way, tuple(0.0 - part for part in way)) if is_plain else way
            keys = [*(one.source for one in said.measures), *said.own_sizes]
            marks = frozenset((k.name, m) for k in keys if any(m := marks_on(resolved, k)))
            alike = *said.lines, ring_of.get(each.key, way), marks, said.is_bore
            groups.setdefault(alike, []).append((each, said))
    for some in groups.values():
        keys, (located, said) = [each.key for each, _ in some], some[0]
        lines = [unit.counted(said.lines[0], len(keys)), *said.lines[1:]]
        if located.key in ring_of:
            ring = rings[ring_of[located.key]]
            lines.append(unit.counted(angle_text(ring.pitch or 0, unit), len(ring.holes)))
        measures = list(dict.fromkeys(one for _, each in some for one in each.measures))
        is_turned = len(keys) == 1 and turned_diameter(resolved, keys[0]) > 0
        kind, is_askew = (
            "diameter" if said.is_bore else "hole",
            min(map(abs, located.direction)) > 1e-9,
        )
        yield Callout(str(keys[0]), kind, lines, keys, measures, is_turned, is_askew)


def depths_by_floor(resolved: ResolvedScheme) -> dict[PlaneRef, ResolvedDimension]:
    """By their floors, the dimensions that run from the entries of holes, slots and hexagons."""
    depths = resolved.by_features.arrangement.hole_depths if resolved.by_features else ()
    found = (
        (each.floor, resolved.lengths.get(frozenset(map(resolved.locate, each)))) for each in depths
    )
    return {floor: measure for floor, measure in found if measure}


class _Lines:
    def __init__(
        self,
        resolved: ResolvedScheme,
        located: LocatedHole,
        unit: Unit,
        sizes: Mapping[PlaneRef, ResolvedDimension],
        depths: Mapping[PlaneRef, ResolvedDimension],
    ) -> None:
        self._planes, self._unit, self._sizes, self._depths = (
            resolved.part_planes,
            unit,
            sizes,
            depths,
        )
        self._located, self._parts = located, parts_of(resolved.part_planes, located)
        self.measures: list[ResolvedDimension] = []
        self.own_sizes = [key for key in (located.key, *self._parts[:2]) if key]
        hole, outer = located.hole, turned_diameter(resolved, located.key)
        is_plain = not (hole.thread or hole.recess or hole.countersink or hole.point or hole.screw)
        self.is_bore = is_plain and outer > 0 and hole.diameter > _LEAST_BORE * outer
        self.lines = list(self._all()) if self._planes.leader(located.key) in sizes else []

    def _size(self, key: PlaneRef | None, value: float, lead: str = DIAMETER) -> str:
        if (measure := self._sizes.get(self._planes.leader(key)) if key else None) is None:
            return lead + self._unit.size_text(value)
        self.measures.append(measure)
        return value_text(measure if lead else measure._replace(kind="width"), self._unit)

    def _deep(self, depth: float | None, floor: PlaneRef | None = None) -> str:
        """In brackets where another dimension leads to that floor."""
        if depth is None:
            return tr("THRU 1 WALL") if self._located.hole.is_one_wall else tr("THRU")
        if floor and floor in self._depths:
            self.measures.append(self._depths[floor])
            return DEPTH + value_text(self._depths[floor], self._unit)
        words = DEPTH + self._unit.size_text(depth)
        return f"({words})" if floor else words

    def _all(self) -> Iterator[str]:
        hole, parts, unit = self._located.hole, self._parts, self._unit
        bore = self._size(self._located.key, hole.diameter)
        repeated = (self._sizes.get(self._planes.leader(key)) for key in parts.repeated)
        self.measures += [each for each in repeated if each and not each.given]
        if self.is_bore:
            yield bore
            return
        if hole.thread:
            yield f"{notation.thread_name(hole)} {self._deep(hole.thread_depth or hole.depth)}"
        if not hole.thread or hole.depth or hole.thread_depth or self.measures[0].given:
            yield f"{bore} {self._deep(hole.depth, parts.floor)}" + self._bottom()
        if recess := hole.recess:
            if recess.kind == NUT_TRAP:
                head = tr("HEX {size} AF", size=self._size(parts.recess, recess.diameter, ""))
            else:
                lead = COUNTERBORE + "SF " * (recess.kind == SPOTFACE)
                head = lead + self._size(parts.recess, recess.diameter)
            yield f"{head} {self._deep(recess.depth, parts.shoulder)}"
        if sink := hole.countersink:
            width = self._size(parts.countersink, sink.diameter)
            yield f"{COUNTERSINK}{width} {unit.by} {angle_text(sink.angle, unit)}"
        if hole.purpose == INSERT and hole.screw:
            yield tr("FOR {thread} INSERT", thread=hole.screw.name)
        if min(map(abs, self._located.direction)) > 1e-9:
            angles = (math.degrees(math.acos(part)) for part in self._located.direction)
            pairs = zip(AXES, angles, strict=True)
            yield ", ".join(
                tr("{angle} TO +{axis}", angle=angle_text(a, unit), axis=x.name) for x, a in pairs
            )

    def _bottom(self) -> str:
        hole = self._located.hole
        if hole.point and abs(hole.point - _USUAL_POINT) > 0.5:
            return " " + tr("{angle} POINT", angle=angle_text(hole.point, self._unit))
        floor = self._parts.floor
        return (
            " " + tr("FLAT")
            if floor and not hole.point and self._planes.sites[floor].is_face
            else ""
        )
