"""A link as the document stores it, and the label that says what it does."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..document.host import put, value_of
from ..document.properties import FIXED, INTERNAL_RESULT, Property
from ..document.protocols import AnyObject, LengthLinkObject, LinkObject, OrthoObject
from ..document.roles import Role
from ..document.structure import ends
from ..model.links import KINDS, OFFSET, LinkSpec
from ..model.planes import PLACES
from ..text import tr, tr_noop


def relabel(link: LinkObject | LengthLinkObject) -> None:
    if all(ends(link)) and link.AutomaticLabel in ("", link.Label):
        put(link, "Label", _description(link))
        # FreeCAD may have added a number to keep the label unique.
        put(link, "AutomaticLabel", link.Label)


def _description(link: AnyObject) -> str:
    base, block = (end.Label for end in ends(link))
    if link.OrthoType != Role.LINK:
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


AUTOMATIC_LABEL = Property(
    "AutomaticLabel", "String", "Ortho", tr_noop("The label that Ortho gave it"), INTERNAL_RESULT
)


PROPERTIES = (
    Property("Base", "LinkGlobal", "Link", tr_noop("The block whose planes name the link")),
    Property("Block", "LinkGlobal", "Link", tr_noop("The other block"), FIXED),
    Property("Kind", "Enumeration", "Link", tr_noop("Which planes it ties"), (), tuple(KINDS)),
    Property("BasePlane", "Enumeration", "Link", tr_noop("The base's plane"), (), tuple(PLACES)),
    Property("Flush", "StringList", "Link", tr_noop("The sides that are flush")),
    Property(
        "OwnPlane", "Enumeration", "Link", tr_noop("The other block's plane"), (), tuple(PLACES)
    ),
    Property("Distance", "Distance", "Link", tr_noop("From the base's plane to the other's")),
    AUTOMATIC_LABEL,
)


def what_applies(link: LinkObject) -> set[str]:
    """The properties that its kind uses."""
    own = {"OwnPlane", "Distance"} if link.Kind == OFFSET else {"Flush"}
    return {"Base", "Block", "Kind", "BasePlane", *own}


def show_what_applies(link: LinkObject) -> None:
    shown = what_applies(link) - (set() if KINDS[link.Kind].flush else {"Flush"})
    for prop in ("Flush", "OwnPlane", "Distance"):
        link.setEditorMode(prop, [] if prop in shown else ["Hidden"])


Values = Mapping[tuple[str, str], Any]
"""Property values by object name and property, to use instead of those in the document."""


def spec_of(link: LinkObject, values: Values | None = None) -> LinkSpec:
    def get(prop: str) -> Any:
        return pending_value(link, prop, values or {})

    kind, plane = get("Kind"), PLACES[get("BasePlane")]
    if kind == OFFSET:
        return LinkSpec(kind, plane, (), PLACES[get("OwnPlane")], get("Distance"))
    return LinkSpec(kind, plane, tuple(PLACES[name] for name in get("Flush")))


def spec_properties(spec: LinkSpec) -> dict[str, Any]:
    return {
        "Kind": spec.kind,
        "BasePlane": str(spec.plane),
        "Flush": [str(place) for place in spec.flush],
        "OwnPlane": str(spec.own or spec.plane),
        "Distance": spec.distance,
    }


def pending_value(obj: OrthoObject, prop: str, values: Values) -> Any:
    if values and (obj.Name, prop) in values:
        return values[obj.Name, prop]
    return value_of(obj, prop)
