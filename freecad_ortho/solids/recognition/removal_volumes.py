"""A design as a stock and the volumes to remove from it, with the ways that a tool can come."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import Part

from ...errors import OrthoError
from ...model.feature_classes import CONICAL, REMAINDER, ROUND
from ...model.planes import AXES, Box, Place, Side, Span, tidy
from ..analysis.exposed_faces import ExposedFaces
from ..analysis.shape_summary import ALONG, CURVED, NORMAL
from ..brep import build
from ..occt import bare
from ..shapes.box import BOX
from ..shapes.piece import NEAR, Piece
from ..shapes.stored_shape import faces_at, unit
from ..shapes.text import is_text
from ..shapes.transforms import BEYOND
from .decomposition import Step, decompose, kept_piece

DIRECTIONS = [Place(axis, side) for axis in reversed(AXES) for side in (Side.MAX, Side.MIN)]
"""The sides that a tool can come from, the handiest first."""


@dataclass(eq=False)
class Removal:
    piece: Piece
    source: int | None
    """The index of the design's own cut, where it is that."""
    name: str
    """Its class."""
    box: Box
    """As far as it lies in the stock."""
    round_axis: int | None
    islands: list[Piece]
    approaches: list[Place]
    preferred: list[Place]
    """Those from which a tool's end cuts a floor, if there are any."""
    closed: frozenset[Place] = frozenset()
    """The sides at which it has a face on the part."""

    @cached_property
    def solid(self) -> Part.Shape:
        solid = self.piece.solid()
        return (
            bare(solid.cut([each.solid() for each in self.islands]).Solids)
            if self.islands
            else solid
        )

    def whole_piece(self) -> Piece:
        """One piece that leaves the islands standing."""
        return kept_piece(self.solid, True) if self.islands else self.piece


def machine(design: ExposedFaces, step: Step) -> tuple[Piece, list[Removal]]:
    """The stock, and what to remove. The design's cuts stay as they are unless they are refilled.

    The rest of the design, which is all that was added, is recognised as cuts from its own box.
    """
    kept = [at for at in range(len(design.pieces)) if _is_plain_cut(design, at)]
    try:
        return _machined(design, kept, step)
    except OrthoError:
        # The kernel can fail on a native cut that has lost what it was made to fit.
        if not kept:
            raise
        return _machined(design, [], step)


def _machined(design: ExposedFaces, kept: list[int], step: Step) -> tuple[Piece, list[Removal]]:
    rest = {at: piece for at, piece in enumerate(design.pieces) if at not in kept}
    own: list[tuple[int, Piece]] = []
    for at in _raised_text(rest):
        # Letters are not recognised one by one. They are islands in one cut from a pad.
        letters, rest[at] = rest[at], replace(rest[at], shape=BOX, values=())
        own += [(at, replace(rest[at], cut=True)), (at, letters)]
    own += [(at, design.pieces[at]) for at in kept]
    plan = decompose(build(list(rest.values())).shape, step, in_stock=True)
    derived = list(plan.exposed_faces.pieces)
    pieces = derived + [
        replace(each, number=n) for n, (_, each) in enumerate(own, len(derived) + 1)
    ]
    built = build(pieces)
    view = ExposedFaces(pieces, built.owners, built.shape)
    sources = [*(None for _ in derived), *(at for at, _ in own)]
    removals = []
    for at in np.flatnonzero(view.cuts).tolist():
        islands = [
            pieces[other]
            for other in view.touching[at]
            if other > at and not view.cuts[other] and view.overlap(at, other)
        ]
        name = REMAINDER if at in plan.remainders else view.class_of(at)
        outline, box = view.outlines[at], _clipped(pieces[at].box, pieces[0].box)
        axis = outline.axis if outline.form in (ROUND, CONICAL) else None
        removal = Removal(pieces[at], sources[at], name, box, axis, islands, [], [])
        shown = removal.closed = view.exposure(at).shown
        sides = [side for side in _open_sides(view, at) if not islands or side.opposite in shown]
        removal.approaches = [side for side in sides if _is_clear(design, removal, side)]
        floored = [side for side in removal.approaches if side.opposite in shown]
        removal.preferred = floored or removal.approaches
        removals.append(removal)
    return pieces[0], removals


def setups(removals: Sequence[Removal]) -> Iterator[tuple[Place, list[Removal]]]:
    """Few directions that reach all that can be reached: the one that reaches most comes first."""
    left = [each for each in removals if each.preferred]
    needed = {each.preferred[0] for each in left if len(each.preferred) == 1}
    while left:
        counts = Counter(side for each in left for side in each.preferred)
        best = max(DIRECTIONS, key=lambda side: (side in needed and counts[side] > 0, counts[side]))
        yield best, [each for each in left if best in each.preferred]
        left = [each for each in left if best not in each.preferred]


def _raised_text(pieces: Mapping[int, Piece]) -> list[int]:
    """The text that adds, where its box holds no other material and no later block reaches in."""
    found = []
    for at, text in pieces.items():
        if is_text(text.shape) and not text.cut:
            near = {n: each for n, each in pieces.items() if n != at and _overlap(text, each)}
            pad = replace(text, shape=BOX, values=()).solid()
            others = build(list(near.values())).shape if near else Part.Shape()
            if max(near, default=0) <= at and not (others.Solids and pad.common(others).Solids):
                found.append(at)
    return found


def _overlap(one: Piece, other: Piece) -> bool:
    return all(span.length > NEAR for span in _clipped(one.box, other.box))


def _is_plain_cut(design: ExposedFaces, at: int) -> bool:
    later = (other for other in design.touching[at] if other > at and not design.cuts[other])
    is_refilled = any(design.overlap(at, other) for other in later)
    is_restriction = BEYOND in design.outlines[at].names
    return bool(design.cuts[at] and design.shown[at]) and not (is_refilled or is_restriction)


def _clipped(box: Box, stock: Box) -> Box:
    ends = ((max(a.min, b.min), min(a.max, b.max)) for a, b in zip(box, stock, strict=True))
    return tuple(Span(low, tidy(high - low)) for low, high in ends)


def _open_sides(view: ExposedFaces, at: int) -> Iterator[Place]:
    """The open sides from which all of the cut's walls can be seen."""
    outline, shown = view.outlines[at], view.exposure(at).shown
    walls = outline.table[[name in view.shown[at] for name in outline.names]]
    # One normal says nothing of a face that curves round.
    normals = walls[(walls[:, CURVED] == 0) | (walls[:, ALONG] < 0), NORMAL]
    for side in DIRECTIONS:
        is_hidden = (normals[:, side.axis] * (2 * side.side - 1) > 1e-6).any()
        is_across = outline.form in (ROUND, CONICAL) and side.axis != outline.axis
        if side not in shown and not is_hidden and not is_across:
            yield side


def _is_clear(design: ExposedFaces, removal: Removal, side: Place) -> bool:
    """Whether the finished part has no material between an open side and the outside."""
    axis, piece = side.axis, removal.piece
    level = piece.box[axis].at(side.side)
    far = design.highs[:, axis].max() if side.side is Side.MAX else design.lows[:, axis].min()
    if (far - level) * (2 * side.side - 1) < NEAR:
        return True
    low, high = np.array(piece.low), np.array(piece.high)
    low[axis], high[axis] = sorted((level, far))
    shared = np.minimum(design.highs, high) - np.maximum(design.lows, low)
    near = np.flatnonzero(shared.min(axis=1) > NEAR)
    if design.cuts[near].all():
        return True
    for face in faces_at(removal.solid, axis, level):
        path = face.extrude(unit(axis, far - level))
        material: list[Part.Shape] = []
        for each in (design.pieces[at] for at in near.tolist()):
            if each.cut:
                material = [lump for old in material for lump in old.cut(each.solid()).Solids]
            else:
                material += path.common(each.solid()).Solids
        if any(lump.Volume > lump.Area * 10 * NEAR for lump in material):
            return False
    return True
