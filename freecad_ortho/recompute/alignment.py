"""The edit that brings paired features into line with those of the gauge component."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from .. import storage
from ..document.host import expressions
from ..document.protocols import AnyObject, BlockObject, ComponentObject, LinkObject, PatternObject
from ..document.roles import Role
from ..document.structure import links_at, role
from ..errors import ConflictError
from ..model.constraints import Constraint, FixedLength, FixedPlane, PlaneDistance
from ..model.links import OFFSET
from ..model.planes import PLACES, TOLERANCE, Axis, Boxes, Length, Plane, Side, level, tidy
from ..pairing.alignment import followers, targets
from ..pairing.placement import Arrangement, nearest_turn, with_turns
from ..text import tr
from .assembly import JoinedComponents, led_by
from .groups import SolverGroup, group_of
from .solve import Request, Solved, solve_edit, write
from .system import System

_Pending = dict[tuple[str, str], float]


def alignment(joined: JoinedComponents, steady: bool = False) -> tuple[System, Request] | None:
    """None if all is in line. With `steady`, a misfit is no reason to turn a component."""
    laid = _as_turned(joined) if steady else joined.laid
    wanted = targets(laid.turns, joined.mates, joined.now)
    group = group_of(joined.gauge)
    boxes, constraints, pitches = System(group).boxes, list[Constraint](), _Pending()
    for (part, axis), planes in wanted.items():
        planes = _through_patterns(group, axis, planes, boxes, pitches)
        constraints += _constraints(joined.parts[part], axis, planes, boxes)
    if not wanted:
        return None
    lead = tr("The features cannot be aligned to {label}.", label=joined.gauge.Label)
    request = Request(lead, constraints)
    # Each feature's own offsets give way, and then any other offset that is in the way.
    moved = (p for some in wanted.values() for p in some if _moves(p, some[p], boxes))
    loosened = {
        link.Name: link
        for block, axis, side in moved
        for link in links_at(joined.doc.getObject(block))
        if _can_give(link) and link.Block.Name == block and side is Side.MID
        if PLACES[link.BasePlane].axis == axis
    }
    while True:
        try:
            solution = solve_edit(System(group, dropped=[*loosened.values()]), request).solution
            break
        except ConflictError as refusal:
            giving = max(filter(_can_give, refusal.culprits), key=lambda k: k.ID, default=None)
            if giving is None:
                raise
            loosened[giving.Name] = giving
    after = {**boxes, **solution.changed}
    distances = {(name, "Distance"): _distance(link, after) for name, link in loosened.items()}
    return System(group, {**pitches, **distances}), request


def _as_turned(joined: JoinedComponents) -> Arrangement:
    laid = joined.laid
    if not any(laid.faults):
        return laid
    turns = {part: nearest_turn(joined.now[part]) for part in laid.turns}
    present = with_turns(turns, joined.mates, joined.now)
    return present if len(present.askew) <= len(laid.askew) else laid


def _moves(plane: Plane, to: float, boxes: Boxes) -> bool:
    return abs(level(plane, boxes) - to) > TOLERANCE


def _constraints(
    part: ComponentObject, axis: Axis, planes: Mapping[Plane, float], boxes: Boxes
) -> Iterator[Constraint]:
    """The component stays, and unless a face has to move, so do all its lengths."""
    yield from (FixedPlane(plane, at) for plane, at in planes.items())
    names = [block.Name for block in part.Blocks]
    moving = [plane for plane, at in planes.items() if _moves(plane, at, boxes)]
    if all(plane.block != names[0] for plane in moving):
        yield FixedPlane(Plane(names[0], axis, Side.MIN), boxes[names[0]][axis].min)
    if all(plane.side is Side.MID for plane in moving):
        yield from (FixedLength(Length(name, axis), boxes[name][axis].length) for name in names)


def _can_give(link: LinkObject) -> bool:
    return role(link) == Role.LINK and link.Kind == OFFSET and "Distance" not in expressions(link)


def _distance(link: LinkObject, boxes: Boxes) -> float:
    base, own = PLACES[link.BasePlane].of(link.Base.Name), PLACES[link.OwnPlane].of(link.Block.Name)
    return tidy(level(own, boxes) - level(base, boxes))


def _through_patterns(
    group: SolverGroup, axis: Axis, planes: dict[Plane, float], boxes: Boxes, pitches: _Pending
) -> dict[Plane, float]:
    """Where a new pitch puts a pattern's copies in line, only its original is left to move."""
    for pattern in reversed(group.patterns):
        record = storage.pattern.read(pattern)
        for index, row in enumerate(record.rows):
            pitch = f"Pitch{storage.pattern.ROWS[record.kind][index]}"
            if row.pitch is not None and row.axis is axis and pitch not in expressions(pattern):
                places = {c.Name: (c.Original.Name, c.Instance[index]) for c in _copies(pattern)}
                places |= {each.Name: (each.Name, 0) for each in pattern.Originals}
                mine = {p: places[p.block] for p in planes if p.block in places}
                if found := _repitched(mine, planes):
                    pitches[pattern.Name, pitch] = found[0]
                    planes = {p: at for p, at in planes.items() if p not in mine} | found[1]
    return planes


def _copies(pattern: PatternObject) -> list[BlockObject]:
    return [copy for copy in storage.pattern_instance.copies_of(pattern) if copy.Original]


def _repitched(
    places: Mapping[Plane, tuple[str, int]], wanted: Mapping[Plane, float]
) -> tuple[float, dict[Plane, float]] | None:
    """The pitch, and where the originals go. `places` gives each plane's original and instance."""
    rows = [(p._replace(block=first), place, wanted[p]) for p, (first, place) in places.items()]
    slopes = (
        (b[2] - a[2]) / (b[1] - a[1]) for a in rows for b in rows if a[0] == b[0] and a[1] < b[1]
    )
    if (pitch := next(slopes, None)) is None:
        return None
    starts = {plane: tidy(at - place * pitch) for plane, place, at in rows}
    is_even = all(abs(starts[plane] + n * pitch - at) < 10 * TOLERANCE for plane, n, at in rows)
    return (tidy(pitch), starts) if is_even and abs(pitch) > TOLERANCE else None


def keep_aligned(group: SolverGroup, recomputing: bool) -> list[AnyObject]:
    """Align the assemblies that ask for it. Gives what changed."""
    for joined in led_by([each for each in group.assemblies if each.KeepAligned]):
        if edit := alignment(joined, steady=True):
            system, request = edit
            solved = solve_edit(system, replace(request, recomputing=recomputing))
            write(system, solved)
            names = (*solved.solution.changed, *(name for name, _ in system.pending))
            return [system.objects[name] for name in names]
    return []


def check_followers(system: System, request: Request, solved: Solved) -> None:
    """Refuse to move a feature that is kept aligned, and would only be put back."""
    planes = [
        p for r in request.constraints if isinstance(r, PlaneDistance | FixedPlane) for p in r[:2]
    ]
    moved = {
        plane[:2]
        for plane in planes
        if isinstance(plane, Plane) and plane.block in solved.solution.changed
        if _moves(
            mid := plane._replace(side=Side.MID), level(mid, solved.solution.changed), system.boxes
        )
    }
    for joined in led_by([each for each in system.group.assemblies if moved and each.KeepAligned]):
        for own, leader in followers(joined.laid):
            if own.side is Side.MID and (own.half.block, own.axis) in moved:
                why = tr(
                    "{label} is kept in line with {leader}. Move that, or turn KeepAligned off.",
                    label=joined.label(own.half.block),
                    leader=joined.label(leader.half.block),
                )
                raise ConflictError(f"{request.lead} {why}", [system.objects[own.half.block]])
