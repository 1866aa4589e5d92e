"""The sizes that a designer gives to slots, hexagons and chamfers, in place of their planes."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping, Sequence

from ...model.planes import AXES, FACES, Axis, Place, Side, tidy
from ..part_planes import SAME, BlockReferences
from ..references import CENTRE, FeatureOfSize, Reference, ReferencePlane, ReferenceSlope
from ..specification import Choices
from .found import HEXAGON, SLOT, CrossSection, Features
from .holes import as_one_feature

CHAMFER = "Chamfer"
_AT_45 = " \N{MULTIPLICATION SIGN} 45\N{DEGREE SIGN}"
_MOST_CHAMFER = 0.25
"""Of the size of what it is on."""


def as_features(
    given: Sequence[BlockReferences], features: Features, choices: Choices
) -> list[BlockReferences]:
    """A block stays as it is where the user has said something about a plane that it would lose."""
    bodies = {body.number: body for body in given}
    treated = {each.block for each in choices.treatments if each.style in ("bounds", "angle")}
    named: dict[int, set[str]] = {}
    for key in choices.named():
        named.setdefault(key.block, set()).add(key.name)

    def offer(body: BlockReferences) -> None:
        lost = {m.name for m in bodies[body.number].marks} - {m.name for m in body.marks}
        if body.number not in treated and not lost & named.get(body.number, set()):
            bodies[body.number] = body

    # A keyway is placed by its end, as its key is.
    keyways = {
        own.block
        for _, own in features.offsets
        if own.name in FACES and _is_in_shaft(bodies[own.block], given)
    }
    for each in features.holes:
        for body in as_one_feature([bodies[number] for number in each.blocks], each):
            offer(body)
    for body in (each for each in given if each.faces):
        if (section := features.sections.get(body.number)) and body.number not in keyways:
            offer(_by_section(body, section))
        elif chamfer := _as_wedge_chamfer(body, bodies) or _as_cone_chamfer(body, bodies):
            offer(chamfer)
    return list(bodies.values())


def _is_in_shaft(body: BlockReferences, bodies: Sequence[BlockReferences]) -> bool:
    length = max(AXES, key=lambda axis: body.box[axis].length)
    return any(
        isinstance(mark, FeatureOfSize)
        and mark.axes
        and (mark.kind, mark.along) == ("diameter", length)
        for host in bodies
        if not host.cut and host.overlaps(body)
        for mark in host.marks
    )


def size_names(section: CrossSection) -> tuple[str, str]:
    """Those of its length and its width. A hexagon has only the second."""
    axes = _axes(section)
    return (f"{axes[0].name}Len", f"{axes[1].name}Len") if axes else ("Length", "Width")


def _axes(section: CrossSection) -> tuple[Axis, Axis] | None:
    """Those of its length and its width, unless it is turned."""
    u, v = section.along.others
    if section.kind == HEXAGON:
        step = 360 / len(section.flats)
        square = [(v, u)] * _divides(step, section.turn) + [(u, v)] * _divides(
            step, section.turn - 90
        )
        return square[0] if square else None
    return {0.0: (u, v), 90.0: (v, u)}.get(round(section.turn, 6) % 180)


def _divides(step: float, angle: float) -> bool:
    return abs(math.remainder(angle, step)) < 1e-6


def _by_section(body: BlockReferences, section: CrossSection) -> BlockReferences:
    along, axes, walls = section.along, _axes(section), (*section.flats, *section.ends)
    centre, (length, width) = body.within(section.centre), size_names(section)
    if section.kind == SLOT and not set(walls) <= set(body.faces):
        return body

    def size(name: str, value: float, faces: tuple[str, ...], at: int) -> FeatureOfSize:
        spans, suffix = axes[at : at + 1] if axes else (), " AF" * (section.kind == HEXAGON)
        return FeatureOfSize(name, "width", tidy(value), faces, centre, along, spans, suffix=suffix)

    def is_kept(mark: Reference) -> bool:
        if isinstance(mark, ReferencePlane):
            return mark.axis == along
        return isinstance(mark, FeatureOfSize) and mark.is_finish

    marks = [mark for mark in body.marks if is_kept(mark)]
    marks += [
        ReferencePlane(str(Place(a, Side.MID)), a, centre[a], walls, CENTRE, centre, along)
        for a in along.others
    ]
    marks.append(size(width, section.width, section.flats, 1))
    if section.kind == SLOT:
        marks.append(size(length, section.length, section.ends, 0))
    return body._replace(marks=marks)


def _as_wedge_chamfer(
    body: BlockReferences, bodies: Mapping[int, BlockReferences]
) -> BlockReferences | None:
    """A wedge with equal legs that is cut from the edge of a block."""
    slopes = [mark for mark in body.marks if isinstance(mark, ReferenceSlope)]
    if not (body.cut and len(slopes) == 1 and {*slopes[0].toe, *slopes[0].heel} <= set(FACES)):
        return None
    (name, along, toe, heel), box = slopes[0], body.box
    legs, (u, v) = (FACES[heel[0]], FACES[toe[1]]), along.others
    is_on_edge = any(
        not host.cut
        and all(abs(host.box[a].at(side) - box[a].at(side)) < SAME for a, side in legs)
        and all(str(leg) in host.faces for leg in legs)
        for host in bodies.values()
    )
    if not is_on_edge or abs(box[u].length - box[v].length) > SAME or name not in body.faces:
        return None
    centre = tuple(span.length / 2 for span in box)
    size = FeatureOfSize(CHAMFER, "chamfer", box[u].length, (name,), centre, along, suffix=_AT_45)
    return body._replace(marks=[*_others(body, (u, v)), size._replace(is_convex=False)])


def _others(body: BlockReferences, axes: Collection[Axis]) -> Iterator[Reference]:
    for mark in body.marks:
        is_level = isinstance(mark, ReferencePlane) and mark.axis not in axes
        if is_level or (isinstance(mark, FeatureOfSize) and mark.is_finish):
            yield mark


def _as_cone_chamfer(
    body: BlockReferences, bodies: Mapping[int, BlockReferences]
) -> BlockReferences | None:
    """A short cone of 45 degrees on the end of a cylinder that is as wide."""
    sizes = [m for m in body.marks if isinstance(m, FeatureOfSize) and not m.is_finish]
    if body.cut or len(sizes) != 2 or sizes[0].faces != sizes[1].faces or sizes[0].askew:
        return None
    tip, wide = sorted(sizes, key=lambda mark: mark.value)
    along, rim = wide.along, body.place(wide.centre)
    leg = abs(wide.centre[along] - tip.centre[along])
    if abs(wide.value - tip.value - 2 * leg) > SAME or leg > _MOST_CHAMFER * wide.value:
        return None
    if not any(_ends_at(host, wide, rim) for host in bodies.values() if host is not body):
        return None
    middle = [(a + b) / 2 for a, b in zip(wide.centre, tip.centre, strict=True)]
    across, seen = sorted(along.others)
    middle[across] += (wide.value + tip.value) / 4
    size = FeatureOfSize(CHAMFER, "chamfer", tidy(leg), wide.faces, (*middle,), seen)
    marks = [
        mark
        for mark in body.marks
        if mark not in sizes
        and not (
            isinstance(mark, ReferencePlane) and mark.axis == along and mark.name not in body.faces
        )
    ]
    return body._replace(marks=[*marks, size._replace(suffix=_AT_45, is_convex=True)])


def _ends_at(host: BlockReferences, wide: FeatureOfSize, rim: Sequence[float]) -> bool:
    along = wide.along
    return (
        not host.cut
        and any(abs(host.box[along].at(side) - rim[along]) < SAME for side in (Side.MIN, Side.MAX))
        and all(abs(host.box[axis].mid - rim[axis]) < SAME for axis in along.others)
        and any(
            isinstance(mark, FeatureOfSize) and mark[1:3] == wide[1:3] and host.shows(mark.faces)
            for mark in host.marks
        )
    )
