"""TechDraw as Ortho needs it: views that are finished when asked for, alike on every host."""

from __future__ import annotations

import html
import math
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

import FreeCAD
import Part
from FreeCAD import Vector

from ...dimensioning.drafting.graphics import Text, step
from ...errors import OrthoError
from ...model.planes import Point2D
from ...text import tr
from ..host import put
from ..protocols import NativeObject
from .svg_template import is_old_host

FONT = "osifont"
"""ISO 3098 lettering with the symbols of holes, which comes with TechDraw."""
_SETTINGS = "User parameter:BaseApp/Preferences/Mod/TechDraw/General"
_COLOURS = "User parameter:BaseApp/Preferences/Mod/TechDraw/Colors"
_WHITE = 0xFFFFFFFF
_LEADING = 1.3
"""From one line of an annotation to the next, in ems."""
_NEAR = 2e-3
"""Millimetres of paper within which a vertex of a view is the one that was meant."""


def _has_threads(view: NativeObject) -> bool:
    """From 0.21 views are projected in the background, and text is drawn a third larger."""
    return hasattr(view, "ScrubCount")


@cache
def start_qt() -> tuple[Any, Any]:
    """Even with no GUI, 1.0 reports a finished view by an event, and 0.20.2 asks Qt for paths."""
    with warnings.catch_warnings():
        # PySide2 on Python 3.13 warns once for each of its classes.
        warnings.simplefilter("ignore", DeprecationWarning)
        from PySide import QtCore

    return QtCore, QtCore.QCoreApplication.instance() or QtCore.QCoreApplication([])


def finish(views: Sequence[NativeObject]) -> None:
    """Wait for edges and then for faces. No other event gets in, so this is safe in a recompute."""
    if any(map(_has_threads, views)):
        core, application = start_qt()
        for _ in range(3):
            core.QThreadPool.globalInstance().waitForDone()
            application.sendPostedEvents(None, core.QEvent.Type.FutureCallOut)


def project(views: Sequence[NativeObject]) -> None:
    # A view that is still busy would skip the recompute.
    finish(views)
    with faceless():
        for view in views:
            view.recompute()
        finish(views)


@contextmanager
def _switched_off(name: str, usual: bool) -> Iterator[None]:
    settings = FreeCAD.ParamGet(_SETTINGS)
    was_set, was = name in settings.GetBools(), settings.GetBool(name, usual)
    settings.SetBool(name, False)
    try:
        yield
    finally:
        if was_set:
            settings.SetBool(name, was)
        else:
            settings.RemBool(name)


@contextmanager
def unsnapped() -> Iterator[None]:
    """FreeCAD 1.0 snaps whatever is placed on a page to its neighbours, even when not dragged."""
    with _switched_off("SnapViews", True):
        yield


@contextmanager
def faceless() -> Iterator[None]:
    """Finding the faces between a view's edges can take minutes, and shows nothing."""
    with _switched_off("HandleFaces", True):
        yield


def unsnap_labels(dimensions: Sequence[NativeObject]) -> None:
    """A dimension snaps to where its neighbours were, whatever the settings say.

    So all go far apart first, and each then finds only neighbours that are in their places.
    """
    places = [(each.X.Value, each.Y.Value) for each in dimensions] if FreeCAD.GuiUp else []
    for number, (each, (x, y)) in enumerate(zip(dimensions, places, strict=False), 1):
        each.X, each.Y = x + 500 + 20 * number, y + 500 + 20 * number
    for each, at in zip(dimensions, places, strict=False):
        each.X, each.Y = at


@contextmanager
def white_paper() -> Iterator[None]:
    """A theme's tint would be printed. Dark paper stays, since its lines are light."""
    settings = FreeCAD.ParamGet(_COLOURS)
    was = settings.GetUnsigned("PageColor", _WHITE)
    is_tinted = was != _WHITE and min(was.to_bytes(4, "big")[:3]) > 160
    if is_tinted:
        settings.SetUnsigned("PageColor", _WHITE)
    try:
        yield
    finally:
        if is_tinted:
            settings.SetUnsigned("PageColor", was)


def coarse_lines(view: NativeObject, lines: Sequence[tuple[Point2D, Point2D]]) -> Any:
    """Lines for a coarse view from above. 0.20.2 shows only faces there, so they stand on edge."""
    edges = [Part.makeLine(Vector(*start, 0), Vector(*end, 0)) for start, end in lines]
    return Part.makeCompound(edges) if _has_threads(view) else _standing(edges)


def _standing(edges: Sequence[Any]) -> Any:
    return Part.makeCompound([edge.extrude(Vector(0, 0, 1)) for edge in edges])


def take_over(view: NativeObject) -> bool:
    """Let this host show a loaded view of `coarse_lines`. True if the other kind made it."""
    foreign = [each for each in view.Source if bool(each.Shape.Faces) == _has_threads(view)]
    for source in foreign if not _has_threads(view) else ():
        source.Shape = _standing(source.Shape.Edges)
        source.purgeTouched()
    return bool(foreign)


def awaken(views: Sequence[NativeObject], others: Sequence[NativeObject]) -> None:
    """Project again. Edges are not stored, so after undo or loading they are stale or missing."""
    project(views)
    for each in others:
        each.recompute()
    for each in (*views, *others):
        if _is_stuck(each):
            place(each, (each.X.Value, each.Y.Value))


def centre(view: NativeObject) -> Vector:
    """The point of its sources that a view puts at its own position."""
    import TechDraw

    shape = Part.makeCompound([source.Shape for source in view.Source])
    return TechDraw.findCentroid(shape, view.Direction)


def vertex_names(view: NativeObject, dots: Sequence[Point2D]) -> list[str]:
    """The vertices at these places, in millimetres of paper from the view's position."""
    vertices: list[Point2D] = []
    while dots:
        try:
            point = view.getVertexByIndex(len(vertices)).Point * view.Scale
        except ValueError:
            break
        vertices.append((point.x, point.y))
    names = []
    for dot in dots:
        gap, number = min(
            ((math.dist(dot, at), n) for n, at in enumerate(vertices)), default=(1, 0)
        )
        if gap > _NEAR:
            raise OrthoError(
                tr("TechDraw did not update {view}. Check that it may update.", view=view.Label)
            )
        names.append(f"Vertex{number}")
    return names


def font_size(view: NativeObject, em: float) -> float:
    return em * 3 / 4 if _has_threads(view) else em


def text_place(view: NativeObject, middle: Point2D, em: float, upright: bool) -> Point2D:
    """Where an annotation goes for its letters to be centred. 0.20.2 draws them too high."""
    drop = 0.0 if _has_threads(view) else 0.35 * em
    return (middle[0] + drop, middle[1]) if upright else (middle[0], middle[1] - drop)


def label_place(view: NativeObject, middle: Point2D, em: float, upright: bool) -> Point2D:
    """Where a dimension's text goes for its line to be in place. 0.20.2 draws that further off."""
    lift = 0.0 if _has_threads(view) else 0.45 * em
    return (middle[0] - lift, middle[1]) if upright else (middle[0], middle[1] + lift)


def projected(shape: Any, right: Vector, up: Vector) -> tuple[list[Any], list[Any], list[Any]]:
    """In the XY plane: the edges that are seen, those where faces blend, and the hidden ones."""
    import TechDraw

    turned = shape.copy()
    turned.transformShape(FreeCAD.Rotation(right, up, right.cross(up)).inverted().toMatrix(), True)
    found = TechDraw.projectEx(turned, Vector(0, 0, 1))

    def edges(*numbers: int) -> list[Any]:
        some = (found[at] for at in numbers if not found[at].isNull())
        return [edge for each in some for edge in each.Edges if edge.Length > 1e-6]

    return edges(0, 3), edges(1), edges(5, 8)


def annotation_texts(note: NativeObject, at: Point2D) -> list[Text]:
    """The lines of an annotation whose middle is `at`."""
    size, is_upright = (
        note.TextSize.Value * (1.0 if is_old_host() else 4 / 3),
        note.Rotation.Value % 180 == 90,
    )
    down, first = 0.0 if is_upright else -math.pi / 2, (1 - len(note.Text)) / 2
    return [
        Text(
            html.unescape(words), step(at, down, (first + row) * _LEADING * size), is_upright, size
        )
        for row, words in enumerate(note.Text)
    ]


def as_text(words: str) -> str:
    """An annotation shows < as it is, but would take &amp; for markup."""
    return re.sub(r"&(?=#?\w+;)", "&amp;", words)


def style(obj: NativeObject, **values: Any) -> None:
    """Set those of a view provider's properties that this host has."""
    for prop, value in values.items() if FreeCAD.GuiUp else ():
        if hasattr(obj.ViewObject, prop):
            put(obj.ViewObject, prop, value)


def place(item: NativeObject, at: Point2D) -> None:
    if is_stuck := _is_stuck(item):
        item.LockPosition = False
    item.X, item.Y = at
    if is_stuck:
        item.LockPosition = True


def _is_stuck(item: NativeObject) -> bool:
    """After FreeCAD 1.1, an item whose position is locked is not drawn at its new place."""
    return bool(item.LockPosition) and hasattr(item.Document, "getBookedTransactionID")
