"""Where the copies of a pattern lie."""

from __future__ import annotations

from typing import NamedTuple

from ..errors import OrthoError
from ..text import tr
from .planes import SHORTEST, Axis, Span, tidy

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
    if abs(pitch) < SHORTEST:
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


def check_count(copies: int) -> None:
    if copies > MOST_COPIES:
        raise OrthoError(
            tr(
                "it would make {count} copies, and {most} is the most.",
                count=copies,
                most=MOST_COPIES,
            )
        )
