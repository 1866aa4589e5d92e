"""A scheme in the tree, and its dimensions in the 3D view."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from typing import Any

from FreeCAD import Vector

import freecad_ortho as ortho

from ...dimensioning.scheme import ResolvedDimension
from ...document.events import Event, Stage, subscribe
from ...document.host import exists
from ...document.protocols import AnyObject, Document, SchemeObject
from ...document.roles import Role
from ...document.structure import role
from ...errors import OrthoError
from ...recompute.scheme import resolve
from ...storage.scheme import namer
from ...text import tr
from .. import qt
from ..actions import action, complain
from ..dimension_labels import DimensionLabels
from ..downstream_solids import is_shown
from ..panels import panel
from .view import View, ViewObject

_views: list[SchemeView] = []


class SchemeView(View):
    ICON = "scheme"
    tags: DimensionLabels | None = None
    _lit: Sequence[ResolvedDimension] = ()
    _scheme: AnyObject = None

    def adopt(self, view: ViewObject) -> None:
        super().adopt(view)
        self.show_under(part := view.Object.Component)
        # Two schemes at once cannot be read.
        others = [obj for obj in part.InList if role(obj) == Role.SCHEME] if part else []
        if any(obj != view.Object and obj.Visibility and obj.ViewObject.Proxy for obj in others):
            view.Visibility = False

    def attach(self, view: ViewObject) -> None:
        super().attach(view)
        self._scheme = view.Object
        _views.append(self)
        _watch_windows()
        self.renew()

    def claimChildren(self) -> list[AnyObject]:
        users = self.view.Object.InList if self.view else []
        return list({obj.Name: obj for obj in users if role(obj) == Role.REQUIREMENT}.values())

    def onChanged(self, view: ViewObject, prop: str) -> None:
        # Not an observer of all views: it hears of half-made ones, and asking those ends FreeCAD.
        if prop == "Visibility":
            self.renew()

    def edit(self, obj: SchemeObject) -> None:
        from ..panels.dimensions.dimensions import DimensionsPanel

        DimensionsPanel(obj.Component, obj).show()

    def light(self, measures: Sequence[ResolvedDimension]) -> None:
        if list(measures) != list(self._lit):
            self._lit = measures
            self.renew()

    def renew(self) -> None:
        qt.soon(self._draw)

    def _draw(self) -> None:
        scheme = self._scheme
        self.clear()
        if exists(scheme) and scheme.Visibility and scheme.Component and is_shown(scheme.Component):
            # A component in error says so itself.
            with suppress(OrthoError):
                self.tags = DimensionLabels(scheme, self._lit, self._moved, self._opened)

    def clear(self) -> None:
        if self.tags:
            self.tags.remove()
        self.tags = None

    def _moved(self, measure: ResolvedDimension, by: Vector) -> None:
        scheme, pair = self._scheme, (measure.source, measure.target)
        old = next(
            (each.by for each in resolve(scheme).choices.shifts if each[:2] == pair), (0, 0, 0)
        )
        total = [round(each, 3) for each in by + Vector(*old)]

        def move() -> None:
            ortho.shift_dimension(scheme, *map(namer(scheme), pair), by=total)

        if panel.current is None:
            with action(scheme.Document, tr("Move dimension")):
                move()
        elif hasattr(panel.current, "change"):
            panel.current.change(move)

    def _opened(self, measures: Sequence[ResolvedDimension]) -> None:
        from ..panels.dimensions.set_value import ValuePanel

        def open_panel() -> None:
            try:
                if hasattr(panel.current, "choose_dimension"):
                    panel.current.choose_dimension(measures[0])  # type: ignore[union-attr]
                else:
                    ValuePanel(self._scheme, measures).show()
            except OrthoError as error:
                complain(error)

        qt.soon(open_panel)


@subscribe(Stage.VIEWS, Event.RECOMPUTED, Event.UNDONE, Event.REDONE)
def _renew_all(doc: Document) -> None:
    for view in _views:
        with suppress(ReferenceError):
            if view._scheme.Document == doc:
                view.renew()


@subscribe(Stage.VIEWS, Event.OBJECT_DELETED)
def _deleted(obj: AnyObject) -> None:
    if role(obj) == Role.SCHEME:
        _renew_all(obj.Document)


@subscribe(Stage.VIEWS, Event.DOCUMENT_CLOSED)
def _closed(doc: Document) -> None:
    for view in list(_views):
        try:
            is_gone = view._scheme.Document == doc
        except ReferenceError:
            is_gone = True
        if is_gone:
            view.clear()
            _views.remove(view)


def _follow_window() -> None:
    for view in _views:
        if view.tags and exists(view._scheme):
            view.tags.listen()


@cache
def _watch_windows() -> Any:
    area = qt.main_window().findChild(qt.QtWidgets.QMdiArea)
    area.subWindowActivated.connect(lambda *_: qt.soon(_follow_window))
    return area
