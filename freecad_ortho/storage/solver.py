"""A solver object as the document stores it."""

from __future__ import annotations

from ..document import roles
from ..document.properties import INTERNAL_RESULT, Property
from ..document.protocols import Document, SolverObject
from ..document.roles import Role
from ..text import tr_noop

PROPERTIES = (
    Property(
        "Inputs",
        "LinkListGlobal",
        "Ortho",
        tr_noop("What the blocks' expressions read; filled only during a recompute"),
        (*INTERNAL_RESULT, "Transient", "NoModify"),
    ),
    Property(
        "Problem", "String", "Ortho", tr_noop("Why the blocks cannot be solved"), INTERNAL_RESULT
    ),
    Property(
        "Memory", "String", "Ortho", tr_noop("Which lengths gave way lately"), INTERNAL_RESULT
    ),
)


def create(doc: Document) -> SolverObject:
    return roles.create(Role.SOLVER, doc, "OrthoSolver")
