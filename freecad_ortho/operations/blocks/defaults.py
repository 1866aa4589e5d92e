"""The likeliest link, size and shape values for a new block, from where a face was clicked."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from ... import storage
from ...document.protocols import BlockObject
from ...document.units import is_imperial
from ...model.links import KINDS, OFFSET, LinkSpec
from ...model.planes import AXES, Axis, Box, Place, Side
from ...model.screws import METRIC, UNIFIED
from ...solids.shapes.templates import turning_for
from ...storage.block import box_of
from ..links.matches import Match

FREE = "free"
"""Not a link of its own: a shared plane, and an offset to the nearest edge on each other axis."""
GROOVES = ("t_slot", "dovetail")
GO_THROUGH = (
    "cylinder",
    "clearance_hole",
    "counterbored_hole",
    "countersunk_hole",
    "slot",
    *GROOVES,
)
PLACED_BY_SIDE = ("box", "wedge", "spline")
"""Other shapes are placed by their middle."""
_TURNED = ("cylinder", "cone", "ortho_groove")
_NEAR_EDGE, _NEAR_MIDDLE, _ON_CENTRE_LINE = 0.25, 0.12, 0.05
"""As fractions of the face."""


def nearest_edges(box: Box, face: Place, point: Sequence[float]) -> list[Place]:
    """For each axis across a face, the side nearer to the point. The nearest comes first."""
    sides = [
        Place(axis, Side.MIN if point[axis] <= box[axis].mid else Side.MAX)
        for axis in face.axis.others
    ]
    return sorted(sides, key=lambda side: _inset(box, side, point))


def likeliest_edges(block: BlockObject, face: Place, point: Sequence[float]) -> list[Place]:
    """The planes of a block to measure from, across a face: its axis if it is round."""
    along = axis_of_revolution(block)
    return [
        edge if along in (None, edge.axis) else Place(edge.axis, Side.MID)
        for edge in nearest_edges(box_of(block), face, point)
    ]


def axis_of_revolution(block: BlockObject) -> Axis | None:
    """The axis of a cylinder, a cone, a hole or a groove."""
    is_turned = block.ShapeType in _TURNED or block.ShapeType.endswith("hole")
    return storage.block.read(block).axis if is_turned else None


def squared_up(block: BlockObject, face: Place, point: Sequence[float]) -> list[float]:
    """On the end of a round block, a click near a centre line means that line."""
    at, box = list(point), box_of(block)
    for axis in face.axis.others if axis_of_revolution(block) == face.axis else ():
        if abs(at[axis] - box[axis].mid) < _ON_CENTRE_LINE * box[axis].length:
            at[axis] = box[axis].mid
    return at


def likeliest_kind(base: BlockObject, face: Place, point: Sequence[float], shape: str) -> str:
    box = box_of(base)
    near, far = (_inset(box, side, point) for side in nearest_edges(box, face, point))
    if axis_of_revolution(base) == face.axis:
        # It has no edges or corners to be flush with.
        return "center_face" if near > 0.5 - _NEAR_MIDDLE else FREE
    if shape == "rounded_edge":
        return "two_corner"
    if near > 0.5 - _NEAR_MIDDLE:
        return "center_face"
    # A hole near an edge is a bolt hole. One that was flush with the edge would break it.
    if near > _NEAR_EDGE or shape not in PLACED_BY_SIDE:
        return FREE
    if far < _NEAR_EDGE:
        return "one_corner"
    return "center_edge" if shape == "wedge" else "two_corner"


def is_step(base: BlockObject, spec: LinkSpec, shape: str) -> bool:
    """Whether it is a cylinder on the middle of a round block's end: a shaft's step, or a boss."""
    is_centred = spec.kind == "center_face" and axis_of_revolution(base) == spec.plane.axis
    return shape == "cylinder" and is_centred and not base.Cut


def step_size(box: Box, along: Axis) -> list[float]:
    """The lengths of the step that follows one with this box."""
    return [box[axis].length * (1 if axis == along else 0.6) for axis in AXES]


def likeliest_mirror(block: Box, about: Box, axes: Iterable[Axis]) -> Axis:
    """The axis along which a block's mirror image lies clearest of it."""
    return max(axes, key=lambda axis: abs(block[axis].mid - about[axis].mid) / block[axis].length)


def flush_options(kind: str, face: Place) -> list[tuple[Place, ...]]:
    """Each way in which this kind of link can lie on a face."""
    first, second = (
        [Place(axis, side) for side in (Side.MIN, Side.MAX)] for axis in sorted(face.axis.others)
    )
    count = KINDS[kind].flush if kind in KINDS else 0
    if count == 2:
        return [(one, other) for one in first for other in second]
    return [(side,) for side in first + second] if count else [()]


def likeliest_flush(kind: str, box: Box, face: Place, point: Sequence[float]) -> tuple[Place, ...]:
    count = KINDS[kind].flush if kind in KINDS else 0
    return tuple(sorted(nearest_edges(box, face, point)[:count]))


def likeliest_size(box: Box, spec: LinkSpec, shape: str, cut: bool) -> list[float]:
    """Lengths that show well on this base."""
    rest = spec.plane.axis
    narrow = min(box[axis].length for axis in rest.others)
    thickness = min(box[rest].length, narrow / 2)
    size = [narrow / (6 if shape == "cylinder" else 3)] * 3
    size[rest] = box[rest].length / 2 if cut else narrow / 3
    if shape in ("slot", "ortho_keyway"):
        size[max(rest.others) if shape == "ortho_keyway" else rest.others[1]] /= 3
    elif shape == "ortho_segment":
        size[rest] /= 3
    elif spec.kind == "two_corner" and not cut:
        size[spec.flush[0].axis], size[rest] = thickness, narrow * 0.8
    elif spec.kind == "center_edge" and shape == "wedge" and not cut:
        size = [thickness * 0.6] * 3
        size[spec.flush[0].axis] = size[rest] = box[spec.flush[0].axis].length * 0.75
    return size


def likeliest_values(spec: LinkSpec, shape: str, cut: bool, base_cuts: bool) -> dict[str, Any]:
    """A shape runs out of the face. A wedge stands on the face and on the flush side."""
    if shape != "wedge":
        return {"axis": spec.plane.axis.name, **turning_for(spec, base_cuts)}
    resting = spec.plane.opposite if cut == base_cuts else spec.plane
    leaning = spec.flush[0] if spec.flush else Place(spec.plane.axis.others[0], Side.MIN)
    (axis,) = set(AXES) - {resting.axis, leaning.axis}
    return {"axis": Axis(axis).name, "butt": tuple(map(str, sorted((resting, leaning))))}


def usual_thread() -> str:
    return "1/4-20" if is_imperial() else "M6"


def likeliest_thread(shape: str, thickness: float) -> dict[str, str]:
    """The usual screw, or for a counterbore the largest below it whose head the base can take."""
    usual = usual_thread()
    if shape != "counterbored_hole":
        return {"thread": usual} if shape in ("clearance_hole", "tapped_hole") else {}
    screws = UNIFIED if usual in UNIFIED else METRIC
    deepest = min(screws[usual].bore_depth, 0.8 * thickness)
    fitting = [name for name, screw in screws.items() if screw.bore_depth <= deepest]
    return {"thread": fitting[-1] if fitting else next(iter(screws))}


def _inset(box: Box, side: Place, point: Sequence[float]) -> float:
    span = box[side.axis]
    return abs(point[side.axis] - span.at(side.side)) / span.length


class Inset(NamedTuple):
    """How far a new block lies from a plane of another, and by which of its own planes."""

    block: BlockObject
    edge: Place
    own: Side
    distance: float
    """Signed, along the axis."""


def placing_matches(
    base: BlockObject, resting: LinkSpec, through: Axis | None, insets: Iterable[Inset]
) -> list[Match]:
    """The links of a block that rests on a face, and may go `through` its base along an axis."""
    ends = [] if through is None else [Place(through, side) for side in (Side.MIN, Side.MAX)]
    specs = [resting, *(LinkSpec("shared_plane", end) for end in ends if end != resting.plane)]
    return [Match(base, spec) for spec in specs] + [
        Match(block, LinkSpec(OFFSET, edge, (), Place(edge.axis, own), distance))
        for block, edge, own, distance in insets
    ]
