"""The line that shows a pair, and the shifts of an exploded view. They touch no document."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from FreeCAD import Vector
from pivy import coin

from ..document.host import global_placement
from ..document.protocols import ComponentObject, Document, PairObject
from ..document.roles import Role
from ..document.structure import holder, role
from ..model.planes import FACES
from ..pairing.catalogue import FACE
from ..storage.block import box_of
from ..storage.pair import pairs_in
from . import scene

PAIR_COLOUR: scene.Colour = (0.95, 0.25, 0.45)
_shifts: dict[str, tuple[Vector, scene.SceneBranch]] = {}
"""By component: how far it is drawn from its place, and the node that does that."""


def shown_at(part: ComponentObject, own: Iterable[float]) -> Sequence[float]:
    """Where a point of a component is drawn, in the document's coordinates."""
    point = global_placement(part).multVec(Vector(*own))
    return tuple(point + _shifts[part.FullName][0] if part.FullName in _shifts else point)


def line_of(pair: PairObject) -> list[Sequence[float]]:
    """From the middle of one feature to that of the other. Empty if one is gone."""
    points = []
    for block, end in ((pair.Inner, pair.InnerEnd), (pair.Outer, pair.OuterEnd)):
        if role(block) != Role.BLOCK or (part := holder(block)) is None:
            return []
        middle = [span.mid for span in box_of(block)]
        if pair.Form == FACE and (place := FACES.get(end)):
            middle[place.axis] = box_of(block)[place.axis].at(place.side)
        points.append(shown_at(part, middle))
    return points


def shift(moves: Iterable[tuple[ComponentObject, Vector]]) -> None:
    """Draw these components so far from their places, and all others in theirs."""
    for _, graft in _shifts.values():
        graft.remove()
    _shifts.clear()
    for part, by in moves:
        node = coin.SoTranslation()
        container = global_placement(part) * part.Placement.inverse()
        node.translation.setValue(*container.Rotation.inverted().multVec(by))
        _shifts[part.FullName] = by, scene.SceneBranch(part.ViewObject.RootNode, node, first=True)


def renew_lines(doc: Document) -> None:
    """Have each pair's view provider draw its line again."""
    for pair in pairs_in(doc):
        view: Any = getattr(pair.ViewObject, "Proxy", None)
        if hasattr(view, "renew"):
            view.renew()
