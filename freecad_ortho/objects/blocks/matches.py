"""Matches: a link as the user asks for it, before there is a second block."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ...errors import OrthoError, about
from ...model.constraints import Tie
from ...model.links import OFFSET, Joint
from ...model.planes import Place
from ...text import tr
from ..document.host import Object
from ..document.lengths import millimetres
from ..document.structure import BLOCK, as_list, component_of, expect


@dataclass(frozen=True)
class Match:
    """A base block, and how another block meets it."""

    base: Object
    joint: Joint


def shared_plane(base: Object, rest: str) -> Match:
    """A match for `on=`: rest on the base's face `rest`, such as "ZMax", anywhere on it."""
    return _resting("shared_plane", base, rest)


def center_face(base: Object, rest: str) -> Match:
    """A match: rest on the base's face `rest`, centred on it."""
    return _resting("center_face", base, rest)


def center_edge(base: Object, rest: str, flush: str) -> Match:
    """A match: rest on the face `rest`, flush with the side `flush` and centred along it."""
    return _resting("center_edge", base, rest, flush)


def one_corner(base: Object, rest: str, flush: str, other_flush: str) -> Match:
    """A match: rest on the face `rest`, in the corner between two of the base's sides."""
    return _resting("one_corner", base, rest, flush, other_flush)


def two_corner(base: Object, rest: str, flush: str) -> Match:
    """A match: rest on the face `rest`, flush with the side `flush` and along all of it."""
    return _resting("two_corner", base, rest, flush)


def four_corner(base: Object, rest: str) -> Match:
    """A match: cover the base's face `rest` exactly."""
    return _resting("four_corner", base, rest)


def offset(base: Object, base_plane: str, own_plane: str, distance: Any) -> Match:
    """A match: keep the block's `own_plane` at the base's `base_plane` plus a signed distance."""
    with about(expect(base, BLOCK).Label):
        start, end = Place.parse(base_plane), Place.parse(own_plane)
        return Match(base, Joint(OFFSET, start, (), end, millimetres(distance)).checked())


def _resting(kind: str, base: Object, rest: str, *flush: str) -> Match:
    with about(expect(base, BLOCK).Label):
        return Match(base, Joint(kind, Place.parse(rest), tuple(map(Place.parse, flush))).checked())


def matches_in(on: Any, component: Object) -> list[Match]:
    """`on` as a list of matches with blocks of this component."""
    found = [] if on is None else as_list(on)
    for match in found:
        if not isinstance(match, Match):
            raise OrthoError(tr('it needs a match, such as center_face(base, "ZMax").'))
        if component_of(expect(match.base, BLOCK)) != component:
            raise OrthoError(
                tr(
                    "{base} is in another component. Between components, use a length link.",
                    base=match.base.Label,
                )
            )
    return found


def ties_of(matches: Iterable[Match], block: str, cut: bool) -> list[Tie]:
    return [
        tie
        for match in matches
        for tie in match.joint.ties(match.base.Name, block, match.base.Cut == cut)
    ]
