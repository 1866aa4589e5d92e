"""What marks a block as a pattern's copy: its pattern, its original and its place."""

from __future__ import annotations

from typing import Any, NamedTuple

from ..document.host import put
from ..document.properties import FIXED, INTERNAL, Property, add_properties
from ..document.protocols import BlockObject, PatternObject
from ..errors import OrthoError
from ..text import tr, tr_noop

PROPERTIES = (
    Property("Pattern", "LinkGlobal", "Pattern", tr_noop("The pattern that made it"), FIXED),
    Property("Original", "LinkGlobal", "Pattern", tr_noop("The block that it copies"), FIXED),
    Property("Instance", "IntegerList", "Ortho", tr_noop("Its place in the pattern"), INTERNAL),
    Property("Mirrored", "String", "Ortho", tr_noop("The axes on which it is mirrored"), INTERNAL),
    Property(
        "Spare", "Bool", "Ortho", tr_noop("Whether its pattern has no place for it"), INTERNAL
    ),
)


class Instance(NamedTuple):
    """A copy's place in its pattern. One that was pasted alone has no pattern and no original."""

    pattern: PatternObject | None = None
    original: BlockObject | None = None
    place: tuple[int, ...] = ()
    """Its index in each row."""
    mirrored: str = ""
    """The names of the axes on which its shape is mirrored."""
    is_spare: bool = False
    """Whether a count has left it over, until the next edit deletes it."""


def read(block: Any) -> Instance | None:
    """None for any object that is no copy, and never was."""
    if not hasattr(block, "Pattern"):
        return None
    return Instance(block.Pattern, block.Original, (*block.Instance,), block.Mirrored, block.Spare)


def write(block: BlockObject, instance: Instance) -> None:
    add_properties(block, PROPERTIES)
    for prop, value in zip(PROPERTIES, instance, strict=True):
        put(block, prop.name, list(value) if isinstance(value, tuple) else value)


def instance_of(copy: BlockObject) -> Instance:
    return read(copy) or Instance()


def pattern_of(block: BlockObject) -> PatternObject | None:
    """The pattern that made a block."""
    pattern = getattr(block, "Pattern", None)
    return pattern if pattern is not None and block.Original is not None else None


def leave_pattern(block: BlockObject) -> None:
    """For a copy that was pasted without its pattern, which would otherwise claim it."""
    if pattern_of(block) is not None:
        write(block, Instance(mirrored=instance_of(block).mirrored))


def would_return(pattern: PatternObject, block: BlockObject) -> OrthoError:
    """Why a copy cannot be deleted alone."""
    words = {"label": block.Label, "pattern": pattern.Label}
    return OrthoError(tr("{pattern} would make {label} again. Suppress it instead.", **words))


def original_of(block: BlockObject) -> BlockObject:
    """The block that a copy takes after, or the block itself."""
    while pattern_of(block) is not None:
        block = block.Original
    return block


def is_spare(block: BlockObject) -> bool:
    """Whether this is a copy that a count has left over, until the next edit deletes it."""
    return bool(getattr(block, "Spare", False))


def copies_of(pattern: PatternObject) -> list[BlockObject]:
    found = {obj.ID: obj for obj in pattern.InList if getattr(obj, "Pattern", None) == pattern}
    return [found[number] for number in sorted(found)]


def live_copies(pattern: PatternObject) -> list[BlockObject]:
    """Those that are not spare, in the order of their places."""
    return sorted((c for c in copies_of(pattern) if not c.Spare), key=lambda copy: copy.Instance)
