"""Keeps a document's components whole: around recomputes, at deletions, and after damage."""

from __future__ import annotations

from contextlib import suppress

import FreeCAD

from ...errors import OrthoError
from ...garbage import no_collecting
from ...model.elimination import InconsistentError
from ...model.solver import OutOfRangeError, solve
from ...text import tr
from ..features import copying, riders, sources
from ..pairs import watching
from ..roles import ROLES, proxy_class
from ..solver import Solver
from ..solving.groups import Group, groups
from ..solving.system import System
from . import catching_up
from .caches import layout_revision, list_inputs
from .host import Document, Object, exists, is_touched, quietly, undo_step
from .structure import BLOCK, COMPONENT, components, holder, is_newer, links_at, role

_prepared: dict[str, list[Object]] = {}
"""The solvers that are set up for the recompute under way, by document."""


@no_collecting()
def before_recompute(doc: Document) -> None:
    _tidy_up(doc)
    catching_up.announce(doc, True)
    try:
        found = groups(doc)
    except OrthoError:
        # Each solver meets the same fault, and shows it on its component.
        for component in components(doc):
            if component.Solver and any(map(is_touched, component.OutListRecursive)):
                component.Solver.touch()
        return
    with quietly():
        for group in found:
            _restore_solvers(group)
            solvers = [each for each in group.solvers if isinstance(each.Proxy, Solver)]
            _prepared.setdefault(doc.Name, []).extend(solvers)
            for obj in (*group.blocks, *group.links):
                list_inputs(obj)
            is_due = _is_due(group) or _has_slipped(group, solvers)
            for solver in solvers:
                solver.Proxy.prepare(solver, group)
                if is_due:
                    solver.touch()
            if group.pairs:
                watching.before_recompute(group)


def after_recompute(doc: Document) -> None:
    if catching_up.is_unannounced(doc) and components(doc):
        _catch_up(doc)
    _tidy_up(doc)
    catching_up.announce(doc, False)


def _catch_up(doc: Document) -> None:
    executed = catching_up.take_notes(doc)
    with suppress(OrthoError):
        for group in groups(doc):
            members = (*group.blocks, *group.links, *group.components, *group.patterns)
            is_live = group.bindings or group.followers or group.patterns or group.pairs
            if is_live and any(obj.Name in executed for obj in (*members, *watching.read(group))):
                for solver in group.solvers:
                    solver.touch()
    for name, failed in executed.items():
        if failed and (obj := doc.getObject(name)):
            obj.touch()
    before_recompute(doc)
    catching_up.recompute_touched(doc)


def _tidy_up(doc: Document) -> None:
    with quietly():
        for solver in filter(exists, _prepared.pop(doc.Name, ())):
            # FreeCAD skips a component whose block failed in its expression. Show the error there.
            if solver.Problem and (component := holder(solver)) and component.isValid():
                component.recompute()
            solver.Proxy.prepare(solver, None)
        copying.after_recompute()


def _is_due(group: Group) -> bool:
    """Whether to solve even if no input changed. Edits keep a group with no expressions solved."""
    if group.problem or any(map(is_touched, group.solvers)):
        return True
    watched = (*group.blocks, *group.links, *group.pairs, *group.loop)
    if group.followers or group.patterns or group.assemblies:
        more = (*group.components, *group.readers, *group.assemblies)
        return any(map(is_touched, (*watched, *more)))
    return bool(group.bindings) and any(map(is_touched, watched))


def _has_slipped(group: Group, solvers: list[Object]) -> bool:
    """Whether a link does not hold, as after an undo past a change that was never recorded."""
    if all(solver.Proxy.checked_at == layout_revision() for solver in solvers):
        return False
    for solver in solvers:
        solver.Proxy.checked_at = layout_revision()
    system = System(group)
    try:
        return bool(solve(system.boxes, system.rules({}), kept=group.forests).changed)
    except (InconsistentError, OutOfRangeError):
        return True


def _restore_solvers(group: Group) -> None:
    for component in group.components:
        if component.Solver is None:
            component.Solver = Solver.create(component.Document, "OrthoSolver")
            for block in component.Blocks:
                block.Solver = component.Solver


def deleted(obj: Object) -> None:
    """Delete what has no meaning without `obj`: a block's links, and a component's parts."""
    dependants = [parent for parent in obj.InList if _serves(parent, obj)]
    dependants += copying.dependants(obj)
    if role(obj) and hasattr(obj.Proxy, "owned"):
        dependants += obj.Proxy.owned(obj)
    if role(obj) == BLOCK:
        dependants += links_at(obj)
        riders.release_from(obj)
    elif role(obj) == COMPONENT:
        parts = (*obj.Links, *obj.Blocks, obj.Solver)
        dependants += [part for part in parts if part and holder(part) == obj]
    for name in [dependant.Name for dependant in dependants]:
        if obj.Document.getObject(name):
            obj.Document.removeObject(name)


def source_deleted(followers: list[Object]) -> None:
    """A native object is going, which may have been renamed since these last read it."""
    for block in followers:
        if not is_newer(block):
            sources.remember_labels(block)


def _serves(parent: Object, obj: Object) -> bool:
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
        if role(obj) in ROLES
        and not is_newer(obj)
        and not isinstance(obj.Proxy, proxy_class(obj.OrthoType))
    ]
    if orphans:
        with undo_step(doc, tr("Repair")):
            for obj in orphans:
                proxy_class(obj.OrthoType)().adopt(obj)
    return len(orphans)
