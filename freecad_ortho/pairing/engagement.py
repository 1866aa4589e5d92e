"""Whether all the pairs between two components can engage, when their features may stray.

They cannot if some set of forces across the pairs is in balance, and the errors do more work
against those forces than the clearances give back. Errors are taken as small.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..model.planes import AXES, Axis
from .catalogue import FORMS
from .mates import NEAR, Contact, Hold
from .mobility import entry, spot
from .placement import Arrangement

_TIGHTEST = 12
"""So many contacts are tried in all combinations, to balance a force on any other."""
_ANGLES = np.linspace(0, np.pi, 32, endpoint=False)
_CLOSE = 0.7
"""The share of the room from which a better set of forces might still find a jam."""
_STARTS, _CLIMBS, _STEPS = 8, 8, (0.0, 0.3, -0.3, 0.1, -0.1, 0.03, -0.03)


class PositionError(NamedTuple):
    """How far a contact's ideal offset strays: by a mean, and a half width for each dimension."""

    mean: float = 0.0
    widths: Mapping[Hashable, float] = {}


class Misalignment(NamedTuple):
    mates: tuple[str, ...]
    error: float
    room: float

    @property
    def excess(self) -> float:
        return round(self.error - self.room, 7)


def jam(
    laid: Arrangement, errors: Mapping[Contact, PositionError] | None = None
) -> Misalignment | None:
    """The worst failure to engage, if any. With no errors, the components may not turn at all."""
    firm = [each for each in laid.contacts if each.hold is Hold.FIRM]
    firm.sort(key=lambda each: each.play)
    views = [([each for each in firm if each.axis != normal], normal, False) for normal in AXES]
    for rows, normal, _ in views if errors is not None else ():
        if rows and all(_is_point(laid, each, normal) for each in rows):
            rest = [each for each in firm if each.axis == normal]
            views = [(rows, normal, True), (rest, normal.others[0], False)]
    found = []
    for rows, normal, can_turn in views:
        if len(rows) > 1:
            forces = np.vstack([np.zeros(len(rows)), *_balanced(laid, rows, normal, can_turn)])
            found.append(_Balance(laid, rows, errors or {}).worst(forces))
    return max((each for each in found if each.excess > NEAR), key=lambda j: j.excess, default=None)


def _is_point(laid: Arrangement, contact: Contact, normal: Axis) -> bool:
    return entry(laid, contact) == normal and not FORMS[contact.mate.form].inner.has_width


def _by_mate(rows: Sequence[Contact]) -> list[list[int]]:
    """The contacts that share one clearance: both of a round pair."""
    found: dict[Hashable, list[int]] = {}
    for at, each in enumerate(rows):
        is_flat = FORMS[each.mate.form].inner.has_width
        found.setdefault((each.mate.name, each.axis if is_flat else None), []).append(at)
    return list(found.values())


def _balanced(
    laid: Arrangement, rows: Sequence[Contact], normal: Axis, can_turn: bool
) -> Iterator[np.ndarray]:
    """Sets of forces in balance, a row each, with a column for each contact."""
    unit, gauge = np.eye(3), next(iter(laid.turns))
    signs = np.array([1 if each.mate.inner.part == gauge else -1 for each in rows])
    spots = np.array([spot(laid, each) for each in rows])
    pushes = unit[[each.axis for each in rows]]
    moments = np.cross(spots - spots[0], pushes)[:, normal] / (np.ptp(spots, axis=0).max() or 1)
    loads = np.column_stack([pushes, moments * can_turn]) * signs[:, None]
    _, values, ways = np.linalg.svd(loads)
    loads = loads @ ways[: int((values > 1e-7).sum())].T
    rounds = [each for each in _by_mate(rows) if len(each) == 2]
    firsts = {each.axis: at for at, each in reversed(list(enumerate(rows)))}.values()
    tight = sorted({*range(min(len(rows), _TIGHTEST)), *firsts}) if can_turn else range(len(rows))
    for chosen in map(list, combinations(tight, loads.shape[1])):
        is_few = can_turn or chosen[-1] < _TIGHTEST or set(chosen) & set(firsts)
        if is_few and abs(np.linalg.det(loads[chosen])) > 1e-7:
            forces = np.eye(len(rows))
            forces[:, chosen] -= loads @ np.linalg.inv(loads[chosen])
            yield forces
            for u, v in rounds:
                yield np.outer(np.cos(_ANGLES), forces[u]) + np.outer(np.sin(_ANGLES), forces[v])
    for one, other in combinations(rounds, 2):
        line, force = spots[other[0]] - spots[one[0]], np.zeros(len(rows))
        force[one], force[other] = pushes[one] @ line, -pushes[other] @ line
        yield force * signs


class _Balance:
    """Weighs sets of forces, a row each: the work of the errors against that of the clearances."""

    def __init__(
        self, laid: Arrangement, rows: Sequence[Contact], errors: Mapping[Contact, PositionError]
    ) -> None:
        strays, self._groups = [errors.get(each, PositionError()) for each in rows], _by_mate(rows)
        names = list(dict.fromkeys(name for each in strays for name in each.widths))
        self._widths = np.array([[each.widths.get(name, 0.0) for name in names] for each in strays])
        self._means = [c.ideal - laid.offset(c) + e.mean for c, e in zip(rows, strays, strict=True)]
        self._firsts = [rows[group[0]] for group in self._groups]
        self._order = [each.mate.name for each in laid.contacts]

    def _sizes(self, forces: np.ndarray) -> np.ndarray:
        return np.column_stack([np.linalg.norm(forces[:, each], axis=1) for each in self._groups])

    def _scaled(self, forces: np.ndarray) -> np.ndarray:
        """So that the largest force is one, and work is in millimetres."""
        largest = self._sizes(forces).max(axis=1, keepdims=True)
        return forces / np.where(largest < 1e-9, np.inf, largest)

    def _work(self, forces: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        error = abs(forces @ self._means) + abs(forces @ self._widths).sum(axis=1)
        return error, self._sizes(forces) @ [each.play for each in self._firsts]

    def _strain(self, forces: np.ndarray) -> np.ndarray:
        error, room = self._work(forces)
        return error / (room + NEAR)

    def _climbed(self, forces: np.ndarray) -> np.ndarray:
        """A round clearance is worst in some slanted direction: mix the forces to find it."""
        strain = self._strain(forces)
        if not _CLOSE < strain.max() <= 1:
            return forces[:0]
        _, different = np.unique(np.round(-strain, 6), return_index=True)
        mixes = np.vstack([step * forces[:: len(forces) // 200 + 1] for step in _STEPS])
        found = forces[different[:_STARTS]]
        for _ in range(_CLIMBS):
            trials = (self._scaled(each + mixes) for each in found)
            found = np.array([each[self._strain(each).argmax()] for each in trials])
        return found

    def worst(self, forces: np.ndarray) -> Misalignment:
        forces = self._scaled(forces)
        forces = np.vstack([forces, self._climbed(forces)])
        error, room = self._work(forces)
        at = int(np.argmax(np.round(error - room, 9)))
        sizes = zip(self._firsts, self._sizes(forces[at : at + 1])[0], strict=True)
        mates = sorted({c.mate.name for c, size in sizes if size > 1e-6}, key=self._order.index)
        return Misalignment((*mates,), round(float(error[at]), 9), round(float(room[at]), 9))
