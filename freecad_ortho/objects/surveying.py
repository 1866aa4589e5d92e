"""A component's blocks and solid as they are now, for the questions that need both."""

from __future__ import annotations

from functools import partial
from typing import Any

import Part
from FreeCAD import Placement

from ..errors import OrthoError, about
from ..solids.cells import DESIGN, MACHINING, CellularModel
from ..solids.pieces import Piece
from ..solids.survey import Survey
from ..text import tr
from .host import Object
from .pieces import pieces_of
from .structure import expect_whole


def blocks_of(part: Object, pieces: list[Piece]) -> list[Object]:
    """The block that each piece comes from."""
    by_number = {block.Number: block for block in part.Blocks}
    return [by_number[piece.number] for piece in pieces]


def up_to_date(part: Object) -> Object:
    """Recompute if anything is due. Refused for a component in error."""
    doc = expect_whole(part).Document
    if not doc.Recomputing and any("Touched" in obj.State for obj in doc.Objects):
        doc.recompute()
    if not part.isValid():
        raise OrthoError(
            tr("{label} is in error: {why}", label=part.Label, why=part.getStatusString())
        )
    return part


def survey_of(part: Object) -> tuple[Survey, list[Object]]:
    """The survey of a component that is up to date, and the block of each of its pieces."""
    pieces = pieces_of(part)
    owners = [[(int(n), f) for n, f in map(_halves, text.split())] for text in part.FaceOwners]
    # A shape that is read now stays as it is through later edits.
    with about(part.Label):
        return Survey(pieces, owners, partial(unplaced, part.Shape)), blocks_of(part, pieces)


def _halves(owner: str) -> list[str]:
    return owner.split(":", 1)


def unplaced(shape: Part.Shape) -> Part.Shape:
    """A component's shape in its own coordinates, without the names that make its faces slow."""
    if shape.isNull():
        return Part.Shape()
    plain = shape.transformed(shape.Placement.inverse().Matrix)
    plain.Placement = Placement()
    if getattr(plain, "ElementMapSize", 0):
        plain.ElementMap = {}
    return plain


def cells(part: Object, machining: Any = None) -> CellularModel:
    """The cellular model of a component as it is now, in its own coordinates.

    With a machining view, cells have owners in both views and can be checked for consistency.
    """
    pieces = pieces_of(up_to_date(part))
    views = {DESIGN: list(zip(blocks_of(part, pieces), pieces, strict=True))}
    if machining is not None:
        if not hasattr(machining, "_entries"):
            raise OrthoError(tr("This needs a view from machining_view."))
        views[MACHINING] = machining._entries()
    with about(part.Label):
        return CellularModel(views)
