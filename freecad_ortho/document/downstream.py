"""Native solids that are built on another solid and take its place, such as a Body with fillets."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import FreeCAD

from ..errors import OrthoError
from ..text import either, tr
from .host import is_touched
from .protocols import NativeObject
from .roles import Role
from .structure import holder, role

_WORKS_ON = ("BaseFeature", "Base", "Shapes", "Objects", "Source", "Faces")
"""The properties by which a feature names the solid that it works on."""
_TOOLS = ("Tool", "Tools", "Links", "Group")
"""Those by which it names solids that it uses up."""


def finishings(solid: NativeObject) -> list[NativeObject]:
    """The last solids that are made from this one, shown or not, or else the solid itself."""
    later = (each for user in _users(solid, _WORKS_ON) for each in finishings(user))
    return list(dict.fromkeys(later)) or [solid]


def finished(solid: NativeObject) -> NativeObject:
    """The one last solid that is made from it. Refused if there are several."""
    first, *others = finishings(solid)
    if others:
        names = either(each.Label for each in (first, *others))
        raise OrthoError(
            tr(
                "{label} is finished in more than one way. Select {names}.",
                label=solid.Label,
                names=names,
            )
        )
    return first


def used_up_by(solid: NativeObject) -> list[NativeObject]:
    """The solids that it has become part of, or that it has cut."""
    blocks = (each for each in solid.InList if role(each) == Role.BLOCK)
    parts = (holder(each) for each in blocks if getattr(each, "Source", None) == solid)
    return [*_users(solid, (*_WORKS_ON, *_TOOLS)), *filter(None, parts)]


def is_native(obj: NativeObject) -> bool:
    return bool(obj.isDerivedFrom("Part::Feature") and not role(obj))


def whole(obj: NativeObject) -> NativeObject:
    """A PartDesign feature's Body."""
    group = obj.getParentGeoFeatureGroup()
    return group if group is not None and group.isDerivedFrom("PartDesign::Body") else obj


def _users(solid: NativeObject, props: Sequence[str]) -> list[NativeObject]:
    found = (
        whole(user)
        for user in solid.InList
        if is_native(user) and not _only_copies(user)
        if any(_names(getattr(user, prop, None), solid) for prop in props)
    )
    # One that has failed has no solid, and must not be passed over for that.
    return [
        each
        for each in dict.fromkeys(found)
        if each != solid and (each.Shape.Solids or not each.isValid() or is_touched(each))
    ]


def _names(value: Any, solid: NativeObject) -> bool:
    if isinstance(value, list | tuple):
        return any(_names(each, solid) for each in value)
    return isinstance(value, FreeCAD.DocumentObject) and value == solid


def _only_copies(user: NativeObject) -> bool:
    """A clone, as a CAM job makes, an array or a mirror image leaves its original a part."""
    if user.isDerivedFrom("PartDesign::FeatureBase"):
        body = whole(user)
        return body == user or (body.BaseFeature is None and body.Tip == user)
    kind = str(getattr(getattr(user, "Proxy", None), "Type", ""))
    is_copy = kind == "Clone" or kind.endswith("Array") or hasattr(user, "PathResource")
    return is_copy or bool(user.isDerivedFrom("Part::Mirroring"))
