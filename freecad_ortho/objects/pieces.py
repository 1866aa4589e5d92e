"""What blocks contribute to their component's solid."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ..errors import OrthoError, about
from ..solids.forms import Form
from ..solids.pieces import Piece, at_origin
from ..solids.registry import PLAIN, all_shapes
from ..text import tr
from . import kept, parameters
from .boxes import box_of
from .caches import per_object
from .host import Object, warn
from .structure import BLOCK, expect

_told: set[tuple[str, str]] = set()
"""The missing templates that the user has been told of, by document."""


def piece_of(block: Object) -> Piece:
    """The block's shape in its box."""
    return _plain_piece(block) if block.ShapeType in PLAIN else _read_piece(block)


def _read_piece(block: Object) -> Piece:
    shape = all_shapes().get(block.ShapeType)
    values: tuple[tuple[str, Any], ...]
    with about(block.Label):
        if shape is None or shape.is_native:
            shape, values = kept.kept_form(block).shape, ()
        else:
            values = tuple(parameters.values_of(block).items()) if shape.parameters else ()
    return Piece(block.Number, box_of(block), block.Cut, shape, values, block.Label)


_plain_piece = per_object(_read_piece)


def pieces_of(part: Object) -> list[Piece]:
    """The pieces whose order makes the solid."""
    return [piece_of(block) for block in part.Blocks if not expect(block, BLOCK).Suppressed]


def form_of_piece(piece: Piece) -> Form:
    with about(piece.label):
        solid, names = at_origin(piece.shape, piece.size, piece.values)
    return Form(solid, piece.size, names)


def keep_last_shape(block: Object) -> None:
    """Keep the solid of a user's template, or say once that the template is missing."""
    shape = all_shapes().get(block.ShapeType)
    if shape is None:
        if (block.Document.Uid, block.ShapeType) not in _told:
            _told.add((block.Document.Uid, block.ShapeType))
            warn(
                tr(
                    "{label} keeps its last shape and size: the template {name} is missing.",
                    label=block.Label,
                    name=repr(block.ShapeType),
                )
            )
    elif not (shape.trusted or shape.is_shipped):
        try:
            kept.keep_form(block, form_of_piece(replace(piece_of(block), label="")))
        except OrthoError:
            return  # The component meets the same fault, and shows it.
