"""What Ortho's view providers share."""

from __future__ import annotations

from typing import Any, ClassVar

from pivy import coin

from ...document.compat.proxy_state import Stateless
from ...document.protocols import AnyObject
from ...document.structure import role
from ...errors import OrthoError
from ..actions import complain
from ..resources import icon_path

ViewObject = Any


class View(Stateless):
    ICON: ClassVar[str] = "component"
    view: ViewObject = None

    def adopt(self, view: ViewObject) -> None:
        self.view = view
        # FreeCAD opens a file that was saved without the GUI with everything hidden.
        obj = view.Object
        is_used = any(each.isDerivedFrom("Part::Feature") and not role(each) for each in obj.InList)
        shown = obj.Visibility or (obj.Document.Restoring and not is_used)
        view.Proxy = self
        view.Visibility = shown

    def show_under(self, parent: AnyObject | None) -> None:
        """The tree asks a parent for its children only when that parent changes."""
        if parent is not None and not parent.Document.Restoring:
            parent.ViewObject.ShowInTree = parent.ViewObject.ShowInTree

    def attach(self, view: ViewObject) -> None:
        self.view = view
        # The tree greys an object that has nothing to show.
        view.addDisplayMode(coin.SoGroup(), "Default")

    def getDisplayModes(self, view: ViewObject) -> list[str]:
        return ["Default"]

    def getIcon(self) -> Any:
        return icon_path(self.ICON)

    def edit(self, obj: AnyObject) -> None:
        """Open the object's panel."""

    def doubleClicked(self, view: ViewObject) -> bool:
        try:
            self.edit(view.Object)
        except OrthoError as error:
            complain(error)
        return True

    def canDelete(self, obj: AnyObject) -> bool:
        """Whether `obj`, on which this depends, may go with no warning. Ortho tidies up itself."""
        return bool(role(obj))
