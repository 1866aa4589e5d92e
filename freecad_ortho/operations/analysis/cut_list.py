"""The cut list of a part that is made of panels."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ...document.protocols import BlockObject, ComponentObject
from ...document.structure import as_list
from ...errors import OrthoError
from ...text import tr
from ..up_to_date import up_to_date
from .current_solid import exposed_faces_of


@dataclass(frozen=True)
class CutListRow:
    """Panels with one blank. Millimetres, with length >= width >= thickness."""

    blocks: tuple[BlockObject, ...]
    length: float
    width: float
    thickness: float
    shape: str
    """The name of their shape, such as "box"."""
    cuts: tuple[BlockObject, ...]
    """The later cuts that go into them, such as holes and grooves."""

    @property
    def count(self) -> int:
        return len(self.blocks)


def cut_list(parts: ComponentObject | Sequence[ComponentObject]) -> list[CutListRow]:
    """A CutListRow for each size of added block in one or more components.

    The thickest come first, and among those the longest.
    """
    rows: dict[tuple[float, float, float, str], tuple[list[BlockObject], list[BlockObject]]] = {}
    if not as_list(parts):
        raise OrthoError(tr("Give one or more components."))
    for part in dict.fromkeys(map(up_to_date, as_list(parts))):
        exposed_faces, blocks = exposed_faces_of(part)
        for at, piece in enumerate(exposed_faces.pieces):
            if not piece.cut:
                thickness, width, length = sorted(round(each, 6) for each in piece.own_size)
                panels, cuts = rows.setdefault(
                    (thickness, length, width, blocks[at].ShapeType), ([], [])
                )
                panels.append(blocks[at])
                near = (
                    other
                    for other in exposed_faces.touching[at]
                    if other > at and exposed_faces.cuts[other]
                )
                cuts += (
                    blocks[other] for other in sorted(near) if exposed_faces.overlap(at, other)
                )
    return [
        CutListRow(tuple(panels), length, width, thickness, shape, tuple(dict.fromkeys(cuts)))
        for (thickness, length, width, shape), (panels, cuts) in sorted(rows.items(), reverse=True)
    ]
