"""The panel that explains a component's findings, and offers to undo or accept them."""

from __future__ import annotations

from collections.abc import Sequence

import freecad_ortho as ortho

from .... import storage
from ....document.protocols import BlockObject, ComponentObject, FinishObject
from ....model.feature_classes import CLASSES
from ....operations.analysis.validity import KINDS, Finding
from ....recompute.finishes import failed_finishes
from ....text import tr
from ... import qt, scene, widgets
from ...fields import LengthField
from ...picking import Pick
from ..list_panel import ListPanel


class FindingsPanel(ListPanel):
    def __init__(self, part: ComponentObject, block: BlockObject | None = None) -> None:
        super().__init__(part, tr("Check features"), "check", (tr("Finding"), tr("Block")))
        self._first = block
        self._wall = LengthField("minimum_wall", lambda: None)
        set_wall = widgets.button(tr("Set"), self._set_wall, "set_wall")
        self._accept = widgets.button(tr("Accept"), self._accept_one, "accept")
        self._accept_all = widgets.button(tr("Accept all"), self._accept_every, "accept_all")
        self._edit = widgets.button(tr("Edit it"), self._edit_finish, "edit")
        self._undo = widgets.button(tr("Undo last edit"), self._undo_edit, "undo")
        self._forget = widgets.button("", self._show_accepted, "forget")
        self._message = widgets.label(wrap=True)
        self._message.setObjectName("message")
        self.rows.add(tr("Minimum wall"), self._wall.widget)
        self.rows.add("", set_wall)
        for widget in (self.table, self._message, self._accept, self._edit):
            self.rows.add(None, widget)
        self.rows.add(None, widgets.row(self._undo, self._accept_all))
        self.rows.add(None, self._forget)

    def opened(self) -> None:
        self._choose_block(self._first)
        self.table.setFocus()

    def picked(self, pick: Pick) -> None:
        self._choose_block(pick.block)

    def read(self) -> Sequence[tuple[Finding, Sequence[str]]]:
        findings = ortho.check(self.part)
        accepted = len(storage.feature_class.stored(self.part, storage.feature_class.ACCEPTED, ()))
        self._wall.set(
            storage.feature_class.stored(self.part, storage.feature_class.MINIMUM_WALL, 0.0)
        )
        self._forget.setText(tr("Show the {count} accepted again", count=accepted))
        self._forget.setVisible(bool(accepted))
        self._undo.setEnabled(bool(self.doc.UndoCount))
        self._undo.setToolTip(qt.as_tip("".join(self.doc.UndoNames[:1])))
        subjects = ((each, self._finish_of(each) or each.blocks[0]) for each in findings)
        return [(each, (tr(KINDS[each.kind]), subject.Label)) for each, subject in subjects]

    def light(self, finding: Finding | None) -> None:
        finish = finding and self._finish_of(finding)
        self._accept.setEnabled(finding is not None)
        self._accept.setVisible(finish is None)
        self._edit.setVisible(finish is not None)
        self._accept_all.setEnabled(bool(self._acceptable()))
        self._accept.setText(tr("Accept as intended"))
        self._message.setText(finding.message if finding else tr("Nothing is wrong."))
        if finding is not None:
            if finding.new_class:
                words = tr(CLASSES[finding.new_class].words)
                self._accept.setText(tr("Accept it as {words}", words=words))
            self.overlay.light(finding.blocks[0])
            self.draw(finding.region, scene.FAULT)

    def accept(self) -> bool:
        """Enter in the field sets the wall. It never closes the panel."""
        self._set_wall()
        return False

    def _choose_block(self, block: BlockObject | None) -> None:
        self.choose(next((each for each in self.items if block in each.blocks), None))

    def _finish_of(self, finding: Finding) -> FinishObject | None:
        """The fillet or chamfer that it is about. That is to be mended, not accepted."""
        failed = failed_finishes(self.part)
        return next((each for each in failed if each.Problem == finding.message), None)

    def _acceptable(self) -> list[Finding]:
        return [each for each in self.items if self._finish_of(each) is None]

    def _edit_finish(self) -> None:
        if (finish := self._finish_of(self.chosen)) is not None:
            self.close()
            qt.soon(lambda: finish.ViewObject.Proxy.doubleClicked(finish.ViewObject))

    def _set_wall(self) -> None:
        if self._wall.is_edited:
            name = tr("Set minimum wall")
            self.act(name, lambda: ortho.set_minimum_wall(self.part, self._wall.value))

    def _accept_one(self) -> None:
        self.act(tr("Accept finding"), lambda: ortho.accept(self.chosen))

    def _accept_every(self) -> None:
        def accept() -> None:
            for each in self._acceptable():
                ortho.accept(each)

        self.act(tr("Accept findings"), accept)

    def _show_accepted(self) -> None:
        self.act(tr("Show accepted findings"), lambda: ortho.forget_accepted(self.part))

    def _undo_edit(self) -> None:
        name = self.part.Name
        self.overlay.clear()
        with self.busy():
            self.doc.undo()
            self.doc.recompute()
        if self.doc.getObject(name) is None:
            self.close()
        self.refresh()
