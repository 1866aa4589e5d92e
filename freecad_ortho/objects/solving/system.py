"""A group's links, locks and expressions, read as the model's rules."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

from ...model.constraints import FixedLength, FixedPlane, Proportion, Rule, Tie
from ...model.links import OFFSET, Joint
from ...model.planes import PLACES, Axis, Length
from ...model.solver import Boxes
from ..document.boxes import LOCKS, across, box_of, length_axis
from ..document.caches import per_object
from ..document.host import Object, value_of
from ..document.structure import LINK, name_of
from ..pairs.paired import pair_rules
from . import derived
from .groups import Group
from .reasons import Source

Values = Mapping[tuple[str, str], Any]
"""Property values by object name and property, to use instead of those in the document."""


def joint_of(link: Object, values: Values | None = None) -> Joint:
    def get(prop: str) -> Any:
        return _get(link, prop, values or {})

    kind, plane = get("Kind"), PLACES[get("BasePlane")]
    if kind == OFFSET:
        return Joint(kind, plane, (), PLACES[get("OwnPlane")], get("Distance"))
    return Joint(kind, plane, tuple(PLACES[name] for name in get("Flush")))


def joint_properties(joint: Joint) -> dict[str, Any]:
    return {
        "Kind": joint.kind,
        "BasePlane": str(joint.plane),
        "Flush": [str(place) for place in joint.flush],
        "OwnPlane": str(joint.own or joint.plane),
        "Distance": joint.distance,
    }


def _get(obj: Object, prop: str, values: Values) -> Any:
    if values and (obj.Name, prop) in values:
        return values[obj.Name, prop]
    return value_of(obj, prop)


class System:
    """The group as it would be with `pending` values written and the `dropped` links gone."""

    def __init__(
        self, group: Group, pending: Values | None = None, dropped: Collection[Object] = ()
    ) -> None:
        self.group = group
        self.pending = dict(pending or {})
        self._blocks = {name_of(block): block for block in group.blocks}
        self._links = {name_of(link): link for link in group.links}
        self.objects = {**self._blocks, **self._links, **{p.Name: p for p in group.patterns}}
        self._pairs = [pair for pair in group.pairs if pair not in dropped]
        self.objects.update((pair.Name, pair) for pair in group.pairs)
        self.boxes: Boxes = {name: box_of(block) for name, block in self._blocks.items()}
        for link in dropped:
            self._links.pop(link.Name, None)
        self.freed: set[str] = set()
        """The blocks whose lengths their shape does not hold."""
        self.released: set[str] = set()
        """The blocks whose extent, and the patterns whose rules, are left out."""
        self.placed: set[tuple[str, Axis]] = set()
        """Where the edit itself places a block, in place of its extent or pattern."""
        self.taken: set[tuple[str, Axis]] = set()
        """Where a block's own links are to give way to a new extent or pattern."""

    def rules(self, bound: Values) -> list[Rule]:
        """The rules, given the values of expressions. Blocks' expressions not in it are ignored."""
        values = {**bound, **self.pending}
        overridden = {name for name, _ in values}
        blocks = {
            name: _read_block(block, values) if name in overridden else _stored_block(block)
            for name, block in self._blocks.items()
        }
        rules: list[Rule] = []
        for name, link in self._links.items():
            read = _read_link(link, values) if name in overridden else _stored_link(link)
            rules += read.alike if blocks[read.base].cut == blocks[read.other].cut else read.unlike
        for pair in self._pairs:
            rules += pair_rules(pair, values.get((pair.Name, "Gap")))
        spoken_for = set()
        for (name, prop), value in bound.items():
            source, block = Source(name, "expression", prop), self.objects[name]
            if prop in PLACES:
                rules.append(FixedPlane(PLACES[prop].of(name), value, source))
            elif name in self.boxes and (axis := length_axis(block, prop)) is not None:
                rules.append(FixedLength(Length(name, axis), value, source))
                spoken_for.add((name, axis))
        # An expression overrules a lock on the same length.
        own = (rule for block in blocks.values() for rule in block.rules)
        rules += [r for r in own if not (type(r) is FixedLength and r.length in spoken_for)]
        return derived.amended(rules, self)

    def as_it_stands(self, rule: Rule) -> Rule:
        """The rule with its constant changed so that the present boxes meet it."""

        def length(of: Length) -> float:
            return self.boxes[of.block][of.axis].length

        if isinstance(rule, FixedLength):
            return rule._replace(value=length(rule.length))
        if isinstance(rule, Proportion):
            return rule._replace(offset=length(rule.other) - rule.ratio * length(rule.base))
        planes = rule[:2] if isinstance(rule, Tie) else (rule.plane,)
        at = [self.boxes[block][axis].at(side) for block, axis, side in planes]
        if isinstance(rule, Tie):
            return rule._replace(distance=at[1] - at[0])
        return rule._replace(value=at[0])


class _Link(NamedTuple):
    base: str
    other: str
    alike: Sequence[Rule]
    """Its rules where the two blocks have the same nature."""
    unlike: Sequence[Rule]


def _read_link(link: Object, values: Values | None = None) -> _Link:
    def get(prop: str) -> Any:
        return _get(link, prop, values or {})

    source = Source(link.Name, "link")
    if link.OrthoType == LINK:
        base, block, joint = get("Base").Name, get("Block").Name, joint_of(link, values)
        alike = joint.ties(base, block, True, source)
        unlike = alike if joint.own else joint.ties(base, block, False, source)
        return _Link(base, block, alike, unlike)
    first, second = (Length(get(end).Name, Axis[get(end + "Axis")]) for end in ("Source", "Target"))
    rules = [Proportion(first, second, get("Ratio"), get("Offset"), source)]
    return _Link(first.block, second.block, rules, rules)


class _Block(NamedTuple):
    cut: bool
    rules: Sequence[Rule]
    """Its locks and its roundness."""


def _read_block(block: Object, values: Values | None = None) -> _Block:
    name, box, values = block.Name, box_of(block), values or {}
    rules: list[Rule] = [
        FixedLength(Length(name, axis), box[axis].length, Source(name, "lock", axis.name))
        for prop, axis in LOCKS.items()
        if _get(block, prop, values)
    ]
    if block.ShapeType == "cylinder" and _get(block, "Round", values):
        first, second = (Length(name, axis) for axis in across(block))
        rules.append(Proportion(first, second, source=Source(name, "round")))
    return _Block(_get(block, "Cut", values), rules)


_stored_link, _stored_block = per_object(_read_link), per_object(_read_block)
