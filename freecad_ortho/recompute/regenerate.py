"""Brings derived blocks up to date after a solve."""

from __future__ import annotations

from contextlib import suppress
from itertools import takewhile

from .. import storage
from ..document import units
from ..document.host import exists, expressions, put, warn
from ..document.protocols import AnyObject, BlockObject, ComponentObject
from ..document.roles import Role
from ..document.structure import component_of, role
from ..errors import OrthoError, about
from ..model.constraints import FixedLength, blocks_of, missed_by
from ..model.planes import TOLERANCE, Axis
from ..solids.shapes.definition import PLAIN, ShapeType
from ..solids.shapes.piece import Piece, at_origin
from ..solids.shapes.registry import all_shapes
from ..storage.block import box_of, write_box
from ..storage.pattern_instance import is_spare, live_copies, pattern_of
from ..storage.pieces import unmirrored_piece, walk
from ..text import listed, tr
from . import pattern_instances
from .alignment import keep_aligned
from .assembly import led_by
from .groups import SolverGroup, group_of
from .notices import tell_what_gave_way
from .pattern_constraints import has_place
from .placing import move
from .shape_sizes import refit
from .solve import Request, Solved, solve_edit, write
from .system import System

_ROUNDS = 20
_PATTERN_VALUES = {
    "Count": "integer",
    "Pitch": "length",
    "Margin": "length",
    "Angle": "angle",
    "Diameter": "length",
}


def regenerate(group: SolverGroup, request: Request) -> Solved | None:
    """Go round until nothing changes. Gives the last solve of the expressions, if they needed one.

    Sources are read only during a recompute.
    """
    solved = None
    for _ in range(_ROUNDS):
        changed = _round(group, request.recomputing) if group.followers or group.patterns else []
        if group.assemblies and not changed:
            changed = keep_aligned(group, request.recomputing)
        if not changed:
            for joined in led_by(group.assemblies):
                joined.place()
            return solved
        group = group_of(group.components[0])
        if group.bindings or group.sized:
            system = System(group)
            solved = solve_edit(system, Request(request.lead, recomputing=request.recomputing))
            write(system, solved)
            tell_what_gave_way(system, solved)
    raise OrthoError(
        tr(
            "{names} cannot settle: each change leads to another. "
            "Remove a link or expression by which it depends on itself.",
            names=listed(dict.fromkeys(block.Label for block in changed)),
        )
    )


def follow_counts(group: SolverGroup) -> SolverGroup:
    """Before the solve of a recompute, which must make no room for what a new count takes away."""
    bound = [each for each in group.patterns if each.ExpressionEngine]
    for pattern in bound:
        with suppress(OrthoError):  # `regenerate` meets the same fault.
            _evaluate_expressions(pattern)
    for pattern in group.patterns if bound else ():
        record = storage.pattern.read(pattern)
        for copy in live_copies(pattern):
            if not has_place(record, copy) or is_spare(copy.Original):
                pattern_instances.dismiss(copy)
        # A row that is spread stays between its planes, whatever its count.
        if pattern in bound and record.rows and all(row.ends for row in record.rows):
            with suppress(OrthoError):
                pattern_instances.follow_pattern(group_of(group.components[0]), pattern)
    return group_of(group.components[0]) if bound else group


def restore(system: System) -> None:
    """Put the blocks back as the system found them, and what goes round with them."""
    for name, box in system.boxes.items():
        if exists(block := system.objects[name]) and box_of(block) != box:
            write_box(block, box)
    for native in system.group.loop:
        native.recompute()


def regenerate_after_edit(part: ComponentObject) -> None:
    """After an edit. What cannot be met is only warned of, since the next edit may mend it."""
    try:
        regenerate(group_of(part), Request(tr("The expressions cannot be met.")))
    except OrthoError as error:
        if part.Solver is not None:
            part.Solver.touch()
            part.Solver.Proxy.is_behind = True
        if part.Solver is None or str(error) != part.Solver.Problem:
            message = tr("{label} keeps its last good solid. {why}", label=part.Label, why=error)
            warn(message)


def _round(group: SolverGroup, recomputing: bool) -> list[AnyObject]:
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
        if moved := pattern_instances.follow_pattern(group, pattern):
            changed, group = changed + moved, group_of(group.components[0])
    if any(map(storage.extent.read, group.followers)):
        for part in group.components:
            changed += _follow_extents(group, part.Blocks)
    return changed


def _evaluate_expressions(obj: AnyObject) -> None:
    if role(obj) == Role.BLOCK:
        storage.parameters.evaluate_expressions(obj)
        if text := expressions(obj).get(storage.turn.ANGLE.name):
            _evaluate(obj, storage.turn.ANGLE.name, text, "angle")
    elif role(obj) == Role.PATTERN:
        for prop, text in expressions(obj).items():
            if kind := _PATTERN_VALUES.get(prop.rstrip("2")):
                _evaluate(obj, prop, text, kind)


def _evaluate(obj: AnyObject, prop: str, text: str, kind: str) -> None:
    with about(obj.Label):
        value = storage.parameters.evaluate(obj, text, kind)
        put(obj, prop, storage.parameters.KINDS[kind].read(value))


def _follow_extents(group: SolverGroup, blocks: list[BlockObject]) -> list[BlockObject]:
    changed: list[AnyObject] = []

    def reach(block: BlockObject, piece: Piece) -> None:
        extent = storage.extent.read(block)
        if extent and (axis := storage.extent.axis_of(extent)) is not None:
            earlier = takewhile(lambda each: each != block, blocks)
            changed.extend(
                move(group, {block: {axis: (piece.linked_box or piece.box)[axis]}}, earlier)
            )

    walk(blocks, reach)
    return changed


def _follow_shape(group: SolverGroup, block: BlockObject) -> bool:
    shape = all_shapes().get(block.ShapeType)
    reading, shift = None, None
    if shape is not None and shape.is_native:
        reading = storage.native.changed_reading(block, component_of(block))
    if reading is None:
        lengths = _needed_lengths(block, shape)
    else:
        lengths = storage.stored_shape.lengths_of(
            reading.form.size, storage.parameters.values_of(block)
        )
        shift = storage.native.shift_of(block, reading)
    if edit := refit(group, block, lengths, shift):
        write(edit[0], solve_edit(*edit))
    if reading is not None:
        storage.native.write(block, reading)
    return edit is not None


def _needed_lengths(block: BlockObject, shape: ShapeType | None) -> dict[Axis, float]:
    try:
        with about(block.Label):
            if shape is None or shape.is_native:
                return storage.stored_shape.fixed_lengths(block)
            return storage.stored_shape.needed_lengths(
                shape, storage.parameters.values_of(block), box_of(block)
            )
    except OrthoError:
        if storage.stored_shape.is_current(
            block
        ):  # The template is broken, and its last shape stands in.
            return {}
        raise


def check_shapes(system: System, solved: Solved, lead: str) -> None:
    """Refuse an edit that gives a template a box in which it cannot be built."""
    for name, box in solved.solution.changed.items():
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


def warn_if_taken_back(system: System, request: Request) -> None:
    """After an edit. What extents will do cannot be foreseen without building the solid."""
    if system.placed or system.freed or system.revised or not system.group.followers:
        return
    lengths = (each for each in request.constraints if isinstance(each, FixedLength))
    for constraint in (*lengths, *request.aims):
        blocks = {name: system.objects[name] for name in blocks_of(constraint)}
        if all(map(exists, blocks.values())):
            miss = missed_by(constraint, {name: box_of(block) for name, block in blocks.items()})
            if miss > 10 * TOLERANCE:
                why = tr(
                    "An extent followed the edit, and left {label} {miss} off. "
                    "Undo the edit, and change what the extent follows instead.",
                    label=[*blocks.values()][-1].Label,
                    miss=units.show(miss),
                )
                warn(f"{request.lead} {why}")
                return
