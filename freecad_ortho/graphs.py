"""The one import of networkx, which official FreeCAD builds lack and which is slow to load."""

from __future__ import annotations

import importlib.util
from typing import Any

from .errors import OrthoError
from .text import tr


def has_networkx() -> bool:
    try:
        return importlib.util.find_spec("networkx") is not None
    except (ImportError, ValueError):
        return False


def how_to_get_networkx() -> str:
    return tr(
        "Ortho needs the Python package networkx to edit parts; saved parts still show. "
        "Install Ortho with the Addon Manager, which fetches it, or run 'pip install networkx' "
        "with FreeCAD's Python (on Debian: 'apt install python3-networkx'). Then restart FreeCAD."
    )


def networkx() -> Any:
    try:
        import networkx
    except ImportError:
        raise OrthoError(how_to_get_networkx()) from None
    return networkx
