"""A component's blocks and solid as they are now, for the questions that need both."""

from __future__ import annotations

from typing import Any

from ...errors import OrthoError, about
from ...solids.analysis.cells import DESIGN, MACHINING, CellularModel
from ...solids.analysis.exposed_faces import Survey
from ...solids.shapes.piece import Piece
from ...text import tr
from ..blocks.asking import check_sound
from ..blocks.pieces import pieces_of
from ..document.host import Object, is_touched
from ..document.structure import expect_whole


def blocks_of(part: Object, pieces: list[Piece]) -> list[Object]:
    """The block that each piece comes from."""
    by_number = {block.Number: block for block in part.Blocks}
    return [by_number[piece.number] for piece in pieces]


def up_to_date(part: Object) -> Object:
    """Recompute if anything is due. Refused if the component, or what it reads, is in error."""
    doc = expect_whole(part).Document
    is_due = not doc.Recomputing and any(map(is_touched, doc.Objects))
    if is_due:
        doc.recompute()
    if is_due or not part.isValid():
        check_sound(part)
    return part


def survey_of(part: Object) -> tuple[Survey, list[Object]]:
    """The survey of a component's blocks as they are, and the block of each of its pieces."""
    pieces = pieces_of(part)
    survey = getattr(part.Proxy, "survey", None)
    if survey is None or survey.pieces != pieces:
        with about(part.Label):
            survey = part.Proxy.survey = _survey(part, pieces)
    return survey, blocks_of(part, pieces)


def _survey(part: Object, pieces: list[Piece]) -> Survey:
    is_stored = part.Proxy._built is None and part.isValid()
    if is_stored and not any(map(is_touched, (part, *part.Blocks))):
        # A file that has just been opened need not be built again.
        halves = ([each.split(":", 1) for each in text.split()] for text in part.FaceOwners)
        owners = [[(int(number), face) for number, face in some] for some in halves]
        return Survey(pieces, owners, part.Shape)
    built = part.Proxy.built(part, pieces)
    return Survey(pieces, built.owners, built.shape)


def cells(part: Object, machining: Any = None) -> CellularModel:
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
