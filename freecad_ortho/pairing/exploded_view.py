"""An exploded view: each component leaves the one that carries it, the way that it went on."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from .placement import Arrangement

_AIR = 0.25
"""The space between two components, as a share of the assembly's size."""


def parting(laid: Arrangement, bounds: Mapping[str, np.ndarray]) -> dict[str, np.ndarray]:
    """How far each component moves. `bounds` has its lowest and highest corner, as assembled."""
    air = _AIR * float(np.ptp(np.vstack(list(bounds.values())), axis=0).max())
    moves = {next(iter(laid.turns)): np.zeros(3)}
    for part in list(laid.turns)[1:]:
        own = (c for c in laid.contacts if c.way and part in c.mate.parts)
        contact = next((c for c in own if moves.keys() & set(c.mate.parts)), None)
        axis, way, move = 2, 1, np.zeros(3)
        if contact is not None:
            inner, outer = contact.mate.parts
            axis, way = contact.axis, contact.way * (1 if part == outer else -1)
            move = moves[inner if part == outer else outer].copy()
        # Clear of all that it would pass over.
        mine, across = bounds[part] + move, np.arange(3) != axis
        for box in [bounds[other] + by for other, by in moves.items()]:
            if (np.minimum(box[1], mine[1]) > np.maximum(box[0], mine[0]))[across].all():
                gap = min(way * mine[:, axis]) - max(way * box[:, axis])
                mine[:, axis] += way * max(0.0, air - gap)
        if contact is not None and not (mine - bounds[part] - move).any():
            mine[:, axis] += way * air
        moves[part] = mine[0] - bounds[part][0]
    return moves
