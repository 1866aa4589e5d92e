"""The history of recent edits, by which the reverse of an edit returns the same numbers.

"The longest stretches" does not do that alone: once the longest has shrunk, another may be longer.
So edits that had a choice are remembered, and one that exactly undoes them makes the same choice.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from . import solver
from .constraints import Constraint, FixedLength
from .planes import AXES, TOLERANCE, Axis, BlockId, Box, Boxes, Length, Span, with_span
from .solver import OutOfRangeError, Solution

_DEPTH = 16


class Entry(NamedTuple):
    before: dict[Length, float]
    after: dict[Length, float]
    prefer: tuple[Length, ...]
    gesture: str
    starts: Mapping[Length, tuple[float, float]] = {}
    """For a change of overall size, which also moves unlinked blocks: each MIN before and after."""


Memory = tuple[Entry, ...]


def solve_reversibly(
    boxes: Boxes,
    constraints: Sequence[Constraint],
    prefer: Sequence[Length],
    memory: Memory,
    gesture: str = "",
    solve: Callable[[Boxes, Sequence[Constraint], Sequence[Length]], Solution] = solver.solve,
) -> tuple[Solution, Memory]:
    """As `solve`, with the memory to keep afterwards.

    Edits in a row with one `gesture`, such as the keystrokes of one number, count as one edit.
    """
    prefer = tuple(prefer)
    live = [
        entry
        for entry in memory
        if entry.prefer == prefer and not entry.starts and _holds(entry.after, boxes)
    ]
    if gesture and live and live[-1] is memory[-1] and live[-1].gesture == gesture:
        # Choose as at the start of the gesture, whatever has given way since.
        last, start = memory[-1], dict(boxes)
        for (block, axis), value in last.before.items():
            start[block] = with_span(start[block], axis, Span(start[block][axis].min, value))
        after = {**last.before, **solve(start, constraints, prefer).lengths}
        chosen = [FixedLength(length, value) for length, value in after.items()]
        solution = solve(boxes, [*constraints, *chosen], prefer)
        before = {**_before(solution, boxes), **last.before}
        return solution, (
            *memory[:-1],
            Entry(before, {**after, **solution.lengths}, prefer, gesture),
        )
    asked = {
        constraint.length: constraint.value
        for constraint in constraints
        if isinstance(constraint, FixedLength)
    }
    for entry in reversed(live):
        if _agree(asked, entry.before):
            with suppress(OutOfRangeError):
                solution = solve(boxes, constraints, (*prefer, *entry.before))
                same_lengths = solution.lengths.keys() == entry.before.keys()
                if same_lengths and _agree(solution.lengths, entry.before):
                    return solution, tuple(each for each in memory if each is not entry)
    solution = solve(boxes, constraints, prefer)
    if solution.choice.had_choice:
        entry = Entry(_before(solution, boxes), solution.lengths, prefer, gesture)
        memory = (*memory, entry)[-_DEPTH:]
    return solution, memory


def with_resize(memory: Memory, boxes: Boxes, solution: Solution) -> Memory:
    """The memory with all that a change of overall size has moved."""
    spans = {
        Length(block, axis): (old, new)
        for block, box in solution.changed.items()
        for axis, old, new in zip(AXES, boxes[block], box, strict=True)
        if old != new
    }
    before, after = ({key: pair[at].length for key, pair in spans.items()} for at in (0, 1))
    starts = {key: (old.min, new.min) for key, (old, new) in spans.items()}
    return (*memory, Entry(before, after, (), "", starts))[-_DEPTH:] if spans else memory


def resizes(memory: Memory, boxes: Boxes) -> Iterator[tuple[Entry, Boxes]]:
    """The changes of overall size whose results still stand, each with the boxes as they were."""
    for entry in reversed(memory):
        if entry.starts and _holds(entry.after, boxes):
            was: dict[BlockId, Box] = {}
            for length, (old, new) in entry.starts.items():
                block, axis = length
                if abs(boxes[block][axis].min - new) > TOLERANCE:
                    break
                was[block] = with_span(
                    was.get(block, boxes[block]), axis, Span(old, entry.before[length])
                )
            else:
                yield entry, was


def _before(solution: Solution, boxes: Boxes) -> dict[Length, float]:
    return {length: boxes[length.block][length.axis].length for length in solution.lengths}


def _holds(values: Mapping[Length, float], boxes: Boxes) -> bool:
    return all(
        block in boxes and abs(boxes[block][axis].length - value) <= TOLERANCE
        for (block, axis), value in values.items()
    )


def _agree(some: Mapping[Length, float], others: Mapping[Length, float]) -> bool:
    return all(abs(some[key] - others[key]) <= TOLERANCE for key in some.keys() & others.keys())


def dump(memory: Memory) -> str:
    entries = [
        [[[*key, before[key], after[key], *starts.get(key, ())] for key in before], prefer, gesture]
        for before, after, prefer, gesture, starts in memory
    ]
    return json.dumps(entries) if entries else ""


def load(text: str) -> Memory:
    """The memory from `dump`. It only breaks ties, so damaged text is simply forgotten."""
    try:
        return tuple(
            Entry(
                {Length(block, Axis(axis)): float(old) for block, axis, old, *_ in rows},
                {Length(block, Axis(axis)): float(new) for block, axis, _, new, *_ in rows},
                tuple(Length(block, Axis(axis)) for block, axis in prefer),
                gesture,
                {
                    Length(row[0], Axis(row[1])): (float(row[4]), float(row[5]))
                    for row in rows
                    if row[5:]
                },
            )
            for rows, prefer, gesture in json.loads(text)
        )
    except (ValueError, TypeError):
        return ()
