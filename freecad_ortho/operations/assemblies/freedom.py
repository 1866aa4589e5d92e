"""How paired components can move: the freedom that they have left, and an exploded view."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from FreeCAD import Vector

from ...document import units
from ...document.protocols import AssemblyObject, ComponentObject
from ...pairing.exploded_view import parting
from ...pairing.mobility import mobility
from ...recompute.assembly import JoinedComponents, bounds_of
from ...storage.assembly import gauge_of
from ...text import listed, tr
from ..up_to_date import current


@dataclass(frozen=True)
class Freedom:
    """How a `component` can still move against the gauge component."""

    component: ComponentObject
    degrees: int
    """Its degrees of freedom, from 0 to 6."""
    slides: tuple[str, ...]
    """The gauge component's axes along which it can slide."""
    turns: tuple[str, ...]
    """Those about which it can turn."""

    @property
    def text(self) -> str:
        """The same in words."""
        ways = [tr("slides along {axes}", axes=listed(self.slides))] if self.slides else []
        ways += [tr("turns about {axes}", axes=listed(self.turns))] if self.turns else []
        return ", ".join(ways) or (tr("moves") if self.degrees else tr("fixed"))


@current
def freedom(gauge: ComponentObject | AssemblyObject) -> list[Freedom]:
    """The `Freedom` of each component that pairs join to the gauge, the nearest first."""
    joined = JoinedComponents(gauge_of(gauge))
    return [
        Freedom(joined.parts[name], count, *(tuple(axis.name for axis in some) for some in axes))
        for name, (count, *axes) in list(mobility(joined.laid).items())[1:]
    ]


@current
def explosion(
    gauge: ComponentObject | AssemblyObject, spread: Any = 1
) -> list[tuple[ComponentObject, Vector]]:
    """An exploded view, as (component, shift) in the gauge component's coordinates.

    `spread` scales the shifts. Nothing moves.
    """
    joined, factor = JoinedComponents(gauge_of(gauge)), units.number(spread)
    boxes = {name: bounds_of(joined.solid(name)) for name in joined.laid.turns}
    moves = parting(joined.laid, boxes)
    return [(joined.parts[name], Vector(*(factor * by).tolist())) for name, by in moves.items()]
