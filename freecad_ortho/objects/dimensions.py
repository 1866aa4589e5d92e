"""Making a scheme, and reading its dimensions, planes and faults."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..dimensioning import changes, iso2768, writing
from ..dimensioning.chains import Step
from ..dimensioning.findings import faults
from ..dimensioning.graph import Graph
from ..dimensioning.plan import ANGLE, SIZE, Measure, Plan
from ..dimensioning.stack import Contributor
from ..errors import OrthoError
from ..model.planes import Axis
from ..solids.building import no_collecting
from ..text import either, tr
from .host import Object, undo_step
from .making import check_name
from .scheme import BlockPlane, Scheme, key_of, namer, plan_of
from .structure import expect_whole


@dataclass(frozen=True)
class Dimension:
    """Millimetres, or degrees for an angle. A size has itself as both source and target."""

    source: BlockPlane
    target: BlockPlane
    value: float
    upper: float
    lower: float
    kind: str
    """One of "linear", "angle", "diameter", "radius" and "width"."""
    direction: str
    fit: str
    origin: str
    """Of the tolerance: "given", "general", "assumed", "basic", "undefined" or "reference"."""
    specified: bool
    """Whether the user asked for it, or it is a default."""
    fixed: bool
    label: str
    text: str
    """As a drawing has it."""
    _measure: Measure = field(repr=False, compare=False)

    @property
    def reference(self) -> bool:
        return self.origin == "reference"


@dataclass(frozen=True)
class SchemeFinding:
    kind: str
    direction: str
    message: str
    planes: tuple[BlockPlane, ...]
    dimensions: tuple[Dimension, ...]
    """Those of a loop."""


def make_scheme(part: Object, name: str | None = None, general: str = "m") -> Object:
    """A complete scheme, measured from the lowest plane of each direction.

    `general` is the ISO 2768-1 class of the dimensions that get no tolerance of their own.
    """
    expect_whole(part)
    name = tr("Dimensions") if name is None else name
    check_name(name)
    iso2768.parse(general)
    with undo_step(part.Document, tr("Make scheme")):
        return Scheme.create(part.Document, name, Component=part, GeneralTolerance=general)


def records(scheme: Object, plan: Plan, measures: Iterable[Measure]) -> list[Dimension]:
    named = namer(scheme)
    return [
        Dimension(
            named(each.source),
            named(each.target),
            each.value,
            each.tolerance.upper,
            each.tolerance.lower,
            each.kind,
            each.direction,
            each.tolerance.fit,
            each.origin,
            each.given is not None,
            each.tolerance.fixed or bool(each.tolerance.fit),
            plan.title(each.source, each.target),
            writing.text(plan, each),
            each,
        )
        for each in measures
    ]


def contributors(scheme: Object, steps: Sequence[Step], lead: str = "") -> list[Contributor]:
    """The steps of a chain as the terms of a stack, with `lead` before each label."""
    found = records(scheme, plan_of(scheme), (step.measure for step in steps))
    return [
        Contributor(lead + each.label, each.upper, each.lower, each.value, step.factor, each)
        for each, step in zip(found, steps, strict=True)
    ]


def directions(scheme: Object) -> list[str]:
    """The directions that have planes: X, Y, Z, then the slanted ones."""
    return list(plan_of(scheme).graphs)


def graph_in(scheme: Object, plan: Plan, direction: Any) -> Graph:
    """The graph of a direction, given by its name or by one of its planes."""
    if not isinstance(direction, str):
        return plan.expect(key_of(scheme, direction))[0]
    if direction.upper() not in plan.graphs:
        raise OrthoError(
            tr(
                "{label} has no direction {name}. It has {names}.",
                label=scheme.Label,
                name=repr(direction)[:40],
                names=either(plan.graphs) or tr("none yet"),
            )
        )
    return plan.graphs[direction.upper()]


@no_collecting()
def dimensions(scheme: Object, direction: Any = None, references: bool = False) -> list[Dimension]:
    """The dimensions of a direction, or the "size" or "angle" ones, or all.

    Reference dimensions do not count, and are left out unless asked for.
    """
    plan = plan_of(scheme)
    if isinstance(direction, str) and direction.upper() in Axis.__members__:
        direction = direction.upper()
    elif direction not in (None, SIZE, ANGLE):
        direction = graph_in(scheme, plan, direction).name
    wanted = (
        each
        for each in plan.measures
        if direction in (None, each.direction) and (references or each.origin != "reference")
    )
    return records(scheme, plan, wanted)


def measure_in(scheme: Object, plan: Plan, a: Any, b: Any = None) -> Measure:
    """The dimension that two planes, one size or a Dimension stand for."""
    return changes.find(plan, *(key_of(scheme, each) for each in ends_of(a, b)))


def ends_of(a: Any, b: Any = None) -> tuple[Any, Any]:
    if isinstance(a, Dimension) and b is None:
        return a.source, a.target
    return a, a if b is None else b


def planes(scheme: Object, direction: Any) -> list[tuple[float, tuple[BlockPlane, ...]]]:
    """A direction's planes from the lowest up, as (coordinate, the planes combined there)."""
    graph, named = graph_in(scheme, plan_of(scheme), direction), namer(scheme)
    return [(node.at, tuple(map(named, node.keys))) for node in graph.nodes]


def check_scheme(scheme: Object) -> list[SchemeFinding]:
    """What is wrong with a scheme. A complete one has no findings.

    The kinds are "over_dimensioned", "under_dimensioned", "lost_plane", "undefined_fit",
    "senseless_tolerance" and "senseless_frame".
    """
    plan, named = plan_of(scheme), namer(scheme)
    return [
        SchemeFinding(
            kind, direction, message, tuple(map(named, keys)), tuple(records(scheme, plan, loop))
        )
        for kind, direction, message, keys, loop in faults(plan)
    ]
