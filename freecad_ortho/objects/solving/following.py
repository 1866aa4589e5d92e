"""Brings derived blocks up to date after a solve."""

from __future__ import annotations

from itertools import takewhile

from ...errors import ConflictError, OrthoError, about
from ...model.constraints import FixedPlane, Tie
from ...model.planes import Axis
from ...solids.shapes.definition import PLAIN, ShapeType
from ...solids.shapes.piece import Piece, at_origin
from ...solids.shapes.registry import all_shapes
from ...text import listed, tr
from ..blocks import parameters
from ..blocks.pieces import unmirrored_piece, walk
from ..document.boxes import box_of
from ..document.host import Object, exists, expressions, put, warn
from ..document.structure import BLOCK, component_of, role
from ..features import copying, kept, reaching, sources
from ..features.patterned import PATTERN, pattern_of, placed_axes
from ..pairs.aligning import keep_aligned
from ..pairs.arranging import led_by
from .groups import Group, group_of
from .refitting import move, refit
from .settling import Request, Settled, settle, write
from .system import System

_ROUNDS = 20


def follow(group: Group, request: Request) -> Settled | None:
    """Go round until nothing changes. Gives the last solve of the expressions, if they needed one.

    Sources are read only during a recompute.
    """
    settled = None
    for _ in range(_ROUNDS):
        changed = _round(group, request.recomputing) if group.followers or group.patterns else []
        if group.assemblies and not changed:
            changed = keep_aligned(group, request.recomputing)
        if not changed:
            for joined in led_by(group.assemblies):
                joined.place()
            return settled
        group = group_of(group.components[0])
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


def follow_at_once(part: Object) -> None:
    """After an edit. What cannot be met is only warned of, since the next edit may mend it."""
    try:
        follow(group_of(part), Request(tr("The expressions cannot be met.")))
    except OrthoError as error:
        if part.Solver is None or str(error) != part.Solver.Problem:
            message = tr("{label} keeps its last good solid. {why}", label=part.Label, why=error)
            warn(message)


def _round(group: Group, recomputing: bool) -> list[Object]:
    changed = []
    if recomputing:
        for native in group.loop:
            native.recompute()
        for obj in group.readers:
            _evaluate_expressions(obj)
        own = (block for block in group.followers if pattern_of(block) is None)
        changed += [block for block in own if _follow_shape(group, block)]
    # A pattern goes when an earlier one deletes the last copy that it copies.
    for pattern in filter(exists, group.patterns):
        if moved := copying.follow_pattern(group, pattern):
            changed, group = changed + moved, group_of(group.components[0])
    if any(map(reaching.stored, group.followers)):
        for part in group.components:
            changed += _follow_extents(group, part.Blocks)
    return changed


def _evaluate_expressions(obj: Object) -> None:
    if role(obj) == BLOCK:
        parameters.evaluate_expressions(obj)
    elif role(obj) == PATTERN:
        for prop, text in expressions(obj).items():
            kind = {"Count": "integer", "Pitch": "length", "Margin": "length"}.get(prop.rstrip("2"))
            if kind is not None:
                with about(obj.Label):
                    put(
                        obj, prop, parameters.KINDS[kind].read(parameters.evaluate(obj, text, kind))
                    )


def _follow_extents(group: Group, blocks: list[Object]) -> list[Object]:
    changed: list[Object] = []

    def reach(block: Object, piece: Piece) -> None:
        extent = reaching.stored(block)
        if extent and (axis := reaching.axis_of(extent)) is not None:
            earlier = takewhile(lambda each: each != block, blocks)
            changed.extend(move(group, {block: {axis: piece.box[axis]}}, earlier))

    walk(blocks, reach)
    return changed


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
        if size == tuple(span.length for span in system.boxes[name]) or name in system.freed:
            continue
        if block.ShapeType not in PLAIN and pattern_of(block) is None:
            try:
                piece = unmirrored_piece(block)
                with about(block.Label):
                    at_origin(piece.shape, size, piece.values)
            except OrthoError as error:
                raise OrthoError(f"{lead} {error}") from None


def check_copies(system: System, request: Request) -> None:
    """Refuse to put a plane somewhere, where a pattern would only put it back."""
    for rule in request.rules if system.group.patterns else ():
        if not isinstance(rule, FixedPlane | Tie) or system.placed or system.freed:
            continue
        plane = rule.other if isinstance(rule, Tie) else rule.plane
        block = system.objects[plane.block]
        for pattern in system.group.patterns:
            if plane.axis in placed_axes(pattern, block):
                words = {"label": block.Label, "pattern": pattern.Label}
                why = tr("{pattern} places {label}. Edit the pattern, or what it follows.", **words)
                raise ConflictError(f"{request.lead} {why}", [block])
