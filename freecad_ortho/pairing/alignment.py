"""Where features must move so that all pairs engage. Those nearer the gauge component lead."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ..graphs import networkx
from ..model.planes import Axis, Plane, Side, Span, tidy, with_span
from .catalogue import FACE
from .mates import NEAR, Contact, ContactPlane, Hold, Mate, MateFeature, Orientation
from .placement import Arrangement, Pose, with_turns

Targets = dict[tuple[str, Axis], dict[Plane, float]]
"""For a component and one of its axes, where its paired planes are to be."""


class _Claim(NamedTuple):
    """Where one contact would have a component's origin."""

    contact: Contact
    own: ContactPlane
    origin: float


def targets(
    turns: Mapping[str, Orientation], mates: Sequence[Mate], now: Mapping[str, Pose]
) -> Targets:
    found, order = Targets(), list(turns)
    for count, part in enumerate(order[1:], 1):
        before = with_turns({each: turns[each] for each in order[:count]}, mates, now)
        after = with_turns({each: turns[each] for each in order[: count + 1]}, mates, now)
        for claims in _claims(part, before, after):
            shifts = dict(_shifts(claims, now[part]))
            if any(abs(shift) > NEAR / 10 for shift in shifts.values()):
                planes = found.setdefault((part, claims[0].own.axis), {})
                for own, shift in shifts.items():
                    planes[Plane(own.half.block, own.axis, own.side)] = tidy(own.own + shift)
                mates = [_moved(mate, planes) for mate in mates]
    return found


def _claims(part: str, before: Arrangement, after: Arrangement) -> list[list[_Claim]]:
    """Those on one axis, from components that cannot slide against each other, go together."""
    rigid, found = networkx().utils.UnionFind(), dict[object, list[_Claim]]()
    for each in before.placing:
        rigid.union(*((name, each.axis) for name in each.mate.parts))
    for each in after.contacts:
        if part in each.mate.parts:
            own, other, sign = _sides(each, part)
            origin = before.origins[other.half.part][each.axis] + sign * each.ideal
            claim = _Claim(each, own, origin)
            found.setdefault(rigid[other.half.part, each.axis], []).append(claim)
    return list(found.values())


def _sides(contact: Contact, part: str) -> tuple[ContactPlane, ContactPlane, int]:
    if contact.mate.outer.part == part:
        return contact.outer, contact.inner, 1
    return contact.inner, contact.outer, -1


def _shifts(claims: Sequence[_Claim], now: Pose) -> Iterator[tuple[ContactPlane, float]]:
    """A face stays if it can. Else the most features do, or those that are in place now."""
    firm = [each for each in claims if each.contact.hold is Hold.FIRM]
    if not firm:
        return
    votes, present = Counter(round(c.origin, 6) for c in firm), now.origin[firm[0].contact.axis]

    def rank(claim: _Claim) -> tuple[bool, int, bool]:
        is_in_place = abs(claim.origin - present) < NEAR
        return claim.contact.mate.form == FACE, votes[round(claim.origin, 6)], is_in_place

    anchor = max(firm, key=rank).origin
    for contact, own, origin in claims:
        off = (anchor - origin) * _sides(contact, own.half.part)[2]
        is_in_slot = not contact.way and all(contact.mate.outer.stops)
        is_astray = is_in_slot and contact.miss(contact.ideal + off)
        if contact.hold is Hold.FIRM or (is_astray and contact.low <= contact.high):
            yield own, own.sign * (origin - anchor)


def _moved(mate: Mate, planes: Mapping[Plane, float]) -> Mate:
    def moved(half: MateFeature) -> MateFeature:
        for (block, axis, side), at in planes.items():
            span = half.box[axis]
            is_this_face = not span.length and side == (half.ways[0] + 1) / 2
            if block == half.block and (span.length if side is Side.MID else is_this_face):
                box = with_span(half.box, axis, Span(at - span.length / 2, span.length))
                half = half._replace(box=box)
        return half

    return mate._replace(inner=moved(mate.inner), outer=moved(mate.outer))


def followers(laid: Arrangement) -> Iterator[tuple[ContactPlane, ContactPlane]]:
    """Each plane that alignment would put back, with the plane that it follows."""
    order, found = list(laid.turns), dict[object, list[tuple[ContactPlane, ContactPlane]]]()
    for each in laid.contacts:
        if each.hold is Hold.FIRM:
            part = max(each.mate.parts, key=order.index)
            found.setdefault((part, each.axis), []).append(_sides(each, part)[:2])
    return (each for some in found.values() if len(some) > 1 for each in some)
