"""The panels that put text on a face, and that edit it."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import freecad_ortho as ortho

from .... import storage
from ....document.host import expressions
from ....document.protocols import BlockObject, Document
from ....errors import OrthoError, about
from ....model.planes import AXES, Axis
from ....operations.blocks.modify import preview_shape
from ....operations.links.matches import Match
from ....operations.text import plan_text
from ....solids.shapes.truetype import USUAL_FONT, font_folder
from ....solids.shapes.turning import turned
from ....storage.block import box_of
from ....text import tr, tr_noop
from ... import scene, units, widgets
from ...fields import LengthField
from ...picking import Pick
from ...qt import QtWidgets, main_window
from ..panel import Panel

_ALIGNMENTS = {"center": tr_noop("Center"), "left": tr_noop("Left"), "right": tr_noop("Right")}
_DIRECTIONS = {
    "right": tr_noop("To the right"),
    "up": tr_noop("Upwards"),
    "left": tr_noop("Upside down"),
    "down": tr_noop("Downwards"),
}
_NEAR_MIDDLE = 0.12
"""As a fraction of the face."""


class _LetteringPanel(Panel):
    """The rows that both panels have."""

    def __init__(self, doc: Document, title: str, owner: Any, values: Mapping[str, Any]) -> None:
        super().__init__(doc, title, "text")
        rows, refresh = self.rows, self.refresh
        self._text = QtWidgets.QPlainTextEdit()
        self._text.setObjectName("text")
        self._text.setPlainText(values["text"])
        self._text.setTabChangesFocus(True)
        self._text.setFixedHeight(4 * self._text.fontMetrics().lineSpacing())
        self._text.textChanged.connect(refresh)
        self._height = LengthField("height", refresh, lambda: owner)
        self._align, self._direction = (
            widgets.ComboBox(name, refresh, ((key, tr(word)) for key, word in words.items()))
            for name, words in (("align", _ALIGNMENTS), ("direction", _DIRECTIONS))
        )
        self._font = widgets.ComboBox("font", self._font_chosen)
        self._offer_fonts(values.get("font", USUAL_FONT))
        self._align.value, self._direction.value = values.get("align"), values.get("direction")
        rows.add(None, self._text)
        rows.add(tr("Letter height"), self._height.widget)
        rows.add(tr("Lines"), self._align.widget)
        rows.add(tr("Reads"), self._direction.widget)
        rows.add(tr("Font"), self._font.widget)

    def opened(self) -> None:
        self._text.setFocus()
        self._text.selectAll()

    def _values(self) -> dict[str, Any]:
        self.rows.show(self._align.widget, "\n" in self._text.toPlainText())
        return {
            "text": self._text.toPlainText(),
            "height": self._height.value,
            "align": self._align.value,
            "direction": self._direction.value,
            "font": self._font_name,
        }

    def _offer_fonts(self, chosen: str) -> None:
        names = sorted({chosen, *(path.name for path in font_folder().glob("*.ttf"))})
        self._font.offer([*((name, Path(name).stem) for name in names), (None, tr("Other file"))])
        self._font.value = self._font_name = chosen

    def _font_chosen(self) -> None:
        chosen = self._font.value
        if chosen is None:
            kind = tr("TrueType fonts") + " (*.ttf *.TTF)"
            chosen = QtWidgets.QFileDialog.getOpenFileName(main_window(), tr("Font"), "", kind)[0]
        self._offer_fonts(chosen or self._font_name)
        self.refresh()


class TextPanel(_LetteringPanel):
    def __init__(self, doc: Document, pick: Pick | None) -> None:
        super().__init__(doc, tr("Add text"), doc, {"text": tr("Text")})
        rows, refresh = self.rows, self.refresh
        self._pick = pick if pick and pick.place else None
        effects = [(True, tr("Sunk"), "text_cut"), (False, tr("Raised"), "text")]
        self._cut = widgets.ComboBox("cut", refresh, effects)
        self._depth = LengthField("depth", refresh, lambda: doc)
        self._offsets = [LengthField(f"{a.name}Offset", refresh, lambda: doc) for a in AXES]
        rows.add(tr("Effect"), self._cut.widget)
        rows.add(tr("Depth"), self._depth.widget)
        for axis, field in zip(AXES, self._offsets, strict=True):
            rows.add(tr("{axis} from middle", axis=axis.name), field.widget)

    def picked(self, pick: Pick) -> None:
        if pick.place is not None:
            self._pick = pick
            for field in self._offsets:
                field.is_edited = False
            self.refresh()
            self.take_focus()

    def preview(self) -> None:
        self._suggest()
        values, cut, matches = self._values(), self._cut.value, self._matches()
        with about(tr("Text")):
            piece, _ = plan_text(matches, self._depth.value, cut, values)
        assert self._pick is not None and self._pick.place is not None
        part, block, face, _ = self._pick
        self.overlay.outline(block, self._pick.place)
        self.overlay.shape(part, piece.solid(), scene.CUTS if cut else scene.ADDS)
        self.note(tr("On {plane} of {label}", plane=face, label=block.Label))
        spans = ((piece.box[axis], box_of(block)[axis]) for axis in self._across())
        if any(own.min < base.min or own.max > base.max for own, base in spans):
            self.note(tr("It reaches beyond that face."), scene.STRETCHES)

    def apply(self) -> None:
        on, depth, cut = self._matches(), self._depth.value, self._cut.value
        assert self._pick is not None and self._pick.place is not None
        block = ortho.add_text(
            self._pick.part, tr("Text"), on=on, depth=depth, cut=cut, **self._values()
        )
        bound = [
            (block, "Height", self._height),
            (block, f"{self._pick.place.axis.name}Len", self._depth),
        ]
        offsets = (link for link in ortho.links(block) if link.Kind == "offset")
        bound += [(k, "Distance", self._offsets[Axis[k.BasePlane[0]]]) for k in offsets]
        for obj, prop, field in bound:
            if field.expression:
                obj.setExpression(prop, field.expression)

    def _across(self) -> list[Axis]:
        return sorted(self._pick.place.axis.others) if self._pick and self._pick.place else []

    def _suggest(self) -> None:
        """Letters that suit the face, about the point that was clicked."""
        height, depth = (units.INCH / 4, units.INCH / 50) if units.is_imperial() else (5.0, 0.5)
        for axis, field in zip(AXES, self._offsets, strict=True):
            self.rows.show(field.widget, axis in self._across())
            if self._pick and axis in self._across():
                span = box_of(self._pick.block)[axis]
                off = self._pick.point[axis] - span.mid
                is_central = abs(off) < _NEAR_MIDDLE * span.length
                field.suggest(0.0 if is_central else units.rounded(off, span.length))
                height = max(1.0, min(height, units.rounded(span.length / 2, 4 * span.length)))
        self._height.suggest(height)
        self._depth.suggest(depth)

    def _matches(self) -> list[Match]:
        if self._pick is None:
            raise OrthoError(tr("Click the flat face that the text is to lie on."))
        base, face = self._pick.block, self._pick.face
        middles = ((f"{axis.name}Mid", self._offsets[axis].value) for axis in self._across())
        return [
            ortho.shared_plane(base, face),
            *(ortho.offset(base, plane, plane, distance) for plane, distance in middles),
        ]


class EditTextPanel(_LetteringPanel):
    def __init__(self, block: BlockObject) -> None:
        self._block = block = storage.pattern_instance.original_of(block)
        values, bound = storage.parameters.read_stored(block), expressions(block)
        super().__init__(block.Document, tr("Edit text"), block, values)
        self._height.set(values["height"], bound.get("Height"))
        self._text.setReadOnly("Text" in bound)

    def preview(self) -> None:
        block = self._block
        if expression := expressions(block).get("Text"):
            self.note(tr("The text follows {expression}.", expression=expression))
        piece = preview_shape(block, None, self._values())
        solid = turned(piece, storage.turn.rotation_of(block)).solid()
        self.overlay.shape(
            ortho.component_of(block), solid, scene.CUTS if block.Cut else scene.ADDS
        )

    def apply(self) -> None:
        ortho.set_shape(self._block, **self._values())
        self._block.setExpression("Height", self._height.expression)
