"""No answer is stale: a query first catches up with expressions, sources and containers.

Edits solve their component at once, so most queries need no recompute.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import FreeCAD
import Part

from ..document.caches import per_object
from ..document.host import containers, exists, expressions, is_internal_write, is_touched, value_of
from ..document.protocols import AnyObject, ComponentObject, Document
from ..document.roles import FINISHES, ROLES, Role
from ..document.structure import component_of, expect_whole, role, serving
from ..errors import OrthoError
from ..model.planes import TOLERANCE
from ..recompute.assembly import is_displaced
from ..recompute.groups import Binding, SolverGroup, group_of, is_solved
from ..recompute.solve import evaluated
from ..storage.native import has_source
from ..storage.pattern import patterns_of
from ..storage.scheme import schemes
from ..text import tr

P = ParamSpec("P")
T = TypeVar("T")


def current(query: Callable[P, T]) -> Callable[P, T]:
    """For a public query about the objects that it is given.

    It is refused for a component in error.
    """

    @wraps(query)
    def ask(*args: P.args, **kwargs: P.kwargs) -> T:
        check_current(*args, *kwargs.values())
        return query(*args, **kwargs)

    return ask


def listing(query: Callable[P, T]) -> Callable[P, T]:
    """For a query that lists blocks.

    It answers for a component in error, since mending needs it.
    """

    @wraps(query)
    def ask(*args: P.args, **kwargs: P.kwargs) -> T:
        for part in _parts_in([*args, *kwargs.values()]):
            if any(pattern.ExpressionEngine for pattern in patterns_of(part)):
                recompute(part.Document)
        return query(*args, **kwargs)

    return ask


def check_current(*given: Any) -> None:
    """Catch up with what the components of these objects read. Refused if one is in error."""
    for part in _parts_in(given):
        if not part.isValid() or _may_be_stale(part):
            recompute(part.Document)
            check_sound(part, is_whole=False)


def up_to_date(part: ComponentObject) -> ComponentObject:
    """Recompute, for a query that needs the solid. Refused if the component is in error."""
    doc = expect_whole(part).Document
    if recompute(doc) or not part.isValid():
        check_sound(part, is_whole=False)
    return part


def current_shape(obj: AnyObject) -> Part.Shape:
    """The object's solid after a recompute. Refused if that is stale or empty."""
    recompute(obj.Document)
    check_sound(obj, is_whole=False)
    shape = Part.getShape(obj)
    if shape.isNull() or not shape.Solids:
        raise OrthoError(tr("{label} has no solid.", label=obj.Label))
    return shape


def recompute(doc: Document) -> bool:
    """False if nothing was due. It also works where the user has chosen to skip recomputes."""
    objects = (obj for each in FreeCAD.listDocuments().values() for obj in each.Objects)
    if is_due := not doc.Recomputing and any(map(is_touched, objects)):
        doc.recompute(None, True)
    return is_due


def check_sound(obj: AnyObject, is_whole: bool = True) -> None:
    """FreeCAD skips what depends on an object in error, and leaves it marked as valid.

    A component is built without a fillet or chamfer that fails. That will do for a question, but
    what is handed on must be whole.
    """
    if not obj.isValid():
        raise OrthoError(
            tr("{label} is in error: {why}", label=obj.Label, why=obj.getStatusString())
        )
    for each in obj.OutListRecursive:
        if not each.isValid() and (is_whole or role(each) not in FINISHES):
            raise OrthoError(
                tr(
                    "{label} is not up to date, because {culprit} is in error: {why}",
                    label=obj.Label,
                    culprit=each.Label,
                    why=each.getStatusString(),
                )
            )


def _may_be_stale(part: ComponentObject) -> bool:
    """Whether a recompute could change its blocks, place or requirements, or find a fault."""
    group = group_of(part)
    if group.loop or group.sized or group.problem or any(map(is_displaced, group.assemblies)):
        return True
    if any(
        each.ExpressionEngine
        for one in schemes(part)
        for each in (one, *serving(one, Role.REQUIREMENT))
    ):
        return True
    placed = (each for one in group.components for each in (one, *containers(one)))
    return (
        any(each.ExpressionEngine for each in placed)
        or any(map(has_source, group.readers))
        or any(map(_has_unsolved_expression, (*group.blocks, *group.patterns, *group.pairs)))
        or any(map(_has_new_value, group.bindings))
        or any(is_touched(each) for one in _inputs(group) for each in (one, *one.OutListRecursive))
        or any(getattr(solver.Proxy, "is_behind", False) for solver in group.solvers)
    )


@per_object
def _has_unsolved_expression(obj: AnyObject) -> bool:
    """Such as one for a count or a shape's value, which only a recompute evaluates."""
    return not all(is_solved(obj, prop) for prop in expressions(obj))


def _has_new_value(binding: Binding) -> bool:
    try:
        return bool(abs(evaluated(binding) - value_of(binding.obj, binding.prop)) > TOLERANCE)
    except OrthoError:
        return True


def _inputs(group: SolverGroup) -> list[AnyObject]:
    """With those in other documents."""
    read = ((each, one.obj) for one in group.bindings for each in one.obj.OutList)
    return [*group.inputs, *(each for each, reader in read if each.Document != reader.Document)]


def _parts_in(given: Iterable[Any]) -> list[ComponentObject]:
    """None within Ortho's own edits and recomputes. The query itself refuses what is not whole."""
    parts: list[ComponentObject] = []
    for obj in () if is_internal_write() else _flattened(given):
        with suppress(OrthoError):
            parts += map(expect_whole, _parts_of(obj))
    return [part for part in dict.fromkeys(parts) if not part.Document.Recomputing]


def _flattened(given: Iterable[Any], depth: int = 2) -> Iterator[Any]:
    for each in given:
        if isinstance(each, list | tuple | set) and depth:
            yield from _flattened(each, depth - 1)
        elif isinstance(each, FreeCAD.DocumentObject) and exists(each):
            yield each


def _parts_of(obj: AnyObject) -> list[ComponentObject]:
    kind = role(obj)
    if kind == Role.COMPONENT:
        return [obj]
    if kind in (Role.BLOCK, Role.LINK, Role.LENGTH_LINK):
        return [component_of(obj)]
    return [part for other in _subjects(obj) for part in _parts_of(other)] if kind in ROLES else []


def _subjects(obj: AnyObject) -> list[AnyObject]:
    """What one of Ortho's objects is about."""
    if role(obj) == Role.PAIR:
        return [obj.Inner, obj.Outer]
    if role(obj) == Role.PATTERN:
        return list(obj.Originals[:1])
    link = "Gauge" if role(obj) == Role.ASSEMBLY else ROLES[role(obj)].serves
    return [getattr(obj, link)] if link else []
