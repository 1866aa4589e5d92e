"""Puts laid-out sheets on a drawing's TechDraw pages."""

from __future__ import annotations

import json
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import Part
from FreeCAD import Vector

from ...dimensioning.drafting.arrangement import Sheet
from ...dimensioning.drafting.blocks import Block, Image
from ...dimensioning.drafting.graphics import (
    ARROW,
    FONT,
    Graphics,
    Text,
    enclosing,
    middle,
    moved,
    offset,
)
from ...dimensioning.drafting.projections import VIEWS
from ...dimensioning.drafting.strokes import strokes
from ...document.compat import techdraw
from ...document.host import put
from ...document.protocols import DrawingObject, NativeObject
from ...model.planes import Point2D
from ...storage.drawing import POOLS, page_objects
from ...text import tr
from . import pool
from .layout import Drafted, outside_facts
from .template import pages_of, show_format, template_file, use_template

_TICK = 0.05
"""The length on paper of the edge that gives a dimension a vertex to start from."""
_Edit = dict[str, Any]


class _Spot(NamedTuple):
    """A block on its page."""

    page: NativeObject
    sheet: Sheet
    block: Block

    @property
    def origin(self) -> Point2D:
        return self.sheet.origins[self.block]

    @property
    def edit(self) -> _Edit:
        """For an item that moves the whole block."""
        where = moved(middle(self.block.body), self.origin)
        return {"place": self.block.name, "was": where, "size": self.sheet.format.size}


@techdraw.unsnapped()
@techdraw.faceless()
def paint(drawing: DrawingObject, drafted: Drafted) -> None:
    pool.forget_lost(drawing)
    techdraw.finish(drawing.Views)
    _Painter(drawing, drafted).paint()
    dress(drawing)
    techdraw.unsnap_labels(drawing.Dimensions)
    for each in page_objects(drawing):
        each.purgeTouched()


class _Painter:
    def __init__(self, drawing: DrawingObject, drafted: Drafted) -> None:
        self._drawing, (self._layout, self._projector) = drawing, drafted
        self._items: dict[str, _Edit] = {}
        techdraw.style(drawing.Page, ShowFrames=False)
        self._pages = self._take_pages()
        pairs = zip(self._pages, self._layout.sheets, strict=True)
        self._spots = [_Spot(page, sheet, each) for page, sheet in pairs for each in sheet.origins]

    def _take_pages(self) -> list[NativeObject]:
        drawing, (sheets, facts, _) = self._drawing, self._layout
        pages = [drawing.Page, *pool.take(drawing, "Pages", [("", "")] * (len(sheets) - 1))]
        for number, (page, sheet) in enumerate(zip(pages, sheets, strict=True), 1):
            if number > 1:
                put(page, "KeepUpdated", True)
                if not page.Label.startswith(label := f"{drawing.Page.Label} {number}"):
                    page.Label = label
                source = template_file(drawing.Page)
                if page.Template is None or source != template_file(page):
                    use_template(page, source)
            show_format(drawing, page, sheet.format, facts._replace(sheet=number))
            put(page, "Scale", facts.scale)
            put(page, "ProjectionType", int(drawing.Projection == "third"))
        return pages

    def paint(self) -> None:
        drawing, shown = self._drawing, [spot for spot in self._spots if spot.block.image]
        for dimension in drawing.Dimensions:
            dimension.References2D = []
        lines = [f"lines {number}" for number in range(len(self._pages))]
        keys = [(name, "") for name in (*(spot.block.name for spot in shown), *lines)]
        sources, views = (pool.take(drawing, prop, keys) for prop in ("Sources", "Views"))
        dimensions, texts = self._take_dimensions(shown), list(self._texts())
        notes = pool.take(drawing, "Texts", [(key, "") for key, *_ in texts])
        spares = drawing.Spares
        for page in (*self._pages, *(each for each in spares if each.TypeId == POOLS["Pages"])):
            put(page, "Views", [each for each in page.Views if each not in spares])
        for at, ((key, _), view, source) in enumerate(zip(keys, views, sources, strict=True)):
            self._items[source.Name] = self._items[view.Name] = {"id": key}
            put(source, "Visibility", False)
            _dress_view(view, at >= len(shown))  # While it is empty, which is quick.
            if at < len(shown):
                self._show_view(shown[at], view, source)
            else:
                self._show_lines(at - len(shown), view, source)
        techdraw.project(views)
        for spot, view in zip(shown, views, strict=False):
            self._hang_dimensions(spot, view, dimensions)
        for note, text in zip(notes, texts, strict=True):
            self._write(note, *text)
        record = {"items": self._items, "basis": outside_facts(drawing)}
        put(drawing, "Placed", json.dumps(record, separators=(",", ":")))

    def _place(self, item: NativeObject, at: Point2D, key: str, edit: _Edit) -> None:
        techdraw.place(item, at)
        self._items[item.Name] = {"id": key, "at": [round(each, 6) for each in at], **edit}

    def _show_view(self, spot: _Spot, view: NativeObject, source: NativeObject) -> None:
        block, image = spot.block, spot.block.image
        assert image is not None
        right, up = Vector(*image.right), Vector(*image.up)
        toward, shape = right.cross(up), self._shape_of(image)
        in_front = toward * (shape.BoundBox.Center.dot(toward) + shape.BoundBox.DiagonalLength)
        feet = {dot for each in block.dimensions for dot in each.dimension[:2]}
        starts = [in_front + (right * x + up * y) / image.scale for x, y in sorted(feet)]
        tick = (right + up * 0.6) * (_TICK / image.scale)
        source.Shape = Part.makeCompound([shape, *(Part.makeLine(at, at + tick) for at in starts)])
        _add(spot.page, view)
        put(view, "SmoothVisible", image.spec is None)
        _aim(view, block.title, source, toward, right, image.scale)
        centre = techdraw.centre(view) * image.scale
        at = moved(spot.origin, (centre.dot(right), centre.dot(up)))
        self._place(view, at, block.name, {**spot.edit, "scale": image.scale, "title": block.title})

    def _shape_of(self, image: Image) -> Any:
        """The solid, unless the view is cut or clipped, or would keep TechDraw busy for long."""
        spec, projector = image.spec, self._projector
        if spec is None or (spec.name in VIEWS and not projector.has_splines):
            return projector.shape
        right, up = Vector(*image.right), Vector(*image.up)

        def point(dot: Point2D) -> Vector:
            return (right * dot[0] + up * dot[1]) / image.scale

        lines = (each[:2] for each in image.outline.lines if math.dist(*each[:2]) > 0.01)
        edges = [Part.makeLine(point(start), point(end)) for start, end in lines]
        for centre, radius, start, sweep, _ in image.outline.arcs:
            circle = Part.Circle(point(centre), right.cross(up), radius / image.scale)
            circle.XAxis = right
            edges.append(circle.toShape(start, start + sweep))
        return Part.makeCompound(edges)

    def _show_lines(self, number: int, view: NativeObject, source: NativeObject) -> None:
        """Real edges, since cosmetic lines break undo. With one on the frame, it is never empty."""
        sheet, drawn = self._layout.sheets[number], Graphics()
        drawn.line(sheet.format.area[:2], moved(sheet.format.area[:2], (1, 0)))
        for block, origin in sheet.origins.items():
            drawn.add(block.drawn, origin)
        lines = [each for each in strokes(drawn) if max(map(abs, offset(*each))) > 2e-3]
        source.Shape = techdraw.coarse_lines(view, lines)
        _add(self._pages[number], view)
        _aim(view, tr("Lines"), source, Vector(0, 0, 1), Vector(1, 0, 0), 1.0, is_lines=True)
        techdraw.place(view, middle(enclosing(dot for line in lines for dot in line)))

    def _take_dimensions(self, shown: Sequence[_Spot]) -> dict[str, NativeObject]:
        wanted = [
            (f"{spot.block.name}/{each.name}", "DistanceY" if each.dimension.angle else "DistanceX")
            for spot in shown
            for each in spot.block.dimensions
        ]
        return dict(zip(dict(wanted), pool.take(self._drawing, "Dimensions", wanted), strict=True))

    def _hang_dimensions(
        self, spot: _Spot, view: NativeObject, dimensions: dict[str, NativeObject]
    ) -> None:
        shift = offset((view.X.Value, view.Y.Value), spot.origin)
        feet = [moved(dot, shift) for each in spot.block.dimensions for dot in each.dimension[:2]]
        names = iter(techdraw.vertex_names(view, feet))
        for name, each, by, is_basic in spot.block.dimensions:
            item = dimensions[key := f"{spot.block.name}/{name}"]
            put(item, "FormatSpec", each.text.words)
            put(item, "TheoreticalExact", is_basic)
            item.References2D = [(view, next(names)), (view, next(names))]
            _add(spot.page, item)
            at = moved(each.text.at, shift)
            if self._drawing.Units != "in":
                at = techdraw.label_place(view, at, each.text.size, each.text.upright)
            self._place(item, at, key, {"offset": key, "was": by})
            item.recompute()

    def _texts(self) -> Iterator[tuple[str, _Spot, Text, _Edit]]:
        """A caption or a cell moves its whole block."""
        for spot in self._spots:
            for at, text in enumerate(spot.block.drawn.texts):
                yield f"{spot.block.name}#{at}", spot, text, spot.edit
            counts = Counter[str]()
            for name, text, by in spot.block.labels:
                key = f"{spot.block.name}/{name}"
                counts[key] += 1
                yield f"{key}#{counts[key]}", spot, text, {"offset": key, "was": by}

    def _write(self, note: NativeObject, key: str, spot: _Spot, text: Text, edit: _Edit) -> None:
        view = self._drawing.Views[0]
        if spot.page not in note.InList:
            put(note, "Text", ["."])  # TechDraw shrinks a newcomer that it guesses is too long.
        put(note, "TextSize", techdraw.font_size(view, text.size))
        put(note, "Font", techdraw.FONT)
        put(note, "LockPosition", False)
        put(note, "ScaleType", "Custom")
        put(note, "Scale", 1.0)
        put(note, "Rotation", 90.0 * text.upright)
        _add(spot.page, note)
        put(note, "Text", [techdraw.as_text(text.words)])
        at = techdraw.text_place(view, moved(text.at, spot.origin), text.size, text.upright)
        self._place(note, at, key, edit)
        note.recompute()


def _add(page: NativeObject, item: NativeObject) -> None:
    pages = [each for each in item.InList if each.TypeId == page.TypeId]
    if page not in pages:
        for other in pages:
            other.Views = [each for each in other.Views if each != item]
        page.addView(item)
    put(item, "Visibility", True)


def _aim(
    view: NativeObject,
    label: str,
    source: NativeObject,
    toward: Vector,
    right: Vector,
    scale: float,
    is_lines: bool = False,
) -> None:
    """A coarse view is quick, and has no white faces to hide the others."""
    values = {"CoarseView": is_lines, "HardHidden": False, "LockPosition": is_lines}
    aim = {"Direction": toward, "XDirection": right, "ScaleType": "Custom", "Scale": scale}
    # The GUI projects at each change, once there is a source.
    for prop, value in {**values, **aim, "Source": [source]}.items():
        put(view, prop, value)
    if not view.Label.startswith(label):
        view.Label = label


def _dress_view(view: NativeObject, is_lines: bool) -> None:
    width, order = (0.25, -1) if is_lines else (0.5, 0)
    techdraw.style(view, LineWidth=width, StackOrder=order, ShowInTree=True)
    techdraw.style(view, ArcCenterMarks=False, FaceTransparency=100)


def dress(drawing: DrawingObject) -> None:
    """Line widths and fonts, which live in the view providers."""
    if not drawing.Views:
        return
    for page in pages_of(drawing):
        techdraw.style(page, ShowFrames=False, ShowInTree=True)
    for view in drawing.Views:
        _dress_view(view, view.CoarseView)
    font = techdraw.font_size(drawing.Views[0], FONT)
    standard = "ASME Inlined" if drawing.Units == "in" else "ISO Oriented"
    for each in drawing.Dimensions:
        techdraw.style(each, Fontsize=font, LineWidth=0.25, Arrowsize=ARROW)
        techdraw.style(each, StandardAndStyle=standard, Font=techdraw.FONT, AllowSnap=False)
    for each in (*drawing.Sources, *drawing.Spares):
        techdraw.style(each, ShowInTree=False, Visibility=False)
    for each in (*drawing.Dimensions, *drawing.Texts):
        techdraw.style(each, ShowInTree=False)
