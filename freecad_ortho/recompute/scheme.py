"""Resolves a dimension scheme: its stored choices, applied to the model as it is now."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from ..dimensioning import notation
from ..dimensioning import specification as stored
from ..dimensioning.findings import faults
from ..dimensioning.part_planes import BlockReferences
from ..dimensioning.references import (
    FeatureOfSize,
    Reference,
    ReferenceProfile,
    ReferenceSlope,
    carried,
)
from ..dimensioning.scheme import ResolvedScheme
from ..dimensioning.specification import Choices
from ..document.host import corners, put, undo_step
from ..document.protocols import ComponentObject, SchemeObject
from ..document.roles import has_proxy
from ..garbage import no_collecting
from ..model.finishes import Finish
from ..model.planes import Point
from ..solids.analysis import finish_sizes
from ..solids.analysis.holes import FoundHole
from ..solids.ownership import Owner
from ..solids.shapes.piece import Piece
from ..solids.shapes.transforms import corner, references_of
from ..storage.component import BaseSolid, base_solid
from ..storage.finish import finishes_of
from ..storage.pair import fitted_in
from ..storage.pattern import patterns_of
from ..storage.pattern_instance import copies_of, original_of
from ..storage.pieces import pieces_of
from ..storage.scheme import as_text, labelled, part_of, read
from .features import features_of, offsets_in
from .holes import holes_in


@no_collecting()
def resolve(scheme: SchemeObject) -> ResolvedScheme:
    """The scheme on the model as it is now, whether or not that has been recomputed."""
    part = part_of(scheme)
    pieces = pieces_of(part)
    labels = [piece.label for piece in pieces]
    fitted = fitted_in(part)
    offsets = list(offsets_in(part)) if "by_features" in scheme.Choices else []
    model = labels, pieces, fitted, finishes_of(part), offsets
    basis = scheme.Choices, scheme.GeneralTolerance, model
    known = getattr(scheme.Proxy, "known", None)
    if known is not None and known[0] == basis:
        return known[1]
    bodies = _references(part, pieces)
    features = cache(lambda: features_of(part, bodies))
    resolved = ResolvedScheme(bodies, read(scheme), scheme.GeneralTolerance, fitted, features)
    if has_proxy(scheme):
        scheme.Proxy.known = basis, resolved
    return resolved


def default_scheme(part: ComponentObject, general: str) -> ResolvedScheme:
    """What a new scheme would give: general tolerances, and the fits of the component's pairs."""
    return ResolvedScheme(
        _references(part, pieces_of(part)), stored.load({}), general, fitted_in(part)
    )


def _references(part: ComponentObject, pieces: list[Piece]) -> list[BlockReferences]:
    solid = base_solid(part, pieces)
    bodies = _with_reach(solid, list(_bodies(pieces, solid.owners, _originals(part))))
    if any(piece.linked_box and (hole := piece.hole) and hole.tilt for piece in pieces):
        bodies = _with_true_depths(bodies, holes_in(part))
    return _with_finishes(solid, bodies, finishes_of(part))


def _with_true_depths(
    bodies: list[BlockReferences], holes: Sequence[FoundHole]
) -> list[BlockReferences]:
    """A tilted hole's callout has its depth, and only the solid tells whether it goes through."""
    texts = {
        pieces[0].number: (notation.hole_callout(own), notation.hole_callout(hole))
        for hole, pieces, *_ in holes
        if hole.tilt and (own := pieces[0].hole)
    }

    def mended(mark: Reference, number: int) -> Reference:
        if not isinstance(mark, FeatureOfSize):
            return mark
        return mark._replace(callout=mark.callout.replace(*texts[number]))

    return [
        body._replace(marks=[mended(mark, body.number) for mark in body.marks])
        if body.number in texts
        else body
        for body in bodies
    ]


def _with_finishes(
    solid: BaseSolid, bodies: list[BlockReferences], finishes: Sequence[Finish]
) -> list[BlockReferences]:
    """Each fillet and chamfer has one size, which is listed under the first block that it is on."""
    by_number, cuts = {body.number: body for body in bodies}, {b.number for b in bodies if b.cut}
    faces = finish_sizes.finish_faces(*solid) if finishes else {}
    for finish in (each for each in finishes if each.name in faces):
        number, size = finish_sizes.size_of(finish, faces[finish.name], cuts)
        body = by_number[number]
        marks = [*body.marks, *carried([size], (*-corner(body.box),))]
        by_number[number] = body._replace(marks=marks)
    return list(by_number.values())


def _with_reach(solid: BaseSolid, bodies: list[BlockReferences]) -> list[BlockReferences]:
    """Tell each block how much of its slopes and profiles the other blocks have left."""
    wanted: dict[Owner, list[tuple[Point, Point]]] = {
        Owner(body.number, mark.name): []
        for body in bodies
        for mark in body.marks
        if isinstance(mark, ReferenceSlope | ReferenceProfile) and mark.name in body.faces
    }
    if not wanted:
        return bodies
    for face, owners in zip(solid.shape.Faces, solid.owners, strict=True):
        for name in wanted.keys() & owners:
            wanted[name].append(corners(face.optimalBoundingBox(False)))
    reach: dict[int, dict[str, list[tuple[Point, Point]]]] = {}
    for owner, bounds in wanted.items():
        reach.setdefault(owner.block, {})[owner.face] = bounds
    return [body._replace(reach=reach.get(body.number)) for body in bodies]


def _originals(part: ComponentObject) -> dict[int, int]:
    copies = (copy for pattern in patterns_of(part) for copy in copies_of(pattern))
    return {copy.Number: original_of(copy).Number for copy in copies}


def _bodies(
    pieces: Sequence[Piece], owners: Sequence[Sequence[Owner]], originals: Mapping[int, int]
) -> Iterator[BlockReferences]:
    faces: dict[int, set[str]] = {piece.number: set() for piece in pieces}
    for some in owners:
        for number, name in some:
            faces.setdefault(number, set()).add(name)
    for piece in pieces:
        marks, box = references_of(piece), piece.linked_box or piece.box
        if piece.linked_box:
            marks = carried(marks, (*corner(piece.box) - corner(box),))
        shown, original = faces[piece.number], originals.get(piece.number, 0)
        yield BlockReferences(piece.number, piece.label, box, piece.cut, marks, shown, original)


def store(scheme: SchemeObject, choices: Choices, step: str) -> None:
    """Write new choices as one undo step."""
    data = labelled(choices, part_of(scheme).Blocks)
    resolved = resolve(scheme).with_choices(stored.load(data))
    with undo_step(scheme.Document, step):
        put(scheme, "Choices", as_text(data))
        put(scheme, "Problems", [fault.message for fault in faults(resolved)])
