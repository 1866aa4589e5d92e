"""Hollowing a block to one wall thickness."""

from __future__ import annotations

from typing import Any

from .. import storage
from ..document.host import undo_step
from ..document.names import check_name
from ..document.protocols import BlockObject
from ..document.roles import Role
from ..document.structure import as_list, component_of, expect
from ..errors import OrthoError, about
from ..recompute.regenerate import regenerate_after_edit
from ..recompute.shell import cavity_box, cavity_rotation
from ..solids.shapes.piece import Piece, at_origin
from ..solids.shapes.shell import SHELL
from ..storage.block import box_of
from ..text import tr
from .blocks.create import create_block


def shell(
    block: BlockObject, thickness: Any, openings: Any = (), *, name: str = "Shell"
) -> BlockObject:
    """Hollow a block, and return the cut that does it, whose `Thickness` stays editable.

    `openings` are the block's sides that get no wall, such as "ZMax" or ["XMin", "XMax"]. The
    cavity follows the block's size and corner radius.
    """
    part = component_of(expect(block, Role.BLOCK))
    check_name(name)
    with about(name):
        piece = plan_shell(block, thickness, openings)
    with undo_step(part.Document, tr("Shell")):
        cavity = create_block(part, name, piece)
        storage.shell.write(cavity, block)
        regenerate_after_edit(part)
    return cavity


def plan_shell(host: BlockObject, thickness: Any, openings: Any) -> Piece:
    """The cut that `shell` would make, before it turns with its host."""
    for other in storage.shell.shells_of(host):
        words = {"label": host.Label, "other": other.Label}
        raise OrthoError(tr("{other} hollows {label} already. Edit that instead.", **words))
    if thickness is None:
        raise OrthoError(tr("give the thickness of its walls."))
    given = {"thickness": thickness, "openings": [] if openings is None else as_list(openings)}
    values = storage.parameters.checked(SHELL, given, storage.shell.values_from(host))
    piece = Piece(0, cavity_box(host, box_of(host), values), True, SHELL, tuple(values.items()))
    cavity_rotation(host, values)
    at_origin(SHELL, piece.size, piece.values)
    return piece
