"""Puts a solid's elements in an order that only a change of topology disturbs.

FreeCAD numbers faces, edges and vertices in the order that a walk from the top meets them.
0.20.2 has no element names, so there a fillet holds on to "Edge7" and nothing else.
"""

from __future__ import annotations

from .boundary import Boundary, Coedge
from .element_names import ElementNames


def put_in_order(boundary: Boundary, element_names: ElementNames) -> None:
    """Sort all by name, and so by block. Outer loops and shells stay first."""
    faces = [
        (face.owners[0].block, names[0])
        for face, names in zip(boundary.faces, element_names.faces, strict=True)
    ]
    edges = [names[0] for names in element_names.edges]

    def started(loop: list[Coedge]) -> list[Coedge]:
        keys = [edges[edge] for edge, _ in loop]
        start = min(range(len(loop)), key=lambda at: (keys[at], keys[at - 1]))
        return loop[start:] + loop[:start]

    for index, face in enumerate(boundary.faces):
        outer, *inner = map(started, face.loops)
        inner.sort(key=lambda loop: (element_names.block_beyond(index, loop), edges[loop[0][0]]))
        face.loops[:] = outer, *inner
    for shells in boundary.solids:
        for shell in shells:
            shell.sort(key=faces.__getitem__)
        shells[1:] = sorted(shells[1:], key=lambda shell: faces[shell[0]])
    boundary.solids.sort(key=lambda shells: faces[shells[0][0]])
