"""Brings derived blocks up to date after a solve."""

from __future__ import annotations

from ..errors import OrthoError, about
from ..model.planes import Axis
from ..solids.pieces import at_origin
from ..solids.registry import PLAIN, ShapeType, all_shapes
from ..text import listed, tr
from . import kept, parameters, sources
from .boxes import box_of
from .groups import Group
from .host import Object
from .pieces import declared_piece
from .refitting import refit
from .settling import Request, Settled, settle, write
from .structure import component_of
from .system import System

_ROUNDS = 20


def follow(group: Group, request: Request) -> Settled | None:
    """Go round until nothing changes. Gives the last solve of the expressions, if they needed one.

    Sources are read only during a recompute.
    """
    settled = None
    for _ in range(_ROUNDS):
        changed = _round(group, request.recomputing) if group.followers else []
        if not changed:
            return settled
        if group.bindings:
            system = System(group)
            settled = settle(system, Request(request.lead, recomputing=request.recomputing))
            write(system, settled)
    raise OrthoError(
        tr(
            "{names} cannot settle: each change leads to another. "
            "Remove a link or expression by which it depends on itself.",
            names=listed(dict.fromkeys(block.Label for block in changed)),
        )
    )


def _round(group: Group, recomputing: bool) -> list[Object]:
    if not recomputing:
        return []
    for native in group.loop:
        native.recompute()
    for block in group.blocks:
        parameters.evaluate_expressions(block)
    return [block for block in group.followers if _follow_shape(group, block)]


def _follow_shape(group: Group, block: Object) -> bool:
    shape = all_shapes().get(block.ShapeType)
    reading, shift = None, None
    if shape is not None and shape.is_native:
        reading = sources.changed_reading(block, component_of(block))
    if reading is None:
        lengths = _needed_lengths(block, shape)
    else:
        lengths = kept.form_lengths(reading.form.size, parameters.values_of(block))
        shift = None if block.Scaled else reading.corner - block.SourceCorner
    if edit := refit(group, block, lengths, shift):
        write(edit[0], settle(*edit))
    if reading is not None:
        sources.write(block, reading)
    return edit is not None


def _needed_lengths(block: Object, shape: ShapeType | None) -> dict[Axis, float]:
    try:
        with about(block.Label):
            if shape is None or shape.is_native:
                return kept.set_lengths(block)
            return kept.needed_lengths(shape, parameters.values_of(block), box_of(block))
    except OrthoError:
        if kept.is_current(block):  # The template is broken, and its last shape stands in.
            return {}
        raise


def check_shapes(system: System, settled: Settled, lead: str) -> None:
    """Refuse an edit that gives a template a box in which it cannot be built."""
    for name, box in settled.solution.changed.items():
        block, size = system.objects[name], tuple(span.length for span in box)
        is_resized = size != tuple(span.length for span in system.boxes[name])
        if is_resized and block.ShapeType not in PLAIN and name not in system.freed:
            try:
                piece = declared_piece(block)
                with about(block.Label):
                    at_origin(piece.shape, size, piece.values)
            except OrthoError as error:
                raise OrthoError(f"{lead} {error}") from None
