"""The panel that lists a scheme's dimensions, and specifies them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import freecad_ortho as ortho

from ....dimensioning import edits
from ....dimensioning.edits import LoopError
from ....dimensioning.scheme import ResolvedDimension
from ....dimensioning.specification import MOST_STATIONS
from ....document.protocols import BlockObject, ComponentObject, SchemeObject
from ....errors import OrthoError
from ....text import tr, tr_noop
from ... import widgets
from ...picking import Pick
from ...tables import TableWidget
from ..rows.tolerance import ToleranceFields
from .scheme_panel import SchemePanel
from .scheme_planes import PlanePair

_CLASSES = {
    "f": tr_noop("fine"),
    "m": tr_noop("medium"),
    "c": tr_noop("coarse"),
    "v": tr_noop("very coarse"),
}
_STYLES = {
    "centre": tr_noop("Centre and size"),
    "radius": tr_noop("Centre and radius"),
    "bounds": tr_noop("Bounding planes"),
    "angle": tr_noop("Angle"),
}


class DimensionsPanel(SchemePanel):
    def __init__(self, part: ComponentObject, scheme: SchemeObject | None = None) -> None:
        super().__init__(part, scheme, tr("Dimensions"), "scheme")
        classes = [(name, f"ISO 2768-{name}, {tr(words)}") for name, words in _CLASSES.items()]
        self._general = widgets.ComboBox("general", lambda: self.change(self._set_general), classes)
        self.rows.add(tr("General"), self._general.widget)
        self._table = TableWidget(["", tr("Dimension"), tr("Between")], "dimensions", 7)
        self._table.itemSelectionChanged.connect(self._row_chosen)
        self.rows.add(None, self._table)
        self._listed: list[ResolvedDimension] = []
        self._pair = PlanePair(self, self._pair_changed)
        self._tolerance = ToleranceFields(self.rows)
        self._replace = widgets.ComboBox("replace", lambda: None)
        self.rows.add(tr("Replace"), self._replace.widget)
        self.rows.show(self._replace.widget, False)
        actions = [
            ("specify", tr("Specify"), self._specify),
            ("remove", tr("Remove"), lambda: ortho.unspecify(self.scheme, *self._pair.planes())),
            ("complete", tr("Complete"), lambda: ortho.complete_scheme(self.scheme)),
            ("separate", tr("Separate From"), self._separate),
            ("combine", tr("Combine"), lambda: ortho.combine(self.scheme, *self._pair.planes())),
        ]
        buttons = [
            widgets.button(text, partial(self._press, act), name) for name, text, act in actions
        ]
        self.rows.add(None, widgets.row(*buttons[:3]))
        self.rows.add(None, widgets.row(*buttons[3:]))
        self._style = widgets.ComboBox("style", lambda: self.change(self._treat))
        self.rows.add(tr("Block by"), self._style.widget)
        counts = [(count, str(count)) for count in range(2, MOST_STATIONS + 1)]
        self._stations = widgets.ComboBox(
            "stations", lambda: self.change(self._set_stations), counts
        )
        self.rows.add(tr("Stations"), self._stations.widget)

    def picked(self, pick: Pick) -> None:
        if pick.part == self.part:
            self._pair.picked(pick)

    def apply(self) -> None:
        if self._tolerance.is_edited and self._pair.keys[0]:
            self._specify()

    def _press(self, act: Callable[[], object]) -> None:
        if self.change(act):
            self._tolerance.is_edited = False
            self._tolerance.show(self._chosen())

    def choose_dimension(self, measure: ResolvedDimension) -> None:
        self._pair.set(measure.source, None if measure.source == measure.target else measure.target)
        self._pair_changed()

    def _row_chosen(self) -> None:
        for row in {item.row() for item in self._table.selectedItems()}:
            self.choose_dimension(self._listed[row])

    def _chosen(self) -> ResolvedDimension | None:
        source, target = self._pair.keys
        try:
            return edits.find(self.resolved, source, target or source) if source else None
        except OrthoError:
            return None

    def _pair_changed(self) -> None:
        self._replace.offer([])
        self.rows.show(self._replace.widget, False)
        self._tolerance.show(self._chosen())
        self.refresh()

    def preview(self) -> None:
        resolved, chosen = self.resolved, self._chosen()
        self._general.value = self.scheme.GeneralTolerance
        self._pair.fill()
        self._table.blockSignals(True)
        if resolved.measures is not self._listed:
            self._listed = resolved.measures
            rows = (
                (_heading(m), self.words(m, resolved), resolved.title(m.source, m.target))
                for m in self._listed
            )
            self._table.fill(rows)
        self._table.clearSelection()
        if chosen:
            self._table.selectRow(self._listed.index(chosen))
        self._table.blockSignals(False)
        self.light([chosen] if chosen else [])
        for key in self._pair.keys:
            self.show_plane(key)
        self._offer_treatments()
        self.show_states()

    def _offer_treatments(self) -> None:
        resolved, source = self.resolved, self._pair.keys[0]
        styles = edits.styles(resolved, source.block) if source else []
        self._style.offer((name, tr(_STYLES[name])) for name in styles)
        self.rows.show(self._style.widget, len(styles) > 1)
        self.rows.show(
            self._stations.widget, bool(source and edits.has_stations(resolved, source.block))
        )
        if source:
            _, style, self._stations.value = resolved.part_planes.treatment(source.block)
            self._style.value = style if style in styles else styles[0]

    def _set_general(self) -> None:
        self.scheme.GeneralTolerance = self._general.value

    def _specify(self) -> None:
        planes, part_planes = self._pair.planes(), self.resolved.part_planes
        sites = (part_planes.site(key) for key in self._pair.keys if key)
        is_angle = len({site.direction for site in sites if site}) > 1
        going = self._replace.value
        replace = going and (self.plane(going.source), self.plane(going.target))
        specify = ortho.specify_angle if is_angle else ortho.specify
        try:
            specify(self.scheme, *planes, replace=replace, **self._tolerance.arguments(is_angle))
        except LoopError as error:
            self._replace.offer((m, self.resolved.title(m.source, m.target)) for m in error.loop)
            self.rows.show(self._replace.widget)
            raise
        self._replace.offer([])
        self.rows.show(self._replace.widget, False)

    def _source(self) -> tuple[BlockObject, str]:
        if (source := self._pair.keys[0]) is None:
            raise OrthoError(tr("Click a face, or choose From."))
        return self.plane(source)

    def _separate(self) -> None:
        ortho.separate(self.scheme, self._source())

    def _treat(self) -> None:
        ortho.dimension_by(self.scheme, self._source()[0], self._style.value)

    def _set_stations(self) -> None:
        ortho.dimension_by(self.scheme, self._source()[0], stations=self._stations.value)


def _heading(measure: ResolvedDimension) -> str:
    return measure.direction if measure.kind == "linear" else ""
