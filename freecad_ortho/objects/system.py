"""A group's links, locks and expressions, read as the model's rules."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple

from ..model.links import OFFSET, Joint
from ..model.planes import PLACES, Axis, Length
from ..model.rules import FixedLength, FixedPlane, Proportion, Rule, Tie
from ..model.solver import Boxes
from . import derived
from .boxes import LOCKS, across, box_of, length_axis
from .groups import Group
from .host import Object, value_of
from .structure import LINK

Values = Mapping[tuple[str, str], Any]
"""Property values by object name and property, to use instead of those in the document."""


class Source(NamedTuple):
    """Why a rule exists."""

    name: str
    why: str
    """One of "link", "lock", "round" and "expression", or one of `derived.REASONS`."""
    detail: str = ""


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
        self.objects = {obj.Name: obj for obj in (*group.blocks, *group.links)}
        self.boxes: Boxes = {block.Name: box_of(block) for block in group.blocks}
        self.freed: set[str] = set()
        """The derived blocks that are not held as they stand."""
        self._links = [link for link in group.links if link not in dropped]

    def rules(self, bound: Values) -> list[Rule]:
        """The rules, given the values of expressions. Blocks' expressions not in it are ignored."""
        values = {**bound, **self.pending}
        rules: list[Rule] = [rule for link in self._links for rule in self._of_link(link, values)]
        spoken_for = set()
        for (name, prop), value in bound.items():
            source, block = Source(name, "expression", prop), self.objects[name]
            if prop in PLACES:
                rules.append(FixedPlane(PLACES[prop].of(name), value, source))
            elif name in self.boxes and (axis := length_axis(block, prop)) is not None:
                rules.append(FixedLength(Length(name, axis), value, source))
                spoken_for.add((name, axis))
        for block in self.group.blocks:
            rules += self._of_block(block, values, spoken_for)
        return derived.amended(rules, self, Source)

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

    def _of_link(self, link: Object, values: Values) -> list[Tie] | list[Proportion]:
        def get(prop: str) -> Any:
            return _get(link, prop, values)

        source = Source(link.Name, "link")
        if link.OrthoType == LINK:
            base, block = get("Base"), get("Block")
            same_nature = _get(base, "Cut", values) == _get(block, "Cut", values)
            return joint_of(link, values).ties(base.Name, block.Name, same_nature, source)
        first, second = (
            Length(get(end).Name, Axis[get(end + "Axis")]) for end in ("Source", "Target")
        )
        return [Proportion(first, second, get("Ratio"), get("Offset"), source)]

    def _of_block(
        self, block: Object, values: Values, spoken_for: Collection[tuple[str, Axis]]
    ) -> Iterator[Rule]:
        name = block.Name
        for prop, axis in LOCKS.items():
            if _get(block, prop, values) and (name, axis) not in spoken_for:
                length = self.boxes[name][axis].length
                yield FixedLength(Length(name, axis), length, Source(name, "lock", axis.name))
        if block.ShapeType == "cylinder" and _get(block, "Round", values):
            first, second = (Length(name, axis) for axis in across(block))
            yield Proportion(first, second, source=Source(name, "round"))
