"""The expressions that a feature file carries: plain arithmetic on its own objects' properties.

FreeCAD's expressions can call Python, so nothing else is written, and nothing else is read.
"""

from __future__ import annotations

import re
from collections.abc import Callable

from ...document.protocols import AnyObject
from ...document.references import LABEL
from ...errors import OrthoError
from ...text import tr

_LONGEST = 400
_NUMBERS = ("Distance", "Length", "Float", "Integer", "Angle", "Bool")
_WORDS = "mm|cm|m|um|in|ft|thou|deg|abs|min|max|round|floor|ceil|trunc|mod|sqrt|sin|cos|tan|pi"
_REST = rf"""\.?(?P<prop>[A-Z][A-Za-z0-9]*)\b(?![.(])
    | (?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)? | (?:{_WORDS})\b | [-+*/()?:;<>=!\s"'°]"""
_IN_DOCUMENT = re.compile(rf"(?:(?P<owner>{LABEL}|[^\W\d]\w*)(?=\.))?{_REST}", re.VERBOSE)
_IN_FILE = re.compile(rf"(?:\{{(?P<owner>[^{{}}]+)\}}(?=\.))?{_REST}", re.VERBOSE)

Rename = Callable[[str, str], str | None]
"""From an owner, which is "" for the object itself, and a property: the owner's other name."""


def for_file(expression: str, rename: Rename) -> str | None:
    """None if the file cannot carry it."""
    formula = _renamed(expression, _IN_DOCUMENT, rename)
    return formula if formula and len(formula) <= _LONGEST else None


def for_document(formula: str, rename: Rename) -> str:
    expression = _renamed(formula, _IN_FILE, rename)
    if expression is None:
        raise OrthoError(
            tr(
                "it must be arithmetic on the file's own values, like {text}.",
                text="{c1.b1}.XLen / 2",
            )
        )
    return expression


def _renamed(text: str, pattern: re.Pattern[str], rename: Rename) -> str | None:
    parts, at = [], 0
    while at < len(text) <= _LONGEST and (token := pattern.match(text, at)):
        if token["prop"]:
            if (owner := rename(token["owner"] or "", token["prop"])) is None:
                return None
            parts.append(f"{owner}.{token['prop']}" if owner else token["prop"])
        elif text.startswith("<<", at):
            return None  # FreeCAD reads what follows as text.
        else:
            parts.append(token[0])
        at = token.end()
    return "".join(parts) if text and at == len(text) else None


def is_number(obj: AnyObject, prop: str) -> bool:
    """Whether an expression in the file may read this property."""
    if prop not in obj.PropertiesList or obj.getGroupOfProperty(prop) == "Ortho":
        return False
    return obj.getTypeIdOfProperty(prop).removeprefix("App::Property") in _NUMBERS


def is_settable(obj: AnyObject, prop: str) -> bool:
    return is_number(obj, prop) and "ReadOnly" not in obj.getPropertyStatus(prop)
