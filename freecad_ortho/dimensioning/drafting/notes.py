"""The column beside a view that holds its sizes, angles and frames, each on a leader."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...model.planes import Point2D
from .primitives import CELL, Primitives, heading, spread, step


class Note(NamedTuple):
    at: Point2D
    words: str = ""
    frames: Sequence[Sequence[str]] = ()
    letter: str = ""
    radii: Point2D = (0.0, 0.0)
    """The leader stops at the ellipse with these half axes about `at`."""
    outward: int = 0
    """For a level face, which way is out of the material. Its leader is square to it."""
    has_arrow: bool = True

    @property
    def height(self) -> float:
        stacked = bool(self.words) + len(self.frames)
        return CELL * (stacked + bool(self.letter) * (2 if stacked else 1)) + 2


def draw_notes(primitives: Primitives, notes: Sequence[Note], edge: float) -> None:
    """`edge` is where the view ends on the right."""
    knee = edge + 8 + 4 * sum(bool(note.outward) for note in notes)
    ordered, middles = _uncrossed(notes, knee)
    left, post = knee + 4, edge + 2
    for note, middle in zip(ordered, middles, strict=True):
        y = middle + note.height / 2 - 1 - CELL / 2
        if note.outward:
            post += 4
            tip, turn = (post, note.at[1]), (post, y)
            primitives.line(note.at, (post + 2, note.at[1]))
            if abs(y - tip[1]) < 4:
                turn = post, tip[1] + 4 * note.outward
        else:
            turn = knee, y
            tip = _on_ellipse(note.at, note.radii, heading(note.at, turn))
        primitives.line(tip, turn, (knee, y), (left, y))
        if note.has_arrow:
            (primitives.arrow if note.words or note.frames else primitives.foot)(tip, turn)
        _draw_body(primitives, note, left, y)


def _uncrossed(notes: Sequence[Note], knee: float) -> tuple[list[Note], list[float]]:
    """The notes from the bottom up, with their middles. Neighbours whose leaders cross swap."""
    ordered, wishes = sorted(notes, key=_wish), sorted(map(_wish, notes))
    for _ in range(len(notes) + 1):
        middles, has_swapped = spread(wishes, [note.height for note in ordered]), False
        for at in range(len(ordered) - 1):
            lower, upper = ordered[at : at + 2]
            start = max(lower.at[0], upper.at[0])
            heights = [
                note.at[1] + (middle - note.at[1]) * (start - note.at[0]) / (knee - note.at[0])
                for note, middle in zip((lower, upper), middles[at : at + 2], strict=True)
            ]
            if heights[0] > heights[1] + 1e-6 and not (lower.outward or upper.outward):
                ordered[at : at + 2], has_swapped = (upper, lower), True
        if not has_swapped:
            break
    return ordered, spread(wishes, [note.height for note in ordered])


def _wish(note: Note) -> float:
    """Off the level of its feature, so that the leader is not taken for an extension line."""
    return note.at[1] + 9 * (note.outward or 1) - note.height / 2 + 1 + CELL / 2


def _on_ellipse(centre: Point2D, radii: Point2D, angle: float) -> Point2D:
    if not all(radii):
        return centre
    return step(
        centre, angle, 1 / math.hypot(math.cos(angle) / radii[0], math.sin(angle) / radii[1])
    )


def _draw_body(primitives: Primitives, note: Note, left: float, y: float) -> None:
    if note.words:
        primitives.write(note.words, left + 0.5, y)
        y -= CELL
    for cells in note.frames:
        primitives.frame(cells, left, y)
        y -= CELL
    if note.letter and (note.words or note.frames):
        base, top = (left + CELL / 2, y + CELL / 2), (left + CELL / 2, y - CELL / 2)
        primitives.line((left, base[1]), (left + CELL, base[1]))
        primitives.line(base, top)
        primitives.foot(base, top)
        y -= CELL
    if note.letter:
        primitives.frame([note.letter], left, y)
