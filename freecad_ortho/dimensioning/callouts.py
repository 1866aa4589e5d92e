"""What a scheme says, grouped as a drawing says it. Each dimension is said once.

Nothing here knows of paper. Places are in the component's coordinates, and text is in one unit.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..model.holes import Hole
from ..model.planes import Axis, Point
from . import notation
from .anchors import alike_sizes
from .scheme import ANGLE, LINEAR, Origin, ResolvedDimension, ResolvedScheme
from .specification import PlaneRef


class Distance(NamedTuple):
    """A dimension line along an axis."""

    name: str
    """It lasts through edits, as does every name here."""
    axis: Axis
    ends: tuple[Sequence[PlaneRef], Sequence[PlaneRef]]
    """At each end, the planes that lie there. `Anchors.of_plane` takes any of them."""
    text: str
    measures: Sequence[ResolvedDimension]
    """All that it says, such as each step of a row."""
    is_basic: bool = False
    """It is then drawn in a box, and its text has no brackets."""
    is_ordinate: bool = False
    """Whether it starts at the datum of an ordinate layout."""


class Callout(NamedTuple):
    """One note for features that are alike in everything."""

    name: str
    kind: str
    """One of "hole", "diameter", "radius", "chamfer", "width", "slot" and "hexagon".

    A "diameter" of one line, and a "width", may be drawn as a dimension line across the size.
    """
    lines: Sequence[str]
    keys: Sequence[PlaneRef]
    """For each feature, the size in `PartPlanes.extents` that a leader may point at."""
    measures: Sequence[ResolvedDimension]
    """All that it says. Frames and letters on any of their sizes are drawn under it."""


class LocatedHole(NamedTuple):
    key: PlaneRef
    """The size of its bore."""
    hole: Hole
    entry: Point
    direction: Point
    """The unit vector along which it is drilled."""
    length: float
    """From the entry to the shoulder, or to where it comes out."""


class BoltCircle(NamedTuple):
    name: str
    centre: Point
    """In the plane of its features' entries."""
    along: Axis
    diameter: float
    points: Sequence[Point]
    """The features' centres, in order round it."""
    text: str
    measures: Sequence[ResolvedDimension]
    start: str = ""
    """The angle from the nearest centre line to the first point, unless that is on one."""
    pitch: str = ""
    """The angle from the first point to the second, unless a callout gives the spacing."""
    is_basic: bool = False


class HoleTable(NamedTuple):
    """The holes of one side, placed by their coordinates."""

    name: str
    origin: Point
    """What the coordinates are measured from."""
    axes: tuple[Axis, Axis]
    """Those of the coordinates, which rise as the component's own do."""
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    """The tag comes first."""
    keys: Sequence[PlaneRef]
    """For each row, the `key` of its `LocatedHole`."""
    measures: Sequence[ResolvedDimension]


class Annotations(NamedTuple):
    distances: Sequence[Distance]
    slanted: Sequence[ResolvedDimension]
    """The angles, and the distances along no axis."""
    callouts: Sequence[Callout]
    holes: Sequence[LocatedHole] = ()
    """All of them, in either kind of scheme, for thread lines and sections."""
    bolt_circles: Sequence[BoltCircle] = ()
    tables: Sequence[HoleTable] = ()
    mid_planes: Sequence[tuple[Axis, float]] = ()
    """Where the part is dimensioned about its centre line."""
    notes: Sequence[str] = ()
    """For the sheet's list, such as what a centre line implies, or the wording of engraved text."""


def annotations_of(resolved: ResolvedScheme, unit: notation.Unit) -> Annotations:
    square = [each for each in resolved.measures if each.direction in Axis.__members__]
    slanted = [m for m in resolved.measures if m.kind in (LINEAR, ANGLE) and m not in square]
    return Annotations(
        [_distance(resolved, each, unit) for each in square],
        slanted,
        [_callout(resolved, group, unit) for group in alike_sizes(resolved)],
    )


def _distance(
    resolved: ResolvedScheme, measure: ResolvedDimension, unit: notation.Unit
) -> Distance:
    (graph, start), (_, end) = map(resolved.expect, (measure.source, measure.target))
    text, is_basic = notation.text(resolved, measure, unit), measure.origin == Origin.BASIC
    is_ordinate = graph.style == "ordinate" and start == next(iter(graph.datums))
    return Distance(
        f"{measure.source} {measure.target}",
        Axis[measure.direction],
        (graph.nodes[start].keys, graph.nodes[end].keys),
        text[1:-1] if is_basic else text,
        [measure],
        is_basic,
        is_ordinate and measure.origin != Origin.REFERENCE,
    )


def _callout(
    resolved: ResolvedScheme, group: Sequence[ResolvedDimension], unit: notation.Unit
) -> Callout:
    own = [each.source for each in group]
    copies = [copy for copy, first in resolved.part_planes.leaders.items() if first in own]
    text = notation.text(resolved, group[0], unit, len(group))
    return Callout(str(own[0]), group[0].kind, [text], [*own, *copies], group)
