"""A component's holes, with what its document says about them."""

from __future__ import annotations

from .. import storage
from ..document.protocols import ComponentObject
from ..document.roles import Role
from ..document.structure import links_at
from ..model.links import OFFSET
from ..model.planes import PLACES
from ..solids.analysis.holes import FoundHole, find_holes
from ..solids.extents.volumes import NEXT, THROUGH_ALL
from ..solids.shapes.native import NativeKind
from ..storage.component import sharp_solid
from ..storage.pattern_instance import original_of
from ..storage.pieces import pieces_of


def holes_in(part: ComponentObject) -> list[FoundHole]:
    pieces, blocks = pieces_of(part), {block.Number: block for block in part.Blocks}
    entries = {
        number: PLACES[link.BasePlane].opposite if link.Base.Cut else PLACES[link.BasePlane]
        for number, block in blocks.items()
        if block.ShapeType == "cylinder"
        for link in links_at(block)
        if link.OrthoType == Role.LINK and link.Block == block and link.Kind != OFFSET
    }
    natives = [number for number, block in blocks.items() if block.ShapeType in tuple(NativeKind)]
    extents = {number: storage.extent.read(original_of(block)) for number, block in blocks.items()}
    through = [
        number for number, each in extents.items() if each and each.end in (NEXT, THROUGH_ALL)
    ]
    return find_holes(pieces, *sharp_solid(part, pieces), entries, natives, through)
