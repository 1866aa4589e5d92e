"""A component in the tree and in the 3D view."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from pivy import coin

from ...document.host import exists
from ...document.protocols import AnyObject, ComponentObject
from ...document.roles import Role
from ...document.structure import finishes_in, holder, role
from ...errors import OrthoError
from ...operations.blocks import create
from ...operations.blocks.queries import free_axes_in
from ...operations.previews import piece_in
from ...storage.block import box_of
from ...storage.pattern import patterns_of
from ...storage.pattern_instance import pattern_of
from ...text import tr_noop
from .. import background_check, qt, scene
from ..actions import complain
from .block import BlockView
from .scheme import SchemeView
from .view import View, ViewObject

DISPLAYS = {"solid": "Flat Lines", "blockwise": "Shaded", "wireframe": "Wireframe"}
"""The host's display mode for each. One of Ortho's own would show nothing without Ortho."""


def set_display(part: ComponentObject, display: str) -> None:
    part.ViewObject.DisplayMode = DISPLAYS[display]
    part.ViewObject.Blockwise = display == "blockwise"


class ComponentView(View):
    _is_due = False
    _blockwise: Any = None

    def adopt(self, view: ViewObject) -> None:
        super().adopt(view)
        view.DisplayMode = DISPLAYS["solid"]

    def attach(self, view: ViewObject) -> None:
        self.view = view
        if not hasattr(view, "Blockwise"):
            tip = tr_noop("Shows each block's outline: cuts in red, and dashed if it is free")
            view.addProperty("App::PropertyBool", "Blockwise", "Display Options", tip)
        # Before the solid, so that it can make the solid clear.
        self._blockwise = coin.SoGroup()
        view.RootNode.insertChild(self._blockwise, view.RootNode.findChild(view.SwitchNode))
        background_check.check_soon(view.Object)
        self._renew()

    def getDisplayModes(self, view: ViewObject) -> list[str]:
        return []

    def claimChildren(self) -> list[AnyObject]:
        if self.view is None:
            return []
        part = self.view.Object
        serving = [obj for obj in part.InList if role(obj) and getattr(obj, "Component", 0) == part]
        own = [block for block in part.Blocks if pattern_of(block) is None]
        return [
            *own,
            *patterns_of(part),
            *finishes_in(part),
            *part.Links,
            *{obj.Name: obj for obj in serving}.values(),
        ]

    def updateData(self, obj: ComponentObject, prop: str) -> None:
        if prop in background_check.WATCHED:
            background_check.check_soon(obj)
        if prop in ("Shape", "Blocks", "Links"):
            self._renew()

    def onChanged(self, view: ViewObject, prop: str) -> None:
        if prop in ("Blockwise", "Visibility"):
            self._renew()
        if prop == "Visibility":
            for obj in view.Object.InList:
                if isinstance(scheme := getattr(obj.ViewObject, "Proxy", None), SchemeView):
                    scheme.renew()

    def doubleClicked(self, view: ViewObject) -> bool:
        return False

    def canDragObjects(self) -> bool:
        return False

    def canDropObjects(self) -> bool:
        return True

    def canDropObject(self, obj: ComponentObject) -> bool:
        return role(obj) == Role.BLOCK and holder(obj) is None

    def dropObject(self, view: ViewObject, obj: AnyObject) -> None:
        try:
            create.adopt(view.Object, obj)
        except OrthoError as error:
            complain(error)

    def _renew(self) -> None:
        if not self._is_due:
            self._is_due = True
            qt.soon(self._draw)

    def _draw(self) -> None:
        self._is_due = False
        try:
            part = self.view.Object
        except (ReferenceError, AttributeError, RuntimeError):
            return
        if not exists(part) or self._blockwise is None:
            return
        self._blockwise.removeAllChildren()
        # A component in error says so itself.
        with suppress(OrthoError, StopIteration):
            free = free_axes_in(part)
            for block in part.Blocks:
                if isinstance(view := block.ViewObject.Proxy, BlockView):
                    view.mark_free(free[block.Name])
            if self.view.Blockwise and self.view.Visibility:
                self._blockwise.addChild(_outlines(part, free))
                self._blockwise.addChild(_clear_material())


def _outlines(part: ComponentObject, free: dict[str, tuple[str, ...]]) -> scene.Node:
    strips: dict[tuple[bool, bool], list[list[Sequence[float]]]] = {}
    for block in part.Blocks:
        if not block.Suppressed:
            piece = piece_in(block, box_of(block))
            is_box = piece.shape.name == "box"
            edges = scene.box_edges(piece.box) if is_box else scene.shape_edges(piece.solid())
            strips.setdefault((piece.cut, bool(free[block.Name])), []).extend(edges)
    root = scene.unlit(on_top=False)
    for (cut, is_free), edges in sorted(strips.items()):
        root.addChild(scene.lines(edges, scene.CUTS if cut else scene.ADDS, dashed=is_free))
    return root


def _clear_material() -> scene.Node:
    """The solid stays, faintly, so that its faces can be picked."""
    material = coin.SoMaterial()
    for colour in ("ambient", "diffuse", "specular", "emissive"):
        getattr(material, f"{colour}Color").setIgnored(True)
    material.shininess.setIgnored(True)
    material.transparency = 0.8
    material.setOverride(True)
    return material
