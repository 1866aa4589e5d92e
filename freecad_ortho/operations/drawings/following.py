"""Keeps what a user does by hand on a drawing's TechDraw page, as edits of its layout."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ...dimensioning.drafting.layout_edits import LayoutEdits, parse_edits
from ...dimensioning.drafting.projections import PICTURE
from ...document.events import Event, Stage, subscribe
from ...document.host import internal_write, is_internal_write, is_replaying, put
from ...document.protocols import Document, DrawingObject, NativeObject
from ...document.roles import Role
from ...document.structure import all_in, is_newer
from ...errors import OrthoError
from ...storage.drawing import has_page, placed
from .create import is_stale


def _owner(item: NativeObject) -> tuple[DrawingObject, dict[str, Any]] | None:
    is_native = not is_internal_write() and item.TypeId.startswith("TechDraw::")
    if not is_native or is_replaying(item.Document):
        return None
    for drawing in all_in(item.Document, Role.DRAWING):
        is_live = not is_newer(drawing) and has_page(drawing) and drawing.Follows
        if is_live and (record := placed(drawing).items.get(item.Name)):
            return drawing, record
    return None


def _keep(drawing: DrawingObject, edits: LayoutEdits) -> None:
    with internal_write():
        put(drawing, "Edits", edits.as_text())


@subscribe(Stage.RECOMPUTE, Event.CHANGED)
def _changed(item: NativeObject, prop: str) -> None:
    if prop not in ("X", "Y", "Scale") or not (found := _owner(item)) or "at" not in found[1]:
        return
    drawing, record = found
    if prop != "Scale":
        # The next recompute tells of a damaged layout.
        with suppress(OrthoError):
            _moved(drawing, item, record)
    elif "scale" in record and not math.isclose(item.Scale, record["scale"]):
        if record["id"] != PICTURE and not record["id"].startswith("detail "):
            with internal_write():
                put(drawing, "Scale", item.Scale)
        drawing.touch()


def _moved(drawing: DrawingObject, item: NativeObject, record: dict[str, Any]) -> None:
    by = [now.Value - was for now, was in zip((item.X, item.Y), record["at"], strict=True)]
    x, y = (round(was + each, 4) for was, each in zip(record["was"], by, strict=True))
    edits = parse_edits(drawing.Edits)
    is_known = record.get("place") in edits.places or record.get("offset") in edits.offsets
    if max(map(abs, by)) < 0.01 and not is_known:
        return
    if "place" in record:
        share = round(x / record["size"][0], 7), round(y / record["size"][1], 7)
        _keep(drawing, replace(edits, places={**edits.places, record["place"]: share}))
    else:
        _keep(drawing, replace(edits, offsets={**edits.offsets, record["offset"]: (x, y)}))


@subscribe(Stage.RECOMPUTE, Event.OBJECT_DELETED)
def _deleted(item: NativeObject) -> None:
    """A view stays away. Anything else is needed, and comes back."""
    if found := _owner(item):
        drawing, record = found
        drawing.touch()
        with suppress(OrthoError):
            if "title" in record:
                _keep(drawing, parse_edits(drawing.Edits).without(record["id"]))


@subscribe(Stage.RECOMPUTE, Event.BEFORE_RECOMPUTE, Event.RECOMPUTED)
def _mark_stale(doc: Document) -> None:
    touch_stale(doc)


def touch_stale(doc: Document) -> bool:
    """Have the drawings drawn again that are out of date, and tell whether there were any."""
    drawn = (each for each in all_in(doc, Role.DRAWING) if not is_newer(each) and each.isValid())
    stale = [each for each in drawn if each.Placed and is_stale(each)]
    for drawing in stale:
        drawing.touch()
    return bool(stale)
