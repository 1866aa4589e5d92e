"""Lists what a sheet must show, from what its scheme says."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...model.planes import AXES, Axis
from ..annotations.records import Annotations
from ..scheme import ResolvedDimension
from ..specification import PlaneRef
from ..toleranced_features import is_on_solid
from .sights import Sights
from .subjects import (
    AnyOf,
    CalloutSubject,
    DistanceSubject,
    EndOnSubject,
    FaceSubject,
    InsideSubject,
    SlantSubject,
    Subject,
    sample,
)


def subjects_of(sights: Sights, said: Annotations) -> Iterator[Subject]:
    resolved, holes = sights.anchors.resolved, {each.key: each for each in said.holes}

    def title(measures: Sequence[ResolvedDimension]) -> str:
        return resolved.title(measures[0].source, measures[0].target)

    for distance in said.distances:
        yield DistanceSubject(
            sights, distance.name, resolved.title(*(end[0] for end in distance.ends)), distance
        )
    for measure in said.slanted:
        name = f"{measure.kind} {measure.source} {measure.target}"
        yield SlantSubject(sights, name, title([measure]), measure, _seen_along(sights, measure))
    for callout in said.callouts:
        own = [holes[key] for key in callout.keys if key in holes]
        words = resolved.name(callout.keys[0])
        yield CalloutSubject(sights, callout.name, words, callout, own)
        if inner := own * any(each.is_one_sided or each.axis is None for each in own):
            # A tilt about one axis is drawn. Any other is in the callout.
            is_drawn = any(each.axis is None for each in inner) and not callout.names_axes
            yield InsideSubject(sights, f"inside {callout.name}", words * is_drawn, inner)
    for circle in said.bolt_circles:
        own = [
            h
            for h in said.holes
            if h.axis == circle.along and any(map(h.has_on_axis, circle.points))
        ]
        words = resolved.name(circle.keys[0])
        yield EndOnSubject(sights, circle.name, words, circle, circle.along, circle.points, own)
    for table in said.tables:
        own, along = [holes[key] for key in table.keys], Axis(3 - sum(table.axes))
        words, points = resolved.name(table.keys[0]), [each.entry for each in own]
        yield EndOnSubject(sights, table.name, words, table, along, points, own)
    yield from _face_subjects(sights, said)


def _seen_along(sights: Sights, measure: ResolvedDimension) -> Axis:
    planes, keys = sights.planes, (measure.source, measure.target)
    for key in keys:
        if key in planes.slants:
            return planes.slants[key].along
    square = {site.direction for key in keys if (site := planes.site(key))}
    return next(axis for axis in AXES if axis.name not in square)


def _face_subjects(sights: Sights, said: Annotations) -> Iterator[Subject]:
    resolved, choices = sights.anchors.resolved, sights.anchors.resolved.choices
    marked = [each.plane for each in choices.frames]
    marked += [*dict(choices.letters).values(), *dict(choices.surface_finishes)]
    widths = {
        key for c in said.callouts if c.kind == "width" for key in resolved.centres(c.keys[0])
    }
    for key in dict.fromkeys(marked):
        if key not in sights.planes.extents and is_on_solid(resolved, key) and key not in widths:
            yield FaceSubject(sights, f"face {key}", resolved.name(key), key)
    kinds: dict[object, list[PlaneRef]] = {}
    for distance in said.distances:
        for end in (end for end in distance.ends if len(end) > 1):
            for key in (key for key in end if key in sights.faces):
                body = sights.planes.bodies[key.block]
                size = sorted(round(span.length, 6) for span in body.box)
                kinds.setdefault((end[0], key.name, body.cut, *size), []).append(key)
    for keys in kinds.values():
        yield AnyOf(
            sights, f"shared {keys[0]}", "", [FaceSubject(sights, "", "", k) for k in sample(keys)]
        )
