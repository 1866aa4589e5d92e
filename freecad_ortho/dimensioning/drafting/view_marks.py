"""What ties a view to the one that it is taken from: a cutting line, an arrow, or a circle."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .graphics import Graphics, Pen, Text, along, enclosing, heading, middle, moved, step
from .outline import Outline
from .projections import ViewSpec, unit_vector
from .sights import FAIR, Sight
from .subjects import DistanceSubject, Subject
from .view import CAPTION, Shown, View

SMALLEST = 2.0
"""Millimetres of paper between a dimension's ends, below which it goes in a detail."""
_ENLARGED, _RADIUS = 5.0, 18.0
"""The same in a detail, and the radius of that."""


class Detail(NamedTuple):
    name: str
    parent: ViewSpec
    centre: np.ndarray
    radius: float
    scale: float
    shown: list[tuple[Subject, Sight]]


def add_cutting_line(view: View, section: ViewSpec, letter: str) -> None:
    """Its ends stand clear of the dimensions, with arrows along the line of sight."""
    k, body, drawn = view.k(section.along), view.obstacles.body, Graphics()
    at = view.dot([section.cut or 0.0] * 3)[k]
    out = heading((0, 0), view.dot(unit_vector(section.toward)))
    drawn.line(along(k, at, body[1 - k] - 2.5), along(k, at, body[3 - k] + 2.5), pen=Pen.CENTRE)
    for way, edge in ((-1, body[1 - k]), (1, body[3 - k])):
        places = (edge + way * np.arange(3.5, 150.0)).tolist()
        corners = (
            [step(along(k, at, each), out, 1.8), step(along(k, at, each + way * 8), out, 12)]
            for each in places
        )
        is_clear = view.obstacles.under(np.array(list(map(enclosing, corners)))) == 0
        start = places[int(np.argmax(is_clear))]
        drawn.line(along(k, at, start), along(k, at, start + 6 * way), pen=Pen.OUTLINE)
        tip = along(k, at, start + 4.5 * way)
        drawn.line(tip, tail := step(tip, out, 7))
        drawn.arrow(tip, tail, 4)
        drawn.texts.append(Text(letter, step(tip, out, 10), size=CAPTION))
    view.draw(drawn)


def add_view_arrow(view: View, seen: ViewSpec, letter: str) -> None:
    """For a view that is not where its projection would put it."""
    k, way = view.k(seen.along), view.dot(unit_vector(seen.toward))
    edge, out = view.obstacles.extent[k + 2 * (way[k] > 0)], heading((0, 0), way)
    tip = step(along(k, edge, middle(view.obstacles.body)[1 - k]), out, 2)
    drawn = Graphics(texts=[Text(letter, moved(step(tip, out, 7), along(k, 0, 4)), size=CAPTION)])
    drawn.line(tip, tail := step(tip, out, 10))
    drawn.arrow(tip, tail, 4)
    view.draw(drawn)


def details_of(
    outline: Outline, shown: Shown, scale: float, scales: Sequence[float]
) -> list[Detail]:
    """For the dimensions that are too short at this scale, and whose two ends lie close."""
    found: list[Detail] = []
    short = [
        (abs(sight.ends[1].at - sight.ends[0].at), subject, sight)
        for subject, sight in shown
        if sight.ends
        and not (isinstance(subject, DistanceSubject) and subject.distance.is_ordinate)
    ]
    for length, subject, sight in sorted(short, key=lambda each: each[0]):
        is_short = 1e-6 < length < SMALLEST / scale - 1e-6
        if not is_short or any(_take(each, outline, subject, sight) for each in found):
            continue
        own = min((each for each in scales if each * length >= _ENLARGED), default=max(scales))
        assert sight.axis is not None
        first, second = (end.reaches[0] for end in sight.ends)
        high, low = min(first[1], second[1]), max(first[0], second[0])
        centre = np.zeros(3)
        centre[sight.axis] = (sight.ends[0].at + sight.ends[1].at) / 2
        centre[outline.other(sight.axis)] = max(high, (low + high) / 2)
        detail = Detail(f"detail {subject.name}", outline.spec, centre, _RADIUS / own, own, [])
        if own > scale and sight.merit >= FAIR and _take(detail, outline, subject, sight):
            found.append(detail)
    return found


def _take(detail: Detail, outline: Outline, subject: Subject, sight: Sight) -> bool:
    assert sight.axis is not None
    at, across, ends = detail.centre[sight.axis], detail.centre[outline.other(sight.axis)], []
    for end in sight.ends:
        half = math.sqrt(max(detail.radius**2 - (end.at - at) ** 2, 0.0))
        parts = ((max(low, across - half), min(high, across + half)) for low, high in end.reaches)
        ends.append(end._replace(reaches=[each for each in parts if half and each[0] <= each[1]]))
    if is_within := all(end.reaches for end in ends):
        detail.shown.append((subject, sight._replace(ends=ends)))
    return is_within
