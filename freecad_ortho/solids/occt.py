"""Helpers for Open CASCADE's shapes."""

from __future__ import annotations

import re
from collections.abc import Sequence

import Part

FAILURES = Part.OCCError, RuntimeError, ValueError
"""The kernel's exceptions reach Python as any of these."""


_HUGE = re.compile(r"[\d.]+e\+(?:[2-9]\d|\d{3})\b")


class ShapeKey:
    """A shape as a dictionary key, whatever its orientation."""

    def __init__(self, shape: Part.Shape) -> None:
        self.shape, self._hash = shape, int(shape.hashCode())

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ShapeKey) and bool(self.shape.isSame(other.shape))


def bare(solids: Sequence[Part.Shape]) -> Part.Shape:
    """One solid as itself, and several as a compound."""
    return solids[0] if len(solids) == 1 else Part.makeCompound(list(solids))


def brep_text(shape: Part.Shape) -> str:
    """Its BREP text, with the kernel's infinite bounds made finite.

    Merging faces can leave a surface trimmed to 2e100. FreeCAD saves every digit of that, and
    cannot read a number so long.
    """
    return _HUGE.sub("1e+9", shape.exportBrepToString())
