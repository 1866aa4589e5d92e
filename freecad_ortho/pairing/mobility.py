"""The freedom that pairs leave, from the small motions that all their contacts allow together."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..model.planes import AXES, Axis
from .catalogue import FORMS
from .mates import Contact, Hold
from .placement import Arrangement

_ZERO = 1e-7


class Mobility(NamedTuple):
    degrees: int
    slides: tuple[Axis, ...]
    turns: tuple[Axis, ...]


def spot(laid: Arrangement, contact: Contact) -> np.ndarray:
    """The middle of a pair's inner half."""
    inner = contact.mate.inner
    return laid.point(inner.part, [span.mid for span in inner.box])


def entry(laid: Arrangement, contact: Contact) -> Axis:
    inner = contact.mate.inner
    return laid.turns[inner.part].axes[inner.axis]


def mobility(laid: Arrangement) -> dict[str, Mobility]:
    """Of each component against the gauge component."""
    column = {part: 6 * at for at, part in enumerate(laid.turns)}
    size = max((float(abs(spot(laid, each)).max()) for each in laid.contacts), default=0) or 1
    rows = list(np.eye(6, 6 * len(column)))
    for contact in laid.contacts:
        for wrench in _wrenches(laid, contact, size):
            rows.append(np.zeros(6 * len(column)))
            for part, sign in zip(contact.mate.parts, (-1, 1), strict=True):
                rows[-1][column[part] : column[part] + 6] = sign * wrench
    _, values, ways = np.linalg.svd(np.array(rows))
    motions = ways[int((values > _ZERO).sum()) :]
    return {part: _described(motions[:, at : at + 6]) for part, at in column.items()}


def _wrenches(laid: Arrangement, contact: Contact, size: float) -> Iterator[np.ndarray]:
    """The forces and moments that a contact can bear."""
    unit, mate, along = np.eye(3), contact.mate, entry(laid, contact)
    if contact.hold is Hold.LOOSE:
        return
    force = unit[contact.axis]
    yield np.concatenate([force, np.cross(spot(laid, contact) / size, force)])
    if contact.axis == along:
        moments = list(along.others)
    else:
        # A pin's flank stops one tilt. A flat flank also stops the turn about the way in.
        has_flank = FORMS[mate.form].inner.has_width
        moments = [axis for axis in contact.axis.others if has_flank or axis != along]
    yield from (np.concatenate([np.zeros(3), unit[axis]]) for axis in moments)


def _described(motions: np.ndarray) -> Mobility:
    """Each row is a shift, then a turn."""

    def rank(rows: np.ndarray) -> int:
        return int(np.linalg.matrix_rank(rows, _ZERO)) if rows.size else 0

    count = rank(motions)
    slides = (a for a in AXES if rank(np.vstack([motions, np.eye(6)[a]])) == count)
    turns = (a for a in AXES if rank(motions[:, 3 + a : 4 + a]))
    return Mobility(count, tuple(slides), tuple(turns))
