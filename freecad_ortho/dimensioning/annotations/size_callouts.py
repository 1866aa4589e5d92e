"""The callouts of slots, hexagons, radii, chamfers and other sizes."""

from __future__ import annotations

import math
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
        bearing = _on_circle(resolved, block, section)
        names_axes = not (bearing or planes.extents[width].axes)
        lines = [words, *filter(None, [_turn(section, unit) if names_axes else bearing])]
        marks = frozenset(own for m in measures if any(own := marks_on(resolved, m.source)))
        alike = *lines, section.along, body.cut, floors, marks
        old = groups.get(alike) or Callout(
            str(width), section.kind, lines, [], [], False, names_axes
        )
        groups[alike] = old._replace(keys=[*old.keys, width], measures=[*old.measures, *measures])
    for each in groups.values():
        lines = [unit.counted(each.lines[0], len(each.keys)), *each.lines[1:]]
        yield each._replace(lines=lines, measures=list(dict.fromkeys(each.measures)))


def _period(section: CrossSection) -> float:
    return 180 if section.kind == SLOT else 360 / len(section.flats)


def _turn(section: CrossSection, unit: Unit) -> str:
    first, second = (axis.name for axis in section.along.others)
    angle = angle_text(section.turn % _period(section), unit)
    return tr("{angle} FROM {first} TO {second}", angle=angle, first=first, second=second)


def _on_circle(resolved: ResolvedScheme, block: int, section: CrossSection) -> str:
    """How it lies to the centre of its bolt circle, if all of that circle lie so."""
    assert resolved.by_features is not None
    sections, period = resolved.features().sections, _period(section)
    for circle, *_ in resolved.by_features.arrangement.circles:
        own = [(k.block, m.at) for m in circle.members for k in m.keys if k.block in sections]
        if block in dict(own):
            (x, y), shares = circle.centre, set()
            for number, (u, v) in own:
                turn = sections[number].turn - math.degrees(math.atan2(v - y, u - x))
                shares.add(round(abs(math.remainder(turn, period)) / period, 4))
            words = (tr("RADIAL"), tr("TANGENTIAL"))
            if section.kind != SLOT:
                words = tr("A FLAT TO THE CENTRE"), tr("A CORNER TO THE CENTRE")
            return words[0] if shares == {0} else words[1] if shares == {0.5} else ""
    return ""
