"""Several changes to one block, solved together: its lengths, their locks, and its offsets."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from ...errors import about
from ...model.constraints import FixedLength, FixedPlane, Rule
from ...model.planes import Axis, Length, Plane, Side
from ...text import tr
from ..document import lengths
from ..document.boxes import DIAMETER, box_of, length_axis
from ..document.host import Object, expressions, put
from ..document.labels import relabel
from ..document.structure import component_of
from ..solving.applying import Outcome, applied, preview
from ..solving.groups import group_of
from ..solving.settling import Request
from ..solving.system import System


@dataclass(frozen=True)
class Wish:
    value: float
    expression: str | None = None
    hold: Side | None = None


@dataclass(frozen=True)
class Resize:
    """A wish replaces the expression that its length or offset has."""

    block: Object
    sizes: Mapping[Axis, Wish] = field(default_factory=dict)
    locks: Mapping[Axis, bool] = field(default_factory=dict)
    offsets: Sequence[tuple[Object, Wish]] = ()
    stretch: Sequence[tuple[Object, str]] = ()

    def preview(self) -> Outcome:
        return preview(*self._edit())

    def apply(self) -> Outcome:
        block = self.block
        with applied(*self._edit(), tr("Edit lengths")) as outcome:
            for obj, prop in self._released():
                obj.setExpression(prop, None)
            for axis, wish in self.sizes.items():
                if wish.expression:
                    block.setExpression(length_property(block, axis), wish.expression)
            for link, wish in self.offsets:
                link.setExpression("Distance", wish.expression)
                relabel(link)
            for axis, locked in self.locks.items():
                put(block, f"{axis.name}Locked", locked)
        return outcome

    def _released(self) -> list[tuple[Object, str]]:
        own = [p for p in expressions(self.block) if length_axis(self.block, p) in self.sizes]
        return [(self.block, prop) for prop in own] + [(k, "Distance") for k, _ in self.offsets]

    def _edit(self) -> tuple[System, Request]:
        block, name = self.block, self.block.Name
        pending: dict[tuple[str, str], object] = {
            (link.Name, "Distance"): wish.value for link, wish in self.offsets
        }
        # A length may be unlocked, changed and locked again in one go.
        for axis, locked in self.locks.items():
            if axis in self.sizes or not locked:
                pending[name, f"{axis.name}Locked"] = False
        released = {(obj.Name, prop) for obj, prop in self._released()}
        group = group_of(component_of(block))
        kept = [each for each in group.bindings if (each.obj.Name, each.prop) not in released]
        system = System(replace(group, bindings=kept), pending)
        rules: list[Rule] = []
        for axis, wish in self.sizes.items():
            with about(block.Label):
                rules.append(FixedLength(Length(name, axis), lengths.size(wish.value)))
            if wish.hold is not None:
                at = box_of(block)[axis].at(wish.hold)
                rules.append(FixedPlane(Plane(name, axis, wish.hold), at))
        prefer = [Length(each.Name, Axis[axis]) for each, axis in self.stretch]
        return system, Request(
            tr("{label} cannot take these values.", label=block.Label), rules, prefer
        )


def length_property(block: Object, axis: Axis) -> str:
    """The property that users know a length by."""
    is_round = getattr(block, "Round", False) and axis.name != block.Axis
    return DIAMETER if is_round else f"{axis.name}Len"
