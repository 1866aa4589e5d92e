"""The things that a drawing says. Places are in the component's coordinates."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...model.planes import Axis, Point
from ..features.found import LocatedHole
from ..scheme import ResolvedDimension
from ..specification import PlaneRef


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
    is_centred: bool = False
    """Whether a centre line through its middle places it."""
    between: Sequence[Sequence[PlaneRef]] = ()
    """The planes of a row's other places."""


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
    is_turned: bool = False
    """Whether it is on the axis of a turned part."""
    names_axes: bool = False
    """Whether it gives a direction by X, Y and Z, which the views must then show."""


class BoltCircle(NamedTuple):
    name: str
    centre: Point
    along: Axis
    diameter: float
    points: Sequence[Point]
    """The features' centres, in order round it."""
    keys: Sequence[PlaneRef]
    """Their centre planes."""
    lines: Sequence[str]
    measures: Sequence[ResolvedDimension]
    start: str = ""
    """The angle from the nearest centre line to the first point, unless that is on one."""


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
    """Each dimension is said once."""

    distances: Sequence[Distance]
    slanted: Sequence[ResolvedDimension]
    """The angles, and the distances along no axis."""
    callouts: Sequence[Callout]
    holes: Sequence[LocatedHole]
    """All of them, for thread lines and sections."""
    bolt_circles: Sequence[BoltCircle]
    tables: Sequence[HoleTable]
    mid_planes: Sequence[tuple[Axis, float]]
    """Where the part is dimensioned about its centre line."""
    notes: Sequence[str]
    """For the sheet's list, such as what a centre line implies."""
    quotes: Sequence[str]
    """Further notes, which hold the user's own text and so keep their case."""
