"""Requirements: named gaps with limits, verified by stack-up."""

from __future__ import annotations

import json
import math
from dataclasses import dataclass
from typing import Any

from ...dimensioning.specification import PlaneRef
from ...dimensioning.stackup import SLACK, Contributor, Stack, range_of, stack_of
from ...document import roles, units
from ...document.host import put, undo_step
from ...document.names import check_name
from ...document.protocols import RequirementObject, SchemeObject
from ...document.roles import Role
from ...document.structure import expect, serving
from ...errors import OrthoError, about
from ...recompute.scheme import resolve
from ...storage.requirement import ELSEWHERE, METHODS, is_across
from ...storage.scheme import part_of
from ...text import either, tr
from ..up_to_date import check_current
from .assembly_chains import PartPlane, part_plane, scheme_for, title
from .stackup import between, extras, query

PASSES, FAILS, BROKEN = "passes", "fails", "broken"
_EXTRA_FIELDS = ("label", "upper", "lower", "nominal", "factor")


@dataclass(frozen=True)
class Verdict:
    """How a requirement stands, with a `message` that gives its range or its fault."""

    status: str
    """One of "passes", "fails" and "broken"."""
    message: str
    stack: Stack | None
    """The `Stack` that was judged, or None for a broken requirement."""

    @property
    def passes(self) -> bool:
        """Whether the gap stays within its limits."""
        return self.status == PASSES


def add_requirement(
    scheme: SchemeObject,
    name: str,
    a: Any,
    b: Any,
    minimum: Any = None,
    maximum: Any = None,
    method: str = "worst_case",
    extra: Any = (),
) -> RequirementObject:
    """Require that plane `b` minus plane `a` stays within one or two limits.

    `method` is "worst_case" or "rss", and `extra` is as for `query`. Gives the requirement, whose
    `Status` follows every recompute.
    """
    check_name(name)
    values = _values(scheme, name, a, b, minimum, maximum, method, extra)
    with undo_step(scheme.Document, tr("Add requirement")):
        made = roles.create(Role.REQUIREMENT, scheme.Document, name, Scheme=scheme, **values)
        show(made, verify(made))
    return made


def set_requirement(
    requirement: RequirementObject,
    a: Any,
    b: Any,
    minimum: Any = None,
    maximum: Any = None,
    method: str = "worst_case",
    extra: Any = (),
) -> None:
    """State a requirement anew, with the arguments of `add_requirement`."""
    scheme = expect(requirement, Role.REQUIREMENT).Scheme
    values = _values(scheme, requirement.Label, a, b, minimum, maximum, method, extra)
    with undo_step(scheme.Document, tr("Change requirement")):
        for prop, value in values.items():
            put(requirement, prop, value)
        show(requirement, verify(requirement))


def _values(
    scheme: SchemeObject,
    name: str,
    a: Any,
    b: Any,
    minimum: Any,
    maximum: Any,
    method: str,
    extra: Any,
) -> dict[str, Any]:
    with about(name):
        terms = extras(extra)
        query(scheme, a, b)
        low, high = (None if x is None else units.millimetres(x) for x in (minimum, maximum))
        checked_limits(low, high)
        if method not in METHODS:
            raise OrthoError(tr("the method is {methods}.", methods=either(METHODS)))
    plain = [{field: getattr(each, field) for field in _EXTRA_FIELDS} for each in terms]
    for stored, each in zip(plain, terms, strict=True):
        stored.update({"group": each.group} if each.group else {})
    return {
        **_stored("Source", scheme, part_plane(scheme, a)),
        **_stored("Target", scheme, part_plane(scheme, b)),
        "Extras": json.dumps(plain),
        "Minimum": low or 0.0,
        "Maximum": high or 0.0,
        "HasMinimum": low is not None,
        "HasMaximum": high is not None,
        "Method": method,
    }


def _stored(prop: str, scheme: SchemeObject, end: PartPlane) -> dict[str, Any]:
    if end.part == scheme.Component:
        return {prop: str(end.key), f"{prop}Part": None}
    return {prop: f"{ELSEWHERE}{end.key}", f"{prop}Part": end.part}


def checked_limits(low: float | None, high: float | None) -> tuple[float, float]:
    if low is None and high is None:
        raise OrthoError(tr("it needs a minimum, a maximum or both."))
    limits = -math.inf if low is None else low, math.inf if high is None else high
    if limits[0] > limits[1]:
        raise OrthoError(tr("its minimum is above its maximum."))
    return limits


def requirements(scheme: SchemeObject) -> list[RequirementObject]:
    """A scheme's requirements, the oldest first."""
    return serving(expect(scheme, Role.SCHEME), Role.REQUIREMENT)


def limits_of(requirement: RequirementObject) -> tuple[float, float]:
    """Infinite where there is none."""
    low = requirement.Minimum.Value if requirement.HasMinimum else None
    return checked_limits(low, requirement.Maximum.Value if requirement.HasMaximum else None)


def gap_ends(requirement: RequirementObject) -> list[PartPlane]:
    """The two planes of its gap."""
    found = []
    for prop in ("Source", "Target"):
        text, part = getattr(requirement, prop), part_of(requirement.Scheme)
        if text.startswith(ELSEWHERE) and (part := getattr(requirement, f"{prop}Part")) is None:
            raise OrthoError(tr("The gap {title} has lost a component.", title=requirement.Between))
        try:
            found.append(PartPlane(part, PlaneRef.parse(text.removeprefix(ELSEWHERE))))
        except ValueError:
            raise OrthoError(tr("its stored planes are damaged.")) from None
    return found


def gap_of(requirement: RequirementObject) -> tuple[PlaneRef, PlaneRef]:
    """The same, for a gap within the scheme's own component."""
    if is_across(requirement):
        raise OrthoError(tr("its gap reaches another component."))
    start, end = gap_ends(requirement)
    return start.key, end.key


def extras_of(requirement: RequirementObject) -> list[Contributor]:
    try:
        return extras([Contributor(**each) for each in json.loads(requirement.Extras or "[]")])
    except (ValueError, TypeError, RecursionError):
        raise OrthoError(tr("its stored contributors are damaged.")) from None


def stack_for(requirement: RequirementObject) -> Stack:
    scheme, gap = requirement.Scheme, gap_ends(requirement)
    if any(
        key.block not in resolve(scheme_for(scheme, part)).part_planes.bodies for part, key in gap
    ):
        raise OrthoError(tr("The gap {title} has lost a block.", title=requirement.Between))
    return stack_of([*between(scheme, *gap), *extras_of(requirement)])


def verify(requirement: RequirementObject) -> Verdict:
    """The `Verdict` on a requirement for the model as it is now.

    It is "broken" while a component is in error.
    """
    expect(requirement, Role.REQUIREMENT)
    try:
        check_current(requirement, requirement.SourcePart, requirement.TargetPart)
        return judge(stack_for(requirement), limits_of(requirement), requirement.Method)
    except OrthoError as error:
        return Verdict(BROKEN, str(error), None)


def judge(stack: Stack, limits: tuple[float, float], method: str) -> Verdict:
    low, high = range_of(stack, method)
    values = zip(("low", "high", "least", "most"), (low, high, *limits), strict=True)
    words = {name: units.fine(value) for name, value in values}
    words["unit"] = units.display_unit().name
    if low < limits[0] - SLACK:
        return Verdict(
            FAILS, tr("Fails: {low} to {high} {unit} goes below {least}.", **words), stack
        )
    if high > limits[1] + SLACK:
        return Verdict(
            FAILS, tr("Fails: {low} to {high} {unit} goes above {most}.", **words), stack
        )
    return Verdict(PASSES, tr("Passes: {low} to {high} {unit}.", **words), stack)


def show(requirement: RequirementObject, verdict: Verdict) -> None:
    if verdict.stack is not None and is_across(requirement):
        put(requirement, "Between", title(requirement.Scheme, gap_ends(requirement)))
    elif verdict.stack is not None:
        put(requirement, "Between", resolve(requirement.Scheme).title(*gap_of(requirement)))
    put(requirement, "Status", verdict.status)
    put(requirement, "Summary", verdict.message)
