"""Places components from their pairs: a quarter turn for each, then an offset on each axis."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from copy import deepcopy
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..graphs import networkx
from ..model.planes import AXES, Axis, tidy
from .catalogue import SCREW
from .mates import NEAR, TURNS, Contact, Hold, Mate, Orientation, contacts

_BEAM = 64
"""How many sets of turns are followed at once, where only a loop can decide between them."""


class Pose(NamedTuple):
    """Of a component, in the gauge component's coordinates."""

    rotation: tuple[tuple[float, ...], ...]
    origin: tuple[float, ...]

    @staticmethod
    def of(rotation: np.ndarray, origin: Any) -> Pose:
        rows = np.round(rotation, 9).tolist()
        return Pose(tuple(map(tuple, rows)), tuple(np.round(origin, 9).tolist()))


class Arrangement(NamedTuple):
    turns: Mapping[str, Orientation]
    """The gauge component's comes first, then the others from the nearest on."""
    origins: Mapping[str, tuple[float, ...]]
    contacts: Sequence[Contact]
    placing: Sequence[Contact]
    """The firm and seated contacts that decided the origins: a forest on each axis."""
    askew: Sequence[Mate]
    """The pairs whose halves do not face each other."""

    def offset(self, contact: Contact) -> float:
        inner, outer = (self.origins[part][contact.axis] for part in contact.mate.parts)
        return outer - inner

    @property
    def missed(self) -> list[Contact]:
        return [each for each in self.contacts if each.miss(self.offset(each))]

    @property
    def faults(self) -> tuple[int, float]:
        return len(self.askew), round(sum(c.miss(self.offset(c)) for c in self.contacts), 6)

    def point(self, part: str, own: Sequence[float]) -> np.ndarray:
        return self.turns[part].matrix @ own + self.origins[part]


def network(gauge: str, mates: Sequence[Mate]) -> Any:
    graph = networkx().Graph()
    graph.add_node(gauge)
    graph.add_edges_from(mate.parts for mate in mates)
    return graph


def arrange(gauge: str, mates: Sequence[Mate], now: Mapping[str, Pose]) -> Arrangement:
    """The turns and offsets that miss least. Where there is a choice, components stay as `now`."""
    return _arrange(gauge, tuple(mates), tuple(now.items()))


@lru_cache(maxsize=16)
def _arrange(gauge: str, mates: tuple[Mate, ...], poses: tuple[Any, ...]) -> Arrangement:
    graph, now = network(gauge, mates), dict(poses)
    order = list(networkx().bfs_tree(graph, gauge))
    found = _search(order, mates, now, 1)
    if any(found.faults) and graph.number_of_edges() >= len(order):
        return min(found, _search(order, mates, now, _BEAM), key=lambda each: each.faults)
    return found


def nearest_turn(pose: Pose) -> Orientation:
    return min(TURNS, key=lambda turn: _apart(turn, pose))


def _apart(turn: Orientation, pose: Pose) -> float:
    """Zero for no turn between them, two for a quarter turn, four for a half."""
    kept = sum(turn.signs[axis] * pose.rotation[turn.axes[axis]][axis] for axis in AXES)
    return round(3 - float(kept), 6)


def _search(
    order: Sequence[str], mates: Sequence[Mate], now: Mapping[str, Pose], width: int
) -> Arrangement:
    beam = [(0.0, with_turns({order[0]: TURNS[0]}, mates, now))]
    for part in order[1:]:
        own, grown = [mate for mate in mates if part in mate.parts], []
        for turned, old in beam:
            options = [{**old.turns, part: turn} for turn in TURNS]
            facing = [
                sum(bool(contacts(m, _turns(m, each))) for m in own if each.keys() >= set(m.parts))
                for each in options
            ]
            grown += [
                (turned + _apart(each[part], now[part]), with_turns(each, mates, now))
                for each, count in zip(options, facing, strict=True)
                if count == max(facing)
            ]
        beam = sorted(grown, key=lambda each: (each[1].faults, each[0]))[:width]
    return beam[0][1]


def _turns(mate: Mate, turns: Mapping[str, Orientation]) -> tuple[Orientation, Orientation]:
    return turns[mate.inner.part], turns[mate.outer.part]


def with_turns(
    turns: Mapping[str, Orientation], mates: Sequence[Mate], now: Mapping[str, Pose]
) -> Arrangement:
    """Just the components in `turns`, turned so."""
    found = [(m, contacts(m, _turns(m, turns))) for m in mates if turns.keys() >= set(m.parts)]
    every = [contact for _, some in found for contact in some]
    lines = [_Line(axis, list(turns), every, now) for axis in AXES]
    gauge = next(iter(turns))
    origins = {
        part: tuple(tidy(line.at[part] - line.at[gauge]) for line in lines) for part in turns
    }
    placing = [contact for line in lines for contact in line.placing]
    return Arrangement(turns, origins, every, placing, [mate for mate, some in found if not some])


class _Line:
    """The components' offsets along one axis. Contacts join them into ever fewer rigid sets."""

    def __init__(
        self, axis: Axis, parts: Sequence[str], every: Sequence[Contact], now: Mapping[str, Pose]
    ) -> None:
        self.at = {part: now[part].origin[axis] for part in parts}
        self.placing: list[Contact] = []
        self._now, self._sets = dict(self.at), {part: [part] for part in parts}
        mine = [each for each in every if each.axis == axis]
        firm = sorted((c for c in mine if c.hold is Hold.FIRM), key=lambda each: each.shake)
        for contact in filter(self._is_open, firm):
            self._join(contact, contact.ideal - self._offset(contact))
        self._ease(firm)
        others = [each for each in mine if each.hold is not Hold.FIRM]
        self._seat_all([c for c in others if c.hold is Hold.SEATED and self._is_open(c)])
        for contact in filter(self._is_open, others):
            self._leave(contact, self._beside(contact, others))

    def _seat_all(self, seats: list[Contact]) -> None:
        """A seat that the others have pushed through goes first in the next try."""
        seats.sort(key=lambda each: each.mate.form == SCREW)
        start = deepcopy((self.at, self._sets)), list(self.placing)
        for _ in range(min(len(seats), len(self.at))):
            (self.at, self._sets), self.placing = deepcopy(start[0]), list(start[1])
            for contact in filter(self._is_open, seats):
                self._seat(contact, self._beside(contact, seats))
            sunk = [c for c in seats if c.way * (c.ideal - self._offset(c)) > NEAR]
            if not sunk:
                return
            seats = sorted(seats, key=lambda each: each not in sunk)

    def _beside(self, contact: Contact, others: Sequence[Contact]) -> list[tuple[Contact, int]]:
        """Those between the same two sets, each with 1 if it runs the same way, and else -1."""
        return [(each, way) for each in others if (way := self._sense(contact, each))]

    def _offset(self, contact: Contact) -> float:
        return self.at[contact.mate.outer.part] - self.at[contact.mate.inner.part]

    def _is_open(self, contact: Contact) -> bool:
        return self._sets[contact.mate.inner.part] is not self._sets[contact.mate.outer.part]

    def _sense(self, contact: Contact, other: Contact) -> int:
        mine, its = ([self._sets[part][0] for part in c.mate.parts] for c in (contact, other))
        return (its == mine) - (its == mine[::-1])

    def _join(self, contact: Contact, shift: float) -> None:
        staying, moving = (self._sets[part] for part in contact.mate.parts)
        for part in moving:
            self.at[part] += shift
            self._sets[part] = staying
        staying += moving
        if contact.hold is not Hold.LOOSE:
            self.placing.append(contact)

    def _ease(self, firm: Sequence[Contact]) -> None:
        """Use up clearance, if that lets all the firm contacts engage. This is Bellman-Ford."""
        before = dict(self.at)
        for _ in range(len(self.at) + 1):
            if not any(each.miss(self._offset(each)) for each in firm):
                return
            for each in firm:
                inner, outer = each.mate.parts
                self.at[outer] = min(self.at[outer], self.at[inner] + each.high)
                self.at[inner] = min(self.at[inner], self.at[outer] - each.low)
        self.at = before

    def _seat(self, contact: Contact, beside: Sequence[tuple[Contact, int]]) -> None:
        """Of several seats, the one that touches first holds."""
        seats = [c for c, way in beside if c.way * way == contact.way]
        first = max(seats, key=lambda each: round(each.way * (each.ideal - self._offset(each)), 6))
        self._join(first, first.ideal - self._offset(first))

    def _leave(self, contact: Contact, beside: Sequence[tuple[Contact, int]]) -> None:
        """A component that is free to slide stays where it is engaged, and else is centred."""
        inner, outer = contact.mate.parts
        shift = self._now[outer] - self._now[inner] - self._offset(contact)
        low, high = -math.inf, math.inf
        for each, way in beside:
            ends = [way * (end - self._offset(each)) for end in (each.low, each.high)[::way]]
            if max(low, ends[0]) <= min(high, ends[1]):
                low, high = max(low, ends[0]), min(high, ends[1])
        if not all(_is_half_in(each, self._offset(each) + way * shift) for each, way in beside):
            is_shared = len(beside) > 1 and math.isfinite(high - low)
            shift = (low + high) / 2 if is_shared else contact.ideal - self._offset(contact)
        self._join(contact, min(max(shift, low), high))


def _is_half_in(contact: Contact, offset: float) -> bool:
    reach = max(end.half.box[end.axis].length for end in (contact.inner, contact.outer)) / 2
    return abs(offset - contact.ideal) <= reach + NEAR
