"""Puts a laid-out sheet on a drawing's TechDraw page, reusing the objects that are there."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import Part
from FreeCAD import Vector

from ...dimensioning.drafting.primitives import FONT, Primitives, Text, enclosing, moved
from ...dimensioning.drafting.sheet import Sheet
from ...dimensioning.drafting.view import SheetView
from ...document.compat import techdraw
from ...document.host import exists, put
from ...document.protocols import DrawingObject, NativeObject
from ...folders import RESOURCES
from ...model.planes import AXES, Axis, Point2D
from ...storage.drawing import POOLS, page_objects
from ...storage.scheme import part_of
from ...text import tr
from ..dimensions.anchors import own_shape

_SHEETS = RESOURCES / "sheets"
_TICK = 0.05
"""The length on paper of the edge that gives a dimension a vertex to start from."""


@techdraw.unsnapped()
def paint(drawing: DrawingObject, sheet: Sheet) -> None:
    page = drawing.Page
    # An undo past a recompute that was no undo step can take away what that one had listed.
    for prop in (*POOLS, "Spares"):
        put(drawing, prop, list(filter(exists, getattr(drawing, prop))))
    techdraw.finish(drawing.Views)
    if Path(page.Template.Template).stem != (stem := sheet.paper.replace(" ", "_")):
        page.Template.Template = str(_SHEETS / f"{stem}.svg")
        page.Template.recompute()
    put(page, "Scale", sheet.scale)
    put(page, "ProjectionType", int(drawing.Projection == "third"))
    for dimension in drawing.Dimensions:
        dimension.References2D = []
    solid, *ticks, lines = _pool(drawing, "Sources", [""] * 5)
    *views, picture, primitives = _pool(drawing, "Views", [""] * 5)
    solid.Shape = own_shape(part_of(drawing.Scheme))
    for view, source, laid, origin in zip(views, ticks, sheet.views, sheet.origins, strict=True):
        sheet.primitives.add(_show_side(view, solid, source, laid, origin, sheet.scale), origin)
    _show_picture(picture, solid, sheet)
    _show_lines(primitives, lines, sheet)
    techdraw.project(drawing.Views)
    _hang_dimensions(drawing, sheet)
    _write(drawing, sheet.primitives.texts)
    dress(drawing)
    for each in page_objects(drawing):
        each.purgeTouched()


def _unit(axis: Axis, sign: float = 1) -> Vector:
    return Vector(*(sign * (each == axis) for each in AXES))


def _aim(
    view: NativeObject,
    label: str,
    sources: list[NativeObject],
    toward: Vector,
    right: Vector,
    scale: float,
) -> None:
    values = {"Source": sources, "Direction": toward, "XDirection": right, "ScaleType": "Custom"}
    for prop, value in {
        **values,
        "Scale": scale,
        "LockPosition": True,
        "HardHidden": False,
    }.items():
        put(view, prop, value)
    if not view.Label.startswith(label):
        view.Label = label


def _show_side(
    view: NativeObject,
    solid: NativeObject,
    ticks: NativeObject,
    laid: SheetView,
    origin: Point2D,
    scale: float,
) -> Primitives:
    """Gives its hidden lines."""
    view_direction, box, hidden = laid.view_direction, solid.Shape.BoundBox, Primitives()
    toward = _unit(view_direction.along, view_direction.side.sign)
    right, up = (
        _unit(view_direction.right, view_direction.sign),
        _unit(view_direction.up, view_direction.rise),
    )
    in_front = toward * (box.Center.dot(toward) + box.DiagonalLength)
    feet = {dot for each in laid.linears for dot in each[:2]}
    starts = [in_front + (right * x + up * y) / scale for x, y in sorted(feet)]
    edges = [Part.makeLine(start, start + (right + up * 0.6) * (_TICK / scale)) for start in starts]
    ticks.Shape = Part.makeCompound(edges)
    _aim(view, tr(view_direction.name), [solid, ticks] if edges else [solid], toward, right, scale)
    hidden.dashes(*techdraw.hidden_and_seen(solid.Shape, right, up, scale))
    middle = techdraw.centre(view) * scale
    techdraw.place(view, (moved(origin, (middle.dot(right), middle.dot(up)))))
    return hidden


def _show_picture(view: NativeObject, solid: NativeObject, sheet: Sheet) -> None:
    left, bottom, right, top = sheet.picture
    room = 0.85 * min(right - left, top - bottom) / solid.Shape.BoundBox.DiagonalLength
    toward, across = Vector(1, -1, 1).normalize(), Vector(1, 1, 0).normalize()
    _aim(view, tr("Picture"), [solid], toward, across, min(sheet.scale, room))
    techdraw.place(view, ((left + right) / 2, (bottom + top) / 2))


def _show_lines(view: NativeObject, source: NativeObject, sheet: Sheet) -> None:
    """Real edges, since the host's DXF has no symbols or leaders, and cosmetic lines break undo."""
    left, bottom, right, top = enclosing(dot for line in sheet.primitives.lines for dot in line)
    source.Shape = techdraw.coarse_lines(view, sheet.primitives.lines)
    _aim(view, tr("Lines"), [source], Vector(0, 0, 1), Vector(1, 0, 0), 1.0)
    # A coarse view is quick, and has no white faces to hide the others.
    put(view, "CoarseView", True)
    techdraw.place(view, ((left + right) / 2, (bottom + top) / 2))


def _hang_dimensions(drawing: DrawingObject, sheet: Sheet) -> None:
    texts = (each.text for laid in sheet.views for each in laid.linears)
    kinds = ["DistanceY" if text.upright else "DistanceX" for text in texts]
    pool = iter(_pool(drawing, "Dimensions", kinds))
    for view, laid, origin in zip(drawing.Views, sheet.views, sheet.origins, strict=False):
        shift = origin[0] - view.X.Value, origin[1] - view.Y.Value
        feet = [moved(dot, shift) for each in laid.linears for dot in each[:2]]
        names = iter(techdraw.vertex_names(view, feet))
        for *_, text in laid.linears:
            dimension = next(pool)
            put(dimension, "FormatSpec", text.words)
            dimension.References2D = [(view, next(names)), (view, next(names))]
            _add(drawing.Page, dimension, moved(text.at, shift))


def _write(drawing: DrawingObject, texts: Sequence[Text]) -> None:
    for note, text in zip(_pool(drawing, "Texts", [""] * len(texts)), texts, strict=True):
        put(note, "Text", [techdraw.as_text(text.words)])
        put(note, "TextSize", techdraw.font_size(drawing.Views[0], text.size))
        put(note, "Font", techdraw.FONT)
        put(note, "LockPosition", True)
        put(note, "Rotation", 90.0 * text.upright)
        at = techdraw.text_place(drawing.Views[0], text.at, text.size, text.upright)
        _add(drawing.Page, note, at)


def _add(page: NativeObject, item: NativeObject, at: Point2D) -> None:
    if item not in page.Views:
        page.addView(item)
    techdraw.place(item, (at))
    item.recompute()


def _pool(drawing: DrawingObject, prop: str, kinds: Sequence[str]) -> list[NativeObject]:
    """An object for each of `kinds`, a dimension's Type or else "": last time's, as far as they go.

    A dimension keeps its Type for life, since undoing a change of it would reset its text.
    """
    doc, page = drawing.Document, drawing.Page
    spares = [each for each in drawing.Spares if each.TypeId == POOLS[prop]]
    used, left = [], [*getattr(drawing, prop), *spares]
    for kind in kinds:
        item = next((each for each in left if not kind or each.Type == kind), None)
        if item is None:
            item = doc.addObject(POOLS[prop], "Ortho" + prop[:-1])
            if kind:
                item.Type, item.Arbitrary = kind, True
            elif prop == "Views":
                page.addView(item)
        else:
            left.remove(item)
        used.append(item)
    for item in (*used, *left):
        put(item, "Visibility", prop != "Sources" and item not in left)
    put(page, "Views", [view for view in page.Views if view not in left])
    # What is left waits as a spare. Deleting it outside an undo step would open one, and 0.20.2
    # deletes again, at every later recompute, whatever has the name of one deleted in a recompute.
    put(drawing, prop, used)
    others = [each for each in drawing.Spares if each not in spares]
    put(drawing, "Spares", others + left)
    return used


def dress(drawing: DrawingObject) -> None:
    """Line widths and fonts, which live in the view providers."""
    if drawing.Page is None or len(drawing.Views) != 5:
        return
    techdraw.style(drawing.Page, ShowFrames=False)
    for view in drawing.Views[:-1]:
        techdraw.style(view, LineWidth=0.5, ArcCenterMarks=False, FaceTransparency=100)
    techdraw.style(drawing.Views[-1], LineWidth=0.25, StackOrder=-1)
    font = techdraw.font_size(drawing.Views[0], FONT)
    for each in drawing.Dimensions:
        techdraw.style(each, Fontsize=font, LineWidth=0.25, Arrowsize=3.0)
        techdraw.style(each, StandardAndStyle="ISO Oriented", Font=techdraw.FONT)
    for each in (*drawing.Sources, *drawing.Spares):
        techdraw.style(each, ShowInTree=False, Visibility=False)
    for each in (*drawing.Dimensions, *drawing.Texts):
        techdraw.style(each, ShowInTree=False)
