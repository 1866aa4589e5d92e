"""An assembly's sheet: pictures with balloons, its overall sizes, and the parts list."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ...model.planes import Point2D
from ...text import tr
from .arrangement import Slot
from .balloon_spots import spots
from .blocks import Block, Label
from .graphics import Arc, Text, heading, middle, moved, offset, step
from .layout import ISOMETRIC, Blocks, Directions, Fault, Options, Picture, picture_block
from .obstacles import Obstacles
from .projections import FRONT, PICTURE, TITLES, VIEWS, unit_vector
from .rows import Foot, Rows, Span, spread
from .tables import table_blocks
from .title_fields import capitals
from .view import CAPTION, offsets_in

_PICTURES = {PICTURE: ISOMETRIC, "behind": ((*(-each for each in ISOMETRIC[0]),), ISOMETRIC[1])}
_BALLOON = 4.5


class Item(NamedTuple):
    """A row of the parts list."""

    name: str
    """It lasts through edits."""
    label: str
    quantity: int
    material: str
    number: str
    """That of its own drawing."""
    triangles: np.ndarray
    """Those of all its solids, where they are assembled."""


class AssemblyViews:
    def __init__(
        self, items: Sequence[Item], picture: Picture, options: Options, problems: Sequence[str]
    ) -> None:
        self._items, self._picture, self._options = items, picture, options
        meshes, edits = [each.triangles for each in items], options.edits
        self.size: list[float] = np.ptp(np.vstack(meshes).reshape(-1, 3), axis=0).tolist()
        self.least_scale, self.general, self.notes = 45 / max(self.size), "", list[str]()
        self.picture: Picture | None = None
        self.quotes: list[str] = []
        self.warnings = [tr("NOT FOR MANUFACTURE: the assembly has faults")] * bool(problems)
        self.faults = [Fault("scheme_fault", each) for each in problems]
        self._spots: dict[str, dict[int, Point2D]] = {}
        left = set(range(len(items)))
        for name, directions in _PICTURES.items():
            seen = (
                spots(meshes, directions)
                if left and (name == PICTURE or name not in edits.dropped)
                else {}
            )
            if own := {at: dot for at, dot in seen.items() if at in left}:
                self._spots[name], left = own, left - set(own)
        for at in sorted(left):
            self._spots[PICTURE][at] = spots([meshes[at]], ISOMETRIC)[0]
            self.notes.append(tr("Item {number} is hidden by the others.", number=at + 1))
        sides = dict.fromkeys(("front", "top", *edits.added))
        self._sides = [name for name in sides if name in VIEWS and name not in edits.dropped]
        self.most_aligned = max(1, len(self._sides))
        self.blocks: Callable[[float, int], Blocks] = cache(self._blocks)

    def _blocks(self, scale: float, aligned: int) -> Blocks:
        core: dict[Slot, Block] = {}
        loose = [
            self._with_balloons(*each, _PICTURES[each[0]], scale) for each in self._spots.items()
        ]
        said: set[int] = set()
        for name in self._sides:
            block = self._side(name, scale, said)
            slot = FRONT.slot(VIEWS[name], self._options.projection)
            if slot and (core or slot == (0, 0)) and len(core) < aligned:
                core[slot] = block
                continue
            left, bottom, right, top = block.rect
            block.drawn.texts.append(
                Text(capitals(block.title), ((left + right) / 2, top + 5), size=CAPTION)
            )
            block.rect = left, bottom, right, top + 8
            loose.append(block)
        header = [tr("Item"), tr("Qty"), tr("Name"), tr("Drawing no."), tr("Material")]
        rows = [
            [str(number), str(each.quantity), each.label, each.number, each.material]
            for number, each in enumerate(self._items, 1)
        ]
        loose += table_blocks("parts", tr("Parts list"), list(map(capitals, header)), rows)
        return (core, loose) if core else ({(0, 0): loose[0]}, loose[1:])

    def _side(self, name: str, scale: float, said: set[int]) -> Block:
        """With those of the overall sizes that are not `said` yet."""
        direction = FRONT.beside(VIEWS[name])
        right, up = map(unit_vector, direction[:2])
        block = picture_block(name, self._picture, (right, up), scale)
        assert block.image is not None
        block.title, obstacles, unit = tr(TITLES[name]), Obstacles(block.rect), self._options.unit
        dots, spans = np.array(block.image.outline.dots()), []
        for k in (k for k in (0, 1) if direction[k].axis not in said):
            said.add(direction[k].axis)
            feet = []
            for at in (block.rect[k], block.rect[k + 2]):
                across = dots[np.abs(dots[:, k] - at) < 1e-3, 1 - k]
                feet.append(Foot(at, [(float(across.min()), float(across.max()))]))
            words = f"({unit.size_text(round((feet[1].at - feet[0].at) / scale, 2))})"
            spans.append(Span(f"overall {k}", k, (feet[0], feet[1]), words))
        offsets = offsets_in(name, self._options.edits.offsets)
        Rows(block, obstacles, scale, bool(unit.least), offsets).add(spans)
        block.rect = obstacles.extent
        return block

    def _with_balloons(
        self, name: str, found: Mapping[int, Point2D], directions: Directions, scale: float
    ) -> Block:
        """In a column on each side, in the order of their parts, so that few leaders cross."""
        block = picture_block(name, self._picture, directions, scale)
        block.title = block.title if name == PICTURE else tr("Picture from behind")
        (left, bottom, right, top), offsets = (
            block.rect,
            offsets_in(name, self._options.edits.offsets),
        )
        dots = {at: (x * scale, y * scale) for at, (x, y) in found.items()}
        for x, is_right in ((left - 12, False), (right + 12, True)):
            own = [at for at, dot in dots.items() if (dot[0] > middle(block.body)[0]) == is_right]
            own.sort(key=lambda at: dots[at][1])
            heights = spread([dots[at][1] + 7 for at in own], [2 * _BALLOON + 2] * len(own))
            for at, y in zip(own, heights, strict=True):
                key, spot = self._items[at].name, dots[at]
                centre = moved(spot, by := offsets.get(key) or offset(spot, (x, y)))
                block.drawn.arcs += [
                    Arc(centre, _BALLOON),
                    *(Arc(spot, r) for r in (0.15, 0.35, 0.55)),
                ]
                block.drawn.line(spot, step(centre, heading(centre, spot), _BALLOON))
                block.labels.append(Label(key, Text(str(at + 1), centre), by))
                bottom, top = min(bottom, y - _BALLOON), max(top, y + _BALLOON)
        block.rect = left - 12 - _BALLOON, bottom, right + 12 + _BALLOON, top
        return block
