"""Finds room on sheets for views that line up with each other, and for all the other blocks."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...model.planes import Point2D
from .blocks import Block
from .formats import SheetFormat
from .graphics import along, grown, middle, moved, offset, overlap, shifted
from .tables import WARNING

Slot = tuple[int, int]
_EDGE = 2.5
_TRIES = ((22.0, 0.5), (14.0, 0.35), (8.0, 0.0))
"""The gap between blocks, and the share of the spare room that is left above and to the left."""


class Wish(NamedTuple):
    group: Mapping[Block, Point2D]
    """Blocks that go as one."""
    place: Point2D
    """In shares of the spare room."""
    gap: float


@dataclass
class Sheet:
    format: SheetFormat
    origins: dict[Block, Point2D] = field(default_factory=dict)

    def put(self, wish: Wish) -> bool:
        """In the nearest place that is free."""
        rects = np.array([shifted(block.rect, at) for block, at in wish.group.items()])
        area = np.array(grown(self.format.area, -_EDGE))
        low, high = area[:2] - rects[:, :2].min(axis=0), area[2:] - rects[:, 2:].max(axis=0)
        if (low > high).any():
            return False
        xs, ys = (np.linspace(low[k], high[k], 121) for k in (0, 1))
        aim = low + (high - low) * wish.place
        costs = (xs[:, None] - aim[0]) ** 2 + (ys[None, :] - aim[1]) ** 2
        taken = [grown(shifted(block.rect, at), wish.gap) for block, at in self.origins.items()]
        for left, bottom, right, top in (*taken, *(grown(r, _EDGE) for r in self.format.reserved)):
            for own in rects:
                across = (xs + own[2] > left) & (xs + own[0] < right)
                costs[np.ix_(across, (ys + own[3] > bottom) & (ys + own[1] < top))] = np.inf
        x, y = divmod(int(np.argmin(costs.round(3))), len(ys))
        if is_free := bool(np.isfinite(costs[x, y])):
            by = float(xs[x]), float(ys[y])
            self.origins |= {block: moved(at, by) for block, at in wish.group.items()}
        return is_free

    def pin(self, places: Mapping[str, Point2D]) -> None:
        """Where the user put them. The others stay, so that nothing jumps."""
        for block in (each for each in self.origins if each.name in places):
            (x, y), (across, up) = places[block.name], self.format.size
            self.origins[block] = offset(middle(block.body), (x * across, y * up))


def _lined_up(core: Mapping[Slot, Block], gap: float) -> dict[Block, Point2D]:
    """Views in one row or column share the component's origin there."""
    origins = {core[0, 0]: (0.0, 0.0)}
    for slot, block in (each for each in core.items() if any(each[0])):
        k, by = int(not slot[0]), 0.0
        # Rows of dimensions may also reach round the corner, to a view that is placed already.
        for other, at in origins.items():
            there = grown(shifted(other.rect, at), gap if other == core[0, 0] else gap / 2)
            if other == core[0, 0] or overlap(there, shifted(block.rect, along(k, by, 0.0))):
                by = there[k + 2] - block.rect[k] if slot[k] > 0 else there[k] - block.rect[k + 2]
        origins[block] = along(k, by, 0.0)
    return origins


def arrange(
    paper: SheetFormat,
    core: Mapping[Slot, Block],
    loose: Sequence[Block],
    texts: Sequence[Block],
    most_sheets: int,
) -> list[Sheet] | None:
    """The `texts` go by the title block. What finds no room goes on a further sheet."""
    notes = [Wish({each: (0, 0)}, (float(each.name == WARNING), 0), 4.0) for each in texts]
    for count in dict.fromkeys((1, most_sheets)):
        for gap, share in _TRIES if count == 1 else _TRIES[1:]:
            views = Wish(_lined_up(core, gap), (share / (1 + bool(loose)), 1 - share), gap / 2)
            largest = sorted(loose, key=_area, reverse=True)
            rest = [Wish({each: (0, 0)}, (0.85, 0.7), gap * 0.75) for each in largest]
            for order in ([*notes, views, *rest], [views, *rest, *notes]):
                sheets = [Sheet(paper)]
                if all(_put(sheets, 1 if each is views else count, each) for each in order):
                    return sheets
    return None


def _area(block: Block) -> float:
    return (block.rect[2] - block.rect[0]) * (block.rect[3] - block.rect[1])


def _put(sheets: list[Sheet], most: int, wish: Wish) -> bool:
    if any(sheet.put(wish) for sheet in sheets[:most]):
        return True
    sheets.append(Sheet(sheets[0].format))
    return len(sheets) <= most and sheets[-1].put(wish._replace(place=(0.1, 0.9)))
