"""Several changes to one block, solved together: its lengths, their locks, and its offsets."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from ... import storage
from ...document import units
from ...document.host import expressions
from ...document.protocols import AnyObject, BlockObject
from ...document.structure import component_of
from ...errors import about
from ...model.constraints import Constraint, FixedLength, FixedPlane
from ...model.planes import Axis, Length, Plane, Side
from ...recompute.edit import Outcome, applied, preview
from ...recompute.groups import group_of
from ...recompute.solve import Request
from ...recompute.system import System
from ...storage.block import DIAMETER, across, box_of, length_axis, write_lock
from ...storage.link import relabel
from ...text import tr


@dataclass(frozen=True)
class NewValue:
    value: float
    expression: str | None = None
    hold: Side | None = None


@dataclass(frozen=True)
class Resize:
    """A wish replaces the expression that its length or offset has."""

    block: BlockObject
    sizes: Mapping[Axis, NewValue] = field(default_factory=dict)
    locks: Mapping[Axis, bool] = field(default_factory=dict)
    offsets: Sequence[tuple[AnyObject, NewValue]] = ()
    stretch: Sequence[tuple[BlockObject, str]] = ()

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
                write_lock(block, axis, locked)
        return outcome

    def _released(self) -> list[tuple[AnyObject, str]]:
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
        constraints: list[Constraint] = []
        for axis, wish in self.sizes.items():
            with about(block.Label):
                constraints.append(FixedLength(Length(name, axis), units.size(wish.value)))
            if wish.hold is not None:
                at = box_of(block)[axis].at(wish.hold)
                constraints.append(FixedPlane(Plane(name, axis, wish.hold), at))
        prefer = [Length(each.Name, Axis[axis]) for each, axis in self.stretch]
        return system, Request(
            tr("{label} cannot take these values.", label=block.Label), constraints, prefer
        )


def length_property(block: BlockObject, axis: Axis) -> str:
    """The property that users know a length by."""
    is_round = storage.block.read(block).is_round and axis in across(block)
    return DIAMETER if is_round else f"{axis.name}Len"
