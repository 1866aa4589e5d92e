"""Fillets and chamfers, which finish the edges of a solid after its blocks.

An edge is named by the block faces that meet in it. A finish's own faces count as faces of the
later of those two blocks, under names such as Fillet7_XMax_ZMax.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from .planes import FACES, Axis

FILLET, CHAMFER = "Fillet", "Chamfer"
_FACE = re.compile(rf"({FILLET}|{CHAMFER})(\d+)_\w+")
BlockFace = tuple[int, str]
"""A block's number, and the name of one of its faces."""
EdgeName = tuple[BlockFace, ...]
"""The two faces that meet in an edge, or one face for all its edges."""


@dataclass(frozen=True)
class Finish:
    number: int
    """From the same series as the blocks'."""
    kind: str
    size: float
    """A radius, or how far a chamfer reaches along the first face of each edge."""
    edges: tuple[EdgeName, ...]
    second: float = 0.0
    """How far a chamfer reaches along the second face, if that differs."""
    angle: float = 0.0
    """In place of that, its angle to the first face in degrees."""
    following: tuple[EdgeName, ...] = ()
    """The edges of copies, which it takes wherever they exist."""
    label: str = field(default="", compare=False)

    @property
    def name(self) -> str:
        return f"{self.kind}{self.number}"

    @property
    def reach(self) -> float:
        """How far it goes from a square edge."""
        by_angle = self.size * math.tan(math.radians(min(self.angle, 89)))
        return max(self.size, self.second, by_angle)

    def scaled(self, size: float) -> Finish:
        return replace(self, size=size, second=self.second * size / self.size)

    def face(self, one: BlockFace, other: BlockFace) -> BlockFace:
        """Its face on the edge between two faces."""
        first, second = sorted((one, other), key=lambda face: (-face[0], face[1]))
        return first[0], f"{self.name}_{first[1]}_{second[1]}"


def finish_number(face: str) -> int | None:
    """That of the finish that a face of this name is of."""
    match = _FACE.fullmatch(face)
    return int(match[2]) if match else None


def number_in(name: str) -> int | None:
    """That in a finish's own name."""
    return finish_number(f"{name}_0")


def reach_of(finishes: Iterable[Finish], axis: Axis) -> float:
    """How far along an axis they can go from square edges, one on top of another."""

    def runs_along(name: EdgeName) -> bool:
        return len(name) == 2 and all(
            face in FACES and FACES[face].axis is not axis for _, face in name
        )

    return sum(each.reach for each in finishes if not all(map(runs_along, each.edges)))


def renumbered(finish: Finish, numbers: Mapping[int, int], edges: Iterable[EdgeName]) -> Finish:
    """With just these edges, and other numbers for their blocks."""
    names = tuple(tuple((numbers[block], face) for block, face in name) for name in edges)
    return replace(finish, edges=names, following=())
