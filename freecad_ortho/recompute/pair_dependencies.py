"""What reads across pairs with no link that FreeCAD knows of, and so is recomputed by hand."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ..document.events import Event, Stage, subscribe
from ..document.host import exists, is_touched
from ..document.protocols import AnyObject, Document, PairObject
from ..document.roles import Role
from ..document.structure import holder, role, serving
from ..storage.requirement import is_across

if TYPE_CHECKING:
    from .groups import SolverGroup


def touch_dependants(doc: Document) -> None:
    for obj in doc.findObjects("App::FeaturePython"):
        if role(obj) in (Role.PAIR, Role.ASSEMBLY) or (
            role(obj) == Role.REQUIREMENT and is_across(obj)
        ):
            obj.touch()


def read(group: SolverGroup) -> list[AnyObject]:
    """Its pairs, and the schemes that those and the chains across them read."""
    return [*group.pairs, *_serving(group.components, Role.SCHEME)] if group.pairs else []


def before_recompute(group: SolverGroup) -> None:
    """The group's solver runs before all of these, so they read the model in its final state."""
    schemes = list(_serving(group.components, Role.SCHEME))
    if any(map(is_touched, schemes)):
        for pair in group.pairs:
            if not pair.Fit:
                pair.touch()
    sources = (*schemes, *group.pairs, *group.components, *group.blocks, *group.solvers)
    across = [each for each in _serving(schemes, Role.REQUIREMENT) if is_across(each)]
    if across and any(map(is_touched, sources)):
        for requirement in across:
            requirement.touch()


def _serving(objects: list[AnyObject], wanted: str) -> Iterator[AnyObject]:
    return (each for obj in objects for each in serving(obj, wanted))


def touch_components(pair: PairObject) -> None:
    """Have both components recomputed, and so their schemes and drawings, which show the fit."""
    for block in (getattr(pair, "Inner", None), getattr(pair, "Outer", None)):
        if exists(block) and role(block) == Role.BLOCK and (part := holder(block)) is not None:
            part.touch()


@subscribe(Stage.RECOMPUTE, Event.OBJECT_CREATED, Event.OBJECT_DELETED)
def _came_or_went(obj: AnyObject) -> None:
    """Nothing depends on a pair, so FreeCAD would recompute nothing when one comes or goes."""
    if role(obj) in (Role.PAIR, Role.SCHEME) and not obj.Document.Restoring:
        touch_components(obj)
        touch_dependants(obj.Document)
