"""Translation of what users read. Without FreeCAD, text stays in English."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable

CONTEXT = "Ortho"


def tr(text: str, /, **values: object) -> str:
    """Translate `text`, then fill its {fields}."""
    host = sys.modules.get("FreeCAD")
    if host is not None and getattr(host, "GuiUp", False):
        text = host.Qt.translate(CONTEXT, text)
    return text.format(**values) if values else text


def tr_noop(text: str) -> str:
    """Mark text in a table for translation; `tr` translates it where it is shown."""
    return text


def snake_case(name: str) -> str:
    """CornerRadius as corner_radius."""
    return re.sub(r"(?<=.)([A-Z])", r"_\1", name).lower()


def listed(items: Iterable[str], most: int | None = None) -> str:
    """Join as in "A, B and C", or past `most` items as in "A, B and 3 more"."""
    items = list(items)
    if most is not None and len(items) > most:
        items[most:] = [tr("{count} more", count=len(items) - most)]
    *others, last = items or [""]
    return tr("{others} and {last}", others=", ".join(others), last=last) if others else last


def either(items: Iterable[str]) -> str:
    """Join as in "A, B or C"."""
    *others, last = list(items) or [""]
    return tr("{others} or {last}", others=", ".join(others), last=last) if others else last
