"""What the panels of a scheme share: one undo step, and each direction's state."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import FreeCAD
import FreeCADGui
import Part
from pivy import coin

import freecad_ortho as ortho

from ....dimensioning import notation
from ....dimensioning.findings import FULL, OVER, UNDER, face_states, faults
from ....dimensioning.scheme import ResolvedDimension, ResolvedScheme
from ....dimensioning.specification import PlaneRef
from ....document.host import exists
from ....document.protocols import AnyObject, ComponentObject, SchemeObject
from ....document.units import display_unit
from ....errors import OrthoError
from ....operations.dimensions.anchors import own_shape
from ....recompute.scheme import resolve
from ....storage.component import face_owners
from ....storage.scheme import BlockPlane, namer
from ....text import listed, tr, tr_noop
from ... import picking, scene, widgets
from ..panel import Panel

STATES: dict[str, tuple[str, scene.Colour]] = {
    FULL: (tr_noop("Fully dimensioned: {directions}"), (0.2, 0.75, 0.3)),
    UNDER: (tr_noop("Under-dimensioned: {directions}"), (1.0, 0.75, 0.0)),
    OVER: (tr_noop("Over-dimensioned: {directions}"), scene.FAULT),
}
_MOST_PAINTED = 500
"""With more faces than this, only those at fault are coloured."""


class SchemePanel(Panel):
    """Buttons act at once. OK keeps all that they did as one undo step, and Cancel drops it."""

    TAKES_FINISHES = True

    def __init__(
        self, part: ComponentObject, scheme: SchemeObject | None, title: str, icon: str
    ) -> None:
        super().__init__(part.Document, title, icon)
        self.part, self._first = part, scheme
        self.schemes = widgets.ComboBox("scheme", self._switched)
        self._new = widgets.button(tr("New"), lambda: self.change(self._add_scheme), "new_scheme")
        self.rows.add(tr("Scheme"), widgets.stretched(self.schemes.widget, self._new))
        self._paint: scene.SceneBranch | None = None
        self._painted: Any = None
        self.painted: dict[str, list[int]] = {}
        """The numbers of the faces that have each state's colour."""

    @property
    def scheme(self) -> SchemeObject:
        return self.schemes.value

    @property
    def resolved(self) -> ResolvedScheme:
        return resolve(self.scheme)

    def plane(self, key: PlaneRef) -> BlockPlane:
        return namer(self.scheme)(key)

    def show(self) -> None:
        picks = [pick for pick in picking.picks(with_finishes=True) if pick.part == self.part]
        super().show()
        for pick in picks:
            self.picked(pick)

    def opening(self) -> None:
        ortho.measure(self.part)
        known = ortho.schemes(self.part)
        first = self._first or next((each for each in known if each.Visibility), None)
        for each in [first] if first else known[:1]:
            resolve(each)
            self.adopt(each)
        FreeCAD.setActiveTransaction(self.title, True)
        if not known:
            self._add_scheme()
            self.doc.recompute()
        self.started()

    def started(self) -> None:
        """There is a scheme, or another one: the time to fill the fields from it."""

    def _add_scheme(self) -> None:
        self.adopt(ortho.make_scheme(self.part, by="features"))

    def adopt(self, scheme: SchemeObject) -> None:
        """Work on this scheme, and show it alone."""
        found = ortho.schemes(self.part)
        self.schemes.offer((each, each.Label) for each in found)
        self.schemes.value = scheme
        for each in found:
            each.ViewObject.Proxy.light([])
            if each.Visibility != (each == scheme):
                each.Visibility = each == scheme

    def _switched(self) -> None:
        self.adopt(self.scheme)
        self.started()
        self.refresh()

    def change(self, make: Callable[[], object]) -> bool:
        """Do it now, within the panel's undo step. A refusal is shown, and gives False."""
        try:
            with self.busy():
                make()
                self.doc.recompute()
        except OrthoError as error:
            self.refresh()
            self.refuse(error)
            return False
        self.refresh()
        return True

    def accept(self) -> bool:
        if done := self.change(self.apply):
            FreeCADGui.Selection.clearSelection()
            self.close()
        return done

    def reject(self) -> bool:
        with self.busy():
            FreeCAD.closeActiveTransaction(True)
        self.close()
        self.doc.recompute()
        return True

    def closed(self) -> None:
        self._unpaint()
        # A document that is closing has lost its views already.
        with suppress(NameError):
            if exists(self.scheme):
                self.light([])
        FreeCAD.closeActiveTransaction()

    def light(self, measures: Sequence[ResolvedDimension]) -> None:
        self.scheme.ViewObject.Proxy.light(measures)

    def words(self, measure: ResolvedDimension, resolved: ResolvedScheme | None = None) -> str:
        return notation.text(resolved or self.resolved, measure, display_unit())

    def show_plane(
        self, key: PlaneRef | None, colour: scene.Colour = scene.LIT, on: AnyObject = None
    ) -> None:
        """As the rectangle in which it cuts its block's box, or else as that box."""
        part_planes, part = resolve(on or self.scheme).part_planes, (on or self.scheme).Component
        if key is None or key.block not in part_planes.bodies:
            return
        box, site = part_planes.bodies[key.block].box, part_planes.site(key)
        if site and site.level:
            axis = site.level.axis
            flat = [(*p[:axis], site.at, *p[axis + 1 :]) for p in scene.box_faces(box)[2 * axis]]
            # Not filled: that would change the colour of the face's state.
            self.overlay.add(part, scene.lines([[*flat, flat[0]]], colour, 4))
        else:
            self.overlay.add(part, scene.lines(scene.box_edges(box), colour))

    def show_states(self) -> None:
        """Say how each direction stands, and colour the faces to match."""
        resolved = self.resolved
        found = faults(resolved)
        for state, (words, colour) in STATES.items():
            names = [fault.direction for fault in found if fault.kind == state]
            if state == FULL:
                faulty = {fault.direction for fault in found if fault.kind in STATES}
                names = [name for name in resolved.graphs if name not in faulty]
            if names:
                self.note(tr(words, directions=listed(dict.fromkeys(names))), colour)
        for fault in found:
            self.note(fault.message, STATES.get(fault.kind, ("", scene.STRETCHES))[1])
        self._paint_faces(resolved)

    def _paint_faces(self, resolved: ResolvedScheme) -> None:
        states, owners = face_states(resolved), face_owners(self.part)
        self.painted = {}
        for number, names in enumerate(owners, 1):
            own = {states.get(PlaneRef(*name)) for name in names}
            state = next((each for each in (OVER, UNDER) if each in own), FULL)
            if state != FULL or len(owners) <= _MOST_PAINTED:
                self.painted.setdefault(state, []).append(number)
        basis = (
            self.painted,
            [body.box for body in resolved.part_planes.bodies.values()],
            self.part.Shape.hashCode(),
        )
        if basis == self._painted:
            return
        self._unpaint()
        layer, lift = scene.unlit(on_top=False), coin.SoPolygonOffset()
        lift.factor, lift.units = -1, -1
        layer.addChild(lift)
        faces = own_shape(self.part).Faces
        for state, numbers in self.painted.items():
            some = Part.makeCompound([faces[number - 1] for number in numbers])
            layer.addChild(scene.faces(scene.shape_faces(some), STATES[state][1], 0.6))
        self._paint, self._painted = scene.SceneBranch(self.part.ViewObject.RootNode, layer), basis

    def _unpaint(self) -> None:
        if self._paint:
            self._paint.remove()
        self._paint = self._painted = None
