"""Where the icons, translations and examples are."""

from __future__ import annotations

from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries them inside the package.
_TOP = _PACKAGE / "_data" if (_PACKAGE / "_data").is_dir() else _PACKAGE.parent
ICONS = _TOP / "resources" / "icons"
TRANSLATIONS = _TOP / "resources" / "translations"
EXAMPLES = _TOP / "examples"


def icon_path(name: str) -> str:
    return str(ICONS / f"{name}.svg")


@cache
def shape_icon(shape: str, cut: bool = False) -> str:
    name = shape if (ICONS / f"{shape}_cut.svg").exists() else "shape"
    return f"{name}_cut" if cut else name
