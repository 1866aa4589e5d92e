"""Commands. Each module here has GROUPS, which become toolbars and parts of the menu."""

from __future__ import annotations

import importlib
import pkgutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import FreeCADGui

from ...errors import OrthoError
from ...text import tr
from ..actions import complain
from ..resources import icon_path


@dataclass(frozen=True)
class Command:
    name: str
    title: str
    tip: str
    icon: str
    run: Callable[[], object]
    applies: Callable[[], object] = lambda: True
    """Asked several times a second. The command is greyed where this is false."""
    in_toolbar: bool = True
    in_context_menu: bool = False
    with_panel: bool = False
    """Whether it can run while a task panel is open."""

    def GetResources(self) -> dict[str, str]:
        return {
            "MenuText": tr(self.title),
            "ToolTip": tr(self.tip),
            "Pixmap": icon_path(self.icon),
            **({"CmdType": "ForEdit"} if self.with_panel else {}),
        }

    def IsActive(self) -> bool:
        return (self.with_panel or not FreeCADGui.Control.activeDialog()) and bool(self.applies())

    def Activated(self) -> None:
        try:
            self.run()
        except OrthoError as error:
            complain(error)


@dataclass(frozen=True)
class CommandGroup:
    title: str
    order: int
    """Groups appear from the lowest up."""
    commands: Sequence[Command]
    is_submenu: bool = False


@cache
def install() -> list[CommandGroup]:
    modules = (f".{module.name}" for module in pkgutil.iter_modules(__path__))
    groups = [group for name in modules for group in importlib.import_module(name, __name__).GROUPS]
    for group in groups:
        for command in group.commands:
            FreeCADGui.addCommand(command.name, command)
    return sorted(groups, key=lambda group: group.order)


def for_context_menu() -> list[str]:
    commands = (command for group in install() for command in group.commands)
    return [each.name for each in commands if each.in_context_menu and each.IsActive()]
