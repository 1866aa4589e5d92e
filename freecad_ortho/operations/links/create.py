"""New links and length links between blocks that exist."""

from __future__ import annotations

from typing import Any

from ...document import roles
from ...document.host import append
from ...document.protocols import (
    BlockObject,
    ComponentObject,
    LengthLinkObject,
    LinkObject,
)
from ...document.roles import Role
from ...document.structure import component_of, expect, links_at
from ...document.units import show
from ...errors import OrthoError
from ...model.constraints import PlaneDistance, as_it_stands
from ...model.planes import TOLERANCE
from ...recompute.edit import Outcome, applied, preview
from ...recompute.system import System
from ...storage.link import relabel, show_what_applies, spec_properties
from ...text import tr
from .matches import Match, matches_in
from .modify import proportioning, tying


def add_link(block: BlockObject, match: Match, move: bool = False) -> LinkObject:
    """Link a block to the base of a match, and return the link.

    It is refused where blocks would have to change, unless `move`. Then this block moves, or
    stretches if its other links hold it.
    """
    system, request = tying(expect(block, Role.BLOCK), [match])
    for tie in () if move else request.constraints:
        if isinstance(tie, PlaneDistance):
            _check_holds(system, tie)
    with applied(system, request, tr("Add link")):
        return create_link(component_of(block), block, match)


def preview_link(block: BlockObject, match: Match, instead_of: LinkObject | None = None) -> Outcome:
    """The Outcome of adding this link with `move`, or of changing the link `instead_of` to it.

    Nothing changes.
    """
    dropped = [] if instead_of is None else [expect(instead_of, Role.LINK)]
    return preview(*tying(expect(block, Role.BLOCK), [match], dropped))


def move_block(block: BlockObject, on: Any) -> list[LinkObject]:
    """Put a block on another face or base. The new links, returned, replace those that placed it.

    Blocks that rest on this one come along.
    """
    old, component = placing_links(expect(block, Role.BLOCK)), component_of(block)
    with applied(*tying(block, on, old), tr("Move block")):
        for link in old:
            block.Document.removeObject(link.Name)
        return [create_link(component, block, match) for match in matches_in(on, component)]


def placing_links(block: BlockObject) -> list[LinkObject]:
    """The links that put a block on its bases."""
    return [link for link in links_at(block) if link.OrthoType == Role.LINK and link.Block == block]


def link_lengths(
    source: tuple[BlockObject, str],
    target: tuple[BlockObject, str],
    ratio: Any = 1,
    offset: Any = 0,
) -> LengthLinkObject:
    """Keep target = ratio * source + offset, and return the length link.

    Each length is such as (block, "X"), and they may be in two components. The target takes its new
    value at once.
    """
    edit, values = proportioning(source, target, ratio, offset)
    with applied(*edit, tr("Link lengths")):
        return create_length_link(**values)


def create_length_link(**values: Any) -> LengthLinkObject:
    """Write a length link that holds, from its properties."""
    source, target = values["Source"], values["Target"]
    link = roles.create(Role.LENGTH_LINK, source.Document, "LengthLink", **values)
    relabel(link)
    # One between components belongs to neither, so a copy of either is independent.
    if (component := component_of(source)) == component_of(target):
        append(component, "Links", link)
    return link


def create_link(component: ComponentObject, block: BlockObject, match: Match) -> LinkObject:
    values = spec_properties(match.spec)
    link = roles.create(Role.LINK, block.Document, "Link", Base=match.base, Block=block, **values)
    relabel(link)
    show_what_applies(link)
    append(component, "Links", link)
    return link


def _check_holds(system: System, tie: PlaneDistance) -> None:
    standing = as_it_stands(tie, system.boxes)
    assert isinstance(standing, PlaneDistance)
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
