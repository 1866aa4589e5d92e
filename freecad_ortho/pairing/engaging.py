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
from .placing import Arrangement

_TIGHTEST = 12
"""So many contacts are tried in all combinations, to balance a force on any other."""
_ANGLES = np.linspace(0, np.pi, 32, endpoint=False)


class Error(NamedTuple):
    """How far a contact's ideal offset strays: by a mean, and a half width for each dimension."""

    mean: float = 0.0
    widths: Mapping[Hashable, float] = {}


class Jam(NamedTuple):
    mates: tuple[str, ...]
    error: float
    room: float

    @property
    def excess(self) -> float:
        return round(self.error - self.room, 7)


def jam(laid: Arrangement, errors: Mapping[Contact, Error] | None = None) -> Jam | None:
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
            found.append(_worst(laid, rows, forces, errors or {}))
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


def _worst(
    laid: Arrangement, rows: Sequence[Contact], forces: np.ndarray, errors: Mapping[Contact, Error]
) -> Jam:
    groups, strays = _by_mate(rows), [errors.get(each, Error()) for each in rows]
    sizes = np.column_stack([np.linalg.norm(forces[:, group], axis=1) for group in groups])
    largest = sizes.max(axis=1, keepdims=True)
    largest[largest < 1e-9] = np.inf
    forces, sizes = forces / largest, sizes / largest
    names = list(dict.fromkeys(name for each in strays for name in each.widths))
    widths = np.array([[each.widths.get(name, 0.0) for name in names] for each in strays])
    means = [c.ideal - laid.offset(c) + stray.mean for c, stray in zip(rows, strays, strict=True)]
    error = abs(forces @ means) + abs(forces @ widths).sum(axis=1)
    room = sizes @ [rows[group[0]].play for group in groups]
    at = int(np.argmax(np.round(error - room, 9)))
    mates = (rows[g[0]].mate.name for g, size in zip(groups, sizes[at], strict=True) if size > 1e-6)
    order = [each.mate.name for each in laid.contacts]
    return Jam(
        (*sorted(set(mates), key=order.index),),
        round(float(error[at]), 9),
        round(float(room[at]), 9),
    )
