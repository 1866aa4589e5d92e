"""The panel that lists a document's length links, and adds, changes or deletes one."""

from __future__ import annotations

from typing import Any

import freecad_ortho as ortho

from .... import storage
from ....document.host import expressions
from ....document.protocols import AnyObject, Document, LengthLinkObject
from ....document.roles import Role
from ....document.structure import components, ends, role
from ....errors import OrthoError, about
from ....operations.links.modify import proportioning
from ....recompute.edit import preview
from ....text import tr
from ... import picking, scene, units, widgets
from ...fields import LengthField
from ...picking import Pick
from ...tables import TableWidget
from ..panel import Panel
from ..rows.block import BlockRow, next_row


class LengthLinksPanel(Panel):
    def __init__(self, doc: Document, link: LengthLinkObject | None = None) -> None:
        super().__init__(doc, tr("Length links"), "length_link")
        blocks = [block for part in components(doc) for block in part.Blocks]
        axes = [(name, name) for name in "XYZ"]
        self._links: list[AnyObject | None] = []
        self._link: LengthLinkObject | None = None
        self._list = TableWidget([tr("Length link")], "links")
        self._list.horizontalHeader().hide()
        self._list.setFixedHeight(130)
        self._source = BlockRow("source", self.refresh, blocks, axes)
        self._target = BlockRow("target", self.refresh, blocks, axes)
        self._ratio = widgets.line_edit("ratio", self.refresh)
        self._offset = LengthField("offset", self.refresh, lambda: self._link or doc)
        self._delete = widgets.button(tr("Delete this length link"), self._remove, "delete")
        self.rows.add(None, self._list)
        self.rows.add(None, widgets.label(tr("target = ratio * source + offset"), wrap=True))
        self.rows.add(tr("Source"), self._source.widget)
        self.rows.add(tr("Target"), self._target.widget)
        self.rows.add(tr("Ratio"), self._ratio)
        self.rows.add(tr("Offset"), self._offset.widget)
        self.rows.add(None, self._delete)
        self._fill(link)
        self._list.itemSelectionChanged.connect(self._row_chosen)
        for pick in picking.picks()[:2] if link is None else ():
            self._take(pick)

    def picked(self, pick: Pick) -> None:
        if self._link is not None:
            self._fill(None)
        self._take(pick)
        self.refresh()
        self.take_focus()

    def preview(self) -> None:
        for row, colour in ((self._source, scene.LIT), (self._target, scene.MOVES)):
            if row.block is not None:
                self.overlay.length(row.block, row.item, colour)
        if self._source.block is None or self._target.block is None:
            self.note(self._hint())
        else:
            edit, _ = proportioning(*self._wish(), [self._link] if self._link else [])
            self.show_outcome(preview(*edit))

    def apply(self) -> None:
        if self._source.block is None and self._target.block is None:
            return
        if self._source.block is None or self._target.block is None:
            raise OrthoError(self._hint())
        source, target, ratio, offset = self._wish()
        link = self._link
        if link is None:
            link = ortho.link_lengths(source, target, ratio, offset)
        else:
            ortho.set_length_link(link, ratio if self._ratio.isModified() else None, offset)
        link.setExpression("Offset", self._offset.expression)

    def _hint(self) -> str:
        if self._source.block is None:
            return tr("Click a face at either end of the source length.")
        return tr("Click a face at either end of the length that is to follow it.")

    def _wish(self) -> tuple[Any, Any, float, float]:
        with about(tr("Ratio")):
            link = None if self._ratio.isModified() else self._link
            ratio = link.Ratio if link else units.read_number(self._ratio.text())
        source, target = ((row.block, row.item) for row in (self._source, self._target))
        return source, target, ratio, self._offset.value

    def _take(self, pick: Pick) -> None:
        axis = pick.place.axis.name if pick.place else None
        if axis is None and (along := storage.block.read(pick.block).axis) is not None:
            axis = min(along.others).name
        next_row(self._source, self._target).set(pick.block, axis)

    def _fill(self, chosen: AnyObject | None) -> None:
        found = [
            obj for obj in self.doc.Objects if role(obj) == Role.LENGTH_LINK and all(ends(obj))
        ]
        self._links = [None, *found]
        self._list.blockSignals(True)
        self._list.fill([[link.Label if link else tr("New length link")] for link in self._links])
        self._list.selectRow(self._links.index(chosen) if chosen in self._links else 0)
        self._list.blockSignals(False)
        self._show(self._links[self._list.currentRow()])

    def _row_chosen(self) -> None:
        self._show(self._links[self._list.currentRow()])
        self.refresh()

    def _show(self, link: LengthLinkObject | None) -> None:
        self._link = link
        self._source.set(*((link.Source, link.SourceAxis) if link else (None,)))
        self._target.set(*((link.Target, link.TargetAxis) if link else (None,)))
        self._ratio.setText(units.show_number(link.Ratio if link else 1))
        self._offset.set(*((link.Offset.Value, expressions(link).get("Offset")) if link else (0,)))
        for row in (self._source, self._target):
            row.widget.setEnabled(link is None)
        self.rows.show(self._delete, link is not None)

    def _remove(self) -> None:
        if self.attempt(tr("Delete"), lambda: ortho.remove(self._link)):
            self._fill(None)
            self.refresh()
