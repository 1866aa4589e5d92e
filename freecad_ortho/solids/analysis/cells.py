"""The cellular model of Bidarra, de Kraker and Bronsvoort: space split by every block's solid.

A cell lies wholly inside or wholly outside each block. Cells, their faces and their edges list
their owners, in order, for each view of the part.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations
from typing import Any

import Part

from ...errors import OrthoError
from ...graphs import networkx
from ...text import either, tr
from ..occt import FAILURES, ShapeKey
from ..ownership import find_owners
from ..shapes.piece import Piece

DESIGN, MACHINING = "design", "machining"
ADDITIVE, SUBTRACTIVE = "additive", "subtractive"
_FUZZES = (0.0, 2e-6)


def _one_of(value: object, choices: Sequence[str]) -> str:
    if not (isinstance(value, str) and value in choices):
        raise OrthoError(
            tr("{value} is not {choices}.", value=repr(value), choices=either(choices))
        )
    return value


def _is_additive(nature: str) -> bool:
    return _one_of(nature, (ADDITIVE, SUBTRACTIVE)) == ADDITIVE


@dataclass(eq=False, repr=False)
class _Entity:
    shape: Part.Shape
    _owners: dict[str, list[Any]]

    def owners(self, view: str = DESIGN) -> list[Any]:
        """The owners in this view, the last block's last."""
        return list(self._owners[_one_of(view, list(self._owners))])


class CellEdge(_Entity):
    """An edge of cells. Its owners are the ShapeEdges that it lies on, which may be none."""


@dataclass(eq=False, repr=False)
class CellFace(_Entity):
    """One side of a face. Its owners are the ShapeFaces that it lies on, from either side."""

    cell: Cell
    boundary: list[CellEdge]
    partner: CellFace | None = None

    def on_boundary(self, view: str = DESIGN) -> bool:
        beyond = self.partner.cell.nature(view) if self.partner else SUBTRACTIVE
        return self.cell.nature(view) != beyond

    def adjacent(self, other: CellFace) -> bool:
        return not set(self.boundary).isdisjoint(other.boundary)


@dataclass(eq=False, repr=False)
class Cell(_Entity):
    """A volume. Its owners are the FeatureShapes that contain it."""

    boundary: list[CellFace] = field(default_factory=list)

    def nature(self, view: str = DESIGN) -> str:
        """That of its last owner. A cell with none holds no material."""
        owners = self.owners(view)
        return str(owners[-1].nature) if owners else SUBTRACTIVE

    def adjacent(self, other: Cell) -> bool:
        return any(face.partner and face.partner.cell is other for face in self.boundary)

    def consistent(self, first: str = DESIGN, second: str = MACHINING) -> bool:
        return self.nature(first) == self.nature(second)


@dataclass(eq=False)
class ShapeEdge:
    """Where two faces of a block meet."""

    feature: FeatureShape
    name: tuple[str, str]
    extent: list[CellEdge] = field(default_factory=list, repr=False)


@dataclass(eq=False)
class ShapeFace:
    """A face of a block, such as "ZMax" or "Side"."""

    feature: FeatureShape
    name: str
    extent: list[CellFace] = field(default_factory=list, repr=False)
    """The cell faces on it that bound the block's own cells."""

    def on_boundary(self, mode: str = "completely") -> bool:
        return self._holds(mode, True)

    def not_on_boundary(self, mode: str = "completely") -> bool:
        return self._holds(mode, False)

    def _holds(self, mode: str, wanted: bool) -> bool:
        test = any if _one_of(mode, ("completely", "partly")) == "partly" else all
        return test(face.on_boundary(self.feature.view) == wanted for face in self.extent)


class FeatureShape:
    """A block, or a feature of the machining view, as the cells represent it."""

    def __init__(self, block: Any, view: str, cut: bool) -> None:
        self.block, self.view = block, view
        self.nature = SUBTRACTIVE if cut else ADDITIVE
        self.faces: dict[str, ShapeFace] = {}
        self.edges: dict[tuple[str, str], ShapeEdge] = {}
        self._cells: list[Cell] = []

    def __repr__(self) -> str:
        return f"<{getattr(self.block, 'Label', None) or getattr(self.block, 'label', '')}>"

    def extent(self, nature: str | None = None) -> list[Cell]:
        """Its cells, or those of them that have this nature."""
        if nature is None:
            return list(self._cells)
        wanted = _is_additive(nature)
        return [cell for cell in self._cells if (cell.nature(self.view) == ADDITIVE) == wanted]

    def boundary(self, nature: str | None = None) -> list[CellFace]:
        """Its cell faces: "additive" for those on the part's boundary, "subtractive" the rest."""
        faces = [face for each in self.faces.values() for face in each.extent]
        if nature is None:
            return faces
        wanted = _is_additive(nature)
        return [face for face in faces if face.on_boundary(self.view) == wanted]

    def wire(self) -> list[CellEdge]:
        return list(dict.fromkeys(edge for each in self.edges.values() for edge in each.extent))

    def no_overlap(self, nature: str) -> bool:
        """Whether no later block of this nature shares a cell with it."""
        wanted = _is_additive(nature)
        lists = (cell.owners(self.view) for cell in self._cells)
        later = (other for owners in lists for other in owners[owners.index(self) + 1 :])
        return not any((other.nature == ADDITIVE) == wanted for other in later)

    def overlapping_set(self) -> set[FeatureShape]:
        """The others that share a cell, a cell face or a cell edge with it."""
        found = {owner for cell in self._cells for owner in cell.owners(self.view)}
        for element in (*self.boundary(), *self.wire()):
            found.update(owner.feature for owner in element.owners(self.view))
        return found - {self}

    def adjacent_boundaries(self, other: FeatureShape) -> bool:
        """Whether the two meet on the part's boundary."""
        own, others = (
            {edge for face in each.boundary(ADDITIVE) for edge in face.boundary}
            for each in (self, other)
        )
        return not own.isdisjoint(others)

    def absorption(self) -> bool:
        """Whether later blocks own all of its cells."""
        return all(cell.owners(self.view)[-1] is not self for cell in self._cells)


class CellularModel:
    """Cells for one or two views. `views` gives each view's blocks in order, with their pieces."""

    def __init__(self, views: Mapping[str, Sequence[tuple[Any, Piece]]]) -> None:
        self.views = tuple(views)
        self._pieces: list[tuple[FeatureShape, Piece]] = []
        self._shapes: dict[Any, FeatureShape] = {}
        for view, entries in views.items():
            for block, piece in entries:
                shape = self._shapes.setdefault(block, FeatureShape(block, view, piece.cut))
                self._pieces.append((shape, piece))
        solids = [piece.solid() for _, piece in self._pieces]
        self.cells: list[Cell] = []
        self._sides: dict[ShapeKey, list[CellFace]] = {}
        self._edges: dict[ShapeKey, CellEdge] = {}
        for solid, inside in split([piece for _, piece in self._pieces]):
            self._add_cell(solid, inside, solids)
        self._join_sides()

    @cached_property
    def faces(self) -> list[CellFace]:
        return [face for cell in self.cells for face in cell.boundary]

    @cached_property
    def edges(self) -> list[CellEdge]:
        return list(self._edges.values())

    def feature(self, block: Any) -> FeatureShape:
        with suppress(KeyError, TypeError):
            return self._shapes[block]
        label = getattr(block, "Label", None) or repr(block)[:80]
        raise OrthoError(tr("{label} has no cells in this model.", label=label))

    def features(self, view: str = DESIGN) -> list[FeatureShape]:
        _one_of(view, self.views)
        return [shape for shape in self._shapes.values() if shape.view == view]

    def cells_of(self, nature: str, view: str = DESIGN) -> list[Cell]:
        wanted = _is_additive(nature)
        return [cell for cell in self.cells if (cell.nature(view) == ADDITIVE) == wanted]

    def boundary(self, view: str = DESIGN) -> list[CellFace]:
        faces = (face for cell in self.cells_of(ADDITIVE, view) for face in cell.boundary)
        return [face for face in faces if face.on_boundary(view)]

    def disconnection(self, view: str = DESIGN) -> bool:
        """Whether the material falls into parts that share no face."""
        graph = networkx().Graph()
        graph.add_nodes_from(self.cells_of(ADDITIVE, view))
        pairs = [(face.cell, face.partner.cell) for face in self.faces if face.partner]
        graph.add_edges_from(pair for pair in pairs if pair[0] in graph and pair[1] in graph)
        return bool(networkx().number_connected_components(graph) > 1)

    def inconsistent_cells(self, first: str = DESIGN, second: str = MACHINING) -> list[Cell]:
        return [cell for cell in self.cells if not cell.consistent(first, second)]

    def consistent(self, first: str = DESIGN, second: str = MACHINING) -> bool:
        return not self.inconsistent_cells(first, second)

    def _no_owners(self) -> dict[str, list[Any]]:
        return {view: [] for view in self.views}

    def _add_cell(self, solid: Part.Shape, inside: list[int], solids: list[Part.Shape]) -> None:
        cell = Cell(solid, self._no_owners())
        self.cells.append(cell)
        for shape in dict.fromkeys(self._pieces[at][0] for at in inside):
            cell._owners[shape.view].append(shape)
            shape._cells.append(cell)
        # Seen from inside, a cut's faces point the same way as those of material.
        hosts = [replace(self._pieces[at][1], number=at, cut=False) for at in inside]
        owners = find_owners(solid, hosts, [solids[at] for at in inside])
        for face, patches in zip(solid.Faces, owners, strict=True):
            side = CellFace(face, self._no_owners(), cell, list(map(self._edge, face.Edges)))
            cell.boundary.append(side)
            self._sides.setdefault(ShapeKey(face), []).append(side)
            for shape, name in dict.fromkeys((self._pieces[p.block][0], p.face) for p in patches):
                element = shape.faces.setdefault(name, ShapeFace(shape, name))
                element.extent.append(side)
                side._owners[shape.view].append(element)

    def _edge(self, edge: Part.Edge) -> CellEdge:
        return self._edges.setdefault(ShapeKey(edge), CellEdge(edge, self._no_owners()))

    def _join_sides(self) -> None:
        order = {shape: at for at, shape in enumerate(self._shapes.values())}
        for sides in self._sides.values():
            if len(sides) == 2:
                first, second = sides
                first.partner, second.partner = second, first
                for view, owners in first._owners.items():
                    owners += second._owners[view]
                    owners.sort(key=lambda element: order[element.feature])
                second._owners = first._owners
        for shape in order:
            meeting: dict[CellEdge, set[str]] = {}
            for name, element in shape.faces.items():
                for edge in (edge for face in element.extent for edge in face.boundary):
                    meeting.setdefault(edge, set()).add(name)
            for edge, names in meeting.items():
                for pair in combinations(sorted(names), 2):
                    owner = shape.edges.setdefault(pair, ShapeEdge(shape, pair))
                    owner.extent.append(edge)
                    edge._owners[shape.view].append(owner)


def split(pieces: Sequence[Piece]) -> list[tuple[Part.Shape, list[int]]]:
    """The cells, each with the indices of the pieces that contain it."""
    if len(pieces) < 2:
        return [(solid, [0]) for piece in pieces for solid in piece.solid().Solids]
    for fuzz in _FUZZES:
        with suppress(*FAILURES):
            solids = [piece.solid() for piece in pieces]
            inside: dict[ShapeKey, list[int]] = {}
            for at, solid in _fused(solids, fuzz):
                inside.setdefault(ShapeKey(solid), []).append(at)
            volumes = [0.0] * len(solids)
            for cell, owners in inside.items():
                volume = cell.shape.Volume
                for at in owners:
                    volumes[at] += abs(volume)
            # The kernel integrates over trimmed curved faces to about five digits.
            if all(abs(v / s.Volume - 1) < 1e-3 for v, s in zip(volumes, solids, strict=True)):
                return [(cell.shape, owners) for cell, owners in inside.items()]
    raise OrthoError(
        tr(
            "FreeCAD's kernel could not split these blocks into cells. This happens where a "
            "curved face just touches another face. Move or resize the block a little."
        )
    )


def _fused(solids: Sequence[Part.Shape], fuzz: float) -> Iterator[tuple[int, Part.Shape]]:
    each = [(at, solid) for at, shape in enumerate(solids) for solid in shape.Solids]
    _, images = each[0][1].generalFuse([solid for _, solid in each[1:]], fuzz)
    for (at, solid), parts in zip(each, images, strict=True):
        # The kernel lists nothing for a solid that it left as it was.
        for part in parts or [solid]:
            yield from ((at, cell) for cell in part.Solids)
