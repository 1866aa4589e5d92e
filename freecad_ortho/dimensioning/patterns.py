"""A pattern's flat-sided cuts, dimensioned by centres and widths so that one size serves all."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable

from ..model.planes import AXES, FACES, Place, Side
from .part_planes import Body
from .references import CENTRE, Extent, Level, Mark
from .specification import Key


def by_widths(bodies: Iterable[Body], named: Collection[Key]) -> list[Body]:
    """A pattern keeps its sides if the user has said something about one of them."""
    found = list(bodies)
    family = {body.number: body.original or body.number for body in found}
    sizes = Counter(family[body.number] for body in found if body.faces)
    kept = {family.get(key.block) for key in named if key.name in FACES}
    repeated = {first for first, count in sizes.items() if count > 1} - kept
    return [_centred(b) if b.cut and family[b.number] in repeated else b for b in found]


def _centred(body: Body) -> Body:
    levels = {m.name: m for m in body.marks if isinstance(m, Level) and body.shows(m.faces)}
    sides = {a: [levels.get(str(Place(a, side))) for side in (Side.MIN, Side.MAX)] for a in AXES}
    opens = [axis for axis in AXES if not all(sides[axis])]
    is_plain = all(
        isinstance(m, Level) or (isinstance(m, Extent) and not m.axes) for m in body.marks
    )
    if not opens or not is_plain:
        return body
    # Seen from its mouth, where it has a floor.
    along = max(opens, key=lambda axis: (any(sides[axis]), axis))
    centre, marks = tuple(span.length / 2 for span in body.box), list[Mark](body.marks)
    for axis in AXES:
        low, high = sides[axis]
        if low and high:
            faces, middle = low.faces + high.faces, str(Place(axis, Side.MID))
            marks = [mark for mark in marks if mark.name not in (low.name, high.name, middle)]
            marks += [
                Level(middle, axis, centre[axis], faces, CENTRE, centre, along),
                Extent(f"{axis.name}Len", "width", 2 * centre[axis], faces, centre, along, (axis,)),
            ]
    return body._replace(marks=marks)
