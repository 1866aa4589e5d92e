"""Repairs the links of objects that an undo, a redo or a cancel brings back or leaves behind.

FreeCAD 0.20.2 notes what such an object depends on at once, and so misses whatever returns after
it. Its recomputes and Ortho's checks for cycles would then go by a graph with gaps.
"""

from __future__ import annotations

from collections.abc import Container
from typing import Any

import FreeCAD

from ..events import REPLAYS, Event, Stage, subscribe
from ..host import exists, internal_write, open_step
from ..protocols import Document, DocumentObject
from ..state import DocumentState, state_of
from ..structure import as_list, role

_UNSEEN = ("NoModify", "Output")
"""With these, a write neither starts an undo step nor touches its object."""


def reserved_names(doc: Document) -> Container[str]:
    """The names that a new object must not take, since an undo could bring them back beside it.

    On all versions, that is so for what a recompute makes outside any undo step.
    """
    return state_of(doc).deleted_names if doc.Recomputing and not open_step(doc) else ()


@subscribe(Stage.COMPAT, Event.OBJECT_CREATED)
def _created(obj: DocumentObject) -> None:
    if obj.Document.Transacting:
        state_of(obj.Document).returned.append(obj)


@subscribe(Stage.COMPAT, Event.OBJECT_DELETED)
def _deleted(obj: DocumentObject) -> None:
    state = state_of(obj.Document)
    state.deleted_names.add(obj.Name)
    if obj.Document.Transacting:
        for user in filter(role, obj.InList):
            state.bereft[user.FullName] = user
            if getattr(user, "Pattern", None) == obj:
                state.orphaned_copies.append(user)
    if role(obj) or "RidesOn" in obj.PropertiesList:
        _clear_expressions(obj)


def _clear_expressions(obj: DocumentObject) -> None:
    """FreeCAD 0.20.2 and 1.0: have undo and redo record a leaving object's expressions.

    Otherwise they miscount what depends on what. After the undo of a deletion an expression
    follows nothing, and after the redo of a creation it counts twice: FreeCAD then crashes once
    the object is deleted and has left the undo history.
    """
    for path, _ in obj.ExpressionEngine:
        obj.setExpression(path, None)


@subscribe(Stage.COMPAT, Event.PROPERTY_REMOVED)
def _property_removed(obj: Any, prop: str) -> None:
    """When an undo takes a link property away, its target goes on listing the object as a user.

    From FreeCAD 1.1 it does so for good, and before that until the next write.
    """
    is_ours = isinstance(obj, FreeCAD.DocumentObject) and (role(obj) or prop == "RidesOn")
    if is_ours and obj.Document.Transacting and _is_link(obj, prop):
        with internal_write():
            setattr(obj, prop, [] if isinstance(getattr(obj, prop), list) else None)


@subscribe(Stage.COMPAT, *REPLAYS)
def _replayed(doc: Document) -> None:
    state = state_of(doc)
    returned, state.returned = state.returned, []
    for obj in filter(role, filter(exists, returned)):
        if prop := _missed_link(obj):
            # Writing any link makes FreeCAD read them all anew.
            _write_unseen(obj, prop, getattr(obj, prop))
    _mend_links(state)
    # On all versions, a copy that a recompute made outside any undo step outlasts its pattern.
    copies, state.orphaned_copies = state.orphaned_copies, []
    for copy in filter(exists, copies):
        for prop in ("Spare", "Suppressed"):
            _write_unseen(copy, prop, True)


def _mend_links(state: DocumentState) -> None:
    """Cut the links to what is gone, and tie them again when it returns.

    FreeCAD 0.20.2 leaves them, and they dangle once the next step frees their targets.
    """
    users, state.bereft, waiting = state.bereft, {}, []
    for user, prop, target in state.cut_links:
        if not (exists(user) and exists(target)):
            waiting.append((user, prop, target))
        elif getattr(user, prop, target) is None:
            _write_unseen(user, prop, target)
    for user in filter(exists, users.values()):
        for prop in user.PropertiesList:
            linked = getattr(user, prop) if _is_link(user, prop) else None
            if isinstance(linked, FreeCAD.DocumentObject) and not exists(linked):
                _write_unseen(user, prop, None)
                waiting.append((user, prop, linked))
    state.cut_links = waiting


def _is_link(obj: DocumentObject, prop: str) -> bool:
    return bool(obj.getTypeIdOfProperty(prop).endswith(("LinkGlobal", "LinkListGlobal")))


def _missed_link(obj: DocumentObject) -> str | None:
    known = {each.FullName for each in obj.OutList}
    for prop in obj.PropertiesList:
        if _is_link(obj, prop):
            linked = filter(exists, as_list(getattr(obj, prop)))
            if any(each.FullName not in known for each in linked):
                return str(prop)
    return None


def _write_unseen(obj: DocumentObject, prop: str, value: object) -> None:
    added = [status for status in _UNSEEN if status not in obj.getPropertyStatus(prop)]
    obj.setPropertyStatus(prop, added)
    with internal_write():
        setattr(obj, prop, value)
    obj.setPropertyStatus(prop, [f"-{status}" for status in added])
