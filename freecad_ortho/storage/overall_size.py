"""A component's overall size: its properties, and the planes of blocks that bound its solid."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
import Part

from ..document import units
from ..document.caches import per_object
from ..document.compat.svg_template import is_old_host
from ..document.host import expressions, put, value_of
from ..document.properties import Property
from ..document.protocols import BlockObject, ComponentObject
from ..document.structure import finishes_in
from ..errors import OrthoError
from ..model.planes import AXES, Axis, Box, Place, Plane, Side, Span, tidy
from ..model.rotations import UNTURNED, keeps
from ..solids.box_overlap import touching
from ..solids.shapes.piece import NEAR
from ..solids.shapes.references import bounds
from ..solids.shapes.turning import TURNED
from ..text import tr, tr_noop
from . import extent
from .block import LENGTHS, LOCKS, box_of, read
from .pieces import piece_of
from .turn import rotation_of

PROPERTIES = (
    *(
        Property(name, "Length", "Overall size", tr_noop("Walls and sheets keep their thickness"))
        for name in LENGTHS
    ),
    *(
        Property(name, "Bool", "Overall size", tr_noop("Keeps the size from changing"))
        for name in LOCKS
    ),
)
_FILLING = frozenset(("box", "cylinder", "wedge"))
"""The shapes that are known to reach all six planes of their box."""


class OuterEnd(NamedTuple):
    """One end of the solid along an axis."""

    at: float
    planes: list[Plane]
    """Those of which the outermost is that end. None is, where a slope or a curve decides it."""


class _Outline(NamedTuple):
    name: str
    box: Box
    shape: str
    axis: Axis | None
    cut: bool
    restricts: bool
    reach: Axis | None
    """The axis on which an extent decides its length."""
    askew: frozenset[Axis] = frozenset()
    """The axes on which it is turned out of its planes. `box` then holds the turned solid."""


@per_object
def _outline(block: BlockObject) -> tuple[_Outline, ...]:
    if block.Suppressed:
        return ()
    record, own = read(block), extent.read(block)
    reach = extent.axis_of(own) if own and not extent.has_own_length(own) else None
    restricts = block.Cut and record.restricts
    if rotation_of(block) != UNTURNED and (piece := piece_of(block)).shape.rotation != UNTURNED:
        askew = frozenset(axis for axis in AXES if not keeps(piece.shape.rotation, axis))
        spans = (
            turned if axis in askew else own
            for axis, turned, own in zip(AXES, piece.box, box_of(block), strict=True)
        )
        return (
            _Outline(
                block.Name, (*spans,), TURNED, record.axis, block.Cut, restricts, reach, askew
            ),
        )
    return (
        _Outline(
            block.Name, box_of(block), block.ShapeType, record.axis, block.Cut, restricts, reach
        ),
    )


class Outlines:
    """A component's blocks as they are.

    `solid` is called only where a cut may have taken an end.
    """

    def __init__(self, part: ComponentObject, solid: Callable[[], Part.Shape]) -> None:
        self._blocks = [each for block in part.Blocks for each in _outline(block)]
        self._adding = [(at, each) for at, each in enumerate(self._blocks) if not each.cut]
        self._solid, self._is_finished = solid, bool(finishes_in(part))

    def box(self) -> Box | None:
        """None if there is no solid."""
        spans = []
        for axis in AXES:
            if (ends := self.ends(axis)) is None:
                return None
            spans.append(Span(ends[0].at, tidy(ends[1].at - ends[0].at)))
        return tuple(spans)

    def ends(self, axis: Axis) -> tuple[OuterEnd, OuterEnd] | None:
        low, high = (self._end(Place(axis, side)) for side in (Side.MIN, Side.MAX))
        return None if low is None or high is None else (low, high)

    def beyond(self, place: Place, at: float) -> Iterator[tuple[Plane, bool]]:
        """The sides that lie at or beyond an end, and whether each block may stretch for it."""
        axis, side = place
        for each in self._blocks:
            span = each.box[axis]
            is_reached = side.sign * (span.at(side) - at) > -NEAR
            if (
                is_reached
                and side.sign * (span.at(side.opposite) - at) < NEAR
                and each.reach is not axis
                and axis not in each.askew
            ):
                stretches = not each.cut or each.shape in ("box", "wedge") or each.axis is axis
                yield place.of(each.name), stretches

    def contacts(self, axis: Axis) -> Iterator[tuple[Plane, Plane]]:
        """The sides at which two blocks of one nature lie back to back."""
        blocks = [
            each for each in self._blocks if each.reach is not axis and axis not in each.askew
        ]
        lows, highs = (
            np.array([[span.at(side) for span in each.box] for each in blocks]).reshape(-1, 3)
            for side in (0, 1)
        )
        for pair in touching(lows, highs).tolist():
            one, other = sorted((blocks[at] for at in pair), key=lambda each: each.box[axis].min)
            is_met = abs(one.box[axis].max - other.box[axis].min) <= NEAR and one.cut == other.cut
            if is_met and all(_overlap(one.box[a], other.box[a]) > NEAR for a in axis.others):
                yield Plane(one.name, axis, Side.MAX), Plane(other.name, axis, Side.MIN)

    @cached_property
    def _bounds(self) -> Box | None:
        solid = self._solid()
        if solid.isNull() or not solid.Faces:
            return None
        # A copy has no mesh, by which 0.20.2 would bound a curved face loosely.
        return bounds(solid.copy() if is_old_host() else solid)

    def _end(self, place: Place) -> OuterEnd | None:
        if not self._adding:
            return None
        axis, side = place
        levels = [each.box[axis].at(side) for _, each in self._adding]
        outermost = max(levels) if side is Side.MAX else min(levels)
        reaching = (each for each, at in zip(self._adding, levels, strict=True) if at == outermost)
        if not any(self._stands(*each, place) for each in reaching):
            if self._bounds is None:
                return None
            if abs((at := self._bounds[axis].at(side)) - outermost) > NEAR:
                return self._trimmed(place, at)
        square = [each for _, each in self._adding if axis not in each.askew]
        if all(abs(each.box[axis].at(side) - outermost) > NEAR for each in square):
            return OuterEnd(outermost, [])
        return OuterEnd(outermost, [place.of(each.name) for each in square])

    def _stands(self, index: int, block: _Outline, place: Place) -> bool:
        """Whether the later cuts are too small to take all of a block's side."""
        if block.shape not in _FILLING:
            return False
        axis, side = place
        inside = block.box[axis].at(side) - side.sign * NEAR
        is_disc = block.shape == "cylinder" and block.axis is axis
        if self._is_finished and block.shape == "wedge":  # Its tip may be gone.
            return False
        share = 1.0 if block.shape == "box" else math.pi / 4 if is_disc else 0.0
        faces = [block.box[other] for other in axis.others]
        taken = 0.0
        for cut in self._blocks[index + 1 :]:
            if cut.restricts:
                return False
            if cut.cut and cut.box[axis].min < inside < cut.box[axis].max:
                taken += math.prod(map(_overlap, faces, (cut.box[other] for other in axis.others)))
        return not taken or taken < 0.999 * share * faces[0].length * faces[1].length

    def _trimmed(self, place: Place, at: float) -> OuterEnd:
        """The end where cuts have taken the outermost side away."""
        for each in (each for each in reversed(self._blocks) if place.axis not in each.askew):
            own = place.opposite if each.cut and not each.restricts else place
            if each.cut and abs((exact := each.box[own.axis].at(own.side)) - at) <= NEAR:
                return OuterEnd(exact, [own.of(each.name)])
        flush = (e for _, e in self._adding if abs(e.box[place.axis].at(place.side) - at) <= NEAR)
        return OuterEnd(at, [place.of(each.name) for each in flush if place.axis not in each.askew])


def _overlap(one: Span, other: Span) -> float:
    return max(0.0, min(one.max, other.max) - max(one.min, other.min))


def locked_axes(part: ComponentObject) -> list[Axis]:
    return [axis for prop, axis in LOCKS.items() if getattr(part, prop)]


def held_axes(part: ComponentObject) -> list[Axis]:
    """Those whose size is locked, or bound to an expression."""
    bound, locked = expressions(part), locked_axes(part)
    return [axis for prop, axis in LENGTHS.items() if prop in bound or axis in locked]


def read_size(part: ComponentObject, axis: Axis) -> float:
    """What it must be if it is held, and otherwise what it last was."""
    return float(value_of(part, f"{axis.name}Len"))


def write_size(part: ComponentObject, axis: Axis, size: float) -> None:
    put(part, f"{axis.name}Len", size)


def write_lock(part: ComponentObject, axis: Axis, locked: bool) -> None:
    put(part, f"{axis.name}Locked", locked)


def show_sizes(part: ComponentObject, solid: Part.Shape) -> None:
    """Write the solid's sizes. Refused if one that is held differs."""
    box, held = Outlines(part, lambda: solid).box(), held_axes(part)
    for axis in AXES:
        size = box[axis].length if box else 0.0
        if axis not in held:
            write_size(part, axis, size)
        elif box and abs(size - read_size(part, axis)) > 2 * NEAR:
            raise OrthoError(
                tr(
                    "The overall {axis} size must be {wanted}, and the blocks make {size}. "
                    "Release that size, or edit the blocks.",
                    axis=axis.name,
                    wanted=units.show(read_size(part, axis)),
                    size=units.show(size),
                )
            )
