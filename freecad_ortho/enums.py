"""The base of enumerations whose members are stored, or shown, as their text."""

from __future__ import annotations

from enum import Enum


class StrEnum(str, Enum):
    """As the class of Python 3.11, which FreeCAD builds on Python 3.10 lack."""

    def __str__(self) -> str:
        return str(self.value)

    def __repr__(self) -> str:
        return repr(self.value)
