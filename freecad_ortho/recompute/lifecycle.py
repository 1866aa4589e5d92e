"""Keeps a document's components whole: around recomputes, at deletions, and after damage."""

from __future__ import annotations

from contextlib import suppress

import FreeCAD

from .. import storage
from ..document.caches import layout_revision, list_inputs
from ..document.compat import headless_recompute
from ..document.events import Event, Stage, subscribe
from ..document.host import exists, internal_write, is_touched, undo_step
from ..document.protocols import AnyObject, Document, SolverObject
from ..document.roles import ROLES, Role, has_proxy, proxy_class
from ..document.state import state_of
from ..document.structure import components, finishes_in, holder, is_newer, links_at, role
from ..errors import OrthoError
from ..garbage import no_collecting
from ..model.elimination import InconsistentError
from ..model.solver import OutOfRangeError, solve
from ..text import tr
from . import pair_dependencies, pattern_instances
from .assembly import is_displaced
from .groups import SolverGroup, groups
from .system import System


@subscribe(Stage.RECOMPUTE, Event.BEFORE_RECOMPUTE)
def _announced(doc: Document) -> None:
    if components(doc):
        _before_recompute(doc)


@no_collecting()
def _before_recompute(doc: Document) -> None:
    _tidy_up(doc)
    headless_recompute.announce(doc, True)
    try:
        found = groups(doc)
    except OrthoError:
        # Each solver meets the same fault, and shows it on its component.
        for component in components(doc):
            if component.Solver and any(map(is_touched, component.OutListRecursive)):
                component.Solver.touch()
        return
    with internal_write():
        for group in found:
            _restore_solvers(group)
            solvers = [each for each in group.solvers if has_proxy(each)]
            state_of(doc).prepared_solvers += solvers
            for obj in (*group.blocks, *group.links):
                list_inputs(obj)
            is_due = _is_due(group) or _has_slipped(group, solvers)
            for solver in solvers:
                solver.Proxy.prepare(solver, group)
                if is_due:
                    solver.touch()
            if group.pairs:
                pair_dependencies.before_recompute(group)


@subscribe(Stage.RECOMPUTE, Event.RECOMPUTED)
def _after_recompute(doc: Document) -> None:
    if headless_recompute.is_unannounced(doc) and components(doc):
        _catch_up(doc)
    # A container comes after its content, so its expression moves it only when all else is done.
    if any(
        solver.Proxy.group and _is_carried_off(solver.Proxy.group)
        for solver in filter(exists, state_of(doc).prepared_solvers)
    ):
        _before_recompute(doc)
        headless_recompute.recompute_touched(doc)
    _tidy_up(doc)
    headless_recompute.announce(doc, False)


def _catch_up(doc: Document) -> None:
    executed = headless_recompute.take_notes(doc)
    with suppress(OrthoError):
        for group in groups(doc):
            members = (*group.blocks, *group.links, *group.components, *group.patterns)
            is_live = (
                group.bindings or group.followers or group.patterns or group.pairs or group.sized
            )
            if is_live and any(
                obj.Name in executed for obj in (*members, *pair_dependencies.read(group))
            ):
                for solver in group.solvers:
                    solver.touch()
    for name, failed in executed.items():
        if failed and (obj := doc.getObject(name)):
            obj.touch()
    _before_recompute(doc)
    headless_recompute.recompute_touched(doc)


def _tidy_up(doc: Document) -> None:
    state = state_of(doc)
    prepared, state.prepared_solvers = state.prepared_solvers, []
    copies, state.new_copies = state.new_copies, []
    with internal_write():
        for solver in filter(exists, prepared):
            # FreeCAD skips a component whose block failed in its expression. Show the error there.
            if solver.Problem and (component := holder(solver)) and component.isValid():
                component.recompute()
            solver.Proxy.prepare(solver, None)
        for copy in filter(exists, copies):
            copy.purgeTouched()


def _is_due(group: SolverGroup) -> bool:
    """Whether to solve even if no input changed. Edits keep a group with no expressions solved."""
    if group.problem or any(map(is_touched, group.solvers)) or _is_carried_off(group):
        return True
    watched = (*group.blocks, *group.links, *group.pairs, *group.loop)
    if group.followers or group.patterns or group.assemblies or group.sized:
        more = (*group.components, *group.readers, *group.assemblies)
        return any(map(is_touched, (*watched, *more)))
    return bool(group.bindings) and any(map(is_touched, watched))


def _is_carried_off(group: SolverGroup) -> bool:
    """Whether a container has moved a component or a source.

    FreeCAD recomputes neither for that.
    """
    if group.problem:
        return False
    sourced = (obj for obj in group.readers if storage.native.has_source(obj))
    return any(map(is_displaced, group.assemblies)) or any(map(storage.native.has_moved, sourced))


def _has_slipped(group: SolverGroup, solvers: list[SolverObject]) -> bool:
    """Whether a link does not hold, as after an undo past a change that was never recorded."""
    revision = layout_revision(state_of(group.components[0].Document))
    if all(solver.Proxy.checked_at == revision for solver in solvers):
        return False
    for solver in solvers:
        solver.Proxy.checked_at = revision
    system = System(group)
    try:
        return bool(solve(system.boxes, system.constraints({}), kept=group.forests).changed)
    except (InconsistentError, OutOfRangeError):
        return True


def _restore_solvers(group: SolverGroup) -> None:
    for component in group.components:
        if component.Solver is None:
            component.Solver = storage.solver.create(component.Document)
            for block in component.Blocks:
                block.Solver = component.Solver


@subscribe(Stage.RECOMPUTE, Event.OBJECT_DELETED)
def _deleted(obj: AnyObject) -> None:
    if obj.Document.Transacting or obj.Document.Restoring:
        return
    if role(obj):
        _delete_dependants(obj)
        return
    # A native object may have been renamed since the blocks that follow it last read it.
    for block in obj.InList:
        if role(block) == Role.BLOCK and not is_newer(block):
            storage.native.remember_labels(block)


def _delete_dependants(obj: AnyObject) -> None:
    """Delete what has no meaning without `obj`: a block's links, and a component's parts."""
    dependants = [parent for parent in obj.InList if _serves(parent, obj)]
    dependants += pattern_instances.dependants(obj)
    if role(obj) == Role.DRAWING:
        dependants += storage.drawing.page_objects(obj)
    elif role(obj) == Role.BLOCK:
        dependants += links_at(obj)
        storage.attachment.release_from(obj)
    elif role(obj) == Role.COMPONENT:
        parts = (*finishes_in(obj), *obj.Links, *obj.Blocks, obj.Solver)
        dependants += [part for part in parts if part and holder(part) == obj]
    for name in [dependant.Name for dependant in dependants]:
        if obj.Document.getObject(name):
            obj.Document.removeObject(name)


def _serves(parent: AnyObject, obj: AnyObject) -> bool:
    serves = ROLES[role(parent)].serves if role(parent) in ROLES else ""
    return bool(serves) and getattr(parent, serves) == obj


def repair(doc: Document | None = None) -> int:
    """Revive Ortho's objects in a file that was saved without Ortho. Returns how many needed it.

    This runs by itself when such a file is opened.
    """
    doc = doc or FreeCAD.ActiveDocument
    if doc is None:
        raise OrthoError(tr("There is no document to repair."))
    orphans = [
        obj
        for obj in doc.Objects
        if role(obj) in ROLES and not is_newer(obj) and not has_proxy(obj)
    ]
    if orphans:
        with undo_step(doc, tr("Repair")):
            for obj in orphans:
                proxy_class(obj.OrthoType)().adopt(obj)
    return len(orphans)
