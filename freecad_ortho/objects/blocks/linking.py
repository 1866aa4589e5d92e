"""New links and length links between blocks that exist."""

from __future__ import annotations

from typing import Any

from ...errors import OrthoError
from ...model.constraints import Tie
from ...model.planes import TOLERANCE
from ...text import tr
from ..document.host import Object, append
from ..document.labels import relabel
from ..document.lengths import show
from ..document.structure import BLOCK, LINK, component_of, expect, links_at
from ..link import LengthLink, Link, show_what_applies
from ..solving.applying import Outcome, applied, preview
from ..solving.system import System, joint_properties
from .matches import Match, matches_in
from .relinking import proportioning, tying


def add_link(block: Object, match: Match, move: bool = False) -> Object:
    """Link a block to the base of a match, and return the link.

    It is refused where blocks would have to change, unless `move`. Then this block moves, or
    stretches if its other links hold it.
    """
    system, request = tying(expect(block, BLOCK), [match])
    for tie in () if move else request.rules:
        if isinstance(tie, Tie):
            _check_holds(system, tie)
    with applied(system, request, tr("Add link")):
        return create_link(component_of(block), block, match)


def preview_link(block: Object, match: Match, instead_of: Object | None = None) -> Outcome:
    """The Outcome of adding this link with `move`, or of changing the link `instead_of` to it.

    Nothing changes.
    """
    dropped = [] if instead_of is None else [expect(instead_of, LINK)]
    return preview(*tying(expect(block, BLOCK), [match], dropped))


def move_block(block: Object, on: Any) -> list[Object]:
    """Put a block on another face or base. The new links, returned, replace those that placed it.

    Blocks that rest on this one come along.
    """
    old, component = placing_links(expect(block, BLOCK)), component_of(block)
    with applied(*tying(block, on, old), tr("Move block")):
        for link in old:
            block.Document.removeObject(link.Name)
        return [create_link(component, block, match) for match in matches_in(on, component)]


def placing_links(block: Object) -> list[Object]:
    """The links that put a block on its bases."""
    return [link for link in links_at(block) if link.OrthoType == LINK and link.Block == block]


def link_lengths(
    source: tuple[Object, str], target: tuple[Object, str], ratio: Any = 1, offset: Any = 0
) -> Object:
    """Keep target = ratio * source + offset, and return the length link.

    Each length is such as (block, "X"), and they may be in two components. The target takes its new
    value at once.
    """
    edit, values = proportioning(source, target, ratio, offset)
    with applied(*edit, tr("Link lengths")):
        link = LengthLink.create(source[0].Document, LengthLink.ROLE, **values)
        relabel(link)
        # One between components belongs to neither, so a copy of either is independent.
        if (component := component_of(source[0])) == component_of(target[0]):
            append(component, "Links", link)
    return link


def create_link(component: Object, block: Object, match: Match) -> Object:
    values = joint_properties(match.joint)
    link = Link.create(block.Document, Link.ROLE, Base=match.base, Block=block, **values)
    relabel(link)
    show_what_applies(link)
    append(component, "Links", link)
    return link


def _check_holds(system: System, tie: Tie) -> None:
    standing = system.as_it_stands(tie)
    assert isinstance(standing, Tie)
    if abs(gap := tie.distance - standing.distance) > TOLERANCE:
        raise OrthoError(
            tr(
                "{block} cannot be linked to {base} where it is: its {plane} would have to move "
                "by {gap}. Allow it to move (move=True), or choose a link that holds already.",
                block=system.objects[tie.other.block].Label,
                base=system.objects[tie.base.block].Label,
                plane=tie.other.place,
                gap=show(gap),
            )
        )
