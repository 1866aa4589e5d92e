"""The panel that assembles, checks, aligns and explodes paired components."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import freecad_ortho as ortho

from ....document.host import global_placement
from ....document.protocols import ComponentObject, PairObject
from ....document.structure import components
from ....operations.pairs.clearance import span_words
from ....recompute.assembly import JoinedComponents
from ....text import tr
from ... import pair_lines, scene, widgets
from ...pair_lines import PAIR_COLOUR, renew_lines
from ...qt import Qt, QtWidgets
from ...tables import TableWidget
from ..panel import CLOSE, Panel


class AssemblyPanel(Panel):
    """Each button acts at once, as its own undo step. The exploded view ends with the panel."""

    BUTTONS = CLOSE

    def __init__(self, gauge: ComponentObject) -> None:
        super().__init__(gauge.Document, tr("Assembly"), "assembly")
        parts = [(each, each.Label) for each in components(self.doc) if ortho.pairs(each)]
        self._gauge = widgets.ComboBox("gauge", self.refresh, parts or [(gauge, gauge.Label)])
        self._gauge.value = gauge
        self._pairs: list[PairObject] = []
        self._findings: list[Any] = []
        self._moves: list[tuple[ComponentObject, Any]] = []
        self._freedom = TableWidget([tr("Component"), tr("Freedom left")], "freedom", 3)
        self._list = TableWidget([tr("Pair"), tr("Fit"), tr("Clearance")], "pairs", 6)
        self._list.itemSelectionChanged.connect(self._draw)
        self._keep = widgets.check_box(tr("Keep aligned"), self._keep_aligned, "keep")
        self._spread = QtWidgets.QSlider(Qt.Orientation.Horizontal)
        self._spread.setObjectName("explode")
        self._spread.setRange(0, 100)
        self._spread.valueChanged.connect(lambda *_: self._draw())
        assemble = widgets.button(tr("Assemble"), self._assemble, "assemble")
        self.rows.add(tr("Gauge"), self._gauge.widget)
        self.rows.add(
            None, widgets.row(assemble, widgets.button(tr("Align"), self._align, "align"))
        )
        self.rows.add(None, self._keep)
        self.rows.add(tr("Explode"), self._spread)
        self.rows.add(None, self._freedom)
        self.rows.add(None, self._list)

    def preview(self) -> None:
        gauge = self._gauge.value
        assembly = ortho.assembly_of(gauge)
        is_placed = assembly is not None and assembly.Gauge == gauge
        self._keep.setChecked(bool(assembly and is_placed and assembly.KeepAligned))
        self._spread.setEnabled(is_placed)
        self._findings, self._pairs = ortho.check_assembly(gauge), JoinedComponents(gauge).pairs
        self._moves = ortho.explosion(gauge) if is_placed else []
        self._freedom.fill([(each.component.Label, each.text) for each in ortho.freedom(gauge)])
        self._list.blockSignals(True)
        self._list.fill([(pair.Label, pair.Fit, _limits(pair)) for pair in self._pairs])
        self._list.blockSignals(False)
        if not is_placed:
            self.note(tr("Assemble places the others about {label}.", label=gauge.Label))
        for finding in self._findings:
            self.note(finding.message, scene.STRETCHES if finding.worst_case else scene.FAULT)
        if not self._findings:
            self.note(tr("All pairs engage, and nothing interferes."), scene.ADDS)
        self._draw()

    def closed(self) -> None:
        pair_lines.shift([])
        # A document that is closing has lost its views already.
        with suppress(NameError):
            renew_lines(self.doc)

    def _draw(self) -> None:
        gauge, share = self._gauge.value, self._spread.value() / 100
        turn = global_placement(gauge).Rotation
        pair_lines.shift([(part, turn.multVec(by) * share) for part, by in self._moves if share])
        renew_lines(self.doc)
        self.overlay.clear()
        failing = {pair.Name for finding in self._findings for pair in finding.pairs}
        chosen = [self._pairs[index.row()] for index in self._list.selectionModel().selectedRows()]
        for pair in self._pairs:
            if line := pair_lines.line_of(pair):
                colour = scene.STRETCHES if pair.Name in failing else PAIR_COLOUR
                self.overlay.add(None, scene.lines([line], colour, dashed=True))
                self.overlay.add(None, scene.dots(line, colour, 4))
                for block in (pair.Inner, pair.Outer) if pair in chosen else ():
                    self.overlay.light(block)
        for finding in self._findings if self._moves and not share else ():
            if finding.shape is not None:
                self.overlay.shape(gauge, finding.shape, scene.FAULT)

    def _assemble(self) -> None:
        self.act(tr("Assemble"), lambda: ortho.assemble(self._gauge.value))

    def _align(self) -> None:
        self.act(tr("Align"), lambda: ortho.align(self._gauge.value))

    def _keep_aligned(self) -> None:
        gauge, wanted = self._gauge.value, self._keep.isChecked()

        def change() -> None:
            self._keep.setChecked(not wanted)
            if wanted:
                ortho.align(gauge, keep=True)
            elif assembly := ortho.assembly_of(gauge):
                assembly.KeepAligned = False

        self.act(tr("Align"), change)


def _limits(pair: PairObject) -> str:
    try:
        return span_words(*ortho.clearance(pair))
    except ortho.OrthoError:  # A finding says why.
        return ""
