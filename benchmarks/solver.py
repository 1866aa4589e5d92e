"""The solver alone, on 10,000 blocks whose links close 1,000 cycles. It needs no FreeCAD.

python3 -m benchmarks.solver
"""

from __future__ import annotations

import time

from freecad_ortho.model.constraints import Constraint, FixedLength
from freecad_ortho.model.links import LinkSpec
from freecad_ortho.model.planes import PLACES, Axis, Box, Length, Span
from freecad_ortho.model.solver import solve


def rack(shelves: int, stacked: int) -> tuple[dict[str, Box], list[Constraint]]:
    """Two sides on a bottom, shelves between them, and a stack of blocks on each shelf."""
    boxes: dict[str, Box] = {}
    constraints: list[Constraint] = []

    def add(name: str, *spans: tuple[float, float]) -> None:
        boxes[name] = tuple(Span(*span) for span in spans)

    def link(base: str, other: str, kind: str, rest: str, *flush: str) -> None:
        joint = LinkSpec(kind, PLACES[rest], tuple(PLACES[side] for side in flush))
        constraints.extend(joint.ties(base, other, True))

    add("bottom", (0, 600), (0, 300), (0, 18))
    for side, start, flush in (("left", 0, "XMin"), ("right", 582, "XMax")):
        add(side, (start, 18), (0, 300), (18, 50 * shelves))
        link("bottom", side, "two_corner", "ZMax", flush)
    for level in range(shelves):
        below, height = f"shelf {level}", 18 + 50 * level
        add(below, (18, 564), (0, 280), (height, 18))
        link("left", below, "shared_plane", "XMax")
        link("right", below, "shared_plane", "XMin")
        for side, distance in ((PLACES["YMin"], 0), (PLACES["ZMin"], 50 * level)):
            constraints.extend(
                LinkSpec("offset", side, (), side, distance).ties("left", below, True)
            )
        for place in range(stacked):
            name = f"block {level} {place}"
            add(name, (290, 20), (130, 20), (height + 18 + 3 * place, 3))
            link(below, name, "center_face", "ZMax")
            below = name
    return boxes, constraints


def measure(shelves: int = 1000, stacked: int = 9, repeats: int = 5) -> float:
    """The seconds that widening the rack takes, at best. Nearly all blocks change."""
    boxes, constraints = rack(shelves, stacked)
    constraints.append(FixedLength(Length("bottom", Axis.X), 700))
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        solution = solve(boxes, constraints)
        times.append(time.perf_counter() - start)
        assert len(solution.lengths) == shelves + 1
        assert len(solution.changed) == len(boxes) - 1
    return min(times)


if __name__ == "__main__":
    print(f"10,003 blocks, 1,000 cycles: {measure():.3f} s")
