"""Interactions: the ways in which blocks spoil each other's meaning, or the part's."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
import Part

from ...errors import OrthoError
from ...graphs import networkx
from ...model import feature_classes
from ...model.feature_classes import CLASSES, NOT, REMAINDER, Breach
from ...model.planes import FACES, Axis, Place
from ..occt import FAILURES, ShapeKey
from ..shapes.piece import NEAR, Piece
from ..shapes.references import family
from ..shapes.templates import turned_name
from .cells import split
from .exposed_faces import ExposedFaces
from .thin_walls import Wall, find_walls


class Interaction(NamedTuple):
    kind: str
    pieces: tuple[int, ...]
    """The one that it happened to, then those that did it."""
    region: Callable[[], Sequence[Part.Shape]]
    face: str = ""
    rule: str = ""
    """The constraint that `face` fails."""
    now: str = ""
    """The class that the piece has come to have."""
    amount: float = 0.0
    """A count of parts, or a thickness."""


def find_interactions(
    exposed_faces: ExposedFaces,
    declared: Mapping[int, str],
    minimum_wall: float = 0.0,
    finished: ExposedFaces | None = None,
) -> list[Interaction]:
    """`declared` has the class that each piece is meant to have, by its index."""
    found = list(of_features(exposed_faces, declared))
    if exposed_faces.owners:
        real = finished or exposed_faces
        contacts = [_wall(real, wall) for wall in find_walls(real, minimum_wall)]
        found += _lumps(exposed_faces, any(each.kind == "edge_contact" for each in contacts))
        found += contacts
    return found


def of_features(exposed_faces: ExposedFaces, declared: Mapping[int, str]) -> Iterator[Interaction]:
    """Those that happen to one block, rather than to the part."""
    for at in range(len(exposed_faces.pieces)):
        if declared.get(at) == REMAINDER:
            yield Interaction(REMAINDER, (at,), partial(_whole, exposed_faces, at))
        elif absorbed := _absorption(exposed_faces, at):
            yield absorbed
        elif exposed_faces.shown[at]:
            yield from _meaning(exposed_faces, at, declared.get(at, ""))
            yield from _own_constraints(exposed_faces, at)
            yield from _splitting(exposed_faces, at)


def _whole(exposed_faces: ExposedFaces, at: int) -> list[Part.Shape]:
    return [exposed_faces.pieces[at].solid()]


def _faces(exposed_faces: ExposedFaces, at: int, names: Sequence[str]) -> list[Part.Shape]:
    return [face for name in names for face in exposed_faces.own_faces(at, name)]


def _absorption(exposed_faces: ExposedFaces, at: int) -> Interaction | None:
    """A block is absorbed if the solid would be the same without it."""
    faces = exposed_faces.shown[at].values()
    if any(len(exposed_faces.owners[face]) == 1 for some in faces for face in some):
        return None
    piece = exposed_faces.pieces[at]
    near = sorted(other for other in exposed_faces.touching[at] if exposed_faces.overlap(at, other))
    rivals = [other for other in near if other > at or exposed_faces.pieces[other].cut == piece.cut]
    if not rivals and (faces or not piece.cut):
        return None
    # Of two that are the same, the later one counts.
    twins = [
        other for other in near if other < at and _are_twins(exposed_faces.pieces[other], piece)
    ]
    order = sorted({*near, at}.difference(twins))
    culprits = _absorbers(tuple(exposed_faces.pieces[each] for each in order), order.index(at))
    if culprits is None:
        return None
    return Interaction(
        "absorption", (at, *(order[each] for each in culprits)), partial(_whole, exposed_faces, at)
    )


def _are_twins(one: Piece, two: Piece) -> bool:
    return (one.box, one.cut, one.shape, one.values) == (two.box, two.cut, two.shape, two.values)


@lru_cache(maxsize=1024)
def _absorbers(pieces: tuple[Piece, ...], at: int) -> list[int] | None:
    """The pieces that decide all the cells of this one, or None if it decides one itself."""
    found = set()
    try:
        cells = split(pieces)
    except OrthoError:
        return None
    for _, owners in cells:
        if at in owners:
            others = [each for each in owners if each != at]
            if owners[-1] == at and pieces[at].cut != (pieces[others[-1]].cut if others else True):
                return None
            found.update(others[-1:])
    return sorted(found)


def _meaning(exposed_faces: ExposedFaces, at: int, declared: str) -> Iterator[Interaction]:
    """Blocked openings, and the failed constraints of the class that the piece is meant to have."""
    piece, sides = exposed_faces.pieces[at], exposed_faces.outlines[at].sides
    failed: list[Breach] = []
    if declared:
        failed = feature_classes.breaches(
            declared, exposed_faces.exposure(at), partial(exposed_faces.side_wholly, at)
        )
        shut = [side for breach in failed if breach.rule == NOT for side in breach.sides]
    else:
        is_near = any(
            other > at and not exposed_faces.cuts[other] for other in exposed_faces.touching[at]
        )
        shut = list(FACES.values()) if is_near else []
    lids: dict[Place, list[int]] = {}
    for side in shut if piece.cut else ():
        if some := [lid for lid in exposed_faces.lids(at, side) if declared or lid > at]:
            lids[side] = some
    for side, some in lids.items():
        region = partial(_faces, exposed_faces, at, sides[side])
        yield Interaction("blocked_opening", (at, *some), region, str(side))
    is_other_nature = declared and CLASSES[declared].cut not in (None, piece.cut)
    if (failed or is_other_nature) and (now := exposed_faces.class_of(at)) != declared:
        if is_other_nature:
            yield Interaction("transmutation", (at,), partial(_whole, exposed_faces, at), now=now)
            return
        rule, (side, *others) = failed[0]
        names = [name for breach in failed for each in breach.sides for name in sides[each]]
        region = partial(_faces, exposed_faces, at, list(dict.fromkeys(names)))
        face = "" if others else str(side)
        yield Interaction(
            "transmutation", (at, *_beyond(exposed_faces, at, side)), region, face, rule, now
        )


def _beyond(exposed_faces: ExposedFaces, at: int, side: Place) -> list[int]:
    """The blocks that open or shut a side: its lids, or the cuts that lie across its plane."""
    level = exposed_faces.pieces[at].box[side.axis].at(side.side) + (4 * side.side - 2) * NEAR
    cuts = [
        other
        for other in exposed_faces.touching[at]
        if exposed_faces.cuts[other] and exposed_faces.lows[other, side.axis] < level
        if exposed_faces.highs[other, side.axis] > level
    ]
    return [each for each in exposed_faces.lids(at, side) or cuts if each != at]


def _own_constraints(exposed_faces: ExposedFaces, at: int) -> Iterator[Interaction]:
    """Those of a template, which names the box's planes in its own frame."""
    piece = exposed_faces.pieces[at]
    for declared, rule in piece.shape.constraints:
        wanted = turned_name(declared, dict(piece.values))
        for name in dict.fromkeys(exposed_faces.outlines[at].names):
            shown, wholly = name in exposed_faces.shown[at], partial(exposed_faces.wholly, at, name)
            if wanted in (name, family(name)) and not feature_classes.holds(rule, shown, wholly):
                region = partial(_faces, exposed_faces, at, [name])
                yield Interaction("constraint", (at,), region, name, rule)


def _splitting(exposed_faces: ExposedFaces, at: int) -> Iterator[Interaction]:
    """What shows of a feature falls into parts, with another block between them."""
    piece = exposed_faces.pieces[at]
    if exposed_faces.host(at) is not None or (
        not piece.cut and exposed_faces.class_of(at) == feature_classes.STOCK
    ):
        return
    rivals = [
        other
        for other in exposed_faces.touching[at]
        if (
            exposed_faces.cuts[other] or other > at
            if piece.cut
            else _may_sever(exposed_faces, other, at)
        )
        and exposed_faces.overlap(at, other)
        and not _is_groove_in(exposed_faces.pieces[other], piece)
    ]
    if not rivals or exposed_faces.class_of(at) == "gap":
        return
    parts = _connected(
        [face for name in exposed_faces.shown[at] for face in exposed_faces.exposed(at, name)]
    )
    if len(parts) < 2:
        return
    within = [_within(part, exposed_faces, rivals) for part in parts]
    # A part within a later block of the same nature is that block's, like the floor of its hole.
    is_heir = (np.array(rivals) > at) & (exposed_faces.cuts[rivals] == piece.cut)
    own = [n for n, each in enumerate(within) if not (each.all(axis=0) & is_heir).any()]
    meetings = sum((within[n].any(axis=0) for n in own), np.zeros(len(rivals)))
    if between := [other for other, count in zip(rivals, meetings, strict=True) if count > 1]:
        yield Interaction(
            "splitting", (at, *between), lambda: [parts[n] for n in own], amount=len(own)
        )


def _is_groove_in(groove: Piece, host: Piece) -> bool:
    """One round a shaft or in a bore parts its face, and is meant to."""
    if not (groove.cut and host.shape.is_round):
        return False
    axis = Axis[dict(host.values)["axis"]]
    is_ring = groove.round_axis is axis if host.cut else groove.shape.name == "ortho_groove"
    return is_ring and all(abs(groove.box[a].mid - host.box[a].mid) < NEAR for a in axis.others)


def _may_sever(exposed_faces: ExposedFaces, cut: int, at: int) -> bool:
    """To part some material, a cut reaches at least three of its sides."""
    lows = exposed_faces.lows[cut] < exposed_faces.lows[at] + NEAR
    highs = exposed_faces.highs[cut] > exposed_faces.highs[at] - NEAR
    return bool(exposed_faces.cuts[cut] and cut > at and lows.sum() + highs.sum() >= 3)


def _connected(faces: Sequence[Part.Face]) -> list[Part.Shape]:
    graph = networkx().Graph()
    for at, face in enumerate(faces):
        points = (vertex.Point for vertex in face.Vertexes)
        graph.add_edges_from((at, tuple(round(each, 4) for each in point)) for point in points)
    return [
        Part.makeCompound([faces[node] for node in nodes if isinstance(node, int)])
        for nodes in networkx().connected_components(graph)
    ]


def _within(shape: Part.Shape, exposed_faces: ExposedFaces, pieces: list[int]) -> Any:
    """For each vertex and each of these pieces, whether it is in or on the piece's box."""
    points = np.array([[tuple(vertex.Point)] for vertex in shape.Vertexes])
    room = np.minimum(points - exposed_faces.lows[pieces], exposed_faces.highs[pieces] - points)
    return room.min(axis=2) > -10 * NEAR


def _lumps(exposed_faces: ExposedFaces, has_contacts: bool) -> Iterator[Interaction]:
    """Separate solids, and voids."""
    if exposed_faces.shells < 2:
        return
    index = {ShapeKey(face): at for at, face in enumerate(exposed_faces.faces)}

    def owners(shape: Part.Shape) -> set[int]:
        return {at for face in shape.Faces for at, _ in exposed_faces.owners[index[ShapeKey(face)]]}

    def cuts_first(pieces: set[int]) -> tuple[int, ...]:
        return tuple(sorted(pieces, key=lambda at: (not exposed_faces.cuts[at], at)))

    solids = sorted(exposed_faces.shape.Solids, key=lambda solid: -solid.Volume)
    for solid in solids:
        for void in sorted(solid.Shells, key=lambda shell: -shell.BoundBox.DiagonalLength)[1:]:
            yield Interaction("closure", cuts_first(owners(void)), partial(list, [void]))
    if len(solids) > 1:
        groups = [owners(solid) for solid in solids]
        parting = {at for a, b in combinations(groups, 2) for at in a & b if exposed_faces.cuts[at]}
        loose = {at for group in groups[1:] for at in group if not exposed_faces.cuts[at]}
        blocks = cuts_first(parting | loose or set().union(*groups[1:]))
        yield Interaction("disconnection", blocks, lambda: solids[1:], amount=len(solids))
        for one, two in () if has_contacts else combinations(solids, 2):
            with suppress(*FAILURES):
                if _touch(one, two):
                    yield Interaction("edge_contact", blocks, partial(_section, one, two))
                    break


def _touch(one: Part.Shape, two: Part.Shape) -> bool:
    bounds = one.BoundBox
    bounds.enlarge(NEAR)
    return bool(bounds.intersect(two.BoundBox) and _section(one, two))


def _section(one: Part.Shape, two: Part.Shape) -> list[Part.Shape]:
    return list(one.section(two).Edges)


def _wall(exposed_faces: ExposedFaces, wall: Wall) -> Interaction:
    def region() -> list[Part.Shape]:
        later = exposed_faces.exposed(*wall.second)
        if wall.thickness:
            return [*later, Part.makeLine(*wall.ends)]
        return (
            _section(*map(Part.makeCompound, (exposed_faces.exposed(*wall.first), later))) or later
        )

    pieces = tuple(dict.fromkeys((wall.second[0], wall.first[0])))
    kind = "thin_wall" if wall.thickness else "edge_contact"
    return Interaction(kind, pieces, region, amount=wall.thickness)
