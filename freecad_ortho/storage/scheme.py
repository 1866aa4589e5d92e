"""A dimension scheme as the document stores it: the user's choices, and no geometry."""

from __future__ import annotations

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any, cast

from ..dimensioning import iso2768
from ..dimensioning import specification as stored
from ..dimensioning.specification import BlockLabel, Choices, PlaneRef
from ..document.host import put
from ..document.properties import INTERNAL, RESULT, Property
from ..document.protocols import BlockObject, ComponentObject, SchemeObject
from ..document.roles import Role
from ..document.structure import (
    component_of,
    expect,
    expect_whole,
    serving,
)
from ..errors import OrthoError, about
from ..model.planes import PLACES
from ..text import tr, tr_noop

_GENERAL = tr_noop("The ISO 2768-1 class of the dimensions that have no tolerance of their own")
_PROBLEMS = tr_noop("Loops, loose planes, and dimensions that lost a plane")


PROPERTIES = (
    Property("Component", "LinkGlobal", "Ortho", tr_noop("What is dimensioned"), INTERNAL),
    Property("Choices", "String", "Ortho", tr_noop("What the user decided, as JSON"), INTERNAL),
    Property("GeneralTolerance", "Enumeration", "Scheme", _GENERAL, (), iso2768.CLASSES),
    Property("Problems", "StringList", "Scheme", _PROBLEMS, RESULT),
)


BlockPlane = tuple[BlockObject, str]


def schemes(part: ComponentObject) -> list[SchemeObject]:
    """A component's schemes, the oldest first."""
    return serving(expect(part, Role.COMPONENT), Role.SCHEME)


def part_of(scheme: SchemeObject) -> ComponentObject:
    if expect(scheme, Role.SCHEME).Component is None:
        raise OrthoError(tr("{label} has lost its component. Delete it.", label=scheme.Label))
    return expect_whole(scheme.Component)


def read(scheme: SchemeObject) -> Choices:
    with about(scheme.Label):
        return _parsed(scheme.Choices)


@lru_cache(maxsize=16)
def _parsed(text: str) -> Choices:
    try:
        data = json.loads(text or "{}")
    except (ValueError, RecursionError):
        data = None
    return stored.load(data)


def labelled(choices: Choices, blocks: list[BlockObject]) -> dict[str, Any]:
    """The choices as plain data, with the present labels of these blocks."""
    labels = dict(choices.labels) | {block.Number: block.Label for block in blocks}
    named = sorted({key.block for key in choices.named()} & labels.keys())
    return stored.dump(replace(choices, labels=tuple(BlockLabel(at, labels[at]) for at in named)))


def as_text(data: dict[str, Any]) -> str:
    return json.dumps(data, separators=(",", ":")) if data else ""


def is_plane(given: Any) -> bool:
    """Whether this has the form (block, name), and so is no list of two planes."""
    return isinstance(given, tuple | list) and len(given) == 2 and isinstance(given[1], str)


def key_of(scheme: SchemeObject, plane: Any) -> PlaneRef:
    """The key of (block, name), for a plane or size of the scheme's component."""
    part = part_of(scheme)
    if not is_plane(plane):
        raise OrthoError(tr("Give a pair such as {example}.", example='(block, "XMax")'))
    block, name = expect(plane[0], Role.BLOCK), plane[1]
    if component_of(block) != part:
        raise OrthoError(tr("{block} is not in {part}.", block=block.Label, part=part.Label))
    name = next((each for each in PLACES if each.lower() == name.lower()), name)
    if name.split() != [name]:
        raise OrthoError(tr("{name} is not the name of a plane.", name=repr(name)[:40]))
    return PlaneRef(block.Number, name)


def namer(scheme: SchemeObject) -> Callable[[PlaneRef], BlockPlane]:
    """Turns keys back into (block, name). The block is None if it was deleted."""
    blocks = {block.Number: block for block in part_of(scheme).Blocks}
    return lambda key: (cast(BlockObject, blocks.get(key.block)), key.name)


def remember_label(scheme: SchemeObject, block: BlockObject) -> None:
    """The choices keep the labels of their blocks, to name one that has been deleted."""
    with suppress(OrthoError):
        choices = read(expect(scheme, Role.SCHEME))
        if block.Number in dict(choices.labels):
            put(scheme, "Choices", as_text(labelled(choices, [block])))
