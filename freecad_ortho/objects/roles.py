"""The kinds of document object that Ortho stores."""

from __future__ import annotations

import importlib
from typing import Any, NamedTuple

from ..text import later


class Role(NamedTuple):
    words: str
    """As in "This needs ..."."""
    module: str
    """Where its proxy is. The proxy's class has the role's name."""
    serves: str = ""
    """The link to the object without which it has no meaning, and with which it is deleted."""


ROLES = {
    "Component": Role(later("a component"), "component"),
    "Solver": Role(later("a solver"), "solver"),
    "Block": Role(later("a block"), "block"),
    "Link": Role(later("a link"), "link"),
    "LengthLink": Role(later("a length link"), "link"),
    "Pattern": Role(later("a pattern"), "pattern"),
    "Pair": Role(later("a pair"), "pair"),
    "Assembly": Role(later("an assembly"), "assembly", "Gauge"),
    "Scheme": Role(later("a dimension scheme"), "scheme", "Component"),
    "Requirement": Role(later("a requirement"), "requirement", "Scheme"),
    "Drawing": Role(later("a drawing"), "drawing", "Scheme"),
}


def proxy_class(role: str) -> Any:
    return getattr(importlib.import_module(f".{ROLES[role].module}", __package__), role)
