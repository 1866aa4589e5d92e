"""A group's links, locks and expressions, read as the model's constraints."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from ..document.caches import per_object
from ..document.protocols import AnyObject, BlockObject, PatternObject
from ..document.roles import Role
from ..document.structure import name_of
from ..model.constraints import (
    Constraint,
    FixedLength,
    FixedPlane,
    LengthRatio,
    Reason,
    Source,
)
from ..model.planes import PLACES, Axis, Boxes, Length
from ..storage.block import LOCKS, across, box_of, has_diameter, length_axis
from ..storage.link import Values, pending_value, spec_of
from ..storage.pair import pair_constraints
from ..storage.pattern import PatternRecord
from . import dependent_blocks
from .groups import SolverGroup


class System:
    """The group as it would be with `pending` values written and the `dropped` links gone."""

    def __init__(
        self, group: SolverGroup, pending: Values | None = None, dropped: Collection[AnyObject] = ()
    ) -> None:
        self.group = group
        self.pending = dict(pending or {})
        self._blocks = {name_of(block): block for block in group.blocks}
        self._links = {name_of(link): link for link in group.links}
        self.objects: dict[str, AnyObject] = {
            **self._blocks,
            **self._links,
            **{each.Name: each for each in (*group.patterns, *group.components)},
        }
        self._pairs = [pair for pair in group.pairs if pair not in dropped]
        self.objects.update((pair.Name, pair) for pair in group.pairs)
        self.boxes: Boxes = {name: box_of(block) for name, block in self._blocks.items()}
        for link in dropped:
            self._links.pop(link.Name, None)
        self.freed: set[str] = set()
        """The blocks whose lengths their shape does not hold."""
        self.released: set[str] = set()
        """The blocks whose extent is left out."""
        self.placed: set[tuple[str, Axis]] = set()
        """Where the edit itself places a block, in place of its extent."""
        self.taken: set[tuple[str, Axis]] = set()
        """Where a block's own links are to give way to a new extent."""
        self.unsized: set[tuple[str, Axis]] = set()
        """The overall sizes whose lock or expression is left out."""
        self.revised: dict[PatternObject | None, PatternRecord] = {}
        """The patterns that are to be met as these records have them. None stands for a new one."""

    def constraints(self, bound: Values) -> list[Constraint]:
        """The constraints, given the values of expressions.

        Blocks' expressions not in it are ignored.
        """
        values = {**bound, **self.pending}
        overridden = {name for name, _ in values}
        blocks = {
            name: _read_block(block, values) if name in overridden else _stored_block(block)
            for name, block in self._blocks.items()
        }
        constraints: list[Constraint] = []
        for name, link in self._links.items():
            read = _read_link(link, values) if name in overridden else _stored_link(link)
            constraints += (
                read.alike if blocks[read.base].cut == blocks[read.other].cut else read.unlike
            )
        for pair in self._pairs:
            constraints += pair_constraints(pair, values.get((pair.Name, "Gap")))
        spoken_for = set()
        for (name, prop), value in bound.items():
            source, block = Source(name, Reason.EXPRESSION, prop), self.objects[name]
            if prop in PLACES:
                constraints.append(FixedPlane(PLACES[prop].of(name), value, source))
            elif name in self.boxes and (axis := length_axis(block, prop)) is not None:
                constraints.append(FixedLength(Length(name, axis), value, source))
                spoken_for.add((name, axis))
        # An expression overrules a lock on the same length.
        own = (constraint for block in blocks.values() for constraint in block.constraints)
        constraints += [r for r in own if not (type(r) is FixedLength and r.length in spoken_for)]
        return dependent_blocks.amended(constraints, self)


class _Link(NamedTuple):
    base: str
    other: str
    alike: Sequence[Constraint]
    """Its constraints where the two blocks have the same nature."""
    unlike: Sequence[Constraint]


def _read_link(link: AnyObject, values: Values | None = None) -> _Link:
    def get(prop: str) -> Any:
        return pending_value(link, prop, values or {})

    source = Source(link.Name, Reason.LINK)
    if link.OrthoType == Role.LINK:
        base, block, spec = get("Base").Name, get("Block").Name, spec_of(link, values)
        alike = spec.ties(base, block, True, source)
        unlike = alike if spec.own else spec.ties(base, block, False, source)
        return _Link(base, block, alike, unlike)
    first, second = (Length(get(end).Name, Axis[get(end + "Axis")]) for end in ("Source", "Target"))
    constraints = [LengthRatio(first, second, get("Ratio"), get("Offset"), source)]
    return _Link(first.block, second.block, constraints, constraints)


class _Block(NamedTuple):
    cut: bool
    constraints: Sequence[Constraint]
    """Its locks and its roundness."""


def _read_block(block: BlockObject, values: Values | None = None) -> _Block:
    name, box, values = block.Name, box_of(block), values or {}
    constraints: list[Constraint] = [
        FixedLength(Length(name, axis), box[axis].length, Source(name, Reason.LOCK, axis.name))
        for prop, axis in LOCKS.items()
        if pending_value(block, prop, values)
    ]
    if has_diameter(block) and pending_value(block, "Round", values):
        first, second = (Length(name, axis) for axis in across(block))
        constraints.append(
            LengthRatio(first, second, source=Source(name, Reason.ROUND), is_round=True)
        )
    return _Block(pending_value(block, "Cut", values), constraints)


_stored_link, _stored_block = per_object(_read_link), per_object(_read_block)
