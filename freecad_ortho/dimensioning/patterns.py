"""A pattern's flat-sided cuts, dimensioned by centres and widths so that one size serves all."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

from ..model.planes import AXES, FACES, Axis, Place, Side
from .part_planes import BlockReferences
from .references import CENTRE, FeatureOfSize, Reference, ReferencePlane
from .specification import PlaneRef


def by_widths(
    bodies: Iterable[BlockReferences], named: Collection[PlaneRef], ribs: bool = False
) -> list[BlockReferences]:
    """A pattern keeps its sides if the user has said something about one of them.

    With `ribs`, three or more that add are treated so too, along their row.
    """
    found = list(bodies)
    family = {body.number: body.original or body.number for body in found}
    members: dict[int, list[BlockReferences]] = {}
    for body in (each for each in found if each.faces):
        members.setdefault(family[body.number], []).append(body)
    kept = {family.get(key.block) for key in named if key.name in FACES}
    axes: dict[int, Sequence[Axis]] = {}
    for first, some in members.items():
        if first not in kept and len(some) > 1 and some[0].cut:
            axes[first] = AXES
        elif first not in kept and len(some) > 2 and ribs:
            axes[first] = [axis for axis in AXES if len({b.box[axis].min for b in some}) > 1]
    return [_centred(b, axes[family[b.number]]) if family[b.number] in axes else b for b in found]


def _centred(body: BlockReferences, axes: Sequence[Axis]) -> BlockReferences:
    levels = {
        m.name: m for m in body.marks if isinstance(m, ReferencePlane) and body.shows(m.faces)
    }
    sides = {a: [levels.get(str(Place(a, side))) for side in (Side.MIN, Side.MAX)] for a in AXES}
    opens = [axis for axis in AXES if not all(sides[axis])]
    is_plain = all(
        isinstance(m, ReferencePlane) or (isinstance(m, FeatureOfSize) and not m.axes)
        for m in body.marks
    )
    if not opens or not is_plain:
        return body
    # Seen from its mouth, where it has a floor.
    along = max(opens, key=lambda axis: (any(sides[axis]), axis))
    centre, marks = tuple(span.length / 2 for span in body.box), list[Reference](body.marks)
    for axis in axes:
        low, high = sides[axis]
        if low and high:
            faces, middle = low.faces + high.faces, str(Place(axis, Side.MID))
            marks = [mark for mark in marks if mark.name not in (low.name, high.name, middle)]
            marks += [
                ReferencePlane(middle, axis, centre[axis], faces, CENTRE, centre, along),
                FeatureOfSize(
                    f"{axis.name}Len", "width", 2 * centre[axis], faces, centre, along, (axis,)
                ),
            ]
    return body._replace(marks=marks)
