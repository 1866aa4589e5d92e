"""What a drawing's title block says."""

from __future__ import annotations

import datetime
from typing import Any

from ...dimensioning.drafting.title_fields import TYPED, one_line
from ...document.compat.material import material_name
from ...document.host import put, undo_step
from ...document.protocols import ComponentObject, DrawingObject
from ...document.roles import Role
from ...document.structure import expect
from ...errors import OrthoError
from ...text import listed, tr
from ..up_to_date import check_sound, recompute
from .template import fill, model_texts, pages_of, typed_texts

_LONGEST = 200


def set_title(drawing: DrawingObject, **fields: Any) -> None:
    """Fill fields of the title block. None leaves a field, and "" gives it back to the model.

    They are `title`, `subtitle`, `number`, `revision`, `material`, `finish`, `owner`, `author`,
    `approver`, `date`, `document_type` and `status`.
    """
    title = dict(expect(drawing, Role.DRAWING).Title)
    for name, value in fields.items():
        if name not in TYPED:
            raise OrthoError(
                tr(
                    "{name} is not a field that can be filled. Those are {names}.",
                    name=name,
                    names=listed(TYPED),
                )
            )
        if value is None:
            continue
        if words := _words(name, value):
            title[name] = words
        else:
            title.pop(name, None)
    dropped = "" if "owner" in title else drawing.Title.get("owner", "")
    with undo_step(drawing.Document, tr("Change title block")):
        put(drawing, "Title", title)
        for page in pages_of(drawing):
            fill(drawing, page, dropped)


def _words(name: str, value: Any) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | datetime.date):
        raise OrthoError(
            tr("{name} must be text, and {value} is not.", name=name, value=repr(value)[:40])
        )
    words = one_line(value.isoformat()[:10] if isinstance(value, datetime.date) else str(value))
    if len(words) > _LONGEST:
        raise OrthoError(
            tr(
                "{name} has room for {count} letters. Put the rest in a note.",
                name=name,
                count=_LONGEST,
            )
        )
    return words


def title_fields(drawing: DrawingObject) -> dict[str, str]:
    """What the first sheet's title block says, by the names of `set_title`.

    It also has `scale`, `sheet`, `paper`, `units`, `general` and `projection`.
    """
    recompute(expect(drawing, Role.DRAWING).Document)
    check_sound(drawing)
    if not model_texts(drawing.Page):
        # One from an earlier Ortho, which has not been drawn since.
        drawing.touch()
        recompute(drawing.Document)
    return {**dict.fromkeys(TYPED, ""), **model_texts(drawing.Page), **typed_texts(drawing)}


def material_of(part: ComponentObject) -> str:
    """The name of its FreeCAD material, or "". Before FreeCAD 1.0 a solid has none."""
    return material_name(part)
