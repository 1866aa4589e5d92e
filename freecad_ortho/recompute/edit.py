"""Applies a solved edit to the document, and tells the caller what it changes."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

from ..document.host import open_step, undo_step
from ..document.protocols import BlockObject, OrthoObject
from ..model.planes import AXES, TOLERANCE, Axis, Box, Length, Span, tidy, with_span
from ..storage.block import box_of
from .alignment import check_followers
from .regenerate import check_shapes, regenerate_after_edit, warn_if_taken_back
from .solve import Request, Solved, solve_edit, write
from .system import System

BlockLength = tuple[BlockObject, str]
"""A block and an axis."""


@dataclass(frozen=True)
class Change:
    """What an edit does to one block along one axis. `before` and `after` are (min, max)."""

    block: BlockObject
    axis: str
    before: tuple[float, float]
    after: tuple[float, float]

    @property
    def stretches(self) -> bool:
        """Whether the length changes, and not only the place."""
        return abs(self.after[1] - self.after[0] - self.before[1] + self.before[0]) > TOLERANCE


@dataclass(frozen=True)
class Choice:
    """The lengths that could close one cycle, each as (block, axis)."""

    taken: BlockLength
    """The one that gives way."""
    others: tuple[BlockLength, ...]


@dataclass(frozen=True)
class Outcome:
    """What an edit changes through links and patterns. Extents follow afterwards."""

    changes: tuple[Change, ...]
    """A Change for each block and axis."""
    choices: tuple[Choice, ...]
    """A Choice for each cycle of links in which a length gave way."""

    @cached_property
    def stretched(self) -> tuple[BlockObject, ...]:
        """The blocks that change a length."""
        return tuple(dict.fromkeys(c.block for c in self.changes if c.stretches))

    @cached_property
    def moved(self) -> tuple[BlockObject, ...]:
        """The blocks that only move."""
        stretched = set(self.stretched)
        return tuple(dict.fromkeys(c.block for c in self.changes if c.block not in stretched))


def boxes_after(outcome: Outcome) -> dict[BlockObject, Box]:
    """Where a previewed edit would put each block that it changes."""
    after: dict[BlockObject, Box] = {}
    for change in outcome.changes:
        (low, high), block = change.after, change.block
        box = after.get(block) or box_of(block)
        after[block] = with_span(box, Axis[change.axis], Span(low, high - low))
    return after


def preview(system: System, request: Request) -> Outcome:
    return outcome_of(system, _settled(system, request))


def _settled(system: System, request: Request) -> Solved:
    solved = solve_edit(system, request)
    check_shapes(system, solved, request.lead)
    if system.group.assemblies:
        check_followers(system, request, solved)
    return solved


@contextmanager
def applied(system: System, request: Request, step: str) -> Iterator[Outcome]:
    """Solve, or refuse with nothing written. The body writes whatever else the edit needs."""
    solved = _settled(system, request)
    with undo_step(system.group.components[0].Document, step):
        write(system, solved)
        yield outcome_of(system, solved)
        regenerate_after_edit(system.group.components[0])
        warn_if_taken_back(system, request)


def apply(system: System, request: Request, step: str) -> Outcome:
    with applied(system, request, step) as outcome:
        return outcome


def gesture_on(obj: OrthoObject, prop: str) -> str:
    """The property editor assigns at every keystroke, all within one undo step."""
    return f"{step} {obj.Name}.{prop}" if (step := open_step(obj.Document)) else ""


def outcome_of(system: System, solved: Solved) -> Outcome:
    def named(length: Length) -> BlockLength:
        return system.objects[length.block], length.axis.name

    changed = solved.solution.changed
    changes = (
        Change(system.objects[name], axis.name, (old.min, tidy(old.max)), (new.min, tidy(new.max)))
        for name, box in system.boxes.items()
        if name in changed
        for axis, old, new in zip(AXES, box, changed[name], strict=True)
        if old != new
    )
    choices = (
        Choice(named(taken[0]), tuple(named(family[0]) for family in others))
        for taken, others in solved.solution.choices()
    )
    return Outcome(tuple(changes), tuple(choices))
