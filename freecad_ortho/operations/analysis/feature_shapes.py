"""The shapes that show a feature, in its component's coordinates."""

from __future__ import annotations

from collections.abc import Sequence

import Part

from ...document.protocols import BlockObject, ComponentObject
from ...document.roles import Role
from ...document.structure import as_list, component_of, expect
from ...errors import OrthoError, about
from ...model.feature_classes import feature_class
from ...solids.analysis.cells import split
from ...solids.analysis.exposed_faces import ExposedFaces
from ...text import tr
from ..up_to_date import up_to_date
from .current_solid import exposed_faces_of
from .validity import classes, general_class


def blocks_of_class(part: ComponentObject, name: str) -> list[BlockObject]:
    """The blocks that now have a class, such as "through_hole"."""
    wanted = general_class(feature_class(name).name)
    return [block for block, found in classes(part).items() if found == wanted]


def feature_faces(blocks: BlockObject | Sequence[BlockObject]) -> Part.Shape:
    """The faces that a block, or several, have on the part's surface, as one shape.

    It is in the component's coordinates.
    """
    exposed_faces, own = _surveyed(as_list(blocks))
    owners = ((at, name) for at in own for name in exposed_faces.shown[at])
    return Part.makeCompound([face for owner in owners for face in exposed_faces.exposed(*owner)])


def removed_volume(block: BlockObject) -> Part.Shape:
    """The material that a cut takes away and no later block puts back, as a shape.

    It is in the component's coordinates.
    """
    exposed_faces, own = _surveyed([block])
    if not block.Cut:
        raise OrthoError(tr("{label} adds material, and removes none.", label=block.Label))
    near = {
        other
        for at in own
        for other in exposed_faces.touching[at]
        if exposed_faces.overlap(at, other)
    }
    order = sorted(near.union(own))
    found = []
    with about(block.Label):
        for cell, inside in split([exposed_faces.pieces[at] for at in order]):
            owners = [order[at] for at in inside]
            first = next((place for place, at in enumerate(owners) if at in own), 0)
            if (
                first
                and not exposed_faces.cuts[owners[first - 1]]
                and exposed_faces.cuts[owners[-1]]
            ):
                found.append(cell)
    return _joined(found)


def overlap(first: BlockObject, second: BlockObject) -> Part.Shape:
    """The volume that two blocks share, as a shape in their component's coordinates."""
    exposed_faces, pair = _surveyed([first, second])
    with about(first.Label):
        cells = split([exposed_faces.pieces[at] for at in pair])
    return _joined([cell for cell, inside in cells if len(inside) == 2])


def _joined(cells: Sequence[Part.Shape]) -> Part.Shape:
    return cells[0].fuse(cells[1:]).removeSplitter() if cells[1:] else Part.makeCompound(cells)


def _surveyed(blocks: Sequence[BlockObject]) -> tuple[ExposedFaces, list[int]]:
    """The exposed faces of their component, and the pieces of those not suppressed."""
    parts = {component_of(expect(block, Role.BLOCK)) for block in blocks}
    if len(parts) != 1:
        raise OrthoError(tr("Give one or more blocks of one component."))
    exposed_faces, own = exposed_faces_of(up_to_date(parts.pop()))
    index = {block: at for at, block in enumerate(own)}
    return exposed_faces, [index[block] for block in blocks if block in index]
