"""The roles of Ortho's document objects, and how to create an object in each."""

from __future__ import annotations

import importlib
from typing import Any, NamedTuple

from ..enums import StrEnum
from ..text import tr_noop
from .protocols import Document, OrthoObject


class Role(StrEnum):
    """An object's OrthoType. Its proxy's class has the same name."""

    COMPONENT = "Component"
    SOLVER = "Solver"
    BLOCK = "Block"
    LINK = "Link"
    LENGTH_LINK = "LengthLink"
    PATTERN = "Pattern"
    FILLET = "Fillet"
    CHAMFER = "Chamfer"
    PAIR = "Pair"
    ASSEMBLY = "Assembly"
    SCHEME = "Scheme"
    REQUIREMENT = "Requirement"
    DRAWING = "Drawing"


class RoleInfo(NamedTuple):
    words: str
    """As in "This needs ..."."""
    module: str
    """Where in `objects` its proxy is."""
    serves: str = ""
    """The link to the object without which it has no meaning, and with which it is deleted."""


ROLES: dict[str, RoleInfo] = {
    Role.COMPONENT: RoleInfo(tr_noop("a component"), "component"),
    Role.SOLVER: RoleInfo(tr_noop("a solver"), "solver"),
    Role.BLOCK: RoleInfo(tr_noop("a block"), "block"),
    Role.LINK: RoleInfo(tr_noop("a link"), "link"),
    Role.LENGTH_LINK: RoleInfo(tr_noop("a length link"), "link"),
    Role.PATTERN: RoleInfo(tr_noop("a pattern"), "pattern"),
    Role.FILLET: RoleInfo(tr_noop("a fillet"), "finish"),
    Role.CHAMFER: RoleInfo(tr_noop("a chamfer"), "finish"),
    Role.PAIR: RoleInfo(tr_noop("a pair"), "pair"),
    Role.ASSEMBLY: RoleInfo(tr_noop("an assembly"), "assembly", "Gauge"),
    Role.SCHEME: RoleInfo(tr_noop("a dimension scheme"), "scheme", "Component"),
    Role.REQUIREMENT: RoleInfo(tr_noop("a requirement"), "requirement", "Scheme"),
    Role.DRAWING: RoleInfo(tr_noop("a drawing"), "drawing", "Scheme"),
}


FINISHES = Role.FILLET, Role.CHAMFER


def proxy_class(role: str) -> Any:
    """Found by name, as FreeCAD finds it when it opens a file."""
    return getattr(importlib.import_module(f"..objects.{ROLES[role].module}", __package__), role)


def create(role: Role, doc: Document, label: str, **values: Any) -> Any:
    """A new object with these property values. Call this within `internal_write`."""
    return proxy_class(role).create(doc, label, **values)


def has_proxy(obj: OrthoObject) -> bool:
    """False for an object that was saved without Ortho, until it is repaired."""
    return isinstance(obj.Proxy, proxy_class(obj.OrthoType))
