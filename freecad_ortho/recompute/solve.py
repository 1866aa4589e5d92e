"""Solves a group, going round until expressions that read the group's own blocks agree with it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from ..document import units
from ..document.host import internal_write, is_touched, put, value_of
from ..document.units import ratio
from ..errors import ConflictError, OrthoError, about
from ..garbage import no_collecting
from ..model import edit_history
from ..model.constraints import Constraint, FixedPlane, PlaneDistance, Reason, Source, as_it_stands
from ..model.elimination import InconsistentError
from ..model.overall_size import OverallSize, with_sizes
from ..model.planes import TOLERANCE, BlockId, Box, Boxes, Length
from ..model.solver import OutOfRangeError, Solution, solve
from ..storage.block import write_box
from ..storage.link import Values
from ..text import listed, tr
from .conflicts import conflict
from .groups import SOLVED, Binding, SolverGroup
from .overall_size import held_sizes
from .system import System

_ROUNDS = 300
_PATIENCE = 4
"""A loop is given up if its steps do not shrink in this many rounds, and one for each member."""
_READS_A_BLOCK = re.compile(r"\b(?:" + "|".join(sorted(SOLVED)) + r")\b")
_Failure = (InconsistentError, OutOfRangeError)


@dataclass(frozen=True)
class Request:
    """An edit, or with no constraints just the wish that everything holds."""

    lead: str
    """How a refusal starts: what could not be done."""
    constraints: Sequence[Constraint] = ()
    prefer: Sequence[Length] = ()
    gesture: str = ""
    recomputing: bool = False
    aims: Sequence[FixedPlane | PlaneDistance] = ()
    """What must still be so when extents have followed, besides the fixed lengths."""
    sizes: Sequence[OverallSize] = ()


@dataclass(frozen=True)
class Solved:
    solution: Solution
    memory: edit_history.Memory
    bound: Values
    pulled_in: tuple[Length, ...] = ()
    """The lengths that changed only to stay within an overall size."""


@no_collecting()
def solve_edit(system: System, request: Request) -> Solved:
    """Solve, and leave the document as it was: `write` applies the result."""
    return _FixedPointIteration(system, request).run()


def pending_boxes(group: SolverGroup, lead: str) -> Boxes:
    """The boxes that an expression which has not been recomputed yet is about to change."""
    return solve_edit(System(group), Request(lead)).solution.changed if group.bindings else {}


def with_holds(system: System, request: Request, *holds: Sequence[Constraint]) -> Request:
    """The request with the first of these sets of holds that it can be met with, if any."""
    for some in filter(None, holds):
        held = replace(request, constraints=[*request.constraints, *some])
        with suppress(ConflictError):
            solve_edit(system, held)
            return held
    return request


def write(system: System, solved: Solved) -> None:
    for name, box in solved.solution.changed.items():
        write_box(system.objects[name], box)
    for (name, prop), value in {**solved.bound, **system.pending}.items():
        is_value = prop in ("Cut", "Distance", "Ratio", "Offset", "Gap")
        if is_value or (name, prop) in system.pending:
            put(system.objects[name], prop, value)
    for solver in system.group.solvers[:1]:
        put(solver, "Memory", edit_history.dump(solved.memory))


class _FixedPointIteration:
    def __init__(self, system: System, request: Request) -> None:
        self._system, self._request, self._group = system, request, system.group
        self._memory = edit_history.load(next((each.Memory for each in self._group.solvers), ""))
        # While an expression cannot be met, edits work on the last good state: one may mend it.
        self._frozen = bool(self._group.problem) and not request.recomputing
        self._loop = self._group.loop if request.recomputing else []
        self._shown: dict[BlockId, Box] = {}
        self._untouched: set[str] = set()
        self._tried: list[Constraint] = []

    def run(self) -> Solved:
        inner = [
            binding
            for binding in self._group.bindings
            if self._loop or _READS_A_BLOCK.search(binding.expression)
        ]
        if self._frozen or not inner:
            return self._solve(self._evaluate())
        try:
            return self._iterate(inner)
        finally:
            self._show({})
            for name in self._untouched:
                self._system.objects[name].purgeTouched()

    def _iterate(self, inner: Sequence[Binding]) -> Solved:
        bound = self._evaluate()
        keys = [(obj.Name, prop) for obj, prop, _ in inner]
        steps: list[float] = []
        patience = _PATIENCE + len(inner) + len(self._loop)
        for _ in range(_ROUNDS + len(inner)):
            try:
                solved, is_met = self._try(bound), True
            except _Failure:
                # The values may only be stale, so see what they become without them.
                outer = {key: value for key, value in bound.items() if key not in keys}
                solved, is_met = self._solve(outer), False
            self._show(solved.solution.changed)
            before, bound = bound, self._evaluate()
            moving = [
                binding
                for binding, key in zip(inner, keys, strict=True)
                if abs(bound[key] - before[key]) > TOLERANCE / 1000 * max(1, abs(bound[key]) / 100)
            ]
            if not moving:
                return solved if is_met else self._solve(bound)
            steps.append(max(abs(bound[key] - before[key]) for key in keys))
            if (
                len(steps) > 2 * patience
                and min(steps[-patience:]) >= max(steps[:-patience]) * 0.99
            ):
                break
        names = [f"{obj.Label}.{prop}" for obj, prop, _ in moving] + [o.Label for o in self._loop]
        raise OrthoError(
            tr(
                "{lead} The loop through {names} does not settle: each round changes the values. "
                "Remove one of its expressions, or use a length link instead.",
                lead=self._request.lead,
                names=listed(names),
            )
        )

    def _constraints(self, bound: Values) -> list[Constraint]:
        constraints = self._system.constraints(bound)
        if self._frozen:
            edited = {name for name, prop in self._system.pending}
            edited |= {each.Name for each in self._system.revised if each}
            constraints = [
                constraint
                if self._is_edited(constraint, edited)
                else as_it_stands(constraint, self._system.boxes)
                for constraint in constraints
            ]
        return [*self._request.constraints, *constraints]

    def _is_edited(self, constraint: Constraint, edited: set[str]) -> bool:
        """Whether a constraint must hold as written, even while the group is in error."""
        if not isinstance(constraint.source, Source):
            return True
        name, why, _ = constraint.source
        is_bound = why == Reason.EXPRESSION or bool(self._system.objects[name].ExpressionEngine)
        return why != Reason.EXPRESSION and (name in edited or not is_bound)

    def _try(self, bound: Values) -> Solved:
        request, boxes, constraints = self._request, self._system.boxes, self._constraints(bound)
        sizes = [
            *request.sizes,
            *(() if self._frozen else held_sizes(self._system, bound, request.recomputing)),
        ]

        def attempt(ties: list[Constraint]) -> tuple[Solution, edit_history.Memory]:
            self._tried = [*constraints, *ties]
            once = partial(solve, kept=self._group.forests, keeps_thickness=bool(ties))
            return edit_history.solve_reversibly(
                boxes, self._tried, request.prefer, self._memory, request.gesture, once
            )

        solution, memory, pulled_in = with_sizes(boxes, sizes, self._memory, attempt)
        return Solved(solution, memory, {} if self._frozen else bound, pulled_in)

    def _solve(self, bound: Values) -> Solved:
        try:
            return self._try(bound)
        except _Failure as error:
            raise conflict(self._system, self._tried, error, self._request.lead) from None

    def _show(self, changed: dict[BlockId, Box]) -> None:
        """Put these boxes in the document for expressions to read, and the others back."""
        with internal_write():
            for name in {**self._shown, **changed}:
                block, box = self._system.objects[name], changed.get(name, self._system.boxes[name])
                if name not in self._shown and not is_touched(block):
                    self._untouched.add(name)
                if box != self._shown.get(name):
                    write_box(block, box)
                self._shown[name] = box

    def _evaluate(self) -> Values:
        for native in self._loop:
            native.recompute()
        return {(each.obj.Name, each.prop): self._value(each) for each in self._group.bindings}

    def _value(self, binding: Binding) -> Any:
        obj, prop, _ = binding
        if not self._frozen:
            try:
                with about(tr("{label}, expression for {prop}", label=obj.Label, prop=prop)):
                    return evaluated(binding)
            except OrthoError:
                # Before a recompute, what an expression reads may not be there yet.
                if self._request.recomputing:
                    raise
        return value_of(obj, prop)


def evaluated(binding: Binding) -> Any:
    try:
        value = binding.obj.evalExpression(binding.expression)
    except Exception as error:
        detail = error.args[0] if error.args else error
        detail = detail.get("sErrMsg", detail) if isinstance(detail, dict) else detail
        raise OrthoError(" ".join(str(detail).split())) from None
    if binding.prop == "Cut":
        return bool(value)
    if binding.prop == "Ratio":
        return ratio(value)
    if isinstance(value, str):
        raise OrthoError(tr("it gives the text {text}, not a length.", text=repr(value[:80])))
    return units.millimetres(value)
