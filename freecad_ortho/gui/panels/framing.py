"""The panel that adds geometric tolerance frames and datum letters."""

from __future__ import annotations

import freecad_ortho as ortho

from ...dimensioning import geometric_tolerances, notation
from ...errors import OrthoError, about
from ...objects.document.host import Object
from ...objects.document.lengths import display_unit
from ...text import later, tr
from .. import scene, units, widgets
from ..picking import Pick
from ..tables import Table
from .plane_choices import PlaneChoice, key_at
from .schemes import SchemePanel

_DATUMS = (later("First datum"), later("Second datum"), later("Third datum"))


class FramePanel(SchemePanel):
    def __init__(self, part: Object, scheme: Object | None = None) -> None:
        super().__init__(part, scheme, tr("Geometric tolerances"), "frame")
        self._table = self.rows.add(None, Table([tr("Frame"), tr("On")], "frames", 5))
        kinds = [(kind, tr(title)) for kind, (title, _) in geometric_tolerances.KINDS.items()]
        self._kind = widgets.Choice("kind", self.refresh, kinds)
        self._zone = widgets.line_edit("zone", lambda: None)
        self._planes = [PlaneChoice(f"plane{at}", self.refresh) for at in range(4)]
        self.rows.add(tr("Kind"), self._kind.widget)
        self.rows.add(tr("Zone"), self._zone)
        for title, choice in zip((later("Face"), *_DATUMS), self._planes, strict=True):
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
            empty.take(self.plan, key_at(self.plan, pick))
            self.refresh()

    def _clear(self) -> None:
        for choice in self._planes:
            choice.value = None

    def preview(self) -> None:
        plan = self.plan
        for at, choice in enumerate(self._planes):
            choice.fill(plan)
            self.rows.show(choice.widget, choice in self._in_use())
            self.show_plane(choice.value, scene.MOVES if at else scene.LIT)
        rows = [
            (tr("Datum {letter}", letter=each), plan.name(key))
            for each, key in plan.choices.letters
        ]
        for frame in plan.choices.frames:
            text = notation.frame_text(plan, frame, display_unit(), in_words=True)
            rows.append((text, plan.name(frame.plane)))
        self._table.fill(rows)
        self.show_states()

    def _face(self) -> tuple[Object, str]:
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
        at, choices = self._table.currentRow(), self.plan.choices
        if at < 0:
            raise OrthoError(tr("Choose a row of the table first."))
        if at < len(choices.letters):
            ortho.remove_datum_letter(self.scheme, choices.letters[at].letter)
        elif (frame := choices.frames[at - len(choices.letters)]) and self.plane(frame.plane)[0]:
            ortho.remove_frame(self.scheme, frame.kind, self.plane(frame.plane))
        else:
            raise OrthoError(tr("Its block is gone. Use Complete in the Dimensions panel."))
