"""A dimension scheme as a document object. It stores the user's choices, and reads the rest."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any

import Part
from FreeCAD import Placement

from ..dimensioning import iso2768
from ..dimensioning import specification as stored
from ..dimensioning.findings import faults
from ..dimensioning.part_planes import Body
from ..dimensioning.references import ANY_OTHER, Mark, Point, Profile, Slope, box_levels
from ..dimensioning.scheme import Plan
from ..dimensioning.specification import Choices, Key, Label
from ..errors import OrthoError, about
from ..garbage import no_collecting
from ..model.planes import PLACES
from ..solids.shapes.piece import Piece
from ..text import later, tr
from .blocks.pieces import pieces_of
from .document.feature import INTERNAL, RESULT, Feature, Property, show_problems
from .document.host import Object, corners, is_touched, put, undo_step
from .document.structure import (
    BLOCK,
    COMPONENT,
    SCHEME,
    component_of,
    expect,
    expect_whole,
    serving,
)
from .features.patterned import copies_of, original_of
from .pairs.paired import fitted_in
from .solving.derived import patterns

BlockPlane = tuple[Object, str]
_GENERAL = later("The ISO 2768-1 class of the dimensions that have no tolerance of their own")
_PROBLEMS = later("Loops, loose planes, and dimensions that lost a plane")


class Scheme(Feature):
    ROLE = SCHEME
    PROPERTIES = (
        Property("Component", "LinkGlobal", "Ortho", later("What is dimensioned"), INTERNAL),
        Property("Choices", "String", "Ortho", later("What the user decided, as JSON"), INTERNAL),
        Property("GeneralTolerance", "Enumeration", "Scheme", _GENERAL, (), iso2768.CLASSES),
        Property("Problems", "StringList", "Scheme", _PROBLEMS, RESULT),
    )

    known: tuple[Any, Plan] | None = None
    """The latest plan, and all that it was made from."""

    def update(self, obj: Object) -> None:
        # Defaults alone cannot be at fault, so an untouched scheme costs an edit nothing.
        is_plain = not (obj.Choices or (obj.Component and fitted_in(obj.Component)))
        show_problems(obj, [] if is_plain else [fault.message for fault in faults(plan_of(obj))])

    def remember_label(self, obj: Object, block: Object) -> None:
        """The choices keep the labels of their blocks, to name one that has been deleted."""
        with suppress(OrthoError):
            choices = choices_of(expect(obj, SCHEME))
            if block.Number in dict(choices.labels):
                put(obj, "Choices", _text(_labelled(choices, [block])))


def schemes(part: Object) -> list[Object]:
    """A component's schemes, the oldest first."""
    return serving(expect(part, COMPONENT), SCHEME)


def part_of(scheme: Object) -> Object:
    if expect(scheme, SCHEME).Component is None:
        raise OrthoError(tr("{label} has lost its component. Delete it.", label=scheme.Label))
    return expect_whole(scheme.Component)


@no_collecting()
def plan_of(scheme: Object) -> Plan:
    """The scheme on the model as it is now, whether or not that has been recomputed."""
    part = part_of(scheme)
    pieces = pieces_of(part)
    owners = _owners(part, pieces)
    labels = [piece.label for piece in pieces]
    fitted = fitted_in(part)
    basis = scheme.Choices, scheme.GeneralTolerance, labels, pieces, owners, fitted
    known = getattr(scheme.Proxy, "known", None)
    if known is not None and known[0] == basis:
        return known[1]
    bodies = _with_reach(part, pieces, owners, list(_bodies(pieces, owners, _originals(part))))
    plan = Plan(bodies, choices_of(scheme), scheme.GeneralTolerance, fitted)
    if isinstance(scheme.Proxy, Scheme):
        scheme.Proxy.known = basis, plan
    return plan


def _is_current(part: Object) -> bool:
    return part.isValid() and not is_touched(part) and not any(map(is_touched, part.Blocks))


def _owners(part: Object, pieces: list[Piece]) -> list[str]:
    return part.FaceOwners if _is_current(part) else part.Proxy.face_owners(part, pieces)


def _with_reach(
    part: Object, pieces: list[Piece], owners: Sequence[str], bodies: list[Body]
) -> list[Body]:
    """Tell each block how much of its slopes and profiles the other blocks have left."""
    wanted: dict[str, list[tuple[Point, Point]]] = {
        f"{body.number}:{mark.name}": []
        for body in bodies
        for mark in body.marks
        if isinstance(mark, Slope | Profile) and mark.name in body.faces
    }
    if not wanted:
        return bodies
    shape = Part.Shape(part.Shape if _is_current(part) else part.Proxy.built(part, pieces).shape)
    shape.Placement = Placement()
    for face, names in zip(shape.Faces, owners, strict=True):
        for name in wanted.keys() & names.split():
            wanted[name].append(corners(face.optimalBoundingBox(False)))
    reach: dict[int, dict[str, list[tuple[Point, Point]]]] = {}
    for key, bounds in zip(map(Key.parse, wanted), wanted.values(), strict=True):
        reach.setdefault(key.block, {})[key.name] = bounds
    return [body._replace(reach=reach.get(body.number)) for body in bodies]


def _originals(part: Object) -> dict[int, int]:
    copies = (copy for pattern in patterns(part) for copy in copies_of(pattern))
    return {copy.Number: original_of(copy).Number for copy in copies}


def _bodies(
    pieces: Sequence[Piece], owners: Sequence[str], originals: Mapping[int, int]
) -> Iterator[Body]:
    faces: dict[int, set[str]] = {piece.number: set() for piece in pieces}
    for owner in set(" ".join(owners).split()):
        number, _, name = owner.partition(":")
        faces.setdefault(int(number), set()).add(name)
    for piece in pieces:
        marks = marks_of(piece, piece.size)
        shown, original = faces[piece.number], originals.get(piece.number, 0)
        yield Body(piece.number, piece.label, piece.box, piece.cut, marks, shown, original)


def marks_of(piece: Piece, size: tuple[float, ...]) -> Sequence[Mark]:
    try:
        return _marks(piece.shape.marks, size, piece.values)
    except Exception as error:
        raise OrthoError(
            tr("{label}: its shape gave no dimensions: {why}", label=piece.label, why=error)
        ) from error


@lru_cache(maxsize=8192)
def _marks(
    declare: Callable[..., Sequence[Mark]] | None, size: tuple[float, ...], values: Any
) -> Sequence[Mark]:
    return tuple(declare(size, **dict(values)) if declare else box_levels(size, (ANY_OTHER,)))


def choices_of(scheme: Object) -> Choices:
    with about(scheme.Label):
        return _read(scheme.Choices)


@lru_cache(maxsize=16)
def _read(text: str) -> Choices:
    try:
        data = json.loads(text or "{}")
    except (ValueError, RecursionError):
        data = None
    return stored.load(data)


def store(scheme: Object, choices: Choices, step: str) -> None:
    """Write new choices as one undo step."""
    data = _labelled(choices, part_of(scheme).Blocks)
    plan = plan_of(scheme).with_choices(stored.load(data))
    with undo_step(scheme.Document, step):
        put(scheme, "Choices", _text(data))
        put(scheme, "Problems", [fault.message for fault in faults(plan)])


def _labelled(choices: Choices, blocks: list[Object]) -> dict[str, Any]:
    """The choices as plain data, with the present labels of these blocks."""
    labels = dict(choices.labels) | {block.Number: block.Label for block in blocks}
    named = sorted({key.block for key in choices.named()} & labels.keys())
    return stored.dump(replace(choices, labels=tuple(Label(at, labels[at]) for at in named)))


def _text(data: dict[str, Any]) -> str:
    return json.dumps(data, separators=(",", ":")) if data else ""


def is_plane(given: Any) -> bool:
    """Whether this has the form (block, name), and so is no list of two planes."""
    return isinstance(given, tuple | list) and len(given) == 2 and isinstance(given[1], str)


def key_of(scheme: Object, plane: Any) -> Key:
    """The key of (block, name), for a plane or size of the scheme's component."""
    part = part_of(scheme)
    if not is_plane(plane):
        raise OrthoError(tr("Give a pair such as {example}.", example='(block, "XMax")'))
    block, name = expect(plane[0], BLOCK), plane[1]
    if component_of(block) != part:
        raise OrthoError(tr("{block} is not in {part}.", block=block.Label, part=part.Label))
    name = next((each for each in PLACES if each.lower() == name.lower()), name)
    if name.split() != [name]:
        raise OrthoError(tr("{name} is not the name of a plane.", name=repr(name)[:40]))
    return Key(block.Number, name)


def namer(scheme: Object) -> Callable[[Key], BlockPlane]:
    """Turns keys back into (block, name). The block is None if it was deleted."""
    blocks = {block.Number: block for block in part_of(scheme).Blocks}
    return lambda key: (blocks.get(key.block), key.name)
