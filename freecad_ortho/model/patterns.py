"""Where the copies of a pattern lie, as numbers and as constraints."""

from __future__ import annotations

from collections.abc import Hashable
from typing import NamedTuple

from ..errors import OrthoError
from ..text import tr
from .constraints import Constraint, PlaneDistance, PlaneSum
from .planes import SHORTEST, Axis, BlockId, Box, Plane, Side, Span, tidy
from .rotations import Rotation, applied

MOST_COPIES = 2000


class Row(NamedTuple):
    """One direction of a pattern, with the original as its first place."""

    axis: Axis
    count: int  # type: ignore[assignment]
    pitch: float
    """Signed."""
    first: float | None = None
    """Where the original's MID plane goes, if the pattern places it."""

    def shifted(self, span: Span, place: int) -> Span:
        return Span(tidy(span.min + place * self.pitch), span.length)


def pitched(axis: Axis, count: int, pitch: float) -> Row:
    if count > 1 and abs(pitch) < SHORTEST:
        raise OrthoError(tr("its pitch cannot be zero."))
    return Row(axis, count, pitch)


def spread(
    axis: Axis, count: int, ends: tuple[float, float], length: float, margin: float | None
) -> Row:
    """Blocks of this length between two planes: with the outer centres at `margin` from the
    planes, or with no margin so that all the gaps are equal."""
    start, end = ends
    way, room = (1 if end > start else -1), abs(end - start)
    if margin is None:
        gap = (room - count * length) / (count + 1)
        margin, is_possible = gap + length / 2, gap > -SHORTEST
    else:
        is_possible = room - 2 * margin >= SHORTEST
    if not is_possible:
        raise OrthoError(tr("there is no room for {count} between its planes.", count=count))
    if count == 1:
        return Row(axis, 1, 0.0, tidy((start + end) / 2))
    return Row(axis, count, way * (room - 2 * margin) / (count - 1), tidy(start + way * margin))


def mirror_image(span: Span, plane: float) -> Span:
    return Span(tidy(2 * plane - span.max), span.length)


def polar_step(count: int, angle: float) -> float:
    """From one copy to the next. Over less than a full turn, the last one lies at `angle`."""
    if count > 1 and abs(angle) < 1e-6:
        raise OrthoError(tr("its angle cannot be zero."))
    return angle / (count if abs(angle) == 360 else max(count - 1, 1))


def swung(box: Box, centre: Box, rotation: Rotation) -> Box:
    """The box with its middle turned about the middle of another."""
    arm = [own.mid - other.mid for own, other in zip(box, centre, strict=True)]
    spans = zip(box, arm, applied(rotation, arm), strict=True)
    return tuple(Span(tidy(span.min + new - old), span.length) for span, old, new in spans)


class PlaneFormula(NamedTuple):
    """sum(factor * plane) + constant"""

    terms: tuple[tuple[Plane, float], ...] = ()
    constant: float = 0.0


def spread_formulas(
    first: BlockId, count: int, ends: tuple[Plane, Plane], way: int, margin: float | None
) -> tuple[PlaneFormula, PlaneFormula]:
    """As `spread`, in terms of planes: the first block's MID, and the pitch.

    `way` is 1 if the second end lies beyond the first, and otherwise -1.
    """
    start, end = ends
    if count == 1:
        return PlaneFormula(((start, 0.5), (end, 0.5))), PlaneFormula()
    if margin is not None:
        share = 1 / (count - 1)
        pitch = PlaneFormula(((end, share), (start, -share)), -2 * way * margin * share)
        return PlaneFormula(((start, 1.0),), way * margin), pitch
    share = 1 / (count + 1)
    low, high = (Plane(first, start.axis, side) for side in (Side.MIN, Side.MAX))

    def length(factor: float) -> tuple[tuple[Plane, float], ...]:
        return (high, way * factor), (low, -way * factor)

    middle = PlaneFormula(((start, 1 - share), (end, share), *length(share - 0.5)))
    return middle, PlaneFormula(((end, share), (start, -share), *length(share)))


def placed_at(plane: Plane, at: PlaneFormula, source: Hashable) -> Constraint:
    if len(at.terms) == 1:
        return PlaneDistance(at.terms[0][0], plane, at.constant, source)
    return PlaneSum(((plane, 1.0), *((p, -factor) for p, factor in at.terms)), at.constant, source)


def stepped(original: Plane, pitch: PlaneFormula, place: int) -> PlaneFormula:
    steps = ((plane, place * factor) for plane, factor in pitch.terms if place)
    return PlaneFormula(((original, 1.0), *steps), place * pitch.constant)


def mirrored(original: Plane, about: Plane) -> PlaneFormula:
    return PlaneFormula(((original, -1.0), (about, 2.0)))


def check_count(copies: int) -> None:
    if copies > MOST_COPIES:
        raise OrthoError(
            tr(
                "it would make {count} copies, and {most} is the most.",
                count=copies,
                most=MOST_COPIES,
            )
        )
