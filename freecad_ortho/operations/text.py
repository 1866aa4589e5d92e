"""Text, raised or sunk, as a block."""

from __future__ import annotations

from typing import Any

from ..document import units
from ..document.host import undo_step
from ..document.names import check_name
from ..document.protocols import BlockObject, ComponentObject
from ..document.structure import expect_whole
from ..errors import OrthoError, about
from ..model.planes import AXES, FACES, Axis
from ..solids.shapes.definition import Values
from ..solids.shapes.piece import Piece
from ..solids.shapes.templates import FACING, turning_for
from ..solids.shapes.text import TEXT
from ..storage import parameters
from ..text import tr
from .blocks.create import create_block, plan_block
from .face_sketch import check_square
from .links.matches import Match, matches_in, offset, ties_of


def add_text(
    part: ComponentObject,
    name: str,
    text: str,
    on: Any,
    *,
    height: Any = 5,
    depth: Any = 0.5,
    cut: bool = False,
    align: str = "center",
    direction: str = "right",
    font: str | None = None,
) -> BlockObject:
    """Add a block of raised text, or with `cut` sunk text. Its `Text` property stays editable.

    `on` gives the face, and the text is centred on that wherever `on` leaves its place open.
    `height` is that of a capital. It reads towards "right", "up", "left" or "down". `font` is the
    path of a .ttf file, in place of the one that comes with FreeCAD.
    """
    expect_whole(part)
    check_name(name)
    values = {"text": text, "height": height, "align": align, "direction": direction, "font": font}
    with about(name):
        piece, matches = plan_text(matches_in(on, part), depth, bool(cut), values)
    with undo_step(part.Document, tr("Add text")):
        return create_block(part, name, piece, matches)


def plan_text(
    matches: list[Match], depth: Any, cut: bool, values: Values
) -> tuple[Piece, list[Match]]:
    """The block that `add_text` would make, and the links that would place it."""
    resting = next((match for match in matches if match.spec.own is None), None)
    if resting is None:
        raise OrthoError(tr('it needs a face to lie on, such as center_face(base, "ZMax").'))
    check_square(resting.base, resting.spec.plane)
    parameters.read(TEXT.parameters[0], values["text"])
    with about(tr("depth")):
        depth = units.size(depth)
    facing = turning_for(resting.spec, resting.base.Cut)[FACING.name]
    normal, ties = FACES[facing].axis, ties_of(matches, "", cut)
    tied = {axis: {tie.other.side for tie in ties if tie.base.axis == axis} for axis in AXES}
    matches = [*matches, *(_centred(resting, axis) for axis in AXES if not tied[axis])]
    given = [depth if axis == normal and len(tied[axis]) == 1 else None for axis in AXES]
    piece, _ = plan_block(TEXT.name, given, matches, cut, {**values, FACING.name: facing})
    return piece, matches


def _centred(resting: Match, axis: Axis) -> Match:
    return offset(resting.base, f"{axis.name}Mid", f"{axis.name}Mid", 0)
