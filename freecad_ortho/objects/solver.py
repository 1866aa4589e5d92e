"""The object that solves a component's blocks before they execute."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from .. import storage
from ..document.compat import headless_recompute
from ..document.host import put
from ..document.protocols import AnyObject, SolverObject
from ..document.proxy import Proxy
from ..document.roles import Role
from ..document.structure import component_of, holder
from ..errors import OrthoError
from ..model.planes import TOLERANCE
from ..model.spanning_forest import ForestCache
from ..recompute.groups import SolverGroup, group_of
from ..recompute.notices import tell_what_gave_way
from ..recompute.regenerate import follow_counts, regenerate, restore
from ..recompute.shell import follow_thicknesses
from ..recompute.solve import Request, solve_edit, write
from ..recompute.system import System
from ..storage.link import Values
from ..text import tr


class Solver(Proxy[SolverObject]):
    ROLE = Role.SOLVER
    PROPERTIES = storage.solver.PROPERTIES

    group: SolverGroup | None = None
    """Known ahead during a recompute of the document."""
    checked_at = -1
    """The revision of the layout at which the links were last checked."""
    is_behind = False
    """Whether an edit has left a fault that only the next recompute will show."""
    _is_done = False
    """Whether another solver of the group has just done this one's work."""
    _bound: Values | None = None

    @cached_property
    def forests(self) -> ForestCache:
        return ForestCache()

    def update(self, obj: SolverObject) -> None:
        if self._is_done and self.group is not None:
            self._is_done = False
            return
        group = self.group
        if group is None:
            if (component := holder(obj)) is None:
                return
            group = group_of(component)
        start = system = System(group)
        problem, bound = "", None
        for solver in group.solvers:
            put(solver, "Problem", "")
        try:
            lead = tr("The expressions cannot be met, so the last good solid stays.")
            request = Request(lead, recomputing=True)
            if obj.Document.Recomputing and (counted := follow_counts(group)) is not group:
                group, system = counted, System(counted)
            if follow_thicknesses(group):
                system = System(group)
            settled = solve_edit(system, request)
            write(system, settled)
            tell_what_gave_way(system, settled)
            settled = regenerate(group, request) or settled
            bound = settled.bound
        except OrthoError as error:
            problem = str(error)
            if group.loop:
                restore(start)
        for solver in group.solvers:
            put(solver, "Problem", problem)
            solver.Proxy._bound, solver.Proxy.is_behind = bound, False
            solver.Proxy._is_done = solver != obj

    def prepare(self, obj: SolverObject, group: SolverGroup | None) -> None:
        """Depend on the group's inputs for one recompute, or with no group on nothing again.

        A lasting dependency would make FreeCAD refuse, as cyclic, an expression by which one of
        those inputs reads any block of the component.
        """
        self.group, self._is_done = group, False
        put(obj, "Inputs", group.inputs if group else [])


def expression_wrote(obj: AnyObject, prop: str, value: Any) -> bool:
    """Have the group solved again if an expression gives a value that the solver did not see.

    That happens with other documents. Until then the old value goes back,
    so only the solver writes, and a value that cannot be met is never stored.
    """
    try:
        member = obj.Outer if obj.OrthoType == Role.PAIR else obj
        solver = (obj if obj.OrthoType == Role.COMPONENT else component_of(member)).Solver
    except OrthoError:
        return True
    if solver is None:
        return True
    seen = (solver.Proxy._bound or {}).get((obj.Name, prop))
    is_new = not solver.Problem if seen is None else abs(seen - value) > TOLERANCE
    doc = obj.Document
    if headless_recompute.is_unannounced(doc):
        headless_recompute.note(obj, failed=False)
    elif is_new or not doc.Recomputing:
        solver.touch()
    return True
