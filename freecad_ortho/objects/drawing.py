"""A drawing: the object that keeps a TechDraw page true to a scheme.

The page's views do not depend on the component. They show copies, which this object renews, so
that their vertices and the dimensions that hang on them always change together.
"""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import Part
from FreeCAD import Placement, Vector

from ..dimensioning import writing
from ..dimensioning.choices import Key
from ..dimensioning.drafting.ink import FONT, Dot, Ink, Text, enclosing, moved
from ..dimensioning.drafting.sheet import PAPERS, Sheet, lay_out
from ..dimensioning.drafting.sights import PROJECTIONS
from ..dimensioning.drafting.view import View
from ..dimensioning.spots import Bounds, Spots, around
from ..errors import OrthoError, about
from ..folders import RESOURCES
from ..model.planes import AXES, Axis
from ..text import either, later, tr
from . import techdraw
from .asking import current_shape
from .feature import INTERNAL, Feature, Property
from .host import Object, exists, is_touched, put, undo_step
from .making import check_name
from .scheme import part_of, plan_of
from .structure import role

DRAWING = "Drawing"
UNITS = {"mm": writing.MM, "in": writing.INCH}
_PAPERS = ("auto", *PAPERS)
_SHEETS = RESOURCES / "sheets"
_MADE = (*INTERNAL, "Output")
_POOLS = {
    "Sources": "Part::Feature",
    "Views": "TechDraw::DrawViewPart",
    "Dimensions": "TechDraw::DrawViewDimension",
    "Texts": "TechDraw::DrawViewAnnotation",
}
_TICK = 0.05
"""The length on paper of the edge that gives a dimension a vertex to start from."""


class Drawing(Feature):
    ROLE = DRAWING
    PROPERTIES = (
        Property("Scheme", "LinkGlobal", "Ortho", later("What is drawn"), INTERNAL),
        Property("Page", "LinkHidden", "Ortho", later("The TechDraw page"), _MADE),
        *(
            Property(name, "LinkListHidden", "Ortho", later("What the page is made of"), _MADE)
            for name in (*_POOLS, "Spares")
        ),
        Property(
            "Projection", "Enumeration", "Drawing", later("First or third angle"), (), PROJECTIONS
        ),
        Property("Follows", "Bool", "Drawing", later("Whether each recompute draws it anew")),
        Property("Paper", "Enumeration", "Drawing", later("The size of the sheet"), (), _PAPERS),
        Property("Units", "Enumeration", "Drawing", later("Of the dimensions"), (), tuple(UNITS)),
    )

    def update(self, obj: Object) -> None:
        if not _has_page(obj) or obj.Page.Template is None:
            raise OrthoError(
                tr("{label} has no page of its own. Delete it, and make another.", label=obj.Label)
            )
        if not obj.Follows:
            return
        if not obj.Page.KeepUpdated:
            raise OrthoError(tr("Turn on KeepUpdated for its page, or turn off Follows."))
        _draw(obj, _sheet(obj.Scheme, obj.Projection, obj.Paper, obj.Units))

    def owned(self, obj: Object) -> list[Object]:
        """What is deleted with it."""
        if obj.Page and not _has_page(obj):
            return []
        page = [obj.Page, obj.Page.Template] if obj.Page else []
        pools = (*obj.Spares, *obj.Dimensions, *obj.Texts, *obj.Views, *obj.Sources)
        return [each for each in (*pools, *page) if each]


def _has_page(drawing: Object) -> bool:
    """A copy of a drawing points at the page of its original."""
    others = (o for o in drawing.Document.findObjects("App::FeaturePython") if role(o) == DRAWING)
    return bool(drawing.Page) and not any(
        o.Page == drawing.Page and o.ID < drawing.ID for o in others
    )


def make_drawing(
    scheme: Object,
    projection: str = "first",
    paper: str = "auto",
    units: str = "mm",
    name: str | None = None,
) -> Object:
    """A drawing that follows the model. Its `Page` is a TechDraw page.

    `projection` is "first" or "third" angle, `paper` "A4" to "A0", and `units` "mm" or "in".
    """
    part, doc = part_of(scheme), scheme.Document
    name = tr("{label} drawing", label=part.Label) if name is None else name
    check_name(name)
    for value, allowed in ((projection, PROJECTIONS), (paper, _PAPERS), (units, UNITS)):
        if not (isinstance(value, str) and value in allowed):
            raise OrthoError(
                tr("{value} is not {choices}.", value=repr(value)[:40], choices=either(allowed))
            )
    current_shape(part)
    sheet = _sheet(scheme, projection, paper, units)
    techdraw.start_qt()
    with undo_step(doc, tr("Make drawing")):
        page = doc.addObject("TechDraw::DrawPage", "Page")
        page.Template = doc.addObject("TechDraw::DrawSVGTemplate", "Template")
        page.Label, page.KeepUpdated = tr("{label} page", label=part.Label), True
        chosen = {"Projection": projection, "Paper": paper, "Units": units, "Follows": True}
        made = Drawing.create(doc, name, Scheme=scheme, Page=page, **chosen)
        _draw(made, sheet)
        made.purgeTouched()
    return made


def spots_of(scheme: Object) -> Spots:
    """Where the scheme's planes are on the component's solid, as last recomputed."""
    part = part_of(scheme)
    faces: dict[Key, list[Bounds]] = {}
    for face, owners in zip(own_shape(part).Faces, part.FaceOwners, strict=True):
        box = face.BoundBox
        bounds = Bounds((box.XMin, box.YMin, box.ZMin), (box.XMax, box.YMax, box.ZMax))
        for owner in owners.split():
            faces.setdefault(Key.parse(owner), []).append(bounds)
    plan = plan_of(scheme)
    found = {key: around(some) for key, some in faces.items() if key.block in plan.survey.bodies}
    if not found:
        raise OrthoError(tr("{label} has no solid.", label=part.Label))
    return Spots(plan, found)


def own_shape(part: Object) -> Any:
    """In the component's own coordinates, and with no mesh to blur its bounds."""
    if part.Shape.isNull():
        return Part.makeCompound([])
    shape = Part.Shape(part.Shape).copy()
    shape.Placement = Placement()
    return shape


def _sheet(scheme: Object, projection: str, paper: str, units: str) -> Sheet:
    spots, titles = spots_of(scheme), (part_of(scheme).Label, scheme.Label)
    with about(scheme.Label):
        return lay_out(spots, projection, None if paper == "auto" else paper, UNITS[units], titles)


@techdraw.unsnapped()
def _draw(drawing: Object, sheet: Sheet) -> None:
    page = drawing.Page
    # An undo past a recompute that was no undo step can take away what that one had listed.
    for prop in (*_POOLS, "Spares"):
        put(drawing, prop, list(filter(exists, getattr(drawing, prop))))
    techdraw.finish(drawing.Views)
    if Path(page.Template.Template).stem != sheet.paper:
        page.Template.Template = str(_SHEETS / f"{sheet.paper}.svg")
        page.Template.recompute()
    put(page, "Scale", sheet.scale)
    put(page, "ProjectionType", int(drawing.Projection == "third"))
    for dimension in drawing.Dimensions:
        dimension.References2D = []
    solid, *ticks, lines = _pool(drawing, "Sources", [""] * 5)
    *views, picture, ink = _pool(drawing, "Views", [""] * 5)
    solid.Shape = own_shape(part_of(drawing.Scheme))
    for view, source, laid, origin in zip(views, ticks, sheet.views, sheet.origins, strict=True):
        sheet.ink.add(_show_side(view, solid, source, laid, origin, sheet.scale), origin)
    _show_picture(picture, solid, sheet)
    _show_lines(ink, lines, sheet)
    techdraw.project(drawing.Views)
    _hang_dimensions(drawing, sheet)
    _write(drawing, sheet.ink.texts)
    dress(drawing)
    for each in drawing.Proxy.owned(drawing):
        each.purgeTouched()


def _unit(axis: Axis, sign: float = 1) -> Vector:
    return Vector(*(sign * (each == axis) for each in AXES))


def _aim(
    view: Object, label: str, sources: list[Object], toward: Vector, right: Vector, scale: float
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
    view: Object, solid: Object, ticks: Object, laid: View, origin: Dot, scale: float
) -> Ink:
    """Gives its hidden lines."""
    sight, box, hidden = laid.sight, solid.Shape.BoundBox, Ink()
    toward = _unit(sight.along, 2 * sight.side - 1)
    right, up = _unit(sight.right, sight.sign), _unit(sight.up, sight.rise)
    in_front = toward * (box.Center.dot(toward) + box.DiagonalLength)
    feet = {dot for each in laid.linears for dot in each[:2]}
    starts = [in_front + (right * x + up * y) / scale for x, y in sorted(feet)]
    edges = [Part.makeLine(start, start + (right + up * 0.6) * (_TICK / scale)) for start in starts]
    ticks.Shape = Part.makeCompound(edges)
    _aim(view, tr(sight.name), [solid, ticks] if edges else [solid], toward, right, scale)
    hidden.dashes(techdraw.hidden_edges(solid.Shape, right, up, scale))
    middle = techdraw.centre(view) * scale
    view.X, view.Y = moved(origin, (middle.dot(right), middle.dot(up)))
    return hidden


def _show_picture(view: Object, solid: Object, sheet: Sheet) -> None:
    left, bottom, right, top = sheet.picture
    room = 0.85 * min(right - left, top - bottom) / solid.Shape.BoundBox.DiagonalLength
    toward, across = Vector(1, -1, 1).normalize(), Vector(1, 1, 0).normalize()
    _aim(view, tr("Picture"), [solid], toward, across, min(sheet.scale, room))
    view.X, view.Y = (left + right) / 2, (bottom + top) / 2


def _show_lines(view: Object, source: Object, sheet: Sheet) -> None:
    """Real edges, since the host's DXF has no symbols or leaders, and cosmetic lines break undo."""
    left, bottom, right, top = enclosing(dot for line in sheet.ink.lines for dot in line)
    source.Shape = techdraw.coarse_lines(view, sheet.ink.lines)
    _aim(view, tr("Lines"), [source], Vector(0, 0, 1), Vector(1, 0, 0), 1.0)
    # A coarse view is quick, and has no white faces to hide the others.
    put(view, "CoarseView", True)
    view.X, view.Y = (left + right) / 2, (bottom + top) / 2


def _hang_dimensions(drawing: Object, sheet: Sheet) -> None:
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


def _write(drawing: Object, texts: Sequence[Text]) -> None:
    for note, text in zip(_pool(drawing, "Texts", [""] * len(texts)), texts, strict=True):
        put(note, "Text", [techdraw.as_text(text.words)])
        put(note, "TextSize", techdraw.font_size(drawing.Views[0], text.size))
        put(note, "Font", techdraw.FONT)
        put(note, "LockPosition", True)
        put(note, "Rotation", 90.0 * text.upright)
        at = techdraw.text_place(drawing.Views[0], text.at, text.size, text.upright)
        _add(drawing.Page, note, at)


def _add(page: Object, item: Object, at: Dot) -> None:
    if item not in page.Views:
        page.addView(item)
    item.X, item.Y = at
    item.recompute()


def _pool(drawing: Object, prop: str, kinds: Sequence[str]) -> list[Object]:
    """An object for each of `kinds`, a dimension's Type or else "": last time's, as far as they go.

    A dimension keeps its Type for life, since undoing a change of it would reset its text.
    """
    doc, page = drawing.Document, drawing.Page
    spares = [each for each in drawing.Spares if each.TypeId == _POOLS[prop]]
    used, left = [], [*getattr(drawing, prop), *spares]
    for kind in kinds:
        item = next((each for each in left if not kind or each.Type == kind), None)
        if item is None:
            item = doc.addObject(_POOLS[prop], "Ortho" + prop[:-1])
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


@techdraw.unsnapped()
def repaint(drawing: Object) -> None:
    """Show the page as it is stored: after undo or loading, views are stale or out of place."""
    if not _has_page(drawing):
        return
    owned = drawing.Proxy.owned(drawing)
    clean = [each for each in owned if not is_touched(each)]
    techdraw.finish(drawing.Views)
    dress(drawing)
    techdraw.awaken(drawing.Views, [*drawing.Dimensions, *drawing.Texts])
    drawing.Page.requestPaint()
    for each in clean:
        each.purgeTouched()


def dress(drawing: Object) -> None:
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
