"""Where the icons and translations are."""

from __future__ import annotations

from functools import cache

from ..folders import RESOURCES
from ..solids.shapes.definition import OWN_PREFIX

ICONS = RESOURCES / "icons"
TRANSLATIONS = RESOURCES / "translations"


def icon_path(name: str) -> str:
    return str(ICONS / f"{name}.svg")


@cache
def shape_icon(shape: str, cut: bool = False) -> str:
    shape = shape.removeprefix(OWN_PREFIX)
    name = shape if (ICONS / f"{shape}_cut.svg").exists() else "shape"
    return f"{name}_cut" if cut else name
