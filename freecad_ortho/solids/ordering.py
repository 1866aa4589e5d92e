"""Puts a solid's elements in an order that only a change of topology disturbs.

FreeCAD 0.20.2 has no element names, so there a fillet holds on to "Edge7" and nothing else.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from .brep import EDGE, FACE, VERTEX, WIRE, Brep, Element, Reference, Use


def put_in_order(brep: Brep, keys: Mapping[Element, Any], girth: Mapping[Element, float]) -> None:
    """Sort by the keys of faces, edges and vertices. Outer loops and shells stay first.

    `girth` is the size of each wire and shell.
    """
    _Ordering(brep, keys, girth).sort(brep.top)


class _Ordering:
    def __init__(
        self, brep: Brep, keys: Mapping[Element, Any], girth: Mapping[Element, float]
    ) -> None:
        self._brep, self._keys, self._girth = brep, keys, girth
        self._done: set[int] = set()
        self._turned: set[int] = set()

    def sort(self, use: Use) -> tuple[str, Any]:
        """Sort all that is below `use`, and return its key."""
        brep, record, kind = self._brep, use.element.record, self._brep.kind(use)
        if kind == WIRE:
            return EDGE, self._sort_wire(use)
        # Where curved faces just touch, a face or solid can hold a bare vertex or edge.
        if kind in (EDGE, VERTEX) or record in self._done:
            return kind, self._keys[use.element]
        below = brep.below(use)
        girths = [self._girth.get(each.element, 0.0) for each in below]
        outer = max(girths)
        keys = [(girth < outer, self.sort(each)) for each, girth in zip(below, girths, strict=True)]
        children = [
            brep.children[record][at] for at in sorted(range(len(keys)), key=keys.__getitem__)
        ]
        brep.children[record] = [c.flipped() if c.record in self._turned else c for c in children]
        if kind == FACE:
            self._done.add(record)
            return kind, self._keys[use.element]
        return min(keys)[1]

    def _sort_wire(self, wire: Use) -> Any:
        """Start a wire at its lowest edge, and run it as seen from outside the solid."""
        brep, record = self._brep, wire.element.record
        if record not in self._done:
            self._done.add(record)
            chain = self._chained(wire)
            if not wire.forward:
                self._turned.add(record)
                chain = [edge.flipped() for edge in reversed(chain)]
            keys = [self._keys[brep.follow(wire, edge).element] for edge in chain]
            start = min(range(len(chain)), key=lambda at: (keys[at], keys[at - 1]))
            brep.children[record] = chain[start:] + chain[:start]
            for edge in brep.below(wire):
                self._sort_ends(edge)
        return min(self._keys[edge.element] for edge in brep.find(EDGE, wire))

    def _sort_ends(self, edge: Use) -> None:
        ends = self._brep.children[edge.element.record]
        ends.sort(key=lambda end: self._keys[self._brep.follow(edge, end).element])

    def _chained(self, wire: Use) -> list[Reference]:
        """A wire's edges, each starting where the one before ends. Not all wires come so."""
        own = Use(wire.element, True)
        stored = self._brep.children[wire.element.record]
        ends = {edge: run_of(self._brep, self._brep.follow(own, edge)) for edge in stored}
        for chain in (stored, stored[::-1]):
            if all(ends[chain[at - 1]][-1] == ends[edge][0] for at, edge in enumerate(chain)):
                return chain
        chain, left = stored[:1], stored[1:]
        while left:
            last = chain[-1]
            chain.append(
                min(
                    left,
                    key=lambda edge: (
                        ends[edge][0] != ends[last][-1],
                        ends[edge][0] != ends[edge][-1],
                        edge.record == last.record,
                    ),
                )
            )
            left.remove(chain[-1])
        return chain


def run_of(brep: Brep, edge: Use) -> Sequence[Element]:
    """An edge's start and end."""
    ends = sorted(brep.find(VERTEX, edge), key=lambda end: not end.forward)
    return ends[0].element, ends[-1].element
