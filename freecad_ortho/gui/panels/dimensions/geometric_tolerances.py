"""The panel that adds geometric tolerance frames, datum letters and surface finishes."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import freecad_ortho as ortho

from ....dimensioning import frame_notation
from ....dimensioning.characteristics import CHARACTERISTICS, MODIFIERS
from ....dimensioning.specification import PlaneRef
from ....dimensioning.toleranced_features import feature, is_on_solid, subjects
from ....document.protocols import ComponentObject, SchemeObject
from ....document.units import display_unit
from ....errors import OrthoError, about
from ....storage.scheme import BlockPlane
from ....text import tr, tr_noop
from ... import scene, units, widgets
from ...picking import Pick
from ...tables import TableWidget
from .scheme_panel import SchemePanel
from .scheme_planes import PlaneChoice, key_at

_DATUMS = (tr_noop("First datum"), tr_noop("Second datum"), tr_noop("Third datum"))
_FINISH = "surface_finish"


class FramePanel(SchemePanel):
    def __init__(self, part: ComponentObject, scheme: SchemeObject | None = None) -> None:
        super().__init__(part, scheme, tr("Geometric tolerances"), "frame")
        self._table = self.rows.add(None, TableWidget([tr("Frame"), tr("On")], "frames", 5))
        self._removers: list[tuple[PlaneRef | None, Callable[..., object]]] = []
        kinds = [(kind, tr(each.title)) for kind, each in CHARACTERISTICS.items()]
        self._kind = widgets.ComboBox(
            "kind", self.refresh, [*kinds, (_FINISH, tr("Surface finish"))]
        )
        self._kind.value = "flatness"
        self._zone = widgets.line_edit("zone", lambda: None)
        modifiers = [(letter, tr(title)) for letter, (title, _) in MODIFIERS.items()]
        self._modifier = widgets.ComboBox(
            "modifier", lambda: None, [(None, tr("Any size")), *modifiers]
        )
        self._roughness = widgets.line_edit("roughness", lambda: None)
        self._roughness.setPlaceholderText(tr("Such as 1.6"))
        self._planes = [PlaneChoice(f"plane{at}", self.refresh) for at in range(4)]
        self._common = widgets.check_box(tr("The first two are one datum"), self.refresh, "common")
        self.rows.add(tr("Kind"), self._kind.widget)
        self.rows.add(tr("Zone"), self._zone)
        self.rows.add(tr("Holds at"), self._modifier.widget)
        self.rows.add(tr("Ra in \N{MICRO SIGN}m"), self._roughness)
        for title, choice in zip((tr_noop("Face"), *_DATUMS), self._planes, strict=True):
            self.rows.add(tr(title), choice.widget)
        self.rows.add(None, self._common)
        buttons = (
            widgets.button(tr("Add"), lambda: self.change(self._add), "add"),
            widgets.button(tr("Letter face"), lambda: self.change(self._letter), "letter"),
            widgets.button(tr("Remove"), lambda: self.change(self._remove), "remove"),
        )
        self.rows.add(None, widgets.row(*buttons))

    def _in_use(self) -> list[PlaneChoice]:
        rule = CHARACTERISTICS.get(self._kind.value)
        most = rule.datums[1] if rule else 0
        return self._planes[: 1 + most + (most > 0 and self._common.isChecked())]

    def picked(self, pick: Pick) -> None:
        """Clicks fill the face and then its datums. One more starts again."""
        if pick.part == self.part:
            if all(choice.value for choice in self._in_use()):
                self._clear()
            empty = next(choice for choice in self._in_use() if choice.value is None)
            face = feature(self.resolved, PlaneRef(pick.block.Number, pick.face))
            is_face = not pick.is_finish and is_on_solid(self.resolved, face)
            empty.take(self.resolved, face if is_face else key_at(self.resolved, pick))
            self.refresh()

    def _clear(self) -> None:
        for choice in self._planes:
            choice.value = None

    def preview(self) -> None:
        resolved, rule = self.resolved, CHARACTERISTICS.get(self._kind.value)
        keys = subjects(resolved)
        for at, choice in enumerate(self._planes):
            choice.fill(resolved, keys)
            self.rows.show(choice.widget, choice in self._in_use())
            self.show_plane(choice.value, scene.MOVES if at else scene.LIT)
        self.rows.show(self._zone, rule is not None)
        self.rows.show(self._roughness, rule is None)
        self.rows.show(self._modifier.widget, bool(rule and rule.takes_modifier))
        self.rows.show(self._common, bool(rule and rule.datums[1]))
        self._list()
        self.show_states()

    def _list(self) -> None:
        resolved, unit, scheme = self.resolved, display_unit(), self.scheme
        rows, self._removers = [], []
        for letter, key in resolved.choices.letters:
            rows.append((tr("Datum {letter}", letter=letter), resolved.name(key)))
            self._removers.append((None, partial(ortho.remove_datum_letter, scheme, letter)))
        for frame in resolved.choices.frames:
            text = frame_notation.frame_text(resolved, frame, unit, in_words=True)
            rows.append((text, resolved.name(frame.plane)))
            self._removers.append((frame.plane, partial(ortho.remove_frame, scheme, frame.kind)))
        for key, roughness in resolved.choices.surface_finishes:
            rows.append((frame_notation.roughness_text(roughness, unit), resolved.name(key)))
            self._removers.append((key, partial(ortho.set_surface_finish, scheme, roughness=None)))
        self._table.fill(rows)

    def _face(self) -> BlockPlane:
        if self._planes[0].value is None:
            raise OrthoError(tr("Click a face, or choose one."))
        return self.plane(self._planes[0].value)

    def _add(self) -> None:
        face, rule = self._face(), CHARACTERISTICS.get(self._kind.value)
        if rule is None:
            ortho.set_surface_finish(self.scheme, face, self._typed_roughness())
        else:
            with about(tr("Zone")):
                zone = units.read(self._zone.text())
            datums: list[Any] = [self.plane(c.value) for c in self._in_use()[1:] if c.value]
            if self._common.isChecked() and datums:
                datums = [datums[:2], *datums[2:]]
            modifier = self._modifier.value if rule.takes_modifier else None
            ortho.add_frame(self.scheme, self._kind.value, face, zone, datums, modifier)
        self._clear()

    def _typed_roughness(self) -> float:
        try:
            return float(self._roughness.text().replace(",", "."))
        except ValueError:
            raise OrthoError(tr("Type the roughness in micrometres, such as 1.6.")) from None

    def apply(self) -> None:
        field = self._roughness if self._kind.value == _FINISH else self._zone
        if self._planes[0].value and field.text().strip():
            self._add()

    def _letter(self) -> None:
        ortho.set_datum_letter(self.scheme, self._face())
        self._clear()

    def _remove(self) -> None:
        if (at := self._table.currentRow()) < 0:
            raise OrthoError(tr("Choose a row of the table first."))
        key, remove = self._removers[at]
        if key and not self.plane(key)[0]:
            raise OrthoError(tr("Its block is gone. Use Complete in the Dimensions panel."))
        remove(*([self.plane(key)] if key else []))
