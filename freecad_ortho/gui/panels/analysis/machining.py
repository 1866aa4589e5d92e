"""The panels that show the machining view and the cut list, and export them."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import Part
from FreeCAD import Vector

import freecad_ortho as ortho

from ....document.protocols import BlockObject, ComponentObject
from ....document.units import display_unit, show
from ....errors import OrthoError
from ....exchange.machining import SIZES, in_order, notes_of
from ....model.feature_classes import CLASSES
from ....model.planes import Span
from ....operations.analysis.cut_list import CutListRow
from ....operations.analysis.machining import MachiningFeature, MachiningView
from ....solids.shapes.templates import DIRECTIONS
from ....text import listed, tr, tr_noop
from ... import scene, widgets
from ...actions import tell
from ...files import ask_save_path
from ...picking import Pick
from ...progress_dialog import waiting
from ...units import show_sizes
from ..list_panel import ListPanel

_HEADERS = tr_noop("Set-up"), tr_noop("Feature"), tr_noop("Size")


def _export(panel: ListPanel, name: str, write: Callable[[str], None]) -> None:
    if path := ask_save_path(panel.doc, panel.title, name, tr("Table"), "csv", "html"):
        try:
            write(path)
            tell(tr("Wrote {path}", path=path))
        except OrthoError as error:
            panel.refuse(error)


class MachiningPanel(ListPanel):
    TAKES_FINISHES = True

    def __init__(self, part: ComponentObject) -> None:
        headers = [tr(each) for each in _HEADERS]
        super().__init__(part, tr("Machining view"), "machining", headers)
        self._view: MachiningView | None = None
        self._scheme = widgets.ComboBox("scheme", self.refresh)
        self.rows.add(tr("Tolerances"), self._scheme.widget)
        self.rows.add(None, self.table)
        verify = widgets.button(tr("Check the cells"), self._verify, "verify")
        self.rows.add(
            None, widgets.row(verify, widgets.button(tr("Export..."), self._export, "export"))
        )

    def picked(self, pick: Pick) -> None:
        if pick.is_finish:
            own, point = self._view.finishes if self._view else (), Part.Vertex(pick.point)
            self.choose(min(own, key=lambda each: each.shape.distToShape(point)[0], default=None))
            return
        solids = (each for each in self.items[1:] if each.shape.Solids)
        near = (each for each in solids if each.shape.isInside(pick.point, 1e-3, True))
        self.choose(
            next((each for each in self.items if each.block == pick.block), None)
            or next(near, None)
        )

    def read(self) -> Sequence[tuple[MachiningFeature, Sequence[str]]]:
        schemes = [(scheme, scheme.Label) for scheme in ortho.schemes(self.part)]
        self._scheme.offer(schemes or [(None, "ISO 2768-m")])
        self._view = None
        with waiting(tr("Deriving the machining view")) as progress:
            self._view = ortho.machining_view(self.part, self._scheme.value, progress)
        return [
            (feature, (f"{setup} ({direction})" if setup else "", *_texts(feature)))
            for setup, direction, feature in in_order(self._view)
        ]

    def light(self, feature: MachiningFeature | None) -> None:
        if feature is None or self._view is None:
            return
        stock = tuple(Span(low, high - low) for low, high in self._view.stock.box)
        self.overlay.add(self.part, scene.lines(scene.box_edges(stock), scene.ADDS))
        self.note(tr(CLASSES[feature.feature_class].title))
        for size in feature.sizes:
            if size.name in SIZES:
                tolerance = size._written(display_unit())
                self.note(f"{tr(SIZES[size.name])}: {show(size.value)} {tolerance}")
        if notes := notes_of(feature, display_unit()):
            self.note(notes)
        if feature is not self._view.stock:
            self.draw(feature.shape, scene.CUTS)
        if feature.approaches:
            self.note(
                tr("A tool comes from {sides}", sides=listed(feature.approaches)), scene.MOVES
            )
            reach = max(span.length for span in stock) / 5
            arrows = [line for each in feature.approaches for line in _arrow(feature, each, reach)]
            self.overlay.add(self.part, scene.lines(arrows, scene.MOVES, 3))

    def _verify(self) -> None:
        self.relight()
        try:
            model = ortho.cells(self.part, self._view)
            wrong = model.inconsistent_cells()
        except OrthoError as error:
            self.refuse(error)
            return
        for cell in wrong:
            self.draw(cell.shape, scene.STRETCHES)
        words = {"wrong": len(wrong), "count": len(model.cells)}
        if wrong:
            self.note(tr("The views differ in {wrong} of {count} cells.", **words), scene.STRETCHES)
        else:
            self.note(tr("The design and this view agree in all {count} cells.", **words))

    def _export(self) -> None:
        name = tr("{part} machining", part=self.part.Label)
        _export(
            self,
            name,
            lambda path: ortho.export_machining(
                self.part, path, self._scheme.value, display_unit().name
            ),
        )


def _texts(feature: MachiningFeature) -> tuple[str, ...]:
    if (first := feature.sizes[0]).name in ("radius", "chamfer"):
        return feature.label, "R" * (first.name == "radius") + show_sizes([first.value])
    sizes = show_sizes(size.value for size in feature.sizes if size.name in SIZES)
    sign = "\N{LATIN CAPITAL LETTER O WITH STROKE}" * (feature.sizes[0].name == "diameter")
    return feature.label, sign + sizes


def _arrow(feature: MachiningFeature, approach: str, reach: float) -> list[list[Sequence[float]]]:
    """From outside to the middle of the side at which the tool enters."""
    out, axis = DIRECTIONS[approach.lstrip("+")], "XYZ".index(approach[1])
    tip = Vector(*((low + high) / 2 for low, high in feature.box))
    tip[axis] = feature.box[axis][approach[0] == "+"]
    barbs = [each * (reach / 10) for each in DIRECTIONS.values() if not each.dot(out)]
    ends = [tip + out * reach, *(tip + out * (reach / 4) + barb for barb in barbs)]
    return [[tuple(tip), tuple(end)] for end in ends]


class CutListPanel(ListPanel):
    def __init__(self, parts: Sequence[ComponentObject]) -> None:
        headers = (tr("Count"), tr("Size"), tr("Panels"))
        super().__init__(parts[0], tr("Cut list"), "cut_list", headers)
        self._parts = list(parts)
        for part in parts[1:]:
            self.rows.add(None, widgets.heading(part.Label))
        self.rows.add(None, self.table)
        self.rows.add(None, widgets.button(tr("Export..."), self._export, "export"))

    def picked(self, pick: Pick) -> None:
        self.choose(next((row for row in self.items if pick.block in row.blocks), None))

    def read(self) -> Sequence[tuple[CutListRow, Sequence[str]]]:
        return [
            (r, (str(r.count), show_sizes((r.length, r.width, r.thickness)), _labels(r.blocks)))
            for r in ortho.cut_list(self._parts)
        ]

    def light(self, row: CutListRow | None) -> None:
        if row is not None:
            for block in row.blocks:
                self.overlay.light(block)
            self.note(_labels(row.blocks), scene.LIT)
            if row.cuts:
                self.note(tr("Cuts: {blocks}", blocks=_labels(row.cuts)))

    def _export(self) -> None:
        name = tr("{part} cut list", part=self.part.Label)
        _export(
            self, name, lambda path: ortho.export_cut_list(self._parts, path, display_unit().name)
        )


def _labels(blocks: Sequence[BlockObject]) -> str:
    return listed(block.Label for block in blocks)
