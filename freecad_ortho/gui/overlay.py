"""Temporary drawing on top of the 3D view. It never touches the document."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import accumulate, pairwise
from operator import attrgetter
from typing import Any

import FreeCADGui
import numpy as np
from pivy import coin

from ..document.caches import per_object
from ..document.protocols import AnyObject, BlockObject, ComponentObject, Document
from ..document.roles import FINISHES, Role
from ..document.structure import ends, holder, role
from ..errors import OrthoError
from ..model.planes import Axis, Box, Place, Side
from ..model.rotations import UNTURNED
from ..operations.edge_choice import faces_of
from ..operations.previews import Repeated, piece_in
from ..recompute.edit import Outcome, boxes_after
from ..solids.shapes.box import BOX
from ..storage.block import box_of
from ..storage.link import spec_of
from ..storage.turn import rotation_of
from . import drag_snapshot, scene
from .scene import Colour, Node

_MOST_SHAPED, _MOST_REPEATED = 12, 400
_MOST_FILLED = 60
"""In a component of more blocks only outlines are drawn: clear faces are slow, and blur."""


class Overlay:
    """Draws in the coordinates of whichever component each call names."""

    def __init__(self, doc: Document) -> None:
        self._doc = doc
        self._layers: dict[str, scene.SceneBranch] = {}

    @property
    def pen(self) -> Any:
        """Makes what `add` takes, also during a drag."""
        return drag_snapshot.current or scene

    def clear(self) -> None:
        if drag_snapshot.current is not None:
            drag_snapshot.current.layers.pop(self, None)
        for layer in self._layers.values():
            layer.remove()
        self._layers.clear()

    def add(self, part: ComponentObject | None, *nodes: Node) -> None:
        """With no component, the coordinates are the document's."""
        key = part.FullName if part else ""
        for node in nodes:
            if drag_snapshot.current is not None and not isinstance(node, coin.SoNode):
                drag_snapshot.current.layers.setdefault(self, []).append((part, node))
                continue
            if key not in self._layers:
                self._layers[key] = scene.SceneBranch(self._parent(part), scene.unlit(on_top=True))
            self._layers[key].node.addChild(node)

    def boxes(self, part: ComponentObject | None, boxes: Sequence[Box], colour: Colour) -> None:
        if len(boxes) > _MOST_FILLED:
            self.add(part, self.pen.many_boxes(boxes, colour))
            return
        if part is None or len(part.Blocks) <= _MOST_FILLED:
            polygons = (face for box in boxes for face in scene.box_faces(box))
            self.add(part, self.pen.faces(polygons, colour, 0.88))
        self.add(part, self.pen.lines((e for box in boxes for e in scene.box_edges(box)), colour))

    def shape(self, part: ComponentObject | None, shape: Any, colour: Colour) -> None:
        faces, edges = scene.shape_faces(shape), scene.shape_edges(shape)
        self.add(part, self.pen.faces(faces, colour, 0.8), self.pen.lines(edges, colour))

    def repeated(self, part: ComponentObject, copies: Repeated) -> None:
        """A pattern's copies of one block. It is meshed once."""
        piece, boxes, matrices = copies
        colour = scene.CUTS if piece.cut else scene.ADDS
        is_square = all((abs(each[:3]) == np.eye(3)).all() for each in matrices)
        if len(boxes) > _MOST_REPEATED or (piece.shape is BOX and is_square):
            self.boxes(part, boxes, colour)
            return
        solid = piece.solid()
        if len(boxes) <= _MOST_FILLED:
            self.add(part, self.pen.faces(_at(scene.shape_faces(solid), matrices), colour, 0.8))
        self.add(part, self.pen.lines(_at(scene.shape_edges(solid), matrices), colour))

    def centre_line(self, block: BlockObject, axis: Axis) -> None:
        box = box_of(block)
        ends = [[span.mid for span in box] for _ in range(2)]
        beyond = max(span.length for span in box) / 3
        ends[0][axis], ends[1][axis] = box[axis].min - beyond, box[axis].max + beyond
        self.add(holder(block), scene.lines([ends], scene.LIT, dashed=True))

    def circle(self, block: BlockObject, axis: Axis, diameter: float, level: BlockObject) -> None:
        """Round a centre line of a block, through the middle of another."""
        points = np.tile([span.mid for span in box_of(block)], (73, 1))
        angles, (u, v) = np.linspace(0, 2 * np.pi, len(points)), axis.others
        points[:, axis] = box_of(level)[axis].mid
        points[:, u] += diameter / 2 * np.cos(angles)
        points[:, v] += diameter / 2 * np.sin(angles)
        self.add(holder(block), scene.lines([points.tolist()], scene.LIT, dashed=True))

    def plane(self, block: BlockObject, place: Place, colour: Colour = scene.LIT) -> None:
        points = scene.plane_corners(box_of(block), place)
        self.add(holder(block), self.pen.faces([points], colour))
        self.outline(block, place, colour)

    def outline(self, block: BlockObject, place: Place, colour: Colour = scene.LIT) -> None:
        points = scene.plane_corners(box_of(block), place)
        self.add(holder(block), self.pen.lines([[*points, points[0]]], colour))

    def light(self, obj: AnyObject, colour: Colour = scene.LIT) -> None:
        """A block, a finish's faces, the planes that a link ties, or a length link's ends."""
        if role(obj) == Role.BLOCK:
            self._block(obj, colour)
        elif role(obj) in FINISHES:
            if (part := holder(obj)) and (faces := faces_of(part, obj.Number)).Faces:
                self.shape(part, faces, colour)
        elif role(obj) == Role.LINK and all(ends(obj)):
            ties = spec_of(obj).ties("", "", obj.Base.Cut == obj.Block.Cut)
            # Filled where the block rests. More would hide the part.
            self.plane(obj.Block, ties[0].other.place, colour)
            for tie in ties:
                self.outline(obj.Base, tie.base.place, colour)
                self.outline(obj.Block, tie.other.place, colour)
        elif role(obj) == Role.LENGTH_LINK and all(ends(obj)):
            self.length(obj.Source, obj.SourceAxis, colour)
            self.length(obj.Target, obj.TargetAxis, colour)

    def length(self, block: BlockObject, axis: str, colour: Colour = scene.LIT) -> None:
        for side in (Side.MIN, Side.MAX):
            self.plane(block, Place(Axis[axis], side), colour)

    def fault(self, error: OrthoError) -> None:
        for culprit in getattr(error, "culprits", ()):
            if role(culprit) == Role.BLOCK:
                self.add(
                    holder(culprit), self.pen.lines(scene.box_edges(box_of(culprit)), scene.FAULT)
                )
            else:
                self.light(culprit, scene.FAULT)

    def outcome(self, outcome: Outcome) -> None:
        """Where an edit would put each block: one colour if it moves, another if it stretches."""
        after = boxes_after(outcome)
        for blocks, colour in ((outcome.moved, scene.MOVES), (outcome.stretched, scene.STRETCHES)):
            for some in _by_component(blocks):
                self._blocks_at(some, [after[block] for block in some], colour)

    def _block(self, block: BlockObject, colour: Colour) -> None:
        """Its box, unless its solid leaves that."""
        with suppress(OrthoError):
            if (piece := piece_in(block, box_of(block))).linked_box is not None:
                self.shape(holder(block), piece.solid(), colour)
                return
        self.boxes(holder(block), [box_of(block)], colour)

    def _blocks_at(
        self, blocks: Sequence[BlockObject], boxes: Sequence[Box], colour: Colour
    ) -> None:
        """A few blocks are drawn in their own shapes, and many as boxes."""
        part, plain = holder(blocks[0]), []
        for block, box in zip(blocks, boxes, strict=True):
            with suppress(OrthoError):
                is_shaped = len(blocks) <= _MOST_SHAPED and block.ShapeType != BOX.name
                if is_shaped or (len(blocks) <= _MOST_FILLED and rotation_of(block) != UNTURNED):
                    self.shape(part, piece_in(block, box).solid(), colour)
                    continue
            plain.append(box)
        self.boxes(part, plain, colour)

    def _parent(self, part: ComponentObject | None) -> Node:
        if part is not None:
            return part.ViewObject.RootNode
        views = FreeCADGui.getDocument(self._doc.Name).mdiViewsOfType("Gui::View3DInventor")
        return views[0].getSceneGraph() if views else coin.SoGroup()


def _at(
    runs: Sequence[Sequence[Sequence[float]]], matrices: Sequence[np.ndarray]
) -> list[list[Sequence[float]]]:
    """The runs of points again for each matrix."""
    rows = np.array([(*point, 1.0) for run in runs for point in run])
    cuts = list(pairwise(accumulate(map(len, runs), initial=0)))
    moved = ((rows @ matrix).tolist() for matrix in matrices)
    return [points[start:end] for points in moved for start, end in cuts]


def _by_component(blocks: Iterable[BlockObject]) -> Iterable[list[BlockObject]]:
    found: dict[AnyObject, list[AnyObject]] = {}
    for block in blocks:
        found.setdefault(_solver_of(block), []).append(block)
    return found.values()


_solver_of = per_object(attrgetter("Solver"))
