"""The dimensions that frames make theoretically exact."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from .graph import Arc, Graph
from .specification import PlaneRef


class BasicDimensions:
    def __init__(self, resolved: Any) -> None:
        """`resolved` is the `ResolvedScheme` that is being made. Its graphs have their nodes."""
        self._resolved = resolved

    def first(self, graph: Graph, defaults: Iterable[Arc]) -> Iterable[Arc]:
        """A graph's default dimensions, which span it, with those that the frames need."""
        return defaults

    @cached_property
    def _positioned(self) -> dict[PlaneRef, tuple[float, list[tuple[Graph, int] | None]]]:
        resolved = self._resolved
        planes = dict(resolved.choices.letters)
        found = {}
        for frame in resolved.choices.frames:
            if frame.kind == "position":
                known = (planes[each] for each in frame.datums if each in planes)
                datums = (key for each in known for key in resolved.centres(each))
                entry = frame.zone, [resolved.locate(key) for key in datums]
                leaders = resolved.part_planes.leaders
                copies = (key for key, first in leaders.items() if first == frame.plane)
                for each in (frame.plane, *copies):
                    found.update(dict.fromkeys(resolved.centres(each), entry))
        return found

    def zone(self, graph: Graph, arc: Arc) -> float | None:
        """The widest zone, if frames position all planes at one end from the other end."""
        for datum, node in ((arc.start, arc.end), (arc.end, arc.start)) if self._positioned else ():
            frames = [self._positioned.get(key) for key in graph.nodes[node].keys]
            if all(frame and (graph, datum) in frame[1] for frame in frames):
                return max(frame[0] for frame in frames if frame)
        return None
