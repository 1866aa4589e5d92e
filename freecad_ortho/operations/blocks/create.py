"""Making and removing components and blocks."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from ... import storage
from ...document import roles, units
from ...document.host import append, or_active, undo_step
from ...document.names import check_name
from ...document.protocols import AnyObject, BlockObject, ComponentObject, Document
from ...document.roles import FINISHES, ROLES, Role
from ...document.structure import (
    check_document,
    ends,
    expect,
    expect_whole,
    holder,
    role,
)
from ...errors import OrthoError, about
from ...graphs import networkx
from ...model.new_box import LENGTH, Values, place, tied_values
from ...model.planes import AXES, MOST_BLOCKS, TOLERANCE, Axis, Box, tidy
from ...recompute.regenerate import regenerate_after_edit
from ...solids.shapes.definition import ShapeType
from ...solids.shapes.piece import Piece, at_origin
from ...solids.shapes.registry import shape_type
from ...solids.shapes.templates import FACING, turning_for
from ...storage.block import box_of, write_box
from ...storage.component import enrol
from ...storage.pattern_instance import leave_pattern, pattern_of, would_return
from ...text import tr
from ..links.create import create_link
from ..links.matches import Match, matches_in, ties_of
from .modify import write_shape


def make_component(name: str = "Component", doc: Document | None = None) -> ComponentObject:
    """Make an empty component in `doc`, else in the active document, else in a new one."""
    networkx()
    check_name(name)
    with about(name):
        check_document(doc)
    doc = or_active(doc)
    with undo_step(doc, tr("Make component")):
        solver = storage.solver.create(doc)
        return roles.create(Role.COMPONENT, doc, name, Solver=solver)


def add_block(
    part: ComponentObject,
    name: str,
    shape: str = "box",
    *,
    x: Any = None,
    y: Any = None,
    z: Any = None,
    on: Any = None,
    cut: bool = False,
    feature: str | None = None,
    **values: Any,
) -> BlockObject:
    """Add a block after the others.

    Each axis takes (min, max), a length, or a dict of min, mid, max and len: just what the matches
    in `on` leave open. Other keywords go to the shape, such as `axis`. A cylinder also takes
    `diameter` for its two lengths across, and `round=False` if they may come to differ. `feature`
    is the class that the block is meant to have, such as "blind_hole".
    """
    expect_whole(part)
    check_name(name)
    with about(name):
        matches = matches_in(on, part)
        piece, round = plan_block(shape, (x, y, z), matches, bool(cut), values)
        meant = storage.feature_class.checked_class(feature, bool(cut))
    with undo_step(part.Document, tr("Add block")):
        block = create_block(part, name, piece, matches, round)
        storage.feature_class.declare(block, meant)
    return block


def create_block(
    part: ComponentObject,
    name: str,
    piece: Piece,
    matches: Sequence[Match] = (),
    round: bool = True,
) -> BlockObject:
    """Write a block that has been checked. Call this within `internal_write`."""
    check_room(part)
    block = roles.create(Role.BLOCK, part.Document, name, Cut=piece.cut)
    storage.parameters.offer_shapes(block)
    write_box(block, piece.box)
    write_shape(block, piece.shape, dict(piece.values), round)
    enrol(part, [block])
    for match in matches:
        create_link(part, block, match)
    return block


def plan_block(
    shape: str, given: Sequence[Any], matches: Sequence[Match], cut: bool, values: Mapping[str, Any]
) -> tuple[Piece, bool]:
    """The block that `add_block` would make, and whether it may be kept round."""
    kind, values = shape_type(shape), dict(values)
    diameter, round = (
        values.pop(key, None) if kind.is_round else None for key in ("diameter", "round")
    )
    resting = (turning_for(m.spec, m.base.Cut) for m in matches if m.spec.own is None)
    turning = next(resting, {}) if FACING in kind.parameters else {}
    checked = storage.parameters.checked(kind, values, turning)
    across = Axis[checked["axis"]].others if kind.is_round else ()
    if diameter is not None:
        for axis in across:
            with about(axis.name.lower()):
                if LENGTH in _axis_values(given[axis]):
                    raise OrthoError(tr("{axis} is given a length and a diameter.", axis=axis.name))
    fixed = {**_proportioned(kind, checked, given, matches, cut), **kind.lengths(checked)}
    likely = [
        {LENGTH: units.size(diameter)} if diameter is not None and a in across else {} for a in AXES
    ]
    box = plan_box(given, matches, cut, fixed, likely)
    piece = Piece(0, box, cut, kind, tuple(checked.items()))
    if round or diameter is not None:
        _check_round(piece.box, across, diameter)
    at_origin(kind, piece.size, piece.values)
    return piece, round is None or bool(round)


def _proportioned(
    shape: ShapeType,
    values: Mapping[str, Any],
    given: Sequence[Any],
    matches: Sequence[Match],
    cut: bool,
) -> dict[Axis, float]:
    """Of two lengths that keep a ratio, the one that follows from the one given."""
    if (proportion := shape.proportion(values)) is None:
        return {}
    first, second, ratio = proportion
    ties, bases = ties_of(matches, "", cut), {m.base.Name: box_of(m.base) for m in matches}
    for known, other, factor in ((first, second, ratio), (second, first, 1 / ratio)):
        with suppress(OrthoError):
            span = place(known, tied_values(ties, bases, known), _axis_values(given[known]))
            return {other: tidy(span.length * factor)}
    return {}


def plan_box(
    given: Sequence[Any],
    matches: Sequence[Match],
    cut: bool,
    fixed: Mapping[Axis, float],
    otherwise: Sequence[Values],
) -> Box:
    """A new block's box. What is left open on an axis is taken from `fixed`, then `otherwise`."""
    ties = ties_of(matches, "", cut)
    bases = {match.base.Name: box_of(match.base) for match in matches}
    spans = []
    for axis in AXES:
        tied = tied_values(ties, bases, axis)
        with about(axis.name.lower()):
            own = dict(_axis_values(given[axis]))
        spare = {**otherwise[axis], **({LENGTH: fixed[axis]} if axis in fixed else {})}
        for key in sorted(spare, key=lambda key: key != LENGTH):
            if len(tied) + len(own) < 2 and key not in (*tied, *own):
                own[key] = spare[key]
        spans.append(place(axis, tied, own))
        if axis in fixed and abs(spans[axis].length - fixed[axis]) > TOLERANCE:
            raise OrthoError(
                tr(
                    "its shape is {fixed} long along {axis}, not {given}. "
                    "Leave that length out, or choose a link that leaves it open.",
                    fixed=units.show(fixed[axis]),
                    axis=axis.name,
                    given=units.show(spans[axis].length),
                )
            )
    return tuple(spans)


def adopt(part: ComponentObject, block: BlockObject) -> None:
    """Put a block that is in no component, such as a pasted one, into this component."""
    expect_whole(part)
    if holder(expect(block, Role.BLOCK)) is not None or block.Document != part.Document:
        raise OrthoError(
            tr(
                "{label} is in a component already, or in another document. Copy it here first.",
                label=block.Label,
            )
        )
    if storage.block.read(block).mirrored:
        message = tr(
            "{label} is a mirror image. Copy its original, and mirror that.", label=block.Label
        )
        raise OrthoError(message)
    check_room(part)
    with undo_step(part.Document, tr("Add block")):
        stray = block.Solver
        leave_pattern(block)
        enrol(part, [block])
        if stray is not None and not stray.InList:
            part.Document.removeObject(stray.Name)
        for link in block.InList:
            is_loose = role(link) == Role.LINK and holder(link) is None
            if is_loose and all(end and holder(end) == part for end in ends(link)):
                append(part, "Links", link)


def remove(obj: AnyObject) -> None:
    """Remove one of Ortho's objects, such as a block or a fillet, with what exists only for it.

    A block takes its links and its copies along. The other blocks stay where they are, except that
    extents are worked out again.
    """
    serving = (name for name, each in ROLES.items() if each.serves)
    doc = expect(
        obj,
        Role.BLOCK,
        Role.LINK,
        Role.LENGTH_LINK,
        Role.COMPONENT,
        Role.PATTERN,
        *FINISHES,
        Role.PAIR,
        *serving,
    ).Document
    if role(obj) == Role.BLOCK and (pattern := pattern_of(obj)) is not None:
        raise would_return(pattern, obj)
    part = holder(obj) if role(obj) == Role.BLOCK else None
    with undo_step(doc, tr("Delete")):
        doc.removeObject(obj.Name)
        if part is not None:
            regenerate_after_edit(part)


def check_room(part: ComponentObject, count: int = 1) -> None:
    """Refuse `count` more blocks if they would take a component past the limit."""
    if part.LastNumber + count > MOST_BLOCKS and len(part.Blocks) + count > MOST_BLOCKS:
        raise OrthoError(
            tr(
                "{label} cannot have more than {most} blocks. Use several components.",
                label=part.Label,
                most=MOST_BLOCKS,
            )
        )


def _axis_values(given: Any) -> Values:
    if given is None:
        return {}
    if isinstance(given, tuple | list):
        if len(given) != 2:
            raise OrthoError(tr("give (min, max), a length, or a dict of min, mid, max and len."))
        given = {"min": given[0], "max": given[1]}
    if not isinstance(given, Mapping):
        given = {LENGTH: given}
    for key in given.keys() - {"min", "mid", "max", LENGTH}:
        raise OrthoError(tr("{key} is not min, mid, max or len.", key=repr(key)))
    return {
        key: units.size(value) if key == LENGTH else units.millimetres(value)
        for key, value in given.items()
    }


def _check_round(box: Box, across: Sequence[Axis], diameter: Any) -> None:
    sizes = [box[axis].length for axis in across]
    sizes += [] if diameter is None else [units.size(diameter)]
    if max(sizes) - min(sizes) > TOLERANCE:
        raise OrthoError(
            tr(
                "it cannot be round, with lengths of {least} and {most} across.",
                least=units.show(min(sizes)),
                most=units.show(max(sizes)),
            )
        )
