"""A component as the document stores it: its blocks, its solid, and who owns each face."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

import Part
from FreeCAD import Placement

from ..document.caches import per_object
from ..document.host import append, is_touched, put
from ..document.properties import INTERNAL, Property
from ..document.protocols import BlockObject, ComponentObject
from ..document.structure import finishes_in
from ..errors import KernelError, about
from ..solids.brep import NamedSolid, build
from ..solids.ownership import Owner
from ..solids.shapes.piece import Piece
from ..text import tr_noop
from . import overall_size
from .finish import finishes_of
from .pieces import pieces_of

PROPERTIES = (
    Property("Blocks", "LinkListGlobal", "Ortho", tr_noop("The blocks, in order"), INTERNAL),
    Property("Links", "LinkListGlobal", "Ortho", tr_noop("The links between them"), INTERNAL),
    Property(
        "Finishes",
        "LinkListGlobal",
        "Ortho",
        tr_noop("The fillets and chamfers, in order"),
        INTERNAL,
    ),
    Property("Solver", "LinkGlobal", "Ortho", tr_noop("What solves the blocks"), INTERNAL),
    Property("LastNumber", "Integer", "Ortho", tr_noop("The newest block's number"), INTERNAL),
    Property(
        "FaceOwners",
        "StringList",
        "Ortho",
        tr_noop("For each face, the blocks and surfaces that it lies on"),
        (*INTERNAL, "Output"),
    ),
    *overall_size.PROPERTIES,
)


def enrol(part: ComponentObject, new: Sequence[BlockObject], after: Collection[str] = ()) -> None:
    """Number blocks and put them in the component: last, or after the last of those named.

    One that an undo has dropped keeps its number, which a redo may count on.
    """
    order = part.Blocks if after else []
    taken = {0, *(block.Number for block in order)}
    last = max(part.LastNumber, *(block.Number for block in new)) if after else part.LastNumber
    for block in new:
        if not after or block.Number in taken:
            block.Number = last = last + 1
        taken.add(block.Number)
        block.Solver = part.Solver
    part.LastNumber = last
    if after:
        at = 1 + max(at for at, block in enumerate(order) if block.Name in after)
        part.Blocks = [*order[:at], *new, *order[at:]]
    else:
        for block in new:
            append(part, "Blocks", block)


class BaseSolid(NamedTuple):
    """What the blocks and their finishes make, in the component's own coordinates."""

    shape: Part.Shape
    owners: list[list[Owner]]
    """For each face, the block faces that it lies on, the oldest block's first."""


def built(part: ComponentObject, pieces: list[Piece]) -> NamedSolid:
    """The solid of these pieces with the component's finishes, which the proxy keeps.

    The document stays as it is.
    """
    last, finishes = part.Proxy.last_build, finishes_of(part)
    if last is None or last[0] != (pieces, finishes):
        asked = pieces, [part.Label, *(piece.label for piece in pieces)]
        if (refused := part.Proxy.last_refusal) and refused[0] == asked:
            raise KernelError(refused[1])
        try:
            with about(part.Label):
                solid = build(pieces, last and last[1], finishes)
                last = part.Proxy.last_build = (pieces, finishes), solid
        except KernelError as error:
            part.Proxy.last_refusal = asked, str(error)
            raise
    return last[1]


def stored_solid(part: ComponentObject) -> Part.Shape:
    """Its Shape as last recomputed, in its own coordinates."""
    if not part.FaceOwners or part.Shape.isNull():
        return Part.Shape()
    shape = Part.Shape(part.Shape)
    shape.Placement = Placement()
    return shape


def base_solid(part: ComponentObject, pieces: list[Piece]) -> BaseSolid:
    """Of the blocks as they are now, whether or not they have been recomputed."""
    is_stored = part.Proxy.last_build is None and part.isValid() and not part.Shape.isNull()
    if is_stored and not any(map(is_touched, (part, *part.Blocks, *finishes_in(part)))):
        # A file that has just been opened need not be built again.
        return BaseSolid(stored_solid(part), face_owners(part))
    solid = built(part, pieces)
    return BaseSolid(solid.shape, solid.owners)


def sharp_solid(part: ComponentObject, pieces: list[Piece]) -> BaseSolid:
    """As `base_solid`, but with no fillets and chamfers."""
    if not finishes_of(part):
        return base_solid(part, pieces)
    last = part.Proxy.last_sharp_build
    if last is None or last[0] != pieces:
        with about(part.Label):
            last = part.Proxy.last_sharp_build = pieces, build(pieces, last and last[1])
    return BaseSolid(last[1].shape, last[1].owners)


def outlines_of(part: ComponentObject) -> overall_size.Outlines:
    return overall_size.Outlines(part, lambda: base_solid(part, pieces_of(part)).shape)


@per_object
def face_owners(part: ComponentObject) -> list[list[Owner]]:
    """For each face of its Shape, as last recomputed."""
    halves = ([each.split(":", 1) for each in text.split()] for text in part.FaceOwners)
    return [[Owner(int(number), face) for number, face in some] for some in halves]


def write_solid(part: ComponentObject, solid: NamedSolid) -> None:
    part.Shape = solid.named_shape(part.ID)
    texts = [" ".join([f"{block}:{face}" for block, face in some]) for some in solid.owners]
    put(part, "FaceOwners", texts)
