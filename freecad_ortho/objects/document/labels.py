"""Labels that say what a link does, kept current until the user gives one of their own."""

from __future__ import annotations

from ...model.links import KINDS, OFFSET
from ...text import tr
from .host import Object, put
from .structure import LINK, ends


def relabel(link: Object) -> None:
    if all(ends(link)) and link.AutomaticLabel in ("", link.Label):
        put(link, "Label", _description(link))
        # FreeCAD may have added a number to keep the label unique.
        put(link, "AutomaticLabel", link.Label)


def _description(link: Object) -> str:
    base, block = (end.Label for end in ends(link))
    if link.OrthoType != LINK:
        return tr(
            "{target} {own} follows {source} {axis}",
            target=block,
            own=link.TargetAxis,
            source=base,
            axis=link.SourceAxis,
        )
    words = {"block": block, "base": base, "plane": link.BasePlane}
    if link.Kind == OFFSET:
        return tr("{block} {own} from {base} {plane}", own=link.OwnPlane, **words)
    kind = tr(KINDS[link.Kind].title).lower()
    return tr("{block} on {base} {plane}, {kind}", kind=kind, **words)
