"""The panel that lights features: one, all of a class, what a cut removes, or an overlap."""

from __future__ import annotations

from collections.abc import Sequence

import Part

import freecad_ortho as ortho

from ....document.protocols import BlockObject, ComponentObject
from ....document.units import show_volume
from ....model.feature_classes import CLASSES
from ....text import tr, tr_noop
from ... import scene, widgets
from ...picking import Pick
from ..list_panel import ListPanel

_MODES = {
    "faces": tr_noop("Its faces"),
    "class": tr_noop("All of its class"),
    "removed": tr_noop("The volume that it removes"),
    "overlap": tr_noop("Its overlap with another"),
}


class FeaturesPanel(ListPanel):
    def __init__(self, part: ComponentObject, blocks: Sequence[BlockObject] = ()) -> None:
        headers = (tr("Block"), tr("Is now"), tr("Meant to be"))
        super().__init__(part, tr("Show features"), "features", headers)
        self._first = [block for block in blocks if block in part.Blocks]
        self._classes: dict[BlockObject, str] = {}
        self._mode = widgets.ComboBox(
            "mode", self.relight, ((key, tr(_MODES[key])) for key in _MODES)
        )
        self._other = widgets.ComboBox("other", self.relight)
        self._meant = widgets.ComboBox("meant", self._declare)
        self.rows.add(None, self.table)
        self.rows.add(tr("Meant to be"), self._meant.widget)
        self.rows.add(tr("Show"), self._mode.widget)
        self.rows.add(tr("The other"), self._other.widget)

    def opened(self) -> None:
        if self._first[1:]:
            self._mode.value, self._other.value = "overlap", self._first[1]
        self.choose(next(iter(self._first), None))
        self.relight()
        self.table.setFocus()

    def picked(self, pick: Pick) -> None:
        self.choose(pick.block)

    def read(self) -> Sequence[tuple[BlockObject, Sequence[str]]]:
        self._classes = ortho.classes(self.part)
        self._other.offer((block, block.Label) for block in self._classes)
        return [
            (block, (block.Label, _title(name), _title(ortho.feature_of(block))))
            for block, name in self._classes.items()
        ]

    def light(self, block: BlockObject | None) -> None:
        mode = self._mode.value
        self.rows.show(self._other.widget, mode == "overlap")
        self._meant.widget.setEnabled(block is not None)
        if block is None:
            return
        names = [name for name, each in CLASSES.items() if each.cut in (None, block.Cut)]
        self._meant.offer([(None, tr("Anything")), *((name, _title(name)) for name in names)])
        self._meant.value = ortho.feature_of(block)
        if mode == "faces":
            self.draw(ortho.feature_faces(block), scene.LIT)
        elif mode == "class":
            alike = ortho.blocks_of_class(self.part, name := self._classes[block])
            self.draw(ortho.feature_faces(alike), scene.LIT)
            self.note(f"{_title(name)}: {len(alike)}", scene.LIT)
        elif mode == "removed":
            self._volume(tr("Removed"), ortho.removed_volume(block), scene.CUTS)
        else:
            self.draw(ortho.feature_faces([block, self._other.value]), scene.MOVES)
            self._volume(tr("Overlap"), ortho.overlap(block, self._other.value), scene.STRETCHES)

    def _volume(self, title: str, shape: Part.Shape, colour: scene.Colour) -> None:
        self.draw(shape, colour)
        volume = sum(solid.Volume for solid in shape.Solids)
        self.note(f"{title}: {show_volume(volume)}", colour)

    def _declare(self) -> None:
        self.act(tr("Set class"), lambda: ortho.set_feature(self.chosen, self._meant.value))


def _title(name: str | None) -> str:
    return tr(CLASSES[name].title) if name else ""
