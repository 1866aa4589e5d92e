"""The panel that hollows a block, or edits its shell."""

from __future__ import annotations

from contextlib import suppress

import FreeCADGui

import freecad_ortho as ortho

from .... import storage
from ....document.host import expressions
from ....document.protocols import BlockObject, Document
from ....errors import OrthoError, about
from ....model.planes import FACES
from ....operations.blocks.modify import preview_shape
from ....operations.shell import plan_shell
from ....solids.shapes.shell import SHELL, sides_to_open
from ....solids.shapes.turning import turned
from ....storage.block import box_of
from ....text import tr
from ... import qt, scene, units, widgets
from ...fields import LengthField
from ...picking import Pick
from ..panel import Panel


def shell_for(block: BlockObject) -> BlockObject | None:
    """The block if it is a shell, or else the shell that hollows it."""
    if block.ShapeType == SHELL.name:
        return storage.pattern_instance.original_of(block)
    return next(iter(storage.shell.shells_of(block)), None)


class ShellPanel(Panel):
    """`picks` are the faces that were clicked beforehand, which a new shell leaves open."""

    def __init__(self, doc: Document, block: BlockObject | None, picks: list[Pick]) -> None:
        self._shell = shell = shell_for(block) if block else None
        self._host = storage.shell.host_of(shell) if shell else block
        super().__init__(doc, tr("Edit shell") if shell else tr("Shell"), "shell_cut")
        self._label = self.rows.add(tr("Block"), widgets.label(wrap=True))
        self._thickness = LengthField("thickness", self.refresh, lambda: shell or doc)
        self.rows.add(tr("Thickness"), self._thickness.widget)
        self._sides = {name: widgets.check_box(name, self.refresh, name) for name in FACES}
        boxes = list(self._sides.values())
        self.rows.add(None, widgets.label(tr("Open at")))
        for pair in zip(boxes[::2], boxes[1::2], strict=True):
            self.rows.add(None, widgets.row(*pair))
        opened = [pick.face for pick in picks if pick.block == block]
        if shell is not None:
            values = storage.parameters.read_stored(shell)
            self._thickness.set(values["thickness"], expressions(shell).get("Thickness"))
            opened = values["openings"]
        for name, box in self._sides.items():
            box.setChecked(name in opened)

    def opened(self) -> None:
        self._thickness.focus()

    def picked(self, pick: Pick) -> None:
        if self._shell is None and pick.block != self._host:
            self._host = pick.block
            for box in self._sides.values():
                box.setChecked(False)
        if pick.block in (self._host, self._shell) and pick.face in self._sides:
            self._sides[pick.face].toggle()
        # Or a second click on that face would not be heard.
        qt.soon(FreeCADGui.Selection.clearSelection)
        self.refresh()
        self.take_focus()

    def preview(self) -> None:
        host, shell = self._host, self._shell
        self._label.setText(host.Label if host else "")
        if host is not None:
            self._fit_rows(host)
        elif shell is not None:
            raise OrthoError(tr("{label} has lost the block that it hollowed.", label=shell.Label))
        if shell is not None:
            values = {"thickness": self._thickness.value, "openings": self._openings()}
            piece = preview_shape(shell, None, values)
        else:
            host = self._needed_host()
            with about(tr("Shell")):
                piece = plan_shell(host, self._thickness.value, self._openings())
        assert host is not None
        solid = turned(piece, storage.turn.rotation_of(host)).solid()
        self.overlay.shape(ortho.component_of(host), solid, scene.CUTS)
        for name in self._openings():
            self.overlay.outline(host, FACES[name])
        self.note(tr("Click a face to open or close that side."))

    def apply(self) -> None:
        shell, thickness = self._shell, self._thickness
        if shell is None:
            host = self._needed_host()
            shell = ortho.shell(host, thickness.value, self._openings(), name=tr("Shell"))
        else:
            ortho.set_shape(shell, thickness=thickness.value, openings=self._openings())
        shell.setExpression("Thickness", thickness.expression)

    def _needed_host(self) -> BlockObject:
        if self._host is None:
            raise OrthoError(tr("Click a face of the block to hollow. That side will be open."))
        return self._host

    def _openings(self) -> list[str]:
        return [name for name, box in self._sides.items() if box.isChecked()]

    def _fit_rows(self, host: BlockObject) -> None:
        if self._shell is None:
            least = min(span.length for span in box_of(host))
            self._thickness.suggest(units.rounded(least / 10, least))
        with suppress(OrthoError):  # The preview says why.
            flat = sides_to_open(storage.shell.values_from(host))
            for name, box in self._sides.items():
                box.setEnabled(name in flat or box.isChecked())
