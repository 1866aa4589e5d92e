"""Which edges of the finishes fall to each local feature, and the room that they need there."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from ...model.finishes import EdgeName, Finish, finish_number
from ...model.planes import FACES
from ..shapes.piece import NEAR, Piece


class FinishShares:
    def __init__(self, pieces: Sequence[Piece], finishes: Sequence[Finish]) -> None:
        self._pieces, self._finishes = pieces, finishes
        self._edges: dict[int, list[tuple[int, int, EdgeName]]] = {}
        """By block: the index of each finish, the edge's place in it, and the edge."""
        for at, finish in enumerate(finishes):
            for place, name in enumerate((*finish.edges, *finish.following)):
                for block in {block for block, _ in name}:
                    self._edges.setdefault(block, []).append((at, place, name))
        self._of_faces = {
            block: [each for each in some if len(each[2]) == 1]
            for block, some in self._edges.items()
        }

    def margins(self) -> dict[int, float]:
        """By block, for those that a finish may run along."""
        near: dict[int, set[int]] = {}
        if not self._edges:
            return {}
        lows, highs = (
            np.array([p.low for p in self._pieces]),
            np.array([p.high for p in self._pieces]),
        )
        for piece in (each for each in self._pieces if each.number in self._edges):
            for at, _, name in self._edges[piece.number]:
                near.setdefault(piece.number, set()).add(at)
                if len(name) == 1:
                    low, high = _bounds(piece, name[0][1], self._finishes[at].reach)
                    for other in np.flatnonzero(
                        ((lows < high) & (highs > low)).all(axis=1)
                    ).tolist():
                        near.setdefault(self._pieces[other].number, set()).add(at)
        return {
            number: sum(self._finishes[at].reach for at in some) for number, some in near.items()
        }

    def within(self, numbers: Collection[int], members: Collection[int] = ()) -> tuple[Finish, ...]:
        """With only the edges among these blocks, and of those with two faces the members'."""
        found: dict[int, dict[int, EdgeName]] = {}
        for number in numbers if self._edges else ():
            for at, place, name in (
                self._edges.get(number, ())
                if not members or number in members
                else self._of_faces.get(number, ())
            ):
                if all(block in numbers for block, _ in name):
                    found.setdefault(at, {})[place] = name
        return tuple(
            replace(
                self._finishes[at], edges=tuple(names[key] for key in sorted(names)), following=()
            )
            for at, names in sorted(found.items())
        )


def _bounds(piece: Piece, face: str, reach: float) -> tuple[np.ndarray, np.ndarray]:
    """Those of a block's face, as far as its name tells."""
    low, high = np.array(piece.low), np.array(piece.high)
    if face in FACES and piece.linked_box is None:
        axis, side = FACES[face]
        low[axis] = high[axis] = piece.box[axis].at(side)
    margin = NEAR if finish_number(face) is None else reach
    return low - margin, high + margin
