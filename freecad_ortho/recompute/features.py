"""A component's holes, slots and hexagons, as a scheme needs them."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

from ..dimensioning.features.found import NEAR, Features, Inscription, LocatedHole
from ..dimensioning.features.holes import from_outer_entries
from ..dimensioning.part_planes import BlockReferences
from ..dimensioning.references import FeatureOfSize
from ..dimensioning.specification import PlaneRef
from ..document.protocols import ComponentObject
from ..document.roles import Role
from ..document.structure import links_at
from ..model.links import OFFSET
from ..solids.analysis.cross_sections import cross_section
from ..solids.shapes.text import TEXT
from ..storage.parameters import values_of
from ..storage.pattern_instance import original_of
from ..storage.pieces import pieces_of
from .holes import holes_in


def features_of(part: ComponentObject, bodies: Sequence[BlockReferences]) -> Features:
    shown = {body.number: body for body in bodies if body.faces}
    sections = ((p.number, cross_section(p)) for p in pieces_of(part) if p.number in shown)
    holes = []
    for found in holes_in(part):
        blocks = tuple(dict.fromkeys(piece.number for piece in found.pieces))
        each = LocatedHole(
            PlaneRef(0, ""), found.hole, found.entry, found.direction, found.length, blocks
        )
        if key := _bore(shown[blocks[0]], each):
            holes.append(each._replace(key=key, shares_block=found.pieces[0].hole is None))
    return Features(
        from_outer_entries(holes),
        {number: section for number, section in sections if section},
        list(offsets_in(part)),
        list(dict.fromkeys(_inscriptions(part, shown))),
    )


def _bore(body: BlockReferences, each: LocatedHole) -> PlaneRef | None:
    for mark in body.marks:
        if isinstance(mark, FeatureOfSize) and mark.kind == "diameter":
            is_alike = abs(mark.value - each.hole.diameter) < NEAR
            if is_alike and each.has_on_axis(body.place(mark.centre)):
                return PlaneRef(body.number, mark.name)
    return None


def _inscriptions(part: ComponentObject, shown: Collection[int]) -> Iterator[Inscription]:
    for block in part.Blocks:
        if block.ShapeType == TEXT.name and block.Number in shown:
            values = values_of(original_of(block))
            yield Inscription(values["text"], values["height"], block.Cut)


def offsets_in(part: ComponentObject) -> Iterator[tuple[PlaneRef, PlaneRef]]:
    own = {block.Name for block in part.Blocks}
    for block in (each for each in part.Blocks if each.Cut):
        for link in links_at(block):
            is_offset = link.OrthoType == Role.LINK and link.Kind == OFFSET
            if is_offset and link.Block == block and link.Base.Name in own:
                yield (
                    PlaneRef(link.Base.Number, link.BasePlane),
                    PlaneRef(block.Number, link.OwnPlane),
                )
