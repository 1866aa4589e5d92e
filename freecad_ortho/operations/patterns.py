"""Creating and changing linear, grid, mirror and polar patterns."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from .. import errors, storage
from ..document import roles, units
from ..document.host import exists, expressions, put, value_of
from ..document.names import check_name
from ..document.protocols import BlockObject, PatternObject
from ..document.roles import Role
from ..document.structure import as_list, component_of, expect, expect_length, expect_plane, role
from ..errors import OrthoError, about
from ..model import rotations
from ..model.planes import Axis
from ..recompute import bolt_circle, pattern_instances
from ..recompute.edit import applied
from ..recompute.groups import group_of
from ..storage.pattern import (
    BlockPlace,
    Circle,
    PatternKind,
    PatternRecord,
    PatternRow,
    Spacing,
    repeated_by,
)
from ..storage.pieces import piece_of
from ..text import tr
from .blocks.create import check_room
from .up_to_date import listing


def linear_pattern(
    blocks: Any,
    axis: str,
    count: int,
    pitch: Any = None,
    *,
    between: Any = None,
    margin: Any = None,
    name: str | None = None,
) -> PatternObject:
    """Repeat a block, or several, along an axis, and return the pattern.

    A pattern among the blocks stands for all its own. `count` includes the original. Give a signed
    `pitch`, or spread them `between` two planes: with equal gaps, or with the outer centres at
    `margin` from the planes.
    """
    return _write(None, _linear(blocks, axis, count, pitch, between, margin), name)


def grid_pattern(
    blocks: Any,
    axes: Any,
    count: Any,
    pitch: Any = None,
    *,
    between: Any = None,
    margin: Any = None,
    name: str | None = None,
) -> PatternObject:
    """As `linear_pattern`, along two axes such as "XY".

    Each other value is a pair, with one for each axis, or a single value for both. `between` is
    always a pair: two planes for each axis.
    """
    return _write(None, _grid(blocks, axes, count, pitch, between, margin), name)


def mirror_pattern(blocks: Any, plane: Any, *, name: str | None = None) -> PatternObject:
    """Add the mirror image of a block, or several, about a plane such as (base, "XMid")."""
    return _write(None, _mirror(blocks, plane), name)


def polar_pattern(
    blocks: Any, about: Any, count: int, angle: Any = 360, *, name: str | None = None
) -> PatternObject:
    """Repeat a block, or several, round a centre line, and return the pattern.

    `about` is a round block, or such as (block, "Z"). `count` includes the original. Over less than
    360 degrees, the last copy lies at `angle`, right-handed. The pattern's `Diameter` is that of
    the circle through the first block's centre. Setting it moves the blocks, and changes their
    offsets.
    """
    return _write(None, _polar(blocks, about, count, angle), name)


def set_pattern(pattern: PatternObject, **values: Any) -> None:
    """Change some of the arguments that made a pattern, such as `count`. Its blocks stay.

    A polar pattern also takes `diameter`.
    """
    record = storage.pattern.read(expect(pattern, Role.PATTERN))
    now = _arguments(record)
    if record.circle and "diameter" in values:
        _resize(pattern, record, values)
        return
    for key in values.keys() - now.keys():
        raise OrthoError(tr("{label} has no {name}.", label=pattern.Label, name=key))
    if "pitch" in values and "between" not in values:
        now.update(between=None, margin=None)
    if "between" in values and "pitch" not in values:
        now.update(pitch=None)
    _write(pattern, RECORDS[record.kind](record.originals, **{**now, **values}))


def _resize(pattern: PatternObject, record: PatternRecord, values: Mapping[str, Any]) -> None:
    others = {key: value for key, value in values.items() if key != "diameter"}
    for key in others.keys() - _arguments(record).keys():
        raise OrthoError(tr("{label} has no {name}.", label=pattern.Label, name=key))
    record = _polar(record.originals, **{**_arguments(record), **others})
    planned(pattern, record)
    with about(pattern.Label):
        diameter = units.size(values["diameter"])
    lead = tr(
        "The diameter of {label} cannot become {value}.",
        label=pattern.Label,
        value=units.show(diameter),
    )
    group = group_of(component_of(record.originals[0]))
    with applied(*bolt_circle.resizing(group, record, diameter, lead), tr("Pattern")):
        pattern.setExpression("Diameter", None)
        if others:
            _write(pattern, record)


def assign(pattern: PatternObject, prop: str, value: Any) -> None:
    """The edit that assigning to a property stands for. Planes that go out of use are kept."""
    links = (each.name for each in storage.pattern.PROPERTIES if each.type == "LinkGlobal")
    kept = {name: value_of(pattern, name) for name in links}
    if prop == "Diameter":
        set_pattern(pattern, diameter=value)
        return
    if prop == "Angle":
        with about(pattern.Label):
            storage.parameters.KINDS["angle"].read(value)
    if prop in kept:
        with about(pattern.Label):
            _check_references(pattern, pattern.Originals[0], [value])
    _write(pattern, storage.pattern.read(pattern, {prop: value}), also={**kept, prop: value})


def _arguments(record: PatternRecord) -> dict[str, Any]:
    """Those that would make the pattern as it is."""
    if record.mirror:
        return {"plane": (record.mirror.block, str(record.mirror.place))}
    if circle := record.circle:
        return {
            "about": (circle.block, circle.axis.name),
            "count": circle.count,
            "angle": circle.angle,
        }
    return joined(
        [
            {
                "axis": row.axis.name,
                "count": row.count,
                "pitch": row.pitch,
                "between": row.ends and tuple((block, str(place)) for block, place in row.ends),
                "margin": row.margin,
            }
            for row in record.rows
        ]
    )


def joined(rows: Sequence[dict[str, Any]]) -> dict[str, Any]:
    """The arguments of a linear pattern or a grid, from those of each direction."""
    if len(rows) == 1:
        return rows[0]
    return {"axes" if key == "axis" else key: (rows[0][key], rows[1][key]) for key in rows[0]}


@listing
def pattern_blocks(pattern: PatternObject) -> list[BlockObject]:
    """A pattern's originals, then their copies in the order of their places."""
    return storage.pattern.blocks_in(expect(pattern, Role.PATTERN))


def _linear(
    blocks: Any, axis: Any, count: Any, pitch: Any, between: Any, margin: Any
) -> PatternRecord:
    originals = _originals(blocks)
    with about(_subject(originals)):
        return PatternRecord(
            PatternKind.LINEAR, originals, (_row(axis, count, pitch, between, margin),)
        )


def _grid(
    blocks: Any, axes: Any, count: Any, pitch: Any, between: Any, margin: Any
) -> PatternRecord:
    originals = _originals(blocks)
    with about(_subject(originals)):
        axes = tuple(axes) if isinstance(axes, str) else axes
        rows = map(_row, *map(_pair, (axes, count, pitch, between, margin)))
        return PatternRecord(PatternKind.GRID, originals, tuple(rows))


def _mirror(blocks: Any, plane: Any) -> PatternRecord:
    mirror = BlockPlace(*expect_plane(plane))
    return PatternRecord(PatternKind.MIRROR, _originals(blocks), mirror=mirror)


def _polar(blocks: Any, about: Any, count: Any, angle: Any) -> PatternRecord:
    originals, kinds = _originals(blocks), storage.parameters.KINDS
    with errors.about(_subject(originals)):
        circle = Circle(
            *_centre_line(about), kinds["integer"].read(count), kinds["angle"].read(angle)
        )
    return PatternRecord(PatternKind.POLAR, originals, circle=circle)


def _centre_line(given: Any) -> tuple[BlockObject, Axis]:
    if isinstance(given, tuple | list):
        block, length = expect_length(given)
        return block, length.axis
    axis = storage.block.read(expect(given, Role.BLOCK)).axis
    if axis is None or given.ShapeType == "wedge":
        raise OrthoError(
            tr('{label} has no axis. Give one, as in (block, "Z").', label=given.Label)
        )
    hole = piece_of(given).hole
    if (hole and hole.tilt) or not rotations.keeps(storage.turn.rotation_of(given), axis):
        raise OrthoError(
            tr("the axis of {label} is turned. A pattern goes round X, Y or Z.", label=given.Label)
        )
    return given, axis


RECORDS: dict[PatternKind, Callable[..., PatternRecord]] = {
    PatternKind.LINEAR: _linear,
    PatternKind.GRID: _grid,
    PatternKind.MIRROR: _mirror,
    PatternKind.POLAR: _polar,
}
"""For each kind, reads the arguments of the call that makes it."""


def _subject(originals: Sequence[BlockObject]) -> str:
    return tr("{label} pattern", label=originals[0].Label)


def _originals(blocks: Any) -> tuple[BlockObject, ...]:
    found: list[BlockObject] = []
    for each in as_list(blocks):
        is_pattern = exists(each) and role(each) == Role.PATTERN
        found += storage.pattern.blocks_in(each) if is_pattern else [expect(each, Role.BLOCK)]
    if not found:
        raise OrthoError(tr("A pattern needs at least one block."))
    return tuple({block.FullName: block for block in found}.values())


def _row(axis: Any, count: Any, pitch: Any, between: Any, margin: Any) -> PatternRow:
    if (pitch is None) == (between is None) or (between is None and margin is not None):
        raise OrthoError(tr("give a pitch, or two planes to spread it between with any margin."))
    head = Axis.parse(axis), storage.parameters.KINDS["integer"].read(count)
    if between is None:
        return PatternRow(*head, Spacing.PITCH, units.millimetres(pitch))
    if not isinstance(between, list | tuple) or len(between) != 2:
        raise OrthoError(tr('between takes two planes, each such as (block, "XMin").'))
    start, end = (BlockPlace(*expect_plane(each)) for each in between)
    if margin is None:
        return PatternRow(*head, Spacing.GAPS, ends=(start, end))
    return PatternRow(*head, Spacing.MARGIN, None, (start, end), units.millimetres(margin))


def _pair(value: Any) -> Sequence[Any]:
    if not isinstance(value, list | tuple):
        return value, value
    if len(value) != 2:
        raise OrthoError(tr("a grid takes two of each value, one for each axis."))
    return value


def planned(pattern: PatternObject | None, record: PatternRecord) -> list[storage.pattern.Copy]:
    """The copies that the record asks for, or its refusal. The first original comes first."""
    originals, planes = record.originals, record.references
    first, part = originals[0], component_of(originals[0])
    with about(pattern.Label if pattern else _subject(record.originals)):
        _check_references(None, first, originals)
        _check_references(pattern, first, planes)
        placed, *copies = pattern_instances.planned_copies(record)
        for axis in placed.moved:
            _check_free(pattern, first, axis, planes)
    check_room(
        part, len(copies) - (len(storage.pattern_instance.copies_of(pattern)) if pattern else 0)
    )
    return [placed, *copies]


def _check_references(
    pattern: PatternObject | None, first: BlockObject, blocks: Sequence[BlockObject]
) -> None:
    for block in blocks:
        if component_of(expect(block, Role.BLOCK)) != component_of(first):
            raise OrthoError(tr("{label} is in another component.", label=block.Label))
        if pattern is not None and pattern in block.OutListRecursive:
            raise OrthoError(tr("{label} depends on the pattern itself.", label=block.Label))


def _check_free(
    pattern: PatternObject | None, block: BlockObject, axis: Axis, planes: list[BlockObject]
) -> None:
    """A spread pattern places its original, so nothing else that is derived may."""
    extent = storage.extent.read(block)
    is_spread = any(other != pattern for other in storage.pattern.spreading(block, axis))
    is_extent = extent is not None and storage.extent.axis_of(extent) == axis
    if block in planes:
        raise OrthoError(
            tr("it cannot be spread between planes of {label} itself.", label=block.Label)
        )
    if is_spread or is_extent or storage.pattern_instance.pattern_of(block):
        raise OrthoError(
            tr(
                "an extent or another pattern places {label} along {axis} already.",
                label=block.Label,
                axis=axis.name,
            )
        )


def _write(
    pattern: PatternObject | None,
    record: PatternRecord,
    name: str | None = None,
    also: Mapping[str, Any] | None = None,
) -> PatternObject:
    record = replace(
        record,
        repeats=storage.pattern.read(pattern).repeats if pattern else repeated_by(record.originals),
    )
    values = {**storage.pattern.properties(record), **(also or {})}
    check_name(name := _subject(record.originals) if name is None else name)
    first = planned(pattern, record)[0].original
    lead = tr("{label} cannot be laid out like that.", label=pattern.Label if pattern else name)
    system, request = pattern_instances.revising(
        group_of(component_of(first)), pattern, record, lead
    )
    if record.circle and not (pattern and "Diameter" in expressions(pattern)):
        values["Diameter"] = storage.pattern.diameter_of(record)
    with applied(system, request, tr("Pattern")):
        if pattern is None:
            pattern = roles.create(Role.PATTERN, first.Document, name, **values)
        for prop, value in values.items():
            if prop in expressions(pattern) and value_of(pattern, prop) != value:
                pattern.setExpression(prop, None)
            put(pattern, prop, value)
        storage.pattern.show_what_applies(pattern)
    return pattern
