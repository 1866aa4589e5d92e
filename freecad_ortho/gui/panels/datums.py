"""The panel that changes a direction's datum and layout."""

from __future__ import annotations

from typing import Any

import freecad_ortho as ortho

from ...dimensioning.specification import Key
from ...errors import OrthoError
from ...objects.document.host import Object
from ...text import later, listed, tr
from .. import scene, widgets
from ..picking import Pick
from ..tables import Table
from .plane_choices import PlaneChoice, key_at, planes_near
from .schemes import SchemePanel

_LAYOUTS = {
    "datum": later("From one datum"),
    "chain": later("Chain"),
    "ordinate": later("Ordinate"),
    "mixed": later("Mixed: several datums"),
}
_FATES = {
    "convert": later("Convert: same limits guaranteed"),
    "keep": later("Keep those dimensions"),
    "drop": later("Drop them"),
}


class DatumPanel(SchemePanel):
    def __init__(self, part: Object, scheme: Object | None = None) -> None:
        super().__init__(part, scheme, tr("Change datum"), "datum")
        self._direction = widgets.Choice("direction", self._turned)
        self._layout = widgets.Choice(
            "layout", self.refresh, [(k, tr(v)) for k, v in _LAYOUTS.items()]
        )
        self._datum = PlaneChoice("datum", lambda: self._take(self._datum.value))
        self._fate = widgets.Choice(
            "tolerances", self.refresh, [(k, tr(v)) for k, v in _FATES.items()]
        )
        self._table = Table([tr("Dimension"), tr("Between")], "dimensions", 7)
        self._keys: list[Key] = []
        self.rows.add(tr("Direction"), self._direction.widget)
        self.rows.add(tr("Layout"), self._layout.widget)
        self.rows.add(tr("Datum"), self._datum.widget)
        self.rows.add(tr("Tolerances"), self._fate.widget)
        self.rows.add(None, self._table)
        self.rows.add(None, widgets.button(tr("Apply"), self._apply_now, "apply"))
        self._is_applied = False

    def started(self) -> None:
        self._direction.offer((name, name) for name in self.plan.graphs)
        self._read()

    def _read(self) -> None:
        graph = self.plan.graphs[self._direction.value]
        self._layout.value, self._keys = graph.style, list(graph.datums.values())
        self._is_applied = True

    def _turned(self) -> None:
        self._read()
        self.refresh()

    def picked(self, pick: Pick) -> None:
        if pick.part != self.part:
            return
        plan = self.plan
        places = [(key, plan.locate(key)) for key in planes_near(plan, key_at(plan, pick))]
        found = {place[0].name: key for key, place in places if place}
        if found and self._direction.value not in found:
            self._direction.value = next(iter(found))
            self._read()
        self._take(found.get(self._direction.value))

    def _take(self, key: Key | None) -> None:
        """In a mixed layout a plane joins the datums, or leaves them if it is one."""
        plan = self.plan
        if key is not None:
            others = [each for each in self._keys if plan.locate(each) != plan.locate(key)]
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
        graph = self.plan.graphs[self._direction.value]
        return self._is_applied and self._layout.value == graph.style

    def preview(self) -> None:
        plan = self.plan
        if (
            self._direction.value not in plan.graphs
            or self._keys[0].block not in plan.survey.bodies
        ):
            self.started()
        self._datum.value = None
        self._datum.fill(plan, list(plan.graphs[self._direction.value].index))
        self._datum.take(plan, self._keys[-1 if self._layout.value == "mixed" else 0])
        self.rows.show(self._fate.widget, False)
        self.show_states()
        for key in self._keys[: None if self._layout.value == "mixed" else 1]:
            self.show_plane(key)
        if self._layout.value == "mixed":
            self.note(tr("Datums: {planes}", planes=listed(map(plan.name, self._keys))), scene.LIT)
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
