"""Blocks whose box is partly decided by something else: a shape, a source, an extent, a pattern.

What decides them is not linear, so `following` works it out after each solve. To the solver they
are held as they stand.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ...errors import OrthoError
from ...model.constraints import FixedLength, Proportion, Rule, Tie
from ...model.planes import AXES, PLACES, Axis, Length, Place, Plane, Side
from ...solids.shapes.definition import PLAIN
from ...solids.shapes.registry import all_shapes
from ...text import later
from ..blocks import parameters
from ..document.boxes import box_of
from ..document.caches import per_object
from ..document.host import Object
from ..document.structure import holder, role
from ..features import kept, patterned, reaching
from .reasons import Source

REASONS = {
    "shape": later("the {detail} length of {label}, which its shape's values decide"),
    "source": later("the {detail} length of {label}, which is that of its native solid"),
    "kept": later("the {detail} length of {label}, whose template is missing"),
    "proportion": later("the proportions of {label}"),
    "extent": later("the extent of {label}"),
    "pattern": later('the pattern "{label}"'),
}
ADVICE = {
    "shape": later("Edit its shape instead."),
    "source": later("Edit its source, or let it be scaled to its box."),
    "kept": later("Install the template first."),
    "proportion": later("Its shape keeps them."),
    "extent": later("Change or clear that extent first."),
}


def followers(blocks: Sequence[Object]) -> list[Object]:
    return [block for block in blocks if _is_follower(block)]


@per_object
def _is_follower(block: Object) -> bool:
    is_derived = hasattr(block, "Pattern") or reaching.stored(block) is not None
    return bool(is_derived or block.ShapeType not in PLAIN)


def patterns(part: Object) -> list[Object]:
    found = patterned.patterns_in(part.Document)
    return [each for each in found if each.Originals and holder(each.Originals[0]) == part]


def readers(following: Sequence[Object], bound: Sequence[Object]) -> list[Object]:
    """The objects whose sources and expressions must be recomputed before the followers."""
    sourced = [obj for obj in following if _reads(obj)]
    return [*sourced, *bound] if following else []


@per_object
def _reads(obj: Object) -> bool:
    return role(obj) == patterned.PATTERN or bool(getattr(obj, "Source", None))


def amended(rules: list[Rule], system: Any) -> list[Rule]:
    """A system's rules with those of its followers.

    Along an axis on which an extent or a pattern places a block, its own links give way.
    """
    group, added = system.group, list[Rule]()
    if not (group.followers or group.patterns or system.placed):
        return rules
    taken = set(system.taken)
    for block in group.followers:
        name, (pattern, original, extent) = block.Name, _derivation(block)
        if pattern is None and name not in system.freed:
            added += _of_shape(block)
        axis = extent and reaching.axis_of(extent)
        if extent and axis is not None and name not in system.released:
            taken.add((name, axis))
            if (name, axis) not in system.placed:
                added += _of_extent(name, extent, axis, system)
        if pattern is not None and pattern.Name not in system.released:
            own = None if extent and reaching.has_own_length(extent) else axis
            axes = [a for a in AXES if a is not own and (name, a) not in system.placed]
            added += _of_copy(name, original.Name, axes, pattern.Name, system)
    for pattern in (each for each in group.patterns if each.Name not in system.released):
        name = pattern.Originals[0].Name
        for axis, owner, plane in patterned.spread_rows(patterned.settings_of(pattern)):
            taken.add((name, axis))
            if owner is not None and (name, axis) not in system.placed:
                ends = PLACES[plane].of(owner.Name), Plane(name, axis, Side.MID)
                added.append(system.as_it_stands(Tie(*ends, 0.0, Source(pattern.Name, "pattern"))))
    kept_rules = (r for r in rules if not (type(r) is Tie and r.other[:2] in taken))
    return [*kept_rules, *added]


@per_object
def _derivation(block: Object) -> tuple[Object | None, Object, reaching.Extent | None]:
    return patterned.pattern_of(block), getattr(block, "Original", None), reaching.stored(block)


def _of_extent(name: str, extent: reaching.Extent, axis: Axis, system: Any) -> Iterator[Rule]:
    source = Source(name, "extent")
    if not reaching.has_own_length(extent):
        yield FixedLength(Length(name, axis), system.boxes[name][axis].length, source)
    for owner, face in reaching.limits_of(extent)[:1]:
        if owner is not None and owner.Name in system.boxes:
            place = PLACES.get(face)
            start = place if place and place.axis == axis else Place(axis, Side.MIN)
            tie = Tie(start.of(owner.Name), reaching.anchor_of(extent, axis).of(name), 0.0, source)
            yield system.as_it_stands(tie)


def _of_copy(
    name: str, original: str, axes: Sequence[Axis], pattern: str, system: Any
) -> Iterator[Rule]:
    source = Source(pattern, "pattern")
    for axis in axes if original in system.boxes else ():
        ends = Plane(original, axis, Side.MID), Plane(name, axis, Side.MID)
        yield system.as_it_stands(Tie(*ends, 0.0, source))
        yield system.as_it_stands(
            Proportion(Length(original, axis), Length(name, axis), 1, 0, source)
        )


@per_object
def _of_shape(block: Object) -> list[Rule]:
    name, box, shape = block.Name, box_of(block), all_shapes().get(block.ShapeType)
    why = "kept" if shape is None else "source" if shape.is_native else "shape"
    try:
        axes = list(kept.set_lengths(block))
        proportion = shape and shape.proportion(parameters.values_of(block))
    except OrthoError:  # The recompute shows what is wrong with it.
        return []
    rules: list[Rule] = [
        FixedLength(Length(name, axis), box[axis].length, Source(name, why, axis.name))
        for axis in axes
    ]
    if proportion:
        first, second, ratio = proportion
        source = Source(name, "proportion")
        rules.append(Proportion(Length(name, first), Length(name, second), ratio, 0.0, source))
    return rules
