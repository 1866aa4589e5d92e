"""From a component's blocks to its finished solid, in order and named."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import Part

from .booleans import combine
from .brep import EDGE, FACE, SHELL, VERTEX, WIRE, Brep, Element, Use
from .naming import Boundary, Edge, Names, Naming
from .ordering import put_in_order, run_of
from .ownership import Patch
from .pieces import Piece

_KINDS = {"Face": FACE, "Edge": EDGE, "Vertex": VERTEX}


@dataclass(frozen=True)
class Built:
    shape: Part.Shape
    owners: Sequence[Sequence[Patch]] = ()
    """For each face, the block faces that it lies on."""
    names: dict[str, Names] = field(default_factory=dict)
    """The lasting names under "Face", "Edge" and "Vertex"."""

    def named_shape(self, tag: int) -> Part.Shape:
        """The shape with its lasting names, on hosts that keep them (1.0 and later)."""
        if self.names and hasattr(self.shape, "ElementMap"):
            self.shape.Tag = tag
            self.shape.ElementMap = {
                name: f"{kind}{number}"
                for kind, elements in self.names.items()
                for number, names in enumerate(elements, 1)
                for name in names
            }
        return self.shape


def build(pieces: Sequence[Piece]) -> Built:
    body, owners = combine(pieces) if pieces else (Part.Shape(), [])
    if not owners:
        return Built(Part.Shape())
    brep = Brep(body)
    elements = {kind: brep.numbered(code) for kind, code in _KINDS.items()}
    index = {each: at for some in elements.values() for at, each in enumerate(some)}
    naming = Naming(_boundary(body, brep, elements["Edge"], index, owners))
    keys = {
        element: key
        for some, their_keys in zip(elements.values(), naming.sort_keys(), strict=True)
        for element, key in zip(some, their_keys, strict=True)
    }
    put_in_order(brep, keys, _girths(body, brep))
    names = {"Face": naming.faces, "Edge": naming.edges, "Vertex": naming.vertices}
    shape = brep.shape()
    # A loop that touches itself can be valid from one starting edge and not from another.
    if not shape.isValid():
        return Built(body, owners, names)
    order = {kind: [index[each] for each in brep.numbered(code)] for kind, code in _KINDS.items()}
    return Built(
        shape,
        [owners[at] for at in order["Face"]],
        {kind: [names[kind][at] for at in order[kind]] for kind in _KINDS},
    )


def _boundary(
    body: Part.Shape,
    brep: Brep,
    edges: Sequence[Element],
    index: dict[Element, int],
    owners: Sequence[Sequence[Patch]],
) -> Boundary:
    faces = {face.element: face for face in brep.find(FACE, brep.top)}
    return Boundary(
        owners,
        [
            [(index[edge.element], edge.forward) for edge in brep.find(EDGE, face)]
            for face in faces.values()
        ],
        [
            _edge(edge, tuple(index[end] for end in run_of(brep, Use(element, True))))
            for element, edge in zip(edges, body.Edges, strict=True)
        ],
        [tuple(vertex.Point) for vertex in body.Vertexes],
    )


def _edge(edge: Part.Edge, ends: tuple[int, ...]) -> Edge:
    first, last = edge.Vertexes[0].Point, edge.Vertexes[-1].Point
    if edge.Degenerated:
        return Edge(ends, tuple(first), False)
    # By length, since the kernel gives some straight edges as splines.
    straight = edge.Length < (last - first).Length * (1 + 1e-9)
    return Edge(ends, tuple((first + last) / 2 if straight else edge.CenterOfMass), straight)


def _girths(body: Part.Shape, brep: Brep) -> dict[Element, float]:
    return {
        element: shape.BoundBox.DiagonalLength
        for code, shapes in ((WIRE, body.Wires), (SHELL, body.Shells))
        for element, shape in zip(brep.numbered(code), shapes, strict=True)
    }
