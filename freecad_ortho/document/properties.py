"""Declarations of document properties, and how an object gets them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from . import host
from .protocols import AssemblyObject, DocumentObject, SchemeObject


class Property(NamedTuple):
    name: str
    type: str
    """FreeCAD's type, without "App::Property"."""
    group: str
    tip: str
    status: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()


FIXED = ("ReadOnly",)
"""Shown, and changed only by Ortho's calls."""
INERT = ("Output",)
"""A change of it starts no recompute."""
INTERNAL = ("Hidden", *FIXED)
RESULT = (*FIXED, *INERT)
INTERNAL_RESULT = (*INTERNAL, *INERT)


def add_properties(obj: DocumentObject, properties: Iterable[Property]) -> None:
    """Add those that the object lacks."""
    present = set(obj.PropertiesList)
    for name, kind, group, tip, status, choices in properties:
        if name not in present:
            obj.addProperty(f"App::Property{kind}", name, group, tip)
            if choices:
                setattr(obj, name, list(choices))
            if status:
                obj.setPropertyStatus(name, list(status))


def show_problems(obj: SchemeObject | AssemblyObject, problems: list[str]) -> None:
    """List them in the object's Problems, and warn of those that are new."""
    for problem in problems:
        if problem not in obj.Problems:
            host.warn(f"{obj.Label}: {problem}")
    host.put(obj, "Problems", problems)
