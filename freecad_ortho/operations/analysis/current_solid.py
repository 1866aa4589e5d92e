"""A component's blocks and solid as they are now, for the questions that need both."""

from __future__ import annotations

from typing import Any

from ...document.protocols import BlockObject, ComponentObject
from ...errors import OrthoError, about
from ...solids.analysis.cells import DESIGN, MACHINING, CellularModel
from ...solids.analysis.exposed_faces import ExposedFaces
from ...solids.shapes.piece import Piece
from ...storage.component import sharp_solid
from ...storage.pieces import pieces_of
from ...text import tr
from ..up_to_date import up_to_date


def blocks_of(part: ComponentObject, pieces: list[Piece]) -> list[BlockObject]:
    """The block that each piece comes from."""
    by_number = {block.Number: block for block in part.Blocks}
    return [by_number[piece.number] for piece in pieces]


def exposed_faces_of(part: ComponentObject) -> tuple[ExposedFaces, list[BlockObject]]:
    """The exposed faces of a component's blocks before any finish, and the block of each piece."""
    pieces, known = pieces_of(part), part.Proxy.exposed_faces
    if known is None or known.pieces != pieces:
        shape, owners = sharp_solid(part, pieces)
        with about(part.Label):
            known = part.Proxy.exposed_faces = ExposedFaces(pieces, owners, shape)
    return known, blocks_of(part, pieces)


def cells(part: ComponentObject, machining: Any = None) -> CellularModel:
    """The cellular model of a component as it is now. docs/validity.md lists its queries.

    Given a `machining` view, cells have owners in both views and can be checked for consistency.
    """
    pieces = pieces_of(up_to_date(part))
    views = {DESIGN: list(zip(blocks_of(part, pieces), pieces, strict=True))}
    if machining is not None:
        if not hasattr(machining, "_entries"):
            raise OrthoError(tr("This needs a view from machining_view."))
        views[MACHINING] = machining._entries()
    with about(part.Label):
        return CellularModel(views)
