"""A fillet or a chamfer as the document stores it, and the edges that it takes."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ..dimensioning.references import mirrored_name
from ..document import units
from ..document.caches import per_object
from ..document.host import value_of
from ..document.properties import INTERNAL, RESULT, Property
from ..document.protocols import BlockObject, ComponentObject, FinishObject, PatternObject
from ..document.structure import finishes_in
from ..errors import OrthoError, about
from ..model.finishes import CHAMFER, FILLET, BlockFace, EdgeName, Finish
from ..text import tr, tr_noop
from . import pattern, shell
from .pattern_instance import live_copies
from .pieces import piece_of

_FACE = re.compile(r"([1-9]\d{0,8}):(\w+)", re.ASCII)
_COMMON = (
    Property(
        "OnCopies", "Bool", "Edges", tr_noop("Takes the same edges of its blocks' copies too")
    ),
    Property("Suppressed", "Bool", "Edges", tr_noop("Leaves its edges sharp")),
    Property("Problem", "String", "Edges", tr_noop("Why the solid lacks it"), RESULT),
    Property("Edges", "StringList", "Ortho", tr_noop("The faces at each edge"), INTERNAL),
    Property("Number", "Integer", "Ortho", tr_noop("Names its faces"), INTERNAL),
)
PROPERTIES = {
    FILLET: (Property("Radius", "Length", "Edges", tr_noop("The radius")), *_COMMON),
    CHAMFER: (
        Property("Size", "Length", "Edges", tr_noop("How far it reaches along the first face")),
        Property(
            "SecondSize", "Length", "Edges", tr_noop("Along the second face. Zero is the same")
        ),
        Property(
            "Angle", "Angle", "Edges", tr_noop("To the first face, in place of a second size")
        ),
        *_COMMON,
    ),
}
SIZES = {
    FILLET: {"size": "Radius"},
    CHAMFER: {"size": "Size", "second": "SecondSize", "angle": "Angle"},
}
"""For each kind, the property of each of the record's values."""


def checked(finish: Finish) -> Finish:
    units.size(finish.size)
    if finish.second and finish.angle:
        raise OrthoError(tr("it takes a second size or an angle, and not both."))
    if finish.second:
        units.size(finish.second)
    if not 0 <= finish.angle < 180:
        raise OrthoError(tr("its angle must be between 0 and 180 degrees."))
    if not finish.edges:
        raise OrthoError(tr("it needs at least one edge."))
    return finish


@per_object
def read(obj: FinishObject) -> Finish:
    sizes = {name: value_of(obj, prop) for name, prop in SIZES[obj.OrthoType].items()}
    with about(obj.Label):
        edges = tuple(map(_edge, obj.Edges))
    return Finish(obj.Number, obj.OrthoType, edges=edges, label=obj.Label, **sizes)


def _edge(text: str) -> EdgeName:
    matches = [_FACE.fullmatch(each) for each in text.split()]
    if not (0 < len(matches) < 3 and all(matches)):
        raise OrthoError(tr("{text} names no edge.", text=repr(text[:80])))
    return tuple((int(each[1]), each[2]) for each in matches if each)


def properties(finish: Finish) -> dict[str, Any]:
    values = {prop: getattr(finish, name) for name, prop in SIZES[finish.kind].items()}
    edges = [" ".join(f"{block}:{face}" for block, face in name) for name in finish.edges]
    return {**values, "Edges": edges, "Number": finish.number}


def finishes_of(part: ComponentObject) -> list[Finish]:
    """Those that count, in order. One whose values make no sense is left out."""
    found = []
    for obj in finishes_in(part):
        with suppress(OrthoError):
            if not obj.Suppressed:
                found += with_followers(part, checked(read(obj)), obj.OnCopies)
    return found


def with_followers(part: ComponentObject, finish: Finish, on_copies: bool) -> list[Finish]:
    """The finish with the same edges of copies, after those that follow it in shells."""
    patterns = pattern.patterns_of(part) if on_copies else []

    def with_copies(own: Iterable[EdgeName]) -> list[EdgeName]:
        edges = dict.fromkeys(own)
        for each in patterns:
            edges |= dict.fromkeys(_copied(each, list(edges)))
        return list(edges)

    edges, inner = with_copies(finish.edges), []
    for block in (each for each in shells_in(part) if not each.Suppressed):
        if (record := shell.read(block)) and (behind := _behind(edges, record.host, block.Number)):
            inner.append(finish.within(block.Number, record.thickness, with_copies(behind)))
    following = tuple(edges[len(set(finish.edges)) :])
    return [*filter(None, inner), replace(finish, following=following)]


def shells_in(part: ComponentObject) -> list[BlockObject]:
    return [block for block in part.Blocks if _is_shell(block)]


@per_object
def _is_shell(block: BlockObject) -> bool:
    return shell.read(block) is not None


def _behind(edges: Sequence[EdgeName], host: BlockObject, cavity: int) -> list[EdgeName]:
    """The edges of a shell's cavity that lie behind these."""
    own = (name for name in edges if all(block == host.Number for block, _ in name))
    faces = [[face for _, face in name] for name in own]
    others = dict.fromkeys(piece_of(host).face_names()) if faces else {}
    pairs = (
        pair
        for each in faces
        for pair in ([each] if len(each) == 2 else ([*each, other] for other in others))
    )
    return [((cavity, one), (cavity, other)) for one, other in pairs if one != other]


def _copied(source: PatternObject, edges: Sequence[EdgeName]) -> Iterator[EdgeName]:
    record, places = pattern.read(source), dict[tuple[int, ...], dict[int, int]]()
    if {block.Number for block in record.originals}.isdisjoint(
        block for name in edges for block, _ in name
    ):
        return
    for copy in live_copies(source):
        if copy.Original is not None:
            places.setdefault((*copy.Instance,), {})[copy.Original.Number] = copy.Number
    axes = [record.mirror.place.axis] if record.mirror else []

    def image(face: BlockFace, copies: Mapping[int, int]) -> BlockFace:
        words = (mirrored_name(word, axes) for word in face[1].split("_"))
        return copies.get(face[0], face[0]), "_".join(words)

    for copies in places.values():
        for name in (each for each in edges if any(block in copies for block, _ in each)):
            # A face of a block that is not copied may be the same one, or its opposite.
            yield tuple(image(face, copies) for face in name)
            yield tuple(image(face, copies) if face[0] in copies else face for face in name)
