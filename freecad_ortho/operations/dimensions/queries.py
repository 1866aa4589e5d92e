"""Making a scheme, and reading its dimensions, planes and faults."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from ...dimensioning import edits, iso2768, notation
from ...dimensioning.findings import faults
from ...dimensioning.graph import Graph
from ...dimensioning.scheme import ANGLE, SIZE, Origin, ResolvedDimension, ResolvedScheme
from ...dimensioning.specification import Choices, dump
from ...document import roles
from ...document.host import undo_step
from ...document.names import check_name
from ...document.protocols import ComponentObject, SchemeObject
from ...document.roles import Role
from ...document.structure import expect_whole
from ...errors import OrthoError
from ...garbage import no_collecting
from ...model.planes import Axis
from ...recompute.scheme import resolve
from ...storage.scheme import BlockPlane, as_text, key_of, namer
from ...text import either, tr
from ..up_to_date import current


@dataclass(frozen=True)
class Dimension:
    """One dimension of a scheme, in millimetres, or in degrees for an angle.

    `upper` and `lower` are deviations from `value`. `source` and `target` are planes, or both one
    size such as (hole, "Diameter"). Any call that takes the two also takes the Dimension.
    """

    source: BlockPlane
    target: BlockPlane
    value: float
    upper: float
    lower: float
    kind: str
    """One of "linear", "angle", "diameter", "radius", "width" and "chamfer"."""
    direction: str
    """A name from `directions`, or "size" or "angle"."""
    fit: str
    """Its ISO 286 class, if it has one."""
    origin: str
    """Where its tolerance comes from: "given" by you or a pair, "general", "assumed" where ISO 2768
    has none, "basic" under a frame, "undefined" for a fit that does not exist at this
    size, or "reference". In a stack, "implied" is the play about a centre line or a bolt circle.
    """
    specified: bool
    """False for a default dimension."""
    fixed: bool
    """Whether `allocate` leaves it alone."""
    label: str
    """Its planes in words, such as "Base XMin to Wall XMax"."""
    text: str
    """The value and tolerance as a drawing in millimetres has them."""
    _measure: ResolvedDimension = field(repr=False, compare=False)

    @property
    def reference(self) -> bool:
        """Whether it is only for information, and does not count."""
        return self.origin == Origin.REFERENCE


@dataclass(frozen=True)
class SchemeFinding:
    """A fault that `check_scheme` found, with the `planes` that it concerns."""

    kind: str
    direction: str
    message: str
    planes: tuple[BlockPlane, ...]
    dimensions: tuple[Dimension, ...]
    """Those of a loop, or the one whose tolerance is at fault."""


def make_scheme(
    part: ComponentObject, name: str | None = None, general: str = "m", by: str = "planes"
) -> SchemeObject:
    """Make a complete dimension scheme for a component.

    `general` is the ISO 2768-1 class of the dimensions that get no tolerance of their own.
    By "planes" all is measured from the lowest plane of each direction. By "features" holes are
    deep from their entries, bolt circles have diameters, and what is symmetric is measured across
    its centre line.
    """
    expect_whole(part)
    name = tr("Dimensions") if name is None else name
    check_name(name)
    iso2768.parse(general)
    if by not in ("planes", "features"):
        raise OrthoError(tr('A scheme is by "planes" or by "features".'))
    choices = {"Choices": as_text(dump(Choices(by_features=True)))} if by == "features" else {}
    with undo_step(part.Document, tr("Make scheme")):
        return roles.create(
            Role.SCHEME, part.Document, name, Component=part, GeneralTolerance=general, **choices
        )


def records(
    scheme: SchemeObject, resolved: ResolvedScheme, measures: Iterable[ResolvedDimension]
) -> list[Dimension]:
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
            each.origin.value,
            each.given is not None,
            each.tolerance.fixed or bool(each.tolerance.fit),
            resolved.title(each.source, each.target),
            notation.text(resolved, each),
            each,
        )
        for each in measures
    ]


@current
def directions(scheme: SchemeObject) -> list[str]:
    """The names of the directions that have planes: "X", "Y", "Z", then slanted ones."""
    return list(resolve(scheme).graphs)


def graph_in(scheme: SchemeObject, resolved: ResolvedScheme, direction: Any) -> Graph:
    """The graph of a direction, given by its name or by one of its planes."""
    if not isinstance(direction, str):
        return resolved.expect(key_of(scheme, direction))[0]
    if direction.upper() not in resolved.graphs:
        raise OrthoError(
            tr(
                "{label} has no direction {name}. It has {names}.",
                label=scheme.Label,
                name=repr(direction)[:40],
                names=either(resolved.graphs) or tr("none yet"),
            )
        )
    return resolved.graphs[direction.upper()]


@no_collecting()
@current
def dimensions(
    scheme: SchemeObject, direction: Any = None, references: bool = False
) -> list[Dimension]:
    """A scheme's dimensions, as `Dimension` records.

    `direction` narrows them to one direction, given by its name or one of its planes, or to "size"
    or "angle". Reference dimensions are left out unless `references` is true.
    """
    resolved = resolve(scheme)
    if isinstance(direction, str) and direction.upper() in Axis.__members__:
        direction = direction.upper()
    elif direction not in (None, SIZE, ANGLE):
        direction = graph_in(scheme, resolved, direction).name
    wanted = (
        each
        for each in resolved.measures
        if direction in (None, each.direction) and (references or each.origin != Origin.REFERENCE)
    )
    return records(scheme, resolved, wanted)


def measure_in(
    scheme: SchemeObject, resolved: ResolvedScheme, a: Any, b: Any = None
) -> ResolvedDimension:
    """The dimension that two planes, one size or a Dimension stand for."""
    return edits.find(resolved, *(key_of(scheme, each) for each in ends_of(a, b)))


def ends_of(a: Any, b: Any = None) -> tuple[Any, Any]:
    if isinstance(a, Dimension) and b is None:
        return a.source, a.target
    return a, a if b is None else b


@current
def planes(scheme: SchemeObject, direction: Any) -> list[tuple[float, tuple[BlockPlane, ...]]]:
    """A direction's planes from the lowest up, as (coordinate, the planes combined there)."""
    graph, named = graph_in(scheme, resolve(scheme), direction), namer(scheme)
    return [(node.at, tuple(map(named, node.keys))) for node in graph.nodes]


@current
def check_scheme(scheme: SchemeObject) -> list[SchemeFinding]:
    """What is wrong with a scheme. A complete one has no findings.

    The kinds are "over_dimensioned", "under_dimensioned", "lost_plane", "undefined_fit",
    "senseless_tolerance", "senseless_frame" and "undimensioned_feature".
    """
    resolved, named = resolve(scheme), namer(scheme)
    return [
        SchemeFinding(
            kind,
            direction,
            message,
            tuple(map(named, keys)),
            tuple(records(scheme, resolved, loop)),
        )
        for kind, direction, message, keys, loop in faults(resolved)
    ]
