"""The callouts of slots, hexagons, radii, chamfers and other sizes."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator

from ...model.planes import Place, Side
from ...text import tr
from ..anchors import alike_sizes, marks_on
from ..features.found import SLOT, CrossSection
from ..features.marks import size_names
from ..notation import DEPTH, Unit, angle_text, value_text
from ..scheme import ResolvedDimension, ResolvedScheme
from ..specification import PlaneRef
from .hole_callouts import depths_by_floor, turned_diameter
from .records import Callout

_PRISMS = {6: "HEX", 8: "OCT"}


def size_callouts(
    resolved: ResolvedScheme, unit: Unit, said: Collection[ResolvedDimension]
) -> Iterator[Callout]:
    """For the sizes that are not `said` already."""
    outlines = list(_outlines(resolved, unit)) if resolved.by_features else []
    yield from outlines
    said, planes = {*said, *(m for each in outlines for m in each.measures)}, resolved.part_planes
    for group in alike_sizes(resolved):
        if left := [each for each in group if each not in said]:
            own = [each.source for each in left]
            keys = [*own, *(copy for copy, first in planes.leaders.items() if first in own)]
            extent = planes.extents[own[0]]
            words = value_text(left[0], unit, unit.converted(extent.callout))
            words += "" if extent.callout else unit.marked(unit.converted(extent.suffix))
            # A copy that has a frame or a letter of its own has a callout of its own.
            apart = [key for key in keys[len(own) :] if any(marks_on(resolved, key))]
            each_has = len(left) * extent.times // len(keys) or 1
            rest = [key for key in keys if key not in apart]
            count = len(left) * extent.times - each_has * len(apart)
            for some, times in ((rest, count), *(([key], each_has) for key in apart)):
                lines, is_turned = (
                    [unit.counted(words, times)],
                    all(turned_diameter(resolved, k) for k in some),
                )
                yield Callout(
                    str(some[0]), left[0].kind, lines, some, left, is_turned, bool(extent.askew)
                )


def prism_name(section: CrossSection) -> str:
    sides = len(section.flats)
    return _PRISMS.get(sides) or tr("{sides} FLATS", sides=sides)


def _outlines(resolved: ResolvedScheme, unit: Unit) -> Iterator[Callout]:
    planes = resolved.part_planes
    sizes = {each.source: each for each in resolved.measures if each.source == each.target}
    groups, depths = dict[Hashable, Callout](), depths_by_floor(resolved)
    for block, section in resolved.features().sections.items():
        length, width = (PlaneRef(block, name) for name in size_names(section))
        keys = (width, length) if section.kind == SLOT else (width,)
        measures = [sizes[key] for key in map(planes.leader, keys) if key in sizes]
        if len(measures) < len(keys):
            continue
        body, values = planes.bodies[block], [value_text(each, unit) for each in measures]
        words = f"{prism_name(section)} {values[0]} AF"
        if section.kind == SLOT:
            words = tr("SLOT") + " " if body.cut else ""
            words += f" {unit.by} ".join(values)
        ends = [PlaneRef(block, str(Place(section.along, side))) for side in (Side.MIN, Side.MAX)]
        floors = tuple(end.name for end in ends if end.name in body.faces)
        if depth := next(filter(None, map(depths.get, ends)), None):
            words += f" {DEPTH}{value_text(depth, unit)}"
            measures.append(depth)
        elif body.cut and not floors:
            words += " " + tr("THRU")
        lines = [words]
        if not planes.extents[width].axes:
            step = 180 if section.kind == SLOT else 360 / len(section.flats)
            turn, first = angle_text(section.turn % step, unit), section.along.others
            lines.append(
                tr(
                    "{angle} FROM {first} TO {second}",
                    angle=turn,
                    first=first[0].name,
                    second=first[1].name,
                )
            )
        alike = (
            *lines,
            section.along,
            body.cut,
            floors,
            *(marks_on(resolved, m.source) for m in measures),
        )
        old = groups.get(alike) or Callout(
            str(width), section.kind, lines, [], [], False, len(lines) > 1
        )
        groups[alike] = old._replace(keys=[*old.keys, width], measures=[*old.measures, *measures])
    for each in groups.values():
        lines = [unit.counted(each.lines[0], len(each.keys)), *each.lines[1:]]
        yield each._replace(lines=lines, measures=list(dict.fromkeys(each.measures)))
