"""Chains of dimensions that pass from one component to another, through faces and fits."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from ...dimensioning import chains
from ...dimensioning.scheme import ResolvedScheme
from ...dimensioning.specification import PlaneRef
from ...dimensioning.stackup import Contributor, stack_of
from ...document.protocols import ComponentObject, Document, SchemeObject
from ...document.roles import Role
from ...document.structure import component_of, expect
from ...errors import OrthoError, about
from ...graphs import networkx
from ...model.planes import TOLERANCE, Axis, Place, tidy
from ...pairing.catalogue import SCREW
from ...pairing.mates import Contact, ContactPlane
from ...recompute.assembly import JoinedComponents
from ...recompute.scheme import resolve
from ...storage.scheme import key_of, part_of, schemes
from ...text import tr
from ..pairs.clearance import size_planes
from .contributors import with_frames

_Sum = list[tuple[str, PlaneRef, float]]
"""Planes, each with its component's name and its weight."""


class PartPlane(NamedTuple):
    """A plane of any component."""

    part: ComponentObject
    key: PlaneRef


def scheme_for(scheme: SchemeObject, part: ComponentObject) -> SchemeObject:
    """The scheme that dimensions a component, in a chain that is asked of `scheme`."""
    if part == part_of(scheme):
        return scheme
    for first in schemes(part):
        return first
    message = tr(
        "The chain passes through {label}, which has no scheme. Make one.", label=part.Label
    )
    raise OrthoError(message)


def part_plane(scheme: SchemeObject, plane: Any) -> PartPlane:
    own = part = part_of(scheme)
    if isinstance(plane, tuple | list) and len(plane) == 2:
        part = component_of(expect(plane[0], Role.BLOCK))
    if part != own and part not in JoinedComponents(own).parts.values():
        raise OrthoError(
            tr(
                "{block} is not in {part}, and no pairs join their components.",
                block=plane[0].Label,
                part=own.Label,
            )
        )
    return PartPlane(part, key_of(scheme_for(scheme, part), plane))


def title(scheme: SchemeObject, ends: Sequence[PartPlane]) -> str:
    names = [f"{part.Label}: {resolve(scheme_for(scheme, part)).name(key)}" for part, key in ends]
    return tr("{source} to {target}", source=names[0], target=names[1])


def contact_key(resolved: ResolvedScheme, doc: Document, level: ContactPlane) -> PlaneRef:
    """A seat may lie on another block's face, where a pin is sunk in or a hole overshoots."""
    key = PlaneRef(doc.getObject(level.half.block).Number, str(Place(level.axis, level.side)))
    site, graph = resolved.part_planes.site(key), resolved.graphs.get(level.axis.name)
    if site and graph and abs(site.at - level.own) > TOLERANCE:
        node = graph.node_at(level.own)
        if node is None:
            raise OrthoError(tr("{plane} has no flat seat.", plane=resolved.name(key)))
        return graph.nodes[node].keys[0]
    return key


def contributors_across(
    scheme: SchemeObject, start: PartPlane, end: PartPlane
) -> list[Contributor]:
    """Those of `end` minus `start`, along the axis of the scheme's own component."""
    return _Chain(scheme, start, end).contributors()


def direction_of(scheme: SchemeObject, end: PartPlane) -> Axis:
    """The axis of the assembly that a plane lies across."""
    return _Chain(scheme, end).axis


class _Chain:
    def __init__(self, scheme: SchemeObject, *ends: PartPlane) -> None:
        self._scheme, self._ends, own = scheme, ends, part_of(scheme)
        self._joined = JoinedComponents(own).from_its_gauge()
        self._laid = laid = self._joined.laid
        self._names = [each.part.Name for each in ends]
        for part in (own, *(each.part for each in ends)):
            if part.Name not in laid.turns:
                words = {"one": part.Label, "other": self._joined.gauge.Label}
                lead = tr("No sound pairs join {one} to {other}.", **words)
                raise OrthoError(" ".join([lead, *self._joined.broken.values()]))
        axes = {self._direction(each) for each in ends}
        if len(axes) > 1:
            raise OrthoError(
                tr("The planes of {title} are not parallel.", title=title(scheme, ends))
            )
        self.axis = axes.pop()
        turn = laid.turns[own.Name]
        self._way = turn.signs[turn.own(self.axis)]

    def _scheme_of(self, name: str) -> SchemeObject:
        return scheme_for(self._scheme, self._joined.parts[name])

    def _direction(self, end: PartPlane) -> Axis:
        resolved = resolve(self._scheme_of(end.part.Name))
        if (site := resolved.part_planes.site(end.key)) is None:
            resolved.expect(end.key)
        if site is None or site.level is None:
            words = {"plane": resolved.name(end.key)}
            raise OrthoError(tr("{plane} is slanted, and no chain leaves it by a pair.", **words))
        return self._laid.turns[end.part.Name].axes[site.level.axis]

    def _sign(self, name: str) -> int:
        turn = self._laid.turns[name]
        return self._way * turn.signs[turn.own(self.axis)]

    def _path(self) -> list[tuple[Contact, bool]]:
        """The contacts on the way, each with whether it is entered from the inner side."""
        nx, laid = networkx(), self._laid
        graph = nx.empty_graph(laid.turns)
        mine = (each for each in laid.placing if each.axis == self.axis)
        graph.add_edges_from((*each.mate.parts, {"contact": each}) for each in mine)
        one, other = map(self._joined.label, self._names)
        if not nx.has_path(graph, *self._names):
            message = tr(
                "No face or fit holds {other} against {one} in that direction. Add a pair.",
                one=one,
                other=other,
            )
            raise OrthoError(message)
        parts = nx.shortest_path(graph, *self._names)
        failing = [*laid.askew, *(each.mate for each in laid.missed if each.axis == self.axis)]
        for mate in failing:
            if set(mate.parts) <= set(parts):
                label = self._joined.label(mate.name)
                raise OrthoError(tr("The chain is broken: {pair} does not engage.", pair=label))
        steps = ((graph.edges[step]["contact"], step[0]) for step in pairwise(parts))
        return [(contact, contact.mate.inner.part == part) for contact, part in steps]

    def contributors(self) -> list[Contributor]:
        path, (start, end) = self._path(), self._ends
        planes: _Sum = [(self._names[0], start.key, -self._sign(self._names[0]))]
        for contact, is_inner in path:
            levels = (contact.inner, contact.outer)[:: 1 if is_inner else -1]
            for level, weight in zip(levels, (1, -1), strict=True):
                name = level.half.part
                key = contact_key(resolve(self._scheme_of(name)), self._joined.doc, level)
                planes.append((name, key, weight * self._sign(name)))
        planes.append((self._names[1], end.key, self._sign(self._names[1])))
        return [*self._terms(planes), *self._joints(planes, path)]

    def _terms(self, planes: _Sum) -> Iterator[Contributor]:
        by_part = defaultdict(list)
        for name, key, weight in planes:
            by_part[name].append((key, float(weight)))
        for name, some in by_part.items():
            scheme, label = self._scheme_of(name), self._joined.label(name)
            with about(label):
                steps = chains.steps(resolve(scheme), some)
                found = with_frames(scheme, some, steps, f"{label}: ")
            yield from found

    def _joints(self, planes: _Sum, path: Sequence[tuple[Contact, bool]]) -> Iterator[Contributor]:
        """A gap between faces, and the shift that each fit allows.

        A size may be in the chain and in a clearance at once. The shift is therefore what the
        clearance adds to the worst case, with each size taken once.
        """
        pushed = {1: list(planes), -1: list(planes)}
        reach = {way: self._reach(planes, way) for way in pushed}
        for contact, is_inner in path:
            label = self._joined.label(contact.mate.name)
            if contact.way:
                if gap := tidy(contact.ideal - contact.inner.at + contact.outer.at):
                    factor = self._way * (1 if is_inner else -1) * contact.way
                    yield Contributor(tr("Gap at {pair}", pair=label), 0.0, 0.0, abs(gap), factor)
                continue
            shift = dict.fromkeys(pushed, contact.shake)
            for way in pushed if contact.mate.form != SCREW else ():
                further = [*pushed[way], *self._clearance(contact, way / 2)]
                shift[way] = max(0.0, tidy(self._reach(further, way) - reach[way]))
                if shift[way]:
                    pushed[way], reach[way] = further, reach[way] + shift[way]
            if any(shift.values()):
                yield Contributor(tr("Shift in {pair}", pair=label), shift[1], 0.0 - shift[-1])

    def _clearance(self, contact: Contact, weight: float) -> _Sum:
        return [
            (level.half.part, *each)
            for level, sign in ((contact.outer, 1), (contact.inner, -1))
            for each in size_planes(
                self._joined.doc.getObject(level.half.block).Number, level.axis, sign * weight
            )
        ]

    def _reach(self, planes: _Sum, way: int) -> float:
        stack = stack_of(self._terms(planes))
        return stack.maximum if way > 0 else -stack.minimum
