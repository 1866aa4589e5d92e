"""What a block is meant to be, and what the user has accepted. Neither changes the solid."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..document.host import put, value_of
from ..document.properties import INERT, Property, add_properties
from ..document.protocols import BlockObject, OrthoObject
from ..errors import OrthoError
from ..model.feature_classes import CLASSES, feature_class
from ..text import tr, tr_noop

_NO_CLASS = "none"
_GROUP = "Validity"
# An object gets each when it first needs it.
FEATURE_CLASS = Property(
    "FeatureClass",
    "Enumeration",
    _GROUP,
    tr_noop("What the block is meant to be. Ortho warns when it is not"),
    INERT,
    (_NO_CLASS, *CLASSES),
)
MINIMUM_WALL = Property(
    "MinimumWall", "Length", _GROUP, tr_noop("Ortho warns of thinner walls"), INERT
)
ACCEPTED = Property(
    "AcceptedFindings",
    "StringList",
    _GROUP,
    tr_noop("The findings that are as intended, by kind and block numbers"),
    (*INERT, "Hidden"),
)


def checked_class(name: Any, cut: bool) -> str:
    """The name of a class that a block of this nature can have, or "" for None."""
    if name is None:
        return ""
    kind = feature_class(name)
    if kind.cut not in (None, cut):
        advice = tr("Give cut=True.") if kind.cut else tr("It cannot also cut.")
        message = tr("{words} removes material.") if kind.cut else tr("{words} adds material.")
        raise OrthoError(f"{message.format(words=tr(kind.words))} {advice}")
    return kind.name


def declared_class(block: BlockObject) -> str:
    name = getattr(block, FEATURE_CLASS.name, "")
    return name if name in CLASSES else ""


def declare(block: BlockObject, name: str) -> None:
    if name or declared_class(block):
        store(block, FEATURE_CLASS, name or _NO_CLASS)


def finding_key(kind: str, blocks: Iterable[BlockObject]) -> str:
    """How an accepted finding is stored."""
    return " ".join([kind, *(str(block.Number) for block in blocks)])


def stored(obj: OrthoObject, prop: Property, default: Any) -> Any:
    return value_of(obj, prop.name) if hasattr(obj, prop.name) else default


def store(obj: OrthoObject, prop: Property, value: Any) -> None:
    add_properties(obj, [prop])
    if prop.choices and value not in obj.getEnumerationsOfProperty(prop.name):
        setattr(obj, prop.name, list(prop.choices))
    put(obj, prop.name, value)
