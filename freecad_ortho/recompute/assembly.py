"""Places the components that pairs join to a gauge component."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from FreeCAD import Matrix, Placement

from ..document.host import corners, expressions, global_placement, put
from ..document.protocols import AssemblyObject, ComponentObject
from ..document.roles import Role
from ..document.structure import role
from ..errors import OrthoError, about
from ..graphs import networkx
from ..pairing.mates import Mate
from ..pairing.placement import Arrangement, Pose, arrange
from ..storage.assembly import assemblies_in
from ..storage.component import base_solid
from ..storage.mating_features import mate_of, piece_reader, with_an_end_each
from ..storage.pair import checked_spec, joined_by, own_clearance, pairs_in
from ..storage.pieces import pieces_of

_SAME = 1e-9


class JoinedComponents:
    """All that is paired with one component, directly or not, as the document is now."""

    def __init__(self, gauge: ComponentObject) -> None:
        self.gauge, self.doc, nx = gauge, gauge.Document, networkx()
        graph, owners = nx.empty_graph([gauge.Name]), {}
        for pair in pairs_in(self.doc):
            owners[pair.Name] = joined_by(pair)
            nx.add_path(graph, owners[pair.Name])
        self.parts = {name: self.doc.getObject(name) for name in nx.bfs_tree(graph, gauge.Name)}
        self.pairs = [p for p in pairs_in(self.doc) if self.parts.keys() & set(owners[p.Name])]
        self.assemblies = [
            each for each in assemblies_in(self.doc) if each.Gauge and each.Gauge.Name in self.parts
        ]
        self.broken: dict[str, str] = {}
        """What is wrong with each pair, once `mates` has been read."""

    @property
    def assembly(self) -> AssemblyObject | None:
        """Of two that a later pair has joined, the older leads."""
        return next(iter(self.assemblies), None)

    def from_its_gauge(self) -> JoinedComponents:
        is_led = self.assembly is not None and self.assembly.Gauge != self.gauge
        return JoinedComponents(self.assemblies[0].Gauge) if is_led else self

    @cached_property
    def mates(self) -> list[Mate]:
        found, pieces = [], piece_reader()
        for pair in self.pairs:
            try:
                with about(pair.Label):
                    found.append(mate_of(pair.Name, spec := checked_spec(pair), pieces))
                    # A pair that has outgrown its fit still places.
                    found[-1] = found[-1]._replace(clearance=own_clearance(spec))
            except OrthoError as error:
                self.broken[pair.Name] = str(error)
        return with_an_end_each(found)

    @cached_property
    def now(self) -> dict[str, Pose]:
        """A component that is where it was last put counts as having moved with the gauge."""
        back, last = global_placement(self.gauge).inverse(), {}
        if (own := self.assembly) is not None and own.Gauge == self.gauge:
            last = dict(zip(own.Parts, zip(own.Placed, own.Poses, strict=False), strict=False))
        found = {}
        for name, part in self.parts.items():
            is_put = name in last and _is_same(last[name][0], part.Placement)
            matrix = _array(last[name][1] if is_put else back * global_placement(part))
            found[name] = Pose.of(matrix[:3, :3], matrix[:3, 3])
        return found

    @cached_property
    def laid(self) -> Arrangement:
        return arrange(self.gauge.Name, self.mates, self.now)

    def placement(self, name: str) -> Placement:
        """Where a component belongs, in the gauge component's coordinates."""
        matrix = np.eye(4)
        matrix[:3, :3], matrix[:3, 3] = self.laid.turns[name].matrix, self.laid.origins[name]
        return Placement(Matrix(*matrix.flatten().tolist()))

    def solid(self, name: str) -> Any:
        """A component's solid, placed so."""
        part = self.parts[name]
        shape = base_solid(part, pieces_of(part)).shape
        if not shape.isNull():
            shape = shape.copy()
            shape.Placement = self.placement(name)
        return shape

    def label(self, name: str) -> str:
        return str(self.doc.getObject(name).Label)

    def place(self) -> None:
        """Put the components where they belong. Call this within `internal_write`."""
        frame, names = global_placement(self.gauge), list(self.laid.turns)[1:]
        poses = [self.placement(name) for name in names]
        for name, pose in zip(names, poses, strict=True):
            part, wanted = self.parts[name], frame * pose
            if (container := part.getParentGeoFeatureGroup()) is not None:
                wanted = global_placement(container).inverse() * wanted
            if not (is_driven(part) or _is_same(wanted, part.Placement)):
                part.Placement = wanted
        placed = [self.parts[name].Placement for name in names]
        for prop, value in (("Parts", names), ("Poses", poses), ("Placed", placed)):
            put(self.assemblies[0], prop, value)


def bounds_of(shape: Any) -> np.ndarray:
    """The lowest and the highest corner."""
    return np.zeros((2, 3)) if shape.isNull() else np.array(corners(shape.BoundBox))


def is_driven(part: ComponentObject) -> bool:
    return any(path.startswith("Placement") for path in expressions(part))


def led_by(assemblies: list[AssemblyObject]) -> list[JoinedComponents]:
    """What each assembly places, without those that give way to an older one."""
    found = (JoinedComponents(each.Gauge) for each in assemblies)
    return [joined for joined, own in zip(found, assemblies, strict=True) if joined.assembly == own]


def is_displaced(assembly: AssemblyObject) -> bool:
    """Whether a container has carried one of its components away from the others."""
    if assembly.Gauge is None:
        return False
    frame, parts = (
        global_placement(assembly.Gauge),
        map(assembly.Document.getObject, assembly.Parts),
    )
    return any(
        not (
            is_driven(part)
            or np.allclose(_array(frame * pose), _array(global_placement(part)), 0, 100 * _SAME)
        )
        for part, pose in zip(parts, assembly.Poses, strict=False)
        if role(part) == Role.COMPONENT
    )


def _array(placement: Placement) -> np.ndarray:
    return np.reshape(placement.toMatrix().A, (4, 4))


def _is_same(one: Placement, other: Placement) -> bool:
    return bool(np.allclose(_array(one), _array(other), 0, _SAME))
