"""Moves blocks to where an extent or a pattern puts them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from .. import storage
from ..document.protocols import BlockObject
from ..document.roles import Role
from ..document.structure import component_of, links_at
from ..model.constraints import Constraint, fixed_span
from ..model.planes import TOLERANCE, Axis, Length, Span
from ..solids.shapes.definition import PLAIN
from ..storage.block import box_of, has_diameter, write_box
from ..storage.pattern_instance import pattern_of
from ..text import tr
from .groups import SolverGroup
from .solve import Request, pending_boxes, solve_edit, write
from .system import System

Targets = dict[BlockObject, dict[Axis, Span]]
"""Where blocks are to be."""


def placing(
    group: SolverGroup,
    targets: Mapping[BlockObject, Mapping[Axis, Span]],
    held: Sequence[BlockObject],
    *taken: Axis,
) -> tuple[System, Request]:
    """The edit that puts blocks where their extents lead, while what they derive from is `held`.

    On the `taken` axes their own links give way.
    """
    system, constraints = System(group), list[Constraint]()
    for block, spans in targets.items():
        system.taken |= {(block.Name, axis) for axis in taken}
        for axis, span in spans.items():
            system.placed.add((block.Name, axis))
            constraints += fixed_span(Length(block.Name, axis), span)
    axes, first = {axis for _, axis in system.placed}, next(iter(targets))
    lead = tr("{label} cannot go where it belongs.", label=first.Label)
    boxes = {**system.boxes, **pending_boxes(group, lead)}
    for name in {block.Name for block in (*held, component_of(first).Blocks[0])}:
        for axis in axes:
            if (name, axis) not in system.placed:
                constraints += fixed_span(Length(name, axis), boxes[name][axis])
    return system, Request(lead, constraints)


def move(group: SolverGroup, targets: Targets, held: Iterable[BlockObject]) -> list[BlockObject]:
    """Put blocks where their extents lead, with what is linked to them. Gives those that moved."""
    off = misplaced(targets)
    if not write_if_loose(off):
        system, request = placing(group, off, list(held))
        write(system, solve_edit(system, request))
    return list(off)


def misplaced(targets: Targets) -> Targets:
    """The targets that are not met."""
    off = Targets()
    for block, spans in targets.items():
        box = box_of(block)
        if changes := {axis: span for axis, span in spans.items() if not _is_at(box[axis], span)}:
            off[block] = changes
    return off


def write_if_loose(targets: Targets) -> bool:
    """Meet the targets without the solver, if nothing else has a say in any of them."""
    if not all(_is_loose(*each) for each in targets.items()):
        return False
    for block, spans in targets.items():
        write_box(block, tuple(spans.get(axis, box_of(block)[axis]) for axis in Axis))
    return True


def _is_at(span: Span, other: Span) -> bool:
    return max(abs(span.min - other.min), abs(span.length - other.length)) <= TOLERANCE


def _is_loose(block: BlockObject, changes: Mapping[Axis, Span]) -> bool:
    """Whether nothing else has a say on these axes, so that the solver is not needed."""
    is_copy = pattern_of(block) is not None
    if block.ExpressionEngine or not storage.block.read(block).locked.isdisjoint(changes):
        return False
    if any(
        is_copy or link.OrthoType != Role.LINK or link.Base == block for link in links_at(block)
    ):
        return False
    if is_copy or (block.ShapeType in PLAIN and not has_diameter(block)):
        return True
    resized = {a for a, span in changes.items() if span.length != box_of(block)[a].length}
    return resized <= {storage.block.read(block).axis} and not any(
        axis in resized for axis in storage.stored_shape.fixed_lengths(block)
    )
