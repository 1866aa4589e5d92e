"""Changing links and length links that exist, and the edit that any new ties stand for."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from ...document.host import expressions, put
from ...document.protocols import AnyObject, BlockObject, LengthLinkObject, LinkObject
from ...document.roles import Role
from ...document.structure import component_of, expect, expect_length, whole_ends
from ...document.units import millimetres
from ...document.units import ratio as read_ratio
from ...errors import ConflictError, OrthoError, about
from ...model.constraints import FixedLength, FixedPlane, LengthRatio
from ...model.links import OFFSET, LinkSpec, nearest_spec
from ...model.planes import PLACES, Length, Place, Plane, Side
from ...recompute.edit import Outcome, applied
from ...recompute.groups import group_of, joined
from ...recompute.solve import Request, solve_edit, with_holds
from ...recompute.system import System
from ...storage.link import relabel, spec_properties
from ...storage.pattern import spreading
from ...text import tr
from .matches import Match, matches_in, ties_of

Edit = tuple[System, Request]


def set_link(link: LinkObject, match: Match) -> Outcome:
    """Change a link's kind, planes, distance or base. Blocks move or stretch to meet it."""
    block = whole_ends(expect(link, Role.LINK))[1]
    with applied(*tying(block, [match], [link]), tr("Change link")) as outcome:
        if "Distance" in expressions(link) and match.spec.distance != link.Distance.Value:
            link.setExpression("Distance", None)
        for prop, value in {"Base": match.base, **spec_properties(match.spec)}.items():
            put(link, prop, value)
        relabel(link)
    return outcome


def set_length_link(link: LengthLinkObject, ratio: Any = None, offset: Any = None) -> Outcome:
    """Change a length link's ratio or offset. The target takes its new value."""
    source, target = whole_ends(expect(link, Role.LENGTH_LINK))
    return rewrite_length_link(
        link, (source, link.SourceAxis), (target, link.TargetAxis), ratio, offset
    )


def rewrite_length_link(
    link: LengthLinkObject, source: Any, target: Any, ratio: Any, offset: Any
) -> Outcome:
    given = [prop for prop, value in (("Ratio", ratio), ("Offset", offset)) if value is not None]
    ratio = link.Ratio if ratio is None else ratio
    offset = link.Offset if offset is None else offset
    edit, values = proportioning(source, target, ratio, offset, [link])
    with applied(*edit, tr("Change length link")) as outcome:
        for prop in given:
            link.setExpression(prop, None)
        for prop, value in values.items():
            put(link, prop, value)
        relabel(link)
    return outcome


def tying(block: BlockObject, on: Any, dropped: Collection[AnyObject] = ()) -> Edit:
    """The edit that makes a block meet these matches, once the `dropped` links are gone."""
    component = component_of(block)
    with about(block.Label):
        matches = matches_in(on, component)
        if any(match.base == block for match in matches):
            raise OrthoError(tr("a block cannot be linked to itself."))
    system = System(group_of(component), dropped=dropped)
    lead = tr("{label} cannot be linked like that.", label=block.Label)
    ties = ties_of(matches, block.Name, block.Cut)
    for pattern in (each for tie in ties for each in spreading(block, tie.other.axis)):
        words = {"label": block.Label, "pattern": pattern.Label}
        why = tr("{pattern} places {label}. Edit the pattern, or what it follows.", **words)
        raise ConflictError(f"{lead} {why}", [block])
    own = [Length(block.Name, axis) for axis in sorted({tie.other.axis for tie in ties})]
    request = Request(lead, ties, own)
    # The earliest block would stay. But it is this block that was asked to go somewhere.
    order = list(system.boxes)
    later_bases = {
        tie.base.axis: tie.base.block
        for tie in ties
        if order.index(tie.base.block) > order.index(block.Name)
    }
    holds = [
        FixedPlane(Plane(base, axis, Side.MIN), system.boxes[base][axis].min)
        for axis, base in later_bases.items()
    ]
    return system, with_holds(system, request, holds)


def proportioning(
    source: Any, target: Any, ratio: Any, offset: Any, dropped: Collection[AnyObject] = ()
) -> tuple[Edit, dict[str, Any]]:
    """The edit that makes a length link hold, and the link's properties."""
    (first, source_length), (second, target_length) = expect_length(source), expect_length(target)
    with about(second.Label):
        if first.Document != second.Document:
            raise OrthoError(tr("{label} is in another document.", label=first.Label))
        if source_length == target_length:
            raise OrthoError(tr("a length cannot be linked to itself."))
        constraint = LengthRatio(
            source_length, target_length, read_ratio(ratio), millimetres(offset)
        )
    system = System(joined(component_of(first), component_of(second)), dropped=dropped)
    lead = tr(
        "The {own} length of {target} cannot follow the {axis} length of {source}.",
        own=target_length.axis.name,
        target=second.Label,
        axis=source_length.axis.name,
        source=first.Label,
    )
    # An expression that has not been recomputed yet may be about to change the source.
    boxes = {**system.boxes, **solve_edit(system, Request(lead)).solution.changed}
    stays = FixedLength(source_length, boxes[first.Name][source_length.axis].length)
    values = {
        "Source": first,
        "SourceAxis": source_length.axis.name,
        "Target": second,
        "TargetAxis": target_length.axis.name,
        "Ratio": constraint.ratio,
        "Offset": constraint.offset,
    }
    return (system, Request(lead, [constraint, stays])), values


def with_property(spec: LinkSpec, prop: str, value: Any) -> LinkSpec:
    if prop == "Base":
        return spec
    if prop == "Kind":
        return nearest_spec(value, spec.plane, spec)
    if prop == "BasePlane":
        return nearest_spec(spec.kind, PLACES[value], spec)
    if (prop == "Flush") == (spec.kind == OFFSET):
        raise OrthoError(tr("this kind of link has no {prop}.", prop=prop))
    if prop == "Flush":
        return replace(spec, flush=tuple(map(Place.parse, value)))
    if prop == "OwnPlane":
        return replace(spec, own=PLACES[value])
    return replace(spec, distance=millimetres(value))
