"""The panel that sets how far a block reaches, and whether it restricts."""

from __future__ import annotations

from typing import Any

import freecad_ortho as ortho

from .... import storage
from ....document.protocols import BlockObject
from ....model.planes import Axis
from ....operations.extents import likeliest_extent, preview_extent
from ....solids.shapes.hole import HOLE
from ....solids.shapes.native import NativeKind
from ....storage.block import box_of
from ....storage.extended_piece import drilling_direction, hole_in_box
from ....storage.extent import BLIND, ENTRY, SYMMETRIC, Extent
from ....storage.pattern_instance import original_of
from ....storage.pieces import unturned_piece
from ....text import tr, tr_noop
from ... import scene, widgets
from ...fields import LengthField
from ...picking import Pick
from ..panel import Panel
from ..rows.plane import Clicks, PlaneRow

_FACE, _NONE = "face", "none"
_STARTS = {
    _FACE: tr_noop("A face or plane"),
    "previous": tr_noop("The previous face"),
    "from_all": tr_noop("Before everything"),
    _NONE: tr_noop("No extent"),
}
_HOLE_STARTS = {ENTRY: tr_noop("Its entry"), _FACE: _STARTS[_FACE], _NONE: _STARTS[_NONE]}
_ENDS = {
    "through_all": tr_noop("Through all"),
    "next": tr_noop("The next face"),
    _FACE: tr_noop("A face or plane"),
    BLIND: tr_noop("Blind"),
    SYMMETRIC: tr_noop("Symmetric"),
}
_TURNS = {"ccw": tr_noop("Counterclockwise"), "cw": tr_noop("Clockwise")}


class ExtentPanel(Panel):
    def __init__(self, block: BlockObject) -> None:
        self._block = block = original_of(block)
        self._part = ortho.component_of(block)
        super().__init__(block.Document, tr("Extent"), "extent")
        rows, refresh, order = self.rows, self.refresh, self._part.Blocks
        turns = block.ShapeType == NativeKind.REVOLUTION
        directions = [d for d in storage.extent.DIRECTIONS if (d in _TURNS) == turns]
        starts, shown = _STARTS, storage.extent.read(block) or likeliest_extent(block)
        if block.ShapeType == HOLE.name:
            directions = [drilling_direction(hole_in_box(unturned_piece(block)).entry)]
            starts = _HOLE_STARTS
            shown = storage.extent.read(block) or Extent(directions[0], ENTRY, "through_all")
        self._direction = widgets.ComboBox(
            "direction", refresh, ((d, tr(_TURNS.get(d, d))) for d in directions)
        )
        self._rules = [
            widgets.ComboBox(name, refresh, ((rule, tr(title)) for rule, title in titles.items()))
            for name, titles in (("start", starts), ("end", _ENDS))
        ]
        earlier = order[: order.index(block)]
        self._planes = [PlaneRow(name, refresh, earlier, True) for name in ("from", "to")]
        self._length, self._clicks = LengthField("length", refresh), Clicks()
        self._by_face = widgets.check_box(tr("Use faces, not whole planes"), refresh, "by_face")
        is_restriction = storage.block.read(block).restricts
        self._restricts = widgets.check_box(
            tr("Keep only what lies within it"), refresh, "restricts", is_restriction
        )
        rows.add(tr("Block"), widgets.label(block.Label, wrap=True))
        rows.add(tr("Direction"), self._direction.widget)
        for title, rule, plane in zip(
            (tr("From"), tr("To")), self._rules, self._planes, strict=True
        ):
            rows.add(title, rule.widget)
            rows.add("", plane.widget)
        rows.add(tr("Length"), self._length.widget)
        rows.add(None, self._by_face)
        rows.add(None, self._restricts)
        self._show(shown)

    def picked(self, pick: Pick) -> None:
        self._clicks.fill(self._planes, pick)
        self.refresh()

    def preview(self) -> None:
        is_drilled = self._rules[0].value == ENTRY
        ends = (each for each in _ENDS if not (is_drilled and each in (BLIND, SYMMETRIC)))
        self._rules[1].offer((each, tr(_ENDS[each])) for each in ends)
        start, end = (rule.value for rule in self._rules)
        has_extent, has_length = start != _NONE, end in (BLIND, SYMMETRIC)
        for widget, shown in (
            (self._direction.widget, True),
            (self._planes[0].widget, start == _FACE),
            (self._rules[1].widget, True),
            (self._planes[1].widget, end == _FACE),
            (self._length.widget, has_length),
            (self._by_face, not (has_length or is_drilled)),
        ):
            self.rows.show(widget, shown and has_extent)
        if not has_extent:
            self.overlay.light(self._block)
            return
        if self._direction.value not in _TURNS:
            self._length.suggest(box_of(self._block)[Axis[self._direction.value[1]]].length)
        for row in self._planes:
            if row.widget.isVisible():
                row.draw(self.overlay)
        _, piece = preview_extent(self._block, **self._arguments())
        self.overlay.shape(self._part, piece.solid(), scene.CUTS if piece.cut else scene.ADDS)

    def apply(self) -> None:
        block, restricts = self._block, self._restricts.isChecked()
        if restricts != storage.block.read(block).restricts:
            ortho.restrict(block, restricts)
        if self._rules[0].value == _NONE:
            ortho.clear_extent(block)
        else:
            ortho.set_extent(block, **self._arguments())

    def _arguments(self) -> dict[str, Any]:
        start, end = (
            row.plane() if rule.value == _FACE else rule.value
            for rule, row in zip(self._rules, self._planes, strict=True)
        )
        has_length = end in (BLIND, SYMMETRIC)
        return {
            "direction": self._direction.value,
            "start": start,
            "end": end,
            "length": self._length.value if has_length else None,
            "by_face": self._by_face.isChecked() and not has_length,
        }

    def _show(self, extent: Extent | None) -> None:
        if extent is None:
            self._rules[0].value, self._rules[1].value = _NONE, _FACE
            return
        self._direction.value = extent.direction
        self._by_face.setChecked(extent.by_face)
        for rule, row, end in zip(
            self._rules, self._planes, (extent.start, extent.end), strict=True
        ):
            rule.value = end if isinstance(end, str) else _FACE
            if not isinstance(end, str):
                row.set(*end)
