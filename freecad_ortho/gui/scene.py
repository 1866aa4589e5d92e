"""Coin nodes for lines, faces, points and text, in colours that read on light and dark views."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import product
from typing import Any

import numpy as np
from pivy import coin

from ..model.planes import Box, Place
from .qt import Qt, QtGui

Colour = tuple[float, float, float]
Node = Any

ADDS: Colour = (0.1, 0.65, 0.25)
CUTS: Colour = (0.9, 0.15, 0.15)
MOVES: Colour = (0.1, 0.5, 1.0)
STRETCHES: Colour = (1.0, 0.55, 0.0)
LIT: Colour = (0.85, 0.2, 0.9)
FAULT: Colour = CUTS
INK: Colour = (0.05, 0.05, 0.05)
DOT = 11
"""Pixels across a handle."""

# Corner 4x + 2y + z of a box is at the high end of each axis whose digit is 1.
_BOX_EDGES = ((0, 1, 3, 2, 0, 4, 5, 7, 6, 4), (1, 5), (2, 6), (3, 7))
_BOX_FACES = ((0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3))


class SceneBranch:
    """A node under one of FreeCAD's own, until it is removed."""

    def __init__(self, parent: Node, node: Node, first: bool = False) -> None:
        self._parent, self.node = parent, node
        # The document may close first.
        parent.ref()
        parent.insertChild(node, 0 if first else parent.getNumChildren())

    def remove(self) -> None:
        if self._parent.findChild(self.node) >= 0:
            self._parent.removeChild(self.node)
        self._parent.unref()


def corners(box: Box) -> list[Sequence[float]]:
    return list(product(*((span.min, span.max) for span in box)))


def box_edges(box: Box) -> list[list[Sequence[float]]]:
    points = corners(box)
    return [[points[at] for at in strip] for strip in _BOX_EDGES]


def box_faces(box: Box) -> list[list[Sequence[float]]]:
    points = corners(box)
    return [[points[at] for at in face] for face in _BOX_FACES]


def plane_corners(box: Box, place: Place) -> list[Sequence[float]]:
    """The rectangle in which a plane meets its block's box."""
    level = box[place.axis].at(place.side)
    return [
        [level if axis == place.axis else value for axis, value in enumerate(point)]
        for point in box_faces(box)[2 * place.axis]
    ]


def shape_edges(shape: Any) -> list[list[Sequence[float]]]:
    sag = shape.BoundBox.DiagonalLength / 500
    edges = (edge for edge in shape.Edges if not edge.Degenerated)
    return [[tuple(point) for point in edge.discretize(Deflection=sag)] for edge in edges]


def shape_faces(shape: Any) -> list[list[Sequence[float]]]:
    # A copy, since meshing is stored in the shape.
    points, triangles = shape.copy().tessellate(shape.BoundBox.DiagonalLength / 300)
    return [[tuple(points[at]) for at in triangle] for triangle in triangles]


def lines(
    strips: Iterable[Sequence[Sequence[float]]],
    colour: Colour,
    width: float = 2,
    dashed: bool = False,
) -> Node:
    style = coin.SoDrawStyle()
    style.lineWidth, style.linePattern = width, 0xF0F0 if dashed else 0xFFFF
    return _group(_paint(colour), style, *_runs(coin.SoLineSet(), strips))


def many_boxes(boxes: Sequence[Box], colour: Colour) -> Node:
    """Thin outlines."""
    node = coin.SoIndexedLineSet()
    indexes = _box_indexes(len(boxes))
    node.coordIndex.setValues(0, len(indexes), indexes)
    return _group(_paint(colour), _coordinates([p for box in boxes for p in corners(box)]), node)


@lru_cache(maxsize=4)
def _box_indexes(count: int) -> list[int]:
    strips = ([8 * box + at for at in strip] for box in range(count) for strip in _BOX_EDGES)
    return [index for strip in strips for index in (*strip, -1)]


def faces(
    polygons: Iterable[Sequence[Sequence[float]]], colour: Colour, transparency: float = 0.75
) -> Node:
    """Each polygon is convex."""
    return _group(_paint(colour, transparency), *_runs(coin.SoFaceSet(), polygons))


def dots(points: Sequence[Sequence[float]], colour: Colour, size: float = DOT) -> Node:
    """Squares of a fixed size on the screen, with a dark rim."""
    layers = []
    for paint, pixels in ((INK, size + 4), (colour, size)):
        style = coin.SoDrawStyle()
        style.pointSize = pixels
        layers.append(_group(_paint(paint), style, _coordinates(points), coin.SoPointSet()))
    return _group(*layers)


def tag(point: Sequence[float], words: str, colour: Colour = INK) -> Node:
    """Words on a white plate, which read on any background and have one size at any zoom."""
    return placed(point, _image(words, colour))


def placed(point: Sequence[float], node: Node) -> Node:
    place = coin.SoTranslation()
    place.translation.setValue(*point)
    return _group(place, node)


def font(pixels: int = 13) -> Any:
    made = QtGui.QFont()
    made.setPixelSize(pixels)
    return made


@lru_cache(maxsize=1024)
def tag_size(words: str) -> tuple[int, int]:
    size = QtGui.QFontMetrics(font()).size(0, words)
    return size.width() + 8, size.height() + 2


def plate(words: str, colour: Colour) -> Any:
    """A tag's QImage."""
    width, height = tag_size(words)
    image = QtGui.QImage(width, height, QtGui.QImage.Format.Format_RGBA8888)
    image.fill(QtGui.QColor("white"))
    painter = QtGui.QPainter(image)
    painter.setFont(font())
    painter.setPen(QtGui.QColor.fromRgbF(*colour))
    painter.drawRect(0, 0, width - 1, height - 1)
    painter.drawText(image.rect(), Qt.AlignmentFlag.AlignCenter, words)
    painter.end()
    return image


@lru_cache(maxsize=1024)
def _image(words: str, colour: Colour) -> Node:
    return image_node(plate(words, colour))


def image_node(image: Any) -> Node:
    """A QImage of four bytes to the pixel, centred on its place."""
    width, height = image.width(), image.height()
    rows, node = np.frombuffer(image.constBits(), np.uint8).reshape(height, -1), coin.SoImage()
    node.image.setValue(coin.SbVec2s(width, height), 4, rows[::-1].tobytes())
    node.horAlignment, node.vertAlignment = coin.SoImage.CENTER, coin.SoImage.HALF
    return node


def unlit(on_top: bool) -> Node:
    """A parent for the nodes above: flat colours, and clicks go through to the solid."""
    root = coin.SoAnnotation() if on_top else coin.SoSeparator()
    light, pick = coin.SoLightModel(), coin.SoPickStyle()
    light.model, pick.style = coin.SoLightModel.BASE_COLOR, coin.SoPickStyle.UNPICKABLE
    root.addChild(light)
    root.addChild(pick)
    return root


def look_at(view: Any, box: Box, turn: bool) -> None:
    """Fit a 3D view to a box, and with `turn` look at it from above, the front and the right."""
    camera = view.getCameraNode()
    if turn:
        camera.orientation.setValue(0.424708, 0.17592, 0.339851, 0.820473)
    root = _group(lines(box_edges(box), INK))
    root.ref()
    camera.viewAll(root, coin.SbViewportRegion(*view.getSize()))
    camera.scaleHeight(1.5)
    root.unref()


def _group(*children: Node) -> Node:
    group = coin.SoSeparator()
    for child in children:
        group.addChild(child)
    return group


def _paint(colour: Colour, transparency: float = 0.0) -> Node:
    material = coin.SoMaterial()
    material.diffuseColor.setValue(*colour)
    material.transparency = transparency
    return material


def _coordinates(points: Sequence[Sequence[float]]) -> Node:
    node = coin.SoCoordinate3()
    node.point.setNum(0)
    node.point.setValues(0, len(points), points)
    return node


def _runs(node: Node, runs: Iterable[Sequence[Sequence[float]]]) -> tuple[Node, ...]:
    listed = list(runs)
    if not listed:
        return ()
    node.numVertices.setValues(0, len(listed), [len(run) for run in listed])
    return _coordinates([point for run in listed for point in run]), node
