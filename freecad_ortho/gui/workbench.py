"""The workbench. Registering it loads nothing else, so FreeCAD starts as fast as without it."""

from __future__ import annotations

import FreeCADGui

from .. import startup
from ..document.events import Event, Stage, subscribe
from ..document.protocols import OrthoObject
from ..text import tr
from .resources import TRANSLATIONS, icon_path

NAME = "OrthoWorkbench"


class OrthoWorkbench(FreeCADGui.Workbench):
    MenuText = "Ortho"
    Icon = icon_path("workbench")

    def Initialize(self) -> None:
        from . import commands

        for group in commands.install():
            if names := [command.name for command in group.commands if command.in_toolbar]:
                self.appendToolbar(tr(group.title), names)
            menu = ["&Ortho", tr(group.title)] if group.is_submenu else ["&Ortho"]
            names = [command.name for command in group.commands]
            self.appendMenu(menu, names if group.is_submenu else [*names, "Separator"])

    def Activated(self) -> None:
        from . import qt, selection, toolbars

        selection.follow(with_handles=True)
        qt.soon(toolbars.make_room)

    def Deactivated(self) -> None:
        from . import selection, toolbars

        selection.follow(with_handles=False)
        toolbars.give_room_back()

    def ContextMenu(self, recipient: str) -> None:
        from . import commands

        if names := commands.for_context_menu():
            self.appendContextMenu("", ["Separator", *names])

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


@subscribe(Stage.VIEWS, Event.PROXY_READY)
def _make_view(obj: OrthoObject) -> None:
    if obj.ViewObject is not None:
        from . import views

        views.provide(obj)


def register() -> None:
    """Safe to call twice, as happens where Ortho is installed in two ways."""
    if NAME not in FreeCADGui.listWorkbenches():
        FreeCADGui.addLanguagePath(str(TRANSLATIONS))
        OrthoWorkbench.ToolTip = tr("Design parts from linked blocks")
        FreeCADGui.addWorkbench(OrthoWorkbench())
        startup.warn_of_missing_packages()
