"""A user's changes to a drawing's views and paper."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ...dimensioning.drafting.layout_edits import LayoutEdits, parse_edits, section_name
from ...dimensioning.drafting.projections import PICTURE, VIEWS, principal_views
from ...document.host import is_touched, put, undo_step
from ...document.protocols import DrawingObject, NativeObject
from ...document.roles import Role
from ...document.structure import expect, role
from ...errors import OrthoError
from ...model.planes import FACES, Axis
from ...recompute.scheme import resolve
from ...storage.drawing import placed
from ...storage.scheme import key_of
from ...text import either, listed, tr
from ..up_to_date import check_sound, recompute
from .create import check_drawn, show
from .layout import draft, options_of
from .template import check_template, use_template


def drawing_views(drawing: DrawingObject) -> dict[str, NativeObject]:
    """A drawing's TechDraw views, by their titles, such as "Front", "Section A-A" or "Picture".

    A view, dimension or note that is moved, by the mouse or by its `X` and `Y`, stays there.
    """
    check_drawn(drawing)
    items = placed(drawing).items
    return {items[v.Name]["title"]: v for v in drawing.Views if "title" in items.get(v.Name, ())}


def add_view(drawing: DrawingObject, side: str) -> NativeObject:
    """Add the "front", "top", "right", "left", "bottom" or "rear" view, and give it.

    "picture" brings back the pictorial view, where there is room for it.
    """
    if not (isinstance(side, str) and side.lower() in (*VIEWS, PICTURE)):
        raise OrthoError(tr("A view is {sides}.", sides=either((*VIEWS, PICTURE))))
    return _added(drawing, side.lower())


def add_section(drawing: DrawingObject, plane: Any, seen_from: str | None = None) -> NativeObject:
    """Add a full section through a plane of a block, such as (hole, "XMid"), and give its view.

    It follows that plane. `seen_from` is the side that is cut away, such as "XMax".
    """
    if role(expect(drawing, Role.DRAWING).Scheme) != Role.SCHEME:
        raise OrthoError(tr("Only the drawing of a part takes a section."))
    check_drawn(drawing)
    resolved, key = resolve(drawing.Scheme), key_of(drawing.Scheme, plane)
    site = resolved.part_planes.site(key)
    if site is None or site.direction not in Axis.__members__:
        raise OrthoError(tr("A section goes through a plane that is square to X, Y or Z."))
    views = principal_views(drawing.Projection)
    sides = [str(each.toward) for each in views if each.along.name == site.direction]
    if seen_from not in (None, *sides):
        raise OrthoError(tr("That section is seen from {sides}.", sides=either(sides)))
    return _added(drawing, section_name(FACES[seen_from or sides[0]], key))


def _added(drawing: DrawingObject, name: str) -> NativeObject:
    check_drawn(drawing)
    old = parse_edits(drawing.Edits)
    added = tuple(dict.fromkeys((*old.added, *([name] if name != PICTURE else []))))
    edits = replace(old, added=added, dropped=tuple(each for each in old.dropped if each != name))
    _change(drawing, edits, tr("Add view"), name)
    return next(view for view in drawing.Views if placed(drawing).items[view.Name]["id"] == name)


def remove_view(drawing: DrawingObject, view: Any) -> None:
    """Take away a view, a section or a detail: one of `drawing_views`, or its title.

    Its dimensions go to the other views. `check_drawing` tells of those that then read badly.
    """
    views = drawing_views(drawing)
    named = view.lower() if isinstance(view, str) else view
    found = next((each for title, each in views.items() if named in (title.lower(), each)), None)
    if found is None:
        message = tr("{label} has the views {views}.", label=drawing.Label, views=listed(views))
        raise OrthoError(message)
    name = placed(drawing).items[found.Name]["id"]
    if name == PICTURE and role(drawing.Scheme) == Role.ASSEMBLY:
        raise OrthoError(tr("That picture has the balloons, and must stay."))
    _change(drawing, parse_edits(drawing.Edits).without(name), tr("Remove view"))


def reset_layout(drawing: DrawingObject) -> None:
    """Forget the views that you added or removed, and all that you moved."""
    recompute(expect(drawing, Role.DRAWING).Document)
    check_sound(drawing.Scheme)
    _change(drawing, LayoutEdits(), tr("Reset layout"))


def set_template(drawing: DrawingObject, path: Any) -> None:
    """Use a TechDraw template of your own, an SVG file. None goes back to Ortho's."""
    check_drawn(drawing)
    template = None if path is None else check_template(path)
    draft(drawing.Scheme, options_of(drawing)._replace(template=template))
    with undo_step(drawing.Document, tr("Change template")):
        use_template(drawing.Page, path)
        drawing.Proxy.update(drawing)


def _change(drawing: DrawingObject, edits: LayoutEdits, step: str, needed: str = "") -> None:
    drafted = draft(drawing.Scheme, options_of(drawing, edits))
    if needed and not any(b.name == needed for s in drafted.layout.sheets for b in s.origins):
        if needed == PICTURE:
            raise OrthoError(tr("There is no room for a picture. Take larger paper."))
        raise OrthoError(tr("That plane does not cut the part."))
    was_clean = drawing.isValid() and not is_touched(drawing)
    with undo_step(drawing.Document, step):
        put(drawing, "Edits", edits.as_text())
        show(drawing, drafted)
    if was_clean:
        drawing.purgeTouched()
