"""Keeps a shell's cavity one wall thickness within its host.

The solver holds the walls as they stand, so an edit of either block drives the other. A new
thickness is an edit of its own, in which the cavity gives way.
"""

from __future__ import annotations

from contextlib import suppress
from math import dist

from .. import storage
from ..document import units
from ..document.protocols import BlockObject
from ..document.structure import component_of
from ..errors import OrthoError, about
from ..model.constraints import fixed_span, missed_by
from ..model.planes import AXES, SHORTEST, TOLERANCE, Box, Length, Place, Side, Span, tidy
from ..model.rotations import Rotation, applied
from ..solids.shapes.definition import Values
from ..solids.shapes.shell import SHELL, insets
from ..storage.block import box_of
from ..text import tr
from .dependent_blocks import walls
from .groups import SolverGroup, group_of
from .solve import Request, solve_edit, with_holds, write
from .system import System


def cavity_box(host: BlockObject, around: Box, values: Values) -> Box:
    """For a host whose box is `around`."""
    inset, spans = insets(values), []
    for axis in AXES:
        low, high = (inset[Place(axis, side)] for side in (Side.MIN, Side.MAX))
        spans.append(Span(tidy(around[axis].min + low), tidy(around[axis].length - low - high)))
        if spans[-1].length < SHORTEST:
            message = tr(
                "walls of {thickness} leave no room in {label}, whose {axis} length is {length}.",
                thickness=units.show(values["thickness"]),
                label=host.Label,
                axis=axis.name,
                length=units.show(around[axis].length),
            )
            raise OrthoError(message)
    return tuple(spans)


def cavity_rotation(host: BlockObject, values: Values) -> Rotation:
    """Each block turns about its own centre, so the host's turn must not move the cavity's."""
    rotation, inset = storage.turn.rotation_of(host), insets(values)
    off = [inset[Place(axis, Side.MIN)] - inset[Place(axis, Side.MAX)] for axis in AXES]
    if dist(applied(rotation, off), off) > TOLERANCE:
        message = tr(
            "{label} is turned, so a side across its turn can be open only if the opposite one is.",
            label=host.Label,
        )
        raise OrthoError(message)
    return rotation


def refit_shell(block: BlockObject, values: Values) -> tuple[System, Request] | None:
    """The edit that gives a shell the walls that these values ask for. None if it has them."""
    if (host := storage.shell.host_of(block)) is None:
        return None
    with about(block.Label):
        cavity_rotation(host, values)
    ties = walls(host.Name, block.Name, insets(values))
    boxes = {each.Name: box_of(each) for each in (host, block)}
    if all(missed_by(tie, boxes) <= TOLERANCE for tie in ties):
        return None
    system = System(group_of(component_of(block)))
    system.freed.add(block.Name)
    thickness = units.show(values["thickness"])
    lead = tr("{label} cannot have walls of {thickness}.", label=block.Label, thickness=thickness)
    # An expression may be about to change the host as well.
    around = solve_edit(system, Request(lead)).solution.changed.get(host.Name, box_of(host))
    with about(block.Label):
        cavity_box(host, around, values)
    holds = [each for a in AXES for each in fixed_span(Length(host.Name, a), around[a])]
    request = Request(lead, ties, prefer=[Length(block.Name, axis) for axis in AXES])
    return system, with_holds(system, request, holds)


def follow_host(block: BlockObject) -> bool:
    """Give a shell its host's shape and turn, and put its walls right. True if that was needed."""
    if (host := storage.shell.host_of(block)) is None:
        return False
    with about(block.Label):
        if storage.extent.read(block):
            raise OrthoError(tr("its host decides how far it reaches. Clear its extent."))
        if storage.turn.read(block)[1]:
            raise OrthoError(tr("it turns with {label}. Turn that instead.", label=host.Label))
        before = storage.parameters.read_stored(block), storage.turn.rotation_of(block)
        values = storage.parameters.checked(
            SHELL, {}, {**before[0], **storage.shell.values_from(host)}
        )
        rotation = cavity_rotation(host, values)
    if edit := refit_shell(block, values):
        write(edit[0], solve_edit(*edit))
    if (values, rotation) == before:
        return edit is not None
    storage.parameters.store(block, SHELL, values)
    storage.turn.write_orientation(block, rotation)
    return True


def follow_thicknesses(group: SolverGroup) -> bool:
    """Before the solve of a recompute: one value may shrink both a host and its walls."""
    moved = False
    for block in group.followers if group.bindings else ():
        if block.ExpressionEngine and storage.shell.host_of(block):
            with suppress(OrthoError):  # `regenerate` meets the same fault.
                storage.parameters.evaluate_expressions(block)
                moved |= follow_host(block)
    return moved
