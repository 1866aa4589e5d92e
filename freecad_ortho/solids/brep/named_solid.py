"""The builder's one result: a solid, with the owners of its faces and the names of its elements."""

from __future__ import annotations

import re
from functools import cached_property
from typing import Any, Protocol

import Part

from ...garbage import no_collecting
from ...model.finishes import EdgeName
from ..ownership import Owner
from .cache import BuildCache
from .element_names import Names

_PIECE = re.compile(r"_at_B\d+\w*$|_\d+of\d+$")
"""What `element_names` adds to tell apart the pieces of an element that was split."""


class Naming(Protocol):
    def owners(self) -> list[list[Owner]]: ...

    def names(self) -> dict[str, list[str]]: ...


class NamedSolid:
    def __init__(
        self, shape: Part.Shape, naming: Naming, cache: BuildCache, warning: str = ""
    ) -> None:
        self.shape, self._naming, self.cache = shape, naming, cache
        self.warning = warning
        """What the user should know about it, if anything."""
        self.failures: dict[int, str] = {}
        """The finishes that were left out, by number, with the reason if one is known."""
        self.finished_edges: set[tuple[int, EdgeName]] = set()
        """The edges that finishes found, each with the number of its finish."""
        self._tag: int | None = None

    @cached_property
    def owners(self) -> list[list[Owner]]:
        """For each face, the block faces that it lies on, the oldest block's first."""
        return self._naming.owners()

    @cached_property
    def names(self) -> dict[str, Names]:
        """The lasting names under "Face", "Edge" and "Vertex"."""
        return {kind: list(map(str.split, each)) for kind, each in self._naming.names().items()}

    def edges(self, name: str) -> list[int]:
        """The indexes of the edge with this name: of all its pieces, if it was split."""
        return self._edges.get(name, [])

    @cached_property
    def _edges(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for index, names in enumerate(self.names["Edge"]):
            for name in dict.fromkeys([*names, *(_PIECE.sub("", each) for each in names)]):
                found.setdefault(name, []).append(index)
        return found

    @no_collecting()
    def named_shape(self, tag: int) -> Part.Shape:
        """The shape with its lasting names, on hosts that keep them (1.0 and later)."""
        if tag != self._tag and not self.shape.isNull() and hasattr(self.shape, "ElementMap"):
            self.shape.Tag = self._tag = tag
            self.shape.ElementMap = _ElementMap(
                {
                    name: f"{kind}{number}"
                    for kind, elements in self._naming.names().items()
                    for number, names in enumerate(elements, 1)
                    for name in names.split()
                }
            )
        return self.shape


class _ElementMap(dict[str, str]):
    """FreeCAD 1.0 asks for the list of all keys at each entry, which is quadratic unless kept."""

    def __init__(self, entries: dict[str, str]) -> None:
        super().__init__(entries)
        self._keys = list(entries)

    def keys(self) -> Any:
        return self._keys
