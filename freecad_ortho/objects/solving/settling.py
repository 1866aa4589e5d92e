"""Solves a group, going round until expressions that read the group's own blocks agree with it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ...errors import OrthoError, about
from ...garbage import no_collecting
from ...model import edit_history
from ...model.constraints import FixedPlane, Rule, Tie
from ...model.elimination import InconsistentError
from ...model.planes import TOLERANCE, BlockId, Box, Length
from ...model.solver import OutOfRangeError, Solution
from ...text import listed, tr
from ..document import lengths
from ..document.boxes import write_box
from ..document.host import is_touched, put, quietly, value_of
from .explaining import conflict
from .groups import SOLVED, Binding
from .system import Source, System, Values

_ROUNDS = 300
_READS_A_BLOCK = re.compile(r"\b(?:" + "|".join(sorted(SOLVED)) + r")\b")
_Failure = (InconsistentError, OutOfRangeError)


@dataclass(frozen=True)
class Request:
    """An edit, or with no rules just the wish that everything holds."""

    lead: str
    """How a refusal starts: what could not be done."""
    rules: Sequence[Rule] = ()
    prefer: Sequence[Length] = ()
    gesture: str = ""
    recomputing: bool = False
    aims: Sequence[FixedPlane | Tie] = ()
    """What must still be so when patterns have followed, besides the lengths among the rules."""


@dataclass(frozen=True)
class Settled:
    solution: Solution
    memory: edit_history.Memory
    bound: Values


@no_collecting()
def settle(system: System, request: Request) -> Settled:
    """Solve, and leave the document as it was: `write` applies the result."""
    return _Settling(system, request).run()


def write(system: System, settled: Settled) -> None:
    for name, box in settled.solution.changed.items():
        write_box(system.objects[name], box)
    for (name, prop), value in {**settled.bound, **system.pending}.items():
        is_value = prop in ("Cut", "Distance", "Ratio", "Offset", "Gap")
        if is_value or (name, prop) in system.pending:
            put(system.objects[name], prop, value)
    for solver in system.group.solvers[:1]:
        put(solver, "Memory", edit_history.dump(settled.memory))


class _Settling:
    def __init__(self, system: System, request: Request) -> None:
        self._system, self._request, self._group = system, request, system.group
        self._memory = edit_history.load(next((each.Memory for each in self._group.solvers), ""))
        # While an expression cannot be met, edits work on the last good state: one may mend it.
        self._frozen = bool(self._group.problem) and not request.recomputing
        self._loop = self._group.loop if request.recomputing else []
        self._shown: dict[BlockId, Box] = {}
        self._untouched: set[str] = set()

    def run(self) -> Settled:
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

    def _iterate(self, inner: Sequence[Binding]) -> Settled:
        bound = self._evaluate()
        keys = [(obj.Name, prop) for obj, prop, _ in inner]
        for _ in range(_ROUNDS + len(inner)):
            try:
                settled, is_met = self._try(bound), True
            except _Failure:
                # The values may only be stale, so see what they become without them.
                outer = {key: value for key, value in bound.items() if key not in keys}
                settled, is_met = self._solve(outer), False
            self._show(settled.solution.changed)
            before, bound = bound, self._evaluate()
            moving = [
                binding
                for binding, key in zip(inner, keys, strict=True)
                if abs(bound[key] - before[key]) > TOLERANCE / 1000 * max(1, abs(bound[key]) / 100)
            ]
            if not moving:
                return settled if is_met else self._solve(bound)
        names = [f"{obj.Label}.{prop}" for obj, prop, _ in moving] + [o.Label for o in self._loop]
        raise OrthoError(
            tr(
                "{lead} The loop through {names} does not settle: each round changes the values. "
                "Remove one of its expressions, or use a length link instead.",
                lead=self._request.lead,
                names=listed(names),
            )
        )

    def _rules(self, bound: Values) -> list[Rule]:
        rules = self._system.rules(bound)
        if self._frozen:
            edited = {name for name, prop in self._system.pending}
            rules = [
                rule if self._is_edited(rule, edited) else self._system.as_it_stands(rule)
                for rule in rules
            ]
        return [*self._request.rules, *rules]

    def _is_edited(self, rule: Rule, edited: set[str]) -> bool:
        """Whether a rule must hold as written, even while the group is in error."""
        assert isinstance(rule.source, Source)
        name, why, _ = rule.source
        is_bound = why == "expression" or bool(self._system.objects[name].ExpressionEngine)
        return why != "expression" and (name in edited or not is_bound)

    def _try(self, bound: Values) -> Settled:
        request, boxes = self._request, self._system.boxes
        solution, memory = edit_history.solve_reversibly(
            boxes,
            self._rules(bound),
            request.prefer,
            self._memory,
            request.gesture,
            self._group.forests,
        )
        return Settled(solution, memory, {} if self._frozen else bound)

    def _solve(self, bound: Values) -> Settled:
        try:
            return self._try(bound)
        except _Failure as error:
            raise conflict(self._system, self._rules(bound), error, self._request.lead) from None

    def _show(self, changed: dict[BlockId, Box]) -> None:
        """Put these boxes in the document for expressions to read, and the others back."""
        with quietly():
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
    return lengths.millimetres(value)


def ratio(value: object) -> float:
    result = lengths.number(value)
    if not 1e-6 <= abs(result) <= 1e6:
        raise OrthoError(tr("a ratio must lie between a millionth and a million, of either sign."))
    return result
