"""Making and changing fillets and chamfers."""

from __future__ import annotations

import math
import re
import time
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from .. import storage
from ..document import roles, units
from ..document.host import append, expressions, put, undo_step, value_of
from ..document.names import check_name
from ..document.protocols import ComponentObject, FinishObject
from ..document.roles import FINISHES, Role
from ..document.structure import as_list, component_of, expect, expect_whole, finishes_in
from ..errors import OrthoError, about
from ..model.finishes import CHAMFER, FILLET, BlockFace, EdgeName, Finish, finish_number
from ..model.planes import SHORTEST, tidy
from ..recompute.finishes import edge_words, missing_edges
from ..solids.brep import NamedSolid, build, sharp_edge_name
from ..storage.component import base_solid, built
from ..storage.pieces import piece_of, pieces_of
from ..text import either, listed, tr, tr_noop
from .up_to_date import up_to_date

_HALVINGS = 12
_PATIENCE = 10.0
"""Seconds after which the search for the largest size gives what it has."""
_NAMES = {FILLET: tr_noop("Fillet"), CHAMFER: tr_noop("Chamfer")}
_ARGUMENTS = {
    FILLET: {"radius": "size"},
    CHAMFER: {"size": "size", "second": "second", "angle": "angle"},
}
"""For each kind, the record's value that each argument gives."""


def fillet(
    part: ComponentObject,
    edges: Any,
    radius: Any,
    *,
    copies: bool | None = None,
    name: str | None = None,
) -> FinishObject:
    """Round edges of a component, inside or outside, and return the fillet.

    Each edge is two faces, as in ((boss, "ZMax"), (boss, "Side")), or one face for all its edges,
    or such as "Edge7" or "Face3" of the present solid. Edges that run on smoothly come along.
    With `copies`, it takes the same edges of its blocks' copies. That is the default unless they
    have copies already.
    """
    return _create(part, FILLET, edges, {"radius": radius}, copies, name)


def chamfer(
    part: ComponentObject,
    edges: Any,
    size: Any,
    *,
    second: Any = None,
    angle: Any = None,
    copies: bool | None = None,
    name: str | None = None,
) -> FinishObject:
    """Bevel edges of a component, and return the chamfer. It takes edges as `fillet` does.

    `size` lies along the first face of each edge. Along the other it is the same, or `second`, or
    what follows from the `angle` between the chamfer and the first face.
    """
    return _create(
        part, CHAMFER, edges, {"size": size, "second": second, "angle": angle}, copies, name
    )


def set_finish(finish: FinishObject, **values: Any) -> None:
    """Change some of the arguments that made a fillet or a chamfer, such as `edges`."""
    part = component_of(expect(finish, *FINISHES))
    old, copies = storage.finish.read(finish), bool(values.pop("copies", finish.OnCopies))
    with about(finish.Label):
        edges = (
            edge_names(part, values.pop("edges"), old.number) if "edges" in values else old.edges
        )
        new = revised(replace(old, edges=edges), values)
        if not finish.Suppressed:
            tried(part, new, copies, may_miss=old.edges)
    with undo_step(part.Document, tr("Change {label}", label=finish.Label)):
        for prop, value in {**storage.finish.properties(new), "OnCopies": copies}.items():
            if prop in expressions(finish) and value_of(finish, prop) != value:
                finish.setExpression(prop, None)
            put(finish, prop, value)


def assign(finish: FinishObject, prop: str, value: Any) -> None:
    """The edit that assigning to a property stands for."""
    sizes, arguments = storage.finish.SIZES[finish.OrthoType], _ARGUMENTS[finish.OrthoType]
    names = {sizes[own]: argument for argument, own in arguments.items()}
    set_finish(finish, **{names.get(prop, "copies"): value})


def resize(part: ComponentObject, name: str, size: float, is_real: bool) -> None:
    """Give the finish whose faces have this name another size, or see whether it could have it."""
    (shown,) = (each for each in storage.finish.finishes_of(part) if each.name == name)
    (finish,) = (each for each in finishes_in(part) if each.Number == shown.number)
    old = storage.finish.read(finish)
    size = tidy(size + old.size - shown.size)  # One in a shell follows that outside.
    if is_real:
        assign(finish, storage.finish.SIZES[finish.OrthoType]["size"], size)
        return
    with about(finish.Label):
        tried(part, replace(old, size=size), finish.OnCopies, old.edges)


def finishes(part: ComponentObject) -> list[FinishObject]:
    """A component's fillets and chamfers, in the order in which they are made."""
    return finishes_in(expect(part, Role.COMPONENT))


def _create(
    part: ComponentObject,
    kind: str,
    edges: Any,
    sizes: Mapping[str, Any],
    copies: bool | None,
    name: str | None,
) -> FinishObject:
    expect_whole(part)
    check_name(name := tr(_NAMES[kind]) if name is None else name)
    with about(name):
        finish = planned(part, kind, edges, sizes)
        copies = not has_copies(part, finish) if copies is None else bool(copies)
        tried(part, finish, copies)
    with undo_step(part.Document, tr(_NAMES[kind])):
        obj = roles.create(
            Role(kind), part.Document, name, OnCopies=copies, **storage.finish.properties(finish)
        )
        part.LastNumber = finish.number
        append(part, "Finishes", obj)
    return obj


def planned(part: ComponentObject, kind: str, edges: Any, sizes: Mapping[str, Any]) -> Finish:
    """The record of a new finish. `sizes` has the arguments of `fillet` or `chamfer`."""
    names = edge_names(part, edges)
    return revised(Finish(part.LastNumber + 1, kind, 0.0, names), sizes)


def revised(finish: Finish, sizes: Mapping[str, Any]) -> Finish:
    """A second size takes an angle away, and the other way round."""
    arguments, new = _ARGUMENTS[finish.kind], dict[str, Any]()
    for key, value in sizes.items():
        if key not in arguments:
            raise OrthoError(tr("it has no {name}.", name=key))
        if arguments[key] == "size":
            new["size"] = units.size(value)
        else:
            read = storage.parameters.KINDS["angle" if key == "angle" else "length"].read
            new[key] = 0.0 if value is None else read(value)
    cleared = {"second": 0.0, "angle": 0.0} if new.get("second") or new.get("angle") else {}
    return storage.finish.checked(replace(finish, **{**cleared, **new}))


def has_copies(part: ComponentObject, finish: Finish) -> bool:
    return bool(storage.finish.with_followers(part, finish, True)[-1].following)


def edge_names(
    part: ComponentObject, given: Any, before: int | None = None
) -> tuple[EdgeName, ...]:
    """From one edge or a list of them. Faces of the finishes from `before` on cannot be named."""
    is_one = _is_face(given) or (
        isinstance(given, tuple) and len(given) == 2 and all(map(_is_face, given))
    )
    names = tuple(
        dict.fromkeys(_edge_name(part, each) for each in ([given] if is_one else as_list(given)))
    )
    order = [each.Number for each in finishes_in(part)]
    later = order[order.index(before) :] if before in order else []
    for name in names:
        if any(finish_number(face) in later for _, face in name):
            raise OrthoError(
                tr("{edge} is made by this or a later finish.", edge=edge_words(part, name))
            )
    return names


def _is_face(given: Any) -> bool:
    return (
        isinstance(given, tuple | list)
        and len(given) == 2
        and isinstance(given[1], str)
        and not isinstance(given[0], str | tuple | list)
    )


def _edge_name(part: ComponentObject, given: Any) -> EdgeName:
    if isinstance(given, str):
        return _present(part, given)
    if _is_face(given):
        return (_face(part, given),)
    if isinstance(given, tuple | list) and len(given) in (1, 2) and all(map(_is_face, given)):
        return tuple(_face(part, each) for each in given)
    raise OrthoError(
        tr('an edge is two faces such as (block, "ZMax"), or one face, or such as "Edge7".')
    )


def _face(part: ComponentObject, given: Sequence[Any]) -> BlockFace:
    block, name = expect(given[0], Role.BLOCK), given[1]
    if component_of(block) != part:
        raise OrthoError(tr("{label} is in another component.", label=block.Label))
    if finish_number(name) is not None:
        return block.Number, name
    pieces = [each for each in pieces_of(part) if each.number == block.Number] or [piece_of(block)]
    known = dict.fromkeys(pieces[0].face_names())
    for each in known:
        if each.lower() == name.lower():
            return block.Number, each
    message = tr(
        "{label} has no face {name}. Use {names}.",
        label=block.Label,
        name=repr(name)[:40],
        names=either(sorted(known)[:12]),
    )
    raise OrthoError(message)


def _present(part: ComponentObject, element: str) -> EdgeName:
    match = re.fullmatch(r"(Edge|Face)([1-9]\d{0,8})", element)
    shape, owners = base_solid(up_to_date(part), pieces_of(part))
    if not (match and owners and int(match[2]) <= shape.countElement(match[1])):
        raise OrthoError(tr("{label} has no {element}.", label=part.Label, element=element[:40]))
    if match[1] == "Face":
        return (tuple(owners[int(match[2]) - 1][0]),)  # type: ignore[return-value]
    if (name := sharp_edge_name(shape, owners, pieces_of(part), int(match[2]) - 1)) is None:
        raise OrthoError(
            tr("{element} is smooth, or only a seam. Choose a sharp edge.", element=element)
        )
    return name


def solid_with(
    part: ComponentObject,
    finish: Finish | None,
    copies: bool,
    number: int = 0,
    previous: NamedSolid | None = None,
) -> NamedSolid:
    """The solid up to a finish, with these values for it. With None, that before `number`."""
    pieces, number = pieces_of(part), finish.number if finish else number
    order = [each.Number for each in finishes_in(part)]
    earlier = order[: order.index(number)] if number in order else order
    kept = [each for each in storage.finish.finishes_of(part) if each.number in earlier]
    own = storage.finish.with_followers(part, finish, copies) if finish else []
    return build(pieces, previous or built(part, pieces), [*kept, *own])


def tried(
    part: ComponentObject, finish: Finish, copies: bool, may_miss: Collection[EdgeName] = ()
) -> NamedSolid:
    """The solid with this finish, or why there is none."""
    solid = solid_with(part, finish, copies)
    if finish.number in solid.failures:
        raise OrthoError(solid.failures[finish.number] or _too_large(part, finish, copies, solid))
    for name in missing_edges(finish, solid):
        if name not in may_miss:
            raise OrthoError(
                tr(
                    "the solid does not have {edge}, or it is not sharp.",
                    edge=edge_words(part, name),
                )
            )
    return solid


def _too_large(part: ComponentObject, finish: Finish, copies: bool, failed: NamedSolid) -> str:
    def fits(trial: Finish) -> bool:
        return trial.number not in solid_with(part, trial, copies, previous=failed).failures

    alone = (
        name
        for name in finish.edges
        if len(finish.edges) == 1 or not fits(replace(finish, edges=(name,)))
    )
    culprit = next(alone, None)
    edges = listed(
        [edge_words(part, name) for name in ([culprit] if culprit else finish.edges)], most=3
    )
    reach = max(max(piece.size) for piece in pieces_of(part))
    low, high = 0.0, min(finish.size, 10 * reach)
    deadline = time.monotonic() + _PATIENCE
    for _ in range(2 * _HALVINGS):
        if low and time.monotonic() > deadline:
            return tr(
                "{size} does not fit on {edges}. The largest that does is "
                "between {low} and {high}.",
                size=units.show(finish.size),
                edges=edges,
                low=units.show(low),
                high=units.show(high),
            )
        if low and high - low < high / 2**_HALVINGS * 4:
            break
        middle = (low + high) / 2
        low, high = (
            (middle, high) if middle > SHORTEST and fits(finish.scaled(middle)) else (low, middle)
        )
    if not low:
        return tr(
            "FreeCAD's kernel cannot finish {edges} at any size. "
            "Choose fewer edges, or all that meet there.",
            edges=edges,
        )
    step = 10.0 ** (math.floor(math.log10(low)) - 2)
    sizes = (
        tidy(step * count)
        for count in range(math.ceil(high / step), math.floor(low / step) - 2, -1)
    )
    largest = next(
        (size for size in sizes if size < finish.size and fits(finish.scaled(size))), low
    )
    return tr(
        "{size} does not fit on {edges}. The largest that does is {largest}.",
        size=units.show(finish.size),
        edges=edges,
        largest=units.show(largest),
    )
