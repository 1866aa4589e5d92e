"""The panel that changes a direction's datum and layout."""

from __future__ import annotations

from typing import Any

import freecad_ortho as ortho

from ....dimensioning.derived_planes import spare_middles
from ....dimensioning.specification import PlaneRef
from ....document.protocols import ComponentObject, SchemeObject
from ....errors import OrthoError
from ....text import listed, tr, tr_noop
from ... import scene, widgets
from ...picking import Pick
from ...tables import TableWidget
from .scheme_panel import SchemePanel
from .scheme_planes import PlaneChoice, key_at, planes_near

_LAYOUTS = {
    "datum": tr_noop("From one datum"),
    "chain": tr_noop("Chain"),
    "ordinate": tr_noop("Ordinate"),
    "mixed": tr_noop("Mixed: several datums"),
}
_FATES = {
    "convert": tr_noop("Convert: same limits guaranteed"),
    "keep": tr_noop("Keep those dimensions"),
    "drop": tr_noop("Drop them"),
}


class DatumPanel(SchemePanel):
    def __init__(self, part: ComponentObject, scheme: SchemeObject | None = None) -> None:
        super().__init__(part, scheme, tr("Change datum"), "datum")
        self._direction = widgets.ComboBox("direction", self._turned)
        self._layout = widgets.ComboBox(
            "layout", self.refresh, [(k, tr(v)) for k, v in _LAYOUTS.items()]
        )
        self._datum = PlaneChoice("datum", lambda: self._take(self._datum.value))
        self._fate = widgets.ComboBox(
            "tolerances", self.refresh, [(k, tr(v)) for k, v in _FATES.items()]
        )
        self._table = TableWidget([tr("Dimension"), tr("Between")], "dimensions", 7)
        self._keys: list[PlaneRef] = []
        self.rows.add(tr("Direction"), self._direction.widget)
        self.rows.add(tr("Layout"), self._layout.widget)
        self.rows.add(tr("Datum"), self._datum.widget)
        self.rows.add(tr("Tolerances"), self._fate.widget)
        self.rows.add(None, self._table)
        self.rows.add(None, widgets.button(tr("Apply"), self._apply_now, "apply"))
        self._is_applied = False

    def started(self) -> None:
        self._direction.offer((name, name) for name in self.resolved.graphs)
        self._read()

    def _read(self) -> None:
        graph = self.resolved.graphs[self._direction.value]
        self._layout.value, self._keys = graph.style, list(graph.datums.values())
        self._is_applied = True

    def _turned(self) -> None:
        self._read()
        self.refresh()

    def picked(self, pick: Pick) -> None:
        if pick.part != self.part:
            return
        resolved = self.resolved
        places = [
            (key, resolved.locate(key)) for key in planes_near(resolved, key_at(resolved, pick))
        ]
        found = {place[0].name: key for key, place in places if place}
        if found and self._direction.value not in found:
            self._direction.value = next(iter(found))
            self._read()
        self._take(found.get(self._direction.value))

    def _take(self, key: PlaneRef | None) -> None:
        """In a mixed layout a plane joins the datums, or leaves them if it is one."""
        if key is not None:
            resolved = self.resolved.naming(key, *self._keys)
            others = [each for each in self._keys if resolved.locate(each) != resolved.locate(key)]
            if self._layout.value != "mixed":
                self._keys = [key]
            else:
                self._keys = [*others, key] if others == self._keys or not others else others
            self._is_applied = False
        self.refresh()

    def _arguments(self) -> tuple[Any, ...]:
        layout = self._layout.value
        if layout == "mixed" and len(self._keys) < 2:
            raise OrthoError(tr("Click the other datums."))
        datums = [self.plane(key) for key in self._keys[: None if layout == "mixed" else 1]]
        return self.scheme, self._direction.value, layout, datums, self._fate.value

    def _is_unchanged(self) -> bool:
        graph = self.resolved.graphs[self._direction.value]
        return self._is_applied and self._layout.value == graph.style

    def preview(self) -> None:
        resolved = self.resolved
        if (
            self._direction.value not in resolved.graphs
            or self._keys[0].block not in resolved.part_planes.bodies
        ):
            self.started()
        self._datum.value = None
        middles = spare_middles(resolved.part_planes, [self._direction.value])
        self._datum.fill(resolved, [*resolved.graphs[self._direction.value].index, *middles])
        self._datum.take(resolved, self._keys[-1 if self._layout.value == "mixed" else 0])
        self.rows.show(self._fate.widget, False)
        self.show_states()
        for key in self._keys[: None if self._layout.value == "mixed" else 1]:
            self.show_plane(key)
        if self._layout.value == "mixed":
            self.note(
                tr("Datums: {planes}", planes=listed(map(resolved.name, self._keys))), scene.LIT
            )
        if self._is_unchanged():
            self._list(ortho.dimensions(self.scheme, self._direction.value))
            return
        change = ortho.preview_layout(*self._arguments())
        self._list(change.dimensions)
        if change.dropped:
            self.rows.show(self._fate.widget)
            old, new = (
                listed(self._said(each) for each in some)
                for some in (change.dropped, change.offered)
            )
            self.note(tr("The new layout lacks your {old}.", old=old), scene.STRETCHES)
            if change.offered:
                self.note(tr("These guarantee the same limits: {new}.", new=new), scene.MOVES)
            self.light([each._measure for each in change.dropped])

    def _said(self, dimension: Any) -> str:
        return self.words(dimension._measure)

    def _list(self, dimensions: Any) -> None:
        self.light([])
        self._table.fill((self._said(each), each.label) for each in dimensions)

    def apply(self) -> None:
        if not self._is_unchanged():
            ortho.set_layout(*self._arguments())
            self._read()

    def _apply_now(self) -> None:
        self.change(self.apply)
