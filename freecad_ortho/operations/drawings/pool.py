"""The objects of a drawing's pages, which are used again and never deleted.

Deleting one outside an undo step would open one, and 0.20.2 deletes again, at every later
recompute, whatever has the name of one that was deleted in a recompute.
"""

from __future__ import annotations

from collections.abc import Sequence

from ...document.host import exists, put
from ...document.protocols import DrawingObject, NativeObject
from ...storage.drawing import POOLS, placed


def forget_lost(drawing: DrawingObject) -> None:
    """An undo past a recompute that was no undo step can take away what that one had listed."""
    for prop in (*POOLS, "Spares"):
        put(drawing, prop, list(filter(exists, getattr(drawing, prop))))


def take(
    drawing: DrawingObject, prop: str, wanted: Sequence[tuple[str, str]]
) -> list[NativeObject]:
    """An object for each (key, kind). One that had that key last time has it again.

    The kind is a dimension's Type, which it keeps for life: undoing a change would reset its text.
    """
    spares = [each for each in drawing.Spares if each.TypeId == POOLS[prop]]
    left = {each.Name: each for each in (*getattr(drawing, prop), *spares)}
    names = {item["id"]: name for name, item in placed(drawing).items.items() if name in left}
    used: list[NativeObject] = [
        left.pop(names[key]) if names.get(key) in left and _is(left[names[key]], kind) else None
        for key, kind in wanted
    ]
    for at, (_, kind) in enumerate(wanted):
        if used[at] is None:
            name = next((name for name, each in left.items() if _is(each, kind)), None)
            used[at] = left.pop(name) if name else _new(drawing, prop, kind)
    put(drawing, prop, used)
    others = [each for each in drawing.Spares if each.TypeId != POOLS[prop]]
    if set(left) != {each.Name for each in spares}:
        drawing.Spares = [*others, *left.values()]
    for item in left.values():
        put(item, "Visibility", False)
    return used


def _is(item: NativeObject, kind: str) -> bool:
    return not kind or item.Type == kind


def _new(drawing: DrawingObject, prop: str, kind: str) -> NativeObject:
    item = drawing.Document.addObject(POOLS[prop], "Ortho" + prop[:-1])
    if kind:
        item.Type, item.Arbitrary = kind, True
    return item
