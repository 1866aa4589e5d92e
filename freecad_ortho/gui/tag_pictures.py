"""Paints a scheme's tags. The symbols are strokes, so that they need no font."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from ..dimensioning.characteristics import MODIFIERS
from ..dimensioning.frame_symbols import STROKES, SURFACE_TEXTURE
from ..dimensioning.tags import SURFACE, Cell, Row, Tag
from ..model.planes import Point2D
from . import scene
from .qt import Qt, QtCore, QtGui

_HIGH, _HIGH_WITH_SYMBOL, _RING = 17, 21, 15
"""In pixels."""
_LETTERS = {sign: letter for letter, (_, sign) in MODIFIERS.items()}


def _height(row: Row) -> int:
    return _HIGH_WITH_SYMBOL if any(cell.symbol for cell in row) else _HIGH


def _parts(cell: Cell) -> tuple[str, str]:
    """Its text, and the letter in a ring that follows."""
    letter = _LETTERS.get(cell.text[-1:], "")
    return cell.text[: -1 if letter else None].strip(), letter


def _width(cell: Cell) -> int:
    if cell.symbol:
        return _HIGH_WITH_SYMBOL
    text, letter = _parts(cell)
    return max(_HIGH, scene.tag_size(text)[0]) + (_RING if letter else 0)


@lru_cache(maxsize=1024)
def size(tag: Tag) -> tuple[int, int]:
    return max(sum(map(_width, row)) for row in tag) + 1, sum(map(_height, tag)) + 1


def node(point: Sequence[float], tag: Tag, colour: scene.Colour) -> scene.Node:
    return scene.placed(point, _image(tag, colour))


@lru_cache(maxsize=1024)
def _image(tag: Tag, colour: scene.Colour) -> scene.Node:
    return scene.image_node(picture(tag, colour))


def picture(tag: Tag, colour: scene.Colour) -> Any:
    """A QImage, which is white behind the rows."""
    image = QtGui.QImage(*size(tag), QtGui.QImage.Format.Format_RGBA8888)
    image.fill(QtGui.QColor(255, 255, 255, 0))
    painter, top = QtGui.QPainter(image), 0
    painter.setPen(QtGui.QColor.fromRgbF(*colour))
    boxes = []
    for row in tag:
        left = 0
        for cell in row:
            boxes.append((cell, QtCore.QRect(left, top, _width(cell), _height(row))))
            painter.fillRect(boxes[-1][1].adjusted(0, 0, 1, 1), QtGui.QColor("white"))
            left += _width(cell)
        top += _height(row)
    for cell, box in boxes:
        _paint(painter, cell, box)
    painter.end()
    return image


def _paint(painter: Any, cell: Cell, box: Any) -> None:
    text, letter = _parts(cell)
    smooth, centred = QtGui.QPainter.RenderHint.Antialiasing, Qt.AlignmentFlag.AlignCenter
    painter.setRenderHint(smooth, False)
    if cell.is_boxed:
        painter.drawRect(box)
    painter.setRenderHint(smooth, True)
    inside = QtCore.QRectF(box).translated(0.5, 0.5)
    painter.setFont(scene.font())
    painter.drawText(inside.adjusted(0, 0, -_RING if letter else 0, 0), centred, text)
    if letter:
        ring = QtCore.QRectF(0, 0, _RING, _RING)
        ring.moveCenter(QtCore.QPointF(inside.right() - _RING / 2 - 2, inside.center().y()))
        painter.drawEllipse(ring)
        painter.setFont(scene.font(10))
        painter.drawText(ring, centred, letter)
    if cell.symbol:
        _stroke(
            painter, SURFACE_TEXTURE if cell.symbol == SURFACE else STROKES[cell.symbol], inside
        )


def _stroke(painter: Any, strokes: Sequence[Sequence[Point2D]], box: Any) -> None:
    scale, middle = box.height() / 7, box.center()
    for stroke in strokes:
        points = [QtCore.QPointF(middle.x() + x * scale, middle.y() - y * scale) for x, y in stroke]
        painter.drawPolyline(QtGui.QPolygonF(points))
