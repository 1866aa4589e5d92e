"""What is what in a document, and what belongs to which component."""

from __future__ import annotations

from collections.abc import Callable
from operator import attrgetter
from typing import Any

import FreeCAD

from ..errors import OrthoError, about
from ..model.planes import Axis, Length, Place
from ..text import either, tr
from .caches import per_layout, per_object
from .host import exists
from .protocols import AnyObject, BlockObject, ComponentObject, Document, FinishObject
from .roles import FINISHES, ROLES, Role

FORMAT = 2
"""The version of what is stored. Raise it, with a migration, when a stored meaning changes."""


def role(obj: AnyObject) -> str:
    """Which of Ortho's objects this is, or "" for any other."""
    # An App::Link answers for the properties of the object that it shows.
    is_python = getattr(obj, "TypeId", "") in ("App::FeaturePython", "Part::FeaturePython")
    return getattr(obj, "OrthoType", "") if is_python else ""


@per_object
def is_newer(obj: AnyObject) -> bool:
    return bool(obj.FormatVersion > FORMAT)


def newer_message(obj: AnyObject) -> str:
    return tr(
        "{label} was saved by a newer Ortho, and is shown as it was. Update Ortho to edit it.",
        label=obj.Label,
    )


def expect(obj: Any, *roles: str) -> AnyObject:
    """Return `obj` if it is a living object in one of these roles."""
    if exists(obj) and role(obj) in roles:
        if is_newer(obj):
            raise OrthoError(newer_message(obj))
        return obj
    wanted = either(tr(ROLES[each].words) for each in roles)
    if type(obj).__name__ in ("FeaturePython", "Feature") and not exists(obj):
        raise OrthoError(tr("This needs {wanted}, and got one that was deleted.", wanted=wanted))
    given = obj.Label if exists(obj) and hasattr(obj, "Label") else repr(obj)[:80]
    raise OrthoError(tr("This needs {wanted}, and {given} is not.", wanted=wanted, given=given))


def as_list(given: Any) -> list[Any]:
    """For an argument that takes one thing or several."""
    return list(given) if isinstance(given, list | tuple) else [given]


def check_document(doc: Any) -> None:
    """For a `doc` argument, which may be left out."""
    if doc is not None and not (isinstance(doc, FreeCAD.Document) and exists(doc)):
        raise OrthoError(tr("doc must be an open FreeCAD document."))


def expect_plane(plane: Any) -> tuple[BlockObject, Place]:
    block, name = _pair(plane, '(block, "XMax")')
    with about(block.Label):
        return block, Place.parse(name)


def expect_length(length: Any) -> tuple[BlockObject, Length]:
    block, name = _pair(length, '(block, "X")')
    with about(block.Label):
        return block, Length(block.Name, Axis.parse(name))


def _pair(pair: Any, example: str) -> tuple[AnyObject, Any]:
    if not (isinstance(pair, tuple | list) and len(pair) == 2):
        raise OrthoError(tr("Give a pair such as {example}.", example=example))
    return expect(pair[0], Role.BLOCK), pair[1]


def components(doc: Document) -> list[ComponentObject]:
    """The document's components, the oldest first."""
    found = [obj for obj in doc.findObjects("Part::FeaturePython") if role(obj) == Role.COMPONENT]
    return sorted(found, key=lambda component: component.ID)


def all_in(doc: Document, wanted: str) -> list[AnyObject]:
    """The document's objects in a role that has no shape, the oldest first."""
    return sorted(_by_role(doc).get(wanted, ()), key=attrgetter("ID"))


@per_layout
def _by_role(doc: Document) -> dict[str, list[AnyObject]]:
    found: dict[str, list[AnyObject]] = {}
    for obj in doc.findObjects("App::FeaturePython"):
        found.setdefault(known_role(obj), []).append(obj)
    return found


# In a large document, reading an object's attribute costs ten times as much as recalling it.
known_role = per_object(role)
name_of: Callable[[AnyObject], str] = per_object(attrgetter("Name"))


def serving(obj: AnyObject, wanted: str) -> list[AnyObject]:
    """The objects in a role that belong to this one, such as its schemes, the oldest first."""
    link = ROLES[wanted].serves
    found = {each.ID: each for each in obj.InList if role(each) == wanted}
    return [found[number] for number in sorted(found) if getattr(found[number], link) == obj]


def holder(obj: AnyObject) -> ComponentObject | None:
    """The component that holds a block or link. A shallow copy of that component does not."""
    known = _known_holder(obj)
    return known if known is None or exists(known) else _find_holder(obj)


def finishes_in(component: ComponentObject) -> list[FinishObject]:
    """Its fillets and chamfers, in order. A component of format 1 gets the list on opening."""
    return list(getattr(component, "Finishes", ()))


@per_object
def _members(component: ComponentObject) -> frozenset[AnyObject]:
    return frozenset(
        (*component.Blocks, *component.Links, *finishes_in(component), component.Solver)
    )


def _find_holder(obj: AnyObject) -> ComponentObject | None:
    holders = [parent for parent in obj.InList if known_role(parent) == Role.COMPONENT]
    if len(holders) > 1 or (holders and holders[0].ExpressionEngine):
        holders = [each for each in holders if obj in _members(each)]
    return min(holders, key=lambda component: component.ID, default=None)


# A block that joins or leaves a component gets another Solver, which drops what was kept.
_known_holder = per_object(_find_holder)


def component_of(obj: AnyObject) -> ComponentObject:
    """The component that a block, link, fillet or chamfer belongs to."""
    if (
        role(obj) not in FINISHES
        and role(expect(obj, Role.BLOCK, Role.LINK, Role.LENGTH_LINK)) != Role.BLOCK
    ):
        return component_of(whole_ends(obj)[1])
    component = holder(obj)
    if component is None and role(obj) in FINISHES:
        raise OrthoError(tr("{label} is in no component. Delete it.", label=obj.Label))
    if component is None:
        raise OrthoError(
            tr(
                "{label} is in no component. Drag it onto one in the tree, or delete it.",
                label=obj.Label,
            )
        )
    return expect(component, Role.COMPONENT)


def expect_whole(component: Any) -> ComponentObject:
    """Return a component that has its blocks to itself."""
    expect(component, Role.COMPONENT)
    witness = component.Solver or next(iter(component.Blocks), None)
    original = holder(witness) if witness else component
    if original != component:
        raise OrthoError(
            tr(
                "{copy} was copied without its blocks, which belong to {original}. "
                "Delete it, and copy {original} together with its dependencies.",
                copy=component.Label,
                original=original.Label,  # type: ignore[union-attr]
            )
        )
    return component


def ends(link: AnyObject) -> tuple[BlockObject, BlockObject]:
    return (link.Base, link.Block) if link.OrthoType == Role.LINK else (link.Source, link.Target)


def whole_ends(link: AnyObject) -> tuple[BlockObject, BlockObject]:
    if not all(role(end) == Role.BLOCK for end in ends(link)):
        raise OrthoError(
            tr(
                "{label} has lost one of its blocks, and holds nothing. Delete it.",
                label=link.Label,
            )
        )
    return ends(link)


def links_at(block: BlockObject) -> list[AnyObject]:
    """The links and length links that end at a block, the oldest first."""
    found = {
        parent.ID: parent
        for parent in block.InList
        if role(parent) in (Role.LINK, Role.LENGTH_LINK) and block in ends(parent)
    }
    return [found[number] for number in sorted(found)]
