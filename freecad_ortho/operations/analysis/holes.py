"""A component's holes, as records."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ... import storage
from ...dimensioning import notation
from ...document import units
from ...document.protocols import BlockObject, ComponentObject
from ...document.roles import Role
from ...document.structure import expect
from ...model.holes import Hole
from ...recompute.holes import holes_in
from ...storage.pattern_instance import original_of
from ..up_to_date import current


@dataclass(frozen=True)
class HoleRecord:
    """A hole, however it was made. Lengths are in millimetres, and angles in degrees."""

    block: BlockObject
    """That of its bore."""
    diameter: float
    depth: float | None
    """From the entry to the shoulder. None if it goes through."""
    thread: str | None
    """Such as "M6", for a tapped hole."""
    callout: str
    """All of it in one line, as on a drawing."""
    thread_class: str | None
    thread_depth: float | None
    """None where the thread goes all the way."""
    point: float | None
    counterbore: tuple[float, float] | None
    """Its diameter and depth. A spotface and a nut trap count as counterbores."""
    countersink: tuple[float, float] | None
    """Its diameter and angle."""
    tilt: tuple[str, float] | None
    blocks: tuple[BlockObject, ...]
    """All that make it up."""


@current
def holes(part: ComponentObject) -> list[HoleRecord]:
    """A record for every hole, in the order of the blocks.

    A cut cylinder is one too, together with the cones and wider cylinders at its ends.
    """
    blocks = {block.Number: block for block in expect(part, Role.COMPONENT).Blocks}
    return [
        HoleRecord(
            blocks[pieces[0].number],
            hole.diameter,
            hole.depth,
            hole.thread.name if hole.thread else None,
            notation.hole_callout(hole, units.display_unit()),
            hole.thread_class or None,
            hole.thread_depth,
            hole.point,
            hole.recess[:2] if hole.recess else None,
            hole.countersink[:2] if hole.countersink else None,
            (hole.tilt[0].name, hole.tilt[1]) if hole.tilt else None,
            tuple(blocks[each.number] for each in pieces),
        )
        for found, pieces, *_ in holes_in(part)
        for hole in [_with_turn(found, blocks[pieces[0].number])]
    ]


def _with_turn(hole: Hole, block: BlockObject) -> Hole:
    """A turn across its axis is a tilt too."""
    axis, angle = storage.turn.read(original_of(block))
    is_tilt = angle % 180 and axis is not hole.entry.axis and not hole.tilt
    return replace(hole, tilt=(axis, angle)) if is_tilt else hole
