"""The panel that adds geometric tolerance frames and datum letters."""

from __future__ import annotations

import freecad_ortho as ortho

from ....dimensioning import frame_notation, geometric_tolerances
from ....document.protocols import BlockObject, ComponentObject, SchemeObject
from ....document.units import display_unit
from ....errors import OrthoError, about
from ....text import tr, tr_noop
from ... import scene, units, widgets
from ...picking import Pick
from ...tables import TableWidget
from .scheme_panel import SchemePanel
from .scheme_planes import PlaneChoice, key_at

_DATUMS = (tr_noop("First datum"), tr_noop("Second datum"), tr_noop("Third datum"))


class FramePanel(SchemePanel):
    def __init__(self, part: ComponentObject, scheme: SchemeObject | None = None) -> None:
        super().__init__(part, scheme, tr("Geometric tolerances"), "frame")
        self._table = self.rows.add(None, TableWidget([tr("Frame"), tr("On")], "frames", 5))
        kinds = [(kind, tr(title)) for kind, (title, _) in geometric_tolerances.KINDS.items()]
        self._kind = widgets.ComboBox("kind", self.refresh, kinds)
        self._zone = widgets.line_edit("zone", lambda: None)
        self._planes = [PlaneChoice(f"plane{at}", self.refresh) for at in range(4)]
        self.rows.add(tr("Kind"), self._kind.widget)
        self.rows.add(tr("Zone"), self._zone)
        for title, choice in zip((tr_noop("Face"), *_DATUMS), self._planes, strict=True):
            self.rows.add(tr(title), choice.widget)
        buttons = (
            widgets.button(tr("Add"), lambda: self.change(self._add), "add"),
            widgets.button(tr("Letter face"), lambda: self.change(self._letter), "letter"),
            widgets.button(tr("Remove"), lambda: self.change(self._remove), "remove"),
        )
        self.rows.add(None, widgets.row(*buttons))

    def _in_use(self) -> list[PlaneChoice]:
        return self._planes[: 1 + geometric_tolerances.DATUM_COUNTS[self._kind.value][1]]

    def picked(self, pick: Pick) -> None:
        """Clicks fill the face and then its datums. One more starts again."""
        if pick.part == self.part:
            if all(choice.value for choice in self._in_use()):
                self._clear()
            empty = next(choice for choice in self._in_use() if choice.value is None)
            empty.take(self.resolved, key_at(self.resolved, pick))
            self.refresh()

    def _clear(self) -> None:
        for choice in self._planes:
            choice.value = None

    def preview(self) -> None:
        resolved = self.resolved
        for at, choice in enumerate(self._planes):
            choice.fill(resolved)
            self.rows.show(choice.widget, choice in self._in_use())
            self.show_plane(choice.value, scene.MOVES if at else scene.LIT)
        rows = [
            (tr("Datum {letter}", letter=each), resolved.name(key))
            for each, key in resolved.choices.letters
        ]
        for frame in resolved.choices.frames:
            text = frame_notation.frame_text(resolved, frame, display_unit(), in_words=True)
            rows.append((text, resolved.name(frame.plane)))
        self._table.fill(rows)
        self.show_states()

    def _face(self) -> tuple[BlockObject, str]:
        if self._planes[0].value is None:
            raise OrthoError(tr("Click a face, or choose one."))
        return self.plane(self._planes[0].value)

    def _add(self) -> None:
        face = self._face()
        with about(tr("Zone")):
            zone = units.read(self._zone.text())
        datums = [self.plane(choice.value) for choice in self._in_use()[1:] if choice.value]
        ortho.add_frame(self.scheme, self._kind.value, face, zone, datums)
        self._clear()

    def apply(self) -> None:
        if self._planes[0].value and self._zone.text().strip():
            self._add()

    def _letter(self) -> None:
        ortho.set_datum_letter(self.scheme, self._face())
        self._clear()

    def _remove(self) -> None:
        at, choices = self._table.currentRow(), self.resolved.choices
        if at < 0:
            raise OrthoError(tr("Choose a row of the table first."))
        if at < len(choices.letters):
            ortho.remove_datum_letter(self.scheme, choices.letters[at].letter)
        elif (frame := choices.frames[at - len(choices.letters)]) and self.plane(frame.plane)[0]:
            ortho.remove_frame(self.scheme, frame.kind, self.plane(frame.plane))
        else:
            raise OrthoError(tr("Its block is gone. Use Complete in the Dimensions panel."))
