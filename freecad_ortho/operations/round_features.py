"""Features on shafts and in bores: grooves, keyways, flats and cross holes."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from math import hypot, sqrt
from typing import Any, NamedTuple

from ..document import units
from ..document.host import undo_step
from ..document.names import check_name
from ..document.protocols import BlockObject
from ..document.structure import component_of
from ..errors import OrthoError, about
from ..model.circlips import circlip_groove, circlip_standard, nearest_circlip
from ..model.keys import KEY_STANDARD, key_for
from ..model.links import LinkSpec
from ..model.planes import AXES, SHORTEST, Axis, Place, Side, Span, tidy
from ..solids.shapes.piece import Piece
from ..text import tr
from .blocks.create import create_block, plan_block
from .hole_arguments import THROUGH, WALL, HoleRequest
from .holes import add_hole
from .links.create import create_length_link
from .links.matches import Match
from .round_faces import RoundFace, Start, round_face

_HUB_KEYWAY = 0.75
"""The height of a keyway's box in a bore, as a share of the diameter. Most of it is in the air."""


class Plan(NamedTuple):
    """A feature that has been checked, and its links."""

    piece: Piece
    matches: list[Match]
    follows: tuple[Axis, float, float] | None = None
    """The axis of a length that follows the diameter, and that link's ratio and offset."""


def add_groove(
    host: BlockObject, name: str, start: Any, distance: Any, *, width: Any = None, depth: Any = None
) -> BlockObject:
    """Add a groove round a shaft or in a bore. `host` is a round cylinder or a hole.

    `start` is an end of the host, such as "XMax", or a shoulder as (block, plane). `distance` runs
    from there to the groove's nearer wall. A size that is left out is that for a circlip of DIN 471
    on a shaft, or of DIN 472 in a bore.
    """
    return _add(host, name, lambda face: plan_groove(face, start, distance, width, depth))


def add_keyway(
    host: BlockObject,
    name: str,
    side: str,
    start: Any,
    distance: Any = 0,
    length: Any = None,
    *,
    width: Any = None,
    depth: Any = None,
    ends: str | None = None,
) -> BlockObject:
    """Add a keyway on one `side` of a shaft or a bore, such as "ZMax".

    It begins at `distance` from `start`, as for `add_groove`, and with no `length` runs to the
    host's far end. A size that is left out is that of DIN 6885-1. `ends` is "round", "open" at its
    beginning, or "square". Left out, an end on a shaft is round unless it runs out into the open.
    """
    given = side, start, distance, length, width, depth, ends
    return _add(host, name, lambda face: plan_keyway(face, *given))


def add_flat(
    host: BlockObject,
    name: str,
    side: str,
    start: Any,
    distance: Any = 0,
    length: Any = None,
    *,
    depth: Any,
) -> BlockObject:
    """Add a flat, `depth` from the round surface, and placed as for `add_keyway`.

    It cuts a shaft. In a bore it adds material, and makes a D-shaped hole.
    """
    return _add(host, name, lambda face: plan_flat(face, side, start, distance, length, depth))


def add_cross_hole(
    host: BlockObject, name: str, side: str, start: Any, distance: Any, **hole: Any
) -> BlockObject:
    """Drill from one `side` towards the axis of a shaft or a bore, at `distance` from `start`.

    The keywords are those of `add_hole`. It enters the outermost block there, and its depth counts
    from that. Unless `depth` is given it goes through a shaft, and through one wall of a bore.
    """
    check_name(name)
    face = round_face(host)
    with about(name):
        for key in sorted(hole.keys() - set(HoleRequest._fields)):
            raise OrthoError(tr("a hole has no {name}.", name=key))
        on = cross_hole_matches(face, side, start, distance)
    return add_hole(component_of(host), name, on, **{"depth": usual_cross_depth(face), **hole})


def plan_groove(face: RoundFace, start: Any, distance: Any, width: Any, depth: Any) -> Plan:
    standard = circlip_groove(face.diameter, face.is_bore)
    if standard is None and (width is None or depth is None):
        raise OrthoError(
            tr(
                "{standard} has no circlip for a diameter of {diameter}; the nearest is {nearest}. "
                "Give the groove's width and depth.",
                standard=circlip_standard(face.is_bore),
                diameter=units.show(face.diameter),
                nearest=units.show(nearest_circlip(face.diameter, face.is_bore)),
            )
        )
    width, depth = _sizes(standard, width=width, depth=depth)
    matches, span = _along(face, face.start(start), distance, width)
    face.check_uncovered(span, None)
    matches += map(face.centred, sorted(face.axis.others))
    wider = tidy(2 * depth) if face.is_bore else 0.0
    lengths = dict.fromkeys(AXES, tidy(face.diameter + wider)) | {face.axis: width}
    if face.is_bore:
        piece = _piece("cylinder", lengths, matches, axis=face.axis.name)
    else:
        piece = _piece("ortho_groove", lengths, matches, depth=depth, facing=f"{face.axis.name}Max")
    return Plan(piece, matches, (min(face.axis.others), 1.0, wider))


def plan_keyway(
    face: RoundFace,
    side: Any,
    start: Any,
    distance: Any,
    length: Any,
    width: Any,
    depth: Any,
    ends: Any,
) -> Plan:
    top, begin, standard = face.side(side), face.start(start), standard_keyway(face)
    if standard is None and (width is None or depth is None):
        raise OrthoError(
            tr(
                "{standard} has no key for a diameter of {diameter}. "
                "Give the keyway's width and depth.",
                standard=KEY_STANDARD,
                diameter=units.show(face.diameter),
            )
        )
    width, depth = _sizes(standard, width=width, depth=depth)
    _check_below(tr("width"), width, face)
    matches, span = _along(face, begin, distance, length)
    face.check_uncovered(span, top)
    matches.append(face.centred(face.across(top)))
    lengths = {face.across(top): width} | ({} if length is None else {face.axis: span.length})
    way, follows = begin.sign, None
    if face.is_bore:
        # Not tied to the axis: in that loop of links, a new depth would change the bore.
        lengths[top.axis], follows = tidy(_HUB_KEYWAY * face.diameter), (top.axis, _HUB_KEYWAY, 0.0)
        radius = face.diameter / 2
        if hypot(radius + depth - lengths[top.axis], width / 2) >= radius:
            raise OrthoError(tr("it is too wide or too deep for {label}.", label=face.block.Label))
        matches.append(face.match(top, distance=top.side.sign * depth))
        likely = "square"
    else:
        _check_has_sides(face, width, depth)
        matches.insert(0, _resting(face.block, top))
        lengths[top.axis] = depth
        ways = (-way, way)
        free = [w for w in ways if face.is_free_beyond(span.at(0.5 + w / 2), w, top, depth)]
        likely = ("round", "open", "square")[len(free)]
        way = -free[0] if free and ends is None else way
    along = ("" if way > 0 else "-") + face.axis.name
    ends = likely if ends is None else ends
    piece = _piece("ortho_keyway", lengths, matches, ends=ends, facing=str(top), along=along)
    return Plan(piece, matches, follows)


def plan_flat(
    face: RoundFace, side: Any, start: Any, distance: Any, length: Any, depth: Any
) -> Plan:
    top, (depth,) = face.side(side), _sizes(None, depth=depth)
    _check_below(tr("depth"), depth, face)
    located, span = _along(face, face.start(start), distance, length)
    face.check_uncovered(span, top)
    matches = [_resting(face.block, top), *located, face.centred(face.across(top))]
    lengths = {top.axis: depth, face.across(top): face.diameter}
    lengths |= {} if length is None else {face.axis: span.length}
    if face.is_bore:
        values = {"facing": str(top), "along": face.axis.name}
        piece = _piece("ortho_segment", lengths, matches, cut=False, **values)
    else:
        piece = _piece("box", lengths, matches)
    return Plan(piece, matches, (face.across(top), 1.0, 0.0))


def cross_hole_matches(face: RoundFace, side: Any, start: Any, distance: Any) -> list[Match]:
    """Where a cross hole enters, and its centre."""
    top, begin = face.side(side), face.start(start)
    with about("distance"):
        distance = units.millimetres(distance)
    level = begin.level + begin.sign * distance
    face.check_reaches(Span(level, 0.0))
    return [face.entry(level, top), begin.match(Side.MID, distance), face.centred(face.across(top))]


def usual_cross_depth(face: RoundFace) -> str:
    return WALL if face.is_bore else THROUGH


def standard_keyway(face: RoundFace) -> tuple[float, float] | None:
    """Its width and depth."""
    key = key_for(face.diameter)
    return key and (key.width, key.hub_depth if face.is_bore else key.shaft_depth)


def _add(host: BlockObject, name: str, planned: Callable[[RoundFace], Plan]) -> BlockObject:
    check_name(name)
    face, part = round_face(host), component_of(host)
    with about(name):
        plan = planned(face)
    with undo_step(part.Document, tr("Add block")):
        block = create_block(part, name, plan.piece, plan.matches)
        if plan.follows is not None:
            axis, ratio, longer = plan.follows
            create_length_link(
                Source=host, SourceAxis=axis.name, Target=block, TargetAxis=axis.name,
                Ratio=ratio, Offset=longer,
            )  # fmt: skip
    return block


def _sizes(standard: Sequence[float] | None, **given: Any) -> list[float]:
    sizes = []
    for at, (name, value) in enumerate(given.items()):
        with about(name):
            sizes.append(units.size(standard[at] if standard and value is None else value))
    return sizes


def _along(face: RoundFace, start: Start, distance: Any, length: Any) -> tuple[list[Match], Span]:
    """The links that place a feature along the axis, and where that puts it."""
    with about("distance"):
        distance = units.millimetres(distance)
    matches = [start.match(start.near_side, distance)]
    near, far_side = start.level + start.sign * distance, start.near_side.opposite
    if length is None:
        matches.append(face.match(Place(face.axis, far_side)))
        if (length := start.sign * (face.span.at(far_side) - near)) < SHORTEST:
            raise OrthoError(
                tr("it would begin beyond the end of {label}.", label=face.block.Label)
            )
    else:
        (length,) = _sizes(None, length=length)
    face.check_reaches(span := Span(near - start.near_side * length, length))
    return matches, span


def _resting(block: BlockObject, side: Place) -> Match:
    return Match(block, LinkSpec("shared_plane", side))


def _piece(
    shape: str,
    lengths: Mapping[Axis, float],
    matches: Sequence[Match],
    cut: bool = True,
    **values: Any,
) -> Piece:
    return plan_block(shape, [lengths.get(axis) for axis in AXES], matches, cut, values)[0]


def _check_below(what: str, size: float, face: RoundFace) -> None:
    if size > face.diameter - SHORTEST:
        raise OrthoError(
            tr(
                "its {what} must be less than the diameter of {label}, {diameter}.",
                what=what,
                label=face.block.Label,
                diameter=units.show(face.diameter),
            )
        )


def _check_has_sides(face: RoundFace, width: float, depth: float) -> None:
    _check_below(tr("depth"), depth, face)
    radius = face.diameter / 2
    if depth < (least := radius - sqrt(radius**2 - width**2 / 4)) + SHORTEST:
        raise OrthoError(
            tr("it must be deeper than {least}, or it has no sides.", least=units.show(least))
        )
