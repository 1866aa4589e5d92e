"""Reads a pair's features off their components: which way they go in, and where they seat."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cache

from ..document.protocols import BlockObject
from ..document.roles import Role
from ..document.structure import component_of, links_at
from ..errors import OrthoError
from ..model.links import OFFSET
from ..model.planes import AXES, FACES, TOLERANCE, Axis, Box, Span, with_span
from ..pairing.catalogue import FORMS, PASSAGE, SCREW, FeatureProfile
from ..pairing.mates import Mate, MateFeature
from ..solids.analysis.mating_faces import walls
from ..solids.shapes.piece import Piece
from ..text import tr
from .block import box_of
from .pair import MatingFeature, PairSpec
from .pieces import pieces_of

Pieces = Callable[[BlockObject], Sequence[Piece]]
"""Gives those of a block's component."""


def piece_reader() -> Pieces:
    """Reads each component once."""
    read = cache(pieces_of)
    return lambda block: read(component_of(block))


def mate_of(name: str, spec: PairSpec, pieces: Pieces) -> Mate:
    inner, outer = (_half(each, profile, pieces(each.block)) for each, profile in spec.sides)
    return Mate(name, spec.form, inner, outer, spec.seat)


def with_an_end_each(mates: Iterable[Mate]) -> list[Mate]:
    """A loose dowel that is paired with two blind holes goes into each with another end."""
    found = list(mates)
    loose = [
        at
        for at, mate in enumerate(found)
        if mate.form != SCREW and len(mate.inner.ways) == 2 and mate.outer.is_backed
    ]
    counts, seen = Counter(found[at].inner.block for at in loose), Counter[str]()
    for at in loose:
        inner = found[at].inner
        owners = {found[i].outer.part for i in loose if found[i].inner.block == inner.block}
        if counts[inner.block] == len(owners) == 2:
            way = 1 if seen[inner.block] else -1
            found[at] = found[at]._replace(inner=inner._replace(ways=(way,)))
            seen[inner.block] += 1
    return found


def _half(mating: MatingFeature, profile: FeatureProfile, pieces: Sequence[Piece]) -> MateFeature:
    block, (axis, width, _) = mating.block, mating.axes(profile)
    own = _own_piece(block, pieces)
    head, named = (component_of(block).Name, block.Name, axis, width), FACES.get(mating.end)
    wanted = named.side.sign if named and named.axis == axis else 0
    if named and not profile.shapes:
        flat = with_span(own.box, axis, Span(own.box[axis].at(named.side), 0.0))
        return MateFeature(*head, flat, (-wanted if block.Cut else wanted,))
    found = walls(own, pieces, axis, width if profile.has_width else None)
    if found is None:
        raise OrthoError(tr("{label} has no walls in its solid.", label=block.Label))
    ways = [way for way in (1, -1) if not found.backed[way > 0]]
    ways.sort(key=lambda way: way == _top(block, axis), reverse=profile is not PASSAGE)
    hole = own.hole
    if profile is PASSAGE and hole and (hole.recess or hole.countersink):
        ways = [way for way in ways if way != _top(block, axis)]
    is_backed = len(ways) == 1 and any(found.backed)
    if not (ways or block.Cut):
        ways = [1, -1]  # A pin between two cheeks.
    ways = [way for way in ways if way == (wanted or way)]
    if not ways:
        raise OrthoError(tr("{label} is closed where its partner would go in.", label=block.Label))
    return MateFeature(
        *head,
        with_span(own.linked_box or own.box, axis, found.span),
        (*ways,),
        is_backed,
        found.stops,
    )


def _own_piece(block: BlockObject, pieces: Sequence[Piece]) -> Piece:
    number = block.Number
    for piece in pieces:
        if piece.number == number:
            return piece
    raise OrthoError(tr("{label} is suppressed. Put it back first.", label=block.Label))


def _top(block: BlockObject, axis: Axis) -> int:
    """Which way the face that it was put on looks, or 0."""
    if (facing := FACES.get(getattr(block, "Facing", ""))) is not None:
        is_mirrored = axis.name in getattr(block, "Mirrored", "")
        return facing.side.sign * (-1 if is_mirrored else 1)
    for link in links_at(block):
        is_resting = link.OrthoType == Role.LINK and link.Block == block and link.Kind != OFFSET
        if is_resting and FACES[link.BasePlane].axis == axis:
            return FACES[link.BasePlane].side.sign * (-1 if link.Base.Cut else 1)
    return 0


def guessed(spec: PairSpec, pieces: Pieces) -> PairSpec:
    """The spec with the way in and the width of each flat feature, where those are empty."""
    form = FORMS[spec.form]
    outer = _guess(spec.outer, form.outer, pieces, None)
    like = outer if form.sizes == 1 else None
    return spec._replace(inner=_guess(spec.inner, form.inner, pieces, like), outer=outer)


def _guess(
    mating: MatingFeature, profile: FeatureProfile, pieces: Pieces, like: MatingFeature | None
) -> MatingFeature:
    block, box = mating.block, box_of(mating.block)
    if not profile.has_width:
        axis, width, _ = mating.axes(profile)
        return MatingFeature(block, mating.end or axis.name, width.name)
    if mating.end and mating.across and mating.end[0] != mating.across:
        return mating
    own, ranks = _own_piece(block, pieces(block)), {}
    known = getattr(block, "Facing", mating.end)[:1]
    for axis in (each for each in AXES if known in ("", each.name)):
        for width in (each for each in axis.others if mating.across in ("", each.name)):
            found = walls(own, pieces(block), axis, width)
            if found and not (block.Cut and all(found.backed)):
                size, is_rooted = box[width].length, sum(found.backed) == 1
                near = _likeness(box, width, like)[: 1 if is_rooted else None]
                depth = round(found.span.length, 6)
                ranks[axis, width] = not is_rooted, not _top(block, axis), near, size, depth, -axis
    if not ranks:
        raise OrthoError(
            tr("{label} has no two walls that a partner can reach.", label=block.Label)
        )
    axis, width = min(ranks, key=ranks.__getitem__)
    return MatingFeature(block, mating.end or axis.name, width.name)


def _likeness(box: Box, width: Axis, slot: MatingFeature | None) -> tuple[float, ...]:
    """Lowest for the length that is the slot's width already, or else lies as that does."""
    if slot is None:
        return ()
    size = box[width].length
    off = abs(size - box_of(slot.block)[Axis[slot.across]].length)
    is_longest = all(size > box[other].length for other in width.others)
    return off > TOLERANCE, is_longest, width.name != slot.across, off
