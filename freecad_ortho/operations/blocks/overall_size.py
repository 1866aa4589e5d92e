"""Changing a component's overall size, by the edit rule."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from ...document import units
from ...document.host import expressions, put, undo_step, value_of
from ...document.protocols import ComponentObject
from ...document.structure import expect_whole
from ...errors import OrthoError, about
from ...model.overall_size import OverallSize
from ...model.planes import Axis, Box, Length, Side, Span, level, tidy
from ...recompute.edit import BlockLength, Outcome, applied, boxes_after, gesture_on, preview
from ...recompute.groups import group_of
from ...recompute.overall_size import overall_size
from ...recompute.regenerate import restore
from ...recompute.solve import Request
from ...recompute.system import System
from ...solids.shapes.piece import NEAR
from ...storage.block import LENGTHS, LOCKS, box_of
from ...storage.component import outlines_of
from ...storage.overall_size import held_axes, write_lock, write_size
from ...text import tr
from .resize import NewValue


def set_size(part: ComponentObject, axis: str, value: Any, hold: str | None = None) -> Outcome:
    """Give a component a new overall size, and return the Outcome.

    Walls and sheets keep their thickness if anything else can stretch. `hold` is what stays of the
    component: "min", "mid" or "max".
    """
    return _one(part, axis, value, hold).apply()


def preview_size(part: ComponentObject, axis: str, value: Any, hold: str | None = None) -> Outcome:
    """The Outcome that `set_size` would have, or its refusal. Nothing changes."""
    return _one(part, axis, value, hold).preview()


def assign(part: ComponentObject, prop: str, value: Any) -> None:
    """The edit that assigning to one of its size properties stands for."""
    if prop in LOCKS:
        ResizeOverall(part, locks={LOCKS[prop]: bool(value)}).apply()
    else:
        _one(part, LENGTHS[prop].name, value, None).apply(gesture_on(part, prop))


def _one(part: ComponentObject, axis: str, value: Any, hold: str | None) -> ResizeOverall:
    with about(expect_whole(part).Label):
        wish = NewValue(units.size(value), None, None if hold is None else Side.parse(hold))
        return ResizeOverall(part, {Axis.parse(axis): wish}, overrules=False)


def overall_box(part: ComponentObject) -> Box:
    """The box around its solid, in its own coordinates."""
    if (box := outlines_of(part).box()) is None:
        raise OrthoError(tr("{label} has no solid.", label=part.Label))
    return box


@dataclass(frozen=True)
class ResizeOverall:
    """Several changes to a component's overall sizes and their locks, solved together."""

    part: ComponentObject
    sizes: Mapping[Axis, NewValue] = field(default_factory=dict)
    locks: Mapping[Axis, bool] = field(default_factory=dict)
    stretch: Sequence[BlockLength] = ()
    overrules: bool = True
    """Whether a new size replaces its own expression or locked value."""

    def preview(self) -> Outcome:
        return preview(*self._edit())

    def box_after(self, outcome: Outcome) -> Box:
        """The box around the solid, once a previewed edit is made."""
        boxes = {block.Name: box_of(block) for block in self.part.Blocks}
        boxes |= {block.Name: box for block, box in boxes_after(outcome).items()}
        spans = list(overall_box(self.part))
        for axis in {Axis[change.axis] for change in outcome.changes}:
            if size := overall_size(System(group_of(self.part)), self.part, axis, 0.0):
                low, high = (level(end[0], boxes) for end in size.ends(boxes))
                spans[axis] = Span(low, high - low)
        return tuple(spans)

    def apply(self, gesture: str = "") -> Outcome:
        part, (system, request) = self.part, self._edit()
        step = tr("Change overall size") if self.sizes else tr("Lock overall size")
        with undo_step(part.Document, step):
            with applied(system, replace(request, gesture=gesture), step) as outcome:
                put_back = self._write()
            if missed := self._missed(system):
                put_back()
                restore(system)
                raise OrthoError(f"{request.lead} {missed}")
        return outcome

    def _write(self) -> Callable[[], None]:
        """Write the sizes, expressions and locks. Gives what takes that back."""
        part, bound = self.part, expressions(self.part)
        old = {prop: value_of(part, prop) for prop in (*LENGTHS, *LOCKS)}
        for axis, wish in self.sizes.items():
            if self.overrules:
                part.setExpression(f"{axis.name}Len", wish.expression)
            write_size(part, axis, wish.value)
        for axis, locked in self.locks.items():
            if locked and axis not in (*self.sizes, *held_axes(part)):
                write_size(part, axis, overall_box(part)[axis].length)
            write_lock(part, axis, locked)

        def put_back() -> None:
            for prop, value in old.items():
                put(part, prop, value)
                if expressions(part).get(prop) != bound.get(prop):
                    part.setExpression(prop, bound.get(prop))

        return put_back

    def _edit(self) -> tuple[System, Request]:
        part, group = self.part, group_of(self.part)
        lead = tr("{label} cannot take these sizes.", label=part.Label)
        if len(self.sizes) == 1:
            ((axis, wish),) = self.sizes.items()
            lead = tr(
                "The overall {axis} size of {label} cannot become {value}.",
                axis=axis.name,
                label=part.Label,
                value=units.show(wish.value),
            )
        system = System(group)
        released = [
            *(self.sizes if self.overrules else ()),
            *(a for a, on in self.locks.items() if not on),
        ]
        system.unsized |= {(part.Name, axis) for axis in released}
        sizes = [self._size(system, axis, wish, lead) for axis, wish in self.sizes.items()]
        for axis in (axis for axis, locked in self.locks.items() if locked):
            self._size(
                system, axis, NewValue(0.0), tr("{label} cannot be locked.", label=part.Label)
            )
        prefer = [Length(block.Name, Axis[axis]) for block, axis in self.stretch]
        return system, Request(lead, prefer=prefer, sizes=sizes)

    def _size(self, system: System, axis: Axis, wish: NewValue, lead: str) -> OverallSize:
        span = overall_box(self.part)[axis]
        if (size := overall_size(system, self.part, axis, wish.value)) is None:
            why = tr("A slope or a curve decides its {axis} size. Edit its blocks.", axis=axis.name)
            raise OrthoError(f"{lead} {why}")
        if wish.hold is None:
            return size
        return size._replace(start=tidy(span.at(wish.hold) - wish.hold * wish.value))

    def _missed(self, system: System) -> str:
        """What cuts and extents leave of the solid shows only once they have followed."""
        if any(pattern.ExpressionEngine for pattern in system.group.patterns):
            return ""  # Its copies follow only at the next recompute.
        with suppress(OrthoError):  # The component says so itself.
            for axis, wish in self.sizes.items():
                if abs((size := overall_box(self.part)[axis].length) - wish.value) > 2 * NEAR:
                    return tr(
                        "Its cuts or extents would make it {size}. Edit its blocks.",
                        size=units.show(size),
                    )
        return ""
