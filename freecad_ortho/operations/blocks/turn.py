"""Turning a block's solid about the centre of its box."""

from __future__ import annotations

from typing import Any

from ... import storage
from ...document.host import expressions, undo_step
from ...document.protocols import BlockObject
from ...document.roles import Role
from ...document.structure import component_of, expect
from ...errors import OrthoError, about
from ...model import rotations
from ...model.planes import Axis
from ...recompute.regenerate import regenerate_after_edit
from ...solids.shapes.piece import Piece
from ...solids.shapes.turning import turned
from ...storage.pattern_instance import original_of
from ...storage.pieces import unturned_piece
from ...text import tr


def turn(block: BlockObject, axis: str, angle: Any) -> None:
    """Turn a block's solid by `angle` degrees, right-handed, about the centre of its box.

    This takes the place of an earlier turn. Links still see the unturned box. The block gets the
    properties `TurnAxis` and `TurnAngle`.
    """
    block = original_of(expect(block, Role.BLOCK))
    about_axis, degrees = _checked(block, axis, angle)
    with undo_step(block.Document, tr("Turn block")):
        if degrees != storage.turn.read(block)[1] and storage.turn.ANGLE.name in expressions(block):
            block.setExpression(storage.turn.ANGLE.name, None)
        storage.turn.write(block, about_axis, degrees)
        regenerate_after_edit(component_of(block))


def preview_turn(block: BlockObject, axis: Any, angle: Any) -> Piece:
    """The block as `turn` would leave it, or its refusal."""
    return turned(
        unturned_piece(block), rotations.about(*_checked(original_of(block), axis, angle))
    )


def _checked(block: BlockObject, axis: Any, angle: Any) -> tuple[Axis, float]:
    component_of(block)
    with about(block.Label):
        about_axis, degrees = Axis.parse(axis), storage.parameters.KINDS["angle"].read(angle)
        for prop in (storage.turn.AXIS, storage.turn.ANGLE):
            if storage.parameters.is_shape_property(block, prop.name):
                raise OrthoError(tr("its template has a {name} of its own.", name=prop.name))
        extent = storage.extent.read(block)
        is_reaching = extent and not storage.extent.has_own_length(extent)
        if (
            extent
            and is_reaching
            and degrees % 360
            and storage.extent.axis_of(extent) is not about_axis
        ):
            raise storage.extended_piece.turned_across()
    return about_axis, degrees


def assign(block: BlockObject, prop: str, value: Any) -> None:
    """The edit that assigning to TurnAxis or TurnAngle stands for."""
    axis, angle = storage.turn.read(block)
    turn(block, *((value, angle) if prop == storage.turn.AXIS.name else (axis.name, value)))
