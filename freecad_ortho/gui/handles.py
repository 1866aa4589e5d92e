"""Handles on a box's six faces, which snap to a round length and to other blocks' planes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress

from FreeCAD import Vector

from ..document.protocols import BlockObject, ComponentObject
from ..document.units import show
from ..errors import OrthoError
from ..model.planes import FACES, SHORTEST, TOLERANCE, Box, Place, Side, tidy
from ..model.rotations import UNTURNED, keeps
from ..storage.block import box_of
from ..storage.turn import rotation_of
from . import units
from .drag_snapshot import DragSnapshot
from .dragger import Dragger, Pixel, Screen
from .overlay import Overlay

_PLACES = list(FACES.values())
_COLOURS = ((1.0, 0.35, 0.35), (0.35, 0.85, 0.35), (0.4, 0.6, 1.0))
_STEM, _SNAP = 28, 7
"""In pixels: how far a handle stands off its face, and how near a plane draws it."""
_MOST_LIVE = 60
"""A component of more blocks is dragged over a still picture."""


class Handles:
    """Calls `moved(place, length)` during a drag, then `ended(kept)`. The opposite face holds."""

    def __init__(
        self,
        screen: Screen,
        part: ComponentObject,
        box: Box,
        block: BlockObject | None,
        moved: Callable[[Place, float], None],
        ended: Callable[[bool], None],
    ) -> None:
        self._screen, self._part, self._block = screen, part, block
        self._moved, self._ended = moved, ended
        self._overlay = Overlay(part.Document)
        self._dragger = Dragger(screen, self._drag, self._end)
        self._start: tuple[Box, Vector, list[tuple[float, BlockObject, Place]]] | None = None
        self._snapped: tuple[BlockObject, Place] | None = None
        self._last = 0.0
        self._still: DragSnapshot | None = None
        self._rotation = UNTURNED
        with suppress(OrthoError):
            self._rotation = UNTURNED if block is None else rotation_of(block)
        self.put_on(box)

    def put_on(self, box: Box) -> None:
        self._box, pen = box, self._overlay.pen
        self._overlay.clear()
        if self._snapped:
            self._overlay.plane(*self._snapped)
        stem = _STEM * self._screen.pixel_size([span.mid for span in box])
        self._dragger.points = [self._centre(box, place, stem) for place in _PLACES]
        for axis, colour in enumerate(_COLOURS):
            stems = [(self._centre(box, at, 0), self.tip(at)) for at in _PLACES if at.axis == axis]
            dots = pen.dots([tip for _, tip in stems], colour)
            self._overlay.add(self._part, pen.lines(stems, colour), dots)
        if self._start is not None:
            beyond, length = (
                self._centre(box, self._dragged, 3 * stem),
                box[self._dragged.axis].length,
            )
            self._overlay.add(self._part, pen.tag(beyond, show(length)))

    def tip(self, place: Place) -> Sequence[float]:
        return self._dragger.points[_PLACES.index(place)]

    def remove(self) -> None:
        self._go_live()
        self._overlay.clear()
        self._dragger.remove()

    def _go_live(self) -> None:
        if self._still is not None:
            self._still.remove()
            self._still = None

    def _drag(self, index: int, pixel: Pixel, snaps: bool) -> None:
        self._dragged = place = _PLACES[index]
        if self._start is None:
            self._start = self._box, Vector(*self.tip(place)), self._other_planes(place)
            self._last = 0.0
        box, tip, planes = self._start
        start, direction = self._screen.ray(pixel)
        # The point of the handle's axis that is nearest to the ray. Seen end on, there is none.
        way, towards = Vector(*self._rotation[place.axis :: 3]), start - tip
        along = direction.dot(way)
        if abs(along) > 0.995:
            return
        shift = (towards.dot(way) - along * towards.dot(direction)) / (1 - along**2)
        span, outwards = box[place.axis], 1 if place.side is Side.MAX else -1
        held, length = span.at(place.side.opposite), span.length + outwards * shift
        self._snapped, reach = None, _SNAP * self._screen.pixel_size(tip)
        step = units.step_near(reach)
        if snaps:
            at = held + outwards * length
            near = min(planes, key=lambda plane: abs(plane[0] - at), default=None)
            if near is not None and abs(near[0] - at) < reach:
                length, self._snapped = outwards * (near[0] - held), near[1:]
            else:
                length = round(length / step) * step
        length = tidy(length if length > SHORTEST else step)
        if length != self._last:
            self._last = length
            if self._still is None and len(self._part.Blocks) > _MOST_LIVE:
                self._still = DragSnapshot(self._screen)
            self._moved(place, length)
        if self._still is not None:
            self._still.present()

    def _other_planes(self, place: Place) -> list[tuple[float, BlockObject, Place]]:
        if self._block is None:
            return []  # The overall size has no plane outside it to snap to.
        if not keeps(self._rotation, place.axis):
            return []
        here = self._box[place.axis].at(place.side)
        spans = [(b, box_of(b)[place.axis]) for b in self._part.Blocks if b != self._block]
        return [
            (span.at(side), block, Place(place.axis, side))
            for block, span in spans
            for side in (Side.MIN, Side.MAX)
            if abs(span.at(side) - here) > TOLERANCE
        ]

    def _end(self, kept: bool) -> None:
        was_dragged, self._start, self._snapped = self._start is not None, None, None
        self._go_live()
        self.put_on(self._box)
        self._ended(kept and was_dragged)

    def _centre(self, box: Box, place: Place, outwards: float) -> Sequence[float]:
        """On a turned block, the handles turn with its faces."""
        reach = (box[place.axis].length / 2 + outwards) * (2 * place.side - 1)
        way = self._rotation[place.axis :: 3]
        return [span.mid + reach * part for span, part in zip(box, way, strict=True)]
