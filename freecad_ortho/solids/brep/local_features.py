"""Splits the blocks into a core, and local features that can each be built alone.

A local feature is a group of blocks that stays clear of the core's edges: a hole, a counterbore, a
boss, two bores that cross. All it can do to the core is add loops to faces, so it is built in a
small stand-in for its surroundings, and one build serves all local features that are alike.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import permutations
from typing import NamedTuple

import numpy as np

from ...model.planes import Span, with_span
from ..box_overlap import touching
from ..shapes.piece import NEAR, Piece
from ..shapes.registry import shape_type
from ..shapes.round_cylinder import SEAMS
from .boundary import connected

_CLEAR = 10 * NEAR
"""How far a local feature stays from the core's edges."""
_MARGIN = 1.0
"""How far the stand-in reaches beyond the local feature, in millimetres."""
_MOST_GUESTS = 8
"""A block with more seated in it joins the core, so that they need not be built together."""


_SIDEWAYS = 8
"""In place of the axes' bits: the block enters the side of a cylinder."""


class StandIn(NamedTuple):
    """A box that stands in for a block of the core."""

    number: int
    cut: bool
    low: tuple[float, ...]
    high: tuple[float, ...]


class LocalFeature(NamedTuple):
    blocks: tuple[Piece | StandIn, ...]
    """Its own and those around it, in order."""
    members: tuple[int, ...]
    """The numbers of its own."""
    margin: float = 0.0
    """How far finishes may take it beyond its blocks' boxes."""

    def pieces(self) -> list[Piece]:
        return [each if isinstance(each, Piece) else _box(each) for each in self.blocks]


def _box(host: StandIn) -> Piece:
    box = tuple([Span(low, high - low) for low, high in zip(host.low, host.high, strict=True)])
    return Piece(host.number, box, host.cut, shape_type("box"))


def find_local_features(
    pieces: Sequence[Piece], margins: Mapping[int, float]
) -> list[LocalFeature]:
    """The blocks that are in none of these are the core.

    `margins` has the room that finishes need around a block, by its number.
    """
    grown = [
        _grown(piece, margins[piece.number]) if piece.number in margins else piece
        for piece in pieces
    ]
    seats, peers = _relations(pieces, grown)
    core = _core(pieces, grown, seats, peers)
    free = [index for index in range(len(pieces)) if index not in core]
    joints = [
        (one, other) for one in free for other in (*seats[one], *peers[one]) if other not in core
    ]
    return [
        _feature(
            pieces, grown, group, {host for each in group for host in seats[each] if host in core}
        )
        for group in connected(free, joints)
    ]


def _grown(piece: Piece, margin: float) -> Piece:
    return replace(piece, box=tuple(Span(s.min - margin, s.length + 2 * margin) for s in piece.box))


def _relations(
    pieces: Sequence[Piece], grown: Sequence[Piece]
) -> tuple[list[dict[int, int]], list[list[int]]]:
    """For each block those it is seated in, and the others that it touches.

    A block is seated in one whose edges it stays clear of. Each seat comes with the axis, as a
    bit, along which the block reaches its host's faces.
    """
    lows, highs = np.array([p.low for p in pieces]), np.array([p.high for p in pieces])
    starts, ends = np.array([p.low for p in grown]), np.array([p.high for p in grown])
    pairs = touching(starts, ends)
    reaches = [
        ((starts[a] < lows[b] + _CLEAR) | (ends[a] > highs[b] - _CLEAR)) @ np.array([1, 2, 4])
        for a, b in (pairs.T, pairs.T[::-1])
    ]
    seats: list[dict[int, int]] = [{} for _ in pieces]
    peers: list[list[int]] = [[] for _ in pieces]
    for one, other, ahead, back in np.column_stack([pairs, *reaches]).tolist():
        if _is_seated(grown[one], pieces[other], ahead):
            seats[one][other] = ahead
        elif _is_seated(grown[other], pieces[one], back):
            seats[other][one] = back
        elif _is_beside(grown[one], grown[other]) or _is_beside(grown[other], grown[one]):
            pass
        elif _enters_side(grown[one], pieces[other], ahead):
            seats[one][other] = _SIDEWAYS
        elif _enters_side(grown[other], pieces[one], back):
            seats[other][one] = _SIDEWAYS
        else:
            peers[one].append(other)
            peers[other].append(one)
    # The names of a block's faces are made unique together.
    first: dict[int, int] = {}
    for index, piece in enumerate(pieces):
        if (other := first.setdefault(piece.number, index)) != index:
            peers[index].append(other)
            peers[other].append(index)
    return seats, peers


def _is_seated(piece: Piece, host: Piece, reach: int) -> bool:
    if host.shape.name == "box":
        return reach.bit_count() <= 1
    axis = host.round_axis
    return axis is not None and not reach & ~(1 << axis) and _distances(piece, host)[1] < -_CLEAR


def _enters_side(piece: Piece, host: Piece, reach: int) -> bool:
    """Whether a narrower block enters a cylinder's side, clear of its ends and its seam."""
    axis = host.round_axis
    if axis is None or reach >> axis & 1 or reach.bit_count() > 1:
        return False
    return not all(
        piece.low[at] - _CLEAR < host.box[at].at((1 + way) / 2) < piece.high[at] + _CLEAR
        for at, way in zip(axis.others, SEAMS[axis], strict=True)
    )


def _has_edge_within(piece: Piece, cylinder: Piece, other: Piece, is_sideways: bool) -> bool:
    """Whether a cylinder that a block taps could meet another of its hosts inside that block."""
    lows = [at - _CLEAR for at in map(max, piece.low, cylinder.low)]
    highs = [at + _CLEAR for at in map(min, piece.high, cylinder.high)]
    spans = zip(lows, highs, other.low, other.high, strict=True)
    if is_sideways:
        return all(low < end and start < high for low, high, start, end in spans)
    return any(low < start < high or low < end < high for low, high, start, end in spans)


def _is_beside(piece: Piece, cylinder: Piece) -> bool:
    return cylinder.round_axis is not None and _distances(piece, cylinder)[0] > _CLEAR


def _distances(piece: Piece, cylinder: Piece) -> tuple[float, float]:
    """Bounds on how far outside a round cylinder's side the nearest and farthest points are."""
    assert cylinder.round_axis is not None
    across = cylinder.round_axis.others
    radius = cylinder.box[across[0]].length / 2
    offsets = [abs(piece.box[axis].mid - cylinder.box[axis].mid) for axis in across]
    halves = [piece.box[axis].length / 2 for axis in across]
    if piece.round_axis == cylinder.round_axis:
        off = math.hypot(*offsets)
        return off - halves[0] - radius, off + halves[0] - radius
    near = math.hypot(*(max(0, off - half) for off, half in zip(offsets, halves, strict=True)))
    far = math.hypot(*(off + half for off, half in zip(offsets, halves, strict=True)))
    return near - radius, far - radius


def _core(
    pieces: Sequence[Piece],
    grown: Sequence[Piece],
    seats: Sequence[dict[int, int]],
    peers: Sequence[list[int]],
) -> set[int]:
    """Enough blocks that every other is seated in those it touches, and none meet within it."""
    guests: list[list[int]] = [[] for _ in seats]
    for index, hosts in enumerate(seats):
        for host in hosts:
            guests[host].append(index)
    due = [at for at, hosts in enumerate(seats) if not hosts or len(guests[at]) > _MOST_GUESTS]
    core: set[int] = set()
    reach = [0] * len(seats)

    def is_crowded(guest: int) -> bool:
        hosts = [(host, way == _SIDEWAYS) for host, way in seats[guest].items() if host in core]
        return any(
            _has_edge_within(grown[guest], pieces[host], pieces[other], is_other_sideways)
            for (host, is_sideways), (other, is_other_sideways) in permutations(hosts, 2)
            if is_sideways
        )

    while due:
        if (index := due.pop()) not in core:
            core.add(index)
            due += (*seats[index], *peers[index])
            for guest in guests[index]:
                reach[guest] |= seats[guest][index]
                if (reach[guest] & ~_SIDEWAYS).bit_count() > 1 or (
                    reach[guest] & _SIDEWAYS and is_crowded(guest)
                ):
                    due.append(guest)
    return core


def _feature(
    pieces: Sequence[Piece], grown: Sequence[Piece], group: Sequence[int], hosts: Collection[int]
) -> LocalFeature:
    members = [grown[index] for index in group]
    low, high = list(members[0].low), list(members[0].high)
    for piece in members[1:]:
        low, high = list(map(min, low, piece.low)), list(map(max, high, piece.high))
    # A cylinder that surrounds them all is as good as a box. Any other is kept whole across.
    rounds = {
        index: axis
        for index in hosts
        if (axis := pieces[index].round_axis) is not None
        and any(_distances(each, pieces[index])[1] >= -_CLEAR for each in members)
    }
    for index, axis in rounds.items():
        for at in axis.others:
            low[at], high[at] = (
                min(low[at], pieces[index].low[at]),
                max(high[at], pieces[index].high[at]),
            )
    blocks: dict[int, Piece | StandIn] = {index: pieces[index] for index in group}
    for index in hosts:
        host = pieces[index]
        starts = [
            at - _MARGIN if own < at - _CLEAR else own
            for own, at in zip(host.low, low, strict=True)
        ]
        ends = [
            at + _MARGIN if own > at + _CLEAR else own
            for own, at in zip(host.high, high, strict=True)
        ]
        if (axis := rounds.get(index)) is None:
            blocks[index] = StandIn(host.number, host.cut, tuple(starts), tuple(ends))
        else:
            span = Span(starts[axis], ends[axis] - starts[axis])
            blocks[index] = replace(host, box=with_span(host.box, axis, span))
    ordered = tuple([blocks[index] for index in sorted(blocks)])
    margin = max(pieces[index].low[0] - grown[index].low[0] for index in group)
    return LocalFeature(ordered, tuple([piece.number for piece in members]), round(margin, 9))
