"""Matches: a link as the user asks for it, before there is a second block."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ...document.protocols import BlockObject, ComponentObject
from ...document.roles import Role
from ...document.structure import as_list, component_of, expect
from ...document.units import millimetres
from ...errors import OrthoError, about
from ...model.constraints import PlaneDistance
from ...model.links import OFFSET, LinkSpec
from ...model.planes import Place
from ...text import tr


@dataclass(frozen=True)
class Match:
    """A base block, and how another block meets it."""

    base: BlockObject
    spec: LinkSpec


def shared_plane(base: BlockObject, rest: str) -> Match:
    """A match for `on=`: rest on the base's face `rest`, such as "ZMax", anywhere on it."""
    return _resting("shared_plane", base, rest)


def center_face(base: BlockObject, rest: str) -> Match:
    """A match: rest on the base's face `rest`, centred on it."""
    return _resting("center_face", base, rest)


def center_edge(base: BlockObject, rest: str, flush: str) -> Match:
    """A match: rest on the face `rest`, flush with the side `flush` and centred along it."""
    return _resting("center_edge", base, rest, flush)


def one_corner(base: BlockObject, rest: str, flush: str, other_flush: str) -> Match:
    """A match: rest on the face `rest`, in the corner between two of the base's sides."""
    return _resting("one_corner", base, rest, flush, other_flush)


def two_corner(base: BlockObject, rest: str, flush: str) -> Match:
    """A match: rest on the face `rest`, flush with the side `flush` and along all of it."""
    return _resting("two_corner", base, rest, flush)


def four_corner(base: BlockObject, rest: str) -> Match:
    """A match: cover the base's face `rest` exactly."""
    return _resting("four_corner", base, rest)


def offset(base: BlockObject, base_plane: str, own_plane: str, distance: Any) -> Match:
    """A match: keep the block's `own_plane` at the base's `base_plane` plus a signed distance."""
    with about(expect(base, Role.BLOCK).Label):
        start, end = Place.parse(base_plane), Place.parse(own_plane)
        return Match(base, LinkSpec(OFFSET, start, (), end, millimetres(distance)).checked())


def _resting(kind: str, base: BlockObject, rest: str, *flush: str) -> Match:
    with about(expect(base, Role.BLOCK).Label):
        return Match(
            base, LinkSpec(kind, Place.parse(rest), tuple(map(Place.parse, flush))).checked()
        )


def matches_in(on: Any, component: ComponentObject) -> list[Match]:
    """`on` as a list of matches with blocks of this component."""
    found = [] if on is None else as_list(on)
    for match in found:
        if not isinstance(match, Match):
            raise OrthoError(tr('it needs a match, such as center_face(base, "ZMax").'))
        if component_of(expect(match.base, Role.BLOCK)) != component:
            raise OrthoError(
                tr(
                    "{base} is in another component. Between components, use a length link.",
                    base=match.base.Label,
                )
            )
    return found


def ties_of(matches: Iterable[Match], block: str, cut: bool) -> list[PlaneDistance]:
    return [
        tie
        for match in matches
        for tie in match.spec.ties(match.base.Name, block, match.base.Cut == cut)
    ]
